mod questions;
mod sizes;
mod workbooks;

pub use workbooks::{ods_content, xls_file, xls_stream};

use super::options::Answer;
use super::*;
use crate::files::{Contents, Opened, recognise, samples::SAMPLES};
use crate::layout::{Access, Amount, Layout, Length, Placement, Rotation, Side, Unit, Variant};
use crate::testing::plans::{Rules, random_plan};
use crate::testing::{document, random_room};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

const CLEAN: &str = "name,width,height,left,right,bottom,top,quantity\n\
    Fräse,2.4,1.1,0.5,0.5,1.2,0,1\n\
    Säge groß,13.75,2.5,0.3,0.3,0.3,0.3,2\n";

fn metres() -> Options {
    Options { room_width: Some("20".to_owned()), unit: Some(Unit::M), ..Options::default() }
}

fn open(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Opened, String> {
    match recognise(bytes.as_ref(), "csv", None)? {
        Contents::Table(table) => table.open(options),
        _ => panic!("a table was taken for a layout"),
    }
}

fn read(bytes: impl AsRef<[u8]>) -> Layout {
    open(bytes, &metres()).unwrap().layout
}

/// Reads with these options of the command line, in a room of 20.
fn answering(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Opened, String> {
    #[derive(clap::Parser)]
    struct Line {
        #[command(flatten)]
        options: Options,
    }
    let words = ["table", "--room-width", "20"].into_iter().chain(flags.split_whitespace());
    open(bytes, &<Line as clap::Parser>::parse_from(words).options)
}

fn sizes(layout: &Layout) -> Vec<String> {
    layout.items.iter().map(|item| layout.unit.format_size(item.footprint.size)).collect()
}

fn names(layout: &Layout) -> Vec<&str> {
    layout.items.iter().map(|item| item.name.as_str()).collect()
}

#[test]
fn the_clean_table_gives_numbered_copies_without_a_note() {
    let saw = r#""width": 13.75, "height": 2.5, "clearance": 0.3"#;
    let expected = document(&format!(
        r#""unit": "m", "room": {{"width": 20}}, "items": [
        {{"name": "Fräse", "width": 2.4, "height": 1.1, "clearance": {{"left": 0.5, "right": 0.5, "bottom": 1.2}}}},
        {{"name": "Säge groß 1", {saw}}}, {{"name": "Säge groß 2", {saw}}}]"#
    ));
    let opened = open(CLEAN, &metres()).unwrap();
    assert_eq!((opened.layout, opened.notes), (expected, Vec::new()));
}

#[test]
fn every_encoding_gives_the_same_layout() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{FEFF}{CLEAN}");
    for bytes in [
        marked.as_bytes().to_vec(),
        utf16(&marked.replace(',', "\t").replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
    ] {
        assert_eq!(read(bytes), read(CLEAN));
    }
}

#[test]
fn every_spreadsheet_form_gives_the_same_layout() {
    let (header, body) = CLEAN.split_once('\n').unwrap();
    let headed = |header: &str| format!("{header}\n{body}");
    let forms = [
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', "\t").replace('.', ","),
        CLEAN.replace(',', "\", \"").replace('.', ",").lines().map(|line| format!("\"{line}\"\r")).collect(),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        format!("```csv\n{CLEAN}```\n"),
        format!("Machine list; hall 2, May\n\n{CLEAN}"),
        format!("Details,Values\n{CLEAN}# Exported today\n"),
        CLEAN.replace('\n', ",\n\n,,,\n  \n"),
        format!("{CLEAN}Total,16.15,3.6,0.8,0.8,1.5,0.3,3\n"),
        CLEAN.replace("Säge", &format!("{header}\nSäge")),
        CLEAN.replace('ä', "a\u{308}").replace(" g", "\u{a0}g"),
        body.to_owned(),
        headed(" NAME , Width,HEIGHT,Left,Right,Bottom,Top,Quantity"),
        headed("Machine,Width,Depth,Left,Right,Front,Back,Qty"),
        headed("Item,Width,Length,Clearance left,clearance_right,Front clearance,Clearance (rear),Count"),
        headed("Equipment,Length,Depth,leftClearance,Right side,In front,Behind,Pcs."),
        headed("Bezeichnung,Breite,Tiefe,Abstand links,Rechts,Vorne,Hinten,Stück"),
        "name,Width (mm),height [cm],left_mm,right in mm,bottom/m,top (in),quantity\n\
         Fräse,2400,110,500,500,1.2,0,1\nSäge groß,13750,250,300,300,0.3,30 cm,2"
            .to_owned(),
        "name,width,depth,sides,front,back,qty\n,mm,[cm],mm,mm,mm,-\n\
         Fräse,2400,110,500,1200,-,\nSäge groß,13 750,250,300,300,300,2 pcs"
            .to_owned(),
        "All sizes in mm\nname,width,depth,height,clearance,front,back,qty,weight\n\
         Fräse,2400,1100,1800,500,1200,0,1,900\nSäge groß,13750,2500,900,300,,,2.0,80"
            .to_owned(),
        "Item,Description,Size (cm),,Clearance (mm),,,Qty\n,,Width,Depth,Sides,Front,Back,\n\
         1,Fräse,240,110,500,1200,0,1\n2,Säge groß,1375,250,300,300,300,2"
            .to_owned(),
        "qty|unit|size|name|sides|front|back\n---|---\n1|cm|240 x 110|Fräse|50|120|0\n2|m|13750×2500 mm|Säge groß|.3|.3|.3"
            .to_owned(),
    ];
    for form in forms {
        let mut layout = open(&form, &metres()).unwrap_or_else(|error| panic!("{form}: {error}")).layout;
        // The saw's clearances are all alike, so only the word "front" gives it a working side.
        let has_front = form.to_lowercase().contains("front") || form.contains("Vorne");
        for saw in layout.items.iter_mut().skip(1).filter(|_| has_front) {
            assert_eq!(std::mem::take(&mut saw.access), Access::Side(Side::BOTTOM), "{form}");
        }
        assert_eq!(layout, read(CLEAN), "{form}");
    }
}

#[test]
fn a_lone_row_with_decimal_commas_keeps_its_decimals() {
    assert_eq!(sizes(&read("Saw;13,75;2,5")), ["13.75 × 2.5 m"]);
}

#[test]
fn feet_and_inches_and_quotes_in_names_are_read() {
    let layout = read("name,width,height\n\"Big\" lathe,3' 6\",24\"\n\"Saw, 10\"\"\",\"2'-1 1/2\"\"\",1 ft");
    assert_eq!(names(&layout), ["\"Big\" lathe", "Saw, 10\""]);
    assert_eq!(sizes(&layout), ["1.0668 × 0.6096 m", "0.6477 × 0.3048 m"]);
}

#[test]
fn a_doubtful_number_is_refused_until_the_mark_is_known() {
    for (table, number) in [
        ("name,width,height\nSaw,\"1,200\",2.5", "1,200"),
        ("name;width;height\nSaw;1,200;2", "1,200"),
        ("name;width;height\nSaw;1.200;2,5", "1.200"),
        ("name\twidth\theight\nSaw\t1.200\t800", "1.200"),
    ] {
        let error = open(table, &metres()).unwrap_err();
        assert!(error.starts_with(&format!("row 2, column B (width): `{number}` is ambiguous")), "{error}");
        let width = |decimal| {
            open(table, &Options { decimal: Some(decimal), ..metres() }).unwrap().layout.items[0].footprint.size[0]
        };
        let mut widths = [Decimal::Point, Decimal::Comma].map(width);
        widths.sort();
        assert_eq!(widths, [Unit::Mm.one() * 1200, Unit::M.one() * 1200]);
    }
    assert_eq!(sizes(&read("name;width;height\nSaw;1,125;2,5")), ["1.125 × 2.5 m"]);
    assert_eq!(sizes(&read("name,width,height\nSaw,1.125,2")), ["1.125 × 2 m"]);
}

#[test]
fn faults_name_the_row_the_column_and_the_cause() {
    for (good, bad, message) in [
        ("2.4", "", "row 2, column B (width): is empty"),
        ("2.4", "about 2", "row 2, column B (width): `about 2` is not a length"),
        ("2.4", "0", "must be positive"),
        ("2.4", "NaN", "`NaN` is not a length"),
        ("2.4", "1e30", "too large"),
        ("2.4", "2,4", "row 2, column I: has more cells than the 8 headings"),
        ("1.2", "-1", "row 2, column F (bottom): must not be negative"),
        (",2\n", ",1.5\n", "row 3, column H (quantity): `1.5` is not a whole number"),
        (",2\n", ",10000\n", "row 3: too many items; the limit is 10000"),
        (",2\n", ",1e18\n", "too many items"),
        ("Fräse", "", "row 2, column A (name): is empty"),
        ("Fräse", "\"Fräse", "row 2, column A: a quote is opened and never closed"),
        ("Säge", "Saws\nSäge", "row 3, column B (width): is empty (if the row is no item, use --skip-rows 3)"),
        ("right", "rigth", "column E (rigth): is this a misspelling of `right`?"),
        ("top", "Chip clearance", "column G (Chip clearance): which side"),
        ("top", "below", "column G (below): column F (bottom) gives the bottom (front) too"),
        ("width", "width (yd)", "the unit `yd`"),
        ("left,right", "L,R", "column D (L): which side"),
        ("quantity\n", "quantity\n,yd,yd\n", "the unit `yd`"),
        ("height", "korkeus", "no column holds the height"),
    ] {
        let error = open(CLEAN.replace(good, bad), &metres()).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    let swallowing = CLEAN.replace("Fräse", "\"Fräse").replace("groß", "10\"") + "Drill,1,1";
    assert!(open(swallowing, &metres()).unwrap_err().contains("runs on into the next rows"));
    assert!(open("name,width,height,note\nSaw,13,75,2,\nMill,1,2,", &metres()).unwrap_err().contains("more cells"));
    assert!(open("Saw,13,75,2,5", &metres()).unwrap_err().contains("column D: it has no heading"));
    assert!(open("name,width,height", &metres()).unwrap_err().contains("no item rows"));
    assert!(open(CLEAN, &Options::default()).unwrap_err().contains("--room-width"));
}

#[test]
fn the_unit_comes_from_the_table_and_is_never_assumed_from_one_cell() {
    let options = Options { unit: None, ..metres() };
    let unit = |table: &str| open(table, &options).map(|opened| opened.layout.unit);
    assert_eq!(unit(CLEAN), Ok(Unit::None));
    assert_eq!(unit(&CLEAN.replace("width", "width (ft)")), Ok(Unit::Ft));
    assert!(unit(&CLEAN.replace("left", "left (mm)")).unwrap_err().contains("`2.4` has no unit"));
    assert_eq!(unit("Saw,20 cm,300 mm"), Ok(Unit::Cm));
    assert!(unit("Saw,2,300 mm").unwrap_err().contains("row 1, column B: `2` has no unit"));
}

#[test]
fn whatever_is_left_out_or_renamed_is_noted() {
    let table = "Hall 2\nname,width,height,qty,price\nSaw,1,1,1,9\nSaw,2,2,1,9\nSaw 2,3,3,1,9\nSold,1,1,0,9\nTotal,1,5,1,9\nSee over";
    let opened = open(table, &Options { skip_rows: vec!["8".parse().unwrap()], ..metres() }).unwrap();
    assert_eq!(names(&opened.layout), ["Saw", "Saw 3", "Saw 2", "Total"]);
    assert_eq!(
        opened.notes,
        [
            "Not read as items: 1 row above the table, from `Hall 2`",
            "Not read: column E (price)",
            "Row 6 is left out: its quantity is 0",
            "Row 8 is left out: as chosen",
            "Row 4 repeats the name `Saw` and becomes `Saw 3`",
        ]
    );
}

#[test]
fn columns_can_be_corrected_by_heading_or_letter() {
    let columns =
        vec![("leveys".to_owned(), Answer::Holds(Field::Width)), ("c".to_owned(), Answer::Holds(Field::Height))];
    let layout = open("Kone;Leveys;Syvyys\nSorvi;2;3", &Options { columns, ..metres() }).unwrap().layout;
    assert_eq!((names(&layout), sizes(&layout)), (vec!["Sorvi"], vec!["2 × 3 m".to_owned()]));
}

/// The clean table under a title, on the second sheet.
pub fn workbook(change: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().set_name("Notes").unwrap().write(0, 0, "Ask about the crane").unwrap();
    let sheet = workbook.add_worksheet().set_name("Machines").unwrap();
    sheet.merge_range(0, 1, 0, 8, "Hall 2", &Format::new()).unwrap();
    for (row, line) in (2..).zip(CLEAN.lines()) {
        for (column, text) in (1..).zip(line.split(',')) {
            match text.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, text).unwrap(),
            };
        }
    }
    change(sheet);
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_gives_what_its_cells_show() {
    let changes: [&dyn Fn(&mut Worksheet); 6] = [
        &|_| {},
        &|sheet| _ = sheet.write(3, 2, "2,4").unwrap(),
        &|sheet| _ = sheet.write(4, 4, 0.1 + 0.2).unwrap(),
        &|sheet| _ = sheet.write(3, 2, rust_xlsxwriter::Formula::new("=1.2*2").set_result("2.4")).unwrap(),
        &|sheet| _ = sheet.write_with_format(3, 2, 2400, &Format::new().set_num_format("#,##0\\ \"mm\"")).unwrap(),
        &|sheet| _ = sheet.merge_range(4, 4, 4, 7, "", &Format::new()).unwrap().write(4, 4, 0.3).unwrap(),
    ];
    for change in changes {
        assert_eq!(read(workbook(change)), read(CLEAN));
    }
}

#[test]
fn dates_and_errors_in_a_workbook_are_refused() {
    let refusal = |change: &dyn Fn(&mut Worksheet)| open(workbook(change), &metres()).unwrap_err();
    let (date, format) = (ExcelDateTime::from_ymd(2024, 5, 1).unwrap(), Format::new().set_num_format("d mmm"));
    let error = refusal(&|sheet| _ = sheet.write_with_format(3, 4, &date, &format).unwrap());
    assert!(error.starts_with("sheet `Machines`, row 4, column E (left): `2024-05-01` is a date"), "{error}");
    let error =
        refusal(&|sheet| _ = sheet.write(3, 4, rust_xlsxwriter::Formula::new("=1/0").set_result("#DIV/0!")).unwrap());
    assert!(error.contains("`#DIV/0!` is a spreadsheet error"), "{error}");
}

#[test]
fn a_table_of_positions_reads_back_the_same() {
    let awkward =
        ["=1+1", "'=1+1", "'quoted'", "<b>&", "Fräse 旋盤", " two\nlines, \"q\"; ", "-", "Total", "name", "# 1", "7"];
    let mut layouts: Vec<Layout> = SAMPLES.map(|sample| sample.layout()).into();
    layouts.push(Layout::new(Unit::Ft, Unit::In.one(), None));
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut layout = random_room(seed, awkward.len(), true);
        layout.unit = Unit::ALL[seed as usize % Unit::ALL.len()];
        for (item, name) in layout.items.iter_mut().zip(awkward) {
            (item.name, item.color) = (name.to_owned(), random.bool().then(|| [random.u8(..), 0, 255]));
            item.footprint.size = [layout.unit.one() * 9 / 8, Length::from_ticks(random.i128(1..1 << 44))];
        }
        layouts.push(layout);
    }
    for seed in 0..60 {
        let mut layout = random_plan(seed, [Rules::All, Rules::Walked, Rules::Aisles][seed as usize % 3]);
        let laid: Vec<_> = layout.aisles.iter().skip(1).map(|aisle| aisle.rect).collect();
        layout.lay(&laid);
        layout.lay_aisles = laid.first().map(|rect| crate::layout::Laying { width: rect.width(), most: 3 });
        layout.unit = Unit::ALL[seed as usize % Unit::ALL.len()];
        layout.items[0].name = awkward[seed as usize % awkward.len()].to_owned();
        layout.flows[0].amount = Amount::parse(["1.125", "0", "1200", "0.000001"][seed as usize % 4]).unwrap();
        let placed = Placement { item: 0, position: [Unit::M.one(), -Unit::In.one()], rotation: Rotation::R90 };
        let variant = |placements: &[Placement]| Variant {
            name: "=A".to_owned(),
            arrangement: layout.moving(placements.to_vec()),
        };
        layout.variants = [variant(&[placed]), variant(&[]), variant(&[placed])][..seed as usize % 4].to_vec();
        layouts.push(layout);
    }
    for layout in layouts {
        // These are no part of a table of positions.
        let layout = Layout { costs: None, products: Vec::new(), annotations: Vec::new(), drawing: None, ..layout };
        for separator in [b',', b'\t'] {
            let written = write(&layout, separator).unwrap();
            assert!(!String::from_utf8_lossy(&written).contains("\n="));
            assert_eq!(open(&written, &Options::default()).unwrap().layout, layout);
        }
    }
}

#[test]
fn a_list_may_give_working_sides_walls_and_ports() {
    let item = &read("Name,Width,Depth,Working side,Wall,In x,In y\nSaw,2,1,Front,rear,0,50 cm").items[0];
    assert_eq!((item.access, item.wall), (Access::Side(Side::BOTTOM), Some(Side::TOP)));
    assert_eq!(item.ports, [Some([Length::ZERO, Unit::Cm.one() * 50]), None]);
    for (column, question) in [("Wall\nSaw,2,1,yes", "which side is meant?"), ("Access\nSaw,2,1,0.8", "clearances")] {
        assert!(open(format!("Name,Width,Depth,{column}"), &metres()).unwrap_err().contains(question));
    }
}

#[test]
fn faulty_flows_and_rules_in_a_table_of_positions_name_their_place() {
    let table = "name,width,height,kind,from,to,amount,between,and,at_least,at_most\n\
        ,,,flow,Saw,Mill,4\nSaw,1,1,item\nMill,1,1,item\n,,,distance,,,,Saw,Mill,1,2";
    assert_eq!((read(table).flows.len(), read(table).distances.len()), (1, 1));
    for (good, bad, message) in [
        ("Mill,4", "Mil,4", "row 2, column F (to): nothing in the layout is called `Mil`; did you mean `Mill`?"),
        ("Mill,4", "Saw,4", "row 2, column F (to): this joins `Saw` to itself"),
        ("Mill,4", "Mill,-4", "row 2, column G (amount): `-4` is negative"),
        ("1,2", "3,2", "row 5, column J (at_least): is above at_most"),
    ] {
        let error = open(table.replace(good, bad), &metres()).unwrap_err();
        assert!(error.starts_with(message), "{error}");
    }
}
