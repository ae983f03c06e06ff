//! `rotaplan cover`.

use anyhow::{Context, anyhow};

use super::question::{Asked, Question};
use super::{Exit, progress};
use crate::explain::cover::{self, Cover};

/// List who can cover a shift: the smallest change, then the best first
///
/// With a person and a day, that person calls in sick. With a day alone, its worst gap is covered.
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    question: Question,
}

pub fn run(Args { question }: Args) -> anyhow::Result<Exit> {
    let asked: Asked = question.about_roster(question.open()?)?;
    let day: usize =
        asked.day.context("cover for whom? Give a person and a day, or a day on which people are missing")?;
    let search = |_: &(dyn Fn(String) + Sync)| cover::find(&asked.case, asked.person, day, &question.effort.budget());
    let cover: Cover = progress::showing(&question.effort, search).map_err(|why| anyhow!(why))?;
    question.reply(asked.opened, &cover, &[cover.answer()], "")?;
    Ok(Exit::holds_if(cover.options.first().is_some_and(|best| best.holds)))
}
