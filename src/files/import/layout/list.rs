//! Lists: one row for each thing, under headings that say what the columns hold.

use super::{Frame, Labels, days, heading::Heading};
use crate::files::import::{
    Alternative, Answer, Refusal,
    account::Use,
    people::People,
    pointing::Holds,
    quoting::{quoted, quoted_all},
    reading::Reading,
    sheet::{Cell, Sheet, TOP_ROWS, Table},
    text::{
        date,
        sort::Sort,
        status,
        words::{Term, fold, split},
    },
};

const MOST_COLUMNS: usize = TOP_ROWS * 2;

/// Whether a cell's text is of some sort.
pub type Test<'a> = &'a dyn Fn(&str) -> bool;

#[derive(Clone)]
pub struct List<'a> {
    pub table: Table<'a>,
    /// `None` where the columns were told by what they hold.
    pub(super) heading: Option<usize>,
    /// Only a status can have several.
    pub(super) columns: Vec<(Term, usize)>,
}

pub fn not_a_date(cell: Cell) -> Refusal {
    let cause: String =
        if cell.is_blank() { "the date is missing".into() } else { format!("{} is not a date", quoted(cell.text)) };
    Refusal::new(cause, "write one such as 2027-01-04 or 4 Jan 2027").at(cell.place)
}

/// `From 2` is the same heading as `From`.
fn stem(heading: &str) -> String {
    fold(heading).trim_end_matches(|letter: char| !letter.is_alphabetic()).to_owned()
}

impl<'a> List<'a> {
    /// With only the columns that the user pointed at. `None` if they pointed the other way round.
    fn pointed(table: Table<'a>) -> Option<Self> {
        let rows = table.pointed_rows();
        let columns = table.pointed_columns().into_iter().map(|(column, holds)| Some((holds.term()?, column)));
        let list = Self { table, heading: rows.first().map(|it| it.0), columns: columns.collect::<Option<_>>()? };
        rows.iter().all(|it| it.1 == Holds::Headings).then_some(list)
    }

    /// What heads a column: its cell in the row of headings or, where they take two rows, the one above.
    pub fn title(&self, column: usize) -> Option<Cell<'a>> {
        let row = self.heading?;
        let above = || row.checked_sub(1).filter(|&above| self.table.filled(above).nth(1).is_some());
        let own = Some(self.table.cell(row, column)).filter(|cell| !cell.is_blank());
        own.or_else(|| Some(self.table.cell(above()?, column)).filter(|cell| !cell.is_blank()))
    }

    /// With this row as its headings, and how sure that is. Whole headings come before those that only hold the word.
    fn headed_by(&self, row: usize, terms: &[Term]) -> Option<(usize, Self)> {
        let mut list = Self { heading: Some(row), ..self.clone() };
        let named = |column: usize| {
            let text = list.title(column)?.text;
            let (term, is_whole) = Term::naming(terms, text)?;
            let is_a_reference = Term::Reference.is_among(text) && !matches!(term, Term::Required | Term::Calls);
            let is_own = !self.table.cell(row, column).is_blank();
            let rank = match is_whole {
                true => 2 + usize::from(is_own),
                false => usize::from(!is_a_reference && !Term::Unrelated.is_among(text)),
            };
            (rank > 0 || !is_a_reference || term == Term::Name).then_some((rank, is_own, term, column))
        };
        let mut found: Vec<_> = self.table.columns().take(MOST_COLUMNS).filter_map(named).collect();
        found.sort_by_key(|it| std::cmp::Reverse(it.0));
        let least = if self.columns.is_empty() { 0 } else { 3 };
        let is_a_heading = self.heading.is_some() || found.iter().any(|it| it.1 && it.0 >= least);
        let mut sureness = 1;
        for (rank, _, term, column) in found {
            if list.columns.iter().all(|taken| taken.0 != term && taken.1 != column) {
                list.columns.push((term, column));
                sureness += rank.max(1);
            }
        }
        is_a_heading.then_some((sureness, list))
    }

    /// The row or column of headings that names the most of `terms`, among those that `suffice`.
    pub fn find(sheet: &'a Sheet, terms: &[Term], suffice: &dyn Fn(&Self) -> bool) -> Option<Self> {
        let mut lists: Vec<(usize, Self)> = Vec::new();
        for pointed in sheet.both_ways().into_iter().filter_map(Self::pointed) {
            let rows = pointed.heading.map_or(0..pointed.table.rows().end.min(TOP_ROWS), |row| row..row + 1);
            lists.extend(rows.filter_map(|row| pointed.headed_by(row, terms)));
            lists.extend((!pointed.columns.is_empty()).then(|| (0, pointed.under_its_headings())));
        }
        lists.sort_by_key(|(sureness, _)| std::cmp::Reverse(*sureness));
        lists.into_iter().map(|(_, list)| list).find(suffice)
    }

    /// Whether its headings are a grid's days, or those of the columns under them.
    pub fn is_a_grid(&self) -> bool {
        let Some(row) = self.heading else { return false };
        let has_days =
            |row: usize| Heading::read(self.table, row).is_some_and(|it| it.days.len() + it.repeats.len() > 1);
        let has_own_days =
            [Term::Date, Term::From].iter().any(|&it| matches!(self.sort(it), Sort::Dates | Sort::Weekdays));
        has_days(row) || !has_own_days && (row.saturating_sub(2)..row).any(has_days)
    }

    fn body(&self) -> impl Iterator<Item = usize> + use<> {
        (self.heading.map_or(0, |row| row + 1)..self.table.rows().end).take(TOP_ROWS)
    }

    pub fn texts(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.body().map(move |row| self.table.cell(row, column).text).filter(|text| !text.is_empty())
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.column(term).map_or(Sort::Other, |column| Sort::of_all(self.texts(column)))
    }

    fn mostly(&self, column: usize, test: Test) -> bool {
        let (passed, failed): (Vec<&str>, Vec<&str>) = self.texts(column).partition(|text| test(text));
        !passed.is_empty() && passed.len() >= failed.len()
    }

    pub fn free_columns(&self) -> impl Iterator<Item = usize> {
        self.table.columns().take(MOST_COLUMNS).filter(|column| self.columns.iter().all(|taken| taken.1 != *column))
    }

    pub fn is_pointed(&self, term: Term) -> bool {
        self.table.pointed_columns().iter().any(|it| it.1.term() == Some(term))
    }

    /// Gives each of `wanted` the first free column in which most cells pass its test.
    pub fn by_content(table: Table<'a>, wanted: &[(Term, Test)]) -> Self {
        let Some(mut list) = Self::pointed(table) else { return Self { table, heading: None, columns: Vec::new() } };
        for &(term, test) in wanted {
            let found = list.free_columns().find(|&column| !list.has(&[term]) && list.mostly(column, test));
            list.columns.extend(found.map(|column| (term, column)));
        }
        list
    }

    /// A table whose first column is of words and has no heading, where all the others have one.
    pub fn under_empty_corner(table: Table<'a>, term: Term, terms: &[Term]) -> Option<Self> {
        let row = table.rows().take(TOP_ROWS).find(|&row| table.filled(row).nth(1).is_some())?;
        let bare = Self { table, heading: Some(row), columns: vec![(term, 0)] };
        let is_headed = table.cell(row, 0).is_blank() && table.filled(row).count() + 1 == table.columns().len();
        let is_a_word = |text: &str| text.contains(char::is_alphabetic) && Sort::of(text) == Sort::Other;
        (is_headed && bare.mostly(0, &is_a_word)).then(|| bare.headed_by(row, terms)).flatten().map(|it| it.1)
    }

    /// With a further column that has no known heading, if one passes the test.
    pub fn with_content(mut self, term: Term, test: Test) -> Option<Self> {
        let first = self.body().next()?;
        let column = self.free_columns().find(|&column| test(self.table.cell(first, column).text))?;
        self.columns.push((term, column));
        Some(self)
    }

    pub fn with_column(mut self, term: Term, column: usize) -> Self {
        self.columns.push((term, column));
        self
    }

    /// Whether its heading says where people belong or what they do, so that "Training" under it is no absence.
    fn is_of_the_person(&self, column: usize) -> bool {
        self.title(column).is_some_and(|it| [Term::Team, Term::Site, Term::Skill].iter().any(|term| term.is(it.text)))
    }

    /// Where the column for `term` does not pass the test and another does, it is the other.
    pub fn preferring(mut self, term: Term, test: Test) -> Self {
        let is_sound = self.is_pointed(term) || self.column(term).is_some_and(|it| self.texts(it).any(test));
        let is_its_twin = |column: usize| {
            self.title(column).is_some_and(|it| self.has(&[term]) && stem(it.text) == stem(self.heading(term)))
        };
        let could_be = |column: usize| !is_its_twin(column) && (term != Term::Reason || !self.is_of_the_person(column));
        let better = self.free_columns().find(|&column| !is_sound && could_be(column) && self.mostly(column, test));
        if let Some(column) = better {
            self.release(term);
            self.columns.push((term, column));
        }
        self
    }

    /// Takes its column from a term, unless the user pointed at it.
    pub fn release(&mut self, term: Term) {
        if !self.is_pointed(term) {
            self.columns.retain(|it| it.0 != term);
        }
    }

    fn rename(&mut self, old: Term, new: Term) {
        if !self.has(&[new]) && !self.is_pointed(old) {
            self.columns.iter_mut().filter(|it| it.0 == old).for_each(|it| it.0 = new);
        }
    }

    /// With the columns whose whole heading is one of `terms`, whatever one of its words made of them before.
    pub fn with_headed(mut self, terms: &[Term]) -> Self {
        for column in self.table.columns().take(MOST_COLUMNS) {
            let Some(Cell { text, .. }) = self.title(column) else { continue };
            let is_taken =
                self.columns.iter().any(|&(term, at)| at == column && (term.is(text) || self.is_pointed(term)));
            if let Some(&term) = terms.iter().find(|&&term| !is_taken && term.is(text) && !self.has(&[term])) {
                self.columns.retain(|&(_, at)| at != column);
                self.columns.push((term, column));
            }
        }
        self
    }

    /// Gives `term` the first free column of this sort whose heading passes the test.
    pub fn claim(&mut self, term: Term, sort: Sort, test: Test) {
        let is_it = |&at: &usize| test(self.title(at).map_or("", |it| it.text)) && Sort::of_all(self.texts(at)) == sort;
        let found = self.free_columns().find(is_it).filter(|_| !self.has(&[term]));
        self.columns.extend(found.map(|column| (term, column)));
    }

    /// Tells apart, by what they hold, the columns that "Day", "Days" and "Date" can head.
    pub fn with_days(self) -> Self {
        let mut list = self.with_headed(&[Term::Week, Term::Month]);
        for (time, day) in [(Term::StartTime, Term::From), (Term::EndTime, Term::To)] {
            if list.sort(time) == Sort::Dates {
                list.rename(time, day);
            }
        }
        let is_a_date = |heading: &str| Term::Date.is_in(heading) && !Term::Unrelated.is_among(heading);
        let has_first_days = list.sort(Term::From) == Sort::Dates;
        if has_first_days || list.sort(Term::Date) != Sort::Dates && !list.is_pointed(Term::Date) {
            let mut dated = list.clone();
            dated.release(Term::Date);
            if !has_first_days {
                dated.claim(Term::Date, Sort::Dates, &is_a_date);
            }
            if has_first_days || dated.has(&[Term::Date]) {
                list = dated;
            }
        }
        if has_first_days || list.sort(Term::Date) == Sort::Dates {
            list.claim(Term::DayName, Sort::Weekdays, &|_| true);
        }
        if !has_first_days {
            list.claim(Term::Date, Sort::Weekdays, &|_| true);
        }
        list.claim(Term::Week, Sort::Weeks, &|_| true);
        list
    }

    /// With a count of days that is a row's own, and no balance.
    pub fn with_length(mut self) -> Self {
        const OF_THE_YEAR: [&str; 6] = ["balance", "remain", "left", "entitle", "allow", "solde"];
        let is_its_own = |heading: &str| !OF_THE_YEAR.iter().any(|word| fold(heading).contains(word));
        self.claim(Term::Length, Sort::Count, &|heading| Term::Length.is_in(heading) && is_its_own(heading));
        // With no last day, a length such as "2 weeks" is all that says when it ends.
        let is_a_length = |&at: &usize| {
            self.title(at).is_some_and(|it| Term::Length.is(it.text))
                && Sort::of_all(self.texts(at)) == Sort::Other
                && self.texts(at).any(|text| text.starts_with(|letter: char| letter.is_ascii_digit()))
        };
        let worded =
            self.free_columns().find(is_a_length).filter(|_| !self.has(&[Term::Length, Term::To, Term::Return]));
        self.columns.extend(worded.map(|column| (Term::Length, column)));
        self.claim(Term::Hours, Sort::Count, &|heading| Term::Hours.is_in(heading) && is_its_own(heading));
        self
    }

    /// Two columns of AM and PM say in which half of its first day each row starts, and in which of its last it ends.
    pub fn with_halves(mut self) -> Self {
        let is_a_half = |text: &str| Term::Morning.is(text) || Term::Afternoon.is(text);
        let holds_halves = |&column: &usize| {
            self.texts(column).any(is_a_half) && self.texts(column).all(|it| is_a_half(it) || Term::WholeDay.is(it))
        };
        let halves: Vec<usize> = self.table.columns().take(MOST_COLUMNS).filter(holds_halves).collect();
        let is_elsewhere = |term: Term| self.column(term).is_some_and(|column| !halves.contains(&column));
        if let [start, end] = halves[..]
            && !is_elsewhere(Term::StartTime)
            && !is_elsewhere(Term::EndTime)
        {
            self.columns.retain(|it| !halves.contains(&it.1));
            self.columns.extend([(Term::StartTime, start), (Term::EndTime, end)]);
        }
        // One such column, whatever it is headed, says which part of its day each row is.
        let is_a_part = |text: &str| {
            let is_known =
                |word: &String| is_a_half(word) || Term::Half.is(word) || Term::Length.is(word) || Term::Date.is(word);
            is_a_half(text)
                || text.contains(char::is_alphabetic) && split(text).iter().all(is_known) && !Term::Date.is(text)
        };
        let holds_parts = |&column: &usize| {
            self.texts(column).any(is_a_part) && self.texts(column).all(|it| is_a_part(it) || Term::WholeDay.is(it))
        };
        let parts = self.free_columns().find(holds_parts).filter(|_| !self.has(&[Term::PartOfDay]));
        self.columns.extend(parts.map(|column| (Term::PartOfDay, column)));
        self
    }

    /// With every column that says "Approved" or "Pending", whatever it is headed, and those headed "Cancelled".
    fn with_verdicts(mut self) -> Self {
        let is_a_verdict = |text: &str| status::is_a_verdict(text) && status::yes_or_no(text).is_none();
        let is_one = |&column: &usize| {
            let heading = self.title(column).map_or("", |it| it.text);
            let is_headed = Term::Status.is_in(heading) || Term::Refused.is(heading);
            self.mostly(column, &is_a_verdict) || is_headed && Sort::of_all(self.texts(column)) == Sort::Status
        };
        let is_a_repeat = |&column: &usize| {
            self.has(&[Term::Status])
                && self.title(column).is_some_and(|it| stem(it.text) == stem(self.heading(Term::Status)))
        };
        let more: Vec<usize> = self.free_columns().filter(|it| is_one(it) && !is_a_repeat(it)).collect();
        if !more.is_empty() && self.sort(Term::Status) != Sort::Status && !Term::Status.is(self.heading(Term::Status)) {
            self.release(Term::Status);
        }
        self.columns.extend(more.into_iter().map(|column| (Term::Status, column)));
        self
    }

    /// Itself, and a list for each time that its headings come again further along, as they may for each month.
    pub fn blocks(&self) -> Vec<Self> {
        let Some(key) = self.column(Term::From).or(self.column(Term::Date)) else { return vec![self.clone()] };
        let stem_at = |column: usize| self.title(column).map(|cell| stem(cell.text));
        let number = |column: usize| self.table.column_number(column);
        let block = |again: usize| {
            let moved = |&(term, column): &(Term, usize)| {
                let wanted = number(column) + (number(again) - number(key));
                let twin = self.table.columns().find(|&it| number(it) == wanted && stem_at(it) == stem_at(column));
                let is_shared = matches!(term, Term::Name | Term::FirstName | Term::Status | Term::Reason);
                twin.or(is_shared.then_some(column)).map(|column| (term, column))
            };
            Self { columns: self.columns.iter().filter_map(moved).collect(), ..self.clone() }
        };
        let further = (key + 1..self.table.columns().end).take(400);
        let repeats =
            further.filter(|&column| stem_at(key).is_some_and(|it| !it.is_empty()) && stem_at(column) == stem_at(key));
        [self.clone()].into_iter().chain(repeats.map(block)).collect()
    }

    /// The headings that name no term, each with its column.
    pub fn other_headings(&self) -> Vec<(usize, Cell<'a>)> {
        self.free_columns().filter_map(|column| Some((column, self.title(column)?))).collect()
    }

    /// Takes whatever stands above the first cell that passes the test for headings.
    pub fn under_any_heading(mut self, term: Term, test: Test) -> Self {
        let first = self.table.rows().find(|&row| self.get(row, term).is_some_and(|cell| test(cell.text)));
        self.heading = self.heading.or(first.and_then(|row| row.checked_sub(1)));
        self
    }

    /// The same by the first of its columns that holds dates, times or figures.
    fn under_its_headings(self) -> Self {
        let sort = |column: usize| Sort::of_all(self.texts(column).skip(1));
        let plain = self.columns.iter().map(|it| (it.0, sort(it.1))).find(|it| it.1 != Sort::Other);
        match plain {
            Some((term, sort)) => self.under_any_heading(term, &|text| Sort::of(text) == sort),
            None => self,
        }
    }

    pub fn column(&self, term: Term) -> Option<usize> {
        self.columns.iter().find(|column| column.0 == term).map(|column| column.1)
    }

    pub fn has(&self, terms: &[Term]) -> bool {
        terms.iter().any(|&term| self.column(term).is_some())
    }

    pub fn heading(&self, term: Term) -> &'a str {
        self.column(term).and_then(|column| self.title(column)).map_or("", |cell| cell.text)
    }

    /// Counts the headings as used, and says what a column was taken for where its heading does not.
    fn account_for_headings(&self, reading: &mut Reading) {
        let is_free = |holds: &Holds| holds.term().is_some_and(|term| term == Term::Status || !self.has(&[term]));
        reading.frame = Frame {
            transposed: self.table.transposed,
            body: self.heading.map_or(0, |row| row + 1),
            room_for: reading.kind.parts().into_iter().filter(is_free).collect(),
        };
        for &(term, column) in &self.columns {
            let heading = self.title(column).map(|cell| reading.take(cell, Use::Heading).text);
            let is_clear = |text: &str| term.is_in(text) || term == Term::DayName && Term::Date.is_in(text);
            if let Some(text) = heading.filter(|text| !is_clear(text) && !self.is_pointed(term)) {
                let noun = match term {
                    Term::Reason => "kind",
                    _ => Use::under(term).noun(),
                };
                reading.note(format!("Each cell under {} was taken for its row's {noun}", quoted(text)));
            }
        }
    }

    /// The rows under the headings, without any repeat of them.
    pub fn rows(&self, reading: &mut Reading) -> Vec<usize> {
        self.account_for_headings(reading);
        let Some(heading) = self.heading else {
            let is_data = |row: &usize| {
                self.columns.iter().filter(|(_, column)| !self.table.cell(*row, *column).is_blank()).count()
                    >= self.columns.len().min(2)
            };
            return self.table.rows().skip_while(|row| !is_data(row)).collect();
        };
        let cells = |row: usize| self.columns.iter().map(move |&(_, column)| self.table.cell(row, column));
        let (repeats, rows): (Vec<usize>, Vec<usize>) = (heading + 1..self.table.rows().end)
            .partition(|&row| cells(row).map(|it| it.text).eq(cells(heading).map(|it| it.text)));
        repeats.into_iter().flat_map(cells).for_each(|cell| _ = reading.take(cell, Use::Heading));
        rows
    }

    /// The row's cell under that heading, unless it is empty.
    pub fn get(&self, row: usize, term: Term) -> Option<Cell<'a>> {
        let column = self.column(term)?;
        let is_a_heading = Some(self.table.anchor(row, column).0) <= self.heading;
        let cell = if is_a_heading { self.table.cell(row, column) } else { self.table.cell_or_above(row, column) };
        Some(cell).filter(|cell| !cell.is_blank())
    }

    pub fn take(&self, reading: &mut Reading, row: usize, term: Term) -> Option<Cell<'a>> {
        self.get(row, term).map(|cell| reading.take(cell, Use::under(term)))
    }

    pub fn names(&self) -> Option<Labels> {
        let first_names: Option<usize> = self.column(Term::FirstName);
        let both: Option<Labels> = self.column(Term::Name).map(|column| Labels { column, first_names });
        both.or(first_names.map(|column| Labels { column, first_names: None }))
    }

    /// Whether one of the staff is among the first names in it.
    pub fn names_any(&self, people: &People) -> bool {
        self.names().is_some_and(|names| self.body().any(|row| people.knows(&names.text(self.table, row))))
    }

    /// A question where two columns name the staff, and no heading says which of them the rows are about.
    pub fn check_names(&self, people: &People) -> Result<(), Refusal> {
        let is_sure = self.is_pointed(Term::Name) || Term::Name.is(self.heading(Term::Name));
        let Some(own) = self.column(Term::Name).filter(|_| !is_sure) else { return Ok(()) };
        let title = |column: usize| self.title(column).map_or("", |cell| cell.text);
        let is_a_rival = |&column: &usize| {
            !Term::Colleague.is_among(title(column))
                && self.mostly(column, &|text| people.knows(text))
                && !self.texts(column).eq(self.texts(own))
        };
        let Some(rival) = self.free_columns().find(is_a_rival) else { return Ok(()) };
        let axis = self.table.axes().1;
        let choices = [own, rival].map(|column| {
            let number = self.table.column_number(column);
            let label =
                format!("Those in {} {}: {}", axis.noun(), axis.name(number), quoted_all(self.texts(column).take(3)));
            Alternative::new(label, Answer::point(axis, number, Holds::Names))
        });
        let refusal =
            Refusal::ask(format!("two {}s name the staff; whose days are these?", axis.noun()), choices.into());
        Err(Refusal { place: self.title(own).map(|cell| cell.place), ..refusal })
    }

    /// Whether the row is a total, or holds nothing under the headings but for `term`.
    pub fn is_aside(&self, row: usize, term: Term) -> bool {
        self.table.filled(row).next().is_some_and(|(_, first)| Term::Total.is_in(first.text))
            || self.columns.iter().all(|&(other, _)| other == term || self.get(row, other).is_none())
    }

    /// A list headed with names and dates. The names down the side of a grid are not such headings,
    /// even where one is Doris Day.
    pub fn of_people(sheet: &'a Sheet, terms: &[Term], people: &People) -> Option<Self> {
        let heads_dates = |list: &Self, term: Term| {
            let mut cells = list.column(term).into_iter().flat_map(|column| list.texts(column));
            let heading = list.heading(term);
            let is_a_date = |text: &str| date::parse_with_time(text).is_some() || days::several(text).is_some();
            !people.knows(heading) && (term.is(heading) || cells.any(is_a_date))
        };
        let with_names = |list: &Self| match list.names_any(people) {
            true => list.clone(),
            false => list.clone().preferring(Term::Name, &|text| people.knows(text)),
        };
        let list = Self::find(sheet, terms, &|list| {
            let has_dates = [Term::Date, Term::From].iter().any(|&term| heads_dates(list, term));
            (has_dates || list.sort(Term::StartTime) == Sort::Dates)
                && (list.names().is_some() || list.columns.len() > 1 && with_names(list).names().is_some())
                && !list.is_a_grid()
        })?;
        Some(with_names(&list).with_days().with_verdicts())
    }

    /// A list of people and dates whose headings, if any, are not in the vocabulary.
    pub fn of_people_by_content(sheet: &'a Sheet, people: &People, more: &[(Term, Test)]) -> Option<Self> {
        let is_person = |text: &str| people.knows(text);
        let is_date = |text: &str| {
            date::parse_with_time(text).is_some_and(|(it, _)| it.only_number().is_none())
                || date::two_dates(text).is_some()
                || days::several(text).is_some_and(|days| days[0].0.only_number().is_none())
        };
        let find = |table: Table<'a>| {
            let first = if table.column_with(Holds::Dates).is_some() { Term::Date } else { Term::From };
            let list =
                Self::by_content(table, &[&[(Term::Name, &is_person as Test), (first, &is_date)], more].concat());
            let list = if list.has(&[Term::Return]) { list } else { list.preferring(Term::To, &is_date) };
            (list.has(&[Term::Name]) && list.has(&[first])).then(|| list.under_any_heading(first, &is_date))
        };
        let mut list = sheet.both_ways().into_iter().find_map(find)?;
        if Term::Return.is_in(list.heading(Term::To)) {
            list.rename(Term::To, Term::Return);
        }
        if list.column(Term::Reason).is_some_and(|column| list.is_of_the_person(column)) {
            list.release(Term::Reason);
        }
        // What its words mean may be unknown, but then they grant nothing.
        list.claim(Term::Status, Sort::Other, &|heading| Term::Status.is_in(heading));
        Some(list.with_verdicts())
    }
}
