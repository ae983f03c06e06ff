//! Who leads, who is young, who is called in, who is on call and who studies.

use super::{Draft, Question, Sheet};
use crate::rules::Importance;
use crate::rules::kinds::{Balance, Shifts};
use crate::scenario::{
    Demand, Minutes, Money, Name, Per, Percent, Person, Pin, Preset, Rule, Shift, ShiftId, Tally, TimeRange,
};
use crate::tui::dialog::Answers;
use crate::tui::new_plan::trade::Page;
use crate::tui::new_plan::{phrases, shifts};
use crate::tui::{Outcome, opening_hours, typed};

const LEADER_NEEDED: &str = "One of them is there";
const MINORS: &str = "Under 18";
const BANK_WAGE: &str = "Their wage";

const TURNS: &str = "Take turns on call";
const CALL_HOURS: &str = "On-call hours";
const ALLOWANCE: &str = "On-call allowance";
const STUDY_DAYS: &str = "Study days";
const STUDY_HOURS: &str = "A study day runs";
const ON_CALL_TAG: &str = "On-call rota";

pub const DUTIES: Sheet = Sheet {
    title: "duties and limits",
    intro: "Leave empty whatever does not apply to you.",
    questions: ask_duties,
    apply: set_duties,
};

pub const ON_CALL: Sheet = Sheet {
    title: "on-call and study days",
    intro: "Leave empty whatever does not apply to you.",
    questions: ask_on_call,
    apply: set_on_call,
};

fn ask_duties(draft: &Draft) -> Vec<Question> {
    let has_hours = draft.trade.pages.contains(&Page::Opening);
    let leaders = match has_hours {
        true => "They do their usual work meanwhile.",
        false => "Each shift has one of them, who counts in its numbers too.",
    };
    let minors = format!(
        "They get the limits of \"{}\", such as no work after 22:00, which Rules can change.",
        Preset::for_minors(&draft.plan.settings.currency).name
    );
    let is_a_minor = |person: &Person| person.tags.contains(&Person::MINOR.into());
    let has_minors = has_hours || draft.roster.staff.iter().any(is_a_minor);
    [
        Some(draft.ask_who_is(&draft.trade.leaders.0, leaders, |person| person.leading_tag().is_some())),
        has_hours.then(|| draft.ask(LEADER_NEEDED, "").one_of(["to open and to close", "whenever you are open"])),
        has_minors.then(|| draft.ask_who_is(MINORS, &minors, is_a_minor)),
        Some(draft.ask_who_is(
            &draft.trade.called_in.0,
            "They have no contract hours, and are called in only when needed.",
            |person| person.bank,
        )),
        Some(
            draft
                .ask(BANK_WAGE, "For an hour of their work, where a name has no wage of its own.")
                .of::<Money>()
                .or_else("the usual wage"),
        ),
    ]
    .into_iter()
    .flatten()
    .chain(draft.ask_stand_ins())
    .collect()
}

fn set_duties(draft: &mut Draft, answers: &Answers) -> Outcome {
    let ((label, tag), minor) = (&draft.trade.leaders, Name::from(Person::MINOR));
    draft.set_stand_ins(answers);
    // The ticks replace what a staff list said.
    for person in &mut draft.roster.staff {
        person.tags.retain(|held| held != tag && *held != minor);
        person.bank = false;
    }
    if draft.change_ticked(answers, label, |person| person.tags.push(tag.clone())) {
        let entries = draft.demand_for_a_leader(answers.is_on(LEADER_NEEDED));
        draft.roster.demand.extend(opening_hours::for_holders(entries, std::slice::from_ref(tag)));
    }
    if draft.change_ticked(answers, MINORS, |person| person.tags.push(minor.clone())) {
        Preset::for_minors(&draft.plan.settings.currency).add_rules(&mut draft.roster);
    }
    let usual = draft.full_time.wage;
    let wage = answers.optional(BANK_WAGE)?.unwrap_or(usual);
    draft.change_ticked(answers, &draft.trade.called_in.0, |person| {
        let own = person.wage.filter(|&own| person.contract.is_some() || own != usual);
        (person.bank, person.contract, person.wage) = (true, None, Some(own.unwrap_or(wage)));
    });
    let staff = &draft.roster.staff;
    draft.roster.contracts.retain(|it| staff.iter().any(|person| person.contract.as_ref() == Some(&it.name)));
    Ok(())
}

impl Draft {
    fn demand_for_a_leader(&self, is_throughout: bool) -> Vec<Demand> {
        let roster = &self.roster;
        if roster.opening.is_empty() {
            return roster.shifts.iter().map(|shift| Demand::one_on(&shift.id)).collect();
        }
        opening_hours::by_the_clock(&roster.opening, roster.period, is_throughout)
    }
}

fn ask_on_call(draft: &Draft) -> Vec<Question> {
    let name = draft.roster.people().into_iter().next().unwrap_or_default();
    let day = |day: i32| draft.roster.date(day).strftime("%-d %b").to_string();
    let study = format!(
        "They count as hours, but not in the numbers: {name} {}, {}. In the rota, type one into a cell.",
        day(1),
        day(8)
    );
    vec![
        draft.ask_who(TURNS, "One of them is on call each day, on top of their work, and they share it fairly."),
        draft.ask(CALL_HOURS, "They do not count as hours worked.").of::<TimeRange>(),
        draft.ask(ALLOWANCE, "Paid for each turn.").of::<Money>().or_else("none"),
        draft.ask(STUDY_DAYS, study).read_by(phrases::peoples_days_reader(&draft.roster)).or_else("none yet"),
        draft
            .ask(STUDY_HOURS, "It counts as hours worked, and has the same break as a shift.")
            .of::<TimeRange>()
            .or_else("there are no study days"),
    ]
}

fn set_on_call(draft: &mut Draft, answers: &Answers) -> Outcome {
    add_study_days(draft, answers)?;
    draft.apply_law();
    if draft.change_ticked(answers, TURNS, |person| person.tags.push(ON_CALL_TAG.into())) {
        add_on_call(draft, answers)?;
    }
    Ok(())
}

fn add_study_days(draft: &mut Draft, answers: &Answers) -> Outcome {
    let roster = &mut draft.roster;
    let days = answers.read(STUDY_DAYS, |typed| phrases::peoples_days(typed, roster))?;
    if days.is_empty() && answers.text(STUDY_HOURS).is_empty() {
        return Ok(());
    }
    let id = Shift::code_for("Study day", &roster.shifts);
    let shift = shifts::timed(id.as_str(), "Study", answers.parse(STUDY_HOURS)?);
    roster.shifts.push(Shift { covers: false, by_hand: true, ..shifts::with_break(shift, draft.lengths.pause) });
    for (person, on) in days {
        if roster.dates_named(on).is_empty() {
            let (first, last) = (typed::shown(roster.starts), typed::shown(roster.ends()));
            return Err(
                format!("{STUDY_DAYS}: {} is not in the plan, which runs from {first} to {last}", on.words()).into()
            );
        }
        roster.pin(Pin { shift: Some(id.clone()), ..Pin::off(&person, on) });
    }
    Ok(())
}

fn add_on_call(draft: &mut Draft, answers: &Answers) -> Outcome {
    let roster = &mut draft.roster;
    let (id, hours) = (Shift::code_for("Call", &roster.shifts), answers.parse::<TimeRange>(CALL_HOURS)?);
    // Whoever works through the night is no one to call in. Round-the-clock on-call is held by someone at work.
    let is_within = |shift: &&Shift| shift.window().is_some_and(|time| hours.next_from(Minutes::ZERO).contains(time));
    let mut clashing: Vec<ShiftId> = roster.shifts.iter().filter(is_within).map(|shift| shift.id.clone()).collect();
    if !clashing.is_empty() && hours.start != hours.end {
        clashing.push(id.clone());
        roster.rules.push(Shifts { max: Some(1), of: clashing, per: Per::Day, ..Shifts::default() }.into());
    }
    roster.shifts.push(Shift {
        alongside: true,
        night: Some(false),
        counts_percent: Some(Percent::default()),
        allowance: answers.optional(ALLOWANCE)?.unwrap_or_default(),
        ..shifts::timed(id.as_str(), "On call", hours)
    });
    let mut demand = Demand::one_on(&id);
    if let Demand::Shift { most, .. } = &mut demand {
        *most = vec![1];
    }
    roster.demand.push(demand);
    let rota: Vec<Name> = vec![ON_CALL_TAG.into()];
    let never = Shifts { max: Some(0), of: vec![id.clone()], per: Per::Plan, ..Shifts::default() };
    let shared = Balance { of: Tally::Shifts, shifts: vec![id], ..Balance::default() };
    roster.rules.push(Rule { except: rota.clone(), ..never.into() });
    roster.rules.push(Rule { who: rota, matters: Some(Importance::Fair), ..shared.into() });
    Ok(())
}
