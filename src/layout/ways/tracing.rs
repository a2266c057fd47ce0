//! Picks the line that is drawn, among a flow's many shortest paths: one with few bends, which runs with the others.
//! In aisles it is the middle line, though the length counts the shortest.

use super::router::{Router, Waypoint};
use super::{Point, Way};
use crate::layout::{AXES, Amount, Area, AreaKind, Layout, Length, Rect, Target, X, Y};
use std::collections::BTreeMap;

/// A level or upright line: the axis that it runs along, and where it lies on the other.
type Track = (usize, Length);

#[derive(Default)]
pub struct Tracing {
    /// From where to where each route runs on a track, and what it carries.
    runs: BTreeMap<Track, Vec<([Length; 2], Amount)>>,
}

/// What a drawn route starts from: the edge of a solid thing, or else the in or out point itself.
pub fn rim(layout: &Layout, target: Target, own: Point) -> Rect {
    let is_solid = matches!(target, Target::Item(_) | Target::Area(AreaKind::Obstacle, _));
    layout.body(target).filter(|body| is_solid && body.clamp(own) == own).unwrap_or(Rect::point(own))
}

fn run(from: Point, to: Point) -> (Track, [Length; 2]) {
    let axis = if from[Y] == to[Y] { X } else { Y };
    ((axis, from[1 - axis]), [from[axis].min(to[axis]), from[axis].max(to[axis])])
}

/// The corner of the L that leaves along an axis.
fn bend(from: Point, to: Point, axis: usize) -> Point {
    AXES.map(|s| if s == axis { to[s] } else { from[s] })
}

/// Adds a point, and drops the one before it if the line runs straight through that.
fn extend(turns: &mut Vec<Point>, next: Point) {
    if let [.., before, last] = turns[..]
        && AXES.iter().any(|&s| before[s] == next[s])
        && Rect::spanning(before, next).holds(&Rect::point(last))
    {
        turns.pop();
    }
    if turns.last() != Some(&next) {
        turns.push(next);
    }
}

/// The turns of a route through aisles, from one rim to the other.
pub fn down_the_middle(aisles: &[Rect], path: &[Waypoint], rims: [Rect; 2]) -> Vec<Point> {
    let onto = |aisle: usize, point: Point| bend(aisles[aisle].centre(), point, aisles[aisle].lengthwise());
    let [start, goal] = [path[0], path[path.len() - 1]];
    let mut points = vec![rims[0].clamp(start.at), start.at, onto(start.cell, start.at)];
    for step in path.windows(2).filter(|step| step[0].cell != step[1].cell) {
        let (from, Waypoint { cell: to, at }) = (step[0].cell, step[1]);
        points.extend([onto(from, onto(to, at)), onto(to, onto(from, at))]);
    }
    points.extend([onto(goal.cell, goal.at), goal.at, rims[1].clamp(goal.at)]);
    let mut turns = vec![points[0]];
    for leg in points.windows(2) {
        [bend(leg[0], leg[1], X), leg[1]].into_iter().for_each(|point| extend(&mut turns, point));
    }
    turns
}

/// Each place where two aisles cross, with all that its routes carry through it. The busiest come last.
pub fn crossings(layout: &Layout, ways: &[Way]) -> Vec<(Rect, Amount)> {
    let mut crossings = Vec::new();
    for (index, Area { rect: first, .. }) in layout.aisles.iter().enumerate() {
        let across = layout.aisles[..index].iter().filter(|other| other.rect.lengthwise() != first.lengthwise());
        for second in across.map(|other| other.rect).filter(|other| other.junction(first).is_some()) {
            let middle = Rect::point(bend(first.centre(), second.centre(), first.lengthwise()));
            let passes = |turns: &[Point]| turns.windows(2).any(|leg| Rect::spanning(leg[0], leg[1]).holds(&middle));
            let passing = ways.iter().filter(|way| way.route.as_ref().is_ok_and(|route| passes(&route.turns)));
            crossings
                .push((middle.grown(first.width().min(second.width()) / 2), passing.map(|way| way.share.amount).sum()));
        }
    }
    crossings.retain(|&(_, load)| load > Amount::ZERO);
    crossings.sort_by_key(|&(_, load)| load);
    crossings
}

impl Tracing {
    /// The route's turns, from one rim to the other.
    pub fn with_few_bends(&self, router: &Router, path: &[Waypoint], rims: [Rect; 2]) -> Vec<Point> {
        let [start, goal] = [path[0].at, path[path.len() - 1].at];
        let mut turns = vec![rims[0].clamp(start)];
        [bend(turns[0], start, X), start].into_iter().for_each(|point| extend(&mut turns, point));
        let mut reached = 0;
        // A part of a shortest path is no longer than an L between its ends, so each L that is free may replace one.
        while let Some((next, corner)) = (reached + 1..path.len())
            .rev()
            .find_map(|next| Some((next, self.corner(router, path[reached], path[next], &turns)?)))
        {
            [corner, path[next].at].into_iter().for_each(|point| extend(&mut turns, point));
            reached = next;
        }
        let end = rims[1].clamp(goal);
        [bend(goal, end, X), end].into_iter().for_each(|point| extend(&mut turns, point));
        turns
    }

    pub fn add(&mut self, turns: &[Point], amount: Amount) {
        for leg in turns.windows(2) {
            let (track, span) = run(leg[0], leg[1]);
            self.runs.entry(track).or_default().push((span, amount));
        }
    }

    /// Of the better L that is free: the one that shares more with other routes, or else goes straight on.
    fn corner(&self, router: &Router, from: Waypoint, to: Waypoint, turns: &[Point]) -> Option<Point> {
        let is_free = |corner: &Point| {
            let arrival = router.go_straight(from, *corner).and_then(|corner| router.go_straight(corner, to.at));
            arrival.is_some_and(|arrival| router.is_same_place(arrival, to))
        };
        let merit = |corner: &Point| {
            let goes_on = matches!(turns, [.., before, last] if run(*before, *last).0 == run(*last, *corner).0);
            (self.shared(from.at, *corner) + self.shared(*corner, to.at), goes_on)
        };
        AXES.map(|axis| bend(from.at, to.at, axis)).into_iter().filter(is_free).max_by_key(merit)
    }

    /// The most that one earlier route runs along a line.
    fn shared(&self, from: Point, to: Point) -> Length {
        let (track, [low, high]) = run(from, to);
        let runs = self.runs.get(&track).into_iter().flatten();
        runs.map(|&([start, end], _)| end.min(high) - start.max(low)).fold(Length::ZERO, Length::max)
    }

    /// Straight pieces of floor, each with all that passes along it either way. The busiest come last.
    pub fn stretches(self) -> Vec<(Rect, Amount)> {
        let mut stretches = Vec::new();
        for ((axis, across), runs) in self.runs {
            let mut changes: BTreeMap<Length, i64> = BTreeMap::new();
            for ([start, end], amount) in runs {
                *changes.entry(start).or_default() += amount.millionths();
                *changes.entry(end).or_default() -= amount.millionths();
            }
            changes.retain(|_, change| *change != 0);
            let point = |along: Length| AXES.map(|s| if s == axis { along } else { across });
            let mut load = 0;
            for ((&start, change), &end) in changes.iter().zip(changes.keys().skip(1)) {
                load += change;
                if load > 0 {
                    stretches.push((Rect::spanning(point(start), point(end)), Amount::from_millionths(load)));
                }
            }
        }
        stretches.sort_by_key(|&(line, load)| (load, line.size()[X] + line.size()[Y]));
        stretches
    }
}
