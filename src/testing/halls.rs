//! Halls of a workshop's proportions, with machines that have fronts, and parts that go from door to door.

use crate::layout::{Amount, Area, AreaKind, Flow, Footprint, Haul, Item, Layout, Length, Measure, Rect, Rotation};
use crate::layout::{Target, Unit};

fn decimetres(count: i64) -> Length {
    Length::METRE / 10 * count.into()
}

/// Its transport is measured as walked, and nothing is placed.
pub fn random_hall(seed: u64, machines: usize) -> Layout {
    let mut random = fastrand::Rng::with_seed(seed);
    let height = 34 * (machines as f64).sqrt().ceil() as i64;
    let width = 3 * height / 2;
    let mut layout = Layout::new(Unit::M, decimetres(width), Some(decimetres(height)));
    layout.walkway = Some(Length::METRE);
    layout.measure = Measure::Walked;
    for (name, x) in [("Goods in", 0), ("Goods out", width - 12)] {
        layout.doors.push(Area::new(name, Rect::at([x, height / 3], [12, 24]).map(decimetres)));
    }
    layout.obstacles.push(Area::new("Column", Rect::at([width / 2, 2 * height / 3], [4, 4]).map(decimetres)));
    for index in 0..machines {
        let beside = random.i64(0..7);
        let size = [random.i64(10..30), random.i64(8..20)];
        let footprint = Footprint { size, low: [beside, random.i64(9..15)], high: [beside, random.i64(0..5)] };
        let name = format!("{} {index}", ["Lathe", "Mill", "Press"][index % 3]);
        layout.items.push(Item { rotations: Rotation::ALL.into(), ..Item::new(name, footprint.map(decimetres)) });
    }
    let [goods_in, goods_out] = [0, 1].map(|door| Target::Area(AreaKind::Door, door));
    for _ in 0..machines.div_ceil(2) {
        let mut steps: Vec<Target> = random.choose_multiple((0..machines).map(Target::Item), 4);
        random.shuffle(&mut steps);
        let amount = Amount::whole(random.i64(1..40));
        let routing = [&[goods_in], &steps[..], &[goods_out]].concat();
        let flow = |leg: &[Target]| Flow::new(Haul { ends: [leg[0], leg[1]], direct: false }, amount);
        layout.flows.extend(routing.windows(2).map(flow));
    }
    layout
}

/// The same, with aisles for the solver to lay.
pub fn hall_for_aisles(seed: u64, machines: usize, most: usize) -> Layout {
    let mut layout = random_hall(seed, machines);
    layout.room.height = layout.room.height.map(|height| height + decimetres(40));
    layout.set_laying(Some(crate::layout::Laying { width: decimetres(20), most }));
    layout
}
