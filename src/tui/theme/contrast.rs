//! How well one colour reads on another, by the ratio that the Web Content Accessibility Guidelines define.

use ratatui::style::Color;

/// What those guidelines ask of ordinary text.
pub const LEGIBLE: f64 = 4.5;

/// xterm's defaults, in the order of their numbers.
const SIXTEEN: [(Color, u32); 16] = [
    (Color::Black, 0x000000),
    (Color::Red, 0xcd0000),
    (Color::Green, 0x00cd00),
    (Color::Yellow, 0xcdcd00),
    (Color::Blue, 0x0000ee),
    (Color::Magenta, 0xcd00cd),
    (Color::Cyan, 0x00cdcd),
    (Color::Gray, 0xe5e5e5),
    (Color::DarkGray, 0x7f7f7f),
    (Color::LightRed, 0xff0000),
    (Color::LightGreen, 0x00ff00),
    (Color::LightYellow, 0xffff00),
    (Color::LightBlue, 0x5c5cff),
    (Color::LightMagenta, 0xff00ff),
    (Color::LightCyan, 0x00ffff),
    (Color::White, 0xffffff),
];

fn channels(colour: Color) -> [u8; 3] {
    let unpacked = |(_, packed): (Color, u32)| [16, 8, 0].map(|shift| (packed >> shift) as u8);
    match colour {
        Color::Rgb(red, green, blue) => [red, green, blue],
        Color::Indexed(index @ ..16) => unpacked(SIXTEEN[usize::from(index)]),
        Color::Indexed(index @ 232..) => [8 + 10 * (index - 232); 3],
        Color::Indexed(index) => {
            [36, 6, 1].map(|step| (index - 16) / step % 6).map(|level| if level == 0 { 0 } else { 55 + 40 * level })
        }
        named => SIXTEEN.into_iter().find(|&(known, _)| known == named).map_or([0; 3], unpacked),
    }
}

fn luminance(colour: Color) -> f64 {
    let [red, green, blue] = channels(colour)
        .map(|channel| f64::from(channel) / 255.0)
        .map(|level| if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) });
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

pub fn ratio(one: Color, other: Color) -> f64 {
    let [one, other] = [one, other].map(|colour| luminance(colour) + 0.05);
    one.max(other) / one.min(other)
}

pub fn is_light(colour: Color) -> bool {
    ratio(colour, Color::Black) > ratio(colour, Color::White)
}

/// The colour in which xterm draws bold text.
pub fn emboldened(colour: Color) -> Color {
    SIXTEEN[..8].iter().position(|&(known, _)| known == colour).map_or(colour, |index| SIXTEEN[index + 8].0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_those_of_the_guidelines() {
        let rounded = |one: Color, other: Color| format!("{:.2}", ratio(one, other));
        assert_eq!(rounded(Color::Black, Color::Indexed(231)), "21.00");
        assert_eq!(rounded(Color::White, Color::Indexed(243)), "4.54");
        assert_eq!(rounded(Color::Blue, Color::Indexed(0)), "2.23");
    }
}
