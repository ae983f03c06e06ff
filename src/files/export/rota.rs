//! The scored rota, and the rows, words and colours that every format shares.

use jiff::civil::Date;

use super::marks::Marks;
use crate::roster::edit::Vacancy;
use crate::roster::payroll::Team;
use crate::roster::score::{Score, score};
use crate::roster::{BreakTimes, Duty, Plan, Span, model::Model};
use crate::scenario::{AbsenceKind, Clock, Invalid, Minutes, Name, Roster, Settings, Shift, TimeRange};

/// Pale enough for black text, on screen and on paper.
const SHIFT_COLOURS: [u32; 8] = [0xcfe3fb, 0xfde3b8, 0xddd3f5, 0xcdeccf, 0xfad2dc, 0xc7ecee, 0xf3f0b4, 0xe6d8c8];
pub const AWAY_COLOUR: u32 = 0xededed;
const WHOLE_DAY: Span = Span { start: Minutes::ZERO, end: Minutes::DAY };

pub struct Rota<'a> {
    pub roster: &'a Roster,
    pub settings: &'a Settings,
    pub model: Model,
    pub plan: Plan,
    pub score: Score,
    pub teams: Vec<Team>,
    pub marks: Marks,
    /// By day and time.
    pub open: Vec<Vacancy>,
    break_times: BreakTimes,
}

#[derive(Clone, Copy)]
pub enum Day<'a> {
    Work(&'a Duty),
    /// For the whole day.
    Absent {
        kind: &'a Name,
        is_paid: bool,
    },
    Away,
    NotJoined,
    Left,
    Off,
}

/// One row of the rota.
#[derive(Clone, Copy)]
pub enum Line<'a> {
    /// Its name and its totals, above its people.
    Team(&'a Team),
    Person(usize),
}

pub fn shift_colour(shift: usize) -> u32 {
    SHIFT_COLOURS[shift % SHIFT_COLOURS.len()]
}

/// To two decimals, as payroll counts them.
pub fn decimal_hours(time: Minutes) -> f64 {
    (f64::from(time.0) / 0.6).round() / 100.0
}

impl Day<'_> {
    /// Why there is no shift; nothing for a day off.
    pub fn word(&self) -> &str {
        match self {
            Self::Work(_) | Self::Off => "",
            Self::Absent { kind, .. } if kind.as_str() == AbsenceKind::LEAVE => "leave",
            Self::Absent { kind, .. } => kind.as_str(),
            Self::Away => "away",
            Self::NotJoined => "not joined",
            Self::Left => "has left",
        }
    }
}

impl<'a> Rota<'a> {
    /// With the plan that the roster holds.
    pub fn of(roster: &'a Roster, settings: &'a Settings) -> Result<Self, Invalid> {
        let model: Model = Model::new(roster)?;
        let plan: Plan = model.plan_from(roster.plan.as_deref().unwrap_or_default());
        let score = score(&model, &plan);
        Ok(Self::new(roster, settings, model, plan, score))
    }

    pub fn new(roster: &'a Roster, settings: &'a Settings, model: Model, plan: Plan, score: Score) -> Self {
        let (teams, marks) = (Team::all(&model), Marks::of(roster, &model, &plan));
        let (open, break_times) = (roster.open_shifts(&model, &score.cover), BreakTimes::of(&model));
        Self { roster, settings, model, plan, score, teams, marks, open, break_times }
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

    pub fn lines(&self) -> Vec<Line<'_>> {
        let (mut lines, has_teams) = (Vec::new(), Team::are_used(&self.teams));
        for team in &self.teams {
            lines.extend(has_teams.then_some(Line::Team(team)));
            lines.extend(team.people.iter().copied().map(Line::Person));
        }
        lines
    }

    pub fn everyone(&self) -> Vec<usize> {
        (0..self.model.people.len()).collect()
    }

    pub fn day(&self, person: usize, day: usize) -> Day<'_> {
        let worker = &self.model.people[person];
        match (self.plan.duty(person, day), worker.day_of_absence(day)) {
            (Some(duty), _) => Day::Work(duty),
            _ if !worker.is_employed(day) => match self.roster.staff[worker.entry].joins > Some(self.date(day)) {
                true => Day::NotJoined,
                false => Day::Left,
            },
            (_, Some(credit)) => Day::Absent { kind: &credit.kind, is_paid: credit.is_paid },
            _ if worker.absences(day, WHOLE_DAY).next() == Some(WHOLE_DAY) => Day::Away,
            _ => Day::Off,
        }
    }

    /// The absences that take part of the day, for people to read: `Leave 09:00-13:00`, or `Sick from 07:30`.
    pub fn part_days(&self, person: usize, day: usize) -> Vec<String> {
        self.part_days_as(person, day, Settings::part_of_day)
    }

    pub fn part_days_as(&self, person: usize, day: usize, hours: fn(&Settings, TimeRange) -> String) -> Vec<String> {
        let worker = &self.model.people[person];
        let credits = worker.credits(day as i32..day as i32 + 1).iter().filter(|_| worker.is_employed(day));
        credits.filter_map(|credit| Some(format!("{} {}", credit.kind, hours(self.settings, credit.time?)))).collect()
    }

    /// Someone who is only on call is not at work.
    pub fn at_work(&self, people: &[usize], day: usize) -> usize {
        people.iter().filter_map(|&person| self.plan.duty(person, day)).filter(|duty| self.model.is_work(duty)).count()
    }

    /// People short of what is required, summed over the day's shifts and periods.
    pub fn short(&self, day: usize) -> u64 {
        let slots: &[usize] = self.model.slots_on(day);
        slots
            .iter()
            .map(|&slot| u64::from(self.model.slots[slot].required.saturating_sub(self.score.cover[slot])))
            .sum()
    }

    pub fn open_on(&self, day: usize) -> &[Vacancy] {
        let [first, end] = [day, day + 1].map(|day| self.open.partition_point(|vacancy| vacancy.day < day));
        &self.open[first..end]
    }

    /// `2× E Cook` or `12:00-14:30 Key at Café`.
    pub fn open_words(&self, Vacancy { open, people, .. }: &Vacancy, range: impl Fn(TimeRange) -> String) -> String {
        let words = [
            (*people > 1).then(|| format!("{people}×")),
            open.shift.as_ref().map(ToString::to_string),
            open.time.map(range),
            open.skill.as_ref().map(Name::to_string),
            open.who.iter().map(Name::to_string).reduce(|one, other| format!("{one} or {other}")),
            open.site.as_ref().filter(|_| self.roster.sites.len() > 1).map(|site| format!("at {site}")),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// `None` in a roster that has no sites to tell apart.
    pub fn site(&self, shift: usize) -> Option<&Name> {
        (self.roster.sites.len() > 1).then(|| &self.roster.sites[self.model.site_of(shift)].name)
    }

    /// In a cell, the first site goes without saying.
    pub fn other_site(&self, shift: usize) -> Option<&Name> {
        self.site(shift).filter(|_| self.model.site_of(shift) > 0)
    }

    /// The breaks of one shift whose times were asked for.
    pub fn breaks(&self, duty: &Duty) -> Vec<Span> {
        self.break_times.shown(&self.model, duty)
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

    /// `Early 06:00-14:00 at Café`, for a legend.
    pub fn meaning(&self, shift: usize, range: impl Fn(Span) -> String) -> String {
        let kind: &Shift = &self.model.shifts[shift];
        let hours: String = match (kind.window(), kind.length) {
            (Some(window), None) => range(window),
            (Some(window), Some(_)) => format!("within {}", range(window)),
            (None, _) => kind.lengths().0.to_string(),
        };
        let site = self.site(shift).map(|site| format!(" at {site}")).unwrap_or_default();
        format!("{} {hours}{site}", kind.name).trim().to_owned()
    }
}
