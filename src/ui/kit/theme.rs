//! Colours, fonts and spacing, in one place. Red means a broken rule and nothing else.

use crate::assets;
use egui::{Color32, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, TextStyle, Theme, vec2};

pub const RADIUS: u8 = 6;
pub const PANEL_MARGIN: i8 = 12;

#[derive(Clone, Copy)]
pub struct Palette {
    pub dark: bool,
    pub panel: Color32,
    /// Buttons, cards and fields on a panel.
    pub well: Color32,
    pub line: Color32,
    /// Around the room.
    pub canvas: Color32,
    pub floor: Color32,
    /// The floor that can be walked.
    pub walkway: Color32,
    pub grid: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub good: Color32,
    pub notice: Color32,
    pub broken: Color32,
    pub flow: Color32,
    /// The busiest stretches and the dearest flows.
    pub busy: Color32,
    /// Distance and wall rules, while they hold.
    pub rule: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const LIGHT: Palette = Palette {
    dark: false,
    panel: rgb(0xfcfcfd),
    well: rgb(0xeff1f5),
    line: rgb(0xdadee6),
    canvas: rgb(0xeef0f4),
    floor: rgb(0xffffff),
    walkway: rgb(0xe0f3e6),
    grid: Color32::from_rgba_premultiplied(2, 4, 8, 12),
    text: rgb(0x1f2733),
    weak: rgb(0x626d7e),
    accent: rgb(0x2563cf),
    on_accent: rgb(0xffffff),
    good: rgb(0x0b7a62),
    notice: rgb(0x9a6400),
    broken: rgb(0xd42a2a),
    flow: rgb(0x24396b),
    busy: rgb(0xe08e0b),
    rule: rgb(0x7a4fa3),
};

const DARK: Palette = Palette {
    dark: true,
    panel: rgb(0x1f232b),
    well: rgb(0x2c323d),
    line: rgb(0x3a414e),
    canvas: rgb(0x14171c),
    floor: rgb(0x1d2128),
    walkway: rgb(0x1f3a32),
    grid: Color32::from_rgba_premultiplied(8, 9, 11, 11),
    text: rgb(0xe4e8ef),
    weak: rgb(0x9aa5b5),
    accent: rgb(0x74a9ff),
    on_accent: rgb(0x0e1726),
    good: rgb(0x4fcfae),
    notice: rgb(0xe9b44c),
    broken: rgb(0xff6b66),
    flow: rgb(0xc9d8f5),
    busy: rgb(0xf0b03c),
    rule: rgb(0xc3a1e6),
};

impl Palette {
    pub fn of(ctx: &egui::Context) -> Self {
        Self::new(ctx.theme() == Theme::Dark)
    }

    pub fn new(dark: bool) -> Self {
        if dark { DARK } else { LIGHT }
    }

    /// Colours for curves that stay apart under colour blindness (after Okabe and Ito, without their vermilion).
    pub fn series(&self, index: usize) -> Color32 {
        let light = [0x0072b2, 0xd68f00, 0x009e73, 0xa864b8, 0x3fa9e0, 0x6b6b6b, 0x8c7a12];
        let dark = [0x5aa9f0, 0xf0b03c, 0x36c9a0, 0xcf94dd, 0xa5dcfa, 0xb0b0b0, 0xe5da55];
        rgb(if self.dark { dark } else { light }[index % light.len()])
    }
}

pub fn color([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("semibold".into()))
}

pub fn small() -> FontId {
    FontId::proportional(11.0)
}

pub fn install(ctx: &egui::Context) {
    ctx.set_fonts(fonts());
    ctx.style_mut_of(Theme::Light, |style| apply(style, &LIGHT));
    ctx.style_mut_of(Theme::Dark, |style| apply(style, &DARK));
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let files = [
        ("inter", assets::INTER),
        ("semibold", assets::INTER_SEMIBOLD),
        ("dejavu", assets::DEJAVU),
        ("droid", assets::DROID_FALLBACK),
    ];
    for (name, bytes) in files {
        fonts.font_data.insert(name.to_owned(), FontData::from_static(bytes).into());
    }
    let fallbacks = ["dejavu", "droid"].map(str::to_owned);
    let emoji = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    for (family, first) in [(FontFamily::Proportional, "inter"), (bold(0.0).family, "semibold")] {
        fonts
            .families
            .insert(family, [first.to_owned()].into_iter().chain(fallbacks.clone()).chain(emoji.clone()).collect());
    }
    fonts.families.entry(FontFamily::Monospace).or_default().extend(fallbacks);
    fonts
}

fn apply(style: &mut egui::Style, palette: &Palette) {
    style.text_styles.extend([
        (TextStyle::Small, small()),
        (TextStyle::Body, FontId::proportional(13.0)),
        (TextStyle::Button, FontId::proportional(13.0)),
        (TextStyle::Heading, bold(16.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]);
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 6.0);
    spacing.button_padding = vec2(8.0, 3.0);
    spacing.interact_size = vec2(28.0, 24.0);
    spacing.window_margin = Margin::same(18);
    spacing.tooltip_width = 320.0;

    let visuals = &mut style.visuals;
    let shadow = Shadow {
        offset: [0, 3],
        blur: 14,
        spread: 0,
        color: Color32::from_black_alpha(if palette.dark { 110 } else { 30 }),
    };
    (visuals.window_shadow, visuals.popup_shadow) = (shadow, shadow);
    (visuals.panel_fill, visuals.window_fill) = (palette.panel, palette.panel);
    visuals.window_stroke = Stroke::new(1.0, palette.line);
    (visuals.window_corner_radius, visuals.menu_corner_radius) = (10.into(), 8.into());
    visuals.extreme_bg_color = if palette.dark { palette.canvas } else { palette.floor };
    visuals.text_edit_bg_color = Some(palette.well);
    visuals.faint_bg_color = palette.well.gamma_multiply(0.6);
    visuals.weak_text_color = Some(palette.weak);
    (visuals.hyperlink_color, visuals.warn_fg_color, visuals.error_fg_color) =
        (palette.accent, palette.notice, palette.notice);
    visuals.selection.bg_fill = palette.panel.lerp_to_gamma(palette.accent, 0.2);
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    visuals.slider_trailing_fill = true;
    let widgets = &mut visuals.widgets;
    for (widget, emphasis) in [
        (&mut widgets.noninteractive, 0.0),
        (&mut widgets.inactive, 0.0),
        (&mut widgets.hovered, 0.07),
        (&mut widgets.open, 0.07),
        (&mut widgets.active, 0.13),
    ] {
        widget.weak_bg_fill = palette.well.lerp_to_gamma(palette.text, emphasis);
        widget.bg_fill = palette.well.lerp_to_gamma(palette.text, emphasis + 0.07);
        widget.fg_stroke = Stroke::new(1.3, palette.text);
        widget.bg_stroke = Stroke::NONE;
        (widget.corner_radius, widget.expansion) = ((RADIUS - 1).into(), 0.0);
    }
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, palette.line);
    // This is also how keyboard focus shows.
    widgets.active.bg_stroke = Stroke::new(1.0, palette.accent);
}
