//! Reads a DXF from start to end, in one pass.

use super::curves::{Fineness, Vertex};
use super::entities;
use super::model::{Block, Insert, LayerEntry, Model, Part, Shape};
use super::names::{DOCUMENT_MARK, LABELS};
use super::record::{Record, Records, code_page, decoded, number};
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use encoding_rs::{Encoding, WINDOWS_1252};
use kurbo::{Affine, Point, Vec2};
use std::collections::HashMap;

struct Reader<'a> {
    model: Model,
    fineness: Fineness,
    code_page: &'static Encoding,
    /// Layers by their names as written, and in capitals.
    spellings: HashMap<&'a [u8], usize>,
    layers: HashMap<String, usize>,
    /// The block that is being read, with its name unless it is to be passed over.
    block: Option<(Option<String>, Block)>,
    polyline: Option<OpenPolyline>,
    points: usize,
}

/// The older polyline, whose vertices follow it as records of their own.
struct OpenPolyline {
    layer: usize,
    is_closed: bool,
    plane: Affine,
    width: f64,
    vertices: Vec<Vertex>,
}

pub fn read(bytes: &[u8], fineness: Fineness) -> Result<Model, String> {
    let (mut records, mut record) = (Records::new(bytes)?, Record::default());
    let (spellings, layers, model) = Default::default();
    let mut reader =
        Reader { model, fineness, code_page: WINDOWS_1252, spellings, layers, block: None, polyline: None, points: 0 };
    let (mut section, mut has_entities): (&[u8], _) = (b"", false);
    while records.read(&mut record)? {
        let done = match (record.kind, section) {
            // Some programs write no mark at the end.
            ("EOF" | "ENDSEC", _) if records.is_at_end() && (has_entities || record.kind == "EOF") => {
                return reader.end_polyline().map(|()| reader.model);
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
            ("LAYER", b"TABLES") => reader.layer_entry(&record),
            ("BLOCK" | "ENDBLK", b"BLOCKS") => reader.change_block(&record),
            (_, b"BLOCKS") if reader.block.as_ref().is_some_and(|(name, _)| name.is_some()) => reader.entity(&record),
            (_, b"ENTITIES") => reader.entity(&record),
            ("XRECORD", _) if record.bytes(1) == DOCUMENT_MARK.as_bytes() => {
                let lines = record.groups.iter().filter(|group| group.code == 3);
                reader.model.document = lines.flat_map(|line| line.value.bytes().trim_ascii()).copied().collect();
                Ok(())
            }
            _ => Ok(()),
        };
        done.map_err(|cause| format!("{} ({}): {cause}", records.place(&record), excerpt(record.kind)))?;
    }
    Err(format!("the file is cut off at {}; fetch it or save it again", records.end()))
}

impl<'a> Reader<'a> {
    fn text(&self, bytes: &[u8]) -> String {
        decoded(bytes, self.code_page)
    }

    fn block_name(&self, record: &Record<'_>) -> String {
        self.text(record.bytes(2).trim_ascii()).to_uppercase()
    }

    fn header(&mut self, record: &Record<'_>) -> Result<(), String> {
        for pair in record.groups.windows(2).filter(|pair| pair[0].code == 9) {
            match pair[0].value.bytes().trim_ascii() {
                b"$INSUNITS" => self.model.unit = number(&pair[1])? as u8,
                b"$DWGCODEPAGE" => self.code_page = code_page(pair[1].value.bytes()).unwrap_or(WINDOWS_1252),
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
            self.model.layers.push(LayerEntry { name, is_off: false, is_frozen: false });
            self.model.layers.len() - 1
        });
        self.spellings.insert(spelling, index);
        Ok(index)
    }

    fn layer_entry(&mut self, record: &Record<'a>) -> Result<(), String> {
        let index = self.layer(record.bytes(2))?;
        let entry = &mut self.model.layers[index];
        (entry.is_off, entry.is_frozen) = (record.number(62)? < 0.0, record.has(70, 1)?);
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
            let is_wanted = !record.has(70, EXTERNAL)? && !name.contains("PAPER_SPACE");
            self.block = Some((is_wanted.then_some(name), Block { base: record.point(10)?, parts: Vec::new() }));
        }
        Ok(())
    }

    fn entity(&mut self, record: &Record<'a>) -> Result<(), String> {
        const SPLINE_FRAME: i64 = 16;
        const MESH: i64 = 16 | 64;
        const SPATIAL: i64 = 8;
        if record.kind == "VERTEX" {
            if let Some(polyline) = &mut self.polyline
                && !record.has(70, SPLINE_FRAME)?
            {
                let width = record.number_or(40, polyline.width)?.max(record.number(41)?);
                polyline.vertices.push(Vertex { at: record.point(10)?, bulge: record.number(42)?, width });
                limits::count(polyline.vertices.len(), limits::DRAWING_POINTS, "points")?;
            }
            return Ok(());
        }
        self.end_polyline()?;
        let (layer, is_annotation) = (self.layer(record.bytes(8))?, matches!(record.kind, "LEADER" | "DIMENSION"));
        match record.kind {
            "SEQEND" | "VIEWPORT" | "ATTDEF" => {}
            _ if record.has(60, 1)? => self.leave_out("invisible object"),
            _ if record.has(67, 1)? => self.leave_out("paper-space object"),
            "POLYLINE" if !record.has(70, MESH)? => {
                let plane = if record.has(70, SPATIAL)? { Affine::IDENTITY } else { record.plane()? };
                let (is_closed, width) = (record.has(70, 1)?, record.number(40)?);
                self.polyline = Some(OpenPolyline { layer, is_closed, plane, width, vertices: Vec::new() });
            }
            "INSERT" | "DIMENSION" => self.add(layer, is_annotation, Shape::Insert(Box::new(self.insert(record)?)))?,
            "TEXT" if self.model.layers[layer].name == LABELS && self.block.is_none() => {
                self.leave_out("text");
                self.add(layer, true, Shape::Label(self.text(record.bytes(1))))?;
            }
            "TEXT" if self.block.is_none() && self.model.texts.len() < limits::ANNOTATIONS => {
                self.leave_out("text");
                let (text, height) = (self.text(record.bytes(1)), record.number_or(40, 0.0)?);
                // A capital letter is about 0.8 of its height wide.
                let half = kurbo::Vec2::new(0.4 * height * text.chars().count() as f64, 0.5 * height);
                self.model.texts.push((layer, record.plane()? * (record.point(10)? + half), text));
            }
            kind => match entities::strokes(record, self.fineness)? {
                Some(strokes) => {
                    strokes.into_iter().try_for_each(|it| self.add(layer, is_annotation, Shape::Stroke(it)))?
                }
                None => self.leave_out(entities::noun(kind)),
            },
        }
        Ok(())
    }

    fn insert(&self, record: &Record<'_>) -> Result<Insert, String> {
        let (block, place) = (self.block_name(record), Affine::IDENTITY);
        let plain = Insert { block, place, scale: place, copies: [1; 2], spacing: Vec2::ZERO };
        // A dimension's block is drawn where it belongs.
        if record.kind == "DIMENSION" {
            return Ok(plain);
        }
        let (at, turn): (Point, f64) = (record.point(10)?, record.number(50)?.to_radians());
        Ok(Insert {
            place: record.plane()? * Affine::translate(at.to_vec2()) * Affine::rotate(turn),
            scale: Affine::scale_non_uniform(record.number_or(41, 1.0)?, record.number_or(42, 1.0)?),
            copies: [record.number(70)?, record.number(71)?].map(|count| (count as usize).max(1)),
            spacing: Vec2::new(record.number(44)?, record.number(45)?),
            ..plain
        })
    }

    fn end_polyline(&mut self) -> Result<(), String> {
        let Some(OpenPolyline { layer, is_closed, plane, vertices, .. }) = self.polyline.take() else { return Ok(()) };
        entities::polyline(&vertices, is_closed, plane, self.fineness)?
            .into_iter()
            .try_for_each(|it| self.add(layer, false, Shape::Stroke(it)))
    }

    fn leave_out(&mut self, noun: &'static str) {
        *self.model.left_out.entry(noun).or_default() += 1;
    }

    fn count_points(&mut self, more: usize) -> Result<(), String> {
        self.points += more.max(2);
        limits::drawing_points(self.points)
    }

    fn add(&mut self, layer: usize, is_annotation: bool, shape: Shape) -> Result<(), String> {
        self.count_points(if let Shape::Stroke(points) = &shape { points.len() } else { 4 })?;
        let parts = self.block.as_mut().map_or(&mut self.model.parts, |(_, block)| &mut block.parts);
        parts.push(Part { layer, is_annotation, shape });
        Ok(())
    }
}
