//! What the names in a PLY header mean.

use super::header::Element;
use crate::error::Error;

const COLOR_NAMES: [[&str; 3]; 3] =
    [["red", "green", "blue"], ["diffuse_red", "diffuse_green", "diffuse_blue"], ["r", "g", "b"]];
/// The constant spherical harmonic, 1 / (2 sqrt(pi)).
const FIRST_HARMONIC: f64 = 0.282_094_791_773_878_14;

/// What an element is for, with the positions of the properties that matter.
pub(super) enum Purpose {
    Vertex { position: [usize; 3], color: Option<[Channel; 3]> },
    Face { corners: usize },
    Strips { corners: usize },
    Edge { ends: [usize; 2] },
    Other,
}

/// A property that gives a third of a colour.
#[derive(Clone, Copy)]
pub(super) enum Channel {
    Plain {
        property: usize,
        full_scale: f64,
    },
    /// A Gaussian splat's colour is a series of spherical harmonics about mid grey.
    Harmonic {
        property: usize,
    },
}

impl Channel {
    /// From 0 to 1.
    pub(super) fn of(self, values: &[f64]) -> f64 {
        match self {
            Self::Plain { property, full_scale } => values[property] / full_scale,
            Self::Harmonic { property } => 0.5 + FIRST_HARMONIC * values[property],
        }
    }
}

impl Purpose {
    pub(super) fn of(element: &Element) -> Result<Self, Error> {
        let one = |names: &[&str]| element.position_of(names);
        let three = |[a, b, c]: [&str; 3]| Some([one(&[a])?, one(&[b])?, one(&[c])?]);
        let lacks = |what: &str| {
            Error::new(format_args!("the header gives the element `{}` no {what}", element.name))
        };
        let indices = one(&["vertex_indices", "vertex_index"]);
        let corners = || {
            let any_list = element.properties.iter().position(|property| property.list.is_some());
            indices.or(any_list).ok_or_else(|| lacks("list of vertex indices"))
        };
        Ok(match element.name.as_str() {
            _ if element.count == 0 => Self::Other,
            "vertex" => {
                let plain = |property: usize| Channel::Plain {
                    property,
                    full_scale: element.properties[property].scalar.full_scale(),
                };
                let harmonics = three(["f_dc_0", "f_dc_1", "f_dc_2"])
                    .map(|found| found.map(|property| Channel::Harmonic { property }));
                Self::Vertex {
                    position: three(["x", "y", "z"]).ok_or_else(|| lacks("x, y and z"))?,
                    color: COLOR_NAMES
                        .into_iter()
                        .find_map(three)
                        .map(|found| found.map(plain))
                        .or(harmonics),
                }
            }
            "face" => Self::Face { corners: corners()? },
            "tristrips" => Self::Strips { corners: corners()? },
            "edge" => match [one(&["vertex1", "v1"]), one(&["vertex2", "v2"]), indices] {
                [Some(from), Some(to), _] => Self::Edge { ends: [from, to] },
                [_, _, Some(corners)] => Self::Face { corners },
                _ => return Err(lacks("vertex1 and vertex2")),
            },
            _ => Self::Other,
        })
    }

    pub(super) fn holds_indices(&self, property: usize) -> bool {
        match *self {
            Self::Face { corners } | Self::Strips { corners } => corners == property,
            Self::Edge { ends } => ends.contains(&property),
            Self::Vertex { .. } | Self::Other => false,
        }
    }
}
