//! What a person may work on each day, and the cheapest form of each choice at given prices.

use multiversion::multiversion;

use super::Scratch;
use super::offer::{Offer, Reach};
use super::posts::{Lanes, SKILL_LANES, Vacancy};
use super::pricer::Pricer;
use super::scope::Scope;
use super::simd::lesser;
use super::stage::Stage;
use crate::roster::solver::problem::{Cost, Form, Frame, FrameId, Frames, SkillSet};

/// By moment and then by group of lanes, the prices of the slots that end by it and of those that begin before it.
/// Lane 0 is for work on no post, and each other is for a skill.
#[derive(Default)]
pub struct DaySums {
    until: Vec<Lanes>,
    before: Vec<Lanes>,
    /// By group: what a shift's own slots add, or infinity where the lane is not for that shift.
    of_shift: Vec<Lanes>,
}

impl Pricer<'_> {
    /// Returns the choices open on the day.
    pub(super) fn add_stage(&mut self, day: usize, scope: &Scope<'_>) -> Vec<usize> {
        let (problem, first) = (self.problem, self.offers.len());
        let mut choices: Vec<usize> = Vec::new();
        let mut offer = |pricer: &mut Self, form: Form, reach: Reach, own: Cost| {
            if own == Cost::BARRED {
                return;
            }
            let surcharge = scope.surcharge.map_or(0.0, |surcharge| pricer.price(surcharge(day, form)));
            let (cost, choice) = (pricer.price(own) + surcharge, problem.choice(form));
            if cost.is_infinite() {
                return;
            }
            if choices.last() != Some(&choice) {
                choices.push(choice);
                pricer.option_choices.push(choice as u32);
            }
            pricer.offers.push(Offer {
                frame: form.frame,
                reach,
                option: pricer.option_choices.len() as u32 - 1,
                cost,
                surcharge,
            });
            if !problem.pay_caps.is_empty() {
                pricer.pay.offers.push((cost, pricer.subproblem.cell_pay(problem, day, form) as f32));
            }
        };
        let subproblem = self.subproblem;
        if day + 1 == scope.days.end && scope.days.end < problem.days {
            offer(self, scope.row[day], Reach::OfTheRow, subproblem.cell_cost(problem, day, scope.row[day]));
        } else {
            let kept = subproblem.kept.get(day).filter(|&&form| problem.frames.of(form).is_open);
            for (grade, &price) in problem.frames.grades.iter().zip(&subproblem.cells[day][..]) {
                let form = Form::listed(grade.frames.start);
                let reach = if problem.frames.of(form).is_open { Reach::Open } else { Reach::Listed };
                offer(self, form, reach, problem.prices[price as usize]);
                if let Some(&kept) = kept.filter(|kept| grade.frames.contains(&kept.frame)) {
                    offer(self, kept, Reach::Kept, subproblem.cell_cost(problem, day, kept));
                }
            }
        }
        self.stages.push(Stage { offers: first..self.offers.len(), ..Stage::default() });
        choices
    }

    /// The surcharges on a row's cells, weighed.
    pub fn surcharge_of(&self, cells: &[Form]) -> f64 {
        let grade = |frame: FrameId| self.problem.frames.all[frame as usize].grade;
        let on_day = |(stage, form): (&Stage, &Form)| {
            let offers = &self.offers[stage.offers.clone()];
            offers.binary_search_by_key(&grade(form.frame), |it| grade(it.frame)).map_or(0.0, |at| offers[at].surcharge)
        };
        if self.has_surcharge { self.stages.iter().zip(cells).map(|it| f64::from(on_day(it))).sum() } else { 0.0 }
    }

    /// Finds each option's cheapest offer. Returns the most that the prices along a row can sum to.
    pub(super) fn price_options(&self, prices: &[f32], first_slot: usize, scratch: &mut Scratch) -> f64 {
        let frames = &self.problem.frames;
        scratch.running.clear();
        scratch.running.push(0.0);
        scratch.running.extend(prices.iter().scan(0.0, |sum: &mut f64, &price| {
            *sum += f64::from(price);
            Some(*sum)
        }));
        scratch.cheapest.clear();
        scratch.cheapest.resize(self.option_choices.len(), (f32::INFINITY, 0));
        let mut magnitude: f64 = 0.0;
        for (day, stage) in self.days.clone().zip(&self.stages) {
            let (mut largest, mut summed): (f32, Option<u32>) = (0.0, None);
            for (at, offer) in stage.offers.clone().zip(&self.offers[stage.offers.clone()]) {
                let frame = &frames.all[offer.frame as usize];
                let cover = match offer.reach {
                    Reach::Listed => {
                        self.subproblem.coverage[day].runs(frame).iter().map(|run| scratch.sum(run, first_slot)).sum()
                    }
                    Reach::Kept | Reach::OfTheRow => {
                        self.cover_price(day, &self.exact_form(day, offer), first_slot, scratch)
                    }
                    Reach::Open if self.may_change_post(day, frame) => {
                        self.lay_out(day, offer, prices, first_slot, scratch).1
                    }
                    Reach::Open => {
                        if summed.replace(frame.shift) != Some(frame.shift) {
                            largest = largest.max(self.sum_day(day, frame, first_slot, scratch));
                        }
                        scratch.work += 4 * frames.grades[frame.grade as usize].frames.len() as u64;
                        cheapest_on_one_post(frames, frame, &scratch.day_sums)
                    }
                };
                let price = offer.cost + cover;
                largest = largest.max(price.abs());
                let cheapest = &mut scratch.cheapest[offer.option as usize];
                if price < cheapest.0 {
                    *cheapest = (price, at as u32);
                }
            }
            magnitude += f64::from(largest);
        }
        scratch.work += (2 * prices.len() + 6 * self.offers.len()) as u64;
        magnitude
    }

    /// The form of an option's cheapest offer, at the prices of the last [`Self::price_options`].
    pub(super) fn form_of(
        &self,
        day: usize,
        option: usize,
        prices: &[f32],
        first_slot: usize,
        scratch: &mut Scratch,
    ) -> Form {
        let offer = &self.offers[scratch.cheapest[option].1 as usize];
        if offer.reach == Reach::Open {
            self.lay_out(day, offer, prices, first_slot, scratch).0
        } else {
            self.exact_form(day, offer)
        }
    }

    fn exact_form(&self, day: usize, offer: &Offer) -> Form {
        match offer.reach {
            Reach::Listed | Reach::Open => Form::listed(offer.frame),
            Reach::Kept => self.subproblem.kept[day],
            Reach::OfTheRow => self.row[day],
        }
    }

    fn cover_price(&self, day: usize, form: &Form, first_slot: usize, scratch: &Scratch) -> f32 {
        let mut price = 0.0;
        self.subproblem.coverage[day]
            .each_run(&self.problem.frames, form, |run| price += scratch.sum(&run, first_slot));
        price
    }

    fn may_change_post(&self, day: usize, frame: &Frame) -> bool {
        self.problem.frames.posting(frame).changing.and(self.subproblem.skills[day]).len() > 1
    }

    /// The cheapest form of an open grade, and its price.
    fn lay_out(
        &self,
        day: usize,
        offer: &Offer,
        prices: &[f32],
        first_slot: usize,
        scratch: &mut Scratch,
    ) -> (Form, f32) {
        let Self { problem, subproblem, .. } = *self;
        let mut best = (Form::OFF, f32::INFINITY);
        for id in problem.frames.grades[problem.frames.all[offer.frame as usize].grade as usize].frames.clone() {
            let vacancy =
                Vacancy { problem, subproblem, day, frame: &problem.frames.all[id as usize], prices, first_slot };
            let (posts, price) = vacancy.cheapest(SkillSet(u64::MAX), 0.0, &[], &mut scratch.posts);
            let price = price + self.cover_price(day, &Form::listed(id), first_slot, scratch);
            best = if price < best.1 { (Form { frame: id, posts }, price) } else { best };
        }
        scratch.work += std::mem::take(&mut scratch.posts.work);
        best
    }

    /// Fills the sums for the frame's shift. Returns the largest, by size.
    fn sum_day(&self, day: usize, frame: &Frame, first_slot: usize, scratch: &mut Scratch) -> f32 {
        let (frames, coverage) = (&self.problem.frames, &self.subproblem.coverage[day]);
        let (posting, mut sums) = (frames.posting(frame), std::mem::take(&mut scratch.day_sums));
        let skills = posting.asked.and(self.subproblem.skills[day]);
        let groups = (skills.len() + 1).div_ceil(SKILL_LANES);
        for (all, rows, blank) in [
            (&mut sums.until, frames.moments.len(), 0.0),
            (&mut sums.before, frames.moments.len(), 0.0),
            (&mut sums.of_shift, 1, f32::INFINITY),
        ] {
            all.clear();
            all.resize(rows * groups, [blank; SKILL_LANES]);
        }
        let (until, before, stride) =
            (sums.until.as_flattened_mut(), sums.before.as_flattened_mut(), groups * SKILL_LANES);
        let own = |skill: Option<usize>| -> f32 {
            coverage
                .of_shift(frame.shift as usize, skill)
                .map(|slot| scratch.sum(&(slot as u32..slot as u32 + 1), first_slot))
                .sum()
        };
        let mut largest: f32 = 0.0;
        for (lane, skill) in [None].into_iter().chain(skills.iter().map(Some)).enumerate() {
            let tracks = coverage.tracks(posting.site, skill).iter().filter(|_| posting.covers);
            let rate = skill.map_or(0.0, |skill| self.subproblem.stand_in_rate(self.problem, day, skill));
            for (at, &moment) in frames.moments.iter().enumerate() {
                let standing_in = rate * (moment - frames.moments[0]).0 as f32;
                let (mut ended, mut begun) = (until[at * stride] + standing_in, before[at * stride] + standing_in);
                for track in tracks.clone() {
                    ended += scratch.sum(&(track.slots.start..track.end_by(moment, frames.period)), first_slot);
                    begun += scratch.sum(&(track.slots.start..track.first_from(moment, frames.period)), first_slot);
                }
                (until[at * stride + lane], before[at * stride + lane], largest) =
                    (ended, begun, largest.max(ended.abs()));
            }
            if skill.is_some() || !posting.needs_post {
                sums.of_shift.as_flattened_mut()[lane] = own(None) + skill.map_or(0.0, |_| own(skill));
            }
        }
        scratch.work += (8 * frames.moments.len() * (skills.len() + 1)) as u64;
        scratch.day_sums = sums;
        largest
    }
}

/// Over the frames of this one's grade.
#[multiversion(targets("x86_64+avx2"))]
fn cheapest_on_one_post(frames: &Frames, first: &Frame, sums: &DaySums) -> f32 {
    let (ids, groups) = (&frames.grades[first.grade as usize].frames, sums.of_shift.len());
    let mut least = [f32::INFINITY; SKILL_LANES];
    for (group, &of_shift) in sums.of_shift.iter().enumerate() {
        for frame in &frames.all[ids.start as usize..ids.end as usize] {
            let mut price = of_shift;
            for block in frames.blocks(frame) {
                let [start, end] = block.moments.map(|moment| usize::from(moment) * groups + group);
                let (until, before) = (&sums.until[end], &sums.before[start]);
                price = std::array::from_fn(|lane| price[lane] + (until[lane] - before[lane]));
            }
            least = std::array::from_fn(|lane| lesser(least[lane], price[lane]));
        }
    }
    least.into_iter().fold(f32::INFINITY, lesser)
}
