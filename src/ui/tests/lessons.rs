use super::User;
use crate::app::lesson::{Course, MISSING_FACT};
use crate::files::teaching::lesson::Lesson;
use egui::{Rect, Role, pos2, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

/// What a title bar leaves of 1366 × 768 at 150%.
const PROJECTOR: egui::Vec2 = vec2(910.0, 490.0);

impl User {
    fn on_a_projector() -> Self {
        let mut user = Self::opening("wood-shop");
        user.click("Compare solvers");
        user.harness.set_size(PROJECTOR);
        user.settle();
        user
    }

    fn course(&self) -> &Course {
        &self.window().compare.lesson.as_ref().unwrap().course
    }

    fn has_button(&self, name: &str) -> bool {
        self.harness.query_by_role_and_label(Role::Button, name).is_some()
    }

    /// What scrolls may run on below, and a tree may also run on to the right.
    fn assert_nothing_is_cut_off(&self) {
        let window = Rect::from_min_size(pos2(0.0, 0.0), vec2(PROJECTOR.x + 0.5, f32::INFINITY));
        for node in [Role::Button, Role::Label, Role::Image].iter().flat_map(|&it| self.harness.query_all_by_role(it)) {
            let name = node.accesskit_node().label().unwrap_or_default();
            let in_tree = name.starts_with("Node ") || name.starts_with("The search tree");
            assert!(in_tree || window.contains_rect(node.rect()), "{node:?}");
        }
    }

    /// Presses whichever button leads on, and returns the conclusion.
    fn finish_step(&mut self) -> String {
        if let Some(start) =
            self.harness.query_all_by_label_contains("Start ").find(|it| it.accesskit_node().role() == Role::Button)
        {
            start.click();
        }
        self.wait_until(|user| user.has_button("Show me") || user.has_button("Conclude"));
        assert!(self.course().conclusion().is_none() && !self.sees("Conclusion"));
        self.click(if self.has_button("Show me") { "Show me" } else { "Conclude" });
        self.assert_nothing_is_cut_off();
        assert!(self.sees("Conclusion") && self.course().has_reached_goal());
        self.course().conclusion().unwrap().to_owned()
    }
}

/// Each step's conclusion must hold its piece of `expected`.
fn walk(title: &str, expected: &[&str]) {
    let mut user = User::on_a_projector();
    user.click(title);
    for (step, expected) in expected.iter().enumerate() {
        assert!(user.sees(&user.course().lesson.steps[step].title));
        let conclusion = user.finish_step();
        assert!(conclusion.contains(expected) && !conclusion.contains(MISSING_FACT), "{conclusion}");
        if user.has_button("Next step") {
            user.click("Next step");
        }
    }
    assert!(user.has_button("Next lesson") || user.has_button("Finish"));
}

macro_rules! walks {
    ($($name:ident: $title:literal, $expected:expr;)*) => {
        $(#[test] fn $name() { walk($title, &$expected) })*

        #[test]
        fn every_lesson_is_walked() {
            assert_eq!(Lesson::built_in().into_iter().map(|lesson| lesson.title).collect::<Vec<_>>(), [$($title),*]);
        }
    };
}

walks! {
    the_disjunction: "The disjunction and big-M", ["overlap by 1, and that breaks 1 row.", "big-M, is 10", "overlap of 2"];
    unary_against_binary: "Unary against binary", ["falls to −1", "2 settings for this layout, and RU has 1", "84 binaries"];
    idealness: "Why SB-L is not ideal and SB-M is", ["−1 in SB-L and 0 in SB-M", "is 0, so no way", "64 vertices, of which 16"];
    static_bounds: "What static bounds give up", ["13 rows in place of 5", "112 of its 160", "So here"];
    root_bound: "Why ideal pairs leave a weak bound", ["no gap", "gives 4, while the best layout is 8", "gives 27, and the tallest", "9.6, and the best layout 12"];
    search_tree: "A whole search tree", ["and proves", "Propagation closes", "All four prove the same height"];
    sequence_pairs: "What sequence pairs cut off", ["64 choices they keep 36", "gives the rows their name", "times the rows"];
    cuts_and_heuristics: "The paper: cuts and heuristics", ["The root bound is", "Here heuristics", "fewest nodes"];
    enhancements: "The paper: three enhancements", ["Sequence pairs", "in the paper", "is fastest"];
}

#[test]
fn a_student_reaches_a_conclusion_by_hand_and_it_tells_what_was_done() {
    let mut user = User::on_a_projector();
    user.click("The disjunction and big-M");
    let picture = user.harness.get_by_label("What SU lets through").rect();
    let at = |x: f32, y: f32| picture.shrink(2.0).lerp_inside(vec2(x / 10.0, 1.0 - y / 10.0));
    user.drag(at(7.0, 6.0), at(4.5, 5.0));
    assert!(user.sees("The two overlap by 0.5"), "{:?}", user.course().conclusion());
    assert!(user.sees("prec_1_2_x: broken"));
    user.click_all(&["Next step", "Choose right on the left"]);
    assert!(user.sees("No row is broken now") && user.sees("prec_1_2_x: binds"));
    assert!(user.export("The rows of SU", "su.tex").contains(r"c_{1x} - c_{2x} & \le 8 - 10 \delta_{12x}"));
}

#[test]
fn a_second_lesson_shows_its_own_runs_and_a_teacher_can_add_one() {
    let mut user = User::on_a_projector();
    user.click("A whole search tree");
    user.finish_step();
    user.click_all(&["All lessons", "Why ideal pairs leave a weak bound"]);
    user.finish_step();
    assert!(user.sees("of 1 pair"));
    user.click_all(&["More", "Add to my runs"]);
    assert_eq!(user.window().compare.comparison.runs().len(), 4);

    let folder = user.folder.path().join("config/lessons");
    let own =
        include_str!("../../../assets/lessons/sequence-pairs.json").replace("What sequence pairs cut off", "Mine");
    std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(folder.join("mine.json"), &own)).unwrap();
    std::fs::write(folder.join("faulty.json"), own.replace("{kept su}", "{kep su}")).unwrap();
    let mut user = User::opening_in(user.folder.clone(), "wood-shop".into());
    user.click("Compare solvers");
    assert!(user.sees("did you mean `kept`?"));
    user.click_all(&["Mine", "1 left of 2, 2 left of 3, 1 below 3"]);
    assert!(user.sees("describes this layout too: 1 left of 2, 2 left of 3, 1 left of 3"));
}
