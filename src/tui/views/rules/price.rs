//! How much a rule matters, as one choice: in its form, and in the list.

use super::{roster, rule_at_cursor, rule_at_price};
use crate::rules::{Importance, Rule, Yardstick};
use crate::scenario::Money;
use crate::tui::dialog::{Answers, Form, Picker, Reader, prompt};
use crate::tui::{App, Outcome, text, typed};
use crate::values::field::{Value, Word};

const CHOICE: &str = "How much";
const EXACT: &str = "Price";
const SQUARED: &str = "Spread thinly";
const AN_EXACT_PRICE: &str = "an exact price";
const BESIDE_A_SHIFT: &str = "A little is an eighth of the pay for your longest shift at the highest wage, a fair amount 1.25 times it, and a lot 5 times.";
const OVER_A_BUDGET: &str =
    "If it must be kept, shifts are left short before it is overspent. Otherwise, pay above it costs points too.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Price {
    Must,
    Matters(Importance),
    Exact(Money),
}

/// In the order of the choice, which ends with an exact price.
const IN_WORDS: [Price; 4] = [
    Price::Must,
    Price::Matters(Importance::Little),
    Price::Matters(Importance::Fair),
    Price::Matters(Importance::Lot),
];

impl Price {
    pub fn of(rule: &Rule) -> Self {
        rule.cost.map(Self::Exact).or(rule.matters.map(Self::Matters)).unwrap_or(Self::Must)
    }

    pub fn put_on(self, rule: &mut Rule) {
        (rule.matters, rule.cost) = match self {
            Self::Must => (None, None),
            Self::Matters(importance) => (Some(importance), None),
            Self::Exact(price) => (None, Some(price)),
        };
    }

    /// As it is typed or pasted into the list.
    pub fn read(typed: &str) -> Result<Self, String> {
        match typed {
            "" | "must" => Ok(Self::Must),
            _ => Importance::read(typed).map(Self::Matters).or_else(|_| exact(typed)),
        }
    }

    fn words(self) -> String {
        match self {
            Self::Must => "must be kept".to_owned(),
            Self::Matters(importance) => format!("matters {}", importance.word()),
            Self::Exact(_) => AN_EXACT_PRICE.to_owned(),
        }
    }

    fn place(self) -> usize {
        IN_WORDS.iter().position(|&price| price == self).unwrap_or(IN_WORDS.len())
    }
}

/// As the screen writes it: `75`, `1,300` or `75 points`.
fn exact(typed: &str) -> Result<Price, String> {
    typed::amount(typed).map(Price::Exact)
}

/// A rule of pay has fields of its own instead.
pub fn with_fields(form: Form, rule: &Rule) -> Form {
    if rule.is_pay() {
        return form;
    }
    let options = IN_WORDS.map(Price::words).into_iter().chain([AN_EXACT_PRICE.to_owned()]);
    form.choice(CHOICE, options, Price::of(rule).place())
        .help(if rule.caps_pay() { OVER_A_BUDGET } else { BESIDE_A_SHIFT })
        .text(EXACT, rule.cost.text())
        .read_by(Reader::of::<Money>())
        .help(format!("Points for each {}.", rule.unit()))
        .only_if(|answers| answers.text(CHOICE) == AN_EXACT_PRICE)
        .toggle(SQUARED, rule.squared)
        .help("Missing it by 2 then costs four times as much as by 1, so no one person bears it all.")
        .only_if(|answers| answers.chosen(CHOICE) != Price::Must.place())
        .rare(!rule.squared)
}

pub fn read_into(rule: &mut Rule, answers: &Answers) -> Outcome {
    if !rule.is_pay() {
        let in_words = IN_WORDS.get(answers.chosen(CHOICE)).copied();
        in_words.map_or_else(|| answers.read(EXACT, |typed| Ok(exact(typed)?)), Ok)?.put_on(rule);
        rule.squared = answers.is_on(SQUARED) && !rule.is_hard();
    }
    Ok(())
}

fn set(app: &mut App, index: usize, price: Price) -> Outcome {
    app.edit_roster("change how much a rule matters", |roster| {
        price.put_on(&mut roster.rules[index]);
        Ok(())
    })
}

/// Each choice shows what it would come to.
pub fn choose(app: &mut App, index: usize) -> Outcome {
    let rule = roster(app)?.rules[index].clone();
    let yardstick = app.rota().map(|rota| Yardstick::of(&rota.model));
    let offer = |picker: Picker, price: Price| {
        let mut priced = rule.clone();
        price.put_on(&mut priced);
        let amount = yardstick.and_then(|yardstick| priced.price(yardstick));
        let detail = amount.map(|amount| format!("{} for each {}", app.settings().in_points(amount), rule.unit()));
        picker.item(text::capitalised(&price.words()), detail.unwrap_or_default(), move |app| set(app, index, price))
    };
    let picker = IN_WORDS.into_iter().fold(Picker::new("How much the rule matters"), offer);
    let now = yardstick.and_then(|yardstick| rule.price(yardstick)).or(rule.cost);
    let form = prompt("An exact price", EXACT, now.text(), move |app, typed| set(app, index, Price::read(typed)?))
        .read_by(Reader::in_words(|text, _| {
            Ok(match Price::read(text)? {
                Price::Exact(price) => price.reading(text),
                price => price.words(),
            })
        }))
        .help(format!("Points for each {}.", rule.unit()));
    let picker = picker.item("An exact price…", "", |app| {
        app.open(form);
        Ok(())
    });
    app.open(picker.starting_at(Price::of(&rule).place()));
    Ok(())
}

/// In its own cell, an exact price is stepped as any other figure is.
pub fn can_step(app: &App) -> bool {
    let has_a_figure = |index: usize| app.roster().is_some_and(|roster| roster.rules[index].cost.is_some());
    rule_at_cursor(app).is_some() && !rule_at_price(app).is_some_and(has_a_figure)
}

/// Above "a lot" comes "must".
pub fn step(app: &mut App, is_up: bool) -> Outcome {
    let Some(index) = rule_at_cursor(app) else { return Ok(()) };
    let mut rising = IN_WORDS;
    rising.rotate_left(1);
    let now = Price::of(&roster(app)?.rules[index]);
    if let Price::Exact(price) = now {
        return set(app, index, Price::Exact((price + Money::whole(if is_up { 1 } else { -1 })).max(Money::ZERO)));
    }
    let at = rising.iter().position(|&price| price == now).unwrap_or(0);
    set(app, index, rising[if is_up { (at + 1).min(rising.len() - 1) } else { at.saturating_sub(1) }])
}
