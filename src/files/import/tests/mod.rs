//! Whole imports, from a file's text to the scenario.

mod absences;
mod account;
mod answers;
mod by_month;
mod calendar;
mod extras;
mod figures;
mod files;
mod kinds_of_table;
mod lived;
mod misreadings;
mod new_plan;
mod numbered;
mod ranges;
mod reasons;
mod rota;
mod staff;
mod workbooks;

use super::*;
use crate::files::ron;

/// One week from Monday 4 January 2027.
const SHOP: &str = r#"(version: 1, name: "Shop", roster: (
    starts: "2027-01-04", days: 7, period: "30m", time_zone: "Europe/Paris",
    shifts: [
        (id: "E", name: "Early", start: "06:00", end: "14:00"),
        (id: "D", name: "Day", start: "09:00", end: "17:00"),
        (id: "L", name: "Late", start: "14:00", end: "22:00"),
        (id: "N", name: "Night", start: "20:00", end: "07:00"),
        (id: "C", start: "09:00", end: "18:00", breaks: [(length: "1h30")]),
    ],
    staff: [(name: "Ana"), (name: "Chloé"), (name: "Doris Day")],
))"#;

fn shop() -> Scenario {
    ron::parse(SHOP).unwrap()
}

fn shop_with(from: &str, to: &str) -> Scenario {
    assert!(SHOP.contains(from), "{from}");
    ron::parse(&SHOP.replace(from, to)).unwrap()
}

/// Ana's day counts for 7 hours.
fn shop_with_a_contract() -> Scenario {
    let more = r#"absence_kinds: [(name: "Jury service")], contracts: [(name: "Full", hours: 35)], staff: [(name: "Ana", contract: "Full"), (name: "Mal")"#;
    shop_with(r#"staff: [(name: "Ana")"#, more)
}

fn attempt(scenario: &Scenario, kind: Kind, text: &str, answers: &[Answer]) -> Result<Imported, Refusal> {
    import(scenario, &Source::from_bytes(text.as_bytes())?, kind, &Answers(answers.to_vec()))
}

#[track_caller]
fn imported(scenario: &Scenario, kind: Kind, text: &str) -> Imported {
    match attempt(scenario, kind, text, &[]) {
        Ok(imported) => imported,
        Err(refusal) => panic!("{refusal}, in\n{text}"),
    }
}

/// Checks the question that is asked, and goes on with the choice of that label.
#[track_caller]
fn answered(scenario: &Scenario, kind: Kind, text: &str, question: &str, label: &str) -> Imported {
    let refusal: Refusal = refused(scenario, kind, text, question);
    let choice: Option<&Alternative> = refusal.choices().iter().find(|choice| choice.label.contains(label));
    assert!(choice.is_some(), "no {label} in {refusal:?}");
    attempt(scenario, kind, text, &[choice.unwrap().answer.clone()]).unwrap()
}

#[track_caller]
fn refused(scenario: &Scenario, kind: Kind, text: &str, words: &str) -> Refusal {
    let refusal: Refusal = attempt(scenario, kind, text, &[]).map(|imported| imported.changes).expect_err(text);
    assert!(refusal.to_string().contains(words), "{refusal}, in\n{text}");
    refusal
}

impl Imported {
    fn roster(&self) -> &Roster {
        self.scenario.roster.as_ref().unwrap()
    }

    /// Each absence on each day of the plan, as in `Ana 5, Ana 6 09:00-12:00, Bo 7 leave`.
    fn absences(&self) -> String {
        let mut found: Vec<String> = Vec::new();
        for (person, date) in
            self.roster().staff.iter().flat_map(|person| self.roster().dates().map(move |date| (person, date)))
        {
            let falls = |days: crate::scenario::Days| {
                days.includes(date, false) && (days.dates().is_some() || !person.except.contains(&date))
            };
            let away = person.unavailable.iter().filter(|absence| falls(absence.days));
            let away = away.map(|absence| absence.time.map(|time| format!(" {time}")).unwrap_or_default());
            let leave = person.time_off().into_iter().filter(|off| falls(off.on.days)).map(|off| {
                let (time, hours) = (off.on.time.map(|it| format!(" {it}")), off.hours.map(|it| format!(" {it}")));
                format!(
                    " {}{}{}",
                    off.kind.as_str().to_lowercase(),
                    time.unwrap_or_default(),
                    hours.unwrap_or_default()
                )
            });
            found.extend(away.chain(leave).map(|what| format!("{} {}{what}", person.name, date.day())));
        }
        found.join(", ")
    }

    /// Each request, as in `Ana 2027-01-05`.
    fn asked_for(&self) -> Vec<String> {
        self.roster().requests().iter().map(|it| format!("{} {}", it.person, it.days())).collect()
    }

    #[track_caller]
    fn noted(&self, words: &str) -> &Self {
        assert!(self.notes.iter().any(|note| note.contains(words)), "no {words} in {:?}", self.notes);
        self
    }
}
