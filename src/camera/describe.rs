//! A camera written out as a scene file has it.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{Framing, ProjectionKind, ViewCamera};
use crate::geometry::Aabb;
use crate::numbers::rounded;

impl ViewCamera {
    /// The `camera:` field that gives this picture on a canvas of the given `aspect`.
    pub(crate) fn to_ron(self, aspect: f64, hull: &Aabb) -> String {
        let half_size = self.filled_half_size(aspect);
        // Enough decimals to place things to a ten-thousandth of the picture.
        let decimals = (4.0 - libm::log10(half_size.y.min(self.distance()))).clamp(0.0, 60.0) as usize;
        let length = |value: f64| rounded(value, decimals);
        let point = |point: DVec3| list(&point.to_array(), decimals);
        let direction = |direction: DVec3| list(&direction.to_array(), 5);
        let is_level = self.axes.y_axis.dot(self.up) > 0.01;
        let up = direction(if is_level { self.up } else { self.axes.y_axis });

        if self.window.framing == Framing::Letterbox || self.eye.xy() != DVec2::ZERO {
            let projection = self.projection(aspect, hull);
            let centre = self.window.centre;
            let half_size = half_size * projection.coverage;
            let window =
                list(&[(centre - half_size).to_array(), (centre + half_size).to_array()].concat(), decimals);
            let [front, back] = [projection.near, projection.far.min(1e6 * self.distance())]
                .map(|depth| length(self.eye.z - depth));
            let [vrp, prp] = [self.target, self.eye].map(point);
            let vpn = direction(self.axes.z_axis);
            return format!(
                "camera: Phigs(projection: {:?}, vrp: {vrp}, vpn: {vpn}, vup: {up}, prp: {prp}, \
                 window: {window}, front: {front}, back: {back}),",
                self.kind
            );
        }
        let (kind, size) = match self.kind {
            ProjectionKind::Perspective => {
                let fov = 2.0 * libm::atan2(half_size.y, self.distance()).to_degrees();
                ("Perspective", format!("fov: {}", rounded(fov, (5.0 - libm::log10(fov)) as usize)))
            }
            ProjectionKind::Parallel => ("Orthographic", format!("height: {}", length(2.0 * half_size.y))),
        };
        let plane = |name: &str, depth: Option<f64>| {
            depth.map_or(String::new(), |depth| format!(", {name}: {}", length(depth)))
        };
        let planes = plane("near", self.near) + &plane("far", self.far);
        let [eye, target] = [self.eye_position(), self.target].map(point);
        format!("camera: {kind}(eye: {eye}, target: {target}, up: {up}, {size}{planes}),")
    }
}

fn list(values: &[f64], decimals: usize) -> String {
    format!("({})", values.iter().map(|&value| rounded(value, decimals)).collect::<Vec<String>>().join(", "))
}
