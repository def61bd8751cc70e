//! `clipview check`: load each file, and say how much is in it or what is wrong with it.

use std::path::Path;

use serde::Serialize;

use super::args::CheckArguments;
use super::console::{Outcome, print, print_error, print_json};
use super::input::{load, source};
use crate::error::{Error, printable};
use crate::limits::grouped;
use crate::numbers::significant;
use crate::scene::Summary;

#[derive(Serialize)]
pub(super) struct FileSummary {
    file: String,
    /// Null if nothing finite is drawn.
    bounds: Option<JsonBounds>,
    /// Null unless the file states a unit.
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
struct JsonBounds {
    min: [f64; 3],
    max: [f64; 3],
}

#[derive(Serialize)]
struct FileFailure<'a> {
    file: String,
    errors: Vec<JsonMistake<'a>>,
}

/// One mistake. Its line and column are null if the file is not text, or if the mistake has no single place.
#[derive(Serialize)]
struct JsonMistake<'a> {
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    message: &'a str,
}

impl<'a> FileFailure<'a> {
    fn of(file: &Path, error: &'a Error) -> Self {
        let problem = |mistake: &'a Error| JsonMistake {
            file: mistake.file(),
            line: mistake.line(),
            column: mistake.column(),
            message: mistake.cause(),
        };
        Self { file: printable(file.display()), errors: error.mistakes().map(problem).collect() }
    }
}

/// Checks every file, even after one has failed.
pub(super) fn run(arguments: &CheckArguments) -> Result<Outcome, Error> {
    let mut outcome = Outcome::Done;
    for file in &arguments.files {
        match summarise(file, arguments) {
            Ok(summary) if arguments.json => print_json(&summary)?,
            Ok(summary) => print(&summary.sentence())?,
            Err(error) => {
                print_error(&error);
                if arguments.json {
                    print_json(&FileFailure::of(file, &error))?;
                }
                outcome = Outcome::BadInput;
            }
        }
    }
    Ok(outcome)
}

fn summarise(
    file: &Path,
    &CheckArguments { time, ref input, .. }: &CheckArguments,
) -> Result<FileSummary, Error> {
    let source = source(file)?;
    let summary = load(&source, input)?.at_time(time)?.summary(time);
    Ok(FileSummary::new(source.path(), &summary))
}

impl FileSummary {
    pub(super) fn new(file: &Path, summary: &Summary) -> Self {
        let Summary { bounds, unit, segments, faces, points, area, volume, open_edges, non_manifold_edges } =
            *summary;
        let (file, bounds) = (printable(file.display()), bounds.map(|[min, max]| JsonBounds { min, max }));
        Self { file, bounds, unit, segments, faces, points, area, volume, open_edges, non_manifold_edges }
    }

    fn sentence(&self) -> String {
        let side = |length: f64| format!("{length:.3e}").parse().unwrap_or(length).to_string();
        let size = self.bounds.as_ref().map(|JsonBounds { min, max }| {
            format!("; {}", [0, 1, 2].map(|axis| side(max[axis] - min[axis])).join(" x "))
                + &self.unit.map(|unit| format!(" {unit}")).unwrap_or_default()
        });
        let [segments, faces, points] = [self.segments, self.faces, self.points].map(grouped);
        let size = size.unwrap_or_default();
        let surface = if self.faces > 0 { self.surface_facts() } else { String::new() };
        format!("{}: ok; {segments} segments, {faces} faces, {points} points{size}{surface}\n", self.file)
    }

    fn surface_facts(&self) -> String {
        let mut facts = format!("; area {}, ", significant(self.area));
        facts +=
            &self.volume.map_or("not closed".to_owned(), |volume| format!("volume {}", significant(volume)));
        for (count, kind) in [(self.open_edges, "open"), (self.non_manifold_edges, "non-manifold")] {
            if count > 0 {
                facts += &format!(", {} {kind} edges", grouped(count));
            }
        }
        facts
    }
}
