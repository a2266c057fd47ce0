//! Tiny rooms with flows and planning rules, and their best cost by brute force, with the checker as the only judge.

use super::units;
use crate::layout::{Access, Amount, Area, AreaKind, Cost, DistanceRule, Flow, Footprint, Item, Layout, Length};
use crate::layout::{FindingKind, Objective, Outline, Placement, Rect, Rotation, Side, Target, Unit, check};
use crate::problem::{Demands, Rule};
use fastrand::Rng;

/// Which rules a room may have beyond flows, pins and zones.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Rules {
    None,
    /// Outlines, strict zones and distances.
    OfFormulations,
    All,
}

/// Sizes are even, so that centres and the middles of sides are whole, and some best layout has whole corners.
pub fn random_plan(seed: u64, rules: Rules) -> Layout {
    let mut random = Rng::with_seed(seed);
    let walls = [random.i64(6..9), random.i64(5..8)];
    let mut layout = Layout::new(Unit::None, units(walls[0]), Some(units(walls[1])));
    layout.items = (0..3).map(|index| random_item(&mut random, index, rules)).collect();
    for kind in AreaKind::ALL {
        if (kind == AreaKind::Door && rules == Rules::All) || random.u8(..3) == 0 {
            let corner = walls.map(|wall| if kind == AreaKind::Door { 0 } else { random.i64(-1..wall) });
            let strict = rules > Rules::None && kind == AreaKind::Zone && random.bool();
            layout
                .areas_mut(kind)
                .push(Area { strict, ..Area::new(kind.noun(), Rect::at(corner.map(units), [units(2); 2])) });
        }
    }
    let mut things: Vec<Target> = layout.targets().collect();
    let mut pair = |random: &mut Rng| {
        let item = Target::Item(random.usize(..3));
        random.shuffle(&mut things);
        let mut pair = [item, *things.iter().find(|&&other| other != item).unwrap()];
        random.shuffle(&mut pair);
        pair
    };
    for _ in 0..random.usize(2..6) {
        let [from, to] = pair(&mut random);
        layout.flows.push(Flow { from, to, amount: Amount::from_millionths(500_000 * random.i64(1..9)) });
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
    layout.walkway = (rules == Rules::All && random.u8(..4) > 0).then(|| units(random.i64(1..3)));
    layout
}

fn random_item(random: &mut Rng, index: usize, rules: Rules) -> Item {
    let size = [2, if random.u8(..3) == 0 { 4 } else { 2 }];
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

/// The least cost over all whole positions; `None` if there is no layout.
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
        let along = |wall: Length| (0..wall.steps(units(1)) as i64).map(units);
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
            && (self.demands.rule == Rule::Occlusion || crossing.all(is_held))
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
