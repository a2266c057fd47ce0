//! `elbowroom convert`

use super::input::Input;
use super::output::Output;
use super::{Answer, Failure, Switch, stop_on_interrupt};
use crate::files::FileError;
use crate::files::backdrop::{pdf, picture};
use crate::files::export::{Format, Options, Paper, Scale};
use crate::files::models::model_writer;
use crate::formulation::{Formulation, ModelOptions};
use crate::layout::{Backdrop, Layout, Objective, Pixel};
use crate::scene::{Colouring, Layer, Presentation};
use std::path::PathBuf;

const DRAWINGS: &str = "Drawings (PDF, SVG, PNG)";
const MODELS: &str = "Models (LP, MPS)";
const BACKDROP: &str = "Backdrop";

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The file to write: .pdf, .svg, .png, .dxf, .csv, .tsv, .xlsx, .elbowroom, .json, .lp or .mps
    out: PathBuf,
    /// [default: a4]
    #[arg(long, ignore_case = true, help_heading = DRAWINGS)]
    paper: Option<Paper>,
    /// Such as 1:50 [default: the largest usual scale that fits]
    #[arg(long, help_heading = DRAWINGS)]
    scale: Option<Scale>,
    /// [default: the input's name]
    #[arg(long, value_name = "TEXT", help_heading = DRAWINGS)]
    title: Option<String>,
    #[arg(long, value_name = "NAME", help_heading = DRAWINGS)]
    author: Option<String>,
    #[arg(long, value_name = "TEXT", help_heading = DRAWINGS)]
    revision: Option<String>,
    /// [default: today in a proposal, and otherwise none]
    #[arg(long, value_name = "TEXT", help_heading = DRAWINGS)]
    date: Option<String>,
    /// What to leave out; also in a DXF
    #[arg(long, value_name = "LAYERS", value_delimiter = ',', help_heading = DRAWINGS)]
    hide: Vec<Layer>,
    /// What the machines' colours mean [default: own]
    #[arg(long, alias = "color-by", help_heading = DRAWINGS)]
    colour_by: Option<Colouring>,
    /// Print the plan without a proposal's pages, though the layout has a baseline
    #[arg(long, help_heading = DRAWINGS)]
    plan_only: bool,
    /// Draw flows along their routes, even if they are measured directly; also in a DXF
    #[arg(long, help_heading = DRAWINGS)]
    routes: bool,
    /// Draw flows as straight arrows, whatever the measure; also in a DXF
    #[arg(long, conflicts_with = "routes", help_heading = DRAWINGS)]
    arrows: bool,
    /// A PNG, JPEG or PDF floor plan to lay under the room
    #[arg(long, value_name = "PICTURE", requires_all = ["backdrop_marks", "backdrop_distance"], help_heading = BACKDROP)]
    backdrop: Option<PathBuf>,
    /// The page of a PDF [default: 1]
    #[arg(long, value_name = "N", requires = "backdrop", help_heading = BACKDROP)]
    backdrop_page: Option<usize>,
    /// Two points in the picture, in pixels from its top-left corner; in a PDF, in millimetres of paper
    #[arg(long, value_name = "X1,Y1,X2,Y2", value_parser = pixels::<4>, requires = "backdrop", help_heading = BACKDROP)]
    backdrop_marks: Option<[f64; 4]>,
    /// The real distance between those points
    #[arg(long, value_name = "LENGTH", requires = "backdrop", help_heading = BACKDROP)]
    backdrop_distance: Option<String>,
    /// The room's bottom-left corner in the picture [default: the picture's]
    #[arg(long, value_name = "X,Y", value_parser = pixels::<2>, requires = "backdrop", help_heading = BACKDROP)]
    backdrop_origin: Option<Pixel>,
    /// Leave the building's drawing out
    #[arg(long, help_heading = BACKDROP)]
    no_drawing: bool,
    /// Leave the layout's backdrop out
    #[arg(long, conflicts_with = "backdrop", help_heading = BACKDROP)]
    no_backdrop: bool,
    /// [default: su]
    #[arg(long, help_heading = MODELS)]
    method: Option<Formulation>,
    /// [default: off]
    #[arg(long, help_heading = MODELS)]
    static_bounds: Option<Switch>,
    /// [default: off]
    #[arg(long, help_heading = MODELS)]
    sequence_pairs: Option<Switch>,
    /// [default: flow where the layout has flows, and otherwise height]
    #[arg(long, help_heading = MODELS)]
    objective: Option<Objective>,
}

fn pixels<const COUNT: usize>(text: &str) -> Result<[f64; COUNT], String> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or(format!("expected {COUNT} numbers parted by commas"))
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let Arguments { input, out, paper, scale, title, method, static_bounds, sequence_pairs, .. } = arguments;
    let format = (!model_writer::is_model_path(out)).then(|| Format::of(out)).transpose()?;
    let is_drawing = format.is_some_and(Format::is_drawing);
    if !is_drawing && (paper.is_some() || scale.is_some() || title.is_some()) {
        return Err(FileError::new(out, "--paper, --scale and --title apply to PDF, SVG and PNG only").into());
    }
    let byline = [&arguments.author, &arguments.revision, &arguments.date];
    if !is_drawing && (byline.iter().any(|it| it.is_some()) || arguments.colour_by.is_some() || arguments.plan_only) {
        let flags = "--author, --revision, --date, --colour-by and --plan-only";
        return Err(FileError::new(out, format!("{flags} apply to PDF, SVG and PNG only")).into());
    }
    if !arguments.hide.is_empty() && !is_drawing && format != Some(Format::Dxf) {
        return Err(FileError::new(out, "--hide applies to PDF, SVG, PNG and DXF only").into());
    }
    if (arguments.routes || arguments.arrows) && !is_drawing && format != Some(Format::Dxf) {
        return Err(FileError::new(out, "--routes and --arrows apply to PDF, SVG, PNG and DXF only").into());
    }
    if arguments.backdrop.is_some() && !is_drawing && format != Some(Format::Document) {
        return Err(FileError::new(out, "only documents, PDF, SVG and PNG can hold a backdrop").into());
    }
    if format.is_none() {
        let [static_bounds, sequence_pairs] = [static_bounds, sequence_pairs].map(|it| *it == Some(Switch::On));
        let options = ModelOptions { formulation: method.unwrap_or(Formulation::Su), static_bounds, sequence_pairs };
        let (layout, source) = input.read()?;
        stop_on_interrupt()?;
        model_writer::export(out, &source.files, &layout, options, arguments.objective)?;
        return Ok(Answer::Yes);
    }
    if method.is_some() || static_bounds.is_some() || sequence_pairs.is_some() || arguments.objective.is_some() {
        return Err(FileError::new(
            out,
            "--method, --objective, --static-bounds and --sequence-pairs apply to LP and MPS only",
        )
        .into());
    }
    let (mut layout, mut source) = input.read()?;
    source.files.extend(arguments.backdrop.as_deref());
    let output = Output::new(out, &source)?;
    layout.backdrop = arguments.new_backdrop(&layout)?.or(layout.backdrop.take()).filter(|_| !arguments.no_backdrop);
    layout.drawing.take_if(|_| arguments.no_drawing);
    let mut usual = Options::usual(&layout, title.clone().unwrap_or_else(|| input.title()));
    usual.byline.iter_mut().zip(byline).for_each(|(own, given)| *own = given.clone().unwrap_or(std::mem::take(own)));
    let options = Options {
        presentation: Presentation {
            hidden: arguments.hide.iter().copied().collect(),
            colouring: arguments.colour_by.unwrap_or_default(),
        },
        is_plan_only: arguments.plan_only,
        paper: paper.unwrap_or_default(),
        scale: *scale,
        routes: (arguments.routes || arguments.arrows).then_some(arguments.routes),
        ..usual
    };
    output.write(&layout, &options).map(|()| Answer::Yes)
}

impl Arguments {
    fn new_backdrop(&self, layout: &Layout) -> Result<Option<Backdrop>, Failure> {
        let (Some(path), Some([x1, y1, x2, y2]), Some(distance)) =
            (&self.backdrop, self.backdrop_marks, &self.backdrop_distance)
        else {
            return Ok(None);
        };
        let distance = layout.unit.parse(distance).map_err(|error| format!("--backdrop-distance: {error}"))?;
        let (picture, zoom) = match self.backdrop_page {
            page if pdf::is_pdf_path(path) => {
                let page = pdf::open(path, page.unwrap_or(1))?;
                super::input::print_notes(path, &page.notes);
                (page.picture, page.pixels_per_millimetre)
            }
            Some(_) => return Err(FileError::new(path, "--backdrop-page applies to PDF only").into()),
            None => (picture::open(path)?, 1.0),
        };
        let pixel = |point: Pixel| point.map(|at| at * zoom);
        let origin = self.backdrop_origin.map_or([0.0, f64::from(picture.pixels[1])], pixel);
        let backdrop = Backdrop::scaled(picture, [[x1, y1], [x2, y2]].map(pixel), distance, origin);
        Ok(Some(backdrop.map_err(|cause| FileError::new(path, cause))?))
    }
}
