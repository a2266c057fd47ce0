//! The layout that a subcommand works on.

use super::Failure;
use crate::files::{self, samples::Sample};
use crate::layout::Layout;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Input {
    /// A layout document, study instance or classic strip file, or the name of a sample such as machine-shop
    pub file: PathBuf,
}

impl Input {
    pub fn layout(&self) -> Result<Layout, Failure> {
        read(&self.file)
    }
}

pub fn read(path: &Path) -> Result<Layout, Failure> {
    match path.to_str().and_then(Sample::named) {
        Some(sample) if !path.exists() => Ok(sample.layout()),
        _ => Ok(files::open(path)?.layout),
    }
}
