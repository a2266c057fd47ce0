//! From a drawing to a layout, as the command line asks for it.

use super::units::{self, Evidence, Statements, UNITS};
use crate::files::Opened;
use crate::files::reading::text::{counted, excerpt, shortened};
use crate::layout::underlay::drawing::in_lengths;
use crate::layout::underlay::linework::{Linework, Stroke};
use crate::layout::{Annotation, Drawing, Frame, Layout, Length, Unit};
use crate::tracing::{self, Clues, FoundRoom, Search};
use kurbo::Point;
use std::sync::Arc;

/// Not a layout yet: its scale and the room are still to be settled.
#[derive(Clone, Debug)]
pub struct CadDrawing {
    pub drawing: Drawing,
    /// Each with its middle, in the drawing's numbers.
    pub texts: Vec<(Point, String)>,
    pub statements: Statements,
    /// How many the PDF has that it comes from.
    pub pages: Option<usize>,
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
    /// Which room to take, where the notes offer several [default: 1]
    #[arg(long, value_name = "N", requires = "room_at", help_heading = HEADING)]
    pub room_choice: Option<usize>,
    /// What 1 in the drawing measures, such as 100mm; or its scale on paper, such as 1:100
    #[arg(long, value_name = "SCALE", help_heading = HEADING)]
    pub drawing_scale: Option<String>,
    /// The page of a PDF [default: 1]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    pub drawing_page: Option<usize>,
}

const HEADING: &str = "Building drawings (DXF, DWG and PDF)";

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
    pub fn evidence(&self) -> Evidence {
        Evidence::new(Clues::of(&self.drawing), &self.statements)
    }

    /// `unit` overrules the file's, unless a scale is given.
    pub fn open(mut self, options: &Options, unit: Option<Unit>) -> Result<Opened, String> {
        let mut notes = std::mem::take(&mut self.notes);
        if !options.layers.is_empty() {
            self.drawing.shown = chosen_layers(&self.drawing, &options.layers, &mut notes)?;
        }
        let evidence = self.evidence();
        self.drawing.frame = Frame::plain(match (&options.drawing_scale, unit, evidence.doubt()) {
            (_, Some(Unit::None), _) => {
                return Err("a building's drawing needs a real --unit: mm, cm, m, in or ft".to_owned());
            }
            (Some(text), ..) => {
                units::parse_scale(text, evidence.paper_unit()).map_err(|cause| format!("--drawing-scale: {cause}"))?
            }
            (None, Some(unit), _) if !self.statements.is_paper => unit.one(),
            (None, _, Some(doubt)) => return Err(format!("{doubt}; {}", advice(&evidence))),
            (None, _, None) => evidence.best_guess(),
        });
        notes.push(format!("The drawing measures {}", evidence.size_text(self.drawing.frame.scale)));
        let room = match options.room_at {
            Some(at) => self.room_at(at, options, &mut notes)?,
            None => {
                notes.push(
                    "The room is a rectangle round the whole drawing; --room-at X,Y finds one of its rooms".to_owned(),
                );
                tracing::whole(&self.drawing)?
            }
        };
        let layout = self.layout(&room);
        let kept = layout.annotations.len();
        notes.extend((kept > 0).then(|| format!("The plan keeps {} as notes", counted(kept, "text"))));
        crate::files::reading::soundness::require(&layout)?;
        Ok(Opened { layout, is_document: false, notes })
    }

    fn room_at(&self, at: Point, options: &Options, notes: &mut Vec<String>) -> Result<FoundRoom, String> {
        let gap = options.close_gaps.as_deref().map(|text| gap(text, self.drawing.frame.unit())).transpose();
        let gap = gap.map_err(|cause| format!("--close-gaps: {cause}"))?;
        let (turn, has_chosen_layers) = (options.room_angle, !options.layers.is_empty());
        let rooms =
            tracing::find_rooms(&self.drawing, &Search { at, gap, turn, has_chosen_layers, ..Search::default() });
        let rooms = rooms.map_err(|cause| format!("--room-at {},{}: {cause}", at.x, at.y))?;
        let number = options.room_choice.unwrap_or(1);
        let room = number.checked_sub(1).and_then(|index| rooms.get(index));
        let room =
            room.ok_or_else(|| format!("--room-choice {number}: the point gives {}", counted(rooms.len(), "room")))?;
        notes.push(format!("Found a room of {}", room.summary()));
        notes.extend(room.notes.iter().cloned());
        for (other, room) in (1..).zip(&rooms).filter(|(other, _)| *other != number) {
            let reading = room.reading.map_or("", |it| it.title());
            notes.push(format!("--room-choice {other} takes the room {reading}: {}", room.summary()));
        }
        Ok(room.clone())
    }

    /// The drawing's words within the room's bounding box become notes. A mass of them would hide the plan.
    pub fn layout(&self, room: &FoundRoom) -> Layout {
        const MOST_KEPT: usize = 20;
        let (mut layout, frame) = (room.layout(&self.drawing), room.frame);
        let note = |(at, text): &(Point, String)| {
            let at = in_lengths(frame.room_from_drawing() * *at).map(|it| it.rounded_to(frame.grain()));
            let is_wanted = layout.floor().surrounds(at) && text.contains(char::is_alphabetic);
            is_wanted.then(|| Annotation::Note(at, shortened(text.trim(), 80)))
        };
        layout.annotations = self.texts.iter().filter_map(note).take(MOST_KEPT).collect();
        layout.drawing = layout.drawing.map(|it| if self.statements.is_paper { at_true_size(it) } else { it });
        layout
    }
}

/// In millimetres, so that an export to CAD is not at the paper's scale.
fn at_true_size(drawing: Drawing) -> Drawing {
    let factor = drawing.frame.scale.ratio(Unit::Mm.one());
    let enlarged = |point: &Point| (point.to_vec2() * factor).to_point();
    let stroke = |it: &Stroke| Stroke { layer: it.layer, points: it.points.iter().map(enlarged).collect() };
    let lines = Linework::new(drawing.lines.layers.clone(), drawing.lines.strokes().iter().map(stroke).collect(), 1);
    let frame = Frame { scale: Unit::Mm.one(), origin: enlarged(&drawing.frame.origin), ..drawing.frame };
    Drawing { lines: Arc::new(lines), frame, ..drawing }
}

fn advice(evidence: &Evidence) -> String {
    let flag = |scale: Length| match UNITS.into_iter().find(|unit| unit.one() == scale) {
        Some(unit) => format!("--unit {}", unit.key()),
        None => format!("--drawing-scale {}mm", Unit::Mm.number(scale)),
    };
    let candidates = evidence.candidates();
    let size = |it: &units::Candidate| format!("{}: {}", it.name, evidence.size_text(it.scale));
    let sizes: Vec<String> = candidates.iter().map(size).collect();
    format!(
        "say which it is, probably with {} ({}). --drawing-scale takes any scale",
        flag(evidence.best_guess()),
        sizes.join("; ")
    )
}

/// A name that is a part of just one layer's stands for that.
fn chosen_layers(drawing: &Drawing, names: &[String], notes: &mut Vec<String>) -> Result<Vec<bool>, String> {
    const MOST_LISTED: usize = 40;
    let mut known: Vec<&str> = drawing.lines.layers.iter().map(|layer| layer.name.as_str()).collect();
    known.dedup();
    let mut chosen = Vec::new();
    for name in names.iter().map(|name| name.trim()) {
        let wanted = name.to_lowercase();
        let holding: Vec<&str> = known.iter().copied().filter(|it| it.to_lowercase().contains(&wanted)).collect();
        match (holding.iter().find(|it| it.to_lowercase() == wanted), &holding[..]) {
            (Some(layer), _) => chosen.push(*layer),
            (None, [only]) => {
                notes.push(format!("--layers: `{}` is taken for `{only}`", excerpt(name)));
                chosen.push(only);
            }
            _ => {
                known.sort_by_cached_key(|it| {
                    (!holding.contains(it), strsim::osa_distance(&it.to_lowercase(), &excerpt(&wanted)))
                });
                let more = known
                    .len()
                    .checked_sub(MOST_LISTED + 1)
                    .map_or(String::new(), |it| format!(" and {} more", it + 1));
                let nearest = known[..known.len().min(MOST_LISTED)].join(", ");
                return Err(format!(
                    "--layers: no layer with lines is called `{}`; there are {nearest}{more}",
                    excerpt(name)
                ));
            }
        }
    }
    Ok(drawing.lines.layers.iter().map(|layer| chosen.contains(&layer.name.as_str())).collect())
}
