//! A group's rules in the roster's language: what its short fields stand for, and which rules a ring can hold.

use jiff::civil::{Date, Weekday, date};

use super::{Cycle, CycleShift, Group, Limits, OFF};
use crate::rules::kinds::{DaysInARow, DaysOffInARow, Never, NeverAfter, SameShift};
use crate::rules::primitives::{Penalty, Periodic, Primitive, Timeline};
use crate::rules::{Binding, DayRun, Kind, Role, Rule};
use crate::values::field::Value;
use crate::values::invalid::{Checked, Invalid, require};
use crate::values::{Days, Minutes, ShiftId, Span, TimeRange};
use crate::workplace::{Calendar, Person, Shift, ShiftForms, Workplace};

/// The field of a rule that speaks of a plan's first and last days, which a cycle lacks.
pub const AT_EDGES: &str = "at_edges";
const A_MONDAY: Date = date(2024, 1, 1);
/// A run of days reads `*` as any shift, so a shift with that id goes by this tag.
const STAR: &str = "the shift *";

/// Whether a kind of rule judges a day by the days just before it alone, and so needs no first or last day.
pub fn suits_a_cycle(kind: &Kind) -> bool {
    use Kind::*;
    matches!(kind, DaysInARow(_) | DaysOffInARow(_) | Never(_) | After(_) | NeverAfter(_) | AlwaysAfter(_))
        || matches!(kind, SameShift(_) | StartChange(_) | Rest(_) | RestAfterNights(_) | WeeklyRest(_))
        || matches!(kind, WholeWeekends(_) | WeekendsOff(_) | WeekendsInARow(_))
}

/// A rule as it binds the one person of [`Cycle::workplace`].
pub fn binding(workplace: &Workplace) -> Binding<'_> {
    Binding { workplace, calendar: &workplace.calendar, people: &[0], penalty: Penalty::Personal }
}

fn never(days: impl Iterator<Item = Vec<ShiftId>>) -> Rule {
    let name = |id: ShiftId| if id.as_str() == DayRun::ANY { STAR.into() } else { id };
    Never { days: DayRun(days.map(|day| day.into_iter().map(name).collect()).collect()), from: None }.into()
}

impl Limits<u16> {
    /// `None` if any length will do.
    fn ends(self) -> Option<(Option<u16>, Option<u16>)> {
        Some((self.min.filter(|&min| min > 1), self.max)).filter(|&ends| ends != (None, None))
    }
}

impl CycleShift {
    /// As a roster has it, but for its break.
    pub fn as_shift(&self) -> Shift {
        let tags = Vec::from_iter((self.id.as_str() == DayRun::ANY).then(|| STAR.into()));
        let (start, end) = (Some(self.start), Some(self.end));
        Shift { id: self.id.clone(), name: self.name.clone(), tags, start, end, ..Shift::default() }
    }
}

impl Group {
    /// The rules that its short fields stand for, and then its `rules`.
    pub fn all_rules(&self, shifts: &[CycleShift]) -> Vec<Rule> {
        let ids = |keep: &dyn Fn(&CycleShift) -> bool| -> Vec<ShiftId> {
            shifts.iter().filter(|shift| keep(shift)).map(|shift| shift.id.clone()).collect()
        };
        let block = |limits: Limits<u16>, of: Vec<ShiftId>| {
            limits.ends().map(|(min, max)| Rule::from(DaysInARow { min, max, of, at_edges: false }))
        };
        let mut rules = Vec::from_iter(block(self.work_block, Vec::new()));
        rules.extend(self.rest_block.ends().map(|(min, max)| DaysOffInARow { min, max, at_edges: false }.into()));
        for shift in shifts.iter().filter(|shift| self.works(&shift.id)) {
            let own = vec![shift.id.clone()];
            rules.extend(self.shift_blocks.get(&shift.id).and_then(|&limits| block(limits, own.clone())));
            let next = ids(&|next| {
                self.forward && next.start < shift.start
                    || self.banned.iter().any(|banned| banned.0.iter().eq([&shift.id, &next.id]))
            });
            rules.extend((!next.is_empty()).then(|| NeverAfter { first: own, next, on: Vec::new() }.into()));
        }
        rules.extend(self.change_after_rest.then(|| SameShift::default().into()));
        let others = ids(&|shift| !self.works(&shift.id));
        rules.extend((!others.is_empty()).then(|| never([others].into_iter())));
        let runs = self.banned.iter().filter(|run| run.0.len() > 2 || run.0.contains(&OFF.into()));
        rules.extend(runs.map(|run| never(run.0.iter().map(|id| vec![id.clone()]))));
        rules.extend(self.rules.iter().cloned());
        rules
    }
}

impl Cycle {
    /// One person and the cycle's shifts, over so many days from a Monday, with no holiday and no change of the clocks.
    pub fn workplace(&self, days: usize) -> Workplace {
        let calendar = Calendar::new(A_MONDAY, 0, 0, None, &[], Weekday::Monday).lasting(days);
        let shifts = self.shifts.iter().map(|own| {
            let shift = own.as_shift();
            let (start, end) = TimeRange { start: own.start, end: own.end }.moments();
            (shift, ShiftForms { outlines: vec![Span { start, end }], ..ShiftForms::default() })
        });
        Workplace::new(calendar, Minutes(1), (&[], &[]), shifts, &[], &[Person::default()], &[])
    }

    /// The automata of rules that suit a cycle. Letter 0 is the day off, and the shifts follow in order.
    /// `None` if one is too large.
    pub fn automata(&self, rules: &[Rule]) -> Option<Vec<Periodic>> {
        let workplace = self.workplace(Periodic::SAMPLE_DAYS);
        let outlines = (0..self.shifts.len()).map(|shift| (shift, Some(workplace.outlines(shift)[0])));
        let line = Timeline::new(&workplace, outlines.collect());
        let constraints = rules.iter().flat_map(|rule| rule.lower(&binding(&workplace)));
        constraints
            .map(|constraint| match &constraint.primitive {
                Primitive::Sequence(sequence) => Periodic::new(sequence, &line),
                Primitive::Price(_) | Primitive::Count(_) | Primitive::Coupling(_) => None,
            })
            .collect()
    }

    /// Paths are from the rule.
    pub(super) fn check_rule(&self, rule: &Rule) -> Checked {
        let cause = format_args!("a cycle cannot have the rule \"{}\"", rule.name());
        let remedy = "add it to the rota after the roll-out; a group takes rules on runs of days, rests and \
                      weekends, and weekly_hours for its hours";
        require(suits_a_cycle(&rule.kind), "", cause, remedy)?;
        for (path, is_set) in [(".who", !rule.who.is_empty()), (".except", !rule.except.is_empty())] {
            let remedy = "leave this out, or give those people a group of their own";
            require(!is_set, path, "everyone in a group works every row, so its rules name no one", remedy)?;
        }
        for (path, is_set) in
            [(".matters", rule.matters.is_some()), (".cost", rule.cost.is_some()), (".squared", rule.squared)]
        {
            let remedy = "leave this out, or add the rule to the rota after the roll-out";
            require(!is_set, path, "a cycle's rules must be kept, and have no price", remedy)?;
        }
        rule.names().1.iter().try_for_each(|(path, id)| self.check_id(id, path))?;
        for parameter in rule.clone().parameters() {
            let path = format!(".{}", parameter.key);
            if let Role::Days(days) = parameter.value.role() {
                check_weekdays(days, &path)?;
            }
            let reads_edges = parameter.key == AT_EDGES && *parameter.value.words() != *false.words();
            require(!reads_edges, &path, "a cycle has no first or last day", "leave this out")?;
        }
        rule.check(&self.workplace(0).shifts)?;
        let automata = self.automata(std::slice::from_ref(rule)).ok_or_else(|| {
            let cause = format!(
                "the rule is too involved for a cycle: it can be part-way through in over {} ways",
                Periodic::MOST_NODES
            );
            Invalid::new("", cause, "make it span fewer days or weekends")
        })?;
        let cause =
            format_args!("the rule depends on the weekday, and rows of {} days drift through the week", self.days);
        let fits = automata.iter().all(|automaton| usize::from(self.days).is_multiple_of(automaton.period));
        require(fits, "", cause, "use rows of whole weeks, or add the rule to the rota after the roll-out")
    }
}

fn check_weekdays(days: &[Days], path: &str) -> Checked {
    let is_weekly = |days: &Days| matches!(days, Days::Weekend | Days::Every(_) | Days::Weekdays(..));
    let remedy = "name weekdays, or add the rule to the rota after the roll-out";
    require(days.iter().all(is_weekly), path, "a cycle has no dates and no holidays", remedy)?;
    let is_named = |weekday: Weekday| days.iter().any(|days| days.weekdays().any(|named| named == weekday));
    let is_whole_week = Weekday::Monday.cycle_forward().take(7).all(is_named);
    require(!is_whole_week, path, "this names every day of the week", "name fewer days, or leave it out")
}
