//! The unit of length that a file says it is in.

use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub(crate) symbol: &'static str,
    pub(crate) millimetres: f64,
}

/// Every unit, with its other names in the singular.
const NAMES: [(Unit, &[&str]); 13] = [
    (Unit::MILLIMETRE, &["millimetre", "millimeter"]),
    (Unit::CENTIMETRE, &["centimetre", "centimeter"]),
    (Unit::METRE, &["metre", "meter"]),
    (Unit::INCH, &["inch", "inche"]),
    (Unit::FOOT, &["foot", "feet"]),
    (Unit::MICROMETRE, &["um", "μm", "micron", "micrometre", "micrometer"]),
    (Unit::new("nm", 1e-6), &["nanometre", "nanometer"]),
    (Unit::new("dm", 100.0), &["decimetre", "decimeter"]),
    (Unit::new("km", 1e6), &["kilometre", "kilometer"]),
    (Unit::new("mil", 0.0254), &["thou"]),
    (Unit::new("yd", 914.4), &["yard"]),
    (Unit::new("mi", 1_609_344.0), &["mile"]),
    (Unit::CSS_PIXEL, &["pixel"]),
];

impl Unit {
    pub(crate) const MICROMETRE: Self = Self::new("µm", 0.001);
    pub(crate) const MILLIMETRE: Self = Self::new("mm", 1.0);
    pub(crate) const CENTIMETRE: Self = Self::new("cm", 10.0);
    pub(crate) const METRE: Self = Self::new("m", 1000.0);
    pub(crate) const INCH: Self = Self::new("in", 25.4);
    pub(crate) const FOOT: Self = Self::new("ft", 304.8);
    pub(crate) const CSS_PIXEL: Self = Self::new("px", 25.4 / 96.0);

    const fn new(symbol: &'static str, millimetres: f64) -> Self {
        Self { symbol, millimetres }
    }

    /// The unit that is this many millimetres long, if it has a name.
    pub(crate) fn of_length(millimetres: f64) -> Option<Self> {
        NAMES.iter().map(|&(unit, _)| unit).find(|unit| (unit.millimetres / millimetres - 1.0).abs() < 1e-6)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn is_imperial(self) -> bool {
        matches!(self.symbol, "mil" | "in" | "ft" | "yd" | "mi")
    }
}

impl<'de> Deserialize<'de> for Unit {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

impl FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.trim().to_lowercase();
        let singular = name.strip_suffix('s').unwrap_or(&name);
        let found = NAMES.iter().find(|(unit, names)| unit.symbol == name || names.contains(&singular));
        found
            .map(|&(unit, _)| unit)
            .ok_or_else(|| format!("expected a unit: {}", NAMES.map(|(unit, _)| unit.symbol).join(", ")))
    }
}
