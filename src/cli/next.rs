//! `rotaplan next`.

use std::path::PathBuf;

use anyhow::bail;

use super::effort::Effort;
use super::input::Input;
use super::{Exit, output};
use crate::files::{self, BadFile};
use crate::jobs::{default_change_cost, fitted};
use crate::roster::mend::mend;
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::scenario::{Roster, Scenario};

/// Start the period that follows, with the last days as its history and everyone's balances carried over
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The RON file to write the new period to
    #[arg(long, value_name = "FILE")]
    save: PathBuf,
    /// Start from this period's shifts, repaired around the new absences
    #[arg(long)]
    copy: bool,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let (opened, file) = (args.input.open()?, &args.input.file);
    let Some((roster, saved)) = opened.scenario.roster.as_ref().and_then(|it| Some((it, it.plan.as_ref()?))) else {
        bail!(BadFile::new("there is no rota in it to follow on from", "solve it with --save first").in_file(file));
    };
    if files::is_same_file(file, &args.save) {
        bail!(BadFile::new("the next period would replace this one", "save it under another name").in_file(file));
    }
    let model = Model::new(roster).map_err(|invalid| opened.locate(&invalid).in_file(file))?;
    let plan = model.plan_from(saved);
    let mut next: Roster = roster.next_period(&model, &plan);
    next.days = roster.length_of_next();
    next.drop_leavers().iter().for_each(|words| output::note(&format!("rotaplan: {words}")));
    next.follows = file.file_name().map(|name| name.to_string_lossy().into_owned());
    let next_model = Model::new(&next).map_err(|invalid| BadFile::from(&invalid).in_file(&args.save))?;
    let mut holds = true;
    if args.copy {
        let copy = fitted(&next_model, &next_model.plan_from(&roster.copied_to(&next, &model, &plan)));
        let change_cost = next.change_cost.unwrap_or_else(|| default_change_cost(&next_model));
        let mended = mend(&next_model, &copy, &[], change_cost, &args.effort.budget());
        holds = score(&next_model, &mended).rank.holds();
        next.plan = Some(next_model.assignments(&mended));
    }
    let summary = format!("The next period runs from {} to {}", next.starts, next.ends());
    let mut scenario = Scenario { roster: Some(next), ..opened.scenario.clone() };
    crate::year::roll_on(&mut scenario);
    output::save("next", file, &args.save, &scenario, &opened.text)?;
    output::print(&summary).map(|()| Exit::holds_if(holds))
}
