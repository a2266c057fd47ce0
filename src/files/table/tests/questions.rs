//! Nothing that could change the layout is dropped without a question, and every question can be answered.

use super::*;

fn with_column(heading: &str, [first, second, third]: [&str; 3]) -> String {
    format!("Name;Width;Depth;{heading}\nLathe;4;2;{first}\nBench;3;2;{second}\nRack;1;0.5;{third}")
}

fn clearances(layout: &Layout) -> [String; 4] {
    let footprint = layout.items[0].footprint;
    [footprint.low[0], footprint.high[0], footprint.low[1], footprint.high[1]].map(|side| layout.unit.decimal(side))
}

#[test]
fn a_column_that_could_change_the_layout_is_asked_about() {
    for (heading, values, question) in [
        ("Infeed (in)", ["96", "72", "0"], "which side"),
        ("Outfeed", ["2400", "1800", "0"], "which side"),
        ("Huoltotila", ["0.8", "0.5", ""], "which side"),
        ("Extra", ["600 mm", "-", "1 m"], "which side"),
        ("Needs", ["level floor", "3 ft in front", "nothing"], "which side"),
        ("Door swing", ["90", "0", "60"], "which side"),
        ("Air gap", ["1", "1", "1"], "which side"),
        ("Clearance notes", ["see manual", "", ""], "which side"),
        ("Number", ["3", "2", "1"], "quantity"),
        ("No.", ["3", "2", "2"], "quantity"),
        ("Units", ["1", "2", "3"], "quantity"),
        ("台数", ["1", "1", "4"], "quantity"),
        ("", ["2", "", "1"], "quantity"),
        ("Total qty", ["2", "1", "1"], "quantity"),
        ("Amount", ["1200", "300", "80"], "quantity"),
        ("Notes", ["old", "needs 1 m clearance", ""], "a remark here"),
        ("Notes", ["old", "sizes in feet", ""], "a remark here"),
        ("Needed", ["2x", "1x", "1x"], "quantity"),
        ("Can be rotated?", ["yes", "no", "no"], "may turn"),
        ("Orientation", ["any", "fixed", "any"], "may turn"),
        ("Käännettävä", ["x", "", "x"], "may turn"),
        ("With guards", ["5 x 3", "3 x 2", ""], "sizes"),
    ] {
        let table = with_column(heading, values);
        let error = answering(&table, "").unwrap_err();
        assert!(error.starts_with("column D") && error.contains(question), "{heading}: {error}");
        assert!(error.contains("--column D=ignore"), "{error}");
        for flags in ["--column D=ignore", "--ignore-other-columns"] {
            assert_eq!(answering(&table, flags).unwrap().layout.items.len(), 3);
        }
    }
}

#[test]
fn plain_columns_of_other_data_need_no_answer() {
    for (heading, values) in [
        ("Weight", ["9", "2", "1"]),
        ("Power", ["0.4 kW", "16 kW", ""]),
        ("kW", ["4", "1.5", "0"]),
        ("Anschluss (kVA)", ["4", "2", "2"]),
        ("Feed (m/min)", ["4", "2", "2"]),
        ("Footprint (sq ft)", ["8", "6", "0.5"]),
        ("Service cost", ["8", "6", "5"]),
        ("Paino", ["900", "250", "120"]),
        ("Operators", ["0", "0.5", "1"]),
        ("Dust collection", ["yes", "no", "no"]),
        ("Bought from", ["Acme", "Acme", "auction"]),
        ("Location", ["north", "north", "south"]),
        ("Model", ["10x20", "4x6", "B2"]),
        ("Bought", ["12/05/2024", "1/2/2020", ""]),
        ("Pos", ["1", "2", "3"]),
        ("Height (mm)", ["1800", "900", "2000"]),
    ] {
        let opened = answering(with_column(heading, values), "").unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(names(&opened.layout), ["Lathe", "Bench", "Rack"]);
        assert!(opened.notes[0].starts_with("Not read") && opened.notes[0].contains(heading), "{:?}", opened.notes);
    }
}

#[test]
fn plain_notes_are_kept_with_their_items() {
    let notes = ["2 m cable", "old", "from hall 2"];
    let opened = answering(with_column("Notes", notes), "").unwrap();
    assert_eq!(Vec::from_iter(opened.layout.items.iter().map(|item| item.note.as_str())), notes);
}

#[test]
fn answers_give_the_sides_and_the_counts() {
    let table = "Tool,Width (in),Depth (in),Infeed (in),Outfeed (in),Sides (in)\nRip saw,44,30,90,80,20";
    let layout = answering(table, "--column D=front --column E=back").unwrap().layout;
    assert_eq!(clearances(&layout), ["20", "20", "90", "80"]);
    let error = answering(table, "--column D=sides --column E=back").unwrap_err();
    assert!(error.starts_with("column F (Sides (in)): column D (Infeed (in)) has taken its side"), "{error}");
    let counted = answering(with_column("Number", ["3", "2", "1"]), "--column Number=quantity").unwrap();
    assert_eq!(counted.layout.items.len(), 6);
}

#[test]
fn the_advice_names_a_column_so_that_it_is_found() {
    let table = "Name,W,D,Infeed\nSaw,2,1,3";
    assert!(answering(table, "").unwrap_err().contains("--column \"Infeed\"=SIDE"));
}

#[test]
fn top_is_overhead_beside_a_machines_own_height() {
    for table in [
        "Name,Width,Depth,Height,Front clearance,Side clearance,Top clearance\nOven,8,6,20,10,2,5",
        "Name,Size (WxDxH),Front,Sides,Top\nOven,8x6x20,10,2,5",
        "Name,Width,Depth,Front,Sides,Rear,Top,Bottom\nOven,8,6,10,2,0,5,1",
        "Name,Breite,Tiefe,Höhe,Vorne,Seitlich,Oben\nOfen,8,6,20,10,2,5",
    ] {
        let opened = answering(table, "").unwrap();
        assert_eq!(clearances(&opened.layout), ["2", "2", "10", "0"], "{table}");
        assert!(opened.notes.iter().any(|note| note.contains("overhead")));
    }
    for table in ["Name,Width,Depth,Front,Top\nOven,8,6,10,5", "Name,W,D,H,Top,Bottom\nOven,8,6,20,5,1"] {
        assert!(answering(table, "").unwrap_err().contains("behind the machine, or overhead?"), "{table}");
    }
}

#[test]
fn the_right_to_turn_is_read_either_way_round() {
    for table in [
        "ID,WIDTH,HEIGHT,ORIENTED,COPIES,PROFIT\n0,3,8,0,1,5\n1,8,1,1,1,2",
        "Name,Width,Depth,Rotation\nA,3,8,yes\nB,8,1,no",
        "Name,Width,Depth,Fixed orientation\nA,3,8,no\nB,8,1,yes",
    ] {
        let items = answering(table, "").unwrap().layout.items;
        assert_eq!([&items[0].rotations[..], &items[1].rotations[..]], [&Rotation::ALL[..], &[]], "{table}");
    }
}

#[test]
fn unmeasured_rows_are_skipped_at_once_and_names_tell_the_rows_apart() {
    let table =
        "zone,thing,D,H,W,photo\nclay,kiln,30,40,32,a\nclay,wheel,?,?,?,b\nclay,shelf,12,-,48,c\nprint,press,tbd,,,d";
    let error = answering(table, "").unwrap_err();
    assert!(error.ends_with("all 2 rows without sizes, use --skip-unmeasured or --skip-rows 3,5"), "{error}");
    let layout = answering(table, "--skip-unmeasured").unwrap().layout;
    assert_eq!((names(&layout), sizes(&layout)), (vec!["kiln", "shelf"], vec!["32 × 30".into(), "48 × 12".into()]));
    let misspelt = table.replace("48", "4B");
    assert!(answering(misspelt, "--skip-unmeasured").unwrap_err().contains("correct the cell, or use --skip-rows 4"));
}

#[test]
fn no_row_with_sizes_is_dropped_as_a_title() {
    let table = "Kone,Koko (m)\nSorvi,4 x 2\nPenkki,3 x 2";
    assert_eq!(sizes(&answering(table, "").unwrap().layout), ["4 × 2 m", "3 × 2 m"]);
    assert_eq!(names(&answering("Lathe,4 x 2\nBench,3 x 2", "").unwrap().layout), ["Lathe", "Bench"]);
    let above = "Press,3,2\nname,width,depth\nSaw,2,1";
    assert!(answering(above, "").unwrap_err().starts_with("row 1: has sizes but stands above the table"));
    assert_eq!(names(&answering(above, "--skip-rows 1").unwrap().layout), ["Saw"]);
    let second = "name,width (m),depth (m)\nSaw,2,1\nname,width (mm),depth (mm)\nVice,200,100";
    assert!(answering(second, "--skip-unmeasured").unwrap_err().starts_with("row 3: starts a table with other"));
}

#[test]
fn a_unit_that_is_stated_anywhere_is_never_lost() {
    let plain = "name,width,depth\nSaw,240,110\n";
    for table in [
        format!("{plain}All sizes in cm"),
        format!("{plain}# Dimensions: cm"),
        format!("Hall 2,May,rev. B,Sizes are centimetres\n{plain}"),
        format!("Unit:,cm\nHall of 20 m\n{plain}"),
        "name,width,depth\nBig ones (cm)\nSaw,240,110".to_owned(),
        "name,width,depth,measured in\nSaw,240,110,cm".to_owned(),
        "name (all sizes in cm),width,depth\nSaw,240,110".to_owned(),
        format!("Shop list - centimetres\n{plain}"),
        "name,cm width,depth cm max\nSaw,240,110".to_owned(),
        "name,widthcm,\"depth, см\"\nSaw,240,110".to_owned(),
        "設備,幅×奥行（cm）\nSaw,240×110".to_owned(),
        "Kone,Koko\n,cm\nSaw,240 x 110".to_owned(),
        "Sizes are in cm.\n\n| name | size |\n|-|-|\n| Saw | 240 x 110 |".to_owned(),
    ] {
        let layout = answering(&table, "--unit m").unwrap_or_else(|error| panic!("{table}: {error}")).layout;
        assert_eq!(sizes(&layout), ["2.4 × 1.1 m"], "{table}");
    }
    let layout = answering("Clearances in mm\nname,width,depth,front\nSaw,2,1,800", "--unit m").unwrap().layout;
    assert_eq!((sizes(&layout)[0].as_str(), clearances(&layout)[2].as_str()), ("2 × 1 m", "0.8"));
}

#[test]
fn a_unit_in_doubt_is_asked_about() {
    for (table, cause) in [
        ("Sizes in cm\nname,width,depth\nSaw,240,110\nAll in mm", "names cm and mm"),
        ("Sizes in yards\nname,width,depth\nSaw,240,110", "the unit `yards`"),
        ("name,width (tum),depth (tum)\nSaw,240,110", "is `tum` a unit?"),
    ] {
        let error = answering(table, "--unit m").unwrap_err();
        assert!(error.contains(cause) && error.contains("--column B=mm"), "{error}");
        let layout = answering(table, "--unit m --column B=cm --column C=cm").unwrap().layout;
        assert_eq!(sizes(&layout), ["2.4 × 1.1 m"]);
    }
    let error = answering("name,width (mm),depth (mm),unit\nSaw,240,110,cm", "").unwrap_err();
    assert!(error.contains("the column is in mm but the row in cm"), "{error}");
    let error = answering("name,width,unit,depth,unit\nSaw,2,m,110,cm", "").unwrap_err();
    assert!(error.starts_with("column E (unit): which lengths"), "{error}");
}
