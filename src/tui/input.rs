//! Sends each key, click and paste to whatever it is meant for.

use crossterm::event::{Event, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::canvas::Button;
use super::dialog::{self, Flow};
use super::tools::tables;
use super::{App, Key, Outcome, glossary, grid, standing};

/// Like the arrows, these need not wait for the last edit to be scored.
const NEED_NO_PLAN: [&str; 7] = ["u", "Ctrl-Z", "Ctrl-Y", "Tab", "Shift-Tab", "Esc", "?"];

impl App {
    pub(super) fn handle(&mut self, event: Event) {
        let outcome: Outcome = match event {
            Event::Key(event) => Key::pressed(event).map_or(Ok(()), |key| self.press(&key)),
            Event::Mouse(mouse) => self.point(mouse),
            Event::Paste(text) => self.paste(&text),
            Event::Resize(..) | Event::FocusGained | Event::FocusLost => Ok(()),
        };
        self.report(outcome);
        self.look_at_disk();
    }

    fn press(&mut self, key: &Key) -> Outcome {
        self.message = None;
        let is_in_view: bool = self.dialogs.is_empty() && !self.grids.is_typing();
        if self.rota().is_none() || !is_in_view || !(key.is_movement() || NEED_NO_PLAN.contains(&key.name())) {
            self.catch_up();
        }
        // A key typed ahead of the frame must find the view as the frame would have left it.
        grid::settle(self);
        self.present_view().prepare(self);
        grid::settle(self);
        if !self.dialogs.is_empty() && key.name() == glossary::KEY {
            return glossary::explain_screen(self);
        }
        if !self.dialogs.is_empty() {
            let backs_out: bool = matches!(key.name(), "Esc" | "Ctrl-C");
            return dialog::on_top(
                self,
                |dialog, app| if backs_out { Ok(dialog.back(app)) } else { dialog.key(app, key) },
            );
        }
        if self.grids.is_typing() {
            if grid::type_key(self, key)? {
                return Ok(());
            }
            // The key has ended an edit, and may now save its plan.
            if !key.is_movement() {
                self.catch_up();
            }
        }
        match (self.command_for(key.name()), key.letter()) {
            (Some(command), _) => (command.run)(self),
            (None, Some(letter)) => grid::start_typing(self, letter),
            (None, None) => Ok(()),
        }
    }

    fn press_named(&mut self, name: &str) -> Outcome {
        Key::named(name).map_or(Ok(()), |key| self.press(&key))
    }

    fn point(&mut self, mouse: MouseEvent) -> Outcome {
        let at: Position = Position::new(mouse.column, mouse.row);
        let is_click: bool = mouse.kind == MouseEventKind::Down(MouseButton::Left);
        if is_click {
            self.message = None;
        }
        let button: Option<Button> = self.buttons.iter().find(|(area, _)| is_click && area.contains(at)).map(|it| it.1);
        match (button, mouse.kind) {
            (Some(Button::Key(name)), _) => self.press_named(name),
            (Some(Button::View(view)), _) => grid::finish_typing(self).map(|()| self.view = view),
            (Some(Button::Lead(lead)), _) => grid::finish_typing(self).and_then(|()| standing::follow(self, lead)),
            (None, MouseEventKind::Down(MouseButton::Right)) => glossary::explain_at(self, at),
            (None, _) if self.dialogs.is_empty() => grid::point(self, mouse),
            (None, MouseEventKind::ScrollUp) => self.press_named("Up"),
            (None, MouseEventKind::ScrollDown) => self.press_named("Down"),
            (None, _) if is_click => dialog::on_top(self, |dialog, app| dialog.click(app, at)),
            (None, _) => Ok(()),
        }
    }

    fn paste(&mut self, text: &str) -> Outcome {
        self.message = None;
        self.catch_up();
        if self.dialogs.is_empty() && !self.grids.is_typing() {
            // A table with its own headings is imported.
            let text: String = text.replace("\r\n", "\n").replace('\r', "\n");
            return if tables::pasted(self, &text)? { Ok(()) } else { grid::paste_from_outside(self, &text) };
        }
        if self.dialogs.is_empty() {
            self.grids.type_text(text);
            return Ok(());
        }
        dialog::on_top(self, |dialog, _| {
            dialog.paste(text);
            Ok(Flow::Stay)
        })
    }
}
