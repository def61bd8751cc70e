//! Drawing the inspector's own lines, which are given in the world, over a picture.

use std::sync::Arc;

use glam::{DMat2, DMat4, DVec2, DVec3, DVec4, dvec2, dvec3};

use crate::camera::Projection;
use crate::clip::{Algorithm, Clipper, Transformed, Volume, ZClip};
use crate::color::{Paint, Role};
use crate::device::{Batch, Device, DeviceProfile, Label, Pen, Resolution, Stroke};
use crate::geometry::{Aabb, Lettering};
use crate::pipeline::{Batcher, Viewport};
use crate::style::Anchor;

/// Text that is left for the terminal to write.
#[derive(Clone, Debug)]
pub(crate) struct GuideCaption {
    /// The text's centre, as a fraction of the picture's size from its top left corner.
    pub(crate) at: DVec2,
    pub(crate) role: Role,
    pub(crate) text: String,
}

pub(super) struct Sketch<'a> {
    batcher: Batcher<'a>,
    pub(super) profile: DeviceProfile,
    pub(super) t1: DMat4,
    pub(super) viewport: Viewport,
    pub(super) captions: Vec<GuideCaption>,
    z_clip: ZClip,
    clipper: Clipper,
}

impl<'a> Sketch<'a> {
    pub(super) fn new(device: &'a mut dyn Device, projection: &Projection, z_clip: ZClip) -> Self {
        let viewport = Viewport::of(device, projection);
        let clipper = Clipper::new(Algorithm::Blinn, z_clip);
        Self {
            profile: device.profile(),
            batcher: Batcher::for_overlay(device),
            t1: projection.t1,
            viewport,
            captions: Vec::new(),
            z_clip,
            clipper,
        }
    }

    pub(super) fn line(&mut self, pen: Pen, ends: [DVec4; 2]) {
        self.in_clip_space(pen, ends.map(|end| self.t1 * end));
    }

    /// A point's position on screen, in device units from the bottom left of the camera's window.
    pub(super) fn to_screen(&self, point: DVec4) -> Option<DVec2> {
        let seen = self.t1 * point;
        (seen.w > 0.0).then(|| seen.project().truncate() * self.viewport.size)
    }

    pub(super) fn screen_line(&mut self, pen: Pen, ends: [DVec2; 2]) {
        self.in_clip_space(pen, ends.map(|end| (end / self.viewport.size).extend(0.0).extend(1.0)));
    }

    /// On pixels a caption is drawn in strokes, since terminal text would cut the picture to pieces.
    pub(super) fn caption(&mut self, role: Role, middle: DVec2, text: String) {
        /// The height of capitals, as a fraction of a line of text.
        const CAPITAL_HEIGHT: f64 = 0.62;
        if self.profile.resolution != Resolution::Pixels {
            let at = (middle - self.viewport.size / 2.0) / self.profile.size * dvec2(1.0, -1.0) + 0.5;
            return self.captions.push(GuideCaption { at, role, text });
        }
        let lettering = Lettering::new(&text, CAPITAL_HEIGHT * self.profile.text_height);
        let [low, high] = lettering.bounds();
        for ends in lettering.place(low.midpoint(high), middle, DMat2::IDENTITY) {
            self.screen_line(Pen::new(role, Stroke::Overlay), ends);
        }
    }

    pub(super) fn label(&mut self, paint: Paint, point: DVec4, text: &Arc<str>, anchor: Anchor) {
        let point = self.t1 * point;
        let is_visible =
            self.clipper.classify(&Volume::default(), [Transformed::untouched(point)]).is_visible(0);
        if is_visible && let Some(on_device) = self.viewport.point(point) {
            self.batcher.submit(Batch::Label(&Label {
                at: on_device,
                text: Arc::clone(text),
                anchor,
                paint,
            }));
        }
    }

    fn in_clip_space(&mut self, pen: Pen, ends: [DVec4; 2]) {
        let mut table = self.clipper.classify(&Volume::default(), ends.map(Transformed::untouched));
        for line in self.viewport.lines(table.clip([0, 1])) {
            self.batcher.line(pen, line.ends);
        }
    }

    /// The edges between eight corners that are in the order of [`Aabb::corners`].
    pub(super) fn cuboid(&mut self, pen: Pen, corners: &[DVec4; 8]) {
        Aabb::edges().for_each(|edge| self.line(pen, edge.map(|corner| corners[corner])));
    }

    /// A cross whose arms are `arm` times the device's mark size, whatever the zoom.
    pub(super) fn cross(&mut self, pen: Pen, point: DVec4, arm: f64) {
        let (centre, arm) = (self.t1 * point, arm * self.profile.mark_size);
        // A cut lies on a plane, and rounding may have put it just beyond.
        let is_in_depth = (-1e-6..=1.0 + 1e-6).contains(&(centre.z / centre.w)) || self.z_clip == ZClip::Off;
        if centre.w > 0.0 && is_in_depth {
            let centre = centre.project();
            let centre = centre.with_z(centre.z.clamp(0.0, 1.0));
            for slant in [1.0, -1.0] {
                let offset: DVec3 =
                    arm * dvec3(1.0 / self.viewport.size.x, slant / self.viewport.size.y, 0.0);
                self.in_clip_space(pen, [centre - offset, centre + offset].map(|end| end.extend(1.0)));
            }
        }
    }
}
