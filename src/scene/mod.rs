//! Scene files: their schema, their validation, and the [`World`] that is built from them.

mod api;
mod binding;
mod build;
mod cache;
mod cameras;
mod checks;
mod colors;
mod environment;
#[cfg(feature = "cli")]
pub(crate) mod examples;
mod fields;
mod formulas;
mod grammar;
mod loader;
mod outlines;
mod parameters;
mod schema;
mod shapes;
mod solids;
mod source;
mod splines;
mod summary;
mod template;
mod tessellation;
mod text;
mod transforms;
mod usage;
mod values;
mod variation;

#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

pub use api::{Camera, Node};
#[cfg(feature = "cli")]
pub(crate) use environment::Settings;
#[cfg(feature = "cli")]
pub(crate) use loader::LoadOptions;
pub(crate) use loader::Loader;
pub use parameters::Parameter;
pub(crate) use source::Source;
#[cfg(feature = "cli")]
pub(crate) use source::WatchedFile;
pub use summary::Summary;

use crate::camera::{self, Orientation};
use crate::clip::ZClip;
use crate::error::Error;
use crate::import::Model;
use crate::style::Style;
use crate::unit::Unit;
use crate::world::World;

/// A scene, a model or a drawing, loaded and checked. A clone shares the geometry.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "some parts are for the command"))]
pub struct Scene {
    pub(crate) title: String,
    pub(crate) camera: Option<camera::ViewCamera>,
    /// The file's camera, built without the geometry: a reload changes this only if `camera:` was edited.
    pub(crate) written_camera: Option<camera::ViewCamera>,
    /// Whether the camera follows parameters or the time.
    pub(crate) has_computed_camera: bool,
    /// How the model is first shown if the scene has no camera.
    pub(crate) orientation: Orientation,
    pub(crate) z_clip: ZClip,
    /// `None` for a model file, which gets the style that suits the canvas.
    pub(crate) style: Option<Style>,
    /// Whether the file names its style. A scene that does not is a wireframe, except on a sheet.
    pub(crate) names_style: bool,
    pub(crate) world: World,
    pub(crate) subject: Option<World>,
    pub(crate) variation: Option<variation::Variation>,
    pub(crate) unit: Option<Unit>,
    /// The unit of an included file, if that is not the millimetre. Its coordinates are not converted.
    pub(crate) included_unit: Option<Unit>,
    /// The heights of a toolpath's layers, lowest first.
    pub(crate) layers: Arc<[f64]>,
    pub(crate) warnings: Vec<String>,
}

impl Scene {
    /// Loads a scene in RON, a list of points, or an OBJ, STL, PLY, OFF, PCD, PTX, 3MF, STEP, glTF, SVG, DXF or G-code file.
    ///
    /// # Errors
    /// If the file, or one that it includes, cannot be read, has a mistake or is past a limit.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Loader::default().load(&Source::File(path.as_ref().to_owned()))
    }

    /// As [`Self::load`], from the contents of a file. Included paths are relative to the current folder.
    ///
    /// # Errors
    /// As for [`Self::load`].
    pub fn parse(contents: impl AsRef<[u8]>) -> Result<Self, Error> {
        Loader::default().load(&Source::unnamed(contents.as_ref()))
    }

    /// A scene with nothing in it, which stands for a file that does not exist.
    #[cfg(feature = "cli")]
    pub(crate) fn empty() -> Self {
        Self::build([]).expect("an empty scene has no mistakes")
    }

    fn of_model(model: &Model) -> Self {
        let world = World::new(Arc::clone(&model.node));
        Self {
            title: String::new(),
            camera: None,
            written_camera: None,
            has_computed_camera: false,
            variation: None,
            orientation: model.up.map_or_else(|| Orientation::guess(&world), Orientation::upright),
            z_clip: ZClip::On,
            style: None,
            names_style: false,
            world,
            subject: model.subject.clone().map(World::new),
            unit: model.unit,
            included_unit: None,
            layers: Arc::clone(&model.layers),
            warnings: Vec::new(),
        }
    }

    /// What the first view is fitted to. It is usually the whole world, but may be a print without its priming line,
    /// a plan without its stray heights, or an animation at all its times.
    pub(crate) fn subject(&self) -> &World {
        self.subject.as_ref().unwrap_or(&self.world)
    }

    /// Frames the subject from the camera's present direction.
    #[cfg(feature = "cli")]
    pub(crate) fn fit(&self, camera: &mut camera::ViewCamera) {
        let mut current = self.clone();
        current.find_subject();
        camera.fit(current.subject());
        if self.subject.is_some() {
            camera.stand_clear_of(&self.world);
        }
    }

    /// The first view of a scene that has no camera.
    pub(crate) fn fitted_camera(&self, orientation: Orientation) -> camera::ViewCamera {
        let mut camera = camera::ViewCamera::fitted(self.subject(), orientation);
        if self.subject.is_some() {
            camera.stand_clear_of(&self.world);
        }
        camera
    }

    /// Whether the scene is flat and has no camera, and so is seen head-on.
    pub(crate) fn is_drawing(&self) -> bool {
        self.camera.is_none() && camera::is_flat(self.subject())
    }

    /// The scene's own title, or else the name of its file. It is safe to print on a terminal.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// What was left out or assumed in loading, a sentence each.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.warnings.iter().map(String::as_str)
    }
}
