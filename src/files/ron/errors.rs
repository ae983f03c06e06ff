//! The `ron` crate's errors, put in plain words and pinned to the token at fault.

use jiff::civil::Date;
use ron::error::{Error, Position, SpannedError};

use super::tokens::{Kind, Token, code, end_offset, offset};
use crate::files::BadFile;
use crate::scenario::nearest;

/// The tokens around the place where reading stopped.
struct Stop<'a> {
    before: &'a str,
    after: &'a str,
    /// The opening bracket of the innermost value.
    inside: &'a str,
    /// The innermost named value, such as a rule, and the field of it that was being read.
    field: (&'a str, &'a str),
}

pub fn explain(text: &str, error: &SpannedError) -> BadFile {
    let Stop { before, after, inside, field } = Stop::at(text, byte_offset(text, error.span.end));
    let (culprit, (cause, remedy)): (&str, (String, String)) = match &error.code {
        Error::NoSuchStructField { expected, found, .. } => (before, unknown("field", found, expected)),
        Error::NoSuchEnumVariant { expected, found, .. } => (before, unknown("choice", found, expected)),
        Error::MissingStructField { field, .. } => {
            (inside, (format!("{field} is missing"), format!("add {field}: here")))
        }
        Error::DuplicateStructField { field, .. } => (before, (format!("{field} is given twice"), "keep one".into())),
        Error::ExpectedDifferentLength { expected, .. } => {
            (inside, (format!("expected {expected}"), "correct it".into()))
        }
        Error::InvalidValueForType { expected, .. } => {
            (before, (format!("{before} cannot stand here"), format!("write {expected}")))
        }
        Error::Message(message) => (before, refused(before, message)),
        Error::IntegerOutOfBounds => out_of_bounds(before, after),
        Error::InvalidEscape(_) => (before, ("this text has a stray \\".into(), "write \\\\ for a backslash".into())),
        code => {
            let (cause, remedy) = unexpected(code, before, after);
            (after, (cause, example(code, field).map_or(remedy, str::to_owned)))
        }
    };
    BadFile::at(text, culprit, cause, remedy)
}

fn byte_offset(text: &str, Position { line, col }: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    text[start..].char_indices().nth(col - 1).map_or(text.len(), |(at, _)| start + at)
}

impl<'a> Stop<'a> {
    fn at(text: &'a str, stop: usize) -> Self {
        // Each open bracket, with the field that it stands in.
        let mut opens: Vec<(&str, (&str, &str))> = Vec::new();
        let (mut previous, mut field) = ("", ("", ""));
        let (mut before, mut after): (&str, &str) = (&text[..0], &text[text.len()..]);
        for Token { kind, text: token } in code(text) {
            if offset(text, token) < stop {
                before = token;
            }
            if end_offset(text, token) > stop {
                after = token;
                break;
            }
            match kind {
                Kind::Open => {
                    opens.push((token, field));
                    if token == "(" && previous.starts_with(char::is_uppercase) && previous != "Some" {
                        field = (previous, "");
                    }
                }
                Kind::Close => field = opens.pop().map_or(field, |open| open.1),
                _ if token == ":" && !previous.starts_with('"') => field.1 = previous,
                _ => {}
            }
            previous = token;
        }
        Self { before, after, inside: opens.pop().map_or(before, |open| open.0), field }
    }
}

/// What to write in a field of a rule whose value has the wrong shape, where the shape alone would not tell.
fn example(code: &Error, (owner, field): (&str, &str)) -> Option<&'static str> {
    use Error::{ExpectedArray, ExpectedFloat, ExpectedIdentifier, ExpectedMap, ExpectedString, SuggestRawIdentifier};
    if !crate::rules::Kind::KEYS.contains(&owner) {
        return None;
    }
    Some(match (field, code) {
        ("matters", ExpectedIdentifier | SuggestRawIdentifier(_)) => {
            "write Little, Fair or Lot, without quotes, or give a price as cost: 10"
        }
        ("per", ExpectedIdentifier | SuggestRawIdentifier(_)) => {
            "write Week, Month, Plan, Weeks(4) or Days(7), without quotes"
        }
        ("from", ExpectedString) => r#"write one day or range in quotes, as in from: "Fri" or from: "Mon-Fri""#,
        ("on", ExpectedArray | ExpectedString) => r#"list the days, as in on: ["Sun"] or on: ["Mon-Fri", "Holiday"]"#,
        ("days" | "then", ExpectedArray | ExpectedString) => {
            r#"give each day its own list of shifts, as in [["N"], ["N"]] or [["L", "N"], ["-"]]"#
        }
        ("weights", ExpectedMap | ExpectedString | ExpectedFloat) => {
            r#"give each shift a number, as in weights: {"N": 2, "L": 1.5}"#
        }
        _ => return None,
    })
}

fn unknown(kind: &str, found: &str, known: &[&str]) -> (String, String) {
    let remedy: String = match nearest(found, known.iter().copied()) {
        Some(near) => format!("did you mean {near}?"),
        None if known.is_empty() => "remove it".into(),
        None => format!("the {kind}s here are {}", known.join(", ")),
    };
    (format!("there is no {kind} {found}"), remedy)
}

/// Our own types refuse a value with "cause; remedy". Dates are `jiff`'s, whose words are a programmer's.
fn refused(value: &str, message: &str) -> (String, String) {
    if value.trim_matches('"').parse::<Date>().is_err_and(|error| error.to_string() == message) {
        return (format!("{value} is not a date"), "write year, month and day, as in \"2027-01-04\"".into());
    }
    let (cause, remedy): (&str, &str) = message.rsplit_once("; ").unwrap_or((message, "correct it"));
    (cause.into(), remedy.into())
}

fn out_of_bounds<'a>(before: &'a str, after: &'a str) -> (&'a str, (String, String)) {
    let is_number = |token: &str| token.starts_with(|first: char| first.is_ascii_digit() || first == '-');
    match if is_number(before) { before } else { after } {
        number if number.starts_with('-') => (number, (format!("{number} is negative"), "write 0 or more".into())),
        number => (number, (format!("{number} is far beyond the limit"), "write a smaller number".into())),
    }
}

fn unexpected(code: &Error, before: &str, found: &str) -> (String, String) {
    if let Some(odd) = found.chars().next().filter(|first| !first.is_ascii() && !first.is_alphanumeric()) {
        let cause: String = format!("{odd:?} is a word processor's character");
        return (cause, "type a plain \" or space in its place".into());
    }
    let split_number: bool = before == found && found.contains('.');
    let bare_number: bool = before == "," && found.starts_with(|first: char| first.is_ascii_digit());
    let (wanted, remedy): (&str, &str) = match code {
        _ if split_number => ("a whole number", "round it"),
        Error::ExpectedInteger | Error::InvalidIntegerDigit { .. } => {
            ("a whole number", "write one such as 3, without quotes")
        }
        Error::ExpectedFloat => ("a number", "write one such as 12 or 12.5, without quotes"),
        Error::ExpectedString => ("text in quotes", "write it like \"Ana\", \"09:30\" or \"30m\""),
        Error::ExpectedBoolean => ("true or false", "write one of the two, without quotes"),
        Error::ExpectedArray => ("a list", "put it between [ and ]"),
        Error::ExpectedMap => ("names with a figure each", "write them like {\"Ana\": 2}"),
        Error::ExpectedComma => ("a comma", "put one after each value"),
        Error::ExpectedMapColon => ("a colon", "write each field as name: value"),
        Error::ExpectedStructLike | Error::ExpectedNamedStructLike(_) | Error::ExpectedDifferentStructName { .. } => {
            ("(", "put the values between ( and )")
        }
        Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_) if bare_number => {
            ("a name", "write decimals with a point, as in 12.5")
        }
        Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_) => {
            ("a name", "write a field or a choice, without quotes")
        }
        Error::ExpectedStructLikeEnd | Error::ExpectedArrayEnd => {
            ("a comma or a closing bracket", "add it, or remove what is extra")
        }
        Error::TrailingCharacters => ("the end of the file", "remove what follows the last )"),
        other => return (format!("this cannot be read ({other})"), "check its brackets, commas and quotes".into()),
    };
    (format!("expected {wanted}, found {}", if found.is_empty() { "nothing" } else { found }), remedy.into())
}
