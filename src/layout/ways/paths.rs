//! The ways between any two things of a layout, under one measure.

use super::router::{Arrival, Entrance, Router};
use super::{Measure, NoWay, Route, distance, tracing::Tracing, walked};
use crate::layout::{Haul, Layout, Length, Port, Rect, Share, Target};
use std::collections::HashMap;
use std::rc::Rc;

pub struct Paths<'a> {
    layout: &'a Layout,
    /// `None` under the direct measure.
    network: Option<Result<Network, NoWay>>,
}

/// The floor that flows keep to.
struct Network {
    router: Router,
    access: Access,
    entrances: HashMap<(Target, Port), Rc<[Entrance]>>,
}

/// How a flow gets onto that floor.
enum Access {
    /// A square of this width touches a handover point.
    Touching(Length),
    /// By a landing, if none of these hindrances is in the way.
    Landing(Vec<(Option<Target>, Rect)>),
}

impl Network {
    fn walked(layout: &Layout) -> Result<Self, NoWay> {
        let walkway = layout.walkway.ok_or(NoWay::NoWalkway)?;
        if layout.solids().count() > Measure::MOST_SOLIDS {
            return Err(NoWay::TooLarge);
        }
        Ok(Self {
            router: walked::router(layout, walkway),
            access: Access::Touching(walkway),
            entrances: HashMap::new(),
        })
    }

    fn of_aisles(layout: &Layout) -> Self {
        let aisles: Vec<Rect> = layout.aisles.iter().map(|aisle| aisle.rect).collect();
        let pairs = (0..aisles.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let junctions = pairs.filter_map(|pair| Some((pair, aisles[pair[0]].junction(&aisles[pair[1]])?)));
        let router = Router::new(aisles.clone(), junctions);
        Self { router, access: Access::Landing(layout.hindrances()), entrances: HashMap::new() }
    }

    fn entrances(&mut self, layout: &Layout, [from, to]: [Target; 2]) -> [Rc<[Entrance]>; 2] {
        [(from, Port::Out), (to, Port::In)].map(|end @ (target, port)| {
            let own = layout.port(target, port).unwrap_or_default();
            let nearest = |(cell, landing): (usize, Rect)| Entrance {
                cell,
                at: landing.clamp(own),
                leg: distance(landing.clamp(own), own),
            };
            let find = || match &self.access {
                Access::Touching(width) => {
                    walked::entrances(&layout.handover_points(target, port), own, self.router.cells(), *width).into()
                }
                Access::Landing(hindrances) => layout.landings(target, hindrances).into_iter().map(nearest).collect(),
            };
            self.entrances.entry(end).or_insert_with(find).clone()
        })
    }

    fn search(&mut self, layout: &Layout, ends: [Target; 2]) -> Result<Arrival, NoWay> {
        let [starts, goals] = self.entrances(layout, ends);
        self.router.search(&starts, &goals).ok_or(NoWay::CutOff)
    }
}

impl<'a> Paths<'a> {
    pub fn of(layout: &'a Layout, measure: Measure) -> Self {
        let network = match measure {
            Measure::Direct => None,
            Measure::Walked => Some(Network::walked(layout)),
            Measure::Aisles => Some(Ok(Network::of_aisles(layout))),
        };
        Self { layout, network }
    }

    /// `None` for what is measured directly.
    fn network(&mut self, haul: Haul) -> Result<Option<&mut Network>, NoWay> {
        let network = if haul.direct { None } else { self.network.as_mut() };
        network.map(|network| network.as_mut().map_err(|why| *why)).transpose()
    }

    /// Whether it is proven to have no way, though both ends are placed. This needs no search.
    pub fn is_cut_off(&mut self, haul: Haul) -> bool {
        let layout = self.layout;
        let Ok(Some(network)) = self.network(haul) else { return false };
        let [starts, goals] = network.entrances(layout, haul.ends);
        !network.router.joins(&starts, &goals) && direct(layout, haul.ends).is_ok()
    }

    /// Without its turns.
    pub fn measure(&mut self, haul: Haul) -> Result<Route, NoWay> {
        let layout = self.layout;
        let mut route = direct(layout, haul.ends)?;
        if let Some(network) = self.network(haul)? {
            route.length = network.search(layout, haul.ends)?.length;
        }
        Ok(route)
    }

    pub(super) fn trace(&mut self, share: &Share, tracing: &mut Tracing) -> Result<Route, NoWay> {
        let layout = self.layout;
        let mut route = direct(layout, share.ends())?;
        if let Some(network) = self.network(share.haul())? {
            let arrival = network.search(layout, share.ends())?;
            let rims = [0, 1].map(|end| super::tracing::rim(layout, share.ends()[end], route.ends[end]));
            route.length = arrival.length;
            let (router, path) = (&network.router, network.router.waypoints(&arrival));
            route.turns = match network.access {
                Access::Touching(_) => tracing.with_few_bends(router, &path, rims),
                Access::Landing(_) => super::tracing::down_the_middle(router.cells(), &path, rims),
            };
            tracing.add(&route.turns, share.amount);
        }
        Ok(route)
    }
}

fn direct(layout: &Layout, [from, to]: [Target; 2]) -> Result<Route, NoWay> {
    let from = layout.port(from, Port::Out).ok_or(NoWay::Unplaced)?;
    let to = layout.port(to, Port::In).ok_or(NoWay::Unplaced)?;
    Ok(Route { length: distance(from, to), ends: [from, to], turns: Vec::new() })
}
