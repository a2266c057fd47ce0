//! Round steps for grids, rulers and snapping, in the layout's unit.

use crate::layout::{Length, Unit};

/// The smallest round step that is at least `least`. Each step divides all larger ones.
pub fn step_at_least(unit: Unit, least: Length) -> Length {
    // From a sixteenth of an inch to a foot, or from a micrometre; then 5, 10, 50 and so on.
    let (first, factors): (Length, &[i128]) =
        if unit.is_imperial() { (Unit::In.one() / 16, &[2, 2, 2, 2, 3, 2, 2]) } else { (Unit::Mm.one() / 1000, &[]) };
    let mut step = first;
    for &factor in factors.iter().chain([5, 2].iter().cycle()) {
        if step >= least.min(Length::LIMIT) {
            break;
        }
        step = step * factor;
    }
    step
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grid_follows_the_unit() {
        let steps = |unit: Unit| {
            ["20 mm", "80 mm", "250 mm", "1.1 m"]
                .map(|least| unit.format(step_at_least(unit, Unit::M.parse(least).unwrap())))
        };
        assert_eq!(steps(Unit::Mm), ["50 mm", "100 mm", "500 mm", "5000 mm"]);
        assert_eq!(steps(Unit::Ft), ["1\"", "6\"", "1'", "5'"]);
    }
}
