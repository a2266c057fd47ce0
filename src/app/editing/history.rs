//! Undo and redo, as named snapshots.

use super::edit::Selection;
use crate::layout::Layout;
use std::collections::VecDeque;

/// The oldest steps are forgotten once the snapshots hold this many items in all, about 150 MB.
const MOST_ITEMS_KEPT: usize = 500_000;

#[derive(Clone)]
pub struct State {
    pub layout: Layout,
    pub selection: Selection,
}

#[derive(Default)]
pub struct History {
    past: VecDeque<(String, State)>,
    future: Vec<(String, State)>,
}

/// About how many items would take the same memory.
fn weight(layout: &Layout) -> usize {
    let kept: usize = layout.variants.iter().map(|variant| variant.arrangement.placements.len()).sum();
    10 + layout.targets().count() + layout.distances.len() / 2 + (layout.flows.len() + kept) / 5
}

impl History {
    pub fn record(&mut self, name: String, before: State) {
        self.future.clear();
        let steps_kept = MOST_ITEMS_KEPT / weight(&before.layout);
        self.past.push_back((name, before));
        self.past.drain(..self.past.len().saturating_sub(steps_kept.max(1)));
    }

    pub fn undo_name(&self) -> Option<&str> {
        self.past.back().map(|(name, _)| name.as_str())
    }

    pub fn redo_name(&self) -> Option<&str> {
        self.future.last().map(|(name, _)| name.as_str())
    }

    pub fn undo(&mut self, present: &mut State) {
        if let Some((name, state)) = self.past.pop_back() {
            self.future.push((name, std::mem::replace(present, state)));
        }
    }

    pub fn redo(&mut self, present: &mut State) {
        if let Some((name, state)) = self.future.pop() {
            self.past.push_back((name, std::mem::replace(present, state)));
        }
    }
}
