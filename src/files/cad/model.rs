//! What a DXF holds, with its blocks not yet laid out.

use super::space::{Placement, Vector};
use crate::layout::underlay::linework::Manner;
use kurbo::{Point, Vec2};
use std::collections::{BTreeMap, HashMap};

#[derive(Default)]
pub struct Model {
    /// The code in `$INSUNITS`.
    pub unit: u8,
    pub layers: Vec<LayerEntry>,
    pub parts: Vec<Part>,
    /// By name in capitals. An external reference is not among them.
    pub blocks: HashMap<String, Block>,
    /// The boundaries that blocks are clipped to, in the block's own numbers, by the dictionary of their insert.
    pub clips: HashMap<Vec<u8>, Vec<Vector>>,
    /// How many of each kind of thing are not drawn.
    pub left_out: BTreeMap<&'static str, usize>,
    /// The place and the cause of the first object that was left out for a faulty number.
    pub first_fault: Option<String>,
    /// The single lines of text outside blocks, each with its layer and its middle.
    pub texts: Vec<(usize, Point, String)>,
    /// Each straight dimension's length in the drawing's numbers, with its text.
    pub dimensions: Vec<(f64, String)>,
    /// The document that an export of ours carries, in base64.
    pub document: Vec<u8>,
}

#[derive(Default)]
pub struct LayerEntry {
    pub name: String,
    pub is_off: bool,
    /// Freezing also hides all that the blocks on it hold.
    pub is_frozen: bool,
    pub is_dashed: bool,
    pub is_unplotted: bool,
}

#[derive(Default)]
pub struct Block {
    pub base: Vector,
    pub parts: Vec<Part>,
    /// Its first. A dimension's block has the text that is shown.
    pub text: Option<String>,
}

/// How an entity asks to be drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    ByLayer,
    ByBlock,
    Own(Manner),
}

pub struct Part {
    pub layer: usize,
    pub style: Style,
    pub shape: Shape,
}

pub enum Shape {
    Stroke(Vec<Vector>),
    /// The edge of a stretch of a polyline that has a width.
    Band(Vec<Vector>),
    Insert(Box<Insert>),
    /// With its middle. Kept only where it may name a thing in an export of ours.
    Label(Point, String),
}

pub struct Insert {
    pub block: String,
    /// Where the first copy goes, without its scale, which does not stretch the spacing.
    pub place: Placement,
    pub scale: Placement,
    /// Columns and rows of copies.
    pub copies: [usize; 2],
    pub spacing: Vec2,
    /// The handle of its dictionary, which may hold a clip.
    pub dictionary: Vec<u8>,
}
