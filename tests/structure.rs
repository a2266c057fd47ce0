//! What the source promises about itself: its layers, and which dependencies are optimised.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Each top-level module with those that it may use, all of which stand above it here.
const LAYERS: [(&str, &str); 14] = [
    ("assets", ""),
    ("stop", ""),
    ("native", "stop"),
    ("layout", "stop"),
    ("scene", "stop layout"),
    ("tracing", "stop layout"),
    ("problem", "stop layout"),
    ("formulation", "stop layout problem"),
    ("ideal", "stop native layout formulation"),
    ("solve", "stop native layout problem formulation ideal"),
    ("files", "assets stop native layout scene tracing formulation ideal solve"),
    ("cli", "stop layout scene problem formulation ideal solve files"),
    ("app", "stop layout scene problem formulation ideal solve files"),
    ("ui", "assets stop native layout scene tracing problem formulation ideal solve files app"),
];

/// The direct dependencies that are left unoptimised. They wait on the system, run once, or are generic, so that
/// their loops are compiled with ours.
const COLD: &str = "cfb clap crossbeam-channel ctrlc dirs eframe egui-winit egui_extras egui_plot fearless_simd \
                    good_lp highs indicatif rfd rust_xlsxwriter serde serde_path_to_error softbuffer tempfile \
                    thiserror wild winit zip";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Tests may use any module, so their files are left out.
fn product_files(path: &Path) -> Vec<PathBuf> {
    let stem = path.file_stem().unwrap().to_string_lossy();
    if stem.ends_with("tests") || stem == "testing" {
        return Vec::new();
    }
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| product_files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn each_module_uses_only_the_layers_that_it_may() {
    let source = root().join("src");
    for file in product_files(&source).iter().filter(|file| file.extension().is_some_and(|it| it == "rs")) {
        let top = Path::new(file.strip_prefix(&source).unwrap().iter().next().unwrap());
        let module = top.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let (_, allowed) = LAYERS.iter().find(|(name, _)| *name == module).expect("a new module needs a layer");
        let text = fs::read_to_string(file).unwrap();
        let product = text.split("mod tests {").next().unwrap();
        for path in product.split("crate::").skip(1) {
            let used = path.split(|letter: char| !letter.is_ascii_alphabetic()).next().unwrap();
            let is_allowed = used == module || allowed.split_whitespace().any(|name| name == used);
            assert!(is_allowed, "{} uses crate::{used}", file.display());
        }
    }
}

#[test]
fn the_layers_have_no_circle() {
    for (place, (module, allowed)) in LAYERS.iter().enumerate() {
        for used in allowed.split_whitespace() {
            assert!(LAYERS[..place].iter().any(|(name, _)| *name == used), "{used} is not below {module}");
        }
    }
}

#[test]
fn each_direct_dependency_is_either_optimised_or_known_to_be_cold() {
    let manifest = fs::read_to_string(root().join("Cargo.toml")).unwrap();
    let mut table = "";
    let mut direct = BTreeSet::new();
    let mut hot = BTreeSet::new();
    for line in manifest.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let name = line.trim_start_matches('"').split([' ', '.', '@', '"']).next().unwrap();
        if line.starts_with('[') {
            table = line;
        } else if table == "[dependencies]" || table.ends_with(".dependencies]") {
            direct.insert(name);
        } else if table == "[profile.release.package]" && line.contains("opt-level") && !line.ends_with("= 0") {
            hot.insert(name);
        }
    }
    let unoptimised: BTreeSet<&str> = direct.difference(&hot).copied().collect();
    assert_eq!(unoptimised, COLD.split_whitespace().collect(), "give a crate an opt-level, or list it as cold");
}
