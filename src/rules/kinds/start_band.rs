//! Starting at much the same time.

use super::prelude::*;
use std::ops::Range;

kind! {
    /// A person's earliest and latest start in a stretch are at most `within` apart. Only the plan's days count.
    StartBand "Similar start times", for each "hour too far apart", found by "regular similar start times" {
        within: Minutes = Minutes::hours(2) => "Within" (Most),
        per: Per = Per::Week => "In each",
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for StartBand {
    fn sentence(&self) -> String {
        let per = self.per.words().replacen("a ", "in a ", 1);
        format!("all starts{}{} {per} within {} of each other", on_shifts(&self.of), on_days(&self.on), self.within)
    }

    /// An automaton for each chain of stretches that do not overlap.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let mut chains: Vec<Vec<Range<i32>>> = Vec::new();
        for days in at.calendar().stretches(self.per).into_iter().map(|it| it.days.start.max(0)..it.days.end) {
            match chains.iter_mut().find(|chain| chain[chain.len() - 1].end <= days.start) {
                Some(chain) => chain.push(days),
                None => chains.push(vec![days]),
            }
        }
        chains.iter().map(|chain| at.constraint(Primitive::Sequence(self.over(chain, at)))).collect()
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (stretches, cells, within) = (at.calendar().stretches(self.per), at.cells(&self.of, &self.on), self.within);
        Scorer::row(move |row| {
            let start = |day: usize| Some(cells.pick(day as i32, row.work(day as i32))?.span?.start);
            let judge = |stretch: &Stretch| {
                let band = stretch.in_plan().filter_map(start).max()? - stretch.in_plan().filter_map(start).min()?;
                (band > within).then(|| Finding::gap(stretch.in_plan(), band.0.into(), within.0.into(), 1))
            };
            stretches.iter().filter_map(judge).collect()
        })
    }

    fn key(&self) -> Option<&'static str> {
        Some("Start band")
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("starts are {} apart, but the rule is at most {}", time(finding.found), self.within)
    }

    fn is_hourly(&self) -> bool {
        true
    }
}

impl StartBand {
    /// State: the earliest and the latest start so far, each plus one.
    fn over(&self, chain: &[Range<i32>], at: &Binding) -> Sequence {
        const COUNTS: u32 = 1;
        const GOES_ON: u32 = 2;
        let cells = at.cells(&self.of, &self.on);
        let (of, within, penalty) = (DayMatch::of(cells.shifts), i64::from(self.within.0), at.penalty);
        let charged = move |band: State| penalty.times((i64::from(band as u32) - (band >> 32) as i64 - within).max(0));
        let sequence = Sequence::new(move |before, day| {
            let band = match day.letter.start.filter(|_| day.has(COUNTS) && of.admits(day.letter.shift)) {
                None => before,
                Some(start) => {
                    let start = start as State + 1;
                    let earliest = if before == 0 { start } else { start.min(before >> 32) };
                    earliest << 32 | start.max((before as u32).into())
                }
            };
            (if day.has(GOES_ON) { band } else { 0 }, (charged(band) - charged(before)) as u32)
        });
        let code = |day: i32| {
            let stretch = chain.iter().find(|days| days.contains(&day));
            stretch.map_or(0, |days| flag(cells.has_day(day), COUNTS) | flag(day + 1 < days.end, GOES_ON))
        };
        sequence.coded(at.calendar(), code).with_grain(1).with_bulk(Bulk::Huge)
    }
}
