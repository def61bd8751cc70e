//! What the names in a PLY header mean.

use super::header::PlyElement;
use crate::error::Error;

const COLOR_NAMES: [[&str; 3]; 3] =
    [["red", "green", "blue"], ["diffuse_red", "diffuse_green", "diffuse_blue"], ["r", "g", "b"]];
/// The constant spherical harmonic, 1 / (2 sqrt(pi)).
const FIRST_HARMONIC: f64 = 0.282_094_791_773_878_14;

/// What an element is for, with the positions of the properties that matter.
pub(super) enum ElementKind {
    Vertex { position: [usize; 3], color: Option<[ColorChannel; 3]> },
    Face { corners: usize },
    Strips { corners: usize },
    Edge { ends: [usize; 2] },
    Other,
}

/// The property that gives a vertex's red, green or blue. A Gaussian splat stores its colour as spherical
/// harmonics about mid grey, and `Harmonic` is the first of them.
#[derive(Clone, Copy)]
pub(super) enum ColorChannel {
    Direct { property: usize, full_scale: f64 },
    Harmonic { property: usize },
}

impl ColorChannel {
    /// The channel's value, from 0 to 1, given the `values` of a vertex's properties.
    pub(super) fn of(self, values: &[f64]) -> f64 {
        match self {
            Self::Direct { property, full_scale } => values[property] / full_scale,
            Self::Harmonic { property } => 0.5 + FIRST_HARMONIC * values[property],
        }
    }
}

impl ElementKind {
    pub(super) fn of(element: &PlyElement) -> Result<Self, Error> {
        let find = |names: &[&str]| element.position_of(names);
        let find_three = |[a, b, c]: [&str; 3]| Some([find(&[a])?, find(&[b])?, find(&[c])?]);
        let lacks = |what: &str| {
            Error::new(format_args!("the header gives the element `{}` no {what}", element.name))
        };
        let indices = find(&["vertex_indices", "vertex_index"]);
        let corners = || {
            let any_list = element.properties.iter().position(|property| property.list.is_some());
            indices.or(any_list).ok_or_else(|| lacks("list of vertex indices"))
        };
        Ok(match element.name.as_str() {
            _ if element.count == 0 => Self::Other,
            "vertex" => {
                let direct = |property: usize| ColorChannel::Direct {
                    property,
                    full_scale: element.properties[property].scalar.full_scale(),
                };
                let harmonic = |property: usize| ColorChannel::Harmonic { property };
                let color = match COLOR_NAMES.into_iter().find_map(find_three) {
                    Some(found) => Some(found.map(direct)),
                    None => find_three(["f_dc_0", "f_dc_1", "f_dc_2"]).map(|found| found.map(harmonic)),
                };
                let position = find_three(["x", "y", "z"]).ok_or_else(|| lacks("x, y and z"))?;
                Self::Vertex { position, color }
            }
            "face" => Self::Face { corners: corners()? },
            "tristrips" => Self::Strips { corners: corners()? },
            "edge" => match [find(&["vertex1", "v1"]), find(&["vertex2", "v2"]), indices] {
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
