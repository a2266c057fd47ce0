//! JSON as people edit it, with errors that say what to change.

use super::limits;
use super::text::excerpt;
use serde::de::DeserializeOwned;

/// JSON within the limits. Comments and trailing commas are blanked, so every line and column stays in place.
pub struct Json {
    text: Vec<u8>,
    pub had_comments: bool,
}

impl Json {
    pub fn new(source: &str) -> Result<Self, String> {
        let (mut text, mut had_comments) = (source.as_bytes().to_vec(), false);
        let (mut at, mut depth, mut commas) = (0, 0usize, 0);
        // The places of the last two bytes that were neither space nor comment.
        let mut last = [None::<usize>; 2];
        let line = |at: usize| 1 + source.as_bytes()[..at].iter().filter(|&&byte| byte == b'\n').count();
        while at < text.len() {
            let blank = match text[at..] {
                [b'/', b'/', ..] => source[at..].find('\n').unwrap_or(text.len() - at),
                [b'/', b'*', ..] => {
                    let end = source[at + 2..].find("*/");
                    4 + end.ok_or_else(|| format!("line {}: a comment is never closed", line(at)))?
                }
                // A no-break space, as in text copied from a web page.
                [0xC2, 0xA0, ..] => 2,
                _ => 0,
            };
            if blank > 0 {
                had_comments |= text[at] == b'/';
                text[at..at + blank].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
                at += blank;
                continue;
            }
            let start = at;
            match text[at] {
                b'"' => at = string_end(&text, at),
                b'{' | b'[' => {
                    depth += 1;
                    limits::count(depth, limits::JSON_DEPTH, "levels of nesting")
                        .map_err(|cause| format!("line {}: {cause}", line(at)))?;
                }
                b'}' | b']' => {
                    depth = depth.saturating_sub(1);
                    if let [Some(value), Some(comma)] = last
                        && text[comma] == b','
                        && !b"[{,:".contains(&text[value])
                    {
                        text[comma] = b' ';
                    }
                }
                b',' => {
                    commas += 1;
                    limits::count(commas, limits::JSON_VALUES, "values")
                        .map_err(|cause| format!("{cause}, in at most {} items", limits::ITEMS))?;
                }
                _ => {}
            }
            if !text[start].is_ascii_whitespace() {
                last = [last[1], Some(start)];
            }
            at += 1;
        }
        Ok(Self { text, had_comments })
    }

    pub fn is_array(&self) -> bool {
        self.text.trim_ascii_start().starts_with(b"[")
    }

    /// Errors name the path, the line and the column.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, String> {
        let mut json = serde_json::Deserializer::from_slice(&self.text);
        let value =
            serde_path_to_error::deserialize(&mut json).map_err(|error| match error.path().to_string().as_str() {
                "." | "?" => self.explain(error.inner()),
                path => format!("{}: {}", excerpt(path.trim_end_matches(".?")), self.explain(error.inner())),
            })?;
        json.end().map_err(|error| self.explain(&error))?;
        Ok(value)
    }

    fn explain(&self, error: &serde_json::Error) -> String {
        let message = super::text::shortened(&error.to_string(), 300);
        if let Some(rest) = message.strip_prefix("unknown field ") {
            let mut keys = rest.split('`').skip(1).step_by(2);
            let written = keys.next().unwrap_or_default();
            let place = format!("at line {} column {}", error.line(), error.column());
            return match nearest(&written.to_lowercase(), keys) {
                Some(meant) => format!("unknown key `{written}` {place}; did you mean `{meant}`?"),
                None => format!("unknown key {rest}"),
            };
        }
        let line = self.text.split(|&byte| byte == b'\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
        let (before, after) = line.split_at(error.column().saturating_sub(1).min(line.len()));
        let hint = match (before, after) {
            _ if error.is_eof() => "; the file ends too early",
            _ if !error.is_syntax() => "",
            ([.., b'0'..=b'9', b','], [b'0'..=b'9', ..]) => "; write decimals with a point, not a comma",
            (_, [b'\'', ..] | [0xE2, 0x80, 0x98..=0x9E, ..]) => "; use straight double quotes",
            (_, [b'N' | b'I', ..]) => "; a length must be a finite number",
            _ => "",
        };
        format!("{message}{hint}")
    }
}

/// The place of the quote that closes the string opened at `start`, or the end.
fn string_end(text: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    while at < text.len() && text[at] != b'"' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    at
}

fn nearest<'a>(written: &str, keys: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (distance, key) = keys.map(|key| (strsim::osa_distance(written, key), key)).min()?;
    (distance <= key.len() / 3).then_some(key)
}
