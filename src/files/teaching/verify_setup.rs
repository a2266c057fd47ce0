//! What the Verify view is asked, as a file. Numbers are exact strings, and a model travels as its text.

use super::handout::{self, Kind};
use crate::files::FileError;
use crate::files::reading::limits;
use crate::formulation::{Formulation, PairData};
use crate::ideal::rational::{self, LARGEST, magnitude, readable};
use crate::ideal::{Body, Pair, Rational, Variant};
use serde::{Deserialize, Serialize};
use std::path::Path;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct VerifySetup {
    pub source: Source,
    pub pair: Pair,
    pub names: [String; 2],
    pub parameters: Option<PairData<Rational>>,
    pub model: Option<ModelText>,
    pub variant: Variant,
    pub tab: Tab,
    /// The projection's.
    pub axes: Option<[String; 2]>,
    pub vertex: Option<Vec<Rational>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    Sizes,
    Parameters,
    Model,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tab {
    Vertices,
    Projection,
    Omatic,
    AllSizes,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModelText {
    pub name: String,
    pub text: Arc<str>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct Exact(Rational);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SetupFile {
    elbowroom: Kind,
    version: u32,
    source: Source,
    region: [Exact; 2],
    objects: [ObjectFile; 2],
    parameters: Option<ParametersFile>,
    model: Option<ModelText>,
    formulation: Formulation,
    static_bounds: bool,
    tab: Tab,
    axes: Option<[String; 2]>,
    /// A vertex may have more digits than a typed number, and is then merely not found again.
    vertex: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ObjectFile {
    name: String,
    size: [Exact; 2],
    left_bottom: [Exact; 2],
    right_top: [Exact; 2],
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ParametersFile {
    lb: [[Exact; 2]; 2],
    ub: [[Exact; 2]; 2],
    margins: [[Exact; 2]; 2],
}

impl TryFrom<String> for Exact {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        let value = rational::parse(&text)?;
        (magnitude(&value) <= LARGEST.into()).then_some(Self(value)).ok_or(format!("a number may be at most {LARGEST}"))
    }
}

impl From<Exact> for String {
    fn from(Exact(value): Exact) -> Self {
        readable(&value)
    }
}

impl VerifySetup {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        handout::open(path, 8 * limits::MEGABYTE, Self::read)
    }

    pub fn read(text: &str) -> Result<Self, String> {
        let file: SetupFile = Kind::Verify.parse(text)?;
        let plain = |values: [Exact; 2]| values.map(|Exact(value)| value);
        let names = file.objects.each_ref().map(|object| object.name.clone());
        let body =
            |it: ObjectFile| Body { size: plain(it.size), low: plain(it.left_bottom), high: plain(it.right_top) };
        let pair = Pair { region: plain(file.region), bodies: file.objects.map(body) };
        let mut sizes = pair.bodies.iter().flat_map(|body| &body.size).chain(&pair.region);
        if sizes.any(Rational::is_zero)
            || pair.bodies.iter().flat_map(Body::lengths).chain(&pair.region).any(|length| *length < Rational::ZERO)
        {
            return Err("the region and the sizes must be more than zero, and no clearance negative".to_owned());
        }
        let data =
            |it: ParametersFile| PairData { lb: it.lb.map(plain), ub: it.ub.map(plain), margin: it.margins.map(plain) };
        Ok(Self {
            source: file.source,
            pair,
            names,
            parameters: file.parameters.map(data),
            model: file.model,
            variant: Variant { formulation: file.formulation, static_bounds: file.static_bounds },
            tab: file.tab,
            axes: file.axes,
            vertex: file.vertex.and_then(|point| point.iter().map(|text| rational::parse(text).ok()).collect()),
        })
    }

    pub fn write(&self) -> String {
        let exact = |values: [Rational; 2]| values.map(Exact);
        let object = |k: usize| {
            let (name, Body { size, low, high }) = (self.names[k].clone(), self.pair.bodies[k].clone());
            ObjectFile { name, size: exact(size), left_bottom: exact(low), right_top: exact(high) }
        };
        let parameters = |PairData { lb, ub, margin }: PairData<Rational>| ParametersFile {
            lb: lb.map(exact),
            ub: ub.map(exact),
            margins: margin.map(exact),
        };
        let file = SetupFile {
            elbowroom: Kind::Verify,
            version: handout::VERSION,
            source: self.source,
            region: exact(self.pair.region.clone()),
            objects: [0, 1].map(object),
            parameters: self.parameters.clone().map(parameters),
            model: self.model.clone(),
            formulation: self.variant.formulation,
            static_bounds: self.variant.static_bounds,
            tab: self.tab,
            axes: self.axes.clone(),
            vertex: self.vertex.as_ref().map(|point| point.iter().map(readable).collect()),
        };
        serde_json::to_string_pretty(&file).expect("it holds only strings and lists") + "\n"
    }
}
