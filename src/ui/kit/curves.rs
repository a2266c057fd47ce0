//! Plots of one solve's progress. Much happens in its first moments, so they can be zoomed.

use super::theme::{self, Palette};
use crate::ui::figure::{self, Chart, Panel, Scale, Series, Sketch};
use egui::{Ui, vec2};
use egui_plot::{GridInput, GridMark, HoverPosition, Line, LineStyle, Plot, VLine};

const EXPORTED_SIZE: egui::Vec2 = vec2(480.0, 300.0);

/// The corners of a curve on which each value holds until the next one.
fn corners(series: &Series) -> Vec<[f64; 2]> {
    let mut corners: Vec<[f64; 2]> = Vec::new();
    for (index, &[x, y]) in series.points.iter().enumerate() {
        match corners.last() {
            Some(&[_, held]) if held == y && index + 1 < series.points.len() => {}
            Some(&[_, held]) => corners.extend([[x, held], [x, y]]),
            None => corners.push([x, y]),
        }
    }
    corners
}

/// egui_plot's own marks are powers of ten, which leave a small plot without numbers.
fn round_marks(GridInput { bounds: (from, to), .. }: GridInput) -> Vec<GridMark> {
    let ticks = Scale::linear([from, to], 0.0).ticks(4.0);
    ticks.into_iter().map(|value| GridMark { value, step_size: to - from }).collect()
}

/// Fills `ui`, with time across. A plot of percentages starts at zero.
pub fn plot(ui: &mut Ui, title: &str, in_percent: bool, series: Vec<Series>, marker: Option<f64>) {
    let values = |axis: usize| series.iter().flat_map(|series| &series.points).map(move |point| point[axis]);
    let up = if in_percent { Scale::from_zero(values(1)).with_suffix("%") } else { Scale::linear(values(1), 0.1) };
    let (across, palette) = (Scale::from_zero(values(0)).with_suffix(" s"), Palette::of(ui.ctx()));
    // No two solves begin at the same instant, so each gets a plot of its own and is not left with the last one's zoom.
    let (solve, has_menu) = (values(0).next().map(f64::to_bits), ui.ctx().any_popup_open());
    let plot = Plot::new((title, solve))
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .include_x(0.0)
        .x_grid_spacer(round_marks)
        .y_grid_spacer(round_marks)
        .y_axis_min_width(34.0)
        .grid_color(palette.weak.gamma_multiply(0.22))
        .set_margin_fraction(vec2(0.02, 0.1))
        .x_axis_formatter(move |mark, _| across.text(mark.value))
        .y_axis_formatter(move |mark, _| up.text(mark.value))
        .label_formatter(move |hover| match hover {
            HoverPosition::NearDataPoint { plot_name, position, .. } if !has_menu => {
                Some(format!("{plot_name}\n{} at {}", up.text(position.y), across.text(position.x)))
            }
            _ => None,
        });
    let plot = if in_percent { plot.include_y(0.0) } else { plot };
    let shown = ui.scope(|ui| {
        ui.style_mut().text_styles.insert(egui::TextStyle::Body, theme::small());
        plot.show(ui, |plot| {
            for series in &series {
                let style = if series.dashed { LineStyle::dashed_dense() } else { LineStyle::Solid };
                let line = Line::new(&series.name, corners(series)).color(figure::color(&palette, series.ink));
                plot.line(line.style(style).width(1.8).allow_band(false));
            }
            if let Some(x) = marker {
                plot.vline(VLine::new("Shown", x).color(palette.weak).style(LineStyle::dashed_dense()));
            }
        })
    });
    let mut sketch = Sketch::for_export(ui, title, EXPORTED_SIZE, shown.inner.response.accessible_name(title));
    let panels = vec![Panel { title: String::new(), series }];
    let explanation = "Each value holds until the solver reports the next.";
    Chart { title, explanation, scales: [across, up], axis_titles: [""; 2], panels, legend: true, marker }
        .draw(&mut sketch);
    sketch.offer(explanation);
}
