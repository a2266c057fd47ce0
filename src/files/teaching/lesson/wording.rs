//! The sentences of a conclusion. They hold no result, only the names of facts, such as `{nodes su+cuts}`.

use crate::files::reading::text::excerpt;
use crate::files::teaching::comparison::toggles;
use crate::ideal::Variant;
use crate::ideal::bench::{Bench, Side};
use crate::ideal::notation::decimal;
use crate::solve::{Method, Settings, Toggle, Toggles};
use clap::ValueEnum;
use serde::Deserialize;
use std::cmp::Ordering;

/// docs/lessons.md says what each one is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Measure {
    Overlap,
    Intrusions,
    Broken,
    BrokenBounds,
    Binding,
    LetsThrough,
    Undecided,
    LowestSwitch,
    HighestSwitch,
    Encodings,

    BigM,
    Margin,
    Room,
    PairRows,
    PairBinaries,
    Vertices,
    Fractional,
    Penalty,
    Inequalities,

    Choices,
    Kept,
    Twins,
    Cycles,
    Placements,
    Lost,

    Runs,
    Proved,
    Nodes,
    Seconds,
    Rows,
    Binaries,
    Start,
    Best,
    Root,
    Relaxation,
    Tallest,
    AreaBound,
    Pairs,
    FractionalPairs,
    TreeNodes,
    Branched,
    Conflicts,
    Improvements,
    FewestNodes,
    MostNodes,
    Fastest,
}

/// What a measure is taken from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Bench,
    Pair,
    Triples,
    Runs,
}

/// `su`, `su+static`, `all+cuts` or `all`. A method by itself has every toggle off.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "String")]
pub struct Subject {
    method: Option<Method>,
    toggles: Option<Toggles>,
}

#[derive(Debug)]
pub struct Fact {
    pub measure: Measure,
    pub subject: Subject,
    pub written: String,
}

pub struct Value {
    /// None for a name.
    pub number: Option<f64>,
    pub text: String,
}

/// Gives no value for what did not come about, such as the best cost of a run without a layout.
pub type Facts<'a> = &'a dyn Fn(&Fact) -> Option<Value>;

enum Quantity {
    Number(f64),
    Fact(Fact),
    Ratio(Fact, Fact),
}

/// Comparisons that must all hold.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Condition(Vec<(Quantity, &'static [Ordering], Quantity)>);

enum Part {
    Words(String),
    /// With the noun that follows it, in the singular and the plural.
    Quantity(Quantity, Option<[String; 2]>),
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct Template(Vec<Part>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sentence {
    #[serde(rename = "if")]
    condition: Option<Condition>,
    say: Template,
    #[serde(rename = "else")]
    otherwise: Option<Template>,
}

impl Measure {
    /// The measures are listed by their scopes.
    pub fn scope(self) -> Scope {
        let firsts = [(Self::Runs, Scope::Runs), (Self::Choices, Scope::Triples), (Self::BigM, Scope::Pair)];
        firsts.into_iter().find(|(first, _)| self as u8 >= *first as u8).map_or(Scope::Bench, |(_, scope)| scope)
    }
}

impl TryFrom<String> for Subject {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        let (name, words) = text.split_once('+').map_or((text.as_str(), None), |(name, words)| (name, Some(words)));
        let unknown = |_| format!("`{}` is not su, ru, sb-l, sb-m, auto or all", excerpt(name));
        let method = (name != "all").then(|| Method::from_str(name, true).map_err(unknown)).transpose()?;
        let words = words.or(method.and_then(Method::formulation).map(|_| "plain"));
        Ok(Self { method, toggles: words.map(|words| toggles(words.split('+'))).transpose()? })
    }
}

impl Subject {
    pub fn covers(&self, settings: &Settings) -> bool {
        self.method.is_none_or(|it| it == settings.method) && self.toggles.is_none_or(|it| it == settings.toggles)
    }

    pub fn variant(&self) -> Option<Variant> {
        Some(Variant { formulation: self.method?.formulation()?, static_bounds: self.toggles?[Toggle::StaticBounds] })
    }

    pub fn side<'a>(&self, bench: &'a Bench) -> Option<&'a Side> {
        bench.sides.iter().find(|side| Some(side.variant()) == self.variant())
    }
}

impl Fact {
    fn parse(text: &str) -> Result<Self, String> {
        let (name, subject) = text.trim().split_once(' ').unwrap_or((text.trim(), "all"));
        let measure = Measure::from_str(name, false).map_err(|_| {
            let names = Measure::value_variants().iter().filter_map(Measure::to_possible_value);
            let nearest = names.min_by_key(|known| strsim::osa_distance(known.get_name(), &excerpt(name)));
            let nearest = nearest.as_ref().map_or("", |known| known.get_name());
            format!("there is no fact `{}`; did you mean `{nearest}`?", excerpt(name))
        })?;
        Ok(Self { measure, subject: subject.trim().to_owned().try_into()?, written: text.trim().to_owned() })
    }
}

impl Value {
    pub fn of(number: f64) -> Self {
        Self { number: Some(number), text: decimal(number) }
    }

    /// For a mean or a ratio, whose later digits say nothing.
    pub fn roughly(number: f64) -> Self {
        let step = 10f64.powi(number.abs().max(1e-3).log10().floor() as i32 - 1).min(1.0);
        let text = decimal((number / step).round() * step);
        Self { number: Some(number), text: if text == "1" { "1.0".to_owned() } else { text } }
    }
}

impl Quantity {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(match (text.trim().parse(), text.split_once('/')) {
            (Ok(number), _) => Self::Number(number),
            (_, Some((above, below))) => Self::Ratio(Fact::parse(above)?, Fact::parse(below)?),
            (_, None) => Self::Fact(Fact::parse(text)?),
        })
    }

    fn facts(&self) -> Vec<&Fact> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Fact(fact) => vec![fact],
            Self::Ratio(above, below) => vec![above, below],
        }
    }

    fn value(&self, facts: Facts<'_>) -> Option<Value> {
        match self {
            Self::Number(number) => Some(Value::of(*number)),
            Self::Fact(fact) => facts(fact),
            Self::Ratio(above, below) => {
                Some(facts(above)?.number? / facts(below)?.number?).filter(|it| it.is_finite()).map(Value::roughly)
            }
        }
    }
}

impl TryFrom<String> for Condition {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        use Ordering::*;
        const RELATIONS: [(&str, &[Ordering]); 5] =
            [("<=", &[Less, Equal]), (">=", &[Greater, Equal]), ("<", &[Less]), (">", &[Greater]), ("=", &[Equal])];
        let comparison = |part: &str| {
            let found = RELATIONS.iter().find_map(|(sign, orders)| Some((part.split_once(sign)?, *orders)));
            let ((left, right), orders) = found.ok_or(format!("`{}` lacks <, <=, =, >= or >", excerpt(part)))?;
            Ok((Quantity::parse(left)?, orders, Quantity::parse(right)?))
        };
        text.split(" and ").map(comparison).collect::<Result<_, String>>().map(Self)
    }
}

impl Condition {
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.0.iter().flat_map(|(left, _, right)| [left, right]).flat_map(Quantity::facts)
    }

    /// None if a fact has no number.
    pub fn holds(&self, facts: Facts<'_>) -> Option<bool> {
        self.0.iter().try_fold(true, |all, (left, orders, right)| {
            let difference = left.value(facts)?.number? - right.value(facts)?.number?;
            let order = if difference.abs() < 1e-6 { Ordering::Equal } else { difference.total_cmp(&0.0) };
            Some(all && orders.contains(&order))
        })
    }
}

impl TryFrom<String> for Template {
    type Error = String;
    fn try_from(text: String) -> Result<Self, String> {
        let (mut parts, mut rest) = (Vec::new(), text.as_str());
        while let Some((before, after)) = rest.split_once('{') {
            let (inside, after) = after.split_once('}').ok_or(format!("`{{{}` is never closed", excerpt(after)))?;
            let (quantity, noun) = inside.split_once('|').map_or((inside, None), |(left, right)| (left, Some(right)));
            let forms = |noun: &str| match noun.split_once('|') {
                Some((one, several)) => [one.to_owned(), several.to_owned()],
                None => [noun.to_owned(), format!("{noun}s")],
            };
            parts.extend([Part::Words(before.to_owned()), Part::Quantity(Quantity::parse(quantity)?, noun.map(forms))]);
            rest = after;
        }
        parts.push(Part::Words(rest.to_owned()));
        Ok(Self(parts))
    }
}

impl Template {
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.0.iter().flat_map(|part| if let Part::Quantity(it, _) = part { it.facts() } else { Vec::new() })
    }

    /// None if a fact is missing.
    pub fn text(&self, facts: Facts<'_>) -> Option<String> {
        let part = |part: &Part| match part {
            Part::Words(words) => Some(words.clone()),
            Part::Quantity(quantity, None) => Some(quantity.value(facts)?.text),
            Part::Quantity(quantity, Some(forms)) => {
                quantity.value(facts).map(|Value { text, .. }| format!("{text} {}", forms[usize::from(text != "1")]))
            }
        };
        self.0.iter().map(part).collect()
    }
}

impl Sentence {
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        let said = [&self.say].into_iter().chain(&self.otherwise).flat_map(Template::facts);
        said.chain(self.condition.iter().flat_map(Condition::facts))
    }

    /// Empty if its condition fails and it has no other wording. None if a fact is missing.
    pub fn text(&self, facts: Facts<'_>) -> Option<String> {
        let holds = self.condition.as_ref().map_or(Some(true), |condition| condition.holds(facts))?;
        let template = if holds { Some(&self.say) } else { self.otherwise.as_ref() };
        template.map_or(Some(String::new()), |template| template.text(facts))
    }
}
