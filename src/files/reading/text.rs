//! From bytes to text, in whichever encoding they were saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    /// Every line ends with a line feed alone.
    pub text: String,
    /// What had to be guessed, if the bytes do not say.
    pub guess: Option<String>,
}

/// A byte-order mark decides first, then `chosen`, then the look of the bytes.
pub fn decode(bytes: &[u8], chosen: Option<&'static Encoding>) -> Result<Decoded, String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("the text is in UTF-32; save it as UTF-8".to_owned());
    }
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let (text, guess) = match marked.or(chosen).or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) => (strictly(bytes, encoding)?, None),
        None => guessing(bytes)?,
    };
    let controls = text.chars().take(1000).filter(|c| c.is_control() && !c.is_whitespace()).count();
    if controls > 4 + text.len().min(1000) / 20 {
        return Err("this is not a text file".to_owned());
    }
    Ok(Decoded { text: without_fence(text.replace("\r\n", "\n").replace('\r', "\n")), guess })
}

/// Digits and separators leave every other byte of UTF-16 zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(2000)];
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, high)| zeros(high) > start.len() / 4 && zeros(1 - high) < zeros(high) / 4)
        .map(|(encoding, _)| encoding)
}

fn strictly(bytes: &[u8], encoding: &'static Encoding) -> Result<String, String> {
    match encoding.decode_without_bom_handling(bytes) {
        (text, false) => Ok(text.into_owned()),
        (text, true) => {
            let line =
                1 + text.chars().take_while(|&c| c != char::REPLACEMENT_CHARACTER).filter(|&c| c == '\n').count();
            Err(format!("line {line}: the text is not valid {}", encoding.name()))
        }
    }
}

fn guessing(bytes: &[u8]) -> Result<(String, Option<String>), String> {
    /// The detector is slow, and has seen enough by then.
    const SAMPLE: usize = 1 << 16;
    let first_fault = match std::str::from_utf8(bytes) {
        Ok(text) => return Ok((text.to_owned(), None)),
        Err(error) => error.valid_up_to(),
    };
    let (mut whole, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if whole >= 2 * stray {
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
        }
        let line = 1 + bytes[..first_fault].iter().filter(|&&byte| byte == b'\n').count();
        let guess = format!("Line {line} has a letter that is not {}; it was read as windows-1252", UTF_8.name());
        return Ok((text, Some(guess)));
    }
    let end = bytes.len().min(first_fault + SAMPLE);
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&bytes[first_fault.saturating_sub(SAMPLE)..end], end == bytes.len());
    let encoding = detector.guess(None, false);
    Ok((strictly(bytes, encoding)?, Some(format!("The text is not UTF-8; it was read as {}", encoding.name()))))
}

/// Drops a Markdown code fence, and keeps the line numbers.
fn without_fence(text: String) -> String {
    let inner = || {
        let start = text.find(|c: char| !c.is_whitespace())?;
        let fenced = text[start..].strip_prefix("```")?.trim_end().strip_suffix("```")?;
        Some(format!("{}{}", &text[..start], &fenced[fenced.find('\n')?..]))
    };
    inner().unwrap_or(text)
}

/// The start of a user's text on one line, to quote in a message.
pub fn excerpt(text: &str) -> String {
    shortened(text.trim(), 40)
}

/// One line of at most `most` characters and an ellipsis.
pub fn shortened(text: &str, most: usize) -> String {
    let printable = |c: char| if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { ' ' } else { c };
    text.chars().take(most).map(printable).chain(text.chars().nth(most).map(|_| '…')).collect()
}

/// `1 item`, `2 items`
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_pages_are_recognised_and_the_guess_is_reported() {
        for (text, encoding) in [
            ("name;width\nFräse;2\nSäge groß;3", WINDOWS_1252),
            ("name;width\nТокарный станок;2", encoding_rs::WINDOWS_1251),
            ("name;width\nフライス盤;2\n旋盤;3", encoding_rs::SHIFT_JIS),
        ] {
            let decoded = decode(&encoding.encode(text).0, None).unwrap();
            assert_eq!(decoded.text, text);
            assert!(decoded.guess.unwrap().contains(encoding.name()));
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file() {
        let decoded = decode(&["Säge groß\nFr".as_bytes(), b"\xE4se"].concat(), None).unwrap();
        assert_eq!(decoded.text, "Säge groß\nFräse");
        assert!(decoded.guess.unwrap().starts_with("Line 2"));
    }

    #[test]
    fn a_chosen_encoding_is_obeyed_and_checked() {
        assert_eq!(decode(b"\xA3", Some(encoding_rs::WINDOWS_1250)).unwrap().text, "Ł");
        assert_eq!(decode(b"a\n\xA3", Some(UTF_8)).err().unwrap(), "line 2: the text is not valid UTF-8");
    }
}
