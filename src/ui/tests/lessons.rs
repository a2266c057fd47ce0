use super::User;
use crate::app::lesson::{Course, MISSING_FACT};
use crate::files::teaching::lesson::Lesson;
use egui::{Rect, Role, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

/// What a title bar leaves of 1366 × 768 at 150%.
const PROJECTOR: egui::Vec2 = vec2(910.0, 490.0);

/// The same at 100%.
const LAPTOP: egui::Vec2 = vec2(1366.0, 735.0);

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

    /// What scrolls may run on above and below, and a tree may also run on to the right.
    fn assert_nothing_is_cut_off(&self) {
        let window = Rect::from_x_y_ranges(0.0..=PROJECTOR.x + 0.5, egui::Rangef::EVERYTHING);
        for node in [Role::Button, Role::Label, Role::Image].iter().flat_map(|&it| self.harness.query_all_by_role(it)) {
            let name = node.accesskit_node().label().unwrap_or_default();
            let in_tree = name.starts_with("Node ") || name.starts_with("The search tree");
            assert!(in_tree || window.contains_rect(node.rect()), "{node:?}");
        }
    }

    /// On a laptop, the step's words and all that it shows are in view. Only the variables' ranges may lie further down.
    fn assert_all_is_in_view(&mut self) {
        self.harness.set_size(LAPTOP);
        self.settle();
        let footer = self.harness.get_by_label("Skip this step").rect();
        let labels = || self.harness.query_all_by_role(Role::Label);
        let text = |node: &egui_kittest::Node<'_>| node.accesskit_node().value().unwrap_or_default();
        let ranges = labels().find(|node| text(node) == "Ranges").map_or(f32::INFINITY, |node| node.rect().top());
        let title = labels().find(|node| text(node) == self.course().step().title).unwrap();
        let back = self.harness.get_by_label("All lessons").rect();
        assert!(title.rect().top() >= back.bottom(), "{} is scrolled", text(&title));
        for node in labels().chain(self.harness.query_all_by_role(Role::Image)) {
            let (rect, in_panel) = (node.rect(), node.rect().left() < footer.left() && node.rect().width() > 100.0);
            let foot = if in_panel && rect.top() < footer.top() { footer.top() } else { LAPTOP.y };
            assert!(rect.top() >= ranges || (rect.bottom() <= foot && rect.right() <= LAPTOP.x), "{node:?}");
        }
        self.harness.set_size(PROJECTOR);
        self.settle();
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
        self.assert_all_is_in_view();
        assert!(self.sees("Conclusion") && self.course().has_reached_goal());
        self.course().conclusion().unwrap().to_owned()
    }
}

/// Each step's conclusion must hold its piece of `expected`.
fn walk(title: &str, expected: &[&str]) {
    let mut user = User::on_a_projector();
    user.harness.set_size(LAPTOP);
    user.settle();
    user.click(title);
    user.harness.set_size(PROJECTOR);
    user.settle();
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
    the_problem: "The problem", ["proved that none is lower", "the margin is 7", "Only the loose one", "13 constraints"];
    the_disjunction: "The disjunction and big-M", ["overlap by 1, and that broke 1 row.", "Here it is 10", "overlap of 2", "48 vertices, and 0"];
    unary_against_binary: "Unary against binary", ["falls to −1", "16 of its 64", "2 settings for this layout, and RU has 1", "15 rows", "84 binaries"];
    idealness: "Why SB-L is not ideal and SB-M is", ["−1 in SB-L and 0 in SB-M", "is 0, so no way", "only 2 variables", "64 vertices, of which 16"];
    static_bounds: "What static bounds give up", ["2 of SU's dynamic bounds and no other row", "112 of its 160", "So here"];
    root_bound: "Why ideal pairs leave a weak bound", ["no gap", "gives 4, while the best layout is 8", "gives 27, and the tallest", "height of 12, and the best layout 12"];
    search_tree: "A whole search tree", ["and proves", "Propagation closes", "All four prove the same height"];
    sequence_pairs: "What sequence pairs cut off", ["64 choices they keep 36", "gives the rows their name", "times the rows"];
    cuts_and_heuristics: "The paper: cuts and heuristics", ["The root bound is", "Here heuristics", "fewest nodes"];
    enhancements: "The paper: three enhancements", ["two large objects", "Sequence pairs", "are not valid", "is fastest"];
    ideal_o_matic: "The Ideal O'Matic", ["0 in SU and 2 in SB-L", "Φ = 2", "down to 0", "144 inequalities for RU, 72 for SU"];
    errata: "Where the paper errs", ["have 1 setting", "none of them is", "18 of its 120 vertices are fractional, where SU has 0", "are lost"];
    recap: "Recap: which one should I use?", ["one LP is enough", "what stands is RU"];
}

#[test]
fn a_student_reaches_a_conclusion_by_hand_and_it_tells_what_was_done() {
    let mut user = User::on_a_projector();
    user.click("The disjunction and big-M");
    let scale = egui::Margin { left: 17, right: 5, top: 7, bottom: 15 };
    let picture = user.harness.get_by_label("What SU lets through").rect() - scale;
    let at = |x: f32, y: f32| picture.shrink(2.0).lerp_inside(vec2(x / 10.0, 1.0 - y / 10.0));
    user.drag(at(7.0, 6.0), at(4.5, 5.0));
    assert!(user.sees("You made the two overlap by 0.5"), "{:?}", user.course().conclusion());
    assert!(user.sees("prec_1_2_x: broken"));
    user.click_all(&["Next step", "Choose right on the left"]);
    assert!(user.sees("indicators that break no row") && user.sees("prec_1_2_x: binds"));
    assert!(user.export("The rows of SU", "su.tex").contains(r"c_{1x} - c_{2x} & \le 8 - 10 \delta_{12x}"));
}

#[test]
fn a_broken_precedence_is_not_put_down_to_the_dynamic_bounds() {
    let mut user = User::on_a_projector();
    user.click_all(&["What static bounds give up", "Choose left on the left"]);
    assert!(user.sees("prec_1_2_x: broken") && user.course().conclusion().is_none());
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
    assert!(user.sees("“1 left of 3” is as true as “1 below 3”"));
    assert!(user.sees("the same layout: 1 left of 2, 2 left of 3, 1 left of 3"));
}

#[test]
fn a_figure_for_a_slide_has_a_caption_and_large_lettering() {
    let mut user = User::opening("wood-shop");
    user.click_all(&["Compare solvers", "Why ideal pairs leave a weak bound"]);
    user.wait_until(|user| user.has_button("Conclude"));
    let svg = user.export("The root relaxation of SU plain", "root.svg");
    let number = |after: &str| after.split(['"', ' ']).next().unwrap().parse::<f64>().unwrap();
    let width = number(svg.split_once("viewBox=\"0 0 ").unwrap().1);
    let smallest = svg.split("font-size=\"").skip(1).map(number).fold(f64::MAX, f64::min);
    // A slide is 960 points wide.
    assert!(smallest / width * 960.0 >= 14.0, "{smallest} in {width}");
    assert!(svg.contains(">The root relaxation of SU plain. The bound is 4"));
}

#[test]
fn the_key_and_a_second_bench_cover_nothing_even_at_twice_the_size() {
    let mut user = User::on_a_projector();
    user.click_all(&["Unary against binary", "Key"]);
    let key = user.harness.get_by_label_contains("The centre of k along s").rect();
    assert!(!key.intersects(user.harness.get_by_label_contains("which makes it a Gray code").rect()));
    user.click("Key");
    user.harness.set_size(vec2(683.0, 384.0));
    user.settle();
    let [slider, picture] =
        ["d_1_2_x on the left", "What SB-L lets through"].map(|it| user.harness.get_by_label(it).rect());
    assert!(slider.right() < picture.left());
}
