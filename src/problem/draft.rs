//! The parts of a layout that matter to a solve, and the coarsest grid that loses nothing of them.

use super::{Aisles, ClearanceRule, Demands, Object, Pose, Pricing, Role, Spot, Terminal, Unsolvable};
use crate::layout::geometry::reach::middle;
use crate::layout::geometry::rect_set::hull;
use crate::layout::{
    AXES, Amount, Area, Constraint, Haul, Item, KeepsOut, Laying, Layout, Length, Measure, Port, Portion, Rect, Side,
    Target, X, check,
};
use std::collections::{BTreeMap, HashSet};

/// Sums and doubles of coordinates must stay inside 64 bits.
const MOST_STEPS: i128 = 1 << 59;
/// Networks of links add up more coordinates than packing does.
const MOST_PLANNING_STEPS: i128 = 1 << 57;

/// The parts of a layout that matter to the demands, still in exact lengths.
pub struct Draft<'a> {
    pub layout: &'a Layout,
    pub demands: Demands,
    pub blocks: Vec<(Option<Target>, Role, Rect)>,
    /// Without repeats, and with the total amount.
    pub flows: BTreeMap<Haul, Portion>,
    /// The pairs that need a way, whatever the objective.
    pub trips: Vec<[Target; 2]>,
    /// The ends of those flows and trips, and of the trips alone.
    pub linked: HashSet<Target>,
    pub visited: HashSet<Target>,
    /// Those that bind something that may move.
    pub constraints: Vec<Constraint>,
    pub walkway: Option<Length>,
}

pub struct Grid {
    pub step: Length,
    /// No compact layout is wider or higher than this many steps, which is everything laid end to end.
    pub reach: i128,
}

impl Grid {
    pub fn steps(&self, length: Length) -> i64 {
        length.steps(self.step).clamp(-self.reach, self.reach) as i64
    }
}

impl<'a> Draft<'a> {
    pub fn of(layout: &'a Layout, mut demands: Demands) -> Self {
        let movable = layout.items.iter().filter(|item| item.position.is_some() && !item.pinned).count();
        // A limit that binds nobody still lets the clearances of items that stay go on crossing.
        let spares_crossings =
            || demands.rule == ClearanceRule::Separation && check(layout).crossings().next().is_some();
        if !demands.objective.counts_transport() {
            demands.pricing = Pricing::Free;
        }
        if demands.pricing != Pricing::Free {
            // What is priced must be counted.
            demands.most_moves = demands.most_moves.or(Some(movable));
        } else if demands.most_moves.is_some_and(|most| most >= movable) && !spares_crossings() {
            demands.most_moves = None;
        }

        // Searches pass through layouts that are higher than the room, so its height leaves nothing out.
        let in_strip = |rect: &Rect| rect.max.iter().all(|edge| edge.is_positive()) && rect.min[X] < layout.room.width;
        let areas = layout.all_areas().filter(|(.., area)| in_strip(&area.rect) && !area.laid).filter_map(
            |(kind, index, area)| {
                let role = match area.keeps_out(kind) {
                    KeepsOut::Everything => Role::Obstacle,
                    KeepsOut::Envelopes => Role::StrictZone,
                    KeepsOut::Bodies => Role::Zone,
                    KeepsOut::Nothing => return None,
                };
                Some((Some(Target::Area(kind, index)), role, area.rect))
            },
        );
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
            walkway: if layout.measure == Measure::Walked && !trips.is_empty() {
                layout.walkway
            } else {
                layout.demanded_walkway()
            },
            flows,
            trips,
            constraints: layout.constraints().filter(|constraint| constraint.binds(layout)).collect(),
        }
    }

    pub fn centre(&self, area: Target) -> [Length; 2] {
        self.layout.body(area).unwrap_or_default().centre()
    }

    /// From an item's corner as it stands, or from an area's centre.
    pub fn handover_offsets(&self, end: Target, port: Port) -> Vec<[Length; 2]> {
        let Some(item) = end.item() else {
            let points = self.layout.handover_points(end, port).into_iter();
            return points.map(|point| AXES.map(|s| point[s] - self.centre(end)[s])).collect();
        };
        self.layout.items[item].handover_offsets(port)
    }

    /// If a trip ends at the target, gives a pose its handover points, and moves its terminals out to them.
    pub fn add_handovers(
        &self,
        target: Target,
        offsets: impl Fn(Port) -> Vec<[Length; 2]>,
        pose: &mut Pose,
        grid: &Grid,
    ) {
        let Some(width) =
            self.walkway.filter(|_| self.visited.contains(&target) && self.layout.measure == Measure::Walked)
        else {
            return;
        };
        for (port, terminal) in Port::ALL.into_iter().zip([Terminal::DropOff, Terminal::PickUp]) {
            let mut points: Vec<[i64; 2]> = offsets(port).iter().map(|it| it.map(|at| grid.steps(at))).collect();
            points.sort_unstable();
            points.dedup();
            pose.handovers[port as usize] = std::array::from_fn(|place| points.get(place).copied());
            let places = hull(pose.handover_places(port, grid.steps(width))).unwrap_or_default();
            pose.terminals[terminal as usize] = places.clamp(pose.terminals[port as usize]);
        }
    }

    fn has_aisles(&self) -> bool {
        self.layout.measure == Measure::Aisles && !self.trips.is_empty()
    }

    /// Without its trips and sites, which come with the links.
    pub fn aisles(&self, grid: &Grid) -> Option<Aisles> {
        let layout = self.layout;
        let on_grid = |rect: &Rect| rect.map(|at| grid.steps(at));
        let drawn = layout.aisles.iter().filter(|aisle| !aisle.laid);
        let laid = if layout.laying().is_some() && layout.allows_its_laid_aisles() {
            layout.laid_aisles()
        } else {
            Vec::new()
        };
        self.has_aisles().then(|| Aisles {
            drawn: drawn.map(|aisle| (on_grid(&aisle.rect), aisle.strict)).collect(),
            laying: layout.laying().map(|Laying { width, most }| Laying { width: grid.steps(width), most }),
            laid_now: laid.iter().map(on_grid).collect(),
            least_approach: grid.steps(layout.walkway.unwrap_or_default()),
            trips: Vec::new(),
            sites: Vec::new(),
            doors: layout.doors.iter().map(|door| on_grid(&door.rect)).collect(),
        })
    }

    /// Gives a pose its served sides. With only one, every aisle that it can use lies beyond that side, and beyond its
    /// clearance if all are strict, so its terminals move out there.
    fn add_approach(&self, item: &Item, pose: &mut Pose) {
        pose.served = Side::ALL.map(|side| item.served_sides().any(|served| served == side));
        let [side] = pose.served_sides().collect::<Vec<_>>()[..] else { return };
        let are_strict = self.layout.aisles.iter().all(|aisle| aisle.strict || aisle.laid);
        let edge = side.edge(&if are_strict { pose.footprint.envelope([0; 2]) } else { pose.footprint.body([0; 2]) });
        for terminal in [Terminal::DropOff, Terminal::PickUp] {
            let at = &mut pose.terminals[terminal as usize][side.axis];
            *at = if side.high { edge.max(*at) } else { edge.min(*at) };
        }
    }

    /// Those that the ends of approaches and the junctions of aisles are made of.
    fn aisle_lengths(&self) -> Vec<Length> {
        let layout = self.layout;
        let counts = |aisle: &&Area| !aisle.laid || self.demands.most_moves.is_some();
        let aisles = || layout.aisles.iter().filter(counts).map(|aisle| aisle.rect);
        let sites = self.visited.iter().filter(|end| end.item().is_none()).filter_map(|&area| layout.body(area));
        let rects = aisles().chain(sites).chain(layout.doors.iter().map(|door| door.rect));
        let sides = self.visited.iter().filter_map(|end| end.item()).flat_map(|item| layout.items[item].footprint.size);
        let widths =
            aisles().map(|aisle| aisle.width()).chain(layout.laying().map(|it| it.width)).chain(layout.walkway);
        let halves = sides.chain(widths).flat_map(|whole| [whole / 2; 2]);
        rects.flat_map(|rect| [rect.min, rect.max]).flatten().chain(halves).collect()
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
            Constraint::Ways if self.has_aisles() => self.aisle_lengths(),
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

    pub fn grid(&self) -> Result<Grid, Unsolvable> {
        let lengths = self.lengths();
        let divisor = lengths.iter().copied().fold(Length::ZERO, Length::gcd);
        let step = if divisor.is_positive() { divisor } else { self.layout.room.width };
        let reach = lengths.into_iter().map(Length::abs).sum::<Length>().steps(step);
        let most = if self.is_strip() { MOST_STEPS } else { MOST_PLANNING_STEPS };
        if reach > most { Err(Unsolvable::TooFine) } else { Ok(Grid { step, reach }) }
    }

    pub fn item(&self, index: usize, item: &Item, grid: &Grid, walls: [i64; 2]) -> Object {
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
            if self.has_aisles() && self.visited.contains(&target) {
                self.add_approach(&turned, &mut pose);
            }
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
        Object { target: Some(target), role: Role::Item, poses, pin, is_placed: at.is_some(), home, price: 0 }
    }
}
