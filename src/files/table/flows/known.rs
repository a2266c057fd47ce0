//! The names of a layout, as a flow table may write them: in another letter case, or several to a cell.

use crate::files::reading::directory::Directory;
use crate::files::table::cells::names;
use crate::layout::{Layout, Target};
use std::collections::HashMap;

const ARROWS: [&str; 9] = ["-->", "->", "–>", "=>", ">>", "→", "⇒", "➔", "➜"];
/// These part steps wherever they stand.
const SEPARATORS: [&str; 6] = [">", ";", "|", "\n", ",", " - "];
/// Names hold these too, so they part steps only where the pieces are names.
const WEAK_SEPARATORS: [&str; 4] = ["–", "/", "-", " "];
/// A name may hold the separator, so this many pieces are tried together.
const MOST_JOINED: usize = 5;
/// These part machines of which either does a step.
const ALTERNATIVES: [&str; 4] = [" or ", " oder ", "/", "|"];

pub struct Known<'a> {
    pub layout: &'a Layout,
    pub directory: Directory<'a>,
    /// `None` where several things share the spelling.
    loosely: HashMap<String, Option<Target>>,
    /// `Lathe 1` and `Lathe 2` under `lathe`.
    copies: HashMap<String, Vec<Target>>,
}

fn loose(name: &str) -> String {
    names::from_cell(name).to_lowercase()
}

impl<'a> Known<'a> {
    pub fn of(layout: &'a Layout) -> Self {
        let mut loosely = HashMap::new();
        for target in layout.targets() {
            loosely.entry(loose(layout.name(target))).and_modify(|only| *only = None).or_insert(Some(target));
        }
        let mut copies: HashMap<String, Vec<Target>> = HashMap::new();
        for (index, item) in layout.items.iter().enumerate() {
            copies.entry(loose(item.stem())).or_default().push(Target::Item(index));
        }
        copies.retain(|stem, all| all.len() > 1 && !loosely.contains_key(stem));
        Self { layout, directory: Directory::of(layout), loosely, copies }
    }

    /// The one thing of this name, or else of this name in any letter case.
    fn find(&self, name: &str) -> Option<Target> {
        match *self.directory.all(name) {
            [] => *self.loosely.get(&loose(name))?,
            [only] => Some(only),
            _ => None,
        }
    }

    /// The thing of this name, or the things that `Lathe` and `Lathe 1 or Lathe 2` stand for.
    pub fn either(&self, text: &str) -> Option<Vec<Target>> {
        let all = |separator: &&str| text.split(separator).map(|name| self.find(name.trim())).collect();
        self.find(text)
            .map(|only| vec![only])
            .or_else(|| self.copies.get(&loose(text)).cloned())
            .or_else(|| ALTERNATIVES.iter().find_map(all))
    }

    pub fn has(&self, text: &str) -> bool {
        let is_loosely_known = |name: String| self.loosely.contains_key(&name) || self.copies.contains_key(&name);
        !text.trim().is_empty() && (!self.directory.all(text).is_empty() || is_loosely_known(loose(text)))
    }

    fn is_step(&self, text: &str) -> bool {
        self.has(text) || self.either(text).is_some()
    }

    /// Whether any step in the cell is a name.
    pub fn has_step(&self, text: &str) -> bool {
        text.len() < 2000 && self.steps(text, true).iter().any(|step| self.is_step(step))
    }

    /// The names in a cell such as `Saw > Mill`. Weak separators are for a route that stands in one column.
    pub fn steps(&self, text: &str, with_weak_separators: bool) -> Vec<String> {
        if self.has(text) || (text.contains(" or ") && self.is_step(text)) {
            return vec![names::from_cell(text)];
        }
        let text = ARROWS.iter().fold(text.to_owned(), |text, arrow| text.replace(arrow, ">"));
        let weak = WEAK_SEPARATORS.iter().filter(|_| with_weak_separators);
        let mut best: Option<(usize, Vec<String>)> = None;
        for separator in SEPARATORS.iter().chain(weak).filter(|separator| text.contains(**separator)) {
            let steps = self.parted(&text, separator);
            let known = steps.iter().filter(|step| self.is_step(step)).count();
            if known == steps.len() {
                return steps;
            }
            let is_credible = known >= 2 || SEPARATORS.contains(separator);
            if is_credible && best.as_ref().is_none_or(|(most, _)| known > *most) {
                best = Some((known, steps));
            }
        }
        best.map_or_else(|| vec![names::from_cell(&text)], |(_, steps)| steps)
    }

    fn parted(&self, text: &str, separator: &str) -> Vec<String> {
        let pieces: Vec<&str> = text.split(separator).filter(|piece| !piece.trim().is_empty()).collect();
        let (mut steps, mut rest) = (Vec::new(), &pieces[..]);
        while !rest.is_empty() {
            let joined = |count: usize| rest[..count].join(separator);
            let count = (2..=rest.len().min(MOST_JOINED)).rev().find(|&count| self.has(&joined(count))).unwrap_or(1);
            steps.push(names::from_cell(&joined(count)));
            rest = &rest[count..];
        }
        steps
    }
}
