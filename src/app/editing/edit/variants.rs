//! Keeping named arrangements, and switching between them.

use super::copies::unique_name;
use crate::files::reading::soundness;
use crate::layout::{Layout, Variant};

/// Each gets a name that no other has.
pub fn add(layout: &mut Layout, variant: &Variant) {
    let name = unique_name(&variant.name, &layout.variants.iter().map(|other| other.name.clone()).collect());
    layout.variants.push(Variant { name, ..variant.clone() });
}

/// Or removes it. The baseline follows.
pub fn replace(layout: &mut Layout, index: usize, new: Option<&Variant>) {
    if layout.baseline.as_ref() == Some(&layout.variants[index].name) {
        layout.baseline = new.map(|variant| variant.name.clone());
    }
    layout.variants.splice(index..=index, new.cloned());
}

/// The arrangement that is left is kept too, unless a variant has it already.
pub fn switch(layout: &mut Layout, index: usize) {
    let left = Variant { name: "Before the switch".to_owned(), arrangement: layout.arrangement() };
    let is_kept = layout.variants.iter().any(|variant| layout.is_arranged_as(&variant.arrangement));
    layout.arrange(&layout.variants[index].arrangement.clone());
    if !is_kept && soundness::has_room_for(layout, &left) && !left.arrangement.placements.is_empty() {
        add(layout, &left);
    }
}
