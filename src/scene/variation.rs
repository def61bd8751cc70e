//! A scene with other values of its parameters, or at another time.

use std::borrow::Cow;
use std::sync::Arc;

use super::build::GraphBuilder;
use super::environment::{Environment, Settings};
use super::loader::with_large_stack;
use super::parameters::{Parameter, unknown};
use super::template::Template;
use super::usage::{Usage, exceeded_limit};
use super::{Scene, cameras};
use crate::error::{Error, printable};
use crate::world::{Node, World};

/// The length of a loop, for a scene whose formulas use the time but which gives no duration.
const DEFAULT_DURATION: f64 = 4.0;
/// How many moments of a scene a camera is fitted to.
const MOMENTS: u32 = 16;

/// What a scene that has parameters, or that uses the time, was built from.
#[derive(Clone, Debug)]
pub(crate) struct Variation {
    pub(super) template: Arc<Template>,
    pub(crate) settings: Settings,
    pub(super) time: f64,
    pub(super) parameters: Vec<Parameter>,
    pub(super) duration: Option<f64>,
}

impl Variation {
    pub(super) fn new(
        template: &Arc<Template>,
        settings: &Settings,
        time: f64,
        environment: &Environment<'_>,
    ) -> Result<Self, Error> {
        let placed = |mistake| template.text.placed(mistake);
        let (parameters, duration) =
            (environment.parameters().map_err(placed)?, environment.duration().map_err(placed)?);
        Ok(Self { template: Arc::clone(template), settings: settings.clone(), time, parameters, duration })
    }
}

/// Fails unless each setting is a finite value for one of `names`.
pub(super) fn check_settings<'a>(
    settings: &Settings,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Result<(), Error> {
    settings.iter().try_for_each(|(name, value)| match names.clone().any(|known| known == name) {
        true if value.is_finite() => Ok(()),
        true => Err(Error::new(format_args!("the value of `{name}` must be finite, not {value}"))),
        false => Err(Error::new(unknown(name, names.clone()))),
    })
}

impl Scene {
    /// The scene's parameters, in the order in which its file lists them.
    pub fn parameters(&self) -> &[Parameter] {
        self.variation.as_ref().map_or(&[], |variation| &variation.parameters)
    }

    /// The same scene with other values of some parameters. Only what depends on them is built again.
    ///
    /// ```
    /// let cube = clipview::Scene::parse(r#"(params: {"side": 1, "half": "side / 2"}, nodes: [(shape: Cube(size: "side"))])"#)?;
    /// let larger = cube.with_parameters([("side", 3.0)])?;
    /// assert_eq!(larger.parameters()[1].value, 1.5);
    /// # Ok::<(), clipview::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the scene has no such parameter, or has a mistake with these values.
    pub fn with_parameters<'a>(
        &self,
        values: impl IntoIterator<Item = (&'a str, f64)>,
    ) -> Result<Self, Error> {
        let mut settings = self.settings();
        settings.extend(values.into_iter().map(|(name, value)| (name.to_owned(), value)));
        check_settings(&settings, self.parameters().iter().map(|parameter| parameter.name.as_str()))?;
        let mut scene = self
            .varied(&settings, self.variation.as_ref().map_or(0.0, |variation| variation.time))?
            .into_owned();
        scene.find_subject();
        Ok(scene)
    }

    /// The scene as its formulas make it after `seconds`, camera included. Drawing does this for the time of
    /// its view, so it is needed only for a camera that moves, or to learn of a mistake at that time.
    ///
    /// # Errors
    /// If the scene has a mistake at that time.
    pub fn at_time(&self, seconds: f64) -> Result<Self, Error> {
        self.at(seconds).map(Cow::into_owned)
    }

    pub(crate) fn at(&self, time: f64) -> Result<Cow<'_, Self>, Error> {
        self.varied(&self.settings(), time)
    }

    /// The world at `time`, or as it was built if the scene has a mistake at that time.
    pub(crate) fn world_at(&self, time: f64) -> World {
        self.at(time).map_or_else(|_| self.world.clone(), |scene| scene.world.clone())
    }

    pub(crate) fn settings(&self) -> Settings {
        self.variation.as_ref().map(|variation| variation.settings.clone()).unwrap_or_default()
    }

    pub(crate) fn uses_time(&self) -> bool {
        self.variation.as_ref().is_some_and(|variation| variation.template.uses_time)
    }

    /// The seconds after which the motion starts again. It is 0 for a still scene, and `None` for one that goes on.
    pub(crate) fn period(&self) -> Option<f64> {
        match &self.variation {
            Some(variation) if self.uses_time() => variation.duration,
            _ => Some(self.world.root.duration),
        }
    }

    /// The seconds that show all of the motion, or a fair sample of it.
    pub(crate) fn duration(&self) -> f64 {
        self.period().unwrap_or(DEFAULT_DURATION.max(self.world.root.duration))
    }

    /// The scene with just these settings, at `time`. `subject`, to which a camera is fitted, is not updated.
    pub(crate) fn varied(&self, settings: &Settings, time: f64) -> Result<Cow<'_, Self>, Error> {
        let is_different =
            |old: &&Variation| old.settings != *settings || (old.time != time && self.uses_time());
        let Some(Variation { template, .. }) = self.variation.as_ref().filter(is_different) else {
            return Ok(Cow::Borrowed(self));
        };
        template.with_included().into_iter().for_each(|template| template.cache().forget_unused());
        let scene = with_large_stack(|| self.rebuilt(template, settings, time));
        scene.map(Cow::Owned).map_err(|error| error.in_file(template.text.path.display()))
    }

    fn rebuilt(&self, template: &Arc<Template>, settings: &Settings, time: f64) -> Result<Self, Error> {
        let environment =
            Environment::new(template, settings, time).map_err(|mistake| template.text.placed(mistake))?;
        let (mut scene, mut usage) = (self.clone(), Usage::default());
        scene.world = World::new(GraphBuilder::new(template, &mut usage).graph(&environment)?);
        exceeded_limit(&scene.world.root).map_or(Ok(()), |cause| Err(Error::new(cause)))?;
        if self.has_computed_camera {
            (scene.camera, scene.written_camera) =
                cameras::of_file(template, environment.values(), &scene.world)?;
        }
        scene.variation = Some(Variation::new(template, settings, time, &environment)?);
        if !scene.world.root.counts.is_empty() {
            scene.warnings.retain(|warning| !warning.ends_with(super::loader::NO_GEOMETRY));
        }
        scene
            .warnings
            .extend(usage.warnings.iter().map(printable).filter(|warning| !self.warnings.contains(warning)));
        Ok(scene)
    }

    /// If formulas move the scene, sets `subject` to the scene at several times, so that a fitted camera shows the whole motion.
    pub(crate) fn find_subject(&mut self) {
        /// Multiples of the golden ratio spread evenly however few are taken, and do not alias with a periodic motion.
        const STRIDE: f64 = 0.618_033_988_749_895;
        let Some(Variation { template, settings, .. }) = self.variation.as_ref().filter(|_| self.uses_time())
        else {
            return;
        };
        // All the times count towards one limit on work, so a scene that is slow to build gets fewer.
        let mut usage = Usage::nearly_spent();
        let moment = |index: u32| {
            let time = (f64::from(index) * STRIDE).fract() * self.duration();
            GraphBuilder::new(template, &mut usage)
                .graph(&Environment::new(template, settings, time).ok()?)
                .ok()
        };
        let moments = with_large_stack(|| {
            Ok((0..MOMENTS).filter_map(moment).chain([Arc::clone(&self.world.root)]).collect())
        });
        self.subject = moments.ok().map(|moments| World::new(Node::group(moments)));
    }

    /// The `params` field with the present values, or `None` if there are no parameters.
    #[cfg(feature = "cli")]
    pub(crate) fn parameters_ron(&self) -> Option<String> {
        let Variation { template, settings, .. } =
            self.variation.as_ref().filter(|_| !self.parameters().is_empty())?;
        let entries = template.spec.params.0.iter().map(|(name, parameter)| {
            format!("{:?}: {}", name.text, parameter.to_ron(settings.get(&name.text).copied()))
        });
        Some(format!("params: {{{}}},", entries.collect::<Vec<String>>().join(", ")))
    }
}
