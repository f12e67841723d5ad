//! Seeded missions with free dates and up to three flybys, as a user might pose them.

use fastrand::Rng;
use serde_json::{Value, json};

/// A target, the days of a direct flight there, and the planets that could help.
const TARGETS: [(&str, f64, &[&str]); 9] = [
    ("Mercury", 500.0, &["Earth", "Venus", "Venus", "Mercury"]),
    ("Venus", 300.0, &["Earth", "Venus"]),
    ("Mars", 450.0, &["Earth", "Venus", "Mars"]),
    ("Eros", 600.0, &["Earth", "Venus", "Mars"]),
    ("Vesta", 900.0, &["Earth", "Earth", "Mars"]),
    ("Ceres", 1100.0, &["Earth", "Venus", "Mars"]),
    ("67P", 1500.0, &["Earth", "Earth", "Mars"]),
    ("Jupiter", 1300.0, &["Earth", "Earth", "Venus", "Mars"]),
    ("Saturn", 2400.0, &["Earth", "Earth", "Venus"]),
];

/// Even seeds have an impulsive engine, and odd ones low thrust.
pub fn mission(seed: u64) -> Value {
    let random = &mut Rng::with_seed(Rng::with_seed(seed).u64(..));
    let (target, days, helpers) = TARGETS[random.usize(..TARGETS.len())];
    let flybys = random.usize(..=3);
    let opens = 2_461_406.5 + (3650.0 * random.f64()).round();
    let closes = opens + (200.0 + 900.0 * random.f64()).round();
    let mut nodes = vec![json!({
        "type": "launch",
        "body": "Earth",
        "date": {"min": format!("JD {opens}"), "max": format!("JD {closes}")},
        "vinf_km_s": {"max": f64::from(random.u8(15..55)) / 10.0},
    })];
    for _ in 0..flybys {
        let body = helpers[random.usize(..helpers.len())];
        nodes.push(json!({"type": "flyby", "body": body, "altitude_km": {"min": 300}}));
    }
    let is_far = matches!(target, "Jupiter" | "Saturn");
    let kind = if is_far || random.f64() < 0.2 { "intercept" } else { "rendezvous" };
    nodes.push(json!({"type": kind, "body": target}));
    let propulsion = match seed % 2 {
        0 => json!({"type": "impulsive", "isp_s": 320}),
        _ => {
            json!({"type": "constant", "thrust_n": f64::from(random.u8(20..60)) / 100.0, "isp_s": 3000})
        }
    };
    let longest = ((days + 450.0 * flybys as f64) * (1.0 + 0.5 * random.f64())).round();
    json!({
        "spacecraft": {"mass_kg": 1500, "propulsion": propulsion},
        "nodes": nodes,
        "constraints": [{"type": "flight_time", "days": {"max": longest}}],
    })
}
