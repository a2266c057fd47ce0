//! Small files that each stand for a kind of input which is easily misread, with their right values.

#[path = "../common/mod.rs"]
mod common;
mod drawings;
mod job;
mod rooms;
mod tables;
mod ways;
mod writing;

use common::Folder;
use serde_json::Value;

/// With a copy of one folder of `tests/inputs`.
fn folder(name: &str) -> Folder {
    copy_of(&format!("tests/inputs/{name}"))
}

fn copy_of(path: &str) -> Folder {
    let folder = Folder::new();
    for entry in std::fs::read_dir(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap() {
        let entry = entry.unwrap();
        folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    folder
}

impl Folder {
    fn refuse(&self, line: &str, words: &str) {
        let run = self.run(line);
        assert!(run.code == Some(2) && run.errors.contains(words), "{line}: {}", run.errors);
    }

    fn printed(&self, line: &str) -> Value {
        let run = self.run(&format!("{line} --json"));
        serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{line}: {}", run.errors))
    }

    fn converted(&self, arguments: &str) -> Value {
        self.succeed(&format!("convert {arguments} out.json"));
        self.json("out.json")
    }
}
