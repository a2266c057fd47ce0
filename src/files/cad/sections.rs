//! Reads a DXF from start to end, in one pass.

use super::curves::{Fineness, Vertex};
use super::letters::{CodePage, unformatted};
use super::model::{Block, Insert, LayerEntry, Model, Part, Shape, Style};
use super::names::{DOCUMENT_MARK, LABELS};
use super::record::{NO_NUMBER, Record, Records, number};
use super::space::{Placement, Vector, in_plan};
use super::{entities, hatches};
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use crate::layout::underlay::linework::Manner;
use kurbo::Vec2;
use std::collections::HashMap;

const MOST_DIMENSIONS: usize = 1000;

struct Reader<'a> {
    model: Model,
    fineness: Fineness,
    code_page: CodePage,
    /// From before 2007.
    is_old: bool,
    /// Layers by their names as written, and in capitals.
    spellings: HashMap<&'a [u8], usize>,
    layers: HashMap<String, usize>,
    /// Whether each line type has gaps, by its name in capitals.
    line_types: HashMap<Vec<u8>, bool>,
    /// Each dictionary's owner.
    owners: HashMap<&'a [u8], &'a [u8]>,
    /// By the dictionary that owns them.
    clips: Vec<(&'a [u8], Vec<Vector>)>,
    /// The block that is being read, with its name unless it is to be passed over.
    block: Option<(Option<String>, Block)>,
    polyline: Option<OpenPolyline>,
    points: usize,
}

/// The older polyline, whose vertices follow it as records of their own.
struct OpenPolyline {
    layer: usize,
    style: Style,
    flags: i64,
    plane: Placement,
    width: f64,
    vertices: Vec<Vertex>,
    /// Of a polyline in space, or of a mesh.
    corners: Vec<Vector>,
}

// A polyline's flags.
const CLOSED: i64 = 1;
const SPATIAL: i64 = 8;
const GRID_MESH: i64 = 16;
const FACE_MESH: i64 = 64;

pub fn read(bytes: &[u8], fineness: Fineness) -> Result<Model, String> {
    let (mut records, mut record, mut reader) = (Records::new(bytes)?, Record::default(), Reader::new(fineness));
    let (mut section, mut has_entities): (&[u8], _) = (b"", false);
    while records.read(&mut record)? {
        let is_drawn = section == b"ENTITIES" || reader.block.as_ref().is_some_and(|(name, _)| name.is_some());
        let done = match (record.kind, section) {
            // Some programs write no mark at the end.
            ("EOF" | "ENDSEC", _) if records.is_at_end() && (has_entities || record.kind == "EOF") => {
                return reader.finish();
            }
            _ if records.is_at_end() => break,
            ("ENDSEC", _) => {
                (section, reader.block) = (b"", None);
                reader.end_polyline()
            }
            ("SECTION", _) => {
                section = record.bytes(2).trim_ascii();
                has_entities |= section == b"ENTITIES";
                reader.header(&record)
            }
            (_, b"TABLES") => reader.table_entry(&record),
            ("BLOCK" | "ENDBLK", b"BLOCKS") => reader.change_block(&record),
            _ if is_drawn => reader.entity(&record),
            _ => reader.object(&record),
        };
        let Err(cause) = done else { continue };
        let fault = format!("{} ({}): {cause}", records.place(&record), excerpt(record.kind));
        if !cause.ends_with(NO_NUMBER) {
            return Err(fault);
        }
        reader.leave_out("faulty object");
        reader.model.first_fault.get_or_insert(fault);
    }
    Err(format!("the file is cut off at {}; fetch it or save it again", records.end()))
}

impl<'a> Reader<'a> {
    fn new(fineness: Fineness) -> Self {
        let (model, code_page, spellings, layers, line_types, owners, clips) = Default::default();
        let (is_old, block, polyline, points) = (true, None, None, 0);
        Self {
            model,
            fineness,
            code_page,
            is_old,
            spellings,
            layers,
            line_types,
            owners,
            clips,
            block,
            polyline,
            points,
        }
    }

    fn finish(mut self) -> Result<Model, String> {
        self.end_polyline()?;
        let of_insert = |(owner, corners)| Some((self.owners.get(owner)?.to_vec(), corners));
        self.model.clips = self.clips.into_iter().filter_map(of_insert).collect();
        self.model.clips.remove(&[][..]);
        Ok(self.model)
    }

    fn text(&self, bytes: &[u8]) -> String {
        self.code_page.decoded(bytes, self.is_old)
    }

    fn block_name(&self, record: &Record<'_>) -> String {
        self.text(record.bytes(2).trim_ascii()).to_uppercase()
    }

    fn header(&mut self, record: &Record<'_>) -> Result<(), String> {
        for pair in record.groups.windows(2).filter(|pair| pair[0].code == 9) {
            match pair[0].value.bytes().trim_ascii() {
                b"$INSUNITS" => self.model.unit = number(&pair[1])? as u8,
                b"$DWGCODEPAGE" => self.code_page = CodePage::named(pair[1].value.bytes()),
                b"$ACADVER" => self.is_old = pair[1].value.bytes().trim_ascii() < &b"AC1021"[..],
                _ => {}
            }
        }
        Ok(())
    }

    fn layer(&mut self, spelling: &'a [u8]) -> Result<usize, String> {
        if let Some(&index) = self.spellings.get(spelling) {
            return Ok(index);
        }
        limits::count(self.spellings.len() + 1, limits::DRAWING_LAYERS, "layers")?;
        let name = Some(self.text(spelling.trim_ascii())).filter(|name| !name.is_empty()).unwrap_or("0".to_owned());
        let name: String = name.chars().take(limits::LAYER_NAME_CHARACTERS).collect();
        let index = *self.layers.entry(name.to_uppercase()).or_insert_with(|| {
            self.model.layers.push(LayerEntry { name, ..LayerEntry::default() });
            self.model.layers.len() - 1
        });
        self.spellings.insert(spelling, index);
        Ok(index)
    }

    fn style(&self, record: &Record<'_>) -> Style {
        let name = record.bytes(6).trim_ascii();
        if name.is_empty() || name.eq_ignore_ascii_case(b"BYLAYER") {
            return Style::ByLayer;
        }
        let name = name.to_ascii_uppercase();
        let is_named_so =
            || [&b"DASH"[..], b"HIDDEN", b"CENTER", b"DOT", b"PHANTOM"].iter().any(|it| name.starts_with(it));
        match self.line_types.get(&name).copied().unwrap_or(false) || is_named_so() {
            _ if name == b"BYBLOCK" => Style::ByBlock,
            true => Style::Own(Manner::Dashed),
            false => Style::Own(Manner::Plain),
        }
    }

    fn table_entry(&mut self, record: &Record<'a>) -> Result<(), String> {
        if record.kind == "LTYPE" {
            let has_gaps = record.numbers(49)?.iter().any(|&length| length < 0.0);
            self.line_types.insert(record.bytes(2).trim_ascii().to_ascii_uppercase(), has_gaps);
        } else if record.kind == "LAYER" {
            let (index, is_dashed) = (self.layer(record.bytes(2))?, self.style(record) == Style::Own(Manner::Dashed));
            let entry = &mut self.model.layers[index];
            (entry.is_off, entry.is_frozen) = (record.number(62)? < 0.0, record.has(70, 1)?);
            (entry.is_dashed, entry.is_unplotted) = (is_dashed, record.number_or(290, 1.0)? == 0.0);
        }
        Ok(())
    }

    fn object(&mut self, record: &Record<'a>) -> Result<(), String> {
        match record.kind {
            "XRECORD" if record.bytes(1) == DOCUMENT_MARK.as_bytes() => {
                let lines = record.groups.iter().filter(|group| group.code == 3);
                self.model.document = lines.flat_map(|line| line.value.bytes().trim_ascii()).copied().collect();
            }
            "DICTIONARY" => _ = self.owners.insert(record.bytes(5).trim_ascii(), record.owner()),
            "SPATIAL_FILTER" if record.has(71, 1)? => self.clips.push((record.owner(), clip_boundary(record)?)),
            _ => {}
        }
        Ok(())
    }

    fn change_block(&mut self, record: &Record<'_>) -> Result<(), String> {
        const EXTERNAL: i64 = 4;
        self.end_polyline()?;
        if let Some((Some(name), block)) = self.block.take() {
            self.count_points(1)?;
            self.model.blocks.insert(name, block);
        }
        if record.kind == "BLOCK" {
            let name = self.block_name(record);
            let is_of_paper = name.strip_prefix(['*', '$']).is_some_and(|rest| rest.starts_with("PAPER_SPACE"));
            let is_wanted = !record.has(70, EXTERNAL)? && !is_of_paper;
            self.block = Some((is_wanted.then_some(name), Block { base: record.vector(10)?, ..Block::default() }));
        }
        Ok(())
    }

    fn entity(&mut self, record: &Record<'a>) -> Result<(), String> {
        if record.kind == "VERTEX" {
            return self.vertex(record);
        }
        self.end_polyline()?;
        let layer = self.layer(record.bytes(8))?;
        let style = match record.kind {
            "LEADER" | "DIMENSION" => Style::Own(Manner::Annotation),
            "HATCH" => Style::Own(Manner::Filled),
            _ => self.style(record),
        };
        let shapes = match record.kind {
            "SEQEND" | "VIEWPORT" | "ATTDEF" => return Ok(()),
            _ if record.has(60, 1)? => Err("invisible object"),
            _ if record.has(67, 1)? => Err("paper-space object"),
            "POLYLINE" if !record.has(70, GRID_MESH)? => {
                let (flags, plane, width) = (record.number(70)? as i64, record.plane()?, record.number(40)?);
                let (vertices, corners) = Default::default();
                self.polyline = Some(OpenPolyline { layer, style, flags, plane, width, vertices, corners });
                return Ok(());
            }
            "3DFACE" => {
                let count = if record.points(13)?.is_empty() { 3 } else { 4 };
                return self.face(
                    layer,
                    style,
                    (10..10 + count).map(|code| record.vector(code)).collect::<Result<_, _>>()?,
                );
            }
            "INSERT" | "DIMENSION" => Ok(vec![Shape::Insert(Box::new(self.insert(record)?))]),
            "TEXT" | "MTEXT" => Ok(self.writing(layer, record)?.into_iter().collect()),
            "HATCH" if matches!(self.fineness, Fineness::Smooth) => Ok(hatches::outlines(record, self.fineness)?),
            kind => entities::shapes(record, self.fineness)?.ok_or(entities::noun(kind)),
        };
        let shapes = shapes.inspect_err(|noun| self.leave_out(noun)).unwrap_or_default();
        shapes.into_iter().try_for_each(|shape| self.add(Part { layer, style, shape }))
    }

    /// No text is drawn. It may be a label of ours, a note, or what a dimension says.
    fn writing(&mut self, layer: usize, record: &Record<'_>) -> Result<Option<Shape>, String> {
        self.leave_out("text");
        let is_single = record.kind == "TEXT";
        let pieces = record.groups.iter().filter(|group| matches!(group.code, 1 | 3));
        let text = self.text(&Vec::from_iter(pieces.flat_map(|group| group.value.bytes()).copied()));
        let text = if is_single { text } else { unformatted(&text) };
        if let Some((_, block)) = &mut self.block {
            block.text.get_or_insert(text);
            return Ok(None);
        }
        // A capital letter is about 0.8 of its height wide.
        let half = Vec2::new(0.4 * text.chars().count() as f64, 0.5) * record.number(40)?;
        let middle = match is_single {
            true if record.has(72, 5)? => record.point(11)?,
            true => record.point(10)? + half,
            false => record.point(10)?,
        };
        let middle = if is_single { in_plan(record.plane()?.of([middle.x, middle.y, 0.0])) } else { middle };
        if self.model.layers[layer].name == LABELS {
            return Ok(Some(Shape::Label(middle, text)));
        }
        if is_single && self.model.texts.len() < limits::ANNOTATIONS {
            self.model.texts.push((layer, middle, text));
        }
        Ok(None)
    }

    fn insert(&mut self, record: &Record<'_>) -> Result<Insert, String> {
        let (block, place, dictionary) =
            (self.block_name(record), Placement::IDENTITY, record.bytes(360).trim_ascii().to_vec());
        let plain = Insert { block, place, scale: place, copies: [1; 2], spacing: Vec2::ZERO, dictionary };
        // A dimension's block is drawn where it belongs.
        if record.kind == "DIMENSION" {
            return self.note_dimension(record, &plain.block).map(|()| plain);
        }
        let (at, turn) = (record.point(10)?, record.number(50)?.to_radians());
        Ok(Insert {
            place: record.plane()? * Placement::shift([at.x, at.y, 0.0]) * Placement::turn(turn),
            scale: Placement::scale([
                record.number_or(41, 1.0)?,
                record.number_or(42, 1.0)?,
                record.number_or(43, 1.0)?,
            ]),
            copies: [record.number(70)?, record.number(71)?].map(|count| (count as usize).max(1)),
            spacing: Vec2::new(record.number(44)?, record.number(45)?),
            ..plain
        })
    }

    fn note_dimension(&mut self, record: &Record<'_>, block: &str) -> Result<(), String> {
        let span = record.point(14)? - record.point(13)?;
        let length = match record.number(70)? as i64 & 7 {
            0 => span.dot(Vec2::from_angle(record.number(50)?.to_radians())).abs(),
            1 => span.hypot(),
            _ => return Ok(()),
        };
        let shown = self.model.blocks.get(block).and_then(|block| block.text.clone());
        if self.block.is_none() && length > 0.0 && self.model.dimensions.len() < MOST_DIMENSIONS {
            self.model.dimensions.push((length, shown.unwrap_or_else(|| unformatted(&self.text(record.bytes(1))))));
        }
        Ok(())
    }

    fn vertex(&mut self, record: &Record<'_>) -> Result<(), String> {
        const SPLINE_FRAME: i64 = 16;
        const HAS_PLACE: i64 = 64;
        let Some(polyline) = &mut self.polyline else { return Ok(()) };
        limits::count(polyline.vertices.len() + polyline.corners.len(), limits::DRAWING_POINTS, "points")?;
        if polyline.flags & FACE_MESH != 0 && !record.has(70, HAS_PLACE)? {
            // Corners count from 1, and one that begins a hidden edge is negative.
            let numbers = [record.number(71)?, record.number(72)?, record.number(73)?, record.number(74)?];
            let corner = |number: &f64| polyline.corners.get((number.abs() as usize).checked_sub(1)?).copied();
            let (layer, style, corners) = (polyline.layer, polyline.style, numbers.iter().filter_map(corner).collect());
            return self.face(layer, style, corners);
        }
        match record.has(70, SPLINE_FRAME)? {
            true => {}
            false if polyline.flags & (SPATIAL | FACE_MESH) != 0 => polyline.corners.push(record.vector(10)?),
            false => {
                let width = record.number_or(40, polyline.width)?.max(record.number(41)?);
                polyline.vertices.push(Vertex { at: record.point(10)?, bulge: record.number(42)?, width });
            }
        }
        Ok(())
    }

    /// An upright face is a line of the plan, and any other a fill.
    fn face(&mut self, layer: usize, style: Style, mut corners: Vec<Vector>) -> Result<(), String> {
        let style = if entities::is_upright(&corners) { style } else { Style::Own(Manner::Filled) };
        corners.extend(corners.first().copied());
        self.add(Part { layer, style, shape: Shape::Stroke(corners) })
    }

    fn end_polyline(&mut self) -> Result<(), String> {
        let Some(OpenPolyline { layer, style, flags, plane, vertices, mut corners, .. }) = self.polyline.take() else {
            return Ok(());
        };
        let mut shapes = entities::polyline(&vertices, flags & CLOSED != 0, plane, self.fineness)?;
        if flags & (SPATIAL | FACE_MESH) == SPATIAL {
            corners.extend(corners.first().copied().filter(|_| flags & CLOSED != 0));
            shapes.push(Shape::Stroke(corners));
        }
        shapes.into_iter().try_for_each(|shape| self.add(Part { layer, style, shape }))
    }

    fn leave_out(&mut self, noun: &'static str) {
        *self.model.left_out.entry(noun).or_default() += 1;
    }

    fn count_points(&mut self, more: usize) -> Result<(), String> {
        self.points += more.max(2);
        limits::drawing_points(self.points)
    }

    fn add(&mut self, part: Part) -> Result<(), String> {
        self.count_points(if let Shape::Stroke(points) | Shape::Band(points) = &part.shape {
            points.len()
        } else {
            4
        })?;
        self.block.as_mut().map_or(&mut self.model.parts, |(_, block)| &mut block.parts).push(part);
        Ok(())
    }
}

/// In the block's own numbers. The record ends with two matrices, and the first of them leads there.
fn clip_boundary(record: &Record<'_>) -> Result<Vec<Vector>, String> {
    let (mut corners, numbers) = (record.points(10)?, record.numbers(40)?);
    if let [low, high] = corners[..] {
        corners = vec![low, (high.x, low.y).into(), high, (low.x, high.y).into()];
    }
    let matrix = numbers.len().checked_sub(24).map(|start| &numbers[start..]);
    let to_block =
        matrix.map(|it| Placement(std::array::from_fn(|row| std::array::from_fn(|column| it[4 * row + column]))));
    Ok(to_block.unwrap_or(Placement::IDENTITY).of_flat(corners))
}
