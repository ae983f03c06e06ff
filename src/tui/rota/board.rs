//! What Rota and Day show of a plan beside its cells. Every key and frame asks several times, so it is worked out once
//! for each plan.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::lineup::Lineup;
use super::timeline::Timeline;
use crate::explain::fairness;
use crate::jobs::Rota;
use crate::risk::{Chance, Needed, Odds};
use crate::roster::breaks::BreakTimes;
use crate::roster::edit::Vacancy;
use crate::roster::payroll::Payroll;
use crate::roster::score::{self, Account, Spending};
use crate::roster::{Duty, Plan, Span};
use crate::scenario::absence::Source;
use crate::scenario::{Money, Name, Rate};
use crate::tui::{App, Cell, Role, text};

pub struct Board {
    pub rota: Arc<Rota>,
    pub lineup: Lineup,
    /// By day.
    pub open: Vec<Vacancy>,
    pub budgets: Vec<Spending>,
    pub break_times: BreakTimes,
    /// By skill. None is like another, or like the code of a shift.
    pub post_codes: Vec<String>,
    hours: OnceCell<Span>,
    cut_short: OnceCell<Vec<(usize, usize, usize)>>,
    hardest_on: OnceCell<Option<(usize, String)>>,
    holders: BTreeMap<(usize, usize), Vec<Name>>,
    payroll: OnceCell<Payroll>,
    planned: OnceCell<Plan>,
    sickness: OnceCell<Rate>,
    needed: OnceCell<Needed>,
    /// By day.
    chances: Vec<OnceCell<Option<Chance>>>,
}

impl Board {
    fn of(rota: &Arc<Rota>) -> Self {
        let Rota { model, plan, score, basis, .. } = &**rota;
        let skills = model.skills.iter().map(|skill| skill.name.as_str());
        let shifts = model.own_shifts().iter().map(|shift| shift.id.as_str());
        Self {
            rota: rota.clone(),
            lineup: Lineup::of(model),
            open: basis.roster.open_shifts(model, &score.cover),
            budgets: score::budgets(model, plan),
            break_times: BreakTimes::of(model),
            post_codes: text::short_names(&Vec::from_iter(skills.chain(shifts))),
            hours: OnceCell::new(),
            cut_short: OnceCell::new(),
            hardest_on: OnceCell::new(),
            holders: score::holders(model, plan),
            payroll: OnceCell::new(),
            planned: OnceCell::new(),
            sickness: OnceCell::new(),
            needed: OnceCell::new(),
            chances: vec![OnceCell::new(); model.days()],
        }
    }

    /// The whole hours within which every day's work and demand lie, so that all days are drawn to one scale.
    pub fn hours(&self) -> Span {
        *self.hours.get_or_init(|| Timeline::of_every_day(&self.rota))
    }

    /// The (person, day, shift) of each fixed shift to come that is needed whole, but was given other hours by hand.
    pub fn cut_short(&self) -> &[(usize, usize, usize)] {
        let Rota { model, plan, score, .. } = &*self.rota;
        let is_cut_short = |day: usize, duty: &Duty| {
            let shift = &model.shifts[duty.shift];
            let is_needed = |slot: usize| (1..=model.slots[slot].asked().0).contains(&score.cover[slot]);
            shift.length.is_none()
                && shift.window().zip(duty.span).is_some_and(|(whole, own)| !own.contains(whole))
                && model.slots_of_shift(day, duty.shift).any(is_needed)
        };
        self.cut_short.get_or_init(|| {
            let cells = (model.days_over..model.days()).flat_map(|day| (0..plan.rows.len()).map(move |it| (it, day)));
            let shifts = cells.flat_map(|(person, day)| {
                plan.duty(person, day).into_iter().flat_map(Duty::shifts).map(move |duty| (person, day, duty))
            });
            shifts
                .filter(|&(_, day, duty)| is_cut_short(day, duty))
                .map(|(person, day, it)| (person, day, it.shift))
                .collect()
        })
    }

    pub fn hardest_on(&self) -> Option<&(usize, String)> {
        let Rota { model, plan, score, .. } = &*self.rota;
        self.hardest_on.get_or_init(|| fairness::hardest_on(model, plan, score)).as_ref()
    }

    pub fn has_pay(&self) -> bool {
        let score = &self.rota.score;
        score.pay != Money::ZERO || score.lines.iter().any(|line| line.account == Account::Wages)
    }

    /// `None` in a plan with no wages.
    pub fn payroll(&self) -> Option<&Payroll> {
        let Rota { model, plan, basis, .. } = &*self.rota;
        self.has_pay().then(|| self.payroll.get_or_init(|| Payroll::of(&basis.roster, model, plan)))
    }

    /// What was planned on the days that are over, and under the hours that were really worked.
    pub fn planned(&self) -> &Plan {
        self.planned.get_or_init(|| self.rota.model.plan_as_listed(&self.rota.basis.roster.planned))
    }

    pub fn sickness(&self) -> Rate {
        *self.sickness.get_or_init(|| self.rota.basis.roster.sickness())
    }

    pub fn knows_its_risk(&self) -> bool {
        self.rota.basis.roster.risk.cost.is_some() || self.sickness().source != Source::Usual
    }

    pub fn odds(&self) -> Odds<'_> {
        let Rota { model, plan, score, basis, .. } = &*self.rota;
        let needed: &Needed = self.needed.get_or_init(|| Needed::of(&basis.roster));
        Odds { model, plan, cover: &score.cover, needed, rate: self.sickness().percent.share(), seed: 0 }
    }

    /// That sickness leaves a day short. `None` for a day that is over, or needs no one.
    pub fn chance(&self, day: usize) -> Option<Chance> {
        *self.chances[day].get_or_init(|| {
            Some(self.odds().slots_on(day)).filter(|slots| !slots.is_empty()).map(|slots| self.odds().chance(&slots))
        })
    }

    pub fn heading(&self, team: usize) -> Cell {
        Cell::new(self.lineup.teams[team].label.as_str(), Role::Heading)
    }

    /// Set in, under a team's heading.
    pub fn name(&self, person: usize) -> Cell {
        let indent: &str = if self.lineup.teams.is_empty() { "" } else { " " };
        let name = Cell::new(format!("{indent}{}", self.rota.model.people[person].name), Role::Plain);
        Cell { mark: super::notes::mark(&self.rota, Some(person), None), ..name }
    }

    pub fn open_on(&self, day: usize) -> &[Vacancy] {
        let [first, end] = [day, day + 1].map(|day| self.open.partition_point(|vacancy| vacancy.day < day));
        &self.open[first..end]
    }

    /// The key, or being in charge.
    pub fn held_by(&self, person: usize, day: usize) -> &[Name] {
        self.holders.get(&(person, day)).map_or(&[], Vec::as_slice)
    }
}

#[derive(Default)]
struct LastBoard(RefCell<Option<Rc<Board>>>);

impl App {
    pub fn board(&self) -> Option<Rc<Board>> {
        let (LastBoard(last), rota): (&LastBoard, &Arc<Rota>) = (self.states.get(), self.rota()?);
        let kept: Option<Rc<Board>> = last.take().filter(|board| Arc::ptr_eq(&board.rota, rota));
        let board: Rc<Board> = kept.unwrap_or_else(|| Rc::new(Board::of(rota)));
        last.replace(Some(board.clone()));
        Some(board)
    }
}
