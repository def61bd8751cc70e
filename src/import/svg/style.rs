//! The CSS cascade for the properties of text, which usvg does not expose.

use std::str::FromStr;

use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::{FontShorthand, Length, LengthUnit, ViewBox};
use usvg::roxmltree::{Document, Node};

/// In pixels, as in browsers.
const MEDIUM_FONT_SIZE: f64 = 16.0;
const PIXELS_PER_INCH: f64 = 96.0;

pub(super) struct Cascade<'a>(StyleSheet<'a>);

/// The declarations that apply to one element, lowest priority first.
pub(super) struct Declarations<'a>(Vec<Declaration<'a>>);

/// What text inherits from the elements around it.
#[derive(Clone, Copy)]
pub(super) struct TextStyle {
    pub(super) font_size: f64,
    /// The fraction of a chunk of text that lies before its position.
    pub(super) anchor: f64,
    /// How far the baseline lies below the position, in font sizes.
    pub(super) baseline_offset: f64,
    /// How far a superscript is raised, in pixels.
    pub(super) baseline_shift: f64,
    pub(super) keeps_spaces: bool,
    /// The width and the height that a percentage is of.
    pub(super) viewport: [f64; 2],
}

impl<'a> Cascade<'a> {
    pub(super) fn new(document: &'a Document<'_>) -> Self {
        let mut sheet = StyleSheet::new();
        let styles = document.descendants().filter(|node| node.tag_name().name() == "style");
        for text in styles.flat_map(|style| style.children()).filter_map(|child| child.text()) {
            sheet.parse_more(text);
        }
        Self(sheet)
    }

    pub(super) fn declared(&self, element: Node<'a, '_>) -> Declarations<'a> {
        let attributes = element.attributes().map(|attribute| Declaration {
            name: attribute.name(),
            value: attribute.value(),
            important: false,
        });
        let rules = self.0.rules.iter().filter(|rule| rule.selector.matches(&CssElement(element)));
        let inline = DeclarationTokenizer::from(element.attribute("style").unwrap_or_default());
        let from_sheet = rules.flat_map(|rule| rule.declarations.iter().copied());
        let mut all: Vec<Declaration<'a>> = attributes.chain(from_sheet).chain(inline).collect();
        all.sort_by_key(|declaration| declaration.important);
        Declarations(all)
    }
}

impl<'a> Declarations<'a> {
    pub(super) fn get(&self, name: &str) -> Option<&'a str> {
        Some(self.0.iter().rfind(|declaration| declaration.name == name)?.value.trim())
    }

    fn font_size(&self) -> Option<Length> {
        let size = self.0.iter().rev().find_map(|declaration| match declaration.name {
            "font-size" => Some(declaration.value.trim()),
            "font" => FontShorthand::from_str(declaration.value).ok().map(|font| font.font_size),
            _ => None,
        })?;
        let names = ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large"];
        match (size, names.iter().position(|&name| name == size)) {
            (_, Some(step)) => Some(Length::new_number(MEDIUM_FONT_SIZE * libm::pow(1.2, step as f64 - 3.0))),
            ("smaller", _) => Some(Length::new(1.0 / 1.2, LengthUnit::Em)),
            ("larger", _) => Some(Length::new(1.2, LengthUnit::Em)),
            _ => match size.strip_suffix("rem") {
                Some(rems) => Some(Length::new_number(MEDIUM_FONT_SIZE * rems.parse::<f64>().ok()?)),
                None => size.parse().ok(),
            },
        }
    }
}

impl Default for TextStyle {
    fn default() -> Self {
        Self {
            font_size: MEDIUM_FONT_SIZE,
            anchor: 0.0,
            baseline_offset: 0.0,
            baseline_shift: 0.0,
            keeps_spaces: false,
            viewport: [100.0; 2],
        }
    }
}

impl TextStyle {
    /// The style inside an element, given the style around it.
    pub(super) fn within(mut self, tag: &str, declared: &Declarations<'_>) -> Self {
        let length = |name: &str| declared.get(name).and_then(|value| Length::from_str(value).ok());
        if tag == "svg" {
            let side = |name: &str, whole: f64| length(name).map_or(whole, |side| self.pixels(side, whole));
            self.viewport = match declared.get("viewBox").and_then(|value| ViewBox::from_str(value).ok()) {
                Some(view_box) => [view_box.w, view_box.h],
                None => [side("width", self.viewport[0]), side("height", self.viewport[1])],
            };
        }
        self.baseline_shift += match declared.get("baseline-shift") {
            Some("super") => 0.35 * self.font_size,
            Some("sub") => -0.2 * self.font_size,
            _ => length("baseline-shift").map_or(0.0, |shift| self.pixels(shift, self.font_size)),
        };
        self.font_size =
            declared.font_size().map_or(self.font_size, |size| self.pixels(size, self.font_size));
        self.anchor = match declared.get("text-anchor") {
            Some("start") => 0.0,
            Some("middle") => 0.5,
            Some("end") => 1.0,
            _ => self.anchor,
        };
        self.baseline_offset = match declared.get("dominant-baseline").or(declared.get("alignment-baseline"))
        {
            Some("auto" | "alphabetic") => 0.0,
            Some("middle") => 0.26,
            Some("central") => 0.35,
            Some("hanging") => 0.72,
            Some("text-before-edge" | "text-top") => 0.9,
            Some("text-after-edge" | "text-bottom" | "ideographic") => -0.2,
            _ => self.baseline_offset,
        };
        let spaces = declared.get("white-space").or(declared.get("space"));
        self.keeps_spaces = spaces.map_or(self.keeps_spaces, |value| value.starts_with("pre"));
        self
    }

    /// Converts a length to pixels. A percentage is taken of `whole`.
    pub(super) fn pixels(&self, length: Length, whole: f64) -> f64 {
        length.number
            * match length.unit {
                LengthUnit::Em => self.font_size,
                LengthUnit::Ex => self.font_size / 2.0,
                LengthUnit::In => PIXELS_PER_INCH,
                LengthUnit::Cm => PIXELS_PER_INCH / 2.54,
                LengthUnit::Mm => PIXELS_PER_INCH / 25.4,
                LengthUnit::Pt => PIXELS_PER_INCH / 72.0,
                LengthUnit::Pc => PIXELS_PER_INCH / 6.0,
                LengthUnit::Percent => whole / 100.0,
                _ => 1.0,
            }
    }
}

struct CssElement<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for CssElement<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        matches!(class, PseudoClass::FirstChild) && self.prev_sibling_element().is_none()
    }
}
