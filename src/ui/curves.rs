//! Plots of a solve's progress.

use super::theme::Palette;
use egui::{Color32, Ui};
use egui_plot::{GridInput, GridMark, HoverPosition, Line, LineStyle, Plot};

pub struct Curve {
    pub name: String,
    pub color: Color32,
    pub style: LineStyle,
    pub width: f32,
    pub points: Vec<[f64; 2]>,
}

impl Curve {
    /// Each value holds until the next one.
    pub fn steps(name: impl Into<String>, color: Color32, samples: impl Iterator<Item = [f64; 2]>) -> Self {
        let mut points: Vec<[f64; 2]> = Vec::new();
        for [x, y] in samples {
            match points.as_mut_slice() {
                [.., before, last] if before[1] == last[1] => last[0] = x,
                [.., last] => {
                    let held = [x, last[1]];
                    points.push(held);
                }
                [] => {}
            }
            if points.last().is_none_or(|last| last[1] != y) {
                points.push([x, y]);
            }
        }
        Self { name: name.into(), color, style: LineStyle::Solid, width: 1.8, points }
    }
}

/// Two to five marks, at multiples of 1, 2 or 5. Powers of ten alone leave a small plot without numbers.
fn round_marks(input: GridInput) -> Vec<GridMark> {
    let (from, to) = input.bounds;
    let power = 10f64.powf(((to - from) / 5.0).log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * power).into_iter().find(|step| (to - from) / step <= 5.0);
    let marks =
        |step: f64| ((from / step).ceil() as i64..=(to / step).floor() as i64).map(move |count| count as f64 * step);
    step.into_iter().flat_map(marks).map(|value| GridMark { value, step_size: to - from }).collect()
}

/// Units are suffixes such as `" s"`. The plot always shows everything, so it takes no input.
pub fn plot(ui: &mut Ui, name: &str, units: [&str; 2], from_zero: bool, curves: Vec<Curve>, marker: Option<f64>) {
    let number = |value: f64| match value.abs() {
        1e6.. => format!("{}M", (value / 1e3).round() / 1e3),
        1e4.. => format!("{}k", value.round() / 1e3),
        _ => format!("{}", (value * 1e3).round() / 1e3),
    };
    let palette = Palette::of(ui.ctx());
    let mut plot = Plot::new(name)
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .sense(egui::Sense::hover())
        .include_x(0.0)
        .x_grid_spacer(round_marks)
        .y_grid_spacer(round_marks)
        .y_axis_min_width(34.0)
        .grid_color(palette.weak.gamma_multiply(0.22))
        .set_margin_fraction(egui::vec2(0.02, 0.1))
        .x_axis_formatter(|mark, _| format!("{}{}", number(mark.value), units[0]))
        .y_axis_formatter(|mark, _| format!("{}{}", number(mark.value), units[1]))
        .label_formatter(|hover| match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } => {
                Some(format!("{plot_name}\n{}{} at {}{}", number(position.y), units[1], number(position.x), units[0]))
            }
            HoverPosition::Elsewhere { .. } => None,
        });
    if from_zero {
        plot = plot.include_y(0.0);
    }
    let shown = ui.scope(|ui| {
        ui.style_mut().text_styles.insert(egui::TextStyle::Body, super::theme::small());
        plot.show(ui, |plot| {
            for curve in curves {
                // The width of a dotted line is its dots' radius.
                let width = curve.width * if matches!(curve.style, LineStyle::Dotted { .. }) { 0.7 } else { 1.0 };
                plot.line(
                    Line::new(curve.name, curve.points)
                        .color(curve.color)
                        .style(curve.style)
                        .width(width)
                        .allow_band(false),
                );
            }
            if let Some(x) = marker {
                plot.vline(egui_plot::VLine::new("Shown", x).color(palette.weak).style(LineStyle::dashed_dense()));
            }
        })
    });
    shown.inner.response.accessible_name(name);
}
