//! From a layout to a problem, on the coarsest grid that loses nothing.

use super::{ClearanceRule, Link, Object, Pose, Problem, Role, Spacing, Spot, Terminal, Walkway};
use crate::layout::geometry::reach::middle;
use crate::layout::geometry::rect_set::hull;
use crate::layout::{
    AXES, Amount, Constraint, Footprint, Haul, Item, KeepsOut, Layout, Length, Measure, Objective, Port, Portion, Rect,
    Side, Target, X, Y, check, gcd,
};
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

/// Sums and doubles of coordinates must stay inside 64 bits.
const MOST_STEPS: i128 = 1 << 59;
/// Networks of links add up more coordinates than packing does.
const MOST_PLANNING_STEPS: i128 = 1 << 57;

/// What is asked of a layout beyond its own rules.
#[derive(Clone, Copy, Debug)]
pub struct Demands {
    pub objective: Objective,
    pub rule: ClearanceRule,
    pub turning: bool,
    pub most_moves: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unsolvable {
    #[error("the lengths have too many digits for a room this large; round them to about 15 significant digits")]
    TooFine,
    #[error("the amounts have too many digits to be shared among groups; round them")]
    SharesTooFine,
    #[error("the least transport needs a room with a height; give it one, or minimise the height instead")]
    OpenRoom,
}

/// The parts of a layout that matter to the demands, still in exact lengths.
struct Draft<'a> {
    layout: &'a Layout,
    demands: Demands,
    blocks: Vec<(Option<Target>, Role, Rect)>,
    /// Without repeats, and with the total amount.
    flows: BTreeMap<Haul, Portion>,
    /// The pairs that need a way, whatever the objective.
    trips: Vec<[Target; 2]>,
    /// The ends of those flows and trips, and of the trips alone.
    linked: HashSet<Target>,
    visited: HashSet<Target>,
    /// Those that bind something that may move.
    constraints: Vec<Constraint>,
    walkway: Option<Length>,
}

struct Grid {
    step: Length,
    /// No compact layout is wider or higher than this many steps, which is everything laid end to end.
    reach: i128,
}

impl Demands {
    #[cfg(test)]
    pub fn height(turning: bool, rule: ClearanceRule) -> Self {
        Self { objective: Objective::Height, rule, turning, most_moves: None }
    }
}

impl Grid {
    fn steps(&self, length: Length) -> i64 {
        length.steps(self.step).clamp(-self.reach, self.reach) as i64
    }
}

impl Problem {
    /// The layout must be free of any [`super::obvious_conflict`], so that each item has a pose.
    pub fn new(layout: &Layout, demands: Demands) -> Result<Self, Unsolvable> {
        if demands.objective.counts_transport() && layout.room.height.is_none() {
            return Err(Unsolvable::OpenRoom);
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
            legs_cost: 0,
            judge: draft.flows.keys().any(|haul| !haul.direct).then(|| Arc::new(without_extras(layout))),
            spacings: Vec::new(),
            faces: Vec::new(),
            walkway: draft.walkway.map(|width| Walkway {
                width: grid.steps(width),
                entrances: Vec::new(),
                trips: Vec::new(),
                doors: Vec::new(),
            }),
            most_moves: draft.demands.most_moves,
            is_plain: false,
        };
        problem.add_constraints(&draft, &grid);
        problem.objects.iter_mut().for_each(drop_repeated_poses);
        problem.add_links(&draft, &grid)?;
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
            self.walkway.iter_mut().for_each(|walkway| walkway.trips.push(ends));
        }
        for (area, object) in landmarks {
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
    Object { target, role, poses, pin: Some(rect.min), is_placed: true, home: None }
}

/// Of the poses that differ in nothing but their rotation, the first stays.
fn drop_repeated_poses(object: &mut Object) {
    for pose in std::mem::take(&mut object.poses) {
        if object.poses.iter().all(|kept| Pose { rotation: pose.rotation, ..*kept } != pose) {
            object.poses.push(pose);
        }
    }
}

impl<'a> Draft<'a> {
    fn of(layout: &'a Layout, mut demands: Demands) -> Self {
        let movable = layout.items.iter().filter(|item| item.position.is_some() && !item.pinned).count();
        // A limit that binds nobody still lets the clearances of items that stay go on crossing.
        let spares_crossings =
            || demands.rule == ClearanceRule::Separation && check(layout).crossings().next().is_some();
        if demands.most_moves.is_some_and(|most| most >= movable) && !spares_crossings() {
            demands.most_moves = None;
        }

        // Searches pass through layouts that are higher than the room, so its height leaves nothing out.
        let in_strip = |rect: &Rect| rect.max.iter().all(|edge| edge.is_positive()) && rect.min[X] < layout.room.width;
        let areas = layout.all_areas().filter(|(.., area)| in_strip(&area.rect)).filter_map(|(kind, index, area)| {
            let role = match area.keeps_out(kind) {
                KeepsOut::Everything => Role::Obstacle,
                KeepsOut::Envelopes => Role::StrictZone,
                KeepsOut::Bodies => Role::Zone,
                KeepsOut::Nothing => return None,
            };
            Some((Some(Target::Area(kind, index)), role, area.rect))
        });
        let outside = layout.outside().iter().map(|&rect| (None, Role::Obstacle, rect));

        let mut flows = BTreeMap::new();
        let mut trips = Vec::new();
        let has_one_port =
            |end: &Target| end.item().is_none_or(|it| layout.items[it].ports[0] == layout.items[it].ports[1]);
        for share in layout.shares().iter().filter(|share| share.amount > Amount::ZERO) {
            let mut haul = Haul { ends: share.ends(), direct: share.direct || layout.measure == Measure::Direct };
            if haul.ends.iter().all(has_one_port) {
                haul.ends.sort_unstable();
            }
            if demands.objective.counts_transport() {
                flows.entry(haul).or_insert(share.exact.with_parts(0)).parts += share.exact.parts;
            }
            trips.extend((!haul.direct).then_some(haul.ends));
        }
        trips.sort_unstable();
        trips.dedup();
        Self {
            layout,
            demands,
            blocks: areas.chain(outside).collect(),
            linked: flows.keys().map(|haul| &haul.ends).chain(&trips).flatten().copied().collect(),
            visited: trips.iter().flatten().copied().collect(),
            walkway: if trips.is_empty() { layout.demanded_walkway() } else { layout.walkway },
            flows,
            trips,
            constraints: layout.constraints().filter(|constraint| constraint.binds(layout)).collect(),
        }
    }

    fn centre(&self, area: Target) -> [Length; 2] {
        self.layout.body(area).unwrap_or_default().centre()
    }

    /// From an item's corner as it stands, or from an area's centre.
    fn handover_offsets(&self, end: Target, port: Port) -> Vec<[Length; 2]> {
        let Some(item) = end.item() else {
            let points = self.layout.handover_points(end, port).into_iter();
            return points.map(|point| AXES.map(|s| point[s] - self.centre(end)[s])).collect();
        };
        self.layout.items[item].handover_offsets(port)
    }

    /// If a trip ends at the target, gives a pose its handover points, and moves its terminals out to them.
    fn add_handovers(&self, target: Target, offsets: impl Fn(Port) -> Vec<[Length; 2]>, pose: &mut Pose, grid: &Grid) {
        let Some(width) = self.walkway.filter(|_| self.visited.contains(&target)) else { return };
        for (port, terminal) in Port::ALL.into_iter().zip([Terminal::DropOff, Terminal::PickUp]) {
            let mut points: Vec<[i64; 2]> = offsets(port).iter().map(|it| it.map(|at| grid.steps(at))).collect();
            points.sort_unstable();
            points.dedup();
            pose.handovers[port as usize] = std::array::from_fn(|place| points.get(place).copied());
            let places = hull(pose.handover_places(port, grid.steps(width))).unwrap_or_default();
            pose.terminals[terminal as usize] = places.clamp(pose.terminals[port as usize]);
        }
    }

    fn is_strip(&self) -> bool {
        self.constraints.is_empty() && self.demands.objective.is_height() && self.demands.most_moves.is_none()
    }

    /// Every length that must be a whole number of steps.
    fn lengths(&self) -> Vec<Length> {
        let (layout, mut lengths) = (self.layout, Vec::new());
        for (index, item) in layout.items.iter().enumerate() {
            lengths.extend(item.footprint.lengths());
            lengths.extend(
                item.position.filter(|_| item.pinned || self.demands.most_moves.is_some()).into_iter().flatten(),
            );
            if self.linked.contains(&Target::Item(index)) {
                lengths.extend(Port::ALL.into_iter().flat_map(|port| item.port_offset(port)));
            }
            // People must touch the middle of a side, and may need to pass on both sides of any item.
            lengths.extend(self.walkway.into_iter().flat_map(|width| [width; 2]));
            lengths.extend(item.footprint.size.map(|side| side / 2).into_iter().filter(|_| self.walkway.is_some()));
        }
        for (.., rect) in &self.blocks {
            let [sides, levels] =
                AXES.map(|s| [rect.min[s], rect.max[s]].into_iter().filter(|edge| edge.is_positive()));
            lengths.extend(sides.filter(|&edge| edge < layout.room.width).chain(levels));
        }
        // In a strip, pushing everything down and left makes the far walls mere limits, which can be rounded down.
        if !self.is_strip() {
            lengths.extend([layout.room.width].into_iter().chain(layout.room.height));
        }
        lengths.extend(self.linked.iter().filter(|end| end.item().is_none()).flat_map(|&area| self.centre(area)));
        lengths.extend(self.constraints.iter().flat_map(|constraint| self.lengths_of(constraint)));
        lengths
    }

    /// Beyond those of the items, the blocks and the room.
    fn lengths_of(&self, constraint: &Constraint) -> Vec<Length> {
        let edges = |rect: Rect| [rect.min, rect.max].into_iter().flatten();
        match constraint {
            Constraint::OnFace { .. } | Constraint::Claim { .. } => Vec::new(),
            Constraint::Inside { rect, .. } => edges(*rect).collect(),
            Constraint::Gap { between, least, most } => {
                let areas = between.iter().filter(|end| end.item().is_none()).filter_map(|&end| self.layout.body(end));
                areas.flat_map(edges).chain([*least]).chain(*most).collect()
            }
            Constraint::Ways => {
                let ends = self.visited.iter().flat_map(|&end| Port::ALL.map(|port| (end, port)));
                let offsets = ends.flat_map(|(end, port)| self.handover_offsets(end, port)).flatten();
                offsets.chain(self.walkway.map(|width| width / 2)).collect()
            }
            Constraint::Reach { doors } => {
                let floors = self.layout.door_floors(doors.iter().copied());
                let middles = floors.flat_map(|floor| [floor.centre(), middle(&floor)]).flatten();
                middles.chain([self.walkway.unwrap_or_default(); 2]).collect()
            }
        }
    }

    fn grid(&self) -> Result<Grid, Unsolvable> {
        let lengths = self.lengths();
        let divisor = lengths.iter().copied().fold(Length::ZERO, Length::gcd);
        let step = if divisor.is_positive() { divisor } else { self.layout.room.width };
        let reach = lengths.into_iter().map(Length::abs).sum::<Length>().steps(step);
        let most = if self.is_strip() { MOST_STEPS } else { MOST_PLANNING_STEPS };
        if reach > most { Err(Unsolvable::TooFine) } else { Ok(Grid { step, reach }) }
    }

    fn item(&self, index: usize, item: &Item, grid: &Grid, walls: [i64; 2]) -> Object {
        let (steps, target) = (|length: Length| grid.steps(length), Target::Item(index));
        let (mut poses, mut turned): (Vec<Pose>, _) = (Vec::new(), item.clone());
        for rotation in item.choices(self.demands.turning) {
            turned.rotation = rotation;
            let mut pose = Pose { rotation, footprint: turned.standing().map(steps), ..Pose::default() };
            if self.linked.contains(&target) {
                let ports = Port::ALL.map(|port| turned.port_offset(port).map(steps));
                pose.terminals = [ports[0], ports[1], ports[0], ports[1]];
            }
            self.add_handovers(target, |port| turned.handover_offsets(port), &mut pose, grid);
            if self.walkway.is_some() {
                pose.working = Side::ALL.map(|side| turned.working_sides().any(|working| working == side));
            }
            if AXES.iter().all(|&s| pose.footprint.extent(s) <= walls[s]) {
                poses.push(pose);
            }
        }
        let at = item.position.map(|corner| corner.map(steps));
        let may_stay = |at: &[i64; 2]| {
            let is_inside = |pose: &Pose| Rect::at([0; 2], walls).holds(&pose.footprint.envelope(*at));
            poses.first().is_some_and(|pose| pose.rotation == item.rotation && is_inside(pose))
        };
        let home = at.filter(may_stay).map(|at| Spot { at, pose: 0 });
        let pin = at.filter(|_| item.pinned);
        Object { target: Some(target), role: Role::Item, poses, pin, is_placed: at.is_some(), home }
    }
}

fn faces_in_room(layout: &Layout) -> Vec<Rect> {
    let floor = layout.whole_floor();
    layout.faces().iter().filter_map(|face| face.contact(&floor)).filter(|face| face.min != face.max).collect()
}
