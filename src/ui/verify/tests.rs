use super::VerifyView;
use crate::layout::{Footprint, Item, Layout, Length, Rotation, Unit};
use crate::ui::kit::theme;
use crate::ui::shell::messages;
use egui::Key;
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use std::path::Path;
use std::time::{Duration, Instant};

type Window = Harness<'static, VerifyView>;

/// The view alone, in what a 1280 × 720 window leaves for it.
fn window_on(layout: Layout, selection: Vec<usize>) -> Window {
    let mut fonts_ready = false;
    let show = move |ui: &mut egui::Ui, view: &mut VerifyView| {
        if std::mem::replace(&mut fonts_ready, true) {
            view.ui(ui, &layout, &selection);
            view.follow_files(ui.ctx());
            messages::show(ui.ctx());
        } else {
            theme::install(ui.ctx());
            ui.ctx().request_repaint();
        }
    };
    let mut window =
        Harness::builder().with_size([1280.0, 650.0]).with_step_dt(0.01).build_ui_state(show, VerifyView::default());
    wait_for(&mut window, "SU: ideal; 48 vertices");
    window
}

fn window() -> Window {
    window_on(Layout::new(Unit::None, Length::METRE, None), Vec::new())
}

fn wait_for(window: &mut Window, text: &str) {
    let deadline = Instant::now() + Duration::from_secs(20);
    window.step();
    while window.query_all_by_label_contains(text).next().is_none() {
        assert!(Instant::now() < deadline, "\"{text}\" never appeared");
        std::thread::sleep(Duration::from_millis(5));
        window.step();
    }
    window.step();
}

fn click(window: &mut Window, label: &str) {
    window.get_by_label(label).click();
    window.run_steps(3);
}

fn enter(window: &mut Window, field: &str, text: &str) {
    window.get_by_label(field).focus();
    window.run_steps(2);
    window.key_press_modifiers(egui::Modifiers::COMMAND, Key::A);
    window.event(egui::Event::Text(text.to_owned()));
    window.key_press(Key::Enter);
    window.run_steps(3);
}

fn pick_file(window: &mut Window, button: &str, path: &Path) {
    click(window, button);
    enter(window, "Path", path.to_str().unwrap());
}

#[test]
fn all_eight_verdicts_follow_the_numbers() {
    let mut window = window();
    window.get_by_label("RU with static bounds: not ideal; 348 vertices, 240 fractional, largest penalty 2");
    assert_eq!(window.query_all_by_label("✓ holds").count(), 4);

    enter(&mut window, "Region width", "4");
    assert_eq!(window.query_all_by_label("= just fits").count(), 2);
    enter(&mut window, "Region width", "10/3");
    enter(&mut window, "Region height", "2");
    wait_for(&mut window, "SU: empty");
    assert_eq!(window.query_all_by_label("✗ fails").count(), 4);
    assert_eq!(window.query_all_by_label("2 > 4/3").count(), 2);

    enter(&mut window, "Width of object 1", "-1");
    wait_for(&mut window, "Width of object 1 was not changed: it must be more than zero");
}

#[test]
fn dragging_a_clearance_changes_the_margin() {
    let mut window = window();
    let start = window.get_by_label("Right clearance of object 1").rect().center();
    window.hover_at(start);
    window.drag_at(start);
    window.step();
    window.hover_at(start + egui::vec2(20.0, 0.0));
    window.step();
    window.drop_at(start + egui::vec2(20.0, 0.0));
    wait_for(&mut window, "3 < 8");
}

#[test]
fn each_counterexample_loads_with_one_click() {
    let mut window = window();
    click(&mut window, "Load the RU counterexample");
    wait_for(&mut window, "RU: not ideal; 120 vertices, 18 fractional");
    window.get_by_label_contains("No sizes give these numbers");
    click(&mut window, "Load the Static bounds counterexample");
    wait_for(&mut window, "Fractional, with Φ = 4/5");
    click(&mut window, "Load the SB-L counterexample");
    for text in ["c1x = 9", "c2x = 1", "c1y = 9", "c2y = 1", "δ12 = 1/2", "δ21 = 1/2", "6 tight, independent rows"] {
        wait_for(&mut window, text);
    }
    window.get_by_label("The two objects at this vertex of SB-L");
}

#[test]
fn the_selected_items_are_taken_as_they_stand() {
    let mut layout = Layout::new(Unit::Cm, Length::METRE * 5, Some(Length::METRE * 4));
    let footprint = Footprint {
        size: [Length::METRE * 2, Length::METRE],
        low: [Length::ZERO; 2],
        high: [Length::METRE / 2, Length::ZERO],
    };
    layout.items = vec![Item::new("Saw", footprint), Item { rotation: Rotation::R90, ..Item::new("Lathe", footprint) }];
    assert!(window().get_by_label("Use the two selected items").accesskit_node().is_disabled());
    let mut window = window_on(layout, vec![0, 1]);
    click(&mut window, "Use the two selected items");
    let expected = crate::ideal::Pair::whole([500, 400], [200, 100, 0, 0, 50, 0], [100, 200, 0, 0, 0, 50]);
    assert_eq!(window.state().form.question().unwrap().pair, Some(expected));
    window.get_by_label("2: Lathe");
}

#[test]
fn vertices_are_browsed_and_projected() {
    let mut window = window();
    wait_for(&mut window, "Fractional, with Φ = 2");
    for _ in 0..8 {
        window.key_press(Key::ArrowDown);
        window.step();
    }
    wait_for(&mut window, "A true layout");
    click(&mut window, "Fractional only");
    wait_for(&mut window, "Fractional, with");
    assert!(window.get_by_label("Next vertex").accesskit_node().is_disabled());

    click(&mut window, "Projection");
    wait_for(&mut window, "of the relaxation's shadow lies outside");
    window.get_by_label_contains("SB-M: ideal").click();
    wait_for(&mut window, "The shadows are the same, as they are");
    assert_eq!(window.get_by_label("Up axis").value().as_deref(), Some("sum of the centres"));
    window.get_by_label_contains("SB-L: not ideal").click();
    wait_for(&mut window, "of the relaxation's shadow lies outside");
    click(&mut window, "Up axis");
    click(&mut window, "δ12");
    click(&mut window, "Across axis");
    click(&mut window, "c1x");
    wait_for(&mut window, "the fractional vertices hide within");
    while window.get_by_label("Find the widest gap").accesskit_node().is_disabled() {
        window.step();
    }
    click(&mut window, "Find the widest gap");
    wait_for(&mut window, "of the relaxation's shadow lies outside");
}

#[test]
fn the_ideal_o_matic_agrees_and_its_run_goes_when_the_numbers_change() {
    let mut window = window();
    window.get_by_label_contains("SU: ideal").click();
    click(&mut window, "Ideal O'Matic");
    click(&mut window, "Run the Ideal O'Matic");
    wait_for(&mut window, "Optimum 0 after 1 round and 4 covers, which agrees with enumeration");
    window.get_by_label_contains("lb_1_2_x − ub_1_2_x + prec_1_2_x");
    window.get_by_label_contains("SB-L: not ideal").click();
    wait_for(&mut window, "The paper's way to look for a fractional vertex");
    click(&mut window, "Run the Ideal O'Matic");
    wait_for(&mut window, "◐ Not ideal: it found a fractional vertex");
    window.get_by_label_contains("SU: ideal").click();
    wait_for(&mut window, "Optimum 0 after 1 round");
    enter(&mut window, "Region width", "12");
    wait_for(&mut window, "The paper's way to look for a fractional vertex");
}

#[test]
fn a_proof_for_all_sizes_is_saved_and_checked_and_a_counterexample_loads() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = window();
    click(&mut window, "All sizes");
    click(&mut window, "Prove for all sizes");
    wait_for(&mut window, "SB-M with static bounds for all sizes: Refuted");
    click(&mut window, "SB-M for all sizes: Ideal with room");
    wait_for(&mut window, "The rows on the indicators alone have 4 vertices");
    click(&mut window, "The 72 lines");
    wait_for(&mut window, "Each line takes one whole setting");
    pick_file(&mut window, "Save the certificate…", &folder.path().join("proof.json"));
    wait_for(&mut window, "Saved ");
    pick_file(&mut window, "Check a certificate…", &folder.path().join("proof.json"));
    wait_for(&mut window, "The certificate is valid: SB-M");
    pick_file(&mut window, "Export the parametric program…", &folder.path().join("program.lp"));
    wait_for(&mut window, "program.lp");
    assert!(std::fs::read_to_string(folder.path().join("program.lp")).unwrap().contains("for SB-M."));

    enter(&mut window, "Region width", "1");
    wait_for(&mut window, "This pair is outside the theorems");
    click(&mut window, "SU with static bounds for all sizes: Refuted");
    click(&mut window, "Load this pair");
    wait_for(&mut window, "Fractional, with");
    assert_eq!(window.query_all_by_label("✓ holds").count(), 4);
}

#[test]
fn a_hypothesis_that_fails_is_named_beside_the_verdicts() {
    let mut window = window();
    assert!(window.query_by_label_contains("outside the theorems").is_none());
    enter(&mut window, "Region height", "3");
    wait_for(&mut window, "This pair is outside the theorems: 1 has no room below 2, as P = 2 exceeds UB − LB = 1");
    click(&mut window, "Load the RU counterexample");
    wait_for(&mut window, "outside RU's theorem: no sizes give");
}

#[test]
fn a_model_file_is_judged_refused_or_stopped() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.lp");
    std::fs::write(&path, "min\nst\nx - 2 y >= -1\nx + 2 y >= 1\nbin\ny\nend").unwrap();
    let mut window = window();
    click(&mut window, "Model file");
    pick_file(&mut window, "Open a model…", &path);
    wait_for(&mut window, "3 vertices, 1 fractional, largest penalty 1; the relaxation is unbounded");
    wait_for(&mut window, "y = 1/2");

    std::fs::write(&path, "min\nst\nx + >= 1\nend").unwrap();
    click(&mut window, "Read again");
    wait_for(&mut window, "line 3: expected a number or a variable");

    let cube: Vec<String> = (0..30).map(|index| format!("y{index}")).collect();
    std::fs::write(&path, format!("min\nst\nbin\n{}\nend", cube.join(" "))).unwrap();
    click(&mut window, "Read again");
    click(&mut window, "Stop");
    wait_for(&mut window, "The check was stopped");
}

#[test]
fn every_tab_fits_the_window_and_comes_to_rest() {
    let mut window = window();
    for (tab, sign) in [
        ("Projection", "Click a dot"),
        ("Ideal O'Matic", "HiGHS"),
        ("All sizes", "The cards above"),
        ("Vertices", "tight"),
    ] {
        click(&mut window, tab);
        wait_for(&mut window, sign);
        for node in window
            .query_all_by_role(egui::Role::Button)
            .filter(|node| !node.accesskit_node().label().unwrap().starts_with("Vertex ("))
        {
            assert!(node.rect().right() <= 1280.0 && node.rect().bottom() <= 650.0, "{node:?}");
        }
        window.remove_cursor();
        assert!((0..100).any(|_| window.run_ok() == Some(1)), "{tab} keeps repainting");
    }
}
