use super::{User, length};
use crate::files::samples::SHEET_METAL_HALL;
use crate::layout::{Proposal, Target};
use crate::testing::row_of_three as row;
use egui::{Key, Modifiers};

fn choose(user: &mut User, file: &str) {
    user.wait_to_see("../");
    user.fill("Path", &format!("{}/sample_layouts/sheet-metal-hall/{file}", env!("CARGO_MANIFEST_DIR")));
}

fn search(user: &mut User, words: &str) {
    user.fill("Search the items", words);
}

#[test]
fn one_import_takes_machines_routings_and_positions_and_words_select_for_rules() {
    let mut building = SHEET_METAL_HALL.layout();
    building.remove(&(0..building.items.len()).map(Target::Item).collect());
    let mut user = User::with_layout(&building);
    user.press(Modifiers::COMMAND, Key::I);
    choose(&mut user, "register.xlsx");
    for step in ["Import 23 items", "Import 47 flows", "Choose a table…"] {
        user.wait_to_see(step);
        user.click(step);
    }
    choose(&mut user, "today.xlsx");
    user.wait_to_see("Place 23 items");
    user.click("Place 23 items");
    assert_eq!(user.layout().placements(), SHEET_METAL_HALL.layout().placements());

    search(&mut user, "welding cell");
    user.click("Keep together");
    search(&mut user, "noisy");
    user.click("Keep away from");
    user.click("Office door, by OFFICE");
    user.fill("Least distance", "12");
    let (layout, rule) = (user.layout(), user.layout().distances[0]);
    assert_eq!((rule.between.map(|it| layout.name(it)), rule.at_least), (["Noisy", "Office door"], Some(length("12"))));

    user.command("list of rules");
    user.click("Broken: The members of Welding cell are at most 4 m apart");
    assert_eq!(user.window().editor.selection().len(), 3);
}

#[test]
fn a_point_of_the_curve_is_kept_as_a_proposal_against_today() {
    let mut user = User::with_layout(&row());
    user.key(Key::F8);
    user.wait_for_solver();
    let words = "2 moves for 60 EUR, saves 20 EUR a year, payback 3.0 years";
    user.click(words);
    user.key(Key::F7);
    assert_eq!(Proposal::of(user.layout()).unwrap().balance.describe(user.layout()), words);
    assert_eq!(user.layout().today().placements(), row().placements());
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.layout(), &row());
}
