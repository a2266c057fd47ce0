//! Yes-or-no keys of items and areas. The document, tables and the inspector treat them all alike.

use crate::layout::{Area, AreaKind, Item, Layout, Target};

#[derive(Debug)]
pub struct Switch {
    /// In a document, and as a table's heading.
    pub key: &'static str,
    /// Beside its check box.
    pub label: &'static str,
    pub about: &'static str,
    pub owner: Owner,
}

/// What can have a switch, and how that is read and set.
#[derive(Debug)]
pub enum Owner {
    Item { get: fn(&Item) -> bool, set: fn(&mut Item, bool) },
    Area { kinds: &'static [AreaKind], get: fn(&Area) -> bool, set: fn(&mut Area, bool) },
}

pub const STRICT: Switch = Switch {
    key: "strict",
    label: "Keep clearances out too",
    about: "Not even a clearance may lie in it",
    owner: Owner::Area {
        kinds: &[AreaKind::Zone, AreaKind::Aisle],
        get: |zone| zone.strict,
        set: |zone, on| zone.strict = on,
    },
};

impl Switch {
    /// `None` if such a thing cannot have it.
    pub fn get(&self, layout: &Layout, target: Target) -> Option<bool> {
        match (&self.owner, target) {
            (Owner::Item { get, .. }, Target::Item(item)) => Some(get(&layout.items[item])),
            (Owner::Area { kinds, get, .. }, Target::Area(own, index)) if kinds.contains(&own) => {
                Some(get(&layout.areas(own)[index]))
            }
            _ => None,
        }
    }

    /// Leaves alone a thing that cannot have it.
    pub fn set(&self, layout: &mut Layout, target: Target, on: bool) {
        match (&self.owner, target) {
            (Owner::Item { set, .. }, Target::Item(item)) => set(&mut layout.items[item], on),
            (Owner::Area { kinds, set, .. }, Target::Area(own, index)) if kinds.contains(&own) => {
                set(&mut layout.areas_mut(own)[index], on);
            }
            _ => {}
        }
    }

    /// For a file that switches it on. The error is why this item cannot have it.
    pub fn turn_on_item(&self, item: &mut Item) -> Result<(), String> {
        let Owner::Item { set, .. } = self.owner else { return Err(self.refusal()) };
        set(item, true);
        Ok(())
    }

    /// The same for an area.
    pub fn turn_on_area(&self, own: AreaKind, area: &mut Area) -> Result<(), String> {
        match self.owner {
            Owner::Area { kinds, set, .. } if kinds.contains(&own) => set(area, true),
            _ => return Err(self.refusal()),
        }
        Ok(())
    }

    fn refusal(&self) -> String {
        let owners = match self.owner {
            Owner::Item { .. } => "item".to_owned(),
            Owner::Area { kinds, .. } => kinds.iter().map(|kind| kind.noun()).collect::<Vec<_>>().join("s and "),
        };
        format!("`{}` is for {owners}s only; remove it here", self.key)
    }
}
