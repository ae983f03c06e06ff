//! Why a month has the people that it has, and what would mend a monthly plan that gives way.

use serde::Serialize;

use super::offer::{priced, some_of};
use super::{Answer, Line, Proposal};
use crate::headcount::{self, Broken, Effort, MonthScore, Solution, Violation};
use crate::scenario::headcount::{Month, Share, Shortage};
use crate::scenario::{Headcount, Heads, Money, Settings};

const MOST_SHOWN: usize = 6;
/// Of the months that gave way, so many get a fix of their own.
const MOST_MENDED: usize = 3;

#[derive(Serialize)]
pub struct Why {
    pub holds: bool,
    /// The month asked about, if any, with its facts and its other headcounts.
    pub month: Option<String>,
    pub reasons: Vec<String>,
    pub alternatives: Vec<Offer>,
    pub forbidden: Vec<String>,
    /// Each names the limit and the months that conflict.
    pub violations: Vec<String>,
    /// The smallest first.
    pub fixes: Vec<Offer>,
}

/// A change, with the best plan under it.
#[derive(Serialize)]
pub struct Offer {
    pub action: String,
    pub summary: String,
    pub details: Vec<String>,
    pub cost: Money,
    pub cost_change: Money,
    pub holds: bool,
    pub staff: Vec<Heads>,
    #[serde(skip)]
    section: Headcount,
    #[serde(skip)]
    violations: Vec<Violation>,
}

struct Question<'a> {
    /// With the best plan as its saved one, so that others stay like it.
    section: Headcount,
    best: Solution,
    settings: &'a Settings,
}

pub fn explain(section: &Headcount, month: Option<usize>, settings: &Settings) -> Why {
    let best: Solution = headcount::solve(section);
    let section: Headcount = Headcount { plan: Some(best.staff.clone()), ..section.clone() };
    let question: Question = Question { section, best, settings };
    let violations: &[Violation] = &question.best.score.violations;
    let mut why: Why = Why {
        holds: violations.is_empty(),
        month: month.map(|month| question.section.about(&question.section.months[month].name)),
        reasons: month.map(|month| question.reasons(month)).unwrap_or_default(),
        alternatives: Vec::new(),
        forbidden: Vec::new(),
        violations: violations.iter().map(ToString::to_string).collect(),
        fixes: question.fixes(),
    };
    for weighed in month.into_iter().filter(|&month| month > 0).flat_map(|month| question.alternatives(month)) {
        match weighed {
            Ok(offer) => why.alternatives.push(offer),
            Err(words) => why.forbidden.push(words),
        }
    }
    why.alternatives.sort_by_key(|offer| (offer.violations.len(), offer.cost));
    why
}

impl Question<'_> {
    fn reasons(&self, index: usize) -> Vec<String> {
        let (month, score): (&Month, &MonthScore) = (&self.section.months[index], &self.best.score.months[index]);
        if index == 0 {
            return vec![format!("The first month is your starting point: the plan starts from {}", score.people)];
        }
        let is_last: bool = index + 1 == self.section.months.len();
        let facts: [Option<String>; 9] = [
            Some(format!("It has {} for the work of {}", score.people, month.min)),
            (month.joiners > Heads::ZERO).then(|| format!("It is known that {} will join", month.joiners)),
            (month.leavers > Heads::ZERO).then(|| format!("It is known that {} will leave", month.leavers)),
            month.pin.map(|pin| format!("It is pinned at {pin}")),
            self.section.target.filter(|_| is_last).map(|target| format!("The target is {target}")),
            (score.overtime > Effort(0)).then(|| format!("Overtime does the work of {}", score.overtime)),
            (score.short > Effort(0)).then(|| format!("It is {} short", score.short)),
            (score.extra > Heads::ZERO).then(|| format!("It is {} over its max", score.extra)),
            Some(format!("It costs {}", self.settings.pay(score.cost()))),
        ];
        facts.into_iter().flatten().collect()
    }

    /// One fewer, one more, and what the month needs. Each is pinned, and the plan is solved again.
    fn alternatives(&self, month: usize) -> Vec<Result<Offer, String>> {
        let (planned, size): (Heads, Heads) = (self.best.staff[month], self.section.hire_size());
        let (step, need) = (size.hundredths(), self.section.months[month].min.hundredths());
        let odd: u32 = planned.hundredths() % step;
        let enough: Heads = Heads::from_hundredths(need.saturating_sub(odd).next_multiple_of(step) + odd);
        let mut others: Vec<Heads> = vec![planned + size, enough];
        others.extend((planned >= size).then(|| planned.saturating_sub(size)));
        others.sort_unstable();
        others.dedup();
        others.retain(|&people| people != planned && people <= self.section.most_people());
        let weigh = |people: Heads| {
            let offer: Offer = self.offer(format!("With {people}"), |section| section.months[month].pin = Some(people));
            match offer.violations.iter().find(|it| (it.month, it.broken) == (month, Broken::Pin)) {
                Some(missed) => Err(format!("Not {people}: {}", missed.cause)),
                None => Ok(offer),
            }
        };
        others.into_iter().map(weigh).collect()
    }

    /// Sizes count people. A fix is kept only if less gives way once the plan is solved again.
    fn fixes(&self) -> Vec<Offer> {
        let (section, violations): (&Headcount, &[Violation]) = (&self.section, &self.best.score.violations);
        if violations.is_empty() {
            return Vec::new();
        }
        let mut fixes: Vec<(Heads, Offer)> =
            violations.iter().take(MOST_MENDED).flat_map(|it| self.concessions(it)).collect();
        fixes.extend(headcount::least_hires(section).map(|hires| {
            (
                Heads::whole(hires - section.max_hires),
                self.offer(format!("Allow {hires} hires a month"), |it| it.max_hires = hires),
            )
        }));
        fixes.extend(headcount::least_leavers(section).map(|share: Share| {
            let largest: Heads = self.best.staff.iter().copied().max().unwrap_or_default();
            let [then, now] =
                [share, section.max_leavers].map(|it| it.of(largest).hundredths() / Heads::ONE.hundredths());
            let more: Heads = Heads::whole(then.saturating_sub(now).max(1));
            (more, self.offer(format!("Allow {share} to leave in a month"), |it| it.max_leavers = share))
        }));
        fixes.retain(|(_, fix)| fix.violations.len() < violations.len());
        fixes.sort_by_key(|(size, fix)| (!fix.holds, *size, fix.cost));
        fixes.into_iter().map(|(_, fix)| fix).collect()
    }

    /// Asks only for what the closest plan does.
    fn concessions(&self, violation: &Violation) -> Vec<(Heads, Offer)> {
        let (index, month): (usize, &Month) = (violation.month, &self.section.months[violation.month]);
        let people: Heads = self.best.staff[index];
        let gap = |wanted: Option<Heads>| wanted.unwrap_or(people).abs_diff(people);
        let short = |score: &MonthScore| Heads::whole((score.short.0 as u64).div_ceil(Effort::PERSON as u64) as u32);
        match violation.broken {
            Broken::Pin => {
                vec![(gap(month.pin), self.offer(format!("Unpin {}", month.name), |it| it.months[index].pin = None))]
            }
            Broken::Target => {
                let fix: Offer = self.offer(format!("Make the target {people}"), |it| it.target = Some(people));
                vec![(gap(self.section.target), fix)]
            }
            Broken::Cover => {
                let fewer: Heads = short(&self.best.score.months[index]).min(month.min);
                let lower: String = format!("Need {fewer} fewer in {}", month.name)
                    + if self.section.follows_roster { ", and stop following the rota" } else { "" };
                let need_fewer = |it: &mut Headcount| {
                    (it.months[index].min, it.follows_roster) = (month.min.saturating_sub(fewer), false)
                };
                let allow: String = "Allow people to be missing after overtime".to_owned();
                let mut fixes: Vec<(Heads, Offer)> = vec![(fewer, self.offer(lower, need_fewer))];
                let is_first: bool =
                    self.best.score.violations.iter().find(|it| it.broken == Broken::Cover) == Some(violation);
                let all: Heads = self.best.score.months.iter().map(short).sum();
                fixes.extend(is_first.then(|| (all, self.offer(allow, |it| it.shortage = Shortage::BeyondOvertime))));
                fixes
            }
            _ => Vec::new(),
        }
    }

    fn offer(&self, action: String, change: impl FnOnce(&mut Headcount)) -> Offer {
        let mut section: Headcount = self.section.clone();
        change(&mut section);
        let Solution { staff, score, .. } = headcount::solve(&section);
        let moved = |&month: &usize| staff[month] != self.best.staff[month];
        let words =
            |month: usize| format!("{} {} → {}", section.months[month].name, self.best.staff[month], staff[month]);
        let moves: Vec<String> = (0..staff.len()).filter(moved).map(words).collect();
        let moves: String =
            if moves.is_empty() { "Nothing moves".to_owned() } else { some_of(moves.into_iter(), MOST_SHOWN) };
        let flaws: String = score.missing().map(|missing| format!(", {missing}")).unwrap_or_default();
        Offer {
            action,
            summary: format!("the best plan {}{flaws}", priced(self.settings, self.best.score.cost, score.cost)),
            details: vec![moves],
            cost: score.cost,
            cost_change: score.cost - self.best.score.cost,
            holds: score.violations.is_empty(),
            section: Headcount { plan: Some(staff.clone()), ..section },
            staff,
            violations: score.violations,
        }
    }
}

impl Why {
    pub fn answer(&self) -> Answer {
        let points = |all: &[String]| all.iter().cloned().map(Line::Point).collect::<Vec<Line>>();
        let mut answer: Answer = Answer::new(self.month.clone().unwrap_or("What is wrong".to_owned()));
        answer.section("Why", points(&self.reasons));
        answer
            .section("Why not another number", self.alternatives.iter().map(Line::from).chain(points(&self.forbidden)));
        answer.section("What the best plan still misses", points(&self.violations));
        answer.section("Fixes, the smallest first, each tried in a new plan", self.fixes.iter().map(Line::from));
        if self.holds && self.month.is_none() {
            answer.text("Nothing is wrong. Name a month to ask about it.");
        }
        answer
    }
}

impl From<&Offer> for Line {
    fn from(offer: &Offer) -> Self {
        let section: Headcount = offer.section.clone();
        Self::Proposal(Proposal {
            action: offer.action.clone(),
            summary: offer.summary.clone(),
            details: offer.details.clone(),
            holds: offer.holds,
            moves_people: false,
            apply: Box::new(move |scenario| scenario.headcount.iter_mut().for_each(|all| all.replace_role(&section))),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::headcount::samples::{exactly, random, with_minimums};

    fn actions(offers: &[Offer]) -> Vec<&str> {
        offers.iter().map(|offer| offer.action.as_str()).collect()
    }

    #[test]
    fn each_stated_price_matches_a_solve_and_whatever_gives_way_has_a_fix() {
        let mut mended: usize = 0;
        for section in (0..200).map(|seed| random(seed, 6, 8)) {
            let why: Why = explain(&section, Some(section.months.len() / 2), &Settings::default());
            for offer in why.alternatives.iter().chain(&why.fixes) {
                offer.section.validate().unwrap();
                let again: Solution = headcount::solve(&Headcount { plan: None, ..offer.section.clone() });
                assert_eq!((again.score.cost, again.score.violations.is_empty()), (offer.cost, offer.holds));
            }
            assert_eq!(why.fixes.is_empty(), why.holds, "{section:?}");
            mended += usize::from(!why.holds);
        }
        assert!(mended > 30, "{mended}");
    }

    #[test]
    fn a_limit_forbids_a_headcount_and_the_smaller_fix_comes_first() {
        let section: Headcount = Headcount { target: exactly(11), ..with_minimums(&[3, 6, 9]) };
        let why: Why = explain(&section, Some(1), &Settings::default());
        assert_eq!(why.forbidden, ["Not 7: at most 3 can be hired a month, from 3 people in Feb"]);
        assert_eq!(actions(&why.fixes), ["Allow 4 hires a month", "Make the target 9"]);
    }
}
