//! The measures of transport.

use crate::folder;
use serde_json::{Value, json};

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
