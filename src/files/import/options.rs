//! Answers as options of the command line, which is also how a scenario remembers them.

use clap::{Parser, ValueEnum};
use jiff::civil::Date;

use super::place::{cell_name, cell_of};
use super::pointing::{Axis, Holds};
use super::question::{Counting, DayNumbers, HiddenRows, Weeks};
use super::quoting::quoted;
use super::{Answer, Answers, Decimal, Order};
use crate::files::code_page::CodePage;
use crate::scenario::Seconds;
use crate::values::typed;

/// The options that settle what a table leaves in doubt.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading a table")]
pub struct Options {
    /// The sheet of a workbook to read, or * for every one that holds such a table
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// What a column holds, by its letter or its heading: names, dates, start, end, return, days, status, kind, shift,
    /// count, ignore and others. May be repeated
    #[arg(long, value_name = "COLUMN=WHAT", value_parser = |text: &str| pointer(Axis::Column, text))]
    column: Vec<Answer>,
    /// What a row holds, by its number or its first cell: dates, headings, names, ignore and others. May be repeated
    #[arg(long, value_name = "ROW=WHAT", value_parser = |text: &str| pointer(Axis::Row, text))]
    row: Vec<Answer>,
    /// Read a cell as if it held this, as in C2=2027-03-05. May be repeated
    #[arg(long, value_name = "CELL=TEXT", value_parser = retyped)]
    cell: Vec<Answer>,
    /// What to do with a workbook's hidden rows [default: skip them, or ask if a filter hides them]
    #[arg(long, value_name = "WHAT")]
    hidden_rows: Option<HiddenRows>,
    /// The code page of a file that is not in Unicode
    #[arg(long, value_name = "CODE_PAGE")]
    encoding: Option<CodePage>,
    /// The order of the numbers in a date such as 1/4/27
    #[arg(long, value_name = "ORDER")]
    dates: Option<Order>,
    /// The date of the first column, where the headings do not say
    #[arg(long, value_name = "DATE", value_parser = typed::option::<Date>)]
    first_day: Option<Date>,
    /// Whether week 1 is the first of the plan or of the year
    #[arg(long, value_name = "OF")]
    weeks: Option<Weeks>,
    /// Where days are only numbered: the first of them, and its number
    #[arg(long, value_name = "FROM")]
    day_numbers: Option<DayNumbers>,
    /// Which days a number of days of leave counts
    #[arg(long, value_name = "DAYS")]
    counting: Option<Counting>,
    /// Copy a rota of other dates into the plan, weekday for weekday
    #[arg(long)]
    as_pattern: bool,
    /// The decimal mark in a number such as 1,234
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// What a code means: a shift, times, off, leave, available, unavailable, approved or skip. The code `blank` is an
    /// empty cell, and `times` is times with no word. In a table of demand, `shift 07:00-15:00` adds a shift. May be
    /// repeated
    #[arg(long, value_name = "CODE=MEANING", value_parser = pair, allow_hyphen_values = true)]
    code: Vec<(String, String)>,
    /// Who a name is: one of the staff, new or skip. May be repeated
    #[arg(long, value_name = "NAME=PERSON", value_parser = pair, allow_hyphen_values = true)]
    name: Vec<(String, String)>,
    /// Add every name that is not on the staff
    #[arg(long)]
    add_people: bool,
    /// Match every longer or shorter form of a name to the staff, such as Marco Rossi to Marco
    #[arg(long)]
    same_people: bool,
    /// When a whole day's people or calls are for: times such as 08:00-18:00, a shift, each (every shift), or plan (as
    /// its calls are spread now)
    #[arg(long, value_name = "WHEN")]
    during: Option<String>,
    /// How long a call takes, such as 180s or 3m
    #[arg(long, value_name = "LENGTH")]
    handle_time: Option<Seconds>,
    /// Whose calendar it is, or whose table if it has no names
    #[arg(long, value_name = "NAME")]
    person: Option<String>,
    /// The time zone to give a plan that has none, such as Europe/Paris
    #[arg(long, value_name = "ZONE")]
    time_zone: Option<String>,
    /// Take out the absences of events that an earlier import brought, and that their calendar no longer has
    #[arg(long)]
    drop_missing: bool,
    /// Turn the notes of a staff list, such as "No Wednesdays" or "Nights only", into absences and rules
    #[arg(long)]
    follow_notes: bool,
    /// With a table of demand, count those who are asked for by a tag on top of the people of their own skill
    #[arg(long)]
    on_top: bool,
    /// Take out all of the plan's demand that the table does not name
    #[arg(long)]
    replace_demand: bool,
    /// With a table of demand, let those who have one skill work as another, as in "Charge nurse=Nurse". May be repeated
    #[arg(long, value_name = "SKILL=OTHER", value_parser = pair)]
    stands_in: Vec<(String, String)>,
    /// Drop the answers that the scenario remembers for this kind of table
    #[arg(long)]
    forget: bool,
}

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Alone {
    #[command(flatten)]
    options: Options,
}

/// Either side may start with `=`.
fn pair(text: &str) -> Result<(String, String), String> {
    let at: Option<usize> =
        text.match_indices('=').map(|(at, _)| at).find(|&at| at > 0).or(text.starts_with('=').then_some(0));
    at.map(|at| (text[..at].to_owned(), text[at + 1..].to_owned()))
        .ok_or_else(|| "write it with an = sign, as in X=off".to_owned())
}

fn pointer(axis: Axis, text: &str) -> Result<Answer, String> {
    let (lines, holds) = text.rsplit_once('=').ok_or_else(|| format!("write it like {}=ignore", axis.name(2)))?;
    let known = || Holds::value_variants().iter().map(value_name).collect::<Vec<_>>().join(", ");
    let holds = Holds::from_str(holds, true).map_err(|_| format!("after the = sign, write one of {}", known()))?;
    Ok(Answer::Point(axis, axis.lines(lines), holds))
}

fn retyped(text: &str) -> Result<Answer, String> {
    let parts = text.split_once('=').and_then(|(name, text)| Some((cell_of(&name.to_uppercase())?, text.to_owned())));
    parts.map(|((row, column), text)| Answer::Cell { row, column, text }).ok_or("write it like C2=2027-03-05".into())
}

pub(super) fn value_name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

impl Options {
    pub fn answers(&self) -> Answers {
        let single = [
            self.encoding.map(Answer::Encoding),
            self.sheet.clone().map(Answer::Sheet),
            self.hidden_rows.map(Answer::HiddenRows),
            self.dates.map(Answer::Dates),
            self.first_day.map(Answer::FirstDay),
            self.weeks.map(Answer::Weeks),
            self.counting.map(Answer::Counting),
            self.day_numbers.map(Answer::DayNumbers),
            self.as_pattern.then_some(Answer::AsPattern),
            self.decimal.map(Answer::Decimal),
            self.add_people.then_some(Answer::AddPeople),
            self.same_people.then_some(Answer::SamePeople),
            self.during.clone().map(Answer::During),
            self.handle_time.map(Answer::HandleTime),
            self.person.clone().map(Answer::Person),
            self.time_zone.clone().map(Answer::TimeZone),
            self.drop_missing.then_some(Answer::DropMissing),
            self.follow_notes.then_some(Answer::FollowNotes),
            self.on_top.then_some(Answer::OnTop),
            self.replace_demand.then_some(Answer::ReplaceDemand),
            self.forget.then_some(Answer::Forget),
        ];
        let pointed = [&self.column, &self.row, &self.cell].into_iter().flatten().cloned();
        let codes = self.code.iter().map(|(code, meaning)| Answer::code(code, meaning));
        let names = self.name.iter().map(|(written, person)| Answer::name(written, person));
        let skills = self.stands_in.iter().map(|(skill, other)| Answer::StandsIn(skill.clone(), other.clone()));
        Answers(single.into_iter().flatten().chain(pointed).chain(codes).chain(names).chain(skills).collect())
    }
}

impl Answer {
    /// The name of the option that gives it, and its value if it takes one.
    pub fn option(&self) -> (&'static str, Option<String>) {
        let (name, value) = match self {
            Self::Sheet(name) => ("sheet", name.clone()),
            Self::Encoding(page) => ("encoding", value_name(page)),
            Self::Dates(order) => ("dates", value_name(order)),
            Self::FirstDay(date) => ("first-day", date.to_string()),
            Self::Decimal(mark) => ("decimal", value_name(mark)),
            Self::Code { code, meaning } => ("code", format!("{code}={meaning}")),
            Self::Name { written, person } => ("name", format!("{written}={person}")),
            Self::Person(name) => ("person", name.clone()),
            Self::HandleTime(time) => ("handle-time", time.to_string()),
            Self::Point(axis, lines, holds) => (axis.noun(), format!("{}={}", axis.written(lines), value_name(holds))),
            Self::Cell { row, column, text } => ("cell", format!("{}={text}", cell_name(*row, *column))),
            Self::HiddenRows(what) => ("hidden-rows", value_name(what)),
            Self::Weeks(of) => ("weeks", value_name(of)),
            Self::Counting(days) => ("counting", value_name(days)),
            Self::DayNumbers(from) => ("day-numbers", value_name(from)),
            Self::During(when) => ("during", when.clone()),
            Self::TimeZone(zone) => ("time-zone", zone.clone()),
            Self::StandsIn(skill, other) => ("stands-in", format!("{skill}={other}")),
            Self::FollowNotes => return ("follow-notes", None),
            Self::OnTop => return ("on-top", None),
            Self::ReplaceDemand => return ("replace-demand", None),
            Self::AddPeople => return ("add-people", None),
            Self::SamePeople => return ("same-people", None),
            Self::AsPattern => return ("as-pattern", None),
            Self::DropMissing => return ("drop-missing", None),
            Self::Forget => return ("forget", None),
        };
        (name, Some(value))
    }

    /// As one argument: `--code=X=off`.
    pub(super) fn written(&self) -> String {
        let (name, value) = self.option();
        format!("--{name}{}", value.map(|value| format!("={value}")).unwrap_or_default())
    }

    pub(super) fn read(written: &str) -> Option<Self> {
        Alone::try_parse_from([written]).ok()?.options.answers().0.pop()
    }

    /// For a note: `"X" is off`.
    pub(super) fn words(&self) -> String {
        match self {
            Self::Code { code: written, meaning } | Self::Name { written, person: meaning } => {
                format!("{} is {meaning}", quoted(written))
            }
            Self::Point(axis, lines, holds) => {
                let lines = lines.iter().map(|line| axis.described(line).to_string()).collect::<Vec<_>>().join(", ");
                if *holds == Holds::Ignore {
                    format!("{lines} is left out")
                } else {
                    format!("{lines} has the {}", value_name(holds))
                }
            }
            _ => format!("{}: {}", self.option().0.replace('-', " "), self.option().1.unwrap_or_default()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::import::pointing::Line;

    #[test]
    fn an_answer_reads_back_from_its_option() {
        let headed = |text: &str| Answer::Point(Axis::Column, vec![Line::Headed(text.to_owned())], Holds::End);
        for answer in [
            headed("ID"),
            headed("Back on, a=b"),
            Answer::Point(Axis::Column, vec![Line::At(2), Line::At(27)], Holds::Ignore),
            Answer::point(Axis::Row, 2, Holds::Dates),
            Answer::Cell { row: 1, column: 2, text: String::new() },
            Answer::code("-", "day off"),
            Answer::Counting(Counting::Weekdays),
            Answer::HandleTime(Seconds(180)),
            Answer::AsPattern,
            Answer::StandsIn("Charge nurse".to_owned(), "RN".to_owned()),
        ] {
            assert_eq!(Answer::read(&answer.written()), Some(answer));
        }
    }
}
