//! The scored rota, and the words and colours that every format shares.

use jiff::civil::Date;

use crate::files::{display::printable, import::usual_posts};
use crate::roster::{
    Duty, Plan, Span,
    model::Model,
    score::{Score, score},
};
use crate::scenario::{Clock, Invalid, Minutes, Published, Roster, Shift};

/// Pale enough for black text, on screen and on paper.
const SHIFT_COLOURS: [u32; 8] = [0xcfe3fb, 0xfde3b8, 0xddd3f5, 0xcdeccf, 0xfad2dc, 0xc7ecee, 0xf3f0b4, 0xe6d8c8];
pub const AWAY_COLOUR: u32 = 0xededed;
const WHOLE_DAY: Span = Span { start: Minutes::ZERO, end: Minutes::DAY };

pub struct Rota {
    pub model: Model,
    pub plan: Plan,
    pub score: Score,
    pub published: Option<Published>,
}

#[derive(Clone, Copy)]
pub enum Day<'a> {
    Work(&'a Duty),
    Leave,
    Away,
    Off,
}

pub fn shift_colour(shift: usize) -> u32 {
    SHIFT_COLOURS[shift % SHIFT_COLOURS.len()]
}

/// To two decimals, as payroll counts them.
pub fn decimal_hours(time: Minutes) -> f64 {
    (f64::from(time.0) / 0.6).round() / 100.0
}

impl Rota {
    pub fn of(roster: &Roster) -> Result<Self, Invalid> {
        let model: Model = Model::new(roster)?;
        let plan: Plan = model.plan_from(roster.plan.as_deref().unwrap_or_default());
        Ok(Self { score: score(&model, &plan), model, plan, published: roster.published.clone() })
    }

    pub fn date(&self, day: usize) -> Date {
        self.model.calendar.date(day as i32)
    }

    pub fn dates_in_words(&self) -> String {
        let long = |day: usize| self.date(day).strftime("%A %-d %B %Y").to_string();
        match self.model.days() {
            1 => long(0),
            days => format!("{} to {}", long(0), long(days - 1)),
        }
    }

    pub fn day(&self, person: usize, day: usize) -> Day<'_> {
        match self.plan.duty(person, day) {
            Some(duty) => Day::Work(duty),
            None if self.model.people[person].is_on_leave(day) => Day::Leave,
            None if self.model.people[person].absences(day, WHOLE_DAY).next() == Some(WHOLE_DAY) => Day::Away,
            None if !self.model.people[person].is_employed(day) => Day::Away,
            None => Day::Off,
        }
    }

    pub fn at_work(&self, day: usize) -> usize {
        self.plan.rows.iter().filter(|row| row[day].is_some()).count()
    }

    /// People short of what is required, summed over the day's shifts and periods.
    pub fn short(&self, day: usize) -> u64 {
        let slots: &[usize] = self.model.slots_on(day);
        slots
            .iter()
            .map(|&slot| u64::from(self.model.slots[slot].required.saturating_sub(self.score.cover[slot])))
            .sum()
    }

    /// Whether the shift's id alone does not tell the times.
    pub fn needs_times(&self, duty: &Duty) -> bool {
        let shift: &Shift = &self.model.shifts[duty.shift];
        duty.span.is_some() && (shift.length.is_some() || duty.span != shift.window())
    }

    /// Each post, with the time from which it is held unless that is the start.
    pub fn posts(&self, duty: &Duty, clock: impl Fn(Clock) -> String) -> Vec<String> {
        let named = duty.posts.iter().map(|post| (post.from, &self.model.skills[post.skill].name));
        let is_start = |from: Minutes| duty.span.is_none_or(|span| span.start == from);
        named
            .map(
                |(from, name)| {
                    if is_start(from) { name.to_string() } else { format!("{} {name}", clock(Clock::at(from))) }
                },
            )
            .collect()
    }

    /// All that a cell holds, as an import reads it back: `F 08:00-16:30; break 12:00-12:30; Till`.
    pub fn code(&self, person: usize, day: usize) -> String {
        let duty: &Duty = match self.day(person, day) {
            Day::Work(duty) => duty,
            Day::Leave => return self.word_unlike_a_shift("leave"),
            Day::Away => return self.word_unlike_a_shift("away"),
            Day::Off => return String::new(),
        };
        let shift: &Shift = &self.model.shifts[duty.shift];
        let times = duty.span.filter(|_| self.needs_times(duty)).map(|span| format!(" {}", span.on_the_clock()));
        let mut parts: Vec<String> = vec![format!("{}{}", shift.id, times.unwrap_or_default())];
        parts.extend(duty.breaks.iter().map(|pause| format!("break {}", pause.on_the_clock())));
        parts.extend((duty.breaks.is_empty() && !shift.breaks.is_empty()).then(|| "no break".to_owned()));
        parts.extend(self.posts(duty, |clock| clock.to_string()));
        parts.extend(
            (duty.posts.is_empty() && !usual_posts(&self.model, person, duty).is_empty()).then(|| "no post".to_owned()),
        );
        printable(&parts.join("; ")).into_owned()
    }

    fn word_unlike_a_shift(&self, word: &str) -> String {
        let is_called =
            |shift: &Shift| [shift.id.as_str(), &shift.name].iter().any(|name| name.trim().eq_ignore_ascii_case(word));
        if self.model.shifts.iter().any(is_called) { String::new() } else { word.to_owned() }
    }

    /// `Early 06:00-14:00`, for a legend; empty where the id says it all.
    pub fn meaning(&self, shift: usize, range: impl Fn(Span) -> String) -> String {
        let kind: &Shift = &self.model.shifts[shift];
        let hours: String = match (kind.window(), kind.length) {
            (Some(window), None) => range(window),
            (Some(window), Some(_)) => format!("within {}", range(window)),
            (None, _) => kind.lengths().0.to_string(),
        };
        format!("{} {hours}", kind.name).trim().to_owned()
    }
}
