//! Laying out a saved file: one field, person, rule or shift worked on each line.

use super::comments::{Noted, Notes, comments, has_comments};
use super::inline::one_line;
use super::outline::{self, Item};
use super::shape::{DEEPEST_NESTING, closing};
use super::tokens::{Kind, code, end_offset};

const INDENT: &str = "    ";

pub fn file(compact: &str, earlier: &str) -> String {
    let root: Item = outline::root(earlier);
    let mut page: Page = Page(String::with_capacity(compact.len() * 3 / 2));
    comments(root.lead).for_each(|comment| page.line(0, comment));
    page.value(compact, root.value, 0, Holder::Field(""));
    page.0.push('\n');
    comments(&earlier[end_offset(earlier, root.value)..]).for_each(|comment| page.line(0, comment));
    page.0
}

/// The key of a field, or of the list that a value is an entry of. The file's own is empty.
#[derive(Clone, Copy)]
enum Holder<'a> {
    Field(&'a str),
    List(&'a str),
}

struct Page(String);

impl Page {
    fn indent(&mut self, depth: usize) {
        self.0.extend(std::iter::repeat_n(INDENT, depth));
    }

    fn line(&mut self, depth: usize, text: &str) {
        self.indent(depth);
        self.0.extend([text, "\n"]);
    }

    fn end_line(&mut self, beside: &[&str], depth: usize) {
        // Nothing can follow a `//` comment on its line.
        let fitting: usize =
            beside.iter().position(|comment| comment.starts_with("//")).map_or(beside.len(), |at| at + 1);
        self.0.extend(beside[..fitting].iter().flat_map(|comment| [" ", comment]));
        self.0.push('\n');
        beside[fitting..].iter().for_each(|comment| self.line(depth, comment));
    }

    fn value(&mut self, value: &str, earlier: &str, depth: usize, holder: Holder) {
        let commented: bool = depth < DEEPEST_NESTING && has_comments(earlier);
        match outline::head(value) {
            Some(head) if commented || is_long(value, head, holder) => {
                self.spread(value, head, if commented { earlier } else { "" }, depth, holder);
            }
            _ => {
                self.0.push_str(&one_line(value));
                if commented {
                    // What had brackets is now a plain value.
                    comments(earlier).for_each(|comment| self.0.extend([" ", comment, "\n"]));
                }
            }
        }
    }

    fn spread(&mut self, value: &str, head: &str, earlier: &str, depth: usize, holder: Holder) {
        let (Holder::Field(list) | Holder::List(list)) = holder;
        let items: Vec<Item> = outline::items(value).collect();
        let notes: Notes = if earlier.is_empty() { Notes::default() } else { Notes::carried(earlier, &items) };
        let bare: Noted = Noted::default();
        self.0.push_str(head);
        self.end_line(&notes.opening, depth + 1);
        for (index, item) in items.iter().enumerate() {
            let noted: &Noted = notes.items.get(index).unwrap_or(&bare);
            noted.above.iter().for_each(|comment| self.line(depth + 1, comment));
            self.indent(depth + 1);
            self.0.extend(item.key.into_iter().flat_map(|key| [key, ": "]));
            self.value(item.value, noted.value, depth + 1, item.key.map_or(Holder::List(list), Holder::Field));
            self.0.push(',');
            self.end_line(&noted.beside, depth + 1);
        }
        notes.closing.iter().for_each(|comment| self.line(depth + 1, comment));
        self.indent(depth);
        self.0.push_str(closing(head));
    }
}

/// Whether a value takes a line for each of its items.
fn is_long(value: &str, head: &str, holder: Holder) -> bool {
    let is_table =
        |list: &str| list.starts_with('[') && code(list).skip(1).take(2).any(|token| token.kind == Kind::Open);
    match (holder, head) {
        (Holder::Field("" | "settings" | "headcount" | "roster" | "cycle" | "season_plans"), _) => true,
        (Holder::List("variants" | "groups" | "other_roles"), _) => true,
        (Holder::List(_), _) => false,
        // The rows of a cycle, under `plan` or under a season's name.
        (Holder::Field(key), "[") if value.starts_with("[\"") => key == "plan" || key.starts_with('"'),
        (Holder::Field(_), "[") => is_table(value),
        (Holder::Field(_), _) => outline::items(value).any(|item| is_table(item.value)),
    }
}
