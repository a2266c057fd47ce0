//! The planning rules on paper: doors, the walkway, flows, walls and distances.

use super::symbols::{self, RULE, RULE_LINE};
use super::view::View;
use crate::files::export::svg::{Anchor, Patch, Point, Svg, Type, WHITE};
use crate::files::export::{arrows, marks, wording};
use crate::layout::{AXES, Leaf, Walk};

/// More arrows than this hide the machines, so the smallest flows are only listed.
pub const MOST_ARROWS: usize = 150;
/// Finding a free spot for a rule's text looks at every body.
const MOST_NAMED_RULES: usize = 200;

pub fn walkway(svg: &mut Svg<'_>, view: &View<'_>) {
    let Some(walk) = Walk::of(view.layout) else { return };
    let loops = walk.boundaries(&view.extent).into_iter();
    symbols::walkway(svg, loops.map(|corners| corners.into_iter().map(|corner| view.point(corner)).collect()));
}

pub fn leaves(svg: &mut Svg<'_>, view: &View<'_>, leaves: &[Leaf]) {
    for leaf in leaves {
        symbols::leaf(svg, view.point(leaf.hinge), leaf.arc().map(|at| view.point_at_metres(at)).collect());
    }
}

pub fn flows(svg: &mut Svg<'_>, view: &View<'_>) {
    for arrow in arrows::of(view.layout).iter().take(MOST_ARROWS) {
        symbols::flow(svg, arrow.shape(arrow.ends.map(|end| view.point_at_metres(end)), 1.0));
    }
}

pub fn wall_edges(svg: &mut Svg<'_>, view: &View<'_>) {
    for (edge, envelope) in view.layout.items.iter().filter_map(|item| item.wall_edge().zip(item.envelope())) {
        let inner = view.patch(&envelope).grown(-0.5);
        let inside = |[x, y]: Point| [x.max(inner.left).min(inner.right()), y.max(inner.top).min(inner.bottom())];
        symbols::wall_rule(svg, [edge.min, edge.max].map(|end| inside(view.point(end))));
    }
}

/// Returns where their texts stand.
pub fn distances(svg: &mut Svg<'_>, view: &View<'_>) -> Vec<Patch> {
    let (layout, style) = (view.layout, Type::new(2.0, RULE).anchored(Anchor::Middle));
    let bodies: Vec<Patch> = layout.solids().map(|solid| view.patch(&solid)).collect();
    let mut texts: Vec<Patch> = Vec::new();
    for (index, rule) in layout.distances.iter().enumerate() {
        let Some(ends) = marks::distance(layout, rule.between).map(|(ends, _)| ends.map(|end| view.point(end))) else {
            continue;
        };
        svg.lines([ends], RULE_LINE);
        ends.into_iter().for_each(|end| svg.disc(end, 0.45, RULE));
        let text = wording::limits(layout.unit, rule);
        let size = [svg.width(&text, style) + 1.0, 2.6];
        let spots = [0.5, 0.35, 0.65, 0.2, 0.8].into_iter().filter(|_| index < MOST_NAMED_RULES);
        let mut spots =
            spots.map(|share| Patch::around(AXES.map(|s| ends[0][s] + share * (ends[1][s] - ends[0][s])), size));
        if let Some(spot) = spots.find(|&spot| !bodies.iter().chain(&texts).any(|other| other.overlaps(spot))) {
            svg.fill(spot, WHITE.faded(0.85));
            svg.text(spot.centre(), &text, style);
            texts.push(spot);
        }
    }
    texts
}
