//! The work that `required` asks for, counted in every way that bounds a team.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::roster::Span;
use crate::roster::model::{Model, Pinned, Slot, SlotKind};
use crate::rules::ShiftSet;
use crate::rules::primitives::{Constraint, Primitive, Unit};
use crate::scenario::{Minutes, Per, Shift};
use crate::staffing::bounds::{fewest_for_curve, fewest_overnight};

/// What is counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Basis {
    /// People in one slot.
    Slot(usize),
    /// People at work on the day.
    Day,
    /// People on late shifts and on the next day's early ones.
    Overnight,
    /// Days worked.
    Shifts,
    Minutes,
    OfShift(usize),
    /// Weekends worked.
    Weekends,
}

#[derive(Clone, Debug)]
pub struct Need {
    pub basis: Basis,
    pub days: Range<usize>,
    /// Only those who can work this skill count. The amount includes the skills that only they can work.
    pub skill: Option<usize>,
    pub amount: i64,
}

impl Need {
    pub fn counts_heads(&self) -> bool {
        matches!(self.basis, Basis::Slot(_) | Basis::Day | Basis::Overnight)
    }
}

/// What the shifts of a model can be, hand-made ones included.
#[derive(Clone, Copy)]
pub struct Reach {
    pub window: Option<Span>,
    pub shortest: Minutes,
    pub longest: Minutes,
    pub least_worked: Minutes,
    pub most_worked: Minutes,
}

impl Reach {
    fn include(&mut self, worked: Minutes, span: Option<Span>) {
        (self.least_worked, self.most_worked) = (self.least_worked.min(worked), self.most_worked.max(worked));
        if let Some(span) = span {
            let window: Span = self.window.unwrap_or(span);
            self.window = Some(Span { start: window.start.min(span.start), end: window.end.max(span.end) });
            (self.shortest, self.longest) = (self.shortest.min(span.length()), self.longest.max(span.length()));
        }
    }
}

/// The demand on one set of skills.
struct Load<'a> {
    model: &'a Model,
    reaches: &'a [Reach],
    /// By day, then by shift.
    on_shift: Vec<Vec<u32>>,
    /// The most shifts of work that a day can have.
    shifts_a_day: u32,
    /// By time from the plan's first midnight.
    curve: Vec<(Span, u32)>,
}

/// By shift.
pub fn reaches(model: &Model) -> Vec<Reach> {
    let changes = (0..model.days() as i32)
        .map(|day| model.calendar.elapsed(day, Span { start: Minutes::ZERO, end: Minutes::DAY * 2 }));
    let clock_change: Minutes = Minutes(changes.map(|time| (time - Minutes::DAY * 2).0.abs()).max().unwrap_or(0));
    let reach = |shift: &Shift| {
        let (shortest, longest): (Minutes, Minutes) = shift.lengths();
        let unpaid: Minutes = shift.breaks.iter().filter(|pause| !pause.paid).map(|pause| pause.length).sum();
        let least_worked: Minutes = shift.counted((shortest - unpaid - clock_change).max(Minutes::ZERO));
        Reach {
            window: shift.window(),
            shortest,
            longest,
            least_worked,
            most_worked: shift.counted(longest - unpaid + clock_change),
        }
    };
    let mut reaches: Vec<Reach> = model.shifts.iter().map(reach).collect();
    for (person, day) in (0..model.people.len()).flat_map(|person| (0..model.days()).map(move |day| (person, day))) {
        if let Some(Pinned::Duty(duty)) = model.pin(person, day) {
            for duty in duty.parts.iter().chain([&**duty]) {
                reaches[duty.shift].include(model.worked(day as i32, duty), duty.span);
            }
        }
    }
    for shift in model.own_shifts().len()..model.shifts.len() {
        let total = |of: fn(&Reach) -> Minutes| model.parts_of(shift).map(|part| of(&reaches[part])).sum();
        let (least_worked, most_worked) = (total(|it| it.least_worked), total(|it| it.most_worked));
        reaches[shift] = Reach { least_worked, most_worked, ..reaches[shift] };
    }
    reaches
}

pub fn needs(model: &Model, reaches: &[Reach]) -> Vec<Need> {
    let of_slot = |(index, slot): (usize, &Slot)| Need {
        basis: Basis::Slot(index),
        days: slot.day..slot.day + 1,
        skill: slot.skill,
        amount: slot.required.into(),
    };
    let mut needs: Vec<Need> = model.slots.iter().enumerate().map(of_slot).collect();
    let skills = [None].into_iter().chain((0..model.skills.len()).map(Some));
    let barred: Vec<_> = (1..model.days()).map(|day| barred_after(model, day)).collect();
    for skill in skills {
        let counted = Load::new(model, reaches, skill).counts(&barred).into_iter();
        needs.extend(counted.map(|(basis, days, amount)| Need { basis, days, skill, amount }));
    }
    // An hour of cover must count as an hour of work.
    let is_short = |shift: &Shift| shift.covers && shift.counted(Minutes::DAY) < Minutes::DAY;
    needs.retain(|need| need.amount > 0 && !(need.basis == Basis::Minutes && model.shifts.iter().any(is_short)));
    needs
}

/// The days of each weekend in the plan.
pub fn weekends(model: &Model) -> Vec<Range<usize>> {
    let days: Vec<usize> = (0..model.days()).filter(|&day| model.calendar.is_weekend(day as i32)).collect();
    days.chunk_by(|one, next| one + 1 == *next).map(|run| run[0]..run[0] + run.len()).collect()
}

/// The days whose shifts can reach over a time counted from the plan's first midnight.
pub fn days_reaching(model: &Model, reaches: &[Reach], time: Span) -> Vec<usize> {
    let today: i32 = time.start.0 / Minutes::DAY.0;
    let reach = |&day: &i32| {
        reaches.iter().filter_map(|it| it.window).any(|window| window.later(Minutes::DAY * day).contains(time))
    };
    ((today - 2).max(0)..(today + 1).min(model.days() as i32)).filter(reach).map(|day| day as usize).collect()
}

impl<'a> Load<'a> {
    fn new(model: &'a Model, reaches: &'a [Reach], skill: Option<usize>) -> Self {
        let can = |person: usize, skill: usize| model.people[person].skill_costs[skill].is_some();
        let falls_on_them = |other: usize| {
            skill.is_none_or(|skill| {
                let mut holders = (0..model.people.len()).filter(|&person| can(person, other)).peekable();
                other == skill || holders.peek().is_some() && holders.all(|person| can(person, skill))
            })
        };
        let included: Vec<bool> = (0..model.skills.len()).map(falls_on_them).collect();
        // One person may count both on a skill and among everyone, but never on two skills.
        let mut totals: BTreeMap<(usize, SlotKind), [u32; 2]> = BTreeMap::new();
        // Someone who meets the demand for an audience may be on a post as well.
        let posts = model.slots.iter().filter(|slot| slot.audience.is_none());
        for slot in posts.filter(|slot| slot.skill.map_or(skill.is_none(), |other| included[other])) {
            let key: (usize, SlotKind) = match slot.kind {
                SlotKind::Shift(_) => (slot.day, slot.kind),
                SlotKind::Period(time) => (0, SlotKind::Period(time.later(Minutes::DAY * slot.day as i32))),
            };
            totals.entry(key).or_default()[usize::from(slot.skill.is_some())] += slot.required;
        }
        let at_work = |shift: usize| model.parts_of(shift).filter(|&part| !model.shifts[part].alongside).count();
        let shifts_a_day = (0..model.shifts.len()).map(at_work).fold(1, usize::max) as u32;
        let mut load: Self = Self {
            model,
            reaches,
            shifts_a_day,
            on_shift: vec![vec![0; model.shifts.len()]; model.days()],
            curve: Vec::new(),
        };
        for ((day, kind), [anyone, skilled]) in totals {
            match kind {
                SlotKind::Shift(shift) => load.on_shift[day][shift] = anyone.max(skilled),
                // Curves that are out of step overlap, and the same work must not count twice.
                SlotKind::Period(time) if load.curve.last().is_some_and(|last| last.0.overlaps(time)) => {}
                SlotKind::Period(time) => load.curve.push((time, anyone.max(skilled))),
            }
        }
        load
    }

    fn counts(&self, barred: &[Vec<ShiftSet>]) -> Vec<(Basis, Range<usize>, i64)> {
        let days: usize = self.model.days();
        let reached_from: Vec<Vec<usize>> =
            self.curve.iter().map(|&(time, _)| days_reaching(self.model, self.reaches, time)).collect();
        let heads: Vec<i64> = self.heads(&reached_from);
        let mut counts: Vec<(Basis, Range<usize>, i64)> =
            (0..days).map(|day| (Basis::Day, day..day + 1, heads[day])).collect();
        let nights = (1..days).filter(|_| self.shifts_a_day == 1);
        counts.extend(nights.map(|day| (Basis::Overnight, day - 1..day + 1, self.overnight(day, &barred[day - 1]))));
        let mut stretches: Vec<Range<usize>> =
            self.model.calendar.stretches(Per::Week).iter().map(|week| week.in_plan()).collect();
        stretches.push(0..days);
        stretches.dedup();
        for stretch in stretches {
            if stretch.len() > 1 {
                counts.push((Basis::Shifts, stretch.clone(), heads[stretch.clone()].iter().sum()));
                let total = |shift: usize| self.on_shift[stretch.clone()].iter().map(|day| i64::from(day[shift])).sum();
                let shifts = (0..self.model.shifts.len()).filter(|_| self.model.shifts.len() > 1);
                counts.extend(shifts.map(|shift| (Basis::OfShift(shift), stretch.clone(), total(shift))));
            }
            counts.push((Basis::Minutes, stretch.clone(), self.minutes(&stretch, &reached_from)));
        }
        let busiest = weekends(self.model).into_iter().filter_map(|weekend| heads[weekend].iter().max());
        let limits_weekends = |constraint: &Constraint| match &constraint.primitive {
            Primitive::Count(count) => count.measure.unit == Unit::Weekends,
            Primitive::Sequence(sequence) => sequence.weekend_rate.is_some(),
            Primitive::Price(_) | Primitive::Coupling(_) => false,
        };
        if self.model.constraints().iter().any(limits_weekends) {
            counts.push((Basis::Weekends, 0..days, busiest.sum()));
        }
        counts
    }

    /// By day. A period that the shifts of two days can cover counts for neither.
    fn heads(&self, reached_from: &[Vec<usize>]) -> Vec<i64> {
        let mut curves: Vec<Vec<(Span, u32)>> = vec![Vec::new(); self.model.days()];
        for (&period, days) in self.curve.iter().zip(reached_from) {
            if let [day] = days[..] {
                curves[day].push(period);
            }
        }
        let most = |of: fn(&Reach) -> Minutes| self.reaches.iter().map(of).max().unwrap_or_default();
        let of_day = |(day, curve): (usize, &Vec<(Span, u32)>)| {
            let for_curve: i64 = fewest_for_curve(curve, most(|it| it.longest), most(|it| it.most_worked));
            let at_work: Vec<u32> = self.at_work(day);
            let for_shifts =
                at_work.iter().copied().fold(at_work.iter().sum::<u32>().div_ceil(self.shifts_a_day), u32::max);
            for_curve.max(for_shifts.into())
        };
        curves.iter().enumerate().map(of_day).collect()
    }

    /// By shift, and none on one that is only held.
    fn at_work(&self, day: usize) -> Vec<u32> {
        self.on_shift[day]
            .iter()
            .zip(&self.model.shifts)
            .map(|(&people, it)| if it.alongside { 0 } else { people })
            .collect()
    }

    fn minutes(&self, stretch: &Range<usize>, reached_from: &[Vec<usize>]) -> i64 {
        let inside = self
            .curve
            .iter()
            .zip(reached_from)
            .filter(|(_, days)| !days.is_empty() && days.iter().all(|day| stretch.contains(day)));
        let of_curve =
            inside.map(|(&(time, people), _)| i64::from(self.model.calendar.elapsed(0, time).0) * i64::from(people));
        let shifts = self.on_shift[stretch.clone()].iter().flat_map(|day| day.iter().zip(self.reaches));
        of_curve
            .sum::<i64>()
            .max(shifts.map(|(&people, reach)| i64::from(people) * i64::from(reach.least_worked.0)).sum())
    }

    fn overnight(&self, day: usize, barred: &[ShiftSet]) -> i64 {
        fewest_overnight(&self.at_work(day - 1), &self.at_work(day), |late, early| barred[late].contains(early))
    }
}

/// For each shift on the day before `day`, those that a hard sequence for everyone bars on `day`.
fn barred_after(model: &Model, day: usize) -> Vec<ShiftSet> {
    let (letters, mut barred) = (&model.timeline().letters, vec![ShiftSet(0); model.shifts.len()]);
    let for_all = model
        .constraints()
        .iter()
        .enumerate()
        .filter(|(_, it)| it.penalty.is_hard() && it.people.len() == model.people.len());
    for unfolded in for_all.filter_map(|(at, _)| model.unfolded(at)) {
        let (before, layer) = (unfolded.nodes_before(day - 1), &unfolded.days[day]);
        for (late, barred) in barred.iter_mut().enumerate() {
            let nodes = unfolded.follow(day - 1, &before, |letter| letters[letter].work == Some(late));
            let is_open = |class: usize| nodes.iter().any(|&node| layer.steps_from(node)[class].times == 0);
            let open = letters.iter().zip(&layer.classes).filter(|it| is_open(*it.1)).filter_map(|it| it.0.work);
            barred.0 |= !open.fold(0, |set, shift| set | 1 << shift);
        }
    }
    barred
}
