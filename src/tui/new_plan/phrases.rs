//! Lists as a manager types them: opening hours, people with their terms, amounts, and who does what when.

use jiff::civil::{Date, Weekday};

use crate::scenario::{Days, Hours, Minutes, Money, Name, Opening, Roster, Sales, Span, nearest};
use crate::tui::dialog::Reader;
use crate::tui::{Outcome, text, typed};
use crate::values::field::Word;
use crate::values::typed::{amount, is_currency_sign, items, partings};

const EVERY_DAY: Days = Days::Weekdays(Weekday::Monday, Weekday::Sunday);

/// One entry of a list of staff.
#[derive(Clone, Debug, PartialEq)]
pub struct Hire {
    pub who: Who,
    pub hours: Option<Hours>,
    pub wage: Option<Money>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Who {
    Named(Name),
    SoMany(u32),
}

/// `Mon, Wed-Fri 10-15 18-23, Sat 10-15, 18-1, 25 Dec closed`. Hours with no days before them are for every day.
pub fn opening(typed: &str, near: Date) -> Outcome<Vec<Opening>> {
    let (mut entries, mut waiting, mut latest): (Vec<Opening>, Vec<Days>, usize) = Default::default();
    for item in items(typed) {
        // In `12-3, 6-11` the second service follows the first.
        let last = entries.last().and_then(|entry| entry.hours.last()).map(|time| time.next_from(Minutes::ZERO).end);
        let afterwards = last.map(|start| Span { start, end: start + Minutes::hours(12) });
        let hours_within = |words: &str, work: &[Span]| match words.eq_ignore_ascii_case("closed") {
            true => Some(Vec::new()),
            false => typed::stretches(words, work).ok(),
        };
        let hours = |words: &str| hours_within(words, &[]);
        let read = |(days, times): (&str, &str)| match (days, times) {
            ("", _) => Some((None, Some(hours_within(times, afterwards.as_slice())?))),
            (_, "") => Some((Some(typed::days(days, near).ok()?), None)),
            _ if days.eq_ignore_ascii_case("closed") => Some((Some(typed::days(times, near).ok()?), hours(days))),
            _ => Some((Some(typed::days(days, near).ok()?), Some(hours(times)?))),
        };
        let (days, hours) = partings(item)
            .find_map(read)
            .ok_or_else(|| format!("{item:?} is not days and hours; write it like Tue-Sat 10-15 18-23"))?;
        waiting.extend(days);
        let Some(hours) = hours else { continue };
        if entries.is_empty() && waiting.is_empty() {
            waiting.push(EVERY_DAY);
        }
        if !waiting.is_empty() {
            latest = entries.len();
            entries.extend(waiting.drain(..).map(|on| Opening { on, hours: Vec::new() }));
        }
        entries[latest..].iter_mut().for_each(|entry| entry.hours.extend(&hours));
    }
    match waiting.first() {
        Some(days) => Err(format!("{days} has no hours; write {days} 9-17, or {days} closed").into()),
        None if entries.iter().all(|entry| entry.hours.is_empty()) => {
            Err("no day is open; write the days and hours, such as Mon-Sat 9-19".into())
        }
        None => Ok(entries),
    }
}

pub fn opening_reading(text: &str, near: Date) -> Outcome<String> {
    let entries = opening(text, near)?;
    let entry = |Opening { on, hours }: &Opening| {
        let hours: Vec<String> = hours.iter().map(|time| format!("{} to {}", time.start, time.end)).collect();
        format!("{} {}", on.words(), if hours.is_empty() { "closed".to_owned() } else { hours.join(" and ") })
    };
    let times = entries.iter().flat_map(|entry| entry.hours.clone());
    Ok(typed::with_other_reading(typed::dotted(entries.iter().map(entry)), times, text))
}

/// `label` is that of the question which asks for people.
pub fn no_one(label: &str) -> String {
    format!(
        "there is no one to plan; in {label}, type some names or just how many. If your staff are in a spreadsheet, \
         paste them there, or choose \"From a spreadsheet\" under New plan"
    )
}

pub fn hires_reading(text: &str) -> Outcome<String> {
    let (mut people, mut each) = (0, Vec::new());
    for Hire { who, hours, wage } in hires(text)? {
        let (name, count) = match who {
            Who::Named(name) => (name.to_string(), 1),
            Who::SoMany(count) => ("to be named later".to_owned(), count),
        };
        let terms = [hours.map(|it| format!("{it} a week")), wage.map(|it| format!("{} an hour", it.in_words()))];
        each.push(terms.into_iter().flatten().fold(name, |words, term| format!("{words}, {term}")));
        people += count;
    }
    Ok(match people {
        0 => "no one".to_owned(),
        1 => format!("1 person: {}", typed::dotted(each)),
        _ => format!("{people} people: {}", typed::dotted(each)),
    })
}

pub fn peoples_days_reader(roster: &Roster) -> Reader {
    let roster = roster.clone();
    Reader::in_words(move |text, _| {
        Ok(typed::dotted(peoples_days(text, &roster)?.iter().map(|(name, days)| format!("{name} {}", days.in_words()))))
    })
}

/// `Marc, Paulo 24h, Lucas 35h 7.50, Inès €13`, or a spreadsheet's rows of name, hours and wage. A number alone, such
/// as `8` or `8 20h`, stands for so many people.
pub fn hires(typed: &str) -> Outcome<Vec<Hire>> {
    let typed = with_decimal_points(typed);
    let items = typed::people(&typed);
    let hires = items.iter().map(|item| hire(item)).collect::<Outcome<Vec<Hire>>>()?;
    match items.iter().zip(&hires).find(|(_, hire)| matches!(hire.who, Who::SoMany(_))) {
        Some((item, _)) if items.len() > 1 => Err(format!("{item:?} has no name; give names or one number").into()),
        _ => Ok(hires.into_iter().filter(|hire| hire.who != Who::SoMany(0)).collect()),
    }
}

/// The comma of `19,50` parts no one from the next.
fn with_decimal_points(typed: &str) -> String {
    let is_decimal = |at: usize| {
        let decimals = typed[at + 1..].bytes().take_while(u8::is_ascii_digit).count();
        typed[..at].ends_with(|it: char| it.is_ascii_digit()) && (1..=2).contains(&decimals)
    };
    typed.char_indices().map(|(at, letter)| if letter == ',' && is_decimal(at) { '.' } else { letter }).collect()
}

/// `24` and `37.5` are hours, and `12.50` is a wage. `None` for `12.5` or `37.50`, which could be either.
fn bare_figure_is_hours(figure: &str) -> Option<bool> {
    let Some((whole, decimals)) = figure.split_once('.') else { return Some(true) };
    match (whole.parse::<u32>().ok()?, decimals.len()) {
        (20.., 1) => Some(true),
        (..30, 2) => Some(false),
        _ => None,
    }
}

fn hire(item: &str) -> Outcome<Hire> {
    let words: Vec<&str> = item.split_whitespace().collect();
    let is_a_term = |word: &str| word.starts_with(|it: char| it.is_ascii_digit() || is_currency_sign(it));
    let (name, terms) = words.split_at((1..words.len()).find(|&at| is_a_term(words[at])).unwrap_or(words.len()));
    let name = name.join(" ");
    let who = name.parse().map_or_else(|_| Who::Named(name.as_str().into()), Who::SoMany);
    let mut hire = Hire { who, hours: None, wage: None };
    let unclear = || format!("{item:?} is not a name, hours and a wage; write it like Paulo 24h 12.50");
    let either = |figure: &str| format!("is {figure} the hours or the wage of {name}? Write {figure}h, or €{figure}");
    // A sign that stands apart, as in 12.50 €, belongs to the figure before it.
    let is_bare_sign = |word: &&str| word.chars().all(is_currency_sign);
    let figures = Vec::from_iter(terms.iter().filter(|term| !is_bare_sign(term)));
    for (at, term) in figures.iter().enumerate() {
        let is_signed = |term: &str| term.contains(is_currency_sign);
        let has_sign = is_signed(term) || (figures.len() == 1 && terms.iter().any(is_bare_sign));
        let is_hours = match figures[..] {
            _ if term.contains('h') || has_sign => !has_sign,
            _ if figures.iter().any(|it| it.contains('h')) => false,
            [first, second] if is_signed(first) || is_signed(second) => true,
            [only] => bare_figure_is_hours(only).ok_or_else(|| either(only))?,
            [first, second] if [first, second].map(|it| bare_figure_is_hours(it)) == [Some(false), Some(true)] => {
                return Err(either(first).into());
            }
            _ => at == 0,
        };
        let is_taken = if is_hours {
            hire.hours.replace(Hours::read(term).map_err(|_| unclear())?).is_some()
        } else {
            hire.wage.replace(amount(term).map_err(|_| unclear())?).is_some()
        };
        if is_taken {
            return Err(unclear().into());
        }
    }
    Ok(hire)
}

/// `Tue-Thu 2400, Fri-Sat 4100`, or one amount for every day.
pub fn sales(typed: &str, near: Date) -> Outcome<Vec<Sales>> {
    let read = |item: &str| {
        let (days, figure) = item.rsplit_once(' ').unwrap_or(("", item));
        if days.is_empty() && items(typed).len() > 1 {
            return Err(format!("{item:?} has no days; write it like Fri-Sat 4100, with no comma in an amount").into());
        }
        Ok(Sales { on: if days.is_empty() { EVERY_DAY } else { typed::days(days, near)? }, amount: amount(figure)? })
    };
    items(typed).into_iter().map(read).collect()
}

/// `Amara 9 Mar, 16 Mar, Bruno 10 Mar to 12 Mar`. Days with no name are for the person before them.
pub fn peoples_days(typed: &str, roster: &Roster) -> Outcome<Vec<(Name, Days)>> {
    let people = roster.people();
    let mut list: Vec<(Name, Days)> = Vec::new();
    for item in items(typed) {
        let person = |words: &str| match words {
            "" => list.last().map(|(name, _)| name),
            _ => people
                .iter()
                .find(|name| name.as_str() == words)
                .or_else(|| people.iter().find(|name| text::folded(name.as_str()) == text::folded(words))),
        };
        let days = |words: &str| typed::days(words, roster.starts);
        let read = |(name, when): (&str, &str)| Some((person(name)?.clone(), days(when).ok()?));
        if let Some(entry) = partings(item).find_map(read) {
            list.push(entry);
            continue;
        }
        let example = typed::shown(roster.starts);
        return Err(match partings(item).skip(1).filter(|(name, _)| person(name).is_some()).last() {
            Some((name, "")) => format!("{name} has no date; write it like {name} {example}").into(),
            Some((_, when)) => days(when).err().unwrap_or("it needs a date".to_owned()).into(),
            None => {
                let name = partings(item).find(|(_, when)| days(when).is_ok()).map_or(item, |(name, _)| name);
                match nearest(name, people.iter().map(Name::as_str)) {
                    _ if name.is_empty() => format!("{item:?} has no name; write whose date it is before it").into(),
                    Some(meant) => format!("no one is called {name:?}; did you mean {meant}?").into(),
                    None => format!("no one is called {name:?}; Esc goes back to the page of people").into(),
                }
            }
        });
    }
    Ok(list)
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::scenario::Person;
    use crate::values::field::Value;

    const NEAR: Date = date(2027, 3, 1);

    #[test]
    fn opening_hours_are_read_however_the_commas_fall() {
        let spelled = |entry: &Opening| {
            format!(
                "{} {}",
                entry.on,
                if entry.hours.is_empty() { "closed".to_owned() } else { entry.hours.text().replace(',', "") }
            )
        };
        let read = |typed: &str| Some(opening(typed, NEAR).ok()?.iter().map(spelled).collect::<Vec<_>>().join(", "));
        for (typed, meant) in [
            ("9-5", "Mon-Sun 09:00-17:00"),
            ("12-3, 6-11", "Mon-Sun 12:00-15:00 18:00-23:00"),
            ("10-15, 18-23, closed Monday", "Mon-Sun 10:00-15:00 18:00-23:00, Mon closed"),
            ("Mon, Wed 10-15, 18-1", "Mon 10:00-15:00 18:00-01:00, Wed 10:00-15:00 18:00-01:00"),
            ("weekdays 8am-6pm; 8 Mar closed", "Mon-Fri 08:00-18:00, 2027-03-08 closed"),
        ] {
            assert_eq!(read(typed).as_deref(), Some(meant));
        }
        assert_eq!(["", "Mon", "Mon closed", "Mon 9", "Mon 9-17, Tue"].map(read), [const { None }; 5]);
    }

    #[test]
    fn a_name_may_be_followed_by_hours_and_a_wage() {
        assert_eq!(hires("Dan, Eve 20h and Finn, and Gil & Hal").unwrap().len(), 5);
        let read = |typed: &str| {
            let Hire { hours, wage, .. } = hires(typed).ok()?.remove(0);
            Some(format!("{} {}", hours.map_or(0, Hours::minutes), wage.unwrap_or_default()))
        };
        for (typed, meant) in [
            ("Jean Paul", "0 0"),
            ("Ana 24", "1440 0"),
            ("Ana 24 12.5", "1440 12.50"),
            ("Ana 24 12.5 €", "1440 12.50"),
            ("Ana 12.5 17h30", "1050 12.50"),
            ("Ana £13", "0 13"),
            ("Ana 13 €", "0 13"),
            ("8 20h", "1200 0"),
            ("Paulo Costa 12.50", "0 12.50"),
            ("Ana 37.5", "2250 0"),
            ("Ana €13 24", "1440 13"),
            ("Marc Dubois\t39\t19,50", "2340 19.50"),
            ("Ana 37,5 12,5, Ben", "2250 12.50"),
        ] {
            assert_eq!(read(typed).as_deref(), Some(meant), "{typed}");
        }
        assert_eq!(["Ana 24h 20h", "Ana 24 lots", "Ana, 8"].map(read), [const { None }; 3]);
        for typed in ["Ana 12.5", "Ana 37.50", "Ana 12.50 35"] {
            assert!(hires(typed).unwrap_err().to_string().contains("the hours or the wage of Ana"), "{typed}");
        }
    }

    #[test]
    fn dates_belong_to_the_last_person_named() {
        let staff = vec![
            Person { name: "Céline".into(), ..Person::default() },
            Person { name: "Nurse".into(), count: Some(3), ..Person::default() },
        ];
        let roster = Roster { staff, ..Roster::empty(NEAR, 31) };
        let read = |typed: &str| match peoples_days(typed, &roster) {
            Ok(list) => list.iter().map(|(name, days)| format!("{name} {days}")).collect::<Vec<_>>().join(", "),
            Err(refusal) => refusal.to_string(),
        };
        assert_eq!(
            read("celine 9 Mar, 16 Mar, Nurse 2 3 Mar"),
            "Céline 2027-03-09, Céline 2027-03-16, Nurse 2 2027-03-03"
        );
        assert!(read("Célin 9 Mar").contains("did you mean Céline"));
        assert!(read("Céline").contains("has no date") && read("9 Mar").contains("has no name"));
    }
}
