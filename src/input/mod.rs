//! The building blocks of the input files: quantities, counts, ranges, and descriptions of keys.

mod count;
#[expect(dead_code)]
mod key;
pub mod limits;
mod quantity;

pub use count::Count;
#[expect(unused_imports)]
pub use key::{Control, Key};
pub use quantity::{Bounds, NameOr, Quantity};
