//! The rectangles of an export of ours, each with its clearance and its name, in whatever order CAD has saved them.

use super::{TOLERANCE, is_near};
use crate::files::cad::model::{Model, Shape};
use crate::files::cad::names::{self, AREA_LAYERS, BODIES, CLEARANCES};
use crate::files::cad::space::in_plan;
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use crate::layout::geometry::rect_set::hull;
use crate::layout::{AXES, AreaKind, Length, Rect};
use kurbo::Point;

/// A body or an area as it is drawn.
pub struct Drawn {
    /// With whether it is strict. `None` for an item.
    pub area: Option<(AreaKind, bool)>,
    pub name: String,
    pub body: Rect,
    pub envelope: Option<Rect>,
}

/// A clearance or a label, with the thing that it follows in the file.
struct Follower<T> {
    follows: Option<usize>,
    place: Rect,
    value: T,
}

impl Drawn {
    pub fn kind(&self) -> Option<AreaKind> {
        self.area.map(|(kind, _)| kind)
    }
}

fn rectangle(corners: &[[Length; 2]]) -> Option<Rect> {
    let rect = hull(corners.iter().copied().map(Rect::point))?;
    let has_area = rect.size().iter().all(|side| side.is_positive());
    let is_drawn = |corner: &[Length; 2]| corners.iter().any(|drawn| is_near(*drawn, *corner));
    (has_area && corners.len() <= 5 && rect.corners().iter().all(is_drawn)).then_some(rect)
}

/// The thing that each follower belongs to. An export puts each after its own, so that it need not be moved with it. If
/// that order is lost, each takes the nearest thing that it `suits`, the nearest pairs first.
fn owners<T>(things: &[Drawn], followers: &[Follower<T>], suits: impl Fn(&Drawn, &Rect) -> bool) -> Vec<Option<usize>> {
    let is_in_order = followers.windows(2).all(|pair| pair[0].follows < pair[1].follows);
    let is_telling =
        followers.len() > 1 || followers.iter().all(|it| it.follows.is_some_and(|at| suits(&things[at], &it.place)));
    if is_in_order && is_telling && followers.iter().all(|it| it.follows.is_some()) {
        return followers.iter().map(|follower| follower.follows).collect();
    }
    let mut pairs = Vec::new();
    for (index, follower) in followers.iter().enumerate() {
        let distance =
            |body: &Rect| AXES.map(|s| (body.centre()[s] - follower.place.centre()[s]).abs()).into_iter().max();
        let suited = things.iter().enumerate().filter(|(_, thing)| suits(thing, &follower.place));
        let mut own: Vec<_> = suited.map(|(at, thing)| (distance(&thing.body), index, at)).collect();
        own.sort_unstable();
        pairs.extend(own.into_iter().take(8));
    }
    pairs.sort_unstable();
    let (mut owners, mut is_taken) = (vec![None; followers.len()], vec![false; things.len()]);
    for (_, index, at) in pairs {
        if owners[index].is_none() && !std::mem::replace(&mut is_taken[at], true) {
            owners[index] = Some(at);
        }
    }
    owners
}

pub fn things(model: &Model, corners: impl Fn(&[Point]) -> Vec<[Length; 2]>) -> Result<Vec<Drawn>, String> {
    let (mut things, mut clearances, mut labels) = (Vec::<Drawn>::new(), Vec::new(), Vec::new());
    for part in &model.parts {
        let (layer, follows) = (model.layers[part.layer].name.as_str(), things.len().checked_sub(1));
        let area = AREA_LAYERS.iter().find(|it| it.0 == layer).map(|&(_, kind, strict)| (kind, strict));
        match &part.shape {
            Shape::Label(middle, text) => {
                let (place, value) = (Rect::point(corners(&[*middle])[0]), names::plain(text).trim().to_owned());
                labels.push(Follower { follows, place, value });
            }
            Shape::Stroke(points) if area.is_some() || [BODIES, CLEARANCES].contains(&layer) => {
                let points: Vec<Point> = points.iter().copied().map(in_plan).collect();
                let Some(rect) = rectangle(&corners(&points)) else {
                    let Point { x, y } = points.first().copied().unwrap_or_default();
                    return Err(format!(
                        "the shape at {x:.3},{y:.3} on layer {layer} is no upright rectangle; redraw it, or move it to another layer"
                    ));
                };
                match layer {
                    CLEARANCES => clearances.push(Follower { follows, place: rect, value: () }),
                    _ => things.push(Drawn { area, name: String::new(), body: rect, envelope: None }),
                }
            }
            _ => {}
        }
        limits::count(
            things.len().max(clearances.len()).max(labels.len()),
            limits::ITEMS + limits::AREAS,
            "items and areas",
        )?;
    }
    let surrounds =
        |thing: &Drawn, envelope: &Rect| thing.area.is_none() && envelope.grown(TOLERANCE).holds(&thing.body);
    for (owner, label) in owners(&things, &labels, |thing, middle| thing.body.holds(middle)).into_iter().zip(labels) {
        owner.into_iter().for_each(|at| things[at].name.clone_from(&label.value));
    }
    for (owner, clearance) in owners(&things, &clearances, surrounds).into_iter().zip(&clearances) {
        match owner.map(|at| &mut things[at]) {
            Some(thing) if surrounds(thing, &clearance.place) => thing.envelope = Some(clearance.place),
            Some(thing) => {
                let name = if thing.name.is_empty() { "A body" } else { &thing.name };
                return Err(format!("`{}` lies outside its clearance; move the two together", excerpt(name)));
            }
            None => {}
        }
    }
    Ok(things)
}
