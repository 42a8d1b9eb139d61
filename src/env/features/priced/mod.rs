//! The feature rows for several resources, version 2. No feature depends on the number or the order
//! of the resources, so one network serves any.
//!
//! A step prices the resources, gathers a [`Window`] of items, and looks ahead from the most
//! promising of them to the *patterns* that would fill the target. An item's *closing* is the worth
//! of the best pattern found that holds it.

mod completion;
mod fit_index;
mod lookahead;
mod rows;
mod window;

use std::sync::Arc;

use lookahead::Lookahead;
pub(super) use rows::WIDTH;
use window::Window;

use crate::env::Env;
use crate::env::knapsacks::Open;
use crate::env::prices::{Pricing, ResourcePrices};

/// Describes states, and keeps its working memory between them.
#[derive(Debug, Default)]
pub(super) struct Priced {
    window: Window,
    lookahead: Lookahead,
}

impl Priced {
    pub fn describe(
        &mut self,
        env: &mut Env,
        target: Open,
        limit: usize,
        candidates: &mut Vec<usize>,
        out: &mut Vec<f32>,
    ) {
        let Self { window, lookahead } = self;
        let (prices, fixed) = reprice(env, target);
        if let Some(rank) = fixed {
            candidates.push(rank);
            out.extend([0.0; WIDTH]);
            return;
        }
        window.fill(env, &prices, target);
        lookahead.choose(window, limit, candidates);
        rows::write(env, &prices, window, lookahead, candidates, out);
        candidates.iter_mut().for_each(|item| *item = window.entries[*item].rank);
    }
}

/// The prices for this step, and the item that they fix, if any. They are renewed for a new target
/// once an eighth of the open room is gone, and for the last knapsack after each batch of fixed
/// items. Asking twice in one state changes nothing.
fn reprice(env: &mut Env, target: Open) -> (Arc<ResourcePrices>, Option<usize>) {
    let (knapsacks, last) = (&env.knapsacks, env.pricing.take());
    let is_free = |rank| env.is_waiting(rank) && env.items.fits(rank, knapsacks.room(target.index));
    let renew = |last: Option<&ResourcePrices>| {
        let prices = ResourcePrices::new(&env.items, knapsacks, &env.relaxation, last);
        Pricing { prices: Arc::new(prices), target: target.index, passed: 0 }
    };
    let mut pricing = last.unwrap_or_else(|| renew(None));
    let is_stale = if knapsacks.open.len() == 1 {
        pricing.prices.open > 1 || (pricing.prices.fixed > 0 && pricing.fixed(is_free).is_none())
    } else {
        pricing.target != target.index && knapsacks.open_size < pricing.prices.open_size / 8 * 7
    };
    if is_stale {
        pricing = renew(Some(&pricing.prices));
    }
    pricing.target = target.index;
    let step = (pricing.prices.clone(), pricing.fixed(is_free));
    env.pricing = Some(pricing);
    step
}
