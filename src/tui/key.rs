//! Keys by the names that the user reads: `"a"`, `"Enter"`, `"Ctrl-S"`, `"Shift-Tab"`.

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

#[derive(Clone, Debug)]
pub struct Key {
    name: String,
    pub(super) event: KeyEvent,
}

const NAMED: [(&str, KeyCode); 16] = [
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Space", KeyCode::Char(' ')),
    ("Tab", KeyCode::Tab),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
    ("F1", KeyCode::F(1)),
    ("F2", KeyCode::F(2)),
];

const PREFIXES: [(&str, KeyModifiers); 3] =
    [("Ctrl-", KeyModifiers::CONTROL), ("Alt-", KeyModifiers::ALT), ("Shift-", KeyModifiers::SHIFT)];

impl Key {
    /// `None` for a release, and for a key that the planner has no name for.
    pub fn pressed(mut event: KeyEvent) -> Option<Self> {
        if event.code == KeyCode::BackTab {
            event = KeyEvent { code: KeyCode::Tab, modifiers: KeyModifiers::SHIFT, ..event };
        }
        if let KeyCode::Char(_) = event.code {
            // Shift and AltGr (which arrives as Ctrl+Alt) have already chosen the character.
            let alt_gr: KeyModifiers = KeyModifiers::CONTROL | KeyModifiers::ALT;
            event.modifiers -= KeyModifiers::SHIFT;
            event.modifiers -= if event.modifiers.contains(alt_gr) { alt_gr } else { KeyModifiers::NONE };
        }
        let base: String = match (NAMED.iter().find(|(_, code)| *code == event.code), event.code) {
            (Some((name, _)), _) => (*name).to_owned(),
            (None, KeyCode::Char(letter)) if event.modifiers.is_empty() => letter.to_string(),
            (None, KeyCode::Char(letter)) => letter.to_uppercase().to_string(),
            (None, _) => return None,
        };
        let held = PREFIXES.iter().filter(|(_, modifier)| event.modifiers.contains(*modifier));
        let name: String = held.map(|(prefix, _)| *prefix).chain([base.as_str()]).collect();
        (event.kind != KeyEventKind::Release).then_some(Self { name, event })
    }

    pub fn named(name: &str) -> Option<Self> {
        let (mut base, mut modifiers): (&str, KeyModifiers) = (name, KeyModifiers::NONE);
        for (prefix, modifier) in PREFIXES {
            if let Some(rest) = base.strip_prefix(prefix) {
                (base, modifiers) = (rest, modifiers | modifier);
            }
        }
        let code: KeyCode = match NAMED.iter().find(|(known, _)| *known == base) {
            Some(&(_, code)) => code,
            None if modifiers.is_empty() => KeyCode::Char(base.parse().ok()?),
            None => KeyCode::Char(base.to_lowercase().parse().ok()?),
        };
        Self::pressed(KeyEvent::new(code, modifiers))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it only moves a cursor or a selection.
    pub fn is_movement(&self) -> bool {
        let ends_in = |direction: &&str| self.name.ends_with(direction);
        !self.name.contains("Alt-") && ["Up", "Down", "Left", "Right", "Home", "End"].iter().any(ends_in)
    }

    /// The character that this key types, if any.
    pub fn letter(&self) -> Option<char> {
        self.event.code.as_char().filter(|_| self.event.modifiers.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(letter: char, modifiers: KeyModifiers) -> String {
        Key::pressed(KeyEvent::new(KeyCode::Char(letter), modifiers)).unwrap().name
    }

    #[test]
    fn a_character_is_itself_however_the_keyboard_reaches_it() {
        assert_eq!(name('7', KeyModifiers::SHIFT), "7");
        assert_eq!(name('[', KeyModifiers::CONTROL | KeyModifiers::ALT), "[");
        assert_eq!(name('s', KeyModifiers::CONTROL), "Ctrl-S");
    }

    #[test]
    fn a_release_is_no_key() {
        assert!(
            Key::pressed(KeyEvent::new_with_kind(KeyCode::Enter, KeyModifiers::NONE, KeyEventKind::Release)).is_none()
        );
    }
}
