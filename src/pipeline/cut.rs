//! A section across one axis, as the command line asks for it.

use std::str::FromStr;

use glam::DVec3;

use crate::clip::Volume;

/// A cut that keeps what lies at or below `value`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cut {
    pub(crate) axis: usize,
    pub(crate) value: f64,
}

impl Cut {
    pub(super) fn volume(self) -> Volume {
        let axis = DVec3::AXES[self.axis];
        Volume::half_space((axis * self.value).into(), (-axis).into())
    }
}

impl FromStr for Cut {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read = |(name, value): (&str, &str)| {
            let axis = ["x", "y", "z"].iter().position(|axis| axis.eq_ignore_ascii_case(name.trim()))?;
            Some(Self { axis, value: value.trim().parse().ok().filter(|value: &f64| value.is_finite())? })
        };
        text.split_once('=').and_then(read).ok_or("expected x, y or z and a number, such as z=3")
    }
}
