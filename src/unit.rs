//! The unit of length that a file says it is in.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub(crate) symbol: &'static str,
    pub(crate) millimetres: f64,
}

impl Unit {
    pub(crate) const MICROMETRE: Self = Self::new("µm", 0.001);
    pub(crate) const MILLIMETRE: Self = Self::new("mm", 1.0);
    pub(crate) const CENTIMETRE: Self = Self::new("cm", 10.0);
    pub(crate) const METRE: Self = Self::new("m", 1000.0);
    pub(crate) const INCH: Self = Self::new("in", 25.4);
    pub(crate) const FOOT: Self = Self::new("ft", 304.8);
    pub(crate) const CSS_PIXEL: Self = Self::new("px", 25.4 / 96.0);

    pub(crate) const fn new(symbol: &'static str, millimetres: f64) -> Self {
        Self { symbol, millimetres }
    }
}
