//! The rota's cells as a spreadsheet holds them, and as an import reads them back.

use super::rota::{Day, Line, Rota};
use crate::files::{display::printable, import::usual_posts};
use crate::roster::Duty;
use crate::scenario::{Name, Settings, Shift};

/// An import passes over a row that has one of its words for a total, as this does.
pub const OPEN_SHIFTS: &str = "Open shifts to cover";

impl Rota<'_> {
    pub(super) fn label(&self, line: Line) -> String {
        match line {
            Line::Team(team) => format!("{}, total", printable(&team.label)),
            Line::Person(person) => printable(self.model.people[person].name.as_str()).into_owned(),
        }
    }

    /// `F 08:00-16:30; break 12:00-12:30; Till + C [Key]`. What is in brackets is only for the reader.
    pub(super) fn code(&self, person: usize, day: usize) -> String {
        let mut remarks: Vec<String> = self.marks.held(person, day).iter().map(Name::to_string).collect();
        let code = match self.day(person, day) {
            Day::Work(duty) => {
                let sites = duty.shifts().iter().filter_map(|part| self.other_site(part.shift));
                remarks.extend(sites.map(|site| format!("at {site}")));
                duty.shifts().iter().map(|part| self.shift_code(person, part)).collect::<Vec<_>>().join(" + ")
            }
            Day::Off => String::new(),
            away => {
                let word = if matches!(away, Day::Absent { is_paid: true, .. }) { "leave" } else { "away" };
                remarks.extend((away.word() != word).then(|| away.word().to_owned()));
                self.word_unlike_a_shift(word)
            }
        };
        remarks.extend(self.part_days_as(person, day, Settings::range));
        let remarks = remarks.join(", ").replace('[', "(").replace(']', ")");
        let text = if remarks.is_empty() { code } else { format!("{code} [{remarks}]").trim_start().to_owned() };
        printable(&text).into_owned()
    }

    fn shift_code(&self, person: usize, duty: &Duty) -> String {
        let shift: &Shift = &self.model.shifts[duty.shift];
        let times = duty.span.filter(|_| self.needs_times(duty)).map(|span| format!(" {}", span.on_the_clock()));
        let mut parts: Vec<String> = vec![format!("{}{}", shift.id, times.unwrap_or_default())];
        // An import takes the breaks that it is given for all that there are.
        if !self.breaks(duty).is_empty() || !self.model.is_legal(duty) {
            parts.extend(duty.breaks.iter().map(|pause| format!("break {}", pause.on_the_clock())));
        }
        parts.extend((duty.breaks.is_empty() && !shift.breaks.is_empty()).then(|| "no break".to_owned()));
        parts.extend(self.posts(duty, |clock| clock.to_string()));
        parts.extend(
            (duty.posts.is_empty() && !usual_posts(&self.model, person, duty).is_empty()).then(|| "no post".to_owned()),
        );
        parts.join("; ")
    }

    fn word_unlike_a_shift(&self, word: &str) -> String {
        let is_called =
            |shift: &Shift| [shift.id.as_str(), &shift.name].iter().any(|name| name.trim().eq_ignore_ascii_case(word));
        if self.model.shifts.iter().any(is_called) { String::new() } else { word.to_owned() }
    }

    pub(super) fn open_code(&self, day: usize) -> String {
        let each = self.open_on(day).iter().map(|vacancy| self.open_words(vacancy, |time| time.to_string()));
        printable(&each.collect::<Vec<_>>().join(", ")).into_owned()
    }
}
