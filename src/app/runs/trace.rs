//! The record of one solve, for curves and replay.

use super::job::{Job, Wake};
use crate::solve::{Event, Incumbent, Insight, Outcome, Progress, Request, Source, TreeNode, solve};

const MOST_POINTS: usize = 2000;
const MOST_PLACEMENTS: usize = 500_000;

#[derive(Default)]
pub struct Trace {
    pub incumbents: Vec<Incumbent>,
    pub curve: Vec<Progress>,
    /// The region's height and the columns' values at the root, from the tree engine.
    pub relaxation: Option<(i64, Vec<f64>)>,
    pub nodes: Vec<TreeNode>,
    pub end: Option<Result<Outcome, String>>,
}

/// What a solving job sends.
pub enum News {
    Event(Event),
    End(Box<Result<Outcome, String>>),
}

pub fn start_solving(window: &impl Wake, request: Request) -> Job<News> {
    Job::spawn(window, move |stop, send| {
        let end = solve(&request, stop, &mut |event| send(News::Event(event)));
        send(News::End(end.map_err(|error| error.to_string()).into()));
    })
}

impl Trace {
    /// Takes in what the job has sent since the last call.
    pub fn follow(&mut self, job: &mut Job<News>) {
        job.poll().into_iter().for_each(|news| self.absorb(news));
        if job.is_finished() {
            self.end.get_or_insert(Err("the solver ended unexpectedly".to_owned()));
        }
    }

    fn absorb(&mut self, news: News) {
        match news {
            News::Event(Event::Incumbent(incumbent)) => {
                if self.incumbents.len() * incumbent.arrangement.placements.len() > MOST_PLACEMENTS {
                    halve(&mut self.incumbents);
                }
                self.incumbents.push(incumbent);
            }
            News::Event(Event::Progress(progress)) => {
                if self.curve.len() > MOST_POINTS {
                    halve(&mut self.curve);
                }
                self.curve.push(progress);
            }
            News::Event(Event::Insight(Insight::Relaxation { ceiling, values })) => {
                self.relaxation = Some((ceiling, values))
            }
            News::Event(Event::Insight(Insight::Node(node))) => self.nodes.push(node),
            News::End(end) => {
                (*end).iter().filter(|outcome| outcome.has_layout()).for_each(|outcome| self.conclude(outcome));
                self.end = Some(*end);
            }
        }
    }

    /// The result may be the last incumbent tidied, the user's own layout, or a partial one.
    fn conclude(&mut self, Outcome { last, arrangement, .. }: &Outcome) {
        let (cost, height) = (last.cost.unwrap_or_default(), last.height.unwrap_or_default());
        let same = self.incumbents.pop_if(|incumbent| incumbent.cost == cost);
        let (seconds, source) = same.map_or((last.seconds, Source::Start), |same| (same.seconds, same.source));
        self.incumbents.push(Incumbent { seconds, cost, height, source, arrangement: arrangement.clone() });
        self.curve.push(*last);
    }

    pub fn outcome(&self) -> Option<&Outcome> {
        self.end.as_ref()?.as_ref().ok()
    }

    pub fn latest(&self) -> Progress {
        self.curve.last().copied().unwrap_or_default()
    }

    /// How the solve stood when it found an incumbent.
    pub fn when_found(&self, incumbent: &Incumbent) -> Progress {
        let before = self.curve.partition_point(|point| point.cost.is_none_or(|cost| cost > incumbent.cost));
        let then = self.curve.get(before).copied().unwrap_or_else(|| self.latest());
        Progress { seconds: incumbent.seconds, cost: Some(incumbent.cost), height: Some(incumbent.height), ..then }
    }
}

fn halve<T>(list: &mut Vec<T>) {
    let mut keep = false;
    list.retain(|_| {
        keep = !keep;
        keep
    });
}
