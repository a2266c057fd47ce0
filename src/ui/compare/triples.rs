//! A gallery of all choices of precedence for three squares, sorted by what the sequence-pair rows do to them.

use crate::formulation::Formulation;
use crate::ideal::notation::place;
use crate::solve::experiment::{Choice, Triples, Verdict};
use crate::ui::figure::{Ink, Sketch};
use crate::ui::kit::widgets;
use egui::{Rect, Sense, Ui, pos2, vec2};

const ACROSS: usize = 12;
const TITLE_HEIGHT: f32 = 24.0;
const INKS: [Ink; 3] = [Ink::Series(0), Ink::Series(3), Ink::Series(1)];
const GROUPS: [(Verdict, &str); 3] = [
    (Verdict::Kept, "Kept"),
    (Verdict::Twin, "Cut off, though a layout satisfies them"),
    (Verdict::Cycle, "Cut off, and no layout satisfies them"),
];

pub struct Gallery {
    formulation: Formulation,
    triples: Triples,
    picked: Option<usize>,
}

fn words(choice: &Choice) -> String {
    let clauses =
        Triples::PAIRS.iter().zip(choice.ways).map(|([a, b], way)| format!("{} {} {}", a + 1, place(way), b + 1));
    clauses.collect::<Vec<_>>().join(", ")
}

impl Gallery {
    pub fn of(formulation: Formulation) -> Self {
        Self { formulation, triples: Triples::of(formulation), picked: None }
    }

    pub fn ui(&mut self, ui: &mut Ui) {
        let rows: usize = GROUPS.iter().map(|group| self.triples.count(group.0).div_ceil(ACROSS)).sum();
        let side = ((ui.available_height() - 3.0 * TITLE_HEIGHT - 44.0) / rows as f32).min(ui.available_width() / 12.0);
        let title = format!("What sequence pairs cut off in {}", self.formulation.title());
        let size = vec2(side * ACROSS as f32, side * rows as f32 + 3.0 * TITLE_HEIGHT);
        let mut sketch = Sketch::new(ui, &title, size, Sense::hover());
        let picked = self.picked.map(|index| &self.triples.choices[index]).filter(|it| it.verdict == Verdict::Twin);
        let twins: Vec<usize> =
            picked.and_then(|it| it.corners).iter().flat_map(|&it| self.triples.kept_for(it)).collect();
        let (mut top, left) = (sketch.area.top(), sketch.area.left());
        for (verdict, title) in GROUPS {
            let count = self.triples.count(verdict);
            sketch.text(pos2(left, top + 13.0), &format!("{title}: {count}"), Ink::Text.text(12.0).bold());
            let choices = self.triples.choices.iter().enumerate().filter(|(_, choice)| choice.verdict == verdict);
            for (place, (index, choice)) in choices.enumerate() {
                let offset = vec2((place % ACROSS) as f32, (place / ACROSS) as f32) * side;
                let cell =
                    Rect::from_min_size(pos2(left, top + TITLE_HEIGHT) + offset, vec2(side, side) - vec2(5.0, 5.0));
                draw(&mut sketch, cell, choice);
                if self.picked == Some(index) || twins.contains(&index) {
                    sketch.outline(
                        cell.expand(1.5),
                        if twins.contains(&index) { Ink::Good } else { Ink::Accent }.pen(2.5),
                    );
                }
                let spot = ui.interact(cell, ui.scope_id().with(index), Sense::click());
                spot.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, words(choice)));
                if spot.on_hover_text(words(choice)).clicked() {
                    self.picked = Some(index);
                    ui.ctx().request_repaint();
                }
            }
            top += TITLE_HEIGHT + count.div_ceil(ACROSS) as f32 * side;
        }
        sketch.finish();
        let Some(choice) = self.picked.map(|index| &self.triples.choices[index]) else {
            widgets::hint(ui, "Each cell is one choice of precedence for all three pairs. Click a cell.");
            return;
        };
        let story = match (choice.verdict, twins.first()) {
            (Verdict::Kept, _) => {
                let [first, second] = choice.orders().map(|order| order.map(|it| (it + 1).to_string()).join(" "));
                format!("It breaks no row. Its two orders are ({first}) and ({second}).")
            }
            (Verdict::Cycle, _) => "Each square would have to precede itself.".to_owned(),
            (_, Some(&twin)) => {
                format!("The green cell describes this layout too: {}.", words(&self.triples.choices[twin]))
            }
            (_, None) => "No kept choice describes this layout.".to_owned(),
        };
        ui.add(egui::Label::new(format!("{}. {story}", words(choice))).wrap());
    }
}

fn draw(sketch: &mut Sketch, cell: Rect, choice: &Choice) {
    sketch.fill(cell, if choice.verdict == Verdict::Kept { Ink::Paper } else { Ink::Well });
    sketch.outline(cell, Ink::Weak.faded(0.45).pen(1.0));
    let Some(corners) = choice.corners else {
        sketch.text(cell.center(), "↻", Ink::Weak.text(cell.height() * 0.5).centred());
        return;
    };
    let side = cell.width() / 3.0;
    for (number, ([x, y], ink)) in (1..).zip(corners.into_iter().zip(INKS)) {
        let square = Rect::from_min_size(cell.min + vec2(x as f32, 2.0 - y as f32) * side, vec2(side, side));
        sketch.fill(square.shrink(0.5), ink.faded(0.5));
        sketch.text(square.center(), &format!("{number}"), Ink::Text.text((side * 0.68).min(13.0)).centred());
    }
}
