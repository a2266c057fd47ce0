use super::*;
use clap::ValueEnum;
use serde_json::json;

fn with_step(changes: serde_json::Value) -> Result<Lesson, String> {
    let mut step = json!({
        "title": "First", "text": "", "question": "", "try": "", "conclusion": [],
        "runs": {"layouts": ["teaching-10"], "toggles": ["plain"]}, "show": {"runs": {"view": "table"}},
    });
    changes.as_object().unwrap().iter().for_each(|(key, value)| step[key] = value.clone());
    Lesson::read(&json!({"elbowroom": "lesson", "title": "Mine", "summary": "", "steps": [step]}).to_string())
}

#[test]
fn every_built_in_conclusion_rests_on_facts() {
    for lesson in Lesson::built_in() {
        assert!((2..=5).contains(&lesson.steps.len()), "{}", lesson.title);
        for step in &lesson.steps {
            // The next test holds the first of these true, and the second states a formula.
            let is_in_words = ["What “ideal” means", "Branching priorities"].contains(&step.title.as_str());
            assert_eq!(step.conclusion.iter().flat_map(Sentence::facts).count() == 0, is_in_words, "{}", step.title);
        }
    }
}

#[test]
fn what_the_lessons_say_without_facts_is_true() {
    use crate::ideal::{Example, Variant, Verdict, enumerate};
    let lessons = Lesson::built_in();
    let show = |title: &str| &lessons.iter().flat_map(|it| &it.steps).find(|step| step.title == title).unwrap().show;
    let stop = crate::stop::Stop::default();

    let Exhibit::Models { of, .. } = show("What “ideal” means") else { panic!() };
    let found = of.each_ref().map(|model| enumerate(&model.system, &stop));
    assert_eq!(found.each_ref().map(|it| it.verdict()), [Verdict::NotIdeal, Verdict::Ideal]);
    let [loose, tight] = found.map(|it| it.vertices.into_iter().filter(|it| !it.is_fractional()).map(|it| it.point));
    assert_eq!(loose.collect::<std::collections::BTreeSet<_>>(), tight.collect());

    let linear = enumerate(
        &Variant::plain(crate::formulation::Formulation::SbL).relaxation(&Example::two_squares().data()),
        &stop,
    );
    let mut fractional = linear.vertices.iter().filter(|vertex| vertex.is_fractional());
    assert!(fractional.all(|vertex| vertex.point[4..].iter().all(|digit| digit.to_string() == "1/2")));

    let crossing = show("Clearances that cross").bench().unwrap();
    assert_eq!((crossing.intrusions(), crossing.encodings(&crossing.sides[0])), (0, 0));
    let strip = r#"{"version": 1, "unit": "none", "room": {"width": 5}, "items": [
        {"name": "1", "width": 2, "height": 2, "clearance": {"right": 3}, "rotations": [0]},
        {"name": "2", "width": 2, "height": 2, "clearance": {"bottom": 3}, "rotations": [0]}]}"#;
    let heights = [crate::problem::ClearanceRule::Occlusion, Default::default()].map(|rule| {
        let settings = Settings { rule, ..Settings::new(Method::Auto) };
        let request = crate::solve::Request { layout: document::read(strip).unwrap(), settings };
        let outcome = crate::solve::solve(&request, &stop, &mut |_| {}).unwrap();
        assert_eq!(outcome.status, crate::solve::Status::Optimal);
        outcome.last.cost.unwrap().number(Unit::None)
    });
    assert_eq!(heights, [5.0, 7.0]);
}

#[test]
fn a_sentence_follows_its_facts() {
    let sentence =
        json!({"if": "nodes su < nodes ru and 1 <= 1", "say": "{nodes su|node}", "else": "{nodes su / nodes ru}"});
    let lesson = with_step(json!({"conclusion": [sentence]})).unwrap();
    let text = |su: Option<f64>| {
        let facts = |fact: &Fact| if fact.written == "nodes su" { su } else { Some(3.0) }.map(Value::of);
        lesson.steps[0].conclusion[0].text(&facts)
    };
    assert_eq!([1.0, 2.0, 4.0].map(|su| text(Some(su)).unwrap()), ["1 node", "2 nodes", "1.3"]);
    assert_eq!(text(None), None);
}

#[test]
fn a_teachers_mistake_is_named_when_the_lesson_is_opened() {
    let says = |text: &str| json!({"conclusion": [{"say": text}]});
    for (changes, message) in [
        (says("{nods su}"), "steps[0].conclusion[0].say: there is no fact `nods`; did you mean `nodes`?"),
        (says("{nodes su"), "`{nodes su` is never closed"),
        (says("{nodes su+cut}"), "`cut` is not plain, cuts, heur"),
        (says("{nodes su+cuts}"), "step 1 (First): `nodes su+cuts` needs a run of that kind"),
        (says("{broken su}"), "needs that formulation on the bench"),
        (says("{vertices all}"), "needs a formulation"),
        (json!({"runs": null}), "shows a run that no `runs`"),
        (json!({"runs": {"layouts": ["hall"], "toggles": ["plain"]}}), "`hall` is no sample"),
        (json!({"runs": {"layouts": ["wood-shop"], "toggles": ["plain"], "seeds": 60000}}), "runs"),
        (json!({"show": {"numbers": {"sides": [{"formulation": "su", "indicators": [1]}]}}}), "SU takes 4 indicators"),
        (json!({"goal": {"reached": "overlap > 0"}}), "a goal needs"),
        (json!({"show": {"page": [{"table": [["a", "b"], ["c"]]}]}}), "one cell for each"),
        (json!({"show": {"page": [{"text": "{nodes ru+cuts}"}]}}), "needs a run of that kind"),
        (json!({"show": {"page": [{"margin": {"clearances": [[9, 0, 0, 0], [0, 0, 0, 0]]}}]}}), "must fit the region"),
        (json!({"show": {"proof": "sb-l"}}), "SB-L is not ideal"),
        (json!({"show": {"omatic": {"of": "all"}}}), "judges a formulation"),
        (json!({"show": {"models": {"of": [{"title": "A", "rows": ["x + >= 1"], "binaries": []}]}}}), "A, whose first"),
        (json!({"questoin": ""}), "did you mean `question`?"),
    ] {
        let error = with_step(changes).err().unwrap();
        assert!(error.contains(message), "{error}");
    }
    assert!(Lesson::read(r#"{"elbowroom": "lesson", "version": 2}"#).err().unwrap().contains("update Elbowroom"));
    assert_eq!(Lesson::read(r#"{"elbowroom": "verify"}"#).err().unwrap(), "this is a Verify set-up, not a lesson");
}

#[test]
fn the_manual_names_every_fact_and_its_example_is_a_lesson() {
    let manual = include_str!("../../../../docs/lessons.md");
    for measure in Measure::value_variants().iter().filter_map(Measure::to_possible_value) {
        assert!(manual.contains(&format!("`{}`", measure.get_name())), "{}", measure.get_name());
    }
    Lesson::read(manual.split("```json").nth(1).unwrap().split("```").next().unwrap()).unwrap();
}

#[test]
fn a_lesson_is_recognised_however_an_editor_saved_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("lesson.txt"), format!("// Mine\r\n{}", BUILT_IN[1].replace('\n', "\r\n")));
    let marked = format!("\u{feff}{text}");
    for bytes in
        [text.clone().into_bytes(), marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), marked.into_bytes()]
    {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(Kind::of(&path), Some(Kind::Lesson));
        assert!(Lesson::open(&path).unwrap().summary.contains("“left"));
    }
}
