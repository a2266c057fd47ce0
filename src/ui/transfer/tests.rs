use crate::files::backdrop::picture;
use crate::files::{self};
use crate::layout::{Unit, X};
use crate::ui::tests::{User, length};
use egui::{Event, Key, Modifiers, Role, vec2};
use egui_kittest::kittest::Queryable;
use std::path::PathBuf;

fn file(user: &User, name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = user.folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path.display().to_string()
}

fn paste(user: &mut User, text: &str) {
    user.harness.event(Event::Paste(text.to_owned()));
    user.wait_until(|user| user.sees("Import the pasted rows"));
}

fn choose(user: &mut User, list: &str, entry: &str) {
    user.click(list);
    user.click(entry);
}

fn export(user: &mut User, name: &str) -> PathBuf {
    let path = user.folder.path().join(name);
    user.click("Export…");
    user.fill("Path", &path.display().to_string());
    user.wait_until(|user| user.sees("Exported"));
    path
}

#[test]
fn a_workbook_becomes_a_solved_and_printed_plan() {
    let mut user = User::opening("machine-shop");
    let list = file(&user, "hall.xlsx", files::table::tests::workbook(|_| {}));
    user.press(Modifiers::COMMAND, Key::I);
    user.fill("Path", &list);
    user.wait_until(|user| user.sees("2 of 13.75 × 2.5 m"));
    assert!(user.sees("Type the room's width"));
    user.fill("New room width", "20");
    assert_eq!((user.layout().items.len(), user.window().editor.undo_name()), (3, Some("Import 3 items")));

    user.key(Key::F5);
    user.wait_for_solver();
    user.press(Modifiers::COMMAND, Key::E);
    user.click("A3");
    user.wait_until(|user| user.sees("on 1 sheet"));
    assert!(crate::layout::check(&user.window().design.shown(&user.window().editor)).is_valid());
    assert_eq!(user.window().editor.undo_name(), Some("Import 3 items"), "exporting changes nothing");
    assert!(std::fs::read(export(&mut user, "hall.pdf")).unwrap().starts_with(b"%PDF"));
}

#[test]
fn pasted_rows_are_corrected_in_the_preview_and_added_in_one_step() {
    let mut user = User::opening("machine-shop");
    let before = user.layout().clone();
    paste(&mut user, "Machine\tWidth\tDepth\tChip clearance\nLathe\t1,200\t800\t500\nTo be confirmed\n");
    user.click("Add to Machine shop");
    assert!(user.sees("which side is this clearance on?"));
    choose(&mut user, "Meaning of column D", "All clearances");
    assert!(user.sees("Row 2, column B (Width): `1,200` is ambiguous"));
    choose(&mut user, "Decimal mark of the table", "Point: 1,200 is 1200");
    choose(&mut user, "Unit of the table", "Millimetres");
    choose(&mut user, "Unit of column D", "cm");
    user.click("Import 1 item");
    assert!(user.sees("Settle or untick 1 marked row") && *user.layout() == before);
    user.click("Import row 3");
    user.click("Import 1 item");

    let added = user.item("Lathe 2").footprint;
    assert_eq!((added.size, added.low), (["1.2", "0.8"].map(length), ["5"; 2].map(length)));
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*user.layout(), before);
}

#[test]
fn the_preview_asks_about_columns_orders_and_unmeasured_rows() {
    let mut user = User::opening("machine-shop");
    let rows = "Saw\t90 x 200 x 100\t2\t240\tyes\nEasel\t?\t1\t0\tno\nStool\t?\t1\t0\tno";
    paste(&mut user, &format!("Tool\tSize (cm)\tNumber\tInfeed (cm)\tLoaned\n{rows}"));
    user.click("Add to Machine shop");
    assert!(user.sees("are these numbers the quantity of each item?"));
    choose(&mut user, "Meaning of column C", "Quantity");
    choose(&mut user, "Meaning of column D", "Left");
    user.click("Leave out the 1 marked column");
    user.click("Skip the 2 rows without sizes");
    assert!(user.sees("has three sizes; which is how tall it is?"));
    choose(&mut user, "Order of the sizes", "H × W × D");
    user.click("Import 2 items");
    let added = user.item("Saw 2").footprint;
    assert_eq!((added.size, added.low), (["2", "1"].map(length), ["2.4", "0"].map(length)));
}

#[test]
fn a_unit_that_the_table_lacks_is_guessed_and_pointed_out() {
    let mut user = User::opening("machine-shop");
    paste(&mut user, "=1+1\t2400\t1100\n");
    assert!(user.sees("The table names no unit") && user.sees("2400 × 1100 mm"));
    user.fill("New room width", "18");
    assert!(user.sees("Nothing fits a room 18 mm wide"));
    user.fill("New room width", "18 m");
    assert_eq!((user.layout().unit, user.item("=1+1").footprint.size[X]), (Unit::Mm, length("2.4")));
}

#[test]
fn a_text_file_opens_in_the_preview_where_its_letters_can_be_corrected() {
    let mut user = User::opening("machine-shop");
    let list = file(&user, "list.txt", b"name\twidth\theight\nS\x8Age\t2\t1\n");
    user.press(Modifiers::COMMAND, Key::O);
    user.fill("Path", &list);
    user.wait_until(|user| user.sees("The text is not UTF-8"));
    choose(&mut user, "Encoding of the table", "Mac Roman");
    user.wait_until(|user| user.sees("Säge"));
    user.key(Key::Escape);
    user.key(Key::Escape);
    assert!(!user.sees("Säge") && !user.window().editor.is_modified());
}

#[test]
fn exported_positions_open_again_as_the_same_layout() {
    let mut user = User::opening("wood-shop");
    let before = user.layout().clone();
    user.press(Modifiers::COMMAND, Key::E);
    user.click("CSV");
    let path = export(&mut user, "positions.csv");
    let mut user = User::opening(path);
    user.wait_until(|user| user.sees("Import positions.csv"));
    user.click(&format!("Import {} items", before.items.len()));
    assert_eq!(*user.layout(), before);
}

#[test]
fn a_failed_export_says_why_and_keeps_the_dialog() {
    let mut user = User::opening("clearance-lesson");
    user.press(Modifiers::COMMAND, Key::E);
    assert!(user.sees("The layout has 1 open violation"));
    user.click("DXF");
    user.click("Export…");
    user.fill("Path", &user.folder.path().join("missing/plan.dxf").display().to_string());
    user.wait_until(|user| user.sees("could not be saved"));
    user.click("OK");
    assert!(user.sees("Export…"));
}

#[test]
fn a_backdrop_is_scaled_by_two_clicks_and_a_distance() {
    let mut user = User::opening("machine-shop");
    let plan = file(&user, "floor.png", picture::example([800, 200], image::ImageFormat::Png));
    user.command("backdrop");
    user.fill("Path", &plan);
    user.wait_until(|user| user.sees("Picture to mark"));
    let area = user.harness.get_by_role_and_label(Role::Canvas, "Picture to mark").rect().shrink(12.0);
    let quarter = vec2(area.width() / 4.0, 0.0);
    user.click_at(area.center() - quarter, Modifiers::NONE);
    user.click_at(area.center() + quarter, Modifiers::NONE);
    user.type_text("10 m");
    user.click_at(area.center(), Modifiers::NONE);
    user.click("Apply");

    let backdrop = user.layout().backdrop.clone().unwrap();
    let found = [backdrop.width, backdrop.corner[0], backdrop.corner[1]].map(|length| length.metres());
    assert!(
        found.iter().zip([20.0, -10.0, -2.5]).all(|(found, expected)| (found - expected).abs() < 0.05),
        "{found:?}"
    );
    assert_eq!(user.window().editor.undo_name(), Some("Add the backdrop"));

    user.command("backdrop");
    user.click("Apply");
    assert_eq!(user.window().editor.undo_name(), Some("Add the backdrop"));
    user.command("backdrop");
    user.click("Remove the backdrop");
    assert_eq!(user.layout().backdrop, None);
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.layout().backdrop, Some(backdrop));
}

#[test]
fn a_file_that_is_no_picture_is_refused_by_name() {
    let mut user = User::opening("machine-shop");
    let plan = file(&user, "floor.png", "not a picture");
    user.command("backdrop");
    user.fill("Path", &plan);
    user.wait_until(|user| user.sees("floor.png: this is not a PNG or JPEG picture"));
    assert!(!user.window().editor.is_modified());
}

#[test]
fn a_room_is_taken_from_a_drawing_in_one_step_once_its_unit_is_settled() {
    use files::cad::tests::{HALL, dxf};
    let mut user = User::opening("machine-shop");
    let (before, drawing) = (user.layout().clone(), file(&user, "hall.dxf", dxf(4, "", HALL)));
    user.command("Building drawing");
    user.fill("Path", &drawing);
    user.wait_until(|user| user.sees("Which unit or scale is it drawn in?"));
    user.click("Metres: 12 × 9 m");
    let middle = user.harness.get_by_label("Drawing to click in").rect().center();
    user.click_at(middle - vec2(40.0, 60.0), Modifiers::NONE);
    user.wait_until(|user| user.sees("96.00 m², with 6 corners, 1 door and 1 obstacle"));
    user.click("Columns");
    user.wait_until(|user| user.sees("1 door and 0 obstacles"));
    assert_eq!(*user.layout(), before);
    user.click("Use this room");
    let taken = user.layout();
    assert_eq!((&taken.items, taken.doors.len(), taken.obstacles.len()), (&before.items, 1, 0));
    assert_eq!(taken.drawing.as_ref().unwrap().shown, [false, true, false, true]);

    user.command("Building drawing");
    user.click("Tiles");
    user.click("Apply");
    assert_eq!(user.layout().drawing.as_ref().unwrap().shown, [false, true, true, true]);
    (0..2).for_each(|_| user.press(Modifiers::COMMAND, Key::Z));
    assert_eq!(*user.layout(), before);
}

#[test]
fn a_pdf_is_measured_by_two_clicks_and_its_lines_are_switched_by_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.pdf");
    std::fs::write(&path, files::cad::tests::PLAN.replace("q 0 0 297 40 re W n", "q                  ")).unwrap();
    let mut user = User::opening(path);
    user.wait_until(|user| user.sees("1:100, as printed"));
    // The lines reach from 50 to 250 across, and from 10 to 200 upwards.
    let view = user.harness.get_by_label("Drawing to click in").rect().shrink(16.0);
    let millimetre = (view.width() / 200.0).min(view.height() / 190.0);
    let at = |x: f32, y: f32| view.center() + vec2(x - 150.0, 105.0 - y) * millimetre;
    user.click("Measure");
    [at(50.5, 170.5), at(249.5, 169.5)].into_iter().for_each(|end| user.click_at(end, Modifiers::NONE));
    user.fill("Real distance", "20 m");
    user.click_at(at(60.0, 80.0), Modifiers::NONE);
    user.wait_until(|user| user.sees("3 × 12 m and 36.00 m²"));
    user.click_at(at(80.0, 140.0), Modifiers::NONE);
    user.wait_until(|user| user.sees("20 × 12 m and 240.00 m²") && user.sees("Restore 1 switched line"));
    user.click("Use this room");
    user.wait_until(|user| user.layout().doors.len() == 1 && user.layout().room.width == length("20"));
}

#[test]
fn a_page_of_a_pdf_is_chosen_for_the_backdrop() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plans.pdf");
    std::fs::write(&path, files::backdrop::pdf::tests::TWO_PAGES).unwrap();
    let mut user = User::opening(path);
    user.wait_until(|user| user.sees("Mark a known distance"));
    choose(&mut user, "Page of the PDF", "Page 2 of 2");
    user.wait_until(|user| !user.sees("Reading"));
    let middle = user.harness.get_by_label("Picture to mark").rect().center();
    [-50.0, 50.0].into_iter().for_each(|by| user.click_at(middle + vec2(by, 0.0), Modifiers::NONE));
    user.fill("Real distance", "10");
    user.click("Apply");
    assert_eq!(user.layout().backdrop.as_ref().unwrap().picture.pixels, [2048, 4096]);
}

#[test]
fn tools_and_moves_snap_to_the_drawing() {
    use crate::layout::{AreaKind, Rect};
    let lines = "0=LWPOLYLINE 70=1 10=0 20=0 10=12 20=0 10=12 20=9 10=0 20=9
        0=LWPOLYLINE 70=1 10=2.137 20=3.071 10=5.263 20=3.071 10=5.263 20=4.529 10=2.137 20=4.529 0=LINE 10=9.333 11=9.333 21=9";
    let Ok(files::Contents::Drawing(read)) = files::cad::read(&files::cad::tests::dxf(6, "", lines)) else { panic!() };
    let mut user = User::with_layout(&read.open(&Default::default(), None).unwrap().layout);
    user.key(Key::O);
    user.drag(user.at(2.17, 3.04), user.at(5.23, 4.56));
    let traced = Rect { min: ["2.137", "3.071"].map(length), max: ["5.263", "4.529"].map(length) };
    assert_eq!(user.layout().areas(AreaKind::Obstacle)[0].rect, traced);
    user.drag(user.at(3.5, 3.8), user.at(7.55, 6.0));
    assert_eq!(user.layout().obstacles[0].rect.max[X], length("9.333"));
}
