//! Where the text of a rota's cell comes apart: after a name, between two shifts, and before a remark.

use crate::files::display::printable;
use crate::files::import::text::words::fold;
use crate::roster::model::Model;

const MOST_JOINTS: usize = 8;

/// The index of the longest of `names` that the text starts with, up to one of `ends`, and the rest.
/// The very spelling comes before one that differs in case.
pub fn leading<'a>(text: &'a str, names: &[(usize, &str)], ends: &[char]) -> Option<(usize, &'a str)> {
    let cuts = || {
        text.match_indices(ends)
            .map(|(at, _)| at)
            .take(16)
            .chain([text.len()])
            .collect::<Vec<usize>>()
            .into_iter()
            .rev()
    };
    let forms: [fn(&str) -> String; 2] = [|name| printable(name).trim().to_owned(), fold];
    forms.into_iter().find_map(|form| {
        cuts().find_map(|at| {
            let written: String = form(&text[..at]);
            let found: Option<&(usize, &str)> =
                names.iter().find(|(_, name)| !written.is_empty() && form(name) == written);
            found.map(|&(index, _)| (index, &text[at..]))
        })
    })
}

pub fn leading_shift<'a>(model: &Model, text: &'a str) -> Option<(usize, &'a str)> {
    let ids = model.own_shifts().iter().map(|shift| shift.id.as_str()).enumerate();
    let names = model.own_shifts().iter().map(|shift| shift.name.as_str()).enumerate();
    leading(text, &ids.chain(names).collect::<Vec<(usize, &str)>>(), &[' ', ';', '(', '\n'])
}

/// An export may end a cell with a remark, as in `E [Key]` or `leave [Study]`.
pub fn without_remark(text: &str) -> (&str, Option<&str>) {
    let split =
        text.strip_suffix(']').and_then(|rest| rest.rsplit_once(" [").or(rest.strip_prefix('[').map(|it| ("", it))));
    split.map_or((text, None), |(cell, remark)| (cell.trim(), Some(remark)))
}

/// Each way to cut `M+S` or `M 10-14; Cook / S` into two texts that both start with a shift.
pub fn cuts<'a>(model: &Model, text: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    let own_name = leading_shift(model, text).map_or(0, |(_, rest)| text.len() - rest.len());
    let joints =
        text.match_indices(['+', '/', '&', ',', '\n']).take(MOST_JOINTS).filter(move |&(at, _)| at >= own_name);
    let sides = joints.map(|(at, _)| (text[..at].trim(), text[at + 1..].trim()));
    sides.filter(move |&(first, rest)| leading_shift(model, first).is_some() && starts_with_a_shift(model, rest))
}

fn starts_with_a_shift(model: &Model, text: &str) -> bool {
    leading_shift(model, text).or_else(|| leading_shift(model, text.split(['+', '/', '&', ',']).next()?)).is_some()
}
