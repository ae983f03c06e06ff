//! What each grade of frame costs each person on each day. Days and people that are alike are priced once.

use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

use super::form::{Form, SkillSet};
use super::frames::{Frames, is_odd_day};
use super::limits::OwnCount;
use super::subproblem::DayPrices;
use crate::pay;
use crate::roster::model::{Model, Pinned};
use crate::roster::{Duty, Rank, Span, Start};
use crate::rules::primitives::{Absences, Coupling, Primitive};
use crate::scenario::{Minutes, Money};

/// The first entry of [`Problem::prices`](super::Problem::prices).
pub const BARRED: u32 = 0;

pub struct CellPrices<'a> {
    model: &'a Model,
    frames: &'a Frames,
    start: &'a Start,
    /// Each with the part of it that is pay, where that is capped.
    pub prices: Vec<(Rank, Money)>,
    places: FxHashMap<(Money, u64, Money), u32>,
    /// By day: the first day that is alike, and for each grade whether the day offers it.
    offered: Vec<(usize, Arc<[bool]>)>,
    /// Holds every frame that has clock times.
    window: Option<Span>,
    standings: FxHashMap<Standing<'a>, usize>,
    known: FxHashMap<Circumstances, DayPrices>,
    distinct: FxHashSet<DayPrices>,
}

/// What a price can depend on that holds for a person from day to day.
#[derive(PartialEq, Eq, Hash)]
struct Standing<'a> {
    wage: Money,
    skill_costs: &'a [Option<Money>],
    sites: &'a [usize],
    bank_price: Money,
    /// The places among the constraints of their prices and their bans.
    rules: Vec<usize>,
    is_capped: bool,
    /// Where a price looks at when they are away.
    person: Option<usize>,
}

/// All that the prices of a day with no pin depend on, but for when the person is away.
#[derive(PartialEq, Eq, Hash)]
struct Circumstances {
    day: usize,
    standing: usize,
    pattern: Option<Option<usize>>,
    absence_pay: Money,
    wishes: Vec<(bool, Option<usize>, Option<Money>)>,
}

/// One person's side of it.
struct Asker<'b> {
    person: usize,
    /// By shift.
    bans: Vec<Vec<&'b OwnCount<'b>>>,
    is_capped: bool,
}

/// The skills that someone can work on a day.
pub fn skills_on(model: &Model, person: usize, day: usize) -> SkillSet {
    let costs = &model.people[person].terms_on(day as i32).skill_costs;
    (0..costs.len()).filter(|&skill| costs[skill].is_some()).collect()
}

impl<'a> CellPrices<'a> {
    pub fn new(model: &'a Model, frames: &'a Frames, start: &'a Start) -> Self {
        let mut firsts = FxHashMap::default();
        let on_day = |day: usize| {
            let duties = frames.grades.iter().map(|grade| &frames.duties[grade.frames.start as usize]);
            let offered: Arc<[bool]> =
                duties.map(|it| it.as_ref().is_none_or(|it| model.is_offered(day, it))).collect();
            let kind = (offered.clone(), is_odd_day(model, day).then_some(day), day < model.days_over);
            (*firsts.entry(kind).or_insert(day), offered)
        };
        let spans = frames.duties.iter().flatten().flat_map(|duty| duty.shifts()).filter_map(|part| part.span);
        Self {
            model,
            frames,
            start,
            prices: Vec::new(),
            places: FxHashMap::default(),
            offered: (0..model.days()).map(on_day).collect(),
            window: spans.reduce(|all, it| Span { start: all.start.min(it.start), end: all.end.max(it.end) }),
            standings: FxHashMap::default(),
            known: FxHashMap::default(),
            distinct: FxHashSet::default(),
        }
    }

    /// By day.
    pub fn of_person(&mut self, person: usize, bans: &[OwnCount]) -> Arc<[DayPrices]> {
        let (model, worker) = (self.model, &self.model.people[person]);
        let of_shift = |shift: usize| bans.iter().filter(|ban| ban.measure.cells.shifts.contains(shift)).collect();
        let is_capped = model
            .constraints_of(person)
            .any(|(_, it)| matches!(it.primitive, Primitive::Coupling(Coupling::Pay { .. })));
        let asker = Asker { person, bans: (0..model.shifts.len()).map(of_shift).collect(), is_capped };
        let priced = model.constraints_of(person).filter(|(_, it)| matches!(it.primitive, Primitive::Price(_)));
        let rules: Vec<usize> = priced.map(|(at, _)| at).chain(bans.iter().map(|ban| ban.constraint)).collect();
        let skips_days = |ban: &OwnCount| (0..model.days() as i32).any(|day| !ban.measure.cells.has_day(day));
        let reads_the_date = rules.len() > bans.len() || bans.iter().any(skips_days);
        let reads_absences = rules
            .iter()
            .map(|&at| &model.constraints()[at])
            .any(|it| matches!(it.primitive, Primitive::Price(_)) && it.absences != Absences::Ignored);
        let mut standing = (None, 0);
        let on_day = |day: usize| {
            let terms = worker.terms_on(day as i32);
            if standing.0 != Some(terms.from) {
                let (wage, skill_costs, bank_price) = (terms.wage, &terms.skill_costs[..], model.bank_prices[person]);
                let own = Standing {
                    wage,
                    skill_costs,
                    sites: &worker.sites,
                    bank_price,
                    rules: rules.clone(),
                    is_capped,
                    person: reads_absences.then_some(person),
                };
                let next = self.standings.len();
                standing = (Some(terms.from), *self.standings.entry(own).or_insert(next));
            }
            let circumstances = Circumstances {
                day: if reads_the_date { day } else { self.offered[day].0 },
                standing: standing.1,
                pattern: worker.pattern_on(day),
                absence_pay: pay::for_absence(model, person, day as i32..day as i32 + 1),
                wishes: worker.wishes_on(day).iter().map(|wish| (wish.is_for, wish.shift, wish.cost)).collect(),
            };
            let prices = match model.pin(person, day) {
                Some(pin) => self.pinned(&asker, day, pin),
                None => self.unpinned(&asker, day, circumstances),
            };
            self.with_changes(person, day, prices)
        };
        (0..model.days()).map(on_day).collect()
    }

    fn pinned(&mut self, asker: &Asker, day: usize, pin: &Pinned) -> DayPrices {
        let (model, frames, person) = (self.model, self.frames, asker.person);
        let is_open = |grade: usize, cell: Option<&Duty>| match pin {
            Pinned::Off | Pinned::Duty(_) => !frames.all[frames.grades[grade].frames.start as usize].is_open,
            Pinned::Shift(_) => self.suits(person, day, grade) && cell.is_none_or(|it| model.can_work(person, day, it)),
        };
        let open: Vec<bool> =
            self.cells().map(|(grade, cell)| pin.allows(model, cell) && is_open(grade, cell)).collect();
        let mut places = self.priced(asker, day, &open);
        if !open.contains(&true) {
            places[0] = self.price(asker, day, None);
        }
        self.shared(places)
    }

    fn unpinned(&mut self, asker: &Asker, day: usize, circumstances: Circumstances) -> DayPrices {
        let (model, person, worker) = (self.model, asker.person, &self.model.people[asker.person]);
        let usual = self.known.get(&circumstances).cloned().unwrap_or_else(|| {
            let is_open = |duty: &Duty| {
                model.works_at(person, duty.shift)
                    && worker.has_skills_for(day, duty)
                    && !model.shifts[duty.shift].by_hand
            };
            let is_open = |(grade, cell): (usize, Option<&Duty>)| {
                self.offered[day].1[grade] && self.suits(person, day, grade) && cell.is_none_or(is_open)
            };
            let open: Vec<bool> = self.cells().map(is_open).collect();
            let places = self.priced(asker, day, &open);
            let places = self.shared(places);
            self.known.insert(circumstances, places.clone());
            places
        });
        if worker.can_attend(day, None) && worker.is_free(day, self.window) {
            return usual;
        }
        let place = |(grade, cell): (usize, Option<&Duty>)| {
            if usual[grade] == BARRED || cell.is_some_and(|it| !worker.can_attend_all(day, it)) {
                BARRED
            } else {
                usual[grade]
            }
        };
        let places = self.cells().map(place).collect();
        self.shared(places)
    }

    /// In a repair, every frame has the price of a change but the one that is kept, if that is not open.
    fn with_changes(&mut self, person: usize, day: usize, prices: DayPrices) -> DayPrices {
        let Start::Repair { plan, change_cost } = self.start else { return prices };
        let mut last = (BARRED, BARRED);
        let mut changed = |&place: &u32| {
            if place != last.0 && place != BARRED {
                let (price, pay) = self.prices[place as usize - 1];
                last = (place, self.place(Rank { cost: price.cost + *change_cost, ..price }, pay));
            }
            if place == BARRED { BARRED } else { last.1 }
        };
        let mut places: Vec<u32> = prices.iter().map(&mut changed).collect();
        let kept = self.frames.forms_of(plan.duty(person, day)).map(|form: Form| self.frames.of(form));
        kept.filter(|it| !it.is_open).for_each(|it| places[it.grade as usize] = prices[it.grade as usize]);
        self.shared(places)
    }

    /// Each grade, with a cell that stands for it.
    fn cells(&self) -> impl Iterator<Item = (usize, Option<&'a Duty>)> + use<'a> {
        let frames = self.frames;
        frames.grades.iter().map(|grade| frames.duties[grade.frames.start as usize].as_deref()).enumerate()
    }

    /// Whether the grade is legal, and if it is open and needs a post, has one for the person.
    fn suits(&self, person: usize, day: usize, grade: usize) -> bool {
        let grade = &self.frames.grades[grade];
        let frame = &self.frames.all[grade.frames.start as usize];
        if !frame.is_open {
            let duty = self.frames.duties[grade.frames.start as usize].as_deref();
            return grade.is_legal
                || duty.is_some_and(|it| it.posts.len() > super::MOST_POSTS && self.model.is_legal(it));
        }
        let (posting, costs) =
            (self.frames.posting(frame), &self.model.people[person].terms_on(day as i32).skill_costs);
        !posting.needs_post || posting.asked.iter().any(|skill| costs[skill].is_some())
    }

    fn priced(&mut self, asker: &Asker, day: usize, open: &[bool]) -> Vec<u32> {
        self.cells().map(|(grade, cell)| if open[grade] { self.price(asker, day, cell) } else { BARRED }).collect()
    }

    fn price(&mut self, &Asker { person, ref bans, is_capped }: &Asker, day: usize, cell: Option<&Duty>) -> u32 {
        let model = self.model;
        let mut price = model.price(person, day, cell);
        let mut pay = if is_capped { model.pay_for(person, day, cell) } else { Money::ZERO };
        for (duty, ban) in cell.into_iter().flat_map(|duty| bans[duty.shift].iter().map(move |ban| (duty, ban))) {
            let charge = ban.penalty.rank(ban.measure.grain(), ban.measure.amount(model, person, day as i32, duty));
            price = price + charge;
            pay += if is_capped && ban.is_pay { charge.cost } else { Money::ZERO };
        }
        self.place(price, pay)
    }

    fn place(&mut self, price: Rank, pay: Money) -> u32 {
        *self.places.entry((price.cost, price.personal, pay)).or_insert_with(|| {
            self.prices.push((price, pay));
            self.prices.len() as u32
        })
    }

    fn shared(&mut self, places: Vec<u32>) -> DayPrices {
        self.distinct.get(&places[..]).cloned().unwrap_or_else(|| {
            let shared: DayPrices = places.into();
            self.distinct.insert(shared.clone());
            shared
        })
    }
}

/// What a minute of standing in on a post of an open frame can cost.
pub fn stand_in_prices(model: &Model, frames: &Frames) -> Vec<Money> {
    let skills = model.skills.iter().filter(|skill| frames.has_open() && skill.stand_in_cost != Money::ZERO);
    skills.map(|skill| skill.stand_in_cost.hourly(Minutes(1))).collect()
}
