//! The viewer's own clipping plane, which cuts any scene open.

use glam::DVec3;

use crate::camera::Camera;
use crate::clip::Volume;
use crate::world::World;

const NAMES: [&str; 4] = ["x", "y", "z", "view"];
/// The slides that it takes to cross the scene.
const STEPS: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Section {
    /// An index of [`NAMES`].
    kind: usize,
    point: DVec3,
    /// Towards what is kept.
    normal: DVec3,
    step: DVec3,
}

impl Section {
    /// The next of: across X, Y and Z, facing the view, and none. Each starts in the middle of the
    /// scene, and takes away the half that is nearer to the eye.
    pub(crate) fn after(previous: Option<Self>, world: &World, camera: &Camera) -> Option<Self> {
        let kind =
            Some(previous.map_or(0, |previous| previous.kind + 1)).filter(|&kind| kind < NAMES.len())?;
        let away = -camera.axes().z_axis;
        let axis = DVec3::AXES.get(kind).copied().unwrap_or(away);
        let normal = if axis.dot(away) < 0.0 { -axis } else { axis };
        let bounds = world.rough_bounds();
        Some(Self {
            kind,
            point: bounds.centre(),
            normal,
            step: normal * bounds.size().dot(normal.abs()) / STEPS,
        })
    }

    pub(crate) fn name(&self) -> &'static str {
        NAMES[self.kind]
    }

    pub(crate) fn slide(&mut self, steps: f64) {
        self.point += self.step * steps;
    }

    pub(crate) fn flip(&mut self) {
        self.normal = -self.normal;
    }

    pub(crate) fn volume(&self) -> Volume {
        Volume::half_space(self.point.into(), self.normal.into())
    }
}
