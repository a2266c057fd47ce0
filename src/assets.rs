//! Files built into the program, so that it looks the same on every machine.

pub static INTER: &[u8] = include_bytes!("../assets/fonts/Inter-Regular.otf");
pub static INTER_SEMIBOLD: &[u8] = include_bytes!("../assets/fonts/Inter-SemiBold.otf");
/// Mathematical symbols, and scripts that Inter lacks.
pub static DEJAVU: &[u8] = include_bytes!("../assets/fonts/DejaVuSans.ttf");
/// Chinese and Japanese.
pub static DROID_FALLBACK: &[u8] = include_bytes!("../assets/fonts/DroidSansFallbackFull.ttf");
pub static ICON_SVG: &str = include_str!("../assets/icon.svg");
