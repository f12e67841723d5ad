//! Questions that take many solves.

#[cfg(feature = "wasm")]
pub mod advice;
#[cfg(feature = "wasm")]
pub mod compare;
#[cfg(feature = "wasm")]
pub mod layers;
pub mod porkchop;
#[cfg(feature = "wasm")]
mod sample;
#[cfg(feature = "wasm")]
pub mod window;
