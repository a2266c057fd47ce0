//! The building's drawing in a document. Each layer's lines are one text, since a drawing has millions of numbers.
//!
//! Strokes are parted by `;`. Each is a run of whole numbers: how far each point lies from the one before, along x and
//! along y, in steps of the last decimal.

use super::form::{DrawingFile, LayerFile};
use crate::files::reading::fields::{Fields, Raw};
use crate::files::reading::limits;
use crate::layout::underlay::linework::{Layer, Linework, Manner, Stroke};
use crate::layout::{Drawing, Frame, Unit};
use kurbo::Point;
use std::fmt::Write;
use std::sync::Arc;

pub fn write(drawing: &Drawing, scale: Raw) -> DrawingFile {
    let Drawing { lines, shown, frame, stated_unit } = drawing;
    let layer = |((layer, &shown), lines): ((&Layer, &bool), String)| LayerFile {
        name: layer.name.clone(),
        shown,
        annotation: layer.manner == Manner::Annotation,
        manner: later_manner(layer),
        lines,
    };
    DrawingFile {
        scale,
        origin: [frame.origin.x, frame.origin.y],
        turn: frame.turn,
        stated_unit: *stated_unit,
        decimals: lines.decimals,
        layers: lines.layers.iter().zip(shown).zip(texts(lines)).map(layer).collect(),
    }
}

/// One that version 2 has no key for.
pub fn later_manner(layer: &Layer) -> Option<Manner> {
    Some(layer.manner).filter(|manner| !matches!(manner, Manner::Plain | Manner::Annotation))
}

fn texts(lines: &Linework) -> Vec<String> {
    let steps = 10f64.powi(lines.decimals);
    let mut texts = vec![String::new(); lines.layers.len()];
    for strokes in lines.strokes().chunk_by(|a, b| a.layer == b.layer) {
        let (text, mut before) = (&mut texts[strokes[0].layer], [0; 2]);
        for stroke in strokes {
            for point in &stroke.points {
                let at = [point.x, point.y].map(|at| (at * steps).round() as i64);
                _ = write!(text, "{} {} ", at[0] - before[0], at[1] - before[1]);
                before = at;
            }
            text.pop();
            text.push(';');
        }
    }
    texts
}

/// A document with these lines must open again.
pub fn require_room_for(lines: &Linework) -> Result<(), String> {
    const LONGEST_POINT: usize = 38;
    if lines.strokes().iter().map(|stroke| stroke.points.len()).sum::<usize>() * LONGEST_POINT < limits::LINEWORK_BYTES
    {
        return Ok(());
    }
    let size = limits::size(
        texts(lines).iter().map(String::len).sum(),
        limits::LINEWORK_BYTES,
        "the drawing, as it is saved,",
    );
    size.map_err(|cause| format!("{cause}. {}", limits::DRAWING_REMEDY))
}

pub fn read(file: DrawingFile, unit: Unit) -> Result<Drawing, String> {
    let fields = Fields { unit, owner: "drawing".to_owned() };
    limits::count(file.layers.len(), 5 * limits::DRAWING_LAYERS, "layers in the drawing")?;
    if !(0..=12).contains(&file.decimals) {
        return Err(fields.fault("decimals", "must be from 0 to 12"));
    }
    if file.origin.iter().chain([&file.turn]).any(|number| number.abs() > 1e13) {
        return Err(fields.fault("origin or turn", "is too large"));
    }
    let frame = Frame {
        scale: fields.size("scale", file.scale.get())?,
        origin: <(f64, f64)>::from(file.origin).into(),
        turn: file.turn,
    };
    let (mut strokes, mut points) = (Vec::new(), 0);
    for (layer, LayerFile { lines, .. }) in file.layers.iter().enumerate() {
        points += lines.split([' ', ';']).count() / 2;
        limits::drawing_points(points).map_err(|cause| fields.fault("lines", cause))?;
        let mut before = [0; 2];
        for text in lines.split_terminator(';') {
            let fault = || fields.fault(&format!("layer {}, lines", layer + 1), "expected pairs of whole numbers");
            strokes.push(Stroke {
                layer,
                points: stroke(text, &mut before, 10f64.powi(file.decimals)).ok_or_else(fault)?,
            });
        }
    }
    let shown = file.layers.iter().map(|layer| layer.shown).collect();
    let manner = |it: &LayerFile| it.manner.unwrap_or(if it.annotation { Manner::Annotation } else { Manner::Plain });
    let layers = file.layers.into_iter().map(|it| Layer { manner: manner(&it), name: it.name }).collect();
    Ok(Drawing {
        lines: Arc::new(Linework::new(layers, strokes, file.decimals)),
        shown,
        frame,
        stated_unit: file.stated_unit,
    })
}

fn stroke(text: &str, at: &mut [i64; 2], steps: f64) -> Option<Vec<Point>> {
    const FARTHEST: i64 = 1 << 52;
    let (mut numbers, mut points) = (text.split(' '), Vec::new());
    while let Some(x) = numbers.next() {
        for (at, by) in at.iter_mut().zip([x, numbers.next()?]) {
            *at = at.checked_add(by.parse().ok()?).filter(|at| (-FARTHEST..FARTHEST).contains(at))?;
        }
        points.push(Point::new(at[0] as f64 / steps, at[1] as f64 / steps));
    }
    Some(points)
}
