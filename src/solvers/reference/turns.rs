//! How the searches on one thread share its work.

/// With patterns of this many items, local search is far quicker than pricing by search.
const LONG_PATTERN: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Split,
    Prove,
    Dive,
    Anneal,
    Neighbourhoods,
    Pool,
}

/// What decides the shares.
pub(super) struct Profile {
    /// Whether this thread works on the proof.
    pub leads: bool,
    pub prices_quickly: bool,
    pub knapsacks: usize,
    pub packed_items: usize,
}

/// A method's claim on a thread.
pub(super) struct Turn {
    pub method: Method,
    share: f64,
    /// Its work divided by its share.
    clock: f64,
    /// Its work in all, and since it last found a better packing.
    work: f64,
    fruitless: f64,
}

impl Turn {
    /// Counts a step. A local search gets more of the work while it gains, and less after.
    pub fn charge(&mut self, work: u64, gained: bool) {
        let work = work as f64;
        self.work += work;
        self.fruitless = if gained { 0.0 } else { self.fruitless + work };
        let favour = match self.method {
            Method::Anneal | Method::Neighbourhoods => {
                (self.work / (2.0 * self.fruitless + 1.0)).powi(2).clamp(0.25, 16.0)
            }
            _ => 1.0,
        };
        self.clock += work / (self.share * favour);
    }

    /// Lets a method that has nothing to do now ask again later.
    pub fn postpone(&mut self) {
        self.clock += 1e6;
    }
}

pub(super) struct Turns(Vec<Turn>);

impl Turns {
    pub fn new(profile: &Profile) -> Self {
        let [split, prove, dive, anneal, neighbourhoods] = if profile.prices_quickly {
            [1.0, 4.0, 2.0, 0.25, 1.0]
        } else if profile.packed_items < LONG_PATTERN * profile.knapsacks {
            [2.0, 4.0, 2.0, 1.0, 1.0]
        } else {
            [8.0, 2.0, 0.25, 4.0, 0.5]
        };
        let pool = if profile.knapsacks == 1 { 100.0 } else { 1.0 };
        // The later a method starts, the less it costs the instances that are done by then.
        let turns = [
            (Method::Split, split, 0.0),
            (Method::Prove, prove, 0.0),
            (Method::Dive, dive, 0.0),
            (Method::Anneal, anneal, 2e5),
            (Method::Neighbourhoods, neighbourhoods, 2e6),
            (Method::Pool, pool, 2e6),
        ];
        let turns = turns.into_iter().filter(|turn| profile.leads || turn.0 != Method::Prove);
        let turn =
            |(method, share, clock)| Turn { method, share, clock, work: 0.0, fruitless: 0.0 };
        Self(turns.map(turn).collect())
    }

    /// The method that is furthest behind.
    pub fn due(&mut self) -> &mut Turn {
        self.0.iter_mut().min_by(|a, b| a.clock.total_cmp(&b.clock)).expect("there are methods")
    }
}
