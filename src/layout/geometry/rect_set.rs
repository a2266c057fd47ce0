//! Parts of the floor with level and upright edges, in exact numbers.

use crate::layout::{AXES, Rect, Scalar, X, Y};

/// Lines that cross cut a floor into a piece for every pair, so the work stops here.
const MOST_PIECES: usize = 500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooIntricate;

/// Rectangles that do not overlap.
#[derive(Clone, Debug, Default)]
pub struct RectSet<T>(Vec<Rect<T>>);

/// A straight stretch of a boundary, from its first point to its second, with the region on its left.
pub type Edge<T> = [[T; 2]; 2];

pub fn hull<T: Scalar>(rects: impl IntoIterator<Item = Rect<T>>) -> Option<Rect<T>> {
    rects.into_iter().reduce(|all, rect| all.union(&rect))
}

/// The rectangle within `room` that overlaps no solid and has the greatest `size`, which must grow with its sides.
pub fn largest_free<T: Scalar>(room: Rect<T>, solids: &[Rect<T>], size: impl Fn(&Rect<T>) -> f64) -> Rect<T> {
    let mut best = Rect::default();
    let mut open = vec![room];
    let mut seen = Vec::new();
    // A free rectangle lies wholly on one side of each solid.
    while let Some(part) = open.pop() {
        if !has_area(&part) || size(&part) <= size(&best) || seen.contains(&part) {
            continue;
        }
        seen.push(part);
        let beside = |solid: &Rect<T>| {
            let mut parts = [part; 4];
            for s in AXES {
                parts[2 * s].max[s] = solid.min[s].max(part.min[s]);
                parts[2 * s + 1].min[s] = solid.max[s].min(part.max[s]);
            }
            parts.sort_by(|a, b| size(a).total_cmp(&size(b)));
            parts
        };
        let splits = solids.iter().filter(|solid| solid.overlaps(&part)).map(beside);
        match splits.min_by(|a, b| size(&a[3]).total_cmp(&size(&b[3]))) {
            Some(parts) => open.extend(parts),
            None => best = part,
        }
    }
    best
}

impl<T: Scalar> RectSet<T> {
    /// What is left of `area` around `solids`, which may overlap.
    pub fn around(area: Rect<T>, solids: impl IntoIterator<Item = Rect<T>>) -> Result<Self, TooIntricate> {
        let (mut free, mut open) = (Vec::new(), vec![(area, Vec::from_iter(solids))]);
        while let Some((area, mut solids)) = open.pop() {
            solids.retain(|solid| solid.overlaps(&area));
            if solids.is_empty() && has_area(&area) {
                free.push(area);
            } else if has_area(&area) && !solids.iter().any(|solid| solid.holds(&area)) {
                let [first, second] = halves(&area, &solids);
                open.push((first, solids.iter().filter(|solid| solid.overlaps(&first)).copied().collect()));
                open.push((second, solids));
            }
            if free.len() > MOST_PIECES {
                return Err(TooIntricate);
            }
        }
        Ok(Self(free))
    }

    /// The union of rectangles that may overlap.
    pub fn covering(rects: impl IntoIterator<Item = Rect<T>>) -> Result<Self, TooIntricate> {
        let rects: Vec<_> = rects.into_iter().filter(has_area).collect();
        let all = hull(rects.iter().copied()).unwrap_or_default();
        Self::around(all, Self::around(all, rects)?.0)
    }

    pub fn rects(&self) -> impl Iterator<Item = Rect<T>> + Clone {
        self.0.iter().copied()
    }

    pub fn grown(&self, by: T) -> impl Iterator<Item = Rect<T>> + Clone {
        self.0.iter().map(move |rect| rect.grown(by))
    }

    pub fn bounds(&self) -> Rect<T> {
        hull(self.rects()).unwrap_or_default()
    }

    /// Edges included.
    pub fn touches(&self, rect: &Rect<T>) -> bool {
        self.0.iter().any(|own| own.contact(rect).is_some())
    }

    /// The pieces that hang together. Meeting at a corner is not enough.
    pub fn parts(&self) -> Vec<Self> {
        let mut parents: Vec<usize> = (0..self.0.len()).collect();
        for (axis, along) in [(X, Y), (Y, X)] {
            let [ends, starts] = [true, false].map(|high| {
                let side = |(index, rect): (usize, &Rect<T>)| {
                    let line = if high { rect.max[axis] } else { rect.min[axis] };
                    ((line, rect.min[along]), (line, rect.max[along]), index)
                };
                let mut sides: Vec<_> = self.0.iter().enumerate().map(side).collect();
                sides.sort_unstable();
                sides
            });
            let mut passed = 0;
            for (from, to, index) in ends {
                passed += starts[passed..].iter().take_while(|other| other.1 <= from).count();
                for &(.., neighbour) in starts[passed..].iter().take_while(|other| other.0 < to) {
                    let [a, b] = [index, neighbour].map(|piece| root(&mut parents, piece));
                    parents[a.max(b)] = a.min(b);
                }
            }
        }
        let mut parts = vec![Self(Vec::new()); self.0.len()];
        for (index, &rect) in self.0.iter().enumerate() {
            parts[root(&mut parents, index)].0.push(rect);
        }
        parts.retain(|part| !part.0.is_empty());
        parts
    }

    /// The sides of the rectangles, less what neighbours share.
    pub fn edges(&self) -> Vec<Edge<T>> {
        let mut edges = Vec::new();
        for (axis, along) in [(X, Y), (Y, X)] {
            let changes = |rect: &Rect<T>| {
                let ([low, high], [from, to]) = ([rect.min[axis], rect.max[axis]], [rect.min[along], rect.max[along]]);
                [(high, from, 1), (high, to, -1), (low, from, -1), (low, to, 1)]
            };
            let mut changes: Vec<(T, T, i32)> = self.0.iter().flat_map(changes).collect();
            changes.sort_unstable();
            let (mut start, mut facing) = ([T::default(); 2], 0);
            for together in changes.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
                let change: i32 = together.iter().map(|it| it.2).sum();
                if change != 0 {
                    let here = AXES.map(|s| if s == axis { together[0].0 } else { together[0].1 });
                    if facing != 0 {
                        edges.push(if (facing > 0) == (axis == X) { [start, here] } else { [here, start] });
                    }
                    (start, facing) = (here, facing + change);
                }
            }
        }
        edges
    }

    /// The corners in order: counter-clockwise round each part, and clockwise round each hole.
    pub fn loops(&self) -> Vec<Vec<[T; 2]>> {
        let mut edges: std::collections::BTreeSet<Edge<T>> = self.edges().into_iter().collect();
        let (mut loops, least) = (Vec::new(), self.bounds().min);
        while let Some([first, mut at]) = edges.pop_first() {
            let mut corners = vec![first];
            while let Some(&next) = edges.range([at, least]..).next().filter(|_| at != first) {
                edges.remove(&next);
                corners.push(std::mem::replace(&mut at, next[1]));
            }
            loops.push(corners);
        }
        loops
    }
}

fn has_area<T: Scalar>(rect: &Rect<T>) -> bool {
    rect.min[X] < rect.max[X] && rect.min[Y] < rect.max[Y]
}

fn root(parents: &mut [usize], mut piece: usize) -> usize {
    while parents[piece] != piece {
        parents[piece] = parents[parents[piece]];
        piece = parents[piece];
    }
    piece
}

/// Cuts out a solid that runs right across, or else cuts at the middle one of the solids' edges.
fn halves<T: Scalar>(area: &Rect<T>, solids: &[Rect<T>]) -> [Rect<T>; 2] {
    let middle = |mut cuts: Vec<[T; 2]>| {
        let half = cuts.len() / 2;
        (!cuts.is_empty()).then(|| *cuts.select_nth_unstable(half).1)
    };
    let across = |axis: usize| {
        let spans = |it: &&Rect<T>| it.min[1 - axis] <= area.min[1 - axis] && area.max[1 - axis] <= it.max[1 - axis];
        Some((axis, middle(solids.iter().filter(spans).map(|it| [it.min[axis], it.max[axis]]).collect())?))
    };
    let at_an_edge = |axis: usize| {
        let edges = solids.iter().flat_map(|solid| [solid.min[axis], solid.max[axis]]);
        Some((
            axis,
            middle(edges.filter(|&at| area.min[axis] < at && at < area.max[axis]).map(|at| [at; 2]).collect())?,
        ))
    };
    let axes = if area.size()[X] >= area.size()[Y] { [X, Y] } else { [Y, X] };
    let (axis, [low, high]) = (axes.into_iter().find_map(across))
        .or_else(|| axes.into_iter().find_map(at_an_edge))
        .expect("a solid that does not hold the area has an edge in it");
    let [mut first, mut second] = [*area; 2];
    (first.max[axis], second.min[axis]) = (low.max(area.min[axis]), high.min(area.max[axis]));
    [first, second]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn regions_agree_with_counting_cells() {
        let mut random = fastrand::Rng::with_seed(2);
        let cells = || (0..16).flat_map(|x| (0..16).map(move |y| Rect::<i64>::at([x, y], [1, 1])));
        for _ in 0..200 {
            let rects = [0; 9].map(|_| Rect::at([0; 2].map(|_| random.i64(0..11)), [0; 2].map(|_| random.i64(1..6))));
            let region = RectSet::covering(rects).unwrap();
            let parts = region.parts();
            let part_of = |cell: Rect<i64>| parts.iter().position(|part| part.rects().any(|rect| rect.holds(&cell)));
            for cell in cells() {
                let is_covered = rects.iter().any(|rect| rect.holds(&cell));
                assert_eq!(region.rects().filter(|rect| rect.holds(&cell)).count(), usize::from(is_covered));
                for beside in [[1, 0], [0, 1]].into_iter().filter_map(|by| part_of(cell.moved(by))) {
                    assert!(part_of(cell).is_none_or(|own| own == beside));
                }
            }
            let enclosed = |corners: &Vec<[i64; 2]>| -> i64 {
                corners.iter().zip(corners.iter().cycle().skip(1)).map(|(a, b)| a[X] * (b[Y] - a[Y])).sum()
            };
            let covered = cells().filter(|&cell| part_of(cell).is_some()).count();
            assert_eq!(region.loops().iter().map(enclosed).sum::<i64>(), covered as i64);
        }
        let diagonal = RectSet::covering([[0, 0], [1, 1]].map(|at| Rect::<i64>::at(at, [1, 1]))).unwrap();
        assert_eq!(diagonal.parts().len(), 2);
    }
}
