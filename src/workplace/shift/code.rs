//! The code that a new shift is given.

use super::Shift;
use crate::values::ShiftId;
use crate::values::written::words::{Term, fold};

/// On one rota or another these mean a day off, leave or sickness, as do the vocabulary's words for those.
const TAKEN_FOR_ABSENCE: [&str; 14] = ["O", "X", "R", "S", "H", "V", "U", "DO", "OF", "SL", "SK", "ML", "UL", "NA"];
/// For a shift with no name.
const USUAL: &str = "DELN";

fn means_absence(code: &str) -> bool {
    TAKEN_FOR_ABSENCE.contains(&code) || [Term::Off, Term::Leave, Term::Sick, Term::Unpaid].iter().any(|it| it.is(code))
}

impl Shift {
    /// `E` for Early, `LD` for Long day and `E2` for a second Early: one that none of `others` has, and that no one
    /// would take for an absence.
    pub fn code_for(name: &str, others: &[Self]) -> ShiftId {
        let capitals = name.to_uppercase();
        let words: Vec<&str> = capitals.split(|it: char| !it.is_alphabetic()).filter(|it| !it.is_empty()).collect();
        let initials: String = words.iter().filter_map(|word| word.chars().next()).take(2).collect();
        let first = initials.chars().next().unwrap_or('D');
        let mut codes: Vec<String> = match words.first() {
            None => USUAL.chars().chain('A'..='Z').map(String::from).collect(),
            Some(_) => vec![initials, first.to_string()],
        };
        if let Some(word) =
            words.first().filter(|word| others.iter().all(|it| !fold(&it.name).starts_with(&fold(word))))
        {
            let consonants = word.chars().skip(1).filter(|&letter| !"AEIOUY".contains(letter));
            codes.extend(consonants.map(|letter| format!("{first}{letter}")));
        }
        let numbered = (2..others.len() + 3).map(|number| format!("{first}{number}"));
        let is_free = |code: &String| others.iter().all(|shift| fold(shift.id.as_str()) != fold(code));
        let mut free = codes.into_iter().filter(|code| !means_absence(code)).chain(numbered).filter(is_free);
        free.next().unwrap_or_default().as_str().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn codes(names: &[&str]) -> Vec<String> {
        let mut shifts: Vec<Shift> = Vec::new();
        for &name in names {
            shifts.push(Shift { id: Shift::code_for(name, &shifts), name: name.to_owned(), ..Shift::default() });
        }
        shifts.iter().map(|shift| shift.id.to_string()).collect()
    }

    #[test]
    fn a_code_recalls_its_name_and_never_an_absence() {
        assert_eq!(
            codes(&["Early", "Late", "Long day", "Long night", "Night", "Early"]),
            ["E", "L", "LD", "LN", "N", "E2"]
        );
        assert_eq!(codes(&["Opening", "Short", "All late", "Day out", "X"]), ["OP", "SH", "A", "D", "X2"]);
        let mut unnamed = codes(&[""; 60]);
        assert!(unnamed.starts_with(&["D".to_owned(), "E".to_owned()]) && !unnamed.iter().any(|it| means_absence(it)));
        unnamed.sort();
        unnamed.dedup();
        assert_eq!(unnamed.len(), 60);
    }
}
