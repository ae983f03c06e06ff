//! The pay in each of a pricer's costs.

/// What each part of a pricer costs with no such price, and the pay in it, in steps.
#[derive(Default)]
pub struct PayParts {
    /// By offer.
    pub offers: Vec<(f32, f32)>,
    /// (stage, place in its closing, cost, the day of the pay, pay), in order.
    pub closings: Vec<(usize, usize, f32, usize, f32)>,
    /// (day, pay) that the scope cannot change.
    pub fixed: Vec<(usize, f64)>,
    /// What that adds to the constant at present.
    pub on_fixed: f64,
    /// By day; empty until it is set.
    pub prices: Vec<f32>,
}
