//! Each type of value with its reader, its help and its words.

use jiff::civil::Date;

use super::{Context, days, dotted, length_in_words, named, numbers, times};
use crate::values::field::{Among, Word};
use crate::values::{Absence, Clock, Days, Heads, Hours, Minutes, Money, Name, Percent, Seconds, ShiftId, TimeRange};

/// Types that a field shows as a file spells them.
macro_rules! kinds {
    ($($type:ty, $help:literal, |$typed:ident, $context:pat_param| $read:expr, { $($rest:item)* })*) => {$(
        impl Word for $type {
            const HELP: &'static str = $help;
            fn word(&self) -> String {
                self.to_string()
            }
            fn read(word: &str) -> Result<Self, String> {
                Self::read_in(word, &Context::default())
            }
            fn read_in($typed: &str, $context: &Context) -> Result<Self, String> {
                $read
            }
            $($rest)*
        }
    )*};
}

fn or_zero(typed: &str) -> &str {
    if typed.is_empty() { "0" } else { typed }
}

kinds! {
    Money, "An amount, such as 12 or 12.50.", |typed, _| numbers::amount(or_zero(typed)), {
        fn in_words(&self) -> String {
            numbers::amount_in_words(*self)
        }
        fn other_reading(&self, typed: &str) -> Option<String> {
            numbers::other_amount(typed)
        }
    }

    Percent, "A percentage, such as 25.", |typed, _| numbers::percent(or_zero(typed)), {}

    Heads, "A number of people, such as 6 or 5.5.", |typed, _| {
        numbers::decimal(typed).map_err(|_| format!("{typed:?} is not a number of people; write one such as 6 or 5.5"))
    }, {}

    Hours, "Hours, such as 35, 37.5 or 7h36.", |typed, _| times::amount_of_hours(or_zero(typed)), {
        fn in_words(&self) -> String {
            length_in_words(self.0)
        }
    }

    Minutes, "A length, such as 30m, 11h or 1h30.", |typed, context| times::length(typed, context.length), {
        fn in_words(&self) -> String {
            length_in_words(*self)
        }
    }

    Seconds, "A length, such as 20s or 3m.", |typed, _| times::seconds(typed), {
        fn in_words(&self) -> String {
            times::seconds_in_words(*self)
        }
    }

    Clock, "A time of day, such as 7, 09:30 or 5pm.", |typed, _| times::clock(typed), {
        fn other_reading(&self, typed: &str) -> Option<String> {
            times::other_clock(*self, typed)
        }
    }

    TimeRange, "From and to, such as 21:00-06:00.", |typed, context| times::hours(typed, &context.work), {
        fn read_list(typed: &str, context: &Context) -> Result<Vec<Self>, String> {
            times::stretches(typed, &context.work)
        }
        fn in_words(&self) -> String {
            Self::list_in_words(&[*self])
        }
        fn list_in_words(list: &[Self]) -> String {
            let each: Vec<String> = list.iter().map(|it| format!("{} to {}", it.start, it.end)).collect();
            let length = list.iter().map(|it| it.next_from(Minutes::ZERO).length()).sum();
            format!("{}, {}", each.join(" and "), length_in_words(length))
        }
        fn other_reading(&self, typed: &str) -> Option<String> {
            times::other_reading(*self, typed)
        }
    }

    Date, "A date, such as 4 Jan or 2027-01-04.", |typed, context| days::date(typed, context.near), {
        fn read_list(typed: &str, context: &Context) -> Result<Vec<Self>, String> {
            days::dates(typed, context.near)
        }
        fn in_words(&self) -> String {
            days::date_in_words(*self)
        }
    }

    Days, "Such as Sun, Mon-Fri, weekends, holidays, 6 Jan, or 6 Jan to 10 Jan.",
    |typed, context| days::days(typed, context.near), {
        fn read_list(typed: &str, context: &Context) -> Result<Vec<Self>, String> {
            days::list_of_days(typed, context.near)
        }
        fn in_words(&self) -> String {
            days::in_words(*self)
        }
        fn list_in_words(list: &[Self]) -> String {
            let each = list.iter().map(Self::in_words);
            if list.iter().any(|it| it.dates().is_some()) { dotted(each) } else { Vec::from_iter(each).join(", ") }
        }
    }

    Absence, "Such as Sat, Mon-Wed, Tue 17-22, 6 Jan, or 6 Jan to 10 Jan, between commas.", |typed, context| {
        match days::absences(typed, context)?[..] {
            [only] => Ok(only),
            _ => Err(format!("{typed:?} is not one absence; write one such as Tue 17-22")),
        }
    }, {
        fn read_list(typed: &str, context: &Context) -> Result<Vec<Self>, String> {
            days::absences(typed, context)
        }
        fn in_words(&self) -> String {
            let hours = self.time.map(|time| format!(" {} to {}", time.start, time.end));
            days::in_words(self.days) + &hours.unwrap_or_default()
        }
        fn other_reading(&self, typed: &str) -> Option<String> {
            times::other_reading(self.time?, typed)
        }
    }
}

/// An earliest and a latest.
impl Word for (Clock, Clock) {
    fn word(&self) -> String {
        TimeRange { start: self.0, end: self.1 }.to_string()
    }

    fn read(word: &str) -> Result<Self, String> {
        Self::read_in(word, &Context::default())
    }

    fn read_in(word: &str, context: &Context) -> Result<Self, String> {
        let range = times::hours(word, &context.work).map(|range| (range.start, range.end));
        range.or_else(|why| times::clock(word).map(|only| (only, only)).map_err(|_| why))
    }

    fn in_words(&self) -> String {
        format!("from {} to {}", self.0, self.1)
    }

    fn other_reading(&self, typed: &str) -> Option<String> {
        times::other_reading(TimeRange { start: self.0, end: self.1 }, typed)
    }
}

/// A shortest and a longest.
impl Word for (Minutes, Minutes) {
    fn word(&self) -> String {
        if self.0 == self.1 { self.0.to_string() } else { format!("{}-{}", self.0, self.1) }
    }

    fn read(word: &str) -> Result<Self, String> {
        times::lengths(word)
    }

    fn in_words(&self) -> String {
        let (least, most) = (length_in_words(self.0), length_in_words(self.1));
        if least == most { least } else { format!("from {least} to {most}") }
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
                numbers::whole(word)
            }
            fn list_in_words(list: &[Self]) -> String {
                if let [only] = list { only.to_string() } else { named("figure", list) }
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
            /// A name needs no saying back, unless it looks like a list.
            fn in_words(&self) -> String {
                if self.as_str().contains([',', ';']) { format!("one name, with its commas: {self}") } else { String::new() }
            }
            fn list_in_words(list: &[Self]) -> String {
                named("name", list)
            }
        }
    )*};
}

names! {
    String, None, "";
    Name, Some(Among::Groups), "";
    ShiftId, Some(Among::Shifts), "With none chosen, any shift.";
}
