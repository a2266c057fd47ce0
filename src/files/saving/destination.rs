//! The one way to write a file. The path is checked before the work, and the contents before the old file is touched.

use super::atomic::{failure, probe, write_atomically};
use crate::files::export::workbook;
use crate::files::reading::limits;
use crate::files::teaching::comparison::SavedComparison;
use crate::files::teaching::verify_setup::VerifySetup;
use crate::files::{Contents, FileError, document, extension, load_table, recognise, table};
use crate::ideal::all_sizes::Certificate;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Kinds of file that users have beside their layouts, and that are never written.
const FOREIGN: [&str; 16] = [
    "xlsm", "xls", "ods", "md", "markdown", "jpg", "jpeg", "dwg", "doc", "docx", "odt", "ppt", "pptx", "zip", "gif",
    "tif",
];

/// What a file is to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Document,
    Positions,
    Dxf,
    Pdf,
    Svg,
    Png,
    Results,
    /// Of a proposal, as a workbook.
    Figures,
    Model,
    Priorities,
    Latex,
    Certificate,
    Comparison,
    VerifySetup,
    /// Preferences, recovery files and the like, in the program's own folders.
    Private,
}

/// A path that may be written.
pub struct Destination {
    path: PathBuf,
    content: Content,
}

impl Content {
    /// One for each list of extensions.
    const BY_NAME: [Self; 10] = [
        Self::Figures,
        Self::Document,
        Self::Positions,
        Self::Dxf,
        Self::Pdf,
        Self::Svg,
        Self::Png,
        Self::Model,
        Self::Priorities,
        Self::Latex,
    ];

    /// The usual one first.
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Document => &document::EXTENSIONS,
            Self::Certificate | Self::Comparison | Self::VerifySetup | Self::Private => &["json"],
            Self::Positions | Self::Results => &["csv", "tsv"],
            Self::Figures => &["xlsx"],
            Self::Dxf => &["dxf"],
            Self::Pdf => &["pdf"],
            Self::Svg => &["svg"],
            Self::Png => &["png"],
            Self::Model => &["lp", "mps"],
            Self::Priorities => &["ord"],
            Self::Latex => &["tex"],
        }
    }

    /// Passes the bytes to the reader that would open them.
    fn read_back(self, bytes: &[u8]) -> Result<(), String> {
        let text = || String::from_utf8_lossy(bytes);
        match self {
            Self::Document | Self::Positions | Self::Dxf => {
                let most = if self == Self::Dxf { limits::DXF_BYTES } else { limits::FILE_BYTES };
                limits::size(bytes.len(), most, "the file")?;
                match recognise(bytes, self.extensions()[0], None)? {
                    Contents::Table(table) => table.open(&table::Options::default()).map(drop),
                    Contents::Layout(_) | Contents::Drawing(_) => Ok(()),
                }
            }
            Self::Certificate => Certificate::from_json(&text()).map(drop),
            Self::Comparison => SavedComparison::read(&text()).map(drop),
            Self::VerifySetup => VerifySetup::read(&text()).map(drop),
            // These are for other programs, or can be done without.
            Self::Pdf | Self::Svg | Self::Png | Self::Results | Self::Model | Self::Priorities | Self::Latex => Ok(()),
            Self::Figures | Self::Private => Ok(()),
        }
    }
}

/// Whether the name ends in a kind of file, and does not merely have a point in it.
pub fn has_known_extension(path: &Path) -> bool {
    let own = Content::BY_NAME.iter().flat_map(|content| content.extensions());
    own.chain(&FOREIGN).any(|known| *known == extension(path))
}

fn is_other_workbook(path: &Path) -> bool {
    let is_ours = |table: table::Table| table.sheets.iter().map(|sheet| &sheet.name).eq(&workbook::SHEETS);
    path.exists() && !load_table(path, None).is_ok_and(is_ours)
}

impl Destination {
    /// `inputs` are the files that the work reads, which it must not replace.
    pub fn new(path: &Path, content: Content, inputs: &[&Path]) -> Result<Self, FileError> {
        let is_named_so = content.extensions().contains(&extension(path).as_str());
        let usual = content.extensions()[0];
        let cause = if inputs.iter().any(|input| is_same_file(input, path)) {
            "this is the input too, and would be lost; choose another name".to_owned()
        } else if !is_named_so && has_known_extension(path) {
            format!("this cannot be written as .{}; end the name in .{usual}", extension(path))
        } else if content == Content::Figures && is_other_workbook(path) {
            "another workbook has this name, so it cannot be written as .xlsx; choose a new name".to_owned()
        } else if !is_named_so && is_binary(path) {
            format!("another kind of file has this name; choose another, ending in .{usual}")
        } else {
            return probe(path).map(|()| Self { path: path.to_owned(), content });
        };
        Err(FileError::new(path, cause))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// After any failure, the old file is whole.
    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
        write_atomically(&self.path, self.readable(bytes.as_ref())?).map_err(|error| failure(&self.path, &error))
    }

    /// For work that would be gone after a failure. If another program holds the file, it goes beside it, and the error
    /// says where.
    pub fn write_or_set_aside(&self, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
        let bytes = self.readable(bytes.as_ref())?;
        write_atomically(&self.path, bytes).map_err(|error| {
            let is_held = error.kind() == io::ErrorKind::ResourceBusy;
            match free_name(&self.path).filter(|aside| is_held && write_atomically(aside, bytes).is_ok()) {
                Some(aside) => FileError::new(
                    &self.path,
                    format!("another program has it open, so the result is in {} instead", aside.display()),
                ),
                None => failure(&self.path, &error),
            }
        })
    }

    fn readable<'a>(&self, bytes: &'a [u8]) -> Result<&'a [u8], FileError> {
        self.content.read_back(bytes).map(|()| bytes).map_err(|cause| {
            FileError::new(&self.path, format!("was not written, as it could not have been opened again: {cause}"))
        })
    }
}

/// `plan-2.pdf` for `plan.pdf`, or the next that is free.
fn free_name(path: &Path) -> Option<PathBuf> {
    let stem = path.file_stem()?.to_string_lossy();
    let numbered = |number: u32| path.with_file_name(format!("{stem}-{number}")).with_added_extension(extension(path));
    (2..1000).map(numbered).find(|name| !name.exists())
}

/// For work that is done already, and that read no file.
pub fn write(path: &Path, content: Content, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
    Destination::new(path, content, &[])?.write(bytes)
}

/// A terminal or a pipe may be both read and written.
fn is_same_file(first: &Path, second: &Path) -> bool {
    first.is_file() && first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|it| it == first))
}

fn is_binary(path: &Path) -> bool {
    let mut start = Vec::new();
    let mut read = || std::fs::File::open(path)?.take(1024).read_to_end(&mut start);
    path.is_file() && read().is_ok() && start.contains(&0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::samples;
    use crate::layout::Variant;

    #[test]
    fn what_could_not_be_opened_again_is_not_written() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("shop.json");
        let mut layout = samples::WOOD_SHOP.layout();
        crate::files::save(&path, &layout).unwrap();
        layout.variants =
            vec![Variant { name: "Again".to_owned(), arrangement: Default::default() }; limits::VARIANTS + 1];
        assert!(crate::files::save(&path, &layout).unwrap_err().cause.contains("too many variants"));
        assert_eq!(crate::files::open(&path).unwrap().layout, samples::WOOD_SHOP.layout());
    }

    /// Only Windows lets one program keep a file from another.
    #[cfg(windows)]
    #[test]
    fn a_held_file_is_waited_for_or_named_and_a_result_goes_beside_it() {
        use std::os::windows::fs::OpenOptionsExt;
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("runs.csv");
        let destination = Destination::new(&path, Content::Results, &[]).unwrap();
        let text = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
        // A spreadsheet lets others read, and a scanner lets them write too.
        for (sharing, aside) in [(1, "runs-2.csv"), (3, "runs-3.csv")] {
            destination.write("old").unwrap();
            let held = std::fs::File::options().read(true).share_mode(sharing).open(&path).unwrap();
            assert!(destination.write("new").unwrap_err().cause.contains("another program has it open; close it"));
            assert!(destination.write_or_set_aside("result").unwrap_err().cause.contains(aside));
            assert_eq!([text("runs.csv"), text(aside)], ["old", "result"]);
            let holder = std::thread::spawn(move || {
                std::thread::sleep(std::time::Duration::from_millis(100));
                drop(held);
            });
            destination.write("new").unwrap();
            holder.join().unwrap();
            assert_eq!(text("runs.csv"), "new");
        }
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 3);
    }
}
