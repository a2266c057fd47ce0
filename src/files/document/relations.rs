//! Reads the parts of a document that name other parts: regions of items, groups, flows, distance rules and variants.

use super::form::{DistanceFile, DocumentFile, FlowFile, GroupFile, PlacementFile, RectFile};
use crate::files::reading::directory::Directory;
use crate::files::reading::fields::{Fields, Raw, unquoted};
use crate::files::reading::soundness;
use crate::files::reading::text::excerpt;
use crate::layout::{Amount, Arrangement, DistanceRule, Flow, Group, Layout, Placement, Product, Rect, Variant};

pub fn read(layout: &mut Layout, file: &DocumentFile) -> Result<(), String> {
    let unit = layout.unit;
    let fields = |noun: &str, index: usize| Fields { unit, owner: format!("{noun} {}", index + 1) };
    let named = |noun: &str, index: usize, name: &str| Fields {
        unit,
        owner: format!("{noun} {} ({})", index + 1, excerpt(name)),
    };

    let directory = Directory::of(layout);
    let regions = each(&file.items, |index, item| {
        let region = item.within.as_ref().map(|name| directory.find_region(name)).transpose();
        region.map_err(|cause| named("item", index, &item.name).fault("within", cause))
    })?;
    layout.groups = each(&file.groups, |index, it| group(it, &named("group", index, &it.name), &directory))?;
    layout.items.iter_mut().zip(regions).for_each(|(item, region)| item.within = region);
    soundness::unique_names(layout)?;

    // The groups have names now.
    let directory = Directory::of(layout);
    let flows = each(&file.flows, |index, it| flow(it, &fields("flow", index), &directory))?;
    let distances = each(&file.distances, |index, it| distance(it, &fields("distance", index), &directory))?;
    let products = each(&file.products, |index, product| {
        let legs = each(&product.legs, |_, leg| flow(leg, &named("product", index, &product.name), &directory))?;
        Ok(Product { name: product.name.clone(), legs })
    })?;
    layout.variants = each(&file.variants, |index, variant| {
        let placements = each(&variant.placements, |_, it| placement(it, &fields("variant", index), &directory))?;
        let aisles = each(&variant.aisles, |_, it| aisle(it, &fields("variant", index)))?;
        Ok(Variant { name: variant.name.clone(), arrangement: Arrangement { placements, aisles } })
    })?;
    layout.flows = flows;
    layout.distances = distances;
    layout.products = products;
    layout.baseline.clone_from(&file.baseline);
    match (&file.baseline, layout.baseline_variant()) {
        (Some(name), None) => {
            Err(format!("baseline: no variant is called `{}`; name one, or leave it out", excerpt(name)))
        }
        _ => Ok(()),
    }
}

fn each<F, T>(files: &[F], read: impl Fn(usize, &F) -> Result<T, String>) -> Result<Vec<T>, String> {
    files.iter().enumerate().map(|(index, file)| read(index, file)).collect()
}

fn group(file: &GroupFile, fields: &Fields, directory: &Directory<'_>) -> Result<Group, String> {
    let members = each(&file.members, |_, name| directory.find_item(name));
    Ok(Group {
        name: file.name.clone(),
        members: members.map_err(|cause| fields.fault("members", cause))?,
        at_most: file.at_most.as_ref().map(|raw| fields.gap("at_most", raw.get())).transpose()?,
    })
}

fn flow(file: &FlowFile, fields: &Fields, directory: &Directory<'_>) -> Result<Flow, String> {
    let end = |key: &str, name: &str| directory.find(name).map_err(|cause| fields.fault(key, cause));
    let written = unquoted(file.amount.get());
    let amount =
        Amount::parse(&written).map_err(|cause| fields.fault("amount", format!("`{}` {cause}", excerpt(&written))));
    Ok(Flow { from: end("from", &file.from)?, to: end("to", &file.to)?, amount: amount?, direct: file.direct })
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

fn aisle(file: &RectFile, fields: &Fields) -> Result<Rect, String> {
    let corner = [fields.length("aisles, x", file.x.get())?, fields.length("aisles, y", file.y.get())?];
    let size = [fields.size("aisles, width", file.width.get())?, fields.size("aisles, height", file.height.get())?];
    Ok(Rect::at(corner, size))
}

fn placement(file: &PlacementFile, fields: &Fields, directory: &Directory<'_>) -> Result<Placement, String> {
    Ok(Placement {
        item: directory.find_item(&file.name).map_err(|cause| fields.fault("name", cause))?,
        position: [fields.length("x", file.x.get())?, fields.length("y", file.y.get())?],
        rotation: fields.rotation("rotation", file.rotation.as_ref().map_or("0", |raw| raw.get()))?,
    })
}
