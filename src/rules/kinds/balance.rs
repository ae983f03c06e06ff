//! Sharing out work in proportion to contract.

use super::prelude::*;
use crate::rules::primitives::{Shares, Stake};
use crate::rules::selector::Cells;
use crate::workplace::{Plan, Tally};

kind! {
    /// `Shifts`, `Hours`, `Nights`, `Weekends`, `Holidays` or `StandIns` (shifts on a pattern's days off) are shared in
    /// proportion to contract hours and days employed, counting what each person brings forward, as nearly as the
    /// plan's work and their absences allow. Someone with no contract counts as the group's longest. A share is rounded
    /// either way, with `within` more of leeway. Work above it counts twice for someone who brings forward their whole
    /// part of the group's total. With `shifts` or `on`, the rule keeps its own count of earlier plans in
    /// `brought_forward`.
    Balance "Share out evenly", for each "one above or below a fair share", matters Little,
    found by "fair share even equal spread nights weekends Sundays holidays hours" {
        of: Tally = Tally::Weekends => "Share out",
        within: u16 => "Give or take" (Most),
        shifts: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
        brought_forward: BTreeMap<Name, u32> => "Worked so far",
    }
}

impl Meaning for Balance {
    fn sentence(&self) -> String {
        let leeway = when(self.within > 0, format!(", give or take {}", self.within));
        format!("{}s{} are shared in proportion to contract{leeway}", self.of.noun(), self.narrowing())
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (workplace, measure) = (at.workplace, self.measure(at));
        let hours = |&person: &usize| workplace.people[person].contract.as_ref().map(|it| it.hours.minutes());
        let longest = at.people.iter().filter_map(hours).max().unwrap_or(0);
        let fullest = self.fullest_forms(workplace);
        let stake = |&person: &usize| {
            let is_open = |day: usize, duty: &Duty| workplace.can_work_shift(person, day, duty.shift);
            let most_on = |day: usize| {
                let amounts = fullest.iter().map(|duty| (measure.amount(workplace, person, day as i32, duty), duty));
                let better = |most: (i64, _), (amount, duty): (i64, _)| match amount > most.0 && is_open(day, duty) {
                    true => (amount, Some(duty)),
                    false => most,
                };
                amounts.fold((0, None), better).1
            };
            let brought = self.brought(workplace, person, &measure.cells);
            let ceiling = brought + measure.total(workplace, person, 0..workplace.days(), most_on);
            let (days, worker) = (workplace.days() as i64, &workplace.people[person]);
            let weight =
                if longest == 0 { worker.employed().len() as i64 } else { worker.contracted_sevenths(longest) / days };
            Stake { weight, brought, ceiling }
        };
        let shares =
            Shares::new(at.people.iter().map(stake).collect(), self.one(), i64::from(self.within) * self.one());
        vec![at.constraint(Primitive::Coupling(Coupling::Shares { measure, shares })).reading(Absences::Any)]
    }

    /// `found` and `limit` include what is brought forward.
    fn scorer(&self, at: &Binding) -> Scorer {
        let (tally, one) = (PlainTally::new(self, at), self.one());
        let (claims, leeway) = (tally.claims(self, at), i64::from(self.within) * one);
        Scorer::team(move |workplace, plan| {
            let so_far =
                |claim: &Claim| claim.brought + tally.of(Row::new(workplace, claim.person, &plan.rows[claim.person]));
            let tallies: Vec<i64> = claims.iter().map(so_far).collect();
            let (total, weights) = (tallies.iter().sum(), claims.iter().map(|claim| claim.weight).sum::<i64>());
            let level = water_level(&claims, total);
            let judge = |(claim, &found): (&Claim, &i64)| {
                let (part, whole) =
                    level.map_or((claim.ceiling, one), |(work, weight)| (work * claim.weight, weight * one));
                let least = (part / whole * one).min(claim.ceiling) - leeway;
                let most = ((part + whole - 1) / whole * one + leeway).max(claim.brought);
                let counts_twice = found > most && claim.brought > 0 && claim.brought * weights >= total * claim.weight;
                let finding = Finding::gap(
                    0..workplace.days(),
                    found,
                    found.clamp(least, most),
                    WHOLE / one * (1 + i64::from(counts_twice)),
                );
                (finding.units > 0).then_some((Some(claim.person), finding))
            };
            claims.iter().zip(&tallies).filter_map(judge).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        let (found, limit) = match self.of {
            Tally::Hours => (time(finding.found).to_string(), time(finding.limit).to_string()),
            of => (counted(finding.found, &of.noun()), finding.limit.to_string()),
        };
        format!("{found}{} so far, but a fair share is {} {limit}", self.narrowing(), wanted(finding))
    }

    fn check(&self, _: &[Shift]) -> Checked {
        let instead = "share out shifts, which can be narrowed in any way";
        let is_named = |day| self.on.iter().any(|on| on.weekdays().any(|it| it == day));
        let is_long =
            jiff::civil::Weekday::Monday.cycle_forward().take(7).any(|day| day.cycle_forward().take(3).all(is_named));
        let is_weekly = self.on.iter().all(|on| on.weekdays().next().is_some());
        let is_weekends = self.of == Tally::Weekends;
        require(
            !is_weekends || self.shifts.is_empty(),
            ".shifts",
            "a weekend counts whatever shift is worked",
            instead,
        )?;
        require(
            !is_weekends || is_weekly && !is_long,
            ".on",
            "weekends are shared out only if they are one or two weekdays",
            instead,
        )?;
        let cause = "this count is brought forward by each person, not by the rule";
        require(
            self.is_narrowed() || self.brought_forward.is_empty(),
            ".brought_forward",
            cause,
            "set it in Staff, and leave this out",
        )
    }

    fn title(&self) -> Option<String> {
        Some(format!("Fair {}s{}", self.of.noun(), self.narrowing()))
    }

    fn is_a_share(&self) -> bool {
        true
    }

    fn nature(&self) -> Nature {
        Nature::AcrossPeople
    }

    fn is_hourly(&self) -> bool {
        self.of == Tally::Hours
    }
}

impl Balance {
    /// Adds a plan to what the rule's `people` bring forward of a tally of its own.
    pub fn carry(&mut self, at: &Binding, plan: &Plan) {
        let (workplace, tally) = (at.workplace, PlainTally::new(self, at));
        let so_far = |&person: &usize| {
            let total = self.brought(workplace, person, &tally.cells)
                + tally.of(Row::new(workplace, person, &plan.rows[person]));
            (
                workplace.people[person].name.clone(),
                u32::try_from((total + self.one() / 2) / self.one()).unwrap_or(u32::MAX),
            )
        };
        self.brought_forward = at.people.iter().map(so_far).filter(|it| it.1 > 0 && self.is_narrowed()).collect();
    }

    fn is_narrowed(&self) -> bool {
        !self.shifts.is_empty() || !self.on.is_empty()
    }

    fn narrowing(&self) -> String {
        on_shifts(&self.shifts) + &on_days(&self.on)
    }

    /// Hours are tallied in minutes.
    fn one(&self) -> i64 {
        if self.of == Tally::Hours { 60 } else { 1 }
    }

    fn fullest_forms(&self, workplace: &Workplace) -> Vec<Duty> {
        (0..workplace.shifts.len()).map(|shift| workplace.fullest_form(shift, self.of == Tally::Nights)).collect()
    }

    /// What someone has before any shift is planned; for hours, with the plan's paid leave.
    fn brought(&self, workplace: &Workplace, person: usize, cells: &Cells) -> i64 {
        let worker = &workplace.people[person];
        let own = self.brought_forward.iter().filter(|(name, _)| workplace.people_named(name).contains(&person));
        let earlier = if self.is_narrowed() {
            own.map(|(_, &it)| i64::from(it) * self.one()).sum()
        } else {
            worker.brought_forward.of(self.of)
        };
        let credited = (0..workplace.days() as i32)
            .filter(|&day| self.of == Tally::Hours && self.shifts.is_empty() && cells.has_day(day));
        earlier + credited.map(|day| i64::from(worker.leave_in(day..day + 1).0)).sum::<i64>()
    }

    fn cells(&self, at: &Binding) -> Cells {
        if self.of == Tally::Hours { at.paid_cells(&self.shifts, &self.on) } else { at.cells(&self.shifts, &self.on) }
    }

    fn measure(&self, at: &Binding) -> Measure {
        let cells = self.cells(at);
        match self.of {
            Tally::Shifts => Measure::of(Unit::Shifts, cells),
            Tally::Hours => Measure::of(Unit::Minutes, cells),
            Tally::Nights => Measure::of(Unit::Nights, cells),
            Tally::Weekends if self.on.is_empty() => {
                Measure::of(Unit::Weekends, cells.within(Days::Weekend, at.calendar()))
            }
            Tally::Weekends => Measure::of(Unit::Weekends, cells),
            Tally::Holidays => Measure::days(cells.within(Days::Holiday, at.calendar()), at.workplace),
            Tally::StandIns => Measure::of(Unit::StandIns, cells),
        }
    }
}

/// The scorer's count of what a row has of the tally.
struct PlainTally {
    of: Tally,
    cells: Cells,
    weekends: Vec<Stretch>,
}

/// What someone's share goes by, what they start from, and the most that their absences let them reach.
struct Claim {
    person: usize,
    weight: i64,
    brought: i64,
    ceiling: i64,
}

impl PlainTally {
    fn new(rule: &Balance, at: &Binding) -> Self {
        Self { of: rule.of, cells: rule.cells(at), weekends: at.calendar().weekends(&rule.on) }
    }

    fn adds(&self, row: Row, day: i32, duty: &Duty) -> i64 {
        match self.of {
            _ if !self.cells.has(day, duty.shift) => 0,
            Tally::Weekends => 1,
            Tally::Shifts => self.cells.shifts.parts(duty).count() as i64,
            Tally::Hours => self.cells.shifts.parts(duty).map(|part| scoring::minutes_worked(row, day, part)).sum(),
            Tally::Nights => row.workplace.is_night(duty).into(),
            Tally::Holidays => row.calendar().is_holiday(day).into(),
            Tally::StandIns => (row.worker().pattern_on(day as usize) == Some(None)).into(),
        }
    }

    fn of(&self, row: Row) -> i64 {
        match self.of {
            Tally::Weekends => row.weekends_worked(&self.weekends),
            _ => row.duties().map(|(day, duty)| self.adds(row, day, duty)).sum(),
        }
    }

    fn claims(&self, rule: &Balance, at: &Binding) -> Vec<Claim> {
        let workplace = at.workplace;
        let contracts = at.people.iter().filter_map(|&it| workplace.people[it].contract.as_ref());
        let longest = contracts.map(|it| it.hours).max().filter(|hours| hours.minutes() > 0);
        let forms: Vec<_> = rule.fullest_forms(workplace).into_iter().map(std::sync::Arc::new).collect();
        let claim = |&person: &usize| {
            let idle = Row::new(workplace, person, &[]);
            let fullest_on = |day: usize| {
                let mut ranked: Vec<_> =
                    forms.iter().map(|duty| (-self.adds(idle, day as i32, duty), duty.shift)).collect();
                ranked.sort_unstable();
                ranked.into_iter().find(|it| workplace.can_work_shift(person, day, it.1)).map(|it| forms[it.1].clone())
            };
            let (brought, busiest) =
                (rule.brought(workplace, person, &self.cells), Vec::from_iter((0..workplace.days()).map(fullest_on)));
            let employed = idle.worker().employed().len() as i64;
            let weight = longest
                .map_or(employed, |it| idle.worker().contracted_sevenths(it.minutes()) / workplace.days() as i64);
            Claim { person, weight, brought, ceiling: brought + self.of(Row { cells: &busiest, ..idle }) }
        };
        at.people.iter().map(claim).collect()
    }
}

/// The work for each unit of weight, as a fraction, when `total` is poured in like water: no one is left with less
/// than they bring, or given more than their ceiling. `None` if that fills everyone.
fn water_level(claims: &[Claim], total: i64) -> Option<(i64, i64)> {
    let is_rising = |claim: &&Claim, (work, weight): (i64, i64)| {
        (claim.brought * weight..claim.ceiling * weight).contains(&(work * claim.weight)) && claim.weight > 0
    };
    let held = |claim: &Claim, (work, weight): (i64, i64)| {
        (work * claim.weight).clamp(claim.brought * weight, claim.ceiling * weight)
    };
    let weighted = claims.iter().filter(|claim| claim.weight > 0);
    let mut marks: Vec<(i64, i64)> =
        weighted.flat_map(|it| [(it.brought, it.weight), (it.ceiling, it.weight)]).collect();
    marks.sort_by(|one, other| (one.0 * other.1).cmp(&(other.0 * one.1)));
    let reached =
        marks.partition_point(|&mark| claims.iter().map(|claim| held(claim, mark)).sum::<i64>() <= total * mark.1);
    let mark = *marks[..reached].last()?;
    let (rising, still): (Vec<&Claim>, Vec<&Claim>) = claims.iter().partition(|claim| is_rising(claim, mark));
    let settled: i64 = still.iter().map(|claim| held(claim, mark) / mark.1).sum();
    (!rising.is_empty()).then(|| (total - settled, rising.iter().map(|claim| claim.weight).sum()))
}
