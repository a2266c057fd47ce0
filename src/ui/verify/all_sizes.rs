//! The proof or counterexample for all sizes, and the files that go with it.

use super::case::Question;
use super::notation::{self, number};
use super::proof::Explanation;
use super::{columns, drawing};
use crate::files::models::model_reader;
use crate::files::{self, FileError};
use crate::ideal::all_sizes::{self, Certificate, Counterexample, Outcome};
use crate::ideal::{Pair, Rational, Variant, Verdict};
use crate::ui::kit::widgets;
use crate::ui::shell::background::Task;
use crate::ui::shell::file_picker::FilePicker;
use crate::ui::shell::messages;
use egui::{Atom, Button, Context, Label, Ui, vec2};
use std::path::{Path, PathBuf};

enum Errand {
    SaveCertificate(Certificate),
    CheckCertificate,
    Export(Variant),
}

#[derive(Default)]
pub struct AllSizesTab {
    /// In the order of [`Variant::all`], as far as they are known.
    outcomes: Task<Vec<Outcome>>,
    picker: FilePicker<Errand>,
    errand: Task<()>,
    explanation: Explanation,
}

impl AllSizesTab {
    /// Returns a counterexample to load.
    pub fn ui(&mut self, ui: &mut Ui, variant: &mut Variant) -> Option<Pair> {
        self.outcomes.poll();
        if let Some((errand, path)) = self.picker.show(ui.ctx()) {
            self.start(ui.ctx(), errand, path);
        }
        let place = Variant::all().iter().position(|other| other == variant)?;
        ui.horizontal_wrapped(|ui| self.controls(ui, *variant, place));
        let Some(outcomes) = &self.outcomes.latest else {
            ui.set_max_width(ui.available_width().min(640.0));
            widgets::hint(
                ui,
                "The cards above judge one pair. This judges every region, size and clearance with P ≤ UB − LB at \
                 once, for all eight variants.",
            );
            widgets::hint(
                ui,
                "The answer is either a certificate, which a separate checker confirms in rationals, or a pair \
                 with a fractional vertex.",
            );
            return None;
        };
        let [mut list, mut detail] = columns(ui, [1.0, 3.4]);
        list.spacing_mut().item_spacing.y = 2.0;
        for (other, outcome) in Variant::all().into_iter().zip(outcomes) {
            let word = match outcome {
                Outcome::Proved(_) => "Ideal with room",
                Outcome::Refuted(_) => "Refuted",
                Outcome::Unknown(_) => "Unknown",
            };
            let title = format!("{}{}", other.formulation.title(), if other.static_bounds { ", static" } else { "" });
            let row = Button::selectable(
                other == *variant,
                (title, Atom::grow(), notation::verdict_text(&list, outcome.verdict(), word)),
            );
            let response = list.add(row.min_size(vec2(list.available_width(), 26.0)));
            if response
                .accessible_name(format!("{} for all sizes: {word}", other.title()))
                .on_hover_text("Show why")
                .clicked()
            {
                *variant = other;
                ui.ctx().request_repaint();
            }
        }
        match outcomes.get(place)? {
            Outcome::Proved(certificate) => self.explanation.ui(&mut detail, certificate),
            Outcome::Refuted(example) => return counterexample(&mut detail, *variant, example),
            Outcome::Unknown(reason) => drop(widgets::warning(&mut detail, widgets::sentence(reason))),
        }
        None
    }

    fn controls(&mut self, ui: &mut Ui, variant: Variant, place: usize) {
        let prove = (ui.add_enabled(!self.outcomes.is_running(), widgets::primary_button(ui, "Prove for all sizes")))
            .on_hover_text("Find a proof or a counterexample for each of the eight variants")
            .on_disabled_hover_text("It is running");
        if prove.clicked() {
            self.outcomes = Task::spawn(ui.ctx(), |stop, send| {
                let mut outcomes = Vec::new();
                for variant in Variant::all() {
                    outcomes.push(all_sizes::decide(variant, stop));
                    send(outcomes.clone());
                }
            });
        }
        let stem = format!(
            "{}{}",
            variant.formulation.title().to_lowercase(),
            if variant.static_bounds { "-static" } else { "" }
        );
        let outcome = self.outcomes.latest.as_ref().and_then(|outcomes| outcomes.get(place));
        let save = (ui.add_enabled(matches!(outcome, Some(Outcome::Proved(_))), Button::new("Save the certificate…")))
            .on_hover_text("Save this proof as JSON")
            .on_disabled_hover_text("Only a variant that has been proved has a certificate");
        if let (true, Some(Outcome::Proved(certificate))) = (save.clicked(), outcome) {
            let errand = Errand::SaveCertificate(certificate.clone());
            self.picker.save(ui.ctx(), errand, "Save the certificate", &format!("{stem}-certificate.json"));
        }
        if ui.button("Check a certificate…").on_hover_text("Check a saved proof in rationals").clicked() {
            self.picker.open(ui.ctx(), Errand::CheckCertificate, "Check a certificate", &["json"]);
        }
        let tip = "Write the paper's parametric Ideal O'Matic as an LP file with nonconvex quadratic rows";
        if ui.button("Export the parametric program…").on_hover_text(tip).clicked() {
            self.picker.save(
                ui.ctx(),
                Errand::Export(variant),
                "Export the parametric program",
                &format!("{stem}-parametric.lp"),
            );
        }
        self.outcomes.stop_button(ui);
    }

    fn start(&mut self, ctx: &Context, errand: Errand, path: PathBuf) {
        let window = ctx.clone();
        self.errand = Task::spawn(ctx, move |_, _| match errand.run(&path) {
            Ok(remark) => messages::remark(&window, remark),
            Err((title, error)) => messages::failure(&window, title, error),
        });
    }
}

impl Errand {
    /// What to tell the user: a remark, or a failure's title and cause.
    fn run(self, path: &Path) -> Result<String, (&'static str, FileError)> {
        let (content, text) = match self {
            Self::SaveCertificate(certificate) => (files::Content::Certificate, certificate.to_json()),
            Self::Export(variant) => (files::Content::Model, all_sizes::parametric_program(variant)),
            Self::CheckCertificate => {
                let read = model_reader::small_text(path).and_then(|text| Certificate::from_json(&text));
                let certificate =
                    read.map_err(|cause| ("The certificate could not be read", FileError::new(path, cause)))?;
                all_sizes::check(&certificate)
                    .map_err(|flaw| ("The certificate is not valid", FileError::new(path, flaw)))?;
                return Ok(format!(
                    "The certificate is valid: {} is ideal for all sizes.",
                    certificate.variant().title()
                ));
            }
        };
        files::write(path, content, text).map_err(|error| ("The file was not saved", error))?;
        Ok(format!("Saved {}", path.display()))
    }
}

fn counterexample(ui: &mut Ui, variant: Variant, Counterexample { pair, found, .. }: &Counterexample) -> Option<Pair> {
    let [mut words, mut picture] = columns(ui, [1.0, 1.0]);
    if let Some(witness) = found.witness() {
        drawing::ui(&mut picture, &Question::of(pair.clone()), variant, witness);
    }
    let ui = &mut words;
    ui.label(notation::verdict_text(ui, Verdict::NotIdeal, "Not always ideal: these sizes refute it"));
    let size = |[width, height]: &[Rational; 2]| format!("{} × {}", number(width), number(height));
    let clearances = pair.bodies.iter().flat_map(|body| body.lengths().skip(2)).any(|length| !length.is_zero());
    ui.add(
        Label::new(format!(
            "Objects of {} and {}, {} clearances, in a region of {} meet all four hypotheses.",
            size(&pair.bodies[0].size),
            size(&pair.bodies[1].size),
            if clearances { "with" } else { "without" },
            size(&pair.region)
        ))
        .wrap(),
    );
    ui.add(Label::new(format!("Their relaxation has {}.", found.summary())).wrap());
    ui.button("Load this pair")
        .on_hover_text("Put these sizes in the form, and browse the vertices")
        .clicked()
        .then(|| pair.clone())
}
