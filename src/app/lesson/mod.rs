//! A lesson that is being followed: the step in view, what the student has done in each, and the conclusions so far.

mod facts;

use super::runs::comparison::Comparison;
use super::runs::job::Wake;
use crate::files::teaching::lesson::{Block, Exhibit, Lesson, Step};
use crate::ideal::bench::Bench;
use facts::Evidence;
use std::collections::BTreeMap;
use std::sync::Arc;

/// So few runs are over in a moment, and start unasked.
const MOST_RUNS_UNASKED: usize = 8;
pub const MISSING_FACT: &str = "(A sentence is left out here, since the runs did not give one of its facts.)";

pub struct Course {
    pub lesson: Arc<Lesson>,
    step: usize,
    attempts: Vec<Attempt>,
    /// By the step that names the runs.
    comparisons: BTreeMap<usize, Comparison>,
}

struct Attempt {
    bench: Bench,
    /// The bench that the goal was last tried on.
    judged: Option<Bench>,
    conclusion: Option<String>,
    /// With whether its runs were over when its facts were filled in.
    page: Option<(bool, Vec<Block<String>>)>,
}

impl Course {
    pub fn new(lesson: Arc<Lesson>, step: usize) -> Self {
        let attempt = |step: &Step| Attempt {
            bench: step.show.bench().cloned().unwrap_or_default(),
            judged: None,
            conclusion: None,
            page: None,
        };
        let attempts = lesson.steps.iter().map(attempt).collect();
        let mut course = Self { lesson, step: 0, attempts, comparisons: BTreeMap::new() };
        course.go_to(step);
        course
    }

    pub fn place(&self) -> usize {
        self.step
    }

    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.step]
    }

    pub fn go_to(&mut self, step: usize) {
        self.step = step.min(self.lesson.steps.len() - 1);
        let Some((owner, runs)) = self.lesson.runs_for(self.step) else { return };
        self.comparisons.entry(owner).or_insert_with(|| {
            // The lesson was checked when it was read.
            let (mut comparison, grid) = (Comparison::default(), runs.grid().unwrap_or_default());
            self.lesson.instances(runs).into_iter().flatten().for_each(|instance| comparison.queue(instance, &grid));
            if comparison.due() > MOST_RUNS_UNASKED {
                comparison.stop();
            }
            comparison
        });
    }

    pub fn bench(&mut self) -> &mut Bench {
        &mut self.attempts[self.step].bench
    }

    pub fn comparison(&mut self) -> Option<&mut Comparison> {
        self.comparisons.get_mut(&self.lesson.runs_for(self.step)?.0)
    }

    /// A fact of the runs is filled in once they are all over.
    pub fn page(&mut self) -> &[Block<String>] {
        let is_over = self.comparison().is_none_or(|comparison| comparison.due() == 0);
        let is_current = self.attempts[self.step].page.as_ref().is_some_and(|(was_over, _)| *was_over == is_over);
        if let (false, Exhibit::Page(blocks)) = (is_current, &self.step().show) {
            let evidence = self.evidence();
            let evidence = Evidence { runs: if is_over { evidence.runs } else { &[] }, ..evidence };
            let filled = blocks.iter().map(|block| block.filled(&|fact| evidence.value(fact))).collect();
            self.attempts[self.step].page = Some((is_over, filled));
        }
        self.attempts[self.step].page.as_ref().map_or(&[], |(_, blocks)| blocks)
    }

    pub fn conclusion(&self) -> Option<&str> {
        self.attempts[self.step].conclusion.as_deref()
    }

    pub fn is_running(&self) -> bool {
        self.comparisons.values().any(|comparison| comparison.running().is_some())
    }

    /// Call it every frame. It concludes a step whose goal is reached.
    pub fn follow(&mut self, window: &impl Wake, mut elsewhere: bool) {
        elsewhere |= self.is_running();
        for comparison in self.comparisons.values_mut() {
            comparison.follow(window, elsewhere);
            elsewhere |= comparison.running().is_some();
        }
        let Attempt { bench, judged, .. } = &mut self.attempts[self.step];
        let has_moved = judged.replace(bench.clone()).as_ref() != Some(bench);
        if has_moved && self.step().goal.is_some() && self.has_reached_goal() {
            self.conclude();
        }
    }

    /// True of a step without a goal too.
    pub fn has_reached_goal(&self) -> bool {
        let evidence = self.evidence();
        self.step().goal.as_ref().is_none_or(|goal| goal.reached.holds(&|fact| evidence.value(fact)) == Some(true))
    }

    fn evidence(&self) -> Evidence<'_> {
        let comparison = self.lesson.runs_for(self.step).and_then(|(owner, _)| self.comparisons.get(&owner));
        let runs = comparison.map_or(&[][..], Comparison::runs);
        Evidence { exhibit: &self.step().show, bench: &self.attempts[self.step].bench, runs }
    }

    /// Where there is a goal, this also shows one way to reach it.
    pub fn reveal(&mut self) {
        let step = self.step();
        if let Some(answer) = step.goal.as_ref().zip(step.show.bench()).map(|(goal, start)| goal.answer(start)) {
            *self.bench() = answer;
        }
        self.conclude();
    }

    fn conclude(&mut self) {
        let evidence = self.evidence();
        let sentences = self.step().conclusion.iter().map(|sentence| sentence.text(&|fact| evidence.value(fact)));
        let said: Vec<String> =
            sentences.map(|text| text.unwrap_or(MISSING_FACT.to_owned())).filter(|text| !text.is_empty()).collect();
        self.attempts[self.step].conclusion = Some(said.join("\n"));
    }
}
