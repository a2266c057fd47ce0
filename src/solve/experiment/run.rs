//! One run of an experiment: what was asked, and what it found.

use crate::formulation::ModelSize;
use crate::layout::{Arrangement, Cost, Layout, Objective};
use crate::solve::{Engine, Event, Insight, Outcome, Progress, Request, Settings, Source, Status, TreeNode};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A longer curve is thinned to half.
const MOST_SAMPLES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Start {
    /// The greedy rows, wherever the items stand
    Greedy,
    /// The layout as it is drawn, if that is valid and no worse than the greedy rows
    Drawn,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub name: String,
    pub start: Start,
    /// For a greedy start, only its pinned items have a position.
    pub layout: Layout,
}

/// Cheap to copy.
#[derive(Clone, Debug)]
pub struct Run {
    pub instance: Arc<Instance>,
    pub settings: Settings,
    pub findings: Arc<Findings>,
    /// Left out of plots and summaries.
    pub hidden: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub curve: Vec<Progress>,
    /// What the layout that it began with cost.
    pub start: Option<Cost>,
    /// The best layout.
    pub arrangement: Arrangement,
    /// The region's height and the columns' values at the root, from the tree engine.
    pub relaxation: Option<(i64, Vec<f64>)>,
    pub nodes: Vec<TreeNode>,
    pub size: Option<ModelSize>,
    pub notes: Vec<String>,
    pub end: Option<End>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Reached(Status),
    /// By the user, so its counts say nothing about its formulation.
    Stopped,
    Refused,
}

impl Start {
    pub fn key(self) -> &'static str {
        match self {
            Self::Greedy => "greedy",
            Self::Drawn => "drawn",
        }
    }
}

impl End {
    pub fn key(self) -> &'static str {
        match self {
            Self::Reached(status) => status.key(),
            Self::Stopped => "stopped",
            Self::Refused => "refused",
        }
    }
}

impl Instance {
    pub fn new(name: &str, layout: &Layout, start: Start) -> Self {
        let mut layout = Layout { backdrop: None, variants: Vec::new(), ..layout.clone() };
        for item in layout.items.iter_mut().filter(|item| start == Start::Greedy && !item.pinned) {
            item.position = None;
        }
        Self { name: name.to_owned(), start, layout }
    }
}

impl Run {
    pub fn new(instance: &Arc<Instance>, settings: Settings) -> Self {
        Self { instance: instance.clone(), settings, findings: Arc::default(), hidden: false }
    }

    pub fn request(&self) -> Request {
        Request { layout: self.instance.layout.clone(), settings: self.settings.clone() }
    }

    pub fn objective(&self) -> Objective {
        self.settings.objective_for(&self.instance.layout)
    }

    /// `SU`, or `SU (HiGHS)`
    pub fn solver(&self) -> String {
        let engine = if self.settings.engine == Engine::Highs { " (HiGHS)" } else { "" };
        format!("{}{engine}", self.settings.method.title())
    }

    /// `SU cuts + branch`
    pub fn title(&self) -> String {
        format!("{} {}", self.solver(), self.settings.toggle_summary()).trim_end().to_owned()
    }

    /// Whether the two face the same task, so that only their methods and toggles set them apart.
    pub fn shares_case(&self, other: &Self) -> bool {
        let case = |run: &Self| {
            let Settings { seed, time_limit, node_limit, rule, .. } = run.settings;
            (run.objective(), seed, time_limit, node_limit, rule)
        };
        Arc::ptr_eq(&self.instance, &other.instance) && case(self) == case(other)
    }

    pub fn latest(&self) -> Progress {
        self.findings.curve.last().copied().unwrap_or_default()
    }

    pub fn status(&self) -> Option<Status> {
        if let Some(End::Reached(status)) = self.findings.end { Some(status) } else { None }
    }

    pub fn is_proved(&self) -> bool {
        matches!(self.status(), Some(Status::Optimal | Status::Infeasible))
    }

    /// A height or a transport, for people.
    pub fn cost_text(&self, cost: Cost) -> String {
        self.objective().format(self.instance.layout.unit, cost)
    }

    /// The same for a value from a relaxation, which has no last digit.
    pub fn bound_text(&self, cost: Cost) -> String {
        self.cost_text(Cost::of_height(cost.length().rounded_to(self.instance.layout.unit.one() / 100)))
    }
}

impl Findings {
    pub fn absorb(&mut self, event: Event) {
        match event {
            Event::Incumbent(incumbent) => {
                if incumbent.source == Source::Start {
                    self.start = Some(incumbent.cost);
                }
                self.arrangement = incumbent.arrangement;
            }
            Event::Progress(progress) => {
                if self.curve.len() >= MOST_SAMPLES {
                    self.curve = self.curve.iter().copied().step_by(2).collect();
                }
                self.curve.push(progress);
            }
            Event::Insight(Insight::Relaxation { ceiling, values }) => self.relaxation = Some((ceiling, values)),
            Event::Insight(Insight::Node(node)) => self.nodes.push(node),
        }
    }

    pub fn conclude(&mut self, outcome: Result<Outcome, String>) {
        match outcome {
            Ok(outcome) => {
                self.curve.push(outcome.last);
                self.notes = outcome.reason.into_iter().chain(outcome.notes).collect();
                self.arrangement = outcome.arrangement;
                self.size = outcome.size;
                self.end = Some(End::Reached(outcome.status));
            }
            Err(cause) => (self.notes, self.end) = (vec![cause], Some(End::Refused)),
        }
    }
}
