//! Risk, in a manager's words.

use std::fmt;

use super::outlook::{Costs, Day, Post, SoleCover};
use super::simulation::Estimate;
use super::{Chance, Outlook, Simulation};
use crate::scenario::{Money, Settings};
use crate::values::words::counted;

impl Chance {
    /// A whole percentage, in which 0 and 100 mean never and always.
    pub fn percent(self) -> String {
        match self.chance_short {
            ..1e-12 => "0".to_owned(),
            ..0.005 => "<1".to_owned(),
            chance @ ..1.0 => format!("{:.0}", (100.0 * chance).min(99.0)),
            _ => "100".to_owned(),
        }
    }
}

/// "43%", or "43% ±2" for an estimate.
impl fmt::Display for Chance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin: String =
            if self.margin > 0.0 { format!(" ±{}", (100.0 * self.margin).ceil()) } else { String::new() };
        f.pad(&format!("{}%{margin}", self.percent()))
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:.2} ±{:.2}", self.mean, self.margin))
    }
}

impl Post {
    /// The riskiest first.
    pub fn listed(posts: &[Self]) -> String {
        let mut posts: Vec<&Self> = posts.iter().collect();
        posts.sort_by(|one, other| other.chance.chance_short.total_cmp(&one.chance.chance_short));
        posts.iter().map(|it| format!("{} {}", it.post, it.chance)).collect::<Vec<String>>().join(", ")
    }
}

impl fmt::Display for SoleCover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let who: String = self.only.as_ref().map_or("no one was found".to_owned(), |name| format!("only {name}"));
        write!(f, "{}, {}, {}: {who}", self.date.strftime("%a %-d %b"), self.person, self.shift)
    }
}

impl Outlook {
    /// Those on which anyone is needed.
    pub fn open_days(&self) -> impl Iterator<Item = &Day> {
        self.days.iter().filter(|day| !day.posts.is_empty())
    }

    pub fn summary(&self) -> String {
        let opening: String =
            format!("Someone who is due at work is away {} of the time ({}).", self.rate.percent, self.rate.source);
        let riskiest = self
            .open_days()
            .reduce(|one, next| if next.chance.chance_short > one.chance.chance_short + 1e-9 { next } else { one });
        let Some(Day { date, chance, .. }) = riskiest else {
            return format!("{opening} No day that is still to come needs anyone.");
        };
        let short: f64 = self.days.iter().map(|day| day.chance.chance_short).sum();
        let (days, date) = (counted(self.open_days().count() as i64, "day"), date.strftime("%a %-d %b"));
        format!(
            "{opening} Before any stand-in, expect {short:.1} of {days} to fall short. The riskiest is {date}, at {chance}."
        )
    }

    pub fn remedies_title(&self) -> String {
        format!("To cover {} of days", self.confidence_percent)
    }

    /// A sentence for each way, and one for the pay behind their costs.
    pub fn remedies(&self, settings: &Settings) -> Vec<String> {
        let at = |of: fn(&Costs) -> Money| {
            self.costs.as_ref().map(|it| format!(": about {}", settings.pay(of(it)))).unwrap_or_default()
        };
        let margin: String = if self.days_covered_margin > 0.0 {
            format!(" ±{:.1}", 100.0 * self.days_covered_margin)
        } else {
            String::new()
        };
        let (floaters, standbys) =
            (counted(self.floaters as i64, "floater"), counted(self.standby_shifts as i64, "stand-by shift"));
        let ways = [
            format!(
                "{floaters} at work every day, covering {:.1}%{margin} of days{}",
                100.0 * self.days_covered,
                at(|it| it.floaters)
            ),
            format!("Or {standbys}, as many each day as it needs{}", at(|it| it.standby_shifts)),
            format!(
                "Or agency for the {:.1} shifts that are expected to need it{}",
                self.expected_gaps,
                at(|it| it.agency)
            ),
        ];
        let basis = self.costs.map(|it| {
            let [own, agency, standby] = [it.own_shift, it.agency_shift, it.standby_pay].map(|it| settings.pay(it));
            format!("That assumes {own} for a shift, {agency} for one from the agency, and {standby} for standing by")
        });
        ways.into_iter().chain(basis).collect()
    }

    pub fn sole_cover_title(&self) -> String {
        let untried: String = if self.not_tried > 0 {
            format!(" (the time ran out with {} still to try)", self.not_tried)
        } else {
            String::new()
        };
        format!("Shifts with only one possible stand-in, or none: {}{untried}", self.sole_cover.len())
    }
}

impl Simulation {
    pub fn title(&self) -> String {
        match self.runs {
            0 => "The time ran out before the plan could be played through with sick calls".to_owned(),
            runs => format!("Played through {} with sick calls, on average", counted(runs as i64, "time")),
        }
    }

    /// None if no run ended.
    pub fn lines(&self) -> Vec<(&'static str, Estimate)> {
        let lines = [
            ("Sick calls", self.sick_calls),
            ("Shifts short before any stand-in", self.short_before),
            ("Stand-ins found", self.stand_ins),
            ("Of those, bank or agency", self.from_the_bank),
            ("Shifts still short", self.short_after),
        ];
        lines.into_iter().filter(|_| self.runs > 0).collect()
    }
}
