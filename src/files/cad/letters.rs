//! The letters of a DXF's names and texts. They are UTF-8 since 2007, and in a code page before.

use encoding_rs::{Encoding, WINDOWS_1252};

// The letters from 128 on, in code pages that `encoding_rs` lacks.
const DOS_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";
const DOS_850: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";
const DOS_852: &str = "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{ad}˝˛ˇ˘§÷¸°¨˙űŘř■\u{a0}";

#[derive(Clone, Copy)]
pub enum CodePage {
    Known(&'static Encoding),
    Dos(&'static str),
}

impl Default for CodePage {
    fn default() -> Self {
        Self::Known(WINDOWS_1252)
    }
}

impl CodePage {
    /// From a `$DWGCODEPAGE` such as `ANSI_1252` or `DOS850`.
    pub fn named(name: &[u8]) -> Self {
        let name = String::from_utf8_lossy(name);
        let known = |label: &str| Encoding::for_label(label.as_bytes()).map(Self::Known).unwrap_or_default();
        match name.trim().trim_start_matches(|letter: char| !letter.is_ascii_digit()) {
            "437" => Self::Dos(DOS_437),
            "850" => Self::Dos(DOS_850),
            "852" => Self::Dos(DOS_852),
            "866" => known("ibm866"),
            "932" => known("shift_jis"),
            "936" => known("gbk"),
            "949" => known("euc-kr"),
            "950" => known("big5"),
            number => known(&format!("windows-{number}")),
        }
    }

    fn letters(self, bytes: &[u8]) -> String {
        match self {
            Self::Known(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Self::Dos(upper) => {
                let letter = |&byte: &u8| {
                    byte.checked_sub(128).and_then(|it| upper.chars().nth(it.into())).unwrap_or(byte.into())
                };
                bytes.iter().map(letter).collect()
            }
        }
    }

    /// Many programs write UTF-8 whatever the version says. But in an old file, two bytes of an East Asian code page may
    /// pass for a letter of UTF-8 too.
    pub fn decoded(self, bytes: &[u8], is_old: bool) -> String {
        let is_wide = is_old && matches!(self, Self::Known(encoding) if !encoding.is_single_byte());
        let is_meant = |text: &&str| !is_wide || text.is_ascii() || text.contains(|letter| letter >= '\u{2e80}');
        unescaped(&std::str::from_utf8(bytes).ok().filter(is_meant).map_or_else(|| self.letters(bytes), str::to_owned))
    }
}

/// `\U+00D8` gives a letter by its number, and `\M+5C7BD` by a code page's digit and two of its bytes.
fn unescaped(text: &str) -> String {
    let letter = |rest: &str| {
        if let Some(digits) = rest.strip_prefix("U+") {
            return Some((char::from_u32(u32::from_str_radix(digits.get(..4)?, 16).ok()?)?.to_string(), 6));
        }
        let digits = rest.strip_prefix("M+")?.get(..5)?;
        let page = ["932", "950", "949", "949", "936"].get(digits.get(..1)?.parse::<usize>().ok()?.checked_sub(1)?)?;
        let bytes = u16::from_str_radix(digits.get(1..)?, 16).ok()?.to_be_bytes();
        Some((CodePage::named(page.as_bytes()).letters(&bytes), 7))
    };
    let mut pieces = text.split('\\');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (letter, length) = letter(piece).unwrap_or(("\\".to_owned(), 0));
        plain.extend([&letter, &piece[length..]]);
    }
    plain
}

/// A text of several lines as one, without its fonts, heights and braces.
pub fn unformatted(text: &str) -> String {
    let (mut plain, mut letters) = (String::new(), text.chars());
    while let Some(letter) = letters.next() {
        match letter {
            '{' | '}' => {}
            '\\' => match letters.next() {
                Some('P' | 'N' | 'X' | '~') => plain.push(' '),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some(sign @ ('\\' | '{' | '}')) => plain.push(sign),
                // A stacked fraction.
                Some('S') => {
                    let parts =
                        letters.by_ref().take_while(|it| *it != ';').map(|it| if "#^".contains(it) { '/' } else { it });
                    plain.extend([' '].into_iter().chain(parts));
                }
                Some(_) => _ = letters.find(|it| *it == ';'),
            },
            _ => plain.push(letter),
        }
    }
    plain.trim().to_owned()
}
