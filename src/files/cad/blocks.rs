//! Lays every block out where it is inserted. The lines are counted before any is made.

use super::model::{Insert, Model, Part, Shape};
use crate::files::reading::limits;
use crate::files::reading::text::excerpt;
use crate::layout::underlay::linework::{Layer, Linework, Stroke, bounds_of};
use kurbo::{Affine, Vec2};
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
                Shape::Stroke(points) => points.len(),
                Shape::Insert(insert) => {
                    insert.copies.into_iter().fold(self.block(&insert.block)?, usize::saturating_mul)
                }
                Shape::Label(_) => 0,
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
    /// The model's layer and whether it is annotation, for each layer that has lines.
    layers: HashMap<(usize, bool), usize>,
    strokes: Vec<Stroke>,
    missing: BTreeSet<String>,
}

impl Spread<'_> {
    fn parts(
        &mut self,
        parts: &[Part],
        place: Affine,
        holder: Option<(usize, bool)>,
        depth: usize,
    ) -> Result<(), String> {
        limits::count(depth, limits::BLOCK_DEPTH, "blocks within blocks")?;
        for part in parts {
            let entries = &self.model.layers;
            let (held_on, in_annotation) = holder.unwrap_or((part.layer, false));
            let follows_holder = entries[part.layer].name == "0" || entries[held_on].is_frozen || in_annotation;
            let layer = (if follows_holder { held_on } else { part.layer }, in_annotation || part.is_annotation);
            match &part.shape {
                Shape::Stroke(points) if points.iter().any(|point| *point != points[0]) => {
                    let next = self.layers.len();
                    let layer = *self.layers.entry(layer).or_insert(next);
                    self.strokes.push(Stroke { layer, points: points.iter().map(|&point| place * point).collect() });
                }
                Shape::Insert(insert) => self.copies(insert, place, layer, depth + 1)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn copies(&mut self, insert: &Insert, place: Affine, holder: (usize, bool), depth: usize) -> Result<(), String> {
        let Some(block) = self.model.blocks.get(&insert.block) else {
            self.missing.extend((!holder.1).then(|| insert.block.clone()));
            return Ok(());
        };
        let own = insert.scale * Affine::translate(-block.base.to_vec2());
        let [columns, rows] = insert.copies;
        (0..columns * rows).try_for_each(|copy| {
            let by = Vec2::new((copy % columns) as f64 * insert.spacing.x, (copy / columns) as f64 * insert.spacing.y);
            self.parts(&block.parts, place * insert.place * Affine::translate(by) * own, Some(holder), depth)
        })
    }
}

pub fn lay_out(model: &Model) -> Result<LaidOut, String> {
    let points = Count { model, known: HashMap::new(), path: Vec::new() }.points(&model.parts)?;
    limits::drawing_points(points).map_err(|cause| format!("its blocks multiply to {cause}"))?;
    let mut spread = Spread { model, layers: HashMap::new(), strokes: Vec::new(), missing: BTreeSet::new() };
    spread.parts(&model.parts, Affine::IDENTITY, None, 0)?;
    let Spread { layers, mut strokes, missing, .. } = spread;

    let mut layers = Vec::from_iter(layers);
    layers.sort_by_cached_key(|&((entry, is_annotation), _)| (model.layers[entry].name.to_lowercase(), is_annotation));
    let mut sorted_place = vec![0; layers.len()];
    layers.iter().enumerate().for_each(|(place, &(_, index))| sorted_place[index] = place);
    strokes.iter_mut().for_each(|stroke| stroke.layer = sorted_place[stroke.layer]);
    let all = strokes.len();
    strokes.retain(|stroke| stroke.points.iter().all(|at| at.x.abs() < FARTHEST && at.y.abs() < FARTHEST));

    let entries = || layers.iter().map(|&((entry, is_annotation), _)| (&model.layers[entry], is_annotation));
    let shown = entries().map(|(entry, _)| !entry.is_off && !entry.is_frozen).collect();
    let layers = entries().map(|(entry, is_annotation)| Layer { name: entry.name.clone(), is_annotation }).collect();
    let (too_far, decimals) = (all - strokes.len(), decimals(&strokes));
    Ok(LaidOut { lines: Linework::new(layers, strokes, decimals), shown, missing, too_far })
}

/// Enough for six digits of a usual stroke, whatever the unit, and no more than a float holds.
fn decimals(strokes: &[Stroke]) -> i32 {
    let bounds = strokes.iter().map(|stroke| bounds_of(&stroke.points));
    let farthest = bounds.clone().flat_map(|it| [it.x0, it.x1, it.y0, it.y1]).fold(1.0, |most, at| at.abs().max(most));
    let mut sizes: Vec<f64> = bounds.map(|it| it.width().max(it.height())).collect();
    let half = sizes.len() / 2;
    let usual = if sizes.is_empty() { 1.0 } else { *sizes.select_nth_unstable_by(half, f64::total_cmp).1 };
    (6.0 - usual.log10().floor()).min(14.0 - farthest.log10().ceil()).clamp(0.0, 12.0) as i32
}
