use super::{User, length};
use crate::layout::{FindingKind, Target, Unit};
use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

fn kinds(user: &User) -> Vec<FindingKind> {
    user.window().editor.report().violations.iter().map(|finding| finding.kind).collect()
}

#[test]
fn a_planner_goes_from_an_empty_room_to_a_saved_layout() {
    let mut user = User::opening("machine-shop");
    user.press(Modifiers::COMMAND, Key::N);
    assert!(user.layout().items.is_empty());
    for [x, y] in [[1.0, 1.0], [6.0, 3.0], [8.0, 6.0]] {
        user.key(Key::R);
        user.drag(user.at(x, y), user.at(x + 2.0, y + 1.5));
    }
    assert_eq!(user.item("Machine 3").footprint.size, [length("2"), length("1.5")]);

    user.click_at(user.at(2.0, 1.7), Modifiers::NONE);
    let outside = vec2(16.0, 0.0);
    user.drag(user.at(3.0, 1.75) + outside, user.at(4.5, 1.75) + outside);
    assert_eq!(user.item("Machine").footprint.high[0], length("1.5"));

    user.pull(user.at(7.0, 3.7), user.at(4.8, 1.7));
    assert_eq!(kinds(&user), [FindingKind::Occlusion], "it shows before the drag ends");
    user.button(user.at(4.8, 1.7), false, Modifiers::NONE);
    user.settle();
    assert!(user.sees("Machine 2 stands 0.7 m into Machine's right clearance"));
    user.wait_to_see("Move Machine 2");
    user.click("Move Machine 2 right by 0.7 m");
    assert!(kinds(&user).is_empty());

    user.click_at(user.at(2.0, 1.7), Modifiers::NONE);
    user.key(Key::P);
    let by_hand = user.layout().clone();
    user.click("Solve");
    user.wait_for_solver();
    assert!(user.sees("7.5 m → 2.5 m"));
    user.click("Keep");
    assert_eq!((user.layout().height(), user.item("Machine")), (length("2.5"), &by_hand.items[0]));
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.layout(), &by_hand);

    let path = user.folder.path().join("plan.json").display().to_string();
    user.press(Modifiers::COMMAND, Key::S);
    user.fill("Path", &path);
    assert!(!user.window().editor.is_modified());
    user.command("sample wood");
    assert_eq!(user.layout().unit, Unit::Ft);
    user.press(Modifiers::COMMAND, Key::O);
    user.fill("Path", &path);
    user.wait_until(|user| user.window().editor.name == "plan.json");
    assert_eq!(user.layout(), &by_hand);
}

#[test]
fn opening_over_changes_asks_first_and_undo_never_mixes_files() {
    let mut user = User::opening("machine-shop");
    user.click("Lathe");
    user.key(Key::Delete);
    user.command("sample wood");
    user.click("Cancel");
    assert_eq!(user.layout().items.len(), 11);
    user.command("sample wood");
    user.click("Don't save");
    let wood_shop = user.layout().clone();
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((user.layout(), wood_shop.unit), (&wood_shop, Unit::Ft));
}

#[test]
fn backspace_in_a_field_edits_the_text_and_deletes_no_item() {
    let mut user = User::opening("machine-shop");
    user.click("Lathe");
    user.harness.get_by_role_and_label(egui::Role::TextInput, "Name").click();
    user.settle();
    user.key(Key::End);
    user.key(Key::Backspace);
    // Clicking another item leaves the field, and the text still goes to the item it was typed for.
    user.click_at(user.at(10.5, 1.0), Modifiers::NONE);
    assert_eq!(
        user.layout().items.iter().map(|item| item.name.as_str()).take(3).collect::<Vec<_>>(),
        ["Machining centre", "Lath", "Mill"]
    );
}

#[test]
fn fields_take_any_unit_and_refuse_nonsense_with_the_cause() {
    let mut user = User::opening("wood-shop");
    user.fill("Room width", "31' 2 1/2\"");
    for unit in ["Millimetres", "Feet and inches"] {
        user.harness.get_by_role_and_label(egui::Role::ComboBox, "Unit").click();
        user.settle();
        user.click(unit);
    }
    assert_eq!(user.harness.get_by_label("Room width").value().unwrap(), "31' 2 1/2\"");
    user.click("Planer");
    user.fill("Top clearance", "1,2 m");
    user.fill("Name", "Fräse 旋盤 <b>&");
    user.fill("Width", "-3");
    assert!(user.sees("Width was not changed: it must be more than zero") && user.sees("Fräse 旋盤 <b>&"));
    assert_eq!(user.item("Fräse 旋盤 <b>&").footprint.high[1], length("1.2"));
}

#[test]
fn selecting_nudging_copying_and_cancelling_work_as_in_other_editors() {
    let mut user = User::opening("clearance-lesson");
    user.drag(user.at(0.2, 7.6), user.at(5.0, 6.0));
    assert_eq!(user.window().editor.selected_items(), [0, 1]);
    assert!(user.sees("Left, needs 2 m") && user.sees("slack 0 m"));
    user.click_at(user.at(1.0, 6.0), Modifiers::SHIFT);
    assert_eq!(*user.window().editor.selection(), [Target::Item(1)].into());
    user.press(Modifiers::SHIFT, Key::ArrowRight);
    assert_eq!(user.position("Shared B"), ["5.5 m", "5.5 m"]);

    user.pull(user.at(6.5, 6.2), user.at(9.0, 7.0));
    user.key(Key::Escape);
    user.button(user.at(9.0, 7.0), false, Modifiers::NONE);
    assert_eq!(user.position("Shared B"), ["5.5 m", "5.5 m"]);

    user.copy_and_paste();
    assert_eq!(user.item("Shared B 2").footprint, user.item("Shared B").footprint);
}

#[test]
fn catalogue_entries_and_tray_items_are_dragged_into_the_room() {
    let mut user = User::opening("clearance-lesson");
    user.click("Intruder");
    user.command("set aside");
    assert!(user.sees("Tray: not placed yet (1)"));
    user.drag(user.harness.get_by_label("Intruder").rect().center(), user.at(5.4, 1.75));
    assert_eq!(user.position("Intruder"), ["4.5 m", "1 m"], "it snaps to the neighbour's clearance");
    user.click("Catalogue");
    assert!(user.sees("not safety advice"));
    user.drag(user.harness.get_by_label("Drill press").rect().center(), user.at(8.5, 6.5));
    assert_eq!(user.window().editor.undo_name(), Some("Add Drill press"));
}

#[test]
fn the_next_start_after_a_crash_offers_the_work_back() {
    let mut user = User::opening("machine-shop");
    user.click("Mill");
    user.key(Key::T);
    let (work, folder) = (user.layout().clone(), user.folder.clone());
    drop(user);
    let mut user = User::opening_in(folder, "wood-shop".into());
    user.click("Restore");
    assert!(user.layout() == &work && user.window().editor.is_modified());
}

#[test]
fn every_control_is_reached_by_the_tab_key() {
    let mut user = User::opening("clearance-lesson");
    user.click("Intruder");
    user.click("RU");
    let mut reached = std::collections::HashSet::new();
    let name = |node: &egui_kittest::Node<'_>| node.accesskit_node().label().unwrap_or_default();
    for _ in 0..120 {
        user.harness.key_press(Key::Tab);
        user.harness.run_steps(2);
        reached.extend(user.harness.query_all_by(|node| node.is_focused()).map(|node| name(&node)));
    }
    let roles = [
        egui::Role::Button,
        egui::Role::CheckBox,
        egui::Role::RadioButton,
        egui::Role::TextInput,
        egui::Role::ComboBox,
        egui::Role::Canvas,
    ];
    let controls: Vec<String> = user
        .harness
        .query_all_by(|node| roles.contains(&node.role()) && !node.is_disabled())
        .map(|node| name(&node))
        .collect();
    let missed: Vec<_> = controls.iter().filter(|name| !reached.contains(*name)).collect();
    assert!(controls.len() > 50 && missed.is_empty(), "{missed:?}");
}

#[test]
fn help_draws_the_rules_and_an_idle_window_does_not_repaint() {
    let mut user = User::opening("machine-shop");
    user.key(Key::F1);
    assert!(user.sees("No body may enter a clearance."));
    user.key(Key::Escape);
    user.harness.run_steps(20);
    assert!(!user.sees("No body may enter") && !user.harness.ctx.has_requested_repaint());
}

fn machines_round_a_column() -> User {
    User::with_layout(&crate::testing::document(
        r#""unit": "m", "room": {"width": 40, "height": 30}, "items": [
        {"name": "A", "width": 2, "height": 2, "x": 4, "y": 4}, {"name": "B", "width": 2, "height": 2, "x": 14, "y": 4},
        {"name": "Spare", "width": 2, "height": 2, "clearance": 3}],
        "obstacles": [{"name": "Column", "x": 9, "y": 4, "width": 2, "height": 2}]"#,
    ))
}

#[test]
fn the_building_moves_only_once_a_click_has_picked_it() {
    let mut user = machines_round_a_column();
    let column = user.layout().obstacles[0].rect;
    user.drag(user.at(2.0, 2.0), user.at(18.0, 8.0));
    user.drag(user.at(5.0, 5.0), user.at(5.0, 15.0));
    assert!(user.item("B").position.unwrap()[1] > column.max[1]);
    user.drag(user.at(10.0, 5.0), user.at(10.0, 9.0));
    assert_eq!(user.layout().obstacles[0].rect, column);
    user.click_at(user.at(10.0, 5.0), Modifiers::NONE);
    user.drag(user.at(10.0, 5.0), user.at(10.0, 9.0));
    assert_ne!(user.layout().obstacles[0].rect, column);
}

#[test]
fn tab_selects_the_next_field_even_if_leaving_the_last_one_fills_it() {
    let mut user = machines_round_a_column();
    user.harness.state_mut().as_mut().unwrap().editor.select([crate::layout::Target::Item(2)]);
    user.settle();
    user.click("X position");
    user.type_text("37");
    user.key(Key::Tab);
    user.type_text("22");
    user.key(Key::Enter);
    assert_eq!(user.position("Spare"), ["37 m", "22 m"]);
}

#[test]
fn escape_closes_a_context_menu_and_leaves_the_selection() {
    let mut user = machines_round_a_column();
    let pos = user.at(5.0, 5.0);
    user.harness.hover_at(pos);
    for pressed in [true, false] {
        let button = egui::PointerButton::Secondary;
        user.harness.event(egui::Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
    }
    user.settle();
    assert!(user.sees("Set aside"));
    user.key(Key::Escape);
    assert_eq!(user.window().editor.selected_items(), [0]);
}
