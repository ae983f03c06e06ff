//! Numbers with either decimal mark, grouped thousands and currency signs.

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    fn marks(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    /// The number in plain form, such as `1234.5`, if the text is one with this decimal mark.
    pub fn read(self, text: &str) -> Option<String> {
        if let Some((mantissa, power)) = text.split_once(['E', 'e']) {
            let power: i8 = power.parse().ok().filter(|_| power.starts_with(['+', '-']))?;
            let mantissa = self.read(mantissa).filter(|_| !mantissa.contains(self.marks().1))?;
            return format!("{mantissa}e{power}").parse::<f64>().ok().map(|number| number.to_string());
        }
        let (decimal, grouping): (char, char) = self.marks();
        let text: &str = text.trim_matches(|letter: char| letter.is_whitespace() || "€$£".contains(letter));
        let text: &str = text.strip_prefix('+').unwrap_or(text);
        let (whole, fraction): (&str, &str) = text.split_once(decimal).unwrap_or((text, ""));
        let groups: Vec<&str> =
            whole.split(|letter: char| letter == grouping || letter.is_whitespace() || "'’".contains(letter)).collect();
        let well_grouped: bool = groups.len() == 1
            || ((1..=3).contains(&groups[0].len())
                && !groups[0].starts_with('0')
                && groups[1..].iter().all(|group| group.len() == 3));
        let whole: String = groups.concat();
        let digits: String = format!("{whole}{fraction}");
        if !well_grouped || digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let whole: &str = if whole.is_empty() { "0" } else { &whole };
        Some(match fraction.trim_end_matches('0') {
            "" => whole.to_owned(),
            fraction => format!("{whole}.{fraction}"),
        })
    }

    /// The mark that the text uses, if it is a number with only one of them.
    pub fn shown_by(text: &str) -> Option<Self> {
        match Self::BOTH.map(|decimal| decimal.read(text).is_some()) {
            [true, false] => Some(Self::Point),
            [false, true] => Some(Self::Comma),
            _ => None,
        }
    }
}

pub fn is_number(text: &str) -> bool {
    Decimal::BOTH.iter().any(|decimal| decimal.read(text).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_reads_its_own_numbers() {
        let readings = |text: &str| Decimal::BOTH.map(|decimal| decimal.read(text).unwrap_or_default());
        assert_eq!(readings("7,5"), ["", "7.5"]);
        assert_eq!(readings("£1,234.50"), ["1234.5", ""]);
        assert_eq!(readings("1\u{202f}234,00 €"), ["", "1234"]);
        assert_eq!(readings("1.234"), ["1.234", "1234"]);
        assert_eq!(readings("0.125"), ["0.125", ""]);
        assert_eq!(readings("3,75E+01"), ["", "37.5"]);
        assert_eq!(readings("1.200E+03"), ["1200", ""]);
        assert_eq!(readings("-3"), ["", ""]);
    }
}
