//! `elbowroom check`

use super::input::Input;
use super::{Answer, Failure, print, warn};
use crate::files::document::{decimal, number};
use crate::layout::{Finding, Layout, Measure, Report, check};
use serde::Serialize;
use serde_json::value::RawValue;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct ReportJson<'a> {
    valid: bool,
    height: Box<RawValue>,
    measure: Measure,
    cost: Option<Box<RawValue>>,
    violations: Vec<FindingJson<'a>>,
    notices: Vec<FindingJson<'a>>,
}

#[derive(Serialize)]
struct FindingJson<'a> {
    kind: &'static str,
    items: Vec<&'a str>,
    message: String,
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let (layout, _) = arguments.input.read()?;
    let report = check(&layout);
    print(&if arguments.json { json(&layout, &report)? } else { text(&layout, &report) })?;
    if report.truncated {
        warn("There are more findings than are listed.");
    }
    Ok(if report.is_valid() { Answer::Yes } else { Answer::No })
}

fn json(layout: &Layout, report: &Report) -> serde_json::Result<String> {
    let finding = |finding: &Finding| FindingJson {
        kind: finding.kind.key(),
        items: finding.targets().map(|target| layout.name(target)).collect(),
        message: finding.describe(layout),
    };
    serde_json::to_string(&ReportJson {
        valid: report.is_valid(),
        height: number(layout.unit, report.height),
        measure: layout.measure,
        cost: report.cost.map(|cost| decimal(cost.decimal(layout.unit))),
        violations: report.violations.iter().map(finding).collect(),
        notices: report.notices.iter().map(finding).collect(),
    })
}

fn text(layout: &Layout, report: &Report) -> String {
    let verdict = match report.violations.len() {
        0 => "Valid".to_owned(),
        1 => "Not valid: 1 violation".to_owned(),
        count => format!("Not valid: {count} violations"),
    };
    let cost = report.cost.filter(|_| !layout.flows.is_empty());
    let transport = cost.map(|cost| format!(", {}", layout.transport_text(cost))).unwrap_or_default();
    let mut lines = vec![format!("{verdict}, height {}{transport}", layout.unit.format(report.height))];
    lines.extend(
        report.violations.iter().map(|finding| format!("  {}: {}", finding.kind.key(), finding.describe(layout))),
    );
    lines.extend(report.notices.iter().map(|finding| format!("  notice: {}", finding.describe(layout))));
    lines.join("\n")
}
