//! Drawings as DXF, PDF and DWG.

use crate::{Folder, folder};
use serde_json::{Value, json};

/// The area in square metres, and the corners, doors and obstacles of the room that `convert` finds.
fn found_room(folder: &Folder, arguments: &str) -> (f64, [usize; 3]) {
    let errors = folder.succeed(&format!("convert {arguments} out.json")).errors;
    let summary = errors.lines().find_map(|line| line.split_once("Found a room of ")).expect(&errors).1;
    let before = |word: &str| summary.split(word).next().unwrap().rsplit(' ').next().unwrap().parse::<f64>().unwrap();
    (before(" m²"), [" corner", " door", " obstacle"].map(|word| before(word) as usize))
}

#[test]
fn drawings_give_their_room_or_ask_with_the_right_advice() {
    let folder = folder("drawings");
    for case in folder.json("cases.json").as_array().unwrap() {
        let (name, wanted) = (case["name"].as_str().unwrap(), &case["want"]);
        let flags: Vec<&str> = case["args"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect();
        let mut arguments = format!("{name}.dxf {}", flags.join(" "));
        for (asked, advice) in
            [("plausible-wrong-unit-a", "--unit cm"), ("drawn-at-paper-scale-a", "--drawing-scale 100mm")]
        {
            if name == asked {
                folder.refuse(&format!("convert {arguments} out.json"), &format!("probably with {advice} "));
                arguments += &format!(" {advice}");
            }
        }
        let (area, [corners, doors, obstacles]) = found_room(&folder, &arguments);
        assert!((area - wanted["area"].as_f64().unwrap()).abs() < 0.1, "{name}: {area}");
        assert_eq!(json!([corners, doors]), json!([4, wanted["doors"]]), "{name}");
        assert!(wanted["obstacles"].as_u64().map_or(obstacles <= 5, |count| obstacles as u64 == count), "{name}");
    }
}

#[test]
fn curves_and_blocks_lie_where_the_format_says() {
    let folder = folder("drawings");
    let column = folder.converted("block-on-its-side.dxf --room-at 2,2")["obstacles"].clone();
    assert_eq!((&column[0]["width"], &column[0]["height"], &column[1]), (&json!(1), &json!(1), &Value::Null));
    assert_eq!(found_room(&folder, "block-named-paper-space.dxf --room-at 5,-10").1[2], 1);
    let uneven = folder.succeed("convert spline-uneven-fit-points.dxf out.json --room-at 5,-10").errors;
    assert!(uneven.contains("measures 30 × 19.18 m"), "{uneven}");
    let (area, _) = found_room(&folder, "spline-end-tangents.dxf --room-at 5,-10");
    assert!((325.0..345.0).contains(&area), "the spline sags by 5.3 m into a box of 450 m²: {area}");
}

#[test]
fn an_export_that_was_edited_in_cad_comes_back_whole_or_says_what_is_lost() {
    let folder = folder("drawings");
    let renamed = folder.converted("export-renamed.dxf");
    assert_eq!(renamed["flows"].as_array().unwrap().len(), 17);
    for name in ["purged", "sorted-by-layer", "text-as-mtext"] {
        let run = folder.succeed(&format!("convert export-{name}-a.dxf out.json"));
        let layout = folder.json("out.json");
        let names: Vec<&Value> = layout["items"].as_array().unwrap().iter().map(|item| &item["name"]).collect();
        assert_eq!((json!(names), &layout["flows"][0]["amount"]), (json!(["Saw", "Lathe", "Mill"]), &json!(5)));
        assert_eq!(run.errors, "", "{name}");
    }
    let bare = folder.succeed("convert export-record-dropped-a.dxf out.json").errors;
    assert!(bare.contains("flows, rules, turns, pins and scale is gone") && bare.contains("4000 × 2400 mm"));
    for name in ["converted-to-mm", "bodies-given-width"] {
        let layout = folder.converted(&format!("export-{name}.dxf"));
        assert_eq!((&layout["room"]["width"], layout["items"].as_array().unwrap().len()), (&json!(10), 2), "{name}");
    }
}

#[test]
fn a_pdf_shows_its_thinnest_lines_and_says_what_it_leaves_out() {
    use base64::prelude::{BASE64_STANDARD, Engine};
    let folder = folder("drawings");
    let convert = |name: &str| {
        let marks = "--backdrop-marks 0,0,20,0 --backdrop-distance 2m";
        let notes = folder.succeed(&format!("convert hall.json out.json --backdrop pdf-{name}.pdf {marks}")).errors;
        (folder.json("out.json")["backdrop"].clone(), notes)
    };
    let dark_lines_across_the_middle = |name: &str| {
        let url = convert(name).0["picture"].as_str().unwrap().to_owned();
        let picture =
            image::load_from_memory(&BASE64_STANDARD.decode(url.split_once(',').unwrap().1).unwrap()).unwrap();
        let picture = picture.into_luma8();
        let is_dark: Vec<bool> = (0..picture.width()).map(|x| picture[(x, picture.height() / 2)].0[0] < 160).collect();
        is_dark.windows(2).filter(|pair| pair == &[false, true]).count()
    };
    assert_eq!(["zero-width-a", "hairline-a", "scan"].map(dark_lines_across_the_middle), [4, 2, 60]);
    assert!((convert("userunit-a").0["width"].as_f64().unwrap() - 29.7).abs() < 0.01);
    assert_eq!(convert("many-clips").1, "");
    assert!(convert("predefined-cmap").1.contains("Some text is not drawn"));
    assert!(
        ["hidden-annotation", "scaled-annotation"].iter().all(|it| convert(it).1.contains("Not drawn: 1 annotation"))
    );
    folder.refuse("convert pdf-scan.pdf out.json", "has no lines to find a room in, but it can be a layout's backdrop");
    assert_eq!(found_room(&folder, "pdf-zero-width-a.pdf --drawing-scale 1:100 --room-at 50,50").1, [4, 0, 1]);
}

#[cfg(unix)]
#[test]
fn a_dwg_goes_through_a_converter_if_there_is_one() {
    use std::os::unix::fs::PermissionsExt;
    let folder = folder("drawings");
    folder.write("hall.dwg", b"AC1032\0\0\0\0");
    let convert = || {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_elbowroom"));
        command.args(["convert", "hall.dwg", "out.json"]).current_dir(folder.0.path()).env("PATH", folder.0.path());
        String::from_utf8(command.output().unwrap().stderr).unwrap()
    };
    assert!(convert().contains("without a converter. In your CAD program choose Save As and the type DXF"));
    for (script, said) in [("exit 1", "it wrote no file"), ("/bin/cp room-tag-a.dxf \"$2\"", "converted by dwg2dxf")] {
        folder.write("dwg2dxf", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(folder.0.path().join("dwg2dxf"), PermissionsExt::from_mode(0o755)).unwrap();
        assert!(convert().contains(said), "{}", convert());
    }
}
