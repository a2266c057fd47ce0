//! What a person chooses to see of a scene, and what its colours mean.

use super::{Ghost, Scene, Traffic};
use crate::layout::{Amount, Layout, Placement, TINTS, Target};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// What each colour stands for.
type Key = Vec<(String, [u8; 3])>;

const MOST_GHOSTS: usize = 300;
const PLAIN: [u8; 3] = [150, 158, 170];
const MOVED: [u8; 3] = [232, 140, 40];
/// With the items' own tints, as many as can be told apart.
const MORE_TINTS: [[u8; 3]; 4] = [[206, 104, 170], [160, 112, 70], [170, 176, 40], [40, 70, 150]];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Layer {
    Walkway,
    Rules,
    Flows,
    Clearances,
    Ghosts,
    Notes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Colouring {
    /// Each machine's own colour
    #[default]
    Own,
    Group,
    /// The product of which most passes the machine
    Product,
    /// Whether it stands elsewhere than today
    Moved,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Presentation {
    pub hidden: BTreeSet<Layer>,
    pub colouring: Colouring,
}

impl Layer {
    pub const ALL: [Self; 6] = [Self::Walkway, Self::Rules, Self::Flows, Self::Clearances, Self::Ghosts, Self::Notes];

    pub fn noun(self) -> &'static str {
        ["walkway", "rules", "flows", "clearances", "ghosts", "notes"][self as usize]
    }
}

impl Colouring {
    pub const ALL: [Self; 4] = [Self::Own, Self::Group, Self::Product, Self::Moved];

    pub fn noun(self) -> &'static str {
        ["machine", "group", "product", "moved"][self as usize]
    }

    /// The key, and each item's entry in it.
    fn key(self, layout: &Layout, moved: &[usize]) -> (Key, Vec<Option<usize>>) {
        let items = 0..layout.items.len();
        let tinted = |names: Vec<&String>| {
            let tints = TINTS[..6].iter().map(|&(_, tint)| tint).chain(MORE_TINTS);
            names.into_iter().cloned().zip(tints).collect()
        };
        match self {
            Self::Own => (Vec::new(), Vec::new()),
            Self::Moved => {
                (vec![("Moved".to_owned(), MOVED)], items.map(|it| moved.contains(&it).then_some(0)).collect())
            }
            Self::Group => {
                let names = layout.groups.iter().map(|group| &group.name).collect();
                (
                    tinted(names),
                    items.map(|item| layout.groups.iter().position(|it| it.members.contains(&item))).collect(),
                )
            }
            Self::Product => {
                let mut busiest = vec![(Amount::ZERO, None); items.len()];
                for (index, product) in layout.products.iter().enumerate() {
                    let ends = product.legs.iter().flat_map(|leg| [(leg.from, leg.amount), (leg.to, leg.amount)]);
                    for (end, amount) in ends {
                        for item in layout.members(end).filter_map(Target::item) {
                            busiest[item] = busiest[item].max((amount, Some(index)));
                        }
                    }
                }
                let names = layout.products.iter().map(|product| &product.name).collect();
                (tinted(names), busiest.into_iter().map(|(_, product)| product).collect())
            }
        }
    }
}

impl Presentation {
    pub fn shows(&self, layer: Layer) -> bool {
        !self.hidden.contains(&layer)
    }

    pub fn show(&mut self, layer: Layer, is_shown: bool) {
        if is_shown {
            self.hidden.remove(&layer);
        } else {
            self.hidden.insert(layer);
        }
    }
}

impl Scene {
    /// `before` is where the items stand in the plan that this one is set against. A broken rule is never hidden.
    pub fn presented(mut self, layout: &Layout, before: &[Placement], presentation: &Presentation) -> Self {
        let moved: Vec<&Placement> = before.iter().filter(|it| !layout.stands_at(it)).collect();
        let ghost = |placement: &&Placement| {
            let item = &layout.items[placement.item];
            let body = item.footprint.turned(placement.rotation).body(placement.position);
            Ghost { item: placement.item, name: item.name.clone(), body, now: item.body() }
        };
        self.ghosts = moved.iter().take(MOST_GHOSTS).map(ghost).collect();
        let (key, entries) = presentation.colouring.key(layout, &Vec::from_iter(moved.iter().map(|it| it.item)));
        for machine in self.machines.iter_mut().filter(|_| presentation.colouring != Colouring::Own) {
            machine.tint = entries[machine.item].and_then(|entry| key.get(entry)).map_or(PLAIN, |&(_, tint)| tint);
        }
        self.key = key.into_iter().filter(|(_, tint)| self.machines.iter().any(|it| it.tint == *tint)).collect();
        for layer in &presentation.hidden {
            match layer {
                Layer::Walkway => self.walkable.clear(),
                Layer::Rules => self.rules.retain(|ruling| ruling.is_broken),
                Layer::Flows => self.traffic = Traffic::default(),
                Layer::Clearances => self.machines.iter_mut().for_each(|machine| machine.envelope = machine.body),
                Layer::Ghosts => self.ghosts.clear(),
                Layer::Notes => self.annotations.clear(),
            }
        }
        self
    }
}
