//! The viewer's own clipping plane, which cuts any scene open.

use glam::DVec3;

use crate::camera::Camera;
use crate::clip::Volume;
use crate::numbers::{decimal, round_below};
use crate::pipeline::Cut;
use crate::world::World;

const NAMES: [&str; 5] = ["x", "y", "z", "view", "layer"];
const VIEW: usize = 3;
const LAYER: usize = 4;
/// How far above a layer the plane lies, so that rounding loses none of the layer.
const CLEARANCE: f64 = 1e-4;
/// The least slides that it takes to cross the scene. A slide is of a round length.
const STEPS: f64 = 25.0;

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
    /// The next of: at a layer if there are any, across X, Y and Z, facing the view, and none. Each
    /// starts in the middle of the scene, and takes away the upper half or that nearer to the eye.
    pub(crate) fn after(
        previous: Option<Self>,
        world: &World,
        layers: &[f64],
        camera: &Camera,
    ) -> Option<Self> {
        let kind = match previous.map(|previous| previous.kind) {
            None if !layers.is_empty() => return Self::at_layer(layers, (layers.len() - 1) / 2),
            None | Some(LAYER) => 0,
            Some(VIEW) => return None,
            Some(kind) => kind + 1,
        };
        let away = -camera.axes().z_axis;
        let axis = DVec3::AXES.get(kind).copied().unwrap_or(away);
        let normal = if axis.dot(away) < 0.0 { -axis } else { axis };
        Some(Self::through(kind, world.rough_bounds().centre(), normal, world))
    }

    pub(crate) fn of_cut(Cut { axis, value }: Cut, world: &World) -> Self {
        Self::through(axis, DVec3::AXES[axis] * value, -DVec3::AXES[axis], world)
    }

    fn through(kind: usize, point: DVec3, normal: DVec3, world: &World) -> Self {
        let depth = world.rough_bounds().size().dot(normal.abs());
        Self {
            kind,
            point,
            normal,
            step: normal * if depth > 0.0 { round_below(depth / STEPS) } else { 0.0 },
        }
    }

    /// Keeps the layers up to one, given the heights of them all.
    pub(crate) fn at_layer(layers: &[f64], index: usize) -> Option<Self> {
        let point = DVec3::Z * (layers.get(index)? + CLEARANCE);
        Some(Self { kind: LAYER, point, normal: DVec3::NEG_Z, step: DVec3::ZERO })
    }

    pub(crate) fn name(&self) -> &'static str {
        NAMES[self.kind]
    }

    pub(crate) fn label(&self, layers: &[f64], unit: &str) -> String {
        match self.kind {
            LAYER => format!("layer {} of {}", self.layers_below(layers), layers.len()),
            VIEW => {
                format!("section at {}{unit}", decimal(self.point.dot(-self.normal), self.step.length(), 3))
            }
            axis => format!(
                "section {} = {}{unit}",
                self.name(),
                decimal(self.point[axis], self.step.length(), 3)
            ),
        }
    }

    /// Among layers, a step is to the next one up.
    pub(crate) fn slide(&mut self, steps: f64, layers: &[f64]) {
        self.point += self.step * steps;
        let index = (self.layers_below(layers) as f64 - 1.0 + steps) as usize;
        if let Some(next) = Self::at_layer(layers, index).filter(|_| self.kind == LAYER) {
            self.point = next.point;
        }
    }

    fn layers_below(&self, layers: &[f64]) -> usize {
        layers.partition_point(|&height| height <= self.point.z)
    }

    pub(crate) fn flip(&mut self) {
        self.normal = -self.normal;
    }

    pub(crate) fn volume(&self) -> Volume {
        Volume::half_space(self.point.into(), self.normal.into())
    }
}
