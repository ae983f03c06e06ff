//! `rotaplan import`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::bail;
use jiff::ToSpan;

use super::{Exit, output};
use crate::files::import::{self, Alternative, Answer, Answers, Imported, Kind, Options, Place, Refusal, Source};
use crate::files::{self, BadFile, Opened, display::printable};
use crate::scenario::Scenario;

/// A question lists at most so many answers.
const MOST_CHOICES: usize = 14;

/// Merge a spreadsheet or a calendar into a scenario
///
/// Reads CSV, TSV, xlsx, xls, ods and iCalendar. What the file leaves in doubt is asked about at a
/// terminal; elsewhere the import stops and names the option that settles it. A failed import changes nothing.
/// The scenario remembers the answers for the next table of that kind.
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
    /// Start FILE as a new plan, with the people of a staff list, or the staff, the shifts and the demand of a rota
    #[arg(long)]
    new: bool,
    #[command(flatten)]
    options: Options,
}

/// The option that gives this answer, quoted for a shell.
fn option_for(answer: &Answer) -> String {
    match answer.option() {
        (option, None) => format!("--{option}"),
        (option, Some(value)) if value.chars().all(|it| it.is_alphanumeric() || "=-:/.,".contains(it)) => {
            format!("--{option} {value}")
        }
        (option, Some(value)) => format!("--{option} '{}'", printable(&value).replace('\'', "'\\''")),
    }
}

/// The options that would let an import go on.
fn advice(refusal: &Refusal) -> String {
    let choices = refusal.choices().iter().take(MOST_CHOICES);
    let rows: Vec<Vec<String>> = choices.map(|choice| vec![option_for(&choice.answer), choice.label.clone()]).collect();
    match refusal.place {
        _ if !rows.is_empty() => format!("\nRun it again with one of:\n{}", output::table(&rows, 2).trim_end()),
        Some(Place::Cell { row, column }) if refusal.account.is_some() => format!(
            "\nOr leave the file as it is, and add --cell {}=TEXT or --row {}=ignore.",
            import::cell_name(row, column),
            u64::from(row) + 1
        ),
        None if refusal.finds_no_table() && refusal.account.is_some() => {
            "\nOr say where things are, as in --column A=names --row 2=dates.".to_owned()
        }
        _ => String::new(),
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

/// Runs an import, asking what needs asking, and shows the notes.
pub fn settle(
    (table, bytes): (&Path, &[u8]),
    options: &Options,
    import: impl Fn(&Source, &Answers) -> Result<Imported, Refusal>,
) -> anyhow::Result<Imported> {
    let source: Source = Source::from_bytes(bytes).map_err(|refusal| anyhow::anyhow!(refused(table, &refusal)))?;
    let mut answers: Answers = options.answers();
    loop {
        let refusal: Refusal = match import(&source, &answers) {
            Ok(imported) => {
                let offers = imported.offers.iter().map(|it| format!("{}: {}", it.label, option_for(&it.answer)));
                imported
                    .notes
                    .iter()
                    .cloned()
                    .chain(offers)
                    .for_each(|it| output::note(&format!("note: {}", printable(&it))));
                return Ok(imported);
            }
            Err(refusal) => refusal,
        };
        let (question, choices): (String, &[Alternative]) = (refused(table, &refusal), refusal.choices());
        let can_ask: bool = !choices.is_empty() && io::stdin().is_terminal() && io::stderr().is_terminal();
        let Some(answer) = can_ask.then(|| ask(&question, choices)).flatten() else {
            bail!("{question}{}", advice(&refusal))
        };
        output::note(&format!("In a script, {} settles this.", option_for(&answer)));
        answers.0.push(answer);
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

fn start_a_plan(args: &Args, table: (&Path, &[u8])) -> anyhow::Result<Imported> {
    if !matches!(args.kind, Kind::Rota | Kind::Staff) {
        bail!("--new starts a plan from a rota or a staff list; import one of those first, and this table after it");
    }
    if args.into.exists() {
        bail!(BadFile::new("there is such a file already", "name another, or leave out --new").in_file(&args.into));
    }
    let (name, today) = (args.into.file_stem().unwrap_or_default().to_string_lossy(), crate::values::today());
    let next_week = today.saturating_add((7 - today.weekday().to_monday_zero_offset()).days());
    let imported = settle(table, &args.options, |source, answers| {
        import::propose(&Scenario::named(&name), source, args.kind, next_week, answers).map(|mut imported| {
            imported.close_days_before(today, None);
            imported
        })
    })?;
    if !args.dry_run {
        files::save_over(&args.into, &imported.scenario, "")?;
    }
    Ok(imported)
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let opened: Option<Opened> = (!args.new).then(|| files::open(&args.into)).transpose()?;
    let table = (args.table.as_path(), &files::read_bytes(&args.table)?[..]);
    let imported = match &opened {
        Some(opened) => settle(table, &args.options, |source, answers| {
            import::import(&opened.scenario, source, args.kind, answers)
        })?,
        None => start_a_plan(&args, table)?,
    };
    let is_changed: bool = opened.as_ref().is_none_or(|opened| imported.scenario != opened.scenario);
    if let Some(opened) = opened.filter(|_| is_changed && !args.dry_run) {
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
