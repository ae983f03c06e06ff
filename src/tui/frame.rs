//! The screen around a view: title bar, cost panel, message line and footer.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};

use super::canvas::{Button, after, below, leading, line, split_off};
use super::costs::{Costs, WIDE, beside_the_panel};
use super::rota::{open, zoom};
use super::theme::Theme;
use super::view_id::ViewId;
use super::views::week;
use super::{App, Canvas, Role, costs, dialog, grid, text};

const STRIP_HEIGHT: u16 = 3;

type Hint = (&'static str, &'static str);

/// Returns where the terminal's cursor belongs, if text is being typed.
pub fn draw(app: &mut App, screen: &mut Buffer) -> Option<Position> {
    app.size = screen.area.as_size();
    grid::settle(app);
    app.present_view().prepare(app);
    super::tools::month::requests::keep_judged(app);
    let theme: Arc<Theme> = app.theme.clone();
    let area: Rect = screen.area.inner(Margin::new(1, 0));
    let mut canvas: Canvas = Canvas::new(screen, &theme);
    let costs: Option<Costs> = app.present_view().costs(app);
    draw_title(app, costs.as_ref(), &mut canvas, line(area, 0));
    let (body, bottom): (Rect, Rect) = split_off(below(area, 1 + usize::from(area.height > 26)), 2);
    draw_body(app, costs.as_ref(), &mut canvas, body);
    if !app.dialogs.is_empty() {
        (canvas.caret, canvas.buttons) = (None, Vec::new());
        dialog::draw(app, &mut canvas, split_off(below(area, 1), 2).0);
    }
    draw_message(app, &mut canvas, split_off(area, 1).0);
    draw_footer(app, &mut canvas, line(bottom, 1));
    let Canvas { caret, placements, buttons, .. } = canvas;
    app.grids.place(placements);
    app.buttons = buttons;
    theme.finish(screen);
    caret
}

/// The screen as text, without going to the terminal.
pub fn lines(app: &mut App) -> Vec<String> {
    let mut screen = Buffer::empty(Rect::from((Position::ORIGIN, app.size)));
    draw(app, &mut screen);
    let rows = screen.content.chunks(usize::from(app.size.width.max(1)));
    rows.map(|row| row.iter().map(|cell| cell.symbol().chars().next().unwrap_or(' ')).collect()).collect()
}

fn draw_body(app: &App, costs: Option<&Costs>, canvas: &mut Canvas, area: Rect) {
    let before = app.costs_before.get(&app.present_view().costs_of(app).unwrap_or(app.view));
    let view_area: Rect = match costs {
        None => area,
        Some(costs) if area.width >= WIDE && beside_the_panel(area.width) >= week::width_for_all_days(app) => {
            let view = leading(area, beside_the_panel(area.width));
            costs::draw_panel(costs, before, app.settings(), canvas, after(area, view.width + 1));
            view
        }
        Some(costs) => {
            let (above, strip): (Rect, Rect) = split_off(area, STRIP_HEIGHT);
            costs::draw_strip(costs, before, app.settings(), canvas, strip);
            above
        }
    };
    app.present_view().draw(app, canvas, view_area);
}

fn draw_title(app: &App, costs: Option<&Costs>, canvas: &mut Canvas, area: Rect) {
    let status: &str = costs.map_or("", |costs| &costs.status);
    let span =
        zoom::span_name(app).filter(|_| app.view == ViewId::Rota).map(|it| format!(": {it}")).unwrap_or_default();
    let gap = if area.width < 100 { "" } else { " " };
    let label = |id: ViewId| match id == app.view {
        true => (format!("{gap}[{}{span}]", id.title()), Role::Accent),
        false => (format!("{gap}{}", id.title()), Role::Muted),
    };
    let all_tabs: u16 = ViewId::ALL.iter().map(|&id| text::width(&label(id).0) + 1).sum();
    let tabs: &[ViewId] = if area.width >= all_tabs + 18 { &ViewId::ALL } else { std::slice::from_ref(&app.view) };
    let variant: String =
        app.scenario().variant_in_use().map(|_| format!(" · {}", app.scenario().name_in_use())).unwrap_or_default();
    let name: &str = if app.scenario().name.is_empty() { "rotaplan" } else { &app.scenario().name };
    let name_room: u16 = area.width.saturating_sub(all_tabs + 17).clamp(8, 32);
    let name: String =
        text::cut(name, name_room.saturating_sub(text::width(&variant)).max(4)) + &text::cut(&variant, name_room);
    let mut rest: Rect = canvas.text(area, &name, Role::Heading);
    rest = canvas.text(rest, if app.is_unsaved() { " * " } else { "   " }, Role::Changed);
    for &id in tabs {
        let (label, role): (String, Role) = label(id);
        canvas.buttons.push((leading(rest, text::width(&label)), Button::View(id)));
        rest = after(canvas.text(rest, &label, role), 1);
    }
    // A status is a few words, then details after a dot, which go first when room is short.
    let fits: bool = text::width(status) < rest.width;
    canvas.right(after(rest, 1), if fits { status } else { status.split(" · ").next().unwrap_or("") }, Role::Muted);
}

/// On the last line of `area`. A long message grows upward, so that its remedy is never cut off.
fn draw_message(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some((role, words)) = app.message.clone().or_else(|| grid::reading(app)).or_else(|| running(app)) else {
        let about: Option<String> = grid::describe(app).filter(|_| app.dialogs.is_empty());
        canvas.text(split_off(area, 1).1, &about.unwrap_or_default(), Role::Muted);
        return;
    };
    let place: Rect = split_off(area, text::wrap(&words, area.width).len().min(6) as u16).1;
    canvas.fill(place, " ", Role::Plain);
    canvas.wrapped(place, &words, role);
}

fn running(app: &App) -> Option<(Role, String)> {
    let (name, progress) = app.jobs.running().find(|(_, progress)| progress.is_asked_for)?;
    let so_far: String = match progress.steps() {
        Some((done, total)) => format!("{done} of {total}"),
        None => format!("{} s", progress.started.elapsed().as_secs()),
    };
    Some((Role::Accent, format!("{name}… {so_far} (Esc stops)")))
}

fn draw_footer(app: &App, canvas: &mut Canvas, area: Rect) {
    let (hints, always): (Vec<Hint>, &[Hint]) = match app.dialogs.last() {
        Some(dialog) => (dialog.hints(), &[("Esc", "back")]),
        None if app.grids.is_typing() => (vec![("Enter", "keep")], &[("Esc", "back")]),
        None => (view_hints(app), &[(":", "commands"), ("?", "help")]),
    };
    let width = |&(key, words): &Hint| text::width(key) + text::width(words) + 3;
    let mut room: u16 = (area.width + 2).saturating_sub(always.iter().map(width).sum());
    let fitting = hints.iter().take_while(|hint| room.checked_sub(width(hint)).map(|left| room = left).is_some());
    let mut rest: Rect = area;
    for hint in fitting.chain(always) {
        canvas.buttons.push((leading(rest, width(hint) - 2), Button::Key(hint.0)));
        rest = canvas.text(rest, hint.0, Role::Accent);
        rest = after(canvas.text(after(rest, 1), hint.1, Role::Plain), 2);
    }
}

fn view_hints(app: &App) -> Vec<Hint> {
    let mut hints: Vec<Hint> = Vec::new();
    for command in app.catalogue.commands_in(app.view).into_iter().filter(|command| !command.hint.is_empty()) {
        let key: &str = command.keys.first().unwrap_or(&":");
        if hints.iter().all(|&(taken, _)| taken != key) && (command.applies)(app) {
            hints.push((key, command.hint));
        }
    }
    // An open shift under the cursor is the most pressing thing on screen, and then what gave way.
    let is_on_open: bool = hints.iter().any(|&(key, _)| key == "_") && open::under_cursor(app).is_some();
    hints.retain(|&(key, _)| key != "_" || is_on_open);
    hints.sort_by_key(|&(key, _)| (!(is_on_open && ["c", "_"].contains(&key)), key != "!"));
    // These give way to the tools, but not to what works in every view.
    let is_on_bar = app.view == ViewId::Rota && app.roster_cursor().is_some();
    let is_rare = |key: &str| ["(", "\"", "Ctrl-K", "Ctrl-X"].contains(&key) || is_on_bar && "+-<>".contains(key);
    let (rare, mut hints): (Vec<Hint>, Vec<Hint>) = hints.into_iter().partition(|&(key, _)| is_rare(key));
    let place: usize = hints.iter().rposition(|&(key, _)| ["w", "c"].contains(&key)).map_or(hints.len(), |at| at + 1);
    hints.splice(place..place, rare);
    hints
}
