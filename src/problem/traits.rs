//! Which shortcuts a problem allows. A wrong yes here is a false proof, so the patterns name every field: a new one
//! does not compile until it has been weighed.

use super::{Pose, Problem};
use crate::layout::{Objective, Portion};

impl Pose {
    /// Without any rule. What is not named here is dropped, which can only admit more layouts.
    fn plain(&self) -> Self {
        Self { rotation: self.rotation, footprint: self.footprint, terminals: self.terminals, ..Self::default() }
    }

    /// Whether a rule ties it to a part of the room.
    pub fn is_held(&self) -> bool {
        let Self {
            rotation: _,
            footprint: _,
            terminals: _,
            handovers: _,
            wall,
            inside,
            working: _,
            served: _,
            claims: _,
        } = self;
        wall.is_some() || inside.is_some()
    }

    /// The same, but free to stand anywhere.
    pub(super) fn released(&self) -> Self {
        Self { claims: self.claims, ..self.plain() }
    }

    fn mirrored(&self, axis: usize) -> Option<Self> {
        let Self {
            rotation,
            mut footprint,
            mut terminals,
            mut handovers,
            wall: None,
            inside: None,
            mut working,
            mut served,
            mut claims,
        } = *self
        else {
            return None;
        };
        std::mem::swap(&mut footprint.low[axis], &mut footprint.high[axis]);
        let points = terminals.iter_mut().chain(handovers.iter_mut().flatten().flatten());
        points.for_each(|point| point[axis] = footprint.size[axis] - point[axis]);
        working.swap(2 * axis, 2 * axis + 1);
        served.swap(2 * axis, 2 * axis + 1);
        claims.swap(2 * axis, 2 * axis + 1);
        Some(Self { rotation, footprint, terminals, handovers, wall: None, inside: None, working, served, claims })
    }
}

/// Of the rules that are not in a pose.
struct Traits {
    are_none: bool,
    keep_mirrors: bool,
}

impl Problem {
    fn traits(&self) -> Traits {
        let Self {
            step: _,
            width: _,
            height_limit: _,
            ceiling: _,
            objects: _,
            item_count: _,
            barrier_count: _,
            rule: _,
            objective: _,
            links: _,
            amount_step: _,
            cost_scale: _,
            price_error: _,
            legs_cost: _,
            judge,
            is_plain: _,
            spacings,
            faces,
            walkway,
            aisles,
            most_moves,
        } = self;
        let keep_mirrors =
            judge.is_none() && faces.is_empty() && walkway.is_none() && aisles.is_none() && most_moves.is_none();
        Traits { are_none: keep_mirrors && spacings.is_empty(), keep_mirrors }
    }

    /// The last step in making a problem.
    pub(super) fn finished(self) -> Self {
        let mut poses = self.items().iter().flat_map(|item| &item.poses);
        let is_plain = self.traits().are_none && poses.all(|pose| *pose == pose.plain());
        Self { is_plain, ..self }
    }

    /// Whether there is more to obey than clearances and the room's shape.
    pub fn has_planning_rules(&self) -> bool {
        !self.is_plain
    }

    /// Whether it is plain strip packing, where pushing a layout down and left does no harm.
    pub fn is_strip(&self) -> bool {
        self.objective.is_height() && self.is_plain
    }

    /// Whether the mirror image of every layout, along an axis, is a layout of the same cost.
    pub fn may_be_mirrored(&self, axis: usize) -> bool {
        let keeps_cost = match self.objective {
            Objective::Height => false,
            Objective::Flow => true,
        };
        let has_image = |pose: &Pose, poses: &[Pose]| {
            let image = pose.mirrored(axis);
            poses.iter().any(|other| image == Some(Pose { rotation: pose.rotation, ..*other }))
        };
        keeps_cost
            && self.traits().keep_mirrors
            && self.objects.iter().all(|object| object.pin.is_none())
            && self.items().iter().all(|item| item.poses.iter().all(|pose| has_image(pose, &item.poses)))
    }

    /// Plain strip packing of the same objects. It admits every layout that this problem does.
    pub fn as_strip(&self) -> Self {
        let mut objects = self.objects.clone();
        objects.iter_mut().flat_map(|object| &mut object.poses).for_each(|pose| *pose = pose.plain());
        Self {
            objects,
            rule: self.loosest_rule(),
            objective: Objective::Height,
            amount_step: Portion::ONE,
            legs_cost: 0,
            judge: None,
            links: Vec::new(),
            spacings: Vec::new(),
            faces: Vec::new(),
            walkway: None,
            aisles: None,
            most_moves: None,
            ..*self
        }
        .finished()
    }
}
