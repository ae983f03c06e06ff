//! How well what was typed names an item: by stems, in any order.

use std::cmp::Reverse;

use crate::tui::text;

/// They say nothing of which item is meant.
const SMALL_WORDS: [&str; 20] = [
    "a", "an", "the", "of", "on", "in", "at", "to", "for", "and", "or", "be", "is", "are", "per", "than", "i", "we",
    "should", "want",
];
const NUMBERS: [&str; 7] = ["one", "two", "three", "four", "five", "six", "seven"];
/// In a shorter word, one wrong letter makes another word.
const SHORTEST_WITH_A_SLIP: usize = 6;

/// The nearer match is the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    /// Typed words that the item lacks.
    pub missed: usize,
    pub is_in_reserve: bool,
    /// A label that is what was typed comes first, then one that starts with it, then one that has it before a
    /// colon, then one that has it anywhere, then an item that is also known by it.
    phrase: usize,
    points: Reverse<usize>,
}

pub struct Search {
    phrase: String,
    stems: Vec<String>,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// The first number in a search, in figures or as a word. An age, as in "under 18", is passed over.
pub fn number_in(typed: &str) -> Option<i64> {
    let folded = text::folded(typed);
    let all: Vec<&str> = folded.split_whitespace().collect();
    let mut counted = (0..all.len()).filter(|&at| at == 0 || all[at - 1] != "under").map(|at| stem(all[at]));
    counted.find_map(|word| word.trim_matches(['€', '$', '£', 'h']).replace(',', "").parse::<u32>().ok()).map(i64::from)
}

fn stem(word: &str) -> String {
    if let Some(at) = NUMBERS.iter().position(|&number| number == word) {
        return (at + 1).to_string();
    }
    let cut = |word: &'_ str, ending: &str| word.strip_suffix(ending).filter(|rest| rest.len() > 3).map(str::to_owned);
    ["s", "ing", "ed", "ly", "e"].iter().fold(word.to_owned(), |word, ending| cut(&word, ending).unwrap_or(word))
}

impl Search {
    pub fn new(typed: &str) -> Self {
        let phrase = text::folded(typed.trim());
        let mut stems: Vec<String> = words(&phrase).filter(|word| !SMALL_WORDS.contains(word)).map(stem).collect();
        if stems.is_empty() {
            stems = phrase.split_whitespace().map(str::to_owned).collect();
        }
        Self { phrase, stems }
    }

    /// `None` unless the item has at least half of the words.
    pub fn distance(&self, label: &str, also: &str, detail: &str) -> Option<Distance> {
        let parts = [label, also, detail].map(text::folded);
        let stems = parts.each_ref().map(|part| words(part).map(stem).collect::<Vec<_>>());
        let points = |typed: &String| {
            let place = |is_it: &dyn Fn(&String) -> bool| stems.iter().position(|part| part.iter().any(is_it));
            let whole = place(&|word| word == typed).map(|part| 6 - 2 * part);
            let begun = place(&|word| word.starts_with(typed.as_str())).map(|part| 3 - part);
            let is_near = || {
                parts.iter().any(|part| part.contains(typed.as_str()))
                    || typed.len() >= SHORTEST_WITH_A_SLIP
                        && place(&|word| strsim::osa_distance(word, typed) == 1).is_some()
            };
            whole.or(begun).or_else(|| is_near().then_some(0))
        };
        let found: Vec<usize> = self.stems.iter().filter_map(points).collect();
        let ([label, also, _], phrase) = (&parts, self.phrase.as_str());
        let ends_its_head = label.contains(&format!(" {phrase}:"));
        let tests = [
            label == phrase,
            label.starts_with(phrase),
            ends_its_head,
            label.contains(&format!(" {phrase}")),
            also.contains(phrase),
        ];
        (found.len() * 2 >= self.stems.len()).then(|| Distance {
            missed: self.stems.len() - found.len(),
            is_in_reserve: false,
            phrase: tests.iter().position(|&holds| holds).unwrap_or(tests.len()),
            points: Reverse(found.iter().sum()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn endings_order_figures_and_slips_do_not_matter() {
        let missed = |typed: &str| Some(Search::new(typed).distance("Two weekends shared", "", "")?.missed);
        for typed in ["sharing the weekend", "2 weekends", "wekends", "week", ""] {
            assert_eq!(missed(typed), Some(0), "{typed}");
        }
        assert_eq!([missed("busy weekend"), missed("nights")], [Some(1), None]);
    }
}
