//! The fields of a form: values that can be shown as words and read back from them.

use jiff::civil::Date;

use super::{Absence, Clock, Days, Hours, Minutes, Money, Name, Percent, Seconds, ShiftId, TimeRange};

/// Something that the planner edits in a form.
pub trait Record {
    fn fields(&mut self) -> Vec<Field<'_>>;
}

pub struct Field<'a> {
    pub label: &'static str,
    pub help: &'static str,
    /// `None` where the value is typed.
    pub among: Option<Among>,
    /// What it means while empty, such as "everyone".
    pub blank: &'static str,
    /// A form keeps it out of the way until it is wanted or set.
    pub is_rare: bool,
    pub value: &'a mut dyn Value,
}

/// What a value is chosen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Among {
    Words(&'static [&'static str]),
    People,
    /// Contracts, pools and people.
    Groups,
    /// Those, and skills and people's tags.
    Anyone,
    Shifts,
    /// Shifts and their tags.
    AnyShifts,
    /// Those, a day off and any shift, for each day of a run.
    DaysOfARun,
    Skills,
    Contracts,
    Sites,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

/// A single thing that is written in a word or a few.
pub trait Word: Sized {
    const HELP: &'static str = "";
    const AMONG: Option<Among> = None;
    /// What parts the items of a typed list.
    const SEPARATORS: &'static [char] = &[',', ';'];
    fn word(&self) -> String;
    fn read(word: &str) -> Result<Self, String>;
}

/// One word, at most one, or a list of them.
pub trait Value {
    fn count(&self) -> Count;
    fn words(&self) -> Vec<String>;
    /// Changes nothing if it fails.
    fn set_words(&mut self, words: &[&str]) -> Result<(), String>;
    /// The help and the choices that go with the type.
    fn manner(&self) -> (&'static str, Option<Among>);

    fn text(&self) -> String {
        self.words().join(", ")
    }

    fn set_text(&mut self, text: &str) -> Result<(), String> {
        self.set_words(&Vec::from_iter(Some(text.trim()).filter(|text| !text.is_empty())))
    }
}

impl<'a> Field<'a> {
    pub fn new(label: &'static str, value: &'a mut dyn Value) -> Self {
        let (help, among): (&'static str, Option<Among>) = value.manner();
        Self { label, help, among, blank: "", is_rare: false, value }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub fn blank(self, blank: &'static str) -> Self {
        Self { blank, ..self }
    }

    pub fn rare(self) -> Self {
        Self { is_rare: true, ..self }
    }

    pub fn among(self, among: Among) -> Self {
        Self { among: Some(among), ..self }
    }

    /// For a name that is being given, not chosen.
    pub fn typed(self) -> Self {
        Self { among: None, help: "", ..self }
    }
}

pub fn pieces<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
    text.split(separators).map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

impl<T: Word> Value for T {
    fn count(&self) -> Count {
        Count::One
    }

    fn words(&self) -> Vec<String> {
        vec![self.word()]
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        *self = match words.first() {
            Some(word) => T::read(word)?,
            None => T::read("").map_err(|_| "it is empty; fill it in".to_owned())?,
        };
        Ok(())
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        (T::HELP, T::AMONG)
    }
}

impl<T: Word> Value for Option<T> {
    fn count(&self) -> Count {
        Count::Optional
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(Word::word).collect()
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        *self = words.first().map(|word| T::read(word)).transpose()?;
        Ok(())
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        (T::HELP, T::AMONG)
    }
}

impl<T: Word> Value for Vec<T> {
    fn count(&self) -> Count {
        Count::Many
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(Word::word).collect()
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        *self = words.iter().map(|word| T::read(word)).collect::<Result<Self, String>>()?;
        Ok(())
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        (T::HELP, T::AMONG)
    }

    fn text(&self) -> String {
        self.words().join(if T::SEPARATORS.contains(&' ') { " " } else { ", " })
    }

    fn set_text(&mut self, text: &str) -> Result<(), String> {
        self.set_words(&pieces(text, T::SEPARATORS))
    }
}

/// Several days of figures.
impl Value for Vec<Vec<u32>> {
    fn count(&self) -> Count {
        Count::Many
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(Value::text).collect()
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        let day = |text: &&str| pieces(text, u32::SEPARATORS).into_iter().map(u32::read).collect();
        *self = words.iter().map(day).collect::<Result<Self, String>>()?;
        Ok(())
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        ("", None)
    }

    fn text(&self) -> String {
        self.words().join("; ")
    }

    /// The rows of a pasted table arrive between commas, with spaces between their cells.
    fn set_text(&mut self, text: &str) -> Result<(), String> {
        let is_pasted: bool = !text.contains(';') && pieces(text, &[',']).iter().any(|row| row.contains(' '));
        self.set_words(&pieces(text, if is_pasted { &[','] } else { &[';'] }))
    }
}

/// Types that are written as they are in a file. `$blank` is what an empty field reads as.
macro_rules! as_in_a_file {
    ($($type:ty, $blank:literal, $help:literal;)*) => {$(
        impl Word for $type {
            const HELP: &'static str = $help;
            fn word(&self) -> String {
                self.to_string()
            }
            fn read(word: &str) -> Result<Self, String> {
                if word.is_empty() { $blank } else { word }.parse()
            }
        }
    )*};
}

as_in_a_file! {
    Percent, "0", "A percentage, such as 25.";
    Hours, "0", "Hours, such as 35, 37.5 or 7h36.";
    Minutes, "", "A length, such as 30m, 11h or 1h30.";
    Seconds, "", "A length, such as 20s or 3m.";
    Clock, "", "A time of day, such as 09:30.";
    TimeRange, "", "From and to, such as 21:00-06:00.";
    Days, "", "Such as Sun, Mon-Fri, weekends, holidays, 6 Jan, or 6 Jan to 10 Jan.";
    Absence, "", "Such as Sat, Mon-Wed, Tue 17-22, 6 Jan, or 6 Jan to 10 Jan, between commas.";
}

/// It can be typed as the screen writes it, with a currency sign and with thousands apart.
impl Word for Money {
    const HELP: &'static str = "An amount, such as 12 or 12.50.";

    fn word(&self) -> String {
        self.to_string()
    }

    fn read(word: &str) -> Result<Self, String> {
        let figure = word.trim_matches(['€', '£', '$', '¥', '₹', ' ']).replace([' ', '\u{a0}', '\u{202f}'], "");
        let (whole, fraction) = figure.split_once('.').unwrap_or((&figure, ""));
        let groups: Vec<&str> = whole.split(',').collect();
        let is_grouped =
            groups.len() > 1 && groups[1..].iter().all(|group| group.len() == 3) && !groups[0].starts_with('0');
        match () {
            () if word.is_empty() => Ok(Self::ZERO),
            () if is_grouped && groups.len() == 2 && fraction.is_empty() && !groups[1].ends_with('0') => {
                Err(format!("{word} could be thousands or decimals; write {} or {}", groups.concat(), groups.join(".")))
            }
            () if is_grouped => figure.replace(',', "").parse(),
            () => figure.parse().or_else(|_: String| word.parse()),
        }
    }
}

macro_rules! whole_numbers {
    ($($type:ty),*) => {$(
        impl Word for $type {
            const SEPARATORS: &'static [char] = &[',', ';', ' '];
            fn word(&self) -> String {
                self.to_string()
            }
            fn read(word: &str) -> Result<Self, String> {
                word.parse().map_err(|_| match word.bytes().all(|byte| byte.is_ascii_digit()) {
                    true => format!("{word} is too large; write a smaller number"),
                    false => format!("{word:?} is not a whole number; write one such as 5"),
                })
            }
        }
    )*};
}

whole_numbers!(u8, u16, u32);

macro_rules! names {
    ($($type:ty, $among:expr, $help:literal;)*) => {$(
        impl Word for $type {
            const HELP: &'static str = $help;
            const AMONG: Option<Among> = $among;
            fn word(&self) -> String {
                self.to_string()
            }
            fn read(word: &str) -> Result<Self, String> {
                Ok(word.into())
            }
        }
    )*};
}

names! {
    String, None, "";
    Name, Some(Among::Groups), "";
    ShiftId, Some(Among::Shifts), "With none chosen, any shift.";
}

/// Types that are one of a few words.
macro_rules! choices {
    ($($type:ty { $($word:literal => $value:path),* })*) => {$(
        impl $crate::values::field::Word for $type {
            const AMONG: Option<$crate::values::field::Among> = Some($crate::values::field::Among::Words(&[$($word),*]));
            fn word(&self) -> String {
                match *self { $($value => $word,)* }.to_owned()
            }
            fn read(word: &str) -> Result<Self, String> {
                match word {
                    $($word => Ok($value),)*
                    _ => Err(format!("{word:?} is not a choice; take one of {}", [$($word),*].join(", "))),
                }
            }
        }
    )*};
}

pub(crate) use choices;

const NO: bool = false;
const YES: bool = true;

choices! {
    bool { "no" => NO, "yes" => YES }
}

impl Word for Date {
    const HELP: &'static str = "A date, such as 2027-01-04.";

    fn word(&self) -> String {
        self.to_string()
    }

    fn read(word: &str) -> Result<Self, String> {
        Self::strptime("%Y-%m-%d", word).map_err(|_| format!("{word:?} is not a date; write one such as 2027-01-04"))
    }
}

/// An earliest and a latest.
impl Word for (Clock, Clock) {
    fn word(&self) -> String {
        TimeRange { start: self.0, end: self.1 }.to_string()
    }

    fn read(word: &str) -> Result<Self, String> {
        word.parse().map(|range: TimeRange| (range.start, range.end))
    }
}

/// A shortest and a longest.
impl Word for (Minutes, Minutes) {
    fn word(&self) -> String {
        if self.0 == self.1 { self.0.to_string() } else { format!("{}-{}", self.0, self.1) }
    }

    fn read(word: &str) -> Result<Self, String> {
        let (least, most): (&str, &str) =
            word.split_once(['-', '–']).or(word.split_once(" to ")).unwrap_or((word, word));
        Ok((least.trim().parse()?, most.trim().parse()?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn money_is_read_as_the_screen_writes_it() {
        for (typed, due) in
            [("€75", "75"), ("£6,200.50", "6200.5"), ("6 200 €", "6200"), ("12,5", "12.5"), ("1,200,000", "1200000")]
        {
            assert_eq!(Money::read(typed), due.parse(), "{typed}");
        }
        assert_eq!(Money::read("6,200"), Ok(Money::whole(6200)));
        assert!(Money::read("12,125").unwrap_err().contains("write 12125 or 12.125"));
    }
}
