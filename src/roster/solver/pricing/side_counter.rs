//! What a count that is no axis of the table costs, and its Lagrangian price.

/// Its limits are net of the days outside the scope.
pub struct SideCounter {
    pub min: i32,
    pub max: i32,
    pub under: f32,
    pub over: f32,
    pub is_squared: bool,
    /// The most that one cell adds, so that minutes and shifts can be weighed together.
    pub unit: f32,
    /// The Lagrangian price of one more: above zero it holds the count to `max`, below to `min`.
    pub multiplier: f32,
    /// For a hard `min`: the most that the stages after each can still add.
    pub still_to_add: Vec<i32>,
}

impl SideCounter {
    pub fn cost(&self, count: i32) -> f32 {
        self.charge(self.under, self.min - count) + self.charge(self.over, count - self.max)
    }

    /// The price may be infinite, so it is never multiplied by zero.
    fn charge(&self, price: f32, excess: i32) -> f32 {
        if excess > 0 { price * excess as f32 * if self.is_squared { excess as f32 } else { 1.0 } } else { 0.0 }
    }

    pub fn limit(&self) -> i32 {
        if self.multiplier < 0.0 { self.min } else { self.max }
    }

    /// With `multiplier` on whatever is added later, a lower bound on the final cost.
    pub fn outlook(&self, count: i32) -> f32 {
        self.charge(self.over, count - self.max) + self.multiplier * (count - self.limit()).min(0) as f32
    }
}
