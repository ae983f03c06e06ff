//! One line of a chart: bars to the nearest half column, with words on them.

use std::ops::Range;

use ratatui::layout::Rect;
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;

use super::canvas::{after, leading};
use super::{Canvas, Role, text};

const FULL: char = '█';
const LEFT_HALF: char = '▌';
const RIGHT_HALF: char = '▐';

#[derive(Clone, Debug, Default)]
pub struct Strip(Vec<Glyph>);

#[derive(Clone, Copy, Debug)]
struct Glyph {
    /// `None` in the second column of a wide letter.
    letter: Option<char>,
    role: Role,
    is_on_a_bar: bool,
}

impl Glyph {
    fn new(letter: char, role: Role) -> Self {
        Self { letter: Some(letter), role, is_on_a_bar: false }
    }

    fn is_bar(&self) -> bool {
        matches!(self.letter, Some(FULL | LEFT_HALF | RIGHT_HALF | '▇'))
    }

    fn is_blank(&self) -> bool {
        self.letter == Some(' ') && !self.is_on_a_bar
    }
}

impl Strip {
    pub fn blank(width: u16) -> Self {
        Self(vec![Glyph::new(' ', Role::Plain); width.into()])
    }

    fn inside(&self, columns: Range<usize>) -> Range<usize> {
        columns.start.min(columns.end).min(self.0.len())..columns.end.min(self.0.len())
    }

    pub fn fill(&mut self, columns: Range<usize>, letter: char, role: Role) {
        let columns = self.inside(columns);
        self.0[columns].fill(Glyph::new(letter, role));
    }

    /// `halves` counts in half columns.
    pub fn bar(&mut self, halves: Range<usize>, role: Role) {
        for column in self.inside(halves.start / 2..halves.end.div_ceil(2)) {
            let held = self.0[column].letter;
            let has_left = halves.contains(&(column * 2)) || matches!(held, Some(LEFT_HALF | FULL));
            let has_right = halves.contains(&(column * 2 + 1)) || matches!(held, Some(RIGHT_HALF | FULL));
            let letter = match (has_left, has_right) {
                (true, false) => LEFT_HALF,
                (false, true) => RIGHT_HALF,
                _ => FULL,
            };
            self.0[column] = Glyph::new(letter, role);
        }
    }

    /// Writes the first of `choices` that fits on an unbroken part of a bar.
    pub fn write_on_bar(&mut self, columns: Range<usize>, choices: &[String]) -> bool {
        let columns = self.inside(columns);
        let place = |words: &String| {
            let width = usize::from(text::width(words));
            let is_solid = |start: &usize| self.0[*start..start + width].iter().all(Glyph::is_bar);
            let starts = columns.start..(columns.end + 1).saturating_sub(width);
            // Bar on both sides reads better than words at its very edge.
            let is_set_in =
                |start: &usize| starts.contains(&(start + 1)) && (start - 1..=start + 1).all(|it| is_solid(&it));
            starts.clone().skip(1).find(is_set_in).or_else(|| starts.clone().find(is_solid))
        };
        let found = choices.iter().filter(|words| !words.is_empty()).find_map(|words| Some((place(words)?, words)));
        found.map(|(start, words)| self.write(start, words, Role::Plain)).is_some()
    }

    /// Writes just after `columns`, or else just before them, if nothing is there.
    pub fn write_beside(&mut self, columns: Range<usize>, words: &str, role: Role) -> bool {
        let width = usize::from(text::width(words));
        let is_free =
            |start: &usize| self.0.get(*start..start + width).is_some_and(|it| it.iter().all(Glyph::is_blank));
        let start = [Some(columns.end), columns.start.checked_sub(width)].into_iter().flatten().find(is_free);
        start.map(|start| self.write(start, words, role)).is_some()
    }

    /// Lengthens each bar as far as its words need, with a column between one and the next. Fails if they do not all fit.
    pub fn write_on_longer_bars(&mut self, bars: &[(Range<usize>, String, Role)]) -> bool {
        let widths = Vec::from_iter(bars.iter().map(|(_, words, _)| usize::from(text::width(words))));
        let mut needed = widths.iter().sum::<usize>() + widths.len().saturating_sub(1);
        if needed > self.0.len() {
            return false;
        }
        let mut earliest = 0;
        for ((columns, words, role), width) in bars.iter().zip(widths) {
            let start =
                ((columns.start + columns.end).saturating_sub(width) / 2).clamp(earliest, self.0.len() - needed);
            if earliest > 0 {
                self.fill(start - 1..start, ' ', Role::Plain);
            }
            self.fill(start..start + width, FULL, *role);
            self.write(start, words, *role);
            (earliest, needed) = (start + width + 1, needed.saturating_sub(width + 1));
        }
        true
    }

    /// Puts a sign straight after all that is drawn, if there is room.
    pub fn append(&mut self, sign: char, role: Role) -> bool {
        let end = self.0.iter().rposition(|glyph| !glyph.is_blank()).map_or(0, |last| last + 1);
        self.0.get_mut(end).map(|glyph| *glyph = Glyph::new(sign, role)).is_some()
    }

    /// Writes across the middle of `columns`, or as near to it as the strip's ends allow. Off a bar, it has `role`.
    pub fn write_across(&mut self, columns: Range<usize>, words: &str, role: Role) {
        let width = usize::from(text::width(words));
        let start = (columns.start + columns.end).saturating_sub(width) / 2;
        self.write(start.min(self.0.len().saturating_sub(width)), words, role);
    }

    pub fn write(&mut self, start: usize, words: &str, role: Role) {
        let words = text::cut(words, self.0.len().saturating_sub(start) as u16);
        let columns = words.nfc().flat_map(|letter| [Some(letter), None].into_iter().take(letter.width().unwrap_or(0)));
        for (glyph, letter) in self.0.iter_mut().skip(start).zip(columns) {
            let is_on_a_bar = glyph.is_bar();
            *glyph = Glyph { letter, role: if is_on_a_bar { glyph.role } else { role }, is_on_a_bar };
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, mut area: Rect) {
        for run in self.0.chunk_by(|one, next| (one.role, one.is_on_a_bar) == (next.role, next.is_on_a_bar)) {
            canvas.text(area, &String::from_iter(run.iter().filter_map(|glyph| glyph.letter)), run[0].role);
            if run[0].is_on_a_bar {
                canvas.invert(Rect { height: area.height.min(1), ..leading(area, run.len() as u16) });
            }
            area = after(area, run.len() as u16);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn letters(strip: &Strip) -> String {
        strip.0.iter().filter_map(|glyph| glyph.letter).collect()
    }

    #[test]
    fn bars_end_on_half_columns_and_join_where_they_meet() {
        let mut strip = Strip::blank(6);
        strip.bar(1..5, Role::Shift(0));
        assert_eq!(letters(&strip), "▐█▌   ");
        strip.bar(5..40, Role::Shift(1));
        assert_eq!(letters(&strip), "▐█████");
    }

    #[test]
    fn words_keep_off_a_break_and_inside_the_strip() {
        let mut strip = Strip::blank(10);
        strip.bar(0..20, Role::Shift(0));
        strip.fill(2..3, '▒', Role::Shift(0));
        assert!(strip.write_on_bar(0..10, &["09:00-17:00".to_owned(), "9-17".to_owned()]));
        assert_eq!(letters(&strip), "██▒█9-17██");
        strip.write_across(9..10, "山田", Role::Plain);
        assert_eq!(letters(&strip), "██▒█9-山田");
    }

    #[test]
    fn short_bars_grow_to_hold_their_words_and_stay_apart() {
        let bar = |columns: Range<usize>, words: &str| (columns, words.to_owned(), Role::Shift(0));
        let mut strip = Strip::blank(12);
        assert!(!strip.write_on_longer_bars(&[bar(4..6, "10½-15"), bar(9..12, "18-23½")]));
        assert!(strip.write_on_longer_bars(&[bar(4..6, "10-15"), bar(9..12, "18-23")]));
        assert_eq!(letters(&strip), " 10-15 18-23");
    }
}
