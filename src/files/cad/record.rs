//! One entity, table entry or object of a DXF: its kind, and the groups up to the next.

use super::groups::{Group, Groups};
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use encoding_rs::Encoding;
use kurbo::{Affine, Point};

pub struct Records<'a> {
    groups: Groups<'a>,
    next_kind: Option<&'a [u8]>,
}

#[derive(Default)]
pub struct Record<'a> {
    pub kind: &'a str,
    pub groups: Vec<Group<'a>>,
    /// For [`Records::place`].
    pub start: usize,
}

impl<'a> Records<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, String> {
        let mut groups = Groups::new(bytes);
        match groups.read() {
            Ok(Some(Group { code: 0, value })) => Ok(Self { groups, next_kind: Some(value.bytes()) }),
            _ => Err("this is not a DXF drawing; in your CAD program, choose Save As and the type DXF".to_owned()),
        }
    }

    pub fn place(&self, record: &Record<'_>) -> String {
        self.groups.place(record.start)
    }

    pub fn end(&self) -> String {
        self.groups.place(self.groups.passed())
    }

    /// Fills `record`, whose buffer serves again. Returns whether there was one.
    pub fn read(&mut self, record: &mut Record<'a>) -> Result<bool, String> {
        let Some(kind) = self.next_kind.take() else { return Ok(false) };
        (record.kind, record.start) = (std::str::from_utf8(kind.trim_ascii()).unwrap_or("?"), self.groups.passed());
        record.groups.clear();
        // Old programs leave padding after the end.
        while record.kind != "EOF"
            && let Some(group) = self.groups.read()?
        {
            if group.code == 0 {
                self.next_kind = Some(group.value.bytes());
                break;
            }
            limits::count(record.groups.len(), limits::DRAWING_POINTS, "values in one entity")?;
            record.groups.push(group);
        }
        Ok(true)
    }

    /// Whether no record follows the one that was just read, which may then be incomplete.
    pub fn is_at_end(&self) -> bool {
        self.next_kind.is_none()
    }
}

pub fn number(group: &Group<'_>) -> Result<f64, String> {
    group.value.number().ok_or_else(|| {
        format!(
            "group {} holds `{}`, which is no number",
            group.code,
            excerpt(&String::from_utf8_lossy(group.value.bytes()))
        )
    })
}

impl<'a> Record<'a> {
    fn find(&self, code: u16) -> Option<&Group<'a>> {
        self.groups.iter().find(|group| group.code == code)
    }

    pub fn bytes(&self, code: u16) -> &'a [u8] {
        self.find(code).map_or(&[], |group| group.value.bytes())
    }

    pub fn number_or(&self, code: u16, usual: f64) -> Result<f64, String> {
        self.find(code).map_or(Ok(usual), number)
    }

    pub fn number(&self, code: u16) -> Result<f64, String> {
        self.number_or(code, 0.0)
    }

    pub fn numbers(&self, code: u16) -> Result<Vec<f64>, String> {
        self.groups.iter().filter(|group| group.code == code).map(number).collect()
    }

    /// Whether any of these bits is set.
    pub fn has(&self, code: u16, bits: i64) -> Result<bool, String> {
        Ok(self.number(code)? as i64 & bits != 0)
    }

    /// `code` is that of x; y's is ten higher.
    pub fn point(&self, code: u16) -> Result<Point, String> {
        Ok(Point::new(self.number(code)?, self.number(code + 10)?))
    }

    pub fn points(&self, code: u16) -> Result<Vec<Point>, String> {
        Ok(self.numbers(code)?.into_iter().zip(self.numbers(code + 10)?).map(Point::from).collect())
    }

    /// The direction that the entity's plane faces. Mirroring in CAD turns it to face down.
    pub fn normal(&self) -> Result<[f64; 3], String> {
        let normal = [self.number(210)?, self.number(220)?, self.number_or(230, 1.0)?];
        Ok(if normal == [0.0; 3] { [0.0, 0.0, 1.0] } else { normalised(normal) })
    }

    /// From the entity's own plane to the plan, by the format's arbitrary axis algorithm.
    pub fn plane(&self) -> Result<Affine, String> {
        let normal @ [x, y, _] = self.normal()?;
        let pole = if x.abs().max(y.abs()) < 1.0 / 64.0 { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] };
        let across = normalised(cross(pole, normal));
        let (up, elevation) = (cross(normal, across), self.number_or(38, self.number(30)?)?);
        Ok(Affine::new([across[0], across[1], up[0], up[1], x * elevation, y * elevation]))
    }
}

pub fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

fn normalised(vector: [f64; 3]) -> [f64; 3] {
    let length = vector[0].hypot(vector[1]).hypot(vector[2]);
    vector.map(|part| part / length)
}

/// The encoding that a `$DWGCODEPAGE` such as `ANSI_1252` names.
pub fn code_page(name: &[u8]) -> Option<&'static Encoding> {
    let label = match std::str::from_utf8(name).ok()?.trim().trim_start_matches(|c: char| !c.is_ascii_digit()) {
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        number => format!("windows-{number}"),
    };
    Encoding::for_label(label.as_bytes())
}

/// Text is UTF-8 since 2007, and in a code page before, with other letters written as `\U+00D8`.
pub fn decoded(bytes: &[u8], code_page: &'static Encoding) -> String {
    let text = std::str::from_utf8(bytes).map_or_else(|_| code_page.decode(bytes).0, Into::into);
    let mut pieces = text.split("\\U+");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(letter) => plain.extend([letter.encode_utf8(&mut [0; 4]), &piece[4..]]),
            None => plain.extend(["\\U+", piece]),
        }
    }
    plain
}
