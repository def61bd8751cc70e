//! The size of a canvas, in cells.

use std::str::FromStr;

use glam::{DVec2, UVec2, dvec2, uvec2};

use crate::error::Error;
use crate::limits;

/// A cell's height over its width, at which its dots are square.
pub(crate) const DEFAULT_CELL_ASPECT: f64 = 2.0;

/// A size in cells that is within the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size {
    pub(crate) columns: u16,
    pub(crate) rows: u16,
}

impl Size {
    pub(super) fn new(columns: u64, rows: u64) -> Result<Self, Error> {
        match (u16::try_from(columns), u16::try_from(rows)) {
            (Ok(0), _) | (_, Ok(0)) => Err(Error::new("a canvas needs at least 1 column and 1 row")),
            (Ok(columns), Ok(rows)) if usize::from(columns) * usize::from(rows) <= limits::CELLS => {
                Ok(Self { columns, rows })
            }
            _ => Err(Error::new(format_args!(
                "a canvas of {columns}x{rows} is past the limit of {} cells, and {} to a side",
                limits::grouped(limits::CELLS as u64),
                limits::grouped(u16::MAX.into()),
            ))),
        }
    }

    /// The size within the limit that is nearest to the one given.
    pub(crate) fn clamped(columns: u16, rows: u16) -> Self {
        let columns = columns.max(1);
        Self { columns, rows: usize::from(rows).clamp(1, limits::CELLS / usize::from(columns)) as u16 }
    }

    pub(crate) fn dots(self) -> UVec2 {
        uvec2(2 * u32::from(self.columns), 4 * u32::from(self.rows))
    }

    /// The size in units as long as a dot is high, for cells that are `cell_aspect` times as high as wide.
    pub(crate) fn in_dots(self, cell_aspect: f64) -> DVec2 {
        4.0 * dvec2(f64::from(self.columns) / cell_aspect, f64::from(self.rows))
    }
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let sides = crate::raster::sides::parse(text);
        let [columns, rows] =
            sides.ok_or_else(|| Error::new("write the size as COLSxROWS, such as 80x24"))?;
        Self::new(columns, rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_limits() {
        assert_eq!("2000x1000".parse(), Ok(Size { columns: 2000, rows: 1000 }));
        for (text, word) in
            [("60000x60000", "limit"), ("99999x1", "limit"), ("0x5", "at least"), ("80", "COLSxROWS")]
        {
            assert!(text.parse::<Size>().unwrap_err().cause().contains(word), "{text}");
        }
    }
}
