//! Every legal form of every shift, with its posts.

use std::sync::Arc;

use super::{Duty, Post, Shift, Workplace};
use crate::values::{Minutes, Span};

#[derive(Clone, Debug)]
pub struct ShiftForms {
    pub outlines: Vec<Span>,
    /// Those that one can hold for the whole shift, and those that one can change between.
    pub skills: Vec<usize>,
    pub changing_skills: Vec<usize>,
}

impl Workplace {
    /// By shift, start, end, breaks and posts. Listed on first use; validation has capped their number.
    pub fn forms(&self) -> &[Arc<Duty>] {
        self.forms.get_or_init(|| (0..self.shifts.len()).flat_map(|shift| self.list_forms(shift)).collect())
    }

    /// The starts and ends that a shift can have, sorted; none if it has no clock times.
    pub fn outlines(&self, shift: usize) -> &[Span] {
        &self.shift_forms[shift].outlines
    }

    /// The skills that demand asks of a shift.
    pub fn skills_asked_of(&self, shift: usize) -> &[usize] {
        &self.shift_forms[shift].skills
    }

    /// The longest form of a shift; with `as_a_night`, the longest that is a night, if any is.
    pub fn fullest_form(&self, shift: usize, as_a_night: bool) -> Duty {
        if !self.shifts[shift].parts.is_empty() {
            let size = |duty: &&Arc<Duty>| (as_a_night && self.is_night(duty), self.worked(0, duty));
            let fullest = self.forms().iter().filter(|duty| duty.shift == shift).max_by_key(size);
            return fullest.map_or(Duty::bare(shift, None), |duty| Duty::clone(duty));
        }
        let bare = |span: Option<Span>| Duty::bare(shift, span);
        let forms = self.outlines(shift).iter().map(|&span| bare(Some(span)));
        let size = |duty: &Duty| (as_a_night && self.is_night(duty), duty.span.map(Span::length));
        let fullest = forms.max_by_key(size).unwrap_or(bare(None));
        let breaks = fullest.span.and_then(|span| self.shifts[shift].first_placing(span, self.period));
        Duty { breaks: breaks.unwrap_or_default(), ..fullest }
    }

    pub(super) fn list_forms(&self, shift: usize) -> Vec<Arc<Duty>> {
        if !self.shifts[shift].parts.is_empty() {
            return self.combined_forms(shift);
        }
        let mut forms: Vec<Arc<Duty>> = Vec::new();
        let mut add = |span: Option<Span>, breaks: &[Span], postings: &[Vec<Post>]| {
            let form = |posts: &Vec<Post>| {
                Arc::new(Duty { shift, span, breaks: breaks.to_vec(), posts: posts.clone(), parts: Vec::new() })
            };
            forms.extend(postings.iter().map(form));
        };
        if self.shifts[shift].window().is_none() {
            add(None, &[], &self.postings(shift, None));
        }
        for &outline in self.outlines(shift) {
            let postings: Vec<Vec<Post>> = self.postings(shift, Some(outline));
            self.shifts[shift].each_placing(outline, self.period, &mut |breaks| {
                add(Some(outline), breaks, &postings);
                true
            });
        }
        forms
    }

    /// No skill, each skill that is asked for, and each legal sequence of skills.
    pub fn postings(&self, shift: usize, outline: Option<Span>) -> Vec<Vec<Post>> {
        let from: Minutes = outline.map_or(Minutes::ZERO, |span| span.start);
        let mut postings: Vec<Vec<Post>> = vec![Vec::new()];
        postings.extend(self.skills_asked_of(shift).iter().map(|&skill| vec![Post { from, skill }]));
        let mut extended: usize = 0;
        while let (Some(outline), Some(posts)) = (outline, postings.get(extended).cloned()) {
            let next = posts.last().into_iter().flat_map(|&last| self.posts_after(shift, outline, last));
            postings.extend(next.map(|post| [posts.as_slice(), &[post]].concat()));
            extended += 1;
        }
        postings.retain(|posts| !posts.is_empty() || !self.needs_a_post(shift));
        postings.sort_unstable();
        postings
    }

    pub fn needs_a_post(&self, shift: usize) -> bool {
        self.shifts[shift].needs_post && !self.skills_asked_of(shift).is_empty()
    }

    fn posts_after(&self, shift: usize, outline: Span, last: Post) -> impl Iterator<Item = Post> {
        let changing: &[usize] = &self.shift_forms[shift].changing_skills;
        let others = changing.iter().filter(move |&&skill| skill != last.skill && changing.contains(&last.skill));
        others.flat_map(move |&skill| {
            self.shifts[shift].skill_changes(outline, last.from, self.period).map(move |from| Post { from, skill })
        })
    }

    /// Whether `duty` is among [`Self::forms`], without listing them.
    pub fn is_legal(&self, duty: &Duty) -> bool {
        if !self.shifts[duty.shift].parts.is_empty() {
            return duty.parts.iter().all(|part| self.is_legal(part))
                && self.combined(duty.parts.clone()).as_ref() == Some(duty);
        }
        let shift: &Shift = &self.shifts[duty.shift];
        let from: Minutes = duty.span.map_or(Minutes::ZERO, |span| span.start);
        let opens_well = |post: &Post| post.from == from && self.skills_asked_of(duty.shift).contains(&post.skill);
        duty.posts.first().map_or(!self.needs_a_post(duty.shift), opens_well)
            && match duty.span {
                None => shift.window().is_none() && duty.breaks.is_empty() && duty.posts.len() <= 1,
                Some(span) => {
                    let follows =
                        |pair: &[Post]| self.posts_after(duty.shift, span, pair[0]).any(|post| post == pair[1]);
                    self.outlines(duty.shift).binary_search(&span).is_ok()
                        && shift.allows_breaks(span, &duty.breaks, self.period)
                        && duty.posts.windows(2).all(follows)
                }
            }
    }
}
