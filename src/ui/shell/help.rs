//! Short help that draws the rules. The checker marks each picture, as it does the canvas.

use crate::layout::{
    Amount, Area, DistanceRule, Flow, Footprint, Group, Item, Layout, Length, Measure, Rect, Side, TINTS, Target, Unit,
    Ways, check,
};
use crate::scene::Scene;
use crate::ui::kit::camera::world;
use crate::ui::kit::widgets;
use crate::ui::plan::Plan;
use egui::{Sense, Ui, vec2};

const KEYS: [(&str, &str); 18] = [
    ("V  R  O  Z  M", "Select, item, obstacle, zone, measure"),
    ("W  D  A  B  L", "Walls, door, flow, region, aisle"),
    ("Delete", "Remove the selection or a flow"),
    ("Wheel, F", "Zoom at the pointer, fit the room"),
    ("Space or middle drag", "Pan"),
    ("Shift", "Add to the selection; drag straight"),
    ("Ctrl or Alt in a drag", "Suspend snapping"),
    ("Arrows", "Nudge; ten steps with Shift"),
    ("T, Shift+T", "Turn left, turn right"),
    ("P", "Pin or unpin"),
    ("X, Shift+H, Shift+V", "Swap two items, mirror"),
    ("N", "Write a note on the plan"),
    ("F8", "What is worth moving"),
    ("Ctrl+G, Ctrl+Shift+G", "Group, ungroup"),
    ("F5, F6, F7", "Solve, stop, keep the result"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Esc", "Cancel a drag; select nothing"),
    ("Ctrl+K", "Find any command"),
];

fn metres(count: i64) -> Length {
    Length::METRE * count.into()
}

/// A 3 × 3 item with clearances left, bottom, right and top.
fn item(name: &str, corner: [i64; 2], [left, bottom, right, top]: [i64; 4]) -> Item {
    let footprint = Footprint { size: [3; 2], low: [left, bottom], high: [right, top] }.map(metres);
    Item {
        position: Some(corner.map(metres)),
        color: Some(TINTS[usize::from(name != "A")].1),
        ..Item::new(name, footprint)
    }
}

fn pictures() -> [(&'static str, &'static str, Layout); 14] {
    let room = |items: Vec<Item>| Layout { items, ..Layout::new(Unit::M, metres(14), Some(metres(9))) };
    let area = |corner: [i64; 2], size: [i64; 2]| Area::new("", Rect::at(corner, size).map(metres));
    let owner = || item("A", [2, 3], [0, 0, 4, 0]);
    let fixed = Layout {
        zones: vec![area([7, 0], [3, 9])],
        obstacles: vec![area([1, 5], [2, 2])],
        ..room(vec![item("A", [4, 3], [2, 0, 3, 0])])
    };
    let walked = Layout {
        walkway: Some(metres(2)),
        doors: vec![area([0, 0], [2, 2])],
        obstacles: vec![area([6, 0], [1, 8])],
        ..room(vec![item("A", [1, 6], [0, 1, 0, 0]), item("B", [9, 6], [0, 1, 0, 0])])
    };
    let shut = Layout {
        doors: vec![area([0, 0], [2, 2]), Area { exit: true, ..area([12, 0], [2, 2]) }],
        obstacles: vec![area([9, 0], [1, 8])],
        items: walked.items[..1].to_vec(),
        ..walked.clone()
    };
    let against = |name: &str, corner: [i64; 2]| Item { wall: Some(Side::TOP), ..item(name, corner, [0, 2, 0, 0]) };
    let apart = Layout {
        distances: vec![DistanceRule { between: [0, 1].map(Target::Item), at_least: Some(metres(5)), at_most: None }],
        ..room(vec![item("A", [0, 3], [0; 4]), item("B", [11, 3], [0; 4])])
    };
    let bay = Layout {
        regions: vec![area([1, 1], [6, 7])],
        ..room(vec![Item { within: Some(0), ..item("A", [5, 3], [0; 4]) }])
    };
    let worked = |name: &str, corner: [i64; 2], clearances| Item { own_front: true, ..item(name, corner, clearances) };
    let facing = room(vec![worked("A", [1, 3], [0, 0, 4, 0]), worked("B", [10, 3], [4, 0, 0, 0])]);
    let cell = Layout {
        groups: vec![Group { name: "Cell".to_owned(), members: vec![0, 1], at_most: Some(metres(2)) }],
        ..room(vec![item("A", [3, 2], [0; 4]), item("B", [8, 2], [0; 4])])
    };
    let lane = Layout {
        measure: Measure::Aisles,
        aisles: vec![Area { strict: true, ..area([0, 0], [14, 3]) }],
        flows: vec![Flow { from: Target::Item(0), to: Target::Item(1), amount: Amount::ONE, direct: false }],
        ..room(vec![item("A", [2, 5], [0, 2, 0, 0]), item("B", [9, 4], [0, 1, 0, 0])])
    };
    [
        ("Shared", "Clearances may overlap each other.", room(vec![owner(), item("B", [9, 4], [3, 0, 0, 0])])),
        ("Occlusion", "No body may enter a clearance.", room(vec![owner(), item("B", [7, 4], [0; 4])])),
        (
            "Overlap",
            "Bodies may touch, but not overlap.",
            room(vec![item("A", [4, 3], [0; 4]), item("B", [6, 1], [0; 4])]),
        ),
        ("Outside", "Clearances stay inside the room.", room(vec![item("A", [9, 3], [0, 0, 4, 0])])),
        (
            "Crossing",
            "Valid. Solvers avoid it unless you let clearances cross.",
            room(vec![item("A", [3, 1], [0, 0, 5, 0]), item("B", [7, 5], [0, 3, 0, 0])]),
        ),
        ("Obstacles and zones", "Bodies stay out of both. A clearance may enter a zone.", fixed),
        ("Walkway", "It must lead from a door to each front.", walked),
        ("Exit", "The walkway must lead from each front to every exit.", shut),
        ("On a wall", "The dotted side lies on a wall.", room(vec![against("A", [2, 6]), against("B", [8, 4])])),
        ("Distance", "Two things stay near or apart.", apart),
        ("Region", "A body that belongs in one lies wholly inside.", bay),
        ("Own front", "Two operators never share a space.", facing),
        ("Group", "Its members share flows, and can be kept together.", cell),
        ("Aisle", "It stays clear, and flows run from each front straight to it.", lane),
    ]
}

/// Returns whether it stays open.
pub fn show(ctx: &egui::Context) -> bool {
    let (closed, escaped) = widgets::dialog(ctx, "Rules and keys", 700.0, |ui| {
        egui::ScrollArea::vertical().max_height(ctx.content_rect().height() - 150.0).min_scrolled_height(520.0).show(
            ui,
            |ui| {
                for row in pictures().chunks(3) {
                    ui.columns(3, |columns| {
                        columns
                            .iter_mut()
                            .zip(row)
                            .for_each(|(ui, (title, rule, layout))| picture(ui, title, rule, layout));
                    });
                }
                ui.separator();
                egui::Grid::new("keys").min_row_height(16.0).spacing(vec2(14.0, 4.0)).show(ui, |ui| {
                    for row in KEYS.chunks(2) {
                        for (keys, meaning) in row {
                            widgets::section(ui, keys);
                            ui.label(egui::RichText::new(*meaning).size(12.0));
                        }
                        ui.end_row();
                    }
                });
            },
        );
        widgets::button_row(ui, |ui| widgets::default_button(ui, "Close").clicked())
    });
    !closed && !escaped
}

fn picture(ui: &mut Ui, title: &str, rule: &str, layout: &Layout) {
    ui.vertical(|ui| {
        let (area, _) = ui.allocate_exact_size(vec2(200.0, 122.0), Sense::hover());
        let plan = Plan::fitted(ui, area, &world(&Rect::at([Length::ZERO; 2], [metres(17), metres(9)])));
        plan.scene(
            &Scene::of(layout, &check(layout), &Ways::traced(layout, layout.measure, &Default::default())),
            layout.unit,
        );
        ui.label(widgets::strong(title));
        widgets::hint(ui, rule);
    });
}
