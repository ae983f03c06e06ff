//! How many of a team are away, where each is away by the same chance.

/// The chance that exactly 0, 1 and so on up to all of `people` are away. Logarithms keep a large team's in range.
pub fn chances(people: u32, rate: f64) -> Vec<f64> {
    if rate <= 0.0 || rate >= 1.0 {
        let certain: u32 = if rate <= 0.0 { 0 } else { people };
        return (0..=people).map(|away| f64::from(u8::from(away == certain))).collect();
    }
    let (mut logarithm, odds): (f64, f64) = (f64::from(people) * (1.0 - rate).ln(), rate / (1.0 - rate));
    let next = |away: u32| {
        let chance: f64 = logarithm.exp();
        logarithm += (odds * f64::from(people - away) / f64::from(away + 1)).ln();
        chance
    };
    (0..=people).map(next).collect()
}

/// How many fewer are expected to be missing from `needed` with `spare` more people than with one fewer: the
/// chance that the last of them is there while the others fall short.
pub fn saved_by_spare(needed: u32, spare: u32, rate: f64) -> f64 {
    (1.0 - rate) * chances(needed + spare - 1, rate).iter().skip(spare as usize).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spare_person_saves_the_fall_in_the_people_expected_to_be_missing() {
        let missing = |spare: u32| -> f64 {
            chances(10 + spare, 0.2)
                .iter()
                .zip(0_u32..)
                .map(|(chance, away)| chance * f64::from(away.saturating_sub(spare)))
                .sum()
        };
        for spare in 1..6 {
            assert!((missing(spare - 1) - missing(spare) - saved_by_spare(10, spare, 0.2)).abs() < 1e-12);
        }
    }

    #[test]
    fn the_chances_of_a_huge_team_and_of_certain_rates_sum_to_one() {
        for (people, rate) in [(5000, 0.5), (7, 0.0), (7, 1.0), (0, 0.3)] {
            assert!((chances(people, rate).iter().sum::<f64>() - 1.0).abs() < 1e-9);
        }
    }
}
