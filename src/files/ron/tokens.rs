//! RON text as a stream of tokens. Any text can be cut up, however broken.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    Comma,
    Colon,
    /// A name or a number.
    Word,
    /// In quotes, which it includes.
    Text,
    Comment,
    /// Text or a block comment that runs to the end of the file.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

#[derive(Clone)]
pub struct Tokens<'a> {
    rest: &'a str,
}

pub fn tokens(text: &str) -> Tokens<'_> {
    Tokens { rest: text }
}

/// Every token but the comments.
pub fn code(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    tokens(text).filter(|token| token.kind != Kind::Comment)
}

/// Where `part`, a slice of `text`, starts.
pub fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

pub fn end_offset(text: &str, part: &str) -> usize {
    offset(text, part) + part.len()
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest: &str = self.rest.trim_ascii_start();
        let closed = |kind: Kind, length: Option<usize>| length.map_or((Kind::Unclosed, rest.len()), |n| (kind, n));
        let (kind, length): (Kind, usize) = match rest.as_bytes() {
            [] => return None,
            [b'(' | b'[' | b'{', ..] => (Kind::Open, 1),
            [b')' | b']' | b'}', ..] => (Kind::Close, 1),
            [b',', ..] => (Kind::Comma, 1),
            [b':', ..] => (Kind::Colon, 1),
            [b'"', ..] => closed(Kind::Text, quoted_length(rest.as_bytes())),
            [b'r', b'"' | b'#', ..] if rest[1..].trim_start_matches('#').starts_with('"') => {
                closed(Kind::Text, raw_length(rest))
            }
            [b'/', b'/', ..] => (Kind::Comment, rest.find('\n').unwrap_or(rest.len())),
            [b'/', b'*', ..] => closed(Kind::Comment, block_length(rest.as_bytes())),
            [_, after @ ..] => (Kind::Word, 1 + after.iter().position(ends_word).unwrap_or(after.len())),
        };
        let (text, after): (&str, &str) = rest.split_at(length);
        self.rest = after;
        Some(Token { kind, text })
    }
}

fn ends_word(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b':' | b'"' | b'/')
}

fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at: usize = 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// `r#"..."#`, with any number of `#`.
fn raw_length(text: &str) -> Option<usize> {
    let (opening, body): (&str, &str) = text.split_once('"')?;
    let closing: String = format!("\"{}", &opening[1..]);
    Some(offset(text, body) + body.find(&closing)? + closing.len())
}

/// Block comments nest.
fn block_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth): (usize, usize) = (2, 1);
    while depth > 0 {
        (at, depth) = match bytes.get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}
