use super::User;
use crate::layout::generate;
use crate::solve::Status;
use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

fn trace(user: &User) -> &crate::app::runs::trace::Trace {
    user.window().design.run.as_ref().unwrap().trace()
}

#[test]
fn solving_a_sample_shows_several_incumbents_and_a_growing_curve() {
    let mut user = User::opening("teaching-10");
    user.click("SU");
    user.click("HiGHS");
    user.key(Key::F5);
    user.wait_until(|user| !trace(user).curve.is_empty());
    let early = trace(&user).curve.len();
    user.wait_until(|user| {
        trace(user).incumbents.len() > 1 && (trace(user).curve.len() > early || trace(user).end.is_some())
    });
    user.key(Key::F6);
    user.wait_for_solver();
    assert!(trace(&user).curve.len() > 2 && user.sees("Gap over time"));

    let first = trace(&user).incumbents[0].height;
    user.harness.get_by_label("Replay the layouts").focus();
    (0..trace(&user).incumbents.len()).for_each(|_| user.key(Key::ArrowLeft));
    user.click("Keep");
    assert_eq!(user.layout().height(), first);
}

#[test]
fn a_stop_at_once_keeps_a_layout_and_does_not_say_optimal() {
    let mut user = User::with_layout(&generate(200, 1));
    user.click("Solve");
    user.click("Stop");
    user.wait_for_solver();
    assert_eq!(trace(&user).outcome().unwrap().status, Status::Feasible);
    assert!(user.sees("Stopped") && !user.sees("optimal"));
    user.click("Keep");
    assert!(user.window().editor.report().is_valid());
}

#[test]
fn an_edit_during_a_solve_survives_and_retires_the_result() {
    let mut user = User::with_layout(&generate(60, 2));
    user.click("Solve");
    user.wait_until(|user| !trace(user).incumbents.is_empty());
    user.fill("Room width", "90");
    user.wait_for_solver();
    let edited = user.layout().clone();
    user.key(Key::F7);
    assert!(user.sees("Out of date") && user.layout() == &edited && edited.room.width == super::length("90"));
    user.press(Modifiers::COMMAND, Key::Z);
    assert!(user.sees("Keep"), "undoing the edit brings the result back");
}

#[test]
fn solving_the_selection_moves_nothing_else() {
    let mut user = User::opening("teaching-10");
    let before = user.layout().clone();
    let top = (0..10).max_by_key(|&item| before.items[item].envelope().unwrap().max[1]).unwrap();
    user.click(&before.items[top].name);
    user.click("Solve selection");
    user.wait_for_solver();
    user.click("Keep");
    let moved: Vec<usize> = (0..10).filter(|&item| user.layout().items[item] != before.items[item]).collect();
    assert!(moved == [top] && user.layout().height() < before.height());
}

#[test]
fn a_result_in_view_is_what_the_inspector_edits_and_is_not_lost_unasked() {
    let mut user = User::with_layout(&generate(6, 1));
    user.click("Solve");
    user.wait_for_solver();
    user.click("B0");
    assert!(!user.sees("Tray") && !user.harness.get_by_label("X position").value().unwrap().is_empty());
    user.fill("Y position", "70");
    assert!(user.window().editor.report().is_valid() && user.position("B0")[1] == "70");

    user.press(Modifiers::COMMAND, Key::S);
    user.click("Solve");
    user.wait_for_solver();
    user.press(Modifiers::COMMAND, Key::N);
    assert!(user.sees("Save your changes?"));
}

/// Three machines in a row of this length, of which A is the busiest.
fn line_of_three(length: u32) -> User {
    User::with_layout(&crate::testing::document(&format!(
        r#""unit": "m", "room": {{"width": {length}, "height": 2}}, "items": [
        {{"name": "A", "width": 2, "height": 2, "x": 0, "y": 0}}, {{"name": "B", "width": 2, "height": 2, "x": 2, "y": 0}},
        {{"name": "C", "width": 1, "height": 2, "x": 4, "y": 0}}],
        "flows": [{{"from": "A", "to": "B", "amount": 10}}, {{"from": "A", "to": "C", "amount": 5}}]"#
    )))
}

#[test]
fn the_one_machine_worth_moving_is_named() {
    let mut user = line_of_three(6);
    user.click("Move at most");
    user.harness.get_by_label("Most items to move").focus();
    (0..2).for_each(|_| user.key(Key::ArrowDown));
    user.click("Solve");
    user.wait_for_solver();
    assert!(user.sees("Proven optimal") && user.sees("Nothing moves."));

    user.harness.get_by_label("Most items to move").focus();
    user.key(Key::ArrowUp);
    user.click("Solve");
    user.wait_for_solver();
    assert!(user.sees("Move A and B."));
}

#[test]
fn what_does_not_fit_goes_to_the_tray_by_name() {
    let mut user = line_of_three(4);
    user.click("Solve");
    user.wait_to_see("It does not fit");
    user.click("Place what fits");
    user.wait_to_see("in the tray if you keep this: C.");
    user.wait_for_solver();
    user.click("Keep");
    assert_eq!(["A", "B", "C"].map(|name| user.item(name).position.is_some()), [true, true, false]);
}
