//! G-code for printers, mills and plotters: the path of the tool, in millimetres.

mod arcs;
mod machine;
mod modes;
mod nodes;
mod offsets;
mod parameters;
mod part;
mod tool;
mod toolpath;
mod words;

#[cfg(test)]
mod tests;

use self::machine::Machine;
use self::parameters::Parameters;
use self::toolpath::Toolpath;
use self::words::{BlockWords, ParsedLine};
use super::text::fraction_before;
use super::{Context, Model};
use crate::camera::Up;
use crate::error::Error;
use crate::geometry::{Aabb, Mesh};
use crate::unit::Unit;
use crate::world::Node;

/// The prefixes of the comments with which slicers name a feature and mark a new layer.
const FEATURE_MARKS: [&str; 3] = ["TYPE:", "FEATURE:", "feature "];
const LAYER_MARKS: [&str; 4] = ["LAYER_CHANGE", "CHANGE_LAYER", "LAYER:", "layer "];
/// The prefixes of Klipper and grbl commands that are known to draw nothing.
const SETTINGS: [&str; 3] = ["SET_", "EXCLUDE_OBJECT", "$"];

/// Whether a text has a line that can only be G-code.
pub(super) fn looks_like(head: &str) -> bool {
    let mut words = BlockWords::default();
    head.lines().any(|line| {
        // A line with a malformed number still counts, so that the reader can report the number.
        words.read(head, line, &mut Parameters::default()) != Ok(ParsedLine::Macro)
            && words
                .g_codes
                .iter()
                .any(|code| matches!(code, 0 | 10 | 20 | 30 | 200 | 210 | 280 | 810..=890 | 900 | 910))
    })
}

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Model, Error> {
    let mut machine = Machine::default();
    let mut words = BlockWords::default();
    let mut parameters = Parameters::default();
    let (mut has_macros, mut is_in_subroutine) = (false, false);
    for (index, line) in source.split('\n').enumerate() {
        context.progress.report(index, || fraction_before(source, line));
        if is_in_subroutine {
            is_in_subroutine = !is_o_word(line, "endsub");
            continue;
        }
        match words.read(source, line, &mut parameters)? {
            ParsedLine::Block => {
                machine.run(&words, context).map_err(|error| Error::at_slice(source, line, error.cause()))?
            }
            ParsedLine::Comment(comment) => read_slicer_comment(comment, &mut machine.toolpath),
            ParsedLine::Macro => {
                is_in_subroutine = is_o_word(line, "sub");
                let text = line.trim();
                if !has_macros && !SETTINGS.iter().any(|prefix| line.trim_start().starts_with(prefix)) {
                    has_macros = true;
                    let number = index + 1;
                    context.warn(format!(
                        "macros, loops and subroutines were left out, first on line {number}: `{text:.40}`"
                    ));
                }
            }
        }
    }
    if let Some(name) = parameters.first_unset {
        context
            .warn(format!("parameters that it reads before it sets them, such as #{name}, were taken as 0"));
    }
    let node = nodes::build(&machine.toolpath);
    if node.counts.is_empty() {
        context.warn("it has no moves that extrude or feed");
    }
    let corners = |part: Aabb| Node::of(Mesh::polylines([part.corners()]));
    let subject = part::bounds(&machine.toolpath).map(corners);
    let layers = machine.toolpath.layers().into();
    Ok(Model { node, subject, up: Some(Up::Z), unit: Some(Unit::MILLIMETRE), layers })
}

/// Whether a line is one of LinuxCNC's O words with this `keyword`, as `o100 sub` and `o<probe> sub` are.
fn is_o_word(line: &str, keyword: &str) -> bool {
    let code = line.split([';', '(']).next().unwrap_or_default().trim().to_ascii_lowercase();
    let is_number = |char: char| char.is_ascii_digit() || char == ' ';
    let Some(label) = code.trim_start_matches('n').trim_start_matches(is_number).strip_prefix('o') else {
        return false;
    };
    label.split_once('>').map_or(label, |(_, rest)| rest).trim_start_matches(is_number).starts_with(keyword)
}

fn read_slicer_comment(comment: &str, toolpath: &mut Toolpath) {
    let after = |marks: &[&str]| marks.iter().find_map(|mark| comment.strip_prefix(mark)).map(str::trim);
    if let Some(name) = after(&FEATURE_MARKS).filter(|name| !name.is_empty()) {
        toolpath.start_feature(name);
    } else if after(&LAYER_MARKS).is_some_and(|rest| !rest.starts_with(char::is_alphabetic)) {
        toolpath.start_layer();
    }
}
