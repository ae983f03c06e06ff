//! The staff list: names, contracts, wages, skills, tags, teams, dates and fixed days off.

mod belonging;
mod consequences;
mod dates;
mod namesakes;
mod notes;
mod rows;
mod week;

pub use consequences::{read, read_notes};
pub use notes::LEFT_TO_YOU;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};
use std::{borrow::Cow, str::FromStr, sync::Arc};

use super::{
    Alternative, Answer, Refusal,
    account::Use,
    layout::{Labels, days::long, list::List},
    people::{People, tag},
    place::Place,
    pointing::Holds,
    quoting::quoted,
    reading::Reading,
    roster_of,
    sheet::{Cell, Sheet},
    text::{
        number, sort, status, time,
        words::{self, Term, fold},
    },
};
use crate::scenario::{Absence, Contract, Hours, Minutes, Money, Name, Person, Roster, Scenario, Skill, TimeRange};
use crate::values::typed::is_currency_sign;

const LAYOUT: &str = "a column headed Name, and perhaps Contract, Hours, Days, Wage, Skills, Team and Start date";
const COLUMNS: [Term; 9] = [
    Term::FirstName,
    Term::Unavailable,
    Term::Wage,
    Term::Hours,
    Term::DaysAWeek,
    Term::Contract,
    Term::Skill,
    Term::Tags,
    Term::Name,
];
/// As in "from Monday to Friday".
const MOST_WORDS_OF_DAYS: usize = 4;
/// An entitlement with no unit is in days up to this, and in hours above it.
const MOST_DAYS_OF_LEAVE: f64 = 60.0;
const LONGEST_WEEK: Minutes = Minutes::hours(72);
const BETWEEN_ITEMS: [char; 5] = [',', ';', '|', '+', '\n'];

/// What is settled by whole columns, before any row is read.
struct Columns {
    dates: dates::Dates,
    qualifications: Vec<belonging::Qualification>,
    week: Vec<week::Column>,
    jobs: Vec<usize>,
    number: Option<usize>,
    /// By row, the day on which each person turns 18.
    adult_from: FxHashMap<usize, Date>,
}

fn headed(sheet: &Sheet) -> Option<List<'_>> {
    // On its side, a lone "Name" is more likely the corner of some other table.
    let is_upright = |list: &List| !list.table.transposed || list.has(&COLUMNS[1..8]) || list.is_pointed(Term::Name);
    let mut list = List::find(sheet, &COLUMNS, &|list| list.names().is_some() && is_upright(list))
        .or_else(|| List::under_empty_corner(sheet.both_ways()[0], Term::Name, &COLUMNS))?;
    // Under "Qualified" or "Special skill", a yes or a no is not the name of one.
    if list.column(Term::Skill).is_some_and(|it| list.texts(it).all(|text| status::yes_or_no(text).is_some())) {
        list.release(Term::Skill);
    }
    // Hours are those of a week or of a month, and a wage is that of an hour.
    let others: [(Term, &[Term]); 3] = [
        (Term::DaysAWeek, &[Term::Leave, Term::Sick, Term::Owed]),
        (Term::Hours, &[Term::DailyOrYearly, Term::Leave]),
        (Term::Wage, &[Term::DailyOrYearly, Term::Weekly, Term::Monthly]),
    ];
    for (term, units) in others {
        if units.iter().any(|unit| unit.is_among(list.heading(term))) {
            list.release(term);
        }
    }
    let more = [Term::Entitlement, Term::Allowance, Term::LeaveTaken, Term::Share, Term::Active, Term::Per];
    let mut list = list.with_headed(&[&dates::TERMS[..], &belonging::TERMS, &more].concat());
    if !list.has(&[Term::Entitlement]) {
        let is_of_days = |heading: &str| Term::Length.is_in(heading) || !Term::Hours.is_in(heading);
        let is_leave_owed = |heading: &str| {
            Term::Owed.is_among(heading) && Term::Leave.is_among(heading) && !Term::Spent.is_among(heading)
        };
        list.claim(Term::Allowance, sort::Sort::Count, &|it| is_leave_owed(it) && is_of_days(it));
        list.claim(Term::Entitlement, sort::Sort::Count, &|it| is_leave_owed(it) && !is_of_days(it));
    }
    Some(list)
}

/// Whether the sheet says who people are, and nothing of which days they work.
pub fn is_a_list(sheet: &Sheet) -> bool {
    let Some(list) = headed(sheet).filter(|list| !list.is_a_grid()) else { return false };
    let others = list.other_headings();
    let is_of_a_rota = |&(column, heading): &(usize, Cell)| {
        let has_days = matches!(sort::Sort::of_all(list.texts(column)), sort::Sort::Dates | sort::Sort::Weekdays);
        has_days && !Term::Unrelated.is_among(heading.text)
            || Term::Shift.is(heading.text)
            || heading.text.contains(|it: char| it.is_ascii_digit())
    };
    let has_details = list.has(&[Term::Wage, Term::Hours, Term::Contract, Term::Skill, Term::Team])
        || others.iter().any(|it| belonging::heads_jobs(it.1.text));
    has_details && !others.iter().any(is_of_a_rota) && list.sort(Term::DaysAWeek) != sort::Sort::Weekdays
}

/// Whether it holds names, and no days or times that could make a rota of them.
pub fn is_only_names(sheet: &Sheet) -> bool {
    let table = sheet.both_ways()[0];
    let is_a_name = |row: usize| sort::Sort::of(table.cell(row, 0).text) == sort::Sort::Other;
    let says_when = |list: &List, column: usize| {
        matches!(sort::Sort::of_all(list.texts(column)), sort::Sort::Dates | sort::Sort::Weekdays | sort::Sort::Times)
    };
    let has_no_days = |list: List| {
        let mut others = list
            .other_headings()
            .into_iter()
            .filter(|it| !Term::Unrelated.is_among(it.1.text) && !Term::Reference.is_among(it.1.text));
        !list.is_a_grid()
            && !others.any(|it| says_when(&list, it.0))
            && list.sort(Term::DaysAWeek) != sort::Sort::Weekdays
    };
    table.columns().len() == 1 && table.rows().all(is_a_name) || headed(sheet).is_some_and(has_no_days)
}

/// A contract's hours are paid even if they are not worked, so "Max hours" is never taken for them unasked.
fn check_most_hours(list: &List) -> Result<(), Refusal> {
    // Of a range, the least hours are plainly the contract's, so there is nothing to ask.
    if list.column(Term::Hours).and_then(|it| list.title(it)).is_some_and(|it| Term::Required.is_among(it.text)) {
        return Ok(());
    }
    let own = list.column(Term::Hours).filter(|_| !list.is_pointed(Term::Hours));
    let mut headings = own.and_then(|it| Some((it, list.title(it)?))).into_iter().chain(list.other_headings());
    let Some((column, heading)) = headings.find(|it| Term::Most.is_among(it.1.text) && Term::Hours.is_among(it.1.text))
    else {
        return Ok(());
    };
    let point = |holds| Answer::point(list.table.axes().1, list.table.column_number(column), holds);
    let choices = vec![
        Alternative::new("Leave it out: I will set the limit in Rules", point(Holds::Ignore)),
        Alternative::new("Make it their contract's hours, paid even if not worked", point(Holds::Hours)),
    ];
    let cause =
        format!("{} is a limit, which a staff list cannot set; what should be done with it?", quoted(heading.text));
    Err(Refusal::ask(cause, choices).at(heading.place))
}

/// Each person's cell under Notes.
type Notes<'a> = Vec<(Name, Cell<'a>)>;

fn read_people<'a>(
    scenario: &mut Scenario,
    reading: &mut Reading<'a>,
    sheets: &[Arc<Sheet>],
) -> Result<(Vec<String>, Notes<'a>), Refusal> {
    let roster = roster_of(scenario)?;
    let table = reading.sheet.both_ways()[0];
    let is_text = |text: &str| !number::is_number(text);
    let is_bare = table.columns().len() == 1 && sheets.iter().all(|sheet| headed(sheet).is_none());
    let list = headed(reading.sheet).or_else(|| is_bare.then(|| List::by_content(table, &[(Term::Name, &is_text)])));
    let (names, list): (Labels, List) =
        list.and_then(|list| Some((list.names()?, list))).ok_or_else(|| Refusal::no_table("staff", LAYOUT))?;
    check_most_hours(&list)?;
    let mut people: People = People::of(roster);
    let mut seen: FxHashMap<Name, usize> = FxHashMap::default();
    let mut changes: Vec<String> = Vec::new();
    let rows = rows::of_people(reading, &list, names, &people);
    let numbers: Vec<usize> = rows.iter().map(|it| it.row).collect();
    let week = week::columns(reading, &list);
    let mut headed = |term: Term| {
        let (column, heading) = list.other_headings().into_iter().find(|it| term.is(it.1.text))?;
        reading.take(heading, Use::Heading);
        Some(column)
    };
    let [number, born, age, of_notes] = [Term::PayrollNumber, Term::Born, Term::Age, Term::Notes].map(&mut headed);
    let sign = list.column(Term::Wage).and_then(|it| {
        list.texts(it).chain([list.heading(Term::Wage)]).flat_map(str::chars).find(|&it| is_currency_sign(it))
    });
    if let Some(sign) = sign.filter(|_| roster.currency.is_empty()) {
        roster.currency = sign.to_string();
        changes.push(format!("The currency is {sign}"));
    }
    let mut notes: Vec<(Name, Cell)> = Vec::new();
    let columns = Columns {
        dates: dates::read(reading, &list, &numbers, roster.starts)?,
        qualifications: belonging::qualifications(roster, reading, &list, &numbers),
        week,
        jobs: belonging::jobs(reading, &list),
        number,
        adult_from: born
            .map(|column| dates::adult_from(reading, &list, column, &numbers, roster.starts))
            .or_else(|| age.map(|column| dates::adult_by_age(reading, &list, column, &numbers, roster.starts)))
            .unwrap_or_default(),
    };
    let listed: Vec<String> = numbers.iter().map(|&row| names.text(list.table, row).into_owned()).collect();
    let namesakes = namesakes::Namesakes::among(&listed, roster, &people, reading.answers);
    let mut renamed: Vec<(Name, Name)> = Vec::new();
    for entry in rows {
        let row = entry.row;
        let written: Cow<str> = names.text(list.table, row);
        let place: Place = names.take(reading, list.table, row);
        let is_new: bool = !people.knows(&written) && reading.answers.person(&written).is_none();
        let name: Option<Name> = match namesakes.person(&written, reading.answers).map_err(|it| it.at(place))? {
            Some(name) => Some(name),
            None if is_new => Some(people.add(&written)),
            None => people.resolve(reading, &written, place)?,
        };
        let Some(name) = name else { continue };
        let texts = |row: usize| list.table.filled(row).map(|(column, cell)| (column, cell.text));
        if let Some(earlier) = seen.insert(name.clone(), row) {
            // Two people can share a name and a job, but not a number or an address too.
            if texts(row).eq(texts(earlier))
                && list.other_headings().iter().any(|it| Term::Reference.is_among(it.1.text))
            {
                reading.leave_out(list.table, list.table.row_number(row), "as it is there twice");
                continue;
            }
            let out = Answer::point(list.table.axes().0, list.table.row_number(row), Holds::Ignore);
            let cause = format!("{name} is there twice; if they are two people, tell them apart");
            return Err(Refusal::ask(cause, vec![Alternative::new("Keep only the first", out)]).at(place));
        }
        let is_new: bool = people.added.last() == Some(&name);
        if is_new {
            people.check_number(place)?;
            roster.staff.push(Person { name: name.clone(), ..Person::default() });
        }
        let details: Vec<String> = read_details(roster, reading, &list, &columns, &entry, &name)?;
        let fuller = namesakes::fuller(&name, &written, &people);
        if let Some(fuller) = &fuller {
            changes.push(format!("{name} is now called {fuller}"));
            renamed.push((name.clone(), fuller.clone()));
        }
        let name = fuller.unwrap_or(name);
        notes.extend(of_notes.map(|column| (name.clone(), list.table.cell(row, column))));
        match (is_new, details.join(", ")) {
            (true, details) if details.is_empty() => changes.push(format!("{name} joins")),
            (true, details) => changes.push(format!("{name} joins: {details}")),
            (false, details) if details.is_empty() => {}
            (false, details) => changes.push(format!("{name}: {details}")),
        }
    }
    let currency = roster.currency.clone();
    if !currency.is_empty() {
        scenario.settings.currency = currency;
    }
    renamed.into_iter().try_for_each(|(old, new)| scenario.rename_person(&old, new))?;
    if seen.is_empty() { Err(Refusal::no_table("staff", LAYOUT)) } else { Ok((changes, notes)) }
}

/// Sets what the row gives, and says what that changed. An empty cell changes nothing.
fn read_details(
    roster: &mut Roster,
    reading: &mut Reading,
    list: &List,
    columns: &Columns,
    &rows::Row { row, section }: &rows::Row,
    name: &Name,
) -> Result<Vec<String>, Refusal> {
    let before: Person = roster.entry_of(name).map(|entry| roster.staff[entry].clone()).unwrap_or_default();
    let mut person = before.clone();
    person.contract = contract(roster, reading, list, row)?.or(person.contract);
    if let Some(cell) = list.get(row, Term::Wage) {
        let is_longer =
            |text: &str| [Term::DailyOrYearly, Term::Weekly, Term::Monthly].iter().any(|it| it.is_among(text));
        match list.take(reading, row, Term::Per).filter(|unit| is_longer(unit.text)) {
            Some(unit) => {
                let (wage, unit) = (reading.take(cell, Use::LeftOut).text, quoted(unit.text));
                reading.note(format!("{name}'s wage of {wage} was left out, as it is by {unit} and not by the hour"));
            }
            None => person.wage = Some(parsed(&reading.number(cell, |_| true)?, cell)?),
        }
    }
    if let Some(cell) = list.get(row, Term::Entitlement) {
        person.entitlement = Some(hours(reading, cell)?);
    }
    if let Some(cell) = list.get(row, Term::Allowance) {
        person.entitlement =
            allowance(roster, reading, (cell, list.heading(Term::Allowance)), &person)?.or(person.entitlement);
    }
    if let Some(cell) = list.get(row, Term::LeaveTaken) {
        person.brought_forward.leave = hours(reading, cell)?;
    }
    if let Some(cell) = list.take(reading, row, Term::Skill) {
        person.skills = distinct(cell.text, |written| skill(roster, written));
    }
    // A job is one more skill, and says nothing of the others that someone has.
    for &column in &columns.jobs {
        let cell = reading.take(list.table.cell(row, column), Use::Detail);
        for job in distinct(cell.text, |written| skill(roster, written)) {
            if !person.skills.contains(&job) {
                person.skills.push(job);
            }
        }
    }
    if let Some(cell) = list.take(reading, row, Term::Tags) {
        person.tags = distinct(cell.text, |written| tag(roster, written));
    }
    if let Some(cell) = columns.number.map(|column| list.table.cell(row, column)).filter(|cell| !cell.is_blank()) {
        person.payroll_number = words::tidy(reading.take(cell, Use::Detail).text);
    }
    if let Some(&adult) = columns.adult_from.get(&row) {
        dates::mark_minor(reading, adult, &mut person);
    }
    columns.qualifications.iter().for_each(|column| column.apply(reading, &mut person, list, row));
    let title = section.map(|cell| cell.text.trim_end_matches(':'));
    // Rules name teams, contracts and skills alike, so a section with the name of one of those is no team.
    let mut taken = roster.contracts.iter().map(|it| &it.name).chain(roster.skills.iter().map(|it| &it.name));
    if let Some(title) = title.filter(|title| !taken.any(|name| fold(name.as_str()) == fold(title))) {
        person.team = Some(tag(roster, title));
    }
    belonging::read(roster, reading, list, row, &mut person);
    // Where a team is also a post, its people must keep that skill whatever their role.
    let post = person.team.clone().filter(|team| roster.skills.iter().any(|skill| skill.name == *team));
    person.skills.extend(post.filter(|post| before.skills.contains(post) && !person.skills.contains(post)));
    for (term, date) in
        dates::TERMS.into_iter().zip([&mut person.joins, &mut person.leaves, &mut person.supernumerary_until])
    {
        *date = columns.dates.get(&(row, term)).copied().or(*date);
    }
    if let Some((joins, leaves)) = person.joins.zip(person.leaves).filter(|(joins, leaves)| leaves < joins) {
        let cause = format!("{name} leaves on {}, before joining on {}", long(leaves), long(joins));
        let place = list.get(row, Term::Leaves).or(list.get(row, Term::Joins)).map(|cell| cell.place);
        return Err(Refusal { place, ..Refusal::new(cause, "correct one of the two dates") });
    }
    let mut details: Vec<String> = differences(&before, &person, &roster.currency);
    details.extend(person.changes.iter().skip(before.changes.len()).map(|it| format!("18 from {}", long(it.from))));
    if !details.is_empty()
        && let Some(entry) = roster.own_entry(name)
    {
        *entry = Person { name: name.clone(), count: None, ..person };
    }
    let mut away = week::absences(reading, list, &columns.week, row)?;
    if let Some(cell) = list.take(reading, row, Term::Unavailable) {
        away.extend(items(cell.text).map(|text| weekly_absence(text, cell)).collect::<Result<Vec<_>, _>>()?);
    }
    for absence in away.into_iter().filter(|absence| !before.unavailable.contains(absence)) {
        details.push(format!("away {absence}"));
        details.extend(roster.set_away(name, absence));
    }
    Ok(details)
}

/// Leave for a year. Days of it are days of the person's contract.
fn allowance(
    roster: &Roster,
    reading: &mut Reading,
    (cell, heading): (Cell, &str),
    person: &Person,
) -> Result<Option<Hours>, Refusal> {
    let days = sort::days_in(cell.text).filter(|&days| days <= MOST_DAYS_OF_LEAVE || Term::Length.is_in(heading));
    let Some(days) = days else { return hours(reading, cell).map(Some) };
    let contract = roster.contracts.iter().find(|contract| Some(&contract.name) == person.contract.as_ref());
    reading.take(cell, Use::Figure);
    reading.note(match contract {
        Some(_) => "An entitlement in days was turned into hours by each person's contract".to_owned(),
        None => format!("{}'s entitlement of {days} days was left out: give them a contract first", person.name),
    });
    Ok(contract.map(|contract| Hours(Minutes((f64::from(contract.hours_of(1).0) * days.min(366.0)).round() as i32))))
}

fn differences(old: &Person, new: &Person, currency: &str) -> Vec<String> {
    let money = |amount: Money| if currency.is_empty() { amount.to_string() } else { amount.in_currency(currency) };
    let terms = |person: &Person| {
        let dated =
            |what: &str, date: Option<Date>| date.map(|date| format!("{what} {}", long(date))).unwrap_or_default();
        [
            person.contract.as_ref().map(|name| format!("contract {name}")).unwrap_or_default(),
            person.wage.map(|wage| format!("{} an hour", money(wage))).unwrap_or_default(),
            describe("skills", &person.skills),
            describe("tags", &person.tags),
            describe("team", person.team.as_slice()),
            describe("sites", &person.sites),
            if person.bank { "bank or agency" } else { "not bank or agency" }.to_owned(),
            dated("first day", person.joins),
            dated("last day", person.leaves),
            dated("supernumerary until", person.supernumerary_until),
            person.entitlement.map(|hours| format!("{hours} of leave a year")).unwrap_or_default(),
            format!("{} of leave taken", person.brought_forward.leave),
            format!("payroll number {}", person.payroll_number),
        ]
    };
    terms(new).into_iter().zip(terms(old)).filter(|(new, old)| new != old).map(|(new, _)| new).collect()
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(BETWEEN_ITEMS).map(str::trim).filter(|item| !item.is_empty() && !Term::Off.is(item))
}

fn distinct(text: &str, named: impl FnMut(&str) -> Name) -> Vec<Name> {
    let mut seen = FxHashSet::default();
    items(text).map(named).filter(|name| seen.insert(fold(name.as_str()))).collect()
}

fn describe(what: &str, names: &[Name]) -> String {
    match names {
        [] => format!("no {what}"),
        _ => format!("{what} {}", names.iter().map(Name::as_str).collect::<Vec<_>>().join(" + ")),
    }
}

fn parsed<T: FromStr<Err = String>>(text: &str, cell: Cell) -> Result<T, Refusal> {
    text.parse().map_err(|fault: String| {
        let (cause, remedy): (&str, &str) = fault.rsplit_once("; ").unwrap_or((&fault, "correct it"));
        Refusal::new(cause, remedy).at(cell.place)
    })
}

fn skill(roster: &mut Roster, written: &str) -> Name {
    if let Some(skill) = roster.skills.iter().find(|skill| fold(skill.name.as_str()) == fold(written)) {
        return skill.name.clone();
    }
    let name: Name = words::tidy(written).as_str().into();
    roster.skills.push(Skill { name: name.clone(), ..Skill::default() });
    name
}

/// `Sat`, `weekends`, `Mon to Fri` or `mardi 17h-22h`.
fn weekly_absence(text: &str, cell: Cell) -> Result<Absence, Refusal> {
    let ends = text.match_indices(char::is_whitespace).map(|(at, _)| at).take(MOST_WORDS_OF_DAYS).chain([text.len()]);
    let longest = ends.filter_map(|end| Some((words::weekdays(&text[..end])?, text[end..].trim()))).last();
    let (days, times) = (longest.map(|it| it.0), longest.map_or("", |it| it.1));
    let readings: Vec<Vec<TimeRange>> = time::ranges(times);
    match (days, readings.first().map(Vec::as_slice)) {
        (Some(days), None) if times.is_empty() => Ok(Absence { days, time: None }),
        (Some(days), Some(&[range])) if readings.len() == 1 || time::is_usual(&[range]) => {
            Ok(Absence { days, time: Some(range) })
        }
        _ => text.parse().map_err(|_| {
            let remedy: &str = "write weekdays with 24-hour times, such as \"Mon-Wed, Fri 17:00-22:00\"";
            Refusal::new(format!("{} is not a day or a part of one", quoted(text)), remedy).at(cell.place)
        }),
    }
}

/// `35`, `7,5`, `7h36`, `37:30` or `35 hrs`.
fn hours(reading: &mut Reading, cell: Cell) -> Result<Hours, Refusal> {
    reading.take(cell, Use::Figure);
    let bare: &str = cell.text.trim_end_matches(|letter: char| letter.is_alphabetic() || letter.is_whitespace());
    if number::is_number(bare) {
        let number: f64 =
            reading.number(Cell { text: bare, ..cell }, |number| number.contains('.'))?.parse().unwrap_or_default();
        return parsed(&format!("{}m", (number * 60.0).round()), cell);
    }
    let mut parts = bare.splitn(3, ':');
    match (parts.next(), parts.next()) {
        (Some(hours), Some(minutes)) => parsed(&format!("{hours}h{minutes}"), cell),
        _ => parsed(cell.text, cell),
    }
}

/// Of `16-24`, only the least are the contract's.
fn least_hours(reading: &mut Reading, cell: Cell) -> Result<Hours, Refusal> {
    let is_a_figure = |text: &str| text.trim().starts_with(|letter: char| letter.is_ascii_digit());
    let ends = cell
        .text
        .split_once(['-', '–'])
        .filter(|it| number::is_number(it.0) && is_a_figure(it.1) && !it.1.contains('-'));
    if ends.is_some() {
        reading.note(format!("Of {}, the least hours are the contract's. Set the most in Rules", quoted(cell.text)));
    }
    hours(reading, Cell { text: ends.map_or(cell.text, |it| it.0.trim()), ..cell })
}

/// The row's contract, which is created if it is new. One name with other hours becomes two contracts.
fn contract(roster: &mut Roster, reading: &mut Reading, list: &List, row: usize) -> Result<Option<Name>, Refusal> {
    let mut named: Option<Cell> = list.take(reading, row, Term::Contract);
    let existing = |roster: &Roster, name: &str| {
        roster.contracts.iter().find(|known| fold(known.name.as_str()) == fold(name)).cloned()
    };
    let mut weekly: Option<Hours> = list.get(row, Term::Hours).map(|cell| least_hours(reading, cell)).transpose()?;
    if let Some(Hours(Minutes(minutes))) = &mut weekly {
        if Term::Monthly.is_among(list.heading(Term::Hours)) {
            *minutes = (f64::from(*minutes) * 12.0 / 52.0).round() as i32;
            reading.note("Hours a month were turned into hours a week, at 52 weeks to 12 months".to_owned());
        } else if *minutes > LONGEST_WEEK.0 {
            let hours = Hours(Minutes(*minutes));
            reading.note(format!("{hours} was read as a week's hours. If it is a month's, head it Hours a month"));
        }
    }
    let full_time = roster.contracts.iter().map(|contract| contract.hours.0).max().filter(|_| weekly.is_none());
    if let Some((cell, full)) = list.get(row, Term::Share).zip(full_time) {
        let share: f64 = reading.number(cell, |number| number.contains('.'))?.parse().unwrap_or_default();
        reading.note(format!("A share of full time is a share of {full} a week, the plan's longest contract"));
        weekly = Some(Hours(Minutes(
            (f64::from(full.0) * if share > 2.0 { share.min(100.0) / 100.0 } else { share }).round() as i32,
        )));
    }
    if let Some(cell) = named.filter(|cell| weekly.is_none() && existing(roster, cell.text).is_none()) {
        weekly = hours(reading, cell).ok();
        named = None;
        if weekly.is_none() && !Term::Bank.is_in(cell.text) {
            reading
                .note(format!("Contract {} was left out: give its hours in a column headed Hours", quoted(cell.text)));
        }
    }
    let days = list.get(row, Term::DaysAWeek).or(list.get(row, Term::Length));
    let Some(hours) = weekly.filter(|hours| hours.0 > Minutes::ZERO) else {
        if let Some(cell) = days.map(|cell| reading.take(cell, Use::Figure)) {
            reading.note(format!(
                "Days a week go with a contract's hours, so the {} at {} was left out",
                cell.text, cell.place
            ));
        }
        return Ok(named.and_then(|cell| existing(roster, cell.text)).map(|contract| contract.name));
    };
    let in_a_week = |cell: Cell| match reading.count(cell)? {
        days @ 1..=7 => Ok(days as u8),
        days => {
            Err(Refusal::new(format!("a week cannot have {days} days of work"), "write 1 to 7, or ignore the column")
                .at(cell.place))
        }
    };
    let days: Option<u8> = days.map(in_a_week).transpose()?;
    // Bank staff are owed no hours, so they cannot share a contract that guarantees some.
    let guaranteed = belonging::is_bank(reading, list, row) != Some(true);
    let suits = |known: &Contract| {
        known.hours == hours
            && (guaranteed || !known.guaranteed)
            && days.is_none_or(|days| known.days_a_week() == i32::from(days))
    };
    if let Some(known) = roster.contracts.iter().find(|known| named.is_none() && suits(known)) {
        return Ok(Some(known.name.clone()));
    }
    let stem: String = named.map(|cell| words::tidy(cell.text)).unwrap_or_default();
    let stem = match stem {
        _ if guaranteed || Term::Bank.is_in(&stem) => stem,
        _ => format!("Bank {hours}"),
    };
    let names: [String; 3] =
        [stem.clone(), format!("{stem} {hours}"), format!("{stem} {hours} in {} days", days.unwrap_or(5))];
    let usable = |name: &&str| !name.is_empty() && existing(roster, name).is_none_or(|known| suits(&known));
    let name: &str = names.iter().map(|name| name.trim()).find(usable).unwrap_or(&names[2]);
    if let Some(known) = existing(roster, name) {
        return Ok(Some(known.name));
    }
    if guaranteed {
        reading.note("A new contract's hours are guaranteed: they are paid even if they are not worked".to_owned());
    }
    roster.contracts.push(Contract { name: name.into(), hours, days, guaranteed, ..Contract::default() });
    Ok(Some(name.into()))
}
