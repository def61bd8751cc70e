//! `clipview check`: load each file, and say how much is in it or what is wrong with it.

use std::path::Path;

use glam::DMat4;
use serde::Serialize;

use super::args::CheckArguments;
use super::input::source;
use super::{Outcome, complain, load, print};
use crate::error::{Error, printable};
use crate::limits::grouped;
use crate::numbers::significant;
use crate::scene::Scene;

#[derive(Serialize)]
struct Summary {
    file: String,
    /// Null if nothing finite is drawn.
    bounds: Option<Bounds>,
    /// Null unless the file has one.
    unit: Option<&'static str>,
    segments: u64,
    faces: u64,
    points: u64,
    area: f64,
    /// Null unless every mesh is closed.
    volume: Option<f64>,
    open_edges: u64,
    non_manifold_edges: u64,
}

#[derive(Serialize)]
struct Bounds {
    min: [f64; 3],
    max: [f64; 3],
}

#[derive(Serialize)]
struct Failure<'a> {
    file: String,
    errors: Vec<Problem<'a>>,
}

/// The line and the column are null where the file is no text, or the mistake is in no one place.
#[derive(Serialize)]
struct Problem<'a> {
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    message: &'a str,
}

impl<'a> Failure<'a> {
    fn of(file: &Path, error: &'a Error) -> Self {
        let problem = |mistake: &'a Error| Problem {
            file: mistake.file(),
            line: mistake.line(),
            column: mistake.column(),
            message: mistake.cause(),
        };
        Self { file: printable(file.display()), errors: error.mistakes().map(problem).collect() }
    }
}

fn print_json(report: &impl Serialize) -> Result<Outcome, Error> {
    print(&(serde_json::to_string(report).map_err(Error::new)? + "\n"))
}

/// Every file is tried, whatever became of those before it.
pub(super) fn run(arguments: &CheckArguments) -> Result<Outcome, Error> {
    let mut outcome = Outcome::Done;
    for file in &arguments.files {
        match summarise(file, arguments.time) {
            Ok(summary) if arguments.json => _ = print_json(&summary)?,
            Ok(summary) => _ = print(&summary.sentence())?,
            Err(error) => {
                complain(&error);
                if arguments.json {
                    print_json(&Failure::of(file, &error))?;
                }
                outcome = Outcome::BadInput;
            }
        }
    }
    Ok(outcome)
}

fn summarise(file: &Path, time: f64) -> Result<Summary, Error> {
    let source = source(file)?;
    let Scene { world, unit, .. } = load(&source)?;
    let (extent, tally) = (world.tight_extent(time, &DMat4::IDENTITY), world.root.tally);
    let measures = world.measures(time);
    Ok(Summary {
        file: printable(source.path().display()),
        bounds: extent
            .is_bounded()
            .then(|| Bounds { min: (extent.min + 0.0).into(), max: (extent.max + 0.0).into() }),
        unit: unit.map(|unit| unit.symbol),
        segments: tally.segments,
        faces: tally.faces,
        points: tally.points,
        area: measures.area,
        volume: measures.volume(),
        open_edges: measures.open_edges,
        non_manifold_edges: measures.non_manifold_edges,
    })
}

impl Summary {
    fn sentence(&self) -> String {
        let side = |length: f64| format!("{length:.3e}").parse().unwrap_or(length).to_string();
        let size = self.bounds.as_ref().map(|Bounds { min, max }| {
            format!("; {}", [0, 1, 2].map(|axis| side(max[axis] - min[axis])).join(" x "))
                + &self.unit.map(|unit| format!(" {unit}")).unwrap_or_default()
        });
        let [segments, faces, points] = [self.segments, self.faces, self.points].map(grouped);
        let size = size.unwrap_or_default();
        format!(
            "{}: ok; {segments} segments, {faces} faces, {points} points{size}{}\n",
            self.file,
            self.bulk()
        )
    }

    fn bulk(&self) -> String {
        let edges = |count: u64, kind: &str| (count > 0).then(|| format!("{} {kind} edges", grouped(count)));
        let facts = [
            Some(format!("; area {}", significant(self.area))),
            Some(
                self.volume
                    .map_or("not closed".to_owned(), |volume| format!("volume {}", significant(volume))),
            ),
            edges(self.open_edges, "open"),
            edges(self.non_manifold_edges, "non-manifold"),
        ];
        facts.into_iter().flatten().filter(|_| self.faces > 0).collect::<Vec<String>>().join(", ")
    }
}
