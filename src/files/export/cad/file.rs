//! The structure of a DXF file: groups, handles, and the tables and blocks that CAD programs insist on.
//!
//! The `dxf` crate writes no owners or table handles, which strict readers have to repair, so it only reads, in tests.

use crate::files::cad::names::DOCUMENT_MARK;
use std::fmt::Display;

/// Handles that others refer to. The rest are counted up from `FIRST_FREE`.
const ROOT: u32 = 0x1;
const GROUPS: u32 = 0x2;
const PLOT_STYLES: u32 = 0x3;
pub const NORMAL_PLOT_STYLE: u32 = 0x4;
const MODEL_SPACE: u32 = 0x5;
const PAPER_SPACE: u32 = 0x6;
const DOCUMENT: u32 = 0x7;
const FIRST_FREE: u32 = 0x20;

const SPACES: [(u32, &str); 2] = [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];

/// A group code and its value.
pub type Group<'a> = (u16, &'a dyn Display);

#[derive(Default)]
pub struct CadFile {
    text: String,
    handles: u32,
}

pub fn hex(handle: u32) -> String {
    format!("{handle:X}")
}

impl CadFile {
    pub fn put(&mut self, groups: &[Group<'_>]) {
        self.text.extend(groups.iter().map(|(code, value)| format!("{code:>3}\r\n{value}\r\n")));
    }

    pub fn section(&mut self, name: &str, contents: impl FnOnce(&mut Self)) {
        self.put(&[(0, &"SECTION"), (2, &name)]);
        contents(self);
        self.put(&[(0, &"ENDSEC")]);
    }

    fn new_handle(&mut self) -> u32 {
        self.handles += 1;
        FIRST_FREE + self.handles - 1
    }

    fn object(&mut self, kind: &str, handle: u32, owner: u32) {
        self.put(&[(0, &kind), (if kind == "DIMSTYLE" { 105 } else { 5 }, &hex(handle)), (330, &hex(owner))]);
    }

    /// `fields` writes what follows the name of the entry with that index.
    pub fn table(&mut self, kind: &str, class: &str, names: &[&str], fields: impl Fn(&mut Self, usize)) {
        let table = self.new_handle();
        self.put(&[
            (0, &"TABLE"),
            (2, &kind),
            (5, &hex(table)),
            (330, &0),
            (100, &"AcDbSymbolTable"),
            (70, &names.len()),
        ]);
        if kind == "DIMSTYLE" {
            self.put(&[(100, &"AcDbDimStyleTable")]);
        }
        for (index, name) in names.iter().enumerate() {
            let handle =
                SPACES.iter().find(|space| space.1 == *name).map_or_else(|| self.new_handle(), |space| space.0);
            self.object(kind, handle, table);
            self.put(&[
                (100, &"AcDbSymbolTableRecord"),
                (100, &format!("AcDb{class}TableRecord")),
                (2, name),
                (70, &0),
            ]);
            fields(self, index);
        }
        self.put(&[(0, &"ENDTAB")]);
    }

    /// The tables that must be there, though the drawing makes no use of them.
    pub fn obligatory_tables(&mut self) {
        self.table("VIEW", "View", &[], |_, _| {});
        self.table("UCS", "UCS", &[], |_, _| {});
        self.table("APPID", "RegApp", &["ACAD"], |_, _| {});
        self.table("DIMSTYLE", "DimStyle", &["Standard"], |_, _| {});
        self.table("BLOCK_RECORD", "Block", &SPACES.map(|space| space.1), |_, _| {});
    }

    pub fn blocks(&mut self) {
        for (space, name) in SPACES {
            self.entity_in(space, "BLOCK", "0", "BlockBegin");
            self.put(&[(2, &name), (70, &0), (10, &0), (20, &0), (30, &0), (3, &name), (1, &"")]);
            self.entity_in(space, "ENDBLK", "0", "BlockEnd");
        }
    }

    pub fn entity(&mut self, kind: &str, layer: &str, class: &str) {
        self.entity_in(MODEL_SPACE, kind, layer, class);
    }

    fn entity_in(&mut self, space: u32, kind: &str, layer: &str, class: &str) {
        let handle = self.new_handle();
        self.object(kind, handle, space);
        self.put(&[(100, &"AcDbEntity"), (8, &layer), (100, &format!("AcDb{class}"))]);
    }

    /// Adds the objects, and in front the header, which can only now say which handles are free.
    /// `document` is ASCII, and is kept in a record that CAD programs carry along unread.
    pub fn finish(mut self, variables: &[Group<'_>], document: &str) -> Vec<u8> {
        self.section("OBJECTS", |file| {
            let dictionary: [Group<'_>; 2] = [(100, &"AcDbDictionary"), (281, &1)];
            file.object("DICTIONARY", ROOT, 0);
            file.put(&dictionary);
            file.put(&[(3, &"ACAD_GROUP"), (350, &hex(GROUPS)), (3, &"ACAD_PLOTSTYLENAME"), (350, &hex(PLOT_STYLES))]);
            file.put(&[(3, &"ELBOWROOM"), (350, &hex(DOCUMENT))]);
            file.object("XRECORD", DOCUMENT, ROOT);
            file.put(&[(100, &"AcDbXrecord"), (280, &1), (1, &DOCUMENT_MARK)]);
            document.as_bytes().chunks(240).for_each(|line| file.put(&[(3, &String::from_utf8_lossy(line))]));
            file.object("DICTIONARY", GROUPS, ROOT);
            file.put(&dictionary);
            file.object("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT);
            file.put(&dictionary);
            let normal = hex(NORMAL_PLOT_STYLE);
            file.put(&[(3, &"Normal"), (350, &normal), (100, &"AcDbDictionaryWithDefault"), (340, &normal)]);
            file.object("ACDBPLACEHOLDER", NORMAL_PLOT_STYLE, PLOT_STYLES);
        });
        self.put(&[(0, &"EOF")]);
        let mut start = Self::default();
        let next_free = hex(self.new_handle());
        start.section("HEADER", |file| {
            // AutoCAD 2007, the first version whose text is UTF-8.
            file.put(&[(9, &"$ACADVER"), (1, &"AC1021"), (9, &"$DWGCODEPAGE"), (3, &"ANSI_1252")]);
            file.put(&[(9, &"$HANDSEED"), (5, &next_free)]);
            file.put(variables);
        });
        start.section("CLASSES", |_| {});
        (start.text + &self.text).into_bytes()
    }
}
