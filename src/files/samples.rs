//! The sample layouts, built into the program.

use crate::layout::Layout;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sample {
    /// The file's name in `sample_layouts`, without its extension.
    pub key: &'static str,
    pub title: &'static str,
    text: &'static str,
}

macro_rules! sample {
    ($key:literal, $title:literal) => {
        Sample { key: $key, title: $title, text: include_str!(concat!("../../sample_layouts/", $key, ".json")) }
    };
}

/// The one that the window opens on.
pub const FIRST: Sample = sample!("pump-works", "Pump works");
/// As it stands today, with wishes that it does not meet yet.
pub const SHEET_METAL_HALL: Sample = sample!("sheet-metal-hall", "Sheet metal hall");
pub const FABRICATION_SHOP: Sample = sample!("fabrication-shop", "Fabrication shop");
pub const MACHINE_SHOP: Sample = sample!("machine-shop", "Machine shop");
pub const WOOD_SHOP: Sample = sample!("wood-shop", "Wood shop");
pub const CLEARANCE_LESSON: Sample = sample!("clearance-lesson", "Clearance lesson");
pub const TEACHING: Sample = sample!("teaching-10", "Ten items for teaching");

pub const SAMPLES: [Sample; 7] =
    [FIRST, SHEET_METAL_HALL, FABRICATION_SHOP, MACHINE_SHOP, WOOD_SHOP, CLEARANCE_LESSON, TEACHING];

impl Sample {
    pub fn named(key: &str) -> Option<Self> {
        SAMPLES.into_iter().find(|sample| sample.key == key)
    }

    pub fn layout(self) -> Layout {
        super::document::read(self.text).expect("the samples are read by a test")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::check;

    #[test]
    fn the_shops_are_valid_and_the_lesson_shows_an_occlusion_and_a_crossing() {
        let findings = [FIRST, FABRICATION_SHOP, MACHINE_SHOP, WOOD_SHOP, CLEARANCE_LESSON, TEACHING].map(|sample| {
            let layout = sample.layout();
            let report = check(&layout);
            report.violations.iter().chain(&report.notices).map(|finding| finding.describe(&layout)).collect::<Vec<_>>()
        });
        let lesson = [
            "Intruder stands 0.5 m into Occluded's right clearance",
            "The clearances of Crossing A and Crossing B cross",
        ];
        assert_eq!(findings, [&[][..], &[], &[], &[], &lesson, &[]]);
    }

    #[test]
    fn the_sheet_metal_hall_waits_for_a_proposal() {
        let hall = SHEET_METAL_HALL.layout();
        assert!(!check(&hall).is_valid() && hall.lack_for_payback().is_none());
    }
}
