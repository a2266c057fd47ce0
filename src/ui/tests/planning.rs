use super::{User, length};
use crate::layout::{Layout, Port, Target};
use crate::testing::document;
use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

fn shop() -> Layout {
    document(
        r#""unit": "m", "room": {"width": 12, "height": 8, "walkway": 1}, "items": [
        {"name": "Saw", "width": 2, "height": 1, "x": 3, "y": 1, "access": "top"},
        {"name": "Mill", "width": 2, "height": 2, "x": 9, "y": 5},
        {"name": "Lathe", "width": 2, "height": 1, "x": 3, "y": 6}],
        "doors": [{"name": "Gate", "x": 0, "y": 1, "width": 1, "height": 1}],
        "flows": [{"from": "Gate", "to": "Saw", "amount": 4}, {"from": "Saw", "to": "Mill", "amount": 2}]"#,
    )
}

fn flows(user: &User) -> Vec<String> {
    let name = |target| user.layout().name(target);
    user.layout().flows.iter().map(|flow| format!("{}>{} {}", name(flow.from), name(flow.to), flow.amount)).collect()
}

#[test]
fn flows_are_drawn_picked_reversed_and_removed_on_the_canvas() {
    let mut user = User::with_layout(&shop());
    user.key(Key::A);
    user.drag(user.at(10.0, 6.0), user.at(4.0, 6.5));
    user.type_text("2,5");
    user.key(Key::Enter);
    user.click("Reverse the flow");
    assert_eq!(flows(&user), ["Gate>Saw 4", "Saw>Mill 2", "Lathe>Mill 2.5"]);

    user.key(Key::V);
    user.click_at(user.at(7.0, 3.75), Modifiers::NONE);
    user.key(Key::Delete);
    assert_eq!((flows(&user).len(), user.layout().items.len()), (2, 3));
    assert_eq!(user.window().editor.undo_name(), Some("Remove the flow from Saw to Mill"));
}

#[test]
fn an_out_point_is_dragged_onto_an_edge_and_changes_the_cost() {
    let mut user = User::with_layout(&shop());
    user.key(Key::A);
    user.click_at(user.at(4.0, 1.5), Modifiers::NONE);
    user.drag(user.at(5.0, 1.5) + vec2(16.0, 0.0), user.at(5.05, 2.05));
    assert_eq!(user.layout().port(Target::Item(0), Port::Out), Some(["5", "2"].map(length)));
    assert!(user.sees("Transport 32 m"));
}

#[test]
fn the_list_and_the_chart_edit_the_same_flows() {
    let mut user = User::with_layout(&shop());
    user.click("List of flows");
    assert!(user.sees("the worst 1 cost 60%"));
    user.fill("Amount from Gate to Saw", "-1");
    assert!(user.sees("is negative"));
    user.click("End of the flow from Saw to Mill");
    user.click("Lathe");
    for (picker, end) in [("New flow from", "Lathe"), ("New flow to", "Gate")] {
        user.click(picker);
        user.click(end);
    }
    user.click("Add the flow");
    user.type_text("7");
    user.key(Key::Enter);
    assert_eq!(flows(&user), ["Gate>Saw 4", "Saw>Lathe 2", "Lathe>Gate 7"]);

    user.click("From-to chart");
    user.fill("Amount from Saw to Mill", "3");
    // Enter has moved down, past the cell from the mill to itself.
    user.type_text("5");
    user.key(Key::Enter);
    assert_eq!(flows(&user)[3..], ["Saw>Mill 3", "Lathe>Mill 5"]);
    let cell = user.harness.get_by_label("Amount from Gate to Mill").rect().center() - vec2(68.0, 0.0);
    user.click_at(cell, Modifiers::NONE);
    user.key(Key::Backspace);
    user.key(Key::Enter);
    assert_eq!(flows(&user), ["Saw>Lathe 2", "Lathe>Gate 7", "Saw>Mill 3", "Lathe>Mill 5"]);
}

#[test]
fn a_drag_shows_its_change_of_cost_and_the_walked_cost_stands_beside_the_plain_one() {
    let mut user = User::with_layout(&shop());
    user.pull(user.at(10.0, 6.0), user.at(8.0, 4.0));
    assert!(user.sees("Transport 27 m (−8 m)"));
    user.key(Key::Escape);
    user.button(user.at(8.0, 4.0), false, Modifiers::NONE);
    user.click("Draw flows along their routes");
    user.wait_to_see("· walked");
    assert!(user.sees("Transport 35 m · walked 43 m"));
}

#[test]
fn a_flow_between_floors_that_no_walkway_joins_is_counted_apart() {
    let mut user = User::with_layout(&document(
        r#""unit": "m", "room": {"width": 9, "height": 3, "walkway": 1}, "items": [],
        "obstacles": [{"x": 4, "y": 0, "width": 1, "height": 2.5}],
        "doors": [{"name": "In", "x": 0, "y": 1, "width": 1, "height": 1}, {"name": "Out", "x": 8, "y": 1, "width": 1, "height": 1}],
        "flows": [{"from": "In", "to": "Out", "amount": 1}]"#,
    ));
    user.click("Draw flows along their routes");
    user.wait_to_see("· walked");
    assert!(user.sees("Transport 8 m · walked 0 m, and 1 with no way"));
}

#[test]
fn variants_are_kept_compared_and_switched() {
    let mut user = User::with_layout(&shop());
    user.command("keep as a variant");
    user.fill("Name of variant 1", "Today");
    let mill = user.item("Mill").body().unwrap().centre().map(|at| at.metres());
    user.click_at(user.at(mill[0], mill[1]), Modifiers::NONE);
    user.fill("X position", "6");
    user.wait_to_see("1 moved");
    assert!(user.sees("+20.7%"));
    user.click("Outline where things stand in Today");
    assert_eq!(user.window().design.canvas.ghost_variant, Some(0));
    user.click("Switch to Today");
    assert_eq!(user.layout().placements(), shop().placements());
    for button in ["Switch to Before the switch", "Remove Today"] {
        user.harness.get_by_label(button).scroll_to_me();
        user.harness.run_steps(20);
        user.click(button);
    }
    assert_eq!((user.position("Mill")[0].as_str(), user.window().design.canvas.ghost_variant), ("6 m", None));
}

#[test]
fn flows_rules_and_points_travel_by_the_clipboard_and_the_catalogue() {
    let mut layout = shop();
    (layout.items[0].ports, layout.items[0].wall) = ([Some([length("0"); 2]), None], Some(crate::layout::Side::BOTTOM));
    let mut user = User::with_layout(&layout);
    user.press(Modifiers::COMMAND, Key::A);
    user.click_at(user.at(0.5, 1.5), Modifiers::SHIFT);
    user.copy_and_paste();
    assert_eq!(flows(&user)[2..], ["Gate 2>Saw 2 4", "Saw 2>Mill 2 2"]);

    user.command("save to my catalogue");
    let own = crate::app::storage::catalogue::Catalogue::load(&user.folder.path().join("config")).own;
    assert_eq!(
        (own[0].ports, own[0].wall, own[0].access),
        (layout.items[0].ports, layout.items[0].wall, layout.items[0].access)
    );
}

#[test]
fn a_group_is_picked_and_dragged_as_one_and_shares_a_flow() {
    let mut user = User::with_layout(&shop());
    user.click_at(user.at(4.0, 1.5), Modifiers::NONE);
    user.click_at(user.at(4.0, 6.5), Modifiers::SHIFT);
    user.press(Modifiers::COMMAND, Key::G);
    user.fill("Name of the group", "Cutting");
    user.fill("Greatest distance between two members", "3");
    assert!(user.sees("Saw and Lathe are 4 m apart, and may be at most 3 m in Cutting"));

    user.click_at(user.at(7.0, 7.5), Modifiers::NONE);
    user.drag(user.at(4.0, 6.5), user.at(5.0, 6.5));
    assert_eq!([user.position("Saw"), user.position("Lathe")], [["4 m", "1 m"], ["4 m", "6 m"]]);
    assert_eq!(user.window().editor.undo_name(), Some("Move Cutting"));

    user.click_at(user.at(10.0, 6.0), Modifiers::SHIFT);
    user.fill("Amount from Cutting to Mill", "5");
    let shares: Vec<String> = user.layout().shares().iter().map(|share| share.amount.to_string()).collect();
    assert_eq!(shares, ["4.5", "2.5", "4"]);

    user.click_at(user.at(5.0, 6.5), Modifiers::NONE);
    assert_eq!(user.window().editor.selected_items(), [2]);
}

#[test]
fn an_item_is_bound_to_a_drawn_region_and_moved_into_it() {
    let mut user = User::with_layout(&shop());
    user.key(Key::B);
    user.drag(user.at(6.0, 2.0), user.at(11.5, 4.5));
    user.click_at(user.at(10.0, 6.0), Modifiers::NONE);
    user.fill("Name", "Press");
    user.harness.get_by_role_and_label(egui::Role::ComboBox, "Region").scroll_to_me();
    user.settle();
    user.harness.get_by_role_and_label(egui::Role::ComboBox, "Region").click_accesskit();
    user.settle();
    user.harness.query_all_by_label("Region").last().unwrap().click_accesskit();
    user.settle();
    assert!(user.sees("Press stands outside Region"));
    user.wait_to_see("Move Press down by 2.5 m");
}
