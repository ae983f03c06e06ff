//! `rotaplan compare`.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use serde_json::{Map, Value, json};

use super::effort::Effort;
use super::{Exit, output, progress, sweep};
use crate::files::{self, BadFile};
use crate::scenario::{Scenario, Settings};
use crate::solving::Budget;
use crate::whatif::compare::{Comparison, Difference, Line, SavedPlans, Section, Total, compare};

/// Compare two plan files, or two variants, side by side
///
/// Shows the inputs that differ, each cost line with its change, and the cells that differ.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A plan file
    a: PathBuf,
    /// Another plan file [default: the same file, with --variant-a or --variant-b]
    b: Option<PathBuf>,
    /// Take this variant of A, and not the one in use
    #[arg(long, value_name = "NAME")]
    variant_a: Option<String>,
    /// Take this variant of B, and not the one in use
    #[arg(long, value_name = "NAME")]
    variant_b: Option<String>,
    /// Compare saved rotas and cycles as they are, with no search for better ones
    #[arg(long)]
    saved: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    ensure!(
        args.b.is_some() || args.variant_a.is_some() || args.variant_b.is_some(),
        "there is nothing to compare with; name a second file, or a variant with --variant-b"
    );
    let (one_name, one): (String, Scenario) = open(&args.a, args.variant_a.as_deref())?;
    let (other_name, other): (String, Scenario) = open(args.b.as_ref().unwrap_or(&args.a), args.variant_b.as_deref())?;
    let saved: SavedPlans = if args.saved { SavedPlans::Keep } else { SavedPlans::Improve };
    let budget: Budget = args.effort.budget();
    let found: Comparison =
        progress::showing(&args.effort, |_| compare([&one, &other], saved, &|left| sweep::share(&budget, left)))
            .map_err(|invalid| BadFile::from(&invalid))?;
    if args.json {
        output::print_json(&to_json(&found))?;
    } else {
        output::print(&format!("A: {one_name}\nB: {other_name}\n{}", report(&found, &one.settings)))?;
    }
    let mut totals = found.sections.iter().flat_map(|section| &section.totals);
    Ok(Exit::holds_if(totals.all(|total| total.missing.is_none())))
}

fn open(path: &Path, variant: Option<&str>) -> anyhow::Result<(String, Scenario)> {
    let mut scenario: Scenario = files::open(path)?.scenario;
    if let Some(name) = variant {
        let index: usize = scenario.variant_named(name).map_err(|invalid| BadFile::from(&invalid).in_file(path))?;
        scenario.switch_variant(index);
    }
    let variant: String =
        scenario.variant_in_use().map(|_| format!(", {}", scenario.name_in_use())).unwrap_or_default();
    Ok((format!("{}{variant}", path.display()), scenario))
}

fn report(found: &Comparison, settings: &Settings) -> String {
    let mut text: String = differences("Inputs that differ", &found.inputs);
    for section in &found.sections {
        let head: Vec<String> = ["", "A", "B", "Change"].map(String::from).into();
        let costs = section.cost_rows(settings).into_iter().map(Vec::from);
        let rows: Vec<Vec<String>> = [head].into_iter().chain(costs).collect();
        text += &format!("\n{}\n{}", section.title, output::table(&rows, 1));
        text += &differences(&format!("{}: cells that differ", section.title), &section.cells);
    }
    text
}

fn differences(title: &str, all: &[Difference]) -> String {
    if all.is_empty() {
        return format!("\n{title}: none\n");
    }
    let rows = all.iter().map(|it| vec![it.what.clone(), it.one.clone(), it.other.clone()]);
    let rows: Vec<Vec<String>> = [["", "A", "B"].map(String::from).into()].into_iter().chain(rows).collect();
    format!("\n{title}: {}\n{}", all.len(), output::table(&rows, 3))
}

fn to_json(found: &Comparison) -> Value {
    let listed =
        |all: &[Difference]| all.iter().map(|it| json!({"what": it.what, "a": it.one, "b": it.other})).collect();
    let side = |total: &Total| {
        let mut side = json!({"status": total.status, "cost": total.cost, "gave_way": total.missing});
        if let Some((cost, pay)) = total.cost.zip(total.pay) {
            (side["pay"], side["penalty"]) = (json!(pay), json!(cost - pay));
        }
        side
    };
    let line = |Line { key, amounts: [a, b], .. }: &Line| json!({"name": key, "a": a, "b": b, "change": *b - *a});
    let mut all: Map<String, Value> = [("inputs".to_owned(), listed(&found.inputs))].into_iter().collect();
    for Section { key, totals: [a, b], lines, figures, cells, .. } in &found.sections {
        let mut section: Value = json!({"a": side(a), "b": side(b), "cells": listed(cells)});
        match a.cost.zip(b.cost) {
            Some((a, b)) => (section["change"], section["lines"]) = (json!(b - a), lines.iter().map(line).collect()),
            None => section["figures"] = listed(figures),
        }
        all.insert((*key).to_owned(), section);
    }
    all.into()
}
