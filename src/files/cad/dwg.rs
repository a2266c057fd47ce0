//! DWG is a closed format. A converter that the user has installed turns it into DXF.

use crate::files::read_bytes;
use crate::files::reading::limits;
use crate::native::system;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(120);
const REMEDY: &str = "In your CAD program choose Save As and the type DXF";
const LIBRE_DWG: &str = "dwg2dxf";
const ODA: &str = "ODAFileConverter";

pub fn is_dwg(bytes: &[u8]) -> bool {
    matches!(bytes, [b'A', b'C', b'1', b'0', _, _, 0, ..])
}

/// On the search path, or where the ODA's installer puts it on Windows.
fn installed(name: &str) -> Option<PathBuf> {
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    let on_path: Vec<PathBuf> = std::env::var_os("PATH").iter().flat_map(std::env::split_paths).collect();
    let of_oda = std::env::var_os("ProgramFiles").and_then(|it| std::fs::read_dir(Path::new(&it).join("ODA")).ok());
    let folders = on_path.into_iter().chain(of_oda.into_iter().flatten().flatten().map(|entry| entry.path()));
    folders.filter(|folder| folder.is_absolute()).map(|folder| folder.join(&file)).find(|path| path.is_file())
}

/// The DXF, with the name of the converter that made it.
pub fn converted(bytes: &[u8]) -> Result<(Vec<u8>, &'static str), String> {
    let mut failure = format!(
        "DWG cannot be read without a converter. {REMEDY}, or install the free ODA File Converter or LibreDWG's dwg2dxf"
    );
    for (name, program) in [ODA, LIBRE_DWG].into_iter().filter_map(|name| Some((name, installed(name)?))) {
        match convert(name, &program, bytes) {
            Ok(dxf) => return Ok((dxf, name)),
            Err(cause) => failure = format!("{name} did not convert this DWG: {cause}. {REMEDY}"),
        }
    }
    Err(failure)
}

/// The converter sees only a copy under a plain name, in a folder of its own.
fn convert(name: &str, program: &Path, bytes: &[u8]) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let (from, to) = (tempfile::tempdir()?, tempfile::tempdir()?);
    let (input, output) = (from.path().join("drawing.dwg"), to.path().join("drawing.dxf"));
    std::fs::write(&input, bytes)?;
    let mut command = Command::new(program);
    match name {
        // The last two ask for no subfolders, and for repairs.
        ODA => command.args([from.path(), to.path()]).args(["ACAD2018", "DXF", "0", "1"]),
        _ => command.arg("-o").args([&output, &input]),
    };
    system::run_in_background(&mut command);
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let started = Instant::now();
    while child.try_wait()?.is_none() {
        if started.elapsed() > PATIENCE {
            child.kill().and_then(|()| child.wait())?;
            return Err(format!("it was stopped after {} s", PATIENCE.as_secs()).into());
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    // Converters report failure for mere warnings, so only the file counts.
    output.is_file().then_some(()).ok_or("it wrote no file")?;
    Ok(read_bytes(&output, limits::DXF_BYTES).map_err(|error| error.cause)?)
}
