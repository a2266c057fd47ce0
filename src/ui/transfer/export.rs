//! The export dialog, with a preview of the sheet.

use super::{Request, choice, height_for, verdict_buttons};
use crate::app::runs::job::Job;
use crate::files::FileError;
use crate::files::export::{self, Format, Options, Paper, Preview, Scale};
use crate::files::reading::text::capitalised;
use crate::layout::{Layout, Unit};
use crate::scene::{Colouring, Layer, Presentation};
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::widgets;
use crate::ui::shell::messages;
use egui::{Align2, Color32, ColorImage, Context, Sense, TextureHandle, TextureOptions, Ui, vec2};
use std::path::PathBuf;
use std::sync::Arc;

const SIDE: f32 = 300.0;
const FORMATS: [(Format, &str); 6] = [
    (Format::Pdf, "PDF"),
    (Format::Svg, "SVG"),
    (Format::Png, "PNG"),
    (Format::Dxf, "DXF"),
    (Format::Csv, "CSV"),
    (Format::Xlsx, "XLSX"),
];

const NO_BASELINE: &str = "There is nothing to compare with. Under Variants, tick \"This is today\" first.";

/// The notes on a file that was written.
type Saved = Result<Vec<String>, FileError>;

pub struct ExportDialog {
    layout: Arc<Layout>,
    /// The layout's name, without an extension.
    stem: String,
    format: Format,
    options: Options,
    warnings: Vec<String>,
    /// What the latest preview was asked for.
    previewed: Option<(Format, Options, usize)>,
    page: usize,
    drawing: Option<Job<Result<Preview, String>>>,
    sheet: Option<Result<Sheet, String>>,
    saving: Option<(PathBuf, Job<Saved>)>,
}

struct Sheet {
    texture: TextureHandle,
    pages: usize,
    scale: Scale,
}

impl ExportDialog {
    /// `routes` says whether the canvas shows them.
    pub fn new(layout: &Layout, name: &str, routes: bool, presentation: Presentation) -> Self {
        let stem = crate::files::stem(name).to_owned();
        let paper = if layout.unit.is_imperial() { Paper::Letter } else { Paper::A4 };
        let routes = Some(routes && Options::can_route(layout));
        Self {
            layout: Arc::new(layout.clone()),
            format: Format::Pdf,
            options: Options { paper, routes, presentation, ..Options::usual(layout, stem.clone()) },
            stem,
            warnings: export::warnings(layout, &crate::layout::check(layout)),
            previewed: None,
            page: 0,
            drawing: None,
            sheet: None,
            saving: None,
        }
    }

    pub fn save(&mut self, ctx: &Context, path: PathBuf) {
        let layout = self.layout.clone();
        let options = self.options.clone();
        let file = path.clone();
        // A name typed with another known extension means that format.
        let format = Format::of(&path).unwrap_or(self.format);
        self.saving =
            Some((path, Job::spawn(ctx, move |_, send| send(export::save(&file, &layout, format, &options)))));
    }

    pub fn show(&mut self, ctx: &Context) -> Option<Request> {
        let ([export, cancel], escaped) = widgets::dialog(ctx, "Export", 1080.0, |ui| {
            ui.horizontal_top(|ui| {
                let size = vec2(ui.available_width() - SIDE - 16.0, height_for(ui, 200.0, 520.0));
                self.preview(ui, size);
                ui.add_space(8.0);
                ui.vertical(|ui| ui.add_enabled_ui(self.saving.is_none(), |ui| self.settings(ui)));
            });
            widgets::button_row(ui, |ui| {
                if self.saving.is_some() {
                    ui.label("Writing the file…");
                    ui.spinner();
                    return [false; 2];
                }
                let fault = match &self.sheet {
                    Some(Err(cause)) if self.format.is_drawing() => Some(cause.as_str()),
                    _ if self.format == Format::Xlsx && self.layout.baseline.is_none() => Some(NO_BASELINE),
                    _ => None,
                };
                verdict_buttons(ui, "Export…", fault)
            })
        });
        if self.saving.is_some() {
            return self.follow_saving(ctx);
        }
        let name = format!("{}.{}", self.stem, self.format.extension());
        export.then_some(Request::Destination(name)).or((cancel || escaped).then_some(Request::Close))
    }

    fn follow_saving(&mut self, ctx: &Context) -> Option<Request> {
        let (path, job) = self.saving.as_mut()?;
        let stopped = || Err(FileError::new(path, "the export stopped unexpectedly"));
        let result = job.poll().pop().or_else(|| job.is_finished().then(stopped))?;
        let (path, _) = self.saving.take()?;
        let notes = result.map_err(|error| messages::failure(ctx, "Nothing was exported", error)).ok()?;
        let news = notes.iter().filter(|note| !self.warnings.contains(note)).map(|note| format!(". {note}"));
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        messages::remark(ctx, format!("Exported {name}{}", news.collect::<String>()));
        Some(Request::Close)
    }

    fn settings(&mut self, ui: &mut Ui) {
        widgets::segmented(ui, &mut self.format, &FORMATS);
        widgets::hint(
            ui,
            match self.format {
                Format::Pdf if self.layout.baseline.is_some() && !self.options.is_plan_only => {
                    "A proposal: what it saves and costs, the moves, and the plan."
                }
                Format::Xlsx => "A proposal's figures, for a spreadsheet.",
                Format::Pdf => "A plan to print, true to scale, with a table of positions.",
                Format::Svg => "The same plan as a vector picture, to edit or to put in a report.",
                Format::Png => "The same plan as a picture of 200 dots to the inch.",
                Format::Dxf => "For CAD programs, at full size.",
                _ => "Positions and rules for a spreadsheet. It imports again.",
            },
        );
        ui.add_space(8.0);
        if self.format.is_drawing() {
            self.sheet_settings(ui);
            ui.add_space(8.0);
        }
        if matches!(self.format, Format::Csv | Format::Xlsx) {
            return;
        }
        self.layers(ui);
        if Options::can_route(&self.layout) {
            ui.checkbox(self.options.routes.get_or_insert_default(), "Draw flows along their routes")
                .on_hover_text("Shows the shortest walks and how busy they are, in place of straight arrows");
        }
        for warning in &self.warnings {
            widgets::warning(ui, widgets::sentence(warning));
        }
    }

    fn layers(&mut self, ui: &mut Ui) {
        let presentation = &mut self.options.presentation;
        egui::Grid::new("layers").spacing(vec2(10.0, 0.0)).show(ui, |ui| {
            for row in Layer::ALL.chunks(3) {
                for &layer in row {
                    let mut is_shown = presentation.shows(layer);
                    ui.checkbox(&mut is_shown, capitalised(layer.noun()))
                        .accessible_name(format!("Draw the {}", layer.noun()));
                    presentation.show(layer, is_shown);
                }
                ui.end_row();
            }
        });
        let colourings = Colouring::ALL.map(|it| (it, format!("Colour by {}", it.noun())));
        if self.format.is_drawing() {
            choice(ui, "What colour means", SIDE - 4.0, &mut presentation.colouring, colourings);
        }
    }

    fn sheet_settings(&mut self, ui: &mut Ui) {
        let options = &mut self.options;
        let unit = self.layout.unit;
        widgets::section(ui, "Title");
        widgets::text_field(ui, "Title of the plan", &mut options.title, f32::INFINITY);
        ui.horizontal(|ui| {
            for (text, (name, width)) in
                options.byline.iter_mut().zip([("Author", 116.0), ("Revision", 70.0), ("Date", 94.0)])
            {
                let field = egui::TextEdit::singleline(text).hint_text(name).margin(egui::Margin::symmetric(6, 4));
                ui.add(field.desired_width(width)).accessible_name(name);
            }
        });
        if self.format == Format::Pdf {
            widgets::segmented(ui, &mut options.paper, &Paper::ALL.map(|paper| (paper, paper.title())));
        }
        let fitting: Vec<Scale> = export::fitting_scales(&self.layout, options.paper).take(8).collect();
        options.scale = options.scale.filter(|scale| fitting.contains(scale));
        let listed = fitting.into_iter().map(|scale| (Some(scale), scale.text(unit)));
        choice(
            ui,
            "Scale of the plan",
            SIDE - 4.0,
            &mut options.scale,
            [(None, "As large as fits".to_owned())].into_iter().chain(listed),
        );
        if self.layout.backdrop.as_ref().is_some_and(|backdrop| backdrop.opacity > 0) {
            ui.checkbox(&mut options.without_backdrop, "Leave out the backdrop");
        }
        if self.layout.drawing.as_ref().is_some_and(|drawing| drawing.shown.contains(&true)) {
            ui.checkbox(&mut options.without_drawing, "Leave out the building's drawing");
        }
        if self.format == Format::Pdf && self.layout.baseline.is_some() {
            ui.checkbox(&mut options.is_plan_only, "The plan alone, without the proposal");
        }
        match &self.sheet {
            Some(Ok(sheet)) if self.format == Format::Pdf => {
                ui.horizontal(|ui| {
                    widgets::hint(
                        ui,
                        format!("{} on {}", sheet.scale.text(unit), widgets::counted(sheet.pages, "sheet")),
                    );
                    if sheet.pages > 1 && ui.button("Next sheet").clicked() {
                        self.page = (self.page + 1) % sheet.pages;
                    }
                });
            }
            Some(Err(cause)) => _ = widgets::warning(ui, widgets::sentence(cause)),
            _ => {}
        }
    }

    fn preview(&mut self, ui: &mut Ui, size: egui::Vec2) {
        let (area, response) = ui.allocate_exact_size(size, Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Preview of the export"));
        let palette = Palette::of(ui.ctx());
        let painter = ui.painter_at(area);
        painter.rect_filled(area, theme::RADIUS, palette.canvas);
        if !self.format.is_drawing() {
            let text =
                painter.layout(self.contents(), egui::FontId::proportional(13.0), palette.text, size.x.min(420.0));
            return painter.galley(area.center() - text.size() / 2.0, text, palette.text);
        }
        let space = area.shrink(14.0);
        self.follow_drawing(ui.ctx(), (space.size() * ui.pixels_per_point()).into());
        match &self.sheet {
            Some(Ok(Sheet { texture, .. })) => {
                let paper = egui::Rect::from_center_size(
                    area.center(),
                    texture.size_vec2()
                        * (space.size() / texture.size_vec2()).min_elem().min(1.0 / ui.pixels_per_point()),
                );
                let paper = egui::Rect::from_min_size(paper.min.round(), paper.size());
                painter.add(ui.visuals().popup_shadow.as_shape(paper, 0));
                painter.image(texture.id(), paper, egui::Rect::from_x_y_ranges(0.0..=1.0, 0.0..=1.0), Color32::WHITE);
            }
            Some(Err(_)) => {}
            None => _ = painter.text(area.center(), Align2::CENTER_CENTER, "Drawing…", theme::bold(13.0), palette.weak),
        }
    }

    /// What a file without a picture will hold.
    fn contents(&self) -> String {
        let layout = &self.layout;
        if self.format == Format::Xlsx {
            let sheets = "The totals, the moves, the flows, the rules and the assumptions, on a sheet each.";
            return layout.baseline.as_ref().map_or(NO_BASELINE, |_| sheets).to_owned();
        }
        let unit = if self.format == Format::Dxf && layout.drawing.is_some() {
            "It lies on the coordinates of the building's drawing, in the same unit.".to_owned()
        } else if layout.unit == Unit::None {
            "Lengths have no unit.".to_owned()
        } else {
            format!("Lengths are in {}.", layout.unit.key())
        };
        let is_written = |item: &&crate::layout::Item| self.format == Format::Csv || item.position.is_some();
        let counts = [(layout.items.iter().filter(is_written).count(), "item"), (layout.all_areas().count(), "area")];
        let [items, areas] = counts.map(|(count, noun)| widgets::counted(count, noun));
        let form = match self.format {
            Format::Dxf => "Bodies, clearances, doors, the walkway, flows and rules each have a layer of their own.",
            _ => "Each is one row, with its size, clearances, position and rotation.",
        };
        format!("The room, {items} and {areas}.\n\n{form}\n\n{unit}")
    }

    /// One drawing at a time, so that typing a title does not start a thread for every key.
    fn follow_drawing(&mut self, ctx: &Context, bounds: [f32; 2]) {
        if let Some(result) = self.drawing.as_mut().and_then(|job| job.poll().pop()) {
            self.sheet = Some(result.map(|Preview { raster, pages, scale }| {
                let image = ColorImage::from_rgba_premultiplied(raster.size, &raster.rgba);

                Sheet { texture: ctx.load_texture("export preview", image, TextureOptions::LINEAR), pages, scale }
            }));
        }
        self.drawing.take_if(|job| job.is_finished());
        let wanted = (self.format, self.options.clone(), self.page);
        if self.drawing.is_none() && self.previewed.as_ref() != Some(&wanted) {
            let layout = self.layout.clone();
            let (format, options, page) = self.previewed.insert(wanted).clone();
            self.drawing =
                Some(Job::spawn(ctx, move |_, send| send(export::preview(&layout, format, &options, page, bounds))));
        }
    }
}
