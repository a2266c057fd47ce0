//! A queue of runs. They go one at a time, so that their clocks can be compared.

use super::job::{Job, Wake};
use super::trace::{News, start_solving};
use crate::files::teaching::comparison::MOST_RUNS;
use crate::solve::Settings;
use crate::solve::experiment::{End, Instance, Run};
use std::sync::Arc;
use std::time::Duration;

#[derive(Default)]
pub struct Comparison {
    runs: Vec<Run>,
    /// The place of the run that is being solved.
    running: Option<(usize, Job<News>)>,
    /// Whether the runs that wait may start.
    goes_on: bool,
    latest_started: Option<usize>,
    /// What was cleared or replaced, the latest last.
    cleared: Vec<Vec<Run>>,
    /// Counts the changes that are worth saving.
    revision: u64,
}

fn is_due(run: &Run) -> bool {
    matches!(run.findings.end, None | Some(End::Stopped))
}

impl Comparison {
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn queue(&mut self, instance: Instance, grid: &[Settings]) {
        let instance = self.admit(&instance);
        self.runs.extend(grid.iter().map(|settings| Run::new(&instance, settings.clone())));
        (self.goes_on, self.revision) = (true, self.revision + 1);
    }

    /// Takes in runs from elsewhere. Those that have not run wait to be resumed.
    pub fn adopt(&mut self, runs: &[Run]) {
        for run in runs {
            let findings = if run.findings.end.is_some() { run.findings.clone() } else { Arc::default() };
            let instance = self.admit(&run.instance);
            self.runs.push(Run { instance, findings, ..run.clone() });
        }
        self.revision += 1;
    }

    /// One name never stands for two layouts: an edited one gets a number.
    fn admit(&self, instance: &Instance) -> Arc<Instance> {
        let (mut name, mut number) = (instance.name.clone(), 1);
        let all = || self.runs.iter().map(|run| &run.instance).filter(|known| known.start == instance.start);
        while let Some(known) = all().find(|known| known.name == name) {
            if known.layout == instance.layout {
                return known.clone();
            }
            number += 1;
            name = format!("{} ({number})", instance.name);
        }
        Arc::new(Instance { name, ..instance.clone() })
    }

    /// Call it every frame. No run starts while the solver is needed `elsewhere`.
    pub fn follow(&mut self, window: &impl Wake, elsewhere: bool) {
        if let Some((place, job)) = &mut self.running {
            for news in job.poll() {
                let findings = Arc::make_mut(&mut self.runs[*place].findings);
                match news {
                    News::Event(event) => findings.absorb(event),
                    News::End(end) => findings.conclude(*end),
                }
            }
        }
        if let Some((place, job)) = self.running.take_if(|(_, job)| job.is_finished()) {
            let cut_short = job.is_stopped() && !self.runs[place].is_proved();
            let findings = Arc::make_mut(&mut self.runs[place].findings);
            if findings.end.is_none() {
                findings.conclude(Err("the solver ended unexpectedly".to_owned()));
            } else if cut_short {
                findings.end = Some(End::Stopped);
            }
            self.revision += 1;
            window.wake_after(Duration::ZERO);
        }
        if self.goes_on && self.running.is_none() && !elsewhere {
            let next = self.runs.iter().position(|run| run.findings.end.is_none());
            self.running = next.map(|place| (place, start_solving(window, self.runs[place].request())));
            (self.goes_on, self.latest_started) = (next.is_some(), next.or(self.latest_started));
        }
    }

    pub fn running(&self) -> Option<usize> {
        self.running.as_ref().map(|(place, _)| *place)
    }

    pub fn latest_started(&self) -> Option<usize> {
        self.latest_started
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some() || self.goes_on
    }

    /// The runs that wait or were stopped.
    pub fn due(&self) -> usize {
        self.runs.iter().filter(|run| is_due(run)).count()
    }

    /// Ends the present run where it stands. The others wait.
    pub fn stop(&mut self) {
        self.goes_on = false;
        self.running.iter().for_each(|(_, job)| job.stop());
    }

    /// A stopped run begins again.
    pub fn resume(&mut self) {
        self.runs.iter_mut().filter(|run| run.findings.end == Some(End::Stopped)).for_each(|run| {
            run.findings = Arc::default();
        });
        self.goes_on = true;
    }

    pub fn hide(&mut self, place: usize, hidden: bool) {
        self.runs[place].hidden = hidden;
        self.revision += 1;
    }

    pub fn clear(&mut self) {
        self.cleared.extend(Some(std::mem::take(&mut self.runs)).filter(|runs| !runs.is_empty()));
        (self.running, self.goes_on, self.latest_started, self.revision) = (None, false, None, self.revision + 1);
    }

    pub fn can_restore(&self) -> bool {
        !self.cleared.is_empty()
    }

    /// Undoes the last clearing. Runs that came since then stay, or are cleared in turn if there is no room for both.
    pub fn restore(&mut self) {
        let Some(runs) = self.cleared.pop() else { return };
        if self.runs.len() + runs.len() > MOST_RUNS {
            self.clear();
        }
        self.adopt(&runs);
    }
}
