//! G-code for printers, mills and plotters: the path of the tool, in millimetres.

mod arcs;
mod machine;
mod modes;
mod nodes;
mod toolpath;
mod words;

#[cfg(test)]
mod tests;

use self::machine::Machine;
use self::toolpath::Toolpath;
use self::words::{Line, Words};
use super::text::fraction_before;
use super::{Context, Model};
use crate::camera::Up;
use crate::error::Error;

/// What the comments of slicers start with, before the name of a feature and at a new layer.
const FEATURE_MARKS: [&str; 3] = ["TYPE:", "FEATURE:", "feature "];
const LAYER_MARKS: [&str; 4] = ["LAYER_CHANGE", "CHANGE_LAYER", "LAYER:", "layer "];
/// The starts of the commands of Klipper and grbl that are known to draw nothing.
const SETTINGS: [&str; 3] = ["SET_", "EXCLUDE_OBJECT", "$"];

/// Whether a text has a line that can only be G-code.
pub(super) fn looks_like(head: &str) -> bool {
    let mut words = Words::default();
    head.lines().any(|line| {
        // A mistake in a later number is for the reader to point at.
        words.read(head, line) != Ok(Line::Foreign)
            && words.g_codes.iter().any(|code| matches!(code, 0 | 10 | 20 | 30 | 200 | 210 | 280 | 900 | 910))
    })
}

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Model, Error> {
    let (mut machine, mut words) = (Machine::default(), Words::default());
    let mut has_foreign_lines = false;
    for (index, line) in source.split('\n').enumerate() {
        context.progress.report(index, || fraction_before(source, line));
        match words.read(source, line)? {
            Line::Words => {
                machine.run(&words, context).map_err(|error| Error::at_slice(source, line, error.cause()))?
            }
            Line::Remark(remark) => heed(remark, &mut machine.toolpath),
            Line::Foreign
                if has_foreign_lines || SETTINGS.iter().any(|start| line.trim_start().starts_with(start)) => {
            }
            Line::Foreign => {
                has_foreign_lines = true;
                context.warn(format!(
                    "macros and expressions were left out, first on line {}: `{:.40}`",
                    index + 1,
                    line.trim()
                ));
            }
        }
    }
    let (node, layers) = (nodes::build(&machine.toolpath), machine.toolpath.layers());
    if node.tally.is_empty() {
        context.warn("it has no moves that extrude or feed");
    }
    Ok(Model { node, up: Some(Up::Z), unit: None, layers: layers.into() })
}

fn heed(remark: &str, toolpath: &mut Toolpath) {
    let after = |marks: &[&str]| marks.iter().find_map(|mark| remark.strip_prefix(mark)).map(str::trim);
    if let Some(name) = after(&FEATURE_MARKS).filter(|name| !name.is_empty()) {
        toolpath.start_feature(name);
    } else if after(&LAYER_MARKS).is_some_and(|rest| !rest.starts_with(char::is_alphabetic)) {
        toolpath.start_layer();
    }
}
