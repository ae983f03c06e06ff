//! Tables of costs, pay and hours, which each format writes in its own way.

use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

use super::rota::{Line, Rota, decimal_hours};
use crate::roster::payroll::{self, Payroll, Team};
use crate::roster::score::{Spending, budgets};
use crate::roster::timesheet::Timesheet;
use crate::rules::Kind;
use crate::scenario::{Minutes, Money, Name, Percent, Rule, Settings};

#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    Blank,
    Text(String),
    Hours(Minutes),
    Pay(Money),
    Points(Money),
    /// A cost of the months.
    Money(Money),
    Percent(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub name: String,
    pub figures: Vec<Figure>,
    pub is_total: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// It heads the names.
    pub title: &'static str,
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

impl Figure {
    pub fn text(&self, settings: &Settings) -> String {
        match self {
            Self::Blank => String::new(),
            Self::Text(text) => text.clone(),
            Self::Hours(time) => decimal_hours(*time).to_string(),
            Self::Pay(amount) | Self::Money(amount) => settings.pay(*amount),
            Self::Points(amount) => settings.points(*amount),
            Self::Percent(share) => format!("{share:.1}%"),
        }
    }

    /// As a spreadsheet holds it.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Blank | Self::Text(_) => None,
            Self::Hours(time) => Some(decimal_hours(time)),
            Self::Pay(amount) => Some(amount.in_cents().to_f64()),
            Self::Points(amount) | Self::Money(amount) => Some(amount.to_f64()),
            Self::Percent(share) => Some(share / 100.0),
        }
    }
}

impl Row {
    fn new(name: impl ToString, figures: Vec<Figure>) -> Self {
        Self { name: name.to_string(), figures, is_total: false }
    }

    fn total(name: impl ToString, figures: Vec<Figure>) -> Self {
        Self { is_total: true, ..Self::new(name, figures) }
    }
}

impl Table {
    fn new(title: &'static str, headings: &[&str], rows: Vec<Row>) -> Self {
        Self { title, headings: headings.iter().map(ToString::to_string).collect(), rows }
    }

    /// Named amounts, and their total.
    pub fn summed(title: &'static str, lines: &[(&str, Money)], figure: fn(Money) -> Figure) -> Self {
        let capitalised = |name: &str| {
            let mut letters = name.chars();
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
        };
        let rows = lines.iter().map(|&(name, amount)| Row::new(capitalised(name), vec![figure(amount)]));
        let total = Row::total("Total", vec![figure(lines.iter().map(|line| line.1).sum())]);
        Self::new(title, &[""], rows.chain([total]).collect())
    }

    /// Without the columns that say nothing, but for the first.
    pub fn trimmed(mut self) -> Self {
        let says = |figure: &Figure| *figure != Figure::Blank && figure.number() != Some(0.0);
        for column in (1..self.headings.len()).rev() {
            if !self.rows.iter().any(|row| says(&row.figures[column])) {
                self.headings.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.figures.remove(column));
            }
        }
        self
    }

    /// The headings, and then each row.
    pub fn text(&self, settings: &Settings) -> Vec<Vec<String>> {
        let row =
            |row: &Row| [row.name.clone()].into_iter().chain(row.figures.iter().map(|it| it.text(settings))).collect();
        let headings = [self.title.to_owned()].into_iter().chain(self.headings.iter().cloned()).collect();
        [headings].into_iter().chain(self.rows.iter().map(row)).collect()
    }
}

impl Rota<'_> {
    pub fn payroll(&self) -> Payroll {
        Payroll::of(self.roster, &self.model, &self.plan)
    }

    pub fn timesheets(&self) -> Vec<Timesheet> {
        Timesheet::all(&self.model, &self.plan, &self.score, self.settings.night())
    }

    /// The lines of pay and the lines of points, each if it has any that costs something.
    pub fn cost_tables(&self) -> Vec<Table> {
        let part = |title: &'static str, is_pay: bool, figure: fn(Money) -> Figure| {
            let lines = self.score.lines.iter().filter(|line| line.is_pay == is_pay && line.amount != Money::ZERO);
            let lines: Vec<(&str, Money)> = lines.map(|line| (line.name.as_str(), line.amount)).collect();
            (!lines.is_empty()).then(|| Table::summed(title, &lines, figure))
        };
        part("Pay", true, Figure::Pay).into_iter().chain(part("Points", false, Figure::Points)).collect()
    }

    /// The budgets, and pay by day and by team, so far as the plan has them.
    pub fn pay_tables(&self, payroll: &Payroll) -> Vec<Table> {
        let is_paid = payroll.total != Money::ZERO;
        let by_day = is_paid && (self.model.days() > 1 || payroll.total_sales().is_some());
        let by_team = is_paid && Team::are_used(&self.teams);
        let tables = [
            self.budgets(),
            by_day.then(|| self.by_day(payroll)),
            by_team.then(|| self.by_team(payroll)),
            self.by_site(payroll),
        ];
        tables.into_iter().flatten().collect()
    }

    fn by_site(&self, payroll: &Payroll) -> Option<Table> {
        let sites = payroll::by_site(&self.model, &self.plan);
        let rest = payroll.total - sites.iter().map(|site| site.1).sum();
        let rest = (rest != Money::ZERO).then_some((payroll::NO_SITE, rest));
        let lines = Vec::from_iter(sites.iter().map(|(name, pay)| (name.as_str(), *pay)).chain(rest));
        (!sites.is_empty() && payroll.total != Money::ZERO).then(|| Table::summed("Pay by site", &lines, Figure::Pay))
    }

    fn budgets(&self) -> Option<Table> {
        let date = |day: usize| self.date(day).strftime("%-d %b").to_string();
        let joined = |names: &[Name]| names.iter().map(Name::to_string).reduce(|all, name| format!("{all}, {name}"));
        let row = |Spending { rule, days, spent, max }: &Spending| {
            let Rule { who, except, .. } = &self.model.rules[*rule].rule;
            let except = joined(except).map(|names| format!(" but {names}")).unwrap_or_default();
            let until = if days.len() > 1 { format!(" to {}", date(days.end - 1)) } else { String::new() };
            let name = format!("{}{except}, {}{until}", joined(who).unwrap_or("Everyone".to_owned()), date(days.start));
            let rest = match spent > max {
                true => [Figure::Blank, Figure::Pay(*spent - *max)],
                false => [Figure::Pay(*max - *spent), Figure::Blank],
            };
            Row::new(name, [[Figure::Pay(*spent), Figure::Pay(*max)], rest].concat())
        };
        let rows: Vec<Row> = budgets(&self.model, &self.plan).iter().map(row).collect();
        (!rows.is_empty()).then(|| Table::new("Budgets", &["Spent", "Budget", "Left", "Overspent"], rows).trimmed())
    }

    fn by_day(&self, payroll: &Payroll) -> Table {
        let figures = |pay: Money, sales: Option<Money>, share: Option<f64>| {
            vec![
                Figure::Pay(pay),
                sales.map_or(Figure::Blank, Figure::Pay),
                share.map_or(Figure::Blank, Figure::Percent),
            ]
        };
        let day = |day: usize| {
            let figures = figures(payroll.by_day[day], payroll.sales[day], payroll.share_on(day));
            Row::new(self.date(day).strftime("%a %-d %b"), figures)
        };
        let total = Row::total("Total", figures(payroll.total, payroll.total_sales(), payroll.share()));
        let rows = (0..self.model.days()).map(day).chain([total]).collect();
        Table::new("Pay by day", &["Pay", "Sales", "Of sales"], rows).trimmed()
    }

    pub fn worked(&self, people: &[usize]) -> Minutes {
        people.iter().map(|&person| self.score.totals[person].worked).sum()
    }

    fn hours_and_pay(&self, payroll: &Payroll, people: &[usize]) -> Vec<Figure> {
        vec![Figure::Hours(self.worked(people)), Figure::Pay(payroll.of_people(people))]
    }

    fn by_team(&self, payroll: &Payroll) -> Table {
        let rows = self.teams.iter().map(|team| Row::new(&team.label, self.hours_and_pay(payroll, &team.people)));
        let total = Row::total("Total", self.hours_and_pay(payroll, &self.everyone()));
        Table::new("Pay by team", &["Hours", "Pay"], rows.chain([total]).collect())
    }

    /// Never for the wall. `None` where no one is paid.
    pub fn pay_by_person(&self, payroll: &Payroll) -> Option<Table> {
        let rows = || self.rows(|people| self.hours_and_pay(payroll, people));
        (payroll.total != Money::ZERO).then(|| Table::new("Pay by person", &["Hours", "Pay"], rows()))
    }

    /// A row for each team and each person, and one for them all.
    fn rows(&self, figures: impl Fn(&[usize]) -> Vec<Figure>) -> Vec<Row> {
        let row = |line: Line| match line {
            Line::Team(team) => Row::total(&team.label, figures(&team.people)),
            Line::Person(person) => Row::new(&self.model.people[person].name, figures(&[person])),
        };
        self.lines().into_iter().map(row).chain([Row::total("Total", figures(&self.everyone()))]).collect()
    }

    /// Every kind of absence has its column, so that the columns are the same from one period to the next.
    pub fn hours_table(&self, payroll: Option<&Payroll>) -> Table {
        let (sheets, kinds) = (self.timesheets(), self.roster.kinds_of_absence());
        let figures = |people: &[usize]| {
            let sum = |part: &dyn Fn(&Timesheet) -> Option<Minutes>| {
                let parts = people.iter().filter_map(|&person| part(&sheets[person]));
                parts.reduce(|sum, more| sum + more).map_or(Figure::Blank, Figure::Hours)
            };
            let mut figures = vec![sum(&|it| Some(it.worked))];
            for name in kinds.iter().map(|kind| &kind.name) {
                figures.push(sum(&|it| Some(it.absent.get(name).or(it.unpaid.get(name)).copied().unwrap_or_default())));
            }
            figures.extend([
                sum(&|it| it.owed),
                sum(&|it| it.owed.and(Some(it.brought_forward))),
                sum(&Timesheet::balance),
            ]);
            figures.extend([sum(&|it| Some(it.all_overtime())), sum(&|it| Some(it.night))]);
            figures.extend([sum(&|it| Some(it.sunday)), sum(&|it| Some(it.holiday))]);
            figures.extend(payroll.map(|payroll| Figure::Pay(payroll.of_people(people))));
            figures
        };
        let mut headings = vec!["Worked"];
        headings.extend(kinds.iter().map(|kind| kind.name.as_str()));
        headings.extend(["Owed", "Brought forward", "Balance", "Overtime", "Night", "Sunday", "Public holiday"]);
        headings.extend(payroll.map(|_| "Pay"));
        Table::new("Name", &headings, self.rows(figures))
    }

    /// For a file that has no title to say them. They come last, so that every other column keeps its place.
    pub fn with_dates(&self, mut table: Table) -> Table {
        let dates = [0, self.model.days() - 1].map(|day| Figure::Text(self.date(day).to_string()));
        table.headings.extend(["From", "To"].map(str::to_owned));
        table.rows.iter_mut().for_each(|row| row.figures.extend(dates.clone()));
        table
    }

    /// What a reader of the payroll sheet could mistake.
    pub fn payroll_notes(&self) -> Vec<String> {
        let has_unrated = self.timesheets().iter().any(|sheet| sheet.overtime.contains_key(&Percent::default()));
        let has_top_up = self.score.totals.iter().any(|totals| totals.top_up > Money::ZERO);
        let is_by_the_week = self.roster.days > 7 && self.roster.contracts.iter().all(|it| it.averaged_over.is_none());
        let has_new_year = self.roster.dates().any(|date| matches!((date.month(), date.day()), (12, 25) | (1, 1)));
        let notes = [
            (
                has_top_up && is_by_the_week,
                "Guaranteed pay goes week by week, unless a contract in Rules evens its hours out",
            ),
            (
                has_new_year && self.roster.holidays.is_empty(),
                "The plan names no public holidays, so that column is 0. The first line of Rules has them",
            ),
            (
                self.roster.uncosted_absence,
                "Pay for absence is left out, as in the older file that this plan came from. Remove uncosted_absence from the file to count it",
            ),
            (
                has_unrated,
                "With no rule for overtime, that column has the hours beyond the contract's full weeks, at no extra pay",
            ),
        ];
        notes.into_iter().filter(|note| note.0).map(|note| note.1.to_owned()).collect()
    }

    fn overtime_rates(&self) -> BTreeSet<Percent> {
        let rates = |rule: &Rule| match &rule.kind {
            Kind::Overtime(overtime) => [Some(overtime.percent), overtime.higher_percent],
            _ => [None; 2],
        };
        self.roster.rules.iter().flat_map(rates).flatten().collect()
    }

    /// The same for another program, in more detail: people only, each with their team, and no totals.
    pub fn payroll_table(&self, payroll: Option<&Payroll>) -> Table {
        let mut table = self.hours_table(payroll);
        table.rows.retain(|row| !row.is_total);
        let people: Vec<usize> = self.teams.iter().flat_map(|team| team.people.iter().copied()).collect();
        let sheets = self.timesheets();
        let mut add = |before: &str, heading: String, figure: &dyn Fn(usize) -> Figure| {
            let at = table.headings.iter().rposition(|held| held == before).unwrap_or(table.headings.len());
            table.headings.insert(at, heading);
            table.rows.iter_mut().zip(&people).for_each(|(row, &person)| row.figures.insert(at, figure(person)));
        };
        add("Overtime", "Ordinary".to_owned(), &|person| Figure::Hours(sheets[person].ordinary()));
        for rate in self.overtime_rates() {
            let hours = |person: usize| Figure::Hours(sheets[person].overtime.get(&rate).copied().unwrap_or_default());
            add("Night", format!("Overtime at {rate} more"), &hours);
        }
        add("Sunday", "Saturday".to_owned(), &|person| Figure::Hours(sheets[person].saturday));
        if let Some(payroll) = payroll {
            let parts = |person: usize| {
                let (totals, allowances) = (&self.score.totals[person], sheets[person].allowances);
                let extra = payroll.exact_by_person[person] - totals.basic_pay();
                let wages = totals.wages - allowances;
                let mut parts = [wages, allowances, totals.absence_pay, totals.top_up, extra].map(Money::in_cents);
                // The extras, or else the wages, take up the rounding, so that they add up to the pay.
                let odd = payroll.by_person[person] - parts.into_iter().sum();
                parts[if extra == Money::ZERO { 0 } else { 4 }] += odd;
                parts
            };
            let headings = ["Wages", "Allowances", "Absence pay", "Guaranteed pay", "Overtime and premiums"];
            for (index, heading) in headings.into_iter().enumerate() {
                add("Pay", heading.to_owned(), &|person| Figure::Pay(parts(person)[index]));
            }
        }
        let mut lead_with = |heading: &str, texts: Vec<String>| {
            table.headings.insert(0, heading.to_owned());
            table.rows.iter_mut().zip(texts).for_each(|(row, text)| row.figures.insert(0, Figure::Text(text)));
        };
        if Team::are_used(&self.teams) {
            lead_with(
                "Team",
                self.teams.iter().flat_map(|team| team.people.iter().map(|_| team.label.clone())).collect(),
            );
        }
        let numbered = self.roster.staff.iter().filter(|person| !person.payroll_number.is_empty());
        let numbers: FxHashMap<&Name, &String> =
            numbered.map(|person| (&person.name, &person.payroll_number)).collect();
        if !numbers.is_empty() {
            let number = |&person: &usize| numbers.get(&self.model.people[person].name).copied().cloned();
            lead_with("Payroll number", people.iter().map(|person| number(person).unwrap_or_default()).collect());
        }
        table
    }
}
