//! What each grid keeps between keys: its cursor, its selection, and what is being typed.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use ratatui::layout::{Position, Rect};

use super::placement::{Placement, Spot};
use super::text_box::TextBox;
use super::view_id::ViewId;

/// The cursor's cell, or the range around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    pub rows: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Grid {
    pub cursor: Spot,
    /// The corner of the selection that stays put.
    pub anchor: Option<Spot>,
    /// The first row and column in sight.
    pub scroll: Spot,
    /// The shape's, when the cursor was last settled.
    pub foot: Option<usize>,
}

/// The state of every grid.
#[derive(Default)]
pub struct Grids {
    pub by_id: HashMap<&'static str, Grid>,
    /// The sheet that has the keys, in each view with several.
    pub focus: HashMap<ViewId, &'static str>,
    pub last_view: Option<ViewId>,
    pub placements: Vec<Placement>,
    pub typing: Option<TextBox>,
    pub copied: Vec<Vec<String>>,
    /// A grid that starts on this column, and not on that of its home.
    pub first_column: Option<(&'static str, usize)>,
}

impl Selection {
    pub fn spots(&self) -> impl Iterator<Item = Spot> + use<> {
        let columns: RangeInclusive<usize> = self.columns.clone();
        self.rows.clone().flat_map(move |row| columns.clone().map(move |column| Spot::new(row, column)))
    }

    pub fn contains(&self, at: Spot) -> bool {
        self.rows.contains(&at.row) && self.columns.contains(&at.column)
    }
}

impl Grids {
    /// Inside the sheet whenever a command runs in its view, unless the sheet is empty.
    pub fn cursor(&self, id: &str) -> Spot {
        self.get(id).cursor
    }

    pub fn selection(&self, id: &str) -> Selection {
        let Grid { cursor, anchor, .. } = self.get(id);
        let corner: Spot = anchor.unwrap_or(cursor);
        let between = |one: usize, other: usize| one.min(other)..=one.max(other);
        Selection { rows: between(cursor.row, corner.row), columns: between(cursor.column, corner.column) }
    }

    pub fn set_cursor(&mut self, id: &'static str, at: Spot) {
        let grid: &mut Grid = self.by_id.entry(id).or_default();
        (grid.cursor, grid.anchor, grid.foot) = (at, None, None);
    }

    /// Gives the keys to one of a view's sheets.
    pub fn set_focus(&mut self, view: ViewId, id: &'static str) {
        self.focus.insert(view, id);
    }

    /// The cell at a point of the screen, as last drawn.
    pub fn spot_at(&self, id: &str, at: Position) -> Option<Spot> {
        self.placements.iter().find(|it| it.id == id && it.area.contains(at) && at.y < it.bottom())?.nearest(at)
    }

    /// The column at `x`, and where it lies, as last drawn.
    pub fn column_under(&self, id: &str, x: u16) -> Option<(usize, Rect)> {
        let mut columns = self.placements.iter().filter(|placement| placement.id == id).flat_map(|it| &it.columns);
        columns.find(|(_, strip)| (strip.x..strip.right()).contains(&x)).copied()
    }

    pub fn first_in_sight(&self, id: &str) -> Spot {
        self.get(id).scroll
    }

    pub fn get(&self, id: &str) -> Grid {
        self.by_id.get(id).copied().unwrap_or_default()
    }

    /// For another file. What was copied stays, to be pasted there.
    pub fn start_again(&mut self) {
        *self = Self { copied: std::mem::take(&mut self.copied), ..Self::default() };
    }

    pub fn drop_selections(&mut self) {
        self.by_id.values_mut().for_each(|grid| grid.anchor = None);
    }

    pub fn is_typing(&self) -> bool {
        self.typing.is_some()
    }

    /// Opens the cursor's cell for typing, with these words in it already.
    pub fn begin_typing(&mut self, text: &str) {
        self.typing = Some(TextBox::new(""));
        self.type_text(text);
    }

    pub fn type_text(&mut self, text: &str) {
        self.typing.iter_mut().for_each(|typing| typing.paste(text));
    }

    pub fn place(&mut self, placements: Vec<Placement>) {
        for placement in &placements {
            self.by_id.entry(placement.id).and_modify(|grid| grid.scroll = placement.scroll);
        }
        self.placements = placements;
    }
}
