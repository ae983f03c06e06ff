//! A day as a covering problem: pools of alike people, and what each pool can be asked to do.

use std::ops::Range;

use super::burden::{Aim, Burden};
use super::frames::{Frame, Frames, Prices};
use crate::pay;
use crate::roster::model::{Model, Pinned, Slot};
use crate::roster::{Duty, Plan, Rank, Request, Span, Start};
use crate::rules::primitives::{Constraint, Coupling};
use crate::scenario::{Minutes, Money, Percent};

/// Beyond this many, the offers would not fit in memory.
const MOST_OFFERS: usize = 1_500_000;

pub struct Pool {
    pub people: Vec<usize>,
    pub offers: Range<usize>,
    /// Among the problem's classes.
    pub class: usize,
    /// The least that one of them can bear of each aim.
    pub least: Burden,
}

/// A frame, or the day off, for one of a pool.
#[derive(Clone, Copy)]
pub struct Offer {
    pub pool: usize,
    pub frame: Option<usize>,
    pub burden: Burden,
    /// In a repair, the cell that some of the pool already have: only so many can take it as no change.
    pub quota: Option<usize>,
}

/// One person's day.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DayChoice {
    pub offer: usize,
    pub breaks: Vec<Span>,
}

/// A [`Coupling::Ratio`] that the programme holds.
pub struct PartTimeCap {
    /// Sorted, each with whether they are counted.
    people: Vec<(usize, bool)>,
    pub max: Percent,
    /// Of each part-timer too many.
    pub burden: Burden,
}

pub struct DayProblem<'a> {
    pub model: &'a Model,
    pub frames: Frames<'a>,
    /// How many of the frames anyone may be offered. The rest are cells that someone has already.
    offered: usize,
    pub pools: Vec<Pool>,
    /// One person for each class of those whom the same slots count.
    classes: Vec<usize>,
    pub offers: Vec<Offer>,
    pub quotas: Vec<usize>,
    pub shares: Vec<PartTimeCap>,
}

impl<'a> DayProblem<'a> {
    /// `None` if it is too large, or the time runs out.
    pub fn new(model: &'a Model, request: &Request) -> Option<Self> {
        let shares: Vec<PartTimeCap> = model.couplings().filter_map(|it| PartTimeCap::of(model, it)).collect();
        let frames = Frames::new(model);
        let mut problem: Self = Self {
            model,
            offered: frames.all.len(),
            frames,
            pools: Vec::new(),
            classes: Vec::new(),
            offers: Vec::new(),
            quotas: Vec::new(),
            shares,
        };
        for people in alike_people(model) {
            if request.budget.is_spent(0) || problem.offers.len() > MOST_OFFERS {
                return None;
            }
            problem.add_pool(people, &request.start);
        }
        Some(problem)
    }

    fn add_pool(&mut self, people: Vec<usize>, start: &Start) {
        let had = |duty: &Duty| matches!(start, Start::Repair { plan, .. } if people.iter().any(|&it| Duty::same_cell(plan.duty(it, 0), Some(duty))));
        let mut offers = self.offers_to(people[0], &had);
        if let Start::Repair { plan, change_cost } = start {
            let kept = self.offers_to_stay(&people, &offers, plan);
            offers.iter_mut().for_each(|offer| offer.burden = offer.burden + Burden::of_change(*change_cost));
            offers.splice(0..0, kept);
        }
        let least = Burden(Aim::ALL.map(|aim| offers.iter().map(|offer| offer.burden[aim]).min().unwrap_or(0)));
        let first = self.offers.len();
        self.offers.extend(offers);
        let is_alike = |&other: &usize| self.model.counted_as(other) == self.model.counted_as(people[0]);
        let class = self.classes.iter().position(is_alike).unwrap_or_else(|| {
            self.classes.push(people[0]);
            self.classes.len() - 1
        });
        self.pools.push(Pool { people, offers: first..self.offers.len(), class, least });
    }

    /// Everything that pins and absences allow, less what cannot be part of a best plan. What one of the
    /// pool `had` can be, with a post or without.
    fn offers_to(&self, person: usize, had: &dyn Fn(&Duty) -> bool) -> Vec<Offer> {
        let mut ranked = self.rank_frames(person, had);
        if ranked.is_empty() || self.model.pin(person, 0).is_none() {
            ranked.insert(0, (None, self.model.row_rank(person, &[None])));
        }
        let fewest_clashes = ranked.iter().map(|(_, rank)| rank.clashes).min();
        ranked.retain(|(_, rank)| Some(rank.clashes) == fewest_clashes);
        // Breaking one's own rules can only pay by keeping a slot under its `most`, as the day off does.
        let has_caps = self.model.slots.iter().any(|slot| slot.most.is_some());
        let rivals = ranked.iter().filter(|(frame, _)| !has_caps || frame.is_none());
        let worst = rivals.map(|(_, rank)| rank.personal).min().unwrap_or(u64::MAX);
        let offer = |(frame, rank): (Option<usize>, Rank)| Offer {
            pool: self.pools.len(),
            frame,
            burden: Burden::of_rank(rank),
            quota: None,
        };
        ranked.into_iter().filter(|(_, rank)| rank.personal <= worst).map(offer).collect()
    }

    fn rank_frames(&self, person: usize, had: &dyn Fn(&Duty) -> bool) -> Vec<(Option<usize>, Rank)> {
        let (model, pin) = (self.model, self.model.pin(person, 0));
        let takes_a_post: Vec<bool> = (0..model.shifts.len()).map(|shift| self.takes_a_post(person, shift)).collect();
        let is_open = |Frame { duty, pinned, .. }: &Frame| match pin {
            Some(Pinned::Duty(exact)) => *pinned && exact == duty,
            _ if *pinned || duty.posts.is_empty() && takes_a_post[duty.shift] && !had(duty) => false,
            _ => pin.is_none_or(|pin| pin.allows(model, Some(duty))) && model.can_work(person, 0, duty),
        };
        // Counts and sequences see only the shift, its times and its hours, so neighbouring frames share a verdict.
        type SeenByRules = (usize, Option<Span>, Minutes);
        let mut verdict: Option<(SeenByRules, Rank, Rank)> = None;
        let mut ranked: Vec<(Option<usize>, Rank)> = Vec::new();
        for (index, Frame { duty, .. }) in
            self.frames.all[..self.offered].iter().enumerate().filter(|(_, frame)| is_open(frame))
        {
            let seen: (usize, Option<Span>, Minutes) = (duty.shift, duty.span, model.worked(0, duty));
            let price = model.price(person, 0, Some(duty));
            let judge = || (seen, model.row_rank(person, &[Some(duty)]), price);
            let (_, rank, judged) =
                *verdict.insert(verdict.filter(|last| last.0 == seen && duty.parts.is_empty()).unwrap_or_else(judge));
            let (personal, cost) =
                (rank.personal - judged.personal + price.personal, rank.cost - judged.cost + price.cost);
            ranked.push((Some(index), Rank { personal, cost, ..rank }));
        }
        self.frames.spend(20 * ranked.len());
        ranked
    }

    /// Whether one of the person's own skills is never worse than no post at all.
    fn takes_a_post(&self, person: usize, shift: usize) -> bool {
        let minds_extra = |slot: &Slot| slot.most.is_some() || slot.over_cost != Money::ZERO;
        self.model.skills_asked_of(shift).iter().any(|&skill| {
            self.model.people[person].skill_costs[skill] == Some(Money::ZERO)
                && !self.model.slots.iter().any(|slot| slot.skill == Some(skill) && minds_extra(slot))
        })
    }

    /// The offers that leave some of the pool's cells exactly as they are, breaks and posts included.
    fn offers_to_stay(&mut self, people: &[usize], offers: &[Offer], earlier: &Plan) -> Vec<Offer> {
        let mut cells: Vec<Option<&Duty>> = people.iter().map(|&person| earlier.duty(person, 0)).collect();
        cells.sort_unstable();
        let mut kept: Vec<Offer> = Vec::new();
        for holders in cells.chunk_by(|one, other| one == other) {
            let Some(&offer) = offers.iter().find(|offer| self.allows(offer, holders[0])) else { continue };
            let quota = (holders.len() < people.len()).then(|| {
                self.quotas.push(holders.len());
                self.quotas.len() - 1
            });
            kept.push(Offer { quota, frame: holders[0].map(|duty| self.frames.add_single(duty)), ..offer });
        }
        kept
    }

    /// Whether the cell is one of the offer's forms.
    pub fn allows(&self, offer: &Offer, cell: Option<&Duty>) -> bool {
        match (offer.frame.map(|frame| &self.frames.all[frame]), cell) {
            (Some(frame), Some(duty)) if frame.is_whole => {
                Duty::same_cell(Some(&frame.duty), cell) && frame.duty.posts == duty.posts && self.model.is_legal(duty)
            }
            _ => self.outline(offer) == cell,
        }
    }

    /// The first form of an offer's frame.
    pub fn outline(&self, offer: &Offer) -> Option<&Duty> {
        offer.frame.map(|frame| &*self.frames.all[frame].duty)
    }

    pub fn forms_of(&self, offer: &Offer) -> usize {
        offer.frame.map_or(1, |frame| self.frames.all[frame].forms)
    }

    /// The size of Dantzig's programme, were it written out.
    pub fn columns(&self) -> usize {
        self.offers.iter().map(|offer| self.forms_of(offer)).sum()
    }

    pub fn duty(&self, choice: &DayChoice) -> Option<Duty> {
        let outline = self.outline(&self.offers[choice.offer])?;
        Some(Duty { breaks: choice.breaks.clone(), ..outline.clone() })
    }

    pub fn slots_covered(&self, choice: &DayChoice) -> Vec<usize> {
        let person = self.pools[self.offers[choice.offer].pool].people[0];
        self.duty(choice).map_or(Vec::new(), |duty| self.model.slots_covered(person, 0, &duty).collect())
    }

    /// Those of some slots of demand that count a pool, with the slots that price their risk.
    pub fn counted(&self, pool: usize, slots: impl Iterator<Item = usize> + Clone) -> impl Iterator<Item = usize> {
        let person = self.pools[pool].people[0];
        self.model.with_spares(move || slots.clone()).filter(move |&slot| self.model.counts(slot, person))
    }

    pub fn prices(&self, by_slot: impl Iterator<Item = f64>) -> Prices {
        Prices::new(self.model, &self.classes, by_slot)
    }

    pub fn worth(&self, offer: &Offer, breaks: &[Span], prices: &Prices) -> f64 {
        offer
            .frame
            .map_or(0.0, |frame| self.frames.worth(frame, breaks, prices.for_class(self.pools[offer.pool].class)))
    }

    /// Each of `offers` in its form of most worth, with that worth. Frames that pools of one class share are priced once.
    pub fn best_forms(
        &self,
        offers: impl Iterator<Item = usize>,
        prices: &Prices,
        mut visit: impl FnMut(usize, f64, &[Span]),
    ) {
        let mut best: Vec<Option<(f64, Vec<Span>)>> = vec![None; self.frames.all.len() * self.classes.len()];
        for offer in offers {
            self.frames.spend(1);
            match self.offers[offer].frame {
                None => visit(offer, 0.0, &[]),
                Some(frame) => {
                    let class = self.pools[self.offers[offer].pool].class;
                    let (worth, breaks) = best[frame * self.classes.len() + class]
                        .get_or_insert_with(|| self.frames.best_form(frame, prices.for_class(class)));
                    visit(offer, *worth, breaks);
                }
            }
        }
    }

    /// What no plan can go under, aim by aim.
    pub fn lower_bound(&self) -> Burden {
        self.pools.iter().map(|pool| pool.least.times(pool.people.len())).sum()
    }

    /// `None` where the share does not count the pool; else whether they are part-timers.
    pub fn counts_in(&self, share: &PartTimeCap, pool: usize) -> Option<bool> {
        Some(share.people[share.people.binary_search_by_key(&self.pools[pool].people[0], |it| it.0).ok()?].1)
    }
}

impl PartTimeCap {
    /// `None` for a coupling that the programme leaves to the search.
    pub fn of(model: &Model, (constraint, coupling): (&Constraint, &Coupling)) -> Option<Self> {
        match coupling {
            Coupling::Ratio { cells, counted, max } => {
                let is_plain =
                    !constraint.penalty.is_squared() && (0..model.shifts.len()).all(|shift| cells.has(0, shift));
                let people = constraint.people.iter().copied().zip(counted.iter().copied()).collect();
                is_plain.then(|| Self {
                    people,
                    max: *max,
                    burden: Burden::of_rank(constraint.penalty.rank(Rank::UNIT, 1)),
                })
            }
            Coupling::Shares { .. }
            | Coupling::Spread { .. }
            | Coupling::Company { .. }
            | Coupling::Separation { .. }
            | Coupling::Pay { .. } => None,
        }
    }

    pub fn broken_by(&self, at_work: usize, part_timers: usize) -> Burden {
        self.burden.times(Coupling::beyond_ratio(self.max, at_work, part_timers))
    }
}

/// The people whom nothing on this day tells apart.
fn alike_people(model: &Model) -> Vec<Vec<usize>> {
    let situation = |person: usize| {
        let worker = &model.people[person];
        let absences: Vec<Span> = worker.absences(0, Span { start: Minutes::ZERO, end: Minutes::DAY * 3 }).collect();
        let leave = (
            worker.credits(model.calendar.known()),
            worker.calendar.known(),
            Vec::from_iter(pay::guaranteed_weeks(worker)),
        );
        let terms = (
            worker.terms_on(0),
            worker.is_bank,
            &worker.rules,
            &worker.history,
            &worker.sites,
            model.counted_as(person),
        );
        (
            terms,
            absences,
            worker.is_free(0, None),
            leave,
            worker.wishes_on(0),
            model.pin(person, 0),
            worker.pattern_on(0),
        )
    };
    let mut pools: Vec<(_, Vec<usize>)> = Vec::new();
    for person in 0..model.people.len() {
        let own = situation(person);
        match pools.iter_mut().rev().find(|(theirs, _)| *theirs == own) {
            Some((_, people)) => people.push(person),
            None => pools.push((own, vec![person])),
        }
    }
    pools.into_iter().map(|(_, people)| people).collect()
}
