//! What a DXF holds, with its blocks not yet laid out.

use kurbo::{Affine, Point, Vec2};
use std::collections::{BTreeMap, HashMap};

#[derive(Default)]
pub struct Model {
    /// The code in `$INSUNITS`.
    pub unit: u8,
    pub layers: Vec<LayerEntry>,
    pub parts: Vec<Part>,
    /// By name in capitals. An external reference is not among them.
    pub blocks: HashMap<String, Block>,
    /// How many of each kind of thing are not drawn.
    pub left_out: BTreeMap<&'static str, usize>,
    /// The single lines of text outside blocks, each with its layer and its middle.
    pub texts: Vec<(usize, Point, String)>,
    /// The document that an export of ours carries, in base64.
    pub document: Vec<u8>,
}

pub struct LayerEntry {
    pub name: String,
    pub is_off: bool,
    /// Freezing also hides all that the blocks on it hold.
    pub is_frozen: bool,
}

#[derive(Default)]
pub struct Block {
    pub base: Point,
    pub parts: Vec<Part>,
}

pub struct Part {
    pub layer: usize,
    /// A dimension or a leader.
    pub is_annotation: bool,
    pub shape: Shape,
}

pub enum Shape {
    Stroke(Vec<Point>),
    Insert(Box<Insert>),
    /// Kept only where it may name a thing in an export of ours.
    Label(String),
}

pub struct Insert {
    pub block: String,
    /// Where the first copy goes, without its scale, which does not stretch the spacing.
    pub place: Affine,
    pub scale: Affine,
    /// Columns and rows of copies.
    pub copies: [usize; 2],
    pub spacing: Vec2,
}
