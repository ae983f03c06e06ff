//! A value written on one line.

use super::tokens::{Kind, code};
use crate::files::display::is_unprintable;

/// A value with the usual spaces, and no comments.
pub fn one_line(value: &str) -> String {
    let mut line = String::with_capacity(value.len());
    for token in code(value) {
        match token.kind {
            Kind::Comma | Kind::Colon => line.extend([token.text, " "]),
            Kind::Text if token.text.contains('\\') => push_text(&mut line, token.text),
            Kind::Close => {
                line.truncate(line.strip_suffix(", ").unwrap_or(&line).len());
                line.push_str(token.text);
            }
            _ => line.push_str(token.text),
        }
    }
    line
}

/// The `ron` crate also escapes apostrophes and the vowel signs of many scripts, which hides a name.
fn push_text(line: &mut String, quoted: &str) {
    let Ok(text) = ron::from_str::<String>(quoted) else { return line.push_str(quoted) };
    line.push('"');
    for letter in text.chars() {
        if matches!(letter, '"' | '\\') || is_unprintable(letter) {
            line.extend(letter.escape_default());
        } else {
            line.push(letter);
        }
    }
    line.push('"');
}
