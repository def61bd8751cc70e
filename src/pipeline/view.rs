//! Everything about a frame but the scene and the device.

use super::cut::Cut;
use super::halt::Halt;
use crate::camera::{Orientation, Projection, Side, Up, ViewCamera};
use crate::clip::{Algorithm, Volume, ZClip};
use crate::scene::Scene;
use crate::simd::SimdLevel;
use crate::style::{HiddenLines, Style};
use crate::world::World;

/// How a scene is looked at: the camera, the moment, the style and the clipper.
#[derive(Clone, Debug)]
pub struct View {
    pub(crate) camera: ViewCamera,
    pub(crate) z_clip: ZClip,
    pub(crate) global_clip: bool,
    pub(crate) algorithm: Algorithm,
    /// If this is `None`, each frame takes the style that is most legible at the device's size.
    pub(crate) style: Option<Style>,
    pub(crate) hidden_lines: HiddenLines,
    pub(crate) time: f64,
    /// A clip volume around the whole world.
    pub(crate) section: Volume,
    pub(crate) halt: Halt,
    pub(super) tuning: Tuning,
}

/// A scene, and the view that it opens in.
#[cfg(feature = "cli")]
pub(crate) struct OpenedScene {
    pub(crate) scene: Scene,
    pub(crate) view: View,
}

/// How the work is done. The tests vary it to show that the picture stays the same.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    pub(super) simd: SimdLevel,
    /// Whether to skip what could add nothing to the picture.
    pub(super) skips: bool,
    /// Whether a large scene in colour may be approximated. This alone changes the picture, a little.
    pub(super) approximates: bool,
    /// A stage is split into bands for threads once it has as much work as drawing this many edges.
    pub(super) min_parallel_work: u64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { simd: SimdLevel::default(), skips: true, approximates: true, min_parallel_work: 25_000 }
    }
}

/// What the command line changes in the view that a scene asks for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Overrides {
    pub(crate) up: Option<Up>,
    pub(crate) side: Option<Side>,
    pub(crate) cut: Option<Cut>,
    pub(crate) orbit: Option<[f64; 2]>,
    pub(crate) zoom: Option<f64>,
    pub(crate) time: f64,
    pub(crate) style: Option<Style>,
    pub(crate) algorithm: Algorithm,
    pub(crate) hidden_lines: HiddenLines,
    pub(crate) no_global_clip: bool,
}

impl Overrides {
    pub(crate) fn orientation(&self, scene: &Scene) -> Orientation {
        self.up.map_or(scene.orientation, Orientation::upright)
    }

    /// A warning, if the eye of `view` is on the side that the section keeps, so that the solid hides its own cut.
    #[cfg(feature = "cli")]
    pub(crate) fn warning(&self, scene: &Scene, view: &View) -> Option<String> {
        let cut = self.cut?;
        let is_opaque = scene.world.root.counts.faces > 0 && view.style.is_none_or(Style::hides_lines);
        let faces_away = view.camera.towards_eye(cut.point()).dot(cut.normal()) > 1e-6;
        (is_opaque && faces_away).then(|| {
            format!("the cut faces away from this view; --keep {} shows it", cut.keep.other().name())
        })
    }

    /// The scene at the time that is asked for, and its view.
    #[cfg(feature = "cli")]
    pub(crate) fn open(&self, scene: &Scene) -> Result<OpenedScene, crate::error::Error> {
        let scene = scene.at_time(self.time)?;
        Ok(OpenedScene { view: self.view(&scene), scene })
    }

    pub(crate) fn view(&self, scene: &Scene) -> View {
        let mut camera = match (self.side, scene.camera) {
            (Some(side), own) => ViewCamera::standard(
                side,
                if scene.uses_time() { scene.subject() } else { &scene.world },
                self.up.or(own.map(|own| own.up_axis())).unwrap_or(scene.orientation.up),
            ),
            (None, Some(own)) => own,
            (None, None) => scene.fitted_camera(self.orientation(scene)),
        };
        if let Some([azimuth, elevation]) = self.orbit {
            camera.orbit(azimuth, elevation);
        }
        if let Some(factor) = self.zoom {
            camera.zoom(factor);
        }
        View {
            camera,
            z_clip: scene.z_clip,
            global_clip: !self.no_global_clip,
            algorithm: self.algorithm,
            style: self.style.or(scene.style),
            hidden_lines: self.hidden_lines,
            time: self.time,
            section: self.cut.map(Cut::volume).unwrap_or_default(),
            halt: Halt::default(),
            tuning: Tuning::default(),
        }
    }
}

impl View {
    /// The view that the scene asks for, or one that fits it if it has no camera.
    pub fn new(scene: &Scene) -> Self {
        Overrides::default().view(scene)
    }

    /// A parallel view from one side that the scene fills, in place of the scene's own camera.
    pub fn from_side(scene: &Scene, side: Side) -> Self {
        Overrides { side: Some(side), ..Overrides::default() }.view(scene)
    }

    /// Draws only what lies in `volume`, with the contours of the cut.
    ///
    /// ```
    /// use clipview::{Canvas, Scene, Side, View, clip::Volume, render};
    ///
    /// let cube = Scene::parse("(nodes: [(shape: Cube)])")?;
    /// let lower_half = Volume::half_space([0.0; 3], [0.0, -1.0, 0.0]);
    /// let view = View::from_side(&cube, Side::Top).with_section(lower_half);
    /// assert_eq!(render(&cube, &view, &mut Canvas::new(20, 10)?).segments.clipped, 4);
    /// # Ok::<(), clipview::Error>(())
    /// ```
    pub fn with_section(mut self, volume: Volume) -> Self {
        self.section = volume;
        self
    }

    /// Moves the eye about the target: to the right by `azimuth` degrees, and up by `elevation`.
    /// Angles that are not finite are ignored.
    pub fn orbit(mut self, azimuth: f64, elevation: f64) -> Self {
        if azimuth.is_finite() && elevation.is_finite() {
            self.camera.orbit(azimuth, elevation);
        }
        self
    }

    /// Magnifies about the centre, with the eye where it is. A factor that is not positive is ignored.
    pub fn zoom(mut self, factor: f64) -> Self {
        if factor > 0.0 {
            self.camera.zoom(factor);
        }
        self
    }

    /// Shows keyframes and formulas as they stand after `seconds`.
    pub fn at_time(mut self, seconds: f64) -> Self {
        self.time = if seconds.is_finite() { seconds } else { 0.0 };
        self
    }

    /// Draws in another style than the scene's.
    pub fn with_style(mut self, style: Style) -> Self {
        self.style = Some(style);
        self
    }

    /// Clips segments with another algorithm than Blinn's.
    pub fn with_algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Tests no hulls, so that every segment is clipped on its own. The picture is the same.
    pub fn without_global_clip(mut self) -> Self {
        self.global_clip = false;
        self
    }

    #[cfg(test)]
    pub(crate) fn at_simd_level(mut self, simd: SimdLevel) -> Self {
        self.tuning.simd = simd;
        self
    }

    pub(crate) fn projection(&self, world: &World, aspect: f64) -> Projection {
        self.camera.projection(aspect, &world.hull())
    }
}
