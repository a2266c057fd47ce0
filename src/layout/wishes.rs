//! Finding machines by a word, and giving one rule to many at once.

use super::{DistanceRule, Group, Layout, Length, Target};

fn joins(rule: &DistanceRule, [first, second]: [Target; 2]) -> bool {
    rule.between == [first, second] || rule.between == [second, first]
}

impl Layout {
    /// The items in whose name, asset number, note or groups a text occurs, in any case.
    pub fn matching(&self, text: &str) -> Vec<usize> {
        let wanted = text.trim().to_lowercase();
        if wanted.is_empty() {
            return (0..self.items.len()).collect();
        }
        let holds = |text: &String| text.to_lowercase().contains(&wanted);
        let groups: Vec<&Group> = self.groups.iter().filter(|group| holds(&group.name)).collect();
        let matches = |&index: &usize| {
            let item = &self.items[index];
            [&item.name, &item.asset, &item.note].into_iter().any(holds)
                || groups.iter().any(|it| it.members.contains(&index))
        };
        (0..self.items.len()).filter(matches).collect()
    }

    /// The group of exactly these items, which is made if there is none. `name` must be unused.
    pub fn group_for(&mut self, items: &[usize], name: String) -> usize {
        let is_of_them =
            |it: &Group| it.members.len() == items.len() && items.iter().all(|item| it.members.contains(item));
        self.groups.iter().rposition(is_of_them).unwrap_or_else(|| {
            self.groups.push(Group { name, members: items.to_vec(), at_most: None });
            self.groups.len() - 1
        })
    }

    /// A greatest gap that lets the items stand in one row, and little more.
    pub fn gap_for_a_row(&self, items: &[usize]) -> Length {
        let footprints = || items.iter().map(|&item| self.items[item].footprint);
        let mut lengths: Vec<Length> = footprints().map(|it| it.extent(0)).collect();
        lengths.sort_unstable();
        let beside = footprints().map(|it| it.low[0].max(it.high[0])).max().unwrap_or_default();
        let step = if self.unit.is_imperial() { super::Unit::Ft.one() } else { Length::METRE / 2 };
        (lengths.into_iter().skip(2).sum::<Length>() + beside * 2 + step).rounded_to(step)
    }

    /// A phrase of their notes that all the items share, as a name for their group.
    pub fn shared_name(&self, items: &[usize]) -> Option<String> {
        let phrases = |item: usize| self.items[item].note.split([';', ',']).map(str::trim).filter(|it| !it.is_empty());
        let phrase =
            phrases(*items.first()?).find(|&phrase| items.iter().all(|&item| phrases(item).any(|it| it == phrase)))?;
        let mut letters = phrase.chars();
        Some(letters.next()?.to_uppercase().chain(letters).collect())
    }

    /// The least and the greatest gap between two things: the tightest that any rule sets.
    pub fn gap_limits(&self, between: [Target; 2]) -> [Option<Length>; 2] {
        let rules = || self.distances.iter().filter(|rule| joins(rule, between));
        [rules().filter_map(|rule| rule.at_least).max(), rules().filter_map(|rule| rule.at_most).min()]
    }

    /// Replaces the limits on the gap between two things, or between each member of a group and a thing.
    pub fn keep_gap(&mut self, between: [Target; 2], [at_least, at_most]: [Option<Length>; 2]) {
        let is_old = |rule: &DistanceRule| joins(rule, between);
        let place = self.distances.iter().position(is_old).unwrap_or(self.distances.len());
        self.distances.retain(|rule| !is_old(rule));
        let rule = at_least.or(at_most).map(|_| DistanceRule { between, at_least, at_most });
        self.distances.splice(place..place, rule);
    }
}
