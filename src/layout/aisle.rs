//! Aisles: where two meet, how a machine gets to one, and which of them a solver may lay.

use super::{AXES, Area, AreaKind, Layout, Length, Measure, Rect, Scalar, Side, Target, X, Y};
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// A solver may lay up to `most` strict aisles of exactly this width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Laying<T = Length> {
    pub width: T,
    pub most: usize,
}

/// The floor between a machine's side and an aisle that lies straight ahead of it.
#[derive(Clone, Copy)]
pub struct Approach {
    pub aisle: usize,
    pub floor: Rect,
    /// Its end, on the aisle's edge.
    pub landing: Rect,
}

/// A rectangle as an aisle.
impl<T: Scalar> Rect<T> {
    /// One along an axis, between two `ends`, whose lower edge lies at `offset` across it.
    pub fn lane(axis: usize, offset: T, width: T, ends: [T; 2]) -> Self {
        let point = |along: T, across: T| if axis == X { [along, across] } else { [across, along] };
        Self { min: point(ends[0], offset), max: point(ends[1], offset + width) }
    }

    /// Its shorter side.
    pub fn width(&self) -> T {
        self.size()[X].min(self.size()[Y])
    }

    /// The axis of its longer side.
    pub fn lengthwise(&self) -> usize {
        if self.size()[X] >= self.size()[Y] { X } else { Y }
    }

    /// Where the two overlap or touch, if that is as long as the narrower is wide.
    pub fn junction(&self, other: &Self) -> Option<Self> {
        self.contact(other).filter(|it| it.size()[it.lengthwise()] >= self.width().min(other.width()))
    }
}

/// Whether each of the `laid` aisles leads through others to one of the `roots`, if there are any.
pub fn are_rooted<T: Scalar>(laid: &[Rect<T>], roots: impl Iterator<Item = Rect<T>>) -> bool {
    let mut open: Vec<Rect<T>> = roots.collect();
    let mut waiting = if open.is_empty() { Vec::new() } else { laid.to_vec() };
    while let Some(reached) = open.pop() {
        open.extend(waiting.extract_if(.., |aisle| aisle.junction(&reached).is_some()));
    }
    waiting.is_empty()
}

impl Layout {
    /// What a solver may lay, if it may lay anything that counts.
    pub fn laying(&self) -> Option<Laying> {
        self.lay_aisles.filter(|laying| laying.most > 0 && self.measure == Measure::Aisles)
    }

    /// Transport is measured along aisles from when they may be laid. Once they may not, those that lie there stay.
    pub fn set_laying(&mut self, laying: Option<Laying>) {
        self.lay_aisles = laying;
        match laying {
            Some(_) => self.measure = Measure::Aisles,
            None => self.aisles.iter_mut().for_each(|aisle| aisle.laid = false),
        }
    }

    /// Transport is measured along aisles from when the first is drawn.
    pub fn add_area(&mut self, kind: AreaKind, area: Area) {
        if kind == AreaKind::Aisle && self.aisles.is_empty() {
            self.measure = Measure::Aisles;
        }
        self.areas_mut(kind).push(area);
    }

    pub fn laid_aisles(&self) -> Vec<Rect> {
        self.aisles.iter().filter(|aisle| aisle.laid).map(|aisle| aisle.rect).collect()
    }

    /// Replaces the laid aisles, unless they lie there already. New ones get names that nothing has.
    pub fn lay(&mut self, rects: &[Rect]) {
        if self.laid_aisles() == rects {
            return;
        }
        self.aisles.retain(|aisle| !aisle.laid);
        let taken: HashSet<String> = self.named().map(|target| self.name(target).to_owned()).collect();
        let names = (1..).map(|number| format!("Aisle {number}")).filter(|name| !taken.contains(name));
        let laid = |(&rect, name)| Area { laid: true, ..Area::of_kind(AreaKind::Aisle, name, rect) };
        self.aisles.extend(rects.iter().zip(names).map(laid));
    }

    /// The parts of an aisle that lie on an obstacle or outside the room.
    pub fn blockages(&self, aisle: &Rect) -> Vec<Rect> {
        let on_obstacles = self.obstacles.iter().filter_map(|obstacle| obstacle.rect.intersection(aisle));
        on_obstacles.chain(self.parts_outside(aisle)).collect()
    }

    /// Whether a solver may leave the laid aisles as they are.
    pub fn allows_its_laid_aisles(&self) -> bool {
        let (laid, drawn): (Vec<&Area>, Vec<&Area>) = self.aisles.iter().partition(|aisle| aisle.laid);
        let fits = |aisle: &&Area| aisle.strict && self.lay_aisles.is_some_and(|it| it.width == aisle.rect.width());
        laid.len() <= self.lay_aisles.map_or(0, |laying| laying.most)
            && laid.iter().all(|aisle| fits(aisle) && self.blockages(&aisle.rect).is_empty())
            && are_rooted(&self.laid_aisles(), drawn.into_iter().chain(&self.doors).map(|area| area.rect))
    }

    /// Each that would end wholly on one edge of an aisle, whatever stands on it.
    pub fn approaches(&self, item: usize) -> Vec<Approach> {
        let Some(body) = self.items[item].body() else { return Vec::new() };
        let approach = |side: Side, (index, aisle): (usize, &Area)| {
            let (front, along) = (side.of(&body), 1 - side.axis);
            let width = front.size()[along].min(aisle.rect.width()).max(self.walkway.unwrap_or_default());
            let mut landing = side.opposite().of(&aisle.rect);
            landing.min[along] = front.centre()[along] - width / 2;
            landing.max[along] = landing.min[along] + width;
            let is_ahead = side.edge(&landing.union(&front)) == side.edge(&landing);
            let start = AXES.map(|s| if s == along { landing.min[s] } else { front.min[s] });
            let floor = landing.union(&Rect::point(start));
            (is_ahead && aisle.rect.holds(&landing)).then_some(Approach { aisle: index, floor, landing })
        };
        let to_each = |side: Side| self.aisles.iter().enumerate().filter_map(move |aisle| approach(side, aisle));
        self.items[item].served_sides().flat_map(to_each).collect()
    }

    /// What no approach may cross, each with its owner: bodies, own fronts, obstacles and walls.
    pub fn hindrances(&self) -> Vec<(Option<Target>, Rect)> {
        let of_item = |index: usize| {
            let item = &self.items[index];
            item.body().into_iter().chain(item.own_floors()).map(move |rect| (Some(Target::Item(index)), rect))
        };
        let obstacles =
            (0..).zip(&self.obstacles).map(|(at, it)| (Some(Target::Area(AreaKind::Obstacle, at)), it.rect));
        let walls = self.outside().iter().map(|&rect| (None, rect));
        (0..self.items.len()).flat_map(of_item).chain(obstacles).chain(walls).collect()
    }

    /// Where a flow can get from a thing onto an aisle, each with that aisle.
    pub fn landings(&self, target: Target, hindrances: &[(Option<Target>, Rect)]) -> Vec<(usize, Rect)> {
        let Some(item) = target.item() else {
            let meets = |(index, aisle): (usize, &Area)| Some((index, self.body(target)?.junction(&aisle.rect)?));
            return self.aisles.iter().enumerate().filter_map(meets).collect();
        };
        let open = self.approaches(item).into_iter().filter(|it| it.hindrance(item, hindrances).is_none());
        open.map(|approach| (approach.aisle, approach.landing)).collect()
    }
}

impl Approach {
    /// The first that stands on it.
    pub fn hindrance(&self, item: usize, all: &[(Option<Target>, Rect)]) -> Option<(Option<Target>, Rect)> {
        let crosses =
            |(owner, rect): &(Option<Target>, Rect)| rect.overlaps(&self.floor) && *owner != Some(Target::Item(item));
        all.iter().copied().find(crosses).filter(|_| self.floor.width().is_positive())
    }
}
