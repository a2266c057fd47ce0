//! Names for a model's columns and rows. Objects are numbered from one, so no user's text gets into a name.

use super::{Model, ModelPair, RowKind};

impl ModelPair {
    pub fn labels(&self) -> [String; 2] {
        self.objects.map(|object| (object + 1).to_string())
    }
}

impl Model {
    pub fn column_names(&self) -> Vec<String> {
        let mut names: Vec<String> =
            (1..=self.objects.len()).flat_map(|object| ["x", "y"].map(|axis| format!("c_{object}_{axis}"))).collect();
        names.push("h".to_owned());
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
