//! The chosen number's picture: a sentence, a chart, and the plan in each range.

use ratatui::layout::Rect;

use super::chart::{self, Column};
use super::curve::{Curve, Row};
use super::state::State;
use super::{letter, section, sliders, state};
use crate::scenario::headcount::Month;
use crate::scenario::{Heads, Money, Scenario};
use crate::tui::canvas::split_off;
use crate::tui::{App, Canvas, Cell, Outcome, Role, Shape, Sheet, Spot, text};
use crate::whatif::ranges::LARGEST;
use crate::whatif::vary::{Number, Planned, Scale, Unit};

pub const ID: &str = "whatif.ranges";
const WIDEST_CHANGE: u16 = 22;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Heading {
    From,
    To,
    Cost,
    GaveWay,
    /// How the plan differs from the one above, which may be in a month that is out of sight.
    Change,
    Month(usize),
}

pub struct Picture<'a> {
    app: &'a App,
    number: &'a Number,
    curve: &'a Curve,
    rows: Vec<Row<'a>>,
    headings: Vec<Heading>,
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(picture) = Picture::new(app) else {
        canvas.text(area, "Working it out…", Role::Muted);
        return;
    };
    let sentences: Vec<(Role, String)> = picture.curve.sentences(picture.number, app.settings());
    let area: Rect = sentences.iter().fold(area, |area, (role, words)| canvas.wrapped(area, words, *role));
    let (above, table): (Rect, Rect) =
        split_off(area, (picture.rows.len() + 1).min(usize::from(area.height / 2)) as u16);
    picture.draw_chart(canvas, above);
    canvas.grid(app, &picture, table);
}

/// Until the keys come to the table, its cursor stays with the present value, and keeps that row in sight.
pub fn follow_present(app: &mut App) {
    if let Some(home) = Picture::new(app).filter(|_| app.focus() != Some(ID)).map(|picture| picture.shape().home) {
        app.grids.set_cursor(ID, home);
    }
}

pub fn pointed_plan(app: &App) -> Option<(usize, Planned)> {
    let picture: Picture = Picture::new(app).filter(|_| app.focus() == Some(ID))?;
    let row: &Row = picture.rows.get(app.grids.cursor(ID).row)?;
    Some((row.letter, row.plan.ok()?.clone()))
}

/// Gives the number a value of the row under the cursor, and puts that row's plan on screen.
pub fn take(app: &mut App) -> Outcome {
    let Some(number) = state::chosen(app).cloned() else { return Ok(()) };
    let rows: Vec<Row> = app.states.get::<State>().curve.current(app)?.rows(&number, app.settings());
    let Some(row) = rows.get(app.grids.cursor(ID).row) else { return Ok(()) };
    let plan: &Planned = row.plan.map_err(Clone::clone)?;
    if row.is_present && is_on_screen(app, plan) {
        return Err("this is the plan that you have".into());
    }
    let (value, _): (i64, Money) =
        row.offer.ok_or("this range is too narrow to type an amount in; choose the row above or below")?;
    let mut draft: Scenario = number.set(app.scenario(), value)?;
    plan.save_in(&mut draft, &number);
    sliders::adopt(app, &number, value, draft)
}

fn is_on_screen(app: &App, plan: &Planned) -> bool {
    match plan {
        Planned::Months(staff) => super::staff(app) == staff,
        Planned::Roster(shifts) => app.rota().is_some_and(|rota| rota.model.assignments(&rota.plan) == **shifts),
    }
}

impl<'a> Picture<'a> {
    pub fn new(app: &'a App) -> Option<Self> {
        let (curve, number): (&Curve, &Number) = (app.states.get::<State>().curve.found.as_ref()?, state::chosen(app)?);
        let rows: Vec<Row> = curve.rows(number, app.settings());
        let months: usize = section(app).filter(|_| number.is_monthly()).map_or(0, |it| it.months.len());
        let mut headings: Vec<Heading> = vec![Heading::From, Heading::To];
        headings.extend((!matches!(curve, Curve::Months { .. })).then_some(Heading::Cost));
        headings.extend(rows.iter().any(|it| it.missing.is_some() || it.plan.is_err()).then_some(Heading::GaveWay));
        headings.extend((months > 0 && rows.len() > 1).then_some(Heading::Change));
        headings.extend((0..months).map(Heading::Month));
        Some(Self { app, number, curve, rows, headings })
    }

    /// A monthly cost's chart reaches past the end of the present plan's range, if that is not far.
    fn extent(&self) -> Scale {
        let scale: Scale = self.app.states.get::<State>().scale(self.number);
        let Curve::Months { ranges, present: Some(present), .. } = self.curve else { return scale };
        let next_tip: i64 = Unit::of_money(ranges.segments[*present].to.money());
        let to: Option<i64> = [1, 2, 5].map(|times| scale.to * times).into_iter().find(|&top| top > next_tip);
        Scale { to: to.unwrap_or(scale.to).min(Unit::of_money(LARGEST)), ..scale }
    }

    fn draw_chart(&self, canvas: &mut Canvas, area: Rect) {
        let (Scale { from, to, step }, count): (Scale, i64) = (self.extent(), chart::columns_in(area) as i64);
        // The last point gets as many columns as the others.
        let (length, last): (i64, i64) = match self.curve {
            Curve::Points(_) => (to - from + step, count.max(1)),
            _ => (to - from, (count - 1).max(1)),
        };
        let solved: i64 = match self.curve {
            Curve::Points(all) if all.left > 0 => all.points.last().map_or(from, |point| point.value + step),
            _ => i64::MAX,
        };
        let value = |x: i64| from + length * x / last;
        let columns: Vec<Option<Column>> =
            (0..count).map(|x| self.curve.column(value(x)).filter(|_| value(x) < solved)).collect();
        let present: Option<i64> = self.number.value.and_then(|now| (0..count).find(|&x| value(x) >= now));
        let ends: [String; 2] = [from, to].map(|end| self.number.write(end));
        chart::draw(canvas, area, &columns, ends, present.map(|x| (x as u16, self.number.text.as_str())));
    }

    /// "Mar +1, Jun-Jul -2", from the row above.
    fn change(&self, row: usize) -> Option<String> {
        let (Planned::Months(before), Planned::Months(now)) =
            (self.rows[row.checked_sub(1)?].plan.ok()?, self.rows[row].plan.ok()?)
        else {
            return None;
        };
        let step = |(was, is): (&Heads, &Heads)| format!("{}{}", if is < was { '-' } else { '+' }, was.abs_diff(*is));
        let months = section(self.app)?.months.iter().map(|month| &month.name);
        let steps = Vec::from_iter(months.zip(before.iter().zip(now.iter()).map(step)));
        let runs = steps.chunk_by(|one, next| one.1 == next.1).filter(|run| run[0].1 != "+0");
        let words = runs.map(|run| match run {
            [(first, step), .., (last, _)] => format!("{first}-{last} {step}"),
            _ => format!("{} {}", run[0].0, run[0].1),
        });
        Some(text::cut(&Vec::from_iter(words).join(", "), WIDEST_CHANGE))
    }

    fn cost_cell(&self, at: Spot) -> Cell {
        let row: &Row = &self.rows[at.row];
        let words: String = match self.curve.ranges().map(|ranges| &ranges.segments[at.row]) {
            Some(segment) => {
                let [low, high]: [String; 2] = [segment.from, segment.to].map(|end| chart::short(segment.total(end)));
                if low == high { low } else { format!("{low}-{high}") }
            }
            None => row.offer.map(|(_, cost)| cost.to_string()).unwrap_or_default(),
        };
        let cell: Cell = Cell::number(words, Role::Plain);
        if row.is_proven || row.plan.is_err() { cell } else { cell.marked('?', Role::Warning) }
    }
}

impl Sheet for Picture<'_> {
    fn id(&self) -> &'static str {
        ID
    }

    fn shape(&self) -> Shape {
        let home: Spot = Spot::new(self.rows.iter().position(|row| row.is_present).unwrap_or(0), 0);
        Shape { home, ..Shape::new(self.rows.len(), self.headings.len()) }
    }

    fn name(&self, row: usize) -> Cell {
        let row: &Row = &self.rows[row];
        Cell::new(format!("{}{}", if row.is_present { "▸" } else { " " }, letter(row.letter)), Role::Shift(row.letter))
    }

    fn header(&self, column: usize) -> Cell {
        let months: &[Month] = section(self.app).map_or(&[], |section| &section.months);
        match self.headings[column] {
            Heading::From => Cell::number("From", Role::Muted),
            Heading::To => Cell::number("To", Role::Muted),
            Heading::Cost => Cell::number("Cost", Role::Muted),
            Heading::GaveWay => Cell::new(" Problems", Role::Muted),
            Heading::Change => Cell::new(" Changes", Role::Muted),
            Heading::Month(month) => Cell::number(&months[month].name, Role::Muted),
        }
    }

    fn width(&self, column: usize) -> u16 {
        let cells = (0..self.rows.len()).map(|row| text::width(&self.cell(Spot::new(row, column)).text));
        cells.fold(text::width(&self.header(column).text).min(9), u16::max)
    }

    fn cell(&self, at: Spot) -> Cell {
        let row: &Row = &self.rows[at.row];
        match (self.headings[at.column], row.plan) {
            (Heading::From, _) => Cell::number(&row.ends[0], Role::Heading),
            (Heading::To, _) => Cell::number(&row.ends[1], Role::Heading),
            (Heading::Cost, _) => self.cost_cell(at),
            (Heading::Change, _) => Cell::new(format!(" {}", self.change(at.row).unwrap_or_default()), Role::Changed),
            (Heading::GaveWay, Ok(_)) => Cell::new(format!(" {}", row.missing.unwrap_or_default()), Role::Bad),
            (Heading::GaveWay, Err(_)) => Cell::new(" not allowed", Role::Muted),
            (Heading::Month(month), Ok(Planned::Months(staff))) if month < staff.len() => {
                let is_same: bool = super::staff(self.app).get(month) == Some(&staff[month]);
                Cell::number(staff[month], if is_same { Role::Plain } else { Role::Changed })
            }
            (Heading::Month(_), _) => Cell::default(),
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let row: &Row = &self.rows[at.row];
        let plan: &Planned = match row.plan {
            Ok(plan) => plan,
            Err(invalid) => return Some(text::capitalised(&invalid.cause)),
        };
        let (value, cost): (i64, Money) = row.offer?;
        let standing: String = super::standing(self.app, (cost, row.pay), row.missing, row.is_proven);
        let name: &str = self.number.cost().map_or(&self.number.label, |cost| cost.title());
        Some(match row.is_present {
            true if is_on_screen(self.app, plan) => format!("The plan that you have {standing}"),
            true => format!("Enter takes this plan, which {standing}"),
            false => {
                let value: String = self.number.in_words(value, self.app.settings());
                format!("Enter sets {name} to {value}, where this plan {standing}")
            }
        })
    }
}
