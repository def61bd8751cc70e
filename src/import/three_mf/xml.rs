//! XML as a stream of start tags, since a mesh has too many elements to keep as a tree.

use std::borrow::Cow;
use std::str::FromStr;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::Error;
use crate::import::Context;
use crate::import::text::error_at_end;

pub(super) struct StartTag<'a> {
    start: BytesStart<'a>,
    source: &'a str,
    offset: usize,
    /// The source from the end of the tag on.
    after: &'a str,
}

/// Namespace prefixes are ignored: none of the names that are read has two meanings in 3MF's namespaces.
impl StartTag<'_> {
    pub(super) fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub(super) fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.start.attributes();
        let found = attributes
            .with_checks(false)
            .map_while(Result::ok)
            .find(|attribute| attribute.key.local_name().into_inner() == name)?;
        Some(found.normalized_value(XmlVersion::Explicit1_0).unwrap_or(found.value))
    }

    /// The text that the element starts with.
    pub(super) fn content(&self) -> &str {
        self.after.split('<').next().unwrap_or_default().trim()
    }

    pub(super) fn optional<Number: FromStr>(&self, name: &str) -> Result<Option<Number>, Error> {
        let parse = |text: Cow<'_, str>| {
            text.trim()
                .parse()
                .map_err(|_| self.error(&format!("expected a number for `{name}`, not `{text:.40}`")))
        };
        self.attribute(name).map(parse).transpose()
    }

    pub(super) fn required<Number: FromStr>(&self, name: &str) -> Result<Number, Error> {
        self.optional(name)?.ok_or_else(|| self.error(&format!("this `{}` has no `{name}`", self.name())))
    }

    pub(super) fn error(&self, cause: &str) -> Error {
        Error::at(self.source, self.offset, cause)
    }
}

pub(super) fn read(
    source: &str,
    context: &mut Context<'_>,
    mut visit: impl FnMut(&StartTag<'_>, &mut Context<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut reader = Reader::from_str(source);
    let mut depth: usize = 0;
    for count in 0.. {
        let offset = reader.buffer_position() as usize;
        context.progress.report(count, || offset as f64 / source.len() as f64);
        let event = reader
            .read_event()
            .map_err(|error| Error::at(source, offset, format_args!("this is not valid XML: {error}")))?;
        depth += usize::from(matches!(event, Event::Start(_)));
        match event {
            Event::Start(start) | Event::Empty(start) => {
                let after = source.get(reader.buffer_position() as usize..).unwrap_or_default();
                visit(&StartTag { start, source, offset, after }, context)?;
            }
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof => break,
            _ => {}
        }
    }
    if depth > 0 {
        return Err(error_at_end(source, "the XML is truncated: it ends within an element"));
    }
    Ok(())
}
