//! Makes sense of the Windows console, which sends a paste as keystrokes and an Alt code as a key's release alone.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::Key;

/// Events this close together come from no one's fingers.
pub const BURST_GAP: Duration = Duration::from_millis(5);
/// Two keys can be struck together by accident.
const SHORTEST_PASTE: usize = 3;

#[derive(Default)]
pub struct Keystrokes {
    held: Vec<KeyCode>,
}

/// The character that the event would add to a pasted text.
fn pasted(event: &Event) -> Option<char> {
    let key = Key::pressed(event.as_key_event()?)?;
    match key.name() {
        "Enter" | "Ctrl-Enter" => Some('\n'),
        "Tab" => Some('\t'),
        _ => key.letter(),
    }
}

impl Keystrokes {
    /// Drops a release, unless it is of a character that no key was pressed for.
    fn as_press(&mut self, event: Event) -> Option<Event> {
        let Event::Key(key) = event else { return Some(event) };
        let held = self.held.iter().position(|&code| code == key.code);
        if key.kind != KeyEventKind::Release {
            self.held.extend(held.is_none().then_some(key.code));
            return Some(event);
        }
        // A key that is let go after Shift is released as another character than it was pressed as.
        match held.or(self.held.len().checked_sub(1)) {
            Some(index) => {
                self.held.remove(index);
                None
            }
            None => key.code.as_char().map(|_| Event::Key(KeyEvent::new(key.code, KeyModifiers::NONE))),
        }
    }

    /// What the user did, given events that came with no pause between them.
    pub fn read(&mut self, burst: Vec<Event>) -> Vec<Event> {
        let events: Vec<Event> = burst.into_iter().filter_map(|event| self.as_press(event)).collect();
        let runs = events.chunk_by(|one, next| pasted(one).is_some() && pasted(next).is_some());
        let gathered = |run: &[Event]| {
            let text: String = run.iter().filter_map(pasted).collect();
            // A key that is held down repeats, and is no paste.
            let is_paste = run.len() >= SHORTEST_PASTE && run.iter().any(|event| *event != run[0]);
            if is_paste { vec![Event::Paste(text)] } else { run.to_vec() }
        };
        runs.flat_map(gathered).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::harness::Harness;

    fn key(letter: char, kind: KeyEventKind) -> Event {
        let code = match letter {
            '\n' => KeyCode::Enter,
            '\t' => KeyCode::Tab,
            _ => KeyCode::Char(letter),
        };
        Event::Key(KeyEvent::new_with_kind(code, KeyModifiers::NONE, kind))
    }

    /// As the console sends it: a letter that is not on the keyboard comes as an Alt code.
    fn struck(text: &str) -> Vec<Event> {
        let press = |letter: char| letter.is_ascii().then(|| key(letter, KeyEventKind::Press));
        text.chars().flat_map(|letter| [press(letter), Some(key(letter, KeyEventKind::Release))]).flatten().collect()
    }

    #[test]
    fn a_burst_of_keys_is_a_paste_and_runs_no_command() {
        let text = "Name\tHours\nQuentin équipe\t35\n";
        let events = Keystrokes::default().read(struck(text));
        assert_eq!(events, [Event::Paste(text.to_owned())]);
        let mut planner = Harness::of_ron(
            r#"(version: 2, roster: (starts: "2027-01-04", days: 2, shifts: [(id: "D", start: "09:00", end: "17:00")],
                staff: [(name: "Ana")]))"#,
        );
        planner.send(events[0].clone()).shows("pasted cells");
        assert!(planner.app.request.is_none() && !planner.app.is_unsaved());
    }

    #[test]
    fn typing_and_a_held_key_stay_keys() {
        let mut keys = Keystrokes::default();
        assert_eq!(keys.read(struck("up")), ['u', 'p'].map(|it| key(it, KeyEventKind::Press)));
        let held = vec![key('+', KeyEventKind::Press); 5];
        assert_eq!(keys.read(held.clone()), held);
        assert_eq!(keys.read(vec![key('=', KeyEventKind::Release)]), []);
    }

    #[test]
    fn an_alt_code_types_its_character() {
        let mut keys = Keystrokes::default();
        for letter in ['é', '@'] {
            assert_eq!(keys.read(vec![key(letter, KeyEventKind::Release)]), [key(letter, KeyEventKind::Press)]);
        }
        assert_eq!(keys.read(vec![key('\n', KeyEventKind::Release)]), []);
    }
}
