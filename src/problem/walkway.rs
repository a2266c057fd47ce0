//! The walkway on the grid: where people must get to, and whether they can.

use super::{Pose, Problem, Spot};
use crate::layout::geometry::reach::{Reach, middle};
use crate::layout::{AXES, Port, Rect, Side};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Walkway {
    pub width: i64,
    /// Sets of doors, each of which must lead to every item by itself. A door is its middle, doubled.
    pub entrances: Vec<Vec<[i64; 2]>>,
    /// Pairs of objects that need a way from the first to the second.
    pub trips: Vec<[usize; 2]>,
    /// Trips keep to the floor that these lead to, if there are any.
    pub doors: Vec<[i64; 2]>,
}

/// What people must be able to do, on the floor that some doors lead to.
#[derive(Clone, Copy)]
pub enum Need {
    /// Get to a working side of this item.
    Visit(usize),
    Trip([usize; 2]),
}

impl Pose {
    /// Where the middle of the walking square touches a handover point, from the body's corner. Beside a body of its
    /// own that is a line, and otherwise a square.
    pub fn handover_places(&self, port: Port, width: i64) -> impl Iterator<Item = Rect<i64>> {
        let body = self.footprint.body([0; 2]);
        self.handovers[port as usize].into_iter().flatten().map(Rect::point).flat_map(move |point| {
            let square = point.grown(width / 2);
            let sides = Side::ALL.into_iter().filter(move |side| body.min != body.max && side.of(&body).holds(&point));
            sides.map(move |side| side.of(&square)).chain((body.min == body.max).then_some(square))
        })
    }
}

impl Problem {
    /// An object for each need that is not met, when only the objects with a spot stand in the room. Of a trip's two
    /// ends it is a free one, if there is one.
    pub fn cut_off(&self, reach: &mut Reach<i64>, spot: impl Fn(usize) -> Option<Spot>) -> Vec<usize> {
        let object = |need: Need| match need {
            Need::Visit(item) => item,
            Need::Trip(ends) => ends[usize::from(self.objects[ends[1]].pin.is_none())],
        };
        self.first_blocked(reach, spot).into_iter().flat_map(|(_, needs)| needs).map(object).collect()
    }

    /// The first set of doors whose floor does not meet its needs, and those needs.
    pub fn first_blocked(
        &self,
        reach: &mut Reach<i64>,
        spot: impl Fn(usize) -> Option<Spot>,
    ) -> Option<(&[[i64; 2]], Vec<Need>)> {
        let walkway = self.walkway.as_ref()?;
        let first = walkway.entrances.first().unwrap_or(&walkway.doors);
        self.survey(reach, self.solids().filter_map(|solid| Some(self.body(solid, spot(solid)?))), first);
        for (place, doors) in walkway.entrances.iter().enumerate() {
            if place > 0 && !reach.start_from(doors.iter().copied()) {
                continue;
            }
            let visits = (0..self.item_count).map(Need::Visit);
            let missed: Vec<Need> = visits.filter(|&need| !self.meets(reach, need, &spot)).collect();
            if !missed.is_empty() {
                return Some((doors, missed));
            }
        }
        if !walkway.trips.is_empty() && *first != walkway.doors {
            reach.start_from(walkway.doors.iter().copied());
        }
        let trips = walkway.trips.iter().copied().map(Need::Trip);
        let missed: Vec<Need> = trips.filter(|&need| !self.meets(reach, need, &spot)).collect();
        (!missed.is_empty()).then_some((&walkway.doors, missed))
    }

    /// The objects that people must go round.
    pub fn solids(&self) -> impl Iterator<Item = usize> {
        (0..self.barrier_count).filter(|&object| self.objects[object].role.is_solid())
    }

    /// Finds where people can get to from some doors. Without any, they can be anywhere.
    pub fn survey(&self, reach: &mut Reach<i64>, solids: impl Iterator<Item = Rect<i64>>, doors: &[[i64; 2]]) {
        if let Some(walkway) = &self.walkway {
            reach.survey(walkway.width, [self.width, self.walking_ceiling()], solids, doors.iter().copied());
            if doors.is_empty() {
                reach.start_everywhere();
            }
        }
    }

    /// After a survey. What has no spot needs nothing, and nor does an item without a working side.
    pub fn meets(&self, reach: &Reach<i64>, need: Need, spot: impl Fn(usize) -> Option<Spot>) -> bool {
        match need {
            Need::Visit(item) => spot(item).is_none_or(|spot| {
                let mut middles = self.working_middles(item, spot).peekable();
                middles.peek().is_none() || middles.any(|point| reach.touches(point))
            }),
            Need::Trip([from, to]) => spot(from).zip(spot(to)).is_none_or(|(start, end)| {
                reach.joins([self.handovers(from, start, Port::Out), self.handovers(to, end, Port::In)])
            }),
        }
    }

    /// The doubled points that decide whether a need is met, each with its object.
    pub fn points_of(&self, need: Need, spot: impl Fn(usize) -> Spot) -> Vec<(usize, [i64; 2])> {
        match need {
            Need::Visit(item) => self.working_middles(item, spot(item)).map(|point| (item, point)).collect(),
            Need::Trip(ends) => {
                let points = |(end, port)| self.handovers(end, spot(end), port).map(move |point| (end, point));
                ends.into_iter().zip(Port::OF_ENDS).flat_map(points).collect()
            }
        }
    }

    /// Doubled, since an odd side has its middle between two steps.
    fn working_middles(&self, item: usize, spot: Spot) -> impl Iterator<Item = [i64; 2]> + use<> {
        let (working, body) = (self.pose(item, spot).working, self.body(item, spot));
        let sides = Side::ALL.into_iter().zip(working).filter(|&(_, works)| works);
        sides.map(move |(side, _)| middle(&side.of(&body)))
    }

    /// Doubled too.
    fn handovers(&self, object: usize, spot: Spot, port: Port) -> impl Iterator<Item = [i64; 2]> {
        let offsets = self.pose(object, spot).handovers[port as usize].iter().flatten();
        offsets.map(move |offset| AXES.map(|s| 2 * (spot.at[s] + offset[s])))
    }

    /// People can pass above everything in an open strip.
    pub fn walking_ceiling(&self) -> i64 {
        self.height_limit.unwrap_or(self.ceiling + 2 * self.walkway.as_ref().map_or(0, |walkway| walkway.width))
    }
}
