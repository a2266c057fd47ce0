//! The walked measure: from the out point to the middle of the walking square, along that middle's shortest path,
//! and on to the in point. At each end the square touches a handover point, wherever that makes the whole shortest.

use super::router::{Entrance, Router};
use super::{Point, distance};
use crate::layout::{AreaKind, Item, Layout, Length, Port, Rect, Side, Target, Walk, X};

/// Over all the places where the middle of the walking square can be.
pub fn router(layout: &Layout, width: Length) -> Router {
    let walk = Walk::wherever_flows_go(layout, width);
    let cells: Vec<Rect> = walk.corner_places().map(|places| places.moved([width / 2; 2])).collect();
    // The cells are in rising order of their left edge, and meet at upright edges only.
    let mut junctions = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        let first = cells.partition_point(|other| other.min[X] < cell.max[X]).max(index + 1);
        let beside = (first..cells.len()).take_while(|&other| cells[other].min[X] == cell.max[X]);
        junctions.extend(beside.filter_map(|other| Some(([index, other], cell.contact(&cells[other])?))));
    }
    Router::new(cells, junctions)
}

/// Within one cell, any way to the `own` point is as short through the cell's nearest place, so only that counts.
pub fn entrances(handovers: &[Point], own: Point, cells: &[Rect], width: Length) -> Vec<Entrance> {
    let mut parts: Vec<(usize, Rect)> = Vec::new();
    for point in handovers {
        let touching = Rect::at(point.map(|at| at - width + width / 2), [width; 2]);
        let near = &cells[..cells.partition_point(|cell| cell.min[X] <= touching.max[X])];
        let reaching = near.iter().enumerate().filter(|(_, cell)| cell.max[X] >= touching.min[X]);
        parts.extend(reaching.filter_map(|(index, cell)| Some((index, cell.contact(&touching)?))));
    }
    let leads_nearer = |at: Point| parts.iter().any(|(_, part)| part.clamp(at) == at && part.clamp(own) != at);
    let nearest = parts.iter().map(|&(cell, part)| (cell, part.clamp(own)));
    nearest
        .filter(|&(_, at)| !leads_nearer(at))
        .map(|(cell, at)| Entrance { cell, at, leg: distance(at, own) })
        .collect()
}

impl Item {
    /// Its handover points, from the corner of the body as it stands.
    pub fn handover_offsets(&self, port: Port) -> Vec<Point> {
        let body = self.standing().body([Length::ZERO; 2]);
        if self.ports[port as usize].is_some() {
            let own = self.port_offset(port);
            let on_edge = Side::ALL.map(|side| side.of(&body).clamp(own));
            let least = on_edge.iter().map(|&point| distance(point, own)).min();
            return on_edge.into_iter().filter(|&point| Some(distance(point, own)) == least).collect();
        }
        self.served_sides().map(|side| side.of(&body).centre()).collect()
    }
}

impl Layout {
    /// The walking square touches one of them where a flow begins or ends. There are at most four.
    pub fn handover_points(&self, target: Target, port: Port) -> Vec<Point> {
        let Some(body) = self.body(target) else { return Vec::new() };
        match target {
            Target::Item(item) => {
                let offsets = self.items[item].handover_offsets(port).into_iter();
                offsets.map(|offset| Rect::point(offset).moved(body.min).min).collect()
            }
            Target::Area(AreaKind::Obstacle, _) => Side::ALL.map(|side| side.of(&body).centre()).into(),
            Target::Area(..) | Target::Group(_) => vec![body.contact(&self.whole_floor()).unwrap_or(body).centre()],
        }
    }
}
