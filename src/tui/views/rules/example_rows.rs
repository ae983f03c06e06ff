//! A rule's example, laid out as rows of a rota.

use std::collections::BTreeSet;

use super::shift_names;
use crate::explain::example::Example;
use crate::roster::{Duty, Plan};
use crate::scenario::Settings;
use crate::tui::{Role, text};

pub type Line = Vec<(String, Role)>;

const WIDEST_NAME: u16 = 10;
const GAP: u16 = 3;

struct Layout<'a> {
    example: &'a Example,
    settings: &'a Settings,
    /// With the column for a mark.
    cell_width: u16,
}

fn padded(words: &str, width: u16) -> String {
    let words = text::cut(words, width);
    format!("{words}{:1$}", "", usize::from(width - text::width(&words)))
}

fn width_of(line: &Line) -> u16 {
    line.iter().map(|(words, _)| text::width(words)).sum()
}

/// The roomiest layout that fits, and then what the breach is and what the codes stand for.
pub fn lines(example: &Example, settings: &Settings, width: u16) -> Vec<Line> {
    let bare = Layout { example, settings, cell_width: 0 };
    let narrowest = bare.duties().map(|duty| text::width(&bare.code(duty))).max().unwrap_or(1).min(11) + 1;
    let at = |cell_width: u16| Layout { cell_width, ..bare };
    let widths = [narrowest.max(4), narrowest.max(3), narrowest];
    let beside = widths.iter().filter(|_| example.model.people.len() > 1).map(|&it| at(it).side_by_side());
    let mut layouts = beside.chain(widths.iter().map(|&it| at(it).stacked()));
    let fitting = layouts.find(|lines| lines.iter().all(|line| width_of(line) <= width));
    let mut lines = fitting.unwrap_or_else(|| at(narrowest).stacked());
    lines.extend(text::wrap(&format!("! {}", bare.breach()), width).into_iter().map(|words| vec![(words, Role::Bad)]));
    lines.push(vec![(bare.legend(), Role::Muted)]);
    lines
}

impl Layout<'_> {
    fn duties(&self) -> impl Iterator<Item = &Duty> {
        [&self.example.keeps, &self.example.breaks]
            .into_iter()
            .flat_map(|it| it.rows.iter().flatten().flatten())
            .map(|it| &**it)
    }

    /// A shift that takes several forms in the example shows its hours.
    fn code(&self, duty: &Duty) -> String {
        let varies = self.duties().any(|other| other.shift == duty.shift && other.span != duty.span);
        match duty.span.filter(|_| varies).map(|span| span.on_the_clock()) {
            Some(time) => format!("{}-{}", self.settings.brief_clock(time.start), self.settings.brief_clock(time.end)),
            None => self.example.model.shifts[duty.shift].id.to_string(),
        }
    }

    fn titles(&self) -> [(&'static str, Role); 2] {
        match self.example.model.rules[0].rule.is_pay() {
            true => [("No extra", Role::Good), ("Paid extra", Role::Bad)],
            false => [("Keeps it", Role::Good), ("Breaks it", Role::Bad)],
        }
    }

    fn weekdays(&self) -> (String, Role) {
        let calendar = &self.example.model.calendar;
        let day = |day: i32| {
            let name =
                if calendar.is_holiday(day) { "◆".to_owned() } else { calendar.date(day).strftime("%a").to_string() };
            padded(&text::columns(&name, 0, self.cell_width - 1), self.cell_width)
        };
        (calendar.known().map(day).collect(), Role::Muted)
    }

    fn cells(&self, plan: &Plan, person: usize) -> Line {
        let cell = |day: usize| {
            let (code, role) = plan
                .duty(person, day)
                .map_or(("·".to_owned(), Role::Muted), |it| (self.code(it), Role::Shift(it.shift)));
            match std::ptr::eq(plan, &self.example.breaks) && self.example.marks.contains(&(person, day)) {
                true => (padded(&(code + "!"), self.cell_width), Role::Bad),
                false => (padded(&code, self.cell_width), role),
            }
        };
        (0..self.example.model.days()).map(cell).collect()
    }

    fn name(&self, person: usize) -> (String, Role) {
        let people = &self.example.model.people;
        let widest = people.iter().map(|it| text::width(it.name.as_str())).max().unwrap_or(0).min(WIDEST_NAME);
        (if people.len() > 1 { padded(people[person].name.as_str(), widest) + " " } else { String::new() }, Role::Plain)
    }

    fn stacked(&self) -> Vec<Line> {
        let title = |words: &str, role: Role| (padded(words, 11), role);
        let indent = (padded("", text::width(&self.name(0).0)), Role::Plain);
        let mut lines = vec![vec![title("Example", Role::Heading), indent, self.weekdays()]];
        for (plan, (words, role)) in [&self.example.keeps, &self.example.breaks].into_iter().zip(self.titles()) {
            lines.extend((0..plan.rows.len()).map(|person| {
                [vec![title(if person == 0 { words } else { "" }, role), self.name(person)], self.cells(plan, person)]
                    .concat()
            }));
        }
        lines
    }

    fn side_by_side(&self) -> Vec<Line> {
        let space = |width: u16| (padded("", width), Role::Plain);
        let (indent, half) = (space(text::width(&self.name(0).0)), text::width(&self.weekdays().0));
        let [keeps, breaks] = self.titles().map(|(words, role)| (padded(words, half), role));
        let row = |person: usize| {
            let [keeps, breaks] = [&self.example.keeps, &self.example.breaks].map(|plan| self.cells(plan, person));
            [vec![self.name(person)], keeps, vec![space(GAP)], breaks].concat()
        };
        let head = [
            vec![indent.clone(), keeps, space(GAP), breaks],
            vec![indent, self.weekdays(), space(GAP), self.weekdays()],
        ];
        head.into_iter().chain((0..self.example.model.people.len()).map(row)).collect()
    }

    fn breach(&self) -> String {
        let Example { model, person, finding, .. } = self.example;
        let what = shift_names::by_name(&model.rules[0].rule, &model.shifts).breach(finding, model);
        match person.filter(|_| model.people.len() > 1) {
            Some(person) => format!("{}: {what}", model.people[person].name),
            None => text::capitalised(&what),
        }
    }

    fn legend(&self) -> String {
        let entry = |duty: &Duty| {
            let (shift, code) = (&self.example.model.shifts[duty.shift], self.code(duty));
            let time = duty.span.map(|span| self.settings.range(span.on_the_clock())).unwrap_or_default();
            let words = if code == shift.id.as_str() { vec![&*code, &shift.name, &time] } else { Vec::new() };
            (duty.shift, words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "))
        };
        let entries: BTreeSet<(usize, String)> = self.duties().map(entry).filter(|it| !it.1.is_empty()).collect();
        entries.into_iter().map(|(_, words)| words).chain(["· off".to_owned()]).collect::<Vec<_>>().join(", ")
    }
}
