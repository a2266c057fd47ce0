//! The four ways to separate two items, each with the margin that it needs and its slack.

use crate::formulation::{WAYS, Way};
use crate::layout::{Layout, Length, check};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Button, RichText, Ui, vec2};

pub struct Separation {
    pub way: Way,
    /// The gap that the facing clearances need between the bodies.
    pub margin: Length,
    /// How much wider the gap is than that; negative if it is too narrow.
    pub slack: Length,
}

/// `None` until both are placed.
pub fn separations(layout: &Layout, items: [usize; 2]) -> Option<[Separation; 4]> {
    let items = items.map(|item| &layout.items[item]);
    let bodies = [items[0].body()?, items[1].body()?];
    Some(WAYS.map(|way| {
        let (k, l, s) = (way.leader, way.follower(), way.axis);
        let margin = items[k].standing().gap_before(&items[l].standing(), s);
        Separation { way, margin, slack: bodies[l].min[s] - bodies[k].max[s] - margin }
    }))
}

pub fn is_crossing(layout: &Layout, items: [usize; 2]) -> bool {
    let pair = items.map(|item| layout.items[item].detached()).to_vec();
    !check(&Layout { items: pair, ..Layout::new(layout.unit, layout.room.width, None) }).notices.is_empty()
}

/// Returns the way that the pointer or the keyboard is on.
pub fn show(ui: &mut Ui, layout: &Layout, selected: &[usize]) -> Option<Way> {
    let items: [usize; 2] = selected.try_into().ok()?;
    let ways = separations(layout, items)?;
    let (palette, [first, second]) = (Palette::of(ui.ctx()), items.map(|item| &layout.items[item].name));
    ui.add(egui::Label::new(RichText::new(format!("{first} beside {second}")).size(12.0).weak()).truncate());
    if is_crossing(layout, items) {
        widgets::hint(ui, "No way holds, but their clearances only cross, which is allowed.");
    }
    let mut pointed = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for Separation { way, margin, slack } in ways {
            let (holds, side) = (slack >= Length::ZERO, ["Left", "Right", "Below", "Above"][way.index()]);
            let need = RichText::new(format!(
                "{} {side}, needs {}",
                if holds { "✓" } else { "–" },
                layout.unit.format(margin)
            ));
            let slack = RichText::new(format!("slack {}", layout.unit.format(slack))).color(if holds {
                palette.good
            } else {
                palette.weak
            });
            let row = Button::selectable(false, need.size(12.0)).right_text(slack.size(12.0)).truncate();
            let row = ui.add(row.min_size(vec2(ui.available_width(), 22.0)));
            pointed = pointed.or((row.hovered() || row.has_focus()).then_some(way));
        }
    });
    ui.separator();
    pointed
}
