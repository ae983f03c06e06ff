//! The plain characters that stand in for drawing glyphs.

use ratatui::buffer::Buffer;
use unicode_normalization::UnicodeNormalization;

const STAND_INS: [(&str, char); 34] = [
    ("█▉▊▋▇■", '#'),
    ("▆▅▌▐▀▓━═", '='),
    ("▄▃─╌┄–—−", '-'),
    ("▂▁", '_'),
    ("░╱", '/'),
    ("▒", ':'),
    ("│┃▏▎▍▕┆┊╎", '|'),
    ("·", '.'),
    ("…≠≈↔", '~'),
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
    fn ascii_keeps_money_and_names_legible() {
        let mut screen: Buffer = Buffer::with_lines(["€5 £5 Łukasz Żółć Søren 山"]);
        to_ascii(&mut screen);
        assert_eq!(screen, Buffer::with_lines(["E5 L5 Lukasz Zolc Soren 山"]));
    }
}
