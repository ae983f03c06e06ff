//! Where a line of the side panel leads, when it is clicked or chosen.

use crate::roster::score::Account;

#[derive(Clone, Copy, Debug)]
pub enum Lead {
    /// A day, and whose it is.
    Cell(Option<usize>, usize),
    Person(usize),
    Account(Account),
    Pay,
    Points,
    Fairness,
    /// The cause of what gave way, and its fixes.
    Fixes,
    Offer,
    NextMoved,
    DaysToClose,
    Requests,
    /// Every line of the panel.
    WholePanel,
}
