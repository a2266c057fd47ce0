//! `elbowroom verify`

use super::verify_report::{self as report, Report};
use super::{Answer, Failure, Switch, print, stop_on_interrupt, warn};
use crate::files::models::model_reader;
use crate::files::{self, Content, Destination, FileError};
use crate::formulation::{Formulation, PairData};
use crate::ideal::all_sizes::{self, Certificate, Outcome};
use crate::ideal::{self, Body, MOST_ROWS, MOST_VARIABLES, Pair, Rational, System, Variant, Verdict, omatic, rational};
use crate::stop::Stop;
use clap::ArgGroup;
use indicatif::ProgressBar;
use std::path::{Path, PathBuf};
use std::time::Duration;

const OBJECT: &str = "W,H[,LEFT,BOTTOM,RIGHT,TOP]";
const PARAMETER: &str = "X1,Y1,X2,Y2";
const WITHOUT_VERTICES: [&str; 3] = ["all_sizes", "check_certificate", "export_parametric"];

#[derive(clap::Args)]
#[command(group = ArgGroup::new("subject").required(true).args(["region", "lb", "model"]).args(WITHOUT_VERTICES))]
#[command(override_usage = "\
elbowroom verify --formulation NAME --region W,H --first W,H --second W,H [OPTIONS]
       elbowroom verify --formulation NAME --all-sizes [OPTIONS]
       elbowroom verify --model FILE [OPTIONS]")]
pub struct Arguments {
    /// The rows to judge
    #[arg(long, value_name = "NAME", required_unless_present_any = ["model", "check_certificate"])]
    #[arg(conflicts_with_all = ["model", "check_certificate"])]
    formulation: Option<Formulation>,
    /// Replace the eight bound rows by plain bounds
    #[arg(long, value_name = "on|off", hide_possible_values = true, default_value = "off")]
    #[arg(conflicts_with_all = ["model", "check_certificate"])]
    static_bounds: Switch,

    /// The region's size. Numbers are exact, and may be fractions such as 7/2
    #[arg(long, value_name = "W,H", value_parser = region, requires_all = ["first", "second"])]
    #[arg(allow_hyphen_values = true)]
    region: Option<[Rational; 2]>,
    /// The first object's size and clearances
    #[arg(long, value_name = OBJECT, value_parser = body, requires = "second")]
    #[arg(allow_hyphen_values = true, conflicts_with_all = ["lb", "model"], conflicts_with_all = WITHOUT_VERTICES)]
    first: Option<Body>,
    /// The second object's size and clearances
    #[arg(long, value_name = OBJECT, value_parser = body, requires = "first", allow_hyphen_values = true)]
    second: Option<Body>,

    /// In place of sizes: the lower bounds on the two centres
    #[arg(long, value_name = PARAMETER, value_parser = parameter, requires_all = ["ub", "margins"])]
    #[arg(allow_hyphen_values = true)]
    lb: Option<[[Rational; 2]; 2]>,
    /// The upper bounds on the two centres
    #[arg(long, value_name = PARAMETER, value_parser = parameter, requires = "margins")]
    #[arg(allow_hyphen_values = true, conflicts_with_all = ["region", "model"], conflicts_with_all = WITHOUT_VERTICES)]
    ub: Option<[[Rational; 2]; 2]>,
    /// P: the least distance between the centres when that object comes first along that axis
    #[arg(long, value_name = PARAMETER, value_parser = parameter, requires = "ub", allow_hyphen_values = true)]
    margins: Option<[[Rational; 2]; 2]>,

    #[arg(long, value_name = "FILE", help = format!(
        "A mixed-binary model in LP or MPS form, of at most {MOST_VARIABLES} variables and {MOST_ROWS} rows"
    ))]
    model: Option<PathBuf>,

    /// Prove or refute idealness for every size and clearance with P ≤ UB − LB
    #[arg(long)]
    all_sizes: bool,
    /// Save the proof for all sizes
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["region", "lb", "model", "check_certificate", "export_parametric"])]
    save_certificate: Option<PathBuf>,
    /// Check a saved proof
    #[arg(long, value_name = "FILE")]
    check_certificate: Option<PathBuf>,
    /// Write the paper's parametric program as a quadratic LP file
    #[arg(long, value_name = "FILE")]
    export_parametric: Option<PathBuf>,

    /// List every vertex
    #[arg(long, conflicts_with_all = WITHOUT_VERTICES)]
    list_vertices: bool,
    /// Also run the paper's Ideal O'Matic, and compare it with enumeration
    #[arg(long, conflicts_with_all = WITHOUT_VERTICES)]
    ideal_o_matic: bool,
    /// Start the Ideal O'Matic from the covers of the paper's lemmas
    #[arg(
        long,
        value_name = "on|off",
        hide_possible_values = true,
        default_value = "on",
        requires = "ideal_o_matic",
        conflicts_with = "model"
    )]
    lemma_covers: Switch,
    /// Stop after this long [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = super::solve::seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

fn numbers(text: &str) -> Result<Vec<Rational>, String> {
    text.split(',').map(rational::parse).collect()
}

fn region(text: &str) -> Result<[Rational; 2], String> {
    let size: [Rational; 2] = numbers(text)?.try_into().map_err(|_| "expected two numbers, as in 10,7.5")?;
    positive(&size).map(|()| size)
}

fn positive(size: &[Rational; 2]) -> Result<(), String> {
    let valid = size.iter().all(|length| *length > Rational::ZERO);
    if valid { Ok(()) } else { Err("the width and the height must be more than zero".to_owned()) }
}

fn body(text: &str) -> Result<Body, String> {
    let mut lengths = numbers(text)?;
    if lengths.len() == 2 {
        lengths.resize(6, Rational::ZERO);
    }
    let body = Body::new(lengths.try_into().map_err(|_| "expected two numbers, or six with the clearances")?);
    positive(&body.size)?;
    if body.lengths().any(|length| *length < Rational::ZERO) {
        return Err("a clearance cannot be negative".to_owned());
    }
    Ok(body)
}

fn parameter(text: &str) -> Result<[[Rational; 2]; 2], String> {
    let four: [Rational; 4] = numbers(text)?.try_into().map_err(|_| "expected four numbers: x and y of each object")?;
    let [x1, y1, x2, y2] = four;
    Ok([[x1, y1], [x2, y2]])
}

impl Arguments {
    fn variant(&self) -> Result<Variant, Failure> {
        let formulation = self.formulation.ok_or("name a formulation with --formulation")?;
        Ok(Variant { formulation, static_bounds: self.static_bounds == Switch::On })
    }

    fn data(&self) -> Option<PairData<Rational>> {
        match self.region.clone() {
            Some(region) => Some(Pair { region, bodies: [self.first.clone()?, self.second.clone()?] }.data()),
            None => Some(PairData { lb: self.lb.clone()?, ub: self.ub.clone()?, margin: self.margins.clone()? }),
        }
    }

    /// Ctrl-C or the time limit requests it.
    fn stop(&self) -> Result<Stop, Failure> {
        Ok(stop_on_interrupt()?.within(self.time_limit))
    }
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let (answer, report) = if let Some(path) = &arguments.check_certificate {
        check_certificate(path)?
    } else if let Some(path) = &arguments.export_parametric {
        stop_on_interrupt()?;
        files::write(path, Content::Model, all_sizes::parametric_program(arguments.variant()?))?;
        (Answer::Yes, report::exported(path))
    } else if let Some(path) = &arguments.model {
        judge(arguments, &path.display().to_string(), &model_reader::open(path)?, Vec::new())?
    } else if let Some(data) = arguments.data() {
        let variant = arguments.variant()?;
        let system = variant.relaxation(&data);
        let seeded = arguments.ideal_o_matic && arguments.lemma_covers == Switch::On;
        let start = if seeded { omatic::lemma_covers(variant, &system) } else { Vec::new() };
        let (answer, mut report) = judge(arguments, &variant.title(), &system, start)?;
        report.add_hypotheses(&data);
        (answer, report)
    } else {
        all_sizes(arguments)?
    };
    print(&if arguments.json { report.json() } else { report.text() })?;
    Ok(answer)
}

fn answer(verdict: Verdict) -> Answer {
    match verdict {
        Verdict::Ideal => Answer::Yes,
        Verdict::NotIdeal | Verdict::Empty => Answer::No,
        Verdict::Unknown => Answer::Unknown,
    }
}

/// The verdict is always the enumeration's, which is exact.
fn judge(
    arguments: &Arguments,
    title: &str,
    system: &System,
    start: Vec<omatic::Cover>,
) -> Result<(Answer, Report), Failure> {
    let stop = arguments.stop()?;
    let found = ideal::enumerate(system, &stop);
    let mut report = report::enumeration(title, system, &found);
    if arguments.list_vertices {
        report.add_vertices(system, &found);
    }
    if arguments.ideal_o_matic {
        let line = ProgressBar::new_spinner();
        let run = omatic::run(system, start, &stop, &mut |run| line.set_message(format!("round {}", run.rounds.len())));
        line.finish_and_clear();
        report.add_omatic(system, &run, &found);
    }
    Ok((answer(found.verdict()), report))
}

fn all_sizes(arguments: &Arguments) -> Result<(Answer, Report), Failure> {
    let variant = arguments.variant()?;
    let path = arguments.save_certificate.as_ref();
    let output = path.map(|path| Destination::new(path, Content::Certificate, &[])).transpose()?;
    let outcome = all_sizes::decide(variant, &arguments.stop()?);
    match (output, &outcome) {
        (Some(output), Outcome::Proved(certificate)) => output.write_or_set_aside(certificate.to_json())?,
        (Some(output), _) => warn(format!("There is no proof, so {} was not written.", output.path().display())),
        (None, _) => {}
    }
    Ok((answer(outcome.verdict()), report::all_sizes(variant, &outcome)))
}

fn check_certificate(path: &Path) -> Result<(Answer, Report), Failure> {
    let certificate = model_reader::small_text(path).and_then(|text| Certificate::from_json(&text));
    let certificate = certificate.map_err(|cause| FileError::new(path, cause))?;
    let flaw = all_sizes::check(&certificate).err();
    Ok((if flaw.is_none() { Answer::Yes } else { Answer::No }, report::certificate_check(&certificate, flaw)))
}
