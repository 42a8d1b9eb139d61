//! What the searches of one thread tell each other.

use std::cell::RefCell;
use std::rc::Rc;

use super::packing::Packing;
use super::relaxation::PatternRelaxation;

pub(super) type Shared<'a> = Rc<RefCell<Guide<'a>>>;

#[derive(Default)]
pub(super) struct Guide<'a> {
    /// What each item's place in a knapsack is worth, once the linear program has settled.
    pub prices: Option<Vec<f64>>,
    /// The linear program when it last settled, for dives to start from.
    pub root: Option<PatternRelaxation<'a>>,
    /// The best packing from a dive that nothing has tried to improve.
    pub start: Option<Packing>,
}

impl<'a> Guide<'a> {
    pub fn shared() -> Shared<'a> {
        Rc::default()
    }
}
