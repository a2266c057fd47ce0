use super::*;
use crate::files::backdrop::picture;
use crate::files::samples;
use crate::layout::{Backdrop, Footprint, Item, Length, Unit};
use crate::testing::{document, units};
use dxf::entities::EntityType;
use resvg::usvg::roxmltree;

const NAMES: [&str; 3] = ["=1+1", "<b>&", "Fräse 旋盤"];

/// Three squares of 100 mm with awkward names.
fn squares() -> Layout {
    let item = |(index, name)| {
        let x = 200 * index;
        format!(r#"{{"name": "{name}", "width": 100, "height": 100, "x": {x}, "y": 20, "clearance": {{"top": 30}}}}"#)
    };
    let items: Vec<String> = NAMES.into_iter().enumerate().map(item).collect();
    document(&format!(
        r#""unit": "mm", "room": {{"width": 600, "height": 400}}, "items": [{}],
        "obstacles": [{{"name": "Post", "x": 0, "y": 380, "width": 20, "height": 20}}],
        "zones": [{{"name": "Aisle", "x": 0, "y": 200, "width": 600, "height": 90}}]"#,
        items.join(",")
    ))
}

fn bytes(layout: &Layout, format: Format) -> Vec<u8> {
    export(layout, format, &Options::default()).unwrap().bytes
}

fn pages(layout: &Layout, options: &Options) -> Vec<String> {
    Drawing::new(layout, options, &fonts_for(layout, options)).unwrap().pages()
}

fn texts(svg: &str) -> Vec<String> {
    let tree = roxmltree::Document::parse(svg).unwrap();
    tree.descendants().filter(|node| node.has_tag_name("text")).map(|node| node.text().unwrap().to_owned()).collect()
}

/// The width and height on paper of the first rectangle in a layer.
fn measured(svg: &str, layer: &str) -> [f64; 2] {
    let tree = roxmltree::Document::parse(svg).unwrap();
    let layer = tree.descendants().find(|node| node.attribute("id") == Some(layer)).unwrap();
    let rectangle = layer.descendants().find(|node| node.has_tag_name("rect")).unwrap();
    ["width", "height"].map(|side| rectangle.attribute(side).unwrap().parse().unwrap())
}

#[test]
fn a_dxf_has_true_sizes_units_layers_and_names() {
    use dxf::enums::Units;
    for (unit, units, side) in
        [(Unit::Mm, Units::Millimeters, 100.0), (Unit::M, Units::Meters, 0.1), (Unit::In, Units::Inches, 100.0 / 25.4)]
    {
        let written = bytes(&Layout { unit, ..squares() }, Format::Dxf);
        let drawing = dxf::Drawing::load_with_encoding(&mut written.as_slice(), encoding_rs::UTF_8).unwrap();
        assert_eq!(drawing.header.default_drawing_units, units);
        let on =
            |layer: &'static str| drawing.entities().filter(move |it| it.common.layer == layer).map(|it| &it.specific);
        let counts = ["ROOM", "BODIES", "CLEARANCES", "OBSTACLES", "ZONES", "LABELS"].map(|layer| on(layer).count());
        assert_eq!(counts, [1, 3, 3, 1, 1, 5]);
        let Some(EntityType::LwPolyline(square)) = on("BODIES").next() else { panic!("a body is a polyline") };
        let (near, far) = (square.vertices[0], square.vertices[2]);
        assert!(square.is_closed() && (far.x - near.x - side).abs() < 1e-9 && (far.y - near.y - side).abs() < 1e-9);
        let labels =
            on("LABELS").filter_map(|it| if let EntityType::Text(text) = it { Some(&text.value) } else { None });
        assert!(labels.skip(2).eq(NAMES));
    }
}

#[test]
fn names_stay_text_in_drawings() {
    let svg = String::from_utf8(bytes(&squares(), Format::Svg)).unwrap();
    for drawing in [&svg, &pages(&squares(), &Options::default())[0]] {
        assert!(NAMES.iter().all(|name| texts(drawing).iter().any(|text| text == name)));
    }
    let pdf = export(&squares(), Format::Pdf, &Options::default()).unwrap();
    assert!(pdf.notes.is_empty() && String::from_utf8_lossy(&pdf.bytes).contains("DroidSansFallback"));
}

#[test]
fn a_plan_measures_true_to_its_stated_scale_on_each_paper() {
    let shop = samples::MACHINE_SHOP.layout();
    for (paper, scale, stated, points) in [
        (Paper::A4, None, 100.0, [595.28, 841.89]),
        (Paper::A3, None, 75.0, [841.89, 1190.55]),
        (Paper::Letter, Some(Scale(200.0)), 200.0, [612.0, 792.0]),
    ] {
        let options = Options { paper, scale, ..Options::default() };
        let page = &pages(&shop, &options)[0];
        assert!(texts(page).contains(&format!("Scale 1:{stated}")));
        assert_eq!(measured(page, "bodies"), [3000.0 / stated, 2400.0 / stated]);
        let pdf = String::from_utf8_lossy(&export(&shop, Format::Pdf, &options).unwrap().bytes).into_owned();
        let corners = pdf.split("/MediaBox").nth(1).unwrap().split(['[', ']']).nth(1).unwrap();
        let mut size: Vec<f64> = corners.split_whitespace().skip(2).map(|side| side.parse().unwrap()).collect();
        size.sort_by(f64::total_cmp);
        assert!(size.iter().zip(points).all(|(side, expected)| (side - expected).abs() < 0.01), "{size:?}");
    }
    let too_large = export(&shop, Format::Pdf, &Options { scale: Some(Scale(50.0)), ..Options::default() });
    assert!(too_large.err().unwrap().ends_with("does not fit A4 paper; the largest usual scale that does is 1:100"));
}

#[test]
fn scales_are_stated_in_the_layouts_own_terms() {
    assert_eq!(Scale(48.0).text(Unit::Ft), "1:48 (1/4\" = 1')");
    assert_eq!(Scale(500.0).text(Unit::None), "1 unit = 2 mm");
    assert_eq!("5:1".parse::<Scale>().unwrap().text(Unit::Mm), "5:1");
    assert!(["0", "1:-2", "big", "NaN"].iter().all(|text| text.parse::<Scale>().is_err()));
}

#[test]
fn a_png_shows_a_body_at_its_scale() {
    let mut layout = squares();
    layout.items[0].color = Some([0, 0, 255]);
    let picture = image::load_from_memory(&bytes(&layout, Format::Png)).unwrap().into_rgb8();
    let is_fill = |pixel: &&image::Rgb<u8>| pixel.0 == [153, 153, 255];
    let widest = picture.rows().map(|row| row.filter(is_fill).count()).max().unwrap();
    // 100 mm at 1:5 and 200 dots to the inch, less the outline.
    assert!((153..=157).contains(&widest), "{widest}");
}

#[test]
fn violations_are_listed_and_announced() {
    let mut lesson = samples::CLEARANCE_LESSON.layout();
    lesson.items[0].position = None;
    let listed = texts(&pages(&lesson, &Options::default())[0]);
    for line in
        ["2 open violations", "Shared A is not placed yet", "Intruder stands 0.5 m into Occluded's right clearance"]
    {
        assert!(listed.iter().any(|text| text == line), "{line}");
    }
    assert_eq!(export(&lesson, Format::Dxf, &Options::default()).unwrap().notes.len(), 2);
}

fn rows_of_items(count: i64) -> Layout {
    let mut layout = Layout::new(Unit::M, units(40), None);
    layout.items.extend((0..count).map(|index| Item {
        position: Some([index % 20 * 2, index / 20 * 2].map(units)),
        ..Item::new(format!("Machine {index}"), Footprint::bare([units(1); 2]))
    }));
    layout
}

#[test]
fn a_long_table_runs_over_pages_and_loses_no_row() {
    let pages = pages(&rows_of_items(300), &Options::default());
    let names: Vec<String> =
        pages[1..].iter().flat_map(|page| texts(page)).filter(|it| it.starts_with("Machine ")).collect();
    assert_eq!(names, (0..300).map(|index| format!("Machine {index}")).collect::<Vec<_>>());
    assert!(texts(&pages[1]).contains(&format!("Sheet 2 of {}", pages.len())));
}

#[test]
fn ten_times_the_items_give_at_most_ten_times_the_output() {
    for format in [Format::Svg, Format::Dxf, Format::Csv, Format::Document] {
        let [usual, large] = [100, 1000].map(|count| bytes(&rows_of_items(count), format).len());
        assert!(large < 11 * usual, "{format:?}");
    }
}

#[test]
fn extreme_layouts_can_be_drawn() {
    let tick = Length::from_ticks(1);
    for (unit, width, size) in [
        (Unit::Mm, tick, [tick; 2]),
        (Unit::Ft, Length::LIMIT, [Length::LIMIT, tick]),
        (Unit::None, tick, [tick, Length::LIMIT]),
    ] {
        let mut layout = Layout::new(unit, width, None);
        assert!(bytes(&layout, Format::Pdf).starts_with(b"%PDF"));
        layout
            .items
            .push(Item { position: Some([-width; 2]), ..Item::new("W\0\u{FFFF}".repeat(900), Footprint::bare(size)) });
        assert!(bytes(&layout, Format::Pdf).starts_with(b"%PDF"));
        assert!(
            texts(&String::from_utf8(bytes(&layout, Format::Svg)).unwrap()).contains(&"1 open violation".to_owned())
        );
    }
}

#[test]
fn a_backdrop_is_cut_to_the_plan_and_can_be_left_out() {
    let picture = picture::from_bytes(picture::example([120, 80], image::ImageFormat::Png)).unwrap();
    let backdrop = Backdrop::scaled(picture, [[0.0; 2], [100.0, 0.0]], Unit::M.one(), [30.0, 60.0]).unwrap();
    let layout = Layout { backdrop: Some(backdrop), ..squares() };
    let page = &pages(&layout, &Options { scale: Some(Scale(10.0)), ..Options::default() })[0];
    assert!(page.contains(r#"width="60" height="40" preserveAspectRatio"#));
    let url = page.split("xlink:href=\"").nth(1).unwrap().split('"').next().unwrap();
    let part = picture::pixels(&picture::from_url(url).unwrap(), 100).unwrap();
    assert_eq!((part.dimensions(), part[(29, 19)][0], part[(30, 20)][0]), ((60, 40), 128, 255));
    assert!(!pages(&layout, &Options { without_backdrop: true, ..Options::default() })[0].contains("<image"));
}

/// An L with every planning rule.
pub fn planned() -> Layout {
    document(
        r#""unit": "m",
        "room": {"width": 12, "height": 9, "walkway": 0.9, "outline": [[0, 0], [12, 0], [12, 6], [8, 6], [8, 9], [0, 9]]},
        "items": [{"name": "Saw", "width": 2, "height": 1, "x": 3, "y": 5, "clearance": {"bottom": 1}, "out": [2, 0.5]},
            {"name": "Oven", "width": 1, "height": 2, "x": 10, "y": 5, "rotation": 90, "access": "left", "wall": "right"}],
        "obstacles": [{"name": "Post", "x": 7, "y": 4, "width": 0.3, "height": 0.3}],
        "zones": [{"name": "Lane", "x": 1, "y": 1, "width": 6, "height": 2, "strict": true}],
        "doors": [{"name": "Gate", "x": 0, "y": 1, "width": 1, "height": 2}],
        "flows": [{"from": "Gate", "to": "Saw", "amount": 40}, {"from": "Saw", "to": "Oven", "amount": 2},
            {"from": "Saw", "to": "Oven", "amount": 8}],
        "distances": [{"between": ["Oven", "Saw"], "at_least": 4}]"#,
    )
}

fn paths(svg: &str, layer: &str) -> Vec<String> {
    let tree = roxmltree::Document::parse(svg).unwrap();
    let layer = tree.descendants().find(|node| node.attribute("id") == Some(layer)).unwrap();
    layer.descendants().filter_map(|node| node.attribute("d").map(str::to_owned)).collect()
}

#[test]
fn every_planning_rule_is_drawn_listed_and_explained() {
    let page = &pages(&planned(), &Options { paper: Paper::A0, ..Options::default() })[0];
    assert!(page.contains(r#"width="1189mm" height="841mm""#));
    for text in [
        "Room 12 × 9 m · 2 items · transport 340 m",
        "No violations",
        "Saw → Oven: 10 × 6 m",
        "60.00 m",
        "Oven and Saw are at least 4 m apart",
        "Oven stands against a wall with its top side",
        "D1 Gate",
        "Walkway 0.9 m",
        "Strict zone",
    ] {
        assert!(texts(page).iter().any(|found| found == text), "{text}");
    }
    let counts = ["flows", "doors", "bodies", "rules", "clearances"].map(|layer| paths(page, layer).len());
    assert_eq!(counts, [2, 5, 2, 2, 0], "arrows, the opening with its leaves and arcs, fronts, rules, and no hatching");
    assert_eq!(paths(page, "room")[0].matches('L').count(), 5);
    assert_eq!(paths(page, "walkway")[0].matches('Z').count(), 3, "the floor, and holes for the saw and the post");
}

#[test]
fn a_dxf_has_a_layer_for_each_planning_rule() {
    let written = bytes(&planned(), Format::Dxf);
    let drawing = dxf::Drawing::load_with_encoding(&mut written.as_slice(), encoding_rs::UTF_8).unwrap();
    let on = |layer: &'static str| drawing.entities().filter(move |it| it.common.layer == layer).map(|it| &it.specific);
    let counts = ["DOORS", "SWINGS", "STRICT_ZONES", "FRONTS", "WALKWAY", "RULES", "FLOWS"].map(|it| on(it).count());
    assert_eq!(counts, [1, 2, 1, 2, 3, 3, 5]);
    assert!(matches!(on("ROOM").next(), Some(EntityType::LwPolyline(room)) if room.vertices.len() == 6));
    assert!(matches!(on("FLOWS").last(), Some(EntityType::Text(text)) if text.value == "Transport 340 m"));
}

/// Two lathes in a group, each with its own front, and one of them under a crane.
pub fn cell() -> Layout {
    document(
        r#""unit": "m", "room": {"width": 12, "height": 8},
        "items": [{"name": "Lathe 1", "width": 3, "height": 1, "x": 1, "y": 5, "clearance": {"bottom": 1},
                "own_front": true, "within": "Crane"},
            {"name": "Lathe 2", "width": 3, "height": 1, "x": 5, "y": 5, "clearance": {"bottom": 1}, "own_front": true}],
        "regions": [{"name": "Crane", "x": 0, "y": 3, "width": 6, "height": 5}],
        "groups": [{"name": "<Lathes>", "members": ["Lathe 1", "Lathe 2"], "at_most": 2}]"#,
    )
}

#[test]
fn a_rule_is_printed_from_its_own_marks_and_words() {
    let layout = cell();
    let page = &pages(&layout, &Options { paper: Paper::A2, ..Options::default() })[0];
    let sentences = layout.rules().map(|rule| rule.sentence(&layout));
    for text in sentences.chain(["R1 Crane", "Region", "Own front", "Group", "<Lathes>"].map(str::to_owned)) {
        assert!(texts(page).contains(&text), "{text}");
    }
}

#[test]
fn routes_are_printed_on_request_in_place_of_arrows() {
    let options = Options { routes: Some(true), ..Options::default() };
    let [straight, routed] = [&Options::default(), &options]
        .map(|options| String::from_utf8(export(&planned(), Format::Svg, options).unwrap().bytes).unwrap());
    for text in ["Busiest route, up to ", "Along the routes"] {
        assert!(texts(&routed).iter().any(|found| found.starts_with(text)), "{text}");
        assert!(!straight.contains(text));
    }
    assert!(paths(&routed, "flows").is_empty());
    let cad = export(&planned(), Format::Dxf, &options).unwrap();
    assert!(cad.notes.is_empty() && String::from_utf8(cad.bytes).unwrap().contains("  8\r\nROUTES"));
    assert_eq!(
        export(&squares(), Format::Pdf, &options).err().unwrap(),
        "routes need a layout with flows and a walkway"
    );
}
