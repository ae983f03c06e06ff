//! What each page of a trade's start asks, and what its answers do to the draft.

mod basics;
mod duties;
mod listed;
mod people;
mod site;
mod work;

use super::shifts::Lengths;
use super::trade::{Page, Trade};
use crate::rules::Kind;
use crate::scenario::{Contract, Name, Per, Person, Preset, Roster, Scenario};
use crate::tui::Outcome;
use crate::tui::dialog::{Answers, Reader};
use crate::values::field::Word;
use crate::values::typed::Context;

/// The plan so far, and the answers that later pages go by.
#[derive(Clone)]
pub struct Draft {
    pub trade: &'static Trade,
    /// The trade's, less those that a staff list has answered.
    pub pages: Vec<Page>,
    /// Without its roster.
    plan: Scenario,
    roster: Roster,
    /// At least one. Only where there are several do they become teams and skills.
    teams: Vec<Name>,
    law: Option<&'static Preset>,
    lengths: Lengths,
    /// What every contract is made from.
    full_time: Contract,
    /// In weeks, for every contract.
    averaged_over: Option<u8>,
}

pub struct Question {
    pub label: String,
    pub input: Input,
    pub usual: String,
    pub help: String,
    /// What an empty answer means.
    pub blank: &'static str,
    pub reader: Option<Reader>,
}

pub enum Input {
    Text,
    OneOf(Vec<String>),
    AnyOf(Vec<String>),
}

struct Sheet {
    title: &'static str,
    intro: &'static str,
    questions: fn(&Draft) -> Vec<Question>,
    apply: fn(&mut Draft, &Answers) -> Outcome,
}

impl Page {
    fn sheet(self) -> Sheet {
        match self {
            Self::Plan => basics::PLAN,
            Self::Opening => work::OPENING,
            Self::Shifts => work::FIXED_SHIFTS,
            Self::People => people::PEOPLE,
            Self::Needs => work::NEEDS,
            Self::Calls => work::CALLS,
            Self::Duties => duties::DUTIES,
            Self::OnCall => duties::ON_CALL,
            Self::Dates => people::DATES,
            Self::Site => site::SITE,
            Self::Money => basics::MONEY,
        }
    }

    pub fn title(self) -> &'static str {
        self.sheet().title
    }

    pub fn intro(self) -> &'static str {
        self.sheet().intro
    }

    pub fn questions(self, draft: &Draft) -> Vec<Question> {
        (self.sheet().questions)(draft)
    }

    pub fn apply(self, draft: &mut Draft, answers: &Answers) -> Outcome {
        (self.sheet().apply)(draft, answers)
    }

    /// How the answers are understood, for a page on which they could be misread.
    pub fn reading(self, draft: &Draft, answers: &Answers) -> String {
        let describe = match self {
            Self::Opening => work::opening_in_words,
            Self::People => people::staff_in_words,
            _ => return String::new(),
        };
        let mut draft = draft.clone();
        self.apply(&mut draft, answers).map_or(String::new(), |()| describe(&draft))
    }
}

impl Draft {
    pub fn new(trade: &'static Trade, plan: Scenario) -> Self {
        let roster = Roster { rules: trade.rules.clone(), ..Roster::empty(plan.settings.next_week(), 7) };
        Self {
            trade,
            pages: trade.pages.clone(),
            plan,
            roster,
            teams: Vec::new(),
            law: None,
            lengths: Lengths::default(),
            full_time: Contract::default(),
            averaged_over: None,
        }
    }

    pub fn scenario(&self) -> Scenario {
        let mut roster = self.roster.clone();
        if let Some(weeks) = self.averaged_over {
            roster.contracts.iter_mut().for_each(|contract| contract.averaged_over = Some(weeks));
            for rule in &mut roster.rules {
                if let Kind::ContractHours(hours) = &mut rule.kind {
                    hours.per = Per::Weeks(weeks.into());
                }
            }
        }
        let mut scenario = Scenario { roster: Some(roster), ..self.plan.clone() };
        scenario.settle();
        scenario
    }

    pub fn context(&self) -> Context {
        self.roster.context()
    }

    /// It starts from the trade's usual answer.
    fn ask(&self, label: &str, help: impl Into<String>) -> Question {
        let usual = self.trade.usual(label).to_owned();
        Question { label: label.to_owned(), input: Input::Text, usual, help: help.into(), blank: "", reader: None }
    }

    fn ask_who(&self, label: &str, help: &str) -> Question {
        let input = Input::AnyOf(self.roster.people().iter().map(Name::to_string).collect());
        Question {
            input,
            blank: "no one",
            ..self.ask(label, format!("{help} Space lists the people; or type a name."))
        }
    }

    /// [`Self::ask_who`], with those ticked of whom it is known already.
    fn ask_who_is(&self, label: &str, help: &str, is: impl Fn(&Person) -> bool) -> Question {
        let known = self.roster.staff.iter().filter(|person| is(person)).map(|person| person.name.as_str());
        self.ask_who(label, help).offering(Vec::from_iter(known).join("\n"))
    }

    /// Returns whether anyone was ticked.
    fn change_ticked(&mut self, answers: &Answers, label: &str, mut change: impl FnMut(&mut Person)) -> bool {
        for name in answers.ticked(label) {
            self.roster.own_entry(&name.into()).map(&mut change);
        }
        !answers.ticked(label).is_empty()
    }

    fn skill_of(&self, team: &Name) -> Option<Name> {
        (self.teams.len() > 1).then(|| team.clone())
    }
}

impl Question {
    fn offering(self, usual: impl Into<String>) -> Self {
        Self { usual: usual.into(), ..self }
    }

    fn read_by(self, reader: Reader) -> Self {
        Self { reader: Some(reader), ..self }
    }

    fn of<T: Word + 'static>(self) -> Self {
        self.read_by(Reader::of::<T>())
    }

    fn or_else(self, blank: &'static str) -> Self {
        Self { blank, ..self }
    }

    fn one_of(self, options: impl IntoIterator<Item = impl ToString>) -> Self {
        let options: Vec<String> = options.into_iter().map(|option| option.to_string()).collect();
        let usual = if options.contains(&self.usual) { self.usual } else { options[0].clone() };
        Self { input: Input::OneOf(options), usual, ..self }
    }
}
