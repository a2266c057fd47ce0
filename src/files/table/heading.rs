//! What a column's heading says: the field that it holds, and its unit.

use crate::layout::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Field {
    Name,
    Width,
    Height,
    /// Both in one cell, as in `2.4 x 1.1`.
    Size,
    Quantity,
    /// Every side that has no value of its own.
    Clearance,
    /// Left and right.
    Sides,
    Left,
    Right,
    Bottom,
    Top,
    X,
    Y,
    Rotation,
    Rotations,
    Pinned,
    Color,
    Kind,
    Unit,
    RoomWidth,
    RoomHeight,
}

impl Field {
    pub fn title(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Width => "Width",
            Self::Height => "Height (depth)",
            Self::Size => "Width × height",
            Self::Quantity => "Quantity",
            Self::Clearance => "All clearances",
            Self::Sides => "Left and right",
            Self::Left => "Left",
            Self::Right => "Right",
            Self::Bottom => "Bottom (front)",
            Self::Top => "Top (back)",
            Self::X => "X",
            Self::Y => "Y",
            Self::Rotation => "Rotation",
            Self::Rotations => "May turn",
            Self::Pinned => "Pinned",
            Self::Color => "Colour",
            Self::Kind => "Kind",
            Self::Unit => "Unit",
            Self::RoomWidth => "Room width",
            Self::RoomHeight => "Room height",
        }
    }

    pub fn is_length(self) -> bool {
        use Field::{Color, Kind, Name, Pinned, Quantity, Rotation, Rotations};
        !matches!(self, Name | Quantity | Rotation | Rotations | Pinned | Color | Kind | Self::Unit)
    }
}

/// What a heading's words stand for. Which axis a length or a depth is depends on the other headings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Is(Field),
    /// Only if no column is plainly that field.
    Perhaps(Field),
    Length,
    Depth,
}

/// English first, then German, French and Spanish; in lower case, without accents or spaces.
const WORDS: &[(Meaning, &str)] = &[
    (Meaning::Is(Field::Name), "name names machinename itemname equipmentname nom nombre"),
    (Meaning::Perhaps(Field::Name), "machine machines equipment item items object asset label description title"),
    (Meaning::Perhaps(Field::Name), "bezeichnung maschine benennung designation maquina equipo id tag"),
    (Meaning::Is(Field::Width), "width w wide breite b largeur ancho anchura"),
    (Meaning::Is(Field::Height), "height h high hohe hoehe hauteur alto altura"),
    (Meaning::Depth, "depth d deep breadth tiefe profondeur fondo profundidad"),
    (Meaning::Length, "length l len long lange laenge longueur largo longitud"),
    (Meaning::Perhaps(Field::Size), "size dimensions footprint wxd wxh abmessungen"),
    (Meaning::Is(Field::Quantity), "quantity qty count pcs pieces copies anzahl menge stuck stk quantite qte cantidad"),
    (Meaning::Perhaps(Field::Quantity), "amount"),
    (Meaning::Is(Field::Clearance), "all allsides allround allaround around"),
    (Meaning::Is(Field::Sides), "side sides leftright leftandright lateral seitlich"),
    (Meaning::Is(Field::Left), "left leftside links gauche izquierda"),
    (Meaning::Is(Field::Right), "right rightside rechts droite derecha"),
    (Meaning::Is(Field::Bottom), "bottom front infront frontside below vorne vorn unten avant devant delante frente"),
    (Meaning::Is(Field::Top), "top back rear behind backside rearside hinten oben arriere derriere detras"),
    (Meaning::Is(Field::X), "x xposition positionx xpos posx"),
    (Meaning::Is(Field::Y), "y yposition positiony ypos posy"),
    (Meaning::Is(Field::Rotation), "rotation angle drehung"),
    (Meaning::Is(Field::Rotations), "rotations mayturn canturn mayrotate canrotate rotatable drehbar"),
    (Meaning::Is(Field::Pinned), "pinned fixed locked fixiert"),
    (Meaning::Perhaps(Field::Color), "color colour"),
    (Meaning::Perhaps(Field::Kind), "kind"),
    (Meaning::Perhaps(Field::Unit), "unit units uom einheit unite unidad"),
    (Meaning::Is(Field::RoomWidth), "roomwidth"),
    (Meaning::Is(Field::RoomHeight), "roomheight roomdepth"),
];

const CLEARANCE_WORDS: &str =
    "clearance clearances clear clr margin gap spacing space abstand freiraum degagement holgura";
const FILLER_WORDS: &str = "machine item body overall footprint required min minimum of the on at deg degrees";
const OTHER_UNITS: &str = "yd yard yards dm km µm μm um mil px pt";
/// Real headings that are one letter away from a known one.
const NO_MISSPELLINGS: &str = "weight light rack lift with dept site mount county from slide bank block pack fixes";

fn among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

#[derive(Clone, Debug, Default)]
pub struct Heading {
    /// With its rank among all known words: an earlier word is a surer sign.
    pub meaning: Option<(usize, Meaning)>,
    pub unit: Option<Unit>,
    /// A unit that cannot be read.
    pub other_unit: Option<String>,
    /// The words without fillers and units, run together.
    key: String,
    /// Whether it speaks of a clearance, whichever one.
    pub is_clearance: bool,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text = folded(text);
        let (main, remark) = text.split_once(['(', '[']).unwrap_or((&text, ""));
        let (mut main, mut remark) = (words(main), words(remark));
        let mut heading = Self::default();
        // Alone, `m` or `in` is no unit of anything.
        let has_remark = !remark.is_empty();
        for (list, least) in [(&mut main, usize::from(!has_remark)), (&mut remark, 0)] {
            let Some(&last) = list.last().filter(|_| list.len() > least) else { continue };
            if let Some(unit) = unit_word(last) {
                heading.unit = Some(unit);
            } else if among(OTHER_UNITS, last) {
                heading.other_unit = Some(last.to_owned());
            } else {
                continue;
            }
            list.pop();
            list.pop_if(|word| matches!(*word, "in" | "en"));
            if last == "in" && list.pop_if(|word| *word == "ft").is_some() {
                heading.unit = Some(Unit::Ft);
            }
        }
        heading.unit = heading.unit.or_else(|| remark.iter().filter(|&&word| word != "in").find_map(|w| unit_word(w)));
        heading.is_clearance = main.iter().chain(&remark).any(|word| among(CLEARANCE_WORDS, word));
        let telling = |words: &[&str]| -> String {
            words.iter().filter(|word| !among(CLEARANCE_WORDS, word) && !among(FILLER_WORDS, word)).copied().collect()
        };
        heading.key = telling(&main);
        if heading.is_clearance {
            heading.key += &telling(&remark);
            // Beside "clearance", a letter is a side and never a size.
            let side = |&(_, meaning): &(usize, Meaning)| {
                use Field::{Bottom, Clearance, Left, Right, Sides, Top};
                matches!(meaning, Meaning::Is(Clearance | Sides | Left | Right | Bottom | Top))
            };
            heading.meaning = look_up(if heading.key.is_empty() { "all" } else { &heading.key }).filter(side);
        } else {
            heading.meaning = look_up(&main.concat()).or_else(|| look_up(&heading.key));
        }
        heading
    }

    /// Beside an `R`, the headings `L` and `B` are more likely sides than a length and a breadth.
    pub fn mind_initials(headings: &mut [Self]) {
        if headings.iter().any(|heading| heading.key == "r") {
            for heading in headings.iter_mut().filter(|heading| among("l r b t f", &heading.key)) {
                (heading.meaning, heading.is_clearance) = (None, true);
            }
        }
    }

    /// The known word that this heading may be a misspelling of.
    pub fn resembles(&self) -> Option<(&'static str, Meaning)> {
        let key = &self.key;
        if key.len() < 3 || among(NO_MISSPELLINGS, key) {
            return None;
        }
        let close = |word: &&str| word.len() >= 4 && strsim::osa_distance(key, word) <= 1 + word.len() / 8;
        let english = WORDS.iter().filter(|(meaning, _)| !matches!(meaning, Meaning::Perhaps(_)));
        let known = english.flat_map(|&(meaning, words)| words.split(' ').take(2).map(move |word| (word, meaning)));
        known.chain([("clearance", Meaning::Is(Field::Clearance))]).find(|(word, _)| close(word))
    }
}

fn look_up(key: &str) -> Option<(usize, Meaning)> {
    let all = WORDS.iter().flat_map(|&(meaning, words)| words.split(' ').map(move |word| (word, meaning)));
    all.enumerate().find(|(_, (word, _))| *word == key).map(|(rank, (_, meaning))| (rank, meaning))
}

/// Lower case without accents, with `leftClearance` parted and a foot or inch mark spelt out.
fn folded(text: &str) -> String {
    let mut folded = String::new();
    let mut after_lower = false;
    for c in text.chars().take(200) {
        if after_lower && c.is_uppercase() {
            folded.push(' ');
        }
        after_lower = c.is_lowercase();
        folded.extend(c.to_lowercase().filter_map(|c| match c {
            'ä' | 'á' | 'à' => Some('a'),
            'é' | 'è' => Some('e'),
            'ö' | 'ó' => Some('o'),
            'ü' | 'ú' => Some('u'),
            '×' => Some('x'),
            '\u{300}'..='\u{36F}' => None,
            _ => Some(c),
        }));
    }
    folded.replace("(\")", "(in)").replace("(')", "(ft)")
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

fn unit_word(word: &str) -> Option<Unit> {
    if word == "zoll" { Some(Unit::In) } else { Unit::from_word(word).filter(|&unit| unit != Unit::None) }
}

/// The unit in a cell that holds nothing else, such as `mm` or `[mm]`.
pub fn lone_unit(text: &str) -> Option<Unit> {
    Unit::from_word(text.trim_matches(['(', ')', '[', ']']))
}

/// A unit that cannot be read, in a cell that holds nothing else.
pub fn other_unit(text: &str) -> Option<String> {
    Some(text.trim_matches(['(', ')', '[', ']']).to_lowercase()).filter(|word| among(OTHER_UNITS, word))
}

/// The unit that a title or a group heading announces: `Size (mm)`, `All sizes in mm`, `Unit: mm`.
pub fn announced_unit(text: &str) -> Option<Unit> {
    let text = folded(text);
    let bracketed = text.split(['(', '[']).skip(1).find_map(|rest| unit_word(rest.split_once([')', ']'])?.0));
    let introduced = |pair: &[&str]| among("in en unit units einheit", pair[0]).then(|| unit_word(pair[1])).flatten();
    bracketed.or_else(|| words(&text).windows(2).find_map(introduced))
}
