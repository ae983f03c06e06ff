//! A user's text as a message quotes it.

/// The longest piece of a cell that a message quotes.
const QUOTED_LETTERS: usize = 60;

/// A user's text in quotes, cut to a length that suits a message.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(QUOTED_LETTERS) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few of some texts, each in quotes.
pub(super) fn quoted_all<'a>(mut texts: impl Iterator<Item = &'a str>) -> String {
    const MOST: usize = 10;
    let shown = texts.by_ref().take(MOST).map(quoted).collect::<Vec<_>>().join(", ");
    match texts.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
