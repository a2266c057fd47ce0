//! Rooms that invite a false verdict.

use crate::folder;
use serde_json::json;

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
