use super::*;

const SHOP: &str = r##"{"version": 1, "unit": "ft", "room": {"width": "30' 2\"", "height": 20}, "items": [
        {"name": "Saw", "width": 3, "height": "450 mm", "clearance": {"left": 0.5}, "x": 1, "y": 0, "rotation": 90,
         "rotations": [0, 90], "pinned": true, "color": "#3366cc"},
        {"name": "Fräse 旋盤", "width": 2, "height": 2}],
        "zones": [{"name": "Door", "x": -1, "y": 5, "width": 3, "height": 3}]}"##;

#[test]
fn saving_and_loading_changes_nothing_in_any_unit() {
    let mut layout = read(SHOP).unwrap();
    assert_eq!(layout.room.width, Unit::In.one() * 362);
    assert!(write(&layout).contains(r#""width": "30' 2\"""#));
    for unit in Unit::ALL {
        layout.unit = unit;
        assert_eq!(read(&write(&layout)).unwrap(), layout);
    }
}

#[test]
fn faults_name_the_place_and_the_cause() {
    for (good, bad, message) in [
        (r#""version": 1"#, r#""version": 4, "floors": 3"#, "version 4 is newer"),
        (r#""version": 1,"#, "", "missing field `version`"),
        (r#""width": 3, "height": "450"#, r#""width": -3, "height": "450"#, "item 1 (Saw), width: must be positive"),
        (r#""450 mm""#, r#""NaN""#, "item 1 (Saw), height: `NaN` is not a finite number"),
        (r#""450 mm""#, "1e999", "too large"),
        ("0.5", "-0.5", "left clearance: must not be negative"),
        ("Fräse 旋盤", "Saw", "item 2, name: duplicate name `Saw`"),
        (r#""rotation": 90"#, r#""rotation": 45"#, "must be 0, 90, 180 or 270"),
        (r#""x": 1, "#, "", "x: is missing"),
        (r#""left""#, r#""lefft""#, "did you mean `left`?"),
        ("version", "verison", "unknown key `verison` at line 1 column 10; did you mean `version`?"),
        ("pinned", "Pinned", "did you mean `pinned`?"),
        ("pinned", "weight", "items[0].weight: unknown key `weight`"),
        ("0.5", "0,5", "write decimals with a point"),
        ("0.5", "NaN", "must be a finite number"),
        (r#""Saw""#, "“Saw”", "use straight double quotes"),
        (r#""y": 0,"#, r#""y": 0, "y": 1,"#, "duplicate field `y`"),
        ("[0, 90]", "[,]", "line 3"),
        ("[0, 90]", &"[".repeat(100), "line 3: too many levels of nesting; the limit is 16"),
        (r#""ft""#, r#""yd""#, "`yd`"),
        (r#""height": 20}"#, r#""height" 20}"#, "line 1 column"),
    ] {
        let error = read(&SHOP.replace(good, bad)).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn hand_edits_give_the_same_layout() {
    for (clean, edited) in [
        (r#"{"version": 1"#, "// The shop\n{ /* a \"comment\" */ \"version\": 1.0"),
        (r#""ft""#, "\u{a0}\"Feet\""),
        ("[0, 90]", r#"["0", 90.0, ]"#),
        ("3}]}", "3,},], // done\n}"),
        (r#""width": 2,"#, r#""width": "2,0", "clearance": 0,"#),
    ] {
        assert!(SHOP.contains(clean));
        assert_eq!(read(&SHOP.replace(clean, edited)), read(SHOP), "{edited}");
    }
    let slashes = read(&SHOP.replace("Saw", r#"Saw \" // /* ,]"#)).unwrap();
    assert_eq!(slashes.items[0].name, r#"Saw " // /* ,]"#);
    let all_round = read(&SHOP.replace(r#"{"left": 0.5}"#, "0.5")).unwrap().items[0].footprint;
    assert_eq!([all_round.low, all_round.high], [[Unit::In.one() * 6; 2]; 2]);
}

#[test]
fn a_backdrop_is_saved_inside_the_document() {
    let mut layout = read(SHOP).unwrap();
    let picture = picture::from_bytes(picture::example([40, 30], image::ImageFormat::Png)).unwrap();
    layout.backdrop = Some(Backdrop::scaled(picture, [[0.0; 2], [7.0, 9.0]], Unit::M.one(), [3.0, 4.0]).unwrap());
    let saved = write(&layout);
    assert_eq!(read(&saved).unwrap(), layout);
    assert!(read(&saved.replace("base64,iVBO", "base64,AAAA")).unwrap_err().starts_with("backdrop, picture: "));
}

const PLAN: &str = r#"{"version": 2, "unit": "m",
    "room": {"width": 12, "height": 9, "walkway": 0.9, "outline": [[0, 0], [12, 0], [12, 6], [8, 6], [8, 9], [0, 9]]},
    "items": [{"name": "Saw", "width": 2, "height": 1, "in": [0, 0.5], "out": [2, "50 cm"], "access": "none"},
        {"name": "Oven", "width": 1, "height": 1, "access": "left", "wall": "top"}],
    "zones": [{"name": "Lane", "x": 1, "y": 1, "width": 6, "height": 2, "strict": true}],
    "doors": [{"name": "Gate", "x": 0, "y": 1, "width": 1, "height": 2}],
    "flows": [{"from": "Gate", "to": "Saw", "amount": 40}, {"from": "Saw", "to": "Oven", "amount": 12.5}],
    "distances": [{"between": ["Oven", "Lane"], "at_least": 1, "at_most": 4}],
    "variants": [{"name": "First try", "placements": [{"name": "Oven", "x": 3, "y": 8, "rotation": 180}]}]}"#;

#[test]
fn the_planning_keys_survive_saving_and_only_they_make_it_version_2() {
    let mut layout = read(PLAN).unwrap();
    for unit in Unit::ALL {
        layout.unit = unit;
        assert_eq!(read(&write(&layout)).unwrap(), layout);
    }
    assert!(write(&layout).contains(r#""version": 2"#) && write(&read(SHOP).unwrap()).contains(r#""version": 1"#));
}

#[test]
fn faults_in_the_planning_keys_name_the_place_and_the_cause() {
    let many = format!(r#""flows": [{}"#, r#"{"from": "Gate", "to": "Saw", "amount": 1},"#.repeat(limits::FLOWS));
    for (good, bad, message) in [
        ("12.5", "-12.5", "flow 2, amount: `-12.5` is negative"),
        (r#""to": "Oven""#, r#""to": "Saw""#, "flow 2 goes from `Saw` to itself"),
        (
            r#""to": "Oven""#,
            r#""to": "Owen""#,
            "flow 2, to: nothing in the layout is called `Owen`; did you mean `Oven`?",
        ),
        (r#""name": "Lane""#, r#""name": "Saw""#, "flow 1, to: `Saw` could mean item 1 or zone 1"),
        (r#""flows": ["#, &many, "too many flows; the limit is 20000"),
        (r#""at_least": 1"#, r#""at_least": 5"#, "distance 1 (Oven and Lane): at_least (5 m) is above at_most (4 m)"),
        ("[8, 6]", "[9, 6]", "room, outline: the wall from (9 m, 6 m) to (8 m, 9 m) slants"),
        (r#""width": 12"#, r#""width": 13"#, "must span (0, 0) to the room's width"),
        (r#""x": 0, "y": 1"#, r#""x": 9, "y": 6"#, "door 1 (Gate) lies outside the room"),
        (r#""left""#, r#""front""#, "item 2 (Oven), access: must be left, right, bottom, top or none"),
        (r#""name": "Oven", "x""#, r#""name": "Kiln", "x""#, "variant 1, name: nothing in the layout is called `Kiln`"),
    ] {
        let error = read(&PLAN.replace(good, bad)).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn faults_of_regions_and_groups_name_the_culprit() {
    let sound = r#"{"version": 3, "measure": "direct", "room": {"width": 9}, "items": [
        {"name": "Press", "width": 1, "height": 1, "within": "Crane"}, {"name": "Lathe", "width": 1, "height": 1}],
        "regions": [{"name": "Crane", "x": 0, "y": 0, "width": 4, "height": 4}],
        "groups": [{"name": "Cell", "members": ["Press", "Lathe"]}]}"#;
    assert_eq!(read(&write(&read(sound).unwrap())), read(sound));
    for (right, wrong, message) in [
        (r#""within": "Crane""#, r#""within": "Cran""#, "`Cran`; did you mean `Crane`?"),
        (r#""within": "Crane""#, r#""within": "Lathe""#, "`Lathe` is item 2; name one of the regions"),
        (r#""Lathe"]"#, r#""Mill"]"#, "group 1 (Cell), members: nothing in the layout is called `Mill`"),
        (r#""Lathe"]"#, r#""Press"]"#, "group 1 (Cell): it names `Press` twice"),
        (r#"["Press", "Lathe"]"#, "[]", "group 1 (Cell): it has no members"),
        (r#""name": "Cell""#, r#""name": "Lathe""#, "item 2 and group 1 are both called `Lathe`"),
        (r#""name": "Cell""#, r#""name": "Crane""#, "region 1 and group 1 are both called `Crane`"),
        ("direct", "by air", "measure: `by air` is not direct"),
        (r#""height": 4"#, r#""height": 4, "strict": true"#, "`strict` is for zones and aisles"),
    ] {
        let error = read(&sound.replace(right, wrong)).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}
