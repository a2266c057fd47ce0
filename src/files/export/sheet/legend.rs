//! The legend, which explains only what is on the plan.

use crate::files::export::plan::rules::MOST_ARROWS;
use crate::files::export::plan::symbols;
use crate::files::export::svg::{INK, Patch, Svg, Type};
use crate::files::export::{arrows, marks};
use crate::layout::{Layout, Report, X, Y};

const TEXT: Type = Type::new(2.2, INK);
const SWATCH: [f64; 2] = [5.0, 2.8];
const ROWS: usize = 2;

type Swatch<'a> = &'a dyn Fn(&mut Svg<'_>, Patch);

pub fn draw(svg: &mut Svg<'_>, layout: &Layout, report: &Report, block: Patch) {
    let tint = layout.items.first().map_or([128; 3], |item| item.tint());
    let level = |patch: Patch| [patch.left, patch.right()].map(|x| [x, patch.centre()[Y]]);
    let walkway = format!("Walkway {}", layout.unit.format(layout.walkway.unwrap_or_default()));
    let flows = arrows::of(layout).len();
    let flow = if flows > MOST_ARROWS { format!("{MOST_ARROWS} largest flows") } else { "Flow".to_owned() };
    let has_zone = |strict: bool| layout.zones.iter().any(|zone| zone.strict == strict);
    let entries: [(bool, &str, Swatch<'_>); 13] = [
        (true, "Machine", &|svg, patch| symbols::body(svg, patch, tint)),
        (layout.items.iter().any(|item| !marks::fronts(item).is_empty()), "Front", &|svg, patch| {
            symbols::body(svg, patch, tint);
            symbols::front(svg, [-1.3, 1.3].map(|by| [patch.centre()[X] + by, patch.bottom()]), tint);
        }),
        (layout.demanded_walkway().is_some(), &walkway, &|svg, patch| {
            let [left, right, top, bottom] = [patch.left, patch.right(), patch.top, patch.bottom()];
            symbols::walkway(svg, [vec![[left, top], [right, top], [right, bottom], [left, bottom]]]);
        }),
        (layout.items.iter().any(|it| it.body() != it.envelope()), "Clearance", &|svg, patch| {
            symbols::clearance(svg, patch, tint)
        }),
        (!layout.obstacles.is_empty(), "Obstacle", &symbols::obstacle),
        (!layout.doors.is_empty(), "Door", &door),
        (has_zone(false), "Zone, kept clear", &symbols::zone),
        (has_zone(true), "Strict zone", &|svg, patch| symbols::strict_zone(svg, patch, true)),
        (flows > 0, &flow, &|svg, patch| symbols::flow(svg, arrows::shape(level(patch), 0.8, 1.0, 0.0))),
        (layout.items.iter().any(|item| item.wall_edge().is_some()), "Against a wall", &|svg, patch| {
            symbols::wall_rule(svg, level(patch))
        }),
        (!layout.distances.is_empty(), "Distance rule", &|svg, patch| svg.lines([level(patch)], symbols::RULE_LINE)),
        (marks::shows_height(layout), "Height used", &|svg, patch| svg.lines([level(patch)], symbols::HEIGHT_LINE)),
        (report.violations.iter().any(|finding| !finding.areas.is_empty()), "Violation", &symbols::violation),
    ];
    let entries: Vec<_> = entries.into_iter().filter(|entry| entry.0).collect();
    let widths: Vec<f64> = entries.iter().map(|entry| svg.width(entry.1, TEXT) + SWATCH[X] + 4.2).collect();
    let rows = if widths.iter().sum::<f64>() <= block.width { 1 } else { ROWS };
    let per_row = entries.len().div_ceil(rows);
    for (row, (entries, widths)) in entries.chunks(per_row).zip(widths.chunks(per_row)).enumerate() {
        let squeeze = (block.width / widths.iter().sum::<f64>()).min(1.0);
        let (mut x, y) = (block.left, block.centre()[Y] + 4.0 * (row as f64 - (rows - 1) as f64 / 2.0));
        for ((_, text, swatch), width) in entries.iter().zip(widths) {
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
