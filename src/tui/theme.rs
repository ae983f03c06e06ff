//! Colours by role, and the plain characters that stand in for drawing glyphs.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

/// What a piece of text is. A role never carries a meaning alone: pair it with a word or a sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
pub enum Role {
    #[default]
    Plain,
    Muted,
    Heading,
    Accent,
    Good,
    Warning,
    Bad,
    /// Moved by the last edit.
    Changed,
    Away,
    Border,
    Cursor,
    Selection,
    /// The colour of the shift, or any other series, with this index.
    Shift(usize),
}

pub const THEMES: [(&str, &str); 4] = [
    ("16-colours", include_str!("../../assets/themes/16-colours.ron")),
    ("dark", include_str!("../../assets/themes/dark.ron")),
    ("light", include_str!("../../assets/themes/light.ron")),
    ("no-colour", include_str!("../../assets/themes/no-colour.ron")),
];

#[derive(Clone, Debug, Default)]
pub struct Theme {
    styles: FxHashMap<Role, Style>,
    shift_colours: usize,
    pub is_ascii: bool,
}

impl Theme {
    /// An unknown name gives the first theme, which suits any terminal.
    pub fn named(name: &str, is_ascii: bool) -> Self {
        let (_, text): (&str, &str) = THEMES.into_iter().find(|&(known, _)| known == name).unwrap_or(THEMES[0]);
        let words: FxHashMap<Role, String> = ron::from_str(text).expect("built-in themes are tested");
        let shift_colours: usize = words.keys().filter(|role| matches!(role, Role::Shift(_))).count();
        Self { styles: words.iter().map(|(&role, words)| (role, style(words))).collect(), shift_colours, is_ascii }
    }

    pub fn style(&self, role: Role) -> Style {
        let role: Role = match role {
            Role::Shift(index) => Role::Shift(index % self.shift_colours.max(1)),
            other => other,
        };
        self.styles.get(&role).copied().unwrap_or_default()
    }
}

fn style(words: &str) -> Style {
    let mut style: Style = Style::new();
    let mut is_background: bool = false;
    for word in words.split_whitespace() {
        let colour = || word.parse::<Color>().expect("built-in themes are tested");
        style = match Modifier::from_name(&word.to_uppercase()) {
            Some(modifier) => style.add_modifier(modifier),
            None if word == "on" => style,
            None if is_background => style.bg(colour()),
            None => style.fg(colour()),
        };
        is_background = word == "on";
    }
    style
}

const STAND_INS: [(&str, char); 34] = [
    ("█▉▊▋▇■", '#'),
    ("▆▅▌▐▀▓━═", '='),
    ("▄▃─╌┄–—−", '-'),
    ("▂▁", '_'),
    ("░╱", '/'),
    ("▒", ':'),
    ("│┃▏▎▍▕┆╎", '|'),
    ("·", '.'),
    ("…≠≈", '~'),
    ("•●◆", '@'),
    ("○◇ø□°", 'o'),
    ("¶", '"'),
    ("±", '~'),
    ("▸▶→›»≥", '>'),
    ("◂◀←‹«≤", '<'),
    ("▴▲↑", '^'),
    ("▾▼↓", 'v'),
    ("✓♥", '+'),
    ("✗×", 'x'),
    ("‘’", '\''),
    ("“”", '"'),
    ("φ", 'f'),
    ("€Æ", 'E'),
    ("£Ł", 'L'),
    ("¥", 'Y'),
    ("₹", 'R'),
    ("₩", 'W'),
    ("Ø", 'O'),
    ("Đ", 'D'),
    ("ł", 'l'),
    ("đð", 'd'),
    ("æ", 'e'),
    ("ı", 'i'),
    ("ß", 's'),
];

/// Redraws a finished screen in ASCII. Letters of other scripts stay: a name must not become noise.
pub fn to_ascii(screen: &mut Buffer) {
    for cell in screen.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        let Some(glyph) = cell.symbol().chars().next() else { continue };
        let listed: Option<char> = STAND_INS.iter().find(|(glyphs, _)| glyphs.contains(glyph)).map(|&(_, plain)| plain);
        match listed.or_else(|| glyph.nfd().next().filter(char::is_ascii)) {
            Some(plain) => cell.set_char(plain),
            None if glyph.is_alphanumeric() => continue,
            None if ('\u{2500}'..='\u{257f}').contains(&glyph) => cell.set_char('+'),
            None => cell.set_char('?'),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_theme_shows_the_cursor_and_the_selection() {
        for (name, _) in THEMES {
            let theme: Theme = Theme::named(name, false);
            let [plain, cursor, selection] = [Role::Plain, Role::Cursor, Role::Selection].map(|role| theme.style(role));
            assert!(plain != cursor && cursor != selection && selection != plain, "{name}");
        }
    }

    #[test]
    fn ascii_keeps_money_and_names_legible() {
        let mut screen: Buffer = Buffer::with_lines(["€5 £5 Łukasz Żółć Søren 山"]);
        to_ascii(&mut screen);
        assert_eq!(screen, Buffer::with_lines(["E5 L5 Lukasz Zolc Soren 山"]));
    }

    #[test]
    fn the_no_colour_theme_has_none() {
        assert!(Theme::named("no-colour", false).styles.values().all(|style| style.fg.or(style.bg).is_none()));
    }
}
