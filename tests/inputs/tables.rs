//! Tables of machines and of flows.

use crate::{Folder, folder};
use serde_json::json;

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
