//! What the canvas shows of transport: the cheapest spot, and a drag's effect.

use super::Canvas;
use super::gesture::{Gesture, Kind};
use crate::app::assist::spots::{Cheapest, Open, Search};
use crate::app::editing::editor::Editor;
use crate::layout::{AXES, Cost, Target, Unit};
use crate::stop::Stop;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets::counted;
use crate::ui::plan::Plan;
use egui::{Align2, Color32, Context, Stroke, vec2};

/// The cheapest spot of a larger group is not looked for.
const MOST_MOVING: usize = 20;

/// Such as `−56 m`, in a colour that agrees with the sign.
pub fn cost_change(change: Cost, unit: Unit, palette: &Palette) -> (String, Color32) {
    let (sign, color) = match change.cmp(&Cost::ZERO) {
        std::cmp::Ordering::Less => ('−', palette.good),
        std::cmp::Ordering::Equal => ('±', palette.weak),
        std::cmp::Ordering::Greater => ('+', palette.notice),
    };
    (format!("{sign}{}", change.abs().format(unit)), color)
}

impl Canvas {
    /// Looks for the cheapest spot once in each drag, and lets the drag snap to it.
    pub(super) fn follow_cheapest(&mut self, ctx: &Context, editor: &Editor) {
        let Some(snap) = self.gesture.as_mut().and_then(Gesture::move_snap) else {
            return self.cheapest = Default::default();
        };
        let (layout, selection) = (editor.layout(), editor.selection());
        let can_move =
            |it: &Target| it.item().is_some_and(|item| !layout.items[item].pinned && layout.body(*it).is_some());
        if layout.flows.is_empty() || selection.len() > MOST_MOVING || !selection.iter().all(can_move) {
            return;
        }
        self.cheapest.follow(ctx, (), || {
            let (layout, before) = (layout.clone(), editor.before_gesture().unwrap_or(layout).clone());
            let moving = editor.selected_items();
            move |stop: &Stop, send: &dyn Fn(Option<Cheapest>)| {
                let mut open = Open::now(&before);
                open.visits.iter_mut().for_each(|visits| visits.items.extend(&moving));
                send(Search { layout: &layout, moving: &moving, open: &open }.cheapest(stop));
            }
        });
        let spot = self.cheapest.latest().and_then(Option::as_ref);
        snap.cheapest = spot.map(|spot| AXES.map(|s| spot.hull.min[s] - snap.hull.min[s]));
    }

    pub(super) fn draw_transport(&self, plan: &Plan, editor: &Editor) {
        let changes_transport = self
            .gesture
            .as_ref()
            .and_then(Gesture::kind)
            .is_some_and(|kind| matches!(kind, Kind::Move(_) | Kind::Carry(..) | Kind::Door(_) | Kind::Port(..)));
        let layout = editor.layout();
        if !changes_transport || layout.flows.is_empty() {
            return;
        }
        let Some((before, ways)) = self.survey.transport_before_gesture().zip(self.survey.ways()) else { return };
        let good = plan.palette.good;
        if let Some(Some(spot)) = self.cheapest.latest() {
            for placement in &spot.placements {
                let body = layout.items[placement.item].standing().body(placement.position);
                plan.painter.rect_filled(plan.camera.rect(&body), 2, good.gamma_multiply(0.16));
                plan.dashed_outline(plan.camera.rect(&body), Stroke::new(1.8, good));
            }
            let stood_there = editor
                .before_gesture()
                .is_some_and(|it| spot.placements.iter().all(|at| it.items.len() > at.item && it.stands_at(at)));
            let text = match stood_there {
                true => "cheapest where it stood".to_owned(),
                false => format!("cheapest here: {}", cost_change(spot.cost - before, layout.unit, &plan.palette).0),
            };
            plan.tag(plan.camera.rect(&spot.hull).center_top() - vec2(0.0, 4.0), Align2::CENTER_BOTTOM, &text, good);
        }
        if let Some(pointer) = self.pointer {
            let now = ways.cost_so_far();
            let (change, color) = cost_change(now - before, layout.unit, &plan.palette);
            let (text, color) = match ways.cut_off().count() {
                0 => (format!("{}  {change}", layout.transport_text(now)), color),
                lost => (format!("no way for {}", counted(lost, "flow")), plan.palette.broken),
            };
            plan.tag(pointer + vec2(16.0, 22.0), Align2::LEFT_TOP, &text, color);
        }
    }
}
