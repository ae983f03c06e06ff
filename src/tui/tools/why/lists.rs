//! The cost lines and the fairness table. Each entry leads to its cell.

use jiff::civil::Date;

use crate::explain::Case;
use crate::explain::fairness::{self, Burden, Share};
use crate::explain::ledger::InRoster;
use crate::explain::ledger::{self, Entry, Ledger};
use crate::roster::score::Account;
use crate::scenario::{Money, Name, Settings};
use crate::tui::dialog::{Picker, Report};
use crate::tui::{App, Outcome, Role, text};
use crate::values::words::listed;

/// The headings come again so often, so that a small screen always shows them.
const ROWS_UNDER_HEADINGS: usize = 16;
const MOST_NAMED: usize = 4;
const WIDEST_NAME: u16 = 20;

/// How a line's amounts are written: as pay, as points, or as the months' money.
pub type Written = fn(&Settings, Money) -> String;

pub fn costs(app: &mut App) -> Outcome {
    let case: Case = super::case(app)?;
    let unit = |is_pay: bool| -> Written { if is_pay { Settings::pay } else { Settings::in_points } };
    let lines: Vec<(Ledger, Written)> =
        case.score.lines.iter().map(|line| (ledger::open(&case, line), unit(line.is_pay))).collect();
    open_costs(app, &case.cost_words(), lines, jump);
    Ok(())
}

fn jump(app: &mut App, place: &InRoster) {
    app.jump_to(&place.people.first().cloned().unwrap_or_default(), place.date);
}

/// The people and days behind one line of the costs.
pub fn open_account(app: &mut App, account: Account) -> Outcome {
    let case: Case = super::case(app)?;
    let line = case.score.lines.iter().find(|line| line.account == account).ok_or("that cost has gone")?;
    let written: Written = if line.is_pay { Settings::pay } else { Settings::in_points };
    let title = format!("{}: {}", text::capitalised(&line.name), written(app.settings(), line.amount));
    open_line(app, title, ledger::open(&case, line).entries, written, jump)
}

/// `jump` puts the cursor on an entry's cell.
pub fn open_costs<P: 'static>(
    app: &mut App,
    total: &str,
    mut lines: Vec<(Ledger<P>, Written)>,
    jump: fn(&mut App, &P),
) {
    lines.retain(|(line, _)| line.amount != Money::ZERO);
    lines.sort_by_key(|(line, _)| std::cmp::Reverse(line.amount));
    if lines.is_empty() {
        return app.say(format!("The plan costs {total}: there is no cost to open"));
    }
    let add = |picker: Picker, (line, written): (Ledger<P>, Written)| {
        let (name, amount): (String, String) = (text::capitalised(&line.name), written(app.settings(), line.amount));
        let title: String = format!("{name}: {amount}");
        picker.item(name, amount, move |app| open_line(app, title, line.entries, written, jump))
    };
    let picker: Picker = lines.into_iter().fold(Picker::new(format!("The plan costs {total}")), add);
    app.open(picker);
}

fn open_line<P: 'static>(
    app: &mut App,
    title: String,
    entries: Vec<Entry<P>>,
    written: Written,
    jump: fn(&mut App, &P),
) -> Outcome {
    let mut picker: Picker = Picker::new(title);
    for entry in entries {
        let cost: String = written(app.settings(), entry.cost);
        picker = picker.item(entry.what.clone(), cost.clone(), move |app| {
            jump(app, &entry.place);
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
    let excesses = fairness::excesses(&case.model, &case.score);
    let beyond = |(person, share): (usize, &Share)| {
        let words = Vec::from_iter(excesses(person).into_iter().map(Burden::in_words));
        (!words.is_empty()).then(|| format!("{} has {}", share.person, listed(&words, "and")))
    };
    let beyond = Vec::from_iter(shares.iter().enumerate().filter_map(beyond));
    report = match beyond.len() {
        0 => report.styled(Role::Good, "No one has more than a fair share of nights, weekends or holidays."),
        1..=MOST_NAMED => report.styled(Role::Warning, beyond.join(". ") + "."),
        all => report.styled(
            Role::Warning,
            format!("{}. The list goes on for {} more.", beyond[..MOST_NAMED].join(". "), all - MOST_NAMED),
        ),
    };
    if !beyond.is_empty() {
        report =
            report.styled(Role::Muted, "A rule for a fair share evens this out. In Rules, + makes one matter more.");
    }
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
