//! Each rule in a manager's words.

use super::Rule;

impl Rule {
    /// A few words that name the kind of rule.
    pub fn title(&self) -> String {
        let mut title: String = String::new();
        for letter in self.kind().chars() {
            if letter.is_uppercase() && !title.is_empty() {
                title.extend([' ', letter.to_ascii_lowercase()]);
            } else {
                title.push(letter);
            }
        }
        title
    }
}

impl super::Tally {
    /// One of what is tallied.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Shifts => "shift",
            Self::Hours => "hour",
            Self::Nights => "night",
            Self::Weekends => "weekend",
            Self::Holidays => "holiday",
            Self::StandIns => "stand-in",
        }
    }
}
