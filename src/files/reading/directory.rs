//! Finds the things of a layout by the names that files use.

use super::text::excerpt;
use crate::layout::{AreaKind, Layout, Target};
use std::collections::HashMap;

/// Longer names are compared by their beginning, which keeps a refusal quick.
const MOST_COMPARED: usize = 60;

pub struct Directory<'a> {
    layout: &'a Layout,
    /// Items come first.
    named: HashMap<&'a str, Vec<Target>>,
}

impl<'a> Directory<'a> {
    pub fn of(layout: &'a Layout) -> Self {
        let mut named: HashMap<&str, Vec<Target>> = HashMap::new();
        layout
            .named()
            .filter(|target| !target.is_aisle())
            .for_each(|target| named.entry(layout.name(target)).or_default().push(target));
        Self { layout, named }
    }

    /// All things of exactly this name.
    pub fn all(&self, name: &str) -> &[Target] {
        self.named.get(name).map_or(&[], Vec::as_slice)
    }

    /// The one thing of this name.
    pub fn find(&self, name: &str) -> Result<Target, String> {
        match *self.all(name) {
            [] => Err(self.unknown(name)),
            [only] => Ok(only),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|it| format!("{} {}", it.noun(), it.index() + 1));
                Err(format!("`{}` could mean {first} or {second}; rename one of them", excerpt(name)))
            }
        }
    }

    pub fn find_item(&self, name: &str) -> Result<usize, String> {
        self.find_like(Target::Item(0), name)
    }

    pub fn find_region(&self, name: &str) -> Result<usize, String> {
        self.find_like(Target::Area(AreaKind::Region, 0), name)
    }

    /// The index of the first thing of this name that is of the same kind as `first`.
    fn find_like(&self, first: Target, name: &str) -> Result<usize, String> {
        let named = self.all(name);
        match (named.iter().find(|target| target.with_index(0) == first), named.first()) {
            (Some(target), _) => Ok(target.index()),
            (None, Some(other)) => {
                let [wanted, found] = [first.noun(), other.noun()];
                Err(format!("`{}` is {found} {}; name one of the {wanted}s", excerpt(name), other.index() + 1))
            }
            (None, None) => Err(self.unknown(name)),
        }
    }

    /// The thing whose name is most like this one, whatever the letter case.
    pub fn nearest(&self, name: &str) -> Option<Target> {
        let plain = |name: &str| name.trim().chars().take(MOST_COMPARED).collect::<String>().to_lowercase();
        let wanted = plain(name);
        let unlikeness = |&target: &Target| {
            let other = plain(self.layout.name(target));
            (!other.contains(&wanted) && !wanted.contains(&other), strsim::osa_distance(&wanted, &other))
        };
        // Two letters turn `Lathe` into `Gate`, so a short name may be one letter off at most.
        let typo = if wanted.chars().count() < 8 { 1 } else { 2 };
        let rest = self.layout.named().filter(|target| !target.is_aisle()).map(|target| (unlikeness(&target), target));
        rest.min_by_key(|&((unrelated, distance), _)| (distance > typo && unrelated, distance)).map(|(_, it)| it)
    }

    fn unknown(&self, name: &str) -> String {
        self.lacks(name, self.nearest(name))
    }

    /// The message for a name that nothing has.
    pub fn lacks(&self, name: &str, nearest: Option<Target>) -> String {
        let offer = nearest.map(|it| format!("; did you mean `{}`?", excerpt(self.layout.name(it))));
        format!("nothing in the layout is called `{}`{}", excerpt(name), offer.unwrap_or_default())
    }
}
