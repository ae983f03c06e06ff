//! Moves for flexible shifts: they change a cell's times, breaks and posts, and hand time from one person to another.

use super::fit::ALWAYS;
use super::moves::{Draw, NEARBY};
use crate::roster::Span;
use crate::roster::model::SlotKind;
use crate::roster::solver::problem::{Form, Frame, FrameId, SkillSet};
use crate::scenario::Minutes;

/// So many people are looked at in search of one who suits a move.
const PARTNERS: usize = 12;
/// The furthest that a shift is stretched or slid to reach a shortfall, in periods.
const FURTHEST_AIM: i32 = 8;

impl<'a> Draw<'_, 'a> {
    pub(super) fn reshape(&mut self) -> Option<()> {
        match self.rng.weighted([35, 12, 17, 17, 5, 5, 3, 3, 3]) {
            0 => self.stretch(),
            1 => self.slide(),
            2 => self.relay(),
            3 => self.move_hours(),
            4 => self.cross(),
            5 => self.hand_over(),
            6 => self.split(),
            7 => self.merge(),
            _ => self.move_shift(),
        }
    }

    pub(super) fn frame(&self, form: Form) -> &'a Frame {
        self.state.problem.frames.of(form)
    }

    /// A period or a few, earlier or later.
    fn nudge(&mut self) -> Minutes {
        const PERIODS: [i32; 16] = [-4, -3, -2, -1, -1, -1, -1, -1, 1, 1, 1, 1, 1, 2, 3, 4];
        self.state.problem.frames.period.length * PERIODS[self.rng.below(PERIODS.len())]
    }

    /// Longer by `more`, at one end or the other.
    fn longer(&mut self, Span { start, end }: Span, more: Minutes) -> Span {
        if self.rng.below(2) == 0 { Span { start: start - more, end } } else { Span { start, end: end + more } }
    }

    fn stretch(&mut self) -> Option<()> {
        let more = self.nudge();
        let span = self.longer(self.frame(self.own()).span, more);
        self.retime(self.person, self.day, span)
    }

    fn slide(&mut self) -> Option<()> {
        let span = self.frame(self.own()).span.later(self.nudge());
        self.retime(self.person, self.day, span)
    }

    /// Moves time from one of a person's days to another.
    fn move_hours(&mut self) -> Option<()> {
        let (row, more) = (&self.state.rows[self.person], self.nudge());
        let day = self.day;
        let other = (0..3).map(|_| self.near(NEARBY)).find(|&other| other != day && !row[other].is_off())?;
        for (day, more) in [(day, more), (other, Minutes::ZERO - more)] {
            let span = self.longer(self.frame(row[day]).span, more);
            self.retime(self.person, day, span)?;
        }
        Some(())
    }

    /// Other breaks or other posts, in the same times.
    pub(super) fn relay(&mut self) -> Option<()> {
        let own = self.own();
        let frame = self.any_frame(self.state.problem.choice(own))?;
        let keeps_posts = frame != own.frame && self.frame(own).is_open && self.rng.below(4) > 0;
        let form = if keeps_posts {
            Form { frame, ..own }
        } else {
            self.posted(self.person, self.day, frame, own.posts.skills())
        };
        self.put(self.person, self.day, form)
    }

    /// To any start of this day or of a day off, at the same length.
    fn move_shift(&mut self) -> Option<()> {
        let (frames, own, other) = (&self.state.problem.frames, self.own(), self.near(NEARBY));
        let day = if self.state.rows[self.person][other].is_off() { other } else { self.day };
        let start = frames.all[self.rng.below(frames.all.len())].span.start;
        let frame = self.frame_at(Span { start, end: start + self.frame(own).span.length() }, own)?;
        let form = self.posted(self.person, day, frame, own.posts.skills());
        self.put(self.person, day, form)?;
        if day == self.day { Some(()) } else { self.put(self.person, self.day, Form::OFF) }
    }

    fn partner(&mut self, suits: impl Fn(Form, Span) -> bool) -> Option<(usize, Form)> {
        let (rows, frames) = (&self.state.rows, &self.state.problem.frames);
        let others = (0..PARTNERS).map(|_| self.region.person(self.rng)).filter(|&other| other != self.person);
        others
            .map(|other| (other, rows[other][self.day]))
            .find(|&(_, form)| !form.is_off() && suits(form, frames.of(form).span))
    }

    /// Two people exchange all that they work from some moment on, or only their posts for a while.
    fn cross(&mut self) -> Option<()> {
        let (own, frames) = (self.own(), &self.state.problem.frames);
        let (span, may_change) = (self.frame(own).span, frames.posting(self.frame(own)).changing.len() > 1);
        let (other, theirs) =
            self.partner(|form, time| time.overlaps(span) && (may_change || form.posts == own.posts))?;
        let their_span = self.frame(theirs).span;
        let shared = span.meet(their_span)?;
        let mut moment = || {
            shared.start
                + frames.period.length * self.rng.below(frames.period.whole(shared.length()) as usize + 1) as i32
        };
        let (first, second) = (moment(), moment());
        let is_for_a_while = may_change && self.rng.below(2) == 0;
        let during = if is_for_a_while { first.min(second)..first.max(second) } else { first..ALWAYS.end };
        let keeps_breaks = is_for_a_while || self.rng.below(2) == 0;
        for (person, head, tail) in [(self.person, own, theirs), (other, theirs, own)] {
            let span = Span {
                start: self.frame(head).span.start,
                end: self.frame(if is_for_a_while { head } else { tail }).span.end,
            };
            let frame = self.frame_at(span, if keeps_breaks { head } else { tail })?;
            let pieces = [(head, ALWAYS.start..during.start), (tail, during.clone()), (head, during.end..ALWAYS.end)];
            let form = self.pieced(frame, &pieces)?;
            self.put(person, self.day, form);
        }
        Some(())
    }

    /// Gives the first or the last part of a shift to someone who is off. It parts at a break, or at any moment.
    fn split(&mut self) -> Option<()> {
        let (own, frames, rows) = (self.own(), &self.state.problem.frames, &self.state.rows);
        let (span, day) = (self.frame(own).span, self.day);
        let breaks = &frames.duties[own.frame as usize].as_ref()?.breaks;
        let moment =
            span.start + frames.period.length * self.rng.below(frames.period.whole(span.length()) as usize) as i32;
        let gap = breaks.get(self.rng.below(breaks.len() + 1)).copied().unwrap_or(Span { start: moment, end: moment });
        let mut parts = [
            self.frame_at(Span { end: gap.start, ..span }, own)?,
            self.frame_at(Span { start: gap.end, ..span }, own)?,
        ];
        let skills = |other: usize| self.state.problem.subproblems[other].skills.get(day).copied().unwrap_or_default();
        let is_free =
            |&other: &usize| rows[other][day].is_off() && own.posts.skills().without(skills(other)).is_empty();
        let other = (0..PARTNERS).map(|_| self.region.person(self.rng)).find(is_free)?;
        parts.swap(0, self.rng.below(2));
        for (person, frame) in [self.person, other].into_iter().zip(parts) {
            let form = self.pieced(frame, &[(own, ALWAYS)])?;
            self.put(person, day, form);
        }
        Some(())
    }

    /// Takes over a shift that ends about when this one starts, or starts about when it ends.
    fn merge(&mut self) -> Option<()> {
        let (own, frames) = (self.own(), &self.state.problem.frames);
        let (span, may_change) = (self.frame(own).span, frames.posting(self.frame(own)).changing.len() > 1);
        let is_near = |one: Minutes, other: Minutes| (one - other).0.abs() <= 3 * frames.period.length.0;
        let adjoins = |form: Form, time: Span| {
            (is_near(time.start, span.end) || is_near(time.end, span.start)) && (may_change || form.posts == own.posts)
        };
        let (other, theirs) = self.partner(adjoins)?;
        let (early, late) = if span.start < self.frame(theirs).span.start { (own, theirs) } else { (theirs, own) };
        let (parting, whole) =
            (self.frame(early).span.end, Span { start: self.frame(early).span.start, end: self.frame(late).span.end });
        let mut frame = self.frame_like(whole, self.frame(own).shift, (parting.0 as u64) << 48)?;
        if self.frame(late).span.start <= parting {
            frame = self.any_frame(frames.all[frame as usize].choice as usize)?;
        }
        let form = self.pieced(frame, &[(early, ALWAYS.start..parting), (late, parting..ALWAYS.end)])?;
        self.put(self.person, self.day, form)?;
        self.put(other, self.day, Form::OFF)
    }

    /// Moves the moment at which one person relieves another.
    fn hand_over(&mut self) -> Option<()> {
        let (own, later) = (self.own(), self.nudge());
        let span = self.frame(own).span;
        let meets = |form: Form, time: Span| {
            (time.start == span.end || time.end == span.start)
                && form.posts.skills().and(own.posts.skills()).is_empty() == own.posts.is_empty()
        };
        let (other, theirs) = self.partner(meets)?;
        let their_span = self.frame(theirs).span;
        let [(first, early), (second, late)] = if span.end == their_span.start {
            [(self.person, span), (other, their_span)]
        } else {
            [(other, their_span), (self.person, span)]
        };
        self.retime(first, self.day, Span { end: early.end + later, ..early })?;
        self.retime(second, self.day, Span { start: late.start + later, ..late })
    }

    /// Brings someone to a slot that is short.
    pub(super) fn aim(&mut self) -> Option<()> {
        let (problem, slot) = (self.state.problem, self.region.aims[self.rng.below(self.region.aims.len())]);
        let (frames, (kind, skill), mut day) = (&problem.frames, problem.slot_places[slot], problem.slots[slot].day);
        let wanted: SkillSet = skill.into_iter().collect();
        let mut time = match kind {
            SlotKind::Period(time) => time,
            SlotKind::Shift(shift) => {
                let own = frames.choices.partition_point(|it| it.shift < Some(shift))
                    ..frames.choices.partition_point(|it| it.shift <= Some(shift));
                let choice = (!own.is_empty()).then(|| self.rng.within(own))?;
                let frame = self.any_frame(choice)?;
                let form = self.posted(self.person, day, frame, wanted);
                return self.put(self.person, day, form);
            }
        };
        // The hours around midnight can be reached from the day before, or from the day after.
        let may_be =
            |time: Span| frames.moments.first() <= Some(&time.start) && Some(&time.end) <= frames.moments.last();
        let (other_day, shift) = if time.start < Minutes::DAY { (day.wrapping_sub(1), 1) } else { (day + 1, -1) };
        if other_day < problem.days
            && self.region.holds(other_day)
            && may_be(time.later(Minutes::DAY * shift))
            && self.rng.below(2) == 0
        {
            (day, time) = (other_day, time.later(Minutes::DAY * shift));
        }
        (self.day, self.place) = (day, self.region.place_of(day));
        let furthest = frames.period.length * FURTHEST_AIM;
        let is_near = |_: Form, span: Span| span.start - furthest <= time.start && time.end <= span.end + furthest;
        let near = if self.rng.percent(80) { self.partner(is_near) } else { None };
        let Some((person, own)) = near else { return self.bring(time, wanted) };
        let span = self.frame(own).span;
        let (early, late) = (frames.period.begun(span.start - time.start), frames.period.begun(time.end - span.end));
        let (early, late) = (frames.period.length * early, frames.period.length * late);
        let span = if self.rng.below(2) == 0 {
            span.later(late - early)
        } else {
            Span { start: span.start - early, end: span.end + late }
        };
        let frame = self.frame_at(span, own)?;
        let form = self.posted(person, day, frame, own.posts.skills().or(wanted));
        self.put(person, day, form)
    }

    /// Gives the person a shift that holds `time`: that of this day or of another, moved, or else a new one.
    fn bring(&mut self, time: Span, wanted: SkillSet) -> Option<()> {
        let (frames, row) = (&self.state.problem.frames, &self.state.rows[self.person]);
        let from = if self.own().is_off() { self.near(NEARBY) } else { self.day };
        let model =
            if row[from].is_off() { Form::listed(self.rng.below(frames.all.len()) as FrameId) } else { row[from] };
        let span = self.frame(model).span;
        let periods = frames.period.whole(span.length()).max(1) as usize;
        let start = time.start - frames.period.length * self.rng.below(periods) as i32;
        let frame = self.frame_at(Span { start, end: start + span.length() }, model)?;
        let form = self.posted(self.person, self.day, frame, wanted);
        self.put(self.person, self.day, form)?;
        if from == self.day { Some(()) } else { self.put(self.person, from, Form::OFF) }
    }
}
