//! What the viewer draws over a picture to show which way is up, and how large things are.

mod corner;
mod ground;
mod ruler;

pub(crate) use ground::grid_spacing;

use super::ruler::Ruler;
use super::sketch::{GuideCaption, Sketch};
use super::survey::Survey;
use crate::camera::{Projection, ViewCamera};
use crate::clip::ZClip;
use crate::color::Role;
use crate::device::{Device, Pen, Stroke};

/// The guides that are switched on. By default none is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Guides<'a> {
    /// The axes, and in a parallel view a scale bar.
    pub(crate) corner: bool,
    /// The suffix of each length.
    pub(crate) unit: &'a str,
    pub(crate) ground: Option<&'a Survey>,
    pub(crate) flaws: Option<&'a Survey>,
    pub(crate) ruler: Option<&'a Ruler>,
}

impl Guides<'_> {
    /// Returns the captions that the device cannot draw, for the terminal to write as text.
    pub(super) fn draw(
        &self,
        camera: &ViewCamera,
        projection: &Projection,
        device: &mut dyn Device,
    ) -> Vec<GuideCaption> {
        // The near and far planes hug the scene, and a guide may reach beyond it.
        let mut sketch = Sketch::new(device, projection, ZClip::Off);
        if let Some(survey) = self.ground.filter(|survey| survey.bounds.is_bounded()) {
            ground::grid(&mut sketch, &survey.bounds, camera.up_axis());
            ground::bounding_box(&mut sketch, &survey.bounds, camera.up_axis(), self.unit);
        }
        for &edge in self.flaws.iter().flat_map(|survey| &survey.flaws) {
            sketch.line(Pen::new(Role::Error, Stroke::Overlay), edge);
        }
        if let Some(ruler) = self.ruler {
            ruler::draw(&mut sketch, ruler);
        }
        if self.corner {
            corner::draw(&mut sketch, camera, projection, self.unit);
        }
        sketch.captions
    }
}
