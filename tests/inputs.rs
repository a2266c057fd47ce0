//! Small files that each stand for a kind of input which is easily misread, with their right values.

mod common;

use common::Folder;
use serde_json::{Value, json};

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

#[test]
fn flow_tables_give_their_cost_and_say_what_they_assume() {
    let folder = folder("flows");
    for (layout, table, cost, note) in [
        ("shop", "01-per-unit.csv", 36, "Numbers that are not used: column C (hours per unit)"),
        ("shop", "01b-qty-to-make.csv", 750, "Amount in column B (Qty To Manufacture)"),
        ("shop", "02-numeric-part.csv", 750, "in the order of the rows"),
        ("shop", "02b-odoo-bom-last.csv", 36, "each move counts 1"),
        ("shop", "03-from-to-long.csv", 750, "4 flows, 100 in all. The largest: Saw → Lathe 40"),
        ("shop", "04-alternate-route.csv", 750, "Not read: column D (Alternate routing)"),
        ("shop", "05-distances-first.xlsx", 750, "Sheet `Distances` is not read"),
        ("shop", "05b-side-by-side.xlsx", 750, "Numbers that are not used: column H"),
        ("shop", "06-from-on-top.xlsx", 750, "To in column B"),
        ("shop", "07-hours-as-order.csv", 750, "Order in column C (Seq)"),
        ("shop", "08-rel-pairs.csv --flow-apart 5m", 202, "on the scale A 64, E 16, I 4, O 1, U 0"),
        ("shop", "08b-rel-chart.csv --flow-apart 5m", 1020, "and 1 distance rule"),
        ("shop", "09-batch.csv", 750, "divided by its batch size"),
        ("shop", "10-two-charts.csv", 750, "6 rows below the table"),
        ("numbered", "11-bare-matrix.csv", 600, "the layout's items in their order"),
        ("shop", "14-diagonal.csv", 750, "diagonal"),
        ("copies", "15-either-machine.csv", 480, "an even share"),
        ("shop", "16-process-flow.csv", 750, "Step in column B"),
        ("shop", "17-numbers-on-top.csv", 750, "The numbers along the top"),
        ("numbered", "18-first-job-lost.csv", 43, "Step in columns B to D"),
        ("numbered", "18-first-job-lost.csv --flow-form routes --flow-column A=part", 43, "Part in column A"),
        ("numbered", "19-part-machine-matrix.csv", 32, "part-by-machine matrix"),
        ("shop", "20-total-out.csv", 750, "Row 5 is left out: it holds totals"),
        (
            "shop",
            "22-no-part-column.csv --flow-form steps --flow-column A=order --flow-column C=amount",
            750,
            "A new part begins",
        ),
    ] {
        let run = folder.run(&format!("check {layout}.json --json --flows {table}"));
        assert!(
            run.out.contains(&format!("\"cost\":{cost},")) && run.errors.contains(note),
            "{}{}",
            run.out,
            run.errors
        );
    }
    folder.refuse("check shop.json --flows 08-rel-pairs.csv", "how far apart must they be?");
    folder.refuse("check shop.json --flows 22-no-part-column.csv", "Choose a reading");
    folder.refuse("check shop.json --flows 23-half-distances.csv", "may hold distances");
    folder.refuse("check shop.json --flows 24-alternative-routes.csv", "tells one part's steps from the next");
    folder.refuse("check shop.json --flows 21-thousand.csv", "`4 thousand` is not a number");
    folder.refuse("check shop.json --flows 11-bare-matrix.csv", "its 4 rows are not the layout's 5 items");
    folder.refuse("check 03-from-to-long.csv", "with --flows");
    folder.refuse("check 14-diagonal.csv", "with --flows");
    folder.refuse("check 11b-qap.dat", "QAPLIB");
    folder.refuse("check 13-clearance-percent.csv --room-width 9m", "column D (Clearance (%))");
    let stores = &folder.converted("12-areas.csv --room-width 50m")["items"][0];
    assert_eq!([&stores["width"], &stores["height"]], [10.955, 10.955]);
}

#[test]
fn cells_are_read_as_their_spreadsheet_shows_them() {
    let folder = folder("tables");
    let items =
        |file: &str| folder.converted(&format!("{file} --room-width 200m"))["items"].as_array().unwrap().clone();
    assert_eq!(items("unit-in-text-style.ods")[1]["clearance"]["left"], 0.8);
    assert_eq!(items("true-zero-calc-on-save.xlsx")[1]["clearance"]["left"], 0);
    assert_eq!(items("quantity-float-noise.xlsx").len(), 4);
    assert_eq!(items("record-merged-over-rows.xlsx").len(), 2);
    assert_eq!(items("quoted-note-with-numbers.csv").len(), 2);
    let named = folder.converted("formatted-names.xlsx --room-width 200m --flows formatted-names-flows.csv");
    assert_eq!(named["flows"], json!([{"from": "M-007", "to": "0010", "amount": 5}]));
    folder.refuse("check error-stored-as-zero.ods --room-width 200m", "`#DIV/0!` is a spreadsheet error");
    folder.refuse("check built-in-percent.xls --room-width 200m", "%` is not a length");
}

#[test]
fn a_length_runs_along_the_front() {
    let folder = Folder::new();
    for (table, size) in [
        ("Name,Length,Width,Front\nLathe,3,1,2", [3, 1]),
        ("Name,L x W,Front\nLathe,3 x 1,2", [3, 1]),
        ("Name,Length,Width\nLathe,3,1", [1, 3]),
    ] {
        folder.write("list.csv", table);
        assert!(folder.succeed("convert list.csv out.json --room-width 9").errors.contains("The length in column B"));
        let lathe = &folder.json("out.json")["items"][0];
        assert_eq!([&lathe["width"], &lathe["height"]], size, "{table}");
    }
}

#[test]
fn a_register_gives_fronts_and_a_second_table_gives_positions() {
    let folder = copy_of("sample_layouts/sheet-metal-hall");
    folder.refuse("check today.xlsx --room-width 42m", "with --positions");
    let hall = folder.converted("register.xlsx --room-width 42m --positions today.xlsx");
    let item = |name: &str| hall["items"].as_array().unwrap().iter().find(|item| item["name"] == name).unwrap();
    assert_eq!([&item("Bandsaw")["access"], &item("Guillotine")["access"]], [&json!("bottom"), &Value::Null]);
    let routed = folder.succeed("convert out.json routed.json --flows register.xlsx").errors;
    assert!(routed.contains("sheet `Routings`") && routed.contains("an even share"), "{routed}");
    let place = |name: &str| ["x", "y", "rotation"].map(|key| item(name)[key].as_i64().unwrap_or(0));
    assert_eq!([place("Goods in"), place("Bandsaw")], [[500, 6500, 180], [25000, 21500, 0]]);
}

#[test]
fn a_whole_job_takes_four_commands() {
    let folder = copy_of("sample_layouts/sheet-metal-hall");
    folder.succeed(
        "convert hall.dxf today.json --room-at 21000,12000 --register register.xlsx --positions today.xlsx \
         --walkway 1.2m --aisle Forklift=0,10.5m,42m,3m --region Bay=0,16.4m,24m,7.2m --keep-in crane=Bay \
         --keep-together cell --keep-away noisy=Dispatch=12m --keep-near Inspection=Dispatch=30m --on-wall Compressor \
         --own-front all --costs 48,3600,40,EUR,week --returns-empty",
    );
    let today = folder.json("today.json");
    let count = |key: &str| today[key].as_array().unwrap().len();
    assert_eq!(["items", "doors", "obstacles", "flows", "products", "notes"].map(count), [23, 4, 6, 47, 8, 3]);
    let limits = json!([{"between": ["Noisy", "Dispatch"], "at_least": 12000},
        {"between": ["Inspection", "Dispatch"], "at_most": 30000}]);
    assert_eq!(today["distances"], limits);

    let search = "--lay-aisles 3 --aisle-width 2m --payback 5 --threads 1 --node-limit 100000 --time-limit inf";
    let proposal = &folder.printed(&format!("solve today.json {search} --output plan.json"))["proposal"];
    let figure = |key: &str| proposal[key].as_f64().unwrap();
    let saved = (figure("cost_today") - figure("cost")) / 1000.0 * 2.0 * 48.0 / 3600.0 * 40.0;
    assert!(figure("cost_today") == 22_122_700.0 && (saved - figure("saving_a_year")).abs() < 0.01, "{proposal}");
    folder.succeed("check plan.json");
    folder.succeed("convert plan.json proposal.pdf");
    folder.succeed("convert plan.json proposal.xlsx");
    assert!(folder.read("proposal.pdf").starts_with(b"%PDF") && folder.read("proposal.xlsx").starts_with(b"PK"));
}

/// Three machines in a row, of which the outer two exchange parts.
fn payback_case() -> (Folder, Value) {
    let folder = folder("ways");
    let cases = folder.json("cases.json");
    let document = cases.as_array().unwrap().iter().find(|case| case["name"] == "payback").unwrap()["document"].clone();
    folder.write("row.json", document.to_string());
    (folder, document)
}

#[test]
fn only_what_pays_is_moved() {
    let (folder, _) = payback_case();
    for (years, moves, cost) in [(2, 0, 40), (4, 2, 20)] {
        let solved = folder.printed(&format!("solve row.json --payback {years}"));
        assert_eq!([&solved["proposal"]["moves"], &solved["cost"]], [moves, cost], "{years} years");
        assert_eq!(solved["status"], "optimal");
    }
}

#[test]
fn a_pin_holds_where_it_was_set_although_moves_count_from_today() {
    let (folder, _) = payback_case();
    folder.succeed("solve row.json --payback 4 --output moved.json");
    let moved = folder.json("moved.json");
    let solved = folder.printed("solve moved.json --payback 0.1 --pin B");
    assert!(moved["items"][1]["x"] != 2 && solved["placements"][1]["x"] == moved["items"][1]["x"], "{solved}");
    assert_eq!(solved["proposal"]["moves"], 2);
}

#[test]
fn costs_that_cannot_be_used_are_refused_with_the_remedy() {
    let (folder, document) = payback_case();
    for (place, value, words) in [
        ("/items/1/move_cost", json!(-30), "negative"),
        ("/items/1/move_cost", Value::Null, "B has no move cost; give one"),
        ("/costs/hourly_rate", json!(-1), "negative"),
        ("/costs/metres_an_hour", json!(0), "3600"),
        ("/costs", Value::Null, "with --costs"),
    ] {
        let mut faulty = document.clone();
        *faulty.pointer_mut(place).unwrap() = value;
        folder.write("faulty.json", faulty.to_string());
        folder.refuse("solve faulty.json --payback 2", words);
    }
    folder.refuse("solve row.json --payback -2", "negative");
    folder.refuse("convert row.json row.xlsx", "has no baseline");
}

#[test]
fn names_stay_text_in_the_spreadsheet() {
    use calamine::{Data, Reader};
    let (folder, document) = payback_case();
    folder.write("row.json", document.to_string().replace("\"A\"", "\"=1+1\"").replace("\"C\"", "\"007\""));
    folder.succeed("solve row.json --payback 4 --output row.xlsx");
    let mut workbook = calamine::Xlsx::new(std::io::Cursor::new(folder.read("row.xlsx"))).unwrap();
    let flows = workbook.worksheet_range("Flows").unwrap();
    let [from, to] = ["=1+1", "007"].map(|name| Data::String(name.to_owned()));
    assert_eq!(flows[1], [from, to, Data::Float(10.0), Data::Float(4.0), Data::Float(2.0)]);
    assert!(workbook.worksheet_formula("Flows").unwrap().is_empty());
}

#[test]
fn rooms_at_the_edge_of_floating_point_get_no_false_verdict() {
    let folder = folder("rooms");
    let solved = |arguments: &str| folder.printed(&format!("solve {arguments} --threads 1"));
    let dearest = folder.succeed("solve tree-dearest.json --method su --json").out;
    assert!(dearest.contains("\"optimal\"") && dearest.contains("\"cost\":58369.374226710389,"), "{dearest}");
    let doubted = solved("highs-sbm-infeasible.json --method sb-m --engine highs");
    let is_unknown = doubted["status"] == "unknown" && doubted["reason"].as_str().unwrap().contains("floating point");
    assert!(is_unknown || doubted["cost"] == 10, "{doubted}");
    assert!(solved("highs-sbm-bound.json --method sb-m --engine highs")["bound"].as_f64() <= Some(3.0));
    assert_eq!(solved("odd-picometre.json")["cost"].as_f64().map(|cost| (cost * 1e9).round()), Some(2e9));
    // An item that cannot stay leaves for free.
    assert_eq!(solved("partial-moves.json --partial --most-moves 0")["left_out"], json!(["B"]));
}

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

#[test]
fn each_case_of_ways_has_its_cost_and_its_violations() {
    let folder = folder("ways");
    for case in folder.json("cases.json").as_array().unwrap() {
        folder.write("case.json", case["document"].to_string());
        let report = folder.printed("check case.json");
        let mut kinds: Vec<_> = report["violations"].as_array().unwrap().iter().map(|it| &it["kind"]).collect();
        kinds.dedup();
        let error = report["cost"].as_f64().zip(case["cost"].as_f64()).map_or(0.0, |(found, right)| found - right);
        assert_eq!((report["cost"].is_null(), json!(kinds)), (case["cost"].is_null(), case["violations"].clone()));
        assert!(error.abs() < 1e-6, "{}", case["name"]);
    }
}

#[test]
fn the_measure_is_chosen_on_the_command_line() {
    let folder = folder("ways");
    folder.write("cut.json", folder.json("cases.json")[2]["document"].to_string());
    let direct = folder.printed("check cut.json");
    assert_eq!([&direct["measure"], &direct["cost"], &direct["valid"]], [&json!("direct"), &json!(3), &json!(true)]);
    assert!(direct["notices"].as_array().unwrap().iter().any(|notice| notice["kind"] == "no-way"));
    let walked = folder.printed("check cut.json --measure walked");
    assert_eq!([&walked["cost"], &walked["violations"][0]["kind"]], [&Value::Null, &json!("no-way")]);

    assert_eq!(folder.printed("solve cut.json --measure walked")["status"], "infeasible");
    folder.write("wall.json", folder.json("cases.json")[0]["document"].to_string());
    let solved = folder.printed("solve wall.json --measure walked --time-limit 1 --output solved.json");
    assert_eq!([&solved["measure"], &folder.json("solved.json")["measure"]], ["walked"; 2]);
    assert_eq!(folder.printed("check solved.json")["cost"], solved["cost"]);
    assert_eq!(folder.converted("solved.json --measure direct")["version"], 2);
    folder.refuse("solve solved.json --method su", "measure transport directly");
    folder.refuse("convert solved.json model.lp", "measure transport directly");
    folder.refuse("check wood-shop --measure walked", "needs a walkway");
}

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
