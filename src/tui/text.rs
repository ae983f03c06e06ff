//! Text measured by the columns that it takes on a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::files::display::is_unprintable;

/// Control and direction characters would act on the terminal, so they show as a replacement sign.
pub fn printable(text: &str) -> String {
    text.chars().map(|letter| if is_unprintable(letter) { char::REPLACEMENT_CHARACTER } else { letter }).collect()
}

pub fn width(text: &str) -> u16 {
    u16::try_from(if is_plain(text) { text.len() } else { text.width() }).unwrap_or(u16::MAX)
}

/// A column a byte, as most of a screen is. It is worth not looking these up.
pub fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| (b' '..=b'~').contains(&byte))
}

/// The text made printable, ending in `…` if it is wider than `room`.
pub fn cut(text: &str, room: u16) -> String {
    let mut text: String = printable(text);
    if width(&text) > room {
        text.truncate(fitting(&text, room.saturating_sub(1)));
        text.extend((room > 0).then_some('…'));
    }
    text
}

/// The length in bytes of the longest beginning that fits.
fn fitting(text: &str, room: u16) -> usize {
    let mut used: usize = 0;
    let overflow: Option<(usize, char)> = text.char_indices().find(|&(_, letter)| {
        used += letter.width().unwrap_or(1);
        used > usize::from(room)
    });
    overflow.map_or(text.len(), |(at, _)| at)
}

/// The letters that start within `room` columns, `skip` columns in, as far as they fit.
pub fn columns(text: &str, skip: u16, room: u16) -> String {
    let rest: &str = &text[fitting(text, skip)..];
    rest[..fitting(rest, room)].to_owned()
}

/// Breaks at spaces where it can. Line ends are kept, and so is a line's indent.
pub fn wrap(text: &str, room: u16) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.split('\n') {
        let mut rest: &str = paragraph.trim_start_matches(' ');
        let indent: usize = (paragraph.len() - rest.len()).min(usize::from(room / 2));
        let room: u16 = (room - indent as u16).max(2);
        loop {
            let most: usize = fitting(rest, room).max(rest.chars().next().map_or(0, char::len_utf8));
            let ends_a_word: bool = most == rest.len() || rest[most..].starts_with(' ');
            let end: usize = if ends_a_word { most } else { rest[..most].rfind(' ').unwrap_or(most) };
            lines.push(format!("{:indent$}{}", "", &rest[..end]));
            rest = rest[end..].trim_start_matches(' ');
            if rest.is_empty() {
                break;
            }
        }
    }
    lines
}

/// Lower case without accents, for searching.
pub fn folded(text: &str) -> String {
    use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};
    text.nfd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect()
}

/// A bar that is full only once `share` is 1.
pub fn gauge(share: f64, width: u16) -> String {
    let full = (share.clamp(0.0, 1.0) * f64::from(width)) as usize;
    "▇".repeat(full) + &"░".repeat(usize::from(width) - full)
}

/// The fewest letters that tell each name from the others: `Cu`, `Cl` and `Ca` for Cuisine, Clé and Café.
pub fn short_names(names: &[&str]) -> Vec<String> {
    let forms = |name: &str| {
        let start = |letters: usize| String::from_iter(name.chars().take(letters));
        let initials = name.split_whitespace().filter_map(|word| word.chars().next()).collect();
        [start(1), start(2), initials, start(3)]
    };
    let all: Vec<[String; 4]> = names.iter().map(|name| forms(name)).collect();
    let shortest = |(index, own): (usize, &[String; 4])| {
        let is_only = |form: &&String| all.iter().filter(|other| other.contains(form)).count() == 1;
        own.iter().find(is_only).cloned().unwrap_or_else(|| format!("{}#{}", own[0], index + 1))
    };
    all.iter().enumerate().map(shortest).collect()
}

/// `"1 change"`, `"2 changes"`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first `most` as sentences, and a count of the rest.
pub fn sentences(all: &[String], most: usize) -> String {
    let more: Option<String> = (all.len() > most).then(|| format!("And so for {} more", all.len() - most));
    let shown = all.iter().take(most).map(|sentence| capitalised(sentence.trim_end_matches('.')));
    shown.chain(more).collect::<Vec<String>>().join(". ")
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_cut_by_display_width_and_cannot_act_on_the_terminal() {
        assert_eq!(cut("山田太郎", 6), "山田…");
        assert_eq!(cut("Chloé", 5), "Chloé");
        assert_eq!(cut("a\u{1b}[2Jb", 9), "a\u{fffd}[2Jb");
        assert_eq!(cut("Ana", 0), "");
    }

    #[test]
    fn no_two_names_are_shortened_alike() {
        let names = ["Cuisine", "Clé", "Café", "Bar", "Till 1", "Till 2", "Salle", "Salon"];
        assert_eq!(short_names(&names), ["Cu", "Cl", "Ca", "B", "T1", "T2", "S#7", "S#8"]);
    }

    #[test]
    fn wrapping_keeps_every_word_and_the_indent() {
        assert_eq!(wrap("  one two three\nfour", 9), ["  one two", "  three", "four"]);
        assert_eq!(wrap("abcdef", 4), ["abcd", "ef"]);
    }
}
