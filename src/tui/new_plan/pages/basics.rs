//! The first page and the last: the plan's dates and law, and its money.

use jiff::civil::Date;

use super::{Draft, Question, Sheet, people, work};
use crate::roster::model::Model;
use crate::roster::{Plan, score};
use crate::rules::kinds::Budget;
use crate::scenario::{Money, Name, Per, Person, Rule};
use crate::tui::app::NO_ROTA;
use crate::tui::dialog::{Answers, Reader};
use crate::tui::new_plan::{FIRST_DAY, LAW, LAW_HELP, LENGTH, NAME, law, law_names, length_reader, phrases};
use crate::tui::{Outcome, text, typed};
use crate::values::field::Word;

const CURRENCY: &str = "Currency";
const TEAMS: &str = "Teams";
const BUDGET: &str = "Budget for all pay";
const BUDGET_PER: &str = "A budget is for";
const SALES: &str = "Expected sales";
const PERIODS: [(&str, Per); 3] = [("each week", Per::Week), ("each month", Per::Month), ("the whole plan", Per::Plan)];

pub const PLAN: Sheet = Sheet {
    title: "the plan",
    intro: "Type over any answer, or leave it. Tab goes to the next question, Enter to the next page, and Esc back a page. \
            Everything can be changed later.",
    questions: ask_plan,
    apply: set_plan,
};

pub const MONEY: Sheet = Sheet {
    title: "money",
    intro: "With a budget, the planner shows how much of it the rota spends, and keeps within it where the work allows.",
    questions: ask_money,
    apply: set_money,
};

fn ask_plan(draft: &Draft) -> Vec<Question> {
    let currency = Some(draft.plan.settings.currency.as_str()).filter(|it| !it.is_empty());
    let mut questions = vec![
        draft.ask(NAME, "It heads the printed rota.").offering(&draft.plan.name),
        draft.ask(FIRST_DAY, "Such as 4 Jan or 2027-01-04.").offering(typed::shown(draft.roster.starts)).of::<Date>(),
        draft
            .ask(LENGTH, "Such as 1 week, 4 weeks or 1 month.")
            .read_by(length_reader(|answers| answers.parse(FIRST_DAY))),
        draft
            .ask(CURRENCY, "A sign such as € or $, or a code such as CHF.")
            .offering(currency.unwrap_or(draft.trade.usual(CURRENCY))),
        draft.ask(LAW, LAW_HELP).one_of(law_names()),
        draft
            .ask(TEAMS, "Between commas. Each has its own people, and its own numbers needed.")
            .read_by(Reader::in_words(|text, _| Ok(typed::named("team", &teams(text)?))))
            .or_else("everyone does the same work"),
    ];
    questions.retain(|question| question.label != TEAMS || !draft.is_from_a_list());
    questions
}

fn set_plan(draft: &mut Draft, answers: &Answers) -> Outcome {
    let roster = &mut draft.roster;
    roster.starts = answers.parse(FIRST_DAY)?;
    roster.days = answers.read(LENGTH, |text| Ok(typed::days_from(roster.starts, text)?))?;
    draft.plan.name = answers.text(NAME).to_owned();
    draft.plan.settings.currency = answers.text(CURRENCY).to_owned();
    draft.law = law(answers);
    if !draft.is_from_a_list() {
        draft.teams = answers.read(TEAMS, teams)?;
    }
    Ok(())
}

/// Each becomes the label of a question on later pages.
fn teams(typed: &str) -> Outcome<Vec<Name>> {
    let mut teams: Vec<Name> = Vec::new();
    for team in typed::items(typed).into_iter().map(text::capitalised) {
        let name = Name::from(team.as_str());
        if teams.contains(&name) || people::LABELS.into_iter().chain(work::LABELS).any(|label| label == team) {
            return Err(format!("{team:?} is in use already; give each team a name of its own").into());
        }
        teams.push(name);
    }
    Ok(if teams.is_empty() { vec!["Staff".into()] } else { teams })
}

fn bank_budget(draft: &Draft) -> String {
    format!("Budget for {}", draft.trade.called_in.1)
}

fn ask_money(draft: &Draft) -> Vec<Question> {
    let has_bank = draft.roster.staff.iter().any(|person| person.bank);
    let pay = draft.with_no_work().map_or(Money::ZERO, |(model, plan)| score::score(&model, &plan).pay);
    let (pay, days) = (Some(pay).filter(|&pay| pay > Money::ZERO), text::counted(draft.roster.days.into(), "day"));
    let guaranteed = pay.map_or(String::new(), |pay| {
        format!(" Contracts alone guarantee {} over the plan's {days}.", draft.plan.settings.pay(pay))
    });
    let has_sales = draft.trade.has_sales;
    let sales = "For each day, such as Tue-Thu 2400, Fri-Sat 4100. Pay is then shown as a share of them.";
    [
        Some(
            draft
                .ask(BUDGET, format!("Wages, paid absence, overtime and allowances.{guaranteed}"))
                .of::<Money>()
                .or_else("none"),
        ),
        has_bank.then(|| {
            draft
                .ask(&bank_budget(draft), "The most to spend on those whom you only call in.")
                .of::<Money>()
                .or_else("none")
        }),
        Some(draft.ask(BUDGET_PER, "").one_of(PERIODS.map(|(words, _)| words))),
        has_sales.then(|| draft.ask(SALES, sales).read_by(Reader::in_words(sales_reading)).or_else("not given")),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn sales_reading(text: &str, answers: &Answers) -> Outcome<String> {
    let sales = phrases::sales(text, answers.context.near)?;
    Ok(typed::dotted(sales.iter().map(|it| format!("{} a day on {}", it.amount.in_words(), it.on.words()))))
}

fn set_money(draft: &mut Draft, answers: &Answers) -> Outcome {
    let per = PERIODS[answers.chosen(BUDGET_PER)].1;
    for (label, who) in [(BUDGET, None), (&bank_budget(draft), Some(Person::BANK))] {
        if let Some(max) = answers.optional(label)? {
            let who = who.map(Name::from).into_iter().collect();
            draft.roster.rules.push(Rule { who, ..Budget { max, per }.into() });
            draft.check_last_budget().map_err(|refusal| refusal.about(label))?;
        }
    }
    draft.roster.sales = answers.read(SALES, |typed| phrases::sales(typed, draft.roster.starts))?;
    Ok(())
}

impl Draft {
    /// What such a plan pays is what is guaranteed.
    fn with_no_work(&self) -> Outcome<(Model, Plan)> {
        let model = Model::new(&self.scenario().roster.ok_or(NO_ROTA)?)?;
        let plan = Plan::all_off(model.people.len(), model.days());
        Ok((model, plan))
    }

    /// Refuses a budget that no plan could keep.
    fn check_last_budget(&self) -> Outcome {
        let (model, plan) = self.with_no_work()?;
        let mut stretches =
            score::budgets(&model, &plan).into_iter().filter(|it| it.rule + 1 == self.roster.rules.len());
        let Some(over) = stretches.find(|it| it.spent > it.max) else { return Ok(()) };
        let (settings, days) = (&self.plan.settings, text::counted(over.days.len(), "day"));
        let (spent, max) = (settings.pay(over.spent), settings.pay(over.max));
        Err(format!(
            "contracts guarantee {spent} for {days}, and it allows {max}; raise it, or go back and lower some hours"
        )
        .into())
    }
}
