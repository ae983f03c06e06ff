//! Two rules that must both hold, where the least of one is above the most of the other.

use crate::rules::{End, Role, Rule};

/// Its least, its most, and all else that its kind says.
fn limits(rule: &Rule) -> (Option<i64>, Option<i64>, Vec<String>) {
    let (mut least, mut most, mut rest) = (None, None, Vec::new());
    for parameter in rule.kind.clone().parameters() {
        let text = parameter.value.text();
        match (parameter.end, parameter.value.role()) {
            (Some(End::Least), Role::Figure(figure)) if parameter.key == "min" => least = figure.get(),
            (Some(End::Most), Role::Figure(figure)) if parameter.key == "max" => most = figure.get(),
            _ if parameter.key == "at_edges" => {}
            _ => rest.push(text),
        }
    }
    (least, most, rest)
}

/// The first of `others` that `rule` contradicts, for some of the same people.
pub fn among<'a>(rule: &Rule, others: &'a [Rule]) -> Option<&'a Rule> {
    let shares_people = |other: &Rule| {
        rule.is_for_everyone() || other.is_for_everyone() || (&rule.who, &rule.except) == (&other.who, &other.except)
    };
    let is_above = |least: Option<i64>, most: Option<i64>| least.zip(most).is_some_and(|(least, most)| least > most);
    let mut alike = others.iter().filter(|other| rule.is_hard() && other.is_hard() && other.name() == rule.name());
    alike.find(|other| {
        let (own, its) = (limits(rule), limits(other));
        shares_people(other) && own.2 == its.2 && (is_above(own.0, its.1) || is_above(its.0, own.1))
    })
}
