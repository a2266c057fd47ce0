//! A run's room as a figure: with its best layout, or with the items where a relaxation puts them.

use crate::formulation::Model;
use crate::layout::{AXES, AreaKind, Cost, Item, Layout, Length, Objective, Target};
use crate::solve::experiment::{Run, Study};
use crate::ui::camera::{WorldRect, world};
use crate::ui::compare::explanation;
use crate::ui::figure::{Block, Floor, Ink, Sketch};
use crate::ui::widgets;
use egui::{Sense, Ui};

/// The rest would only grey the picture.
const MOST_FLOWS_DRAWN: usize = 200;

/// Rows number the objects, so a name goes with its number.
pub fn label(layout: &Layout, target: Option<Target>, object: usize) -> String {
    let (number, name) = ((object + 1).to_string(), target.map_or("outside", |target| layout.name(target)));
    if name == number { number } else { format!("{number} ({})", crate::files::text::excerpt(name)) }
}

/// The items at these centres, which are in the layout's unit.
pub fn blocks_at(run: &Run, study: &Study, centres: &[f64]) -> Vec<Block> {
    let (layout, step) = (&run.instance.layout, study.problem.step.metres());
    let block = |(index, item): (usize, &Item)| {
        let footprint = study.model.objects[index].footprint;
        let lengths = [footprint.size, footprint.low, footprint.high].map(|it| it.map(|steps| steps as f64 * step));
        let centre = AXES.map(|s| centres[Model::centre_column(index, s)] * layout.unit.one().metres());
        Block::around(centre, lengths, Ink::Fixed(item.tint()), &item.name)
    };
    layout.items.iter().enumerate().map(block).collect()
}

/// Draws the room up to `top`, what stands fixed in it, and the blocks.
pub fn draw(sketch: &mut Sketch, layout: &Layout, top: Length, blocks: &[Block]) -> Floor {
    let room = WorldRect { min: [0.0; 2], max: [layout.room.width, top].map(Length::metres) };
    let floor = Floor::draw(sketch, sketch.area.with_min_y(sketch.area.top() + 7.0), &room, blocks);
    let outside = layout.outside().iter().map(|rect| (AreaKind::Obstacle, rect));
    for (kind, rect) in layout.all_areas().map(|(kind, _, area)| (kind, &area.rect)).chain(outside) {
        let rect = floor.camera.rect(rect).intersect(floor.room);
        if rect.is_positive() {
            sketch.fill(rect, Ink::Weak.faded(if kind == AreaKind::Obstacle { 0.7 } else { 0.14 }));
        }
    }
    floor.blocks(sketch, blocks);
    floor
}

/// A height is a line across the room. A transport has no place in it.
pub fn mark_cost(sketch: &mut Sketch, floor: &Floor, run: &Run, name: &str, cost: Cost, is_bound: bool) {
    if run.objective() == Objective::Height {
        let (text, ink) = (format!("{name} {}", run.bound_text(cost)), if is_bound { Ink::Good } else { Ink::Accent });
        floor.level(sketch, cost.length().metres(), &text, ink, is_bound);
    }
}

pub fn best_layout(ui: &mut Ui, run: &Run) {
    if let Some(formulation) = run.settings.method.formulation() {
        widgets::hint(ui, explanation(formulation));
    }
    run.findings.notes.iter().for_each(|note| drop(widgets::warning(ui, widgets::sentence(note))));
    let Some(cost) = run.latest().cost.filter(|_| !run.findings.arrangement.placements.is_empty()) else { return };
    let layout = run.instance.layout.arranged(&run.findings.arrangement);
    let block = |item: &Item| {
        let (ink, label) = (Ink::Fixed(item.tint()), item.name.clone());
        Some(Block { body: world(&item.body()?), envelope: world(&item.envelope()?), ink, label })
    };
    let blocks: Vec<Block> = layout.items.iter().filter_map(block).collect();
    if run.objective() == Objective::Flow {
        ui.label(format!("Transport {}", run.cost_text(cost)));
    }
    let mut sketch =
        Sketch::new(ui, &format!("The best layout of {}", run.title()), ui.available_size(), Sense::hover());
    let floor = draw(&mut sketch, &layout, layout.room.height.unwrap_or(layout.height()), &blocks);
    let ways = layout.ways();
    let heaviest = ways.routes().map(|(flow, _)| flow.amount.number()).fold(f64::MIN_POSITIVE, f64::max);
    for (flow, route) in ways.routes().filter(|_| run.objective() == Objective::Flow).take(MOST_FLOWS_DRAWN) {
        let pen = Ink::Accent.faded(0.55).pen(0.8 + 3.2 * (flow.amount.number() / heaviest) as f32);
        sketch.line(route.ends.map(|end| floor.camera.point(end)), pen);
    }
    floor.labels(&mut sketch, &blocks);
    mark_cost(&mut sketch, &floor, run, "height", cost, false);
    sketch.finish();
}
