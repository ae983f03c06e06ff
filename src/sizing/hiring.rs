//! The kinds of person that can be hired, and the roster with a team made of them.

use std::collections::BTreeSet;

use super::needs::{Reach, reaches};
use crate::roster::Rank;
use crate::roster::model::{BoundRule, Model, Worker};
use crate::roster::score::score_row;
use crate::scenario::rule::listed;
use crate::scenario::{Contract, Hours, Invalid, Minutes, Money, Name, Per, Person, Roster, Rule, Shift};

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
    pub kinds: Vec<Kind>,
    /// A model with one person of each kind.
    pub samples: Model,
    /// By kind.
    idles_freely: Vec<bool>,
}

impl Hiring {
    /// The kinds are those on the staff, and a person on each contract that no one has.
    pub fn new(roster: &Roster, model: &Model) -> Result<Self, Invalid> {
        let mut kinds: Vec<Kind> = kinds_on_staff(roster, model);
        let shared_skills: Vec<Name> = (roster.skills.iter().map(|skill| skill.name.clone()))
            .filter(|skill| roster.staff.iter().all(|person| person.skills.contains(skill)))
            .collect();
        let newcomer = |contract: Option<Name>| {
            let names_it =
                |&rule: &usize| contract.as_ref().is_some_and(|name| roster.rules[rule].who().contains(name));
            let rules: Vec<usize> = (0..roster.rules.len()).filter(names_it).collect();
            Kind {
                label: String::new(),
                rules,
                members: Vec::new(),
                person: Person { contract, skills: shared_skills.clone(), ..Person::default() },
            }
        };
        for contract in &roster.contracts {
            if kinds.iter().all(|kind| kind.person.contract.as_ref() != Some(&contract.name)) {
                kinds.push(newcomer(Some(contract.name.clone())));
            }
        }
        if kinds.is_empty() {
            kinds.push(newcomer(None));
        }
        label(&mut kinds, roster);
        let (staff, wishes, pins, history, plan, published) = Default::default();
        let roster: Roster = Roster { staff, wishes, pins, history, plan, published, ..roster.clone() };
        let samples: Model = Model::new(&with_team(&roster, &kinds, &vec![1; kinds.len()]))?;
        let mut hiring: Self = Self { roster, kinds, samples, idles_freely: Vec::new() };
        hiring.idles_freely = (0..hiring.kinds.len()).map(|kind| hiring.goes_unnoticed_if_idle(kind)).collect();
        Ok(hiring)
    }

    /// The people come kind by kind. Contract hours that go unworked are paid, so the solver weighs them too.
    pub fn roster_for(&self, mix: &[u32]) -> Roster {
        let mut roster: Roster = with_team(&self.roster, &self.kinds, mix);
        let retained = (0..mix.len()).filter(|&kind| mix[kind] > 0 && self.retainer(kind) > Money::ZERO);
        roster.rules.extend(retained.map(|kind| Rule::Hours {
            min: Some(Hours(self.promised(kind))),
            max: None,
            of: Vec::new(),
            per: Per::Plan,
            who: vec![self.kinds[kind].person.name.clone()],
            cost: Some(self.samples.people[kind].wage),
        }));
        roster
    }

    /// Whether one more of this kind, given no shift, leaves any plan's rank as it was.
    pub fn idles_freely(&self, kind: usize) -> bool {
        self.idles_freely[kind]
    }

    fn goes_unnoticed_if_idle(&self, kind: usize) -> bool {
        let model: &Model = &self.samples;
        let counts_the_idle = |rule: &Rule| rule.spans_people() && !matches!(rule, Rule::PartTimeShare { .. });
        self.retainer(kind) == Money::ZERO
            && !model.people[kind].rules.iter().any(|&rule| counts_the_idle(&model.rules[rule].rule))
            && score_row(model, kind, &vec![None; model.days()]).rank == Rank::default()
    }

    /// The least that one of this kind is paid for a shift.
    pub fn cheapest_shift(&self, kind: usize) -> Money {
        let pay = |(shift, reach): (&Shift, Reach)| {
            (self.samples.people[kind].wage + shift.hourly_cost).hourly(reach.least_worked)
        };
        self.samples.shifts.iter().zip(reaches(&self.samples)).map(pay).min().unwrap_or_default()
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

/// Such a rule is about particular people, not about a kind of post.
fn pairs_people(rule: &Rule) -> bool {
    matches!(rule, Rule::Together { .. } | Rule::Apart { .. })
}

fn kinds_on_staff(roster: &Roster, model: &Model) -> Vec<Kind> {
    let needs_a_mentor = |worker: &Worker| {
        let mut rules = worker.rules.iter().map(|&rule| &model.rules[rule]);
        rules.any(|bound: &BoundRule| {
            matches!(bound.rule, Rule::Together { cost: None, .. }) && bound.with != bound.members
        })
    };
    let mut kinds: Vec<Kind> = Vec::new();
    for worker in model.people.iter().filter(|worker| !needs_a_mentor(worker)) {
        let entry: &Person = &roster.staff[worker.entry];
        let mut skills: Vec<Name> = entry.skills.clone();
        skills.sort();
        let person: Person = Person { contract: entry.contract.clone(), wage: entry.wage, skills, ..Person::default() };
        let is_named = |&rule: &usize| !roster.rules[rule].who().is_empty() && !pairs_people(&roster.rules[rule]);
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

fn with_team(roster: &Roster, kinds: &[Kind], mix: &[u32]) -> Roster {
    let hired = || kinds.iter().zip(mix).filter(|(_, count)| **count > 0);
    let renamed = |(index, rule): (usize, &Rule)| {
        let mut rule: Rule = rule.clone();
        let who: Vec<Name> =
            hired().filter(|(kind, _)| kind.rules.contains(&index)).map(|(kind, _)| kind.person.name.clone()).collect();
        let stays: bool = !pairs_people(&rule) && (rule.who().is_empty() || !who.is_empty());
        *rule.who_mut() = who;
        stays.then_some(rule)
    };
    let mut rules: Vec<Rule> = roster.rules.iter().enumerate().filter_map(renamed).collect();
    rules.extend(hired().flat_map(|(kind, _)| contract_rules(roster, kind)));
    let staff: Vec<Person> =
        hired().map(|(kind, &count)| Person { count: Some(count), ..kind.person.clone() }).collect();
    Roster { staff, rules, ..roster.clone() }
}

/// Those hired keep to their contract's days, and to its hours unless a rule says how far they may pass them.
fn contract_rules(roster: &Roster, kind: &Kind) -> Vec<Rule> {
    let Some(contract) = roster.contracts.iter().find(|it| Some(&it.name) == kind.person.contract.as_ref()) else {
        return Vec::new();
    };
    let has_leeway: bool = roster.rules.iter().enumerate().any(|(index, rule)| {
        matches!(rule, Rule::ContractHours { .. } | Rule::Overtime { .. })
            && (rule.who().is_empty() || kind.rules.contains(&index))
    });
    let (who, per): (Vec<Name>, Per) =
        (vec![kind.person.name.clone()], if roster.days <= 7 { Per::Plan } else { Per::Week });
    let days: Option<u32> = Some(contract.days_a_week() as u32);
    let mut rules: Vec<Rule> =
        vec![Rule::Shifts { min: None, max: days, of: Vec::new(), per, who: who.clone(), cost: None }];
    if !has_leeway {
        rules.push(Rule::Hours { min: None, max: Some(contract.hours), of: Vec::new(), per, who, cost: None });
    }
    rules
}
