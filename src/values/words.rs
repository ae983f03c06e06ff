//! Small pieces of English.

use std::fmt::Display;

/// `"1 day"`, `"2 days"`.
pub fn counted(number: impl Into<i64>, noun: &str) -> String {
    let number = number.into();
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `"E, L or N"`; a long list ends with a count of the rest.
pub fn listed(items: &[impl Display], last_joint: &str) -> String {
    const SHOWN: usize = 5;
    let mut words: Vec<String> = items.iter().take(SHOWN).map(ToString::to_string).collect();
    if items.len() > SHOWN {
        words[SHOWN - 1] = format!("{} others", items.len() + 1 - SHOWN);
    }
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {last_joint} {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// `a · b`: a dot shows where a list was parted, which a comma would not.
pub fn dotted(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(" · ")
}

/// `3 skills: Cuisine · Salle · Bar`.
pub fn named(noun: &str, items: &[impl Display]) -> String {
    format!("{}: {}", counted(items.len() as i64, noun), dotted(items))
}
