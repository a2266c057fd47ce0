//! A run's room as a figure: with its best layout, or with the items where a relaxation puts them.

use crate::formulation::Model;
use crate::layout::{AXES, Cost, Item, Layout, Length, Report, Target};
use crate::scene::{Building, Scene};
use crate::solve::experiment::{Run, Study};
use crate::ui::figure::{Block, Floor, Ink, Sketch};
use crate::ui::kit::camera::WorldRect;
use crate::ui::kit::widgets;
use egui::{Sense, Ui};

/// The rest would only grey the picture.
const MOST_FLOWS_DRAWN: usize = 200;

/// Rows number the objects, so a name goes with its number.
pub fn label(layout: &Layout, target: Option<Target>, object: usize) -> String {
    let (number, name) = ((object + 1).to_string(), target.map_or("outside", |target| layout.name(target)));
    if name == number { number } else { format!("{number} ({})", crate::files::reading::text::excerpt(name)) }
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
    let floor = empty_room(sketch, layout, top, blocks);
    floor.building(sketch, &Building::of(layout));
    floor.blocks(sketch, blocks);
    floor
}

fn empty_room(sketch: &mut Sketch, layout: &Layout, top: Length, blocks: &[Block]) -> Floor {
    let room = WorldRect { min: [0.0; 2], max: [layout.room.width, top].map(Length::metres) };
    Floor::draw(sketch, sketch.area.with_min_y(sketch.area.top() + 7.0), &room, blocks)
}

/// A height is a line across the room. A transport has no place in it.
pub fn mark_cost(sketch: &mut Sketch, floor: &Floor, run: &Run, name: &str, cost: Cost, is_bound: bool) {
    if run.objective().is_height() {
        let (text, ink) = (format!("{name} {}", run.bound_text(cost)), if is_bound { Ink::Good } else { Ink::Accent });
        floor.level(sketch, cost.length().metres(), &text, ink, is_bound);
    }
}

pub fn best_layout(ui: &mut Ui, run: &Run) {
    run.findings.notes.iter().for_each(|note| drop(widgets::warning(ui, widgets::sentence(note))));
    let Some(cost) = run.latest().cost.filter(|_| !run.findings.arrangement.placements.is_empty()) else { return };
    let layout = run.instance.layout.arranged(&run.findings.arrangement);
    // A run's best layout has passed the checker.
    let mut scene = Scene::of(&layout, &Report::default(), &layout.ways());
    scene.traffic.arrows.truncate(if run.objective().counts_transport() { MOST_FLOWS_DRAWN } else { 0 });
    let blocks: Vec<Block> = scene.machines.iter().map(Block::of).collect();
    if run.objective().counts_transport() {
        ui.label(format!("Transport {}", run.cost_text(cost)));
    }
    let mut sketch =
        Sketch::new(ui, &format!("The best layout of {}", run.title()), ui.available_size(), Sense::hover());
    let floor = empty_room(&mut sketch, &layout, layout.room.height.unwrap_or(layout.height()), &blocks);
    floor.scene(&mut sketch, &scene, &blocks);
    floor.labels(&mut sketch, &blocks);
    mark_cost(&mut sketch, &floor, run, "height", cost, false);
    sketch.finish(&format!("{}, at a cost of {}. Hatched floor is clearance.", run.instance.name, run.cost_text(cost)));
}
