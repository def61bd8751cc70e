//! A node's colour: a name, or `rgb(...)` or `hsl(...)` of three formulas.

use csscolorparser::Color;
use serde::{Deserialize, Deserializer, de};

use super::checks::Mistake;
use super::values::Values;
use crate::color::{Paint, Rgb};
use crate::notation::{Numbers, Quoted, Real};

#[derive(Debug)]
pub(super) enum ColorSpec {
    Fixed(Paint),
    Computed(ColorModel, Numbers<Real, 3>),
}

/// The channels have the ranges that CSS gives them.
#[derive(Clone, Copy, Debug)]
pub(super) enum ColorModel {
    Rgb,
    Hsl,
}

impl<'de> Deserialize<'de> for ColorSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(Quoted::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl ColorSpec {
    fn parse(Quoted { text, at }: Quoted) -> Result<Self, String> {
        let (model, arguments) = match text.strip_suffix(')').and_then(|call| call.split_once('(')) {
            Some(("rgb", arguments)) => (ColorModel::Rgb, arguments),
            Some(("hsl", arguments)) => (ColorModel::Hsl, arguments),
            _ => return Paint::try_from(text).map(Self::Fixed),
        };
        let (mut depth, mut offset) = (0, "rgb(".len());
        let is_separator = |char: char| {
            depth += i32::from(char == '(') - i32::from(char == ')');
            char == ',' && depth == 0
        };
        let channel = |formula: &str| {
            let at = at.map(|at| at.after(offset));
            offset += formula.len() + 1;
            let formula =
                if matches!(model, ColorModel::Hsl) { formula.trim_end_matches('%') } else { formula };
            Real::from(Quoted { text: formula.to_owned(), at })
        };
        let channels: Vec<Real> = arguments.split(is_separator).map(channel).collect();
        let channels =
            channels.try_into().map_err(|_| "a colour has three values, as in \"hsl(120, 70, 50)\"")?;
        Ok(Self::Computed(model, Numbers(channels)))
    }

    pub(super) fn paint(&self, values: Values<'_>) -> Result<Paint, Mistake> {
        let (model, [a, b, c]) = match self {
            Self::Fixed(paint) => return Ok(*paint),
            Self::Computed(model, channels) => (model, values.reals(channels)?.map(|channel| channel as f32)),
        };
        let color = match model {
            ColorModel::Rgb => Color::new(a / 255.0, b / 255.0, c / 255.0, 1.0),
            ColorModel::Hsl => Color::from_hsla(a, b / 100.0, c / 100.0, 1.0),
        };
        let [red, green, blue, _] = color.clamp().to_rgba8();
        Ok(Paint::Rgb(Rgb([red, green, blue])))
    }
}
