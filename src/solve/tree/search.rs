//! The tree search. No step reads the clock, so a run repeats exactly.

use super::Program;
use super::branching::{Brancher, is_fractional};
use super::cuts::gomory_cuts;
use super::dive::Diver;
use super::domain::{Domain, Rows, Signed, TOLERANCE, literal};
use super::nodes::{Decision, Node, OpenNodes};
use super::relaxation::{Relaxation, Verdict};
use crate::solve::{Branch, Conflict, Fate, Source, Stats, TreeNode};
use crate::stop::Stop;
use std::rc::Rc;
use std::time::{Duration, Instant};

const CUT_ROUNDS: usize = 8;
/// The heuristic gets one part of the work in this many.
const HEURISTIC_SHARE: u64 = 8;
const REPORT_INTERVAL: Duration = Duration::from_millis(25);

pub struct Options {
    pub cuts: bool,
    pub heuristics: bool,
    pub priorities: bool,
    pub node_limit: u64,
    /// Makes LPs fail, to test that failures do no harm.
    pub iteration_limit: Option<i32>,
    pub seed: u64,
}

/// The search's only link to what the numbers mean.
pub trait Host {
    /// Only objective values up to this are still of interest.
    fn cutoff(&self) -> f64;
    /// The place of a bound among the values that the objective can take.
    fn rank(&self, bound: f64) -> i128;
    /// Judges whole binaries exactly, and returns whether they improve on the incumbent.
    fn offer(&mut self, values: &[f64], source: Source) -> bool;
    fn progress(&mut self, lowest_open: Option<f64>, stats: Stats, root_bound: Option<f64>);
    fn relaxation(&mut self, values: &[f64]);
    /// The objective value of the best layout so far.
    fn incumbent(&self) -> Option<f64>;
    fn node(&mut self, node: TreeNode);
}

pub struct Search<'a> {
    program: &'a Program<'a>,
    options: Options,
    host: &'a mut dyn Host,
    stop: &'a Stop,
    domain: Domain,
    /// The decisions that the domain stands at, one for each of its levels.
    path: Vec<Signed>,
    relaxation: Relaxation<'a>,
    brancher: Brancher,
    diver: Option<Diver>,
    open: OpenNodes,
    incumbent: Option<Vec<f64>>,
    nodes: u64,
    /// The nodes, and those that were closed unseen.
    visits: u32,
    cuts: u64,
    root_bound: Option<f64>,
}

/// What is known of a node after its LP.
struct Finding {
    /// None while it is open.
    fate: Option<Fate>,
    bound: f64,
    point: Option<Vec<f64>>,
}

impl<'a> Search<'a> {
    pub fn new(
        program: &'a Program<'a>,
        options: Options,
        start: Option<Vec<f64>>,
        host: &'a mut dyn Host,
        stop: &'a Stop,
    ) -> Option<Self> {
        let rows = Rows::of(program);
        let mut relaxation = Relaxation::new(program, stop)?;
        options.iteration_limit.inspect(|&limit| relaxation.lp.limit_iterations(limit));
        Some(Self {
            diver: options.heuristics.then(|| Diver::new(Domain::new(program, rows.clone()), options.seed)),
            domain: Domain::new(program, rows),
            brancher: Brancher::new(program.columns.len(), options.priorities, options.seed),
            path: Vec::new(),
            open: OpenNodes::default(),
            incumbent: start,
            nodes: 0,
            visits: 0,
            cuts: 0,
            root_bound: None,
            program,
            options,
            host,
            stop,
            relaxation,
        })
    }

    pub fn run(mut self) {
        let mut bound = self.program.columns[self.program.objective].lower;
        if let Verdict::Point(values, relaxed) = self.relaxation.solve(None) {
            self.host.relaxation(&values);
            bound = relaxed;
        }
        let mut next = Some(Node { decision: None, bound, moved: 1.0, parent: 0 });
        let mut report_due = Instant::now();
        while let Some(node) = next.take().or_else(|| self.open.pop()) {
            let halted = self.stop.requested() || self.nodes >= self.options.node_limit;
            if halted || Instant::now() >= report_due {
                self.report(Some(self.open.lowest_bound().map_or(node.bound, |bound| bound.min(node.bound))));
                report_due = Instant::now() + REPORT_INTERVAL;
            }
            if halted {
                return;
            }
            next = self.visit(&node);
        }
        self.report(None);
    }

    fn report(&mut self, lowest_open: Option<f64>) {
        let stats = Stats {
            nodes: self.nodes,
            iterations: self.relaxation.iterations,
            cuts: Some(self.cuts),
            ..Stats::default()
        };
        self.host.progress(lowest_open, stats, self.root_bound);
    }

    /// Returns the child to go on with, if the node branches.
    fn visit(&mut self, node: &Node) -> Option<Node> {
        let incumbent = self.host.incumbent();
        let finding = self.examine(node);
        if node.decision.is_none() {
            self.root_bound = Some(if finding.fate.is_none() { finding.bound } else { f64::INFINITY });
        }
        let fate = finding.fate.unwrap_or_else(|| self.split_or_settle(finding.point.as_deref()));
        let child =
            if let Fate::Branched { column, .. } = fate { Some(self.branch(node, column, &finding)) } else { None };
        if let Some(point) = finding.point.as_ref().filter(|_| child.is_some()) {
            self.try_heuristic(point);
        }
        if (self.visits as usize) < TreeNode::MOST {
            let branch = node.decision.as_ref().map(|decision| {
                let column = decision.literal / 2;
                Branch { parent: node.parent as usize, column, value: decision.literal == literal(column, true) }
            });
            let found = self.host.incumbent().filter(|&now| Some(now) != incumbent);
            let centres = finding.point.unwrap_or_default();
            self.host.node(TreeNode { branch, bound: finding.bound, incumbent, found, fate, centres });
        }
        self.visits = self.visits.saturating_add(1);
        child
    }

    fn split_or_settle(&mut self, point: Option<&[f64]>) -> Fate {
        if let Some(column) = self.brancher.choose(self.program.columns, &self.domain, point) {
            return Fate::Branched { column, value: point.map(|point| point[column]) };
        }
        // Every binary is fixed, so the host's exact judgement settles the node without an LP.
        let fixed: Vec<f64> = (0..self.program.columns.len()).map(|column| self.domain.bounds(column)[0]).collect();
        self.offer(&fixed, Source::Search);
        Fate::Settled
    }

    fn examine(&mut self, node: &Node) -> Finding {
        let mut finding = Finding { fate: None, bound: node.bound, point: None };
        if node.decision.is_some() && node.bound > self.host.cutoff() + TOLERANCE {
            return Finding { fate: Some(Fate::Inherited), ..finding };
        }
        if node.decision.is_some() && self.domain.exhausted {
            return Finding { fate: Some(Fate::Conflict(Conflict::Everywhere)), ..finding };
        }
        self.nodes += 1;
        let verdict = match self.go_to(&node.path()) {
            false => None,
            true if node.decision.is_none() && self.options.cuts => Some(self.solve_with_cuts()),
            true => Some(self.relaxation.solve(Some(&self.domain))),
        };
        let mut reached = self.host.cutoff();
        match verdict {
            None => finding.fate = Some(Fate::Conflict(self.domain.conflict)),
            Some(Verdict::Closed(proof)) => {
                self.domain.learn_from_row(&proof);
                finding.fate = Some(Fate::NoPoint);
            }
            // The node keeps its parent's bound and is split blindly.
            Some(Verdict::Failed) => return finding,
            Some(Verdict::Point(values, bound)) => {
                (reached, finding.bound) = (bound, bound.max(node.bound));
                let whole = !values
                    .iter()
                    .zip(self.program.columns)
                    .any(|(&value, column)| column.binary && is_fractional(value));
                let improved = whole && self.offer(&values, Source::Search);
                let closed = finding.bound > self.host.cutoff() + TOLERANCE;
                finding.fate = closed.then_some(if improved { Fate::Layout } else { Fate::Outbid });
                finding.point = Some(values);
            }
        }
        if let Some(decision) = &node.decision {
            self.brancher.record_gain(decision.literal, reached - node.bound, node.moved);
        }
        finding
    }

    /// Moves the domain to a node, and returns whether propagation leaves anything there.
    fn go_to(&mut self, path: &[Signed]) -> bool {
        self.domain.forget();
        self.domain.cap(self.program.objective, self.host.cutoff());
        let common = self.path.iter().zip(path).take(self.domain.level()).take_while(|(a, b)| a == b).count();
        self.domain.backtrack(common);
        self.path = path.to_vec();
        let mut alive = self.domain.propagate();
        for &literal in &path[common..] {
            if alive && self.domain.holds(literal ^ 1) {
                (alive, self.domain.conflict) = (false, Conflict::Implied);
            }
            if !alive {
                break;
            }
            let before = self.domain.trail.len();
            self.domain.decide(literal);
            alive = self.domain.propagate();
            if self.domain.level() == path.len() {
                self.brancher.record_inferences(literal, self.domain.trail.len() - before);
            }
        }
        if !alive {
            self.domain.backtrack(self.domain.level().saturating_sub(1));
        }
        alive
    }

    fn solve_with_cuts(&mut self) -> Verdict {
        for round in 0..=CUT_ROUNDS {
            let verdict = self.relaxation.solve(Some(&self.domain));
            let Verdict::Point(values, _) = &verdict else { return verdict };
            let cuts =
                if round < CUT_ROUNDS { gomory_cuts(&mut self.relaxation, &self.domain, values) } else { Vec::new() };
            if cuts.is_empty() {
                self.relaxation.drop_slack_cuts(values);
                return verdict;
            }
            self.cuts += cuts.len() as u64;
            self.relaxation.add_cuts(cuts);
        }
        Verdict::Failed
    }

    /// Queues the child with a zero and returns that with a one, which propagates more and ends dives sooner.
    fn branch(&mut self, node: &Node, column: usize, finding: &Finding) -> Node {
        let value = finding.point.as_ref().map_or(0.5, |point| point[column]);
        let child = |side: bool| Node {
            decision: Some(Rc::new(Decision { literal: literal(column, side), above: node.decision.clone() })),
            bound: finding.bound,
            moved: (f64::from(side) - value).abs(),
            parent: self.visits,
        };
        self.open.push(self.host.rank(finding.bound), child(false));
        child(true)
    }

    fn offer(&mut self, values: &[f64], source: Source) -> bool {
        let improved = self.host.offer(values, source);
        if improved {
            self.incumbent = Some(values.to_vec());
        }
        improved
    }

    fn try_heuristic(&mut self, point: &[f64]) {
        let allowance = (self.domain.work + self.relaxation.work) / HEURISTIC_SHARE;
        let Some(diver) = self.diver.as_mut().filter(|diver| diver.domain.work <= allowance) else { return };
        diver.domain.cap(self.program.objective, self.host.cutoff());
        if let Some(values) = diver.dive(point, self.incumbent.as_deref(), || self.stop.requested()) {
            self.offer(&values, Source::Heuristic);
        }
    }
}
