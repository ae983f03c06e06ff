//! The arithmetic of lower bounds on a team's size.
//!
//! Each bound is some work that must be done, over the most of it that one person can do: the peak day,
//! the total load and the weekends of Burns and Carter, summed over shifts as by Hung, and taken for each
//! level of a hierarchy with those above it as by Emmons and Burns, and Narasimhan.

use std::ops::Range;

use crate::scenario::{Minutes, Span};

/// At most `most` may be worked on these days.
#[derive(Clone, Debug)]
pub struct Cap {
    pub days: Range<usize>,
    pub most: i64,
}

/// The most that can be worked on `days`, where `daily` is the most on each. Working as early as the caps
/// allow is best, since each cap is on a run of days.
pub fn most_within(days: Range<usize>, daily: impl Fn(usize) -> i64, caps: &[Cap]) -> i64 {
    let touches = |cap: &&Cap| cap.days.start < days.end && days.start < cap.days.end;
    let mut waiting: Vec<Cap> = caps.iter().filter(touches).cloned().collect();
    waiting.sort_by_key(|cap| std::cmp::Reverse(cap.days.start));
    let mut open: Vec<Cap> = Vec::new();
    let work = |day: usize| {
        open.extend(std::iter::from_fn(|| waiting.pop_if(|cap| cap.days.start <= day)));
        open.retain(|cap| day < cap.days.end);
        let worked: i64 = open.iter().map(|cap| cap.most).fold(daily(day), i64::min);
        open.iter_mut().for_each(|cap| cap.most -= worked);
        worked
    };
    days.map(work).sum()
}

/// The fewest shifts that can cover a curve, sorted by time. Periods too far apart for one shift of
/// `longest` need different people, and no one works more than `most_worked` of its area.
pub fn fewest_for_curve(curve: &[(Span, u32)], longest: Minutes, most_worked: Minutes) -> i64 {
    // The best total of periods that are far apart, among the first so many.
    let mut best: Vec<i64> = vec![0];
    for (at, &(period, people)) in curve.iter().enumerate() {
        let apart: usize = curve[..at].partition_point(|(earlier, _)| period.end - earlier.start > longest);
        best.push(best[at].max(best[apart] + i64::from(people)));
    }
    let area: i64 = curve.iter().map(|&(period, people)| i64::from(period.length().0) * i64::from(people)).sum();
    best[curve.len()].max(fewest_people(area, most_worked.0.into()).unwrap_or(0))
}

/// The most people on late shifts of one day and early shifts of the next, where none of the early ones
/// may follow any of the late ones. Both lists give the people required, by shift.
pub fn fewest_overnight(today: &[u32], tomorrow: &[u32], bars: impl Fn(usize, usize) -> bool) -> i64 {
    let around = |late: usize| {
        let early: Vec<usize> = (0..tomorrow.len()).filter(|&next| tomorrow[next] > 0 && bars(late, next)).collect();
        let lates = (0..today.len()).filter(|&shift| early.iter().all(|&next| bars(shift, next)));
        let people = lates.map(|shift| today[shift]).chain(early.iter().map(|&next| tomorrow[next]));
        if early.is_empty() { 0 } else { people.map(i64::from).sum() }
    };
    (0..today.len()).filter(|&late| today[late] > 0).map(around).max().unwrap_or(0)
}

/// `None` where no number of people is enough.
pub fn fewest_people(work: i64, each: i64) -> Option<i64> {
    (each > 0).then(|| (work + each - 1) / each)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn working_early_gives_as_many_days_as_brute_force() {
        let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(0);
        for _ in 0..200 {
            let free: u32 = random.random_range(0..256);
            let cap = |_| {
                let start: usize = random.random_range(0..8);
                Cap { days: start..random.random_range(start + 1..=8), most: random.random_range(0..4) }
            };
            let caps: Vec<Cap> = (0..4).map(cap).collect();
            let on = |worked: u32, day: usize| i64::from(worked >> day & 1);
            let keeps = |&worked: &u32| {
                worked & !free == 0
                    && caps.iter().all(|cap| cap.days.clone().map(|day| on(worked, day)).sum::<i64>() <= cap.most)
            };
            let most: u32 = (0..256).filter(keeps).map(u32::count_ones).max().unwrap();
            assert_eq!(most_within(0..8, |day| on(free, day), &caps), i64::from(most));
        }
    }

    #[test]
    fn two_peaks_that_no_shift_joins_add_up() {
        let hour = |(at, people): (i32, u32)| (Span { start: Minutes::hours(at), end: Minutes::hours(at + 1) }, people);
        let curve: Vec<(Span, u32)> = (8..).zip([5, 1, 1, 1, 1, 4]).map(hour).collect();
        let fewest =
            |longest: i32, worked: i32| fewest_for_curve(&curve, Minutes::hours(longest), Minutes::hours(worked));
        assert_eq!((fewest(6, 6), fewest(5, 5), fewest(6, 2)), (5, 9, 7));
    }
}
