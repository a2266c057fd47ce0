use super::User;
use crate::layout::generate;
use egui::{Key, Modifiers};

fn finished(user: &User) -> usize {
    user.window().compare.comparison.records().len()
}

#[test]
fn a_teacher_queues_a_grid_looks_inside_a_run_and_exports() {
    let mut user = User::with_layout(&generate(8, 1));
    user.press(Modifiers::COMMAND, Key::Num2);
    assert!(user.sees("Standard unary."));
    ["RU", "SB-M", "Static bounds both", "Cuts off", "Heuristics off", "Queue 4 runs"]
        .into_iter()
        .for_each(|name| user.click(name));
    user.wait_until(|user| finished(user) == 4);
    let records = user.window().compare.comparison.records();
    assert!(records.iter().all(|record| record[8] == "optimal" && record[13] == records[0][13]));

    ["Sort by nodes", "SU  plain", "Root relaxation"].into_iter().for_each(|name| user.click(name));
    assert!(user.sees("pairs are fractional") && user.sees("prec_i_j_x") && user.sees("● tight"));
    ["Search tree", "Node 3"].into_iter().for_each(|name| user.click(name));
    assert!(["left of", "right of", "below", "above"].iter().any(|way| user.sees(&format!(" is {way} B"))));

    for (button, file, contents) in
        [("Export CSV…", "runs.csv", "layout.json,sb-l,tree,off,off,on"), ("Export LP…", "su.lp", "prec_1_2_x:")]
    {
        let path = user.folder.path().join(file);
        user.click(button);
        user.fill("Path", path.to_str().unwrap());
        user.wait_until(|user| user.sees(file));
        assert!(std::fs::read_to_string(path).unwrap().contains(contents));
    }
}

#[test]
fn a_lesson_queues_the_papers_experiment_and_stopping_keeps_what_has_run() {
    let mut user = User::opening("machine-shop");
    user.click("Compare");
    user.click("Static, branch, sequence, both");
    assert_eq!(user.window().compare.comparison.entries.len(), 20);
    user.click("Stop all");
    user.wait_until(|user| !user.window().compare.comparison.is_busy());
    assert_eq!(finished(&user), user.window().compare.comparison.entries.len());
}

#[test]
fn the_generator_opens_a_seeded_instance() {
    let mut user = User::opening("machine-shop");
    user.command("generate");
    user.click("Generate");
    assert_eq!(user.layout(), &generate(10, 1));
}
