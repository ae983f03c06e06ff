//! The chosen number's picture: a sentence, a chart, and the plan in each range or at each value.

use ratatui::layout::Rect;

use super::chart::{self, Column};
use super::study::{self, Curve};
use super::{letter, section, sliders};
use crate::roster::Plan;
use crate::scenario::Money;
use crate::tui::frame::split_off;
use crate::tui::{App, Canvas, Cell, Outcome, Role, Shape, Sheet, Spot, text};
use crate::whatif::months::{Cost, Idle, Segment, Sweep};
use crate::whatif::vary::{Found, Number, Planned, Point, Unit};

pub const ID: &str = "whatif.ranges";

pub struct Ranges<'a> {
    app: &'a App,
    number: &'a Number,
    curve: &'a Curve,
    /// For each row, the index of its plan.
    plans: Vec<usize>,
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(ranges) = Ranges::new(app) else {
        canvas.text(area, "Working it out…", Role::Muted);
        return;
    };
    let area: Rect = ranges.sentences().iter().fold(area, |area, (role, words)| canvas.wrapped(area, words, *role));
    let rows: usize = match ranges.curve {
        Curve::Exact { sweep, .. } => sweep.segments.len(),
        Curve::Points { wanted, .. } => *wanted,
    };
    let (above, table): (Rect, Rect) = split_off(area, (rows + 1).min(usize::from(area.height / 2)) as u16);
    let (columns, ends): (Vec<Column>, [i64; 2]) = match ranges.curve {
        Curve::Exact { sweep, present, .. } => ranges.exact_columns(sweep, *present, chart::columns_in(above)),
        Curve::Points { points, wanted } => ranges.point_columns(points, chart::columns_in(above) / wanted),
    };
    chart::draw(canvas, above, &columns, ends.map(|end| ranges.number.write(end)), &ranges.number.text);
    canvas.grid(app, &ranges, table);
}

pub fn pointed_plan(app: &App) -> Option<(String, &[u32])> {
    let ranges: Ranges = Ranges::new(app).filter(|_| app.focus() == Some(ID))?;
    let row: usize = app.grids.cursor(ID).row;
    Some((format!("Plan {}", letter(*ranges.plans.get(row)?)), ranges.staff(row)?))
}

/// Gives the number a value of the row under the cursor, and puts that row's plan on screen.
pub fn take(app: &mut App) -> Outcome {
    let Some(number) = study::chosen(app).cloned() else { return Ok(()) };
    let row: usize = app.grids.cursor(ID).row;
    let (value, plan): (i64, Planned) = match app.views.whatif.curve.current(app)? {
        Curve::Exact { present, .. } if *present == Some(row) => return Err("this is the plan that you have".into()),
        Curve::Exact { sweep, .. } => {
            let segment: &Segment = &sweep.segments[row];
            let value: Money = segment.round_value().ok_or("no amount that can be typed lies in so narrow a range")?;
            (Unit::of_money(value), Planned::Months(segment.staff.clone()))
        }
        Curve::Points { points, .. } => (points[row].value, points[row].found.clone()?.plan),
    };
    sliders::adopt(app, &number, value, |draft| plan.save_in(draft))
}

impl<'a> Ranges<'a> {
    pub fn new(app: &'a App) -> Option<Self> {
        let curve: &Curve = app.views.whatif.curve.found.as_ref()?;
        let plans: Vec<usize> = match curve {
            Curve::Exact { sweep, .. } => (0..sweep.segments.len()).collect(),
            Curve::Points { points, .. } => {
                let runs = points.chunk_by(Point::has_same_plan).enumerate();
                runs.flat_map(|(plan, run)| std::iter::repeat_n(plan, run.len())).collect()
            }
        };
        Some(Self { app, number: study::chosen(app)?, curve, plans })
    }

    fn staff(&self, row: usize) -> Option<&'a [u32]> {
        match self.curve {
            Curve::Exact { sweep, .. } => Some(&sweep.segments.get(row)?.staff),
            Curve::Points { points, .. } => match &points.get(row)?.found.as_ref().ok()?.plan {
                Planned::Months(staff) => Some(staff),
                Planned::Roster(_) => None,
            },
        }
    }

    fn present_row(&self) -> Option<usize> {
        match self.curve {
            Curve::Exact { present, .. } => *present,
            Curve::Points { points, .. } => points.iter().position(|point| Some(point.value) == self.number.value),
        }
    }

    fn headings(&self) -> &'static [&'static str] {
        if matches!(self.curve, Curve::Exact { .. }) { &["From", "To"] } else { &["Value", "Cost", " Gave way"] }
    }

    fn sentences(&self) -> Vec<(Role, String)> {
        match self.curve {
            Curve::Exact { idle: Some(Idle { why, offer }), .. } => {
                let offer =
                    offer.iter().map(|offer| (Role::Accent, format!("It can if {}: y does that.", offer.words)));
                [(Role::Warning, format!("{why}."))].into_iter().chain(offer).collect()
            }
            Curve::Exact { sentence, .. } => vec![(Role::Plain, format!("{sentence}."))],
            Curve::Points { points, wanted } => {
                let unproven: usize = points.iter().flat_map(|point| &point.found).filter(|it| !it.is_proven).count();
                let standing: String = match unproven {
                    _ if points.len() < *wanted => format!("trying value {} of {wanted}…", points.len() + 1),
                    0 => "each plan is proven best".to_owned(),
                    _ => format!("{unproven} of {wanted} plans are not proven best (?)"),
                };
                vec![(Role::Plain, format!("{}: {standing}", self.number.label))]
            }
        }
    }

    /// The chart reaches past the end of the present plan's range, if that is not far.
    fn exact_columns(&self, sweep: &Sweep, present: Option<usize>, count: usize) -> (Vec<Column>, [i64; 2]) {
        let usual: i64 = self.app.views.whatif.scale(self.number).to;
        let next_tip: i64 = present.map_or(0, |index| Unit::of_money(sweep.segments[index].to.money()));
        let top: i64 = [usual, usual * 2, usual * 5].into_iter().find(|&top| top > next_tip).unwrap_or(usual);
        let last: i64 = count.max(2) as i64 - 1;
        let column = |x: i64| {
            let value: Money = Unit::to_money(top * x / last).min(Cost::LARGEST);
            let plan: usize = sweep.segment_at(value);
            let is_present: bool = self.number.value.is_some_and(|now| (now * last + top / 2) / top == x);
            Column {
                total: Some(sweep.best_total(value)),
                role: Role::Shift(plan),
                hatching: None,
                tag: letter(plan),
                is_present,
            }
        };
        ((0..count as i64).map(column).collect(), [0, top])
    }

    fn point_columns(&self, points: &[Point], each: usize) -> (Vec<Column>, [i64; 2]) {
        let mut columns: Vec<Column> = Vec::new();
        for (point, &plan) in points.iter().zip(&self.plans) {
            let found: Option<&Found> = point.found.as_ref().ok();
            let (role, hatching, sign): (Role, Option<&str>, &str) = match found {
                Some(Found { missing: Some(_), .. }) => (Role::Bad, Some("░"), "!"),
                Some(Found { is_proven: false, .. }) => (Role::Shift(plan), Some("▒"), "?"),
                _ => (Role::Shift(plan), None, ""),
            };
            let tag: String = found.map(|_| letter(plan) + sign).unwrap_or_default();
            let is_present: bool = Some(point.value) == self.number.value;
            let column: Column = Column { total: found.map(|found| found.cost), role, hatching, tag, is_present };
            columns.extend(std::iter::repeat_n(column, each.clamp(2, 9) - 1));
            columns.extend((each > 1).then(Column::default));
        }
        (columns, [points.first(), points.last()].map(|point| point.map_or(0, |point| point.value)))
    }

    fn point_cell(&self, point: &Point, column: usize) -> Cell {
        match (column, &point.found) {
            (0, _) => Cell::number(self.number.write(point.value), Role::Plain),
            (1, Ok(found)) if found.is_proven => Cell::number(found.cost, Role::Plain),
            (1, Ok(found)) => Cell::number(found.cost, Role::Plain).marked('?', Role::Warning),
            (2, Ok(Found { missing: Some(missing), .. })) => Cell::new(format!(" {missing}"), Role::Bad),
            (2, Err(_)) => Cell::new(" not allowed", Role::Muted),
            _ => Cell::new("", Role::Plain),
        }
    }

    fn describe_point(&self, point: &Point) -> String {
        let found: &Found = match &point.found {
            Ok(found) => found,
            Err(invalid) => return text::capitalised(&invalid.cause),
        };
        let mut parts: Vec<String> = vec![format!("costs {}", self.app.settings().money(found.cost))];
        parts.extend(found.missing.clone());
        parts.extend((!found.is_proven).then(|| "not proven best".to_owned()));
        if let (Planned::Roster(shifts), Some(rota)) = (&found.plan, self.app.rota()) {
            let plan: Plan = rota.model.plan_from(shifts);
            let of_newcomers: usize = shifts.iter().filter(|it| rota.model.person_index(&it.person).is_none()).count();
            parts.push(text::counted(plan.changes_from(&rota.plan).len() + of_newcomers, "change"));
        }
        format!("At {}: {}", self.number.write(point.value), parts.join(", "))
    }
}

impl Sheet for Ranges<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        let months: usize = section(self.app).filter(|_| self.number.is_monthly()).map_or(0, |it| it.months.len());
        let home: Spot = Spot::new(self.present_row().unwrap_or(0), 0);
        Shape { home, ..Shape::new(self.plans.len(), self.headings().len() + months) }
    }

    fn name(&self, row: usize) -> Cell {
        let sign: &str = if self.present_row() == Some(row) { "▸" } else { " " };
        Cell::new(format!("{sign}{}", letter(self.plans[row])), Role::Shift(self.plans[row]))
    }

    fn header(&self, column: usize) -> Cell {
        let month = || Some(section(self.app)?.months.get(column - self.headings().len())?.name.as_str());
        let heading: &str = self.headings().get(column).copied().or_else(month).unwrap_or_default();
        // The column of words follows the two of figures.
        if column == 2 && self.headings().len() > 2 {
            Cell::new(heading, Role::Muted)
        } else {
            Cell::number(heading, Role::Muted)
        }
    }

    fn width(&self, column: usize) -> u16 {
        let cells = (0..self.plans.len()).map(|row| text::width(&self.cell(Spot::new(row, column)).text));
        cells.fold(text::width(&self.header(column).text).min(9), u16::max)
    }

    fn cell(&self, at: Spot) -> Cell {
        match (at.column.checked_sub(self.headings().len()), self.curve) {
            (Some(month), _) => {
                self.staff(at.row).and_then(|staff| staff.get(month)).map_or_else(Cell::default, |people| {
                    let is_same: bool = self.app.views.months.staff().get(month) == Some(people);
                    Cell::number(people, if is_same { Role::Plain } else { Role::Changed })
                })
            }
            (None, Curve::Points { points, .. }) => self.point_cell(&points[at.row], at.column),
            (None, Curve::Exact { sweep, .. }) => match at.column {
                0 => Cell::number(sweep.segments[at.row].from, Role::Heading),
                _ if at.row + 1 == sweep.segments.len() => Cell::number("and up", Role::Muted),
                _ => Cell::number(sweep.segments[at.row].to, Role::Heading),
            },
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        match self.curve {
            Curve::Points { points, .. } => Some(self.describe_point(&points[at.row])),
            Curve::Exact { present, .. } if *present == Some(at.row) => Some("The plan that you have".to_owned()),
            Curve::Exact { sweep, .. } => {
                let value: Money = sweep.segments[at.row].round_value()?;
                let total: String = self.app.settings().money(sweep.best_total(value));
                Some(format!("Enter sets {} to {value}, where this plan costs {total}", sweep.cost.name()))
            }
        }
    }
}
