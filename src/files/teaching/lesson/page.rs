//! A page of a lesson: headings, text, formulas and tables, whose figures are facts.

use super::wording::{Fact, Facts, Template};
use crate::files::reading::limits;
use crate::formulation::Formulation;
use crate::ideal::bench::Bench;
use crate::ideal::compact::Line;
use serde::Deserialize;

/// Stands for a fact that the runs have not given yet.
pub const AWAITED: &str = "…";
const MOST_COLUMNS: usize = 8;

/// Its texts are templates in a file, and strings once their facts are filled in.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Block<T = Template> {
    Heading(String),
    Text(T),
    Math(Vec<Line>),
    /// The first row holds the headings.
    Table(Vec<Vec<T>>),
    /// Its compact form and its theorem.
    Form(Formulation),
    /// Two objects side by side, with their margin and their bounds measured.
    Margin(Bench),
}

impl Block {
    pub fn facts(&self) -> Vec<&Fact> {
        match self {
            Self::Text(text) => text.facts().collect(),
            Self::Table(rows) => rows.iter().flatten().flat_map(Template::facts).collect(),
            Self::Heading(_) | Self::Math(_) | Self::Form(_) | Self::Margin(_) => Vec::new(),
        }
    }

    pub fn check(&self) -> Result<(), String> {
        match self {
            Self::Table(rows) => {
                let width = rows.first().map_or(0, Vec::len);
                limits::count(width, MOST_COLUMNS, "columns")?;
                let is_even = width > 0 && rows.iter().all(|row| row.len() == width);
                is_even.then_some(()).ok_or("a table needs headings, and in each row one cell for each".to_owned())
            }
            Self::Margin(bench) => bench.check(),
            Self::Heading(_) | Self::Text(_) | Self::Math(_) | Self::Form(_) => Ok(()),
        }
    }

    pub fn filled(&self, facts: Facts<'_>) -> Block<String> {
        let fill = |template: &Template| template.text(facts).unwrap_or(AWAITED.to_owned());
        match self {
            Self::Heading(title) => Block::Heading(title.clone()),
            Self::Text(text) => Block::Text(fill(text)),
            Self::Math(lines) => Block::Math(lines.clone()),
            Self::Table(rows) => Block::Table(rows.iter().map(|row| row.iter().map(fill).collect()).collect()),
            Self::Form(formulation) => Block::Form(*formulation),
            Self::Margin(bench) => Block::Margin(bench.clone()),
        }
    }
}
