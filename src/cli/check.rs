//! `clipview check`: load each file, and say how much is in it or what is wrong with it.

use std::path::Path;

use glam::DMat4;
use serde::Serialize;

use super::args::CheckArguments;
use super::input::source;
use super::{Outcome, complain, load, print};
use crate::error::{Error, printable};
use crate::limits::grouped;

/// Hulls to open in search of the exact bounds: about a second's work.
const EFFORT: u64 = 4_000_000;

#[derive(Serialize)]
struct Summary {
    file: String,
    /// Null if nothing finite is drawn.
    bounds: Option<Bounds>,
    segments: u64,
    faces: u64,
    points: u64,
}

#[derive(Serialize)]
struct Bounds {
    min: [f64; 3],
    max: [f64; 3],
}

/// Every file is tried, whatever became of those before it.
pub(super) fn run(arguments: &CheckArguments) -> Result<Outcome, Error> {
    let mut outcome = Outcome::Done;
    for file in &arguments.files {
        match summarise(file, arguments.time) {
            Ok(summary) if arguments.json => {
                _ = print(&(serde_json::to_string(&summary).map_err(Error::new)? + "\n"))?
            }
            Ok(summary) => _ = print(&summary.sentence())?,
            Err(error) => {
                complain(&error);
                outcome = Outcome::BadInput;
            }
        }
    }
    Ok(outcome)
}

fn summarise(file: &Path, time: f64) -> Result<Summary, Error> {
    let source = source(file)?;
    let world = load(&source)?.world;
    let (extent, tally) = (world.extent(time, &DMat4::IDENTITY, EFFORT), world.root.tally);
    Ok(Summary {
        file: printable(source.path().display()),
        bounds: extent
            .is_bounded()
            .then(|| Bounds { min: (extent.min + 0.0).into(), max: (extent.max + 0.0).into() }),
        segments: tally.segments,
        faces: tally.faces,
        points: tally.points,
    })
}

impl Summary {
    fn sentence(&self) -> String {
        let side = |length: f64| format!("{length:.3e}").parse().unwrap_or(length).to_string();
        let size = self.bounds.as_ref().map(|Bounds { min, max }| {
            format!("; {}", [0, 1, 2].map(|axis| side(max[axis] - min[axis])).join(" x "))
        });
        let [segments, faces, points] = [self.segments, self.faces, self.points].map(grouped);
        format!(
            "{}: ok; {segments} segments, {faces} faces, {points} points{}\n",
            self.file,
            size.unwrap_or_default()
        )
    }
}
