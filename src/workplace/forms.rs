//! Every legal form of every shift, with its posts.

use std::sync::Arc;

use super::{Duty, Post, Shift, Workplace};
use crate::values::{Minutes, Span};

#[derive(Clone, Debug, Default)]
pub struct ShiftForms {
    pub outlines: Vec<Span>,
    /// Those that one can hold for the whole shift, and those that one can change between.
    pub skills: Vec<usize>,
    pub changing_skills: Vec<usize>,
    /// How many there are, and how many with no change of post. Both stop counting past [`Shift::MOST_FORMS`].
    pub count: usize,
    pub count_on_one_post: usize,
}

impl ShiftForms {
    pub fn new(shift: &Shift, period: Minutes, (skills, changing_skills): (Vec<usize>, Vec<usize>)) -> Self {
        let (outlines, postings) = (shift.outlines(period), 1 + skills.len());
        let mut count_on_one_post = if shift.window().is_none() { postings } else { 0 };
        let mut count = count_on_one_post;
        for &outline in &outlines {
            if count_on_one_post > Shift::MOST_FORMS {
                break;
            }
            let placings = shift.count_placings(outline, period);
            count_on_one_post += postings * placings;
            if count <= Shift::MOST_FORMS {
                let sequences = count_sequences(shift, outline, period, changing_skills.len());
                count = count.saturating_add(sequences.saturating_add(postings).saturating_mul(placings));
            }
        }
        Self { outlines, skills, changing_skills, count, count_on_one_post }
    }
}

/// The ways to work two or more posts, among so many skills.
fn count_sequences(shift: &Shift, outline: Span, period: Minutes, skills: usize) -> usize {
    if skills < 2 {
        return 0;
    }
    let step = |moment: Minutes| ((moment - outline.start).0 / period.0) as usize;
    let mut reaching: Vec<usize> = vec![0; step(outline.end) + 1];
    reaching[0] = skills;
    for since in 0..reaching.len() {
        let onward = reaching[since].saturating_mul(skills - 1);
        for change in shift.skill_changes(outline, outline.start + period * since as i32, period) {
            reaching[step(change)] = reaching[step(change)].saturating_add(onward);
        }
    }
    reaching[1..].iter().fold(0, |all, &ways| all.saturating_add(ways))
}

impl Workplace {
    /// By shift, start, end, breaks and posts. Listed on first use; validation has capped their number.
    /// Those with a change of post are among them only if it [`Self::lists_every_form`].
    pub fn forms(&self) -> &[Arc<Duty>] {
        self.forms.get_or_init(|| (0..self.shifts.len()).flat_map(|shift| self.list_forms(shift)).collect())
    }

    /// Of the roster's own shifts, without listing them.
    pub fn form_count(&self) -> usize {
        self.shift_forms.iter().map(|forms| forms.count).fold(0, usize::saturating_add)
    }

    pub fn lists_every_form(&self) -> bool {
        self.form_count() <= Shift::most_forms(self.days())
    }

    /// Of one of the roster's own shifts.
    pub fn forms_of(&self, shift: usize) -> &ShiftForms {
        &self.shift_forms[shift]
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

    /// Sorted.
    pub fn list_forms(&self, shift: usize) -> Vec<Arc<Duty>> {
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
        let lists_changes = self.lists_every_form();
        for &outline in self.outlines(shift) {
            let postings: Vec<Vec<Post>> = self.postings(shift, Some(outline).filter(|_| lists_changes));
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

    /// Whether `duty` is a form of its shift, without listing them.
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
