//! A layout's model in the layout's own unit, for reading and for export.

use super::supervisor::search;
use super::{Event, Method, Request, Settings, Source};
use crate::formulation::{Model, ModelOptions, Scale};
use crate::layout::{Layout, Objective};
use crate::problem::{Problem, obvious_conflict};
use crate::stop::Stop;

/// Without a `ceiling`, in grid steps, the region is as high as a solve would make it.
pub fn study_model(
    layout: &Layout,
    options: ModelOptions,
    objective: Option<Objective>,
    ceiling: Option<i64>,
) -> Result<(Problem, Model), String> {
    let settings = Settings { objective, ..Settings::new(Method::Su) };
    if let Some(reason) = settings.refusal_for(layout).or_else(|| obvious_conflict(layout, false)) {
        return Err(reason);
    }
    let problem = Problem::new(layout, settings.demands(layout)).map_err(|error| error.to_string())?;
    let ceiling = ceiling.or_else(|| start_height(layout, &problem)).unwrap_or(problem.ceiling);
    let scale = Scale { length: layout.unit.number(problem.step), weight: problem.amount_step.number() };
    let model = Model::new(&problem, options, ceiling, scale).map_err(|error| error.to_string())?;
    Ok((problem, model))
}

/// The start of a solve that is stopped before it begins. It lowers the region under the height objective only.
fn start_height(layout: &Layout, problem: &Problem) -> Option<i64> {
    let settings = Settings { objective: Some(Objective::Height), ..Settings::new(Method::Auto) };
    let mut unturned = problem.objective.is_height().then(|| Request { layout: layout.clone(), settings })?;
    unturned.layout.items.iter_mut().for_each(|item| item.rotations = item.choices(false));
    let (stop, mut height) = (Stop::default(), None);
    stop.request();
    let mut listener = |event| match event {
        Event::Incumbent(it) if it.source == Source::Start => height = Some(it.height.steps(problem.step) as i64),
        _ => {}
    };
    search(&unturned, &stop, &mut listener).ok().and(height)
}
