use super::{User, length};
use crate::app::editing::edit::Edit;
use crate::layout::{FindingKind, Rect, Unit};
use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

fn empty_room() -> User {
    User::with_layout(&crate::layout::Layout::new(Unit::M, length("12"), Some(length("9"))))
}

fn corners(user: &User) -> Vec<[f64; 2]> {
    crate::app::editing::walls::corners(user.layout()).iter().map(|corner| corner.map(|at| at.metres())).collect()
}

fn draw_machine(user: &mut User, [left, bottom, right, top]: [f64; 4]) {
    user.key(Key::R);
    user.drag(user.at(left, bottom), user.at(right, top));
}

#[test]
fn a_planner_goes_from_an_empty_room_to_an_l_that_can_be_walked() {
    let mut user = User::opening("clearance-lesson");
    user.press(Modifiers::COMMAND, Key::N);
    user.key(Key::W);
    user.drag(user.at(8.0, 9.0), user.at(12.3, 6.0));
    assert_eq!(corners(&user), [[0.0, 0.0], [12.0, 0.0], [12.0, 6.0], [8.0, 6.0], [8.0, 9.0], [0.0, 9.0]]);
    user.fill("Walkway", "1");
    assert!(user.sees("there is no door to start from"));
    user.key(Key::D);
    user.click_at(user.at(0.3, 1.5), Modifiers::NONE);
    assert_eq!(user.layout().doors[0].rect, Rect::at(["0", "1"].map(length), [length("1"); 2]));

    draw_machine(&mut user, [1.0, 8.0, 3.0, 9.0]);
    draw_machine(&mut user, [0.4, 5.0, 7.4, 6.0]);
    user.wait_to_see("The gap between Machine 2 and the wall is only 0.6 m");
    assert!(user.sees("No walkway of 1 m leads to Machine"));
    assert_eq!(user.window().editor.report().violations[0].kind, FindingKind::Unreachable);
    user.wait_until(|user| !user.window().design.canvas.survey.gaps().is_empty());
    assert_eq!(user.window().design.canvas.survey.gaps()[0].width, length("0.6"));
    user.click("Move Machine 2 left by 0.4 m");
    assert!(user.window().editor.report().is_valid());

    user.key(Key::A);
    user.drag(user.at(0.5, 1.5), user.at(2.0, 8.5));
    user.type_text("10");
    user.key(Key::Enter);
    let by_hand = user.layout().clone();
    user.wait_to_see("Walked transport");
    user.click("Solve");
    user.wait_for_solver();
    user.click("Keep");
    assert!(user.window().editor.report().is_valid() && user.layout().ways().cost() < by_hand.ways().cost());
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.layout(), &by_hand);

    let path = user.folder.path().join("shop.json").display().to_string();
    user.press(Modifiers::COMMAND, Key::S);
    user.fill("Path", &path);
    user.press(Modifiers::COMMAND, Key::N);
    user.press(Modifiers::COMMAND, Key::O);
    user.fill("Path", &path);
    user.wait_until(|user| user.window().editor.name == "shop.json");
    assert_eq!(user.layout(), &by_hand);
}

#[test]
fn walls_are_drawn_with_typed_lengths_and_a_crossing_is_refused() {
    let mut user = empty_room();
    user.key(Key::W);
    user.click_at(user.at(1.0, 1.0), Modifiers::NONE);
    for (x, y, typed) in [(6.0, 1.2, "10.25"), (11.0, 4.0, "450 cm"), (8.0, 5.4, "4")] {
        user.harness.hover_at(user.at(x, y));
        user.settle();
        user.type_text(typed);
        user.key(Key::Enter);
    }
    user.click_at(user.at(7.3, 0.3), Modifiers::NONE);
    user.key(Key::Enter);
    assert!(user.sees("crosses or touches itself") && user.layout().outline.is_none());
    user.key(Key::Backspace);
    user.click_at(user.at(7.3, 8.0), Modifiers::NONE);
    user.key(Key::Enter);
    assert_eq!(corners(&user), [[0.0, 0.0], [10.25, 0.0], [10.25, 4.5], [6.25, 4.5], [6.25, 7.0], [0.0, 7.0]]);

    user.click_at(user.at(3.125, 7.0) - vec2(0.0, 16.0), Modifiers::NONE);
    user.type_text("5");
    user.key(Key::Enter);
    assert_eq!(corners(&user)[3..5], [[5.0, 4.5], [5.0, 7.0]]);
}

#[test]
fn the_picture_holds_still_while_the_left_wall_is_dragged_and_doors_cling_to_walls() {
    let mut user = empty_room();
    draw_machine(&mut user, [5.0, 5.0, 7.0, 6.0]);
    user.command("add door");
    let door = user.layout().doors[0].rect.centre().map(|at| at.metres());
    user.drag(user.at(door[0], door[1]), user.at(-0.3, 2.0));
    assert_eq!(user.layout().doors[0].rect.min, ["0", "1.5"].map(length));

    user.key(Key::Escape);
    let (machine, to) = (user.at(5.0, 5.0), user.at(2.0, 4.5));
    user.pull(user.at(0.0, 4.5), to);
    assert!(user.at(3.0, 5.0).distance(machine) < 0.1);
    user.button(to, false, Modifiers::NONE);
    assert_eq!((user.layout().room.width, user.position("Machine")), (length("10"), ["3 m", "5 m"].map(String::from)));
    assert_eq!(user.layout().doors[0].rect.min, ["0", "1.5"].map(length));
}

#[test]
fn rules_are_set_in_the_inspector_and_drags_snap_to_them() {
    let mut user = empty_room();
    draw_machine(&mut user, [1.0, 1.0, 3.0, 2.0]);
    draw_machine(&mut user, [4.0, 1.0, 6.0, 2.0]);
    user.click_at(user.at(2.0, 1.5), Modifiers::SHIFT);
    user.fill("Least distance", "3.33");
    assert!(user.sees("Machine and Machine 2 are 1 m apart, and must be at least 3.33 m"));
    user.fill("Greatest distance", "2");
    assert!(user.sees("no distance is both at least 3.33 m and at most 2 m"));

    user.click_at(user.at(5.0, 1.5), Modifiers::NONE);
    user.click("Side on a wall");
    user.click("Bottom");
    user.click("Front");
    user.click("Top");
    user.drag(user.at(5.0, 1.5), user.at(7.25, 0.65));
    assert_eq!(user.position("Machine 2"), ["6.33 m", "0 m"]);
    assert!(user.window().editor.report().is_valid());
    user.harness.get_by_label("Remove the distance to Machine").scroll_to_me();
    user.harness.run_steps(10);
    user.click("Remove the distance to Machine");
    assert!(user.layout().distances.is_empty());
}

#[test]
fn a_large_layout_is_not_called_valid_before_its_walkway_is_checked() {
    let column = |at: usize| format!(r#"{{"x": {at}, "y": 8, "width": 0.5, "height": 1}}"#);
    let columns: Vec<String> = (0..300).map(column).collect();
    let layout = crate::testing::document(&format!(
        r#""room": {{"width": 300, "height": 9, "walkway": 1}}, "obstacles": [{}],
        "doors": [{{"x": 0, "y": 0, "width": 1, "height": 1}}],
        "items": [{{"name": "Saw", "width": 2, "height": 1, "x": 4, "y": 1, "access": "bottom"}}]"#,
        columns.join(",")
    ));
    let mut user = User::with_layout(&layout);
    user.wait_until(|user| user.harness.query_by_label("✓ Valid").is_some());

    let editor = &mut user.harness.state_mut().as_mut().unwrap().editor;
    editor.select([crate::layout::Target::Item(0)]);
    editor.apply(&Edit::Move([length("0"), length("-1")]));
    assert!(editor.report().violations.is_empty() && !editor.report().is_valid());
    user.harness.step();
    assert!(user.harness.query_by_label("✓ Valid").is_none());
    user.wait_until(|user| user.harness.query_by_label("× 1 broken rule").is_some());
    assert_eq!(user.window().editor.report().violations[0].kind, FindingKind::Unreachable);
}

#[test]
fn the_measure_is_chosen_beside_the_objective_and_a_flow_without_a_way_is_mended_or_made_direct() {
    let layout = crate::testing::document(
        r#""unit": "m", "room": {"width": 12, "height": 4, "walkway": 1},
        "items": [{"name": "Saw", "width": 1, "height": 3, "x": 5, "y": 0.2, "access": "left"}],
        "doors": [{"name": "In", "x": 0, "y": 0, "width": 1, "height": 1},
                  {"name": "Out", "x": 11, "y": 0, "width": 1, "height": 1}],
        "flows": [{"from": "Saw", "to": "Out", "amount": 2}]"#,
    );
    let mut user = User::with_layout(&layout);
    user.wait_to_see("their flow cannot be walked");
    assert!(user.window().editor.report().is_valid() && user.sees("Transport 14.4 m"));
    user.click("Measure transport as walked");
    assert_eq!(user.window().editor.report().violations[0].kind, FindingKind::NoWay);
    user.wait_to_see("The gap between Saw and the wall is only 0.8 m");
    user.wait_to_see("Move Saw down by 0.2 m");
    user.click("Move Saw down by 0.2 m");
    user.wait_to_see("Walked transport 26 m");
    let route = |user: &User| user.window().design.canvas.survey.scene.traffic.routes[0].1.clone();
    let before = route(&user);
    user.pull(user.at(5.5, 1.5), user.at(3.5, 1.5));
    user.wait_to_see("Walked transport 30 m (+4 m)");
    assert_ne!(route(&user), before);
    user.button(user.at(3.5, 1.5), false, Modifiers::NONE);

    user.command("list of flows");
    user.click("Measure the flow from Saw to Out directly");
    user.wait_to_see("Walked transport 18 m");
    assert!(user.layout().flows[0].direct && user.window().design.canvas.survey.scene.traffic.routes.is_empty());
}
