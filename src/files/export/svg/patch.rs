//! Points and rectangles on paper, from the top-left corner.

pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Patch {
    pub fn new([left, top]: Point, [width, height]: [f64; 2]) -> Self {
        Self { left, top, width, height }
    }

    pub fn around([x, y]: Point, [width, height]: [f64; 2]) -> Self {
        Self::new([x - width / 2.0, y - height / 2.0], [width, height])
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn centre(self) -> Point {
        [self.left + self.width / 2.0, self.top + self.height / 2.0]
    }

    pub fn grown(self, by: f64) -> Self {
        Self::around(self.centre(), [self.width + 2.0 * by, self.height + 2.0 * by])
    }

    /// The nearest point of the patch.
    pub fn clamp(self, [x, y]: Point) -> Point {
        [x.max(self.left).min(self.right()), y.max(self.top).min(self.bottom())]
    }

    /// Below, above, right and left of it, at these distances across and down.
    pub fn spots_round(self, [across, down]: [f64; 2]) -> [Point; 4] {
        let [x, y] = self.centre();
        [[x, self.bottom() + down], [x, self.top - down], [self.right() + across, y], [self.left - across, y]]
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right() && other.left < self.right() && self.top < other.bottom() && other.top < self.bottom()
    }

    pub fn holds(self, other: Self) -> bool {
        self.left <= other.left
            && other.right() <= self.right()
            && self.top <= other.top
            && other.bottom() <= self.bottom()
    }
}
