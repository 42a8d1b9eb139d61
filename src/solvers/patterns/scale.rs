//! The three units of money: profits, the floats of the master problem, and integer prices.

/// No pattern's price is further from zero.
const MAX_PRICE: i64 = 1 << 60;
/// An item's price can be this many times the greatest profit.
const HEADROOM: i64 = 1 << 10;
/// The master problem's relative accuracy.
const ACCURACY: f64 = 1e-8;

pub(super) struct Scale {
    /// The profit that is 1 in the master problem.
    pub unit: f64,
    /// The greatest profit, in that unit.
    pub top: f64,
    /// Bounds are summed in a unit of which a profit and a price of 1 are these multiples.
    per_profit: i128,
    per_price: i128,
    /// No item's price is further from zero.
    item_limit: i64,
}

impl Scale {
    /// For patterns of up to `slots` items whose room costs up to `dearest_room` each. Profits far
    /// above that mark items that are certain to be chosen, and do not set the unit.
    pub fn new(top_profit: i64, dearest_room: f64, slots: usize) -> Self {
        let item_limit = MAX_PRICE / slots as i64;
        let (top, range) = (top_profit as f64, item_limit / HEADROOM);
        let unit =
            if dearest_room > 0.0 { (4.0 * dearest_room).clamp(1e-6 * top, top) } else { top };
        Self {
            unit,
            top: top / unit,
            per_profit: (range / top_profit).clamp(1, 1 << 32).into(),
            per_price: (top_profit / range + 1).into(),
            item_limit,
        }
    }

    /// The least difference of profits that the master problem tells apart.
    pub fn tolerance(&self) -> f64 {
        (ACCURACY * self.top * self.unit).max(0.01)
    }

    /// A value of the master problem as the price of a pattern.
    pub fn price(&self, value: f64) -> i64 {
        ((value * self.prices_per_unit()).round() as i64).clamp(-MAX_PRICE, MAX_PRICE)
    }

    /// The same for an item.
    pub fn item_price(&self, value: f64) -> i64 {
        self.price(value).clamp(-self.item_limit, self.item_limit)
    }

    /// A price as a value of the master problem.
    pub fn value(&self, price: i64) -> f64 {
        price as f64 / self.prices_per_unit()
    }

    /// A profit, in the unit of bounds.
    pub fn exact_profit(&self, profit: i64) -> i128 {
        i128::from(profit) * self.per_profit
    }

    /// A price, in the unit of bounds.
    pub fn exact_price(&self, price: i64) -> i128 {
        i128::from(price) * self.per_price
    }

    /// The greatest profit within a bound.
    pub fn profit_within(&self, bound: i128) -> i128 {
        bound.div_euclid(self.per_profit)
    }

    fn prices_per_unit(&self) -> f64 {
        self.unit * self.per_profit as f64 / self.per_price as f64
    }
}
