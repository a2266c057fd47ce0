//! A DXF as a run of groups, each a code and a value, from text or from binary.

pub const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Text(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Group<'a> {
    pub code: u16,
    pub value: Value<'a>,
}

pub struct Groups<'a> {
    rest: &'a [u8],
    form: Form,
    /// Lines of text or bytes of binary that are read.
    passed: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text,
    /// Up to R12 a code takes one byte, and since then two.
    Binary {
        code_bytes: usize,
    },
}

impl<'a> Value<'a> {
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Self::Text(bytes) => bytes,
            Self::Number(_) => &[],
        }
    }

    /// Some programs write the decimal comma of their language.
    pub fn number(self) -> Option<f64> {
        let number = match self {
            Self::Number(number) => number,
            Self::Text(bytes) => {
                let text = std::str::from_utf8(bytes.trim_ascii()).ok()?;
                text.parse().or_else(|_| text.replace(',', ".").parse()).ok()?
            }
        };
        number.is_finite().then_some(number)
    }
}

impl<'a> Groups<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        match bytes.strip_prefix(BINARY_MARK) {
            Some(rest) => {
                let code_bytes = if rest.get(1) == Some(&0) { 2 } else { 1 };
                Self { rest, form: Form::Binary { code_bytes }, passed: BINARY_MARK.len() }
            }
            None => Self { rest: bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes), form: Form::Text, passed: 0 },
        }
    }

    pub fn passed(&self) -> usize {
        self.passed
    }

    /// Names what [`Self::passed`] once returned.
    pub fn place(&self, passed: usize) -> String {
        format!("{} {passed}", if self.form == Form::Text { "line" } else { "byte" })
    }

    /// `None` at the end of the file, even within a group. Comments are passed over.
    pub fn read(&mut self) -> Result<Option<Group<'a>>, String> {
        const COMMENT: u16 = 999;
        loop {
            let group = match self.form {
                Form::Text => self.text_group()?,
                Form::Binary { code_bytes } => self.binary_group(code_bytes),
            };
            if group.is_none_or(|group| group.code != COMMENT) {
                return Ok(group);
            }
        }
    }

    fn line(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let end = self.rest.iter().position(|&byte| byte == b'\n').unwrap_or(self.rest.len());
        let mut line = &self.rest[..end];
        (self.rest, self.passed) = (self.rest.get(end + 1..).unwrap_or_default(), self.passed + 1);
        while let [start @ .., b'\r'] = line {
            line = start;
        }
        Some(line)
    }

    fn text_group(&mut self) -> Result<Option<Group<'a>>, String> {
        let Some(code) = std::iter::from_fn(|| self.line()).map(<[u8]>::trim_ascii).find(|it| !it.is_empty()) else {
            return Ok(None);
        };
        let Some(code) = std::str::from_utf8(code).ok().and_then(|code| code.parse().ok()) else {
            let found = crate::files::reading::text::excerpt(&String::from_utf8_lossy(&code[..code.len().min(200)]));
            let place = self.place(self.passed);
            return Err(format!(
                "{place}: expected a DXF group code, but found `{found}`; save the drawing as DXF again"
            ));
        };
        Ok(self.line().map(|value| Group { code, value: Value::Text(value) }))
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        let (taken, rest) = self.rest.split_at_checked(count)?;
        (self.rest, self.passed) = (rest, self.passed + count);
        Some(taken)
    }

    fn array<const COUNT: usize>(&mut self) -> Option<[u8; COUNT]> {
        self.take(COUNT)?.try_into().ok()
    }

    fn binary_group(&mut self, code_bytes: usize) -> Option<Group<'a>> {
        let code = match self.take(code_bytes)? {
            [255] => u16::from_le_bytes(self.array()?),
            bytes => bytes.iter().rfold(0, |code, &byte| code << 8 | u16::from(byte)),
        };
        let value = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                Value::Number(f64::from_le_bytes(self.array()?))
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                Value::Number(i16::from_le_bytes(self.array()?).into())
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => Value::Number(i32::from_le_bytes(self.array()?).into()),
            160..=169 => Value::Number(i64::from_le_bytes(self.array()?) as f64),
            290..=299 => Value::Number(self.take(1)?[0].into()),
            310..=319 | 1004 => {
                let count = self.take(1)?[0];
                Value::Text(self.take(count.into())?)
            }
            _ => {
                let end = self.rest.iter().position(|&byte| byte == 0)?;
                Value::Text(&self.take(end + 1)?[..end])
            }
        };
        Some(Group { code, value })
    }
}
