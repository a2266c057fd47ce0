//! Parts of Verify as the exhibits of a lesson.

use super::case::{Case, Question};
use super::omatic::OmaticTab;
use super::proof::Explanation;
use super::side_by_side::{SideBySide, Topic};
use crate::app::runs::derived::Derived;
use crate::files::teaching::lesson::Exhibit;
use crate::ideal::Variant;
use crate::ideal::all_sizes::{self, Outcome};
use crate::ui::kit::widgets;
use egui::Ui;

#[derive(Default)]
pub struct Specimen {
    shadows: SideBySide,
    case: Derived<(Question, Variant), Case>,
    omatic: Option<OmaticTab>,
    outcome: Derived<Variant, Outcome>,
    explanation: Explanation,
}

impl Specimen {
    /// The lesson was checked when it was read, so each subject is a formulation.
    pub fn ui(&mut self, ui: &mut Ui, exhibit: &Exhibit) {
        let (data, pair) = exhibit.pair();
        let question = Question { data, pair, names: ["1", "2"].map(str::to_owned) };
        match exhibit {
            Exhibit::Shadows { of, axes, .. } => {
                if let [Some(first), Some(second)] = of.each_ref().map(|subject| subject.variant()) {
                    let topics = [first, second].map(|variant| Topic::Pair(question.clone().into(), variant));
                    self.shadows.ui(ui, topics, axes.clone());
                }
            }
            Exhibit::Models { of, axes } => self.shadows.ui(ui, of.clone().map(Topic::Model), axes.clone()),
            Exhibit::Omatic { of, lemmas } => {
                let Some(variant) = of.variant() else { return };
                let judged =
                    self.case.get(ui.ctx(), (question, variant), |(it, variant), stop| it.judge(*variant, stop));
                if let Some((_, case)) = judged {
                    ui.label(widgets::strong(format!("{}, for two 2 × 2 squares in a 10 × 10 region", case.title)));
                    self.omatic.get_or_insert_with(|| OmaticTab::started(ui.ctx(), case, *lemmas)).ui(ui, case);
                }
            }
            Exhibit::Proof(formulation) => {
                let decided =
                    self.outcome.get(ui.ctx(), Variant::plain(*formulation), |it, stop| all_sizes::decide(*it, stop));
                if let Some((_, Outcome::Proved(certificate))) = decided {
                    self.explanation.ui(ui, certificate);
                }
            }
            _ => {}
        }
    }
}
