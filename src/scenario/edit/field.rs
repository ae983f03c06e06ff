//! The fields of a form: values that can be shown as words and read back from them.

use jiff::civil::Date;

use crate::scenario::{
    Absence, Clock, Days, Figures, Hours, Minutes, Money, Name, Pattern, Per, Percent, Roster, Seconds, ShiftId, Tally,
    TimeRange,
};

/// Something that the planner edits in a form.
pub trait Record {
    fn fields(&mut self) -> Vec<Field<'_>>;
}

pub struct Field<'a> {
    pub label: &'static str,
    pub help: &'static str,
    /// `None` where the value is typed.
    pub among: Option<Among>,
    pub value: &'a mut dyn Value,
}

/// What a value is chosen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Among {
    Words(&'static [&'static str]),
    People,
    /// Contracts, pools and people.
    Groups,
    Shifts,
    Skills,
    Contracts,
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
        Self { label, help, among, value }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub fn among(self, among: Among) -> Self {
        Self { among: Some(among), ..self }
    }

    /// For a name that is being given, not chosen.
    pub fn typed(self) -> Self {
        Self { among: None, help: "", ..self }
    }
}

impl Among {
    pub fn options(self, roster: &Roster) -> Vec<String> {
        let contracts = || roster.contracts.iter().map(|contract| contract.name.to_string());
        let people = || roster.people().into_iter().map(|name| name.to_string());
        let pools = roster.staff.iter().filter(|entry| entry.count.is_some()).map(|pool| pool.name.to_string());
        match self {
            Self::Words(words) => words.iter().map(ToString::to_string).collect(),
            Self::People => people().collect(),
            Self::Groups => contracts().chain(pools).chain(people()).collect(),
            Self::Shifts => roster.shifts.iter().map(|shift| shift.id.to_string()).collect(),
            Self::Skills => roster.skills.iter().map(|skill| skill.name.to_string()).collect(),
            Self::Contracts => contracts().collect(),
        }
    }
}

fn pieces<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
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
impl Value for Vec<Figures> {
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
    Money, "0", "An amount, such as 12 or 12.50.";
    Percent, "0", "A percentage, such as 25.";
    Hours, "0", "Hours, such as 35, 37.5 or 7h36.";
    Minutes, "", "A length, such as 30m, 11h or 1h30.";
    Seconds, "", "A length, such as 20s or 3m.";
    Clock, "", "A time of day, such as 09:30.";
    TimeRange, "", "From and to, such as 21:00-06:00.";
    Days, "", "Such as Sat, Weekend, Holiday, 2027-01-06 or 2027-01-06..2027-01-10.";
    Absence, "", "Such as Sat, Tue 17:00-22:00, 2027-01-06 or 2027-01-06..2027-01-10, between commas.";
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
        impl Word for $type {
            const AMONG: Option<Among> = Some(Among::Words(&[$($word),*]));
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

const NO: bool = false;
const YES: bool = true;

choices! {
    bool { "no" => NO, "yes" => YES }
    Tally {
        "shifts" => Tally::Shifts, "hours" => Tally::Hours, "nights" => Tally::Nights,
        "weekends" => Tally::Weekends, "holidays" => Tally::Holidays, "stand-ins" => Tally::StandIns
    }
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

impl Word for Per {
    const HELP: &'static str = "plan, week (Monday to Sunday), day, or any run of so many days, such as 14 days.";

    fn word(&self) -> String {
        match self {
            Self::Plan => "plan".to_owned(),
            Self::Day => "day".to_owned(),
            Self::Week => "week".to_owned(),
            Self::Days(days) => format!("{days} days"),
        }
    }

    fn read(word: &str) -> Result<Self, String> {
        let lower: String = word.to_lowercase();
        let (number, unit): (&str, &str) =
            lower.split_at(lower.find(|it: char| !it.is_ascii_digit()).unwrap_or(lower.len()));
        match (number.parse::<u16>(), unit.trim()) {
            (Err(_), "plan") if number.is_empty() => Ok(Self::Plan),
            (Err(_), "week") if number.is_empty() => Ok(Self::Week),
            (Err(_), "day") if number.is_empty() => Ok(Self::Day),
            (Ok(days), "" | "day" | "days") => Ok(Self::Days(days)),
            (Ok(weeks), "week" | "weeks") => Ok(Self::Days(weeks.saturating_mul(7))),
            _ => Err(format!("{word:?} is not a stretch of days; write plan, week, day, or a length such as 14 days")),
        }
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

impl Word for Pattern {
    const HELP: &'static str =
        "Shift codes that repeat from a date, with - for a day off: E, E, L, -, - from 2027-01-04.";

    fn word(&self) -> String {
        format!("{} from {}", self.days.text(), self.from)
    }

    fn read(word: &str) -> Result<Self, String> {
        let (days, from): (&str, &str) =
            word.rsplit_once(" from ").ok_or("the pattern has no first date; end it like this: from 2027-01-04")?;
        let days: Vec<&str> = pieces(days, if days.contains(',') { &[','] } else { &[' '] });
        Ok(Self { from: Date::read(from.trim())?, days: days.into_iter().map(ShiftId::from).collect() })
    }
}
