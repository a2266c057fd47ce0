//! The scene on paper, to scale.

mod labels;
pub mod measures;
mod rules;
pub mod symbols;
pub mod underlay;
pub mod view;

use super::svg::{Anchor, INK, Patch, Pen, Svg, Type, WHITE};
use super::wording::LONGEST_NAME;
use crate::files::reading::text::shortened;
use crate::layout::{AXES, Annotation, AreaKind, Drawing, X, Y};
use crate::scene::{self, Building, Fault, Ground, Machine, Scene, Spot, Traffic};
use symbols::WALL;
use underlay::Underlay;
use view::View;

/// Space for dimensions: left and top, then right and bottom.
pub const GUTTERS: [[f64; 2]; 2] = [[15.0, 6.0], [12.0, 14.0]];
/// More arrows than this hide the machines, so the smallest flows are only listed.
pub const MOST_ARROWS: usize = 150;
/// A pile of items breaks a rule for every pair, and no one reads that list.
pub const MOST_VIOLATIONS: usize = 100;
/// Beyond this many areas, hatching only makes the file large.
const MOST_HATCHED: usize = 1000;

pub fn draw(svg: &mut Svg<'_>, view: &View<'_>, scene: &Scene, underlay: Option<&Underlay>, drawing: Option<&Drawing>) {
    let Scene { building, walkable, machines, traffic, rules, faults, ghosts, annotations, key: _ } = scene;
    let listed = || faults.iter().map_while(|it| Some((it, it.number.filter(|&number| number < MOST_VIOLATIONS)?)));
    if let Some(underlay) = underlay {
        svg.layer("backdrop", |svg| underlay.draw(svg, view));
    }
    let loops = scene::outlines(walkable, &view.extent);
    svg.layer("walkway", |svg| symbols::walkway(svg, loops.iter().map(|it| it.iter().map(|&at| view.point(at)))));
    svg.layer("grid", |svg| measures::grid(svg, view, building));
    if let Some(drawing) = drawing {
        svg.layer("building", |svg| underlay::building(svg, view, drawing));
    }
    svg.layer("aisles", |svg| {
        symbols::kerbs(svg, building.kerbs.iter().map(|it| it.iter().map(|&at| view.point(at))));
    });
    svg.layer("zones", |svg| areas(svg, view, building, |it| it.kind != AreaKind::Aisle && !it.look().is_solid()));
    svg.layer("clearances", |svg| {
        for machine in machines.iter().filter(|machine| machine.has_clearance()) {
            symbols::clearance(svg, view.patch(&machine.envelope), machine.tint);
        }
    });
    svg.layer("obstacles", |svg| areas(svg, view, building, |ground| ground.look().is_solid()));
    svg.layer("room", |svg| walls(svg, view, building));
    svg.layer("doors", |svg| doors(svg, view, building));
    svg.layer("ghosts", |svg| ghosts.iter().for_each(|ghost| symbols::ghost(svg, view.patch(&ghost.body))));
    svg.layer("bodies", |svg| machines.iter().for_each(|it| machine(svg, view, it)));
    let mut taken: Vec<_> = scene.solids().map(|solid| view.patch(&solid)).collect();
    svg.layer("routes", |svg| routes(svg, view, traffic, &mut taken));
    svg.layer("flows", |svg| flows(svg, view, traffic, machines));
    svg.layer("rules", |svg| rules::draw(svg, view, rules, &mut taken));
    svg.layer("dimensions", |svg| measures::dimensions(svg, view, building));
    svg.layer("violations", |svg| {
        for (fault, _) in listed().filter(|(fault, _)| fault.spot != Spot::Between) {
            symbols::violation(svg, view.patch(&fault.rect), fault.spot == Spot::Area);
        }
    });
    svg.layer("notes", |svg| annotations.iter().for_each(|(it, text)| annotation(svg, view, it, text, &mut taken)));
    svg.layer("labels", |svg| {
        labels::draw(svg, view, scene, taken);
        listed().for_each(|(fault, number)| fault_letter(svg, view, fault, number));
    });
}

fn areas(svg: &mut Svg<'_>, view: &View<'_>, building: &Building, is_due: fn(&Ground) -> bool) {
    for ground in building.areas.iter().filter(|ground| is_due(ground)) {
        let mut look = ground.look();
        look.is_hatched &= building.areas.len() <= MOST_HATCHED;
        symbols::area(svg, view.patch(&ground.area.rect), look);
    }
}

/// Drawn outside the floor, so that the room measures true between their inner faces.
fn walls(svg: &mut Svg<'_>, view: &View<'_>, building: &Building) {
    let pen = Pen::solid(INK, WALL);
    if building.is_open {
        let middle = view.patch(&building.floor).grown(WALL / 2.0);
        let [left, right, top, bottom] = [middle.left, middle.right(), middle.top - 2.0, middle.bottom()];
        return svg.lines([[[left, top], [left, bottom], [right, bottom], [right, top]]], pen);
    }
    let corners = &building.corners;
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    // Twice the area: positive if the corners run counter-clockwise.
    let winding: f64 = sides.map(|(from, to)| (from[X] + to[X]).metres() * (to[Y] - from[Y]).metres()).sum();
    let outward = winding.signum() * WALL / 2.0;
    let pushed_out = |index: usize| {
        let [before, at, after] = [corners.len() - 1, 0, 1].map(|by| corners[(index + by) % corners.len()]);
        let [right, up] = AXES.map(|s| (after[s] - before[s]).ticks().signum() as f64 * outward);
        let [x, y] = view.point(at);
        [x + up, y + right]
    };
    svg.shapes([(0..corners.len()).map(pushed_out)], None, Some(pen));
}

/// Each opens the wall, and shows its swing.
fn doors(svg: &mut Svg<'_>, view: &View<'_>, building: &Building) {
    for swing in &building.swings {
        svg.lines([view.line([swing.opening.min, swing.opening.max])], Pen::solid(WHITE, 2.0 * WALL + 0.1));
        for leaf in &swing.leaves {
            symbols::leaf(svg, view.point(leaf.hinge), leaf.arc().map(|at| view.point_at_metres(at)).collect());
        }
    }
}

fn machine(svg: &mut Svg<'_>, view: &View<'_>, machine: &Machine) {
    svg.titled(&shortened(&machine.name, LONGEST_NAME), |svg| {
        symbols::body(svg, view.patch(&machine.body), machine.tint);
        machine.front_bars().for_each(|bar| symbols::front(svg, view.line(bar), machine.tint));
    });
}

fn routes(svg: &mut Svg<'_>, view: &View<'_>, traffic: &Traffic, taken: &mut Vec<Patch>) {
    traffic.busiest_crossings.iter().for_each(|(place, _)| symbols::crossing(svg, view.patch(place)));
    for stretch in &traffic.stretches {
        symbols::route(svg, view.patch(&stretch.line), stretch.weight, stretch.is_busy());
    }
    for (at, load) in traffic.loads(view.length(25.0)) {
        symbols::load(svg, view.point(at), &load.rounded_text());
        taken.push(Patch::around(view.point(at), [7.0, 3.2]));
    }
}

fn flows(svg: &mut Svg<'_>, view: &View<'_>, traffic: &Traffic, machines: &[Machine]) {
    for arrow in traffic.carrying_arrows().take(MOST_ARROWS) {
        symbols::flow(svg, arrow.outline(arrow.ends.map(|end| view.point_at_metres(end)), 1.0));
    }
    for &(port, at) in machines.iter().flat_map(|machine| &machine.ports) {
        symbols::port(svg, view.point(at), port);
    }
}

/// A note steps aside where it would cover a machine.
fn annotation(svg: &mut Svg<'_>, view: &View<'_>, annotation: &Annotation, text: &str, taken: &mut Vec<Patch>) {
    if let Annotation::Dimension(ends) = annotation {
        measures::ticked_line(svg, view.line(*ends));
    }
    let (text, style) = (shortened(text, LONGEST_NAME), Type::new(2.3, INK).anchored(Anchor::Middle));
    let own = Patch::around(view.point(annotation.centre()), [svg.width(&text, style) + 1.2, 3.2]);
    let aside = (1..6).flat_map(|step| own.spots_round([4.0, 3.0].map(|by| by * f64::from(step))));
    let mut plates = [own].into_iter().chain(aside.map(|at| Patch::around(at, [own.width, own.height])));
    let plate = plates.find(|&plate| !taken.iter().any(|other| other.overlaps(plate))).unwrap_or(own);
    svg.fill(plate, WHITE);
    svg.text(plate.centre(), &text, style);
    taken.push(plate);
}

fn fault_letter(svg: &mut Svg<'_>, view: &View<'_>, fault: &Fault, number: usize) {
    let patch = view.patch(&fault.rect);
    let y = match fault.spot {
        Spot::Between => patch.centre()[Y] - 3.0,
        // A small spot would vanish under its own letter.
        _ if patch.width.max(patch.height) < 6.0 => patch.top - 1.8,
        _ => patch.top,
    };
    symbols::violation_mark(svg, [patch.centre()[X], y], number);
}
