//! Solves the file on standard input natively, as often as its argument says. It prints the
//! milliseconds of each solve, and the last result.

use std::time::Instant;

use serde_json::json;
use thrustline::{Mission, OrbitTransfer, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A plain `cargo bench` gives no count, and no file.
    let Some(count) = std::env::args().find_map(|word| word.parse::<usize>().ok()) else {
        return Ok(());
    };
    let text = std::io::read_to_string(std::io::stdin())?;
    let (is_spiral, mut times, mut result) =
        (OrbitTransfer::is_meant_by(&text), Vec::new(), json!(null));
    for _ in 0..count {
        let start = Instant::now();
        let spiral = is_spiral
            .then(|| OrbitTransfer::from_json(&text))
            .transpose()?
            .map(|transfer| transfer.solve());
        let mission = (!is_spiral)
            .then(|| Mission::from_json(&text))
            .transpose()?
            .map(|mission| solve(&mission));
        times.push(1e3 * start.elapsed().as_secs_f64());
        result = spiral.map_or_else(|| json!(mission), |spiral| json!(spiral));
    }
    println!("{}", json!({"times": times, "result": result}));
    Ok(())
}
