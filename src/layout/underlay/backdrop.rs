//! A floor-plan picture to trace over. No rule depends on it.

use crate::layout::{Length, Rect, X, Y};
use std::sync::Arc;

/// A PNG or JPEG file. Clones share its bytes, so undo steps stay cheap.
#[derive(Clone, Eq)]
pub struct Picture {
    pub bytes: Arc<[u8]>,
    /// Width and height, once the picture is turned upright.
    pub pixels: [u32; 2],
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.bytes, &other.bytes) || self.bytes == other.bytes
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Picture of {:?} pixels in {} bytes", self.pixels, self.bytes.len())
    }
}

/// A place in a picture, in pixels from its top-left corner.
pub type Pixel = [f64; 2];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backdrop {
    pub picture: Picture,
    /// Where the picture's bottom-left corner lies in the room.
    pub corner: [Length; 2],
    /// The height follows from the picture's shape.
    pub width: Length,
    /// In percent; 0 hides the picture.
    pub opacity: u8,
}

impl Backdrop {
    pub const USUAL_OPACITY: u8 = 50;

    /// Scales a picture so that two marks are `distance` apart, and puts `origin` on the room's bottom-left corner.
    pub fn scaled(picture: Picture, marks: [Pixel; 2], distance: Length, origin: Pixel) -> Result<Self, String> {
        let size = picture.pixels.map(f64::from);
        let inside = |pixel: &Pixel| (0.0..=size[X]).contains(&pixel[X]) && (0.0..=size[Y]).contains(&pixel[Y]);
        if let Some([x, y]) = marks.into_iter().chain([origin]).find(|pixel| !inside(pixel)) {
            return Err(format!("the point {x},{y} is outside the picture of {} × {} pixels", size[X], size[Y]));
        }
        let apart = (marks[0][X] - marks[1][X]).hypot(marks[0][Y] - marks[1][Y]);
        if apart < 1.0 {
            return Err("the two marks are on the same spot".to_owned());
        }
        let length = |pixels: f64| Length::from_metres(pixels * distance.metres() / apart);
        if !length(size[X]).is_positive() {
            return Err("the distance must be positive".to_owned());
        }
        if length(size[X].max(size[Y])) >= Length::LIMIT {
            return Err("the distance makes the picture too large".to_owned());
        }
        let corner = [-length(origin[X]), -length(size[Y] - origin[Y])];
        Ok(Self { picture, corner, width: length(size[X]), opacity: Self::USUAL_OPACITY })
    }

    pub fn rect(&self) -> Rect {
        let [across, up] = self.picture.pixels.map(i128::from);
        Rect::at(self.corner, [self.width, self.width * up / across])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::units;

    #[test]
    fn one_known_distance_and_a_corner_place_the_picture() {
        let picture = Picture { bytes: Arc::from([]), pixels: [1000, 500] };
        let scaled = |second, distance| Backdrop::scaled(picture.clone(), [[0.0; 2], second], distance, [100.0, 300.0]);
        assert_eq!(scaled([300.0, 400.0], units(5)).unwrap().rect(), Rect::<i64>::at([-1, -2], [10, 5]).map(units));
        assert!(scaled([0.0, 0.0], units(5)).unwrap_err().contains("same spot"));
        assert!(scaled([1001.0, 0.0], units(5)).unwrap_err().contains("outside the picture"));
        assert!(scaled([9.0, 0.0], units(0)).unwrap_err().contains("positive"));
        assert!(scaled([9.0, 0.0], Length::LIMIT).unwrap_err().contains("too large"));
    }
}
