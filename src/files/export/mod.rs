//! Plans for people and other programs: PDF, SVG, PNG, DXF, and tables of positions.
//!
//! PDF, SVG and PNG are one drawing. It is made as SVG, in millimetres of paper, and then converted.

mod cad;
mod figures;
mod options;
mod paper;
mod plan;
mod sheet;
pub mod svg;
#[cfg(test)]
pub mod tests;
mod wording;
pub mod workbook;

pub use figures::{Cell, Table};
pub use options::Options;
pub use paper::{Paper, Scale};
pub use sheet::{fitting_scales, tables_as_pdf};
pub use svg::render::Raster;

use super::reading::text::counted;
use super::{Content, Destination, FileError, document, table};
use crate::layout::{Layout, Report, check};
use crate::scene::Traffic;
use sheet::Drawing;
use std::path::Path;
use svg::{Fonts, render};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Pdf,
    Svg,
    Png,
    Dxf,
    Csv,
    Tsv,
    Document,
    /// A proposal's figures.
    Xlsx,
}

impl Format {
    const ALL: [Self; 8] =
        [Self::Pdf, Self::Svg, Self::Png, Self::Dxf, Self::Csv, Self::Tsv, Self::Document, Self::Xlsx];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Pdf => "pdf",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Dxf => "dxf",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Document => document::EXTENSIONS[0],
            Self::Xlsx => "xlsx",
        }
    }

    pub fn of(path: &Path) -> Result<Self, FileError> {
        let extension = super::extension(path);
        let names = Self::ALL.map(|format| (format.extension(), format));
        let mut names = names.into_iter().chain([(document::EXTENSIONS[1], Self::Document)]);
        let known = Vec::from_iter(names.clone().map(|(name, _)| format!(".{name}"))).join(", ");
        names
            .find(|(name, _)| *name == extension)
            .map(|(_, format)| format)
            .ok_or_else(|| FileError::new(path, format!("the name must end in one of {known}")))
    }

    pub fn content(self) -> Content {
        match self {
            Self::Pdf => Content::Pdf,
            Self::Svg => Content::Svg,
            Self::Png => Content::Png,
            Self::Dxf => Content::Dxf,
            Self::Csv | Self::Tsv => Content::Positions,
            Self::Document => Content::Document,
            Self::Xlsx => Content::Figures,
        }
    }

    /// Whether it is a drawing on paper.
    pub fn is_drawing(self) -> bool {
        matches!(self, Self::Pdf | Self::Svg | Self::Png)
    }
}

pub struct Exported {
    pub bytes: Vec<u8>,
    /// What the user should know before passing the file on.
    pub notes: Vec<String>,
}

/// Writes the file in one step, and returns the notes.
pub fn save(path: &Path, layout: &Layout, format: Format, options: &Options) -> Result<Vec<String>, FileError> {
    let destination = Destination::new(path, format.content(), &[])?;
    let Exported { bytes, notes } = export(layout, format, options).map_err(|cause| FileError::new(path, cause))?;
    destination.write(bytes).map(|()| notes)
}

pub fn export(layout: &Layout, format: Format, options: &Options) -> Result<Exported, String> {
    let mut notes = Vec::new();
    let bytes = match format {
        Format::Document => document::write(layout).into_bytes(),
        Format::Xlsx => workbook::write(layout)?,
        Format::Csv => table::write(layout, b',')?,
        Format::Tsv => table::write(layout, b'\t')?,
        Format::Dxf => {
            notes.extend(cad::unit_note(layout));
            let scene = options.scene(layout, &check(layout))?;
            notes.extend(route_note(&scene.traffic));
            cad::write(layout, &scene)
        }
        Format::Pdf | Format::Svg | Format::Png => {
            let fonts = fonts_for(layout, options);
            let drawing = Drawing::new(layout, options, &fonts)?;
            // An SVG holds the letters themselves, and its viewer chooses the fonts.
            if format != Format::Svg {
                notes.extend(fonts.complaint());
            }
            notes.extend(route_note(drawing.traffic()));
            match format {
                Format::Pdf => render::pdf(&drawing.pages(), &options.title, &fonts)?,
                Format::Png => render::png(&drawing.picture(), &fonts)?,
                _ => drawing.picture().into_bytes(),
            }
        }
    };
    if format.is_drawing() || format == Format::Dxf {
        notes.extend(warnings(layout, &check(layout)));
    }
    Ok(Exported { bytes, notes })
}

fn route_note(traffic: &Traffic) -> Option<String> {
    let count = traffic.arrows.iter().filter(|arrow| arrow.is_cut_off).count();
    (count > 0).then(|| format!("No route was found for {}, drawn straight", counted(count, "flow")))
}

/// Any drawing as PDF or PNG, or as the SVG that it is.
pub fn from_svg(svg: String, title: &str, format: Format, fonts: &Fonts) -> Result<Vec<u8>, String> {
    match format {
        Format::Pdf => render::pdf(&[svg], title, fonts),
        Format::Png => render::png(&svg, fonts),
        _ => Ok(svg.into_bytes()),
    }
}

/// What is wrong with a layout that is about to be drawn.
pub fn warnings(layout: &Layout, report: &Report) -> Vec<String> {
    let unplaced = layout.items.iter().filter(|item| item.position.is_none()).count();
    let broken = report.violations.len().saturating_sub(unplaced);
    let warnings = [
        (unplaced, format!("The plan lacks {} without a position; solve the layout first", counted(unplaced, "item"))),
        (broken, format!("The layout has {}", counted(broken, "open violation"))),
    ];
    warnings.into_iter().filter(|(count, _)| *count > 0).map(|(_, warning)| warning).collect()
}

pub struct Preview {
    /// One page of a PDF, or the whole of a picture.
    pub raster: Raster,
    pub pages: usize,
    pub scale: Scale,
}

/// `bounds` is the width and height in pixels that the sheet must fit.
pub fn preview(
    layout: &Layout,
    format: Format,
    options: &Options,
    page: usize,
    bounds: [f32; 2],
) -> Result<Preview, String> {
    let fonts = fonts_for(layout, options);
    let drawing = Drawing::new(layout, options, &fonts)?;
    let pages = if format == Format::Pdf { drawing.pages() } else { vec![drawing.picture()] };
    Ok(Preview {
        raster: render::raster(&pages[page.min(pages.len() - 1)], &fonts, bounds)?,
        pages: pages.len(),
        scale: drawing.scale(),
    })
}

fn fonts_for(layout: &Layout, options: &Options) -> Fonts {
    let names = layout.items.iter().map(|item| &item.name).chain(layout.all_areas().map(|(_, _, area)| &area.name));
    let of_items = layout.items.iter().map(|item| &item.asset);
    let of_others = layout.groups.iter().map(|it| &it.name).chain(layout.products.iter().map(|it| &it.name));
    let of_costs = layout.costs.iter().flat_map(|rates| [&rates.currency, &rates.period]).chain(&layout.baseline);
    let notes: Vec<String> = layout.annotations.iter().map(|it| it.text(layout.unit)).collect();
    let names = names.chain(of_items).chain(of_others).chain(of_costs).chain(&notes).chain(&options.byline);
    Fonts::covering(names.chain([&options.title]).flat_map(|name| name.chars().take(wording::LONGEST_NAME)))
}
