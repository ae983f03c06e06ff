//! Colours by role, kept legible on whatever the terminal's background is.

mod ascii;
pub mod contrast;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use rustc_hash::FxHashMap;
use serde::Deserialize;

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
    /// The text and background that the theme was made for.
    Paper,
    /// These two lie behind a day's column.
    Weekend,
    Today,
    /// The colour of the shift, or any other series, with this index.
    Shift(usize),
}

pub const THEMES: [(&str, &str); 5] = [
    ("16-colours", include_str!("../../../assets/themes/16-colours.ron")),
    ("16-colours-light", include_str!("../../../assets/themes/16-colours-light.ron")),
    ("dark", include_str!("../../../assets/themes/dark.ron")),
    ("light", include_str!("../../../assets/themes/light.ron")),
    ("no-colour", include_str!("../../../assets/themes/no-colour.ron")),
];

/// The colours of a terminal's plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Page {
    pub ink: Color,
    pub paper: Color,
}

#[derive(Clone, Debug, Default)]
pub struct Theme {
    styles: FxHashMap<Role, Style>,
    shift_colours: usize,
    /// The theme's own, where the terminal's is unknown or would be hard to read on.
    painted: Option<Page>,
    pub is_ascii: bool,
}

impl Theme {
    /// An unknown name gives the first theme, which any terminal can draw.
    pub fn named(name: &str, is_ascii: bool) -> Self {
        let (_, text): (&str, &str) = THEMES.into_iter().find(|&(known, _)| known == name).unwrap_or(THEMES[0]);
        let words: FxHashMap<Role, String> = ron::from_str(text).expect("built-in themes are tested");
        let shift_colours: usize = words.keys().filter(|role| matches!(role, Role::Shift(_))).count();
        let styles = words.iter().map(|(&role, words)| (role, style(words))).collect();
        Self { styles, shift_colours, painted: None, is_ascii }
    }

    /// Keeps the terminal's own colours if every role can be read on them.
    pub fn on(self, terminal: Option<Page>) -> Self {
        let is_legible = terminal.is_some_and(|page| self.least_contrast(page) >= contrast::LEGIBLE);
        Self { painted: self.own_page().filter(|_| !is_legible), ..self }
    }

    fn own_page(&self) -> Option<Page> {
        let style = self.style(Role::Paper);
        Some(Page { ink: style.fg?, paper: style.bg? })
    }

    /// Over every role, on the page and on each shade.
    fn least_contrast(&self, page: Page) -> f64 {
        let shades = [Role::Weekend, Role::Today].map(|shade| self.style(shade).bg.unwrap_or(page.paper));
        let of_style = |style: Style| {
            let ink = style.fg.unwrap_or(page.ink);
            let bold = if style.add_modifier.contains(Modifier::BOLD) { contrast::emboldened(ink) } else { ink };
            let papers = [page.paper, shades[0], shades[1]].map(|paper| style.bg.unwrap_or(paper));
            papers.into_iter().flat_map(move |paper| [ink, bold].map(|ink| contrast::ratio(ink, paper)))
        };
        self.styles.values().copied().chain([Style::new()]).flat_map(of_style).fold(f64::MAX, f64::min)
    }

    /// The last step of drawing a screen.
    pub fn finish(&self, screen: &mut Buffer) {
        if let Some(Page { ink, paper }) = self.painted {
            for cell in &mut screen.content {
                cell.fg = if cell.fg == Color::Reset { ink } else { cell.fg };
                cell.bg = if cell.bg == Color::Reset { paper } else { cell.bg };
            }
        }
        if self.is_ascii {
            ascii::to_ascii(screen);
        }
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
    fn every_role_of_every_theme_can_be_read_on_the_default_palette_of_xterm() {
        for (name, _) in THEMES {
            let theme = Theme::named(name, false);
            let page = theme.own_page().unwrap_or(Page { ink: Color::Gray, paper: Color::Black });
            assert!(theme.least_contrast(page) >= contrast::LEGIBLE, "{name}: {}", theme.least_contrast(page));
            // How faint a terminal makes dim text cannot be known.
            assert!(theme.styles.values().all(|style| !style.add_modifier.contains(Modifier::DIM)), "{name}");
        }
    }

    #[test]
    fn a_theme_paints_its_own_background_only_where_the_terminals_would_not_do() {
        let behind = |paper: Option<Color>| {
            let mut screen = Buffer::with_lines([" "]);
            Theme::named("dark", false).on(paper.map(|paper| Page { ink: Color::White, paper })).finish(&mut screen);
            screen.content[0].bg
        };
        assert_eq!(behind(Some(Color::Rgb(40, 44, 52))), Color::Reset);
        assert_eq!([behind(Some(Color::Rgb(90, 90, 140))), behind(None)], [Color::Indexed(233); 2]);
    }

    #[test]
    fn the_no_colour_theme_has_none() {
        assert!(Theme::named("no-colour", false).styles.values().all(|style| style.fg.or(style.bg).is_none()));
    }
}
