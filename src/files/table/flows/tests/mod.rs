mod random;

use super::*;
use crate::files::reading::limits;
use crate::files::table::{Table, write};
use crate::layout::{Footprint, Item, Layout, Length, Unit};
use crate::testing::document;

/// What every table below says.
const FLOWS: [&str; 3] = ["CNC-1>Paint booth 2.5", "Gate>Saw 12.5", "Saw>CNC-1 12.5"];

fn shop() -> Layout {
    let item = |name: &str| format!(r#"{{"name": "{name}", "width": 1, "height": 1}}"#);
    document(&format!(
        r#""room": {{"width": 9, "height": 9}}, "items": [{}],
        "doors": [{{"name": "Gate", "x": 0, "y": 0, "width": 1, "height": 1}}]"#,
        ["Saw", "CNC-1", "Paint booth", "Drill, big"].map(item).join(",")
    ))
}

fn added(layout: &Layout, text: &str, flags: &[&str]) -> Result<(Layout, Vec<String>), String> {
    #[derive(clap::Parser)]
    struct Line {
        #[command(flatten)]
        options: FlowOptions,
    }
    let line = <Line as clap::Parser>::parse_from(["flows", "--flows", "file"].iter().chain(flags));
    let mut layout = layout.clone();
    let notes = line.options.add_flows(&Table::from_text(text)?, &mut layout)?;
    Ok((layout, notes))
}

fn listed(layout: &Layout) -> Vec<String> {
    let flows = layout.flows.iter().map(|it| format!("{}>{} {}", layout.name(it.from), layout.name(it.to), it.amount));
    flows.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn flows(text: &str, flags: &[&str]) -> Vec<String> {
    listed(&added(&shop(), text, flags).unwrap_or_else(|error| panic!("{text}: {error}")).0)
}

fn refusal(text: &str) -> String {
    added(&shop(), text, &[]).map(|(layout, _)| listed(&layout)).unwrap_err()
}

#[test]
fn every_form_gives_the_same_flows() {
    use Form::{Chart, Pairs, Routes, Steps};
    for (form, table) in [
        (Pairs, "from,to,amount\nGate,Saw,12.5\nSaw,CNC-1,10\nSaw,CNC-1,2.5\nCNC-1,Paint booth,2.5\nSaw,Gate,0"),
        (Pairs, "Gate\tsaw\t12,5\nSAW\tcnc-1\t12,5\nCNC-1\tPaint  booth\t2,5"),
        (
            Pairs,
            "Week 9\nTrips per day;Nach;Von;Distance\n12,5;Saw;Gate;3\n12,5;CNC-1;Saw;4\n2,5;Paint booth;CNC-1;1\nTotal;;;",
        ),
        (
            Pairs,
            "Flows.\n\n|From|To|Volume|\n|-|-|-|\n|Gate|Saw|12.5 pallets|\n|Saw|CNC-1|**12.5**|\n|CNC-1|Paint booth|2.5|",
        ),
        (Chart, ",Saw,CNC-1,Paint booth,Remarks\nGate,12.5,,,new\nSaw,-,12.5,0\nCNC-1,,x,2.5"),
        (
            Chart,
            "From \\ To;Gate;Saw;CNC-1;Paint booth;Total\nGate;0;12,5;0;0;12,5\nSaw;0;0;12,5;0;12,5\nCNC-1;0;0;0;2,5;2,5\nTotal;0;12,5;12,5;2,5;27,5",
        ),
        (Chart, "To \\ From,Gate,Saw,CNC-1\nSaw,12.5,,\nCNC-1,,12.5,\nPaint booth,,,2.5"),
        (Chart, ",,To,,\n,,Saw,CNC-1,Paint booth\nFrom,Gate,12.5,,\n,Saw,,12.5,\n,CNC-1,,,2.5"),
        (Routes, "Part,Qty,Step 1,Step 2,Step 3,Step 4\nShaft,10,Gate,Saw,CNC-1,\nLid,2.5,Gate,Saw,CNC-1,Paint booth"),
        (Routes, "Op 10,Op 2,Op 20,Op 5,Part,Qty\nCNC-1,Gate,,Saw,Shaft,10\nCNC-1,Gate,Paint booth,Saw,Lid,2.5"),
        (Routes, "Product,1,2,3,4,5,Demand\nShaft,Gate,Saw,Saw,CNC-1,-,10\nLid,Gate,,Saw,CNC-1,Paint booth,2.5"),
        (Routes, "Part,Qty,Route\nShaft,10,Gate,Saw,CNC-1\nLid,2.5,Gate,Saw,CNC-1,Paint booth"),
        (Routes, "Part,Routing,Quantity\nShaft,Gate > Saw > CNC-1,10\nLid,Gate→Saw->CNC-1 → Paint booth,2.5"),
        (Routes, "Part;Sequence;Quantity\nShaft;Gate-Saw-CNC-1;10\nLid;Gate, Saw, CNC-1, Paint booth;2,5"),
        (Routes, "Shaft\t10\tGate Saw CNC-1\nLid\t2.5\tGate Saw CNC-1 Paint booth"),
        (
            Steps,
            "Part,Op,Work center,Qty\nLid,40,Paint booth,2.5\nShaft,10,Gate,10\nLid,5,Gate,2.5\nSHAFT.,20,Saw,10\nLid,20,Saw,2.5\nShaft,100,CNC-1,10\nLid,30,CNC-1,2.5",
        ),
        (
            Steps,
            "Part,Quantity,Operation,Machine\nShaft,10,Receive,Gate\n,,Saw,Saw\n,,Turn,CNC-1\nLid,2.5,Receive,Gate\n,,Saw,Saw\n,,Mill,CNC-1\n,,Coat,Paint booth",
        ),
    ] {
        assert_eq!(flows(table, &[]), FLOWS, "{table}");
        let table = Table::from_text(table).unwrap();
        let decision = Decision::new(&table, &shop(), &Given::default(), &Answers::default()).unwrap();
        assert_eq!((decision.offers[0].reading.form, decision.is_credible), (form, true));
    }
}

#[test]
fn a_list_of_machines_is_not_taken_for_flows() {
    for table in ["Saw,2,1\nCNC-1,3,2", "Machine,Qty,Leveys,Syvyys\nSaw,2,1,1", "Lathe\t2\t1"] {
        assert!(!Table::from_text(table).unwrap().looks_like_flows(&shop()), "{table}");
    }
}

#[test]
fn things_may_be_named_by_numbers() {
    let mut layout = shop();
    (1..).zip(&mut layout.items).for_each(|(number, item)| item.name = format!("{number}"));
    for table in [
        "from,to,amount\n1,2,3\n2,4,3",
        "1,2,3\n2,4,3",
        ",1,2,4\n1,0,3,0\n2,0,0,3",
        "Part,Qty,Route\n1,3,1-2-4",
        "Part,Qty,Op 1,Op 2,Op 3\n1,3,1,2,4",
        "Part,Step,Machine,Qty\n1,1,1,3\n1,3,4,3\n1,2,2,3",
    ] {
        assert_eq!(
            added(&layout, table, &[]).map(|it| listed(&it.0)),
            Ok(vec!["1>2 3".into(), "2>4 3".into()]),
            "{table}"
        );
    }
}

#[test]
fn faults_name_the_place_and_the_remedy() {
    for (table, message) in [
        ("from,to,amount\nGate,Saw,-3", "row 2, column C (amount): `-3` is negative"),
        ("from,to,amount\nGate,Saw,", "row 2, column C (amount): is empty"),
        ("from,to,amount\nGate,Saw,12 k", "row 2, column C (amount): `12 k` is not a number"),
        ("from,to,amount\nGate,Saw,1 t\nSaw,Gate,300 kg", "row 3, column C (amount): `300 kg` counts in another"),
        ("from;to;amount\nGate;Saw;1.200", "row 2, column C (amount): `1.200` is ambiguous"),
        ("from,to,amount\nGate,Saw,12,5", "column D: it has no heading"),
        ("from,to,amount\nGate,Saw,2 dozen", "row 2, column C (amount): `2 dozen` is not a number"),
        ("Part,Qty,Lot size,Route\nA,5,0,Gate > Saw", "row 2, column C (Lot size): `0` is no batch size"),
        (",Saw,Gate\nSaw,,A\nGate,E,", "row 3, column B (Saw): `E` differs from the rating"),
        (",Saw,Gate\nSaw,,-1\nGate,2,", "row 2, column C (Gate): `-1` is negative"),
        (",Saw,Gat\nSaw,,1\nGate,2,", "row 1, column C (Gat): nothing in the layout is called `Gat`"),
        ("Part,Qty,Route\nLid,2,Gate > Sow > CNC-1", "row 2, column C (Route): nothing in the layout is called `Sow`"),
        ("Part,Qty,Op1,Op2,Op3\nLid,2,Gate,Saw,Pain", "row 2, column E (Op3): nothing in the layout is called `Pain`"),
        (
            "Part,Op,Machine,Qty\nA,1,Gate,2\nA,2,Saw,2\nA,3,CNC-1,2\nA,1,Gate,2",
            "row 5, column B (Op): row 2 gives this",
        ),
        ("Part,Op,Machine,Qty\nA,1,Gate,2\nB,1,Gate,\nB,2,Saw,", "row 3, column D (Qty): no step of this part has an"),
        ("from,to,amount\nGate,Saw,0", "the table has no flows"),
    ] {
        let error = refusal(table);
        assert!(error.starts_with(message), "{table}: {error}");
    }
}

/// The options that a question offers, each set with the flows that it gives.
fn offered(layout: &Layout, text: &str) -> Vec<Option<Vec<String>>> {
    let question = added(layout, text, &[]).map(|(layout, _)| listed(&layout)).expect_err(text);
    let lines = question.lines().filter(|line| line.starts_with("  --flow-form"));
    lines
        .map(|line| added(layout, text, &Vec::from_iter(line.split_whitespace())).ok().map(|it| listed(&it.0)))
        .collect()
}

#[test]
fn rival_readings_are_offered_with_the_options_that_choose_them() {
    for (table, readings) in [
        ("from,to,trips,volume\nGate,Saw,1,2", &["Gate>Saw 1", "Gate>Saw 2"][..]),
        ("from,to,distance\nGate,Saw,7", &["Gate>Saw 1", "Gate>Saw 7"]),
        ("Part,Demand,Batch,Route\nLid,8,2,Gate > Saw", &["Gate>Saw 4", "Gate>Saw 8"]),
        ("Part,Qty,Route 1,Route 2\nLid,8,Gate > Saw,Gate > CNC-1", &["Gate>Saw 8", "Gate>CNC-1 8"]),
        (",Saw,Gate\nSaw,,1\nGate,,\n\n,Saw,Gate\nSaw,,2\nGate,,", &["Saw>Gate 1", "Saw>Gate 2"]),
        (",Saw,Gate,,,Saw,Gate\nSaw,,1,,Saw,,2\nGate,,,,Gate,,", &["Saw>Gate 1", "Saw>Gate 2"]),
        ("Distances\n,Saw,Gate\nSaw,,9\nGate,,", &["Saw>Gate 9"]),
        ("Machine,Qty\nGate,2\nSaw,2", &["Gate>Saw 2"]),
    ] {
        let flows: Vec<String> = offered(&shop(), table).into_iter().flatten().map(|flows| flows.concat()).collect();
        assert_eq!(flows, readings, "{table}");
    }
    assert!(
        refusal("Part,Qty,First,Then,Last\nLid,2,Gate,Saw,Pain").contains("nothing in the layout is called `Pain`")
    );
    let distances = ",Gate,Saw,CNC-1,Paint booth\nGate,0,1,2,3\nSaw,1,0,1,2\nCNC-1,2,1,0,1\nPaint booth,3,2,1,0";
    assert!(refusal(distances).starts_with("this chart may hold distances"));
}

#[test]
fn whatever_is_assumed_or_left_out_gets_a_note() {
    for (table, note) in [
        ("from,to,amount,cost\nGate,Saw,2,9", "Numbers that are not used: column D (cost)"),
        ("from,to,amount\nGate,Saw,2\nSaw,Gate,0\nCNC-1,Saw,0", "Rows 3, 4 are left out: its amount is 0"),
        ("from,to,amount\nGate,Saw,2\nSaw,saw,3", "Row 3 is left out: it stays in one place"),
        ("Part,Machine,Qty\nA,Gate,2\nA,Saw,2", "so they are taken in the order of the rows"),
        ("Part,Machine,Next machine,Qty\nA,Gate,Saw,2\nA,Saw,,2", "Row 3 is left out: nothing comes next"),
        (",Saw,Gate\nSaw,4,\nGate,2,", "The numbers on the diagonal move nothing"),
        ("Saw,Gate,\n2,,Gate\n,,Saw", "Read as a from-to chart, From in column C"),
    ] {
        let (layout, notes) = added(&shop(), table, &[]).unwrap_or_else(|error| panic!("{table}: {error}"));
        assert_eq!(listed(&layout), ["Gate>Saw 2"], "{table}");
        assert!(notes.iter().any(|it| it.contains(note)), "{table}: {notes:?}");
    }
}

#[test]
fn hidden_rows_count_with_a_note() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row_matrix(0, 0, [["From", "To", "Trips"], ["Gate", "Saw", "2"], ["Gate", "Saw", "3"]]).unwrap();
    sheet.set_row_hidden(2).unwrap();
    let mut layout = shop();
    let table = Table::from_workbook(&workbook.save_to_buffer().unwrap()).unwrap();
    let notes = FlowOptions::default().add_flows(&table, &mut layout).unwrap();
    assert_eq!(listed(&layout), ["Gate>Saw 5"]);
    assert_eq!(notes.last().unwrap(), "Row 3 is hidden in the spreadsheet, and read all the same");
}

#[test]
fn ratings_count_once_on_their_scale_and_x_keeps_things_apart() {
    let chart = ",Gate,Saw,CNC-1\nGate,x,A/1,X\nSaw,a,x,O\nCNC-1,X,O,x";
    let (layout, _) = added(&shop(), chart, &["--flow-apart", "3", "--flow-scale", "4,3,2,1,0"]).unwrap();
    assert_eq!(listed(&layout), ["Gate>Saw 4", "Saw>CNC-1 1"]);
    let [rule] = layout.distances[..] else { panic!("{:?}", layout.distances) };
    assert_eq!((rule.between.map(|end| layout.name(end)), rule.at_least), (["Gate", "CNC-1"], Some(Length::METRE * 3)));
}

#[test]
fn either_of_two_machines_gets_half() {
    for table in [
        "Part,Qty,Route\nA,8,Gate > Saw or CNC-1",
        "Part,Qty,Op 1,Op 2\nA,8,Gate,Saw/CNC-1",
        "Part,Op,Machine,Qty\nA,10,Gate,8\nA,20,Saw,4\nA,20,CNC-1,4",
        "Part,Gate,Saw,CNC-1,Qty\nA,1,2,2,8",
    ] {
        assert_eq!(flows(table, &[]), ["Gate>CNC-1 4", "Gate>Saw 4"], "{table}");
    }
}

#[test]
fn an_unknown_name_is_reported_once_with_the_nearest() {
    let table = "from,to,amount\nGate,Paint,2\nPaint,Saw,3\nSaw,Plater,4";
    let error = refusal(table);
    let first = "row 2, column B (to): nothing in the layout is called `Paint`; did you mean `Paint booth`? \
        (if so, use --flow-name \"Paint=Paint booth\")";
    assert_eq!((error.lines().next(), error.lines().count()), (Some(first), 3));
    let answers = ["--flow-name", "Paint=Paint booth", "--flow-name", "Plater="];
    assert_eq!(flows(table, &answers), ["Gate>Paint booth 2", "Paint booth>Saw 3"]);
}

#[test]
fn options_answer_what_a_flow_table_leaves_open() {
    assert_eq!(flows("from,to,trips,volume\nGate,Saw,1,2", &["--flow-column", "volume=amount"]), ["Gate>Saw 2"]);
    assert_eq!(flows("from;to;amount\nGate;Saw;1.200", &["--flow-decimal", "comma"]), ["Gate>Saw 1200"]);
    assert_eq!(flows("from,to,amount\nGate,Saw,1\nSee over", &["--flow-skip-rows", "3"]), ["Gate>Saw 1"]);
    assert_eq!(flows("from,to,amount\nGate,Saw,1\nSee,over\nand,out", &["--flow-skip-rows", "3-9"]), ["Gate>Saw 1"]);
    assert_eq!(flows("Route;Qty\nSaw, Drill, big, Gate;2", &[]), ["Drill, big>Gate 2", "Saw>Drill, big 2"]);
    let turned = ["--flow-form", "chart", "--flow-column", "A=to"];
    assert_eq!(flows(",Gate\nSaw,1", &turned), ["Gate>Saw 1"]);
}

#[test]
fn flows_are_added_or_replace_and_come_from_an_exported_table_too() {
    let first = added(&shop(), "Gate,Saw,2\nSaw,CNC-1,1", &[]).unwrap().0;
    assert_eq!(listed(&added(&first, "Gate,Saw,3", &[]).unwrap().0), ["Gate>Saw 5", "Saw>CNC-1 1"]);
    assert_eq!(listed(&added(&first, "Gate,Saw,3", &["--replace-flows"]).unwrap().0), ["Gate>Saw 3"]);
    let exported = String::from_utf8(write(&first, b',').unwrap()).unwrap();
    assert_eq!(added(&shop(), &exported, &[]).unwrap().0, first);
}

#[test]
fn too_many_flows_and_too_many_unknown_names_are_refused() {
    let names: Vec<String> = (0..143).map(|number| format!("M{number}")).collect();
    let items = names.iter().map(|name| Item::new(name, Footprint::bare([Length::METRE; 2]))).collect();
    let layout = Layout { items, ..Layout::new(Unit::M, Length::METRE, None) };
    let row = |from: &String| names.iter().fold(from.clone(), |row, to| row + if from == to { "," } else { ",1" });
    let chart = format!(",{}\n{}", names.join(","), names.iter().map(row).collect::<Vec<_>>().join("\n"));
    let error = added(&layout, &chart, &[]).unwrap_err();
    assert!(error.starts_with(&format!("too many flows; the limit is {}", limits::FLOWS)), "{error}");
    assert!(refusal(&chart).contains("and 90 more"), "{}", refusal(&chart));
}
