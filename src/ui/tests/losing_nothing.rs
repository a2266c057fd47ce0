use super::User;
use crate::files;
use crate::layout::generate;
use egui::{Key, Modifiers, RawInput, ViewportCommand, ViewportEvent, ViewportId};

fn with_result() -> User {
    let mut user = User::with_layout(&generate(6, 1));
    user.click("Solve");
    user.wait_for_solver();
    user
}

/// Closes the window as eframe does while it is minimised, without drawing. Returns whether it stays open.
fn close_minimised(user: &mut User) -> bool {
    let mut input = RawInput::default();
    input.viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    let ctx = user.harness.ctx.clone();
    let output = ctx.run_logic(&input, |ctx| user.harness.state_mut().as_mut().unwrap().follow(ctx));
    output.viewport_commands.values().flatten().any(|command| *command == ViewportCommand::CancelClose)
}

#[test]
fn a_minimised_window_closes_at_once_unless_work_would_be_lost() {
    assert!(!close_minimised(&mut User::opening("teaching-10")));
    let mut user = with_result();
    assert!(close_minimised(&mut user));
    user.settle();
    assert!(user.sees("a solver's result that is not saved"));
    user.click("Cancel");
    assert!(user.sees("Keep") && !user.window().editor.is_modified());
}

#[test]
fn a_result_that_was_not_kept_survives_a_crash_and_can_be_undone() {
    let user = with_result();
    let (result, folder) = (user.window().design.shown(&user.window().editor).into_owned(), user.folder.clone());
    drop(user);
    let mut user = User::opening_in(folder, "teaching-10".into());
    user.click("Restore");
    assert_eq!(user.layout(), &result);
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.layout(), &generate(6, 1));
}

#[test]
fn a_solve_that_would_replace_a_result_asks_first() {
    let mut user = with_result();
    let result = user.window().design.shown(&user.window().editor).into_owned();
    user.click("SU");
    user.key(Key::F5);
    assert!(user.sees("Keep the last result?"));
    user.click("Keep and solve");
    assert_eq!(user.layout(), &result);
    assert_eq!(user.window().design.run.as_ref().unwrap().settings.method.title(), "SU");
}

#[test]
fn a_save_asks_before_it_overwrites_changes_from_elsewhere() {
    let mut user = User::with_layout(&generate(3, 1));
    let (path, theirs) = (user.window().editor.path.clone().unwrap(), generate(4, 2));
    for width in ["90", "80"] {
        user.fill("Room width", width);
        user.press(Modifiers::COMMAND, Key::S);
        assert!(!user.window().editor.is_modified(), "its own save is no change from elsewhere");
    }
    files::save(&path, &theirs).unwrap();
    user.press(Modifiers::COMMAND, Key::S);
    user.click("Cancel");
    assert_eq!(files::open(&path).unwrap().layout, theirs);
    user.press(Modifiers::COMMAND, Key::S);
    user.click("Overwrite");
    assert_eq!(&files::open(&path).unwrap().layout, user.layout());
}

#[test]
fn deleting_a_machine_retires_the_result_and_undo_brings_it_back() {
    let mut user = User::opening("fabrication-shop");
    user.key(Key::F5);
    user.wait_to_see("Solver's layout");
    user.click("Stop");
    user.wait_for_solver();
    let shown = user.window().design.shown(&user.window().editor).into_owned();
    let [x, y] = shown.items.last().unwrap().body().unwrap().centre();
    user.click_at(user.at(x.metres(), y.metres()), Modifiers::NONE);
    user.key(Key::Delete);
    assert!(user.sees("Out of date") && user.layout().items.len() < shown.items.len());
    user.press(Modifiers::COMMAND, Key::Z);
    assert!(user.sees("Solver's layout"));
}

#[test]
fn a_result_is_kept_even_if_its_variants_find_no_room() {
    let mut layout = files::samples::FABRICATION_SHOP.layout();
    let variant = |number| crate::layout::Variant { name: format!("Try {number}"), arrangement: Default::default() };
    layout.variants = (0..files::reading::limits::VARIANTS).map(variant).collect();
    let settings = crate::solve::Settings {
        alternatives: true,
        time_limit: Some(std::time::Duration::from_secs(2)),
        ..crate::solve::Settings::new(crate::solve::Method::Auto)
    };
    let mut user = User::with_layout(&layout);
    let run = crate::app::runs::run::Run::start(&user.harness.ctx, &user.window().editor, &layout, settings, None);
    user.harness.state_mut().as_mut().unwrap().design.run = Some(run);
    user.wait_for_solver();
    let shown = user.window().design.shown(&user.window().editor).into_owned();
    user.click("Keep");
    assert_eq!(*user.layout(), shown);
}

#[test]
fn a_point_in_a_name_is_no_extension() {
    let mut user = User::opening("wood-shop");
    let path = user.folder.path().join("Hall 2.1");
    user.press(Modifiers::COMMAND, Key::S);
    user.fill("Path", &path.display().to_string());
    assert_eq!(user.window().editor.name, "Hall 2.1.elbowroom");
    assert_eq!(["Hall 2.1.elbowroom", "Hall 2.1.json", "Hall 2.1"].map(files::stem), ["Hall 2.1"; 3]);
}
