//! Text as people save it, and text that is safe to show.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_8859_2, MACINTOSH, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};

use super::BadFile;

/// How much of a file is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 64 * 1024;

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a mark, or a Windows or Mac code page. Every
/// line end becomes `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, BadFile> {
    let text: Cow<str> = unicode(bytes)?.unwrap_or_else(|| code_page(bytes).decode_without_bom_handling(bytes).0);
    // DOS programs end a file with Ctrl-Z, and some exports pad it with zeros.
    let text: &str = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(not_text());
    }
    Ok(if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    })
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

fn code_page(bytes: &[u8]) -> &'static Encoding {
    let accented = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii());
    let sample: Vec<u8> = accented.flatten().copied().take(SAMPLE_BYTES).collect();
    let (windows, mac): (usize, usize) = (oddities(&sample, WINDOWS_1252), oddities(&sample, MACINTOSH));
    // The detector knows no Mac code page, and a few Western names are too little for it to go on.
    if windows == 0 {
        return WINDOWS_1252;
    }
    if mac == 0 {
        return MACINTOSH;
    }
    let mut detector: EncodingDetector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    match detector.guess(None, Utf8Detection::Deny) {
        guess if guess == WINDOWS_1252 && mac < windows => MACINTOSH,
        // Nearly alike, and office programs write the second.
        guess if guess == ISO_8859_2 => WINDOWS_1250,
        guess => guess,
    }
}

/// Counts what Western European text would not hold, were it read in this code page.
fn oddities(sample: &[u8], encoding: &'static Encoding) -> usize {
    let letters: Vec<char> = format!("  {} ", encoding.decode_without_bom_handling(sample).0).chars().collect();
    let is_odd = |&[earlier, before, this, after]: &[char; 4]| match this {
        _ if this.is_ascii() => false,
        _ if [earlier, before].iter().all(|other| other.is_alphabetic() && !other.is_ascii()) => true,
        'À'..='ÿ' | 'Œ' | 'œ' if this.is_alphabetic() => {
            this.is_uppercase() && (before.is_lowercase() || (before.is_uppercase() && after.is_lowercase()))
        }
        '’' | '–' | '—' | '\u{a0}' => false,
        '‘' | '“' | '«' | '€' | '£' | '•' | '·' | '×' | '§' | '½' => before.is_alphabetic(),
        '”' | '»' | '…' | '°' | 'º' | 'ª' => after.is_alphabetic(),
        _ => true,
    };
    letters.array_windows().filter(|window| is_odd(window)).count()
}

/// Whether a terminal would act on this character, or reorder the line for it, and not just show it.
pub fn is_unprintable(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// One line of text with each control character spelled out, as in `\n` or `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown: String = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_unprintable(letter) { shown.extend(letter.escape_default()) } else { shown.push(letter) }
    }
    shown.into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251};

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
    fn code_pages_are_told_apart() {
        let western: [&str; 8] =
            ["Chloé", "Inès", "Gaëlle", "Zoë, Léa", "François", "Jürgen Weiß", "Émile, Chloé", "O’Neil – José"];
        let others: [(&str, &Encoding); 3] = [
            ("Łukasz Wałęsa, Małgorzata Dąbrowska", WINDOWS_1250),
            ("Наталья Иванова, Сергей Петров", WINDOWS_1251),
            ("やまだ たろう、さとう はなこ", SHIFT_JIS),
        ];
        let cases = western.into_iter().flat_map(|text| [(text, WINDOWS_1252), (text, MACINTOSH)]).chain(others);
        for (text, encoding) in cases {
            assert_eq!(decode(&encoding.encode(text).0).as_deref(), Ok(text), "{}", encoding.name());
        }
    }

    #[test]
    fn mixed_encodings_and_binary_files_are_refused() {
        let mixed: BadFile = decode(b"Chlo\xc3\xa9\nL\xe9a").unwrap_err();
        assert_eq!(mixed.place.map(|place| (place.line, place.column)), Some((2, 2)));
        assert_eq!(decode(b"PK\x03\x04\x14\0\0\0\x08\0abc"), Err(not_text()));
    }

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("é\u{1b}[2J\n\u{9b}\u{202e}"), r"é\u{1b}[2J\n\u{9b}\u{202e}");
    }
}
