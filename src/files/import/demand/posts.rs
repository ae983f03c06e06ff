//! Who fills the places in a table of demand: someone in charge, a skill that stands in, and people with no post.

use super::{Group, is_a_tag};
use crate::files::import::{
    Answer, Refusal,
    quoting::{quoted, quoted_all},
    reading::Reading,
    text::words::fold,
};
use crate::roster::model::{Model, Slot, Worker};
use crate::scenario::{Name, Roster};

/// Someone in charge also fills a place of their own skill, unless the user says that they come on top of those.
pub fn count_on_top(roster: &Roster, reading: &mut Reading, groups: &mut [Group]) {
    for at in 0..groups.len() {
        let Some(tag) = groups[at].skill.clone().filter(|name| is_a_tag(roster, name)) else { continue };
        let holders =
            |skill: &Name| roster.staff.iter().filter(|it| it.tags.contains(&tag) && it.skills.contains(skill)).count();
        let (when, extra) = ((groups[at].on, groups[at].shift), groups[at].records.clone());
        let beside = groups.iter_mut().filter(|group| (group.on, group.shift) == when);
        let counted = beside.filter_map(|group| Some((holders(group.skill.as_ref()?), group)));
        let Some((1.., own)) = counted.max_by_key(|it| it.0) else { continue };
        let skill = own.skill.clone().unwrap_or_default();
        if !reading.answers.has(&Answer::OnTop) {
            reading.note(format!("As it stands, someone who is marked {tag} also fills one of the places for {skill}"));
            reading.offer(format!("Count {tag} as one more person, on top of the places for {skill}"), Answer::OnTop);
            continue;
        }
        for record in &mut own.records {
            let more = extra.iter().find(|it| it.when == record.when).and_then(|it| it.figures[0]).unwrap_or(0);
            record.figures.iter_mut().flatten().for_each(|figure| *figure = figure.saturating_add(more));
        }
    }
}

/// Returns what that changed.
pub fn stand_in(roster: &mut Roster, reading: &Reading) -> Result<Vec<String>, Refusal> {
    let mut changes = Vec::new();
    for answer in &reading.answers.0 {
        let Answer::StandsIn(senior, junior) = answer else { continue };
        let find = |written: &str| {
            let found = roster.skills.iter().position(|skill| fold(skill.name.as_str()) == fold(written));
            found.ok_or_else(|| {
                Refusal::new(format!("{} is no skill of this plan", quoted(written)), "name one that is")
            })
        };
        let (senior, junior) = (find(senior)?, roster.skills[find(junior)?].name.clone());
        let senior = &mut roster.skills[senior];
        if !senior.covers.contains(&junior) {
            changes.push(format!("{} can also work as {junior}", senior.name));
            senior.covers.push(junior);
        }
    }
    Ok(changes)
}

/// They would never count as cover, in a plan that may have no gap to show it.
pub fn note_those_with_none(roster: &Roster, reading: &mut Reading) {
    let Ok(model) = Model::new(roster) else { return };
    let cover = || roster.demand.iter().map(|entry| entry.cover());
    let asked = |skill: &Name| cover().any(|it| it.skill == Some(skill));
    let is_idle = |&(person, _): &(usize, &Worker)| {
        let is_for_them = |(at, slot): (usize, &Slot)| {
            let has = |skill: usize| model.people[person].terms.iter().any(|it| it.skill_costs[skill].is_some());
            slot.required > 0 && model.counts(at, person) && slot.skill.is_none_or(has)
        };
        !model.slots.iter().enumerate().any(is_for_them)
    };
    let idle = Vec::from_iter(model.people.iter().enumerate().filter(is_idle).map(|(_, worker)| &worker.name));
    if idle.is_empty() || idle.len() == model.people.len() {
        return;
    }
    let names = quoted_all(idle.iter().map(|name| name.as_str()));
    reading.note(format!("No shift has a post for {names}, as the demand asks for none of their skills"));
    let held = idle.iter().filter_map(|name| roster.entry_of(name)).flat_map(|entry| &roster.staff[entry].skills);
    for senior in held {
        for junior in roster.skills.iter().map(|skill| &skill.name).filter(|&name| name != senior && asked(name)) {
            let answer = Answer::StandsIn(senior.to_string(), junior.to_string());
            reading.offer(format!("Let {senior} work as {junior}"), answer);
        }
    }
}
