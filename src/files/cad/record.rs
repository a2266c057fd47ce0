//! One entity, table entry or object of a DXF: its kind, and the groups up to the next.

use super::groups::{Group, Groups};
use super::space::{Placement, Vector, cross, normalised};
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use kurbo::Point;

pub const NO_NUMBER: &str = "which is no number";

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
        format!("group {} holds `{}`, {NO_NUMBER}", group.code, excerpt(&String::from_utf8_lossy(group.value.bytes())))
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

    pub fn vector(&self, code: u16) -> Result<Vector, String> {
        Ok([self.number(code)?, self.number(code + 10)?, self.number(code + 20)?])
    }

    /// From the entity's own plane, at its elevation, by the format's arbitrary axis algorithm.
    pub fn plane(&self) -> Result<Placement, String> {
        let normal @ [x, y, _] = self.normal()?;
        let pole = if x.abs().max(y.abs()) < 1.0 / 64.0 { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] };
        let (across, elevation) = (normalised(cross(pole, normal)), self.number_or(38, self.number(30)?)?);
        Ok(Placement::of_axes([across, cross(normal, across), normal], normal.map(|part| part * elevation)))
    }

    /// Some of its groups, as a record of their own.
    pub fn part(&self, groups: &[Group<'a>]) -> Self {
        Self { kind: self.kind, groups: groups.to_vec(), start: self.start }
    }

    /// A part from each group of this code up to the next.
    pub fn parts_from(&self, code: u16) -> impl Iterator<Item = Self> {
        let runs = self.groups.chunk_by(move |_, next| next.code != code);
        runs.filter(move |run| run[0].code == code).map(|run| self.part(run))
    }

    /// The handle of its owner. A list of reactors may come before that.
    pub fn owner(&self) -> &'a [u8] {
        self.groups.iter().rfind(|group| group.code == 330).map_or(&[], |group| group.value.bytes().trim_ascii())
    }
}
