//! A proof for all sizes, as it is saved.

use crate::formulation::Formulation;
use crate::ideal::Variant;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    pub version: u64,
    pub formulation: Formulation,
    pub static_bounds: bool,
    pub steps: Vec<Step>,
}

/// At one vertex of the indicators, the limits of the two `rows`, less that of `shortcut`, sum to at least zero.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// In the order of the variables: each δ, then Δ.
    pub indicators: Vec<u8>,
    pub rows: [String; 2],
    /// The row that bounds the same difference in one step; none if `rows` lead back to their start.
    pub shortcut: Option<String>,
    /// That sum as a combination of the domain's facts, with exact weights of zero or more.
    pub multipliers: BTreeMap<String, String>,
}

impl Certificate {
    pub fn new(Variant { formulation, static_bounds }: Variant, steps: Vec<Step>) -> Self {
        Self { version: VERSION, formulation, static_bounds, steps }
    }

    pub fn variant(&self) -> Variant {
        Variant { formulation: self.formulation, static_bounds: self.static_bounds }
    }

    pub fn to_json(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }

    /// Reads a saved certificate, or the output of `verify --all-sizes --json`.
    pub fn from_json(text: &str) -> Result<Self, String> {
        let outer: serde_json::Value = serde_json::from_str(text).map_err(|error| format!("not JSON: {error}"))?;
        let value = outer.get("certificate").unwrap_or(&outer);
        match value.get("version").and_then(serde_json::Value::as_u64) {
            Some(VERSION) => {
                serde_path_to_error::deserialize(value).map_err(|error| format!("not a certificate: {error}"))
            }
            Some(other) => {
                Err(format!("the certificate has version {other}, and this program reads version {VERSION}"))
            }
            None => Err("not a certificate: it has no version".to_owned()),
        }
    }

    pub fn indicator_vertices(&self) -> usize {
        self.steps.iter().map(|step| &step.indicators).collect::<std::collections::BTreeSet<_>>().len()
    }
}

impl Step {
    /// `lb_1_2_x + prec_1_2_x ≥ lb_2_1_x`, where each name stands for the row's limit.
    pub fn claim(&self) -> String {
        format!("{} + {} ≥ {}", self.rows[0], self.rows[1], self.shortcut.as_deref().unwrap_or("0"))
    }

    /// `room_1_2_x + 2 width_1`
    pub fn reason(&self) -> String {
        let term =
            |(fact, weight): (&String, &String)| if weight == "1" { fact.clone() } else { format!("{weight} {fact}") };
        let terms: Vec<String> = self.multipliers.iter().map(term).collect();
        if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") }
    }
}
