//! Carrying the user's comments from the text that was read to the values that are written.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::inline::one_line;
use super::outline::{self, Item, Items};
use super::tokens::{Kind, offset, tokens};

/// An item of the earlier text, with the comments that belong to it.
#[derive(Clone, Debug, Default)]
pub struct Noted<'a> {
    pub key: Option<&'a str>,
    pub value: &'a str,
    pub above: Vec<&'a str>,
    pub beside: Vec<&'a str>,
}

/// The comments between one pair of brackets, sorted by the new item that they go with.
#[derive(Debug, Default)]
pub struct Notes<'a> {
    /// On the line of the opening bracket.
    pub opening: Vec<&'a str>,
    /// One for each new item.
    pub items: Vec<Noted<'a>>,
    /// After the last item, then those whose item is gone.
    pub closing: Vec<String>,
}

pub fn comments(text: &str) -> impl Iterator<Item = &str> {
    tokens(text).filter(|token| token.kind == Kind::Comment).map(|token| token.text.trim_end())
}

pub fn has_comments(text: &str) -> bool {
    text.contains('/') && comments(text).next().is_some()
}

/// The comments of a gap that share a line with what came before it, and the others.
fn split(gap: &str) -> (Vec<&str>, Vec<&str>) {
    let key: Option<usize> = tokens(gap).find(|token| token.kind == Kind::Word).map(|key| offset(gap, key.text));
    let line_end: usize = gap.find('\n').filter(|&end| key.is_none_or(|key| end < key)).unwrap_or(0);
    comments(gap).partition(|comment| offset(gap, comment) < line_end)
}

impl<'a> Notes<'a> {
    pub fn carried(earlier: &'a str, new: &[Item]) -> Self {
        let mut notes: Self = Self { items: vec![Noted::default(); new.len()], ..Self::default() };
        let old: Vec<Noted> = notes.read(earlier);
        let places: Vec<Option<usize>> = pair(&old, new);
        for (noted, place) in old.into_iter().zip(places) {
            match place {
                Some(place) => notes.items[place] = noted,
                None => notes.keep_orphans(&noted),
            }
        }
        notes
    }

    fn read(&mut self, earlier: &'a str) -> Vec<Noted<'a>> {
        self.opening.extend(comments(outline::head(earlier).unwrap_or(earlier)));
        let mut old: Vec<Noted> = Vec::new();
        let mut items: Items = outline::items(earlier);
        loop {
            let item: Option<Item> = items.next();
            let (beside, above): (Vec<&str>, Vec<&str>) = split(item.map_or(items.tail(), |item| item.lead));
            old.last_mut().map_or(&mut self.opening, |last| &mut last.beside).extend(beside);
            let Some(Item { key, value, .. }) = item else {
                self.closing.extend(above.into_iter().map(str::to_owned));
                return old;
            };
            old.push(Noted { key, value, above, beside: Vec::new() });
        }
    }

    /// Left where they were, they would seem to speak of a neighbour.
    fn keep_orphans(&mut self, gone: &Noted) {
        let all = gone.above.iter().copied().chain(comments(gone.value)).chain(gone.beside.iter().copied());
        let orphans: Vec<String> = all.map(str::to_owned).collect();
        if !orphans.is_empty() {
            let subject: String = gone.key.map_or_else(|| identity(gone.value), str::to_owned);
            self.closing.push(format!("// Written about {}:", crate::files::display::printable(&subject)));
            self.closing.extend(orphans);
        }
    }
}

/// What an entry is still known by after an edit: whom or what it names, else its kind.
fn identity(value: &str) -> String {
    let Some(head) = outline::head(value).filter(|head| head.ends_with('(')) else { return one_line(value) };
    let naming =
        ["id", "name", "code", "person", "on", "shift"].into_iter().filter_map(|key| outline::field(value, key));
    let names: Vec<String> = naming.map(|item| one_line(item.value)).collect();
    format!("{}{})", one_line(head), names.join(", "))
}

/// For each old item, the new item that it became, if any.
fn pair(old: &[Noted], new: &[Item]) -> Vec<Option<usize>> {
    let mut places: Vec<Option<usize>> = vec![None; old.len()];
    let mut taken: Vec<bool> = vec![false; new.len()];
    for likeness in [one_line, identity] {
        let sign = |key: Option<&str>, value: &str| key.map_or_else(|| likeness(value), str::to_owned);
        let mut free: FxHashMap<String, VecDeque<usize>> = FxHashMap::default();
        for (place, item) in new.iter().enumerate().filter(|&(place, _)| !taken[place]) {
            free.entry(sign(item.key, item.value)).or_default().push_back(place);
        }
        for (place, item) in places.iter_mut().zip(old).filter(|(place, _)| place.is_none()) {
            *place = free.get_mut(&sign(item.key, item.value)).and_then(VecDeque::pop_front);
            place.iter().for_each(|&place| taken[place] = true);
        }
    }
    // An entry that is still unknown, in a list of unchanged length, was renamed where it stood.
    if old.len() == new.len() {
        for index in (0..old.len()).filter(|&index| !taken[index] && old[index].key.is_none()) {
            places[index].get_or_insert(index);
        }
    }
    places
}
