//! Reads the parts of a document that name other parts: flows, distance rules and variants.

use super::form::{DistanceFile, FlowFile, PlacementFile, VariantFile};
use crate::files::directory::Directory;
use crate::files::fields::{Fields, Raw, unquoted};
use crate::files::text::excerpt;
use crate::layout::{Amount, Arrangement, DistanceRule, Flow, Layout, Placement, Variant};

pub fn read(
    layout: &mut Layout,
    flows: &[FlowFile],
    distances: &[DistanceFile],
    variants: &[VariantFile],
) -> Result<(), String> {
    let directory = Directory::of(layout);
    let fields = |noun: &str, index: usize| Fields { unit: layout.unit, owner: format!("{noun} {}", index + 1) };
    let flows = flows.iter().enumerate().map(|(index, file)| flow(file, &fields("flow", index), &directory));
    let distances =
        distances.iter().enumerate().map(|(index, file)| distance(file, &fields("distance", index), &directory));
    let variants = variants.iter().enumerate().map(|(index, file)| {
        let placements = file.placements.iter().map(|it| placement(it, &fields("variant", index), &directory));
        let arrangement = Arrangement { placements: placements.collect::<Result<_, String>>()? };
        Ok(Variant { name: file.name.clone(), arrangement })
    });
    (layout.flows, layout.distances, layout.variants) = (
        flows.collect::<Result<_, String>>()?,
        distances.collect::<Result<_, String>>()?,
        variants.collect::<Result<_, String>>()?,
    );
    Ok(())
}

fn flow(file: &FlowFile, fields: &Fields, directory: &Directory<'_>) -> Result<Flow, String> {
    let end = |key: &str, name: &str| directory.find(name).map_err(|cause| fields.fault(key, cause));
    let written = unquoted(file.amount.get());
    let amount =
        Amount::parse(&written).map_err(|cause| fields.fault("amount", format!("`{}` {cause}", excerpt(&written))));
    Ok(Flow { from: end("from", &file.from)?, to: end("to", &file.to)?, amount: amount? })
}

fn distance(file: &DistanceFile, fields: &Fields, directory: &Directory<'_>) -> Result<DistanceRule, String> {
    let [first, second] =
        file.between.each_ref().map(|name| directory.find(name).map_err(|cause| fields.fault("between", cause)));
    let limit = |key: &str, raw: &Option<Raw>| raw.as_ref().map(|raw| fields.gap(key, raw.get())).transpose();
    Ok(DistanceRule {
        between: [first?, second?],
        at_least: limit("at_least", &file.at_least)?,
        at_most: limit("at_most", &file.at_most)?,
    })
}

fn placement(file: &PlacementFile, fields: &Fields, directory: &Directory<'_>) -> Result<Placement, String> {
    Ok(Placement {
        item: directory.find_item(&file.name).map_err(|cause| fields.fault("name", cause))?,
        position: [fields.length("x", file.x.get())?, fields.length("y", file.y.get())?],
        rotation: fields.rotation("rotation", file.rotation.as_ref().map_or("0", |raw| raw.get()))?,
    })
}
