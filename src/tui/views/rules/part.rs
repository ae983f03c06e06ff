//! What a line of the Rules view stands for.

/// Whose hours they are: a site's own, or with `None` those of every site that has none.
pub type Place = Option<usize>;

/// Indices are into the roster's lists. One past the end is a part that is being added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Plan,
    Site(usize),
    Opening(Place, usize),
    /// The weekdays that no line of opening hours names.
    Closed(Place),
    Sales(usize),
    AbsenceKind(usize),
    Rule(usize),
    Shift(usize),
    /// The shift, and the break in it.
    Break(usize, usize),
    Demand(usize),
    Contract(usize),
    Skill(usize),
    Wish(usize),
    /// A shift of the history.
    Worked(usize),
}
