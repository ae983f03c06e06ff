//! A grid's cells, and where they fell on screen.

use ratatui::layout::{Position, Rect};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spot {
    pub row: usize,
    pub column: usize,
}

/// Where a grid's rows and columns are on screen.
#[derive(Clone, Debug)]
pub struct Placement {
    pub(super) id: &'static str,
    pub(super) area: Rect,
    pub(super) scroll: Spot,
    pub(super) names_width: u16,
    pub(super) bottom: u16,
    /// Each row in sight, and its line on screen.
    pub rows: Vec<(usize, u16)>,
    /// Each column in sight, and its strip of the grid's area.
    pub columns: Vec<(usize, Rect)>,
}

impl Spot {
    pub const fn new(row: usize, column: usize) -> Self {
        Self { row, column }
    }
}

impl Placement {
    /// The cell nearest to a point.
    pub(super) fn nearest(&self, at: Position) -> Option<Spot> {
        let row: &(usize, u16) = self.rows.iter().rfind(|&&(_, y)| y <= at.y).or(self.rows.first())?;
        let column: &(usize, Rect) =
            self.columns.iter().rfind(|(_, strip)| strip.x <= at.x).or(self.columns.first())?;
        Some(Spot::new(row.0, column.0))
    }

    /// The line under the last row.
    pub fn bottom(&self) -> u16 {
        self.bottom
    }
}
