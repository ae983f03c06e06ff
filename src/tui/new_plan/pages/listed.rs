//! What differs when the people come from a staff list: it gives the teams, and may have roles that nothing asks for.

use super::{Draft, Question};
use crate::scenario::{Contract, Hours, Minutes, Name, Person, Roster, Scenario, Skill};
use crate::tui::dialog::Answers;
use crate::tui::new_plan::trade::{Page, Trade};

const NO_OTHER: &str = "nothing else";
/// A smaller team cannot have someone on every shift.
const SMALLEST_STANDING_TEAM: usize = 3;

impl Draft {
    /// The teams are the list's own, or else its roles. Each is a post, which its people have as a skill.
    pub fn for_people(trade: &'static Trade, mut people: Scenario) -> Self {
        let listed = people.roster.take();
        let mut draft = Self::new(trade, people);
        let Some(listed) = listed else { return draft };
        draft.roster = Roster { rules: draft.roster.rules, ..listed };
        let Roster { staff, skills, contracts, sites, .. } = &mut draft.roster;
        draft
            .pages
            .retain(|&page| !matches!(page, Page::People | Page::Dates) && (page != Page::Site || sites.is_empty()));
        let has_teams = staff.iter().any(|person| person.team.is_some());
        for person in staff.iter_mut() {
            let posts = if has_teams { Vec::from_iter(person.team.clone()) } else { person.skills.clone() };
            person.team = posts.first().cloned();
            for post in posts {
                person.skills.extend((!person.skills.contains(&post)).then(|| post.clone()));
                skills.extend(
                    skills.iter().all(|it| it.name != post).then(|| Skill { name: post.clone(), ..Skill::default() }),
                );
                draft.teams.extend((!draft.teams.contains(&post)).then_some(post));
            }
        }
        draft.teams.extend(draft.teams.is_empty().then(|| "Staff".into()));
        let hours = contracts.iter().map(|contract| contract.hours).max().unwrap_or(Hours(Minutes::hours(35)));
        draft.full_time = Contract { name: "Full time".into(), hours, guaranteed: true, ..Contract::default() };
        draft
    }

    pub(super) fn is_from_a_list(&self) -> bool {
        !self.pages.contains(&Page::People)
    }

    fn people_in<'a>(&'a self, team: &'a Name) -> impl Iterator<Item = &'a Person> {
        self.roster.staff.iter().filter(move |person| person.skills.contains(team))
    }

    /// Such as two charge nurses, who are a role of the list and no team of the ward.
    pub(super) fn is_a_minor_role(&self, team: &Name) -> bool {
        self.is_from_a_list() && self.teams.len() > 1 && self.people_in(team).count() < SMALLEST_STANDING_TEAM
    }

    /// Those that demand asks for, and the others.
    fn teams_by_demand(&self) -> (Vec<Name>, Vec<Name>) {
        let is_asked_for = |team: &Name| self.roster.demand.iter().any(|entry| entry.cover().skill == Some(team));
        self.teams.iter().filter(|_| self.is_from_a_list() && self.teams.len() > 1).cloned().partition(is_asked_for)
    }

    /// Each offers the team whose wages are nearest to the role's own.
    pub(super) fn ask_stand_ins(&self) -> Vec<Question> {
        let wage = |team: &Name| {
            let wages = Vec::from_iter(self.people_in(team).filter_map(|person| person.wage));
            wages.iter().map(|wage| wage.to_f64()).sum::<f64>() / wages.len().max(1) as f64
        };
        let (asked_for, others) = self.teams_by_demand();
        let ask = |role: &Name| {
            let gap = |team: &Name| (wage(team) - wage(role)).abs();
            let nearest = asked_for.iter().min_by(|one, other| gap(one).total_cmp(&gap(other)));
            self.ask(&stand_in_label(role), "No number asks for them. They count in the numbers that you choose here.")
                .offering(nearest.map(Name::to_string).unwrap_or_default())
                .one_of(asked_for.iter().map(Name::as_str).chain([NO_OTHER]))
        };
        others.iter().map(ask).collect()
    }

    /// Anyone who still has no post would get no shift, so shifts then need none.
    pub(super) fn set_stand_ins(&mut self, answers: &Answers) {
        let (mut posts, others) = self.teams_by_demand();
        let asked_for = posts.clone();
        for skill in self.roster.skills.iter_mut().filter(|skill| others.contains(&skill.name)) {
            skill.covers.extend(asked_for.get(answers.chosen(&stand_in_label(&skill.name))).cloned());
            posts.extend((!skill.covers.is_empty()).then(|| skill.name.clone()));
        }
        let has_a_post = |person: &Person| person.skills.iter().any(|skill| posts.contains(skill));
        if self.is_from_a_list() && !self.roster.staff.iter().all(has_a_post) {
            self.roster.shifts.iter_mut().for_each(|shift| shift.needs_post = false);
        }
    }
}

fn stand_in_label(role: &Name) -> String {
    format!("{role} works as")
}
