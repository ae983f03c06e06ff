//! What a cell holds, as a value: a frame from the problem's list, and the posts that are worked in it.

use std::ops::Range;

/// An index into [`Frames::all`](super::Frames::all); 0 is the day off.
pub type FrameId = u32;

/// The most posts that the search gives in one shift.
pub const MOST_POSTS: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    pub frame: FrameId,
    /// Empty unless the frame is open.
    pub posts: Posts,
}

/// Skills in turn, each from so many periods after the start of the shift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Posts {
    /// One more than each skill, and then zeros.
    skills: [u8; MOST_POSTS],
    starts: [u8; MOST_POSTS],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SkillSet(pub u64);

impl Form {
    pub const OFF: Self = Self::listed(0);

    pub const fn listed(frame: FrameId) -> Self {
        Self { frame, posts: Posts::NONE }
    }

    pub fn is_off(self) -> bool {
        self.frame == 0
    }
}

impl Posts {
    pub const NONE: Self = Self { skills: [0; MOST_POSTS], starts: [0; MOST_POSTS] };

    pub fn on(skill: usize) -> Self {
        let mut posts = Self::NONE;
        posts.skills[0] = skill as u8 + 1;
        posts
    }

    /// From (start, skill), in order. `None` if they do not fit.
    pub fn of(posts: impl IntoIterator<Item = (i32, usize)>) -> Option<Self> {
        let mut all = Self::NONE;
        let mut count = 0;
        for (start, skill) in posts {
            if count == 0 || all.skills[count - 1] != skill as u8 + 1 {
                *all.skills.get_mut(count)? = skill as u8 + 1;
                all.starts[count] = start.try_into().ok()?;
                count += 1;
            }
        }
        Some(all)
    }

    pub fn is_empty(&self) -> bool {
        self.skills[0] == 0
    }

    pub fn has_changes(&self) -> bool {
        self.skills[1] != 0
    }

    /// The skill of a shift that is spent on one post.
    pub fn sole(&self) -> Option<usize> {
        (!self.is_empty() && !self.has_changes()).then(|| usize::from(self.skills[0] - 1))
    }

    /// Each post's periods and skill. The last has no end.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Range<i32>, usize)> + Clone {
        const NO_END: i32 = 1 << 12;
        (0..MOST_POSTS).take_while(|&at| self.skills[at] != 0).map(|at| {
            let is_last = self.skills.get(at + 1).is_none_or(|&next| next == 0);
            let end = if is_last { NO_END } else { self.starts[at + 1].into() };
            (self.starts[at].into()..end, usize::from(self.skills[at] - 1))
        })
    }

    #[inline]
    pub fn skills(&self) -> SkillSet {
        self.iter().map(|(_, skill)| skill).collect()
    }
}

impl SkillSet {
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn contains(self, skill: usize) -> bool {
        self.0 >> skill & 1 == 1
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        let rest = std::iter::successors(Some(self.0), |&rest| Some(rest & rest.wrapping_sub(1)));
        rest.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    }
}

impl FromIterator<usize> for SkillSet {
    fn from_iter<I: IntoIterator<Item = usize>>(skills: I) -> Self {
        Self(skills.into_iter().fold(0, |set, skill| set | 1 << skill))
    }
}
