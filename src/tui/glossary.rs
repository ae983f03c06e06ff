//! What each word and sign on screen means, in a sentence.

use std::sync::LazyLock;

use ratatui::layout::Position;

use super::dialog::{Picker, Report};
use super::{App, Outcome, Role, frame, grid, text};

pub const KEY: &str = "F2";

#[derive(Clone)]
pub struct Term {
    /// As it is shown, and then its other forms.
    pub names: Vec<String>,
    pub meaning: String,
}

/// The manual's page is the source, so that the two never differ. Each row of its tables is a term.
static TERMS: LazyLock<Vec<Term>> = LazyLock::new(|| {
    let rows = include_str!("../../docs/reference/glossary.md").lines().filter_map(|line| line.strip_prefix("| "));
    let cells = rows.filter_map(|row| row.trim_end().strip_suffix(" |")?.split_once(" | "));
    let term = |(names, meaning): (&str, &str)| Term {
        names: names.split(", ").map(|name| name.trim_matches('`').to_owned()).collect(),
        meaning: meaning.replace('`', ""),
    };
    cells.filter(|&(_, meaning)| meaning != "Meaning").map(term).collect()
});

impl Term {
    /// The columns of each place in `line` that has one of its names: a sign anywhere, and a word whole or with an `s`.
    fn places<'a>(&'a self, line: &'a [char]) -> impl Iterator<Item = std::ops::Range<usize>> + 'a {
        self.names.iter().flat_map(move |name| {
            let name = folded(name);
            let (length, is_word) = (name.len(), name.first().is_some_and(|letter| letter.is_alphanumeric()));
            let is_letter = move |at: usize| line.get(at).is_some_and(|letter| letter.is_alphanumeric());
            let is_whole = move |start: usize| {
                let end = start + length + usize::from(line.get(start + length) == Some(&'s'));
                !is_word || !is_letter(end) && !start.checked_sub(1).is_some_and(is_letter)
            };
            let starts = (0..line.len()).filter(move |&at| length > 0 && line[at..].starts_with(&name) && is_whole(at));
            starts.map(move |start| start..start + length)
        })
    }

    fn is_in(&self, lines: &[Vec<char>]) -> bool {
        lines.iter().any(|line| self.places(line).next().is_some())
    }
}

/// In lower case, with a letter for each column.
fn folded(line: &str) -> Vec<char> {
    line.chars().map(|letter| letter.to_lowercase().next().unwrap_or(letter)).collect()
}

/// The plan's own shifts and rules, and then the planner's terms.
fn terms(app: &App) -> Vec<Term> {
    let roster = app.roster().into_iter();
    let shifts = roster.clone().flat_map(|roster| &roster.shifts).map(|shift| {
        let hours = shift.window().map_or(shift.lengths().0.to_string(), |it| app.settings().range(it.on_the_clock()));
        let within = if shift.length.is_some() && shift.start.is_some() { "within " } else { "" };
        let names = [shift.label(), shift.id.as_str()].map(str::to_owned).into();
        Term { names, meaning: format!("One of your shifts, with the code {}: {within}{hours}.", shift.id) }
    });
    let rules = roster.flat_map(|roster| &roster.rules);
    let rules = rules.map(|rule| Term {
        names: vec![rule.title()],
        meaning: format!("Your rule: {}.", rule.sentence_in(&app.settings().currency)),
    });
    shifts.chain(rules).chain(TERMS.iter().cloned()).collect()
}

fn screen(app: &mut App) -> Vec<Vec<char>> {
    frame::lines(app).iter().map(|line| folded(line)).collect()
}

pub fn explain_screen(app: &mut App) -> Outcome {
    let mut lines = screen(app);
    // The footer names keys, which help explains.
    lines.pop();
    let nearest = Vec::from_iter(grid::headings(app).into_iter().chain(grid::describe(app)).map(|it| folded(&it)));
    let mut found = Vec::from_iter(terms(app).into_iter().filter(|term| term.is_in(&lines)));
    found.sort_by_key(|term| !(app.dialogs.is_empty() && term.is_in(&nearest)));
    let width = found.iter().map(|term| text::width(&term.names[0])).max().unwrap_or(0).min(18);
    let add = |report: Report, Term { names, meaning }: Term| {
        let name = text::cut(&names[0], width);
        let gap = " ".repeat(usize::from(width + 2 - text::width(&name)));
        report.pieces(vec![(Role::Accent, name + &gap), (Role::Plain, meaning)])
    };
    let report = Report::new("What the words on screen mean").styled(Role::Muted, "A right click explains any one.");
    app.open(found.into_iter().fold(report, add));
    Ok(())
}

/// The term that is there. On a figure, it is the nearest one before it.
pub fn explain_at(app: &mut App, at: Position) -> Outcome {
    let (line, x) = (screen(app).into_iter().nth(at.y.into()).unwrap_or_default(), usize::from(at.x));
    let is_on_figure = line.get(x).is_some_and(|letter| !letter.is_alphabetic());
    let nearness = |term: &Term| {
        let places = term.places(&line).filter(|place| place.contains(&x) || is_on_figure && place.end <= x);
        places.map(|place| (place.contains(&x), place.len() > 1, place.end.min(x), place.len())).max()
    };
    let found = terms(app).into_iter().rev().filter_map(|term| Some((nearness(&term)?, term))).max_by_key(|it| it.0);
    let (_, term) = found.ok_or(format!("there is nothing to explain here; {KEY} explains the words on screen"))?;
    app.say(format!("{}: {}", term.names[0], term.meaning));
    Ok(())
}

/// Each word, to be found in the palette after the commands.
pub fn offer_in_reserve(picker: Picker) -> Picker {
    let words = TERMS.iter().filter(|term| term.names[0].chars().any(char::is_alphabetic));
    words.fold(picker, |picker, Term { names, meaning }| {
        let explain = move |app: &mut App| {
            app.say(format!("{}: {meaning}", names[0]));
            Ok(())
        };
        picker.item(format!("What is meant by \"{}\"?", names[0]), "", explain).in_reserve()
    })
}

#[cfg(test)]
pub fn explains(app: &App, words: &str) -> bool {
    terms(app).iter().any(|term| term.is_in(&[folded(words)]))
}
