//! The day by post: who is on each skill, when. With no skills, each shift is a post.

use crate::jobs::Rota;
use crate::roster::{Duty, Span};

/// People who follow one another on a post, so that they fit on one row.
pub struct Lane {
    pub post: Post,
    pub turns: Vec<(usize, Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Post {
    Skill(usize),
    /// At work on no skill.
    Shift(usize),
}

/// By post. `whole_day` stands for a shift with no clock times.
pub fn lanes(rota: &Rota, day: usize, whole_day: Span) -> Vec<Lane> {
    let mut turns: Vec<(Post, Span, usize)> = Vec::new();
    for person in 0..rota.model.people.len() {
        let Some(duty) = rota.plan.duty(person, day) else { continue };
        turns.extend(
            duty.shifts().iter().flat_map(|shift| turns_of(shift, whole_day)).map(|(post, span)| (post, span, person)),
        );
    }
    turns.sort_unstable();
    let mut lanes: Vec<Lane> = Vec::new();
    for (post, span, person) in turns {
        let is_free =
            |lane: &&mut Lane| lane.post == post && lane.turns.last().is_none_or(|(_, last)| last.end <= span.start);
        match lanes.iter_mut().find(is_free) {
            Some(lane) => lane.turns.push((person, span)),
            None => lanes.push(Lane { post, turns: vec![(person, span)] }),
        }
    }
    lanes
}

fn turns_of(duty: &Duty, whole_day: Span) -> Vec<(Post, Span)> {
    match (duty.posts.first(), duty.span) {
        (None, span) => vec![(Post::Shift(duty.shift), span.unwrap_or(whole_day))],
        (Some(post), None) => vec![(Post::Skill(post.skill), whole_day)],
        (Some(_), Some(_)) => duty.post_spans().map(|(skill, span)| (Post::Skill(skill), span)).collect(),
    }
}

impl Post {
    pub fn name(self, rota: &Rota) -> &str {
        match self {
            Self::Skill(skill) => rota.model.skills[skill].name.as_str(),
            Self::Shift(shift) => rota.model.shifts[shift].label(),
        }
    }
}
