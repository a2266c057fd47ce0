//! A layout's model in the layout's own unit, for reading and for export.

use super::{Method, Request, Settings, solve};
use crate::formulation::{Model, ModelOptions};
use crate::layout::Layout;
use crate::problem::{Problem, Rule, obvious_conflict};
use crate::stop::Stop;

/// Without a `ceiling`, in grid steps, the region is as high as a solve would make it.
pub fn study_model(layout: &Layout, options: ModelOptions, ceiling: Option<i64>) -> Result<(Problem, Model), String> {
    if let Some(conflict) = obvious_conflict(layout, false) {
        return Err(conflict);
    }
    let problem = Problem::new(layout, false, Rule::Separation).map_err(|error| error.to_string())?;
    let ceiling = ceiling.or_else(|| start_height(layout, &problem)).or(problem.height_limit).unwrap_or(0);
    let model =
        Model::new(&problem, options, ceiling, layout.unit.number(problem.step)).map_err(|error| error.to_string())?;
    Ok((problem, model))
}

/// The first incumbent of a solve that is stopped before it begins; there is none if the start is too high.
fn start_height(layout: &Layout, problem: &Problem) -> Option<i64> {
    let (stop, mut first) = (Stop::default(), None);
    stop.request();
    let mut unturned = Request { layout: layout.clone(), settings: Settings::new(Method::Auto) };
    unturned.layout.items.iter_mut().for_each(|item| item.rotations.clear());
    let mut listener = |event| {
        if let super::Event::Incumbent(incumbent) = event {
            first.get_or_insert(incumbent.height.steps(problem.step) as i64);
        }
    };
    solve(&unturned, &stop, &mut listener).ok().and(first)
}
