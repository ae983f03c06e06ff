//! Fits breaks and posts to the times that a move gives a cell.

use std::ops::Range;

use super::moves::Draw;
use crate::roster::Span;
use crate::roster::solver::pricing::SKILL_LANES;
use crate::roster::solver::problem::{Form, FrameId, MOST_POSTS, Posts, SkillSet};
use crate::scenario::Minutes;

/// Some of a form's posts: those during a time.
type Piece = (Form, Range<Minutes>);

pub const ALWAYS: Range<Minutes> = Minutes(i32::MIN / 2)..Minutes(i32::MAX / 2);

impl Draw<'_, '_> {
    /// A frame with these times, and as near as may be the shift and the breaks of `like`.
    #[inline]
    pub(super) fn frame_at(&mut self, span: Span, like: Form) -> Option<FrameId> {
        self.frame_like(span, self.frame(like).shift, self.frame(like).layout)
    }

    #[inline]
    pub(super) fn frame_like(&mut self, span: Span, shift: u32, layout: u64) -> Option<FrameId> {
        let frames = &self.state.problem.frames;
        let choice = match frames.choices_at(span) {
            [] => return None,
            [only] => only,
            all => {
                let same = all.iter().find(|&&choice| frames.choices[choice as usize].shift == Some(shift as usize));
                same.filter(|_| self.rng.below(8) > 0).unwrap_or(&all[self.rng.below(all.len())])
            }
        };
        let ids = &frames.choices[*choice as usize].frames;
        let own = &frames.all[ids.start as usize..ids.end as usize];
        Some(ids.start + own.partition_point(|frame| frame.layout < layout).min(own.len() - 1) as FrameId)
    }

    /// Gives a cell other times, with the posts that it has.
    #[inline]
    pub(super) fn retime(&mut self, person: usize, day: usize, span: Span) -> Option<()> {
        let own = self.state.rows[person][day];
        let frame = self.frame_at(span, own)?;
        let form = if own.posts.has_changes() && self.rng.percent(15) {
            self.posted(person, day, frame, own.posts.skills())
        } else {
            self.pieced(frame, &[(own, ALWAYS)])?
        };
        self.put(person, day, form)
    }

    /// A frame with the posts of these pieces in turn. A post that is left too short goes to the one beside it.
    #[inline]
    pub(super) fn pieced(&self, id: FrameId, pieces: &[Piece]) -> Option<Form> {
        let (frames, first) = (&self.state.problem.frames, pieces[0].0);
        let frame = &frames.all[id as usize];
        if !frame.is_open {
            return Some(Form::listed(id));
        }
        let mut posts = first.posts;
        if pieces.iter().any(|(form, _)| form.posts.has_changes() || form.posts != first.posts) {
            let (mut all, mut count) = ([(Minutes::ZERO, 0); 2 * MOST_POSTS + 2], 0);
            for (form, during) in pieces {
                let moment = |periods: i32| self.frame(*form).span.start + frames.period.length * periods;
                for (periods, skill) in form.posts.iter() {
                    let start = if periods.start == 0 { during.start } else { moment(periods.start).max(during.start) };
                    let (start, end) =
                        (start.max(frame.span.start), moment(periods.end).min(during.end).min(frame.span.end));
                    if start < end && (count == 0 || all[count - 1].1 != skill) {
                        *all.get_mut(count)? = (start, skill);
                        count += 1;
                    }
                }
            }
            let ends = all[..count].iter().skip(1).map(|post| post.0).chain([frame.span.end]);
            let long = all.iter().zip(ends).filter(|(post, end)| *end - post.0 >= frames.posting(frame).least);
            let start =
                |at: usize, start: Minutes| if at == 0 { 0 } else { frames.period.whole(start - frame.span.start) };
            posts = Posts::of(long.enumerate().map(|(at, (post, _))| (start(at, post.0), post.1)))?;
        }
        frames.allows(frame, &posts).then_some(Form { frame: id, posts })
    }

    /// A frame with posts that are chosen afresh, among the `likely` skills and a few others.
    pub(super) fn posted(&mut self, person: usize, day: usize, frame: FrameId, likely: SkillSet) -> Form {
        let (problem, own) = (self.state.problem, &self.state.problem.frames.all[frame as usize]);
        if !own.is_open {
            return Form::listed(frame);
        }
        let able = problem.subproblems[person].skills[day].and(problem.frames.posting(own).asked);
        let mut skills =
            if able.len() > SKILL_LANES { likely.and(able).iter().take(SKILL_LANES - 1).collect() } else { able };
        while skills.len() < able.len().min(SKILL_LANES) {
            let others = able.without(skills);
            skills = skills.or(others.iter().nth(self.rng.below(others.len())).into_iter().collect());
        }
        let posts = match &mut self.energy {
            Some(energy) => energy.best_posts(self.state, (person, day), frame, skills, self.rng),
            None => {
                let choices = skills.len() + usize::from(!problem.frames.posting(own).needs_post);
                skills.iter().nth(self.rng.below(choices)).map_or(Posts::NONE, Posts::on)
            }
        };
        Form { frame, posts }
    }
}
