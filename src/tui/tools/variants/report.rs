//! A comparison laid out in columns.

use crate::scenario::Settings;
use crate::tui::dialog::Report;
use crate::tui::{Role, text};
use crate::whatif::compare::{Comparison, Difference};

/// Together they fit a dialog on a screen of 80 columns.
const WIDTHS: [u16; 3] = [28, 18, 18];
const MOST_ROWS: usize = 300;

pub fn side_by_side(found: &Comparison, [one, other]: &[String; 2], settings: &Settings) -> Report {
    let head = |report: Report, title: &str, last: &str| {
        row(report, [title, one, other], Role::Heading, (Role::Heading, last))
    };
    let mut report: Report = Report::new(format!("{one} and {other}"));
    for section in &found.sections {
        report = head(report, section.title, "Change");
        for [name, one, other, change] in &section.cost_rows(settings) {
            let role: Role = if name == "Problems" { Role::Bad } else { Role::Plain };
            report = row(report, [name, one, other], role, (Role::Changed, change));
        }
        report = report.line("");
    }
    let cells = found.sections.iter().map(|section| (format!("{} cells", section.title), &section.cells));
    for (title, all) in [("Inputs".to_owned(), &found.inputs)].into_iter().chain(cells) {
        report = if all.is_empty() {
            report.styled(Role::Muted, format!("{title}: the same"))
        } else {
            differences(head(report, &format!("{title}: {} differ", all.len()), ""), all)
        };
        report = report.line("");
    }
    report
}

fn differences(report: Report, all: &[Difference]) -> Report {
    let shown = all.iter().take(MOST_ROWS);
    let report: Report =
        shown.fold(report, |report, it| row(report, [&it.what, &it.one, &it.other], Role::Plain, (Role::Plain, "")));
    match all.len().saturating_sub(MOST_ROWS) {
        0 => report,
        more => report.styled(Role::Muted, format!("and {more} more; rotaplan compare lists them all")),
    }
}

/// Each cell wraps within its column.
fn row(mut report: Report, cells: [&str; 3], role: Role, (last_role, last): (Role, &str)) -> Report {
    let wrapped: Vec<Vec<String>> = cells.iter().zip(WIDTHS).map(|(cell, width)| text::wrap(cell, width - 1)).collect();
    for index in 0..wrapped.iter().map(Vec::len).max().unwrap_or(0) {
        let padded = wrapped.iter().zip(WIDTHS).map(|(lines, width)| {
            let words: &str = lines.get(index).map_or("", String::as_str);
            format!("{words}{}", " ".repeat(width.saturating_sub(text::width(words)).into()))
        });
        report =
            report.pieces(vec![(role, padded.collect()), (last_role, if index == 0 { last } else { "" }.to_owned())]);
    }
    report
}
