//! The scene as the entities of a DXF.

use super::shapes::Shapes;
use crate::files::cad::names::{AREA_LAYERS, BODIES, CLEARANCES, ROOM};
use crate::files::export::plan::MOST_VIOLATIONS;
use crate::files::reading::text::capitalised;
use crate::layout::{Annotation, Layout, Length, Rect, X, Y};
use crate::scene::{self, Building, Machine, RuleMark, Scene, Spot, Traffic, nearest_points};

pub fn write(shapes: &mut Shapes<'_>, layout: &Layout, scene: &Scene, extent: &Rect) {
    let Scene { building, walkable, machines, traffic, rules, faults, ghosts, annotations, key: _ } = scene;
    fixed(shapes, building);
    machines.iter().for_each(|it| machine(shapes, it));
    scene::outlines(walkable, extent).iter().for_each(|corners| shapes.polygon("WALKWAY", corners));
    rules.iter().for_each(|ruling| rule(shapes, &ruling.mark));
    for fault in faults.iter().take_while(|fault| fault.number.is_some_and(|number| number < MOST_VIOLATIONS)) {
        match fault.spot {
            Spot::Edge => shapes.bar("VIOLATIONS", [fault.rect.min, fault.rect.max], 1.0),
            Spot::Area | Spot::Rim | Spot::Between => shapes.polygon("VIOLATIONS", &fault.rect.corners()),
        }
    }
    flows(shapes, traffic);
    for ghost in ghosts {
        shapes.polygon("TODAY", &ghost.body.corners());
        shapes.note("TODAY", &ghost.name, ghost.body.centre());
    }
    for (annotation, text) in annotations {
        if let Annotation::Dimension(ends) = annotation {
            shapes.line("NOTES", ends);
        }
        shapes.note("NOTES", text, annotation.centre());
    }
    if !layout.flows.is_empty()
        && let Some(cost) = layout.ways().cost()
    {
        let below = [extent.centre()[X], extent.min[Y] - shapes.letters * 2];
        shapes.text("FLOWS", &capitalised(&layout.transport_in_period(cost)), below, shapes.letters, 0.0);
    }
}

/// The reader takes the text that follows an area for its name.
fn fixed(shapes: &mut Shapes<'_>, building: &Building) {
    shapes.polygon(ROOM, &building.corners);
    for ground in &building.areas {
        let layer = AREA_LAYERS.iter().find(|layer| (layer.1, layer.2) == (ground.kind, ground.area.strict));
        let layer = layer.map_or("0", |layer| layer.0);
        shapes.polygon(layer, &ground.area.rect.corners());
        shapes.label(&ground.area.name, &ground.name_place());
        if let Some(width) = ground.width_text(building.unit) {
            shapes.note(layer, &width, ground.name_place().moved(ground.along(ground.area.rect.width() * 3)).centre());
        }
    }
    for leaf in building.swings.iter().flat_map(|swing| &swing.leaves) {
        let arc = leaf.arc().map(|point| point.map(Length::from_metres));
        shapes.line("SWINGS", &arc.chain([leaf.hinge]).collect::<Vec<_>>());
    }
}

/// The reader expects the body, then its clearance, then its name.
fn machine(shapes: &mut Shapes<'_>, machine: &Machine) {
    shapes.polygon(BODIES, &machine.body.corners());
    if machine.has_clearance() {
        shapes.polygon(CLEARANCES, &machine.envelope.corners());
    }
    shapes.label(&machine.name, &machine.body);
    machine.front_bars().for_each(|bar| shapes.bar("FRONTS", bar, 1.0));
    machine.ports.iter().for_each(|&(port, at)| shapes.note("PORTS", port.key(), at));
}

fn rule(shapes: &mut Shapes<'_>, mark: &RuleMark) {
    let letters = shapes.letters;
    let above = |rect: &Rect| [rect.centre()[X], rect.max[Y] + letters / 2];
    match mark {
        RuleMark::Edge { edge, .. } => shapes.bar("RULES", [edge.min, edge.max], 1.0),
        RuleMark::Gap { bodies, limits, .. } => {
            let [from, to] = nearest_points(*bodies);
            shapes.line("RULES", &[from, to]);
            shapes.note("RULES", limits, Rect::spanning(from, to).centre());
        }
        RuleMark::Reserved(rect) => shapes.polygon("RULES", &rect.corners()),
        RuleMark::Hull { rect, name } => {
            let rect = rect.grown(letters / 3);
            shapes.polygon("RULES", &rect.corners());
            shapes.note("RULES", name, above(&rect));
        }
        RuleMark::Tag { on, text } => shapes.note("RULES", text, above(on)),
        RuleMark::Tether { .. } => {}
    }
}

fn flows(shapes: &mut Shapes<'_>, traffic: &Traffic) {
    for stretch in &traffic.stretches {
        shapes.bar("ROUTES", [stretch.line.min, stretch.line.max], (2.5 * stretch.weight).max(0.3));
    }
    for (at, load) in traffic.loads(shapes.letters * 10) {
        shapes.note("ROUTES", &load.rounded_text(), at.map(|along| along + shapes.letters));
    }
    for (place, _) in &traffic.busiest_crossings {
        shapes.polygon("ROUTES", &place.corners());
    }
    for arrow in traffic.carrying_arrows() {
        let corners = arrow.outline(arrow.ends, shapes.letters.metres() / 2.5).map(|at| at.map(Length::from_metres));
        shapes.polygon("FLOWS", &corners);
        shapes.note("FLOWS", &arrow.flow.amount.rounded_text(), Rect::spanning(corners[0], corners[2]).centre());
    }
}
