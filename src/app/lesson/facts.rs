//! Works out the facts that a lesson's conclusions name.

use crate::files::teaching::lesson::{Exhibit, Fact, Measure, Scope, Value};
use crate::formulation::{PairVariable, RowKind, WAYS};
use crate::ideal::all_sizes::{self, Outcome};
use crate::ideal::bench::{Bench, State};
use crate::ideal::rational::approximate;
use crate::ideal::{Variant, enumerate, hypotheses};
use crate::layout::{Cost, Item, Y};
use crate::solve::experiment::{Line, Metric, Run, Study, Summary, Triples, Verdict};
use crate::solve::{Fate, TreeNode};
use crate::stop::Stop;

pub struct Evidence<'a> {
    pub exhibit: &'a Exhibit,
    pub bench: &'a Bench,
    pub runs: &'a [Run],
}

fn count(count: usize) -> Option<Value> {
    Some(Value::of(count as f64))
}

impl Evidence<'_> {
    pub fn value(&self, fact: &Fact) -> Option<Value> {
        match fact.measure.scope() {
            Scope::Bench => self.on_bench(fact).map(Value::of),
            Scope::Pair => self.of_pair(fact.measure, fact.subject.variant()?),
            Scope::Triples if matches!(self.exhibit, Exhibit::MisreadTriples) => {
                of_triples(fact.measure, &Triples::misread())
            }
            Scope::Triples => of_triples(fact.measure, &Triples::of(fact.subject.variant()?.formulation)),
            Scope::Runs => {
                let named = |run: &&Run| run.status().is_some() && fact.subject.covers(&run.settings);
                of_runs(fact.measure, &self.runs.iter().filter(named).collect::<Vec<_>>())
            }
        }
    }

    fn on_bench(&self, fact: &Fact) -> Option<f64> {
        let (bench, side) = (self.bench, fact.subject.side(self.bench));
        match fact.measure {
            Measure::Overlap => Some(bench.overlap()),
            Measure::Intrusions => Some(bench.intrusions() as f64),
            Measure::Broken => Some(bench.count(side?, State::Broken) as f64),
            Measure::BrokenBounds => Some(bench.broken_dynamic_bounds(side?) as f64),
            Measure::Binding => Some(bench.count(side?, State::Binds) as f64),
            Measure::LetsThrough => bench.let_through(side?),
            Measure::Undecided => Some(side?.undecided() as f64),
            Measure::LowestSwitch => side?.switches().into_iter().reduce(f64::min),
            Measure::HighestSwitch => side?.switches().into_iter().reduce(f64::max),
            Measure::Encodings => Some(bench.encodings(side?) as f64),
            _ => None,
        }
    }

    fn of_pair(&self, measure: Measure, variant: Variant) -> Option<Value> {
        let (data, _) = self.exhibit.pair();
        let rows = variant.formulation.rows(&data, variant.static_bounds);
        let found = || enumerate(&variant.relaxation(&data), &Stop::default());
        let [left_of, ..] = hypotheses(&data);
        match measure {
            Measure::BigM => {
                let row = rows.iter().find(|row| row.kind == RowKind::Precedence(WAYS[0]))?;
                let (_, weight) = row.terms.iter().find(|term| term.0 == PairVariable::Indicator(0))?;
                Some(Value::of(approximate(weight).abs()))
            }
            Measure::Margin => Some(Value::of(approximate(&left_of.margin))),
            Measure::Room => Some(Value::of(approximate(&left_of.room))),
            Measure::Inequalities => match all_sizes::decide(variant, &Stop::default()) {
                Outcome::Proved(certificate) => count(certificate.steps.len()),
                Outcome::Refuted(_) | Outcome::Unknown(_) => None,
            },
            Measure::PairRows => count(rows.len()),
            Measure::PairBinaries => count(variant.formulation.indicator_count()),
            Measure::Vertices => count(found().vertices.len()),
            Measure::Fractional => count(found().fractional_count()),
            Measure::Penalty => {
                found().max_penalty().map(|it| Value { number: Some(approximate(it)), text: it.to_string() })
            }
            _ => None,
        }
    }
}

fn of_triples(measure: Measure, triples: &Triples) -> Option<Value> {
    match measure {
        Measure::Choices => count(triples.choices.len()),
        Measure::Kept => count(triples.count(Verdict::Kept)),
        Measure::Twins => count(triples.count(Verdict::Twin)),
        Measure::Cycles => count(triples.count(Verdict::Cycle)),
        Measure::Placements => count(Triples::layouts().count()),
        Measure::Lost => count(triples.lost()),
        _ => None,
    }
}

fn of_runs(measure: Measure, runs: &[&Run]) -> Option<Value> {
    let mean = |metric: Metric| metric.spread(runs.iter().copied()).map(|spread| spread.mean);
    let line = |metric: Metric, sign: f64| {
        let summary = Summary::of(runs.iter().copied());
        let rated = |line: &Line<'_>| Some((sign * line.spread(metric)?.mean, line.runs[0].title()));
        let (_, text) = summary.lines.iter().filter_map(rated).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Value { number: None, text })
    };
    match measure {
        Measure::Runs => count(runs.len()),
        Measure::Proved => count(runs.iter().filter(|run| run.is_proved()).count()),
        Measure::Nodes => mean(Metric::Nodes).map(|nodes| Value { number: Some(nodes), text: format!("{nodes:.0}") }),
        Measure::Seconds => mean(Metric::Seconds).map(Value::roughly),
        Measure::FewestNodes => line(Metric::Nodes, 1.0),
        Measure::MostNodes => line(Metric::Nodes, -1.0),
        Measure::Fastest => line(Metric::Seconds, 1.0),
        _ => {
            let values = runs.iter().map(|run| of_run(measure, run)).collect::<Option<Vec<f64>>>()?;
            let (first, mean) = (*values.first()?, values.iter().sum::<f64>() / values.len() as f64);
            let text = crate::ideal::notation::decimal((mean * 100.0).round() / 100.0);
            let agree = values.iter().all(|value| (value - first).abs() < 1e-6);
            Some(Value { number: Some(mean), text: if agree { text } else { format!("{text} on average") } })
        }
    }
}

fn of_run(measure: Measure, run: &Run) -> Option<f64> {
    let (layout, found) = (&run.instance.layout, &run.findings);
    let number = |cost: Option<Cost>| cost.map(|cost| cost.number(layout.unit));
    let nodes = |wanted: fn(&TreeNode) -> bool| Some(found.nodes.iter().filter(|node| wanted(node)).count() as f64);
    let area = |item: &Item| item.footprint.size.iter().map(|&side| layout.unit.number(side)).product::<f64>();
    match measure {
        Measure::Rows => found.size.map(|size| size.rows as f64),
        Measure::Binaries => found.size.map(|size| size.binaries as f64),
        Measure::Start => number(found.start),
        Measure::Best => number(run.latest().cost),
        Measure::Root => number(run.latest().stats.root_bound),
        Measure::Relaxation => Study::of(run).map(|study| study.values[study.model.cost_column()]),
        Measure::Tallest => {
            layout.items.iter().map(|it| it.standing().extent(Y)).max().map(|it| layout.unit.number(it))
        }
        Measure::AreaBound => Some(layout.items.iter().map(area).sum::<f64>() / layout.unit.number(layout.room.width)),
        Measure::Pairs => Study::of(run).map(|study| study.model.pairs.len() as f64),
        Measure::FractionalPairs => Study::of(run).map(|study| study.fractional_pairs().count() as f64),
        Measure::TreeNodes => nodes(|_| true),
        Measure::Branched => nodes(|node| matches!(node.fate, Fate::Branched { .. })),
        Measure::Conflicts => nodes(|node| matches!(node.fate, Fate::Conflict(_))),
        Measure::Improvements => nodes(|node| node.found.is_some()),
        _ => None,
    }
}
