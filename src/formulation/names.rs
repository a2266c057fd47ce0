//! Names for a model's columns and rows. Objects are numbered from one, so no user's text gets into a name.

use super::{Model, ModelPair, RowKind};
use crate::layout::Objective;

impl ModelPair {
    pub fn labels(&self) -> [String; 2] {
        let rule = self.spacing.map(|number| format!("r{number}")).unwrap_or_default();
        self.objects.map(|object| format!("{}{rule}", object + 1))
    }
}

impl Model {
    pub fn column_names(&self) -> Vec<String> {
        let mut names: Vec<String> =
            (1..=self.objects.len()).flat_map(|object| ["x", "y"].map(|axis| format!("c_{object}_{axis}"))).collect();
        names.push(match self.objective {
            Objective::Height => "h".to_owned(),
            Objective::Flow => "z".to_owned(),
        });
        names.extend((1..=self.link_count).flat_map(|link| ["x", "y"].map(|axis| format!("t_{link}_{axis}"))));
        for pair in &self.pairs {
            let ([i, j], formulation) = (pair.labels(), self.options.formulation);
            names.extend(formulation.auxiliaries().map(|variable| formulation.variable_name(variable, [&i, &j])));
        }
        names
    }

    pub fn row_names(&self) -> Vec<String> {
        let numbered = |(number, kind): (usize, RowKind)| format!("{}_{number}", kind.name([""; 2]));
        let mut names: Vec<String> = (1..).zip(self.rows.iter().map(|row| row.kind)).map(numbered).collect();
        for pair in &self.pairs {
            let [i, j] = pair.labels();
            pair.rows.clone().for_each(|row| names[row] = self.rows[row].kind.name([&i, &j]));
        }
        names
    }
}
