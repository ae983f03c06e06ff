//! Finding the figures in a sheet, each with its day and its label.

use super::figures::{self, is_a_figure};
use super::labels::{Label, Labels};
use super::{Found, Record, Unit, When};
use crate::files::import::{
    Refusal,
    account::Use,
    layout::{
        days::{self, Dated, Period},
        grid::Grid,
        list::{List, Test, not_a_date},
        outline::Outline,
        under_days::Sub,
    },
    pointing::Holds,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        date::{self, Parts},
        number,
        sort::{self, Sort},
        words::{self, Term},
    },
};
use crate::scenario::{Days, Seconds};

const FIGURES: [Term; 4] = [Term::Required, Term::Desired, Term::Most, Term::Calls];
const SAY_WHEN: [Term; 5] = [Term::Date, Term::Shift, Term::Time, Term::StartTime, Term::From];
const COLUMNS: [Term; 13] = [
    Term::HandleTime,
    Term::Calls,
    Term::Most,
    Term::Desired,
    Term::Required,
    Term::Skill,
    Term::Date,
    Term::StartTime,
    Term::EndTime,
    Term::From,
    Term::To,
    Term::Time,
    Term::Shift,
];
const SIDES: [Holds; 3] = [Holds::Shift, Holds::Times, Holds::Skill];

/// Under a day, a shift or a role, an empty cell asks for no one.
fn needed(unit: Unit, reading: &mut Reading, cell: Cell) -> Result<[Option<u32>; 3], Refusal> {
    figures::needed(unit, reading, cell).map(|[least, desired, most]| [least.or(Some(0)), desired, most])
}

fn record(label: Label, figures: [Option<u32>; 3], cell: Cell) -> Option<Record> {
    let Label { when, open, skill, is_skipped } = label;
    (!is_skipped).then(|| Record { on: None, when: when.unwrap_or(When::Day), open, skill, figures, place: cell.place })
}

/// Each role and figure of `2 cooks, 1 waiter` or `Cook=2; Waiter=1`.
fn by_role(cell: Cell<'_>) -> Option<Vec<(Cell<'_>, u32)>> {
    let is_a_digit = |letter: char| letter.is_ascii_digit();
    let pair = |piece| {
        let piece: &str = str::trim(piece);
        let role = if piece.starts_with(is_a_digit) {
            piece.trim_start_matches(is_a_digit)
        } else {
            piece.trim_end_matches(is_a_digit)
        };
        let count = piece.strip_suffix(role).or(piece.strip_prefix(role))?.parse().ok()?;
        let text = role.trim_matches([' ', '=', ':', '×']).trim_start_matches("x ").trim_end_matches(" x");
        (text.starts_with(char::is_alphabetic) && text.len() > 1).then_some((Cell { text, ..cell }, count))
    };
    cell.text.split([',', ';', '+', '&', '\n']).map(pair).collect()
}

/// The columns of a list that are headed with a skill or a shift, and hold its figures.
fn labelled<'a>(labels: &Labels, list: &List<'a>) -> Vec<(usize, Cell<'a>)> {
    let is_one = |(column, cell): &(usize, Cell)| {
        let has_ranges = || {
            list.texts(*column).next().is_some() && list.texts(*column).all(|it| is_a_figure(it) || Term::Off.is(it))
        };
        !number::is_number(cell.text)
            && labels.knows(cell.text)
            && (Sort::of_all(list.texts(*column)) == Sort::Count || has_ranges())
    };
    list.other_headings().into_iter().filter(is_one).collect()
}

/// Whether a list with no column of figures says when in each row, and in no heading.
fn is_by_row(labels: &Labels, list: &List) -> bool {
    let holds = |term: Term, test: Test| list.column(term).is_none_or(|column| list.texts(column).take(1).any(test));
    let is_a_day = |text: &str| date::parse_with_time(text).is_some_and(|it| it.0.only_number().is_none());
    let is_no_day = |text: &str| labels.knows(text) || date::parse(text).is_none();
    let says_what = list.has(&[Term::Date, Term::From, Term::Shift]) && list.has(&SAY_WHEN[1..]);
    (says_what || list.has(&SAY_WHEN) && !labelled(labels, list).is_empty())
        && holds(Term::Date, &is_a_day)
        && [Term::Shift, Term::Time]
            .iter()
            .filter_map(|&term| list.column(term))
            .flat_map(|it| list.texts(it))
            .all(is_no_day)
        && list.other_headings().iter().all(|(_, cell)| date::parse(cell.text).is_none())
        && (labels.unit == Unit::People || !labelled(labels, list).is_empty())
}

pub fn read(labels: &Labels, reading: &mut Reading) -> Result<Found, Refusal> {
    let sheet = reading.sheet;
    let has_figures = |list: &List| list.has(&FIGURES) && !list.is_a_grid();
    let headed = List::find(sheet, &COLUMNS, &|list| has_figures(list) && list.has(&SAY_WHEN));
    if let Some(list) =
        headed.or_else(|| List::find(sheet, &COLUMNS, &|list| is_by_row(labels, list) && !list.is_a_grid()))
    {
        return listed(labels, reading, list.with_days());
    }
    let is_label = |text: &str| labels.knows(text) && !number::is_number(text);
    let is_known = |text: &str| labels.knows(text);
    let outline = |is_known: Test| Outline::find(sheet, is_known, &SIDES).filter(Outline::knows_any);
    let period = Period::of(labels.roster);
    if let Some(outline) =
        outline(&is_label).filter(|it| !it.heads_a_column()).or_else(|| outline(&is_known).filter(Outline::names_days))
    {
        return gridded(labels, &outline.settle(reading, period)?, reading);
    }
    let unlabelled = |term: Term, test: Test| List::find(sheet, &COLUMNS, &has_figures)?.with_content(term, test);
    let is_moment =
        |text: &str| is_label(text) || date::parse_with_time(text).is_some_and(|(_, time)| !time.is_empty());
    let wanted: [(Term, Test); 2] = [(Term::Time, &is_moment), (Term::Required, &number::is_number)];
    let mut bare =
        sheet.both_ways().into_iter().map(|it| List::by_content(it, &wanted).under_any_heading(Term::Time, &is_moment));
    let list = unlabelled(Term::Time, &is_known)
        .or_else(|| unlabelled(Term::Date, &|text| matches!(Sort::of(text), Sort::Dates | Sort::Weekdays)))
        .or_else(|| bare.find(|list| list.has(&[Term::Time]) && has_figures(list)));
    if let Some(list) = list {
        return listed(labels, reading, list);
    }
    // Words beside figures under days may be shifts or skills that the plan calls something else.
    let is_of_figures =
        |it: &Outline| it.cells().next().is_some() && it.cells().all(|it| is_a_figure(it) || Term::Off.is(it));
    let has_words =
        |it: &Outline| it.labels().any(|label| label.contains(char::is_alphabetic) && date::parse(label).is_none());
    match Outline::find(sheet, &|_| false, &SIDES).filter(|it| it.names_days() && is_of_figures(it) && has_words(it)) {
        Some(outline) if labels.unit == Unit::People => gridded(labels, &outline.settle(reading, period)?, reading),
        _ => Ok(Found::default()),
    }
}

fn gridded(labels: &Labels, grid: &Grid, reading: &mut Reading) -> Result<Found, Refusal> {
    let (table, mut records) = (grid.table, Vec::<Record>::new());
    let is_headed = |column: usize, term: Term| grid.heading_of(column).is_some_and(|cell| term.is(cell.text));
    let is_a_label = |&column: &usize| {
        let is_known = |text: &str| !number::is_number(text) && labels.knows(text);
        let is_pointed = SIDES.iter().any(|&holds| table.column_with(holds) == Some(column));
        is_pointed
            || is_headed(column, Term::Skill)
            || is_headed(column, Term::Shift)
            || grid.rows().any(|(_, row)| is_known(table.cell(row, column).text))
    };
    let mut sides: Vec<usize> = grid.sides().into_iter().filter(is_a_label).chain([grid.labels.column]).collect();
    sides.sort_unstable();
    sides
        .iter()
        .filter_map(|&it| grid.heading_of(it).filter(|_| it != grid.labels.column))
        .for_each(|it| _ = reading.take(it, Use::Heading));
    let holidays = grid.sides().into_iter().find(|&column| is_headed(column, Term::Holidays));
    holidays.and_then(|it| grid.heading_of(it)).into_iter().for_each(|it| _ = reading.take(it, Use::Heading));
    let mut section = Label::default();
    let mut latest: Vec<Option<Cell>> = vec![None; sides.len()];
    for (block, row) in grid.rows() {
        let figures = || block.days.iter().flat_map(|day| &day.subs).map(|sub| grid.cell(row, sub.0).text);
        let own: Vec<Cell> = sides.iter().map(|&column| table.cell_or_above(row, column)).collect();
        let Some(first) = own.iter().position(|cell| !cell.is_blank()) else { continue };
        let is_known = own.iter().any(|cell| labels.knows(cell.text));
        if !is_known && (Term::Total.is_in(own[first].text) || !figures().any(is_a_figure)) {
            continue;
        }
        // A shift may be written only beside the first of its skills.
        latest[first..]
            .iter_mut()
            .zip(&own[first..])
            .for_each(|(held, &cell)| *held = Some(cell).filter(|it| !it.is_blank()));
        let mut label = Label::default();
        for (cell, &column) in latest.iter().zip(&sides).filter_map(|(cell, column)| Some(((*cell)?, column))) {
            let read = labels.of(reading.take(cell, Use::Entry), is_headed(column, Term::Skill))?;
            label = match (label.when, read.when) {
                (Some(When::From(start, None)), Some(When::From(end, None))) => {
                    labels.read(&format!("{start}-{end}")).unwrap_or_default().or(&label)
                }
                _ => label.or(&read),
            };
        }
        // Or alone in a row above them.
        let next =
            (row + 1 < block.rows.end).then(|| labels.read(table.cell(row + 1, grid.labels.column).text)).flatten();
        if figures().all(str::is_empty) && next.is_some_and(|next| next.when.is_some() != label.when.is_some()) {
            section = label;
            continue;
        }
        if let Some(cell) = holidays.map(|column| table.cell(row, column)).filter(|cell| !cell.is_blank()) {
            let figures = needed(labels.unit, reading, cell)?;
            let own = record(label.clone().or(&section), figures, cell);
            records.extend(own.map(|it| Record { on: Some(Days::Holiday), ..it }));
        }
        for day in &block.days {
            let earlier = records.len();
            for &(column, sub) in &day.subs {
                let (cell, mut label, mut figures) = (grid.cell(row, column), label.clone().or(&section), [None; 3]);
                let which = if let Sub::Slot(text) = sub {
                    FIGURES[..3].iter().position(|term| term.is(text))
                } else {
                    Some(0)
                };
                if let (Sub::Slot(text), None) = (sub, which) {
                    label = label.or(&labels.of(Cell { text, ..cell }, false)?);
                }
                match which {
                    None | Some(0) => figures = needed(labels.unit, reading, cell)?,
                    Some(which) => figures[which] = figures::one(labels.unit, reading, cell)?,
                }
                match records[earlier..].last_mut().filter(|_| matches!(sub, Sub::Slot(_)) && which.is_some()) {
                    Some(held) => held.figures = [0, 1, 2].map(|it| held.figures[it].or(figures[it])),
                    None => records.extend(
                        record(label, figures, cell).map(|it| Record { on: Some(grid.days_of(row, day)), ..it }),
                    ),
                }
            }
        }
    }
    Ok(Found { records, ..Found::default() })
}

/// The row's day, if it has one, and its shift or time: from columns of their own, or from one.
fn moment<'a>(
    labels: &Labels,
    reading: &mut Reading,
    list: &List<'a>,
    row: usize,
) -> Result<(Option<Dated<'a>>, Label), Refusal> {
    let (mut day, mut times): (Option<Dated>, Option<Cell>) = (None, None);
    let mut shift: Option<Cell> = None;
    for term in SAY_WHEN {
        let Some(cell) = list.take(reading, row, term) else { continue };
        match date::parse_with_time(cell.text).filter(|_| term == Term::Date || !labels.knows(cell.text)) {
            Some((written, text)) if day.is_none() => {
                day = Some((cell, written));
                times = Some(Cell { text, ..cell }).filter(|it| !it.is_blank());
            }
            _ if term == Term::Date && Term::EveryDay.is(cell.text) => {}
            _ if term == Term::Date => return Err(not_a_date(cell)),
            _ if term == Term::Shift => shift = Some(cell),
            Some((_, text)) if !text.is_empty() => times = Some(Cell { text, ..cell }),
            _ => times = Some(cell),
        }
    }
    if let Some(((_, written), cell)) = day.as_mut().zip(list.take(reading, row, Term::DayName)) {
        *written = written.with(Parts { weekday: words::weekday(cell.text), ..Parts::default() });
    }
    let end = list.take(reading, row, Term::EndTime).or_else(|| list.take(reading, row, Term::To));
    let clock = |text: &'a str| date::parse_with_time(text).map(|it| it.1).filter(|it| !it.is_empty()).unwrap_or(text);
    let both = times.zip(end).map(|(start, end)| format!("{}-{}", start.text, clock(end.text)));
    let times = times.or(end).map(|cell| Cell { text: both.as_deref().unwrap_or(cell.text), place: cell.place });
    let label = match (shift, times) {
        (Some(shift), Some(times)) if labels.knows(shift.text) => {
            let (named, timed) = (labels.of(shift, false)?, labels.read(times.text).unwrap_or_default());
            if named.when.is_some_and(|when| timed.when != Some(when)) {
                reading.note(format!(
                    "{} keeps the plan's hours, where the table has {}",
                    quoted(shift.text),
                    quoted(times.text)
                ));
            }
            named.or(&timed)
        }
        (Some(shift), Some(times)) => {
            reading.note(format!("{} is no shift of this plan, so its times were used", quoted(shift.text)));
            labels.of(times, false)?
        }
        (Some(cell), None) | (None, Some(cell)) => labels.of(cell, false)?,
        (None, None) => Label::default(),
    };
    Ok((day, label))
}

/// `200`, `3:20` or `00:03:20`. A small number is of minutes.
fn seconds(text: &str) -> Option<f64> {
    let parts: Vec<f64> = text.split(':').map(sort::figure).collect::<Option<_>>()?;
    match parts[..] {
        [number] => Some(if number <= 20.0 { number * 60.0 } else { number }),
        [0.0, minutes] if text.starts_with("00:") => Some(minutes * 60.0),
        _ => Some(parts.iter().fold(0.0, |sum, part| sum * 60.0 + part)),
    }
}

fn listed(labels: &Labels, reading: &mut Reading, mut list: List) -> Result<Found, Refusal> {
    let unit = labels.unit;
    // "Cooks needed" counts cooks, and not everyone.
    let heading = list.heading(Term::Required);
    if unit == Unit::People && !Term::Required.is(heading) && labels.knows(heading) {
        list.release(Term::Required);
    }
    // "Shift ID" may head the shifts themselves, and not numbers for the rows.
    if !list.has(&SAY_WHEN[1..]) {
        let is_a_shift = |text: &str| matches!(labels.read(text).and_then(|it| it.when), Some(When::Shift(_)));
        list = list.preferring(Term::Shift, &|text| !number::is_number(text) && is_a_shift(text));
    }
    list.claim(Term::Date, Sort::Weekdays, &|_| true);
    if !list.has(&[Term::Skill]) {
        let is_a_skill = |text: &str| labels.read(text).is_some_and(|it| it.skill.is_some() && it.when.is_none());
        list =
            list.preferring(Term::Skill, &|text| !number::is_number(text) && (is_a_skill(text) || Term::Off.is(text)));
    }
    let terms: &[Term] = match unit {
        Unit::Calls if list.has(&[Term::Calls]) && !list.is_pointed(Term::Required) => &[Term::Calls],
        Unit::Calls => &[Term::Required],
        Unit::People if list.has(&[Term::Calls]) && !list.has(&FIGURES[..3]) => {
            return Err(Refusal::new("this table counts calls, not people", "import it as calls"));
        }
        Unit::People => &FIGURES[..3],
    };
    // Beside a figure for everyone, only the columns of skills say more.
    let is_of_a_skill =
        |it: &(usize, Cell)| !list.has(&[Term::Skill]) && labels.read(it.1.text).is_some_and(|it| it.when.is_none());
    let columns = Vec::from_iter(
        labelled(labels, &list).into_iter().filter(|it| !list.has(terms) || unit == Unit::People && is_of_a_skill(it)),
    );
    let is_one_each = !list.has(terms) && columns.is_empty();
    // A column of words, such as places, may be all that tells two rows apart.
    let tells_apart = |at: usize| {
        Sort::of_all(list.texts(at)) == Sort::Other && !list.texts(at).any(|it| FIGURES.iter().any(|term| term.is(it)))
    };
    let mut found =
        Found { adds_up: is_one_each || list.other_headings().iter().any(|it| tells_apart(it.0)), ..Found::default() };
    let (mut dated, mut weighed) = (Vec::new(), (0.0, 0.0));
    let rows = list.rows(reading);
    list.pass_over_repeats(reading, &rows);
    for row in rows {
        let is_alone =
            list.table.filled(row).nth(1).is_none() && list.table.filled(row).all(|(_, it)| !labels.knows(it.text));
        if list.is_aside(row, Term::Skill) || is_alone || SAY_WHEN.iter().all(|&term| list.get(row, term).is_none()) {
            continue;
        }
        let (day, mut label) = moment(labels, reading, &list, row)?;
        if let Some(cell) = list.take(reading, row, Term::Skill) {
            label = label.or(&labels.of(cell, true)?);
        }
        let place = SAY_WHEN[1..]
            .iter()
            .chain(&SAY_WHEN[..1])
            .find_map(|&term| list.get(row, term))
            .unwrap_or(list.table.cell(row, 0));
        let (earlier, mut figures) = (found.records.len(), [is_one_each.then_some(1), None, None]);
        let roles = list
            .get(row, Term::Required)
            .filter(|it| unit == Unit::People && !is_a_figure(it.text) && !sort::is_a_date(it.text))
            .and_then(by_role)
            .unwrap_or_default();
        for &(role, count) in &roles {
            let is_everyone = Term::Required.is(reading.take(role, Use::Figure).text) && !labels.knows(role.text);
            let own = if is_everyone { Label::default() } else { labels.of(role, true)? };
            found.records.extend(record(own.or(&label), [Some(count), None, None], role));
        }
        let cells = terms.iter().enumerate().filter_map(|(which, &term)| Some((which, list.get(row, term)?)));
        for (which, cell) in cells.filter(|_| roles.is_empty()) {
            match which {
                0 => figures = figures::needed(unit, reading, cell)?,
                _ => figures[which] = figures::one(unit, reading, cell)?.or(figures[which]),
            }
        }
        for &(column, heading) in &columns {
            let (own, cell) = (labels.of(reading.take(heading, Use::Heading), false)?, list.table.cell(row, column));
            found.records.extend(record(label.clone().or(&own), needed(unit, reading, cell)?, cell));
        }
        found.records.extend(
            record(label, figures, place).filter(|_| (columns.is_empty() || list.has(terms)) && roles.is_empty()),
        );
        dated.extend(
            day.into_iter().flat_map(|day| (earlier..found.records.len()).map(move |index| (index, row, (day, None)))),
        );
        if let Some(length) = list.take(reading, row, Term::HandleTime).and_then(|cell| seconds(cell.text)) {
            let calls = f64::from(figures[0].unwrap_or(0));
            weighed = (weighed.0 + length * calls, weighed.1 + calls);
        }
    }
    if is_one_each {
        reading.note("The table has no figures, so each row was taken for one person".to_owned());
    }
    let period = Period::of(labels.roster);
    let mut days = days::of_rows(reading, &Vec::from_iter(dated.iter().map(|it| it.2)), period)?;
    list.date_by_weeks(reading, dated.iter().map(|it| it.1).zip(&mut days), period)?;
    dated.iter().zip(days).for_each(|(it, days)| found.records[it.0].on = Some(days));
    found.handle_time = (weighed.0 > 0.0).then(|| Seconds((weighed.0 / weighed.1).round().max(1.0) as _));
    Ok(found)
}
