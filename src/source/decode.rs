//! Bytes to text: byte-order marks, UTF-16, legacy code pages and line ends.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
pub(crate) use encoding_rs::Encoding;
use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1253};

/// How much of a file is looked at to tell what kind it is.
const SAMPLE: usize = 8192;

#[derive(Debug)]
pub(crate) struct Decoded {
    pub text: String,
    /// The encoding, when nothing in the file declared it and it is not UTF-8.
    pub guessed: Option<&'static Encoding>,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum DecodeError {
    #[error(
        "it is binary data, not text; if it is text after all, name its encoding with --encoding"
    )]
    Binary,
    #[error("line {line} is not valid {encoding}; name the file's encoding with --encoding")]
    Malformed { encoding: &'static str, line: usize },
}

/// What a file holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Grammar,
    Input,
}

/// Decodes a file. A byte-order mark is believed before `named`, and is dropped. One name serves a
/// grammar and its input, so a grammar that is plainly UTF-8 stays so.
pub(crate) fn decode(
    mut bytes: Vec<u8>,
    named: Option<&'static Encoding>,
    content: Content,
) -> Result<Decoded, DecodeError> {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, mark)| {
        bytes.drain(..mark);
        encoding
    });
    let is_utf8 = || std::str::from_utf8(&bytes).is_ok_and(|text| !text.contains(['\0', '\x1B']));
    let named = named.filter(|_| content == Content::Input || !is_utf8());
    if let Some(encoding) = marked.or(named) {
        return Ok(Decoded { text: convert(bytes, encoding)?, guessed: None });
    }
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if let Some(encoding) = unmarked_utf16(sample) {
        let text = convert(bytes, encoding).map_err(|_| DecodeError::Binary)?;
        return Ok(Decoded { text, guessed: Some(encoding) });
    }
    let controls = sample.iter().filter(|&&byte| is_control(byte.into())).count();
    let has_nul = sample.contains(&0);
    let dense = controls * 20 > sample.len();
    match String::from_utf8(bytes) {
        // A stray NUL in a text is for the lexer to point at.
        Ok(_) if has_nul && dense && controls > 3 => Err(DecodeError::Binary),
        Ok(text) => Ok(Decoded { text, guessed: None }),
        Err(_) if has_nul || dense => Err(DecodeError::Binary),
        Err(error) => {
            let valid = error.utf8_error().valid_up_to();
            let bytes = error.into_bytes();
            let encoding = guess_code_page(&bytes, valid, content);
            Ok(Decoded { text: convert(bytes, encoding)?, guessed: Some(encoding) })
        }
    }
}

fn is_control(unit: u16) -> bool {
    unit < 0x20 && !matches!(unit, 0x09..=0x0D | 0x1B)
}

/// UTF-16 text has its zero bytes in the high halves, where spaces and ASCII put them. Where
/// those are few, the rest is of one alphabet, and so has the same few high halves.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let fits = |unit: fn([u8; 2]) -> u16| {
        let units = || sample.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        let ascii = units().filter(|&unit| unit < 0x80).count();
        let pages: BTreeSet<u16> = units().map(|unit| unit >> 8).collect();
        ascii >= 2 && (ascii * 10 >= sample.len() || pages.len() <= 4) && !units().any(is_control)
    };
    [(UTF_16LE, fits(u16::from_le_bytes)), (UTF_16BE, fits(u16::from_be_bytes))]
        .into_iter()
        .find_map(|(encoding, fits)| (fits && sample.len().is_multiple_of(2)).then_some(encoding))
}

fn guess_code_page(bytes: &[u8], valid: usize, content: Content) -> &'static Encoding {
    // Several good UTF-8 characters before the first bad byte mean a damaged UTF-8 file.
    if bytes[..valid].iter().filter(|&&byte| byte >= 0xC2).nth(3).is_some() {
        return UTF_8;
    }
    let evidence = &bytes[valid.saturating_sub(SAMPLE)..bytes.len().min(valid + 32 * SAMPLE)];
    if let Some(encoding) = code_page_of_signs(evidence).filter(|_| content == Content::Grammar) {
        return encoding;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(evidence, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// A grammar's only character beyond ASCII is often a lone ε, which tells the detector nothing,
/// and many arrows mislead it.
fn code_page_of_signs(bytes: &[u8]) -> Option<&'static Encoding> {
    let has_only_signs = |text: &str| {
        let mut words = text.split(|c: char| !c.is_alphanumeric() && c.is_ascii() || c == '→');
        words.all(|word| word.is_ascii() || matches!(word, "ε" | "λ"))
            || 2 * text.matches('→').count() > text.lines().count().max(4)
    };
    [WINDOWS_1253, GBK, EUC_KR, SHIFT_JIS, BIG5].into_iter().find(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.is_some_and(|text| has_only_signs(&text))
    })
}

fn convert(bytes: Vec<u8>, encoding: &'static Encoding) -> Result<String, DecodeError> {
    let malformed = |bytes: &[u8]| {
        let (text, _) = encoding.decode_without_bom_handling(bytes);
        let good = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        DecodeError::Malformed { encoding: encoding.name(), line: good.split('\n').count() }
    };
    if encoding == UTF_8 {
        return String::from_utf8(bytes).map_err(|error| malformed(error.as_bytes()));
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
    text.map(String::from).ok_or_else(|| malformed(&bytes))
}

/// Turns CRLF and CR into LF, in place.
pub(crate) fn unify_line_ends(text: String) -> String {
    if !text.as_bytes().contains(&b'\r') {
        return text;
    }
    let mut bytes = text.into_bytes();
    let mut after_return = false;
    bytes.retain_mut(|byte| {
        let second_half = after_return && *byte == b'\n';
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        !second_half
    });
    String::from_utf8(bytes).expect("only ASCII bytes were changed")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_reads_with_and_without_its_mark() {
        let text = "S -> да | нет\n";
        for mark in ["", "\u{FEFF}"] {
            let units = || mark.encode_utf16().chain(text.encode_utf16());
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let decoded =
                    decode(units().flat_map(order).collect(), None, Content::Grammar).unwrap();
                assert_eq!(decoded.text, text);
                assert_eq!(decoded.guessed.is_some(), mark.is_empty());
            }
        }
    }

    #[test]
    fn a_code_page_is_guessed_and_named() {
        for (encoding, text) in [
            (encoding_rs::WINDOWS_1251, "Выражение -> Слагаемое + число"),
            (encoding_rs::WINDOWS_1250, "příkaz -> začátek výraz řetězec číslo"),
            (WINDOWS_1253, "S -> a S | ε"),
            (GBK, "S→aS|ε"),
            (EUC_KR, "S -> a S | ε"),
            (encoding_rs::WINDOWS_1252, "S -> på S | går"),
        ] {
            let decoded = decode(encoding.encode(text).0.into(), None, Content::Grammar).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.guessed), (text, Some(encoding)));
        }
    }

    #[test]
    fn what_is_known_of_grammars_is_not_held_against_inputs() {
        let latin1 = Some(encoding_rs::WINDOWS_1252);
        let read =
            |bytes: &[u8], named, content| decode(bytes.into(), named, content).unwrap().text;
        assert_eq!(read("S → å | ε".as_bytes(), latin1, Content::Grammar), "S → å | ε");
        assert_eq!(read(b"S -> \xE5", latin1, Content::Grammar), "S -> å");
        assert_eq!(read("å".as_bytes(), latin1, Content::Input), "Ã¥");
        assert_eq!(read(b"[\"\xE5\"]", None, Content::Input), "[\"å\"]");
        let arrows = format!("{}注释", "a → b\n".repeat(40));
        assert_eq!(read(&GBK.encode(&arrows).0, None, Content::Grammar), arrows);
    }

    #[test]
    fn binary_data_and_damaged_text_are_refused() {
        let png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01".to_vec();
        assert_eq!(decode(png, None, Content::Grammar).unwrap_err(), DecodeError::Binary);
        assert_eq!(decode(vec![0; 64], None, Content::Grammar).unwrap_err(), DecodeError::Binary);
        let damaged = ["привет\nмир".as_bytes(), b"\xFF"].concat();
        let malformed = DecodeError::Malformed { encoding: "UTF-8", line: 2 };
        assert_eq!(decode(damaged, None, Content::Grammar).unwrap_err(), malformed);
    }

    #[test]
    fn every_line_end_becomes_one_line_feed() {
        assert_eq!(unify_line_ends("a\r\nb\r\r\nc\n\r".into()), "a\nb\n\nc\n\n");
    }
}
