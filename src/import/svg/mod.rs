//! SVG: the outline of every shape that can be seen, as curves in the XY plane with Y up.
//!
//! usvg resolves styles, units and references. Text is turned into stroke-font paths before usvg reads
//! the file. Afterwards its paths are cut into dashes and clipped to their clip paths.

mod clip;
mod dashes;
mod expansion;
mod outlines;
mod path;
mod style;
mod text;
mod typeset;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use usvg::roxmltree::{self, Document, ParsingOptions};
use usvg::{ImageHrefResolver, Options, Resolvers, Tree};

use self::expansion::{check_expansion, check_nesting};
use super::Context;
use crate::error::{Error, offset_of};
use crate::import::text::error_at_end;
use crate::world::Node;

pub(super) fn read(source: &str, context: &mut Context<'_>) -> Result<Arc<Node>, Error> {
    let source = source.trim_start();
    check_nesting(source)?;
    let document = parse(source)?;
    warn_of_unsupported_elements(&document, context);
    let tree = match text::as_paths(&document, context)? {
        Some(lettered) => resolve(&parse(&lettered)?)?,
        None => resolve(&document)?,
    };
    Ok(outlines::collect(&tree, context))
}

fn parse(source: &str) -> Result<Document<'_>, Error> {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(source, options).map_err(|error| xml_error(source, &error))
}

fn xml_error(source: &str, error: &roxmltree::Error) -> Error {
    if source.contains("<svg") && !source.contains("svg>") {
        return error_at_end(source, "the file is truncated: it ends before </svg>");
    }
    let position = error.pos();
    let offset = offset_of(source, position.row as usize, position.col as usize);
    let cause = error.to_string().replace(&format!(" at {position}"), "");
    Error::at(source, offset, format_args!("this is not valid XML: {cause}"))
}

fn warn_of_unsupported_elements(document: &Document<'_>, context: &mut Context<'_>) {
    for element in document.descendants() {
        match element.tag_name().name() {
            "image" => context.warn("its images were left out"),
            name @ ("foreignObject" | "flowRoot" | "textPath" | "tref" | "animate" | "animateMotion"
            | "animateTransform" | "set") => context.warn(format!("its `{name}` elements were left out")),
            "use" if expansion::link(element).is_some_and(|link| !link.starts_with('#')) => {
                context.warn("what its `use` elements take from other files was left out")
            }
            _ => {}
        }
    }
}

fn resolve(document: &Document<'_>) -> Result<Tree, Error> {
    check_expansion(document)?;
    // By default an <image> would be read from wherever it points.
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    Tree::from_xmltree(document, &Options::default(), &Resolvers { image_href })
        .map_err(|error| Error::new(format_args!("this is not an SVG file that can be drawn: {error}")))
}
