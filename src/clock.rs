//! Clocks that also work in WebAssembly, where `std::time::Instant` panics.

pub struct Stopwatch {
    started_ms: f64,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { started_ms: now_ms() }
    }

    pub fn seconds(&self) -> f64 {
        1e-3 * (now_ms() - self.started_ms)
    }
}

/// Runs `work`, and returns its value and the seconds that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let clock = Stopwatch::start();
    (work(), clock.seconds())
}

/// The present in UTC, as a Julian day.
pub fn today_jd() -> f64 {
    #[cfg(not(target_arch = "wasm32"))]
    let seconds = std::time::UNIX_EPOCH.elapsed().map_or(0.0, |since| since.as_secs_f64());
    #[cfg(all(target_arch = "wasm32", feature = "wasm-compare"))]
    let seconds = 1e-3 * js_sys::Date::now();
    #[cfg(all(target_arch = "wasm32", not(feature = "wasm-compare")))]
    let seconds = 0.0;
    // The Julian day of the Unix epoch.
    2_440_587.5 + seconds / 86_400.0
}

#[cfg(not(target_arch = "wasm32"))]
fn now_ms() -> f64 {
    static ORIGIN: std::sync::LazyLock<std::time::Instant> =
        std::sync::LazyLock::new(std::time::Instant::now);
    1e3 * ORIGIN.elapsed().as_secs_f64()
}

/// `performance.now()`, which a page, a Worker and Node each keep on a different kind of global.
#[cfg(all(target_arch = "wasm32", feature = "wasm-compare"))]
fn now_ms() -> f64 {
    use wasm_bindgen::JsCast;
    js_sys::Reflect::get(&js_sys::global(), &"performance".into())
        .map_or(0.0, |clock| clock.unchecked_into::<web_sys::Performance>().now())
}

/// Without the JavaScript bindings there is no clock to ask.
#[cfg(all(target_arch = "wasm32", not(feature = "wasm-compare")))]
fn now_ms() -> f64 {
    0.0
}
