//! The work: opening hours or fixed shifts, and how many people each team needs.

use jiff::civil::Weekday;

use super::{Draft, Question, Sheet};
use crate::rules::Kind;
use crate::scenario::{Clock, Days, Demand, Hours, Minutes, Name, Opening, Percent, Seconds, Shift, Skill, Span};
use crate::tui::dialog::{Answers, Reader};
use crate::tui::new_plan::needs::{self, ANSWER_SHARE, ANSWER_TIME, HANDLE_TIME};
use crate::tui::new_plan::shifts::{self, LONGEST_UNBROKEN, Lengths, Service};
use crate::tui::new_plan::{BREAK, OPEN, SHIFTS, pause_reader, phrases};
use crate::tui::{Outcome, typed};

const SHORTEST: &str = "Shortest shift";
const LONGEST: &str = "Longest shift";
const TWO_SHIFTS: &str = "Two shifts in a day";
const EVEN_OUT: &str = "Hours even out over";
const BLOCKS: [(&str, Option<u8>); 3] = [("each week", None), ("2 weeks", Some(2)), ("4 weeks", Some(4))];
/// Those that share a page with the teams' names.
pub const LABELS: [&str; 3] = [HANDLE_TIME, ANSWER_SHARE, ANSWER_TIME];

pub const OPENING: Sheet = Sheet {
    title: "opening hours",
    intro: "Shifts are fitted into these hours, so count the time for setting up and closing.",
    questions: ask_opening,
    apply: set_opening,
};

pub const FIXED_SHIFTS: Sheet = Sheet { title: "shifts", intro: "", questions: ask_shifts, apply: set_shifts };

pub const NEEDS: Sheet = Sheet {
    title: "how many are needed",
    intro: "The fewest that each team can work with. A figure for some days replaces the figure for every day. \
            If a spreadsheet has these figures, you can import it afterwards.",
    questions: ask_needs,
    apply: set_needs,
};

pub const CALLS: Sheet = Sheet {
    title: "calls",
    intro: "The planner works out how many people it takes to answer in time.",
    questions: ask_calls,
    apply: set_calls,
};

fn ask_opening(draft: &Draft) -> Vec<Question> {
    let hours = "Days, then hours: Tue-Sat 10-15 18-1, Sun 10-16, 25 Dec closed. A day that is left out is closed.";
    vec![
        draft
            .ask(OPEN, hours)
            .read_by(Reader::in_words(|text, answers| phrases::opening_reading(text, answers.context.near))),
        draft.ask(SHORTEST, "In hours. No one is brought in for less.").of::<Hours>(),
        draft.ask(LONGEST, "In hours, with its break.").of::<Hours>(),
        draft
            .ask(BREAK, "In each long shift: over six hours, or as the working-time rules say.")
            .read_by(pause_reader())
            .or_else("none"),
        draft.ask(TWO_SHIFTS, "Whether someone may come in twice, as for lunch and for dinner.").one_of(["no", "yes"]),
    ]
}

fn set_opening(draft: &mut Draft, answers: &Answers) -> Outcome {
    let opening = answers.read(OPEN, |typed| phrases::opening(typed, draft.roster.starts))?;
    let (Hours(shortest), Hours(longest)) = (answers.parse(SHORTEST)?, answers.parse(LONGEST)?);
    if longest < shortest.max(Minutes::hours(1)) {
        return Err(
            format!("{LONGEST}: {longest} is too short; give at least the shortest, and an hour or more").into()
        );
    }
    let breaks = draft.law.into_iter().flat_map(|law| &law.rules).filter_map(|rule| match &rule.kind {
        Kind::BreakAfter(rule) => Some(rule.hours.0),
        _ => None,
    });
    let unbroken = breaks.min().unwrap_or(LONGEST_UNBROKEN);
    draft.lengths = Lengths { shortest, longest, unbroken, pause: pause(answers)? };
    draft.roster.period = shifts::step(&opening, draft.lengths.pause, draft.roster.period);
    draft.roster.shifts_a_day = answers.is_on(TWO_SHIFTS).then_some(2);
    draft.fit_shifts(&opening, None);
    draft.roster.opening = opening;
    draft.add_teams_and_law();
    Ok(())
}

fn pause(answers: &Answers) -> Outcome<Option<Minutes>> {
    answers.read(BREAK, |text| Ok(typed::pause(text)?))
}

pub fn opening_in_words(draft: &Draft) -> String {
    let (roster, settings) = (&draft.roster, &draft.plan.settings);
    let closed = Weekday::Monday.cycle_forward().take(7).filter(|&day| shifts::is_closed(&roster.opening, day));
    let closed: Vec<String> = closed.map(|day| Days::Every(day).words()).collect();
    let closed =
        if closed.is_empty() { "Open every day".to_owned() } else { format!("Closed on {}", closed.join(", ")) };
    let shift = |shift: &Shift| {
        let (shortest, longest) = shift.lengths();
        let length = if shortest == longest { shortest.to_string() } else { format!("{shortest} to {longest}") };
        Some(format!("{}, {length} within {}", shift.label(), settings.range(shift.window()?.on_the_clock())))
    };
    format!("{closed}. Shifts: {}.", roster.shifts.iter().filter_map(shift).collect::<Vec<_>>().join("; "))
}

fn ask_shifts(draft: &Draft) -> Vec<Question> {
    vec![
        draft
            .ask(SHIFTS, "A name and hours for each, between commas. On-call and study days come later.")
            .read_by(shifts::fixed_reader()),
        draft.ask(BREAK, "In each shift of over six hours.").read_by(pause_reader()).or_else("none"),
        draft
            .ask(EVEN_OUT, "With long days, no week comes to just the contract's hours, so choose several weeks.")
            .one_of(BLOCKS.map(|(words, _)| words)),
    ]
}

fn set_shifts(draft: &mut Draft, answers: &Answers) -> Outcome {
    draft.lengths.pause = pause(answers)?;
    draft.averaged_over = BLOCKS[answers.chosen(EVEN_OUT)].1;
    draft.roster.shifts = answers.read(SHIFTS, |typed| shifts::fixed(typed, draft.lengths.pause))?;
    draft.add_teams_and_law();
    Ok(())
}

impl Draft {
    /// A site's shifts are named after it.
    pub(super) fn fit_shifts(&mut self, opening: &[Opening], site: Option<&Name>) {
        let services = shifts::services(opening);
        for service in &services {
            let own = if services.len() > 1 { self.name_of(service) } else { "" };
            let name = site.map_or(own.to_owned(), |site| format!("{site} {}", own.to_lowercase()));
            for shift in shifts::fitted(name.trim(), service, self.lengths, self.roster.period) {
                let id = Shift::code_for(&shift.name, &self.roster.shifts);
                self.roster.shifts.push(Shift { id, site: site.cloned(), ..shift });
            }
        }
    }

    fn name_of(&self, service: &Service) -> &'static str {
        let middle = Minutes((service.time.start + service.time.end).0 / 2);
        let part = [11, 17].into_iter().filter(|&hour| middle >= Minutes::hours(hour)).count();
        match self.trade.services.get(part) {
            _ if !service.only_on.is_empty() => "All day",
            Some(name) => name,
            None => ["Morning", "Afternoon", "Evening"][part],
        }
    }

    fn add_teams_and_law(&mut self) {
        if !self.is_from_a_list() {
            let skills = self.teams.iter().filter_map(|team| self.skill_of(team));
            self.roster.skills = skills.map(|name| Skill { name, ..Skill::default() }).collect();
        }
        self.apply_law();
    }

    /// Again after each new shift, which may lack a break that it calls for.
    pub(super) fn apply_law(&mut self) {
        if let Some(law) = self.law {
            law.apply(&mut self.roster);
        }
    }

    /// A team's needs: by the clock where there are opening hours, and otherwise by shift.
    fn demand(&self, typed: &str) -> Outcome<Vec<Demand>> {
        let roster = &self.roster;
        Ok(match roster.opening.is_empty() {
            true => needs::by_shift(typed, &roster.shifts, roster.starts)?.iter().map(needs::on_shift).collect(),
            false => needs::windows(&needs::by_the_clock(typed, &roster.opening, roster.starts)?, roster),
        })
    }

    /// With a post for everyone, each person at work counts in one team. A shift that someone's teams do not ask
    /// for is then closed to them.
    fn add_demand(&mut self, demand: Vec<Demand>) -> Outcome {
        if demand.is_empty() {
            return Err(
                format!("{}: no one is needed, so there is nothing to plan; give a number", self.teams[0]).into()
            );
        }
        self.roster.demand.extend(demand);
        for at in 0..self.roster.shifts.len() {
            self.roster.shifts[at].needs_post = !self.roster.skills_asked_of(&self.roster.shifts[at]).0.is_empty();
        }
        Ok(())
    }

    fn has_people_in(&self, team: &Name) -> bool {
        self.skill_of(team).is_none_or(|skill| self.roster.staff.iter().any(|person| person.skills.contains(&skill)))
    }
}

fn ask_needs(draft: &Draft) -> Vec<Question> {
    let help = match draft.roster.opening.is_empty() {
        true => "A number for every shift, or a shift and a number, with days if you wish: 3, Night 2, weekends 2.",
        false => "A number for whenever you are open, then the busy times: 2, 12-14:30 3, Fri-Sat 19-22 4.",
    };
    let (shifts, opening) = (draft.roster.shifts.clone(), draft.roster.opening.clone());
    let reader = Reader::in_words(move |text, answers| match opening.is_empty() {
        true => needs::by_shift_reading(text, &shifts, answers.context.near),
        false => needs::by_the_clock_reading(text, &opening, answers.context.near),
    });
    let ask = |team: &Name| {
        let mut usual = typed::items(draft.trade.usual_need(team.as_str()));
        usual.retain(|item| draft.has_people_in(team) && !draft.is_a_minor_role(team) && draft.demand(item).is_ok());
        draft.ask(team.as_str(), help).read_by(reader.clone()).offering(usual.join(", ")).or_else("no one")
    };
    draft.teams.iter().map(ask).collect()
}

fn set_needs(draft: &mut Draft, answers: &Answers) -> Outcome {
    let mut demand = Vec::new();
    for team in &draft.teams {
        for mut entry in answers.read(team.as_str(), |typed| draft.demand(typed))? {
            *entry.cover_mut().skill = draft.skill_of(team);
            demand.push(entry);
        }
    }
    draft.add_demand(demand)
}

/// From the first opening of any day to the last closing.
fn whole_day(draft: &Draft) -> Span {
    let spans = draft.roster.opening.iter().flat_map(shifts::spans);
    spans.reduce(shifts::hull).unwrap_or(Span { start: Minutes::ZERO, end: Minutes::DAY })
}

fn ask_calls(draft: &Draft) -> Vec<Question> {
    let day = whole_day(draft);
    let (range, hours) = (draft.plan.settings.range(day.on_the_clock()), (day.length().0 / 60) as usize);
    let periods = (day.length().0 / draft.roster.period.0) as usize;
    let help = format!(
        "Calls in each hour or half hour of {range}, or one figure for the whole day. A spreadsheet's row or column can be pasted."
    );
    let ask = |team: &Name| {
        let shape: Vec<&str> = draft.trade.usual_need(team.as_str()).split(' ').collect();
        let usual = match day.length().0 % 60 {
            _ if !draft.has_people_in(team) => String::new(),
            0 => (0..hours).map(|hour| shape[hour * shape.len() / hours]).collect::<Vec<&str>>().join(" "),
            _ => shape.iter().filter_map(|calls| calls.parse::<u32>().ok()).sum::<u32>().to_string(),
        };
        draft
            .ask(team.as_str(), &help)
            .read_by(needs::calls_reader(move |_| Ok(periods)))
            .offering(usual)
            .or_else("no calls")
    };
    let service = [
        draft.ask(HANDLE_TIME, "On average, with the work that follows it.").of::<Seconds>(),
        draft.ask(ANSWER_SHARE, "The share of calls to answer within the time below.").of::<Percent>(),
        draft.ask(ANSWER_TIME, "Such as 20s or 1m.").of::<Seconds>(),
    ];
    draft.teams.iter().map(ask).chain(service).collect()
}

fn set_calls(draft: &mut Draft, answers: &Answers) -> Outcome {
    let day = whole_day(draft);
    let (from, periods) = (Clock::at(day.start), (day.length().0 / draft.roster.period.0) as usize);
    let called = draft.teams.iter().filter(|team| !answers.text(team.as_str()).is_empty());
    let demand = called.map(|team| needs::calls(answers, team.as_str(), draft.skill_of(team), from, periods));
    draft.add_demand(demand.collect::<Outcome<_>>()?)
}
