//! What the vectorised loops share.

/// Tables are filled this many values at a time.
pub const LANES: usize = 16;

/// `f32::min` without its care for NaN, which is one instruction.
#[inline(always)]
pub fn lesser(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}
