//! The dialog that makes a random instance.

use crate::app::editing::editor::Editor;
use crate::layout::generate;
use crate::ui::kit::widgets;

pub struct Generator {
    items: usize,
    seed: u64,
}

impl Default for Generator {
    fn default() -> Self {
        Self { items: 10, seed: 1 }
    }
}

impl Generator {
    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, generated: &mut Option<Editor>) -> bool {
        let ([generate_now, cancel], escaped) = widgets::dialog(ctx, "Generate an instance", 380.0, |ui| {
            widgets::hint(
                ui,
                "The paper's recipe: a strip 100 wide, sides from 5 to 30 by Beta(2, 5), and a clearance on each side with probability one half.",
            );
            ui.horizontal(|ui| {
                let label = ui.label("Items");
                ui.add(widgets::whole_number(ui, &mut self.items).range(1..=2000)).labelled_by(label.id);
                let label = ui.label("Seed");
                ui.add(widgets::whole_number(ui, &mut self.seed).range(0..=u32::MAX)).labelled_by(label.id);
            });
            widgets::button_row(ui, |ui| {
                [widgets::default_button(ui, "Generate"), ui.button("Cancel")].map(|it| it.clicked())
            })
        });
        let name = format!("Random {} items, seed {}", self.items, self.seed);
        *generated = generate_now.then(|| Editor::new(generate(self.items, self.seed), name, None));
        !(generate_now || cancel || escaped)
    }
}
