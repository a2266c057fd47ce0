//! A point of a pair's relaxation, as two rectangles in the region.

use super::case::Question;
use crate::formulation::{Formulation, WAYS, Way};
use crate::ideal::notation::place;
use crate::ideal::rational::approximate;
use crate::ideal::statement::{CENTRES, Switch};
use crate::ideal::{Rational, Variant, Vertex};
use crate::layout::AXES;
use crate::ui::figure::{Block, Floor, PAIR_INKS, Sketch};
use crate::ui::kit::camera::WorldRect;
use crate::ui::kit::widgets;
use egui::{Sense, Ui, vec2};

const CAPTION_HEIGHT: f32 = 66.0;

/// Fills `ui` with the drawing and a caption.
pub fn ui(ui: &mut Ui, question: &Question, variant: Variant, vertex: &Vertex) {
    let height = (ui.available_height() - CAPTION_HEIGHT).clamp(80.0, ui.available_width().max(80.0));
    picture(ui, question, variant, vertex, vec2(ui.available_width(), height));
    widgets::hint(ui, caption(question, variant.formulation, vertex));
}

pub fn picture(ui: &mut Ui, question: &Question, variant: Variant, vertex: &Vertex, size: egui::Vec2) {
    let title = format!("The two objects at this vertex of {}", variant.title());
    let mut sketch = Sketch::new(ui, &title, size, Sense::hover());
    let ((region, mut blocks), area) = (scene(question, vertex), sketch.area);
    if Block::depth_in_pile(&blocks, 1) > 0 {
        [blocks[0].label, blocks[1].label] = ["1,2", ""].map(str::to_owned);
    }
    let floor = Floor::draw(&mut sketch, area, &region, &blocks);
    floor.blocks(&mut sketch, &blocks);
    floor.intrusions(&mut sketch, &blocks);
    floor.labels(&mut sketch, &blocks);
    sketch.finish(&caption(question, variant.formulation, vertex));
}

fn scene(question: &Question, vertex: &Vertex) -> (WorldRect, [Block; 2]) {
    let data = &question.data;
    let rounded = |values: &[Rational; 2]| values.each_ref().map(approximate);
    // Without sizes, both objects are drawn as large as the smaller margin allows.
    let implied = AXES.map(|s| approximate((&data.margin[0][s]).min(&data.margin[1][s])).max(0.0));
    let region = match &question.pair {
        Some(pair) => WorldRect { min: [0.0; 2], max: rounded(&pair.region) },
        None => WorldRect {
            min: AXES.map(|s| approximate((&data.lb[0][s]).min(&data.lb[1][s])) - implied[s] / 2.0),
            max: AXES.map(|s| approximate((&data.ub[0][s]).max(&data.ub[1][s])) + implied[s] / 2.0),
        },
    };
    let block = |k: usize| {
        let body = question.pair.as_ref().map(|pair| &pair.bodies[k]);
        let lengths = body.map_or([implied, [0.0; 2], [0.0; 2]], |it| [&it.size, &it.low, &it.high].map(rounded));
        let centre = AXES.map(|s| approximate(&vertex.point[Variant::centre_column(k, s)]));
        Block::around(centre, lengths, PAIR_INKS[k], &question.names[k])
    };
    (region, [0, 1].map(block))
}

fn listed(ways: impl Iterator<Item = Way>) -> Option<String> {
    let places: Vec<&str> = ways.map(place).collect();
    (!places.is_empty()).then(|| format!("1 is {} 2", places.join(" and ")))
}

/// What keeps two objects that are not apart from being a layout.
fn clash([first, second]: &[Block; 2]) -> &'static str {
    let meet =
        |a: &WorldRect, b: &WorldRect| AXES.iter().all(|&s| a.max[s].min(b.max[s]) - a.min[s].max(b.min[s]) > 1e-9);
    match [meet(&first.body, &second.envelope), meet(&second.body, &first.envelope)] {
        _ if meet(&first.body, &second.body) => "The two overlap",
        [true, true] => "Each stands in the other's clearance",
        [true, false] => "1 stands in the clearance of 2",
        [false, true] => "2 stands in the clearance of 1",
        [false, false] => "Neither precedes the other by its margin",
    }
}

pub fn caption(question: &Question, formulation: Formulation, vertex: &Vertex) -> String {
    let centre = |object: usize, axis: usize| &vertex.point[Variant::centre_column(object, axis)];
    let holding = WAYS.into_iter().filter(|way| {
        centre(way.leader, way.axis) + &question.data.margin[way.leader][way.axis] <= *centre(way.follower(), way.axis)
    });
    let (switches, indicators) = (Switch::all(formulation), vertex.point[CENTRES..].iter().map(approximate));
    let indicators: Vec<f64> = indicators.collect();
    let chosen = WAYS.into_iter().filter(|way| switches[way.index()].at(&indicators) >= 1.0);
    let story = match (listed(holding), listed(chosen)) {
        (None, _) => format!("{}, yet the relaxation allows it.", clash(&scene(question, vertex).1)),
        (Some(places), _) if !vertex.is_fractional() => format!("A true layout: {places}."),
        (Some(_), Some(choice)) => format!("One indicator commits: {choice}. Another is still fractional."),
        (Some(places), None) => format!("{places}, but the indicators commit to no one choice."),
    };
    if question.pair.is_some() { story } else { story + " The sizes drawn are those that P suggests." }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ideal::Pair;

    fn caption_at(formulation: Formulation, doubled: &[i32]) -> String {
        let pair = Pair::whole([10, 10], [2, 2, 0, 0, 3, 0], [2, 2, 0, 0, 0, 0]);
        let point = doubled.iter().map(|&value| Rational::from(value) / Rational::from(2)).collect();
        let vertex = Vertex::new(&Variant::plain(formulation).relaxation(&pair.data()), point);
        caption(&Question::of(pair), formulation, &vertex)
    }

    #[test]
    fn a_caption_names_the_broken_clearance_and_the_choice_that_is_made() {
        assert!(caption_at(Formulation::SbL, &[2, 8, 2, 2, 1, 1]).starts_with("2 stands in the clearance of 1"));
        assert!(caption_at(Formulation::Ru, &[2, 18, 2, 4, 2, 0, 1, 0]).contains("commits: 1 is left of 2"));
        assert!(caption_at(Formulation::Ru, &[2, 18, 2, 4, 1, 0, 1, 0]).contains("no one choice"));
    }
}
