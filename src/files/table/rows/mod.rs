//! From rows to things, once the columns are known.

pub mod import;
pub mod notes;
pub mod positions;
pub mod relations;
pub mod row;
pub mod screening;
pub mod update;
