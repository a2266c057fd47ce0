//! The two promises: programs written against a release keep working, and its files open whole.
//!
//! `released/v1` holds files that the first release wrote, and `interface.json`: the flags in its help, and the exit
//! code and JSON fields of some command lines. `released/v2` holds files of the second.
//! The window's own files are tested in `src/app/tests.rs`.

use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

/// A scratch copy of what a release wrote.
struct Release(TempDir);

impl Release {
    fn first() -> Self {
        Self::of("v1")
    }

    fn of(name: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for file in
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)).unwrap().flatten()
        {
            fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
        Self(folder)
    }

    fn run(&self, line: &str) -> (i32, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_elbowroom"));
        let output = command.args(line.split_whitespace()).current_dir(&self.0).output().unwrap();
        let [printed, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), printed, errors)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.text(name)).unwrap()
    }
}

/// The library's whole surface. A change to it does not compile.
const _: fn() -> std::process::ExitCode = elbowroom::run;

#[test]
fn released_documents_open_whole_and_are_saved_as_they_were() {
    let first = ["traced.json", "wood-shop.json", "catalogue.json"].map(|name| ("v1", name));
    let second = ["fabrication-shop.json", "from-drawing.json"].map(|name| ("v2", name));
    for (release, name) in first.into_iter().chain(second) {
        let release = Release::of(release);
        assert_eq!(release.run(&format!("convert {name} again.json")), (0, String::new(), String::new()));
        assert_eq!(release.json("again.json"), release.json(name), "{name}");
    }
}

#[test]
fn a_released_table_of_positions_opens_whole_without_a_question() {
    for (release, name) in [("v1", "machine-shop.csv"), ("v2", "fabrication-shop.csv")] {
        let release = Release::of(release);
        assert_eq!(release.run(&format!("convert {name} again.csv")).0, 0);
        assert_eq!(release.text("again.csv"), release.text(name));
    }
}

#[test]
fn a_released_dxf_opens_as_the_document_that_it_came_from() {
    let release = Release::of("v2");
    assert_eq!(release.run("convert fabrication-shop.dxf again.json").0, 0);
    assert_eq!(release.json("again.json"), release.json("fabrication-shop.json"));
}

#[test]
fn a_released_certificate_still_proves_its_claim() {
    let (code, printed, _) = Release::first().run("verify --check-certificate certificate-ru.json --json");
    let report: Value = serde_json::from_str(&printed).unwrap();
    assert!(code == 0 && report["valid"] == true && report["formulation"] == "ru", "{printed}");
}

#[test]
fn every_released_flag_and_value_is_still_offered() {
    let release = Release::first();
    for (subcommand, flags) in release.json("interface.json")["flags"].as_object().unwrap() {
        let help = release.run(&format!("{subcommand} --help")).1;
        // Each flag begins a line, and its values follow before the next.
        let entries: Vec<&str> = help.split("\n      --").collect();
        for (flag, values) in flags.as_object().unwrap().iter().filter(|(flag, _)| *flag != "--help") {
            let entry = entries.iter().find(|entry| entry.split_whitespace().next() == flag.strip_prefix("--"));
            let entry = entry.unwrap_or_else(|| panic!("{subcommand} has lost {flag}"));
            let words: Vec<&str> = entry.split([' ', '\n', ',', ':', ']']).collect();
            for value in values.as_array().unwrap() {
                assert!(words.contains(&value.as_str().unwrap()), "{subcommand} {flag} has lost {value}");
            }
        }
    }
}

#[test]
fn every_released_exit_code_field_and_column_is_still_there() {
    let release = Release::first();
    let interface = release.json("interface.json");
    for run in interface["runs"].as_array().unwrap() {
        let (code, printed, errors) = release.run(run["line"].as_str().unwrap());
        assert_eq!(code, run["exit"], "{}: {errors}", run["line"]);
        let printed: Value = serde_json::from_str(&printed).unwrap();
        for (field, kind) in run["fields"].as_object().unwrap() {
            let found = printed.pointer(field).map(|value| match value {
                Value::Null => "null",
                Value::Bool(_) => "boolean",
                Value::Number(_) => "number",
                Value::String(_) => "string",
                Value::Array(_) => "array",
                Value::Object(_) => "object",
            });
            assert_eq!(found, kind.as_str(), "{}: {field}", run["line"]);
        }
    }
    let printed = release.run("compare teaching-10 --method su --node-limit 1 --csv").1;
    assert!(printed.starts_with(interface["compare_columns"].as_str().unwrap()), "{printed}");
}
