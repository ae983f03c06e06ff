//! A rule's own fields. Their types say how they are checked, renamed, eased and swept, so no rule can be left out.

use std::collections::BTreeMap;

use super::day_run::DayRun;
use crate::values::field::{Among, Count, Field, Value, Word, pieces};
use crate::values::{DayOrWeek, Days, Hours, Minutes, Money, Name, Per, Percent, ShiftId, TimeRange, Weight};
use crate::workplace::Tally;

/// The fields that few rules set.
const RARE: &[&str] =
    &["weights", "at_edges", "brought_forward", "higher_after", "higher_percent", "worked_only", "with_balance"];

pub struct Parameter<'a> {
    /// Its name in a file.
    pub key: &'static str,
    pub label: &'static str,
    /// What it means while empty, where its type does not say.
    pub blank: Option<&'static str>,
    /// For a limit, which end it is: a least is eased by lowering it, and a most by raising it.
    pub end: Option<End>,
    pub value: &'a mut dyn HasRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Least,
    Most,
}

pub trait HasRole: Value {
    fn role(&mut self) -> Role<'_>;
}

pub enum Role<'a> {
    Figure(&'a mut dyn Figure),
    /// Ids and tags.
    Shifts(&'a mut Vec<ShiftId>),
    People(&'a mut Vec<Name>),
    Days(&'a [Days]),
    Per(Per),
    Run(&'a mut DayRun),
    Weights(&'a mut BTreeMap<ShiftId, Weight>),
    /// A figure for each of some people.
    Tallies(&'a mut BTreeMap<Name, u32>),
    /// It names nothing, and is no number.
    Setting,
}

/// What a figure counts, and so what its whole steps are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Count,
    Minutes,
    /// In hundredths of a percent.
    Percent,
    /// In whole units.
    Money,
}

pub trait Figure {
    fn scale(&self) -> Scale;
    /// `None` where it is left out.
    fn get(&self) -> Option<i64>;
    /// As nearly as its type allows.
    fn set(&mut self, steps: i64);
}

impl<'a> Parameter<'a> {
    pub fn field(self) -> Field<'a> {
        let (among, blank, help) = match self.value.role() {
            Role::Shifts(_) => (
                Some(Among::AnyShifts),
                "any shift",
                "Type the name of a shift or of a tag, or press Space for the list.",
            ),
            Role::People(_) => (Some(Among::Anyone), "", "Type a name, or press Space for the list."),
            Role::Days(_) => (None, "any day", ""),
            Role::Figure(figure) => {
                let help = if figure.scale() == Scale::Count { "A whole number." } else { "" };
                (None, if self.end.is_some() { "no limit" } else { "" }, help)
            }
            Role::Per(_) | Role::Run(_) | Role::Weights(_) | Role::Tallies(_) | Role::Setting => (None, "", ""),
        };
        let field = Field::new(self.label, self.value);
        let help = match self.key {
            "at_edges" => "With yes, a run that the plan's first or last day cuts short also counts as too short.",
            "whole_period" => {
                "For weeks before the plan that are not on record. With no, only the recorded weeks are averaged."
            }
            "without_leave" => "With yes, a week of leave does not make up for longer weeks of work.",
            "overrun" => "With 11, a rest from Saturday afternoon to Monday morning counts in full.",
            _ if help.is_empty() => field.help,
            _ => help,
        };
        let is_rare = RARE.contains(&self.key);
        Field { among: among.or(field.among), help, blank: self.blank.unwrap_or(blank), is_rare, ..field }
    }
}

macro_rules! figures {
    ($($type:ty: $scale:ident, $get:expr, $set:expr;)*) => {$(
        impl Figure for $type {
            fn scale(&self) -> Scale {
                Scale::$scale
            }

            fn get(&self) -> Option<i64> {
                Some($get(*self).into())
            }

            fn set(&mut self, steps: i64) {
                *self = $set(steps.clamp(0, i32::MAX.into()) as u32);
            }
        }
    )*};
}

figures! {
    u8: Count, u8::from, |steps| u8::try_from(steps).unwrap_or(u8::MAX);
    u16: Count, u16::from, |steps| u16::try_from(steps).unwrap_or(u16::MAX);
    u32: Count, u32::from, u32::from;
    Minutes: Minutes, |it: Minutes| it.0, |steps| Minutes(steps as i32);
    Hours: Minutes, |it: Hours| it.0.0, |steps| Hours(Minutes(steps as i32));
    Money: Money, |it: Money| (it.ticks() / Money::TICKS_PER_UNIT) as i64, |steps: u32| Money::whole(steps.into());
    Percent: Percent, Percent::basis_points, |steps: u32| Percent::whole((steps / 100).min(100));
}

impl<T: Figure + Default> Figure for Option<T> {
    fn scale(&self) -> Scale {
        T::default().scale()
    }

    fn get(&self) -> Option<i64> {
        self.as_ref()?.get()
    }

    fn set(&mut self, steps: i64) {
        self.get_or_insert_default().set(steps);
    }
}

macro_rules! roles {
    ($($($type:ty),* => $role:expr;)*) => {$($(
        impl HasRole for $type {
            fn role(&mut self) -> Role<'_> {
                let role: for<'a> fn(&'a mut Self) -> Role<'a> = $role;
                role(self)
            }
        }
    )*)*};
}

roles! {
    u8, u16, u32, Minutes, Hours, Money, Percent, Option<u16>, Option<u32>, Option<Hours>, Option<Percent> => |it| Role::Figure(it);
    Vec<ShiftId> => |it| Role::Shifts(it);
    Vec<Name> => |it| Role::People(it);
    Vec<Days>, Option<Days> => |it| Role::Days(it.as_slice());
    Per => |it| Role::Per(*it);
    DayRun => |it| Role::Run(it);
    BTreeMap<ShiftId, Weight> => |it| Role::Weights(it);
    BTreeMap<Name, u32> => |it| Role::Tallies(it);
    bool, DayOrWeek, Tally, Option<TimeRange> => |_| Role::Setting;
}

impl Word for Weight {
    const HELP: &'static str = "A shift and what it counts for, such as Night 2, Long day 1.5. Others count for 1.";

    fn word(&self) -> String {
        self.to_string()
    }

    fn read(word: &str) -> Result<Self, String> {
        match word.to_lowercase().as_str() {
            "half" => "0.5",
            "double" | "twice" => "2",
            "triple" | "treble" => "3",
            _ => word,
        }
        .parse()
    }
}

/// Names, each followed by its figure: `N 2, L 1.5`.
impl<K: Word + Ord, V: Word> Value for BTreeMap<K, V> {
    fn count(&self) -> Count {
        Count::Many
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(|(name, figure)| format!("{} {}", name.word(), figure.word())).collect()
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        let entry = |word: &&str| {
            let lacks_one = || format!("{word:?} needs a name and then a figure; write it like Night 2");
            let (name, figure) = word.rsplit_once([' ', '=', ':']).ok_or_else(lacks_one)?;
            Ok((K::read(name.trim_end_matches([' ', '=', ':']))?, V::read(figure)?))
        };
        *self = words.iter().map(entry).collect::<Result<Self, String>>()?;
        Ok(())
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        (if V::HELP.is_empty() { "A name and its figure, such as Ana 3, Ben 1." } else { V::HELP }, None)
    }

    fn set_text(&mut self, text: &str) -> Result<(), String> {
        self.set_words(&pieces(text, &[',', ';']))
    }
}
