//! Every planning rule with its state. A click selects what it binds.

use super::Desk;
use crate::files::reading::text::capitalised;
use crate::layout::{Report, Rule};
use crate::ui::commands::actions::Action;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Button, RichText, ScrollArea, Ui};

const MOST_LISTED: usize = 150;

/// A solver's layout has no `report`, since it obeys them all.
pub fn show(ui: &mut Ui, desk: &mut Desk<'_>, report: Option<&Report>) {
    let (layout, palette) = (desk.layout, Palette::of(ui.ctx()));
    let broken = report.map(Report::broken_rules).unwrap_or_default();
    let mut rules: Vec<(bool, Rule)> =
        layout.rules().take(10 * MOST_LISTED).map(|it| (broken.contains(&it), it)).collect();
    rules.sort_by_key(|&(is_broken, _)| !is_broken);
    let count = rules.iter().filter(|(is_broken, _)| *is_broken).count();
    widgets::hint(
        ui,
        match rules.len() {
            0 => "There are none yet. Select some items, and give them rules in the inspector.".to_owned(),
            all => format!("{} kept, {count} broken", all - count),
        },
    );
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(2.0, 0.0);
        for &(is_broken, rule) in rules.iter().take(MOST_LISTED) {
            ui.horizontal_top(|ui| {
                let (sign, color) = if is_broken { ("×", palette.broken) } else { ("✓", palette.good) };
                ui.add_sized([14.0, 22.0], egui::Label::new(RichText::new(sign).color(color)));
                let sentence = capitalised(&rule.sentence(layout));
                let name = format!("{}: {sentence}", if is_broken { "Broken" } else { "Kept" });
                if ui
                    .add(Button::selectable(false, RichText::new(sentence).size(12.0)).wrap())
                    .accessible_name(name)
                    .clicked()
                {
                    let findings = report.iter().flat_map(|it| &it.violations).filter(|it| it.rule == Some(rule));
                    let targets = rule.targets(layout).into_iter().chain(findings.flat_map(|it| it.targets()));
                    desk.actions.push(Action::Select(targets.collect()));
                }
            });
        }
        if rules.len() > MOST_LISTED {
            widgets::hint(ui, "and more");
        }
    });
}
