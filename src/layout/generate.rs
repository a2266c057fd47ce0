//! Random instances by the recipe of Fravel and Hildebrand.

use super::{Footprint, Item, Layout, Unit};
use fastrand::Rng;

/// A strip 100 wide. Sides run from 5 to 30 by Beta(2, 5). Each side has, with probability one half,
/// a clearance that is uniform between zero and the item's size along that axis.
pub fn generate(items: usize, seed: u64) -> Layout {
    let mut random = Rng::with_seed(seed);
    let mut layout = Layout::new(Unit::None, Unit::None.one() * 100, None);
    for index in 0..items {
        let size = [0; 2].map(|_| (5.0 + 25.0 * beta_2_5(&mut random)).round() as i64);
        let [low, high] = [0; 2].map(|_| size.map(|side| if random.bool() { random.i64(0..=side) } else { 0 }));
        let footprint = Footprint { size, low, high }.map(|count| Unit::None.one() * count.into());
        layout.items.push(Item::new(format!("B{index}"), footprint));
    }
    layout
}

/// The second smallest of six uniform numbers has this distribution.
fn beta_2_5(random: &mut Rng) -> f64 {
    let mut draws = [0; 6].map(|_| random.f64());
    draws.sort_by(f64::total_cmp);
    draws[1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn instances_repeat_and_follow_the_recipe() {
        let layout = generate(2000, 7);
        assert_eq!(layout, generate(2000, 7));
        let footprints: Vec<_> = layout.items.iter().map(|item| item.footprint.map(|length| length.metres())).collect();
        let sides: Vec<f64> = footprints.iter().flat_map(|footprint| footprint.size).collect();
        assert!(sides.iter().all(|side| (5.0..=30.0).contains(side)));
        assert!((sides.iter().sum::<f64>() / 4000.0 - (5.0 + 25.0 * 2.0 / 7.0)).abs() < 0.3);
        let cleared = footprints
            .iter()
            .flat_map(|footprint| [footprint.low, footprint.high])
            .flatten()
            .filter(|&c| c > 0.0)
            .count();
        assert!((3500..4000).contains(&cleared));
    }
}
