use super::{User, length};
use crate::layout::{Layout, Measure, Rect, Rotation, check};
use crate::testing::document;
use egui::{Key, Modifiers};

fn hall() -> Layout {
    document(
        r#""unit": "m", "room": {"width": 20, "height": 14}, "items": [
        {"name": "Saw", "width": 2, "height": 1, "x": 4, "y": 0, "clearance": {"top": 1}, "rotations": [0, 90, 180, 270]},
        {"name": "Mill", "width": 2, "height": 2, "x": 9, "y": 10, "clearance": {"bottom": 1}, "rotations": [0, 90, 180, 270]}],
        "doors": [{"name": "Gate", "x": 0, "y": 4, "width": 1, "height": 3}, {"name": "Dock", "x": 15, "y": 13, "width": 3, "height": 1}],
        "flows": [{"from": "Gate", "to": "Saw", "amount": 4}, {"from": "Saw", "to": "Mill", "amount": 2}]"#,
    )
}

fn draw_the_main_aisle(user: &mut User) {
    user.key(Key::L);
    user.fill("Width of a new aisle", "200 cm");
    user.drag(user.at(0.6, 5.1), user.at(19.9, 5.8));
    assert_eq!(user.layout().aisles[0].rect, Rect::at(["0", "4.5"].map(length), ["20", "2"].map(length)));
}

#[test]
fn an_aisle_is_drawn_blocked_and_mended_and_a_second_is_laid_undone_saved_and_reopened() {
    let mut user = User::with_layout(&hall());
    draw_the_main_aisle(&mut user);
    assert!(user.layout().measure == Measure::Aisles && user.sees("✓ Valid"));

    user.key(Key::O);
    user.drag(user.at(12.0, 6.0), user.at(13.0, 8.0));
    assert!(user.sees("Aisle is blocked by Obstacle"));
    user.wait_to_see("Move Aisle down by 0.5 m");
    user.click("Move Aisle down by 0.5 m");
    assert!(user.sees("✓ Valid"));

    user.key(Key::A);
    user.drag(user.at(10.0, 11.0), user.at(16.5, 13.5));
    user.key(Key::Enter);
    user.key(Key::V);
    assert!(user.sees("no aisle meets Dock"));
    user.fill("Most aisles to lay", "1");
    let before = user.layout().clone();
    user.click("Solve");
    user.wait_until(|user| user.sees("Solver's layout"));
    user.key(Key::F6);
    user.wait_for_solver();
    user.key(Key::F7);
    let solved = user.layout().clone();
    assert!(check(&solved).is_valid() && solved.aisles[0] == before.aisles[0]);
    assert!(solved.aisles.len() == 2 && solved.aisles[1].laid);

    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.layout(), &before);
    user.press(Modifiers::COMMAND, Key::Y);
    user.press(Modifiers::COMMAND, Key::S);
    let mut user = User::opening_in(user.folder.clone(), user.window().editor.path.clone().unwrap());
    user.wait_until(|user| user.layout() == &solved);

    user.click(&solved.aisles[1].name);
    user.click("The solver may replace it");
    assert!(user.layout().laid_aisles().is_empty() && user.layout().aisles.len() == 2);
}

#[test]
fn a_machine_dropped_near_an_aisle_turns_to_face_it() {
    let mut user = User::with_layout(&hall());
    draw_the_main_aisle(&mut user);
    user.drag(user.at(5.0, 0.5), user.at(15.0, 8.2));
    assert_eq!((user.item("Saw").rotation, &user.position("Saw")[1][..]), (Rotation::R180, "7.5 m"));
    assert_eq!(user.window().editor.undo_name(), Some("Move Saw"));
}
