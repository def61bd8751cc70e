//! An SVG file written again, with each `text` element as a group of paths in our stroke font. Its
//! transforms, clip paths and colours then act as they do on any other shape.

use quick_xml::escape::escape;
use usvg::roxmltree::{Document, Node};

use super::style::{Cascade, Declared, TextStyle};
use super::typeset::{Letter, Letters};
use crate::error::Error;
use crate::import::Context;
use crate::limits;

/// What a group takes over from its text.
const OF_THE_TEXT: [&str; 6] = ["id", "transform", "transform-origin", "clip-path", "mask", "systemLanguage"];
/// What a path takes over from the spans that it is in.
const OF_EACH_SPAN: [&str; 7] =
    ["color", "fill", "fill-opacity", "opacity", "stroke", "stroke-opacity", "visibility"];
/// Overrules whatever a style sheet says of paths.
const PATH_STYLE: &str = "fill:inherit;stroke:inherit;stroke-dasharray:none;marker:none";

/// The whole file, if it has any text.
pub(super) fn as_paths(document: &Document<'_>, context: &mut Context<'_>) -> Result<Option<String>, Error> {
    if !document.descendants().any(|node| node.tag_name().name() == "text") {
        return Ok(None);
    }
    let source = document.input_text();
    let mut writer = Writer { cascade: Cascade::new(document), context, written: String::new(), copied: 0 };
    writer.element(document.root_element(), TextStyle::default())?;
    Ok(Some(writer.written + &source[writer.copied..]))
}

struct Writer<'d, 'a, 'b> {
    cascade: Cascade<'d>,
    context: &'a mut Context<'b>,
    written: String,
    /// How much of the source `written` stands for.
    copied: usize,
}

/// One `text` element as it is read.
#[derive(Default)]
struct Paragraph {
    letters: Letters,
    spans: Vec<Span>,
}

struct Span {
    /// As they are written in a start tag.
    attributes: String,
    parent: Option<usize>,
}

impl<'d> Writer<'d, '_, '_> {
    fn element(&mut self, element: Node<'d, '_>, around: TextStyle) -> Result<(), Error> {
        let tag = element.tag_name().name();
        if tag == "text" {
            return self.text(element, around);
        }
        if !element.children().any(|child| child.is_element()) {
            return Ok(());
        }
        let style = around.within(tag, &self.cascade.declared(element));
        element.children().filter(Node::is_element).try_for_each(|child| self.element(child, style))
    }

    fn text(&mut self, text: Node<'d, '_>, around: TextStyle) -> Result<(), Error> {
        let document = text.document();
        let is_in_entity = text.range().start < document.root_element().range().start;
        if is_in_entity || text.ancestors().any(|above| above.tag_name().name() == "clipPath") {
            self.context.warn("text in a clip path or an entity was left out");
            return Ok(());
        }
        let mut paragraph = Paragraph::default();
        self.span(text, around, None, &mut paragraph);
        paragraph.letters.set(self.context)?;

        let own = attributes(&self.cascade.declared(text), &OF_THE_TEXT);
        self.written += &document.input_text()[self.copied..text.range().start];
        self.written += &format!("<g xmlns='http://www.w3.org/2000/svg'{own}>");
        for run in paragraph.letters.0.chunk_by(|letter, next| letter.span == next.span) {
            self.written += &in_spans(&path(run), run[0].span, &paragraph.spans);
            if self.written.len() as u64 > text.range().start as u64 + limits::SVG_COPIED_BYTES {
                let limit = limits::grouped(limits::SVG_COPIED_BYTES);
                return Err(Error::new(format_args!(
                    "its text stands for more than the limit of {limit} bytes of shapes"
                )));
            }
        }
        self.written += "</g>";
        self.copied = text.range().end;
        Ok(())
    }

    fn span(
        &self,
        element: Node<'d, '_>,
        around: TextStyle,
        parent: Option<usize>,
        paragraph: &mut Paragraph,
    ) {
        let declared = self.cascade.declared(element);
        if declared.get("display") == Some("none") {
            return;
        }
        let style = around.within(element.tag_name().name(), &declared);
        let (span, first) = (paragraph.spans.len(), paragraph.letters.0.len());
        paragraph.spans.push(Span { attributes: attributes(&declared, &OF_EACH_SPAN), parent });
        for child in element.children() {
            match child.tag_name().name() {
                "tspan" | "a" => self.span(child, style, Some(span), paragraph),
                _ if child.is_text() => paragraph.letters.add(child.text().unwrap_or_default(), style, span),
                _ => {}
            }
        }
        paragraph.letters.place(first, &declared, style);
    }
}

fn attributes(declared: &Declared<'_>, names: &[&str]) -> String {
    names.iter().filter_map(|name| Some(format!(" {name}='{}'", escape(declared.get(name)?)))).collect()
}

fn path(letters: &[Letter]) -> String {
    let mut data = String::new();
    for stroke in letters.iter().flat_map(|letter| &letter.strokes) {
        data.push('M');
        data.extend(stroke.iter().map(|point| format!("{} {} ", point.x as f32, point.y as f32)));
    }
    format!("<path style='{PATH_STYLE}' d='{data}'/>")
}

/// Wraps `markup` in a group for a span, and for each around that.
fn in_spans(markup: &str, innermost: usize, spans: &[Span]) -> String {
    let around =
        std::iter::successors(Some(&spans[innermost]), |span| span.parent.map(|parent| &spans[parent]));
    let mut starts: Vec<String> = around
        .filter(|span| !span.attributes.is_empty())
        .map(|span| format!("<g{}>", span.attributes))
        .collect();
    starts.reverse();
    starts.concat() + markup + &"</g>".repeat(starts.len())
}
