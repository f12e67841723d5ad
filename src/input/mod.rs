//! The building blocks of the input files: quantities, counts, ranges, and descriptions of keys.

mod count;
mod extend;
mod key;
pub mod limits;
mod node_kind;
mod quantity;
mod values;

pub use count::Count;
pub use extend::Extended;
pub use key::{Control, Key, Variant};
pub use node_kind::{NodeKind, NodeTypes};
pub use quantity::{Bounds, NameOr, Quantity};
pub use values::{Value, Values};
