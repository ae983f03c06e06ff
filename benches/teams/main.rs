//! Solves the wards and shops in this folder, and prints each one's gap to the best known cost.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};
use clap::Parser;
use serde::Deserialize;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/teams");
/// A gap is a share of at least this, so that a best known cost near 0 cannot swamp the mean.
const SMALLEST_BASE: f64 = 100.0;

#[derive(Parser)]
struct Args {
    /// The time for each instance, such as 500ms or 1m
    #[arg(long, value_name = "TIME", default_value = "10s")]
    time_limit: String,
    /// Only the instances with this in their name
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// Another build of rotaplan to measure
    #[arg(long, value_name = "FILE", default_value = env!("CARGO_BIN_EXE_rotaplan"), hide_default_value = true)]
    binary: PathBuf,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Deserialize)]
struct Reference {
    instance: String,
    best_known: f64,
}

/// `None` if a hard rule or the required cover gave way.
fn cost(args: &Args, instance: &str) -> anyhow::Result<Option<f64>> {
    let output = Command::new(&args.binary)
        .args(["solve", "--json", "--time-limit", &args.time_limit])
        .arg(Path::new(FOLDER).join(format!("{instance}.ron")))
        .output()
        .with_context(|| format!("{} cannot be run", args.binary.display()))?;
    let result: serde_json::Value = serde_json::from_slice(&output.stdout)
        .with_context(|| format!("{instance} was not solved: {}", String::from_utf8_lossy(&output.stderr)))?;
    let cost = result["roster"]["cost"].as_f64().with_context(|| format!("the result for {instance} has no cost"))?;
    Ok(output.status.success().then_some(cost))
}

fn main() -> anyhow::Result<()> {
    let args = Args::parse();
    let mut references: Vec<Reference> =
        csv::Reader::from_path(Path::new(FOLDER).join("reference.csv"))?.deserialize().collect::<Result<_, _>>()?;
    references.retain(|reference| reference.instance.contains(&args.only));
    ensure!(!references.is_empty(), "no instance has {:?} in its name; reference.csv lists them", args.only);
    println!("| Instance | Best known | Cost at {} | Gap |\n|---|---|---|---|", args.time_limit);
    let mut gaps = Vec::new();
    for Reference { instance, best_known } in &references {
        let Some(cost) = cost(&args, instance)? else {
            println!("| {instance} | {best_known} | none | |");
            continue;
        };
        let gap = 100.0 * (cost - best_known) / best_known.max(SMALLEST_BASE);
        println!("| {instance} | {best_known} | {cost} | {gap:.1}% |");
        gaps.push(gap);
    }
    ensure!(!gaps.is_empty(), "no plan keeps every hard rule; allow more time");
    let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
    println!(
        "\nThe mean gap is {mean:.2}%, over the {} of {} plans that keep every hard rule.",
        gaps.len(),
        references.len()
    );
    Ok(())
}
