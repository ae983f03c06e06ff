//! `rotaplan import`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use super::{Exit, output};
use crate::files::import::{self, Alternative, Answer, Answers, Decimal, Imported, Kind, Order, Refusal, Source};
use crate::files::{self, BadFile, Opened, code_page::CodePage, display::printable};
use crate::scenario::{Scenario, Seconds};

/// A question lists at most so many answers.
const MOST_CHOICES: usize = 14;

/// Merge a spreadsheet or a calendar into a scenario
///
/// Reads CSV, TSV, xlsx, xls, ods and iCalendar. What the file leaves in doubt is asked about at a
/// terminal; elsewhere the import stops and names the option that settles it. A failed import changes nothing.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// What the table holds
    kind: Kind,
    /// The spreadsheet or calendar
    table: PathBuf,
    /// The scenario to change
    #[arg(long, value_name = "FILE")]
    into: PathBuf,
    /// Show what would change, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    settled: Settled,
}

/// The options that settle what a table leaves in doubt.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading a table")]
pub struct Settled {
    /// The sheet of a workbook to read
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The code page of a file that is not in Unicode
    #[arg(long, value_name = "CODE_PAGE")]
    encoding: Option<CodePage>,
    /// The order of the numbers in a date such as 1/4/27
    #[arg(long, value_name = "ORDER")]
    dates: Option<Order>,
    /// The date of the first column, where the headings do not say
    #[arg(long, value_name = "DATE")]
    first_day: Option<Date>,
    /// The decimal mark in a number such as 1,234
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// What a code means: a shift, times, off, leave, available, unavailable or skip. The code `blank` is an
    /// empty cell, and `times` is times with no word. May be repeated
    #[arg(long, value_name = "CODE=MEANING", value_parser = pair, allow_hyphen_values = true)]
    code: Vec<(String, String)>,
    /// Who a name is: one of the staff, new or skip. May be repeated
    #[arg(long, value_name = "NAME=PERSON", value_parser = pair, allow_hyphen_values = true)]
    name: Vec<(String, String)>,
    /// Add every name that is not on the staff
    #[arg(long)]
    add_people: bool,
    /// Whose calendar it is
    #[arg(long, value_name = "NAME")]
    person: Option<String>,
    /// How long a call takes, such as 180s or 3m
    #[arg(long, value_name = "LENGTH")]
    handle_time: Option<Seconds>,
}

/// Either side may start with `=`.
fn pair(text: &str) -> Result<(String, String), String> {
    let at: Option<usize> =
        text.match_indices('=').map(|(at, _)| at).find(|&at| at > 0).or(text.starts_with('=').then_some(0));
    at.map(|at| (text[..at].to_owned(), text[at + 1..].to_owned()))
        .ok_or_else(|| "write it with an = sign, as in X=off".to_owned())
}

fn value_name(value: &impl clap::ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The option that gives this answer, quoted for a shell.
fn option_for(answer: &Answer) -> String {
    let (option, value): (&str, String) = match answer {
        Answer::Sheet(name) => ("sheet", name.clone()),
        Answer::Encoding(page) => ("encoding", value_name(page)),
        Answer::Dates(order) => ("dates", value_name(order)),
        Answer::FirstDay(date) => ("first-day", date.to_string()),
        Answer::Decimal(mark) => ("decimal", value_name(mark)),
        Answer::Code { code, meaning } => ("code", format!("{code}={meaning}")),
        Answer::Name { written, person } => ("name", format!("{written}={person}")),
        Answer::AddPeople => return "--add-people".to_owned(),
        Answer::Person(name) => ("person", name.clone()),
        Answer::HandleTime(time) => ("handle-time", time.to_string()),
    };
    let is_plain: bool = value.chars().all(|letter| letter.is_alphanumeric() || "=-:/.".contains(letter));
    if is_plain {
        format!("--{option} {value}")
    } else {
        format!("--{option} '{}'", printable(&value).replace('\'', "'\\''"))
    }
}

/// Asks at the terminal. `None` if the user gives up.
fn ask(question: &str, choices: &[Alternative]) -> Option<Answer> {
    let rows = choices
        .iter()
        .zip(1..)
        .map(|(choice, number): (&Alternative, u32)| vec![number.to_string(), choice.label.clone()]);
    output::note(&format!("{question}\n{}", output::table(&rows.collect::<Vec<Vec<String>>>(), 2)));
    loop {
        output::note("Type a number and Enter, or Enter alone to stop:");
        let typed: String = io::stdin().lines().next()?.ok().filter(|line| !line.trim().is_empty())?;
        if let Some(choice) = typed.trim().parse::<usize>().ok().and_then(|number| choices.get(number.checked_sub(1)?))
        {
            return Some(choice.answer.clone());
        }
    }
}

fn refused(table: &Path, refusal: &Refusal) -> String {
    format!("{}: {}", printable(&table.to_string_lossy()), printable(&refusal.to_string()))
}

impl Settled {
    fn answers(&self) -> Answers {
        let single: [Option<Answer>; 8] = [
            self.encoding.map(Answer::Encoding),
            self.sheet.clone().map(Answer::Sheet),
            self.dates.map(Answer::Dates),
            self.first_day.map(Answer::FirstDay),
            self.decimal.map(Answer::Decimal),
            self.add_people.then_some(Answer::AddPeople),
            self.person.clone().map(Answer::Person),
            self.handle_time.map(Answer::HandleTime),
        ];
        let codes = self.code.iter().map(|(code, meaning)| Answer::code(code, meaning));
        let names = self.name.iter().map(|(written, person)| Answer::name(written, person));
        Answers(single.into_iter().flatten().chain(codes).chain(names).collect())
    }

    /// Reads the table into a copy of the scenario, asking what needs asking, and shows the notes.
    pub fn import(&self, scenario: &Scenario, table: &Path, bytes: &[u8], kind: Kind) -> anyhow::Result<Imported> {
        let source: Source = Source::from_bytes(bytes).map_err(|refusal| anyhow::anyhow!(refused(table, &refusal)))?;
        let mut answers: Answers = self.answers();
        loop {
            let refusal: Refusal = match import::import(scenario, &source, kind, &answers) {
                Ok(imported) => {
                    imported.notes.iter().for_each(|note| output::note(&format!("note: {}", printable(note))));
                    return Ok(imported);
                }
                Err(refusal) => refusal,
            };
            let (question, choices): (String, &[Alternative]) = (refused(table, &refusal), refusal.choices());
            let can_ask: bool = !choices.is_empty() && io::stdin().is_terminal() && io::stderr().is_terminal();
            let Some(answer) = can_ask.then(|| ask(&question, choices)).flatten() else {
                let rows: Vec<Vec<String>> = choices
                    .iter()
                    .take(MOST_CHOICES)
                    .map(|choice| vec![option_for(&choice.answer), choice.label.clone()])
                    .collect();
                let advice: &str = if rows.is_empty() { "" } else { "\nRun it again with one of:\n" };
                anyhow::bail!("{question}{advice}{}", output::table(&rows, 2).trim_end());
            };
            output::note(&format!("Next time, {} settles this.", option_for(&answer)));
            answers.0.push(answer);
        }
    }
}

/// Writes over the scenario that was opened, unless it is no RON file or has changed since.
pub fn save_back(path: &Path, opened: &Opened, scenario: &Scenario) -> Result<(), BadFile> {
    if opened.format != files::Format::Ron {
        return Err(
            BadFile::new("a benchmark file cannot be changed", "make a scenario of it with solve --save").in_file(path)
        );
    }
    if files::read_text(path)? != opened.text {
        return Err(BadFile::new("not saved: the file changed meanwhile", "run the command again").in_file(path));
    }
    files::save_over(path, scenario, &opened.text).map(drop)
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let opened: Opened = files::open(&args.into)?;
    let imported: Imported =
        args.settled.import(&opened.scenario, &args.table, &files::read_bytes(&args.table)?, args.kind)?;
    let is_changed: bool = imported.scenario != opened.scenario;
    if is_changed && !args.dry_run {
        save_back(&args.into, &opened, &imported.scenario)?;
    }
    let file: String = printable(&args.into.to_string_lossy()).into_owned();
    let outcome: String = match (is_changed, args.dry_run) {
        (false, _) => format!("Nothing to change: {file} already says all this."),
        (true, true) => format!("{file} is unchanged, as this was a dry run."),
        (true, false) => format!("Saved {file}."),
    };
    let changes = imported.changes.iter().map(|change| printable(change).into_owned());
    output::print(&changes.chain([outcome]).collect::<Vec<String>>().join("\n"))?;
    Ok(Exit::Holds)
}
