//! Numbers, amounts and percentages.

use std::str::FromStr;

use crate::values::written::number::Decimal;
use crate::values::{Money, Percent};

const WORDS_FOR_MONEY: [&str; 9] = ["points", "point", "euros", "euro", "pounds", "dollars", "eur", "kr", "zł"];

/// `1234.5` for `1,234.50` or `1 234,5`.
pub fn number(typed: &str) -> Option<String> {
    Decimal::BOTH.into_iter().find_map(|mark| mark.read(typed))
}

/// Any type with decimals, which itself says what is wrong with a number that does not suit it.
pub(super) fn decimal<T: FromStr<Err = String>>(typed: &str) -> Result<T, String> {
    number(typed).as_deref().unwrap_or(typed).parse()
}

pub(super) fn whole<T: FromStr>(typed: &str) -> Result<T, String> {
    let figure = number(typed).filter(|figure| !figure.contains('.'));
    let figure = figure.ok_or_else(|| format!("{typed:?} is not a whole number; write one such as 5"))?;
    figure.parse().map_err(|_| format!("{typed} is too large; write a smaller number"))
}

pub fn is_currency_sign(letter: char) -> bool {
    matches!(letter, '$' | '£' | '¥' | '₠'..='⃀')
}

fn without_currency(typed: &str) -> &str {
    let is_a_name = |word: &str| {
        WORDS_FOR_MONEY.contains(&word) || word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_uppercase())
    };
    let text = typed.trim();
    let shorter = [text.trim_end_matches(char::is_alphabetic), text.trim_start_matches(char::is_alphabetic)];
    let figure = shorter.into_iter().find(|rest| is_a_name(&text.replacen(rest, "", 1))).unwrap_or(text);
    figure.trim_matches(|letter: char| is_currency_sign(letter) || letter.is_whitespace())
}

/// `6200`, `€6,200`, `12,50`, `6.2k` or `75 points`.
pub fn amount(typed: &str) -> Result<Money, String> {
    let bare = without_currency(typed);
    match bare.strip_suffix(['k', 'K']).and_then(number) {
        Some(thousands) => (thousands.parse::<Money>()? * 1000).to_string().parse(),
        None if number(bare).is_some() || bare.starts_with('-') => decimal(bare),
        None => Err(format!("{typed:?} is not an amount; write one such as 6200 or 12.50")),
    }
}

/// `12,125` is taken as thousands, though it could be decimals.
pub(super) fn other_amount(typed: &str) -> Option<String> {
    let bare = without_currency(typed);
    let other = Decimal::Comma.read(bare).filter(|_| bare.contains(',') && !bare.ends_with('0'))?;
    (number(bare)? != other).then(|| format!("For decimals, type {other}"))
}

pub(super) fn percent(typed: &str) -> Result<Percent, String> {
    decimal(typed.trim_end_matches("percent").trim_end_matches("per cent").trim_end_matches('%').trim())
}

/// `6,200`, `12.50` or `0.3333`.
pub(super) fn amount_in_words(amount: Money) -> String {
    if amount == amount.in_cents() { amount.grouped().trim_end_matches(".00").to_owned() } else { amount.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn money_is_read_as_the_screen_writes_it() {
        for (typed, due) in [
            ("€75", "75"),
            ("£6,200.50", "6200.5"),
            ("6 200 €", "6200"),
            ("6,200", "6200"),
            ("12,5", "12.5"),
            ("1,200,000", "1200000"),
            ("12.50 CHF", "12.5"),
            ("6.2k", "6200"),
            ("1,300 points", "1300"),
        ] {
            assert_eq!(amount(typed), due.parse(), "{typed}");
        }
        for (typed, why) in
            [("lots", "not an amount"), ("", "not an amount"), ("-3", "negative"), ("9999999k", "large")]
        {
            assert!(amount(typed).unwrap_err().contains(why), "{typed}");
        }
        assert_eq!(
            ["12,125", "6,200", "12,5"].map(other_amount),
            [Some("For decimals, type 12.125".into()), None, None]
        );
    }

    #[test]
    fn a_whole_number_may_be_grouped() {
        assert_eq!(whole("1,200"), Ok(1200_u32));
        assert!(whole::<u32>("1.5").unwrap_err().contains("not a whole number"));
        assert!(whole::<u8>("300").unwrap_err().contains("too large"));
    }
}
