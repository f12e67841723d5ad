//! A stopwatch that also works in WebAssembly, where `std::time::Instant` panics.

/// Runs `work`, and returns its value and the seconds that it took.
#[cfg(not(target_arch = "wasm32"))]
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = std::time::Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

#[cfg(target_arch = "wasm32")]
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = now_ms();
    (work(), 1e-3 * (now_ms() - start))
}

/// `performance.now()`, which a page, a Worker and Node each keep on a different kind of global.
#[cfg(all(target_arch = "wasm32", feature = "wasm"))]
fn now_ms() -> f64 {
    use wasm_bindgen::JsCast;
    js_sys::Reflect::get(&js_sys::global(), &"performance".into())
        .map_or(0.0, |clock| clock.unchecked_into::<web_sys::Performance>().now())
}

/// Without the JavaScript bindings there is no clock to ask.
#[cfg(all(target_arch = "wasm32", not(feature = "wasm")))]
fn now_ms() -> f64 {
    0.0
}
