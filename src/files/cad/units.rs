//! What 1 in a drawing measures. Files often state a wrong unit, so that is weighed against what the lines show.

use super::names::unit_length;
use crate::layout::{Length, Unit};
use crate::tracing::Clues;
use std::ops::RangeInclusive;

// What is plausible, in metres.
const BUILDINGS: RangeInclusive<f64> = 3.0..=600.0;
const DOORS: RangeInclusive<f64> = 0.35..=2.2;
const WALLS: RangeInclusive<f64> = 0.085..=1.2;
/// What is usual, and the factor by which things often differ from that.
const USUAL_BUILDING: (f64, f64) = (25.0, 4.0);
const USUAL_DOOR: (f64, f64) = (0.85, 1.35);
const USUAL_WALL: (f64, f64) = (0.2, 2.0);

pub const UNITS: [Unit; 5] = [Unit::Mm, Unit::Cm, Unit::M, Unit::In, Unit::Ft];
const PAPER_SCALES: [i128; 9] = [20, 25, 48, 50, 96, 100, 200, 250, 500];

/// What a file says of its scale in words and numbers.
#[derive(Clone, Debug, Default)]
pub struct Statements {
    /// The code in `$INSUNITS`.
    pub unit: u8,
    /// Its numbers are millimetres of paper.
    pub is_paper: bool,
    /// Each dimension's length in the drawing's numbers, with its text.
    pub dimensions: Vec<(f64, String)>,
    /// The 100 of a text such as `1:100`.
    pub printed_scale: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Evidence {
    clues: Clues,
    stated: Option<Length>,
    is_paper: bool,
    printed_scale: Option<f64>,
    /// The scale that most dimensions with a unit give.
    dimensioned: Option<f64>,
    /// What most dimensions without a unit say for 1 in the drawing.
    dimension_factor: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub scale: Length,
    /// `Metres`, or `1:100 on paper`
    pub name: String,
}

/// The value that more than half of them agree on.
fn consensus(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let middle = *values.get(values.len() / 2)?;
    (2 * values.iter().filter(|it| is_near(**it, middle)).count() > values.len()).then_some(middle)
}

fn is_near(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 0.03
}

fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The 100 of `Scale 1:100` or of `1/100th scale`, and the 48 of `1/4" = 1'`.
pub fn printed_scale(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace(' ', "");
    let after = |(at, mark): (usize, &str)| {
        let rest = &text[at + mark.len()..];
        let digits = rest.split(|letter: char| !letter.is_ascii_digit()).next()?;
        let (number, rest) = (digits.parse::<f64>().ok()?, &rest[digits.len()..]);
        let is_to_a_foot = ["\"=1'", "”=1’", "in=1f", "inch=1f", "inchto1f"].iter().any(|it| rest.starts_with(it));
        let ratio = match mark {
            _ if text[..at].ends_with(|letter: char| letter.is_ascii_digit()) => return None,
            "1/" if is_to_a_foot => 12.0 * number,
            "1/" if !rest.starts_with("th") && !text[..at].ends_with("scale") => return None,
            _ => number,
        };
        (ratio >= 10.0 && (ratio % 5.0 == 0.0 || ratio % 12.0 == 0.0)).then_some(ratio)
    };
    text.match_indices("1:").chain(text.match_indices("1/")).find_map(after)
}

/// `100 mm`, as what 1 in the drawing measures; or `1:100`, for a drawing in `paper` units.
pub fn parse_scale(text: &str, paper: Length) -> Result<Length, String> {
    const EXPECTED: &str = "expected what 1 in the drawing measures, such as 100mm, or a scale such as 1:100";
    let metres = match text.split_once(':') {
        Some(_) => paper.metres() * text.parse::<crate::files::export::Scale>().map_err(|_| EXPECTED)?.0,
        None => with_unit(text).ok_or(EXPECTED)?.metres(),
    };
    scale_of(metres).ok_or("1 in the drawing must measure from a thousandth of a millimetre to a kilometre".to_owned())
}

pub fn scale_of(metres: f64) -> Option<Length> {
    (1e-6..=1e3).contains(&metres).then(|| Length::from_metres(metres))
}

/// A length that names its unit.
pub fn with_unit(text: &str) -> Option<Length> {
    Unit::M.parse(text).ok().filter(|length| Unit::In.parse(text).ok() == Some(*length) && length.is_positive())
}

impl Evidence {
    pub fn new(clues: Clues, statements: &Statements) -> Self {
        let ratios = |read: fn(&str) -> Option<f64>| {
            consensus(statements.dimensions.iter().filter_map(|(length, text)| Some(read(text)? / length)).collect())
        };
        Self {
            clues,
            stated: unit_length(statements.unit),
            is_paper: statements.is_paper,
            printed_scale: statements.printed_scale,
            dimensioned: ratios(|text| with_unit(text).map(Length::metres)),
            dimension_factor: ratios(|text| {
                text.trim().replace(',', ".").parse().ok().filter(|it: &f64| it.is_normal() && *it > 0.0)
            }),
        }
    }

    /// What 1 in the drawing is on paper, if it is drawn to a scale.
    pub fn paper_unit(&self) -> Length {
        self.stated.unwrap_or(Unit::Mm.one())
    }

    /// Whether the dimensions' texts fit this scale, in some unit.
    fn suits_dimensions(&self, metres: f64) -> bool {
        let in_some_unit = |factor: f64| UNITS.iter().any(|unit| is_near(factor * unit.one().metres(), metres));
        self.dimensioned.map_or_else(|| self.dimension_factor.is_none_or(in_some_unit), |it| is_near(it, metres))
    }

    /// The sum of the squared deviations from what is usual.
    fn oddness(&self, scale: Length) -> f64 {
        let deviation = |clue: Option<f64>, (usual, spread): (f64, f64)| {
            clue.map_or(0.0, |it| ((it * scale.metres() / usual).ln() / spread.ln()).powi(2))
        };
        let Clues { size, door_width, wall_thickness } = self.clues;
        deviation(Some(size[0].max(size[1])), USUAL_BUILDING)
            + deviation(door_width, USUAL_DOOR)
            + deviation(wall_thickness, USUAL_WALL)
            + if self.suits_dimensions(scale.metres()) { 0.0 } else { 25.0 }
    }

    /// The likeliest first. Every usual unit is among them, unless the drawing is on paper.
    pub fn candidates(&self) -> Vec<Candidate> {
        // Each comes with how unlikely it is in itself.
        let mut all: Vec<(f64, Option<Length>, String)> = Vec::new();
        for unit in UNITS.into_iter().filter(|_| !self.is_paper) {
            let name = unit.title().trim_end_matches(" and inches").to_owned();
            // Plans in feet are rare, and hard to tell from plans in metres.
            all.push((if unit == Unit::Ft { 1.5 } else { 0.0 }, Some(unit.one()), name));
        }
        let own = self.stated.filter(|&scale| UNITS.iter().all(|unit| unit.one() != scale));
        all.push((0.0, own, "Its own unit".to_owned()));
        let on_paper = |ratio: f64| scale_of(self.paper_unit().metres() * ratio);
        all.extend(
            self.printed_scale
                .map(|it| (if self.is_paper { -4.0 } else { 3.0 }, on_paper(it), format!("1:{it}, as printed"))),
        );
        all.extend(self.dimensioned.map(|it| (0.5, scale_of(to_digits(it, 3)), "By its dimensions".to_owned())));
        let rarity = |ratio: i128| if self.is_paper { 0.0 } else { 7.0 } + if ratio % 50 == 0 { 0.0 } else { 1.0 };
        let is_usual_paper = self.paper_unit() == Unit::Mm.one() && (self.is_paper || self.stated.is_some());
        for ratio in PAPER_SCALES.into_iter().filter(|_| is_usual_paper) {
            all.push((rarity(ratio), Some(self.paper_unit() * ratio), format!("1:{ratio} on paper")));
        }
        let by_doors = self.clues.door_width.and_then(|width| scale_of(to_digits(USUAL_DOOR.0 / width, 2)));
        all.push((12.0, by_doors, "Roughly, by its doors".to_owned()));

        let rated =
            all.into_iter().filter_map(|(prior, scale, name)| Some((prior + self.oddness(scale?), scale?, name)));
        let mut rated: Vec<_> = rated.collect();
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut candidates: Vec<Candidate> = Vec::new();
        for (_, scale, name) in rated {
            let is_unit = !self.is_paper && (Some(scale) == self.stated || UNITS.iter().any(|it| it.one() == scale));
            let is_wanted = is_unit || candidates.len() < if self.is_paper { 4 } else { 1 };
            if is_wanted && candidates.iter().all(|known| known.scale != scale) {
                candidates.push(Candidate { scale, name });
            }
        }
        candidates
    }

    /// The stated unit if nothing speaks against it, and else the likeliest scale.
    pub fn best_guess(&self) -> Length {
        let likeliest = || self.candidates().first().map_or(Length::METRE, |it| it.scale);
        self.stated.filter(|_| self.doubt().is_none()).unwrap_or_else(likeliest)
    }

    /// `23.82 × 7.37 m`, with as many decimals as a small size needs.
    pub fn size_text(&self, scale: Length) -> String {
        let sides = self.clues.size.map(|side| side * scale.metres());
        let (unit, step) = unit_and_step(scale, sides[0].max(sides[1]));
        unit.format_size(sides.map(|side| Length::from_metres(side).rounded_to(step)))
    }

    /// Why the scale must be asked for.
    pub fn doubt(&self) -> Option<String> {
        if self.is_paper {
            return Some("a PDF may have been printed at any size, so its scale must be confirmed".to_owned());
        }
        let Some(scale) = self.stated else {
            return Some("the drawing states no unit that suits a building".to_owned());
        };
        let Clues { size, door_width, wall_thickness } = self.clues;
        let odd = |clue: Option<f64>, range: RangeInclusive<f64>| {
            let metres = clue.map(|it| it * scale.metres()).filter(|it| !range.contains(it))?;
            Some(if metres < 1.0 {
                format!("{} cm", to_digits(100.0 * metres, 2))
            } else {
                format!("{} m", to_digits(metres, 2))
            })
        };
        let cause = if odd(Some(size[0].max(size[1])), BUILDINGS).is_some() {
            format!("would then measure {}, which is unlikely for a building", self.size_text(scale))
        } else if let Some(width) = odd(door_width, DOORS) {
            format!("its doors would then be {width} wide")
        } else if let Some(thickness) = odd(wall_thickness.filter(|_| door_width.is_none()), WALLS) {
            format!("its walls would then be {thickness} thick")
        } else if !self.suits_dimensions(scale.metres()) {
            "the texts of its dimensions give other lengths".to_owned()
        } else {
            return None;
        };
        let said = UNITS.into_iter().find(|unit| unit.one() == scale).map_or("its own unit", Unit::key);
        Some(format!("the drawing says {said}, but {cause}"))
    }
}

fn unit_and_step(scale: Length, metres: f64) -> (Unit, Length) {
    match metres {
        _ if scale.is_multiple_of(Unit::In.one()) => (Unit::Ft, Unit::In.one()),
        1.0.. => (Unit::M, Unit::Cm.one()),
        _ => (Unit::M, Unit::Mm.one()),
    }
}
