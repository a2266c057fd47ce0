//! A few of a problem's free items, as a problem of their own.

use super::{Link, Object, Problem, Spacing};

impl Problem {
    /// These free items among everything that is fixed, with the links and rules that hold one of them and no other
    /// free item. Every layout of the whole holds one of the part. It counts only the distances between terminals,
    /// and needs no ways.
    pub fn part(&self, items: &[usize]) -> Self {
        let fixed = (0..self.objects.len()).filter(|&object| self.objects[object].pin.is_some());
        self.of_objects(&items.iter().copied().chain(fixed).collect::<Vec<_>>(), items.len())
    }

    /// The same in the bare room, which is quicker to solve.
    pub fn bare_part(&self, items: &[usize]) -> Self {
        let mut part = Self { faces: Vec::new(), ..self.of_objects(items, items.len()) };
        part.objects.iter_mut().flat_map(|item| &mut item.poses).for_each(|pose| *pose = pose.released());
        part.finished()
    }

    /// The first `free` of the objects are the free ones.
    fn of_objects(&self, objects: &[usize], free: usize) -> Self {
        let mut places = vec![None; self.objects.len()];
        objects.iter().enumerate().for_each(|(place, &object)| places[object] = Some(place));
        let ends =
            |[a, b]: [usize; 2]| Some([places[a]?, places[b]?]).filter(|ends| ends.iter().any(|&end| end < free));
        let count_below = |end: usize| objects.iter().filter(|&&object| object < end).count();
        Self {
            objects: objects.iter().map(|&object| Object::clone(&self.objects[object])).collect(),
            item_count: count_below(self.item_count),
            barrier_count: count_below(self.barrier_count),
            rule: self.loosest_rule(),
            links: self.links.iter().filter_map(|link| Some(Link { ends: ends(link.ends)?, ..*link })).collect(),
            spacings: self.spacings.iter().filter_map(|it| Some(Spacing { ends: ends(it.ends)?, ..*it })).collect(),
            faces: self.faces.clone(),
            legs_cost: 0,
            judge: None,
            walkway: None,
            aisles: None,
            most_moves: None,
            ..*self
        }
        .finished()
    }
}
