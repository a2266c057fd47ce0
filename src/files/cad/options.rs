//! From a drawing to a layout, as the command line asks for it.

use super::units::{CHOICES, Extent};
use crate::files::Opened;
use crate::files::reading::text::{counted, excerpt, shortened};
use crate::layout::underlay::drawing::in_lengths;
use crate::layout::{Annotation, Drawing, Frame, Layout, Length, Unit};
use crate::tracing::{self, Search};
use kurbo::Point;

/// Not a layout yet: its unit and the room are still to be settled.
#[derive(Clone, Debug)]
pub struct CadDrawing {
    pub drawing: Drawing,
    /// Each with its middle, in the drawing's numbers.
    pub texts: Vec<(Point, String)>,
    /// What was left out.
    pub notes: Vec<String>,
}

#[derive(clap::Args, Clone, Debug, Default, PartialEq)]
#[group(id = "drawing")]
pub struct Options {
    /// Take the room around this point of the drawing [default: a rectangle round the whole drawing]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true, help_heading = HEADING)]
    pub room_at: Option<Point>,
    /// The layers to use [default: those that are on in the file]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = HEADING)]
    pub layers: Vec<String>,
    /// Close openings up to this width, and make them doors [default: 1.2 m, or more if the room is then open]
    #[arg(long, value_name = "LENGTH", requires = "room_at", help_heading = HEADING)]
    pub close_gaps: Option<String>,
    /// The direction of the room's x axis in the drawing [default: that of its walls]
    #[arg(long, value_name = "DEGREES", value_parser = degrees, requires = "room_at", allow_negative_numbers = true, help_heading = HEADING)]
    pub room_angle: Option<f64>,
}

const HEADING: &str = "Building drawings (DXF)";

fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.abs() < 1e12)
}

fn point(text: &str) -> Result<Point, &'static str> {
    let point = text.split_once(',').and_then(|(x, y)| Some(Point::new(finite(x)?, finite(y)?)));
    point.ok_or("expected two numbers in the drawing's own coordinates, such as 400,300")
}

pub fn degrees(text: &str) -> Result<f64, &'static str> {
    let number = finite(&text.trim().trim_end_matches('°').replace(',', "."));
    number.filter(|degrees| degrees.abs() <= 360.0).ok_or("expected degrees from -360 to 360")
}

pub fn gap(text: &str, unit: Unit) -> Result<Length, String> {
    let gap = unit.parse(text).map_err(|error| error.to_string())?;
    let is_sensible = (Length::ZERO..=Length::METRE * 50).contains(&gap);
    is_sensible.then_some(gap).ok_or_else(|| format!("{} is not between 0 and 50 m", unit.format(gap)))
}

impl CadDrawing {
    /// `unit` overrules the file's.
    pub fn open(self, options: &Options, unit: Option<Unit>) -> Result<Opened, String> {
        let Self { mut drawing, texts, mut notes } = self;
        if !options.layers.is_empty() {
            drawing.shown = chosen_layers(&drawing, &options.layers)?;
        }
        let extent = Extent::of(&drawing);
        match (unit, extent.doubt(drawing.stated_unit)) {
            (Some(Unit::None), _) => {
                return Err("a building's drawing needs a real --unit: mm, cm, m, in or ft".to_owned());
            }
            (Some(unit), _) => drawing.frame = Frame::plain(unit.one()),
            (None, Some(doubt)) => {
                let sizes = CHOICES.map(|unit| format!("{} gives {}", unit.key(), extent.text(unit.one()))).join("; ");
                return Err(format!(
                    "{doubt}; say which it is, probably with --unit {} ({sizes})",
                    extent.likeliest_unit().key()
                ));
            }
            (None, None) => {}
        }
        notes.push(format!("The drawing measures {}", extent.text(drawing.frame.scale)));
        let room = match options.room_at {
            Some(at) => {
                let gap = options.close_gaps.as_deref().map(|text| gap(text, drawing.frame.unit())).transpose();
                let gap = gap.map_err(|cause| format!("--close-gaps: {cause}"))?;
                let room = tracing::find_room(&drawing, &Search { at, gap, turn: options.room_angle });
                room.map_err(|cause| format!("--room-at {},{}: {cause}", at.x, at.y))?
            }
            None => {
                notes.push(
                    "The room is a rectangle round the whole drawing; --room-at X,Y finds one of its rooms".to_owned(),
                );
                tracing::whole(&drawing)?
            }
        };
        notes.extend(options.room_at.map(|_| format!("Found a room of {}", room.summary())));
        notes.extend(room.notes.iter().cloned());
        let layout = with_texts(room.layout(&drawing), &texts);
        let kept = layout.annotations.len();
        notes.extend((kept > 0).then(|| format!("The plan keeps {} as notes", counted(kept, "text"))));
        crate::files::reading::soundness::require(&layout)?;
        Ok(Opened { layout, is_document: false, notes })
    }
}

/// The drawing's words within the room's bounding box become notes. A mass of them would hide the plan.
pub fn with_texts(mut layout: Layout, texts: &[(Point, String)]) -> Layout {
    const MOST_KEPT: usize = 20;
    let Some(frame) = layout.drawing.as_ref().map(|drawing| drawing.frame) else { return layout };
    let note = |(at, text): &(Point, String)| {
        let at = in_lengths(frame.room_from_drawing() * *at).map(|it| it.rounded_to(frame.grain()));
        let is_wanted = layout.floor().surrounds(at) && text.contains(char::is_alphabetic);
        is_wanted.then(|| Annotation::Note(at, shortened(text.trim(), 80)))
    };
    layout.annotations = texts.iter().filter_map(note).take(MOST_KEPT).collect();
    layout
}

fn chosen_layers(drawing: &Drawing, names: &[String]) -> Result<Vec<bool>, String> {
    const MOST_LISTED: usize = 40;
    let layers = &drawing.lines.layers;
    let is_named = |layer: &str, name: &String| layer.to_lowercase() == name.trim().to_lowercase();
    if let Some(unknown) = names.iter().find(|name| !layers.iter().any(|layer| is_named(&layer.name, name))) {
        let mut known: Vec<&str> = layers.iter().map(|layer| layer.name.as_str()).collect();
        known.dedup();
        let more = if known.len() > MOST_LISTED { ", …" } else { "" };
        let known = known[..known.len().min(MOST_LISTED)].join(", ");
        return Err(format!("--layers: no layer with lines is called `{}`; there are {known}{more}", excerpt(unknown)));
    }
    Ok(layers.iter().map(|layer| names.iter().any(|name| is_named(&layer.name, name))).collect())
}
