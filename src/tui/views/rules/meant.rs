//! The rule that a typed sentence means. A search by words cannot tell "together" from "never together".

use jiff::civil::Weekday;

use super::phrase::{Phrase, Token, Vocabulary};
use crate::rules::kinds::{
    self, Apart, Budget, Curfew, DaysInARow, DaysOff, DaysOffInARow, NeverAfter, Rest, RestAfterNights, Shifts,
    SplitDays, Together, Weekends, WeekendsInARow, WeekendsOff, WeeklyRest,
};
use crate::rules::{Role, Rule};
use crate::scenario::{Clock, Days, Hours, Minutes, Money, Name, Per, TimeRange};
use crate::values::field::{Value, Word};

const NEGATIONS: [&str; 16] = [
    "no", "not", "never", "nobody", "noone", "none", "cant", "cannot", "dont", "doesnt", "wont", "mustnt", "shouldnt",
    "avoid", "ban", "stop",
];
/// Each belongs to a rule that is not read here, which the search then finds.
const OTHER_SUBJECTS: [&str; 23] = [
    "pay",
    "premium",
    "extra",
    "budget",
    "fair",
    "share",
    "break",
    "overtime",
    "average",
    "single",
    "lone",
    "isolated",
    "double",
    "count",
    "alternate",
    "start",
    "split",
    "whole",
    "free",
    "contract",
    "people",
    "staff",
    "leave",
];
const IN_A_ROW: [&str; 5] = ["row", "consecutive", "running", "straight", "back"];
const EXCEPT: [&str; 3] = ["except", "excluding", "but"];

#[derive(Clone, Copy, PartialEq)]
enum Limit {
    Least,
    Most,
    /// "More than", and "fewer than".
    Above,
    Below,
}

struct Sentence<'a> {
    phrase: Phrase,
    vocabulary: &'a Vocabulary,
    is_negative: bool,
}

/// `None` where the words are no more than a search.
pub fn rule(typed: &str, vocabulary: &Vocabulary) -> Option<Rule> {
    let phrase = vocabulary.read(typed);
    if let Some(rule) = budget(&phrase) {
        return Some(rule);
    }
    let sentence = Sentence { is_negative: phrase.has(&NEGATIONS), phrase, vocabulary };
    if sentence.phrase.has(&OTHER_SUBJECTS) || sentence.phrase.has_pair(&["every"], &["other"]) {
        return sentence.split_days();
    }
    let readings = [Sentence::curfew, Sentence::succession, Sentence::run, Sentence::hours, Sentence::count];
    let for_its_people = readings.iter().find_map(|read| read(&sentence)).map(|mut rule| {
        bind(&mut rule, &sentence.phrase);
        rule
    });
    for_its_people.or_else(|| sentence.company()).or_else(|| sentence.only()).or_else(|| sentence.ban())
}

/// "Budget 6000 a week".
fn budget(phrase: &Phrase) -> Option<Rule> {
    let [(figure, _)] = phrase.numbers()[..] else { return None };
    let per = if phrase.has(&["month", "monthly"]) { Per::Month } else { Per::Week };
    let mut rule = Budget { max: Money::read(figure).ok().filter(|_| phrase.has(&["budget"]))?, per }.into();
    bind(&mut rule, phrase);
    Some(rule).filter(|_| !phrase.has(&["bank", "agency"]))
}

/// Puts the people that were typed into a rule that the search found. A bare kind takes the shifts and days too.
pub fn fill_in(rule: &mut Rule, is_a_kind: bool, phrase: &Phrase) {
    bind(rule, phrase);
    let (mut shifts, days) = (phrase.shifts(), phrase.days());
    for parameter in rule.kind.parameters().into_iter().filter(|_| is_a_kind) {
        if parameter.key == "on" && !days.is_empty() {
            parameter.value.set_text(&days.text()).expect("days are read as they are written");
        } else if let Role::Shifts(held) = parameter.value.role()
            && held.is_empty()
        {
            *held = std::mem::take(&mut shifts);
        }
    }
}

fn bind(rule: &mut Rule, phrase: &Phrase) {
    let (who, except) = match phrase.around(&EXCEPT) {
        Some((before, after)) => (before.people(), after.people()),
        None => (phrase.people(), Vec::new()),
    };
    if !who.is_empty() || !except.is_empty() {
        (rule.who, rule.except) = (who, except);
    }
}

fn other_days(days: &[Days]) -> Vec<Days> {
    let is_other = |day: &Weekday| days.iter().all(|named| named.weekdays().all(|own| own != *day));
    Weekday::Monday.cycle_forward().take(7).filter(is_other).map(Days::Every).collect()
}

impl Sentence<'_> {
    fn limit(&self) -> Option<Limit> {
        let has = |words: &[&str]| self.phrase.has(words);
        let (is_above, is_below) = (has(&["more", "over", "exceed", "longer"]), has(&["less", "fewer"]));
        let is_after = self.phrase.has_pair(&["or"], &["more", "less", "fewer"]);
        Some(match () {
            () if has(&["least", "min", "minimum"]) => Limit::Least,
            () if has(&["most", "max", "maximum", "limit", "only", "up", "cap"]) => Limit::Most,
            () if is_after && is_above => {
                if self.is_negative {
                    Limit::Below
                } else {
                    Limit::Least
                }
            }
            () if is_after => {
                if self.is_negative {
                    Limit::Above
                } else {
                    Limit::Most
                }
            }
            () if is_above => {
                if self.is_negative {
                    Limit::Most
                } else {
                    Limit::Above
                }
            }
            () if is_below => {
                if self.is_negative {
                    Limit::Least
                } else {
                    Limit::Below
                }
            }
            () if self.is_negative => Limit::Below,
            () => return None,
        })
    }

    /// The least and the most that a count allows.
    fn ends(&self, count: u16, usual: Limit) -> (Option<u16>, Option<u16>) {
        match self.limit().unwrap_or(usual) {
            Limit::Least => (Some(count), None),
            Limit::Above => (Some(count.saturating_add(1)), None),
            Limit::Most => (None, Some(count)),
            Limit::Below => (None, Some(count.saturating_sub(1))),
        }
    }

    fn per(&self) -> Option<Per> {
        let each = |unit: &str| self.phrase.has_pair(&["a", "per", "each", "every", "the"], &[unit]);
        let stretch = self.phrase.numbers().into_iter().skip(1).find_map(|(figure, rest)| match rest.first()? {
            unit if unit.is(&["day"]) => figure.parse().ok().map(Per::Days),
            unit if unit.is(&["week"]) => figure.parse().ok().map(Per::Weeks),
            _ => None,
        });
        let named = [("week", "weekly", Per::Week), ("month", "monthly", Per::Month), ("day", "daily", Per::Day)];
        let mut named = named.into_iter().chain([("fortnight", "fortnightly", Per::Weeks(2))]);
        stretch.or(named.find(|&(unit, word, _)| each(unit) || self.phrase.has(&[word])).map(|it| it.2))
    }

    /// The first number, if it counts days or shifts.
    fn count_of_days(&self) -> Option<u16> {
        let (figure, rest) = *self.phrase.numbers().first()?;
        let is_a_unit = |token: &Token| {
            matches!(token, Token::Shifts(_) | Token::Days(_)) || token.is(&["day", "shift", "in", "working"])
        };
        figure.parse().ok().filter(|_| rest.iter().find(|token| !token.is(&IN_A_ROW)).is_some_and(is_a_unit))
    }

    /// "At most 3 split shifts a week", "no doubles on Sundays".
    fn split_days(&self) -> Option<Rule> {
        let is_of_something_else = self.phrase.has(&["count", "pay", "time", "off"]) || self.phrase.has(&IN_A_ROW);
        if !self.phrase.has(&["split", "double"]) || is_of_something_else || !self.phrase.shifts().is_empty() {
            return None;
        }
        let max = match self.phrase.numbers().first() {
            Some((figure, _)) => self.ends(figure.parse().ok()?, Limit::Most).1?,
            None => self.is_negative.then_some(0)?,
        };
        let mut rule =
            SplitDays { max: max.into(), per: self.per().unwrap_or(Per::Week), on: self.phrase.days() }.into();
        bind(&mut rule, &self.phrase);
        Some(rule)
    }

    /// "Léo not after 22:00".
    fn curfew(&self) -> Option<Rule> {
        let is_after = self.phrase.has(&["after", "past"]);
        let (_, rest) = self.phrase.around(&["after", "past", "before"]).filter(|_| self.is_negative)?;
        let [Token::Number(figure), following @ ..] = &rest.0[..] else { return None };
        let time = match following.first() {
            Some(Token::Word(half)) if ["am", "pm"].contains(&half.as_str()) => format!("{figure}{half}"),
            Some(unit) if matches!(unit, Token::Shifts(_)) || unit.is(&["day", "shift"]) => return None,
            _ if is_after && figure.parse().is_ok_and(|hour: u8| (1..12).contains(&hour)) => format!("{figure}pm"),
            _ => figure.clone(),
        };
        let (time, morning) = (Clock::read(&time).ok()?, Clock::at(Minutes::hours(6)));
        let (start, end) = if is_after { (time, morning) } else { (Clock::default(), time) };
        Some(Curfew { between: Some(TimeRange { start, end }), on: self.phrase.days() }.into())
    }

    /// "No early after a late", "2 days off after nights".
    fn succession(&self) -> Option<Rule> {
        let after = self.phrase.around(&["after", "following"]).map(|(next, first)| (first, next));
        let (first, next) = after.or_else(|| self.phrase.around(&["then", "before", "followed"]))?;
        let count = |part: &Phrase| part.numbers().first().and_then(|(figure, _)| figure.parse::<u16>().ok());
        match (first.shifts(), next.shifts()) {
            (of, _) if of.is_empty() || !self.phrase.days().is_empty() => None,
            (of, none) if none.is_empty() && next.has(&["off"]) && !self.is_negative => {
                Some(RestAfterNights { days: count(&next).unwrap_or(1), of, run: count(&first) }.into())
            }
            (first, next) if !next.is_empty() && self.is_negative && self.phrase.numbers().is_empty() => {
                Some(NeverAfter { first, next, on: Vec::new() }.into()).filter(|_| !self.phrase.has(&["off"]))
            }
            _ => None,
        }
    }

    /// "No more than 3 long days in a row".
    fn run(&self) -> Option<Rule> {
        let is_off = self.phrase.has(&["off"]);
        if !self.phrase.has(&IN_A_ROW) || is_off && self.per().is_some() {
            return None;
        }
        // "No nights back to back" bars two.
        let count = self.count_of_days().or((self.is_negative && self.phrase.numbers().is_empty()).then_some(2))?;
        let ((min, max), at_edges) = (self.ends(count, if is_off { Limit::Least } else { Limit::Most }), false);
        let is_of_a_weekend = |days: &Days| days.weekdays().all(|day| day.to_monday_zero_offset() >= 5);
        match self.phrase.days() {
            none if none.is_empty() && is_off => Some(DaysOffInARow { min, max, at_edges }.into()),
            none if none.is_empty() => Some(DaysInARow { min, max, of: self.phrase.shifts(), at_edges }.into()),
            mut on if !is_off && on.iter().all(is_of_a_weekend) => {
                on.retain(|&days| days != Days::Weekend);
                Some(WeekendsInARow { min, max, on, at_edges }.into())
            }
            _ => None,
        }
    }

    /// "At most 30 hours a week", "11 hours between shifts".
    fn hours(&self) -> Option<Rule> {
        let (figure, rest) = *self.phrase.numbers().first()?;
        let hours = Hours::read(figure).ok().filter(|_| rest.first().is_some_and(|unit| unit.is(&["hour"])))?;
        if self.phrase.has(&["between", "rest", "off", "gap"]) {
            return Some(match self.per() {
                Some(Per::Week) => WeeklyRest { min: hours.0, overrun: None }.into(),
                _ => Rest { min: hours.0, after: self.phrase.shifts() }.into(),
            });
        }
        let usual =
            if hours.0 <= Minutes::hours(13) && self.phrase.has(&["day", "shift"]) { Per::Day } else { Per::Week };
        let limit = self.limit().or(self.per().map(|_| Limit::Most))?;
        let (min, max) =
            if matches!(limit, Limit::Least | Limit::Above) { (Some(hours), None) } else { (None, Some(hours)) };
        let (of, per, on) = (self.phrase.shifts(), self.per().unwrap_or(usual), self.phrase.days());
        Some(kinds::Hours { min, max, of, per, on, ..Default::default() }.into())
    }

    /// "At most 2 Saturdays a month", "2 days off a week", "1 weekend off in 3".
    fn count(&self) -> Option<Rule> {
        let (count, on, per) = (self.count_of_days()?, self.phrase.days(), self.per());
        let (is_off, of) = (self.phrase.has(&["off"]), self.phrase.shifts());
        if self.phrase.has(&["after", "before"]) {
            return None;
        }
        if matches!(self.phrase.numbers()[0].1.first(), Some(Token::Days(Days::Weekend))) && of.is_empty() {
            return self.weekends(count, is_off);
        }
        let usual = if on.is_empty() { Per::Week } else { Per::Month };
        if is_off {
            let together = self.phrase.has(&IN_A_ROW) || self.phrase.has(&["together"]);
            let min = self.ends(count, Limit::Least).0.filter(|_| of.is_empty())?;
            return Some(DaysOff { min, per: per.unwrap_or(usual), together, on }.into());
        }
        (self.limit().is_some() || per.is_some()).then(|| {
            let (min, max) = self.ends(count, Limit::Most);
            let (min, max, per) = (min.map(u32::from), max.map(u32::from), per.unwrap_or(usual));
            Shifts { min, max, of, per, on, ..Shifts::default() }.into()
        })
    }

    /// A month is taken as four weekends.
    fn weekends(&self, count: u16, is_off: bool) -> Option<Rule> {
        let every = self.phrase.numbers().get(1).and_then(|(figure, _)| figure.parse::<u8>().ok());
        let every = every.or((self.per() == Some(Per::Month)).then_some(4));
        let (least, most) = self.ends(count, if is_off { Limit::Least } else { Limit::Most });
        let off = match every {
            None if is_off => return None,
            None => return Some(Weekends { max: most?, on: Vec::new() }.into()),
            Some(_) if is_off => least?,
            Some(every) => u16::from(every).checked_sub(most?)?,
        };
        Some(WeekendsOff { off: off.try_into().ok()?, every: every?, on: Vec::new() }.into())
    }

    /// "Ann and Ben never together", "Léo only with Marc".
    fn company(&self) -> Option<Rule> {
        let (phrase, who) = (&self.phrase, self.phrase.people());
        if !phrase.numbers().is_empty() || phrase.has(&["off"]) {
            return None;
        }
        let (of, on) = (phrase.shifts(), phrase.days());
        let together = |who: Vec<Name>, with: Vec<Name>| {
            Rule::from(Together { with, of: of.clone(), on: on.clone() }).only_for(who)
        };
        let sides = phrase.around(&["with", "without"]).map(|(one, other)| (one.people(), other.people()));
        let sides = sides.filter(|(one, other)| !one.is_empty() && !other.is_empty());
        if phrase.has(&["alone"]) && self.is_negative && !who.is_empty() && sides.is_none() {
            let others = self.vocabulary.people.iter().filter(|name| who.len() > 1 || !who.contains(name));
            return Some(together(who.clone(), others.cloned().collect()));
        }
        let says_apart = phrase.has(&["apart", "separate", "separately", "without", "different"]);
        let says_together = phrase.has(&["together"]) || who.len() > 1 && phrase.has(&["same", "both", "with"]);
        let are_apart = says_apart != self.is_negative;
        match sides {
            _ if !says_apart && !says_together => None,
            _ if who.len() < 2 && !(self.is_negative && phrase.has(&["together"])) => None,
            _ if are_apart => Some(Rule::from(Apart { of: of.clone(), on: on.clone() }).only_for(who)),
            Some((one, other)) => Some(together(one, other)),
            None => Some(together(who, Vec::new())),
        }
    }

    /// "Ann nights only" bars her from the other shifts, and "only Ann works nights" bars the others from nights.
    fn only(&self) -> Option<Rule> {
        let (before, after) = self.phrase.around(&["only"]).filter(|_| self.is_plain() && !self.is_negative)?;
        let (mut of, mut on) = (self.phrase.shifts(), self.phrase.days());
        if of.is_empty() && on.is_empty() || self.phrase.has(&["off"]) {
            return None;
        }
        if matches!(after.0.first(), Some(Token::Who(_))) && before.shifts().is_empty() && before.days().is_empty() {
            let none = Shifts { max: Some(0), of, on, ..Shifts::default() };
            return Some(Rule { except: after.people(), ..none.into() });
        }
        if of.is_empty() || after.shifts().is_empty() && !after.days().is_empty() {
            on = Some(other_days(&on)).filter(|others| (1..7).contains(&others.len()))?;
        } else {
            let others = self.vocabulary.shifts.iter().filter(|shift| !of.contains(shift));
            of = Some(Vec::from_iter(others.cloned())).filter(|others| others.len() < self.vocabulary.shifts.len())?;
            of.first()?;
        }
        let mut rule = Shifts { max: Some(0), of, on, ..Shifts::default() }.into();
        bind(&mut rule, &self.phrase);
        Some(rule)
    }

    /// "No Wednesdays", "Ann off on Fridays".
    fn ban(&self) -> Option<Rule> {
        let (of, on) = (self.phrase.shifts(), self.phrase.days());
        let is_a_ban = match self.phrase.has(&["off", "unavailable"]) {
            true => !self.is_negative && of.is_empty() && !self.phrase.people().is_empty(),
            false => self.is_negative,
        };
        (is_a_ban && self.is_plain() && !(of.is_empty() && on.is_empty())).then(|| {
            let mut rule = Shifts { max: Some(0), of, on, ..Shifts::default() }.into();
            bind(&mut rule, &self.phrase);
            rule
        })
    }

    /// Whether it counts nothing, and relates nothing to anything else.
    fn is_plain(&self) -> bool {
        let relations = ["after", "before", "then", "between", "same", "together", "with", "alone", "more", "than"];
        self.phrase.numbers().is_empty() && !self.phrase.has(&relations) && !self.phrase.has(&IN_A_ROW)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::roster;

    const WARD: &str = r#"shifts: [(id: "E", name: "Early", start: "07:00", end: "15:00"),
        (id: "L", name: "Late", start: "13:00", end: "21:00"), (id: "LD", name: "Long day", start: "07:00", end: "19:30"),
        (id: "N", name: "Night", start: "21:00", end: "07:00")],
        staff: [(name: "Ann Lee"), (name: "Ben"), (name: "Max", tags: ["Minor"])]"#;

    #[test]
    fn a_sentence_gives_its_rule_with_its_people_numbers_shifts_and_days() {
        let vocabulary = Vocabulary::of(&roster(WARD));
        for (typed, meant) in [
            ("Ann and Ben never together", r#"Apart(who: ["Ann Lee", "Ben"])"#),
            ("ann can't work with ben on nights", r#"Apart(of: ["N"], who: ["Ann Lee", "Ben"])"#),
            ("Ann and Max not on the same shift", r#"Apart(who: ["Ann Lee", "Max"])"#),
            ("keep Ann and Ben apart", r#"Apart(who: ["Ann Lee", "Ben"])"#),
            ("Ann and Ben always together", r#"Together(who: ["Ann Lee", "Ben"])"#),
            ("Ben never without Ann", r#"Together(who: ["Ben"], with: ["Ann Lee"])"#),
            ("Ben only with Ann", r#"Together(who: ["Ben"], with: ["Ann Lee"])"#),
            ("Ben never alone", r#"Together(who: ["Ben"], with: ["Ann Lee", "Max"])"#),
            ("no more than 3 long days in a row", r#"DaysInARow(max: 3, of: ["LD"])"#),
            ("max 4 consecutive nights for Ben", r#"DaysInARow(max: 4, of: ["N"], who: ["Ben"])"#),
            ("never 3 nights in a row", r#"DaysInARow(max: 2, of: ["N"])"#),
            ("no back to back long days", r#"DaysInARow(max: 1, of: ["LD"])"#),
            ("at least two nights in a row", r#"DaysInARow(min: 2, of: ["N"])"#),
            ("no two weekends in a row", "WeekendsInARow(max: 1)"),
            ("nights only", r#"Shifts(max: 0, of: ["E", "L", "LD"])"#),
            ("Ben only works earlies and lates", r#"Shifts(max: 0, of: ["LD", "N"], who: ["Ben"])"#),
            ("only Ben works nights", r#"Shifts(max: 0, of: ["N"], except: ["Ben"])"#),
            ("Ann Mon-Thu only", r#"Shifts(max: 0, on: ["Fri", "Sat", "Sun"], who: ["Ann Lee"])"#),
            ("no Wednesdays", r#"Shifts(max: 0, on: ["Wed"])"#),
            ("Ben off on Fridays", r#"Shifts(max: 0, on: ["Fri"], who: ["Ben"])"#),
            ("minors don't work weekend lates", r#"Shifts(max: 0, of: ["L"], on: ["Weekend"], who: ["Minor"])"#),
            ("no one works Sundays except Ben", r#"Shifts(max: 0, on: ["Sun"], except: ["Ben"])"#),
            ("at most 2 Saturdays a month", r#"Shifts(max: 2, on: ["Sat"], per: Month)"#),
            ("Ben no fewer than 3 shifts a week", r#"Shifts(min: 3, per: Week, who: ["Ben"])"#),
            ("no more than 4 long days in any 7 days", r#"Shifts(max: 4, of: ["LD"], per: Days(7))"#),
            ("Ann max 30h a week", r#"Hours(max: 30, per: Week, who: ["Ann Lee"])"#),
            ("12 hours between shifts", r#"Rest(min: "12h")"#),
            ("3 days off a week", "DaysOff(min: 3, per: Week)"),
            ("1 weekend off in 4", "WeekendsOff(off: 1, every: 4)"),
            ("at most 1 weekend a month", "WeekendsOff(off: 3, every: 4)"),
            ("no long day after a night", r#"NeverAfter(first: ["N"], next: ["LD"])"#),
            ("3 days off after nights", r#"RestAfterNights(days: 3, of: ["N"])"#),
            ("3 split shifts a week", "SplitDays(max: 3, per: Week)"),
            ("no doubles for Ben on Sundays", r#"SplitDays(max: 0, per: Week, on: ["Sun"], who: ["Ben"])"#),
            ("budget 6000 a month", "Budget(max: 6000, per: Month)"),
            ("Max not after 8pm", r#"Curfew(between: "20:00-06:00", who: ["Max"])"#),
        ] {
            let meant = roster(&format!("rules: [{meant}]")).rules.pop();
            assert_eq!(rule(typed, &vocabulary), meant, "{typed}");
        }
    }

    #[test]
    fn a_shifts_name_stands_for_its_variants_too() {
        let vocabulary = Vocabulary::of(&roster(
            r#"shifts: [(id: "L", name: "Lunch", start: "10:00", end: "15:00"), (id: "L2", name: "Lunch 2", start: "11:00", end: "15:00"),
            (id: "E", name: "Evening", start: "18:00", end: "23:00")]"#,
        ));
        assert_eq!(
            rule("lunches only", &vocabulary).unwrap().sentence(),
            Rule::from(Shifts { max: Some(0), of: vec!["E".into()], ..Shifts::default() }).sentence()
        );
    }

    #[test]
    fn a_search_or_a_need_for_people_is_not_taken_for_a_rule() {
        let vocabulary = Vocabulary::of(&roster(WARD));
        let searches = [
            "",
            "nights",
            "split shifts",
            "a night counts double",
            "weekends off",
            "no single night",
            "no late, off, early",
            "no Sundays off",
        ];
        for typed in searches.into_iter().chain(["at least 2 people on nights", "at least 2 minors on lates"]) {
            assert_eq!(rule(typed, &vocabulary), None, "{typed}");
        }
    }
}
