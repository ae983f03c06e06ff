//! The roster as one list, a part on each line.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use super::opening;
use super::part::{Part, Place};
use super::price::Price;
use super::words;
use crate::explain::futile::{Futility, contradiction, futility};
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::roster::score::{Account, Cause, Item, unstaffable};
use crate::scenario::{Money, Roster, Rule, Scenario, Wish};
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text};
use crate::values::field::Value;

pub const ID: &str = "rules";

pub const PRICE: usize = 1;
const OUTCOME: usize = 2;
const OUTCOME_WIDTH: u16 = 11;
/// A key must not wait for a year of demand to be looked through; a fault in the set-up shows early.
const MOST_SLOTS: usize = 2_000;
const ROOMY: u16 = 100;

/// What is amiss with each rule of the model on screen, worked out when its line is first drawn.
#[derive(Default)]
pub struct State {
    model: Weak<Model>,
    futilities: Vec<OnceCell<Option<Futility>>>,
    /// For each entry of demand that no one could ever meet, why.
    unmet: OnceCell<BTreeMap<usize, String>>,
}

impl State {
    pub(super) fn follow(&mut self, model: &Arc<Model>) {
        if self.model.as_ptr() != Arc::as_ptr(model) {
            *self = Self {
                model: Arc::downgrade(model),
                futilities: vec![OnceCell::new(); model.rules.len()],
                unmet: OnceCell::new(),
            };
        }
    }

    fn unmet(&self, model: &Model, entry: usize) -> Option<&String> {
        let find = || {
            let mut causes = BTreeMap::new();
            for (at, slot) in model.slots.iter().enumerate().filter(|(_, slot)| slot.required > 0).take(MOST_SLOTS) {
                if !causes.contains_key(&slot.entry) {
                    causes.extend(unstaffable(model, at).map(|cause| (slot.entry, cause)));
                }
            }
            causes
        };
        std::ptr::eq(self.model.as_ptr(), model).then(|| self.unmet.get_or_init(find).get(&entry))?
    }

    fn futility(&self, model: &Model, rule: usize) -> Option<Futility> {
        let known = self.futilities.get(rule).filter(|_| std::ptr::eq(self.model.as_ptr(), model))?;
        *known.get_or_init(|| futility(model, rule))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Plan,
    Sites,
    Open,
    Sales,
    Rules,
    Shifts,
    Demand,
    Contracts,
    Skills,
    Absences,
    Wishes,
    Before,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub section: Section,
    /// `None` holds the place of an empty section.
    pub part: Option<Part>,
}

pub struct List<'a> {
    app: &'a App,
    roster: &'a Roster,
    lines: Vec<Line>,
    width: u16,
    price_width: u16,
}

impl Section {
    const ALL: [Self; 12] = [
        Self::Plan,
        Self::Sites,
        Self::Open,
        Self::Sales,
        Self::Rules,
        Self::Shifts,
        Self::Demand,
        Self::Contracts,
        Self::Skills,
        Self::Absences,
        Self::Wishes,
        Self::Before,
    ];

    fn title(self) -> &'static str {
        [
            "Plan",
            "Sites",
            "Open",
            "Sales",
            "Rules",
            "Shifts",
            "Demand",
            "Contracts",
            "Skills",
            "Absences",
            "Wishes",
            "Before",
        ][self as usize]
    }

    fn parts(self, roster: &Roster) -> Vec<Part> {
        let all = |count: usize, part: fn(usize) -> Part| (0..count).map(part).collect();
        let with_breaks = |shift: usize| {
            [Part::Shift(shift)]
                .into_iter()
                .chain((0..roster.shifts[shift].breaks.len()).map(move |index| Part::Break(shift, index)))
        };
        let hours = |place: Place| {
            let own = opening::of(roster, place);
            let closed = (!opening::unlisted(own).is_empty()).then_some(Part::Closed(place));
            (0..own.len()).map(move |index| Part::Opening(place, index)).chain(closed)
        };
        match self {
            Self::Plan => vec![Part::Plan],
            Self::Sites => all(roster.sites.len(), Part::Site),
            Self::Open => [None].into_iter().chain((0..roster.sites.len()).map(Some)).flat_map(hours).collect(),
            Self::Sales => all(roster.sales.len(), Part::Sales),
            Self::Absences => all(roster.absence_kinds.len(), Part::AbsenceKind),
            Self::Rules => all(roster.rules.len(), Part::Rule),
            Self::Shifts => (0..roster.shifts.len()).flat_map(with_breaks).collect(),
            Self::Demand => all(roster.demand.len(), Part::Demand),
            Self::Contracts => all(roster.contracts.len(), Part::Contract),
            Self::Skills => all(roster.skills.len(), Part::Skill),
            Self::Wishes => all(roster.wishes.len(), Part::Wish),
            Self::Before => all(roster.history.as_ref().map_or(0, |history| history.worked.len()), Part::Worked),
        }
    }
}

pub fn lines(roster: &Roster) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for section in Section::ALL {
        let parts: Vec<Part> = section.parts(roster);
        let is_rare = matches!(section, Section::Sites | Section::Sales | Section::Absences);
        lines.extend((parts.is_empty() && !is_rare).then_some(Line { section, part: None }));
        lines.extend(parts.into_iter().map(|part| Line { section, part: Some(part) }));
    }
    lines
}

impl<'a> List<'a> {
    pub fn new(app: &'a App, roster: &'a Roster, width: u16) -> Self {
        let list = Self { app, roster, lines: lines(roster), width, price_width: 0 };
        let widest = (0..list.lines.len()).map(|row| text::width(&list.price_cell(row).text)).max();
        Self { price_width: widest.unwrap_or(0).max(6), ..list }
    }

    fn rule(&self, row: usize) -> Option<&'a Rule> {
        if let Part::Rule(index) = self.lines[row].part? { Some(&self.roster.rules[index]) } else { None }
    }

    fn futility(&self, row: usize) -> Option<Futility> {
        self.scored(row).and_then(|(index, rota)| self.app.states.get::<State>().futility(&rota.model, index))
    }

    fn price_cell(&self, row: usize) -> Cell {
        let money = |price: Money| self.app.settings().amount(price, self.rule(row).is_some_and(Rule::is_pay));
        match (self.price(row), self.rule(row)) {
            (Some(Some(price)), _) => Cell::number(money(price), Role::Plain),
            (None, _) => Cell::default(),
            (_, Some(rule)) if rule.is_pay() => Cell::default(),
            // A narrow screen keeps its room for the sentences.
            (_, Some(rule)) if rule.matters.is_some() && self.width < ROOMY => Cell::number(
                rule.matters.text().replace("a little", "little").replace("a fair amount", "fair"),
                Role::Plain,
            ),
            (_, Some(rule)) if rule.matters.is_some() => {
                let now = self.points(row).map(|price| format!(" {}", money(price))).unwrap_or_default();
                Cell::number(rule.matters.text() + &now, Role::Plain)
            }
            _ => Cell::number("must", Role::Muted),
        }
    }

    /// What one breach of a rule comes to in the plan on screen.
    fn points(&self, row: usize) -> Option<Money> {
        self.scored(row).and_then(|(index, rota)| rota.model.rules[index].penalty.price())
    }

    /// Why no one could ever meet the demand on this line.
    fn unmet(&self, row: usize) -> Option<&'a String> {
        let (Part::Demand(index), rota) = self.lines[row].part.zip(self.app.rota())? else { return None };
        let is_current = rota.basis.roster.demand.get(index) == self.roster.demand.get(index);
        self.app.states.get::<State>().unmet(&rota.model, index).filter(|_| is_current)
    }

    /// The price of a rule or of a wish; the inner `None` is one that must hold.
    fn price(&self, row: usize) -> Option<Option<Money>> {
        match self.lines[row].part? {
            Part::Rule(index) => Some(self.roster.rules[index].cost),
            Part::Wish(index) => Some(self.roster.wishes[index].parts().3),
            _ => None,
        }
    }

    /// A rule's index and the plan on screen, unless that is still the plan of other rules.
    fn scored(&self, row: usize) -> Option<(usize, &'a Rota)> {
        let (Part::Rule(index), rota): (Part, &Arc<Rota>) = self.lines[row].part.zip(self.app.rota())? else {
            return None;
        };
        (rota.model.rules.get(index)?.rule == self.roster.rules[index]).then_some((index, rota))
    }

    fn outcome(&self, row: usize) -> Option<Cell> {
        if self.unmet(row).is_some() {
            return Some(Cell::number("no one can", Role::Bad));
        }
        let (index, rota): (usize, &Rota) = self.scored(row)?;
        if let Some(futility) = self.futility(row) {
            return Some(match futility {
                Futility::NoOne => Cell::number("for no one", Role::Warning),
                Futility::NoShift => Cell::number("on no shift", Role::Warning),
                Futility::NoDay => Cell::number("on no day", Role::Warning),
                Futility::NeverHolds => Cell::number("impossible", Role::Bad),
            });
        }
        if contradiction(&rota.model, index).is_some() {
            return Some(Cell::number("clashes", Role::Bad));
        }
        if let Some(line) = rota.score.lines.iter().find(|line| line.account == Account::Rule(index)) {
            let role: Role = if line.amount == Money::ZERO { Role::Muted } else { Role::Plain };
            return Some(Cell::number(self.app.settings().amount(line.amount, line.is_pay), role));
        }
        Some(match against(&rota.score.breaches, index).count() {
            0 => Cell::number("kept", Role::Good),
            count => Cell::number(format!("{count} broken"), Role::Bad),
        })
    }

    fn words(&self, row: usize) -> Cell {
        match self.lines[row] {
            Line { part: Some(part), .. } => {
                Cell::new(words::of_part(part, self.roster, self.app.settings()), Role::Plain)
            }
            Line { section: Section::Before, .. } => Cell::new("no shifts from before the plan", Role::Muted),
            Line { section: Section::Open, .. } => Cell::new("always; Enter sets opening hours", Role::Muted),
            _ => Cell::new("none", Role::Muted),
        }
    }
}

fn against(items: &[Item], index: usize) -> impl Iterator<Item = &Item> {
    items.iter().filter(move |item| matches!(item.cause, Cause::Rule { rule, .. } if rule == index))
}

impl Sheet for List<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        let rules = self.lines.iter().position(|line| line.section == Section::Rules).unwrap_or(0);
        Shape { home: Spot::new(rules, 0), ..Shape::new(self.lines.len(), 3) }
    }

    fn name(&self, row: usize) -> Cell {
        let section: Section = self.lines[row].section;
        let opens: bool = row == 0 || self.lines[row - 1].section != section;
        Cell::new(if opens { section.title() } else { "" }, Role::Heading)
    }

    fn row_words(&self, row: usize) -> String {
        format!("{}: {}", self.lines[row].section.title(), self.words(row).text.trim())
    }

    fn header(&self, column: usize) -> Cell {
        Cell::number(["", "Price", "Now"][column], Role::Muted)
    }

    fn width(&self, column: usize) -> u16 {
        let around: u16 = text::width(Section::Contracts.title()) + self.price_width + OUTCOME_WIDTH + 5;
        [self.width.saturating_sub(around).clamp(12, 110), self.price_width, OUTCOME_WIDTH][column]
    }

    fn cell(&self, at: Spot) -> Cell {
        match at.column {
            PRICE => self.price_cell(at.row),
            OUTCOME => self.outcome(at.row).unwrap_or_default(),
            _ => self.words(at.row),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        if at.column == PRICE && self.price(at.row).is_some() { Entry::Number(1) } else { Entry::Fixed }
    }

    fn value(&self, at: Spot) -> String {
        if let Some(rule) = self.rule(at.row).filter(|rule| at.column == PRICE && rule.cost.is_none()) {
            return rule.matters.text();
        }
        self.price(at.row).filter(|_| at.column == PRICE).map_or_else(|| self.cell(at).text, |price| price.text())
    }

    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        let price: &mut Option<Money> = match (&mut draft.roster, self.lines[at.row].part, at.column) {
            (Some(roster), Some(Part::Rule(index)), PRICE) => {
                Price::read(text)?.put_on(&mut roster.rules[index]);
                return Ok(());
            }
            (Some(roster), Some(Part::Wish(index)), PRICE) => {
                let (Wish::For { cost, .. } | Wish::Against { cost, .. }) = &mut roster.wishes[index];
                cost
            }
            _ => return Err("Enter changes this line, and x removes it".into()),
        };
        Ok(price.set_text(text)?)
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let words: String = self.words(at.row).text;
        let first_fault: Option<String> = self.scored(at.row).and_then(|(index, rota)| {
            Some(
                against(&rota.score.breaches, index)
                    .chain(against(&rota.score.charges, index))
                    .next()?
                    .words(&rota.model),
            )
        });
        let amiss = self.scored(at.row).and_then(|(index, rota)| {
            self.futility(at.row).map(|it| it.words(&rota.model, index)).or_else(|| contradiction(&rota.model, index))
        });
        let amiss = amiss.or_else(|| self.unmet(at.row).cloned()).map(|words| text::capitalised(&words));
        match (at.column, self.lines[at.row].part?) {
            (PRICE, Part::Rule(index)) if self.roster.rules[index].is_pay() => {
                Some("For each hour, on top of the percentage".to_owned())
            }
            (PRICE, Part::Rule(index)) => {
                let price =
                    self.points(at.row).map_or("Points".to_owned(), |price| self.app.settings().in_points(price));
                Some(format!("{price} for each {}. Enter chooses how much it matters", self.roster.rules[index].unit()))
            }
            (PRICE, Part::Wish(_)) => {
                Some("Points for each day not granted. Cleared, the wish must be granted".to_owned())
            }
            (OUTCOME, _) => amiss.or(first_fault),
            _ => amiss.or(Some(words.trim().to_owned())),
        }
    }
}
