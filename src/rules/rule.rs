//! A rule: one of the named kinds, with whom it binds and what it is worth.

use super::day_run::DayRun;
use super::importance::{Importance, Yardstick};
use super::kinds::Kind;
use super::meaning::{Binding, Nature};
use super::parameter::{Parameter, Role};
use super::primitives::{Constraint, Penalty};
use super::scoring::{Finding, Scorer};
use super::{selector, wording};
use crate::values::field::{Among, Field, Record};
use crate::values::invalid::{Checked, require, within};
use crate::values::words::listed;
use crate::values::{MOST_DAYS, Money, Name, Per, ShiftId};
use crate::workplace::{Shift, Workplace};

/// Names, each with its path inside the rule.
type Placed<T> = Vec<(String, T)>;

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub kind: Kind,
    /// People, pools, contracts, skills and tags; with none, everyone.
    pub who: Vec<Name>,
    pub except: Vec<Name>,
    /// With neither this nor a `cost`, the rule must hold.
    pub matters: Option<Importance>,
    /// For each unit of breach. It takes the place of `matters`.
    pub cost: Option<Money>,
    /// Charges the square of each breach.
    pub squared: bool,
}

/// Hard, and for everyone.
impl<K: Into<Kind>> From<K> for Rule {
    fn from(kind: K) -> Self {
        Self { kind: kind.into(), who: Vec::new(), except: Vec::new(), matters: None, cost: None, squared: false }
    }
}

impl Rule {
    /// One new rule of each kind.
    pub fn catalogue() -> Vec<Self> {
        Kind::starters().into_iter().map(|kind| Self { matters: kind.about().matters, ..kind.into() }).collect()
    }

    pub fn only_for(self, who: Vec<Name>) -> Self {
        Self { who, except: Vec::new(), ..self }
    }

    pub fn costing(self, cost: Option<Money>) -> Self {
        Self { cost, matters: None, ..self }
    }

    pub fn is_for_everyone(&self) -> bool {
        self.who.is_empty() && self.except.is_empty()
    }

    /// Whether it only prices hours, and so is never hard.
    pub fn is_pay(&self) -> bool {
        matches!(self.kind.meaning().nature(), Nature::Pay(_))
    }

    /// Whether, when hard, it gives way before `required` cover does.
    pub fn spans_people(&self) -> bool {
        self.kind.meaning().nature() == Nature::AcrossPeople
    }

    pub fn is_daily(&self) -> bool {
        self.kind.meaning().is_daily()
    }

    pub fn caps_pay(&self) -> bool {
        self.kind.meaning().caps_pay()
    }

    /// Whether it binds one of its people on a day.
    pub fn binds(&self, workplace: &Workplace, person: usize, day: i32) -> bool {
        selector::is_among(workplace, person, (&self.who, &self.except), day)
    }

    pub fn is_hard(&self) -> bool {
        self.cost.is_none() && self.matters.is_none() && !self.is_pay()
    }

    pub fn limits_the_plan(&self) -> bool {
        self.kind.meaning().limits_the_plan()
    }

    /// For each unit of breach.
    pub fn price(&self, yardstick: Yardstick) -> Option<Money> {
        let yardstick = if self.caps_pay() { Yardstick::MONEY } else { yardstick };
        self.cost.or(self.matters.map(|importance| yardstick.price(importance, self.kind.meaning().is_hourly())))
    }

    pub fn penalty(&self, yardstick: Yardstick) -> Penalty {
        match (self.price(yardstick), self.kind.meaning().nature()) {
            (None, Nature::Personal) => Penalty::Personal,
            (None, Nature::AcrossPeople) => Penalty::Shared,
            (price, _) => Penalty::Priced { price: price.unwrap_or_default(), is_squared: self.squared },
        }
    }

    /// Sorted.
    pub fn people(&self, workplace: &Workplace) -> Vec<usize> {
        let mut people = selector::people(workplace, &self.who, &self.except);
        people.retain(|&person| !(workplace.people[person].is_bank && self.kind.meaning().is_a_share()));
        people
    }

    pub fn lower(&self, at: &Binding) -> Vec<Constraint> {
        self.kind.meaning().lower(at)
    }

    pub fn scorer(&self, at: &Binding) -> Scorer {
        self.kind.meaning().scorer(at)
    }

    /// The name of its kind: "Days in a row".
    pub fn name(&self) -> &'static str {
        self.kind.about().name
    }

    /// What its price is charged for: "shift too many or too few".
    pub fn unit(&self) -> &'static str {
        self.kind.about().unit
    }

    /// A few words, for the rule's line in the costs.
    pub fn title(&self) -> String {
        self.kind.meaning().title().unwrap_or_else(|| self.name().to_owned())
    }

    /// The name of its line of the costs in JSON.
    pub fn key(&self) -> String {
        self.kind.meaning().key().map_or_else(|| self.title(), str::to_owned)
    }

    /// The rule without its people or its price: "at most 5 shifts a week".
    pub fn demand(&self) -> String {
        self.demand_in("")
    }

    pub fn demand_in(&self, currency: &str) -> String {
        match (self.kind.meaning().sentence_in(currency), self.kind.meaning().nature()) {
            (hours, Nature::Pay(percent)) => {
                format!("{hours} cost {}", wording::extra_pay(percent, self.cost, currency))
            }
            (demand, _) => demand,
        }
    }

    /// "Ana and Bilal", or "everyone except Minor".
    pub fn whom(&self) -> String {
        let who = if self.who.is_empty() { "everyone".to_owned() } else { listed(&self.who, "and") };
        who + &wording::when(!self.except.is_empty(), format!(" except {}", listed(&self.except, "and")))
    }

    /// The whole rule but its price: "Ana and Bilal: at most 5 shifts a week".
    pub fn sentence(&self) -> String {
        self.sentence_in("")
    }

    pub fn sentence_in(&self, currency: &str) -> String {
        let mut words =
            wording::when(!self.is_for_everyone(), format!("{}: ", self.whom())) + &self.demand_in(currency);
        if let Some(first) = words.get_mut(..1).filter(|_| self.who.is_empty()) {
            first.make_ascii_uppercase();
        }
        words
    }

    pub fn breach(&self, finding: &Finding, workplace: &Workplace) -> String {
        self.kind.meaning().breach(finding, workplace)
    }

    /// Its kind's fields, and then whom it binds.
    pub fn parameters(&mut self) -> Vec<Parameter<'_>> {
        let people = [("who", "Who", &mut self.who), ("except", "Except", &mut self.except)];
        let people =
            people.into_iter().map(|(key, label, value)| Parameter { key, label, blank: None, end: None, value });
        self.kind.parameters().into_iter().chain(people).collect()
    }

    /// The people and the shifts that it names, each with the path to the name. The marks of a run are left out.
    pub fn names(&self) -> (Placed<Name>, Placed<ShiftId>) {
        fn placed<T: Clone>(path: &str, names: &[T]) -> Placed<T> {
            names.iter().enumerate().map(|(at, name)| (format!("{path}[{at}]"), name.clone())).collect()
        }
        let (mut people, mut shifts) = (Vec::new(), Vec::new());
        for parameter in self.clone().parameters() {
            let path = format!(".{}", parameter.key);
            match parameter.value.role() {
                Role::People(names) => people.extend(placed(&path, names)),
                Role::Tallies(tallies) => people.extend(tallies.keys().map(|name| (path.clone(), name.clone()))),
                Role::Shifts(ids) => shifts.extend(placed(&path, ids)),
                Role::Weights(weights) => shifts.extend(weights.keys().map(|id| (path.clone(), id.clone()))),
                Role::Run(run) => {
                    let days = placed(&path, &run.0).into_iter().flat_map(|(path, day)| placed(&path, &day));
                    shifts.extend(days.filter(|(_, name)| !DayRun::is_a_mark(name)));
                }
                Role::Figure(_) | Role::Days(_) | Role::Per(_) | Role::Setting => {}
            }
        }
        (people, shifts)
    }

    /// Whether its least is above the other's most, or the reverse, where both limit the same thing.
    pub fn contradicts(&self, other: &Self) -> bool {
        let parts = |rule: &Self| {
            let (mut subject, mut ends) = (Vec::new(), [None, None]);
            for parameter in rule.kind.clone().parameters() {
                let text = parameter.value.text();
                match (parameter.key, parameter.value.role()) {
                    ("min", Role::Figure(figure)) => ends[0] = figure.get(),
                    ("max", Role::Figure(figure)) => ends[1] = figure.get(),
                    _ => subject.push(text),
                }
            }
            ((rule.name(), subject), ends)
        };
        let ((subject, [least, most]), (theirs, [their_least, their_most])) = (parts(self), parts(other));
        let is_above =
            |least: Option<i64>, most: Option<i64>| least.zip(most).is_some_and(|(least, most)| least > most);
        subject == theirs && (is_above(least, their_most) || is_above(their_least, most))
    }

    /// Rewrites each person, group or tag that it names. False if that leaves it with no one.
    pub fn rewrite_people(&mut self, becomes: impl Fn(&Name) -> Vec<Name>) -> bool {
        let stays = self.parameters().into_iter().map(|parameter| match parameter.value.role() {
            Role::People(names) => rewrite_list(names, &becomes) || parameter.key == "except",
            Role::Tallies(tallies) => {
                let each =
                    tallies.iter().flat_map(|(name, &tally)| becomes(name).into_iter().map(move |it| (it, tally)));
                *tallies = each.collect();
                true
            }
            Role::Figure(_) | Role::Shifts(_) | Role::Days(_) | Role::Per(_) => true,
            Role::Run(_) | Role::Weights(_) | Role::Setting => true,
        });
        stays.filter(|stays| !stays).count() == 0
    }

    /// Rewrites each shift or tag that it names. False if that leaves it with none.
    pub fn rewrite_shifts(&mut self, becomes: impl Fn(&ShiftId) -> Option<ShiftId>) -> bool {
        let rewrite = |ids: &mut Vec<ShiftId>| rewrite_list(ids, |id| Vec::from_iter(becomes(id)));
        self.parameters().into_iter().all(|parameter| match parameter.value.role() {
            Role::Shifts(ids) => rewrite(ids),
            Role::Run(run) => run.0.iter_mut().all(rewrite),
            Role::Weights(weights) => {
                *weights = weights.iter().filter_map(|(id, &weight)| Some((becomes(id)?, weight))).collect();
                true
            }
            Role::Figure(_) | Role::People(_) | Role::Days(_) | Role::Per(_) | Role::Tallies(_) | Role::Setting => true,
        })
    }

    /// All but its names, which are known to exist.
    pub fn check(&self, shifts: &[Shift]) -> Checked {
        for parameter in self.kind.clone().parameters() {
            match parameter.value.role() {
                Role::Per(Per::Days(days)) => within(".per", days, 1..=MOST_DAYS)?,
                Role::Per(Per::Weeks(weeks)) => within(".per", weeks, 1..=MOST_DAYS / 7)?,
                Role::Run(run) => run.check(&format!(".{}", parameter.key))?,
                _ => {}
            }
        }
        for (path, is_set) in [(".matters", self.matters.is_some()), (".squared", self.squared)] {
            let remedy = "give a percentage or an amount for each hour, and leave this out";
            require(!(is_set && self.is_pay()), path, "this rule adds to pay, so it has no importance to set", remedy)?;
        }
        self.kind.meaning().check(shifts)
    }
}

/// Rewrites a list in which empty means all; false if that would leave it empty.
fn rewrite_list<T>(list: &mut Vec<T>, becomes: impl Fn(&T) -> Vec<T>) -> bool {
    let was_empty = list.is_empty();
    *list = list.iter().flat_map(becomes).collect();
    was_empty || !list.is_empty()
}

/// How much it matters is one choice over several fields, which the planner asks by itself.
impl Record for Rule {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let is_pay = self.is_pay();
        let mut fields: Vec<Field> = self.kind.parameters().into_iter().map(Parameter::field).collect();
        let help = "People, tags, contracts or skills. Type a name, or press Space for the list.";
        fields.push(Field::new("Who", &mut self.who).among(Among::Anyone).blank("everyone").help(help));
        let except = Field::new("Except", &mut self.except).among(Among::Anyone);
        fields.push(except.blank("no one").help("The rule leaves these out."));
        if is_pay {
            fields.push(Field::new("Extra an hour", &mut self.cost).help("An amount, on top of the percentage."));
        }
        fields
    }
}
