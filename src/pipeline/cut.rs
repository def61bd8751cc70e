//! A section across one axis, as the command line asks for it.

use std::str::FromStr;

use glam::DVec3;

use crate::clip::Volume;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cut {
    pub(crate) axis: usize,
    pub(crate) value: f64,
    pub(crate) keep: Keep,
}

/// Which side of its value a cut keeps. The plane itself is always kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some parts are for the command"))]
pub(crate) enum Keep {
    #[default]
    Below,
    Above,
}

#[cfg(feature = "cli")]
impl Keep {
    pub(crate) const ALL: [Self; 2] = [Self::Below, Self::Above];

    pub(super) fn other(self) -> Self {
        if self == Self::Below { Self::Above } else { Self::Below }
    }

    pub(crate) fn name(self) -> &'static str {
        if self == Self::Below { "below" } else { "above" }
    }
}

impl Cut {
    pub(crate) fn point(self) -> DVec3 {
        DVec3::AXES[self.axis] * self.value
    }

    /// The direction from the plane to the side that is kept.
    pub(crate) fn normal(self) -> DVec3 {
        if self.keep == Keep::Below { -DVec3::AXES[self.axis] } else { DVec3::AXES[self.axis] }
    }

    pub(super) fn volume(self) -> Volume {
        Volume::half_space(self.point().into(), self.normal().into())
    }
}

impl FromStr for Cut {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read = |(name, value): (&str, &str)| {
            let axis = ["x", "y", "z"].iter().position(|axis| axis.eq_ignore_ascii_case(name.trim()))?;
            let value = value.trim().parse().ok().filter(|value: &f64| value.is_finite())?;
            Some(Self { axis, value, keep: Keep::default() })
        };
        text.split_once('=').and_then(read).ok_or("expected x, y or z and a number, such as z=3")
    }
}
