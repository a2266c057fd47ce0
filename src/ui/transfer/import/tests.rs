use crate::files::table;
use crate::layout::Layout;
use crate::testing::document;
use crate::ui::tests::User;
use egui::{Event, Key, Modifiers};

fn shop() -> Layout {
    document(
        r#""unit": "m", "room": {"width": 20, "height": 10}, "items": [
        {"name": "Band saw", "width": 2, "height": 1, "x": 2, "y": 2, "out": [2, 0.5], "wall": "top"},
        {"name": "Engine lathe", "width": 2, "height": 1, "x": 6, "y": 2},
        {"name": "Press", "width": 2, "height": 1, "x": 10, "y": 2}],
        "doors": [{"name": "Gate", "x": 0, "y": 0, "width": 1, "height": 1}],
        "flows": [{"from": "Gate", "to": "Band saw", "amount": 5}]"#,
    )
}

fn flows(user: &User) -> Vec<String> {
    let layout = user.layout();
    layout.flows.iter().map(|it| format!("{}>{} {}", layout.name(it.from), layout.name(it.to), it.amount)).collect()
}

fn paste(user: &mut User, text: &str) {
    user.harness.event(Event::Paste(text.to_owned()));
    user.wait_until(|user| user.sees("Import the pasted rows"));
}

#[test]
fn pasted_routings_are_matched_to_the_layout_and_added_in_one_step() {
    let mut user = User::with_layout(&shop());
    paste(&mut user, "Part\tQty\tRoute\nShaft\t10\tGate > Band saw > Lathe > Plater\nLid\t2\tLathe > Press");
    assert!(user.sees("Match 2 unknown names"));
    user.click("Use Engine lathe");
    user.click("Meaning of Plater");
    user.click("Nothing: leave it out");
    assert!(user.sees("2 × Engine lathe → Press"));
    user.click("Import 3 flows");
    assert_eq!(flows(&user), ["Gate>Band saw 15", "Band saw>Engine lathe 10", "Engine lathe>Press 2"]);
    assert_eq!(user.window().editor.undo_name(), Some("Import 3 flows"));
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*user.layout(), shop());
}

#[test]
fn only_close_names_are_matched_all_at_once() {
    let mut user = User::with_layout(&shop());
    paste(&mut user, "From\tTo\tTrips\nsaw\tPres\t4\nPres\tOven\t1");
    user.click("Use the 2 close matches");
    assert!(user.sees("4 × Band saw → Press") && user.sees("Match 1 unknown name"));
}

#[test]
fn a_chart_from_a_file_replaces_the_flows_once_its_faulty_row_is_unticked() {
    let mut user = User::with_layout(&shop());
    let path = user.folder.path().join("chart.csv");
    std::fs::write(&path, ",Press,Gate\nPress,,7\nGate,-2,").unwrap();
    user.command("import flows");
    user.fill("Path", &path.display().to_string());
    user.wait_until(|user| user.sees("Row 3, column B (Press): `-2` is negative"));
    user.click("Import row 3");
    user.click("Replace them");
    user.click("Import 1 flow");
    assert_eq!(flows(&user), ["Press>Gate 7"]);
}

#[test]
fn a_table_of_positions_brings_its_flows_into_the_open_layout() {
    let mut user = User::with_layout(&shop());
    paste(&mut user, &String::from_utf8(table::write(&shop(), b'\t').unwrap()).unwrap());
    let add = format!("Add to {}", user.window().editor.name);
    user.click(&add);
    user.click("Import 3 items");
    assert_eq!(flows(&user), ["Gate>Band saw 5", "Gate 2>Band saw 2 5"]);
    assert_eq!(user.item("Band saw 2").ports, shop().items[0].ports);
}

#[test]
fn rival_readings_are_offered_and_none_is_imported_unasked() {
    let mut user = User::with_layout(&shop());
    paste(&mut user, "From\tTo\tTrips\tVolume\nGate\tPress\t4\t900");
    assert!(user.sees("Choose a reading above"));
    user.click("Amount in column D (Volume): 1 flow, 900 in all.");
    assert!(user.sees("900 × Gate → Press"));
    user.click("Import 1 flow");
    assert_eq!(flows(&user), ["Gate>Band saw 5", "Gate>Press 900"]);
}

#[test]
fn ratings_wait_for_the_distance_that_x_stands_for() {
    let mut user = User::with_layout(&shop());
    paste(&mut user, "\tPress\tGate\nBand saw\tE\tX");
    assert!(user.sees("Type the distance for X"));
    user.fill("Distance for X", "12");
    user.click("Import 1 flow");
    assert_eq!(flows(&user)[1], "Band saw>Press 16");
    assert_eq!(user.layout().distances[0].at_least, Some(crate::ui::tests::length("12")));
}

#[test]
fn a_table_without_sizes_places_the_layouts_machines() {
    let mut user = User::with_layout(&shop());
    paste(&mut user, "Machine\tX (m)\tY (m)\tFacing\nPress\t15\t6.5\tN");
    user.click("Place 1 item");
    assert_eq!(
        (user.position("Press"), user.item("Press").rotation.degrees()),
        (["15 m", "6.5 m"].map(String::from), 180)
    );
}
