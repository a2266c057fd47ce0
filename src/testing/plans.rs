//! Tiny rooms with flows and planning rules, and their best cost by brute force, with the checker as the only judge.

use super::units;
use crate::layout::{Access, Amount, Area, AreaKind, Cost, DistanceRule, Flow, Footprint, Group, Item, Layout, Length};
use crate::layout::{FindingKind, Measure, Objective, Outline, Placement, Rect, Rotation, Side, Target, Unit, check};
use crate::problem::{ClearanceRule, Demands};
use fastrand::Rng;

/// Which rules a room may have beyond flows, pins and zones.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Rules {
    None,
    /// Outlines, strict zones, groups and distances.
    OfFormulations,
    All,
    /// All, with transport measured as walked and some flows direct.
    Walked,
    /// The same, with transport measured along drawn aisles.
    Aisles,
}

/// Three items of even sizes; now and then two of odd sizes, or four that are small.
pub fn random_plan(seed: u64, rules: Rules) -> Layout {
    let mut random = Rng::with_seed(seed);
    if rules == Rules::Walked {
        let mut layout = random_plan(seed, Rules::All);
        layout.walkway = layout.walkway.or(Some(units(2)));
        layout.measure = Measure::Walked;
        layout.flows.iter_mut().for_each(|flow| flow.direct = random.u8(..5) == 0);
        if seed.is_multiple_of(5) {
            layout.remove(&(0..layout.doors.len()).map(|door| Target::Area(AreaKind::Door, door)).collect());
        }
        return layout;
    }
    if rules == Rules::Aisles {
        return with_aisles(random_plan(seed, Rules::Walked), &mut random);
    }
    let (count, sides, walls) = match random.u8(..8) {
        0 | 1 => (2, [1, 2, 3], [random.i64(4..7), random.i64(4..6)]),
        2 => (4, [2, 2, 2], [6, random.i64(4..6)]),
        _ => (3, [2, 2, 4], [random.i64(6..9), random.i64(5..8)]),
    };
    // Or few rooms would have a layout.
    let walls = walls.map(|wall| wall + i64::from(rules == Rules::All));
    let mut layout = Layout::new(Unit::None, units(walls[0]), Some(units(walls[1])));
    layout.items = (0..count).map(|index| random_item(&mut random, index, sides, rules)).collect();
    for kind in [AreaKind::Obstacle, AreaKind::Zone] {
        if random.u8(..3) == 0 {
            let corner = walls.map(|wall| units(random.i64(-1..wall)));
            let strict = rules > Rules::None && kind == AreaKind::Zone && random.bool();
            layout.areas_mut(kind).push(Area { strict, ..Area::new(kind.noun(), Rect::at(corner, [units(2); 2])) });
        }
    }
    // Clear of the corner that an outline cuts off.
    for door in 0..if rules == Rules::All { random.usize(1..3) } else { random.usize(..3) / 2 } {
        let mut corner = walls.map(|wall| units(random.i64(0..wall - 1)));
        corner[random.usize(..2)] = Length::ZERO;
        layout
            .doors
            .push(Area { exit: random.bool(), ..Area::new(format!("door {door}"), Rect::at(corner, [units(2); 2])) });
    }
    if rules > Rules::None && random.u8(..3) == 0 {
        let members = random.choose_multiple(0..count, 2 + usize::from(seed.is_multiple_of(2)));
        let at_most = random.bool().then(|| units(random.i64(0..3)));
        layout.groups.push(Group { name: "group".to_owned(), members, at_most });
    }
    let mut things: Vec<Target> = layout.named().collect();
    let mut pair = |random: &mut Rng| {
        let item = Target::Item(random.usize(..count));
        random.shuffle(&mut things);
        let mut pair = [item, *things.iter().find(|&&other| other != item).unwrap()];
        random.shuffle(&mut pair);
        pair
    };
    for _ in 0..random.usize(2..6) {
        let [from, to] = pair(&mut random);
        layout.flows.push(Flow {
            from,
            to,
            amount: Amount::from_millionths(500_000 * random.i64(1..9)),
            direct: false,
        });
    }
    if rules > Rules::None {
        for _ in 0..random.usize(..3) {
            let (least, kind) = (random.i64(0..3), random.u8(..3));
            let (at_least, at_most) = ((kind != 0).then(|| units(least)), (kind != 1).then(|| units(least + 1)));
            layout.distances.push(DistanceRule { between: pair(&mut random), at_least, at_most });
        }
        if random.u8(..3) == 0 {
            let [right, top] = walls;
            let corners = [[0, 0], [right, 0], [right, top - 2], [right - 2, top - 2], [right - 2, top], [0, top]];
            layout.outline = Some(Outline::new(corners.map(|corner| corner.map(units)).to_vec(), Unit::None).unwrap());
        }
    }
    if rules == Rules::All {
        layout.walkway = (random.u8(..4) > 0).then(|| units(1 + random.i64(0..3) / 2));
        if random.u8(..3) == 0 {
            let corner = walls.map(|wall| units(random.i64(-1..wall - 2)));
            layout.regions.push(Area::new("region", Rect::at(corner, [0; 2].map(|_| units(random.i64(4..8))))));
            layout.items.iter_mut().for_each(|item| item.within = random.bool().then_some(0));
        }
        if random.u8(..3) == 0 {
            layout.items.iter_mut().for_each(|item| give_own_front(&mut random, item));
        }
    }
    layout
}

/// The room grows by an aisle through the first door, and often by a second one.
fn with_aisles(mut layout: Layout, random: &mut Rng) -> Layout {
    layout.measure = Measure::Aisles;
    layout.walkway = layout.walkway.filter(|_| random.bool());
    layout.outline = None;
    layout.remove(&(0..layout.obstacles.len()).map(|it| Target::Area(AreaKind::Obstacle, it)).collect());
    layout.room.height = layout.room.height.map(|height| height + units(1));
    let (room, first) = (layout.floor().max, random.usize(..2));
    let door = layout.doors.first().map_or([units(2); 2], |door| door.rect.min);
    for (axis, offset) in
        [(first, door[1 - first]), (1 - first, units(random.i64(0..4)))].into_iter().take(random.usize(1..3))
    {
        let rect = Rect::lane(axis, offset, units(random.i64(1..3)), [Length::ZERO, room[axis]]);
        layout.aisles.push(Area { strict: random.bool(), ..Area::new(format!("aisle {axis}"), rect) });
    }
    // Few other areas would meet an aisle.
    let has_landing =
        |end: Target| end.item().is_some() || end == Target::Group(0) || end == Target::Area(AreaKind::Door, 0);
    layout.flows.iter_mut().for_each(|flow| flow.direct |= !flow.haul().ends.into_iter().all(has_landing));
    layout.items.iter_mut().filter(|item| !item.pinned && random.bool()).for_each(|item| item.access = Access::None);
    layout
}

fn give_own_front(random: &mut Rng, item: &mut Item) {
    item.own_front = random.u8(..5) > 0;
    item.footprint.high[random.usize(..2)] = units(1);
    if random.u8(..5) == 0 {
        item.access = Access::None;
    }
}

fn random_item(random: &mut Rng, index: usize, sides: [i64; 3], rules: Rules) -> Item {
    let size = [sides[random.usize(..2)], sides[random.usize(..3)]];
    let [low, high] = [0; 2].map(|_| [0; 2].map(|_| units(i64::from(random.u8(..5) == 0))));
    let mut item = Item::new(format!("M{index}"), Footprint { size: size.map(units), low, high });
    item.rotation = Rotation::ALL[random.usize(..4)];
    item.ports = [0; 2].map(|_| random.bool().then(|| size.map(|side| units(random.i64(0..=side)))));
    if index == 0 && random.u8(..4) == 0 {
        (item.position, item.pinned) = (Some([units(2), units(1)]), true);
    } else if random.bool() {
        item.rotations = vec![item.rotation, item.rotation.then(Rotation::ALL[random.usize(1..4)])];
        item.rotations.sort();
    }
    if rules == Rules::All {
        item.wall = (!item.pinned && random.u8(..4) == 0).then(|| Side::ALL[random.usize(..4)]);
        item.access = if random.bool() { Access::Side(Side::ALL[random.usize(..4)]) } else { Access::Deepest };
    }
    item
}

/// The least cost over all positions; `None` if there is no layout. Where all sizes are even, centres and the middles
/// of sides are whole, so whole corners are enough. Otherwise halves are.
pub fn least_cost(layout: &Layout, demands: Demands) -> Option<Cost> {
    let mut empty = layout.clone();
    empty.items.iter_mut().for_each(|item| item.position = None);
    let mut search = Search { layout, demands, trial: empty, best: None };
    let options: Vec<Vec<Placement>> = (0..layout.items.len()).map(|item| search.options(item)).collect();
    search.extend(&options, 0);
    search.best
}

struct Search<'a> {
    layout: &'a Layout,
    demands: Demands,
    trial: Layout,
    best: Option<Cost>,
}

impl Search<'_> {
    fn options(&mut self, item: usize) -> Vec<Placement> {
        let (room, own) = (self.layout.floor().max, &self.layout.items[item]);
        let is_odd = |item: &Item| item.footprint.size.iter().any(|side| side.steps(units(1)) % 2 == 1);
        let step = if self.layout.items.iter().any(is_odd) { units(1) / 2 } else { units(1) };
        let along = |wall: Length| (0..wall.steps(step)).map(move |count| step * count);
        let mut options = Vec::new();
        for position in along(room[0]).flat_map(|x| along(room[1]).map(move |y| [x, y])) {
            for rotation in
                own.choices(self.demands.turning).into_iter().filter(|_| !own.pinned || own.position == Some(position))
            {
                let placement = Placement { item, position, rotation };
                self.trial.place(&[placement]);
                options.extend(self.obeys_rules().then_some(placement));
            }
        }
        self.trial.items[item].position = None;
        options
    }

    /// Placing more never mends a broken rule, so this may be asked of a part.
    fn obeys_rules(&self) -> bool {
        let (report, placements) = (check(&self.trial), self.trial.placements());
        let stays = |item: usize| placements.iter().any(|it| it.item == item && self.layout.stands_at(it));
        let is_held =
            |item: usize| self.layout.items[item].pinned || (self.demands.most_moves.is_some() && stays(item));
        let mut crossing = report.crossings().flat_map(|it| it.targets()).filter_map(Target::item);
        report.violations.iter().all(|finding| finding.kind == FindingKind::Unplaced)
            && (self.demands.rule == ClearanceRule::Occlusion || crossing.all(is_held))
            && self.demands.most_moves.is_none_or(|most| self.layout.moves(&placements) <= most)
    }

    fn cost_so_far(&self) -> Cost {
        match self.demands.objective {
            Objective::Height => Cost::of_height(self.trial.height()),
            Objective::Flow => self.trial.ways().cost_so_far(),
        }
    }

    fn extend(&mut self, options: &[Vec<Placement>], item: usize) {
        let Some(own) = options.get(item) else { return self.best = Some(self.cost_so_far()) };
        for &placement in own {
            self.trial.place(&[placement]);
            let body = self.trial.items[item].body().unwrap();
            let is_apart = self.trial.items[..item].iter().all(|other| !other.body().unwrap().overlaps(&body));
            if is_apart && self.best.is_none_or(|best| self.cost_so_far() < best) && self.obeys_rules() {
                self.extend(options, item + 1);
            }
        }
        self.trial.items[item].position = None;
    }
}
