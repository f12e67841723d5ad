//! The examples in `docs/`, run as they are printed.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use thrustline::{Mission, OrbitTransfer, Status};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn blocks(page: &Path, language: &str) -> Vec<String> {
    let text = fs::read_to_string(Path::new(ROOT).join(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)).map(String::from).collect()
}

/// A search makes a few hops, however many seconds its example asks for.
fn shortened(line: &str) -> String {
    if line.contains(" search ") { format!("{line} --hops 2") } else { line.to_string() }
}

#[test]
fn every_command_succeeds() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    for name in ["examples", "tests"] {
        std::os::unix::fs::symlink(Path::new(ROOT).join(name), folder.join(name)).unwrap();
    }
    let pages =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|page| page.unwrap().path());
    let script: String = pages
        .filter(|page| page.extension().is_some_and(|ending| ending == "md"))
        .flat_map(|page| blocks(&page, "sh"))
        .collect();
    let commands: Vec<&str> = script.lines().filter(|line| !line.is_empty()).collect();
    assert!(commands.len() >= 8, "{commands:?}");
    for line in commands {
        let arguments = shortened(line).strip_prefix("thrustline ").unwrap().to_string();
        let output = Command::new("sh")
            .args(["-c", &format!("\"$0\" {arguments}"), env!("CARGO_BIN_EXE_thrustline")])
            .current_dir(&folder)
            .env("TASK", "1")
            .output()
            .unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn the_orbit_transfer_reaches_its_target() {
    let file = &blocks(Path::new("docs/spirals.md"), "json")[0];
    assert_eq!(OrbitTransfer::from_json(file).unwrap().solve().status, Status::Optimal);
}

#[test]
fn the_body_can_be_flown_to() {
    let body: Value =
        serde_json::from_str(&blocks(Path::new("docs/bodies.md"), "json")[0]).unwrap();
    let mission = json!({
        "spacecraft": {"mass_kg": 1000, "propulsion": {"type": "impulsive", "isp_s": 3000}},
        "nodes": [
            {"type": "launch", "body": "Earth", "date": "2028-01-01"},
            {"type": "rendezvous", "body": body["name"], "date": "2029-01-01"},
        ],
        "bodies": [body],
    });
    let result = thrustline::solve(&Mission::from_json(&mission.to_string()).unwrap());
    assert_eq!(result.status, Status::Optimal);
}
