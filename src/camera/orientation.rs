//! Which way up, and which way round, a model is first shown.

use glam::DVec3;

use crate::world::{Shape, World};

/// The axis that points up in a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Up {
    #[default]
    Y,
    Z,
}

impl Up {
    #[cfg(feature = "cli")]
    pub(crate) const ALL: [Self; 2] = [Self::Y, Self::Z];

    pub(crate) fn vector(self) -> DVec3 {
        if self == Self::Y { DVec3::Y } else { DVec3::Z }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Y { "y" } else { "z" }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Orientation {
    pub(crate) up: Up,
    pub(crate) faces_away: bool,
}

/// No guess is made for a model with fewer faces, where flat sides are common and prove nothing.
const MIN_FACES: usize = 10_000;
const SAMPLED_FACES: usize = 4000;
/// The fractions of the whole surface area above which a flat side counts as a base, and as a wall.
const MIN_BASE_AREA: f64 = 0.02;
const MIN_WALL_AREA: f64 = 0.15;
/// How many times larger one flat side must be than another to decide between them.
const MIN_AREA_RATIO: f64 = 4.0;

impl Orientation {
    pub(crate) fn upright(up: Up) -> Self {
        Self { up, faces_away: false }
    }

    /// OBJ and PLY do not say what is up. A detailed model that has a flat base under Z, and none
    /// under Y, stands on it; one that would show only a blank wall is seen from its other side.
    pub(crate) fn guess(world: &World) -> Self {
        let Some(Shape::Mesh(mesh)) = &world.root.parts.shape else { return Self::default() };
        if mesh.faces.len() < MIN_FACES {
            return Self::default();
        }
        let hull = mesh.hull();
        let faces = Vec::from_iter(mesh.sample_faces(SAMPLED_FACES));
        let total: f64 = faces.iter().map(|[_, normal]| normal.length()).sum();
        let flat_area_at = |side: DVec3, axis: usize| {
            let lies_there = |&&[corner, normal]: &&[DVec3; 2]| {
                (corner[axis] - side[axis]).abs() <= 0.02 * hull.size()[axis]
                    && normal[axis].abs() >= 0.99 * normal.length()
            };
            faces.iter().filter(lies_there).map(|[_, normal]| normal.length()).sum::<f64>() / total
        };
        let [under_y, under_z, facing] =
            [flat_area_at(hull.min, 1), flat_area_at(hull.min, 2), flat_area_at(hull.max, 2)];
        if under_z > MIN_BASE_AREA.max(MIN_AREA_RATIO * under_y) && under_z < 2.0 * MIN_WALL_AREA {
            return Self::upright(Up::Z);
        }
        Self { up: Up::Y, faces_away: facing > MIN_WALL_AREA.max(MIN_AREA_RATIO * under_z) }
    }
}
