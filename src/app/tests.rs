use super::editing::edit::{Anchor, Edit};
use super::editing::editor::Editor;
use super::editing::walls::{self, Shape};
use super::storage::catalogue::{self, Catalogue};
use super::storage::recovery::{Autosave, Orphan};
use crate::files::{self, document, samples};
use crate::layout::rules::SWITCHES;
use crate::layout::{Access, Amount, AreaKind, Footprint, Item, Layout, Length, Port, Rect, Room, Rotation};
use crate::layout::{Annotation, Arrangement, Laying, Measure, Rates};
use crate::layout::{Haul, Side, Target, Unit, Variant};
use crate::testing::{document as layout_of, units};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn editor(layout: Layout) -> Editor {
    Editor::new(layout, "Test".to_owned(), None)
}

const LINE: &str = r#""room": {"width": 12, "height": 9}, "items": [
    {"name": "Saw", "width": 2, "height": 1, "x": 2, "y": 2, "out": [2, 0.5], "wall": "top", "access": "left"},
    {"name": "Mill", "width": 2, "height": 2, "x": 6, "y": 2}],
    "doors": [{"name": "Gate", "x": 11, "y": 6.5, "width": 1, "height": 2}],
    "flows": [{"from": "Gate", "to": "Saw", "amount": 4}, {"from": "Saw", "to": "Mill", "amount": 1},
              {"from": "Saw", "to": "Mill", "amount": 2}],
    "distances": [{"between": ["Saw", "Mill"], "at_least": 1}]"#;

const CELL: &str = r#""room": {"width": 12, "height": 9}, "items": [
    {"name": "Lathe 1", "width": 2, "height": 1, "x": 0, "y": 0, "within": "Bay", "own_front": true},
    {"name": "Lathe 2", "width": 2, "height": 1, "x": 3, "y": 0, "within": "Bay"},
    {"name": "Saw", "width": 2, "height": 1, "x": 8, "y": 0}],
    "regions": [{"name": "Bay", "x": 0, "y": 0, "width": 6, "height": 4}],
    "groups": [{"name": "Lathe", "members": ["Lathe 2", "Lathe 1"], "at_most": 2}],
    "flows": [{"from": "Saw", "to": "Lathe", "amount": 5}],
    "distances": [{"between": ["Lathe", "Saw"], "at_least": 1}]"#;

fn any_edit() -> impl Strategy<Value = Edit> {
    let size = || {
        (1..9000i128, any::<bool>()).prop_map(|(n, inch)| if inch { Unit::In.one() / 16 } else { Unit::Mm.one() } * n)
    };
    let length = move || (size(), -1..2i128).prop_map(|(size, sign)| size * sign);
    let rect = move || ([length(), length()], [size(), size()]).prop_map(|(corner, size)| Rect::at(corner, size));
    let rotation = || prop::sample::select(Rotation::ALL.to_vec());
    let name = || prop::sample::select(vec!["Lathe", "=1+1", "<b>&", "Fräse 旋盤", "\"A\" 2"]).prop_map(str::to_owned);
    prop_oneof![
        (name(), [size(), size()])
            .prop_map(|(name, size)| Edit::AddItem(Item::new(name, Footprint::bare(size)).into())),
        (0..AreaKind::ALL.len(), rect()).prop_map(|(kind, rect)| Edit::AddArea(AreaKind::ALL[kind], rect)),
        [length(), length()].prop_map(|by| Edit::Paste(Box::new(samples::WOOD_SHOP.layout()), by)),
        [length(), length()].prop_map(Edit::Duplicate),
        Just(Edit::Delete),
        Just(Edit::Unplace),
        [length(), length()].prop_map(Edit::Move),
        rotation().prop_map(Edit::Turn),
        any::<bool>().prop_map(Edit::Pin),
        (0..2usize, 0..3usize)
            .prop_map(|(axis, at)| Edit::Align(axis, [Anchor::Low, Anchor::Middle, Anchor::High][at])),
        (0..2usize).prop_map(Edit::Distribute),
        rect().prop_map(Edit::Reshape),
        (0..2usize, size()).prop_map(|(axis, size)| Edit::Size(axis, size)),
        (0..2usize, length()).prop_map(|(axis, at)| Edit::Position(axis, at)),
        (0..4usize, size()).prop_map(|(side, size)| Edit::Clearance(Side::ALL[side], size)),
        name().prop_map(Edit::Rename),
        any::<[u8; 3]>().prop_map(Edit::Color),
        (rotation(), any::<bool>()).prop_map(|(rotation, on)| Edit::AllowRotation(rotation, on)),
        (size(), prop::option::of(size())).prop_map(|(width, height)| Edit::Room(Room { width, height })),
        prop::sample::select(Unit::ALL.to_vec()).prop_map(Edit::Unit),
        (0..2usize, length()).prop_map(|(port, at)| Edit::Port(Port::ALL[port], [Some(at), None])),
        (0..4usize).prop_map(|side| Edit::Access(Access::Side(Side::ALL[side]))),
        (0..5usize).prop_map(|side| Edit::AgainstWall(Side::ALL.get(side).copied())),
        (0..SWITCHES.len(), any::<bool>()).prop_map(|(switch, on)| Edit::Switch(SWITCHES[switch], on)),
        prop::option::of(size()).prop_map(Edit::Walkway),
        prop::sample::select(Measure::ALL.to_vec()).prop_map(Edit::Measure),
        prop::option::of((size(), 0..50usize))
            .prop_map(|it| Edit::Laying(it.map(|(width, most)| Laying { width, most }))),
        prop::collection::vec(rect(), 0..3)
            .prop_map(|aisles| Edit::Place("Lay".to_owned(), Arrangement { placements: Vec::new(), aisles })),
        prop::collection::vec(rect(), 0..3).prop_map(|aisles| {
            Edit::AddVariants(vec![Variant {
                name: "Kept".to_owned(),
                arrangement: Arrangement { placements: Vec::new(), aisles },
            }])
        }),
        Just(Edit::Group),
        Just(Edit::KeepTogether),
        Just(Edit::Swap),
        (0..2usize).prop_map(Edit::Mirror),
        prop::option::of(0..9000i64).prop_map(|cost| Edit::MoveCost(cost.map(Amount::whole))),
        name().prop_map(Edit::Asset),
        name().prop_map(Edit::Note),
        any::<bool>().prop_map(|on| Edit::Costs(on.then(|| Rates::usual(Unit::M)))),
        any::<bool>().prop_map(|on| Edit::Baseline(on.then(|| "Kept".to_owned()))),
        ([length(), length()], name()).prop_map(|(at, text)| Edit::Annotate(None, Some(Annotation::Note(at, text)))),
        rect().prop_map(|it| Edit::Annotate(None, Some(Annotation::Dimension([it.min, it.max])))),
        [length(), length()].prop_map(|by| Edit::Paste(Box::new(layout_of(CELL)), by)),
        (0..4usize, [size(), size()])
            .prop_map(|(it, size)| Edit::Outline(Shape::ALL[it].corners(size, Unit::Mm.one()))),
        [length(), length()].prop_map(|by| Edit::Paste(Box::new(layout_of(LINE)), by)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_edits_undo_to_the_start_and_survive_saving(steps in prop::collection::vec((any::<u16>(), any_edit()), 1..25)) {
        let first = samples::MACHINE_SHOP.layout();
        let mut editor = editor(first.clone());
        for (mask, edit) in &steps {
            let picked = editor.layout().targets().enumerate().filter(|(index, _)| mask >> (index % 16) & 1 == 1);
            editor.select(picked.map(|(_, target)| target).collect::<Vec<_>>());
            editor.apply(edit);
            prop_assert_eq!(&document::read(&document::write(editor.layout())).unwrap(), editor.layout());
        }
        let last = editor.layout().clone();
        steps.iter().for_each(|_| editor.undo());
        prop_assert_eq!(editor.layout(), &first);
        prop_assert!(!editor.is_modified());
        steps.iter().for_each(|_| editor.redo());
        prop_assert_eq!(editor.layout(), &last);
    }
}

#[test]
fn groups_and_regions_follow_their_members_through_edits() {
    let mut editor = editor(layout_of(CELL));
    let cost = editor.layout().ways().cost();
    editor.select([Target::Group(0)]);
    editor.apply(&Edit::Duplicate([Length::ZERO, units(2)]));
    assert_eq!(editor.layout().groups[1].members, [4, 3]);
    assert!(editor.layout().items[3..].iter().all(|copy| copy.within == Some(0)));
    editor.apply(&Edit::Delete);
    assert_eq!(editor.layout(), &layout_of(CELL));

    editor.apply(&Edit::Ungroup(0));
    let layout = editor.layout();
    assert_eq!((layout.groups.len(), layout.flows.len(), layout.distances.len()), (0, 2, 2));
    assert_eq!(layout.ways().cost(), cost);

    editor.undo();
    editor.select([Target::Item(0), Target::Area(AreaKind::Region, 0)]);
    editor.apply(&Edit::Delete);
    assert_eq!((&editor.layout().groups[0].members[..], editor.layout().items[0].within), (&[0][..], None));
}

#[test]
fn switching_units_changes_no_length() {
    let mut editor = editor(samples::WOOD_SHOP.layout());
    editor.apply(&Edit::Unit(Unit::Mm));
    assert_eq!(editor.layout().unit.format(editor.layout().room.width), "9194.8 mm");
    editor.apply(&Edit::Unit(Unit::Ft));
    assert_eq!(editor.layout().unit.format(editor.layout().room.width), "30' 2\"");
    assert!(!editor.is_modified());
}

#[test]
fn arranging_moves_everything_but_pins() {
    let mut editor = editor(layout_of(
        r#""room": {"width": 20}, "items": [{"name": "A", "width": 2, "height": 2, "x": 0, "y": 3, "pinned": true},
        {"name": "B", "width": 4, "height": 2, "x": 3, "y": 0}, {"name": "C", "width": 2, "height": 1, "x": 12, "y": 7}]"#,
    ));
    let corners = |editor: &Editor| editor.layout().items.iter().map(|item| item.position.unwrap()).collect::<Vec<_>>();
    editor.select((0..3).map(Target::Item));
    editor.apply(&Edit::Align(1, Anchor::High));
    editor.apply(&Edit::Distribute(0));
    assert_eq!(corners(&editor), [[0, 3], [5, 3], [12, 4]].map(|corner| corner.map(units)));
    editor.select((0..2).map(Target::Item));
    editor.apply(&Edit::Turn(Rotation::R90));
    assert_eq!(corners(&editor), [[0, 3], [6, 2], [12, 4]].map(|corner| corner.map(units)));
    assert_eq!(editor.undo_name(), Some("Turn 2 objects"));
}

fn haul(ends: [Target; 2]) -> Haul {
    Haul { ends, direct: false }
}

fn flows(editor: &Editor) -> Vec<String> {
    let name = |target| editor.layout().name(target);
    editor.layout().flows.iter().map(|flow| format!("{}>{} {}", name(flow.from), name(flow.to), flow.amount)).collect()
}

#[test]
fn flows_and_rules_follow_copies_names_and_deletions() {
    let (mut editor, [saw, mill]) = (editor(layout_of(LINE)), [0, 1].map(Target::Item));
    editor.apply(&Edit::RedirectFlow(haul([saw, mill]), haul([mill, saw])));
    assert_eq!(flows(&editor), ["Gate>Saw 4", "Mill>Saw 3"]);
    editor.select([saw, mill]);
    editor.apply(&Edit::Duplicate([units(0), units(3)]));
    editor.apply_to([saw].into(), &Edit::Rename("Band saw".to_owned()));
    editor.select([mill]);
    editor.apply(&Edit::Delete);
    assert_eq!(flows(&editor), ["Gate>Band saw 4", "Mill 2>Saw 2 3"]);
    assert_eq!(
        editor.layout().distances.iter().map(|rule| rule.between).collect::<Vec<_>>(),
        [[1, 2].map(Target::Item)]
    );
    editor.apply(&Edit::Flow(haul([saw, saw]), Some(Amount::ONE)));
    assert!(editor.refusal.take().unwrap().contains("to itself"));
    editor.apply(&Edit::AddItem(Item::new("Gate", Footprint::bare([units(1); 2])).into()));
    assert_eq!(editor.undo_name(), Some("Add Gate 2"), "a flow could otherwise mean either");
}

#[test]
fn a_point_stays_on_its_edge_through_turns_and_resizing() {
    let mut editor = editor(layout_of(LINE));
    editor.select([Target::Item(0)]);
    editor.apply(&Edit::Turn(Rotation::R90));
    editor.apply(&Edit::Reshape(Rect::at([units(0); 2], [units(4), units(6)])));
    editor.apply(&Edit::Port(Port::In, [Some(units(4)), None]));
    let points = Port::ALL.map(|port| editor.layout().port(Target::Item(0), port).unwrap());
    assert_eq!(points, [[4, 3], [2, 6]].map(|point| point.map(units)));
}

#[test]
fn doors_follow_their_wall_and_contents_keep_their_place_when_the_origin_moves() {
    let mut editor = editor(layout_of(LINE));
    let gate = |editor: &Editor| editor.layout().doors[0].rect.min.map(|at| Unit::None.format(at));
    editor.apply(&Edit::Room(Room { width: units(15), height: Some(units(9)) }));
    assert_eq!(gate(&editor), ["14", "6.5"]);
    editor.apply(&Edit::Outline(Shape::L.corners([units(15), units(9)], units(1))));
    assert_eq!(gate(&editor), ["9", "6.5"]);
    let left = walls::walls(editor.layout())[5];
    editor.apply(&Edit::Outline(left.moved_to(&walls::corners(editor.layout()), units(-2))));
    assert_eq!((editor.layout().room.width, editor.layout().items[0].position), (units(17), Some([4, 2].map(units))));
    assert_eq!(gate(&editor), ["11", "6.5"]);
    editor.apply(&Edit::Room(Room { width: units(12), height: Some(units(9)) }));
    assert!(editor.refusal.unwrap().contains("another wall stands at 12"));
}

#[test]
fn switching_to_a_variant_keeps_the_arrangement_that_it_replaces() {
    let mut editor = editor(layout_of(LINE));
    let first = Variant { name: "Plan".to_owned(), arrangement: editor.layout().arrangement() };
    editor.apply(&Edit::AddVariants(vec![first.clone(), first.clone()]));
    editor.apply_to([Target::Item(1)].into(), &Edit::Move([units(1); 2]));
    let moved = editor.layout().placements();
    editor.apply(&Edit::SwitchToVariant(0));
    assert_eq!(editor.layout().arrangement(), first.arrangement);
    editor.apply(&Edit::SwitchToVariant(2));
    assert_eq!(editor.layout().placements(), moved);
    assert!(editor.layout().variants.iter().map(|it| &it.name).eq(["Plan", "Plan 2", "Before the switch"]));
}

fn autosaved(folder: &std::path::Path, name: &str) -> Autosave {
    let mut editor = editor(samples::MACHINE_SHOP.layout());
    editor.apply_to([Target::Item(1)].into(), &Edit::Rename(name.to_owned()));
    let mut autosave = Autosave::start(folder).unwrap();
    assert!(autosave.follow(&editor, None).is_none());
    autosave
}

#[test]
fn only_the_work_of_a_window_that_is_gone_is_offered_back_and_only_once() {
    let folder = tempfile::tempdir().unwrap();
    let (crashed, mut alive) = (autosaved(folder.path(), "Crashed"), autosaved(folder.path(), "Alive"));
    let written = || {
        std::fs::read_dir(folder.path())
            .unwrap()
            .filter(|e| e.as_ref().unwrap().path().extension() == Some("json".as_ref()))
            .count()
    };
    while written() < 2 {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert!(Orphan::find(folder.path()).is_empty());
    drop(crashed);
    let mut orphans = Orphan::find(folder.path());
    assert_eq!((orphans.len(), Orphan::find(folder.path()).len()), (1, 0));
    let restored = orphans.remove(0).restore(Some(&alive));
    assert!(restored.is_modified() && restored.layout().items[1].name == "Crashed");
    alive.discard();
    drop(alive);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_failed_save_leaves_the_old_file_whole_and_says_why() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shop.json");
    files::save(&path, &samples::MACHINE_SHOP.layout()).unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    assert!(files::save(&path, &samples::WOOD_SHOP.layout()).unwrap_err().to_string().contains("read-only"));
    assert_eq!(files::open(&path).unwrap().layout, samples::MACHINE_SHOP.layout());
}

#[test]
fn two_windows_add_to_one_catalogue() {
    let folder = tempfile::tempdir().unwrap();
    let [mut first, mut second] = [0; 2].map(|_| Catalogue::load(folder.path()));
    let items = samples::MACHINE_SHOP.layout().items;
    first.add(&items[..1]).unwrap();
    second.add(&items[1..3]).unwrap();
    first.remove("Lathe").unwrap();
    let names: Vec<String> = Catalogue::load(folder.path()).own.into_iter().map(|item| item.name).collect();
    assert_eq!(names, ["Machining centre", "Mill"]);
    let imperial: Vec<Item> = catalogue::typical(Unit::Ft).flat_map(|(_, items)| items).collect();
    assert!(
        imperial.len() >= 25
            && imperial
                .iter()
                .flat_map(|item| item.footprint.lengths())
                .all(|l: Length| l.is_multiple_of(Unit::In.one()))
    );
}

#[test]
fn an_edit_that_could_not_be_opened_again_is_refused() {
    let mut editor = editor(samples::MACHINE_SHOP.layout());
    editor.select([Target::Item(1)]);
    editor.apply(&Edit::Move([Length::LIMIT; 2]));
    assert!(editor.refusal.take().is_some() && !editor.is_modified() && editor.undo_name().is_none());
    editor.apply(&Edit::Port(crate::layout::Port::Out, [None, Some(Length::LIMIT * 2)]));
    assert!(editor.refusal.is_some() && !editor.is_modified());
}

/// Copies a released file into a folder, and returns what it holds.
fn released(name: &str, into: &std::path::Path) -> serde_json::Value {
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name);
    std::fs::create_dir_all(into).unwrap();
    std::fs::copy(&file, into.join(file.file_name().unwrap())).unwrap();
    serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap()
}

#[test]
fn released_preferences_catalogues_and_recovery_files_open_whole() {
    let as_json = |layout: &Layout| serde_json::from_str::<serde_json::Value>(&document::write(layout)).unwrap();

    for release in ["v1", "v2"] {
        let folder = tempfile::tempdir().unwrap();
        let [config, recovery] = ["config", "recovery"].map(|name| folder.path().join(name));

        let stored = released(&format!("{release}/preferences.json"), &config);
        let loaded = serde_json::to_value(super::storage::preferences::Preferences::load(&config)).unwrap();
        assert!(stored.as_object().unwrap().iter().all(|(key, value)| loaded[key] == *value), "{loaded}");

        let stored = released("v1/catalogue.json", &config);
        let own = Layout { items: Catalogue::load(&config).own, ..Layout::new(Unit::Mm, Length::METRE, None) };
        assert_eq!(as_json(&own), stored);

        let stored = released(&format!("{release}/recovery.json"), &recovery);
        let restored = Orphan::find(&recovery).remove(0).restore(None);
        assert!(restored.is_modified() && stored["name"] == restored.name);
        assert_eq!(as_json(restored.layout()), stored["document"]);
    }
}
