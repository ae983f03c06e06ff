//! The people that each role needs once leave, training and sickness are allowed for, beside those that it has.

use serde::Serialize;

use super::workforce::Workforce;
use crate::scenario::{Heads, Minutes, Name, Rate};
use crate::values::words::listed;

#[derive(Clone, Debug)]
pub struct Establishment {
    pub whole_time: Minutes,
    pub allowances: [(&'static str, Rate); 3],
    pub roles: Vec<RoleSize>,
}

/// In whole-time equivalents, but for its hours and its people.
#[derive(Clone, Debug, Serialize)]
pub struct RoleSize {
    pub role: Name,
    pub hours_a_week: f64,
    pub work: Heads,
    pub leave: Heads,
    pub training: Heads,
    pub sickness: Heads,
    /// The sum of those four.
    pub needed: Heads,
    pub in_post: Heads,
    pub people_in_post: u32,
    /// On contracts like those of the people in post.
    pub people_needed: u32,
}

impl Establishment {
    pub fn of(workforce: &Workforce) -> Self {
        let Workforce { roster, roles, leave, training, sickness, week, .. } = workforce;
        let team = roles.team(roster, (roster.starts, roster.ends()));
        let heads = |people: f64| Heads::from_hundredths((people * 100.0).round() as u32);
        let size = |(role, name): (usize, &Name)| {
            let members = || team.iter().filter(|member| member.role == role);
            let (in_post, people): (f64, u32) =
                (members().map(|it| it.all()).sum(), members().map(|it| it.people).sum());
            let needed: f64 = workforce.needed_for(week[role]);
            let work: Heads = heads(workforce.in_whole_time(week[role]));
            let [leave, training, sickness] =
                [leave, training, sickness].map(|rate| heads(needed * rate.percent.share()));
            let each: f64 = if in_post > 0.0 { in_post / f64::from(people) } else { 1.0 };
            RoleSize {
                role: name.clone(),
                hours_a_week: (week[role] * 10.0).round() / 10.0,
                work,
                leave,
                training,
                sickness,
                needed: work + leave + training + sickness,
                in_post: heads(in_post),
                people_in_post: people,
                people_needed: (needed / each - 1e-9).ceil() as u32,
            }
        };
        Self {
            whole_time: roles.whole_time,
            allowances: [("Leave", *leave), ("Training", *training), ("Sickness", *sickness)],
            roles: roles.names.iter().enumerate().map(size).collect(),
        }
    }

    pub fn title(&self) -> String {
        format!("With absence allowed for, in full-time people of {} a week", self.whole_time)
    }

    /// The table in a sentence.
    pub fn summary(&self) -> String {
        let role = |it: &RoleSize| {
            format!(
                "{} needs {} and has {}",
                it.role,
                Heads::about(it.needed.to_f64()),
                Heads::about(it.in_post.to_f64())
            )
        };
        format!(
            "In full-time people, with absence allowed for: {}.",
            self.roles.iter().map(role).collect::<Vec<String>>().join("; ")
        )
    }

    /// A label, a figure for each role, and a remark. The first line names the roles.
    pub fn lines(&self) -> Vec<(String, Vec<String>, String)> {
        let each = |of: &dyn Fn(&RoleSize) -> String| self.roles.iter().map(of).collect::<Vec<String>>();
        let figures = |of: fn(&RoleSize) -> Heads| each(&|role| format!("{:.2}", of(role).to_f64()));
        let all =
            |of: fn(&RoleSize) -> u32| format!("as people: {}", listed(&each(&|role| of(role).to_string()), "and"));
        let hours: f64 = self.roles.iter().map(|role| role.hours_a_week).sum();
        let parts: [fn(&RoleSize) -> Heads; 3] = [|it| it.leave, |it| it.training, |it| it.sickness];
        let allowances = self.allowances.iter().zip(parts);
        let gap = |role: &RoleSize| format!("{:+.2}", role.needed.to_f64() - role.in_post.to_f64());
        let mut lines = vec![
            (String::new(), each(&|role| role.role.to_string()), String::new()),
            ("The work".to_owned(), figures(|it| it.work), format!("{hours:.0} hours a week")),
        ];
        lines.extend(
            allowances
                .map(|((name, rate), of)| (format!("{name} {}", rate.percent), figures(of), rate.source.to_string())),
        );
        lines.extend([
            ("Needed".to_owned(), figures(|it| it.needed), all(|it| it.people_needed)),
            ("In post".to_owned(), figures(|it| it.in_post), all(|it| it.people_in_post)),
            ("To hire".to_owned(), each(&gap), String::new()),
        ]);
        lines
    }
}
