//! A room's MILP as an LP or MPS file for other solvers, with its branching priorities in an ORD file beside it.

use crate::files::reading::text::shortened;
use crate::files::{Content, Destination, FileError, extension};
use crate::formulation::{Model, ModelOptions, Sense};
use crate::layout::{Layout, Objective};
use crate::solve::study_model;
use std::path::Path;

/// Some solvers refuse a line of more than 255 characters.
const TERMS_PER_LINE: usize = 5;

pub fn is_model_path(path: &Path) -> bool {
    matches!(extension(path).as_str(), "lp" | "mps")
}

/// Writes MPS if the path ends in `.mps`, and LP otherwise, with the priorities beside it.
pub fn export(
    path: &Path,
    inputs: &[&Path],
    layout: &Layout,
    options: ModelOptions,
    objective: Option<Objective>,
) -> Result<(), FileError> {
    let destination = Destination::new(path, Content::Model, inputs)?;
    let beside = Destination::new(&path.with_extension("ord"), Content::Priorities, inputs)?;
    let (problem, model) =
        study_model(layout, options, objective, None).map_err(|cause| FileError::new(path, cause))?;
    let kind = match model.objective {
        Objective::Height => "strip packing",
        Objective::Flow => "floor layout",
    };
    let mut comments =
        vec![format!("{} {kind} model from Elbowroom; lengths in: {}", options.formulation.title(), layout.unit.key())];
    let names = (0..problem.objects.len()).map(|object| shortened(problem.name(layout, object), 60));
    comments.extend((1..).zip(names).map(|(number, name)| format!("object {number}: {name}")));
    let ends = problem.links.iter().map(|link| link.ends.map(|end| end + 1));
    comments.extend((1..).zip(ends).map(|(number, [from, to])| format!("flow {number}: object {from} to object {to}")));
    let text = if extension(path) == "mps" { mps(&model, &comments) } else { lp(&model, &comments) };
    destination.write(text)?;
    beside.write(priorities(&model))
}

/// Thirteen digits drop the noise that converting to the layout's unit leaves.
fn number(value: f64) -> String {
    (format!("{value:.12e}").parse().unwrap_or(value) + 0.0).to_string()
}

fn lp(model: &Model, comments: &[String]) -> String {
    let columns = model.column_names();
    let mut lines: Vec<String> = comments.iter().map(|comment| format!("\\ {comment}")).collect();
    let objective = format!(" {}: {}", model.objective.noun(), columns[model.cost_column()]);
    lines.extend(["Minimize", &objective, "Subject To"].map(str::to_owned));
    for (row, name) in model.rows.iter().zip(model.row_names()) {
        let term = |&(column, weight): &(usize, f64)| {
            format!(" {} {} {}", if weight < 0.0 { '-' } else { '+' }, number(weight.abs()), columns[column])
        };
        let sense = match row.sense {
            Sense::AtMost => "<=",
            Sense::AtLeast => ">=",
            Sense::Equal => "=",
        };
        let parts: Vec<String> =
            row.terms.chunks(TERMS_PER_LINE).map(|terms| terms.iter().map(term).collect()).collect();
        lines.push(format!(" {name}:{} {sense} {}", parts.join("\n  "), number(row.rhs)));
    }
    let of_kind = |binary: bool| model.columns.iter().zip(&columns).filter(move |(column, _)| column.binary == binary);
    lines.push("Bounds".to_owned());
    lines.extend(
        of_kind(false).map(|(column, name)| format!(" {} <= {name} <= {}", number(column.lower), number(column.upper))),
    );
    lines.extend(of_kind(true).next().map(|_| "Binaries".to_owned()));
    lines.extend(of_kind(true).map(|(_, name)| format!(" {name}")));
    lines.join("\n") + "\nEnd\n"
}

/// Free MPS, as the names are longer than eight characters.
fn mps(model: &Model, comments: &[String]) -> String {
    let (columns, rows) = (model.column_names(), model.row_names());
    let mut lines: Vec<String> = comments.iter().map(|comment| format!("* {comment}")).collect();
    let objective = model.objective.noun();
    lines.extend(["NAME elbowroom FREE", "ROWS", &format!(" N {objective}")].map(str::to_owned));
    let mut entries: Vec<Vec<(&str, f64)>> = vec![Vec::new(); columns.len()];
    for (row, name) in model.rows.iter().zip(&rows) {
        let sense = match row.sense {
            Sense::AtMost => 'L',
            Sense::AtLeast => 'G',
            Sense::Equal => 'E',
        };
        lines.push(format!(" {sense} {name}"));
        row.terms.iter().for_each(|&(column, weight)| entries[column].push((name, weight)));
    }
    lines.push("COLUMNS".to_owned());
    let of_kind = |binary: bool| (0..columns.len()).filter(move |&column| model.columns[column].binary == binary);
    for binary in [false, true] {
        lines.extend(binary.then(|| " first 'MARKER' 'INTORG'".to_owned()));
        for column in of_kind(binary) {
            // A column in no row must still be named here.
            let is_cost = column == model.cost_column();
            let cost = (is_cost || entries[column].is_empty()).then_some((objective, f64::from(is_cost)));
            lines.extend(
                cost.iter()
                    .chain(&entries[column])
                    .map(|(row, weight)| format!(" {} {row} {}", columns[column], number(*weight))),
            );
        }
    }
    lines.extend([" last 'MARKER' 'INTEND'", "RHS"].map(str::to_owned));
    lines.extend(
        model
            .rows
            .iter()
            .zip(&rows)
            .filter(|(row, _)| row.rhs != 0.0)
            .map(|(row, name)| format!(" rhs {name} {}", number(row.rhs))),
    );
    lines.push("BOUNDS".to_owned());
    for (column, name) in model.columns.iter().zip(&columns) {
        lines.extend(
            [("LO", column.lower), ("UP", column.upper)]
                .map(|(side, bound)| format!(" {side} bounds {name} {}", number(bound))),
        );
    }
    lines.join("\n") + "\nENDATA\n"
}

/// Solvers take small whole priorities, so each binary gets the rank of its value in the paper's formula.
fn priorities(model: &Model) -> String {
    let binaries = || model.columns.iter().zip(model.column_names()).filter(|(column, _)| column.binary);
    let mut values: Vec<f64> = binaries().map(|(column, _)| column.priority).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    binaries()
        .map(|(column, name)| format!("{name} {}\n", values.partition_point(|&value| value <= column.priority)))
        .collect()
}
