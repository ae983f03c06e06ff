//! The cost lines and the fairness table. Each entry leads to its cell.

use jiff::civil::Date;

use crate::scenario::{Money, Name};
use crate::tui::dialog::{Picker, Report};
use crate::tui::{App, Outcome, Role, text};
use crate::whatif::explain::Case;
use crate::whatif::explain::fairness::{self, Share};
use crate::whatif::explain::ledger::{self, Ledger};

/// The headings come again so often, so that a small screen always shows them.
const ROWS_UNDER_HEADINGS: usize = 16;
const WIDEST_NAME: u16 = 20;

pub fn costs(app: &mut App) -> Outcome {
    let case: Case = super::case(app)?;
    let mut lines: Vec<Ledger> = case.score.lines.iter().map(|line| ledger::open(&case, line)).collect();
    lines.retain(|line| line.amount != Money::ZERO);
    lines.sort_by_key(|line| std::cmp::Reverse(line.amount));
    if lines.is_empty() {
        app.say(format!("The plan costs {}: there is no cost to open", case.cost_words()));
        return Ok(());
    }
    let add = |picker: Picker, line: Ledger| {
        picker.item(line.name.clone(), case.settings.money(line.amount), move |app| open_line(app, line))
    };
    app.open(lines.into_iter().fold(Picker::new(format!("The plan costs {}", case.cost_words())), add));
    Ok(())
}

fn open_line(app: &mut App, line: Ledger) -> Outcome {
    let mut picker: Picker = Picker::new(format!("{}: {}", line.name, app.settings().money(line.amount)));
    for entry in line.entries {
        let cost: String = app.settings().money(entry.cost);
        picker = picker.item(entry.what.clone(), cost.clone(), move |app| {
            app.jump_to(&entry.people.first().cloned().unwrap_or_default(), entry.date);
            app.say(format!("{}: {cost}", entry.what));
            Ok(())
        });
    }
    app.open(picker);
    Ok(())
}

pub fn fairness(app: &mut App) -> Outcome {
    let case: Case = super::case(app)?;
    let shares: Vec<Share> = fairness::shares(&case);
    if shares.is_empty() {
        return Err("there is no one on the staff yet; add people in Staff".into());
    }
    let (lines, date): (Vec<String>, Date) =
        (aligned(fairness::table(&shares)), case.roster.date(app.cursor_day() as i32));
    let mut report: Report = Report::new("Fairness");
    if fairness::has_brackets(&shares) {
        report = report.styled(Role::Muted, fairness::BRACKETS);
    }
    for (index, (share, line)) in shares.into_iter().zip(&lines[1..]).enumerate() {
        if index % ROWS_UNDER_HEADINGS == 0 {
            report = report.pieces(unwrapped(Role::Heading, &lines[0]));
        }
        let person: Name = share.person;
        report = report.pieces(unwrapped(Role::Plain, line)).leading_to(move |app| {
            app.jump_to(&person, date);
            Ok(())
        });
    }
    app.open(report);
    Ok(())
}

/// Only a paragraph's last piece wraps.
fn unwrapped(role: Role, line: &str) -> Vec<(Role, String)> {
    vec![(role, line.to_owned()), (role, String::new())]
}

/// Names to the left and figures to the right.
fn aligned(mut rows: Vec<Vec<String>>) -> Vec<String> {
    rows.iter_mut().for_each(|row| row[0] = text::cut(&row[0], WIDEST_NAME));
    let widest = |column: usize| rows.iter().map(|row| text::width(&row[column])).max().unwrap_or(0);
    let widths: Vec<u16> = (0..rows[0].len()).map(widest).collect();
    let pad = |(column, cell): (usize, &String)| {
        let gap: String = " ".repeat((widths[column] - text::width(cell)).into());
        if column == 0 { format!("{cell}{gap}") } else { format!("  {gap}{cell}") }
    };
    rows.iter().map(|row| row.iter().enumerate().map(pad).collect()).collect()
}
