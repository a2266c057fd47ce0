//! The words that headings use: English first, then German, French and Spanish; in lower case and without accents.
//!
//! A word that is missing here costs a question and never a wrong layout, so only add words with one meaning.

use crate::files::table::field::Field;
use Meaning::{Depth, Is, Length, Perhaps, Tallness};
use std::collections::HashMap;
use std::sync::LazyLock;

/// What a heading's words stand for. Which axis a length or a depth is depends on the other headings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Is(Field),
    /// Only if no column is plainly that field, and the values suit it.
    Perhaps(Field),
    Length,
    Depth,
    /// A size or a clearance in the third dimension.
    Tallness,
}

/// Whole headings, without their spaces.
const HEADINGS: &[(Meaning, &str)] = &[
    (Is(Field::Name), "name names machinename itemname equipmentname toolname nom nombre"),
    (Perhaps(Field::Name), "machine machines equipment tool tools item items object asset label description title"),
    (Perhaps(Field::Name), "bezeichnung maschine benennung designation maquina equipo id tag"),
    (Is(Field::Width), "width w wide breite b largeur ancho anchura sizex xsize"),
    (Is(Field::Height), "height h high hohe hoehe hauteur alto altura ht sizez zsize"),
    (Depth, "depth d deep breadth tiefe profondeur fondo profundidad sizey ysize"),
    (Length, "length l len long lange laenge longueur largo longitud"),
    (Tallness, "tall overhead above headroom ceiling vertical underneath workingheight tableheight ceilingheight"),
    (Perhaps(Field::Size), "size sizes dimensions dimension dims footprint measurements abmessungen abmessung"),
    (Perhaps(Field::Size), "maße masse dimensiones medidas encombrement"),
    (Perhaps(Field::Area), "area areas floorarea floorspace flache flaeche surface superficie"),
    (Is(Field::Quantity), "quantity qty count pcs pieces copies anzahl menge anz stuck stk quantite qte cantidad"),
    (Perhaps(Field::Quantity), "amount demand howmany stuckzahl"),
    (Is(Field::Clearance), "all allsides allround allaround around"),
    (Is(Field::Sides), "side sides leftright leftandright lateral seitlich"),
    (Is(Field::Left), "left leftside links gauche izquierda"),
    (Is(Field::Right), "right rightside rechts droite derecha"),
    (Is(Field::Bottom), "bottom front infront frontside below vorne vorn unten avant devant delante frente"),
    (Is(Field::Top), "top back rear behind backside rearside hinten oben arriere derriere detras"),
    (Is(Field::X), "x xposition positionx xpos posx"),
    (Is(Field::Y), "y yposition positiony ypos posy"),
    (Is(Field::Rotation), "rotation angle drehung"),
    (Perhaps(Field::Facing), "facing faces"),
    (Is(Field::Rotations), "rotations mayturn canturn mayrotate canrotate rotatable turnable drehbar"),
    (Is(Field::Rotations), "rotationallowed allowrotation allowedrotations"),
    (Is(Field::Oriented), "oriented fixedorientation norotation mustnotturn"),
    (Is(Field::Pinned), "pinned fixed locked fixiert"),
    (Perhaps(Field::Color), "color colour"),
    (Perhaps(Field::Kind), "kind"),
    (Perhaps(Field::Unit), "unit units uom einheit unite unidad"),
    (Is(Field::RoomWidth), "roomwidth"),
    (Is(Field::RoomHeight), "roomheight roomdepth"),
    (Is(Field::RoomWalkway), "roomwalkway"),
    (Is(Field::RoomMeasure), "roommeasure"),
    (Is(Field::RoomAisleWidth), "roomaislewidth"),
    (Is(Field::RoomMostAisles), "roommostaisles"),
    (Is(Field::InX), "inx"),
    (Is(Field::InY), "iny"),
    (Is(Field::OutX), "outx"),
    (Is(Field::OutY), "outy"),
    (Perhaps(Field::Access), "access accessside workingside operatorside"),
    (Perhaps(Field::Wall), "wall wallside againstwall"),
    (Perhaps(Field::From), "from"),
    (Perhaps(Field::To), "to"),
    (Perhaps(Field::Direct), "direct"),
    (Perhaps(Field::Between), "between"),
    (Perhaps(Field::And), "and"),
    (Perhaps(Field::AtLeast), "atleast"),
    (Perhaps(Field::AtMost), "atmost"),
    (Perhaps(Field::Variant), "variant"),
    (Perhaps(Field::Within), "within inregion withinregion"),
    (Perhaps(Field::InGroup), "ingroup memberof"),
];

/// Whole headings of what a register tells beside the sizes. They take only columns that are read as nothing else.
pub const EXTRAS: [(Field, &str); 3] = [
    (Field::MoveCost, "movecost movingcost costtomove relocationcost umzugskosten"),
    (Field::Asset, "asset assetno assetnumber assetid assettag inventarnummer"),
    (Field::Note, "note notes remark remarks comment comments bemerkung notas"),
];

pub const CLEARANCE: &str =
    "clearance clearances clear clr margin margins gap spacing space abstand abstande freiraum degagement holgura";
pub const FILLERS: &str = "machine item body overall footprint required min minimum max maximum approx ca outer \
    external of the on at deg degrees optional";
/// Sides on a plan, but up and down beside a machine's own height.
pub const UP: &str = "top oben";
pub const DOWN: &str = "bottom below unten";
/// Real headings that are one letter away from a known one.
const NO_MISSPELLINGS: &str = "weight light rack lift with dept site mount county from slide bank block pack fixes";

/// Single words that speak of floor space, so the column's numbers need an answer however they look.
pub const SPACE: &str = "infeed outfeed feed side sides front back rear left right top bottom access aisle walkway \
    service maintenance operator swing door buffer zone room distance offset overhang extension travel envelope \
    width depth length size footprint diameter radius";
pub const COUNTS: &str = "quantity qty amount demand pcs pieces copies anzahl menge";
/// With these, a word for space or a count is about something else: `Service cost`, `Travel time`.
pub const MONEY_AND_TIME: &str = "cost costs price time hours date year interval rate speed id no number";
/// The beginnings of words about turning.
pub const TURNING: [&str; 6] = ["rotat", "turn", "orient", "dreh", "gira", "pivot"];
/// The heading of a running number.
pub const INDEXES: &str = "no nr num n pos position row line item index idx lfd seq s sl sr";
/// Single words that mark a column as other data.
pub const OTHER_DATA: &str = "weight mass power voltage volt volts current amp amps amperage phase phases frequency \
    price cost costs value profit budget year date age serial sn id code sku ref reference asset \
    model make brand manufacturer supplier vendor owner department dept category group type status condition \
    priority note notes comment comments remark remarks photo image picture url link location floor level building \
    capacity speed throughput output cycle takt time hours utilisation utilization oee noise heat temperature \
    pressure air water gas dust vacuum exhaust drain electric electrical circuit plug network mobile \
    op ops operators staff workers people crew shifts area volume \
    gewicht leistung spannung strom preis kosten baujahr hersteller typ bemerkung inventarnummer seriennummer \
    poids puissance tension prix annee marque peso potencia precio ano marca notas";
/// Under these headings, lengths are the clearance in front.
pub const FRONTS: &str = "operatorside workingside";
pub const SQUARE_METRES: &str = "m2 m² sqm qm";
pub const SQUARE_FEET: &str = "ft2 ft² sqft sf";
/// Units that are not lengths.
pub const OTHER_MEASURES: &str = "kg lb lbs t tons tonnes kw kwh kva hp ps watt watts v vac hz rpm bar psi cfm db dba \
    sec secs hr hrs eur usd gbp chf sq sqft sqm m2 m3 ft2 m² m³ ft² in²";

pub fn among(list: &str, word: &str) -> bool {
    list.contains(word) && list.split(' ').any(|known| known == word)
}

/// With its rank among all known words: an earlier word is a surer sign.
pub fn look_up(key: &str) -> Option<(usize, Meaning)> {
    static KNOWN: LazyLock<HashMap<String, (usize, Meaning)>> = LazyLock::new(|| {
        let all = HEADINGS.iter().flat_map(|&(meaning, words)| words.split(' ').map(move |word| (word, meaning)));
        let all = all.chain(Field::switches().map(|(field, switch)| (switch.key, Perhaps(field))));
        all.enumerate().map(|(rank, (word, meaning))| (word.replace('_', ""), (rank, meaning))).collect()
    });
    KNOWN.get(key).copied()
}

/// The known word that this may be a misspelling of.
pub fn resembled(key: &str) -> Option<(&'static str, Meaning)> {
    if key.len() < 3 || among(NO_MISSPELLINGS, key) {
        return None;
    }
    let close = |word: &&str| word.len() >= 4 && strsim::osa_distance(key, word) <= 1 + word.len() / 8;
    let sure = HEADINGS
        .iter()
        .filter(|(meaning, _)| !matches!(meaning, Perhaps(_) | Tallness | Is(Field::OutX | Field::OutY)));
    let known = sure.flat_map(|&(meaning, words)| words.split(' ').take(2).map(move |word| (word, meaning)));
    known.chain([("clearance", Is(Field::Clearance))]).find(|(word, _)| close(word))
}

/// Lower case without accents or wide letters, with `leftClearance` and `幅mm` parted, and foot and inch marks spelt out.
pub fn folded(text: &str) -> String {
    let mut folded = String::new();
    let mut last = ' ';
    for c in text.chars().take(2000).map(narrow) {
        let is_eastern = |c: char| c >= '\u{2E80}';
        // `kW` and `WxD` are one word each.
        let after_word = last.is_lowercase() && folded.chars().rev().nth(2).is_some() && !matches!(last, 'x' | 'k');
        if (after_word && c.is_uppercase()) || is_eastern(c) != is_eastern(last) {
            folded.push(' ');
        }
        last = c;
        for c in c.to_lowercase() {
            match c {
                'ä' | 'á' | 'à' => folded.push('a'),
                'é' | 'è' => folded.push('e'),
                'í' => folded.push('i'),
                'ö' | 'ó' => folded.push('o'),
                'ü' | 'ú' => folded.push('u'),
                'ñ' => folded.push('n'),
                '×' | '✕' => folded.push_str(" x "),
                '㎜' => folded.push_str(" mm "),
                '㎝' => folded.push_str(" cm "),
                '\u{300}'..='\u{36F}' => {}
                _ => folded.push(c),
            }
        }
    }
    let marks = [("\"", "in"), ("″", "in"), ("”", "in"), ("''", "in"), ("'", "ft"), ("′", "ft")];
    marks.iter().fold(folded, |text, (mark, unit)| match text.strip_suffix(mark) {
        Some(start) if !start.contains(mark) => format!("{start} ({unit})"),
        _ => {
            text.replace(&format!("({mark})"), &format!("({unit})")).replace(&format!("[{mark}]"), &format!("({unit})"))
        }
    })
}

/// Full-width letters, digits and signs as their usual forms.
pub fn narrow(c: char) -> char {
    match c {
        '！'..='～' => char::from_u32(c as u32 - 0xFEE0).unwrap_or(c),
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

pub fn split(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}
