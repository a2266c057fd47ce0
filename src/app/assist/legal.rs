//! Where some items may be moved to without breaking a rule.

use crate::layout::{AXES, Constraint, KeepsOut, Layout, Length, Placement, Rect, Side, X, Y};
use crate::problem::{Preference, cheapest_free_point};

/// Beyond this many pairs of moving and standing things, only the walls are considered.
const MOST_PAIRS: usize = 50_000;

/// In terms of the offset from where the group stands now.
pub struct Freedom {
    /// The offsets that keep every envelope in the room, and within its greatest distances. Inverted if there are none.
    pub inside: Rect,
    /// Offsets strictly inside one of these break a rule.
    pub blocked: Vec<Rect>,
    /// Where an item must stand against a wall, these flat rectangles are all the legal offsets.
    pub rails: Option<Vec<Rect>>,
}

impl Freedom {
    /// `moving` holds item indices in rising order. The walkway is left out: it depends on the whole room.
    pub fn of(layout: &Layout, moving: &[usize]) -> Self {
        let far = Length::LIMIT;
        let mut freedom = Self { inside: Rect { min: [-far; 2], max: [far; 2] }, blocked: Vec::new(), rails: None };
        let room = Rect::at([Length::ZERO; 2], [layout.room.width, layout.room.height.unwrap_or(far)]);
        let standing = layout.targets().count() + layout.outside().len() - moving.len();
        let is_affordable = moving.len() * standing <= MOST_PAIRS;
        let moves = |item: usize| moving.binary_search(&item).is_ok();
        for item in moving.iter().map(|&index| &layout.items[index]) {
            let Some((body, envelope)) = item.body().zip(item.envelope()) else { continue };
            freedom.keep_within(&envelope.moves_into(&room));
            if is_affordable {
                freedom.keep_clear(layout, &body, &envelope, moves);
            }
        }
        freedom.keep_constraints(layout, is_affordable, moves);
        freedom.rails =
            freedom.rails.take().map(|rails| rails.iter().flat_map(|rail| freedom.free_parts(rail)).collect());
        freedom
    }

    fn keep_clear(&mut self, layout: &Layout, body: &Rect, envelope: &Rect, moves: impl Fn(usize) -> bool) {
        for other in (0..layout.items.len()).filter(|&other| !moves(other)).map(|other| &layout.items[other]) {
            self.blocked.extend(other.envelope().map(|others| body.moves_onto(&others)));
            self.blocked.extend(other.body().map(|others| envelope.moves_onto(&others)));
        }
        for (kind, _, area) in layout.all_areas() {
            match area.keeps_out(kind) {
                KeepsOut::Nothing => {}
                KeepsOut::Bodies => self.blocked.push(body.moves_onto(&area.rect)),
                KeepsOut::Envelopes | KeepsOut::Everything => self.blocked.push(envelope.moves_onto(&area.rect)),
            }
        }
        self.blocked.extend(layout.outside().iter().map(|outside| envelope.moves_onto(outside)));
    }

    fn keep_constraints(&mut self, layout: &Layout, is_affordable: bool, moves: impl Fn(usize) -> bool) {
        let mut moving_claims = Vec::new();
        let mut standing_claims = Vec::new();
        for constraint in layout.constraints() {
            match constraint {
                Constraint::OnFace { item, side } => {
                    if let Some(envelope) = layout.items[item].envelope()
                        && moves(item)
                        && is_affordable
                    {
                        self.keep_on_a_face(&side.turned(layout.items[item].rotation).of(&envelope), &layout.faces());
                    }
                }
                Constraint::Inside { item, rect } => {
                    if let Some(body) = layout.items[item].body()
                        && moves(item)
                    {
                        self.keep_within(&body.moves_into(&rect));
                    }
                }
                Constraint::Gap { between, least, most } => {
                    let [Some(first), Some(second)] = between.map(|target| layout.body(target)) else { continue };
                    match between.map(|end| end.item().is_some_and(&moves)) {
                        [true, false] => self.keep_gap(&first.moves_onto(&second), least, most),
                        [false, true] => self.keep_gap(&second.moves_onto(&first), least, most),
                        _ => {}
                    }
                }
                Constraint::Claim { item: index, sides } => {
                    let item = &layout.items[index];
                    let floor =
                        |side: Side| Some(item.standing().floor_before(side.turned(item.rotation), item.position?));
                    let claims = if moves(index) { &mut moving_claims } else { &mut standing_claims };
                    claims.extend(sides.into_iter().filter_map(floor));
                }
                Constraint::Reach { .. } | Constraint::Ways => {}
            }
        }
        if is_affordable {
            let onto = |own: Rect| standing_claims.iter().map(move |other| own.moves_onto(other));
            self.blocked.extend(moving_claims.into_iter().flat_map(onto));
        }
    }

    /// On the edge of `touching` the two bodies touch.
    fn keep_gap(&mut self, touching: &Rect, least: Length, most: Option<Length>) {
        if least.is_positive() {
            self.blocked.push(touching.grown(least));
        }
        if let Some(most) = most {
            self.keep_within(&touching.grown(most));
        }
    }

    fn keep_within(&mut self, limits: &Rect) {
        let Rect { min, max } = self.inside;
        self.inside =
            Rect { min: AXES.map(|s| min[s].max(limits.min[s])), max: AXES.map(|s| max[s].min(limits.max[s])) };
    }

    fn keep_on_a_face(&mut self, edge: &Rect, faces: &[Rect]) {
        let own = faces.iter().map(|face| edge.moves_into(face));
        let own = own.filter(|rail| AXES.iter().all(|&s| rail.min[s] <= rail.max[s]));
        self.rails = Some(match &self.rails {
            Some(others) => own.flat_map(|rail| others.iter().filter_map(move |other| other.contact(&rail))).collect(),
            None => own.collect(),
        });
    }

    /// The legal parts of a flat rectangle of offsets.
    fn free_parts(&self, line: &Rect) -> Vec<Rect> {
        let Some(mut rest) = line.contact(&self.inside) else { return Vec::new() };
        let axis = if rest.min[X] < rest.max[X] { X } else { Y };
        let mut cuts: Vec<&Rect> = self.blocked.iter().filter(|rect| rect.overlaps(&rest)).collect();
        cuts.sort_by_key(|cut| cut.min[axis]);
        let mut parts = Vec::new();
        for cut in cuts {
            let mut part = rest;
            part.max[axis] = cut.min[axis];
            parts.push(part);
            rest.min[axis] = rest.min[axis].max(cut.max[axis]);
        }
        parts.push(rest);
        parts.retain(|part| part.min[axis] <= part.max[axis]);
        parts
    }

    pub fn allows(&self, offset: [Length; 2]) -> bool {
        let offset = Rect::point(offset);
        match &self.rails {
            Some(rails) => rails.iter().any(|rail| rail.holds(&offset)),
            None => self.inside.holds(&offset) && !self.blocked.iter().any(|rect| rect.overlaps(&offset)),
        }
    }

    /// Legal offsets, among them the best under any price that rises away from `wanted` along each axis.
    /// `lines` holds more places on each axis that are worth trying.
    pub fn spots(&self, wanted: [Length; 2], lines: &[Vec<Length>; 2]) -> Vec<[Length; 2]> {
        const MOST_COLUMNS: usize = 3000;
        let lanes = self.rails.clone().unwrap_or_else(|| {
            let edges = self.blocked.iter().chain([&self.inside]).flat_map(|rect| [rect.min[X], rect.max[X]]);
            let mut columns: Vec<Length> = edges.chain([wanted[X]]).chain(lines[X].iter().copied()).collect();
            columns.sort_unstable_by_key(|&x| ((x - wanted[X]).abs(), x));
            columns.dedup();
            let column = |&x: &Length| Rect { min: [x, self.inside.min[Y]], max: [x, self.inside.max[Y]] };
            columns.iter().take(MOST_COLUMNS).flat_map(|x| self.free_parts(&column(x))).collect()
        });
        let mut spots = Vec::new();
        for lane in lanes {
            let axis = if lane.min[X] < lane.max[X] { X } else { Y };
            let crossings = lines[axis].iter().filter(|&&at| lane.min[axis] < at && at < lane.max[axis]);
            spots.extend(crossings.map(|&at| lane.clamp([at; 2])));
            spots.extend([lane.clamp(wanted), lane.min, lane.max]);
        }
        spots
    }

    /// The legal offset nearest to `wanted`, if there is one within `reach`.
    pub fn nearest(&self, wanted: [Length; 2], reach: Length) -> Option<[Length; 2]> {
        let ticks = |rect: &Rect| rect.map(Length::ticks);
        let mut closed: Vec<_> = self.blocked.iter().map(ticks).collect();
        let mut limit = reach.metres().powi(2).next_up();
        let mut best = None;
        for range in self.rails.as_deref().unwrap_or(&[self.inside]) {
            if let Some(found) = cheapest_free_point(ticks(range), &mut closed, &Nearness(wanted), limit) {
                limit = found.cost;
                best = Some(found.at.map(Length::from_ticks));
            }
        }
        best
    }
}

/// The square of the distance to a point, in metres.
struct Nearness([Length; 2]);

impl Preference<i128> for Nearness {
    fn ideal(&self) -> [i128; 2] {
        self.0.map(Length::ticks)
    }

    fn cost(&self, axis: usize, at: i128) -> f64 {
        (Length::from_ticks(at) - self.0[axis]).metres().powi(2)
    }
}

/// The legal place nearest to `wanted` for an item's corner.
pub fn nearest_place(layout: &Layout, item: usize, wanted: [Length; 2]) -> Option<Placement> {
    let mut placement = Placement { item, position: wanted, rotation: layout.items[item].rotation };
    let offset =
        Freedom::of(&layout.with_placements(&[placement]), &[item]).nearest(Default::default(), Length::LIMIT)?;
    placement.position = AXES.map(|s| wanted[s] + offset[s]);
    Some(placement)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::{Area, DistanceRule, Outline, Target, check};
    use crate::testing::{random_room, units};

    #[test]
    fn the_nearest_place_is_as_near_as_any_that_the_checker_accepts() {
        let mut random = fastrand::Rng::with_seed(4);
        for seed in 0..200 {
            let mut layout = random_room(seed, 5, false);
            for item in &mut layout.items {
                item.position = Some([0; 2].map(|_| units(random.i64(-1..9))));
            }
            if seed % 2 == 1 {
                let size = [layout.room.width, units(12)];
                layout.room.height = Some(size[Y]);
                layout.outline =
                    Outline::new(crate::app::editing::walls::Shape::L.corners(size, units(1)), layout.unit).ok();
                layout.items[4].wall = Side::ALL.get(random.usize(..7)).copied();
                layout.zones.iter_mut().for_each(|zone| zone.strict = random.bool());
                let [at_least, at_most] = [0..3, 2..6].map(|range| random.bool().then(|| units(random.i64(range))));
                layout.distances.push(DistanceRule { between: [0, 4].map(Target::Item), at_least, at_most });
            }
            if seed % 3 == 0 {
                layout.items.iter_mut().for_each(|item| item.own_front = true);
                let corner = [0; 2].map(|_| units(random.i64(0..3)));
                layout.regions.push(Area::new("Bay", Rect::at(corner, [units(6), units(9)])));
                layout.items[4].within = random.bool().then_some(0);
            }
            let wanted = layout.items[4].position.unwrap();
            let distance =
                |position: [Length; 2]| AXES.map(|s| (position[s] - wanted[s]).ticks().pow(2)).iter().sum::<i128>();
            let legal = |position: [Length; 2]| {
                let mut moved = layout.clone();
                moved.items[4].position = Some(position);
                check(&moved).violations.iter().all(|finding| finding.targets().all(|target| target != Target::Item(4)))
            };
            let spots = (0..10).flat_map(|x| (0..20).map(move |y| [units(x), units(y)]));
            let shortest = spots.filter(|&spot| legal(spot)).map(distance).min();
            let found = nearest_place(&layout, 4, wanted).map(|placement| placement.position);
            assert_eq!(found.map(distance), shortest, "seed {seed}");
            assert!(found.is_none_or(legal));
        }
    }
}
