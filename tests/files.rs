//! Files through the command line, from a folder far from the checkout.

mod common;

use common::Folder;
use serde_json::Value;

#[test]
fn thirty_rows_go_from_a_workbook_to_a_solved_and_printed_plan() {
    let (folder, mut workbook, mut random) =
        (Folder::new(), rust_xlsxwriter::Workbook::new(), fastrand::Rng::with_seed(4));
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, "Machines for hall 2").unwrap();
    sheet.write_row(2, 0, ["Machine", "Width (mm)", "Depth (mm)", "Front (mm)", "Supplier"]).unwrap();
    for row in 3..33 {
        sheet.write(row, 0, format!("Press {row}")).unwrap().write(row, 4, "Acme").unwrap();
        sheet.write_row(row, 1, [0; 3].map(|_| 100 * random.u32(6..25))).unwrap();
    }
    folder.write("list.xlsx", workbook.save_to_buffer().unwrap());

    let solve = "solve list.xlsx --room-width 18 --unit m --time-limit 0.3 --threads 1 --output";
    assert!(folder.succeed(&format!("{solve} hall.json")).errors.contains("Not read: column E (Supplier)"));
    assert_eq!(folder.json("hall.json")["items"].as_array().unwrap().len(), 30);
    assert!(folder.succeed("check hall.json").out.starts_with("Valid"));
    assert_eq!(folder.succeed("convert hall.json hall.pdf --paper A3").errors, "");
    folder.succeed(&format!("{solve} direct.pdf"));
    assert!(["hall.pdf", "direct.pdf"].iter().all(|name| folder.read(name).starts_with(b"%PDF")));
}

#[test]
fn the_extension_chooses_the_format() {
    let folder = Folder::new();
    for (name, start) in
        [("a.SVG", &b"<?xml"[..]), ("a.png", b"\x89PNG"), ("a.dxf", b"  0\r\nSECTION"), ("a.tsv", b"name\twidth")]
    {
        folder.succeed(&format!("convert machine-shop {name}"));
        assert!(folder.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn positions_come_back_from_csv_without_loss() {
    let folder = Folder::new();
    for line in ["convert wood-shop first.json", "convert first.json shop.csv", "convert shop.csv second.json"] {
        assert_eq!(folder.succeed(line).errors, "");
    }
    assert_eq!(folder.read("first.json"), folder.read("second.json"));
}

#[test]
fn options_answer_what_a_table_leaves_open() {
    let folder = Folder::new();
    folder.write("list.csv", b"name;width;height;Chip clearance\n\xA3awa;1,200;800;50\nTo be confirmed\n");
    let mut line = "convert list.csv out.json --encoding windows-1250 --unit mm".to_owned();
    for (complaint, answer) in [
        ("list.csv: column D (Chip clearance): which side", "--column D=top"),
        ("list.csv: row 2, column B (width): `1,200` is ambiguous", "--decimal point"),
        ("list.csv: row 3, column B (width): is empty", "--skip-rows 3"),
        ("give it with --room-width", "--room-width 9m"),
    ] {
        let run = folder.run(&line);
        assert!(run.code == Some(2) && run.errors.contains(complaint), "{}", run.errors);
        line = format!("{line} {answer}");
    }
    folder.succeed(&line);
    let saved = folder.json("out.json");
    assert_eq!(saved["items"][0]["name"], "Ława");
    assert_eq!(
        [&saved["room"]["width"], &saved["items"][0]["width"], &saved["items"][0]["clearance"]["top"]],
        [9000, 1200, 50]
    );
}

#[test]
fn a_backdrop_is_scaled_by_one_distance_and_kept_in_the_document() {
    let folder = Folder::new();
    image::GrayImage::new(400, 300).save(folder.0.path().join("floor.png")).unwrap();
    let marks = "--backdrop-marks 20,0,120,0 --backdrop-distance 5m --backdrop-origin 20,280";
    folder.succeed(&format!("convert machine-shop traced.json --backdrop floor.png {marks}"));
    let backdrop = &folder.json("traced.json")["backdrop"];
    assert_eq!([&backdrop["x"], &backdrop["y"], &backdrop["width"]], [-1, -1, 20]);
    folder.succeed("convert traced.json bare.json --no-backdrop");
    assert!(folder.json("bare.json").get("backdrop").is_none());
}

#[test]
fn bad_requests_exit_with_2_and_leave_files_alone() {
    let folder = Folder::new();
    folder.write("kept.pdf", "an earlier plan");
    folder.write("list.csv", "Saw;13,75;2,5");
    folder.write("old.xls", b"\xD0\xCF\x11\xE0");
    folder.write("typo.json", r#"{"version": 1, "room": {"widht": 5}, "items": []}"#);
    std::fs::File::create(folder.0.path().join("huge.json")).unwrap().set_len(1 << 28).unwrap();
    for (line, message) in [
        ("convert typo.json kept.pdf", "typo.json: room.widht: unknown key `widht` at line 1"),
        ("convert huge.json kept.pdf", "huge.json: the file is too large; the limit is 128 MB"),
        ("convert old.xls kept.pdf", "save it as plain xlsx"),
        ("convert kept.pdf out.json", "this is not a PDF, or it is damaged"),
        ("convert machine-shop kept.pdf --scale 1:10", "does not fit A4"),
        ("convert machine-shop out.dwg", "out.dwg: the name must end in one of .pdf"),
        ("convert machine-shop out.dxf --paper a3", "apply to PDF, SVG and PNG only"),
        ("convert machine-shop nowhere/out.dxf", "could not be saved"),
        ("convert list.csv list.csv --room-width 20", "this is the input too"),
        ("check list.csv --room-width 20m", "name theirs with --unit"),
        ("check machine-shop --sheet Two", "apply to item tables only"),
    ] {
        let run = folder.run(line);
        assert!(run.code == Some(2) && run.errors.contains(message) && run.out.is_empty(), "{line}: {}", run.errors);
    }
    assert_eq!([folder.read("kept.pdf"), folder.read("list.csv")], [&b"an earlier plan"[..], b"Saw;13,75;2,5"]);
}

#[test]
fn flows_come_from_a_table_wherever_a_layout_is_read() {
    let folder = Folder::new();
    folder.write("list.csv", "name,width,height\nA,2,2\nB,2,2\nC,2,2");
    folder.write("flows.txt", "\tA\tB\tC\nA\t\t10\t5\nB\t\t\t1");
    folder.write("typo.csv", "from,to,amount\nA,Bb,1");
    let solved = folder.run("solve list.csv --room-width 6 --room-height 2 --flows flows.txt --json --output plan.csv");
    assert_eq!(serde_json::from_str::<Value>(&solved.out).unwrap()["cost"], 34, "{}", solved.errors);
    for (line, amount) in [("convert plan.csv out.json", 10), ("convert plan.csv out.json --flows flows.txt", 20)] {
        folder.succeed(line);
        assert_eq!(folder.json("out.json")["flows"][0]["amount"], amount);
    }
    let refused = folder.run("check plan.csv --flows typo.csv");
    assert!(refused.code == Some(2) && refused.errors.contains("typo.csv: row 2, column B (to): nothing in the"));
}
