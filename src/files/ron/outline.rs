//! Finding values in RON text. A value is a slice of the text, and no tree is built. JSON is near
//! enough to RON for this to find its values too.

use super::tokens::{Kind, Token, Tokens, code, end_offset, offset, tokens};

/// A field of a structure, or an entry of a list.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub key: Option<&'a str>,
    pub value: &'a str,
    /// All that lies between the item before, or the opening bracket, and the value.
    pub lead: &'a str,
}

pub struct Items<'a> {
    text: &'a str,
    tokens: Tokens<'a>,
    lead_starts: usize,
    ended: bool,
}

/// What stands before a value's items: `[`, `(` or `Rest(`. A value with no brackets has none.
pub fn head(value: &str) -> Option<&str> {
    let open: Token = code(value).take(2).find(|token| token.kind == Kind::Open)?;
    Some(&value[..end_offset(value, open.text)])
}

pub fn items(value: &str) -> Items<'_> {
    Items::of(&value[head(value).map_or(value.len(), str::len)..])
}

/// The file from the start of its one value, past comments and `#![...]` lines. Unlike [`root`], it takes no time.
pub fn opening(text: &str) -> &str {
    let mut tokens = code(text);
    loop {
        match tokens.next() {
            Some(token) if token.text == "#!" => drop(tokens.find(|token| token.text == "]")),
            first => return &text[first.map_or(text.len(), |token| offset(text, token.text))..],
        }
    }
}

/// The one value of a file.
pub fn root(text: &str) -> Item<'_> {
    let value: &str = Items::of(opening(text)).next().map_or(&text[text.len()..], |item| item.value);
    Item { key: None, value, lead: &text[..offset(text, value)] }
}

pub fn field<'a>(value: &'a str, key: &str) -> Option<Item<'a>> {
    items(value).find(|item| item.key == Some(key))
}

impl<'a> Items<'a> {
    fn of(text: &'a str) -> Self {
        Self { text, tokens: tokens(text), lead_starts: 0, ended: false }
    }

    /// What follows the last item read.
    pub fn tail(&self) -> &'a str {
        &self.text[self.lead_starts..]
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    fn next(&mut self) -> Option<Item<'a>> {
        let mut key: Option<&str> = None;
        let mut span: Option<(usize, usize)> = None;
        let mut depth: usize = 0;
        while !self.ended {
            let Some(token) = self.tokens.next() else { break };
            match (token.kind, depth) {
                (Kind::Comment, _) => continue,
                (Kind::Close, 0) => self.ended = true,
                (Kind::Comma, 0) if span.is_some() => break,
                (Kind::Comma, 0) => {}
                (Kind::Colon, 0) => key = span.take().map(|(start, end)| &self.text[start..end]),
                (kind, _) => {
                    depth = depth + usize::from(kind == Kind::Open) - usize::from(kind == Kind::Close);
                    let start: usize = span.map_or(offset(self.text, token.text), |(start, _)| start);
                    span = Some((start, end_offset(self.text, token.text)));
                }
            }
        }
        let (start, end): (usize, usize) = span?;
        let lead: &str = &self.text[self.lead_starts..start];
        self.lead_starts = end;
        Some(Item { key, value: &self.text[start..end], lead })
    }
}

/// Cuts `roster.staff[2].name`, `roster.staff.2.name` or `roster.staff[J. Smith].name` into its steps.
pub fn steps(path: &str) -> Vec<&str> {
    let mut steps: Vec<&str> = Vec::new();
    let mut rest: &str = path;
    while !rest.is_empty() {
        let (step, after): (&str, &str) = match rest.strip_prefix('[') {
            Some(inside) => inside.split_once(']').unwrap_or((inside, "")),
            None => rest.split_at(rest.find(['.', '[']).unwrap_or(rest.len())),
        };
        steps.push(step.trim().trim_matches('"'));
        rest = after.strip_prefix('.').unwrap_or(after);
    }
    steps
}

/// The deepest value along `steps`, and how many of them lead to it.
pub fn follow<'a>(mut value: &'a str, steps: &[&str]) -> (&'a str, usize) {
    for (taken, step) in steps.iter().enumerate() {
        match child(value, step) {
            Some(child) => value = child,
            None => return (value, taken),
        }
    }
    (value, steps.len())
}

/// A field by its key; an entry by its place from 0, or by its name or id.
fn child<'a>(value: &'a str, step: &str) -> Option<&'a str> {
    let place: Option<usize> = step.parse().ok();
    let is_meant = |(index, item): &(usize, Item)| match (item.key, place) {
        (Some(key), _) => key.trim_matches('"') == step,
        (None, Some(place)) => *index == place,
        (None, None) => name_of(item.value).as_deref() == Some(step),
    };
    items(value).enumerate().find(is_meant).map(|(_, item)| item.value)
}

pub fn name_of(value: &str) -> Option<String> {
    ron::from_str(items(value).find(|item| matches!(item.key, Some("name" | "id")))?.value).ok()
}
