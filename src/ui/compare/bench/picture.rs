//! The two rectangles, over the floor that one formulation's rows leave to the second.

use crate::ideal::bench::Bench;
use crate::ideal::notation::decimal;
use crate::layout::AXES;
use crate::ui::figure::{Block, Floor, Ink, PAIR_INKS, Sketch};
use crate::ui::kit::camera::{Camera, WorldRect};
use egui::{Key, Margin, Modifiers, Response, Sense, Ui, vec2};

/// Fine enough to feel free, and coarse enough to land where a row binds.
const STEP: f64 = 0.5;
/// Round the region, for the numbers of its scale.
const SCALE_MARGIN: Margin = Margin { left: 17, right: 5, top: 7, bottom: 15 };

pub fn show(ui: &mut Ui, bench: &mut Bench, index: usize, side: f32, held: &mut Option<(usize, [f64; 2])>) {
    let title = format!("What {} lets through", bench.sides[index].variant().title());
    let mut sketch = Sketch::new(ui, &title, vec2(side, side), Sense::click_and_drag());
    let (area, region) = (sketch.area, WorldRect { min: [0.0; 2], max: bench.region.map(f64::from) });
    let floor = Floor::draw(&mut sketch, area - SCALE_MARGIN, &region, &[]);
    floor.scale(&mut sketch, bench.region);
    follow_hand(&sketch.response, &floor.camera, bench, held);

    let [size, ..] = bench.lengths(1);
    if let Some(room) = bench.room_for_second(&bench.sides[index]) {
        let swept =
            WorldRect { min: AXES.map(|s| room[s][0] - size[s] / 2.0), max: AXES.map(|s| room[s][1] + size[s] / 2.0) };
        sketch.fill(floor.camera.screen_rect(&swept), Ink::Good.faded(0.16));
        sketch.outline(floor.camera.screen_rect(&swept), Ink::Good.pen(1.0).dashed());
    }
    let block = |k: usize| Block::around(bench.centres[k], bench.lengths(k), PAIR_INKS[k], ["1", "2"][k]);
    let blocks = [0, 1].map(block);
    floor.blocks(&mut sketch, &blocks);
    floor.intrusions(&mut sketch, &blocks);
    floor.labels(&mut sketch, &blocks);
    let indicators: Vec<String> = bench.sides[index].indicators.iter().copied().map(decimal).collect();
    let explanation =
        format!("With the indicators at {}, the rows let 2 lie in the green area.", indicators.join(", "));
    sketch.finish(&explanation).on_hover_cursor(egui::CursorIcon::Grab);
}

fn follow_hand(response: &Response, camera: &Camera, bench: &mut Bench, held: &mut Option<(usize, [f64; 2])>) {
    let ctx = &response.ctx;
    if let Some(press) = ctx.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
        let at = camera.world_from_screen(press);
        let offset = |object: usize| AXES.map(|s| bench.centres[object][s] - at[s]);
        let outside = |k: usize| AXES.map(|s| (offset(k)[s].abs() - f64::from(bench.sizes[k][s]) / 2.0).max(0.0));
        let object = usize::from(outside(1).iter().sum::<f64>() <= outside(0).iter().sum());
        *held = Some((object, offset(object)));
    }
    if let (Some((object, offset)), Some(pointer), true) = (*held, response.interact_pointer_pos(), response.dragged())
    {
        let at = camera.world_from_screen(pointer);
        bench.place(object, AXES.map(|s| ((at[s] + offset[s]) / STEP).round() * STEP));
    }
    if response.clicked() || response.drag_started() {
        response.request_focus();
    }
    if response.has_focus() {
        let arrows = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
        ctx.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
        let presses = |key: Key| ctx.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as f64;
        let moves =
            [presses(Key::ArrowRight) - presses(Key::ArrowLeft), presses(Key::ArrowUp) - presses(Key::ArrowDown)];
        bench.place(1, AXES.map(|s| bench.centres[1][s] + STEP * moves[s]));
    }
}
