//! What must hold in each view alike.

use crossterm::event::{MouseButton, MouseEventKind};

use super::{Harness, VANS};
use crate::files::examples::EXAMPLES;
use crate::scenario::{Headcount, Scenario};
use crate::tui::app::Request;
use crate::tui::catalogue::CATALOGUE;
use crate::tui::cursors::Selection;
use crate::tui::{Entry, Shape, Sheet, Spot, ViewId};

fn with_every_section() -> Harness {
    let plant: Scenario = EXAMPLES.iter().find(|example| example.id == "plant").unwrap().open().unwrap().scenario;
    let vans: Scenario = crate::files::ron::parse(VANS).unwrap();
    // A peak gives the costs a tipping point, so that every grid has several rows.
    let mut months: Headcount = Headcount::starter();
    months.months[2].min = crate::scenario::Heads::whole(6);
    let mut planner: Harness =
        Harness::with_work(Scenario { headcount: Some(months), cycle: plant.cycle, ..vans }, 200);
    planner.resize(160, 50);
    planner
}

/// Gives each grid of each view the keys in turn, with its cursor at the top left.
fn in_each_grid(check: impl Fn(&mut Harness, &'static str)) {
    let mut planner: Harness = with_every_section();
    for view in ViewId::ALL {
        planner.app.view = view;
        planner.settle();
        let ids: Vec<&'static str> =
            (CATALOGUE.view)(view).sheets(&planner.app).iter().map(|sheet| sheet.id()).collect();
        assert!(!ids.is_empty(), "{view:?}");
        for id in ids {
            planner.app.grids.set_focus(view, id);
            planner.app.grids.set_cursor(id, Spot::default());
            check(planner.settle(), id);
            // What one grid's cursor is on may decide what the next shows.
            planner.app.grids.set_cursor(id, Spot::default());
            planner.settle();
        }
    }
}

fn read<T>(planner: &Harness, id: &str, read: impl FnOnce(&dyn Sheet) -> T) -> T {
    read(&**planner.app.present_view().sheets(&planner.app).iter().find(|sheet| sheet.id() == id).unwrap())
}

#[test]
fn a_range_is_selected_and_copied_to_the_clipboard_in_every_grid() {
    in_each_grid(|planner, id| {
        let values: [String; 2] = [0, 1].map(|row| read(planner, id, |sheet| sheet.value(Spot::new(row, 0))));
        planner.press("Shift-Down Ctrl-C").shows("Copied 2 cells");
        assert_eq!(planner.app.request.take(), Some(Request::Copy(values.join("\n"))), "{id}");
    });
}

#[test]
fn what_is_copied_from_a_cell_can_be_pasted_into_it_in_every_grid() {
    in_each_grid(|planner, id| {
        let Shape { rows, columns, .. } = read(planner, id, |sheet| sheet.shape());
        let corner: Selection = Selection { rows: 0..=rows.min(12) - 1, columns: 0..=columns.min(2) - 1 };
        for at in corner.spots() {
            let (entry, value): (Entry, String) = read(planner, id, |sheet| (sheet.entry(at), sheet.value(at)));
            if entry != Entry::Fixed {
                planner.app.grids.set_cursor(id, at);
                planner.press("Ctrl-C Ctrl-V");
                assert!(!matches!(planner.app.message, Some((crate::tui::Role::Bad, _))), "{}", planner.screen());
                assert_eq!(read(planner, id, |sheet| sheet.value(at)), value, "{id} {at:?}");
                let _ = planner.app.undo();
                planner.settle();
            }
        }
    });
}

#[test]
fn search_finds_a_row_in_every_grid() {
    in_each_grid(|planner, id| {
        let words: String = read(planner, id, |sheet| sheet.row_words(1));
        planner.press("/").send(crossterm::event::Event::Paste(words)).press("Enter");
        assert_eq!(planner.app.grids.cursor(id).row, 1, "{id}");
    });
}

#[test]
fn the_mouse_clicks_drags_and_scrolls_in_every_grid() {
    in_each_grid(|planner, id| {
        let place = |row: usize| {
            let is_on = |at: &_| planner.app.grids.spot_at(id, *at) == Some(Spot::new(row, 0));
            planner.buffer.area.positions().find(is_on).map(|at| (at.x, at.y)).unwrap_or_else(|| panic!("{id}"))
        };
        let (first, second): ((u16, u16), (u16, u16)) = (place(0), place(1));
        planner.mouse(MouseEventKind::Down(MouseButton::Left), second);
        assert_eq!(planner.app.grids.selection(id).rows, 1..=1, "{id}");
        planner
            .mouse(MouseEventKind::Drag(MouseButton::Left), first)
            .mouse(MouseEventKind::Up(MouseButton::Left), first);
        assert_eq!(planner.app.grids.selection(id).rows, 0..=1, "{id}");
        assert!(planner.mouse(MouseEventKind::ScrollDown, first).app.grids.cursor(id).row > 0, "{id}");
    });
}

#[test]
fn every_empty_view_says_what_to_do_and_that_works() {
    for view in ViewId::ALL {
        let mut planner: Harness = Harness::new(Scenario::named(""));
        planner.app.view = view;
        if view == ViewId::WhatIf {
            planner.settle().shows("Start a plan in Months or Rota");
        } else {
            planner.settle().shows("n to start").press("n");
            assert!(planner.app.is_unsaved() || !planner.app.dialogs.is_empty(), "{view:?}");
        }
    }
}

#[test]
fn the_palette_knows_a_managers_words() {
    let mut planner: Harness = with_every_section();
    planner.app.view = ViewId::Rota;
    for (words, command) in [
        ("sick", "Who can cover"),
        ("how many people", "Find the smallest"),
        ("next month", "Start the next period"),
        ("tipping", "Go to What-if"),
        ("pdf", "Print"),
        ("dark", "Settings"),
    ] {
        planner.press(":").write(words).shows(command).press("Esc");
    }
}
