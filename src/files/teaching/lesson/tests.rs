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
            assert!(step.conclusion.iter().flat_map(Sentence::facts).count() > 0, "{}", step.title);
        }
    }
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
    let (path, text) = (folder.path().join("lesson.txt"), format!("// Mine\r\n{}", BUILT_IN[0].replace('\n', "\r\n")));
    let marked = format!("\u{feff}{text}");
    for bytes in
        [text.clone().into_bytes(), marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), marked.into_bytes()]
    {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(Kind::of(&path), Some(Kind::Lesson));
        assert!(Lesson::open(&path).unwrap().summary.contains("“left"));
    }
}
