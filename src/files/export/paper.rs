//! Paper sizes and drawing scales.

use crate::layout::{Length, Unit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Paper {
    #[default]
    A4,
    A3,
    A2,
    A1,
    A0,
    Letter,
}

impl Paper {
    pub const ALL: [Self; 6] = [Self::A4, Self::A3, Self::A2, Self::A1, Self::A0, Self::Letter];

    pub fn title(self) -> &'static str {
        match self {
            Self::A4 => "A4",
            Self::A3 => "A3",
            Self::A2 => "A2",
            Self::A1 => "A1",
            Self::A0 => "A0",
            Self::Letter => "Letter",
        }
    }

    /// Landscape and portrait, in millimetres.
    pub fn sizes(self) -> [[f64; 2]; 2] {
        let [long, short] = match self {
            Self::A4 => [297.0, 210.0],
            Self::A3 => [420.0, 297.0],
            Self::A2 => [594.0, 420.0],
            Self::A1 => [841.0, 594.0],
            Self::A0 => [1189.0, 841.0],
            Self::Letter => [279.4, 215.9],
        };
        [[long, short], [short, long]]
    }
}

/// How many times larger the room is than its drawing: 100 for 1:100.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Scale(pub f64);

impl Scale {
    /// The scales found on rulers, from the largest drawing to the smallest that the limit on lengths can need.
    pub fn usual(unit: Unit) -> impl Iterator<Item = Self> {
        let decades = |steps: &'static [f64], powers: std::ops::Range<i32>| -> Vec<f64> {
            let at =
                |step: f64, power: i32| if power < 0 { step / 10f64.powi(-power) } else { step * 10f64.powi(power) };
            powers.flat_map(|power| steps.iter().map(move |&step| at(step, power))).collect()
        };
        let enlarged = decades(&[1.0, 2.0, 5.0], -12..0);
        let reduced = match unit {
            Unit::None => decades(&[1.0, 1.25, 2.0, 2.5, 4.0, 5.0], 0..12),
            Unit::In | Unit::Ft => {
                let architects = [1.0, 2.0, 4.0, 8.0, 12.0, 16.0, 24.0, 32.0, 48.0, 64.0, 96.0, 128.0, 192.0, 240.0];
                [&architects[..], &[360.0, 480.0, 600.0, 720.0], &decades(&[1.2, 2.4, 3.6, 6.0], 3..12)].concat()
            }
            Unit::Mm | Unit::Cm | Unit::M => {
                let large = [1.0, 2.0, 5.0, 10.0, 20.0, 25.0, 40.0, 50.0, 75.0];
                [&large[..], &decades(&[1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.5], 2..12)].concat()
            }
        };
        enlarged.into_iter().chain(reduced).map(Self)
    }

    /// Millimetres on paper.
    pub fn on_paper(self, length: Length) -> f64 {
        Unit::Mm.number(length) / self.0
    }

    /// `1:100`, `1:48 (1/4" = 1')` or `1 unit = 2 mm`
    pub fn text(self, unit: Unit) -> String {
        let short = |number: f64| Unit::None.format(Length::from_metres(number));
        let ratio = if self.0 < 1.0 { format!("{}:1", (1e3 / self.0).round() / 1e3) } else { format!("1:{}", self.0) };
        let foot = Length::from_metres(Unit::Ft.one().metres() / self.0);
        match unit {
            Unit::None => format!("1 unit = {} mm", short(self.on_paper(unit.one()))),
            Unit::In | Unit::Ft if self.0 >= 4.0 && foot.is_multiple_of(Unit::In.one() / 32) => {
                format!("{ratio} ({} = 1')", Unit::In.format(foot))
            }
            _ => ratio,
        }
    }
}

impl std::str::FromStr for Scale {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (drawn, real) = text.split_once(':').unwrap_or(("1", text));
        let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| (1e-3..=1e12).contains(number));
        number(real).zip(number(drawn)).map(|(real, drawn)| Self(real / drawn)).ok_or("expected a scale such as 1:50")
    }
}

/// The least round length that is `least` or more: 1, 2 or 5 times a power of ten, in feet for imperial units.
pub fn round_step(unit: Unit, least: Length) -> Length {
    let inch = Unit::In.one();
    let foot = Unit::Ft.one();
    let decades = |first: Length| (0..24).flat_map(move |power| [1, 2, 5].map(|step| first * step * 10i128.pow(power)));
    let large_enough = |step: &Length| *step >= least;
    let found = match unit.is_imperial() {
        true => [inch / 16, inch / 4, inch, inch * 3, inch * 6].into_iter().chain(decades(foot)).find(large_enough),
        false => decades(Length::from_ticks(1)).find(large_enough),
    };
    found.unwrap_or(least)
}
