//! The released files that only the window opens. The others are tested through the command line.

use super::teaching::comparison::SavedComparison;
use super::teaching::lesson::Lesson;
use super::teaching::verify_setup::VerifySetup;
use serde_json::Value;
use std::path::{Path, PathBuf};

fn released(name: &str) -> (PathBuf, Value) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/v2").join(name);
    let stored = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    (path, stored)
}

#[test]
fn a_released_comparison_and_verify_setup_are_saved_as_they_were() {
    let (path, stored) = released("comparison.json");
    let saved: Value = serde_json::from_str(&SavedComparison::open(&path).unwrap().write()).unwrap();
    // The file was cut to two runs, and only the instances of runs are saved.
    let with_instances = |file: &Value| {
        let mut runs = file["runs"].as_array().unwrap().clone();
        for run in &mut runs {
            run["instance"] = file["instances"][run["instance"].as_u64().unwrap() as usize].clone();
        }
        (file["grid"].clone(), runs)
    };
    assert_eq!(with_instances(&saved), with_instances(&stored));
    let (path, stored) = released("verify.json");
    assert_eq!(serde_json::from_str::<Value>(&VerifySetup::open(&path).unwrap().write()).unwrap(), stored);
}

#[test]
fn a_released_lesson_opens_with_all_its_steps() {
    let (path, stored) = released("lesson.json");
    let titles = stored["steps"].as_array().unwrap().iter().map(|step| step["title"].as_str().unwrap());
    assert!(Lesson::open(&path).unwrap().steps.iter().map(|step| &step.title).eq(titles));
}
