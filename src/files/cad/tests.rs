use super::*;
use crate::files::export::{self, Format};
use crate::layout::{Layout, Rotation, Unit};
use kurbo::Point;

/// A DXF from groups that are parted by white space, as `code=value`.
pub fn dxf(unit: u8, blocks: &str, entities: &str) -> Vec<u8> {
    let all = format!(
        "0=SECTION 2=HEADER 9=$INSUNITS 70={unit} 0=ENDSEC 0=SECTION 2=TABLES 0=LAYER 2=Tiles 62=-7 0=ENDSEC
        0=SECTION 2=BLOCKS {blocks} 0=ENDSEC 0=SECTION 2=ENTITIES {entities} 0=ENDSEC 0=EOF"
    );
    all.split_whitespace().flat_map(|group| format!("{}\r\n", group.replacen('=', "\r\n", 1)).into_bytes()).collect()
}

/// An L of 12 by 9 from 100,200, with a column, a door swing, and a line of tiles that is switched off.
pub const HALL: &str = "0=LWPOLYLINE 8=Walls 70=1 10=100 20=200 10=112 20=200 10=112 20=206 10=108 20=206 10=108 20=209
    10=100 20=209 0=CIRCLE 8=Columns 10=104 20=204 40=0.2 0=ARC 8=Doors 10=101 20=200 40=1 50=0 51=90
    0=LINE 8=Doors 10=101 20=200 11=101 21=201 0=LINE 8=Tiles 10=106 20=200 11=106 21=209 0=TEXT 1=Hall 0=HATCH";

fn drawing(bytes: &[u8]) -> Result<CadDrawing, String> {
    match read(bytes)? {
        Contents::Drawing(drawing) => Ok(drawing),
        _ => panic!("a drawing was taken for a layout"),
    }
}

fn bounds(blocks: &str, entities: &str) -> [f64; 4] {
    let all = drawing(&dxf(6, blocks, entities)).unwrap().drawing.lines.bounds(|_| true).unwrap();
    [all.x0, all.y0, all.x1, all.y1].map(|at| (at * 100.0).round() / 100.0)
}

fn hall(unit: u8, options: Options, chosen: Option<Unit>) -> Result<Opened, String> {
    drawing(&dxf(unit, "", HALL))?.open(&Options { room_at: Some(Point::new(102.0, 203.0)), ..options }, chosen)
}

#[test]
fn each_kind_of_entity_lies_where_cad_draws_it() {
    for (entity, expected) in [
        ("0=ARC 10=1 20=1 40=2 50=270 51=90", [1.0, -1.0, 3.0, 3.0]),
        ("0=ARC 10=1 20=1 40=2 50=270 51=90 210=0 220=0 230=-1", [-3.0, -1.0, -1.0, 3.0]),
        ("0=CIRCLE 10=5 20=5 40=1,5", [3.5, 3.5, 6.5, 6.5]),
        ("0=LWPOLYLINE 10=0 20=0 42=1 10=4 20=0", [0.0, -2.0, 4.0, 0.0]),
        ("0=LWPOLYLINE 70=1 10=0 20=0 10=4 20=0 42=0.5", [0.0, 0.0, 4.0, 1.0]),
        ("0=LWPOLYLINE 43=0.4 10=0 20=0 10=4 20=0 10=4 20=3", [0.0, -0.2, 4.2, 3.0]),
        (
            "0=POLYLINE 0=VERTEX 10=0 20=0 42=-1 0=VERTEX 10=4 20=0 0=VERTEX 70=16 10=9 20=9 0=SEQEND",
            [0.0, 0.0, 4.0, 2.0],
        ),
        ("0=ELLIPSE 10=0 20=0 11=0 21=4 40=0.5 41=0 42=3.14159265", [-2.0, -4.0, 0.0, 4.0]),
        ("0=ELLIPSE 10=0 20=0 11=0 21=4 40=0.5 41=0 42=3.14159265 230=-1", [0.0, -4.0, 2.0, 4.0]),
        ("0=SPLINE 71=2 40=0 40=0 40=0 40=1 40=1 40=1 10=0 20=0 10=2 20=4 10=4 20=0", [0.0, 0.0, 4.0, 2.0]),
        (
            "0=SPLINE 71=2 40=0 40=0 40=0 40=1 40=1 40=1 41=1 41=3 41=1 10=0 20=0 10=2 20=4 10=4 20=0",
            [0.0, 0.0, 4.0, 3.0],
        ),
        ("0=SPLINE 71=3 11=0 21=0 11=2 21=1 11=4 21=0", [0.0, 0.0, 4.0, 1.0]),
        ("0=SPLINE 71=3 12=1 22=-1 13=1 23=1 11=0 21=0 11=30 21=0", [0.0, -5.3, 30.0, 0.0]),
        (
            "0=HATCH 10=0 20=0 91=1 92=2 72=0 73=1 93=3 10=1 20=1 10=3 20=1 10=3 20=2 97=0 75=0 98=1 10=9 20=9",
            [1.0, 1.0, 3.0, 2.0],
        ),
        (
            "0=HATCH 91=1 92=1 93=2 72=1 10=0 20=-2 11=0 21=2 72=2 10=0 20=0 40=2 50=270 51=90 73=0 97=0 75=0",
            [0.0, -2.0, 2.0, 2.0],
        ),
        ("0=HATCH 91=1 92=1 93=1 72=3 10=0 20=0 11=4 21=0 40=0.5 50=0 51=180 73=1 97=0 75=0", [-4.0, 0.0, 4.0, 2.0]),
        ("0=3DFACE 10=1 20=1 11=4 21=1 12=4 22=1 32=3 13=1 23=1 33=3", [1.0, 1.0, 4.0, 1.0]),
        ("0=SOLID 10=0 20=0 11=2 21=0 12=0 22=1 13=2 23=1", [0.0, 0.0, 2.0, 1.0]),
        (
            "0=MLINE 11=0 21=0 13=0 23=1 74=2 41=1 41=0 74=2 41=-1 41=0 11=5 21=0 13=0 23=1 74=1 41=1 74=1 41=-1",
            [0.0, -1.0, 5.0, 1.0],
        ),
        ("0=LINE 11=1 21=1 0=LINE 67=1 11=9 21=9 0=LINE 60=1 11=8 21=8", [0.0, 0.0, 1.0, 1.0]),
    ] {
        assert_eq!(bounds("", entity), expected, "{entity}");
    }
}

#[test]
fn blocks_nest_scale_mirror_turn_and_repeat() {
    let blocks = "0=BLOCK 2=Leg 10=1 20=1 0=LINE 8=0 10=1 20=1 11=3 21=2 0=ENDBLK
        0=BLOCK 2=Pair 0=INSERT 8=0 2=LEG 10=10 20=0 41=2 42=3 0=ENDBLK";
    for (insert, expected) in [
        ("2=Pair", [10.0, 0.0, 14.0, 3.0]),
        ("2=Pair 41=-1", [-14.0, 0.0, -10.0, 3.0]),
        ("2=Pair 10=1 230=-1", [-15.0, 0.0, -11.0, 3.0]),
        ("2=Pair 10=100 50=90", [97.0, 10.0, 100.0, 14.0]),
        ("2=Leg 41=2 70=3 71=2 44=10 45=5", [0.0, 0.0, 24.0, 6.0]),
    ] {
        assert_eq!(bounds(blocks, &format!("0=INSERT {insert}")), expected, "{insert}");
    }
    let read = drawing(&dxf(6, blocks, r"0=INSERT 8=W\U+00E4nde 2=Pair 0=INSERT 2=Site")).unwrap();
    assert_eq!(read.drawing.lines.layers[0].name, "Wände");
    assert!(read.notes[0].starts_with("The file lacks 1 block, such as `SITE`"));
}

#[test]
fn every_version_reads_the_same_as_text_and_as_binary() {
    use dxf::entities::{Circle, Entity, EntityType, Line};
    use dxf::enums::AcadVersion::*;
    for version in [R12, R14, R2000, R2007, R2018] {
        let mut written = dxf::Drawing::new();
        written.header.version = version;
        let [a, b] = [dxf::Point::new(1.0, 2.0, 0.0), dxf::Point::new(30.5, 4.0, 0.0)];
        written.add_entity(Entity::new(EntityType::Line(Line::new(a.clone(), b))));
        written.add_entity(Entity::new(EntityType::Circle(Circle::new(a, 5.0))));
        let (mut text, mut binary) = (Vec::new(), Vec::new());
        written.save(&mut text).and(written.save_binary(&mut binary)).unwrap();
        let wide = String::from_utf8_lossy(&text).encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text, binary, wide] {
            let lines = drawing(&bytes).unwrap().drawing.lines;
            assert_eq!(lines.bounds(|_| true), Some(kurbo::Rect::new(-4.0, -3.0, 30.5, 7.0)), "{version:?}");
        }
    }
}

#[test]
fn hostile_and_broken_files_are_refused_with_the_cause() {
    let level = |n: usize, copies: usize| {
        format!("0=BLOCK 2=B{n} {} 0=ENDBLK ", format!("0=INSERT 2=B{} ", n + 1).repeat(copies))
    };
    let [doubling, deep] =
        [(60, 2), (9000, 1)].map(|(levels, copies)| (0..levels).map(|n| level(n, copies)).collect::<String>());
    let looping = "0=BLOCK 2=B0 0=INSERT 2=B1 0=ENDBLK 0=BLOCK 2=B1 0=INSERT 2=B0 0=ENDBLK";
    for (bytes, message) in [
        (dxf(6, looping, "0=INSERT 2=B0"), "block `B0` contains itself"),
        (dxf(6, &doubling, "0=INSERT 2=B0"), "its blocks multiply to too many points; the limit is 4000000"),
        (dxf(6, "", "0=INSERT 2=None 70=30000 71=30000"), "its blocks multiply"),
        (dxf(6, &deep, "0=INSERT 2=B0"), "too many blocks within blocks; the limit is 64"),
        (
            dxf(6, "", "0=LINE 10=1 20=NaN"),
            "1 faulty object. The first faulty object is at line 34 (LINE): group 20 holds `NaN`, which is no number",
        ),
        (dxf(6, "", "0=LINE oops=1"), "line 35: expected a DXF group code, but found `oops`"),
        (dxf(6, "", "0=TEXT"), "has no lines in its model space. Not drawn: 1 text"),
        (b"AC1032\0\0\0\0".into(), "Save As and the type DXF"),
        (b"name,width\n".into(), "this is not a DXF drawing"),
    ] {
        let error = drawing(&bytes).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    let whole = dxf(6, "", HALL);
    for end in 20..whole.len() - "SEC\r\n0\r\nEOF\r\n".len() {
        assert!(drawing(&whole[..end]).unwrap_err().starts_with("the file is cut off at line "), "{end}");
    }
}

#[test]
fn a_room_is_taken_on_the_layers_that_are_on_and_saved_with_its_drawing() {
    let Opened { layout, notes, .. } = hall(6, Options::default(), None).unwrap();
    assert_eq!(notes[..2], ["Not drawn: 1 text", "The file has 1 layer switched off"]);
    assert_eq!(notes[3], "Found a room of 12 × 9 m and 96.00 m², with 6 corners, 1 door and 1 obstacle");
    assert!(layout.swing(&layout.doors[0].rect).unwrap().leaves.is_empty(), "the drawing shows the swing");
    assert_eq!(document::read(&document::write(&layout)).unwrap(), layout);
    let on = |layers: &[&str]| {
        hall(6, Options { layers: layers.iter().map(|&it| it.into()).collect(), ..Options::default() }, None)
    };
    let tiled = on(&["wall", "Tiles"]).unwrap();
    assert!(tiled.layout.room.width == Length::METRE * 6 && tiled.notes[2].ends_with("`wall` is taken for `Walls`"));
    assert!(on(&["Wals"]).unwrap_err().contains("`Wals`; there are Walls, "));

    let printed = |without_drawing| {
        let options = export::Options { without_drawing, ..Default::default() };
        String::from_utf8(export::export(&layout, Format::Svg, &options).unwrap().bytes).unwrap()
    };
    assert_eq!([false, true].map(|it| printed(it).contains("<g id=\"building\">\n<path")), [true, false]);
}

#[test]
fn an_implausible_or_missing_unit_is_asked_about() {
    for (code, message) in [(4, "says mm, but would then measure 0.012 × 0.009 m"), (0, "states no unit")] {
        let error = hall(code, Options::default(), None).unwrap_err();
        assert!(error.contains(message) && error.contains("probably with --unit m ("), "{error}");
        assert_eq!(hall(code, Options::default(), Some(Unit::M)).unwrap().layout.room.width, Length::METRE * 12);
    }
}

fn exported(layout: &Layout) -> String {
    String::from_utf8(export::export(layout, Format::Dxf, &Default::default()).unwrap().bytes).unwrap()
}

fn reopened(text: &str) -> Result<Opened, String> {
    match read(text.as_bytes())? {
        Contents::Layout(opened) => Ok(opened),
        _ => panic!("our own DXF was taken for a drawing"),
    }
}

#[test]
fn our_own_dxf_opens_whole_and_lands_on_its_source() {
    let mut layout = export::tests::planned();
    layout.items[0].name = r"50%% ^J \U+0041 旋盤".to_owned();
    for unit in Unit::ALL {
        layout.unit = unit;
        let opened = reopened(&exported(&layout)).unwrap();
        assert_eq!((&opened.layout, opened.notes.len()), (&layout, 0));
    }
    let frame = Frame { scale: Unit::Cm.one(), origin: Point::new(5e7, -300.0), turn: 30.0 };
    layout.drawing = Some(Drawing { lines: Arc::default(), shown: Vec::new(), frame, stated_unit: 4 });
    let text = exported(&layout);
    let model = sections::read(text.as_bytes(), Fineness::Smooth).unwrap();
    let model::Shape::Stroke(walls) = &model.parts[0].shape else { panic!("the room comes first") };
    assert!(model.unit == 4 && space::in_plan(walls[1]).distance(Point::new(5e7 + 600.0 * 3f64.sqrt(), 300.0)) < 1e-6);
    assert_eq!(reopened(&text).unwrap().layout, layout);
}

#[test]
fn changes_made_in_cad_are_taken_over() {
    let layout = export::tests::planned();
    let mut changed = layout.clone();
    (changed.items[0].position, changed.items[0].rotation) = (Some([Length::METRE * 2; 2]), Rotation::R90);
    changed.items[1].footprint.size[0] = Length::METRE / 2;
    changed.obstacles[0].name = "Pillar".to_owned();
    let [before, after] = [&layout, &changed].map(exported);
    let objects = |text: &str| text.find("OBJECTS").unwrap();
    let opened = reopened(&[&after[..objects(&after)], &before[objects(&before)..]].concat()).unwrap();
    assert_eq!((opened.layout, &opened.notes[0][..]), (changed, "Took over 3 changes made since the export"));
}

#[test]
fn regions_and_rules_come_back_from_cad_or_their_loss_is_told() {
    let layout = export::tests::cell();
    let text = exported(&layout);
    let opened = reopened(&text).unwrap();
    assert_eq!((&opened.layout, opened.notes.len()), (&layout, 0));

    let renamed = reopened(&text.replace("\r\nCrane\r\n", "\r\nHoist\r\n")).unwrap();
    assert_eq!(
        (&renamed.layout.regions[0].name[..], renamed.layout.items[0].within),
        ("Hoist", layout.items[0].within)
    );
    let deleted = reopened(&text.replace("8\r\nREGIONS\r\n", "8\r\nRULES\r\n")).unwrap();
    assert_eq!(deleted.notes[1], "Lost 1 rule with what was deleted");

    let bare = reopened(&text.replace(names::DOCUMENT_MARK, "")).unwrap();
    assert_eq!(bare.layout.regions, layout.regions);
    assert!(bare.notes[0].contains("only its shapes were read"));
}

#[test]
fn without_its_document_our_dxf_still_gives_positions_and_clearances() {
    let layout = crate::files::samples::MACHINE_SHOP.layout();
    let opened = reopened(&exported(&layout).replace(names::DOCUMENT_MARK, "")).unwrap().layout;
    let seen =
        |layout: &Layout| Vec::from_iter(layout.items.iter().map(|it| (it.name.clone(), it.body(), it.envelope())));
    assert_eq!((seen(&opened), opened.room, opened.unit), (seen(&layout), layout.room, layout.unit));
    assert_eq!((opened.obstacles, opened.zones), (layout.obstacles, layout.zones));
}

#[test]
fn aisles_have_a_layer_with_their_widths_and_come_back_from_it() {
    let mut layout = crate::files::samples::FIRST.layout();
    layout.aisles[1].strict = false;
    let text = exported(&layout);
    assert_eq!((reopened(&text).unwrap().layout, text.matches("2.5 m wide").count()), (layout.clone(), 3));
    let bare = reopened(&text.replace(names::DOCUMENT_MARK, "")).unwrap().layout;
    let seen = |layout: &Layout| {
        let mut aisles = Vec::from_iter(layout.aisles.iter().map(|it| (it.name.clone(), it.rect, it.strict)));
        aisles.sort_by(|a, b| a.0.cmp(&b.0));
        aisles
    };
    assert_eq!(seen(&bare), seen(&layout));
}

#[test]
fn curves_are_drawn_more_roughly_before_a_drawing_is_refused() {
    let bytes = dxf(6, "0=BLOCK 2=Stool 0=CIRCLE 40=0.2 0=ENDBLK", "0=INSERT 2=Stool 70=300 71=300 44=1 45=1");
    let lines = drawing(&bytes).unwrap().drawing.lines;
    assert_eq!((lines.strokes().len(), lines.strokes()[0].points.len()), (90_000, 17));
}

#[test]
fn dimensions_and_printed_scales_speak_for_or_against_a_unit() {
    let doubt = |text: &str| {
        let dimension = format!("0=DIMENSION 70=1 1={text} 13=100 23=200 14=112 24=200");
        let evidence = drawing(&dxf(6, "", &format!("{HALL} {dimension}"))).unwrap().evidence();
        evidence.doubt().map(|_| evidence.candidates().into_iter().any(|it| it.scale == Length::METRE * 3 / 2))
    };
    assert_eq!(["12.00", "1200", r"\A1;12m", "<>", "18m"].map(doubt), [None, None, None, None, Some(true)]);
    let texts = ["Scale 1 : 100", "1/48th scale", "1/4\" = 1'-0\"", "11:30", "1/2 inch pipe", "Slope 1:8"];
    assert_eq!(texts.map(units::printed_scale), [Some(100.0), Some(48.0), Some(48.0), None, None, None]);
}

/// A hall of 20 by 12 m at 1:100, with a column and a door that is drawn as a triangle. A clip hides a line across it.
pub const PLAN: &str = "%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 842 595]>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>> endobj
4 0 obj <</Length 262>> stream
2.83464567 0 0 2.83464567 0 0 cm 0.2 w 110 50 m 50 50 l 50 170 l 250 170 l 250 50 l 119 50 l S
110 50 m 110 59 l 119 50 l S 100 100 4 4 re f q 0 0 297 40 re W n 80 10 m 80 200 l S Q
BT /F 4 Tf 50 180 Td (Scale 1:100) Tj ET                                       
endstream endobj
trailer <</Root 1 0 R>>
%%EOF";

#[test]
fn a_room_is_found_in_a_pdf_once_its_scale_is_confirmed() {
    let plan = pdf::read(PLAN.into(), 1).unwrap();
    let options = Options { room_at: Some(Point::new(60.0, 80.0)), ..Options::default() };
    let question = plan.clone().open(&options, None).unwrap_err();
    assert!(question.contains("probably with --drawing-scale 100mm (1:100, as printed"), "{question}");
    let opened = plan.open(&Options { drawing_scale: Some("1:100".into()), ..options }, None).unwrap();
    assert_eq!(opened.notes[1], "Found a room of 20 × 12 m and 240.00 m², with 4 corners, 1 door and 1 obstacle");
    assert_eq!(opened.layout.drawing.unwrap().frame.scale, Unit::Mm.one());
}
