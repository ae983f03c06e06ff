//! The order of a solve: the rows, a valid plan, the preferences; or else the closest and the cause.

use super::automaton::Automaton;
use super::cause::explain;
use super::effort::{ALL_WORK, Effort};
use super::enumerate::enumerate;
use super::improve::{apply_pins, improve};
use super::model::{Cell, Model, Plan, Ring, Slot};
use super::programme::{Aim, Cover, Found, Programme};
use super::score::Rank;
use super::shortlist::{Design, Shortlist};
use crate::scenario::cycle::MOST_ROWS;
use crate::scenario::{Budget, Cycle, Status};

/// A valid plan may take the whole budget. Each step after it has a share, so that an edit is answered
/// at once even where the best cannot be proven.
const WORK_PER_AIM: u64 = 10_000;
const WORK_PER_ROW_COUNT: u64 = 200_000;
const WORK_TO_SPREAD_A_ROW: u64 = 400;
const WORK_TO_ENUMERATE: u64 = 20_000;
const WORK_FOR_CLOSEST: u64 = 40_000;
const WORK_WITHOUT_PROGRAMME: u64 = 1_000_000;

#[derive(Clone, Debug)]
pub struct Solution {
    pub model: Model,
    pub status: Status,
    /// Valid plans, best first, no two of them rotations of each other; or else the closest alone.
    /// Never empty.
    pub designs: Vec<Design>,
    /// Why no cycle exists and what would give one, or what was left unproven.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Existence {
    Found(Plan),
    /// Proven.
    None,
    Unknown,
}

impl Existence {
    pub fn is_found(&self) -> bool {
        matches!(self, Self::Found(_))
    }
}

impl From<Found> for Existence {
    fn from(found: Found) -> Self {
        found.plan.map_or(if found.proven { Self::None } else { Self::Unknown }, Self::Found)
    }
}

pub fn automata(model: &Model) -> Option<Vec<Automaton>> {
    let cells: Vec<Cell> = model.cells().collect();
    model.groups.iter().map(|rules| Automaton::new(rules, &cells).map(Automaton::in_blocks)).collect()
}

/// A season and day that takes more people than the rows hold, and how many.
pub fn understaffed_day(model: &Model, rows: &[usize]) -> Option<(usize, usize, usize)> {
    // People come in whole teams.
    let step: u32 = model.groups.iter().fold(0, |step, rules| num_integer::gcd(step, rules.team));
    let mut taken: Vec<usize> = vec![0; model.seasons() * model.days];
    for &Slot { season, day, needed, .. } in &model.slots {
        taken[season * model.days + day] += needed.next_multiple_of(step) as usize;
    }
    let (busiest, &most): (usize, &usize) = taken.iter().enumerate().rev().max_by_key(|&(_, people)| people)?;
    (most > model.people(rows)).then_some((busiest / model.days, busiest % model.days, most))
}

pub fn exists(model: &Model, rows: &[usize], effort: &mut Effort, mark: u64) -> Existence {
    if understaffed_day(model, rows).is_some() {
        return Existence::None;
    }
    let automata: Option<Vec<Automaton>> = (!effort.is_spent()).then(|| automata(model)).flatten();
    let programme: Option<Programme> = automata.as_ref().and_then(|it| Programme::new(model, rows, it, Cover::Met));
    programme.map_or(Existence::Unknown, |mut it| it.any(Aim::WeekendsWorked, effort, mark).into())
}

/// The outcome of seeking the fewest rows for the group that leaves them open.
struct Count {
    rows: Vec<usize>,
    /// Of a cycle with `rows`; `None` speaks for every count.
    existence: Existence,
    is_fewest: bool,
}

fn fewest_rows(model: &Model, group: usize, given: &[usize], effort: &mut Effort) -> Count {
    let with = |count: usize| [&given[..group], &[count], &given[group + 1..]].concat();
    let mut counts = (model.pinned_rows(group)..=MOST_ROWS.into()).map(with).peekable();
    let smallest: Vec<usize> = with(model.pinned_rows(group));
    while counts.next_if(|rows| understaffed_day(model, rows).is_some()).is_some() {}
    let first: Vec<usize> = counts.peek().cloned().unwrap_or(smallest);
    let mut is_fewest: bool = true;
    for rows in counts {
        let mark: u64 = effort.after(WORK_PER_ROW_COUNT);
        match exists(model, &rows, effort, mark) {
            Existence::None => {}
            Existence::Unknown => is_fewest = false,
            existence => return Count { rows, existence, is_fewest },
        }
    }
    Count { rows: first, existence: if is_fewest { Existence::None } else { Existence::Unknown }, is_fewest }
}

struct Search<'a> {
    model: &'a Model,
    rows: Vec<usize>,
    list: Shortlist<'a>,
    effort: Effort<'a>,
}

impl Search<'_> {
    fn best_valid(&self) -> Option<Rank> {
        self.list.best().map(|(rank, _)| rank).filter(|rank| rank.holds())
    }

    /// The saved plan, cut or filled to the rows and with the pins put in.
    fn offer_saved(&mut self) {
        let mut plan: Plan = self.model.saved_plan().unwrap_or(Plan { rings: vec![Ring::new(); self.model.rings()] });
        for (ring, cells) in plan.rings.iter_mut().enumerate() {
            cells.resize(self.rows[self.model.group_of(ring)] * self.model.days, Cell::OFF);
            apply_pins(self.model, ring, cells);
        }
        self.list.offer(plan);
    }

    fn improve(&mut self, work: u64, enough: impl Fn(Rank) -> bool) {
        let mark: u64 = self.effort.after(work);
        improve(self.model, &mut self.list, &mut self.effort, mark, enough);
    }

    /// Settles each linear aim in turn. Returns a rank that no plan can beat, if each was proven.
    fn pursue_aims(&mut self, programme: &mut Programme, mut rank: Rank) -> Option<Rank> {
        let mut is_proven: bool = true;
        for aim in [Aim::Spare, Aim::WeekendsWorked, Aim::RestOwed] {
            let mark: u64 = self.effort.after(WORK_PER_AIM);
            let found: Found = programme.better(aim, Some(rank), &mut self.effort, mark);
            rank = found.plan.map_or(rank, |plan| self.list.offer(plan));
            is_proven &= found.proven;
            programme.hold(aim, rank);
        }
        is_proven.then_some(Rank { unevenness: 0, ..rank })
    }

    fn find_closest(&mut self, automata: Option<&[Automaton]>) {
        let programme: Option<Programme> =
            automata.and_then(|it| Programme::new(self.model, &self.rows, it, Cover::Elastic));
        let mark: u64 = self.effort.after(WORK_FOR_CLOSEST);
        let found: Option<Plan> =
            programme.and_then(|mut it| it.better(Aim::Uncovered, None, &mut self.effort, mark).plan);
        found.into_iter().for_each(|plan| _ = self.list.offer(plan));
        self.improve(if automata.is_some() { WORK_FOR_CLOSEST } else { WORK_WITHOUT_PROGRAMME }, Rank::holds);
    }

    /// `known` is what has been learnt already of a cycle with these rows.
    fn run(&mut self, mut known: Existence) -> Status {
        self.offer_saved();
        let automata: Option<Vec<Automaton>> = automata(self.model);
        let mut programme: Option<Programme> =
            automata.as_ref().and_then(|automata| Programme::new(self.model, &self.rows, automata, Cover::Met));
        if understaffed_day(self.model, &self.rows).is_some() {
            known = Existence::None;
        }
        if let Some(programme) =
            programme.as_mut().filter(|_| known == Existence::Unknown && self.best_valid().is_none())
        {
            known = programme.any(Aim::WeekendsWorked, &mut self.effort, ALL_WORK).into();
        }
        if let Existence::Found(plan) = &known {
            self.list.offer(plan.clone());
        }
        if self.best_valid().is_none() {
            self.find_closest(automata.as_deref().filter(|_| programme.is_some()));
        }
        let Some(rank) = self.best_valid() else {
            return if known == Existence::None { Status::Infeasible } else { Status::Unknown };
        };
        let bound: Option<Rank> = programme.and_then(|mut programme| self.pursue_aims(&mut programme, rank));
        if self.prefer(bound) { Status::Optimal } else { Status::Feasible }
    }

    /// Spreads the weekends and gathers alternatives. Returns whether the best is proven.
    fn prefer(&mut self, bound: Option<Rank>) -> bool {
        let rows: usize = self.rows.iter().sum::<usize>() * self.model.seasons();
        self.improve(WORK_TO_SPREAD_A_ROW * rows.max(10) as u64, |rank| Some(rank) == bound);
        let mark: u64 = self.effort.after(WORK_TO_ENUMERATE);
        let is_settled: bool = self.best_valid() == bound;
        is_settled && self.list.is_full()
            || enumerate(self.model, &self.rows, &mut self.list, &mut self.effort, mark)
            || self.best_valid() == bound
    }
}

/// `cycle` must have passed [`Cycle::validate`]. A plan saved in it is a first guess.
pub fn solve(cycle: &Cycle, budget: &Budget) -> Solution {
    let model: Model = Model::new(cycle);
    let mut effort: Effort = Effort::new(budget);
    let given: Vec<usize> = cycle.groups.iter().map(|group| group.rows.unwrap_or(1).into()).collect();
    let open: Option<usize> = cycle.groups.iter().position(|group| group.rows.is_none());
    let Count { rows, existence, is_fewest }: Count = match open {
        Some(group) => fewest_rows(&model, group, &given, &mut effort),
        None => Count { rows: given, existence: Existence::Unknown, is_fewest: true },
    };
    let mut search: Search = Search { model: &model, rows, list: Shortlist::new(&model), effort };
    let (status, notes): (Status, Vec<String>) = match search.run(existence) {
        Status::Infeasible if is_fewest => {
            let any: Option<String> = open.map(|_| format!("No number of rows up to {MOST_ROWS} gives a cycle"));
            (Status::Infeasible, any.into_iter().chain(explain(&model, &search.rows, &mut search.effort)).collect())
        }
        Status::Infeasible | Status::Unknown => {
            (Status::Unknown, vec!["No cycle was found in time, and none was ruled out".to_owned()])
        }
        _ if !is_fewest => (Status::Feasible, vec!["Fewer rows were not ruled out in time".to_owned()]),
        status => (status, Vec::new()),
    };
    let designs: Vec<Design> = search.list.into_designs();
    Solution { model, status, designs, notes }
}
