//! `rotaplan hours`.

use std::collections::BTreeMap;

use anyhow::bail;
use serde::Serialize;

use super::{Exit, effort::Effort, export, input::Input, output, report};
use crate::files::export::{Costs, Plans, Rota, decimal_hours};
use crate::files::{BadFile, display::printable};
use crate::roster::timesheet::Timesheet;
use crate::scenario::{Minutes, Money, Name};

/// List each person's hours, absences, balance, overtime and pay
///
/// Counts the plan saved in FILE as it stands. If none is saved, one is found first.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Print JSON in place of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Serialize)]
struct Json<'a> {
    people: Vec<Person<'a>>,
}

#[derive(Serialize)]
struct Person<'a> {
    name: &'a Name,
    team: Option<&'a Name>,
    bank: bool,
    worked: Decimal,
    absent: BTreeMap<Name, Decimal>,
    unpaid: BTreeMap<Name, Decimal>,
    owed: Option<Decimal>,
    brought_forward: Decimal,
    balance: Option<Decimal>,
    ordinary: Decimal,
    overtime: Decimal,
    overtime_by_rate: BTreeMap<String, Decimal>,
    night: Decimal,
    saturday: Decimal,
    sunday: Decimal,
    holiday: Decimal,
    allowances: Money,
    pay: Money,
}

/// Hours, with no decimals where they are whole.
struct Decimal(Minutes);

impl Serialize for Decimal {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        if self.0.0 % 60 == 0 { to.serialize_i32(self.0.0 / 60) } else { to.serialize_f64(decimal_hours(self.0)) }
    }
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let mut scenario = args.input.open()?.scenario;
    if scenario.roster.is_none() {
        let remedy = "start one in the planner, or turn a cycle into one with roll-out";
        bail!(BadFile::new("there is no rota to count the hours of", remedy).in_file(&args.input.file));
    }
    scenario.headcount = None;
    export::plan_if_need_be(&mut scenario, &args.effort)?;
    let plans = Plans::of(&scenario, Costs::Shown)?;
    let rota = plans.rota()?;
    if args.json { output::print_json(&json(rota)) } else { output::print(&text(rota)) }?;
    Ok(export::tell_what_gave_way(&plans))
}

fn text(rota: &Rota) -> String {
    let table = rota.hours_table(Some(&rota.payroll())).trimmed();
    let night = match table.headings.iter().any(|heading| heading == "Night") {
        true => format!("\nNight is {}.\n", rota.settings.range(rota.settings.night())),
        false => String::new(),
    };
    let rows = report::set_in(&table, rota.settings);
    format!("Hours for {}\n\n{}{night}", printable(&rota.dates_in_words()), output::table(&rows, 1))
}

fn json<'a>(rota: &'a Rota) -> Json<'a> {
    let by_kind =
        |kinds: BTreeMap<Name, Minutes>| kinds.into_iter().map(|(kind, time)| (kind, Decimal(time))).collect();
    let person = |(person, (sheet, pay)): (usize, (Timesheet, Money))| {
        let worker = &rota.model.people[person];
        Person {
            name: &worker.name,
            team: worker.team.as_ref(),
            bank: worker.is_bank,
            worked: Decimal(sheet.worked),
            owed: sheet.owed.map(Decimal),
            brought_forward: Decimal(sheet.brought_forward),
            balance: sheet.balance().map(Decimal),
            ordinary: Decimal(sheet.ordinary()),
            overtime: Decimal(sheet.all_overtime()),
            overtime_by_rate: sheet.overtime.iter().map(|(rate, &time)| (rate.to_string(), Decimal(time))).collect(),
            saturday: Decimal(sheet.saturday),
            allowances: sheet.allowances.in_cents(),
            night: Decimal(sheet.night),
            sunday: Decimal(sheet.sunday),
            holiday: Decimal(sheet.holiday),
            absent: by_kind(sheet.absent),
            unpaid: by_kind(sheet.unpaid),
            pay: pay.in_cents(),
        }
    };
    Json { people: rota.timesheets().into_iter().zip(rota.payroll().by_person).enumerate().map(person).collect() }
}
