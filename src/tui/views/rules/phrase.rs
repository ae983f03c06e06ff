//! A typed sentence as its people, shifts, weekdays, numbers and other words.

use jiff::civil::Weekday;

use super::house_rules;
use crate::scenario::{Days, Name, Person, Roster, Shift, ShiftId};
use crate::tui::text;
use crate::values::field::Among;

const NUMBERS: [&str; 12] =
    ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];
/// A shift or a person with such a name needs more than the word to be meant: "Day shifts", or a capital in "Max".
const EVERYDAY_WORDS: [&str; 11] = ["day", "shift", "week", "hour", "work", "off", "rest", "max", "min", "may", "will"];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A person, a tag, a skill or a contract.
    Who(Name),
    Shifts(Vec<ShiftId>),
    Days(Days),
    /// With any unit that is joined to it: `3`, `37.5`, `22:00`, `10pm`.
    Number(String),
    /// In lower case, and in the singular.
    Word(String),
}

/// What a roster's shifts and people, and the days, can be called.
pub struct Vocabulary {
    /// Of two that fit equally, the first is meant.
    names: Vec<(Vec<String>, Token)>,
    /// The shifts of work that the planner gives.
    pub shifts: Vec<ShiftId>,
    pub people: Vec<Name>,
}

#[derive(PartialEq)]
pub struct Phrase(pub Vec<Token>);

/// `35h` is two words, and `can't` one.
fn split(text: &str) -> Vec<String> {
    let text = text.replace(['\'', '’'], "");
    let pieces = text.split(|letter: char| !letter.is_alphanumeric() && !".:".contains(letter));
    let words = pieces.map(|piece| piece.trim_matches(['.', ':'])).filter(|word| !word.is_empty());
    let parted = |word: &str| match word.strip_suffix('h').or(word.strip_suffix("hrs")) {
        Some(figure) if figure.parse::<f64>().is_ok() => vec![figure.to_owned(), "hour".to_owned()],
        _ => vec![word.to_owned()],
    };
    words.flat_map(parted).collect()
}

fn singular(word: &str) -> String {
    let word = text::folded(word);
    let without = |ending: &str| word.strip_suffix(ending).filter(|rest| rest.len() > 2 && !rest.ends_with('s'));
    let irregular =
        [("ies", "y"), ("ches", "ch")].into_iter().find_map(|(end, own)| Some(format!("{}{own}", without(end)?)));
    irregular.or(without("s").map(str::to_owned)).unwrap_or(word.clone())
}

fn key(name: &str) -> Vec<String> {
    split(name).iter().map(|word| singular(word)).collect()
}

fn shift_names(roster: &Roster) -> Vec<(String, Token)> {
    let mut names = Vec::new();
    for shift in &roster.shifts {
        let is_named = |name: &str| roster.shifts.iter().any(|other| other.label() == name);
        let label = if is_named(shift.family()) { shift.label() } else { shift.family() };
        let family = roster.shifts.iter().filter(|other| other.id == shift.id || other.family() == label);
        let own = (label != shift.label()).then(|| (shift.label().to_owned(), Token::Shifts(vec![shift.id.clone()])));
        names.extend(own);
        let token = Token::Shifts(family.map(|other| other.id.clone()).collect());
        let forms = match EVERYDAY_WORDS.contains(&singular(label).as_str()) {
            true => vec![format!("{label} shift")],
            false => vec![label.to_owned(), format!("{}ing", label.trim_end_matches('e'))],
        };
        // A code of one letter would take the "a" of "a week".
        names.extend(forms.into_iter().filter(|form| form.len() > 1).map(|form| (form, token.clone())));
    }
    names.extend(roster.tags_of_shifts().into_iter().map(|tag| (tag.to_string(), Token::Shifts(vec![tag.clone()]))));
    let usual = house_rules::usual_names(roster).into_iter().filter(|(_, ids)| !ids.is_empty());
    names.extend(usual.map(|(word, ids)| (word.to_owned(), Token::Shifts(ids))));
    let work = || roster.shifts.iter().filter(|shift| is_given(shift));
    let longest = work().map(|shift| shift.lengths().1).max();
    let long = Vec::from_iter(work().filter(|shift| Some(shift.lengths().1) == longest).map(|shift| shift.id.clone()));
    names.extend((long.len() < work().count()).then(|| ("long".to_owned(), Token::Shifts(long))));
    names
}

fn day_names() -> Vec<(String, Token)> {
    let week = || Weekday::Monday.cycle_forward().take(7);
    let forms = |day: Weekday| [format!("{day:?}"), format!("{day:?}")[..3].to_owned()];
    let mut names = Vec::from_iter(week().flat_map(|day| forms(day).map(|form| (form, Days::Every(day)))));
    let others = [
        ("tues", Days::Every(Weekday::Tuesday)),
        ("thurs", Days::Every(Weekday::Thursday)),
        ("weekend", Days::Weekend),
        ("weekday", Days::Weekdays(Weekday::Monday, Weekday::Friday)),
        ("public holiday", Days::Holiday),
        ("bank holiday", Days::Holiday),
    ];
    names.extend(others.map(|(name, days)| (name.to_owned(), days)));
    names.into_iter().map(|(name, days)| (name, Token::Days(days))).collect()
}

/// In full, and by any one part of their name that no one else has.
fn people_names(roster: &Roster) -> Vec<(String, Token)> {
    let who = |name: &str| Token::Who(name.into());
    let all = Among::Anyone.options(roster).into_iter().filter(|name| !name.starts_with(|it: char| it.is_numeric()));
    let mut names = Vec::from_iter(all.map(|name| (name.clone(), who(&name))));
    // Before anyone has the tag, a rule for minors must not become one for everyone.
    names.push((Person::MINOR.to_owned(), who(Person::MINOR)));
    let staff = roster.staff.iter().filter(|person| person.count.is_none()).map(|person| person.name.as_str());
    let mut parts = Vec::from_iter(staff.flat_map(|name| name.split(' ').map(move |part| (part, name))));
    parts.retain(|(part, _)| part.chars().count() > 2 && part.starts_with(char::is_uppercase));
    parts.sort_unstable();
    let unique = parts.chunk_by(|one, next| one.0 == next.0).filter(|alike| alike.len() == 1);
    names.extend(unique.map(|alike| (alike[0].0.to_owned(), who(alike[0].1))));
    names
}

fn is_given(shift: &Shift) -> bool {
    !shift.by_hand && !shift.alongside
}

impl Vocabulary {
    pub fn of(roster: &Roster) -> Self {
        let names = [day_names(), shift_names(roster), people_names(roster)].into_iter().flatten();
        Self {
            names: names.map(|(name, token)| (key(&name), token)).filter(|(words, _)| !words.is_empty()).collect(),
            shifts: roster.shifts.iter().filter(|shift| is_given(shift)).map(|shift| shift.id.clone()).collect(),
            people: roster.people(),
        }
    }

    pub fn read(&self, typed: &str) -> Phrase {
        // "Days only" speaks of a shift, as "Day shifts only" does.
        let typed = typed.replace("ays only", "ays shift only").replace("only days", "only days shift");
        let typed = self.with_ranges_spelled(&typed);
        let (raw, words) = (split(&typed), key(&typed));
        let (mut tokens, mut at) = (Vec::new(), 0);
        while at < words.len() {
            let is_a_figure = |word: &String| word.starts_with(|it: char| it.is_ascii_digit());
            let is_a_name = raw[at].starts_with(char::is_uppercase) && !words.get(at + 1).is_some_and(is_a_figure);
            let fits = |(name, _): &&(Vec<String>, Token)| {
                words[at..].starts_with(name) && (name.len() > 1 || is_a_name || !EVERYDAY_WORDS.contains(&&*name[0]))
            };
            let named = self.names.iter().rev().filter(fits).max_by_key(|(name, _)| name.len());
            tokens.push(match (named, NUMBERS.iter().position(|&number| number == words[at])) {
                (Some((_, token)), _) => token.clone(),
                // "No one" counts nothing.
                (_, Some(place)) if at == 0 || words[at - 1] != "no" => Token::Number((place + 1).to_string()),
                _ if is_a_figure(&words[at]) => Token::Number(words[at].clone()),
                _ => Token::Word(words[at].clone()),
            });
            at += named.map_or(1, |(name, _)| name.len());
            if let [.., Token::Days(Days::Every(first)), Token::Word(to), Token::Days(Days::Every(last))] = &tokens[..]
                && to == "to"
            {
                let range = Token::Days(Days::Weekdays(*first, *last));
                tokens.truncate(tokens.len() - 3);
                tokens.push(range);
            }
        }
        Phrase(tokens)
    }

    /// `Mon-Fri` becomes `Mon to Fri`.
    fn with_ranges_spelled(&self, typed: &str) -> String {
        let is_a_day =
            |word: &str| self.names.iter().any(|(name, token)| matches!(token, Token::Days(_)) && *name == key(word));
        let spelled = |word: &str| match word.split_once('-') {
            Some((first, last)) if is_a_day(first) && is_a_day(last) => format!("{first} to {last}"),
            _ => word.to_owned(),
        };
        Vec::from_iter(typed.split(' ').map(spelled)).join(" ")
    }
}

impl Token {
    pub fn is(&self, words: &[&str]) -> bool {
        matches!(self, Self::Word(word) if words.contains(&word.as_str()))
    }
}

impl Phrase {
    pub fn has(&self, words: &[&str]) -> bool {
        self.0.iter().any(|token| token.is(words))
    }

    /// Whether one of `first` comes straight before one of `second`.
    pub fn has_pair(&self, first: &[&str], second: &[&str]) -> bool {
        self.0.windows(2).any(|pair| pair[0].is(first) && pair[1].is(second))
    }

    /// What comes before the first of some words, and what comes after it.
    pub fn around(&self, words: &[&str]) -> Option<(Self, Self)> {
        let at = self.0.iter().position(|token| token.is(words))?;
        Some((Self(self.0[..at].to_vec()), Self(self.0[at + 1..].to_vec())))
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(self.0.iter().filter(|token| !other.0.contains(token)).cloned().collect())
    }

    pub fn people(&self) -> Vec<Name> {
        self.each(|token| if let Token::Who(name) = token { vec![name.clone()] } else { Vec::new() })
    }

    pub fn shifts(&self) -> Vec<ShiftId> {
        self.each(|token| if let Token::Shifts(ids) = token { ids.clone() } else { Vec::new() })
    }

    pub fn days(&self) -> Vec<Days> {
        self.each(|token| if let Token::Days(days) = token { vec![*days] } else { Vec::new() })
    }

    /// Each number, with what follows it. An age, as in "under 18", is passed over.
    pub fn numbers(&self) -> Vec<(&str, &[Token])> {
        let is_an_age = |at: usize| at > 0 && self.0[at - 1].is(&["under"]) && self.0[at] == Token::Number("18".into());
        let number = |at: usize| match &self.0[at] {
            Token::Number(figure) if !is_an_age(at) => Some((figure.as_str(), &self.0[at + 1..])),
            _ => None,
        };
        (0..self.0.len()).filter_map(number).collect()
    }

    fn each<T: PartialEq>(&self, of: impl Fn(&Token) -> Vec<T>) -> Vec<T> {
        let mut all = Vec::new();
        for item in self.0.iter().flat_map(of) {
            if !all.contains(&item) {
                all.push(item);
            }
        }
        all
    }
}
