//! The command line as scripts see it: flags, JSON fields, exit codes and signals.

use serde_json::{Value, json};
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

fn command(folder: &TempDir, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_elbowroom"));
    command.args(line.split_whitespace()).current_dir(folder).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn parts(output: Output) -> (i32, String, String) {
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn run(folder: &TempDir, line: &str) -> (i32, String, String) {
    parts(command(folder, line).output().unwrap())
}

fn run_json(folder: &TempDir, line: &str) -> (i32, Value) {
    let (code, printed, errors) = run(folder, &format!("{line} --json"));
    (code, serde_json::from_str(&printed).unwrap_or_else(|_| panic!("{printed}{errors}")))
}

fn folder_with(room: Value) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let item = |name| json!({"name": name, "width": 6, "height": 0.1, "clearance": {"top": 0.2}});
    let document = json!({"version": 1, "unit": "m", "room": room, "items": [item("A"), item("B")]});
    std::fs::write(folder.path().join("room.json"), document.to_string()).unwrap();
    folder
}

#[test]
fn every_method_and_engine_solves_and_its_output_passes_the_check() {
    let folder = folder_with(json!({"width": 10}));
    let (code, unplaced) = run_json(&folder, "check room.json");
    assert_eq!((code, &unplaced["valid"], &unplaced["violations"][0]["kind"]), (1, &json!(false), &json!("unplaced")));
    for options in [
        "",
        "--method su",
        "--method ru --engine highs",
        "--method sb-l --branching on",
        "--engine highs --static-bounds on",
    ] {
        let (code, result) = run_json(&folder, &format!("solve room.json --output solved.json {options}"));
        assert_eq!(code, 0);
        for (field, value) in
            [("status", json!("optimal")), ("rule", json!("separation")), ("height", json!(0.6)), ("bound", json!(0.6))]
        {
            assert_eq!(result[field], value, "{options}");
        }
        assert!(result["gap"] == 0.0 && result["seconds"].is_number() && result["nodes"].is_u64());
        assert!(
            result["placements"][0]["name"] == "A"
                && result["placements"][0]["x"] == 0
                && result["placements"][0]["rotation"] == 0
        );
        assert_eq!(
            run_json(&folder, "check solved.json"),
            (0, json!({"valid": true, "height": 0.6, "measure": "direct", "cost": 0, "violations": [], "notices": []}))
        );
    }
}

#[test]
fn exit_codes_tell_no_from_bad_input_from_no_answer() {
    let folder = folder_with(json!({"width": 10, "height": 0.5}));
    let (code, result) = run_json(&folder, "solve room.json --method sb-m");
    assert_eq!((code, &result["status"]), (1, &json!("infeasible")));
    assert!(result["reason"].as_str().unwrap().contains("0.6 m would do"));
    let (code, result) = run_json(&folder, "solve room.json --time-limit 0");
    assert_eq!((code, &result["status"]), (3, &json!("unknown")));
    for (line, cause) in [
        ("solve missing.json", "missing.json"),
        ("solve room.json --engine highs --cuts off", "root cuts"),
        ("solve room.json --time-limit -1", "zero or more seconds"),
        ("room.json", "DISPLAY"),
    ] {
        if cause != "DISPLAY" || cfg!(target_os = "linux") {
            let (code, printed, errors) = run(&folder, line);
            assert!(code == 2 && printed.is_empty() && errors.contains(cause), "{line}: {errors}");
        }
    }
}

#[test]
fn check_names_the_intruder_first_and_lists_crossings_as_notices() {
    let (code, report) = run_json(&tempfile::tempdir().unwrap(), "check clearance-lesson");
    assert_eq!((code, &report["violations"][0]["items"]), (1, &json!(["Intruder", "Occluded"])));
    assert_eq!(report["notices"][0]["kind"], "crossing");
}

#[test]
fn compare_runs_a_grid_on_a_generated_instance() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(&folder, "generate --items 5 --seed 3 --output five.json").0, 0);
    assert_eq!(
        run(&folder, "generate --items 5 --seed 3").1,
        std::fs::read_to_string(folder.path().join("five.json")).unwrap()
    );
    let (code, printed, _) =
        run(&folder, "compare five.json --method auto,su,sb-m --cuts on,off --csv --output rows.csv");
    assert_eq!((code, printed.lines().count(), printed.matches(",optimal,").count()), (0, 6, 5));
    assert_eq!(printed, std::fs::read_to_string(folder.path().join("rows.csv")).unwrap());

    let line = "compare five.json teaching-10 --method su,ru --seeds 2 --node-limit 3 --start greedy --summary";
    let (code, printed, _) = run(&folder, &format!("{line} --csv --output rows.csv"));
    let lines: Vec<Vec<&str>> = printed.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!((code, lines.len(), &lines[2][..4]), (0, 3, &["ru", "tree", "cuts + heur", "4"][..]));
    assert_eq!(std::fs::read_to_string(folder.path().join("rows.csv")).unwrap().matches(",1,greedy,").count(), 4);
    assert!(run(&folder, line).1.contains("geometric means"));
}

/// A line of three machines, drawn with the busiest at one end.
fn line_of_three(room_width: u32) -> TempDir {
    let item = |name, x| json!({"name": name, "width": 2, "height": 2, "x": x, "y": 0});
    let flow = |from, to, amount| json!({"from": from, "to": to, "amount": amount});
    let document = json!({
        "version": 2, "room": {"width": room_width, "height": 2}, "items": [item("A", 0), item("B", 2), item("C", 4)],
        "flows": [flow("A", "B", 10), flow("B", "C", 1), flow("A", "C", 5)],
    });
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("line.json"), document.to_string()).unwrap();
    folder
}

#[test]
fn flows_choose_the_objective_and_moves_can_be_limited() {
    let folder = line_of_three(6);
    assert_eq!(run_json(&folder, "check line.json").1["cost"], 42);
    for (options, objective, cost, bound) in [
        ("", "flow", 34, 34),
        ("--method sb-m", "flow", 34, 34),
        ("--objective height", "height", 42, 2),
        ("--most-moves 1", "flow", 42, 42),
        ("--most-moves 2", "flow", 34, 34),
    ] {
        let (code, result) = run_json(&folder, &format!("solve line.json {options}"));
        assert_eq!(
            (code, json!(["status", "objective", "cost", "bound", "height", "left_out"].map(|key| &result[key]))),
            (0, json!(["optimal", objective, cost, bound, 2, []])),
            "{options}"
        );
    }
    let (code, _, errors) = run(&folder, "solve line.json --method su --most-moves 1");
    assert!(code == 2 && errors.contains("Auto"), "{errors}");
}

#[test]
fn a_partial_layout_is_saved_while_the_verdict_is_on_the_whole() {
    let folder = line_of_three(5);
    let (code, result) = run_json(&folder, "solve line.json --partial --output part.json");
    let count = |key: &str| result[key].as_array().unwrap().len();
    assert_eq!((code, &result["status"], count("placements"), count("left_out")), (1, &json!("infeasible"), 2, 1));
    let violations = &run_json(&folder, "check part.json").1["violations"];
    assert_eq!((violations.as_array().unwrap().len(), &violations[0]["items"]), (1, &result["left_out"]));
}

fn optimum_by_highs(file: &std::path::Path) -> f64 {
    let mut model = highs::Model::new(highs::RowProblem::default());
    let path = std::ffi::CString::new(file.to_str().unwrap()).unwrap();
    #[allow(unsafe_code, reason = "HiGHS's own file reader is the other solver, and has no safe wrapper")]
    let status = unsafe { highs_sys::Highs_readModel(model.as_mut_ptr(), path.as_ptr()) };
    assert_eq!(status, highs_sys::STATUS_OK, "{file:?}");
    model.solve().objective_value()
}

const MODEL_FILES: [(&str, &str); 4] = [("su.lp", "su"), ("ru.mps", "ru"), ("sbl.mps", "sb-l"), ("sbm.lp", "sb-m")];

#[test]
fn an_exported_model_gives_the_least_transport_in_another_solver() {
    let folder = line_of_three(6);
    for (file, method) in MODEL_FILES {
        assert_eq!(run(&folder, &format!("convert line.json {file} --method {method}")).0, 0);
        assert!((optimum_by_highs(&folder.path().join(file)) - 34.0).abs() < 1e-3, "{file}");
    }
}

#[test]
fn an_exported_model_gives_the_same_optimum_in_another_solver() {
    let folder = tempfile::tempdir().unwrap();
    let mut room: Value = serde_json::from_str(&run(&folder, "generate --items 5 --seed 2").1).unwrap();
    room["room"]["width"] = json!(55);
    room["obstacles"] = json!([{"name": "Line\nbreak", "x": 20.5, "y": -3, "width": 4, "height": 9.1}]);
    std::fs::write(folder.path().join("room.json"), room.to_string()).unwrap();
    let optimum = run_json(&folder, "solve room.json").1["height"].as_f64().unwrap();
    for (file, method) in MODEL_FILES {
        assert_eq!(run(&folder, &format!("convert room.json {file} --method {method} --sequence-pairs on")).0, 0);
        assert!((optimum_by_highs(&folder.path().join(file)) - optimum).abs() < 1e-3, "{file}");
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("su.ord")).unwrap().lines().count(), 4 * 15);
}

#[cfg(target_os = "linux")]
mod signals {
    use super::*;
    use std::process::Child;

    fn wait_for<T>(mut found: impl FnMut() -> Option<T>) -> T {
        let pause = || std::thread::sleep(std::time::Duration::from_millis(10));
        (0..12_000).find_map(|_| found().or_else(|| (pause(), None).1)).expect("it never happened")
    }

    /// A solve that would take hours, and the process id of its worker.
    fn endless(folder: &TempDir, line: &str) -> (Child, String) {
        run(folder, "generate --items 40 --output forty.json");
        let child = command(folder, line).spawn().unwrap();
        let children = format!("/proc/{0}/task/{0}/children", child.id());
        let worker =
            wait_for(|| std::fs::read_to_string(&children).unwrap().split_whitespace().next().map(str::to_owned));
        (child, worker)
    }

    fn signal(name: &str, process: impl std::fmt::Display) {
        assert!(Command::new("sh").arg("-c").arg(format!("kill -{name} {process}")).status().unwrap().success());
    }

    fn has_ended(process: &str) -> bool {
        std::fs::read_to_string(format!("/proc/{process}/stat")).ok().is_none_or(|stat| stat.contains(") Z "))
    }

    const SOLVE: &str = "solve forty.json --method su --engine highs --sequence-pairs on --json";

    #[test]
    fn ctrl_c_prints_the_best_layout_and_ends_the_worker() {
        let folder = tempfile::tempdir().unwrap();
        let (child, worker) = endless(&folder, SOLVE);
        signal("INT", child.id());
        let (code, printed, _) = parts(child.wait_with_output().unwrap());
        let result: Value = serde_json::from_str(&printed).unwrap();
        assert_eq!(
            (code, &result["status"], result["placements"].as_array().unwrap().len()),
            (0, &json!("feasible"), 40)
        );
        assert!(has_ended(&worker));
    }

    #[test]
    fn a_worker_does_not_outlive_a_killed_parent() {
        let folder = tempfile::tempdir().unwrap();
        let (mut child, worker) = endless(&folder, SOLVE);
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success());
        wait_for(|| has_ended(&worker).then_some(()));
    }

    #[test]
    fn a_crashed_worker_costs_no_layout_and_is_reported() {
        let folder = tempfile::tempdir().unwrap();
        let (child, worker) = endless(&folder, SOLVE);
        signal("KILL", worker);
        let (code, printed, errors) = parts(child.wait_with_output().unwrap());
        assert!(code == 0 && printed.contains("\"feasible\"") && errors.contains("The solver failed"), "{errors}");
    }

    #[test]
    fn the_formulations_go_on_after_the_program_is_replaced() {
        let folder = folder_with(json!({"width": 10}));
        let program = folder.path().join("program");
        // Copied by another process, so that no other test's child inherits a handle that writes it.
        assert!(Command::new("cp").arg(env!("CARGO_BIN_EXE_elbowroom")).arg(&program).status().unwrap().success());
        assert!(Command::new("mkfifo").arg(folder.path().join("late.json")).status().unwrap().success());
        let mut solve = Command::new(&program);
        solve.args(["solve", "late.json", "--method", "su"]).current_dir(&folder).stdout(Stdio::piped());
        let child = solve.spawn().unwrap();
        let mut input = std::fs::File::create(folder.path().join("late.json")).unwrap();
        std::fs::remove_file(&program).and(std::fs::write(&program, "another version")).unwrap();
        std::io::copy(&mut std::fs::File::open(folder.path().join("room.json")).unwrap(), &mut input).unwrap();
        drop(input);
        assert!(parts(child.wait_with_output().unwrap()).1.starts_with("optimal"));
    }

    /// Only root can act as two users, so for anyone else this has nothing to try.
    #[test]
    fn a_save_respects_a_colleague_and_keeps_the_group() {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
        use std::os::unix::process::CommandExt;
        let (folder, colleague, user, team) = (tempfile::tempdir().unwrap(), 61_001, 61_002, 61_003);
        let (file, program) = (folder.path().join("shared.json"), folder.path().join("program"));
        std::fs::write(&file, "theirs").unwrap();
        if chown(&file, Some(colleague), Some(team)).and(chown(&folder, None, Some(user))).is_err() {
            return;
        }
        assert!(Command::new("cp").arg(env!("CARGO_BIN_EXE_elbowroom")).arg(&program).status().unwrap().success());
        // New files in this folder get its group, and not the team's.
        std::fs::set_permissions(&folder, PermissionsExt::from_mode(0o2777)).unwrap();
        let save_over = |mode: u32| {
            std::fs::set_permissions(&file, PermissionsExt::from_mode(mode)).unwrap();
            parts(
                Command::new(&program).args(["generate", "--output"]).arg(&file).uid(user).gid(team).output().unwrap(),
            )
        };
        let (code, _, errors) = save_over(0o644);
        assert!(code == 2 && errors.contains("another name") && std::fs::read(&file).unwrap() == b"theirs", "{errors}");
        assert_eq!(save_over(0o664).0, 0);
        assert_eq!((file.metadata().unwrap().gid(), file.metadata().unwrap().mode() & 0o777), (team, 0o664));
    }

    #[test]
    fn an_interrupted_comparison_keeps_its_finished_rows() {
        let folder = folder_with(json!({"width": 10}));
        let (child, _) = endless(&folder, "compare room.json forty.json --method su --output rows.csv");
        let rows = || std::fs::read_to_string(folder.path().join("rows.csv")).unwrap().lines().count();
        wait_for(|| (rows() == 2).then_some(()));
        signal("INT", child.id());
        let (code, _, errors) = parts(child.wait_with_output().unwrap());
        assert!(code == 3 && rows() == 2 && errors.contains("after 1 of 2 runs"), "{errors}");
    }
}

#[test]
fn a_homework_tells_the_formulations_apart_and_its_key_repeats() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    assert_eq!(run(&folder, "homework --students 2 --seed 6 --output class").0, 0);
    assert_eq!(run(&folder, "homework --seed 7 --output again").0, 0);
    assert_eq!(read("class/homework-7.json"), read("again/homework-7.json"));
    assert_ne!(read("class/homework-6.json"), read("class/homework-7.json"));
    assert!(read("class/homework-6.pdf").starts_with(b"%PDF") && read("class/answers.pdf").starts_with(b"%PDF"));
    let to_do: Value = serde_json::from_slice(&read("class/homework-6.json")).unwrap();
    assert!(to_do["runs"].as_array().unwrap().iter().all(|run| run["found"].is_null()));

    let nodes = |name: &str| -> Vec<u64> {
        let table = String::from_utf8(read(name)).unwrap();
        let column = table.lines().next().unwrap().split(',').position(|heading| heading == "nodes").unwrap();
        table.lines().skip(1).map(|line| line.split(',').nth(column).unwrap().parse().unwrap()).collect()
    };
    let all = nodes("class/answers.csv");
    assert_eq!(all[16..], nodes("again/answers.csv"));
    for plain in [&all[..4], &all[16..20]] {
        let (least, most) = (plain.iter().min().unwrap(), plain.iter().max().unwrap());
        assert!(*least >= 100 && *most >= 2 * least, "{plain:?}");
    }
    assert_eq!(run(&folder, "homework --output class/answers.pdf").0, 2);
}
