//! Damaged and oversized input for every reader: an error or a sound layout, never a panic.

use super::backdrop::picture;
use super::reading::limits;
use super::{Contents, document, recognise, samples, table};
use crate::layout::{FindingKind, Layout, Unit, check};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::io::{Cursor, Read, Write};

const SHARDS: &[&str] = &[
    "",
    "\"",
    "'",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "\\",
    "/",
    "/*",
    "//",
    "{",
    "}",
    "[",
    "]",
    ":",
    "-",
    ".",
    "0",
    "1e400",
    "99999999999999999999",
    "1,200",
    "1/0",
    " x ",
    "(mm)",
    "(",
    "null",
    "é",
    "旋",
    "\u{a0}",
    "\u{308}",
    "\0",
    "```",
    "<",
    ">",
];

fn open(bytes: &[u8], extension: &str) -> Result<Layout, String> {
    let options = table::Options { room_width: Some("20".to_owned()), unit: Some(Unit::M), ..Default::default() };
    match recognise(bytes, extension, None)? {
        Contents::Layout(opened) => Ok(opened.layout),
        Contents::Table(table) => Ok(table.open(&options)?.layout),
        Contents::Drawing(drawing) => {
            let options = super::cad::Options { room_at: Some((2.0, 2.0).into()), ..Default::default() };
            Ok(drawing.open(&options, Some(Unit::M))?.layout)
        }
    }
}

/// Tries copies of `whole` with a few stretches replaced by awkward text or random bytes, or cut short.
fn damage(whole: &[u8], cases: u32, attempt: impl Fn(&[u8])) {
    let shard = prop_oneof![
        4 => select(SHARDS).prop_map(|shard| shard.as_bytes().to_vec()),
        1 => prop::collection::vec(any::<u8>(), 1..4),
    ];
    let edits = prop::collection::vec((any::<Index>(), prop_oneof![9 => 0..4usize, 1 => 0..whole.len()], shard), 1..5);
    let config = Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&edits, |edits| {
        let mut bytes = whole.to_vec();
        for (place, length, shard) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), shard);
        }
        attempt(&bytes);
        Ok(())
    });
    outcome.unwrap();
}

/// Whatever is accepted must survive checking, saving and loading.
fn assert_sound(result: Result<Layout, String>) {
    match result {
        Ok(layout) => {
            let report = check(&layout);
            let unplaced = layout.items.iter().filter(|item| item.position.is_none()).count();
            assert_eq!(report.violations.iter().filter(|it| it.kind == FindingKind::Unplaced).count(), unplaced);
            assert_eq!(super::reading::soundness::require(&layout), Ok(()));
            assert_eq!(document::read(&document::write(&layout)), Ok(layout));
        }
        Err(message) => assert!(!message.is_empty()),
    }
}

fn zipped(parts: &[(String, Vec<u8>)], method: zip::CompressionMethod) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default().compression_method(method)).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn unzipped(bytes: Vec<u8>) -> Vec<(String, Vec<u8>)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let indexes = 0..archive.len();
    let part = |index| {
        let (mut part, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut bytes).unwrap();
        (part.name().unwrap().to_string(), bytes)
    };
    indexes.map(part).collect()
}

#[test]
fn a_formula_without_its_result_does_not_pass_for_a_blank_cell() {
    let mut parts = unzipped(table::tests::workbook(|sheet| _ = sheet.write_formula(3, 4, "=A1").unwrap()));
    for (_, bytes) in &mut parts {
        *bytes = String::from_utf8_lossy(bytes).replace("</f><v>0</v>", "</f>").into();
    }
    let error = open(&zipped(&parts, zip::CompressionMethod::Stored), "xlsx").unwrap_err();
    assert!(error.contains("row 4, column E (left): `=…` has no stored result"), "{error}");
}

#[test]
fn damaged_text_files_never_panic() {
    let shop = samples::CLEARANCE_LESSON.layout();
    let messy =
        "All in mm\nName;Size (cm);Front;Qty\n;;mm;\n\"Saw; big\";240 x 1,5;1.200,5;2\nDrill;3' 6\"×2 ft;-;\nTotal;;;3";
    let files: [(&str, Vec<u8>); 8] = [
        ("md", "In mm.\n\n| Tool | H×W×D |\n|---|---|\n| **Saw** | 9 x 2,5 x 1 m |\n| [Mill](a) | W2 x D3 |".into()),
        ("json", document::write(&shop).split_whitespace().collect::<String>().into()),
        ("json", br#"[[100, 50], {"B0": {"dim": [10, 12], "clr": [0, 12, 0, 2]}} ]"#.into()),
        ("txt", b"2\n20\n1 2 12\n2 7 3\n".into()),
        ("csv", table::write(&shop, b',').unwrap()),
        ("csv", messy.into()),
        ("txt", b"Saw\t13,75\t2,5\nMill\t1\t2".into()),
        ("tsv", format!("\u{FEFF}{messy}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ];
    for (extension, whole) in files {
        open(&whole, extension).unwrap();
        damage(&whole, 500, |bytes| assert_sound(open(bytes, extension)));
    }
}

#[test]
fn damaged_workbooks_never_panic() {
    let whole = table::tests::workbook(|_| {});
    damage(&whole, 200, |bytes| assert_sound(open(bytes, "xlsx")));
    // The archive's checksums catch most of that, so the parts inside are damaged as well.
    let parts = unzipped(whole);
    for name in ["xl/worksheets/sheet2.xml", "xl/sharedStrings.xml", "xl/workbook.xml", "xl/styles.xml"] {
        let index = parts.iter().position(|part| part.0 == name).unwrap();
        damage(&parts[index].1, 150, |bytes| {
            let mut parts = parts.clone();
            parts[index].1 = bytes.to_vec();
            assert_sound(open(&zipped(&parts, zip::CompressionMethod::Stored), "xlsx"));
        });
    }
}

#[test]
fn damaged_ods_and_xls_workbooks_never_panic() {
    damage(table::tests::ods_content("").as_bytes(), 400, |bytes| {
        let parts = [("content.xml".to_owned(), bytes.to_vec())];
        assert_sound(open(&zipped(&parts, zip::CompressionMethod::Stored), "ods"));
    });
    // Bytes are changed in place, since a record that moves only ends the reading.
    let (whole, mut random) = (table::tests::xls_stream(90f64.to_le_bytes()), fastrand::Rng::with_seed(3));
    for _ in 0..1000 {
        let mut stream = whole.clone();
        (0..2).for_each(|_| stream[random.usize(..whole.len())] = [0, 1, 0xFF, random.u8(..)][random.usize(..4)]);
        assert_sound(open(&table::tests::xls_file(&stream), "xls"));
    }
}

#[test]
fn damaged_pictures_never_panic() {
    for format in [image::ImageFormat::Png, image::ImageFormat::Jpeg] {
        damage(&picture::example([24, 16], format), 200, |bytes| {
            let small = picture::from_bytes(bytes.to_vec()).ok().filter(|it| it.pixels[0] * it.pixels[1] < 1 << 18);
            if let Some(Ok(pixels)) = small.map(|picture| picture::pixels(&picture, 16)) {
                assert!(pixels.width().max(pixels.height()) <= 16);
            }
        });
    }
}

#[test]
fn each_limit_is_stated_when_it_is_passed() {
    let item = |index| format!(r#"{{"name": "M{index}", "width": 1, "height": 1}}"#);
    let items = |count: usize| (0..count).map(item).collect::<Vec<_>>().join(",");
    let listing = |items: String| format!(r#"{{"version": 1, "room": {{"width": 9}}, "items": [{items}]}}"#);
    assert_eq!(open(listing(items(limits::ITEMS)).as_bytes(), "json").unwrap().items.len(), limits::ITEMS);
    for (text, extension, message) in [
        (listing(items(limits::ITEMS + 1)), "json", "too many items; the limit is 10000"),
        (listing("0,".repeat(2 * limits::JSON_VALUES)), "json", "too many values"),
        ("[".repeat(100_000), "json", "too many levels of nesting"),
        ("99999999999\n20\n".to_owned(), "txt", "line 1: too many items"),
        ("Saw,1,1\n".repeat(limits::TABLE_ROWS + 1), "csv", "too many rows"),
        ("1,".repeat(limits::TABLE_COLUMNS + 1), "csv", "too many columns"),
        (",".repeat(limits::TABLE_CELLS), "csv", "too many cells"),
        ("a".repeat(limits::TABLE_BYTES + 1), "csv", "the limit is 16 MB"),
        (format!("{},1,1", "a".repeat(2000)), "csv", "too many characters"),
    ] {
        let error = open(text.as_bytes(), extension).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_workbook_is_refused_by_its_unpacked_size_whatever_it_declares() {
    let parts = [("xl/sharedStrings.xml".to_owned(), vec![0; limits::UNPACKED_BYTES + 1])];
    let mut bytes = zipped(&parts, zip::CompressionMethod::Deflated);
    assert!(open(&bytes, "xlsx").unwrap_err().contains("the unpacked workbook is too large; the limit is 128 MB"));
    let declared = (limits::UNPACKED_BYTES as u32 + 1).to_le_bytes();
    while let Some(at) = bytes.windows(4).position(|window| window == declared) {
        bytes[at..at + 4].copy_from_slice(&9u32.to_le_bytes());
    }
    let error = open(&bytes, "xlsx").unwrap_err();
    assert!(error.contains("too large") || error.contains("larger"), "{error}");
}

#[test]
fn a_stray_cell_in_the_far_corner_of_a_sheet_takes_no_memory() {
    let bytes = table::tests::workbook(|sheet| _ = sheet.write(1_048_575, 16_383, "end").unwrap());
    assert!(open(&bytes, "xlsx").unwrap_err().contains("too many columns; the limit is 256"));
}

#[test]
fn damaged_drawings_never_panic() {
    use super::cad::tests::{HALL, dxf};
    let blocks =
        "0=BLOCK 2=B 0=SPLINE 71=1 40=0 40=0 40=1 40=1 10=1 20=1 10=1.5 20=1 0=ELLIPSE 10=3 20=1 11=0.3 0=ENDBLK";
    let room =
        "0=LWPOLYLINE 43=0.1 70=1 10=0 20=0 10=4 20=0 42=0.2 10=4 20=3 10=0 20=3 0=INSERT 2=B 41=1 50=5 70=2 44=0.1";
    let plan = super::export::tests::planned();
    let own = super::export::export(&plan, super::export::Format::Dxf, &Default::default()).unwrap().bytes;
    for whole in [dxf(6, blocks, &format!("{room} {HALL}")), own] {
        open(&whole, "dxf").unwrap();
        damage(&whole, 400, |bytes| assert_sound(open(bytes, "dxf")));
    }
    let fills = "0=HATCH 91=1 92=1 93=2 72=1 10=0 20=1 11=0 21=2 72=3 10=0 20=0 11=1 21=0 40=0.5 50=9 51=90 73=0 75=0
        0=MLINE 71=2 11=0 21=0 13=0 23=1 74=4 41=1 41=0 41=1 41=2 11=5 21=0 13=0 23=1 74=1 41=1
        0=SPLINE 70=1 11=0 21=0 11=2 21=1 11=4 21=0 0=DIMENSION 70=0 1=4m 14=4 0=MTEXT 1={\\fA;\\M+5C7BD\\S1#2;}
        0=POLYLINE 70=64 0=VERTEX 70=192 10=1 0=VERTEX 70=192 20=1 0=VERTEX 70=128 71=1 72=-2 73=1 0=SEQEND";
    damage(&dxf(6, "", &format!("{fills} {HALL}")), 400, |bytes| assert_sound(open(bytes, "dxf")));
    damage(super::cad::tests::PLAN.as_bytes(), 300, |bytes| {
        let options = super::cad::Options { drawing_scale: Some("1:100".into()), ..Default::default() };
        let plan = super::cad::pdf::read(bytes.to_vec(), 1);
        assert_sound(plan.and_then(|plan| plan.open(&options, None)).map(|opened| opened.layout));
    });
}
