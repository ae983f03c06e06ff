//! Days of a month that is named elsewhere: `3-7, 21`, `du 3 au 7 et le 21` or `12 (sick), 14 am`.

use super::date::{FILLERS, Parts, Written, tokens};
use super::words::{self, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub first: i8,
    /// One that is before the first is in the month after.
    pub last: i8,
    /// The words beside it, such as a kind of absence.
    pub remark: String,
}

impl Stretch {
    pub fn ends_in(&self, month: Parts) -> (Written, Written) {
        let next = month.months_later((self.last < self.first).into());
        (Written::of(Parts { day: Some(self.first), ..month }), Written::of(Parts { day: Some(self.last), ..next }))
    }
}

/// What stands between commas, "and" and the like.
pub fn pieces(text: &str) -> Vec<&str> {
    let pieces =
        text.split([',', ';', '&', '+', '\n']).flat_map(|it| it.split(" and ")).flat_map(|it| it.split(" et "));
    pieces.map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

fn of_piece(piece: &str) -> Option<Vec<Stretch>> {
    let (mut days, mut remark, mut is_joined) = (Vec::new(), Vec::new(), piece.contains(['-', '–', '—']));
    for token in tokens(piece) {
        match token.parse::<u32>() {
            Ok(day @ 1..=31) => days.push(day as i8),
            Ok(_) => return None,
            Err(_) if words::month(&token).is_some() => return None,
            Err(_) if days.len() == 1 && Term::To.is(&token) => is_joined = true,
            Err(_) if FILLERS.contains(&token.as_str()) || days.is_empty() && Term::From.is(&token) => {}
            Err(_) => remark.push(token),
        }
    }
    // Between digits, these make a date, a time or a fraction.
    let is_other = |run: &[u8]| run[0].is_ascii_digit() && b"/.:".contains(&run[1]) && run[2].is_ascii_digit();
    let remark = remark.join(" ") + if piece.contains('?') { "?" } else { "" };
    let stretch = |first, last| Stretch { first, last, remark: remark.clone() };
    match days[..] {
        _ if piece.as_bytes().windows(3).any(is_other) || piece.contains('½') => None,
        [first, last] if is_joined => Some(vec![stretch(first, last)]),
        [day] => Some(vec![stretch(day, day)]),
        [_, ..] if !is_joined => Some(days.iter().map(|&day| stretch(day, day)).collect()),
        _ => None,
    }
}

/// `None` unless each piece is a day or a run of days.
pub fn parse(text: &str) -> Option<Vec<Stretch>> {
    let stretches: Vec<Vec<Stretch>> = pieces(text).into_iter().map(of_piece).collect::<Option<_>>()?;
    Some(stretches.concat()).filter(|it| !it.is_empty())
}

/// The same with no words beside the days.
pub fn bare(text: &str) -> Option<Vec<Stretch>> {
    parse(text).filter(|stretches| stretches.iter().all(|it| it.remark.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_read_in_every_usual_spelling() {
        let ends = |text: &str| bare(text).map(|it| Vec::from_iter(it.iter().map(|it| (it.first, it.last))));
        for text in ["3-7, 21", "3rd – 7th & 21st", "du 3 au 7 et le 21", "from 3 to 7; 21", "03-07\n21"] {
            assert_eq!(ends(text), Some(vec![(3, 7), (21, 21)]), "{text}");
        }
        assert_eq!(ends("3 4"), Some(vec![(3, 3), (4, 4)]));
        for text in ["", "-", "0", "32", "2.5", "3/7", "3-7-21", "3 March", "9:30", "sick"] {
            assert_eq!(parse(text), None, "{text}");
        }
        assert_eq!(parse("12 (Sick pm)").unwrap()[0].remark, "sick pm");
    }
}
