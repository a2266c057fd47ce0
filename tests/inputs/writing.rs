//! Writing loses no file, and what is written opens again.

use crate::{Folder, folder};
use serde_json::json;

#[test]
fn no_command_replaces_an_input_or_writes_under_the_name_of_another_kind() {
    let folder = folder("flows");
    folder.write("list.csv", "name,width,height\nSaw,1,1");
    folder.write("strip.txt", "1\n4\n1 2 2");
    folder.write("photo.dat", [0, 1, 2]);
    folder.succeed("convert shop.json plan.png");
    let backdrop = "--backdrop plan.png --backdrop-marks 0,0,9,0 --backdrop-distance 1";
    for (line, words) in [
        ("solve list.csv --room-width 9 --output ./list.csv", "is the input too"),
        ("solve strip.txt --output strip.txt", "is the input too"),
        ("solve shop.json --flows 09-batch.csv --output 09-batch.csv", "is the input too"),
        ("compare shop.json --output shop.json", "is the input too"),
        (&format!("convert shop.json plan.png {backdrop}"), "is the input too"),
        ("solve shop.json --output 05b-side-by-side.xlsx", "cannot be written as .xlsx"),
        ("solve shop.json --output new.lp", "cannot be written as .lp"),
        ("compare shop.json --output copies.json", "cannot be written as .json"),
        ("generate --output notes.md", "cannot be written as .md"),
        ("verify --formulation su --all-sizes --save-certificate list.csv", "cannot be written as .csv"),
        ("solve shop.json --output photo.dat", "another kind of file"),
        ("solve shop.json --output nowhere/x.json", "its folder does not exist"),
        ("solve shop.json --output .", "it is a folder"),
    ] {
        let files = || {
            let entries = std::fs::read_dir(&folder.0).unwrap().map(|entry| entry.unwrap().path());
            entries.map(|path| (std::fs::read(&path).unwrap(), path)).collect::<std::collections::BTreeSet<_>>()
        };
        let before = files();
        let run = folder.run(line);
        assert!(run.code == Some(2) && run.errors.contains(words) && run.out.is_empty(), "{line}: {}", run.errors);
        assert!(files() == before, "{line}");
    }
    folder.succeed("solve shop.json --output shop.json");
    folder.succeed("solve shop.json --output result.out");
    folder.succeed("check result.out");
}

#[test]
fn variants_past_the_limit_are_left_out_and_the_layout_still_opens() {
    let folder = Folder::new();
    let mut shop = folder.converted("fabrication-shop");
    shop["variants"] = (0..49).map(|number| json!({"name": format!("Try {number}"), "placements": []})).collect();
    folder.write("shop.json", shop.to_string());
    let run = folder.succeed("solve shop.json --variants --time-limit 2 --output shop.json");
    let kept = folder.converted("shop.json")["variants"].as_array().unwrap().len();
    assert_eq!((kept == 50, run.errors.contains("no room for")), (run.out.contains("variant 2"), kept == 50));
}

#[test]
fn an_outline_with_the_most_corners_comes_back_from_dxf() {
    let folder = Folder::new();
    let stairs = (0..999).flat_map(|step| [[999 - step, step], [999 - step, step + 1]]);
    let outline: Vec<[i32; 2]> = [[0, 0]].into_iter().chain(stairs).chain([[0, 999]]).collect();
    let room =
        json!({"version": 2, "unit": "m", "room": {"width": 999, "height": 999, "outline": outline}, "items": []});
    folder.write("room.json", room.to_string());
    folder.succeed("convert room.json room.dxf");
    assert_eq!(folder.converted("room.dxf")["room"]["outline"].as_array().unwrap().len(), 2000);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_standard_error_is_no_panic() {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_elbowroom"));
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    assert_eq!(command.args(["check", "missing.json"]).stderr(full).status().unwrap().code(), Some(2));
}
