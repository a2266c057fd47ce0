//! The rows of one or two formulations, level with each other, with what differs marked.

use crate::files::teaching::latex::Rows;
use crate::formulation::WAYS;
use crate::ideal::bench::{Bench, State};
use crate::ideal::notation::{decimal, place, spans};
use crate::ideal::statement::{Group, Statement, statements};
use crate::ideal::{Pair, Variant};
use crate::ui::figure;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::{notation, widgets};
use egui::epaint::text::Glyph;
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId, Galley, Label, Rect, RichText, Shape, Ui, vec2};

/// A narrower column has the row's name in a tooltip only.
const WIDTH_FOR_NAMES: f32 = 440.0;

/// The statements of each side, kept while only the rectangles and the indicators move.
#[derive(Default)]
pub struct Sheet {
    subject: (Vec<Variant>, Option<Pair>),
    sides: Vec<Vec<Statement>>,
}

fn mark(state: State, palette: &Palette) -> (&'static str, &'static str, Color32) {
    match state {
        State::Slack => ("○", "slack", palette.weak.gamma_multiply(0.6)),
        State::Binds => ("●", "binds", palette.accent),
        State::Broken => ("✗", "broken", palette.broken),
    }
}

fn highlight(palette: &Palette) -> Color32 {
    palette.series(1).gamma_multiply(0.28)
}

pub fn legend(ui: &mut Ui, two_sides: bool) {
    let palette = Palette::of(ui.ctx());
    for state in [State::Slack, State::Binds, State::Broken] {
        let (sign, word, color) = mark(state, &palette);
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.add_space(3.0);
        ui.label(RichText::new(sign).size(12.0).color(color));
        ui.label(RichText::new(word).size(12.0).weak());
    }
    if two_sides {
        ui.add_space(4.0);
        ui.label(RichText::new(" differs ").size(12.0).background_color(highlight(&palette)));
    }
}

impl Sheet {
    pub fn ui(&mut self, ui: &mut Ui, bench: &Bench, in_numbers: bool) {
        let subject = (bench.sides.iter().map(|side| side.variant()).collect(), in_numbers.then(|| bench.pair()));
        if subject != self.subject {
            let data = subject.1.as_ref().map(Pair::data);
            self.sides = subject.0.iter().map(|&variant| statements(variant, data.as_ref())).collect();
            self.subject = subject;
        }
        for (variant, side) in self.subject.0.iter().zip(&self.sides) {
            let rows = side.iter().map(|statement| (statement.name.clone(), statement.text())).collect();
            let title = format!("The rows of {}", variant.title());
            figure::offer_rows(ui.ctx(), Rows { title, rows, verbatim: false });
        }
        let states: Vec<Vec<State>> = bench.sides.iter().map(|side| bench.states(side)).collect();
        let switches: Vec<[f64; 4]> = bench.sides.iter().map(|side| side.switches()).collect();
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, 18.0);
        // The logic rows come first, since they are what sets the formulations apart.
        for group in [Group::Logic].into_iter().chain((0..4).map(Group::Way)).chain([Group::Ranges]) {
            let names = self.names(group);
            if !names.is_empty() {
                ui.add_space(3.0);
                ui.columns(self.sides.len(), |columns| {
                    columns.iter_mut().zip(&switches).for_each(|(ui, switches)| group_title(ui, group, switches));
                });
            }
            for name in names {
                let both: Vec<_> = self.sides.iter().map(|side| side.iter().find(|it| it.name == name)).collect();
                ui.columns(both.len(), |columns| {
                    for (index, ui) in columns.iter_mut().enumerate() {
                        line(ui, both[index], both[both.len() - 1 - index], &states[index]);
                    }
                });
            }
        }
    }

    fn names(&self, group: Group) -> Vec<&str> {
        let mut names = Vec::new();
        // The longer list sets the order.
        let mut sides: Vec<_> = self.sides.iter().collect();
        sides.sort_by_key(|side| std::cmp::Reverse(side.iter().filter(|it| it.group == group).count()));
        for statement in sides.into_iter().flatten().filter(|statement| statement.group == group) {
            if !names.contains(&statement.name.as_str()) {
                names.push(&statement.name);
            }
        }
        names
    }
}

fn group_title(ui: &mut Ui, group: Group, switches: &[f64; 4]) {
    let title = match group {
        Group::Way(way) => format!("1 {} 2  ·  switch = {}", place(WAYS[way]), decimal(switches[way])),
        Group::Logic => "Logic: rows on the indicators alone".to_owned(),
        Group::Ranges => "Ranges".to_owned(),
    };
    widgets::section(ui, &title);
}

fn line(ui: &mut Ui, statement: Option<&Statement>, other: Option<&Statement>, states: &[State]) {
    let palette = Palette::of(ui.ctx());
    let Some(statement) = statement else {
        ui.label(RichText::new("      no such row").size(12.0).color(palette.weak.gamma_multiply(0.7)));
        return;
    };
    let (mut job, mut marked) = (LayoutJob::default(), Vec::new());
    let format = TextFormat::simple(FontId::proportional(13.0), palette.text);
    for piece in &statement.pieces {
        let start = job.text.chars().count();
        // A long row breaks between its pieces only.
        notation::append(&mut job, &spans(&(piece.replace(' ', "\u{a0}") + " ")), &format);
        if other.is_none_or(|other| !other.pieces.contains(piece)) {
            marked.push(start..job.text.chars().count() - 1);
        }
    }
    let state = statement.rows.iter().map(|&row| states[row]).max().unwrap_or(State::Slack);
    let ((sign, word, color), named) = (mark(state, &palette), ui.available_width() >= WIDTH_FOR_NAMES);
    ui.horizontal_top(|ui| {
        let sign = ui.add_sized(vec2(12.0, 17.0), Label::new(RichText::new(sign).size(12.0).color(color)));
        sign.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, format!("{}: {word}", statement.name)));
        if named {
            let name = ui.label(RichText::new(&statement.name).monospace().size(11.0).weak().line_height(Some(17.0)));
            ui.add_space((70.0 - name.rect.width()).max(0.0));
        }
        job.wrap.max_width = ui.available_width();
        let (galley, behind) = (ui.painter().layout_job(job), ui.painter().add(Shape::Noop));
        let label = ui.label(galley.clone());
        if !named {
            label.clone().on_hover_text(&statement.name);
        }
        let plate = |letters| {
            let rect = extent(&galley, letters).translate(label.rect.min.to_vec2());
            Shape::rect_filled(rect.expand2(vec2(2.0, -0.5)), 3, highlight(&palette))
        };
        ui.painter().set(behind, marked.into_iter().map(plate).collect::<Vec<_>>());
    });
}

/// A text's own background would step down at every subscript.
fn extent(galley: &Galley, letters: std::ops::Range<usize>) -> Rect {
    let boxes = galley.rows.iter().flat_map(|row| {
        let own = |glyph: &Glyph| {
            Rect::from_min_size(row.pos + vec2(glyph.pos.x, 0.0), vec2(glyph.advance_width, row.size.y))
        };
        row.glyphs.iter().map(own)
    });
    boxes.take(letters.end).skip(letters.start).fold(Rect::NOTHING, Rect::union)
}
