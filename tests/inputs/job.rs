//! A planner's job, from the register to a proposal that pays.

use crate::{Folder, copy_of, folder};
use serde_json::{Value, json};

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
