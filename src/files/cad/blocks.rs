//! Lays every block out where it is inserted. The lines are counted before any is made.

use super::clipping::Boundary;
use super::model::{Insert, Model, Part, Shape, Style};
use super::space::{Placement, in_plan};
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use crate::layout::underlay::linework::{Layer, Linework, Manner, Stroke};
use kurbo::Point;
use std::collections::{BTreeSet, HashMap};

/// No building lies this far out, in any unit, and beyond it numbers lose their decimals.
const FARTHEST: f64 = 1e12;

pub struct LaidOut {
    pub lines: Linework,
    /// Whether the file has each layer switched on.
    pub shown: Vec<bool>,
    /// Blocks that are inserted but lie in other files.
    pub missing: BTreeSet<String>,
    pub too_far: usize,
}

struct Count<'a> {
    model: &'a Model,
    known: HashMap<&'a str, usize>,
    /// The blocks that hold the one being counted.
    path: Vec<&'a str>,
}

impl<'a> Count<'a> {
    fn points(&mut self, parts: &'a [Part]) -> Result<usize, String> {
        parts.iter().try_fold(0usize, |sum, part| {
            Ok(sum.saturating_add(match &part.shape {
                Shape::Stroke(points) | Shape::Band(points) => points.len(),
                Shape::Insert(insert) => {
                    insert.copies.into_iter().fold(self.block(&insert.block)?, usize::saturating_mul)
                }
                Shape::Label(..) => 0,
            }))
        })
    }

    /// Even an empty block counts, as placing it takes time.
    fn block(&mut self, name: &'a str) -> Result<usize, String> {
        if self.path.contains(&name) {
            return Err(format!(
                "block `{}` contains itself; repair the drawing with your CAD program's audit",
                excerpt(name)
            ));
        }
        if let Some(&known) = self.known.get(name) {
            return Ok(known);
        }
        self.path.push(name);
        limits::count(self.path.len(), limits::BLOCK_DEPTH, "blocks within blocks")?;
        let parts = self.model.blocks.get(name).map_or(&[][..], |block| &block.parts);
        let points = self.points(parts)?.saturating_add(1);
        self.path.pop();
        self.known.insert(name, points);
        Ok(points)
    }
}

struct Spread<'a> {
    model: &'a Model,
    /// By the model's layer and the manner, for each layer that has lines.
    layers: HashMap<(usize, Manner), usize>,
    strokes: Vec<Stroke>,
    missing: BTreeSet<String>,
}

impl Spread<'_> {
    /// A part of a block may take its layer and its manner from the insert that holds it.
    fn layer_of(&self, part: &Part, holder: Option<(usize, Manner)>) -> (usize, Manner) {
        let entries = &self.model.layers;
        let (held_on, held_as) = holder.unwrap_or((part.layer, Manner::Plain));
        let in_annotation = held_as == Manner::Annotation;
        let follows_holder = entries[part.layer].name == "0" || entries[held_on].is_frozen || in_annotation;
        let layer = if follows_holder { held_on } else { part.layer };
        let manner = match part.style {
            _ if in_annotation => Manner::Annotation,
            Style::Own(Manner::Annotation) => Manner::Annotation,
            _ if entries[layer].is_unplotted => Manner::Unplotted,
            Style::Own(manner) => manner,
            Style::ByBlock if held_as == Manner::Dashed => held_as,
            Style::ByLayer if entries[layer].is_dashed => Manner::Dashed,
            Style::ByBlock | Style::ByLayer => Manner::Plain,
        };
        (layer, manner)
    }

    fn parts(
        &mut self,
        parts: &[Part],
        place: Placement,
        holder: Option<(usize, Manner)>,
        depth: usize,
    ) -> Result<(), String> {
        limits::count(depth, limits::BLOCK_DEPTH, "blocks within blocks")?;
        for part in parts {
            let layer = self.layer_of(part, holder);
            match &part.shape {
                Shape::Stroke(points) | Shape::Band(points) => {
                    self.add(layer, points.iter().map(|&point| in_plan(place.of(point))).collect());
                }
                Shape::Insert(insert) => self.copies(insert, place, layer, depth + 1)?,
                Shape::Label(..) => {}
            }
        }
        Ok(())
    }

    fn add(&mut self, layer: (usize, Manner), points: Vec<Point>) {
        if points.iter().any(|point| *point != points[0]) {
            let next = self.layers.len();
            add_stroke(&mut self.strokes, Stroke { layer: *self.layers.entry(layer).or_insert(next), points });
        }
    }

    fn copies(
        &mut self,
        insert: &Insert,
        place: Placement,
        holder: (usize, Manner),
        depth: usize,
    ) -> Result<(), String> {
        let Some(block) = self.model.blocks.get(&insert.block) else {
            self.missing.extend((holder.1 != Manner::Annotation).then(|| insert.block.clone()));
            return Ok(());
        };
        let own = insert.scale * Placement::shift(block.base.map(|at| -at));
        let [columns, rows] = insert.copies;
        for copy in 0..columns * rows {
            let by = [(copy % columns) as f64 * insert.spacing.x, (copy / columns) as f64 * insert.spacing.y, 0.0];
            let place = place * insert.place * Placement::shift(by) * own;
            let Some(clip) = self.model.clips.get(&insert.dictionary) else {
                self.parts(&block.parts, place, Some(holder), depth)?;
                continue;
            };
            let before = std::mem::take(&mut self.strokes);
            self.parts(&block.parts, place, Some(holder), depth)?;
            let boundary = Boundary::new(clip.iter().map(|&corner| in_plan(place.of(corner))).collect());
            for Stroke { layer, points } in std::mem::replace(&mut self.strokes, before) {
                self.strokes.extend(boundary.cut(&points).into_iter().map(|points| Stroke { layer, points }));
            }
            limits::drawing_points(2 * self.strokes.len())?;
        }
        Ok(())
    }
}

/// Some programs save an arc as many short lines. One that bends gently on from the last stroke joins it.
pub fn add_stroke(strokes: &mut Vec<Stroke>, stroke: Stroke) {
    let bends_on = |last: &&mut Stroke| match (&last.points[..], &stroke.points[..]) {
        (&[.., from, end], &[start, to]) if last.layer == stroke.layer => {
            let (before, after) = (end - from, to - start);
            let turn = before.cross(after).atan2(before.dot(after)).abs().to_degrees();
            let is_even = (0.7..1.4).contains(&(before.hypot() / after.hypot()));
            end.distance(start) < 1e-3 * after.hypot() && is_even && (0.5..25.0).contains(&turn)
        }
        _ => false,
    };
    match strokes.last_mut().filter(bends_on) {
        Some(last) => last.points.push(stroke.points[1]),
        None => strokes.push(stroke),
    }
}

pub fn lay_out(model: &Model) -> Result<LaidOut, String> {
    let points = Count { model, known: HashMap::new(), path: Vec::new() }.points(&model.parts)?;
    limits::drawing_points(points).map_err(|cause| format!("its blocks multiply to {cause}"))?;
    let mut spread = Spread { model, layers: HashMap::new(), strokes: Vec::new(), missing: BTreeSet::new() };
    spread.parts(&model.parts, Placement::IDENTITY, None, 0)?;
    let Spread { layers, mut strokes, missing, .. } = spread;

    let mut layers = Vec::from_iter(layers);
    layers.sort_by_cached_key(|&((entry, manner), _)| (model.layers[entry].name.to_lowercase(), manner));
    let mut sorted_place = vec![0; layers.len()];
    layers.iter().enumerate().for_each(|(place, &(_, index))| sorted_place[index] = place);
    strokes.iter_mut().for_each(|stroke| stroke.layer = sorted_place[stroke.layer]);
    let too_far = drop_far_strokes(&mut strokes);

    let entries = || layers.iter().map(|&((entry, manner), _)| (&model.layers[entry], manner));
    let shown = entries().map(|(entry, _)| !entry.is_off && !entry.is_frozen).collect();
    let layers = entries().map(|(entry, manner)| Layer { name: entry.name.clone(), manner }).collect();
    Ok(LaidOut { lines: Linework::of(layers, strokes), shown, missing, too_far })
}

/// Returns how many there were.
pub fn drop_far_strokes(strokes: &mut Vec<Stroke>) -> usize {
    let all = strokes.len();
    strokes.retain(|stroke| stroke.points.iter().all(|at| at.x.abs() < FARTHEST && at.y.abs() < FARTHEST));
    all - strokes.len()
}
