//! A gallery of all choices of precedence for three squares, sorted by what the sequence-pair rows do to them.

use crate::formulation::{Formulation, Way};
use crate::ideal::notation::place;
use crate::solve::experiment::{Choice, Triples, Verdict};
use crate::ui::figure::{Ink, Sketch};
use crate::ui::kit::widgets;
use egui::{Label, Rect, ScrollArea, Sense, Ui, pos2, vec2};

const ACROSS: usize = 12;
const TITLE_HEIGHT: f32 = 24.0;
/// For the picked cell and its story.
const DETAIL_HEIGHT: f32 = 116.0;
const INKS: [Ink; 3] = [Ink::Series(0), Ink::Series(3), Ink::Series(1)];
const GROUPS: [(Verdict, &str); 3] = [
    (Verdict::Kept, "Kept"),
    (Verdict::Twin, "Cut off, though a layout satisfies them"),
    (Verdict::Cycle, "Cut off, and no layout satisfies them"),
];

pub struct Gallery {
    title: String,
    triples: Triples,
    /// Whether the rows are read as two orders.
    in_orders: bool,
    picked: Option<usize>,
}

fn clause([a, b]: [usize; 2], way: Way) -> String {
    format!("{} {} {}", a + 1, place(way), b + 1)
}

fn words(choice: &Choice) -> String {
    let clauses = Triples::PAIRS.into_iter().zip(choice.ways).map(|(pair, way)| clause(pair, way));
    clauses.collect::<Vec<_>>().join(", ")
}

/// How each pair's places in the two orders give its way.
fn reading_of_orders(choice: &Choice) -> Vec<String> {
    let [first, second] = choice.orders().map(|order| order.map(|it| (it + 1).to_string()).join(" "));
    let reading = |(pair, way): ([usize; 2], Way)| {
        let ([a, b], [one, two]) =
            (pair.map(|it| it + 1), way.code().map(|is_after| ["before", "after"][usize::from(is_after)]));
        format!("{a} is {one} {b} in the first order and {two} it in the second, which gives {}.", clause(pair, way))
    };
    let readings = Triples::PAIRS.into_iter().zip(choice.ways).map(reading);
    [format!("Its two orders are ({first}) and ({second}).")].into_iter().chain(readings).collect()
}

impl Gallery {
    pub fn of(formulation: Formulation) -> Self {
        let title = format!("What sequence pairs cut off in {}", formulation.title());
        Self { title, triples: Triples::of(formulation), in_orders: !formulation.is_unary(), picked: None }
    }

    pub fn misread() -> Self {
        let title = "What sequence pairs cut off when one pair is misread".to_owned();
        Self { title, triples: Triples::misread(), in_orders: false, picked: None }
    }

    fn is_lost(&self, choice: &Choice) -> bool {
        choice.verdict == Verdict::Twin && self.triples.stand_in(choice).is_none()
    }

    pub fn ui(&mut self, ui: &mut Ui) {
        let height = ui.available_height();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.cells(ui, height - DETAIL_HEIGHT - 16.0);
            match self.picked {
                Some(index) => self.detail(ui, &self.triples.choices[index]),
                None => drop(widgets::hint(
                    ui,
                    "Each cell is one choice of a way for each of the three pairs. Click a cell.",
                )),
            }
        });
    }

    fn cells(&mut self, ui: &mut Ui, height: f32) {
        let rows: usize = GROUPS.iter().map(|group| self.triples.count(group.0).div_ceil(ACROSS)).sum();
        let side = ((height - 3.0 * TITLE_HEIGHT) / rows as f32).max(30.0).min(ui.available_width() / ACROSS as f32);
        let size = vec2(side * ACROSS as f32, side * rows as f32 + 3.0 * TITLE_HEIGHT);
        let mut sketch = Sketch::new(ui, &self.title, size, Sense::hover());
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
                if self.is_lost(choice) {
                    sketch.outline(cell, Ink::Broken.pen(2.0));
                }
                if self.picked == Some(index) {
                    sketch.outline(cell.expand(1.5), Ink::Accent.pen(2.5));
                }
                let spot = ui.interact(cell, ui.scope_id().with(index), Sense::click());
                spot.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, words(choice)));
                if spot.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
                    self.picked = Some(index);
                    ui.ctx().request_repaint();
                }
            }
            top += TITLE_HEIGHT + count.div_ceil(ACROSS) as f32 * side;
        }
        sketch
            .finish("Each cell chooses a way for each of the three pairs, and shows the squares pushed down and left.");
    }

    fn detail(&self, ui: &mut Ui, choice: &Choice) {
        ui.horizontal_top(|ui| {
            let size = vec2(DETAIL_HEIGHT, DETAIL_HEIGHT) - vec2(16.0, 16.0);
            let mut sketch = Sketch::new(ui, "The picked choice", size, Sense::hover());
            let area = sketch.area;
            draw(&mut sketch, area, choice);
            sketch.finish(&widgets::sentence(&words(choice)));
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 3.0;
                let fate = if choice.verdict == Verdict::Kept { "Kept" } else { "Cut off" };
                ui.add(Label::new(widgets::strong(format!("{fate}: {}.", words(choice)))).wrap());
                for sentence in self.story(choice) {
                    ui.add(Label::new(sentence).wrap());
                }
            });
        });
    }

    fn story(&self, choice: &Choice) -> Vec<String> {
        match (choice.verdict, self.triples.stand_in(choice)) {
            (Verdict::Kept, _) if self.in_orders => reading_of_orders(choice),
            (_, _) if choice.corners.is_none() => {
                vec!["It is a cycle: each square would have to precede itself.".to_owned()]
            }
            (Verdict::Kept, _) => vec!["It breaks no sequence-pair row.".to_owned()],
            (_, None) => {
                vec!["No kept choice describes the layout in this picture, so the rows have lost it.".to_owned()]
            }
            (_, Some(other)) => {
                let changed = Triples::PAIRS.into_iter().zip(choice.ways).zip(other.ways).filter(|((_, a), b)| a != b);
                let both =
                    |((pair, own), kept)| format!("“{}” is as true as “{}”", clause(pair, kept), clause(pair, own));
                vec![
                    format!("In this picture, {}.", changed.map(both).collect::<Vec<_>>().join(", and ")),
                    format!("So a kept choice describes the same layout: {}.", words(other)),
                ]
            }
        }
    }
}

fn draw(sketch: &mut Sketch, cell: Rect, choice: &Choice) {
    sketch.fill(cell, if choice.verdict == Verdict::Kept { Ink::Paper } else { Ink::Well });
    sketch.outline(cell, Ink::Weak.faded(0.45).pen(1.0));
    let Some(corners) = choice.corners else {
        sketch.text(cell.center(), "cycle", Ink::Weak.text((cell.height() * 0.3).min(13.0)).centred());
        return;
    };
    let side = cell.width() / 3.0;
    for (number, ([x, y], ink)) in (1..).zip(corners.into_iter().zip(INKS)) {
        let square = Rect::from_min_size(cell.min + vec2(x as f32, 2.0 - y as f32) * side, vec2(side, side));
        sketch.fill(square.shrink(0.5), ink.faded(0.5));
        sketch.text(square.center(), &format!("{number}"), Ink::Text.text((side * 0.68).min(13.0)).centred());
    }
}
