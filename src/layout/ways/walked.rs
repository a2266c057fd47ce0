//! The walked measure: from the out point to the middle of the walking square, along that middle's shortest path,
//! and on to the in point. At each end the square touches a handover point, wherever that makes the whole shortest.

use super::router::{Entrance, Router};
use super::tracks::Tracks;
use super::{NoWay, Point, Way, Ways, distance};
use crate::layout::{Amount, AreaKind, Layout, Length, Port, Rect, Side, Target, Walk};
use crate::stop::Stop;
use std::cmp::Reverse;
use std::collections::HashMap;

type End = (Target, Port);

/// Turns direct ways into walked ones.
pub fn reroute(layout: &Layout, mut ways: Vec<Way>, stop: &Stop) -> Ways {
    match route_all(layout, &mut ways, stop) {
        Ok(stretches) => Ways { ways, stretches },
        Err(why) => {
            ways.iter_mut().filter(|way| way.route.is_ok()).for_each(|way| way.route = Err(why));
            Ways { ways, stretches: Vec::new() }
        }
    }
}

fn route_all(layout: &Layout, ways: &mut [Way], stop: &Stop) -> Result<Vec<(Rect, Amount)>, NoWay> {
    let width = layout.walkway.ok_or(NoWay::NoWalkway)?;
    let ends = ways.iter().flat_map(|way| [(way.share.from, Port::Out), (way.share.to, Port::In)]);
    let handovers: HashMap<End, Vec<Point>> = ends.map(|end| (end, handover_points(layout, end))).collect();
    let mut starts: Vec<Rect> = layout.doors.iter().filter_map(|door| door.rect.contact(&layout.floor())).collect();
    if starts.is_empty() {
        starts.extend(handovers.values().flatten().copied().map(Rect::point));
    }
    let walk = Walk::starting_at(layout, width, starts.into_iter());
    let cells: Vec<Rect> = walk.corner_places().map(|places| places.moved([width / 2; 2])).collect();
    let mut entrances: HashMap<End, Vec<Entrance>> = HashMap::new();
    for (&(target, port), points) in &handovers {
        let found = layout.port(target, port).map(|own| entrances_at(points, own, &cells, width));
        entrances.insert((target, port), found.unwrap_or_default());
    }
    let stops: Vec<Point> = entrances.values().flatten().map(|&(point, _)| point).collect();
    let mut router = Router::new(Tracks::over(&cells, &stops).ok_or(NoWay::TooIntricate)?, width);

    // The busiest sources go first, so that the others bundle with them.
    let mut sources: Vec<&mut [Way]> = ways.chunk_by_mut(|a, b| a.share.from == b.share.from).collect();
    sources.sort_by_key(|ways| Reverse(ways.iter().map(|way| way.share.amount).sum::<Amount>()));
    for ways in sources {
        if stop.requested() {
            return Err(NoWay::Stopped);
        }
        let goals: Vec<&[Entrance]> = ways.iter().map(|way| &entrances[&(way.share.to, Port::In)][..]).collect();
        router.search(&entrances[&(ways[0].share.from, Port::Out)], &goals);
        for (way, goal) in ways.iter_mut().zip(goals) {
            if let Ok(direct) = &way.route {
                way.route = router.take(way.share.amount, direct.ends, goal).ok_or(NoWay::CutOff);
            }
        }
    }
    Ok(router.stretches())
}

fn handover_points(layout: &Layout, (target, port): End) -> Vec<Point> {
    let Some((body, own)) = layout.body(target).zip(layout.port(target, port)) else { return Vec::new() };
    let middle = |side: Side| side.of(&body).centre();
    match target {
        Target::Item(item) if layout.items[item].ports[port as usize].is_some() => {
            let on_edge = Side::ALL.map(|side| side.of(&body).clamp(own));
            let least = on_edge.iter().map(|&point| distance(point, own)).min();
            on_edge.into_iter().filter(|&point| Some(distance(point, own)) == least).collect()
        }
        Target::Item(item) if layout.items[item].working_sides().next().is_some() => {
            layout.items[item].working_sides().map(middle).collect()
        }
        Target::Item(_) | Target::Area(AreaKind::Obstacle, _) => Side::ALL.map(middle).into(),
        Target::Area(..) | Target::Group(_) => {
            vec![body.contact(&layout.floor()).map_or(own, |inside| inside.centre())]
        }
    }
}

/// Within one cell, any way to the `own` point is as short through the cell's nearest place, so only that counts.
fn entrances_at(handovers: &[Point], own: Point, cells: &[Rect], width: Length) -> Vec<Entrance> {
    let touching = handovers.iter().map(|point| Rect::at(point.map(|at| at - width + width / 2), [width; 2]));
    let parts: Vec<Rect> =
        touching.flat_map(|places| cells.iter().filter_map(move |cell| cell.contact(&places))).collect();
    let leads_nearer = |at: Point| parts.iter().any(|part| part.clamp(at) == at && part.clamp(own) != at);
    parts.iter().map(|part| part.clamp(own)).filter(|&at| !leads_nearer(at)).map(|at| (at, distance(at, own))).collect()
}
