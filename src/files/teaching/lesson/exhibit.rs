//! What a step of a lesson displays.

use super::page::Block;
use super::wording::{Fact, Subject};
use crate::files::models::model_reader;
use crate::files::reading::text::excerpt;
use crate::formulation::{Formulation, PairData};
use crate::ideal::bench::Bench;
use crate::ideal::{Pair, Rational, System};
use crate::layout::AXES;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Exhibit {
    Symbols(Bench),
    Numbers(Bench),
    Page(Vec<Block>),
    Shadows {
        of: [Subject; 2],
        axes: Option<[String; 2]>,
        /// Only its sizes count.
        #[serde(default)]
        pair: Bench,
        /// In place of the sizes.
        parameters: Option<Parameters>,
    },
    Models {
        of: [Model; 2],
        axes: Option<[String; 2]>,
    },
    Omatic {
        of: Subject,
        #[serde(default)]
        lemmas: bool,
    },
    Proof(Formulation),
    Triples(Formulation),
    MisreadTriples,
    Runs {
        view: View,
        /// The run that is shown first.
        of: Option<Subject>,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    Table,
    #[default]
    Curves,
    Summary,
    Profile,
    Layout,
    Relaxation,
    Tree,
}

/// Each along x and y for the first object, and then for the second.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameters {
    lb: [i16; 4],
    ub: [i16; 4],
    margins: [i16; 4],
}

#[derive(Clone, PartialEq, Deserialize)]
#[serde(try_from = "ModelFile")]
pub struct Model {
    pub title: String,
    pub rows: Vec<String>,
    pub system: System,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ModelFile {
    title: String,
    /// As in an LP file. Every variable is at least 0.
    rows: Vec<String>,
    binaries: Vec<String>,
}

impl TryFrom<ModelFile> for Model {
    type Error = String;
    fn try_from(ModelFile { title, rows, binaries }: ModelFile) -> Result<Self, String> {
        let text = format!("min\nst\n{}\nbinaries\n{}\nend", rows.join("\n"), binaries.join(" "));
        let system = model_reader::read(&text)
            .map_err(|cause| format!("{}, whose first row is line 3: {cause}", excerpt(&title)))?;
        Ok(Self { title, rows, system })
    }
}

impl Exhibit {
    pub fn bench(&self) -> Option<&Bench> {
        match self {
            Self::Symbols(bench) | Self::Numbers(bench) | Self::Shadows { pair: bench, .. } => Some(bench),
            Self::Page(blocks) => {
                blocks.iter().find_map(|it| if let Block::Margin(pair) = it { Some(pair) } else { None })
            }
            _ => None,
        }
    }

    /// Whether the student can move the bench.
    pub fn is_bench(&self) -> bool {
        matches!(self, Self::Symbols(_) | Self::Numbers(_))
    }

    /// The parameters of the pair on show, with its sizes if they come from any. By default it is two small squares.
    pub fn pair(&self) -> (PairData<Rational>, Option<Pair>) {
        if let Self::Shadows { parameters: Some(Parameters { lb, ub, margins }), .. } = self {
            let [lb, ub, margin] = [lb, ub, margins].map(|all| [0, 1].map(|k| AXES.map(|s| all[2 * k + s].into())));
            return (PairData { lb, ub, margin }, None);
        }
        let pair = self.bench().cloned().unwrap_or_default().pair();
        (pair.data(), Some(pair))
    }

    /// Those on a page.
    pub fn facts(&self) -> Vec<&Fact> {
        if let Self::Page(blocks) = self { blocks.iter().flat_map(Block::facts).collect() } else { Vec::new() }
    }

    pub fn check(&self) -> Result<(), String> {
        self.bench().map(Bench::check).transpose()?;
        let is_formulation = |subject: &Subject| subject.variant().is_some();
        match self {
            Self::Page(blocks) => blocks.iter().try_for_each(Block::check),
            Self::Shadows { of, .. } if !of.iter().all(is_formulation) => {
                Err("shadows are cast by formulations, such as `su` or `sb-l+static`".to_owned())
            }
            Self::Omatic { of, .. } if !is_formulation(of) => {
                Err("the Ideal O'Matic judges a formulation, such as `su` or `sb-l+static`".to_owned())
            }
            Self::Proof(Formulation::SbL) => Err("SB-L is not ideal, so it has no proof; choose su, ru or sb-m".into()),
            _ => Ok(()),
        }
    }
}
