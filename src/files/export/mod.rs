//! Rotas written out for people and for other programs. Every figure comes from the scorers.

mod calendar;
mod cells;
mod changes;
mod csv;
mod figures;
mod html;
mod marks;
mod publishing;
mod rota;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod workplace_tests;
mod xlsx;

pub use changes::revisions;
pub use figures::{Figure, Table};
pub use publishing::publish;
pub use rota::{Day, Line, Rota, decimal_hours};

use jiff::{Timestamp, civil::Date};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{BadFile, Output, display::printable, session::StateFolder};
use crate::headcount;
use crate::scenario::{Headcount, Scenario};

const MOST_BREACHES: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// The rota as plain cells, which import back to the same plan
    Csv,
    /// A formatted workbook with totals and costs, which imports back too
    Xlsx,
    /// One page to print or to read on a phone
    Html,
    /// A folder with a calendar for each person
    Ics,
    /// What changed for whom since the plan was last published
    Changes,
    /// Each person's hours, absences, balance and pay: a workbook if the name ends in .xlsx, and else CSV
    Payroll,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Costs {
    Shown,
    /// For the copy on the wall.
    Hidden,
}

/// A scenario's plans, scored.
pub struct Plans<'a> {
    scenario: &'a Scenario,
    rota: Option<Rota<'a>>,
    months: Option<(&'a Headcount, Vec<headcount::Solution>)>,
    costs: Costs,
    /// The days that a printed page is cut to, if it is to be a single page.
    one_page: Option<Range<usize>>,
}

impl Format {
    /// A file with no ending would not open with a click.
    pub fn with_ending(self, path: PathBuf) -> PathBuf {
        let usual = self.usual_path(&path);
        let has_one =
            path.extension().is_some_and(|it| it.to_string_lossy().chars().all(|it| it.is_ascii_alphabetic()));
        match usual.extension().filter(|_| !has_one && !path.is_dir()) {
            Some(ending) => path.with_added_extension(ending),
            None => path,
        }
    }

    /// Beside the scenario, and unlike the name of a table that it was imported from.
    pub fn usual_path(self, scenario: &Path) -> PathBuf {
        let ending: &str = match self {
            Self::Csv => "plan.csv",
            Self::Xlsx => "plan.xlsx",
            Self::Html => "plan.html",
            Self::Ics => "calendars",
            Self::Changes => "changes.txt",
            Self::Payroll => "payroll.csv",
        };
        scenario.with_file_name(format!("{}-{ending}", scenario.file_stem().unwrap_or_default().to_string_lossy()))
    }
}

/// A name with nothing in it that a file system or a shell would act on.
pub fn file_stem(name: &str) -> String {
    const LONGEST: usize = 40;
    let safe = name
        .chars()
        .take(LONGEST)
        .map(|letter| if letter.is_alphanumeric() || " -".contains(letter) { letter } else { '_' });
    match safe.collect::<String>().trim_matches([' ', '-']) {
        "" => "_".to_owned(),
        stem => stem.to_owned(),
    }
}

impl<'a> Plans<'a> {
    /// The roster's plan is the one that the scenario holds.
    pub fn of(scenario: &'a Scenario, costs: Costs) -> Result<Self, BadFile> {
        let rota = scenario.roster.as_ref().map(|roster| Rota::of(roster, &scenario.settings));
        let rota = rota.transpose().map_err(|invalid| BadFile::from(&invalid))?;
        let months: Option<(&Headcount, Vec<headcount::Solution>)> =
            scenario.headcount.as_ref().map(|section| (section, headcount::solve_roles(section)));
        if rota.is_none() && months.is_none() {
            return Err(BadFile::new(
                "there is no rota and no plan of months to export",
                "start one; a cycle can be rolled out into a rota",
            ));
        }
        Ok(Self { scenario, rota, months, costs, one_page: None })
    }

    /// Prints the week that has the date, or else the whole plan, on one page for the wall.
    pub fn fit_on_one_page(&mut self, week: Option<Date>) -> Result<(), BadFile> {
        const LONGEST: usize = 42;
        let rota = self.rota()?;
        let days = rota.model.days();
        self.one_page = Some(match week.map(|date| (date, rota.model.calendar.day_of(date))) {
            None if days > LONGEST => {
                return Err(BadFile::new("more than six weeks do not fit on a page", "choose a week"));
            }
            None => 0..days,
            Some((date, None)) => {
                let remedy = format!("choose one from {} to {}", rota.date(0), rota.date(days - 1));
                return Err(BadFile::new(format!("{date} is not a day of the plan"), remedy));
            }
            Some((date, Some(day))) => {
                let into_week = date.weekday().since(rota.settings.week_starts.weekday()) as usize;
                day.saturating_sub(into_week)..days.min(day + 7 - into_week)
            }
        });
        // The wall shows what was planned, and no one's clockings.
        if let Some(rota) = &mut self.rota {
            rota.plan = rota.model.plan_as_listed(&rota.roster.as_planned(&rota.model.assignments(&rota.plan)));
        }
        Ok(())
    }

    /// What gave way, in plain words.
    pub fn breaches(&self) -> Vec<String> {
        let rota = self.rota.iter().flat_map(|rota| rota.score.breaches.iter().map(|item| item.words(&rota.model)));
        let months = self
            .months
            .iter()
            .flat_map(|(_, all)| all)
            .flat_map(|it| it.score.violations.iter().map(ToString::to_string));
        rota.chain(months).collect()
    }

    fn title(&self) -> String {
        if self.scenario.name.trim().is_empty() {
            "Plan".to_owned()
        } else {
            printable(&self.scenario.name).into_owned()
        }
    }

    pub fn rota(&self) -> Result<&Rota<'a>, BadFile> {
        self.rota.as_ref().ok_or_else(|| {
            BadFile::new("there is no rota to export", "start one, or export the months as xlsx, csv or html")
        })
    }

    /// The months as a table of text: its headings, then a row for each month of each role.
    fn month_rows(&self) -> Vec<Vec<String>> {
        let Some((section, solutions)) = &self.months else { return Vec::new() };
        let headings = ["Month", "Role", "Min", "Max", "Planned", "Hires", "Leavers", "Short", "Cost"].into_iter();
        let headings: Vec<String> =
            headings.filter(|&it| it != "Role" || section.role.is_some()).map(str::to_owned).collect();
        let rows = section.roles().zip(solutions).flat_map(|(role, solution)| {
            role.months.iter().zip(&solution.score.months).map(move |(month, score)| {
                let max: String = month.max.map(|max| max.to_string()).unwrap_or_default();
                let counts: [String; 3] = [score.people, score.hires, score.leavers].map(|count| count.to_string());
                [
                    vec![month.name.clone()],
                    role.role.iter().map(ToString::to_string).collect(),
                    vec![month.min.to_string(), max],
                    counts.into(),
                    vec![score.short.to_string(), score.cost().to_string()],
                ]
                .concat()
            })
        });
        let width: usize = headings.len() - usize::from(self.costs == Costs::Hidden);
        [headings].into_iter().chain(rows).map(|row| row[..width].to_vec()).collect()
    }

    /// The rota's pay, its points, and the costs of the months.
    fn cost_tables(&self) -> Vec<Table> {
        let months = self.months.iter().map(|(_, all)| headcount::breakdown(all.iter().map(|it| &it.score)));
        let months = months.map(|lines| Table::summed("Months", &lines, Figure::Money));
        self.rota.iter().flat_map(Rota::cost_tables).chain(months).collect()
    }

    /// What goes beside every cost, so that a plan with holes never looks like a saving.
    pub fn verdict(&self) -> Vec<String> {
        let mut lines: Vec<String> = self.breaches();
        if lines.len() > MOST_BREACHES {
            let more: String = format!("and {} more, which rotaplan check lists", lines.len() - MOST_BREACHES);
            lines.splice(MOST_BREACHES.., [more]);
        }
        let summary: String = match self.rota.as_ref().and_then(|rota| rota.score.shortfall()) {
            None if lines.is_empty() => "Nothing is short, and no rule is broken.".to_owned(),
            None => "This plan has problems:".to_owned(),
            Some(short) => format!("This plan has problems, and required cover is {short} in all:"),
        };
        [vec![summary], lines].concat()
    }

    /// One line for each person whose shifts differ from those last published, with a line under it for each day.
    pub fn changes(&self) -> Result<String, BadFile> {
        changes::describe(self.rota()?)
    }

    fn payroll(&self, target: &Path) -> Result<Vec<u8>, BadFile> {
        let rota = self.rota()?;
        let table = rota.payroll_table((self.costs == Costs::Shown).then(|| rota.payroll()).as_ref());
        match target.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xlsx")) {
            true => xlsx::write_payroll(self, &rota.dates_in_words(), &table),
            false => csv::write_table(&rota.with_dates(table)),
        }
    }

    /// A file, or for calendars a folder of them, ready to be written.
    pub fn export(&self, format: Format, target: &Path) -> Result<Export, BadFile> {
        let bytes: Vec<u8> = match format {
            Format::Csv => csv::write(self)?,
            Format::Xlsx => xlsx::write(self)?,
            Format::Html => html::write(self).into_bytes(),
            Format::Changes => self.changes()?.into_bytes(),
            Format::Payroll => self.payroll(target)?,
            Format::Ics => return calendar::for_everyone(self, target, Timestamp::now()),
        };
        let notes = if format == Format::Payroll { self.rota()?.payroll_notes() } else { Vec::new() };
        Ok(Export { folder: None, files: vec![(target.to_owned(), bytes)], notes })
    }

    /// A person's calendar goes on from one period's file to the next, so it belongs to the plan and not to `source`.
    pub fn output(&self, state: &StateFolder, format: Format, source: Option<&Path>) -> Output {
        match format {
            Format::Ics => Output::new(state, &format!("calendars of {}", self.scenario.identity()), None),
            _ => Output::new(state, &format!("{format:?}"), source),
        }
    }
}

pub struct Export {
    /// To be made first.
    folder: Option<PathBuf>,
    files: Vec<(PathBuf, Vec<u8>)>,
    notes: Vec<String>,
}

impl Export {
    /// The files in its way that are not an earlier export, as that was written.
    pub fn in_the_way(&self, output: &Output) -> Vec<PathBuf> {
        self.files.iter().filter(|(path, bytes)| output.would_destroy(path, bytes)).map(|it| it.0.clone()).collect()
    }

    /// Returns anything that the user should know.
    pub fn write(mut self, output: &Output) -> Result<Vec<String>, BadFile> {
        if let Some(folder) = &self.folder {
            std::fs::create_dir_all(folder).map_err(|error| BadFile::unwritable(folder, &error))?;
        }
        for (path, bytes) in &self.files {
            self.notes.extend(output.write(path, bytes)?);
        }
        Ok(self.notes)
    }
}
