//! The shape of a room that is not a rectangle.

use crate::layout::{Length, Rect, Unit, X, Y};

pub const MOST_CORNERS: usize = 2000;

/// A simple polygon with level and upright sides, that turns at every corner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    corners: Vec<[Length; 2]>,
    /// The parts of its bounding box that lie outside it.
    outside: Vec<Rect>,
}

/// Each side, from its corner to the next, as a flat rectangle.
fn sides(corners: &[[Length; 2]]) -> impl Iterator<Item = Rect> + Clone {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| Rect::spanning(from, to))
}

impl Outline {
    /// Repeated corners and those within a straight wall are dropped. `unit` is for the error.
    pub fn new(mut corners: Vec<[Length; 2]>, unit: Unit) -> Result<Self, String> {
        let point = |[x, y]: [Length; 2]| format!("({}, {})", unit.format(x), unit.format(y));
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        let count = corners.len();
        if count > MOST_CORNERS {
            return Err(format!("too many corners; the limit is {MOST_CORNERS}"));
        }
        let around = |index: usize| [count - 1, 0, 1].map(|by| corners[(index + by) % count]);
        if let Some([_, from, to]) = (0..count).map(around).find(|[_, from, to]| from[X] != to[X] && from[Y] != to[Y]) {
            let (from, to) = (point(from), point(to));
            return Err(format!(
                "the wall from {from} to {to} slants; walls are level or upright, so draw it as steps"
            ));
        }
        let is_straight = |[before, at, after]: [[Length; 2]; 3]| {
            (before[X] == after[X] || before[Y] == after[Y]) && Rect::spanning(before, after).holds(&Rect::point(at))
        };
        let corners: Vec<_> = (0..count).map(around).filter(|&it| !is_straight(it)).map(|[_, at, _]| at).collect();
        if corners.len() < 4 {
            return Err("it encloses no floor; give at least four corners".to_owned());
        }
        if let Some(at) = self_contact(&corners) {
            return Err(format!(
                "it crosses or touches itself at {}; list the corners in order round the room",
                point(at)
            ));
        }
        Ok(Self { outside: outside(&corners), corners })
    }

    pub fn corners(&self) -> &[[Length; 2]] {
        &self.corners
    }

    pub fn walls(&self) -> impl Iterator<Item = Rect> {
        sides(&self.corners)
    }

    pub fn outside(&self) -> &[Rect] {
        &self.outside
    }

    pub fn bounds(&self) -> Rect {
        hull(&self.corners)
    }

    /// `convert` must keep lengths in their order.
    pub fn map(&self, convert: impl Fn(Length) -> Length) -> Self {
        Self {
            corners: self.corners.iter().map(|corner| corner.map(&convert)).collect(),
            outside: self.outside.iter().map(|rect| rect.map(&convert)).collect(),
        }
    }
}

fn hull(corners: &[[Length; 2]]) -> Rect {
    sides(corners).reduce(|all, side| all.union(&side)).unwrap_or_default()
}

/// A point that two sides share, other than the corner between neighbours.
fn self_contact(corners: &[[Length; 2]]) -> Option<[Length; 2]> {
    let sides: Vec<Rect> = sides(corners).collect();
    let mut pairs = (0..sides.len()).flat_map(|a| (a + 1..sides.len()).map(move |b| (a, b)));
    pairs.find_map(|(a, b)| {
        let shared = sides[a].contact(&sides[b])?;
        let neighbours = b == a + 1 || b - a == sides.len() - 1;
        (!neighbours || shared.min != shared.max).then_some(shared.min)
    })
}

/// Cuts the bounding box into upright slabs. In each, the level walls part outside from inside in turn.
fn outside(corners: &[[Length; 2]]) -> Vec<Rect> {
    let bounds = hull(corners);
    let mut cuts: Vec<Length> = corners.iter().map(|corner| corner[X]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let (mut done, mut open): (Vec<Rect>, Vec<Rect>) = Default::default();
    for slab in cuts.windows(2) {
        let spanning = sides(corners).filter(|wall| wall.min[X] <= slab[0] && slab[1] <= wall.max[X]);
        let mut levels: Vec<Length> = spanning.map(|wall| wall.min[Y]).chain([bounds.min[Y], bounds.max[Y]]).collect();
        levels.sort_unstable();
        let mut before = std::mem::take(&mut open);
        for &[bottom, top] in levels.as_chunks().0.iter().filter(|[bottom, top]| bottom < top) {
            let same = before.iter().position(|rect| [rect.min[Y], rect.max[Y]] == [bottom, top]);
            let left = same.map_or(slab[0], |index| before.swap_remove(index).min[X]);
            open.push(Rect { min: [left, bottom], max: [slab[1], top] });
        }
        done.append(&mut before);
    }
    [done, open].concat()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::units;

    fn outline(corners: &[[i64; 2]]) -> Result<Outline, String> {
        Outline::new(corners.iter().map(|corner| corner.map(units)).collect(), Unit::None)
    }

    #[test]
    fn what_lies_outside_a_u_is_its_notch_and_needless_corners_go() {
        let u = outline(&[[0, 0], [3, 0], [9, 0], [9, 5], [6, 5], [6, 2], [2, 2], [2, 5], [0, 5], [0, 0]]).unwrap();
        assert_eq!((u.corners().len(), u.outside()), (8, &[Rect { min: [2, 2], max: [6, 5] }.map(units)][..]));
    }

    #[test]
    fn faults_name_the_place() {
        for (corners, message) in [
            (&[[0, 0], [4, 0], [4, 2], [0, 3]][..], "from (4, 2) to (0, 3) slants"),
            (&[[0, 0], [2, 0], [2, 4], [4, 4], [4, 2], [0, 2]], "itself at (2, 2)"),
            (&[[0, 0], [6, 0], [4, 0], [4, 2], [0, 2]], "itself at (4, 0)"),
            (&[[0, 0], [4, 0]], "encloses no floor"),
            (&[], "encloses no floor"),
        ] {
            let error = outline(corners).unwrap_err();
            assert!(error.contains(message), "{error}");
        }
    }
}
