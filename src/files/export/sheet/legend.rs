//! The legend, which explains only what is on the plan.

use crate::files::export::plan::symbols::{self, RULE};
use crate::files::export::plan::{MOST_ARROWS, measures};
use crate::files::export::svg::{INK, Patch, Point, Svg, Type};
use crate::layout::{Layout, Port, X, Y};
use crate::scene::{RuleMark, Scene, Spot, arrow_outline};

const TEXT: Type = Type::new(2.2, INK);
const SWATCH: [f64; 2] = [5.0, 2.8];
const ROWS: usize = 2;

type Entry<'a> = (String, Box<dyn Fn(&mut Svg<'_>, Patch) + 'a>);

#[derive(Default)]
struct Entries<'a>(Vec<Entry<'a>>);

impl<'a> Entries<'a> {
    /// Once for each text.
    fn add(&mut self, is_shown: bool, text: &str, swatch: impl Fn(&mut Svg<'_>, Patch) + 'a) {
        if is_shown && self.0.iter().all(|(known, _)| known != text) {
            self.0.push((text.to_owned(), Box::new(swatch)));
        }
    }
}

fn entries<'a>(layout: &Layout, scene: &'a Scene) -> Vec<Entry<'a>> {
    let Scene { building, walkable, machines, traffic, rules, faults, ghosts, annotations: _, key } = scene;
    let tint = machines.first().map_or([128; 3], |machine| machine.tint);
    let mut entries = Entries::default();
    for (name, tint) in key {
        entries.add(true, &crate::files::reading::text::shortened(name, 24), move |svg, patch| {
            symbols::body(svg, patch, *tint)
        });
    }
    entries.add(!ghosts.is_empty(), "Where it stands today", symbols::ghost);
    entries.add(key.is_empty(), "Machine", move |svg, patch| symbols::body(svg, patch, tint));
    entries.add(machines.iter().any(|machine| !machine.fronts.is_empty()), "Front", move |svg, patch| {
        symbols::body(svg, patch, tint);
        symbols::front(svg, [-1.3, 1.3].map(|by| [patch.centre()[X] + by, patch.bottom()]), tint);
    });
    let walkway = format!("Walkway {}", layout.unit.format(layout.walkway.unwrap_or_default()));
    entries.add(!walkable.is_empty(), &walkway, |svg, patch| {
        let [left, right, top, bottom] = [patch.left, patch.right(), patch.top, patch.bottom()];
        symbols::walkway(svg, [[[left, top], [right, top], [right, bottom], [left, bottom]]]);
    });
    let has_clearances = machines.iter().any(|machine| machine.has_clearance());
    entries.add(has_clearances, "Clearance", move |svg, patch| symbols::clearance(svg, patch, tint));
    entries.add(building.swings.iter().any(|swing| !swing.leaves.is_empty()), "Door", door);
    for look in building.areas.iter().map(|ground| ground.look()) {
        entries.add(true, look.title, move |svg, patch| symbols::area(svg, patch, look));
    }
    let arrows = traffic.carrying_arrows().count();
    let flow = if arrows > MOST_ARROWS { format!("{MOST_ARROWS} largest flows") } else { "Flow".to_owned() };
    let widest = traffic.carrying_arrows().map(|arrow| arrow.flow.amount).max().unwrap_or(crate::layout::Amount::ZERO);
    let flow = format!("{flow}, widest {}", widest.rounded_text());
    entries.add(arrows > 0, &flow, |svg, patch| symbols::flow(svg, arrow_outline(level(patch), 0.8, 1.0, 0.0)));
    entries.add(machines.iter().any(|machine| !machine.ports.is_empty()), "In, out", |svg, patch| {
        let points = level(patch.grown(-1.2));
        Port::ALL.into_iter().zip(points).for_each(|(port, at)| symbols::port(svg, at, port));
    });
    let busiest = traffic
        .stretches
        .last()
        .map(|it| format!("Busiest route, up to {}", it.load.rounded_text()))
        .unwrap_or_default();
    for (is_busy, text) in [(false, "Route"), (true, &busiest)] {
        entries.add(traffic.stretches.iter().any(|it| it.is_busy() == is_busy), text, move |svg, patch| {
            let line = Patch::around(patch.centre(), [patch.width - 1.0, 0.0]);
            symbols::route(svg, line, if is_busy { 0.8 } else { 0.3 }, is_busy);
        });
    }
    entries.add(!traffic.busiest_crossings.is_empty(), "Busiest crossing", |svg, patch| {
        symbols::crossing(svg, Patch::around(patch.centre(), [patch.height; 2]));
    });
    for ruling in rules {
        let swatch: fn(&mut Svg<'_>, Patch) = match ruling.mark {
            RuleMark::Edge { .. } => |svg, patch| symbols::rule_edge(svg, level(patch)),
            RuleMark::Gap { .. } => |svg, patch| symbols::rule_line(svg, level(patch), RULE),
            RuleMark::Reserved(_) => symbols::reserved,
            RuleMark::Hull { .. } => |svg, patch| symbols::hull(svg, patch, RULE),
            RuleMark::Tag { .. } | RuleMark::Tether { .. } => continue,
        };
        entries.add(true, ruling.title, swatch);
    }
    let height_line = |svg: &mut Svg<'_>, patch| svg.lines([level(patch)], symbols::HEIGHT_LINE);
    entries.add(measures::shows_height(layout), "Height used", height_line);
    let has_violations = faults.iter().any(|fault| fault.number.is_some() && fault.spot != Spot::Between);
    entries.add(has_violations, "Violation", |svg, patch| symbols::violation(svg, patch, true));
    entries.0
}

fn level(patch: Patch) -> [Point; 2] {
    [patch.left, patch.right()].map(|x| [x, patch.centre()[Y]])
}

pub fn draw(svg: &mut Svg<'_>, layout: &Layout, scene: &Scene, block: Patch) {
    let entries = entries(layout, scene);
    let widths: Vec<f64> = entries.iter().map(|entry| svg.width(&entry.0, TEXT) + SWATCH[X] + 4.2).collect();
    let rows = if widths.iter().sum::<f64>() <= block.width { 1 } else { ROWS };
    let per_row = entries.len().div_ceil(rows);
    for (row, (entries, widths)) in entries.chunks(per_row).zip(widths.chunks(per_row)).enumerate() {
        let squeeze = (block.width / widths.iter().sum::<f64>()).min(1.0);
        let mut x = block.left;
        let y = block.centre()[Y] + 4.0 * (row as f64 - (rows - 1) as f64 / 2.0);
        for ((text, swatch), width) in entries.iter().zip(widths) {
            swatch(svg, Patch::new([x, y - SWATCH[Y] / 2.0], [SWATCH[X] * squeeze, SWATCH[Y]]));
            svg.text([x + (SWATCH[X] + 1.2) * squeeze, y], text, Type { size: TEXT.size * squeeze, ..TEXT });
            x += width * squeeze;
        }
    }
}

fn door(svg: &mut Svg<'_>, patch: Patch) {
    let [x, y] = [patch.left + 1.0, patch.bottom()];
    let angles = (0..=8).map(|step| std::f64::consts::FRAC_PI_2 * f64::from(step) / 8.0);
    symbols::leaf(svg, [x, y], angles.map(|it| [x + patch.height * it.cos(), y - patch.height * it.sin()]).collect());
}
