//! Fravel and Hildebrand's Ideal O'Matic: a MILP that picks tight rows so as to maximise the penalty, and a second
//! one that finds dependent rows among those picked. HiGHS proposes; circuits and vertices are confirmed in rationals.

mod circuit;
pub(super) mod lemmas;
mod master;
mod milp;
#[cfg(test)]
mod tests;

use super::algebra::eliminate;
use super::rational::approximate;
use super::system::sum_text;
use super::{Enumeration, Halt, Rational, System, Variant, Verdict, Vertex};
use crate::stop::Stop;
use master::Master;

/// How far HiGHS's bound may lie above the confirmed penalty when the loop ends.
const TOLERANCE: f64 = 1e-6;

/// Rows that may not all be picked.
#[derive(Clone, Debug, PartialEq)]
pub struct Cover {
    pub rows: Vec<usize>,
    /// Weighted by these, the rows' left-hand sides sum to zero. Empty for [`Source::Rounding`].
    pub multipliers: Vec<Rational>,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Lemma,
    /// The minimum-circuit MILP.
    Separation,
    /// Exact elimination, where the MILP's answer was not a circuit in rationals.
    Elimination,
    /// Independent rows whose exact meeting point is not what HiGHS saw.
    Rounding,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Round {
    /// HiGHS's optimum under the covers known before this round.
    pub bound: f64,
    pub covers: Vec<Cover>,
}

#[derive(Clone, Debug, Default)]
pub struct Run {
    /// Rows that the others imply, which are never picked.
    pub redundant: Vec<usize>,
    pub start: Vec<Cover>,
    pub rounds: Vec<Round>,
    /// The best vertex that was confirmed in rationals.
    pub vertex: Option<Vertex>,
    /// None if the relaxation is empty or the run is unfinished. That nothing exceeds it rests on HiGHS.
    pub optimum: Option<Rational>,
    pub halt: Option<Halt>,
}

impl Source {
    pub fn key(self) -> &'static str {
        match self {
            Self::Lemma => "lemma",
            Self::Separation => "separation",
            Self::Elimination => "elimination",
            Self::Rounding => "rounding",
        }
    }
}

impl Cover {
    /// The rows, if they are dependent in rationals, cut down to one circuit.
    fn confirmed(system: &System, rows: &[usize], source: Source) -> Option<Self> {
        let mut circuit = eliminate(system, rows).circuits.into_iter().min_by_key(Vec::len)?;
        circuit.sort_by_key(|term| term.0);
        let multipliers = circuit.iter().map(|term| &term.1 / &circuit[0].1).collect();
        Some(Self { rows: circuit.iter().map(|term| term.0).collect(), multipliers, source })
    }

    /// `lb_1_2_x − ub_1_2_x + prec_1_2_x − 6 min_d_1_2_x = 0`
    pub fn text(&self, system: &System) -> String {
        let names = system.row_names(&self.rows);
        match self.source {
            Source::Rounding => format!("{} (independent, but misjudged by rounding)", names.join(", ")),
            _ => format!("{} = 0", sum_text(self.multipliers.iter().zip(names))),
        }
    }
}

impl Run {
    pub fn covers(&self) -> impl Iterator<Item = &Cover> {
        self.start.iter().chain(self.rounds.iter().flat_map(|round| &round.covers))
    }

    /// None while either has no full answer.
    pub fn agrees_with(&self, found: &Enumeration) -> Option<bool> {
        (self.halt.is_none() && found.halt.is_none()).then(|| {
            self.optimum.as_ref() == found.max_penalty()
                && (self.optimum.is_some() || found.verdict() == Verdict::Empty)
        })
    }

    /// The outcome and how it compares, in a sentence without its full stop.
    pub fn summary(&self, found: &Enumeration) -> String {
        let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let work = format!("{} and {}", counted(self.rounds.len(), "round"), counted(self.covers().count(), "cover"));
        let outcome = match (&self.halt, &self.optimum) {
            (Some(halt), _) => format!("no optimum after {work}: {halt}"),
            (None, Some(optimum)) => format!("optimum {optimum} after {work}"),
            (None, None) => "no feasible point".to_owned(),
        };
        match self.agrees_with(found) {
            Some(true) => outcome + ", which agrees with enumeration",
            Some(false) => outcome + ", which differs from enumeration; HiGHS rounds, so trust the enumeration",
            None => outcome,
        }
    }
}

/// The covers of the paper's lemmas, each confirmed for this relaxation of `variant`.
pub fn lemma_covers(variant: Variant, system: &System) -> Vec<Cover> {
    let mut covers = Vec::new();
    for cover in lemmas::covers(variant, system).iter().filter_map(|rows| Cover::confirmed(system, rows, Source::Lemma))
    {
        if !covers.contains(&cover) {
            covers.push(cover);
        }
    }
    covers
}

pub fn has_lemma_covers(variant: Variant) -> bool {
    !lemmas::names(variant).is_empty()
}

/// Runs the loop from the covers in `start`. `watch` sees the run after each round.
pub fn run(system: &System, start: Vec<Cover>, stop: &Stop, watch: &mut dyn FnMut(&Run)) -> Run {
    let mut run = Run { start, ..Run::default() };
    run.halt = search(system, &mut run, stop, watch).err();
    run
}

fn search(system: &System, run: &mut Run, stop: &Stop, watch: &mut dyn FnMut(&Run)) -> Result<(), Halt> {
    let Some(master) = Master::new(system, &run.start, stop)? else { return Ok(()) };
    run.redundant = master.redundant();
    run.start.retain(|cover| !cover.rows.iter().any(|row| run.redundant.contains(row)));
    let best = |run: &Run| run.vertex.as_ref().map_or(Rational::ZERO, |vertex| vertex.penalty.clone());
    while let Some(pick) = master.solve(run.covers(), stop)? {
        let meeting = eliminate(system, &pick.rows);
        let independent = meeting.circuits.is_empty();
        if independent && system.contains(&meeting.point) {
            let vertex = Vertex::new(system, meeting.point);
            if vertex.penalty >= best(run) {
                run.vertex = Some(vertex);
            }
        }
        // More covers only lower the bound, so a bound of zero ends the search even on dependent rows.
        let settled = pick.bound <= approximate(&best(run)) + TOLERANCE;
        let covers = match (settled, independent) {
            (true, _) => Vec::new(),
            (false, true) => vec![Cover { rows: pick.rows, multipliers: Vec::new(), source: Source::Rounding }],
            (false, false) => circuit::separate(system, &master, pick.rows, stop)?,
        };
        run.rounds.push(Round { bound: pick.bound, covers });
        watch(run);
        if settled {
            run.optimum = Some(best(run));
            return Ok(());
        }
    }
    // The covers have used up every pick, so each vertex has been seen.
    let vertex = run.vertex.as_ref().ok_or(Halt::Solver("HiGHS found no vertex, though there is one".to_owned()))?;
    run.optimum = Some(vertex.penalty.clone());
    Ok(())
}
