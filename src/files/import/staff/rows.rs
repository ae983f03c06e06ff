//! Which rows of a staff list are people. The others are section headings, footers, errors and those who have left.

use crate::files::import::{
    Answer,
    account::Use,
    layout::{Labels, list::List},
    people::People,
    quoting::quoted,
    reading::Reading,
    sheet::{self, Cell},
    text::{
        sort, status,
        words::{self, Term},
    },
};

const LONGEST_NAME: usize = 6;

/// A person's row, and the heading of the section that it is in.
pub struct Row<'a> {
    pub row: usize,
    pub section: Option<Cell<'a>>,
}

fn is_a_footer(text: &str) -> bool {
    let words = words::split(text);
    let has_a_date = text.split_whitespace().any(|word| word.len() > 5 && sort::is_a_date(word));
    words.len() > LONGEST_NAME
        || has_a_date
        || matches!(&words[..], [count, .., noun] if sort::figure(count).is_some() && Term::Required.is(noun))
        || text.starts_with(['*', '©'])
        || text.trim_end_matches(':').contains([':', '='])
        || words.len() > 1
            && (Term::Footer.is(&words[0]) || words[0] == "page" && text.ends_with(|it: char| it.is_ascii_digit()))
}

/// Whether a column says that they have left, and none says when.
fn has_left(reading: &mut Reading, list: &List, row: usize) -> bool {
    let [active, status] = [Term::Active, Term::Employment].map(|term| list.get(row, term));
    let says_so =
        |cell: &Cell| Term::Gone.is(cell.text) || Term::Active.is(cell.text) || status::yes_or_no(cell.text).is_some();
    let said = [active, status].into_iter().flatten().filter(says_so).map(|cell| reading.take(cell, Use::Status).text);
    let is_gone =
        said.collect::<Vec<_>>().iter().any(|text| Term::Gone.is(text) || status::yes_or_no(text) == Some(false));
    is_gone && list.get(row, Term::Leaves).is_none()
}

pub fn of_people<'a>(reading: &mut Reading, list: &List<'a>, names: Labels, people: &People) -> Vec<Row<'a>> {
    let (table, rows) = (list.table, list.rows(reading));
    let is_someone =
        |row: usize| people.knows(&names.text(table, row)) || reading.answers.person(&names.text(table, row)).is_some();
    let lone = |row: usize| {
        table.filled(row).next().map(|it| it.1).filter(|_| table.filled(row).nth(1).is_none() && !is_someone(row))
    };
    let heads_others =
        |row: usize| lone(row).is_some() && row + 1 < table.rows().end && table.filled(row + 1).nth(1).is_some();
    // A list in sections starts with one, and has more.
    let is_in_sections =
        rows.first().is_some_and(|&row| heads_others(row)) && rows.iter().filter(|&&row| heads_others(row)).count() > 1;
    let is_a_section = |row: usize, cell: Cell| {
        let is_merged = table.columns().filter(|&column| table.anchor(row, column) != (row, column)).count() > 0;
        Term::Section.is(cell.text)
            || cell.text.ends_with(':')
            || heads_others(row)
                && (is_in_sections || is_merged || names.text(table, row).is_empty() || Term::Team.is_in(cell.text))
    };
    let kinds: Vec<(usize, Option<Cell>, bool)> = rows
        .iter()
        .map(|&row| (row, lone(row), lone(row).is_some_and(|it| !is_a_footer(it.text) && is_a_section(row, it))))
        .collect();
    let has_details = kinds.iter().any(|it| table.filled(it.0).nth(1).is_some());
    let (mut found, mut section) = (Vec::new(), None);
    for (row, lone, is_a_section) in kinds {
        let (name, number) = (names.text(table, row), table.row_number(row));
        let is_total = table.filled(row).next().is_some_and(|(_, first)| Term::Total.is_in(first.text));
        if let Some(cell) = lone.filter(|_| is_a_section) {
            section = Some(reading.take(cell, Use::Heading));
            reading.note(format!("{} was read as a heading, and not as a person", quoted(cell.text)));
            reading.offer(format!("{} is a person", quoted(cell.text)), Answer::name(cell.text, Answer::NEW));
        } else if sheet::is_an_error(&name) {
            reading.leave_out(table, number, "as it shows an error in place of a name");
        } else if Term::Vacant.is(&name) && !people.knows(&name) && reading.answers.person(&name).is_none() {
            reading.leave_out(table, number, "as no one holds the post");
        } else if has_left(reading, list, row) {
            let why = if people.knows(&name) {
                "as they have left; give them a last day to take them off the rota"
            } else {
                "as they have left"
            };
            reading.leave_out(table, number, why);
        } else if people.knows(&name)
            || !is_total && name.contains(char::is_alphanumeric) && lone.is_none_or(|it| !is_a_footer(it.text))
        {
            if lone.is_some() && has_details {
                reading.note(format!("{} has nothing beside it, and was taken for a person", quoted(&name)));
            }
            found.push(Row { row, section });
        }
    }
    found
}
