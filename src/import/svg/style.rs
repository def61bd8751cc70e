//! The cascade, for the properties of text, which usvg keeps to itself.

use std::str::FromStr;

use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::{FontShorthand, Length, LengthUnit, ViewBox};
use usvg::roxmltree::{Document, Node};

/// In pixels, as browsers have it.
const MEDIUM_FONT: f64 = 16.0;
const PIXELS_AN_INCH: f64 = 96.0;

pub(super) struct Cascade<'a>(StyleSheet<'a>);

/// What is said of one element, the weakest first.
pub(super) struct Declared<'a>(Vec<Declaration<'a>>);

/// What text inherits from the elements around it.
#[derive(Clone, Copy)]
pub(super) struct TextStyle {
    pub(super) font_size: f64,
    /// The share of a chunk of text that lies before its position.
    pub(super) anchor: f64,
    /// How far the baseline lies below the position, in font sizes.
    pub(super) drop: f64,
    /// How far a superscript is raised, in pixels.
    pub(super) rise: f64,
    pub(super) keeps_spaces: bool,
    /// The width and the height that a percentage is of.
    pub(super) viewport: [f64; 2],
}

impl<'a> Cascade<'a> {
    pub(super) fn new(document: &'a Document<'_>) -> Self {
        let mut sheet = StyleSheet::new();
        let styles = document.descendants().filter(|node| node.tag_name().name() == "style");
        styles
            .flat_map(|style| style.children())
            .filter_map(|child| child.text())
            .for_each(|text| sheet.parse_more(text));
        Self(sheet)
    }

    pub(super) fn declared(&self, element: Node<'a, '_>) -> Declared<'a> {
        let attributes = element.attributes().map(|attribute| Declaration {
            name: attribute.name(),
            value: attribute.value(),
            important: false,
        });
        let rules = self.0.rules.iter().filter(|rule| rule.selector.matches(&Element(element)));
        let inline = DeclarationTokenizer::from(element.attribute("style").unwrap_or_default());
        let mut all: Vec<Declaration<'a>> = attributes
            .chain(rules.flat_map(|rule| rule.declarations.iter().copied()))
            .chain(inline)
            .collect();
        all.sort_by_key(|declaration| declaration.important);
        Declared(all)
    }
}

impl<'a> Declared<'a> {
    pub(super) fn get(&self, name: &str) -> Option<&'a str> {
        self.0
            .iter()
            .rfind(|declaration| declaration.name == name)
            .map(|declaration| declaration.value.trim())
    }

    fn font_size(&self) -> Option<Length> {
        let size = self.0.iter().rev().find_map(|declaration| match declaration.name {
            "font-size" => Some(declaration.value.trim()),
            "font" => FontShorthand::from_str(declaration.value).ok().map(|font| font.font_size),
            _ => None,
        })?;
        let named = ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large"]
            .iter()
            .position(|&name| name == size);
        match (size, named) {
            (_, Some(step)) => Some(Length::new_number(MEDIUM_FONT * libm::pow(1.2, step as f64 - 3.0))),
            ("smaller", _) => Some(Length::new(1.0 / 1.2, LengthUnit::Em)),
            ("larger", _) => Some(Length::new(1.2, LengthUnit::Em)),
            _ => match size.strip_suffix("rem") {
                Some(roots) => roots.parse().ok().map(|roots: f64| Length::new_number(MEDIUM_FONT * roots)),
                None => size.parse().ok(),
            },
        }
    }
}

impl Default for TextStyle {
    fn default() -> Self {
        Self {
            font_size: MEDIUM_FONT,
            anchor: 0.0,
            drop: 0.0,
            rise: 0.0,
            keeps_spaces: false,
            viewport: [100.0; 2],
        }
    }
}

impl TextStyle {
    /// The style inside an element, given the style around it.
    pub(super) fn within(mut self, tag: &str, declared: &Declared<'_>) -> Self {
        let length = |name: &str| declared.get(name).and_then(|value| Length::from_str(value).ok());
        if tag == "svg" {
            let side = |name: &str, whole: f64| length(name).map_or(whole, |side| self.pixels(side, whole));
            self.viewport = match declared.get("viewBox").and_then(|value| ViewBox::from_str(value).ok()) {
                Some(view_box) => [view_box.w, view_box.h],
                None => [side("width", self.viewport[0]), side("height", self.viewport[1])],
            };
        }
        self.rise += match declared.get("baseline-shift") {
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
        self.drop = match declared.get("dominant-baseline").or(declared.get("alignment-baseline")) {
            Some("auto" | "alphabetic") => 0.0,
            Some("middle") => 0.26,
            Some("central") => 0.35,
            Some("hanging") => 0.72,
            Some("text-before-edge" | "text-top") => 0.9,
            Some("text-after-edge" | "text-bottom" | "ideographic") => -0.2,
            _ => self.drop,
        };
        let spaces = declared.get("white-space").or(declared.get("space"));
        self.keeps_spaces = spaces.map_or(self.keeps_spaces, |value| value.starts_with("pre"));
        self
    }

    /// `whole` is what a percentage is of.
    pub(super) fn pixels(&self, length: Length, whole: f64) -> f64 {
        length.number
            * match length.unit {
                LengthUnit::Em => self.font_size,
                LengthUnit::Ex => self.font_size / 2.0,
                LengthUnit::In => PIXELS_AN_INCH,
                LengthUnit::Cm => PIXELS_AN_INCH / 2.54,
                LengthUnit::Mm => PIXELS_AN_INCH / 25.4,
                LengthUnit::Pt => PIXELS_AN_INCH / 72.0,
                LengthUnit::Pc => PIXELS_AN_INCH / 6.0,
                LengthUnit::Percent => whole / 100.0,
                _ => 1.0,
            }
    }
}

struct Element<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for Element<'_, '_> {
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
