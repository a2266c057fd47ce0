//! The marks of the rules on paper.

use super::symbols::{self, RULE};
use super::view::View;
use crate::files::export::svg::{Anchor, Patch, Point, RED, Svg, Type, WHITE};
use crate::files::reading::text::shortened;
use crate::layout::AXES;
use crate::scene::{RuleMark, Ruling, nearest_points};

/// Finding a free spot for a rule's words looks at every body.
const MOST_WORDED: usize = 200;

/// Words keep off what is `taken`, and add to it.
pub fn draw(svg: &mut Svg<'_>, view: &View<'_>, rules: &[Ruling], taken: &mut Vec<Patch>) {
    let mut words = Vec::new();
    for ruling in rules {
        let color = if ruling.is_broken { RED } else { RULE };
        match &ruling.mark {
            RuleMark::Edge { edge, inside } => {
                let inner = view.patch(inside).grown(-0.5);
                symbols::rule_edge(svg, view.line([edge.min, edge.max]).map(|end| inner.clamp(end)));
            }
            RuleMark::Gap { bodies, limits, .. } => {
                let [from, to] = view.line(nearest_points(*bodies));
                symbols::rule_line(svg, [from, to], color);
                let spots = [0.5, 0.35, 0.65, 0.2, 0.8].map(|part| AXES.map(|s| from[s] + part * (to[s] - from[s])));
                words.push((limits.as_str(), spots.to_vec(), color));
            }
            RuleMark::Reserved(rect) => symbols::reserved(svg, view.patch(rect)),
            RuleMark::Hull { rect, name } => {
                let patch = view.patch(rect).grown(0.9);
                symbols::hull(svg, patch, color);
                words.push((name, patch.spots_round([1.5, 0.7]).to_vec(), color));
            }
            RuleMark::Tag { on, text } => {
                let patch = view.patch(on);
                words.push((text, [&[patch.centre()][..], &patch.spots_round([3.5, 1.6])].concat(), color));
            }
            // The list of rules says it, and a line for each machine would cross the whole plan.
            RuleMark::Tether { .. } => {}
        }
    }
    for (text, spots, color) in words.into_iter().take(MOST_WORDED) {
        write(svg, &shortened(text, 40), &spots, Type::new(2.0, color).anchored(Anchor::Middle), taken);
    }
}

fn write(svg: &mut Svg<'_>, text: &str, spots: &[Point], style: Type, taken: &mut Vec<Patch>) {
    let size = [svg.width(text, style) + 1.0, 2.6];
    let mut plates = spots.iter().map(|&spot| Patch::around(spot, size));
    if let Some(plate) = plates.find(|&plate| !taken.iter().any(|other| other.overlaps(plate))) {
        svg.fill(plate, WHITE);
        svg.text(plate.centre(), text, style);
        taken.push(plate);
    }
}
