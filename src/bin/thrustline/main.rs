//! The command line. Its exit status is 0 when done, 1 when no trajectory was found, and 2 on bad input.

mod arguments;
mod summary;

use std::error::Error;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use serde::Serialize;
use thrustline::{CatalogueEntry, LambertRequest, Mission, PorkchopRequest, Race};

/// More than the library accepts, so that it is the one to refuse a file that is too large.
const READ_LIMIT: u64 = 1 << 25;

#[derive(Serialize)]
struct Catalogue {
    bodies: Vec<CatalogueEntry>,
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(status) => status,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(Arguments { command, json }: Arguments) -> Result<ExitCode, Box<dyn Error>> {
    match command {
        Command::Solve { file } => {
            let result = thrustline::solve(&Mission::from_json(&read(&file)?)?);
            print(&result, json, summary::solution)?;
            return Ok(ExitCode::from(u8::from(!result.status.flies())));
        }
        Command::Porkchop {
            from,
            to,
            depart,
            days,
            grid,
            spacecraft,
            way,
            max_revolutions,
            details,
            ephemeris,
        } => {
            let mut request = PorkchopRequest::new(&from, &to, depart, days);
            (request.grid, request.ephemeris) = (grid.unwrap_or(request.grid), ephemeris);
            (request.way, request.max_revolutions) = (way.unwrap_or_default(), max_revolutions);
            request.details = details;
            if let Some(file) = spacecraft {
                request.spacecraft = Some(Mission::from_json(&read(&file)?)?);
            }
            let plot = thrustline::porkchop(&request)?;
            print(&plot, json, summary::porkchop)?;
            let none_flies = plot.final_mass_kg.iter().flatten().all(Option::is_none);
            return Ok(ExitCode::from(u8::from(request.spacecraft.is_some() && none_flies)));
        }
        Command::Race { file, segments } => {
            let progress = |so_far: &Race| {
                if io::stderr().is_terminal() {
                    eprint!("{} solves done\r", so_far.runs.len() + so_far.epsilons.len());
                }
            };
            print(
                &thrustline::race(&Mission::from_json(&read(&file)?)?, segments, progress)?,
                json,
                summary::race,
            )?;
        }
        Command::Lambert { mu, r1, r2, tof, retrograde, max_revolutions } => {
            let mut request = LambertRequest::new(mu, r1, r2, tof);
            (request.retrograde, request.max_revolutions) = (retrograde, max_revolutions);
            print(&thrustline::lambert(&request)?, json, summary::arcs)?;
        }
        Command::Propagate { mu, r, v, dt } => {
            print(&thrustline::propagate(mu, r, v, dt)?, json, summary::state_vector)?
        }
        Command::State { body, date, ephemeris } => {
            print(&thrustline::state(&body, date.parse()?, ephemeris)?, json, summary::body_state)?;
        }
        Command::Bodies => print(&Catalogue { bodies: thrustline::bodies() }, json, |all| {
            summary::bodies(&all.bodies)
        })?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Reads a file, or standard input for `-`: UTF-8, the UTF-16 that PowerShell writes, or Windows-1252.
fn read(path: &Path) -> Result<String, String> {
    let unreadable =
        |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", path.display());
    let source: Box<dyn Read> = if path == "-" {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(|cause| unreadable(&cause))?)
    };
    let mut bytes = Vec::new();
    source.take(READ_LIMIT).read_to_end(&mut bytes).map_err(|cause| unreadable(&cause))?;
    let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
    Ok(if damaged { encoding_rs::WINDOWS_1252.decode(&bytes).0 } else { text }.into_owned())
}

fn print<T: Serialize>(
    answer: &T,
    json: bool,
    summary: fn(&T) -> String,
) -> Result<(), Box<dyn Error>> {
    let text = if json { serde_json::to_string(answer)? } else { summary(answer) };
    match writeln!(io::stdout(), "{text}") {
        // A reader such as `head` may leave early.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the answer: {error}").into())
        }
        _ => Ok(()),
    }
}
