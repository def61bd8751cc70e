//! `clipview diff`: what changed between two versions of a file.

use std::path::Path;

use serde::Serialize;

use super::args::{DiffArguments, PlotArguments, RenderArguments};
use super::check::FileSummary;
use super::compare::changed_labels;
use super::console::{Outcome, print, print_json, warn};
use super::figures::Figures;
use super::input::{load, source, theme_source};
use super::render;
use crate::difference::Difference;
use crate::error::Error;
use crate::numbers::decimal;
use crate::output;
use crate::scene::{Scene, Source};
use crate::tui::{self, Baseline};

#[derive(Serialize)]
struct JsonDifference {
    same: bool,
    /// Null if one version has nothing in it.
    distance: f64,
    tolerance: f64,
    /// Null for a version that does not exist.
    old: Option<FileSummary>,
    new: Option<FileSummary>,
}

pub(super) fn run(arguments: &DiffArguments) -> Result<Outcome, Error> {
    let DiffArguments { output, json, tolerance, viewer, .. } = arguments;
    let (picture, sources) = (&viewer.picture, [version(&arguments.old)?, version(&arguments.new)?]);
    let Some(latest) = sources.iter().rev().flatten().next() else {
        return Err(Error::new("both versions are empty, so there is nothing to compare"));
    };
    let time = picture.overrides().time;
    let open = |source: &Option<Source>| {
        source.as_ref().map_or(Ok(Scene::empty()), |source| load(source, &picture.input)?.at_time(time))
    };
    if output.is_none() && !json && super::still_size().is_none() {
        // The viewer loads one file itself and watches it. For a deleted file that has to be the old one.
        let baseline = match sources[1] {
            Some(_) => Baseline::Old(Box::new(open(&sources[0])?)),
            None => Baseline::Deleted,
        };
        let mut options =
            viewer.options(vec![latest.clone()], picture.theme.as_deref().map(theme_source).transpose()?)?;
        (options.baseline, options.tolerance) = (Some(baseline), *tolerance);
        return print(&tui::run(options)?).map(|()| Outcome::Done);
    }
    let (old, new) = (open(&sources[0])?, open(&sources[1])?);
    let difference = Difference::between(&old, &new, time, *tolerance)
        .map_err(|error| error.in_file(latest.path().display()))?;
    difference.warnings.iter().for_each(|warning| warn(warning));
    if let Some(path) = output {
        if output::is_same_file(path, &arguments.old) {
            return Err(render::would_overwrite(path));
        }
        let drawn = difference.scene(if sources[1].is_some() { &new } else { &old });
        render::draw(&render_arguments(arguments), || picture.overrides().open(&drawn))?;
    }
    if *json {
        let summary = |source: &Option<Source>, summary| {
            source.as_ref().map(|source| FileSummary::new(source.path(), summary))
        };
        let Difference { distance, tolerance, .. } = difference;
        print_json(&JsonDifference {
            same: difference.is_same(),
            distance,
            tolerance,
            old: summary(&sources[0], &difference.old),
            new: summary(&sources[1], &difference.new),
        })?;
    } else if output.as_deref() != Some(Path::new("-")) {
        print(&account(&difference))?;
    }
    Ok(if difference.is_same() { Outcome::Done } else { Outcome::Different })
}

/// `None` for a version that does not exist, which git gives as `/dev/null` or as an empty file.
fn version(path: &Path) -> Result<Option<Source>, Error> {
    if ["/dev/null", "nul"].iter().any(|name| path == Path::new(name))
        || path.metadata().is_ok_and(|file| file.is_file() && file.len() == 0)
    {
        return Ok(None);
    }
    Ok(Some(source(path)?)
        .filter(|source| !matches!(source, Source::Bytes { bytes, .. } if bytes.is_empty())))
}

fn render_arguments(arguments: &DiffArguments) -> RenderArguments {
    RenderArguments {
        file: arguments.new.clone(),
        format: None,
        output: arguments.output.clone(),
        compare: None,
        background: arguments.background,
        pixels: arguments.pixels,
        frames: None,
        picture: arguments.viewer.picture.clone(),
        plot: PlotArguments::default(),
    }
}

fn account(difference: &Difference) -> String {
    let unit = difference.new.unit.map(|unit| format!(" {unit}")).unwrap_or_default();
    let length = |length: f64| decimal(length, length, 4) + &unit;
    if difference.is_same() {
        return format!("They are the same, to within {}.\n", length(difference.tolerance));
    }
    let places = match difference.places.len() {
        0 | 1 => "1 place".to_owned(),
        count => format!("{count} places"),
    };
    let verdict = match difference.distance {
        f64::INFINITY if difference.old.bounds.is_none() => "All of it was added.\n".to_owned(),
        f64::INFINITY => "All of it was removed.\n".to_owned(),
        distance if distance <= difference.tolerance => "The shapes are the same.\n".to_owned(),
        distance => format!("They differ in {places}, by at most {}.\n", length(distance)),
    };
    verdict
        + &Figures::from(&difference.old).changes(&Figures::from(&difference.new))
        + &changed_labels(&difference.removed_labels, &difference.added_labels)
}
