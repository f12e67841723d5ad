//! Other programs' files, in and out.

mod read;
mod write;

pub use read::{Import, ImportedBody, ImportedHardware, import};
#[cfg(feature = "wasm")]
pub use write::usual_columns;
pub use write::{ExportFormat, ExportRequest, export};
