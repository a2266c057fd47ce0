//! From a layout to a problem.

use super::draft::{Draft, Grid};
use super::{Aisles, ClearanceRule, Link, Object, Pose, Pricing, Problem, Role, Spacing, Terminal, Walkway};
use crate::layout::geometry::reach::middle;
use crate::layout::{AXES, Amount, Constraint, Footprint, Layout, Objective, Portion, Rect, Side, Target, X, Y, gcd};
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

/// What is asked of a layout beyond its own rules.
#[derive(Clone, Copy, Debug)]
pub struct Demands {
    pub objective: Objective,
    pub rule: ClearanceRule,
    pub turning: bool,
    pub most_moves: Option<usize>,
    pub pricing: Pricing,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unsolvable {
    #[error("the lengths have too many digits for a room this large; round them to about 15 significant digits")]
    TooFine,
    #[error("the amounts have too many digits to be shared among groups; round them")]
    SharesTooFine,
    #[error("the least transport needs a room with a height; give it one, or minimise the height instead")]
    OpenRoom,
    #[error("aisles can only be laid in a room with a height; give it one, or draw them")]
    OpenRoomForAisles,
}

impl Demands {
    #[cfg(test)]
    pub fn height(turning: bool, rule: ClearanceRule) -> Self {
        Self { objective: Objective::Height, rule, turning, most_moves: None, pricing: Pricing::Free }
    }
}

impl Problem {
    /// The layout must be free of any [`super::obvious_conflict`], so that each item has a pose.
    pub fn new(layout: &Layout, demands: Demands) -> Result<Self, Unsolvable> {
        if demands.objective.counts_transport() && layout.room.height.is_none() {
            return Err(Unsolvable::OpenRoom);
        }
        if layout.laying().is_some() && layout.room.height.is_none() {
            return Err(Unsolvable::OpenRoomForAisles);
        }
        let draft = Draft::of(layout, demands);
        let grid = draft.grid()?;
        let (width, height_limit) = (grid.steps(layout.room.width), layout.room.height.map(|it| grid.steps(it)));
        let walls = [width, height_limit.unwrap_or(grid.reach as i64)];
        let items = layout.items.iter().enumerate().map(|(index, item)| draft.item(index, item, &grid, walls));
        let blocks = draft.blocks.iter().map(|&(target, role, rect)| {
            // What lies beyond the walls would only blow up the formulations' big-M values.
            let mut rect =
                Rect { min: rect.min.map(|at| grid.steps(at).max(0)), max: rect.max.map(|at| grid.steps(at)) };
            if rect.max[X] >= width {
                rect.max[X] = width + 1;
            }
            fixed_object(target, role, rect)
        });
        let mut problem = Self {
            step: grid.step,
            width,
            height_limit,
            ceiling: walls[Y],
            objects: items.chain(blocks).collect(),
            item_count: layout.items.len(),
            barrier_count: layout.items.len() + draft.blocks.len(),
            rule: demands.rule,
            objective: demands.objective,
            links: Vec::new(),
            amount_step: Portion::ONE,
            cost_scale: 1,
            price_error: 0,
            legs_cost: 0,
            judge: (!draft.trips.is_empty()).then(|| Arc::new(without_extras(layout))),
            spacings: Vec::new(),
            faces: Vec::new(),
            walkway: draft.walkway.map(|width| Walkway {
                width: grid.steps(width),
                entrances: Vec::new(),
                trips: Vec::new(),
                doors: Vec::new(),
            }),
            aisles: draft.aisles(&grid),
            most_moves: draft.demands.most_moves,
            is_plain: false,
        };
        problem.add_constraints(&draft, &grid);
        problem.objects.iter_mut().for_each(drop_repeated_poses);
        problem.add_links(&draft, &grid)?;
        problem.add_prices(layout, draft.demands.pricing);
        Ok(problem.finished())
    }

    /// The object that stands for an item, or for a rectangle of an area.
    fn end(&mut self, target: Target, rect: impl FnOnce() -> Rect<i64>, known: &mut BTreeMap<Target, usize>) -> usize {
        target.item().unwrap_or_else(|| {
            *known.entry(target).or_insert_with(|| {
                self.objects.push(fixed_object(Some(target), Role::Landmark, rect()));
                self.objects.len() - 1
            })
        })
    }

    fn add_constraints(&mut self, draft: &Draft<'_>, grid: &Grid) {
        let layout = draft.layout;
        let on_grid = |rect: &Rect| rect.map(|at| grid.steps(at));
        let walls = [self.width, self.ceiling];
        // Only the edges that face the room can decide a gap.
        let near_part = |target: Target| {
            let Rect { min, max } = on_grid(&layout.body(target).unwrap_or_default());
            Rect {
                min: AXES.map(|s| min[s].max(max[s].min(0) - 1)),
                max: AXES.map(|s| max[s].min(min[s].max(walls[s]) + 1)),
            }
        };
        let mut landmarks = BTreeMap::new();
        let mut door_sets = Vec::new();
        for constraint in &draft.constraints {
            match constraint {
                Constraint::OnFace { item, side } => {
                    self.objects[*item].poses.iter_mut().for_each(|pose| pose.wall = Some(side.turned(pose.rotation)));
                    if self.faces.is_empty() {
                        self.faces = faces_in_room(layout).iter().map(on_grid).collect();
                    }
                }
                Constraint::Inside { item, rect } => {
                    self.objects[*item].poses.iter_mut().for_each(|pose| pose.inside = Some(on_grid(rect)));
                }
                Constraint::Gap { between, least, most } => {
                    let ends = between.map(|target| self.end(target, || near_part(target), &mut landmarks));
                    self.add_spacing(Spacing { ends, least: grid.steps(*least), most: most.map(|it| grid.steps(it)) });
                }
                Constraint::Claim { item, sides } => {
                    for pose in &mut self.objects[*item].poses {
                        pose.claims = Side::ALL.map(|side| sides.contains(&side.turned(pose.rotation.inverse())));
                    }
                }
                Constraint::Reach { doors } => door_sets.push(doors),
                // Its trips come with the links, whose landmarks they share.
                Constraint::Ways => {}
            }
        }
        // Where one door must reach everything by itself, every set that holds it does so too.
        let alone: HashSet<usize> = door_sets.iter().filter(|doors| doors.len() == 1).map(|doors| doors[0]).collect();
        door_sets.retain(|doors| doors.len() == 1 || !doors.iter().any(|door| alone.contains(door)));
        let start = |floor: Rect| middle(&floor).map(|twice| twice.steps(grid.step) as i64);
        let starts = |doors: &Vec<usize>| layout.door_floors(doors.iter().copied()).map(start).collect();
        if let Some(walkway) = &mut self.walkway {
            walkway.entrances = door_sets.into_iter().map(starts).collect();
            walkway.doors = starts(&(0..layout.doors.len()).collect());
        }
    }

    /// A greatest gap that follows a least one for the same two joins it.
    fn add_spacing(&mut self, spacing: Spacing) {
        match self.spacings.last_mut() {
            Some(last) if last.ends == spacing.ends && last.most.is_none() && spacing.least == 0 => {
                last.most = spacing.most;
            }
            _ => self.spacings.push(spacing),
        }
    }

    fn add_links(&mut self, draft: &Draft<'_>, grid: &Grid) -> Result<(), Unsolvable> {
        let divisor = draft.flows.values().map(|amount| amount.parts).fold(0, gcd);
        if let Some(any) = draft.flows.values().next() {
            self.amount_step = any.with_parts(divisor);
        }
        if draft.flows.values().map(|amount| amount.parts / divisor).sum::<i128>() > Amount::LIMIT.millionths().into() {
            return Err(Unsolvable::SharesTooFine);
        }
        let mut landmarks = BTreeMap::new();
        let centre = |target: Target| Rect::point(draft.centre(target).map(|at| grid.steps(at)));
        for (haul, amount) in &draft.flows {
            let ends = haul.ends.map(|target| self.end(target, || centre(target), &mut landmarks));
            self.links.push(Link { ends, is_direct: haul.direct, weight: (amount.parts / divisor) as i64, least: 0 });
        }
        for trip in &draft.trips {
            let ends = trip.map(|target| self.end(target, || centre(target), &mut landmarks));
            match (&mut self.aisles, &mut self.walkway) {
                (Some(Aisles { trips, .. }), _) | (None, Some(Walkway { trips, .. })) => trips.push(ends),
                (None, None) => {}
            }
        }
        for (area, object) in landmarks.into_iter().filter(|(area, _)| draft.visited.contains(area)) {
            let site = draft.layout.body(area).unwrap_or_default().map(|at| grid.steps(at));
            self.aisles.iter_mut().for_each(|aisles| aisles.sites.push((object, site)));
            draft.add_handovers(
                area,
                |port| draft.handover_offsets(area, port),
                &mut self.objects[object].poses[0],
                grid,
            );
        }
        self.legs_cost = self.links.iter().map(|link| link.cost_over(self.legs(link))).sum();
        self.links = self.links.iter().map(|link| Link { least: self.least_distance(link), ..*link }).collect();
        Ok(())
    }

    /// From its ports to its terminals. A turn changes neither leg.
    fn legs(&self, link: &Link) -> i64 {
        let leg = |(end, port): (usize, Terminal)| {
            let points = self.objects[link.ends[end]].poses[0].terminals;
            AXES.map(|s| (points[port as usize][s] - points[link.terminals()[end] as usize][s]).abs())
        };
        [Terminal::Out, Terminal::In].into_iter().enumerate().flat_map(leg).sum()
    }
}

/// Without what is large, and does not matter to its transport.
fn without_extras(layout: &Layout) -> Layout {
    Layout { variants: Vec::new(), backdrop: None, drawing: None, ..layout.clone() }
}

fn fixed_object(target: Option<Target>, role: Role, rect: Rect<i64>) -> Object {
    let poses = vec![Pose { footprint: Footprint::bare(rect.size()), ..Pose::default() }];
    Object { target, role, poses, pin: Some(rect.min), is_placed: true, home: None, price: 0 }
}

/// Of the poses that differ in nothing but their rotation, the first stays.
fn drop_repeated_poses(object: &mut Object) {
    for pose in std::mem::take(&mut object.poses) {
        if object.poses.iter().all(|kept| Pose { rotation: pose.rotation, ..*kept } != pose) {
            object.poses.push(pose);
        }
    }
}

fn faces_in_room(layout: &Layout) -> Vec<Rect> {
    let floor = layout.whole_floor();
    layout.faces().iter().filter_map(|face| face.contact(&floor)).filter(|face| face.min != face.max).collect()
}
