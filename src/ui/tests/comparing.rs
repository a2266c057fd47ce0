use super::User;
use crate::layout::{Amount, Flow, Target, Unit, generate};
use crate::solve::Status;
use crate::solve::experiment::{End, Run};
use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

impl User {
    fn runs(&self) -> &[Run] {
        self.window().compare.comparison.runs()
    }

    pub fn click_all(&mut self, names: &[&str]) {
        names.iter().for_each(|name| self.click(name));
    }

    fn queue(&mut self, button: &str) {
        self.click(button);
        self.wait_until(|user| !user.window().compare.comparison.is_busy());
    }

    /// Answers the question for a file, and waits until it is written.
    fn save_as(&mut self, name: &str) -> Vec<u8> {
        let path = self.folder.path().join(name);
        self.fill("Path", path.to_str().unwrap());
        self.wait_until(|user| user.sees(name));
        std::fs::read(path).unwrap()
    }

    pub fn export(&mut self, subject: &str, name: &str) -> String {
        self.press(Modifiers::COMMAND, Key::E);
        self.click_all(&[subject, "Save…"]);
        String::from_utf8_lossy(&self.save_as(name)).into_owned()
    }

    fn restarted(self) -> Self {
        let Self { harness, folder } = self;
        drop(harness);
        Self::opening_in(folder, "wood-shop".into())
    }
}

/// SU and SB-L without cuts or heuristics, on five items in a narrow strip.
fn on_the_runs_page() -> User {
    let mut layout = generate(5, 1);
    layout.room.width = Unit::None.one() * 45;
    let mut user = User::with_layout(&layout);
    user.click_all(&["Compare solvers", "Runs", "RU", "SB-M", "Cuts off", "Heuristics off"]);
    user
}

#[test]
fn a_teacher_queues_a_grid_looks_inside_a_run_and_exports_every_view() {
    let mut user = on_the_runs_page();
    user.click("Static bounds both");
    user.queue("Queue 4 runs");
    let best = user.runs()[0].latest().cost;
    assert!(user.runs().iter().all(|run| run.status() == Some(Status::Optimal) && run.latest().cost == best));

    user.click_all(&["Table", "Sort by nodes", "SU plain", "Relaxation"]);
    assert!(user.sees("Fractional: ") && user.sees("● binds"));
    assert!(user.export("The root relaxation of SU plain", "root.pdf").starts_with("%PDF"));
    assert!(user.export("The model of SU plain, as LP with priorities", "su.lp").contains("prec_1_2_x:"));
    assert!(user.export("The runs, as CSV", "runs.csv").contains("layout.json,sb-l,tree,off,off,on"));
    assert!(user.export("The summary, as CSV", "summary.csv").contains("sb-l,tree,static,1,1,"));

    user.click_all(&["Tree", "Next node"]);
    assert!(user.sees("What became of node 2") && user.sees("The best so far is") && user.sees("Its path"));
    assert!(user.export("The search tree of SU plain", "tree.svg").contains(">open<"));
    user.click("Summary");
    assert!(user.export("Nodes by formulation and toggles", "nodes.png").contains("PNG"));
    user.click("Profile");
    assert!(user.export("The performance profile by nodes", "profile.svg").contains(">static<"));

    user.click_all(&["Table", "Show SU static", "Show SB-L static", "Curves"]);
    let curves = user.export("Gap against seconds on layout.json", "gap.svg");
    assert!(curves.contains(">plain<") && curves.contains(">SB-L<") && !curves.contains(">static<"));
}

#[test]
fn a_kept_result_changes_no_greedy_start_and_a_drawn_one_is_told_apart() {
    let mut user = on_the_runs_page();
    user.click("SB-L");
    for _ in 0..2 {
        user.click_all(&["Compare solvers", "Greedy"]);
        user.queue("Queue 1 run");
        user.click("As drawn");
        user.queue("Queue 1 run");
        user.click("Design");
        user.key(Key::F5);
        user.wait_for_solver();
        user.key(Key::F7);
    }
    let [first, drawn, again, kept] = user.runs() else { panic!() };
    assert!(first.shares_case(again) && first.latest().stats == again.latest().stats);
    assert!(kept.findings.start < first.findings.start && again.findings.start == first.findings.start);
    assert_eq!([&drawn.instance.name, &kept.instance.name], ["layout.json", "layout.json (2)"]);
}

#[test]
fn transport_is_offered_where_there_are_flows() {
    let mut layout = generate(3, 1);
    layout.room.height = Some(layout.room.width);
    layout.flows =
        vec![Flow { from: Target::Item(0), to: Target::Item(2), amount: Amount::ONE + Amount::ONE, direct: false }];
    let mut user = User::with_layout(&layout);
    user.click_all(&["Compare solvers", "Runs"]);
    user.queue("Queue 4 runs");
    for run in user.runs() {
        let placed = layout.arranged(&run.findings.arrangement);
        assert!(run.is_proved() && run.latest().cost == placed.ways().cost());
    }
    for (view, sign) in
        [("Table", "least flow"), ("Layout", "Transport "), ("Relaxation", "two ends"), ("Tree", "node 1")]
    {
        user.click(view);
        assert!(user.sees(sign), "{view}");
    }
    user.click("Height");
    user.queue("Queue 4 runs");
    assert!(!user.runs()[4].shares_case(&user.runs()[0]));
}

#[test]
fn runs_are_cleared_brought_back_handed_out_and_there_after_a_restart() {
    let mut user = on_the_runs_page();
    user.queue("Queue 2 runs");
    let figures = |user: &User| user.runs().iter().map(|it| (it.title(), it.latest().stats.nodes)).collect::<Vec<_>>();
    let before = figures(&user);
    user.click("Clear");
    assert!(user.runs().is_empty());
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(figures(&user), before);
    user.press(Modifiers::COMMAND, Key::S);
    let handout = String::from_utf8(user.save_as("class.json")).unwrap();

    let mut student = User::opening(user.folder.path().join("class.json"));
    student.wait_until(|student| figures(student) == before);
    student.click("Tree");
    assert!(student.sees("What became of node 1") && student.sees("Queue 2 runs"));

    // A run that claims more than its layout gives is refused.
    let best = serde_json::to_string(&user.runs()[0].latest().cost).unwrap();
    std::fs::write(user.folder.path().join("forged.json"), handout.replace(&best, "1")).unwrap();
    let mut student = User::opening(user.folder.path().join("forged.json"));
    student.wait_until(|student| student.sees("run 1: its layout breaks a rule, or does not cost what is stated"));

    user.click_all(&["Verify", "Load the RU counterexample", "Design", "SB-M"]);
    user.press(Modifiers::COMMAND, Key::Plus);
    user.harness.run_steps(20);
    let mut user = user.restarted();
    assert_eq!((figures(&user), user.harness.ctx.zoom_factor()), (before, 1.1));
    assert!(user.harness.query_by_label("Sequence pairs").is_some());
    user.click("Verify");
    user.wait_until(|user| user.sees("RU: not ideal; 120 vertices"));
}

#[test]
fn stopped_runs_wait_and_the_table_follows_the_running_row() {
    let mut user = User::with_layout(&generate(2, 1));
    user.click_all(&["Compare solvers", "Runs", "Cuts both", "Heuristics both", "Static bounds both"]);
    user.queue("Queue 32 runs");
    assert!(user.sees("Show SB-M cuts + heur + static") && !user.sees("Show SU plain"));

    let mut user = User::with_layout(&generate(25, 1));
    user.click_all(&["Compare solvers", "Runs", "Queue 4 runs"]);
    user.queue("Stop");
    assert_eq!((user.runs()[0].findings.end, user.window().compare.comparison.due()), (Some(End::Stopped), 4));
    let mut user = user.restarted();
    user.click("Compare solvers");
    assert!(user.sees("0 of 4 runs done") && user.sees("Resume"));
}

#[test]
fn a_verify_set_up_is_handed_out_with_its_model() {
    let mut user = User::opening("wood-shop");
    let model = user.folder.path().join("model.lp");
    std::fs::write(&model, "min\nst\nx_1 - 2 y >= -1\nx_1 + 2 y >= 1\nbin\ny\nend").unwrap();
    user.click_all(&["Verify", "Model file", "Open a model…"]);
    user.fill("Path", model.to_str().unwrap());
    user.wait_until(|user| user.sees("tight, independent row"));
    assert!(user.export("All rows of model.lp", "rows.tex").contains(r"\text{x\_1}"));
    user.click("Projection");
    user.wait_until(|user| user.sees("Click a dot"));
    assert!(user.export("The projection of model.lp", "shadow.svg").contains(">x_1<"));
    user.click("Save…");
    user.save_as("set-up.json");
    std::fs::remove_file(model).unwrap();
    let mut student = User::opening(user.folder.path().join("set-up.json"));
    student.wait_until(|student| student.sees("3 vertices, 1 fractional") && student.sees("Click a dot"));
}

#[test]
fn the_generator_opens_a_seeded_instance() {
    let mut user = User::opening("machine-shop");
    user.command("generate");
    user.click("Generate");
    assert_eq!(user.layout(), &generate(10, 1));
}
