//! The cheapest sequence of posts in one open frame, by a dynamic programme over its periods.

use multiversion::multiversion;

use super::simd::lesser;
use crate::roster::solver::problem::{Frame, MOST_POSTS, Posts, Problem, SkillSet, Subproblem};

/// Skills are priced this many at a time.
pub const SKILL_LANES: usize = 8;
pub type Lanes = [f32; SKILL_LANES];

/// One person's open frame on one day, and the prices of the slots from `first_slot` on.
pub struct Vacancy<'a> {
    pub problem: &'a Problem,
    pub subproblem: &'a Subproblem,
    pub day: usize,
    pub frame: &'a Frame,
    pub prices: &'a [f32],
    pub first_slot: usize,
}

#[derive(Default)]
pub struct PostBuffers {
    /// By period and then by group of skills: the price of each skill so far.
    sums: Vec<Lanes>,
    /// By period: the least that it costs to be free for a change then.
    reached: Vec<f32>,
    skills: Vec<usize>,
    begun: Vec<Lanes>,
    pub work: u64,
}

impl Vacancy<'_> {
    /// The cheapest posts among `skills`, and what they add to the price of the frame. Each change costs `change_price`,
    /// and `noise` is added to the periods' prices.
    pub fn cheapest(
        &self,
        skills: SkillSet,
        change_price: f32,
        noise: &[Lanes],
        buffers: &mut PostBuffers,
    ) -> (Posts, f32) {
        let posting = self.problem.frames.posting(self.frame);
        let skills = skills.and(posting.asked).and(self.subproblem.skills[self.day]);
        let may_change = skills.and(posting.changing).len() > 1 && self.frame.span.length() >= posting.least * 2;
        let changing = if may_change { skills.and(posting.changing) } else { SkillSet::default() };
        let mut best = (Posts::NONE, if posting.needs_post { f32::INFINITY } else { 0.0 });
        let coverage = &self.subproblem.coverage[self.day];
        let is_wanted_throughout =
            |skill: usize| coverage.of_shift(self.frame.shift as usize, Some(skill)).next().is_some();
        for skill in skills.iter().filter(|&skill| !changing.contains(skill) || is_wanted_throughout(skill)) {
            let price = self.price_throughout(skill) + noise.first().map_or(0.0, |it| 4.0 * it[skill % SKILL_LANES]);
            best = if price < best.1 { (Posts::on(skill), price) } else { best };
            buffers.work += 40;
        }
        if may_change {
            let found = self.sequence(changing, change_price, noise, buffers);
            best = if found.1 < best.1 { found } else { best };
        }
        best
    }

    fn price_throughout(&self, skill: usize) -> f32 {
        let (frames, coverage) = (&self.problem.frames, &self.subproblem.coverage[self.day]);
        let (posting, rate) =
            (frames.posting(self.frame), self.subproblem.stand_in_rate(self.problem, self.day, skill));
        let mut price: f32 =
            coverage.of_shift(self.frame.shift as usize, Some(skill)).map(|it| self.prices[it - self.first_slot]).sum();
        for block in frames.blocks(self.frame) {
            price += rate * block.time.length().0 as f32;
            for track in coverage.tracks(posting.site, Some(skill)).iter().filter(|_| posting.covers) {
                price += self.prices_of(track.within(block.time, frames.period)).iter().sum::<f32>();
            }
        }
        price
    }

    #[inline]
    fn prices_of(&self, run: std::ops::Range<u32>) -> &[f32] {
        if run.is_empty() {
            &[]
        } else {
            &self.prices[run.start as usize - self.first_slot..run.end as usize - self.first_slot]
        }
    }

    /// A slot that is off the frame's grid is put in the period in which it begins.
    fn sequence(
        &self,
        skills: SkillSet,
        change_price: f32,
        noise: &[Lanes],
        buffers: &mut PostBuffers,
    ) -> (Posts, f32) {
        let (frames, coverage, span) = (&self.problem.frames, &self.subproblem.coverage[self.day], self.frame.span);
        let (posting, period) = (frames.posting(self.frame), frames.period);
        let (periods, groups) = (period.begun(span.length()) as usize, skills.len().div_ceil(SKILL_LANES));
        let PostBuffers { sums, skills: listed, .. } = buffers;
        listed.clear();
        listed.extend(skills.iter());
        sums.clear();
        sums.extend_from_slice(&noise[..noise.len().min((periods + 1) * groups)]);
        sums.resize((periods + 1) * groups, [0.0; SKILL_LANES]);
        let (flat, stride) = (sums.as_flattened_mut(), groups * SKILL_LANES);
        for (lane, &skill) in listed.iter().enumerate() {
            let rate = self.subproblem.stand_in_rate(self.problem, self.day, skill);
            for block in frames.blocks(self.frame) {
                for track in coverage.tracks(posting.site, Some(skill)) {
                    let run = track.within(block.time, period);
                    let first = period
                        .whole(track.time.start + period.length * (run.start - track.slots.start) as i32 - span.start);
                    let mut place = (first as usize + 1) * stride + lane;
                    for price in self.prices_of(run) {
                        flat[place] += price;
                        place += stride;
                    }
                }
                for at in (0..periods).take_while(|_| rate > 0.0) {
                    let start = span.start + period.length * at as i32;
                    let worked = block.time.end.min(start + period.length) - block.time.start.max(start);
                    flat[(at + 1) * stride + lane] += rate * worked.0.max(0) as f32;
                }
            }
        }
        buffers.work += (100 + periods * (2 * buffers.skills.len() + 6 * groups)) as u64;
        let (least, last_change) =
            (period.begun(posting.least) as usize, period.whole(span.length() - posting.least) as usize);
        shortest_path(buffers, least, last_change, change_price)
    }
}

/// `buffers.sums` comes with each period's prices, one period late. With too many posts, the price is still that of
/// the best sequence, but the posts are its last one throughout.
#[multiversion(targets("x86_64+avx2"))]
fn shortest_path(buffers: &mut PostBuffers, least: usize, last_change: usize, change_price: f32) -> (Posts, f32) {
    let PostBuffers { sums, reached, skills, begun, .. } = buffers;
    let groups = skills.len().div_ceil(SKILL_LANES);
    let periods = sums.len() / groups - 1;
    for at in groups..sums.len() {
        sums[at] = std::array::from_fn(|lane| sums[at][lane] + sums[at - groups][lane]);
    }
    // By period: for each skill, the least of `reached` less its sum, over the times so far at which it could begin.
    begun.clear();
    reached.clear();
    let barred = |group: usize| -> Lanes {
        std::array::from_fn(|lane| if group * SKILL_LANES + lane < skills.len() { 0.0 } else { f32::INFINITY })
    };
    let last_barred = barred(groups - 1);
    for at in 0..=last_change {
        let mut here = if at == 0 { 0.0 } else { f32::INFINITY };
        for group in (0..groups).filter(|_| at >= least) {
            let (from, sum) = (begun[(at - least) * groups + group], sums[at * groups + group]);
            let all: Lanes = std::array::from_fn(|lane| from[lane] + sum[lane]);
            let half: [f32; 4] = std::array::from_fn(|lane| lesser(all[lane], all[lane + 4]));
            here = lesser(here, lesser(lesser(half[0], half[2]), lesser(half[1], half[3])) + change_price);
        }
        reached.push(here);
        for group in 0..groups {
            let (sum, barred) =
                (sums[at * groups + group], if group + 1 == groups { last_barred } else { [0.0; SKILL_LANES] });
            let before = if at == 0 { [f32::INFINITY; SKILL_LANES] } else { begun[(at - 1) * groups + group] };
            begun.push(std::array::from_fn(|lane| lesser(before[lane], here - sum[lane] + barred[lane])));
        }
    }
    let (begun, sums, stride) = (begun.as_flattened(), sums.as_flattened(), groups * SKILL_LANES);
    let (mut posts, mut count, mut price) = ([(0, 0); MOST_POSTS], 0, None);
    let (mut end, mut start) = (periods, last_change);
    while count < MOST_POSTS {
        let totals =
            begun[start * stride..][..skills.len()].iter().zip(&sums[end * stride..]).map(|(from, sum)| from + sum);
        let (lane, total) =
            totals.enumerate().fold((0, f32::INFINITY), |best, it| if it.1 < best.1 { it } else { best });
        let price = *price.get_or_insert(total);
        while start > 0 && begun[(start - 1) * stride + lane] == begun[start * stride + lane] {
            start -= 1;
        }
        count += 1;
        posts[MOST_POSTS - count] = (start as i32, skills[lane]);
        if start == 0 {
            return (Posts::of(posts[MOST_POSTS - count..].iter().copied()).unwrap_or(Posts::on(skills[lane])), price);
        }
        (end, start) = (start, start - least);
    }
    (Posts::on(posts[MOST_POSTS - 1].1), price.unwrap_or(f32::INFINITY))
}
