//! The least and the most people for each month.

use super::{
    Alternative, Answer, Refusal,
    account::Use,
    layout::list::{List, Test},
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        date::{self, Order, Parts},
        number,
        words::{self, Term, fold},
    },
};
use crate::scenario::headcount::{Headcount, MOST_MONTHS, Month};
use crate::scenario::{Heads, Name};

const LAYOUT: &str = "a row or a column for each month, with figures headed Min and perhaps Max";
const COLUMNS: [Term; 5] = [Term::Most, Term::Required, Term::Month, Term::Date, Term::Skill];

/// A month's number and year, as far as its name gives them: `Feb`, `février 2027`, `Feb-27`, `2027-02`.
fn identity(name: &str) -> Option<(i8, Option<i16>)> {
    let words: Vec<String> = words::split(name);
    let year = |digits: &str| digits.parse::<i16>().ok().map(|year| if digits.len() == 2 { 2000 + year } else { year });
    let number = |digits: &str| digits.parse::<i8>().ok().filter(|month| (1..=12).contains(month));
    match words.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
        [month] => Some((words::month(month)?, None)),
        [one, other] if one.len() == 4 && year(one).is_some() => {
            Some((words::month(other).or(number(other))?, year(one)))
        }
        [one, other] => Some((words::month(one).or(number(one).filter(|_| other.len() == 4))?, Some(year(other)?))),
        _ => None,
    }
}

fn is_same(one: &str, other: &str) -> bool {
    match (identity(one), identity(other)) {
        (Some(one), Some(other)) => one.0 == other.0 && (one.1 == other.1 || one.1.is_none() || other.1.is_none()),
        _ => fold(one) == fold(other),
    }
}

/// A spreadsheet stores "Feb 2027" as its first day: such dates get their month's name back.
fn names(reading: &Reading, cells: &[Cell]) -> Result<Vec<String>, Refusal> {
    let name = |cell: &Cell, order: Order| -> Option<String> {
        let parts: Parts = date::parse_with_time(cell.text)?.0.under(order).filter(|parts| parts.year.is_some())?;
        Some(parts.in_year(0)?.strftime("%b %Y").to_string())
    };
    let answered = |order: &Order| {
        reading.answers.find(|answer| if let Answer::Dates(it) = answer { Some(it == order) } else { None })
    };
    let orders = [Order::DayFirst, Order::MonthFirst].into_iter().filter(|order| answered(order).unwrap_or(true));
    let mut ways: Vec<(Order, Vec<String>)> = orders
        .filter_map(|order| Some((order, cells.iter().map(|cell| name(cell, order)).collect::<Option<_>>()?)))
        .collect();
    ways.retain(|(_, names)| names.windows(2).all(|pair| pair[0] != pair[1]));
    ways.dedup_by(|one, other| one.1 == other.1);
    match &ways[..] {
        [] => Ok(cells.iter().map(|cell| words::tidy(cell.text)).collect()),
        [(_, names)] => Ok(names.clone()),
        _ => {
            let choices = ways.iter().map(|(order, names)| Alternative::new(names.join(", "), Answer::Dates(*order)));
            let cause: String = format!("{} may have its day or its month first", quoted(cells[0].text));
            Err(Refusal::ask(cause, choices.collect()).at(cells[0].place))
        }
    }
}

fn find<'a>(reading: &Reading<'a>) -> Option<List<'a>> {
    let is_month = |text: &str| identity(text).is_some() || date::parse(text).is_some_and(|date| date.has_month());
    let has_figures = |list: &List| list.has(&[Term::Required, Term::Most]) && !list.is_a_grid();
    let headed: Option<List> =
        List::find(reading.sheet, &COLUMNS, &|list| has_figures(list) && list.has(&[Term::Month, Term::Date]));
    let unlabelled = || List::find(reading.sheet, &COLUMNS, &has_figures)?.with_content(Term::Month, &is_month);
    let bare = || {
        let wanted: [(Term, Test); 3] =
            [(Term::Month, &is_month), (Term::Required, &number::is_number), (Term::Most, &number::is_number)];
        let mut lists = reading.sheet.both_ways().into_iter().map(|table| List::by_content(table, &wanted));
        lists.find(|list| {
            list.has(&[Term::Month])
                && has_figures(list)
                && list
                    .table
                    .rows()
                    .all(|row| list.get(row, Term::Required).is_none_or(|cell| number::is_number(cell.text)))
        })
    };
    headed.or_else(unlabelled).or_else(bare)
}

/// Months that the scenario has are updated. If any is new, the table's months replace them all. With a column of
/// roles, each role's rows are its own months.
pub fn read(section: &mut Option<Headcount>, reading: &mut Reading) -> Result<Vec<String>, Refusal> {
    let list: List = find(reading).ok_or_else(|| Refusal::no_table("months", LAYOUT))?;
    let label: Term = if list.has(&[Term::Month]) { Term::Month } else { Term::Date };
    let rows = list.rows(reading).into_iter().filter(|&row| !list.is_aside(row, label));
    let mut by_role: Vec<(Option<Name>, Vec<_>)> = Vec::new();
    for (row, cell) in rows.filter_map(|row| Some((row, list.get(row, label)?))) {
        let role: Option<Cell> = list.get(row, Term::Skill);
        let role: Option<Name> = role.map(|role| words::tidy(reading.take(role, Use::Detail).text).as_str().into());
        // A role that is written once heads the rows under it.
        let known = by_role.iter().rposition(|(known, _)| role.is_none() || *known == role);
        match known {
            Some(at) => by_role[at].1.push((row, cell)),
            None => by_role.push((role, vec![(row, cell)])),
        }
    }
    let mut roles: Vec<Headcount> = section.iter().flat_map(Headcount::roles).cloned().collect();
    match (by_role.first(), roles.len()) {
        (None, _) => return Err(Refusal::no_table("months", LAYOUT)),
        (Some((None, rows)), 2..) => {
            let refusal =
                Refusal::new("the months have several roles, and this row names none", "add a column headed Role");
            return Err(refusal.at(rows[0].1.place));
        }
        _ => {}
    }
    let mut changes: Vec<String> = Vec::new();
    for (name, rows) in by_role {
        let is_it = |it: &Headcount| {
            name.is_none()
                || it
                    .role
                    .as_ref()
                    .is_none_or(|own| Some(fold(own.as_str())) == name.as_ref().map(|it| fold(it.as_str())))
        };
        let at: usize = roles.iter().position(is_it).unwrap_or(roles.len());
        let mut own: Option<Headcount> = (at < roles.len()).then(|| roles.remove(at));
        let found: Vec<String> = read_role(&mut own, reading, &list, rows.into_iter().unzip())?;
        let own: Option<Headcount> = own.map(|own| Headcount { role: own.role.clone().or(name), ..own });
        changes.extend(own.iter().flat_map(|own| found.iter().map(|change| own.about(change))));
        roles.splice(at..at, own);
    }
    *section = Headcount::of_roles(roles);
    Ok(changes)
}

fn people(reading: &mut Reading, cell: Cell) -> Result<Heads, Refusal> {
    let number: String = reading.number(cell, |number| number.parse::<Heads>().is_ok())?;
    let cause = || format!("{} is not a number of people with at most two decimals", quoted(cell.text));
    number.parse().map_err(|_| Refusal::new(cause(), "write one such as 12 or 12.5").at(cell.place))
}

fn read_role(
    section: &mut Option<Headcount>,
    reading: &mut Reading,
    list: &List,
    (rows, cells): (Vec<usize>, Vec<Cell>),
) -> Result<Vec<String>, Refusal> {
    if let Some(cell) = cells.get(MOST_MONTHS) {
        return Err(
            Refusal::new(format!("the table is past the limit of {MOST_MONTHS} months"), "shorten it").at(cell.place)
        );
    }
    let earlier: Vec<Month> = section.as_ref().map(|section| section.months.clone()).unwrap_or_default();
    let mut taken: Vec<usize> = Vec::new();
    let mut months: Vec<Month> = Vec::new();
    for ((row, cell), name) in rows.into_iter().zip(&cells).zip(names(reading, &cells)?) {
        reading.take(*cell, Use::Date);
        let index: Option<usize> =
            (0..earlier.len()).find(|index| !taken.contains(index) && is_same(&earlier[*index].name, &name));
        taken.extend(index);
        let mut month: Month = Month { name, ..index.map(|index| earlier[index].clone()).unwrap_or_default() };
        if let Some(cell) = list.get(row, Term::Required) {
            month.min = people(reading, cell)?;
        } else if index.is_none() {
            return Err(
                Refusal::new(format!("{} has no minimum", month.name), "write one, even if it is 0").at(cell.place)
            );
        }
        if list.has(&[Term::Most]) {
            let limit: Option<Cell> = list.take(reading, row, Term::Most).filter(|cell| !Term::Off.is(cell.text));
            month.max = limit.map(|cell| people(reading, cell)).transpose()?;
        }
        if let Some(max) = month.max.filter(|&max| max < month.min) {
            let cause: String = format!("{} has a max of {max}, below its min of {}", month.name, month.min);
            return Err(Refusal::new(cause, "give a higher max or a lower min").at(cell.place));
        }
        months.push(month);
    }
    if taken.len() == months.len() {
        let updates: Vec<Month> = std::mem::replace(&mut months, earlier.clone());
        taken
            .iter()
            .zip(updates)
            .for_each(|(&index, month)| months[index] = Month { name: earlier[index].name.clone(), ..month });
    }
    Ok(replace(section, reading, months))
}

fn replace(section: &mut Option<Headcount>, reading: &mut Reading, mut months: Vec<Month>) -> Vec<String> {
    let section: &mut Headcount = section.get_or_insert_with(|| {
        reading
            .note("The team at the start, the limits and the costs are a first guess: set them in Months".to_owned());
        Headcount { start: months[0].min, months: Vec::new(), ..Headcount::starter() }
    });
    let describe = |month: &Month| match month.max {
        Some(max) => format!("{}: {} to {max} people", month.name, month.min),
        None => format!("{}: at least {}", month.name, month.min),
    };
    let mut changes: Vec<String> =
        months.iter().filter(|month| !section.months.contains(month)).map(describe).collect();
    let gone = section.months.iter().filter(|old| months.iter().all(|new| !is_same(&old.name, &new.name)));
    changes.extend(gone.map(|month| format!("{} is removed", month.name)));
    if !months.iter().map(|month| &month.name).eq(section.months.iter().map(|month| &month.name)) {
        (section.plan, months[0].pin) = (None, None);
    }
    if section.follows_roster && !changes.is_empty() {
        section.follows_roster = false;
        reading.note(section.about("These figures take the place of those that followed the rota"));
    }
    section.months = months;
    changes
}
