//! Colours, pens and type.

pub const INK: Color = Color::hex(0x1f2933);
pub const MUTED: Color = Color::hex(0x5f6b7a);
pub const FAINT: Color = Color::hex(0xd5dae1);
pub const WHITE: Color = Color::hex(0xffffff);
/// For broken rules, and nothing else.
pub const RED: Color = Color::hex(0xc4262e);

#[derive(Clone, Copy)]
pub struct Color {
    pub rgb: [u8; 3],
    pub opacity: f64,
}

impl From<[u8; 3]> for Color {
    fn from(rgb: [u8; 3]) -> Self {
        Self { rgb, opacity: 1.0 }
    }
}

impl Color {
    pub const fn hex(hex: u32) -> Self {
        let [_, rgb @ ..] = hex.to_be_bytes();
        Self { rgb, opacity: 1.0 }
    }

    pub const fn faded(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    pub fn lighter(self, share: f64) -> Self {
        self.blend(255.0, share)
    }

    pub fn darker(self, share: f64) -> Self {
        self.blend(0.0, share)
    }

    fn blend(self, grey: f64, share: f64) -> Self {
        Self { rgb: self.rgb.map(|part| (f64::from(part) * (1.0 - share) + grey * share).round() as u8), ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub color: Color,
    pub width: f64,
    /// The lengths of dashes and gaps in turn.
    pub dashes: &'static [f32],
}

impl Pen {
    pub const fn solid(color: Color, width: f64) -> Self {
        Self::dashed(color, width, &[])
    }

    pub const fn dashed(color: Color, width: f64, dashes: &'static [f32]) -> Self {
        Self { color, width, dashes }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub struct Type {
    pub size: f64,
    pub bold: bool,
    pub color: Color,
    pub anchor: Anchor,
    /// Reads from the bottom up.
    pub turned: bool,
}

impl Type {
    pub const fn new(size: f64, color: Color) -> Self {
        Self { size, bold: false, color, anchor: Anchor::Start, turned: false }
    }

    pub const fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub const fn anchored(self, anchor: Anchor) -> Self {
        Self { anchor, ..self }
    }
}
