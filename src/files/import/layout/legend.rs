//! The legend beside a grid: `X = off`, `S: sick, L: leave`, or a code with its meaning in the next cell.

use rustc_hash::FxHashMap;

use crate::files::import::{
    account::Use,
    place::Place,
    reading::Reading,
    sheet::{Cell, Sheet, Table},
    text::words::{Term, fold},
};

const LONGEST_CODE: usize = 4;

#[derive(Default)]
pub struct Legend {
    meanings: FxHashMap<String, String>,
    /// The cells of the grid's own sheet that it was read from, each with the codes that it explains.
    places: FxHashMap<Place, Vec<String>>,
}

fn is_code(text: &str) -> bool {
    (1..=LONGEST_CODE).contains(&text.chars().count())
}

/// The codes explained within one cell.
fn explained(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split([',', ';', '|', '\n']).flat_map(|part| part.split("  ")).filter_map(|part| {
        let (code, meaning): (&str, &str) = part.split_once('=').or_else(|| part.rsplit_once(": "))?;
        let code: &str = code.split_whitespace().next_back()?;
        let is_time: bool = code.ends_with(|letter: char| letter.is_ascii_digit()) && code.contains(':');
        (is_code(code) && !is_time).then_some((code, meaning.trim().trim_end_matches(['.', ')'])))
    })
}

impl Legend {
    /// Reads the sheet's own legend, and that of any sheet named for it. A code in a cell of its own
    /// is one that names no person, with beside it a text that `is_meaning` accepts.
    pub fn read(
        sheet: &Sheet,
        all: &[std::sync::Arc<Sheet>],
        is_person: &dyn Fn(&str) -> bool,
        is_meaning: &dyn Fn(&str) -> bool,
    ) -> Self {
        let mut legend: Self = Self::default();
        for other in all.iter().filter(|other| Term::Legend.is_in(&other.name) && other.name != sheet.name) {
            legend.read_sheet(other, is_person, is_meaning);
        }
        legend.places.clear();
        legend.read_sheet(sheet, is_person, is_meaning);
        legend
    }

    fn read_sheet(&mut self, sheet: &Sheet, is_person: &dyn Fn(&str) -> bool, is_meaning: &dyn Fn(&str) -> bool) {
        let table: Table = sheet.both_ways()[0];
        let mut is_announced: bool = Term::Legend.is_in(&sheet.name);
        for row in table.rows() {
            let mut cells: Vec<Cell> = table.filled(row).map(|(_, cell)| cell).collect();
            for cell in &cells {
                explained(cell.text).for_each(|(code, meaning)| self.insert(code, meaning, cell.place));
            }
            if cells.first().is_some_and(|first| Term::Legend.is(first.text)) {
                is_announced = true;
                cells.remove(0);
            }
            // Unannounced, a longer code may as well be a misspelt name.
            let is_pair = |pair: &[Cell; 2]| {
                let [code, meaning]: [&str; 2] = pair.map(|cell| cell.text);
                let is_short: bool =
                    code.chars().count() == 1 || (is_code(code) && code == code.to_uppercase() && is_meaning(code));
                (is_short || is_announced && is_code(code))
                    && !is_person(code)
                    && meaning.len() > 2
                    && is_meaning(meaning)
            };
            if let (pairs, []) = cells.as_chunks::<2>()
                && pairs.iter().all(is_pair)
            {
                pairs.iter().for_each(|[code, meaning]| self.insert(code.text, meaning.text, meaning.place));
            }
        }
    }

    fn insert(&mut self, code: &str, meaning: &str, place: Place) {
        if self.meanings.insert(fold(code), meaning.to_owned()).is_none() {
            self.places.entry(place).or_default().push(fold(code));
        }
    }

    pub fn meaning(&self, code: &str) -> Option<&str> {
        self.meanings.get(&fold(code)).map(String::as_str)
    }

    pub fn holds(&self, place: Place) -> bool {
        self.places.contains_key(&place)
    }

    /// Counts a cell of the legend as used where one of `codes` is explained in it.
    pub fn account_for<'a>(&self, reading: &mut Reading, codes: impl Iterator<Item = &'a str>) {
        let codes: rustc_hash::FxHashSet<String> = codes.map(fold).collect();
        for (&place, _) in self.places.iter().filter(|(_, explained)| explained.iter().any(|it| codes.contains(it))) {
            reading.account.record(place, Use::Legend);
        }
    }
}
