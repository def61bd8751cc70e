//! Rewrites an SVG file with each `text` element as a group of paths in the stroke font. Transforms, clip
//! paths and colours then act on text as they do on any other shape.

use quick_xml::escape::escape;
use usvg::roxmltree::{Document, Node};

use super::style::{Cascade, Declarations, TextStyle};
use super::typeset::{Letter, Letters};
use crate::error::Error;
use crate::import::Context;
use crate::limits;

/// The attributes that are copied from a `text` element to the group that replaces it.
const TEXT_ATTRIBUTES: [&str; 6] =
    ["id", "transform", "transform-origin", "clip-path", "mask", "systemLanguage"];
/// The attributes that are copied from each span to a group around its letters.
const SPAN_ATTRIBUTES: [&str; 7] =
    ["color", "fill", "fill-opacity", "opacity", "stroke", "stroke-opacity", "visibility"];
/// Overrules whatever a style sheet says of paths.
const PATH_STYLE: &str = "fill:inherit;stroke:inherit;stroke-dasharray:none;marker:none";

/// The rewritten file, or `None` if it has no text.
pub(super) fn as_paths(document: &Document<'_>, context: &mut Context<'_>) -> Result<Option<String>, Error> {
    if !document.descendants().any(|node| node.tag_name().name() == "text") {
        return Ok(None);
    }
    let source = document.input_text();
    let mut rewriter =
        TextRewriter { cascade: Cascade::new(document), context, written: String::new(), copied: 0 };
    rewriter.element(document.root_element(), TextStyle::default())?;
    Ok(Some(rewriter.written + &source[rewriter.copied..]))
}

struct TextRewriter<'d, 'a, 'b> {
    cascade: Cascade<'d>,
    context: &'a mut Context<'b>,
    written: String,
    /// How many bytes of the source have been copied to `written`, or replaced there.
    copied: usize,
}

#[derive(Default)]
struct TextElement {
    letters: Letters,
    spans: Vec<TextSpan>,
}

struct TextSpan {
    /// The attributes in the syntax of a start tag.
    attributes: String,
    parent: Option<usize>,
}

impl<'d> TextRewriter<'d, '_, '_> {
    fn element(&mut self, element: Node<'d, '_>, inherited: TextStyle) -> Result<(), Error> {
        let tag = element.tag_name().name();
        if tag == "text" {
            return self.text(element, inherited);
        }
        if !element.children().any(|child| child.is_element()) {
            return Ok(());
        }
        let style = inherited.within(tag, &self.cascade.declared(element));
        element.children().filter(Node::is_element).try_for_each(|child| self.element(child, style))
    }

    fn text(&mut self, text: Node<'d, '_>, inherited: TextStyle) -> Result<(), Error> {
        let document = text.document();
        let is_in_entity = text.range().start < document.root_element().range().start;
        if is_in_entity || text.ancestors().any(|above| above.tag_name().name() == "clipPath") {
            self.context.warn("text in a clip path or an entity was left out");
            return Ok(());
        }
        let mut content = TextElement::default();
        self.span(text, inherited, None, &mut content);
        content.letters.lay_out(self.context)?;

        let own = attributes(&self.cascade.declared(text), &TEXT_ATTRIBUTES);
        self.written += &document.input_text()[self.copied..text.range().start];
        self.written += &format!("<g xmlns='http://www.w3.org/2000/svg'{own}>");
        for run in content.letters.0.chunk_by(|letter, next| letter.span == next.span) {
            self.written += &in_spans(&path(run), run[0].span, &content.spans);
            if self.written.len() as u64 > text.range().start as u64 + limits::SVG_COPIED_BYTES {
                let limit = limits::grouped(limits::SVG_COPIED_BYTES);
                let cause = format!("its text stands for more than the limit of {limit} bytes of shapes");
                return Err(Error::new(cause));
            }
        }
        self.written += "</g>";
        self.copied = text.range().end;
        Ok(())
    }

    fn span(
        &self,
        element: Node<'d, '_>,
        inherited: TextStyle,
        parent: Option<usize>,
        content: &mut TextElement,
    ) {
        let declared = self.cascade.declared(element);
        if declared.get("display") == Some("none") {
            return;
        }
        let style = inherited.within(element.tag_name().name(), &declared);
        let span = content.spans.len();
        let first = content.letters.0.len();
        content.spans.push(TextSpan { attributes: attributes(&declared, &SPAN_ATTRIBUTES), parent });
        for child in element.children() {
            match child.tag_name().name() {
                "tspan" | "a" => self.span(child, style, Some(span), content),
                _ if child.is_text() => content.letters.add(child.text().unwrap_or_default(), style, span),
                _ => {}
            }
        }
        content.letters.place(first, &declared, style);
    }
}

fn attributes(declared: &Declarations<'_>, names: &[&str]) -> String {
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

/// Wraps `markup` in a group for the `innermost` span, and in one for each span that encloses it.
fn in_spans(markup: &str, innermost: usize, spans: &[TextSpan]) -> String {
    let enclosing = std::iter::successors(Some(&spans[innermost]), |span| Some(&spans[span.parent?]));
    let styled = enclosing.filter(|span| !span.attributes.is_empty());
    let mut start_tags: Vec<String> = styled.map(|span| format!("<g{}>", span.attributes)).collect();
    start_tags.reverse();
    start_tags.concat() + markup + &"</g>".repeat(start_tags.len())
}
