//! Shifts, and the number of their forms.

use super::{Checked, Names, at_most, each, in_order, require, within};
use crate::scenario::{Break, Minutes, Pattern, Percent, Roster, Shift, Span};

const MOST_BREAKS: usize = 8;
use crate::workplace::ShiftForms;

impl Roster {
    pub(super) fn check_shifts(&self, names: &Names) -> Checked {
        names.shifts.are_distinct(".id")?;
        let (mut forms, mut counts): (usize, Vec<usize>) = (0, Vec::new());
        let limit = Shift::most_forms(self.days.into());
        each(".shifts", &self.shifts, |shift| {
            check_shift(shift)?;
            shift.site.iter().try_for_each(|site| names.sites.has(".site", site.as_str()))?;
            let ShiftForms { count, count_on_one_post: own, .. } = self.forms_of(shift);
            let remedy: &str =
                "widen its times, its starts, its blocks of work or its breaks' windows, or use a shorter period";
            require(
                own > 0,
                "",
                format_args!("the lengths and breaks of {} leave no way to work it", shift.label()),
                remedy,
            )?;
            forms = forms.saturating_add(own);
            counts.push(count);
            let cause = format_args!("with {}, there are more than {limit} ways to lay out the shifts", shift.label());
            require(
                forms <= limit,
                "",
                cause,
                "narrow its times, lengths, blocks or breaks, use a longer period, or plan fewer days",
            )
        })?;
        let combinations = self.combinations();
        let path = if self.shifts_a_day == Some(2) { ".shifts_a_day" } else { ".shifts" };
        let cause =
            format_args!("with those that can share a day, there are more than {} kinds of working day", Shift::MOST);
        require(
            self.shifts.len() + combinations.len() <= Shift::MOST,
            path,
            cause,
            "use fewer shifts, or fewer kinds of on-call",
        )?;
        let ways = |shift: &Shift| shift.parts.iter().fold(1, |ways: usize, &part| ways.saturating_mul(counts[part]));
        let cause =
            format_args!("with those that can share a day, there are more than {limit} ways to lay out the shifts");
        let remedy = "narrow their times and lengths, use a longer period, or make one split shift with a long break";
        let all = combinations.iter().map(ways).chain(counts.iter().copied()).fold(0, usize::saturating_add);
        require(combinations.is_empty() || all <= limit, path, cause, remedy)
    }

    /// Of shifts that can share a day. The shifts must be sound.
    pub(super) fn combinations(&self) -> Vec<Shift> {
        if self.shifts_a_day != Some(2) && !self.shifts.iter().any(|shift| shift.alongside) {
            return Vec::new();
        }
        let outlines: Vec<Vec<Span>> = self.shifts.iter().map(|shift| shift.outlines(self.period)).collect();
        let all = Shift::combinations(&self.shifts, |at| &outlines[at], self.shifts_a_day == Some(2));
        all.into_iter().map(|(shift, _)| shift).collect()
    }

    pub fn forms_of(&self, shift: &Shift) -> ShiftForms {
        ShiftForms::new(shift, self.period, self.skills_asked_of(shift))
    }
}

fn check_range(path: &str, range: Option<(Minutes, Minutes)>, least: Minutes) -> Checked {
    range.map_or(Ok(()), |(shortest, longest)| {
        within(path, shortest, least..=Minutes::DAY)?;
        within(path, longest, least..=Minutes::DAY)?;
        in_order(path, shortest, longest)
    })
}

fn check_shift(shift: &Shift) -> Checked {
    require(shift.id.as_str() != Pattern::OFF, ".id", "a dash stands for a day off", "use a letter")?;
    require(
        shift.start.is_some() == shift.end.is_some(),
        "",
        "the shift has only one of a start and an end",
        "give both, or neither",
    )?;
    check_range(".length", shift.length, Minutes(1))?;
    check_range(".block", shift.block, Minutes(1))?;
    shift.least_on_skill.map_or(Ok(()), |least| within(".least_on_skill", least, Minutes(1)..=Minutes::DAY))?;
    within(".counts_percent", shift.counts_percent.unwrap_or_default(), Percent::default()..=Percent::whole(200))?;
    at_most(".breaks", shift.breaks.len(), MOST_BREAKS, "breaks")?;
    each(".breaks", &shift.breaks, check_break)?;
    let (shortest, longest): (Minutes, Minutes) = shift.lengths();
    let Some(window) = shift.window() else {
        let cause: &str = "a shift with no clock times needs one exact length";
        require(
            shift.length.is_some() && shortest == longest,
            "",
            cause,
            "give a start and an end, or a length whose two ends are equal",
        )?;
        return require(
            shift.breaks.is_empty(),
            ".breaks",
            "a shift with no clock times has no place for breaks",
            "give it a start and an end",
        );
    };
    let cause = format_args!("{shortest} does not fit in {}", window.on_the_clock());
    require(shortest <= window.length(), ".length", cause, "shorten the length, or widen the times")
}

fn check_break(pause: &Break) -> Checked {
    within(".length", pause.length, Minutes(1)..=Minutes::DAY)?;
    check_range(".after", pause.after, Minutes::ZERO)
}
