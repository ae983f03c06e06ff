//! The kinds of workplace in `assets/starts`: what each is asked, and its usual answers.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use ron::extensions::Extensions;
use serde::Deserialize;

use crate::scenario::{Name, Rule};

const TRADES: [&str; 4] = [
    include_str!("../../../assets/starts/restaurant.ron"),
    include_str!("../../../assets/starts/shop.ron"),
    include_str!("../../../assets/starts/ward.ron"),
    include_str!("../../../assets/starts/call-centre.ron"),
];

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Trade {
    pub name: String,
    pub detail: String,
    pub found_by: String,
    pub pages: Vec<Page>,
    /// By the label of the question. One that is not here starts empty.
    answers: BTreeMap<String, String>,
    /// By the name of the team; `""` stands for any other.
    needs: BTreeMap<String, String>,
    /// The question that asks who can lead, and the tag that those people get.
    pub leaders: (String, Name),
    /// What a stretch of opening hours is called in the morning, around midday and in the evening.
    #[serde(default)]
    pub services: Vec<String>,
    #[serde(default)]
    pub has_sales: bool,
    pub rules: Vec<Rule>,
}

impl Trade {
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Trade>> = LazyLock::new(|| {
            let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
            TRADES.iter().map(|text| options.from_str(text).expect("built-in starts are tested")).collect()
        });
        &ALL
    }

    pub fn usual(&self, label: &str) -> &str {
        self.answers.get(label).map_or("", String::as_str)
    }

    pub fn usual_need(&self, team: &str) -> &str {
        self.needs.get(team).or(self.needs.get("")).map_or("", String::as_str)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Page {
    Plan,
    Opening,
    Shifts,
    People,
    Needs,
    Calls,
    Duties,
    OnCall,
    Dates,
    Site,
    Money,
}
