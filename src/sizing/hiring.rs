//! The kinds of person that can be hired, and the roster with a team made of them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::capacity::Capacities;
use super::needs::{Basis, Need, Reach, reaches};
use super::roles::{self, Roles, is_gone};
use crate::roster::Rank;
use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::score::{Account, Score};
use crate::rules::primitives::{Absences, Constraint, Coupling, Primitive};
use crate::rules::{self, kinds};
use crate::scenario::{Contract, Hours, Invalid, Minutes, Money, Name, Per, Person, Roster, Rule, Shift};
use crate::values::DayOrWeek;
use crate::values::words::listed;

/// People alike in contract, wage, skills and rules.
#[derive(Clone, Debug)]
pub struct Kind {
    pub label: String,
    /// With no absences, and nothing brought forward.
    pub person: Person,
    /// The rules that name them.
    pub rules: Vec<usize>,
    /// Those of the present staff.
    pub members: Vec<Name>,
}

/// How many of each kind.
pub type Mix = Vec<u32>;

#[derive(Clone, Debug)]
pub struct Hiring {
    /// With no staff, and nothing that concerns particular people.
    roster: Roster,
    pairing: BTreeSet<usize>,
    pub roles: Roles,
    pub kinds: Vec<Kind>,
    /// A model with one person of each kind.
    pub samples: Model,
    /// By kind.
    idles_freely: Vec<bool>,
}

impl Hiring {
    /// The kinds are those on the team, and a person on each contract that no one has had, if it says what it pays.
    pub fn new(roster: &Roster, model: &Model) -> Result<Self, Invalid> {
        let roles: Roles = Roles::of(roster);
        let mut kinds: Vec<Kind> = kinds_on_staff(roster, model, &roles);
        let is_paid: bool = model.people.iter().any(|worker| worker.wage > Money::ZERO);
        let shared_skills: Vec<Name> = (roster.skills.iter().map(|skill| skill.name.clone()))
            .filter(|skill| roster.staff.iter().all(|person| person.skills.contains(skill)))
            .collect();
        let newcomer = |contract: Option<Name>| {
            let is_among = |names: &[Name]| contract.iter().chain(&shared_skills).any(|name| names.contains(name));
            let names_it = |&rule: &usize| {
                let rule: &Rule = &roster.rules[rule];
                !rule.is_for_everyone() && (rule.who.is_empty() || is_among(&rule.who)) && !is_among(&rule.except)
            };
            let rules: Vec<usize> = (0..roster.rules.len()).filter(names_it).collect();
            Kind {
                label: String::new(),
                rules,
                members: Vec::new(),
                person: Person { contract, skills: shared_skills.clone(), ..Person::default() },
            }
        };
        for contract in &roster.contracts {
            let mut holders = roster.staff.iter().chain(kinds.iter().map(|kind| &kind.person));
            let is_unused: bool = holders.all(|person| person.contract.as_ref() != Some(&contract.name));
            if (is_unused || kinds.is_empty()) && (contract.wage > Money::ZERO || !is_paid) {
                kinds.push(newcomer(Some(contract.name.clone())));
            }
        }
        if kinds.is_empty() {
            kinds.push(newcomer(None));
        }
        label(&mut kinds, roster);
        let (closed_until, actuals, planned, risk) = Default::default();
        let roster = &Roster { closed_until, actuals, planned, risk, ..roster.clone() };
        let (staff, wishes, pins, history, plan, published, notes, left_open) = Default::default();
        let demand = roster.demand.iter().filter(|entry| entry.cover().who.is_empty()).cloned().collect();
        let roster: Roster = Roster {
            demand,
            staff,
            wishes,
            pins,
            history,
            plan,
            published,
            notes,
            left_open,
            ..model.with_exact_prices(roster.clone())
        };
        let pairing = pairing_rules(model);
        let samples: Model = Model::new(&with_team(&roster, &pairing, &kinds, &vec![1; kinds.len()]))?;
        let mut hiring: Self = Self { roster, pairing, roles, kinds, samples, idles_freely: Vec::new() };
        hiring.idles_freely = (0..hiring.kinds.len()).map(|kind| hiring.goes_unnoticed_if_idle(kind)).collect();
        Ok(hiring)
    }

    /// The people come kind by kind. Contract hours that go unworked are paid, so the solver weighs them too.
    pub fn roster_for(&self, mix: &[u32]) -> Roster {
        let mut roster: Roster = with_team(&self.roster, &self.pairing, &self.kinds, mix);
        roster.rules.extend(self.retained(mix).into_iter().map(|kind| {
            let rule = Rule::from(kinds::Hours { min: Some(Hours(self.promised(kind))), ..Default::default() });
            rule.only_for(vec![self.kinds[kind].person.name.clone()]).costing(Some(self.samples.people[kind].wage))
        }));
        roster
    }

    fn retained(&self, mix: &[u32]) -> Vec<usize> {
        (0..mix.len()).filter(|&kind| mix[kind] > 0 && self.retainer(kind) > Money::ZERO).collect()
    }

    /// The money in a plan of [`Self::roster_for`], whose last rules price wages for hours that are not worked.
    pub fn pay(&self, mix: &[u32], model: &Model, score: &Score) -> Money {
        let first: Account = Account::Rule(model.rules.len() - self.retained(mix).len());
        score.lines.iter().filter(|line| line.is_pay || line.account >= first).map(|line| line.amount).sum()
    }

    pub fn present_mix(&self) -> Mix {
        self.kinds.iter().map(|kind| kind.members.len() as u32).collect()
    }

    /// By kind, the minutes that one can work in the plan.
    pub fn capacities(&self) -> Vec<i64> {
        let capacities: Capacities = Capacities::new(&self.samples);
        let whole: Need = Need { basis: Basis::Minutes, days: 0..self.samples.days(), skill: None, amount: 0 };
        (0..self.kinds.len()).map(|kind| capacities.toward(kind, &whole).max(1)).collect()
    }

    /// By kind, the shortfall of a plan that one of them could work on; and the minutes that are not covered.
    pub fn gaps(&self, model: &Model, score: &Score) -> (Vec<u64>, i64) {
        let gaps = || {
            model.slots.iter().zip(&score.cover).map(|(slot, &present)| (slot, slot.required.saturating_sub(present)))
        };
        let useful = |kind: usize| {
            let can =
                |slot: &Slot| slot.skill.is_none_or(|skill| self.samples.people[kind].skill_costs[skill].is_some());
            gaps().filter(|(slot, _)| can(slot)).map(|(_, gap)| u64::from(gap)).sum()
        };
        let length = |slot: &Slot| match slot.kind {
            SlotKind::Shift(shift) => model.shifts[shift].lengths().0,
            SlotKind::Period(time) => time.length(),
        };
        (
            (0..self.kinds.len()).map(useful).collect(),
            gaps().map(|(slot, gap)| i64::from(gap) * i64::from(length(slot).0)).sum(),
        )
    }

    /// The cheapest of the kinds that can do most for what a plan leaves short, and how many of them that takes.
    pub fn best_for_the_gaps(&self, model: &Model, score: &Score) -> Option<(usize, u32)> {
        let ((useful, short), capacities) = (self.gaps(model, score), self.capacities());
        let merit = |&kind: &usize| (useful[kind], capacities[kind], Reverse(self.samples.people[kind].wage));
        let kind: usize = (0..self.kinds.len()).max_by_key(merit)?;
        let share: f64 = useful[kind] as f64 / score.rank.missing.max(1) as f64;
        Some((kind, ((short as f64 * share.min(1.0) / capacities[kind] as f64) as u32).max(1)))
    }

    /// Whether one more of this kind, given no shift, leaves any plan's rank as it was.
    pub fn idles_freely(&self, kind: usize) -> bool {
        self.idles_freely[kind]
    }

    fn goes_unnoticed_if_idle(&self, kind: usize) -> bool {
        let model: &Model = &self.samples;
        let counts_the_idle = |constraint: &Constraint| match &constraint.primitive {
            Primitive::Coupling(coupling) => !matches!(coupling, Coupling::Ratio { .. }),
            // What it asks of each is a share of the whole team's work.
            Primitive::Count(_) => constraint.absences == Absences::Excuse,
            Primitive::Price(_) | Primitive::Sequence(_) => false,
        };
        self.retainer(kind) == Money::ZERO
            && !model.constraints_of(kind).any(|(_, constraint)| counts_the_idle(constraint))
            && model.row_rank(kind, &vec![None; model.days()]) == Rank::default()
    }

    /// The least that one of this kind is paid for a shift.
    pub fn cheapest_shift(&self, kind: usize) -> Money {
        let pay = |(shift, reach): (&Shift, Reach)| {
            shift.allowance + (self.samples.people[kind].wage + shift.hourly_cost).hourly(reach.least_worked)
        };
        self.samples.own_shifts().iter().zip(reaches(&self.samples)).map(pay).min().unwrap_or_default()
    }

    /// What a person of this kind is paid even if they are given no shift. Nothing in a plan under a week.
    pub fn retainer(&self, kind: usize) -> Money {
        self.samples.people[kind].wage.hourly(self.promised(kind))
    }

    pub fn promised(&self, kind: usize) -> Minutes {
        let days: i32 = self.samples.days() as i32;
        let contract: Option<&Contract> = self.samples.people[kind].contract.as_ref().filter(|_| days >= 7);
        Minutes(contract.map_or(0, |contract| contract.hours.0.0 * days / 7))
    }
}

/// The rules about particular people meeting, not about a kind of post.
pub fn pairing_rules(model: &Model) -> BTreeSet<usize> {
    model
        .couplings()
        .filter(|(_, coupling)| coupling.pairs_people())
        .filter_map(|(constraint, _)| constraint.rule)
        .collect()
}

fn kinds_on_staff(roster: &Roster, model: &Model, roles: &Roles) -> Vec<Kind> {
    let pairing = pairing_rules(model);
    let needs_a_mentor = |person: usize| {
        model.constraints_of(person).any(|(_, it)| {
            it.penalty.is_hard()
                && matches!(&it.primitive, Primitive::Coupling(Coupling::Company { with, .. }) if *with != it.people)
        })
    };
    let mut kinds: Vec<Kind> = Vec::new();
    let people = (0..model.people.len()).filter(|&person| !needs_a_mentor(person));
    for worker in people.map(|person| &model.people[person]).filter(|worker| worker.is_on_the_team()) {
        let entry = roles::on(roster, &roster.staff[worker.entry], roster.ends());
        if roles.is_casual(&entry) || is_gone(&entry, (roster.starts, roster.ends())) {
            continue;
        }
        let mut skills: Vec<Name> = entry.skills.clone();
        skills.sort();
        let person: Person = Person {
            contract: entry.contract.clone(),
            wage: entry.wage,
            skills,
            sites: entry.sites.clone(),
            ..Person::default()
        };
        let is_named = |&rule: &usize| !roster.rules[rule].is_for_everyone() && !pairing.contains(&rule);
        let rules: Vec<usize> = worker.rules.iter().copied().filter(is_named).collect();
        match kinds.iter_mut().find(|kind| (&kind.person, &kind.rules) == (&person, &rules)) {
            Some(kind) => kind.members.push(worker.name.clone()),
            None => {
                let label: String =
                    if entry.count.is_some() { entry.name.to_string() } else { format!("like {}", entry.name) };
                kinds.push(Kind { label, person, rules, members: vec![worker.name.clone()] });
            }
        }
    }
    kinds
}

/// A kind goes by its contract and skills. Only where those are not enough is it told by one of its people.
fn label(kinds: &mut [Kind], roster: &Roster) {
    let plain = |kind: &Kind| {
        let skills: Option<String> = Some(listed(&kind.person.skills, "and")).filter(|skills| !skills.is_empty());
        kind.person.contract.iter().map(Name::to_string).chain(skills).collect::<Vec<String>>().join(", ")
    };
    let labels: Vec<String> = kinds.iter().map(plain).collect();
    let mut taken: BTreeSet<String> = roster.contracts.iter().map(|contract| contract.name.to_string()).collect();
    for (kind, label) in kinds.iter_mut().zip(&labels) {
        let is_enough: bool = labels.iter().filter(|other| *other == label).count() == 1;
        kind.label = match label.as_str() {
            "" if is_enough && (kind.label.is_empty() || kind.label.starts_with("like ")) => "Staff".to_owned(),
            "" => kind.label.clone(),
            _ if is_enough => label.clone(),
            _ => format!("{label} ({})", kind.label),
        };
        // A pool's name, and those of its members, must differ from every contract's.
        let mut name: String = format!("{} no.", kind.label);
        while taken.iter().any(|other| other.starts_with(&name)) {
            name.push('.');
        }
        kind.person.name = name.as_str().into();
        taken.insert(name);
    }
}

/// `pairing` rules are left out, and so are budgets: the question is what the work needs.
fn with_team(roster: &Roster, pairing: &BTreeSet<usize>, kinds: &[Kind], mix: &[u32]) -> Roster {
    let hired = || kinds.iter().zip(mix).filter(|(_, count)| **count > 0);
    let renamed = |(index, rule): (usize, &Rule)| {
        let who: Vec<Name> =
            hired().filter(|(kind, _)| kind.rules.contains(&index)).map(|(kind, _)| kind.person.name.clone()).collect();
        let stays = !pairing.contains(&index) && !rule.caps_pay() && (rule.is_for_everyone() || !who.is_empty());
        let mut rule = rule.clone();
        rule.rewrite_people(|_| Vec::new());
        stays.then(|| rule.only_for(who))
    };
    let mut rules: Vec<Rule> = roster.rules.iter().enumerate().filter_map(renamed).collect();
    for (kind, _) in hired() {
        let own = roster.contract_of(&kind.person).into_iter().flat_map(|it| contract_rules(roster, it, &kind.rules));
        rules.extend(own.map(|rule| rule.only_for(vec![kind.person.name.clone()])));
    }
    let staff = hired().map(|(kind, &count)| Person { count: Some(count), ..kind.person.clone() }).collect();
    // Sizing pays every contract's unworked hours itself.
    let contracts = roster.contracts.iter().map(|it| Contract { guaranteed: false, ..it.clone() }).collect();
    Roster { staff, rules, contracts, ..roster.clone() }
}

/// Those hired keep to their contract's days, and to its hours unless a rule says how far they may pass them. A rule
/// that only prices the hours says so by its leeway: a team that works far beyond its contracts is no answer.
/// `named` are the rules that name them.
pub fn contract_rules(roster: &Roster, contract: &Contract, named: &[usize]) -> Vec<Rule> {
    let own = || {
        roster.rules.iter().enumerate().filter(|(at, rule)| rule.is_for_everyone() || named.contains(at)).map(|it| it.1)
    };
    let has_leeway: bool = own().any(|rule| match rule.kind {
        rules::Kind::ContractHours(_) => rule.is_hard(),
        _ => matches!(rule.kind, rules::Kind::Overtime(kinds::Overtime { per: DayOrWeek::Week, .. })),
    });
    let priced =
        own().filter_map(
            |rule| if let rules::Kind::ContractHours(hours) = &rule.kind { Some(hours.within.0) } else { None },
        );
    let per = if roster.days <= 7 { Per::Plan } else { Per::Week };
    let due: Minutes = contract.hours_of((i32::from(roster.days.max(7)) * contract.days_a_week() + 6) / 7);
    let hours = match priced.max() {
        None => kinds::Hours { max: Some(contract.hours), per, ..Default::default() },
        Some(within) => kinds::Hours { max: Some(Hours(due + within)), per: Per::Plan, ..Default::default() },
    };
    let days = kinds::Shifts { max: Some(contract.days_a_week() as u32), per, ..Default::default() };
    [Rule::from(days)].into_iter().chain((!has_leeway).then(|| hours.into())).collect()
}
