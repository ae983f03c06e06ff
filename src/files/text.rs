//! Text as people save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::{BadFile, code_page::CodePage};

/// How much of a file is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 64 * 1024;

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a mark, or a code page that is not in doubt. Every
/// line end becomes `\n`.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, BadFile> {
    match unicode(bytes)? {
        Some(text) => tidied(text),
        None => decode_as(bytes, CodePage::infer(bytes).ok_or_else(|| in_doubt(bytes))?),
    }
}

/// [`decode`], with no second copy of a file that needs no change.
pub fn decode_owned(bytes: Vec<u8>) -> Result<String, BadFile> {
    match decode(&bytes)? {
        Cow::Borrowed(text) if text.len() == bytes.len() => String::from_utf8(bytes).map_err(|_| not_text()),
        text => Ok(text.into_owned()),
    }
}

pub fn decode_as(bytes: &[u8], page: CodePage) -> Result<Cow<'_, str>, BadFile> {
    let (text, is_broken): (Cow<str>, bool) = page.encoding().decode_without_bom_handling(bytes);
    match text.find(char::REPLACEMENT_CHARACTER).filter(|_| is_broken) {
        Some(fault) => {
            Err(BadFile::new("this character is not in the code page of the rest", "save the file as UTF-8")
                .at_offset(&text, fault))
        }
        None => tidied(text),
    }
}

/// Whether this is text, but in no form of Unicode.
pub fn has_code_page(bytes: &[u8]) -> bool {
    matches!(unicode(bytes), Ok(None))
}

fn tidied(text: Cow<'_, str>) -> Result<Cow<'_, str>, BadFile> {
    // DOS programs end a file with Ctrl-Z, and some exports pad it with zeros.
    let inner: &str = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if inner.contains('\0') {
        return Err(not_text());
    }
    Ok(match with_plain_line_ends(inner) {
        Cow::Borrowed(same) if same.len() == text.len() => text,
        changed => changed.into_owned().into(),
    })
}

/// Each `\r`, `\r\n` or `\r\r\n` becomes `\n`.
pub fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    if !text.contains('\r') {
        return text.into();
    }
    let (mut plain, mut rest): (String, &str) = (String::with_capacity(text.len()), text);
    while let Some((line, after)) = rest.split_once('\r') {
        plain.extend([line, "\n"]);
        rest = after.strip_prefix('\n').or_else(|| after.strip_prefix("\r\n")).unwrap_or(after);
    }
    (plain + rest).into()
}

fn not_text() -> BadFile {
    BadFile::new("this is not a text file, or it is damaged", "check its name, or save it again as UTF-8 text")
}

fn unicode(bytes: &[u8]) -> Result<Option<Cow<'_, str>>, BadFile> {
    let wide = |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let zeros =
        |first: usize| bytes.iter().take(SAMPLE_BYTES).skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let mostly = |first: usize| zeros(first) > bytes.len().min(SAMPLE_BYTES) / 8 + zeros(1 - first);
    let text: Option<Cow<str>> = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf_32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf_32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => wide(UTF_16LE),
        [0xfe, 0xff, ..] => wide(UTF_16BE),
        _ if mostly(1) => wide(UTF_16LE),
        _ if mostly(0) => wide(UTF_16BE),
        _ => return utf_8(bytes),
    };
    text.map(Some).ok_or_else(not_text)
}

fn utf_32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Option<Cow<'_, str>> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    units.iter().map(|&unit| char::from_u32(number(unit))).collect::<Option<String>>().map(Cow::Owned)
}

/// A file that is partly UTF-8 has no right reading: any code page would garble its other accents.
fn utf_8(bytes: &[u8]) -> Result<Option<Cow<'_, str>>, BadFile> {
    let fault: usize = match str::from_utf8(bytes) {
        Ok(text) => return Ok(Some(text.into())),
        Err(error) => error.valid_up_to(),
    };
    if bytes.iter().rev().skip_while(|&&byte| byte == 0).any(|&byte| byte == 0) {
        return Err(not_text());
    }
    let (mut sound, mut broken): (usize, usize) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    if sound < broken && !bytes.starts_with("\u{feff}".as_bytes()) {
        return Ok(None);
    }
    let shown: Cow<str> = String::from_utf8_lossy(&bytes[..bytes.len().min(fault + 80)]);
    Err(BadFile::new("this character is not in UTF-8, as the rest is", "type it again, and save the file as UTF-8")
        .at_offset(&shown, fault))
}

fn in_doubt(bytes: &[u8]) -> BadFile {
    let readings: Vec<String> =
        CodePage::readings(bytes).into_iter().take(2).map(|it| format!("\"{}\"", it.1)).collect();
    let cause: String = format!("this file is not in UTF-8, and its letters could be {}", readings.join(" or "));
    let plain: usize = Encoding::ascii_valid_up_to(bytes);
    BadFile::new(cause, "save it as UTF-8").at_offset(&String::from_utf8_lossy(&bytes[..plain]), plain)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_form_and_line_end_reads_alike() {
        let clean: &str = "name\nChloé\n李\n";
        for (end, mark) in ["\n", "\r\n", "\r", "\r\r\n"].into_iter().flat_map(|end| [(end, ""), (end, "\u{feff}")]) {
            let text: String = format!("{mark}{}", clean.replace('\n', end));
            let forms: [Vec<u8>; 5] = [
                text.clone().into_bytes(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
                text.chars().flat_map(|letter| u32::from(letter).to_be_bytes()).collect(),
            ];
            for bytes in forms {
                assert_eq!(decode(&bytes).as_deref(), Ok(clean), "{bytes:?}");
            }
        }
    }

    #[test]
    fn a_code_page_in_doubt_is_refused_at_its_first_letter() {
        assert_eq!(decode(b"name\r\nChlo\xe9").as_deref(), Ok("name\nChloé"));
        let said: String = format!("{:#}", decode(b"name\n \xd5\xc5\xc8\xfd").unwrap_err());
        assert!(said.starts_with("line 2, column 2: this file is not in UTF-8, and its letters could be"), "{said}");
    }

    #[test]
    fn mixed_encodings_and_binary_files_are_refused() {
        let mixed: BadFile = decode(b"Chlo\xc3\xa9\nL\xe9a").unwrap_err();
        assert_eq!(mixed.place.map(|place| (place.line, place.column)), Some((2, 2)));
        assert_eq!(decode(b"PK\x03\x04\x14\0\0\0\x08\0abc"), Err(not_text()));
    }
}
