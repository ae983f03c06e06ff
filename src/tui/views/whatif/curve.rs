//! What has been found for the chosen number, as sentences and rows.

use super::chart::Column;
use super::letter;
use crate::scenario::{Invalid, Money, Settings};
use crate::tui::Role;
use crate::whatif::months::Idle;
use crate::whatif::ranges::{Ranges, Segment};
use crate::whatif::vary::{Number, Planned, Point, Points, Unit, Weighing};

pub enum Curve {
    /// A monthly cost, over every value. `present` is the range of the plan on screen.
    Months {
        ranges: Ranges<Planned>,
        present: Option<usize>,
        sentences: Vec<String>,
        idle: Option<Idle>,
    },
    Weight(Weighing),
    Points(Points),
}

/// A range of values with one plan.
pub struct Row<'a> {
    pub ends: [String; 2],
    /// The index of its plan's letter.
    pub letter: usize,
    pub plan: Result<&'a Planned, &'a Invalid>,
    /// The value that Enter takes, and the plan's cost there. `None` where no value can be typed.
    pub offer: Option<(i64, Money)>,
    /// The part of that cost that is pay, where it is known.
    pub pay: Option<Money>,
    pub missing: Option<&'a str>,
    pub is_proven: bool,
    pub is_present: bool,
}

impl Curve {
    pub fn ranges(&self) -> Option<&Ranges<Planned>> {
        match self {
            Self::Months { ranges, .. } | Self::Weight(Weighing { ranges, .. }) => Some(ranges),
            Self::Points(_) => None,
        }
    }

    pub fn rows(&self, number: &Number, settings: &Settings) -> Vec<Row<'_>> {
        match self {
            Self::Months { ranges, present, .. } => of_ranges((number, settings), ranges, *present, None),
            Self::Weight(Weighing { ranges, missing, .. }) => {
                let present: Option<usize> = number.value.map(|now| ranges.segment_at(Unit::to_money(now)));
                of_ranges((number, settings), ranges, present, missing.as_deref())
            }
            Self::Points(points) => {
                let runs = points.runs().enumerate();
                runs.flat_map(|(letter, run)| {
                    run.chunk_by(reads_alike).map(move |it| of_points((number, settings), it, letter))
                })
                .collect()
            }
        }
    }

    /// The chart's column for a value. Between points, it is that of the one below.
    pub fn column(&self, value: i64) -> Option<Column> {
        let (ranges, holds): (&Ranges<Planned>, bool) = match self {
            Self::Months { ranges, .. } => (ranges, true),
            Self::Weight(weighing) => (&weighing.ranges, weighing.missing.is_none()),
            Self::Points(all) => {
                let (letter, run): (usize, &[Point]) =
                    all.runs().enumerate().filter(|it| it.1[0].value <= value).last()?;
                let point: &Point = run.iter().rfind(|point| point.value <= value)?;
                return Some(Column::new(point.found.as_ref().ok()?.cost, letter, point.holds(), point.is_proven()));
            }
        };
        let (letter, total): (usize, Money) =
            (ranges.segment_at(Unit::to_money(value)), ranges.best_total(Unit::to_money(value)));
        Some(Column::new(total, letter, holds, ranges.segments[letter].is_proven))
    }

    pub fn sentences(&self, number: &Number, settings: &Settings) -> Vec<(Role, String)> {
        let plan = |index: usize| format!("Plan {}", letter(index));
        let (sentences, left): (Vec<String>, usize) = match self {
            Self::Months { idle: Some(Idle { why, offer }), .. } => {
                let offer = offer.iter().map(|it| (Role::Accent, format!("It can if {}: y does that.", it.words)));
                return [(Role::Warning, format!("{why}."))].into_iter().chain(offer).collect();
            }
            Self::Months { sentences, .. } => (sentences.clone(), 0),
            Self::Weight(weighing) => (Vec::from_iter(weighing.sentence(number, settings, plan)), weighing.left),
            Self::Points(points) => (points.sentences(number, plan), points.left),
        };
        let is_doubted = |row: &Row| row.plan.is_ok() && !row.is_proven;
        let note: Option<String> = match left {
            0 => self
                .rows(number, settings)
                .iter()
                .any(is_doubted)
                .then(|| "? not proven: a better plan may exist".to_owned()),
            _ => Some(format!("Planning… {left} to go")),
        };
        let words: Option<String> = Some(sentences.join(" ")).filter(|words| !words.is_empty());
        words.map(|words| (Role::Plain, words)).into_iter().chain(note.map(|note| (Role::Muted, note))).collect()
    }
}

fn of_ranges<'a>(
    (number, settings): (&Number, &Settings),
    ranges: &'a Ranges<Planned>,
    present: Option<usize>,
    missing: Option<&'a str>,
) -> Vec<Row<'a>> {
    let row = |(letter, segment): (usize, &'a Segment<Planned>)| {
        let is_present: bool = present == Some(letter);
        let value: Option<Money> = if is_present { number.value.map(Unit::to_money) } else { segment.round_value() };
        let [from, to]: [String; 2] = segment.ends(|amount| number.amount(amount, settings));
        Row {
            ends: [from, if segment.is_open() { "and up".to_owned() } else { to }],
            letter,
            plan: Ok(&segment.plan),
            offer: value.map(|value| (Unit::of_money(value), ranges.best_total(value))),
            pay: None,
            missing,
            is_proven: segment.is_proven,
            is_present,
        }
    };
    ranges.segments.iter().enumerate().map(row).collect()
}

fn reads_alike(one: &Point, next: &Point) -> bool {
    matches!((&one.found, &next.found), (Ok(one), Ok(next)) if (one.cost, &one.missing) == (next.cost, &next.missing))
}

/// Enter takes the value nearest to the present one.
fn of_points<'a>((number, settings): (&Number, &Settings), alike: &'a [Point], letter: usize) -> Row<'a> {
    let distance = |point: &&Point| point.value.abs_diff(number.value.unwrap_or(0));
    let (first, last): (&Point, &Point) = (&alike[0], &alike[alike.len() - 1]);
    let nearest: &Point = alike.iter().min_by_key(distance).unwrap_or(first);
    let end = |point: &Point| number.in_words(point.value, settings);
    Row {
        ends: [end(first), if alike.len() > 1 { end(last) } else { String::new() }],
        letter,
        plan: nearest.found.as_ref().map(|found| &found.plan),
        offer: nearest.found.as_ref().ok().map(|found| (nearest.value, found.cost)),
        pay: nearest.found.as_ref().ok().and_then(|found| found.pay),
        missing: nearest.found.as_ref().ok().and_then(|found| found.missing.as_deref()),
        is_proven: alike.iter().all(Point::is_proven),
        is_present: Some(nearest.value) == number.value,
    }
}
