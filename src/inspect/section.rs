//! The viewer's own clipping plane, which cuts any scene open.

use glam::DVec3;

use crate::camera::ViewCamera;
use crate::clip::Volume;
use crate::numbers::{decimal, round_below};
use crate::pipeline::Cut;
use crate::world::World;

const NAMES: [&str; 5] = ["x", "y", "z", "view", "layer"];
const VIEW: usize = 3;
const LAYER: usize = 4;
/// How far above a layer the plane lies, so that rounding loses none of the layer.
const CLEARANCE: f64 = 1e-4;
/// Sliding the plane across the scene takes at least this many steps, each of a round length.
const MIN_STEPS: f64 = 25.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Section {
    /// An index into [`NAMES`]: an axis, [`VIEW`] or [`LAYER`].
    kind: usize,
    point: DVec3,
    /// Points towards the half that is kept.
    normal: DVec3,
    step: DVec3,
}

impl Section {
    /// The section after `previous` in the cycle: at a layer if there are any, across X, Y and Z, facing the
    /// view, and none. Each starts in the middle of the scene, and removes the upper or the nearer half.
    pub(crate) fn cycle(
        previous: Option<Self>,
        world: &World,
        layers: &[f64],
        camera: &ViewCamera,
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

    pub(crate) fn of_cut(cut: Cut, world: &World) -> Self {
        Self::through(cut.axis, cut.point(), cut.normal(), world)
    }

    fn through(kind: usize, point: DVec3, normal: DVec3, world: &World) -> Self {
        let depth = world.rough_bounds().size().dot(normal.abs());
        debug_assert!(kind <= VIEW);
        let step_length = if depth > 0.0 { round_below(depth / MIN_STEPS) } else { 0.0 };
        Self { kind, point, normal, step: normal * step_length }
    }

    /// A section that keeps the layers up to `index`. `layers` holds the height of each.
    pub(crate) fn at_layer(layers: &[f64], index: usize) -> Option<Self> {
        let point = DVec3::Z * (layers.get(index)? + CLEARANCE);
        Some(Self { kind: LAYER, point, normal: DVec3::NEG_Z, step: DVec3::ZERO })
    }

    pub(crate) fn name(&self) -> &'static str {
        NAMES[self.kind]
    }

    pub(crate) fn label(&self, layers: &[f64], unit: &str) -> String {
        let length = |value: f64| decimal(value, self.step.length(), 3) + unit;
        match self.kind {
            LAYER => format!("layer {} of {}", self.layers_below(layers), layers.len()),
            VIEW => format!("section at {}", length(self.point.dot(-self.normal))),
            axis => format!("section {} = {}", self.name(), length(self.point[axis])),
        }
    }

    /// Moves the plane. For a section at a layer, each step is one layer up.
    pub(crate) fn slide(&mut self, steps: f64, layers: &[f64]) {
        self.point += self.step * steps;
        let index = (self.layers_below(layers) as f64 - 1.0 + steps) as usize;
        if self.kind == LAYER
            && let Some(next) = Self::at_layer(layers, index)
        {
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
