//! MILP models as LP and MPS files.

pub mod model_reader;
pub mod model_writer;
