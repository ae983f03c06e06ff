//! Whether a row was granted.

use super::words::{self, Term};

/// From the weakest to the strongest, so that the least of several columns holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Refused,
    /// Neither a yes nor a no.
    Open,
    Granted,
}

/// Words such as "in" and "free" are a yes only where they say who can work.
pub fn yes_or_no(text: &str) -> Option<bool> {
    let is_plain = text.chars().count() <= 5
        && !["free", "libre", "dispo", "avail", "work", "works", "away", "busy", "abs", "out"]
            .contains(&text.to_lowercase().as_str());
    (is_plain && (Term::Yes.is(text) || Term::No.is(text))).then(|| Term::Yes.is(text))
}

pub fn is_a_verdict(text: &str) -> bool {
    let is_short = text.split_whitespace().count() <= 3;
    yes_or_no(text).is_some()
        || is_short && [Term::Refused, Term::Pending, Term::Approved].iter().any(|term| term.is_in(text))
}

/// Whether a text holds no more than a verdict and what it is about: `Holiday (pending)`, but not `Flight cancelled`.
pub fn is_only_a_verdict(text: &str) -> bool {
    use Term::*;
    const TERMS: [Term; 12] =
        [Refused, Pending, Approved, Status, Request, Leave, Sick, Study, Unpaid, Absences, Off, Length];
    let words = words::split(text);
    let is_known = |word: &str| TERMS.iter().any(|term| term.is(word) || term.is(word.trim_end_matches('s')));
    let is_a_hedge = |word: &str| Hedge.is(word) && Approved.is_said_in(&words);
    words.iter().all(|word| is_known(word) || is_a_hedge(word) || !word.contains(char::is_alphabetic))
}

impl Verdict {
    /// Of a remark or a title, which need not speak of one.
    pub fn mentioned(words: &[String]) -> Option<Self> {
        let says = |term: Term| term.is_said_in(words);
        match says(Term::Approved) {
            _ if says(Term::Refused) => Some(Self::Refused),
            is_approved if says(Term::Pending) || is_approved && says(Term::Hedge) => Some(Self::Open),
            is_approved => is_approved.then_some(Self::Granted),
        }
    }

    /// Of a cell under this heading. Only a plain yes grants.
    pub fn of(heading: &str, text: &str) -> Self {
        let is_marked = yes_or_no(text).or(Term::Cross.is(text).then_some(true));
        if Term::Refused.is(heading) {
            return if is_marked == Some(false) || text.is_empty() { Self::Granted } else { Self::Refused };
        }
        let is_hedged = Term::Pending.is_in(text) || Term::Hedge.is_among(text) || text.contains('?');
        match yes_or_no(text) {
            Some(true) if !text.contains('?') => Self::Granted,
            Some(false) => Self::Refused,
            _ if Term::Refused.is_in(text) => Self::Refused,
            _ if is_hedged || !text.contains(char::is_alphanumeric) => Self::Open,
            _ if Term::Approved.is_in(text) || Term::Approver.is(heading) => Self::Granted,
            _ => Self::Open,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_yes_grants() {
        for (texts, verdict) in [
            ("Approved|YES|✓|Approved by Sam|validé|1", Verdict::Granted),
            (
                "|Pending|Maybe|To be approved|Partially approved|Approved?|yes?|x|On hold|Approval pending",
                Verdict::Open,
            ),
            ("No|Not approved|Approved, then cancelled|Withdrawn|0", Verdict::Refused),
        ] {
            texts.split('|').for_each(|text| assert_eq!(Verdict::of("Status", text), verdict, "{text}"));
        }
        assert_eq!(["Sam", ""].map(|it| Verdict::of("Approved by", it)), [Verdict::Granted, Verdict::Open]);
        assert_eq!(["yes", ""].map(|it| Verdict::of("Cancelled", it)), [Verdict::Refused, Verdict::Granted]);
    }
}
