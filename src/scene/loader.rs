//! Loading a file and all that it includes, and remembering what was read so that it can be watched.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::GraphBuilder;
use super::environment::{Environment, Settings};
use super::grammar::GRAMMAR;
use super::schema::SceneSpec;
use super::source::{Source, WatchedFile};
use super::template::{Included, SourceText, Template};
use super::usage::{Usage, exceeded_limit};
use super::variation::{Variation, check_settings};
use super::{Scene, cameras};
use crate::camera::Orientation;
use crate::clip::ZClip;
use crate::error::{Error, printable};
use crate::import::{
    Context, Format, Model, ModelFormat, Progress, Stamp, decode, read_file, read_model, relative_path,
    without_gzip,
};
use crate::limits;
use crate::mistakes::{both, try_all};
use crate::notation::{Recovered, recover};
use crate::unit::Unit;
use crate::world::{Node, World};

/// Parsers recurse, and a caller's thread may have too small a stack for the deepest nesting allowed.
const STACK_BYTES: usize = 64 << 20;

pub(super) const NO_GEOMETRY: &str = "the scene has no geometry to draw";

#[derive(Debug)]
struct CachedModel {
    model: Model,
    warnings: Vec<String>,
    files: Vec<WatchedFile>,
}

/// Options from the user that override what a file says.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoadOptions {
    pub(crate) unit: Option<Unit>,
    pub(crate) settings: Settings,
}

/// Loads one source after another, and caches models so that a reload reads only those that changed.
#[derive(Debug, Default)]
pub(crate) struct Loader {
    pub(crate) options: LoadOptions,
    pub(crate) progress: Arc<Progress>,
    /// The files that the last load read or tried to read.
    pub(crate) files: Vec<WatchedFile>,
    models: FxHashMap<PathBuf, CachedModel>,
}

impl Loader {
    #[cfg(feature = "cli")]
    pub(crate) fn with_options(options: LoadOptions) -> Self {
        Self { options, ..Self::default() }
    }

    pub(crate) fn load(&mut self, source: &Source) -> Result<Scene, Error> {
        self.files.clear();
        self.progress.restart();
        let result = self.run(source, |load| load.read_source(source));
        // Evict only after a success: a typo stops the load early, and must not drop the models after it.
        if result.is_ok() {
            let used: FxHashSet<&PathBuf> = self.files.iter().map(|file| &file.path).collect();
            self.models.retain(|path, _| used.contains(path));
        }
        result.map_err(|error| error.in_file(source.path().display()))
    }

    /// Checks and builds a scene that a program has put together.
    pub(super) fn build(&mut self, spec: SceneSpec) -> Result<Scene, Error> {
        let file = WatchedFile { path: PathBuf::new(), stamp: Stamp::default() };
        self.run(&Source::unnamed(&[]), |load| load.build_scene(spec, String::new(), file))
    }

    /// Runs `read` on a thread that has a large stack.
    fn run(
        &mut self,
        source: &Source,
        read: impl FnOnce(&mut LoadState<'_>) -> Result<Scene, Error> + Send,
    ) -> Result<Scene, Error> {
        let mut load = LoadState {
            loader: self,
            included: FxHashMap::default(),
            open: Vec::new(),
            usage: Usage::default(),
            included_unit: None,
        };
        with_large_stack(|| read(&mut load).and_then(|scene| load.finish(scene, source)))
    }

    /// Makes the next load read a file again, even if its stamp is too coarse to show a change.
    #[cfg(feature = "cli")]
    pub(crate) fn forget(&mut self, changed: &Path) {
        self.models.retain(|_, cached| cached.files.iter().all(|file| file.path != changed));
    }
}

struct LoadState<'a> {
    loader: &'a mut Loader,
    /// Keyed by real path, so that a file is shared however often it is included.
    included: FxHashMap<PathBuf, Result<Included, Error>>,
    /// The scene files being read, outermost first.
    open: Vec<WatchedFile>,
    usage: Usage,
    included_unit: Option<Unit>,
}

impl LoadState<'_> {
    fn read_source(&mut self, source: &Source) -> Result<Scene, Error> {
        match source {
            Source::File(path) => self.read_path(WatchedFile::now(path)),
            Source::Bytes { bytes, .. } => {
                let file = WatchedFile { path: source.path().to_owned(), stamp: Stamp::default() };
                self.read_contents(bytes.to_vec(), file)
            }
        }
    }

    fn finish(&mut self, mut scene: Scene, source: &Source) -> Result<Scene, Error> {
        check_settings(
            &self.loader.options.settings,
            scene.parameters().iter().map(|parameter| parameter.name.as_str()),
        )?;
        scene.find_subject();
        if let Some(cause) = exceeded_limit(&scene.world.root) {
            return Err(Error::new(cause));
        }
        if scene.world.root.counts.is_empty() && scene.subject().root.counts.is_empty() {
            self.usage.warnings.push(format!("{}: {NO_GEOMETRY}", source.name()));
        }
        scene.title = if scene.title.trim().is_empty() { source.name() } else { printable(scene.title) };
        scene.unit = self.loader.options.unit.or(scene.unit);
        scene.included_unit = self.included_unit;
        scene.warnings = self.usage.warnings.iter().map(printable).collect();
        Ok(scene)
    }

    /// If `file` cannot be read at all, the error names no file, and the caller says where it was asked for.
    fn read_path(&mut self, file: WatchedFile) -> Result<Scene, Error> {
        let path = file.path.clone();
        if let Some(cached) = self.loader.models.remove(&path)
            && !cached.files.iter().any(WatchedFile::has_changed)
        {
            self.loader.files.extend(cached.files.iter().cloned());
            return Ok(self.use_model(&path, cached));
        }
        self.loader.files.push(file.clone());
        self.read_contents(read_file(&path)?, file).map_err(|error| error.in_file(path.display()))
    }

    fn read_contents(&mut self, bytes: Vec<u8>, file: WatchedFile) -> Result<Scene, Error> {
        let bytes = without_gzip(bytes)?;
        match Format::detect(&bytes, &file.path)? {
            Format::Scene => self.read_scene(&decode(&bytes)?, file),
            Format::Model(format) => self.import_model(format, bytes, &file),
        }
    }

    fn read_scene(&mut self, source: &str, file: WatchedFile) -> Result<Scene, Error> {
        let Recovered { text, value, mistakes } = recover(source, &GRAMMAR)?;
        let built = both(mistakes.map_or(Ok(()), Err), self.build_scene(value, text, file));
        let ((), scene) = built.map_err(|error| error.quoted_from(source))?;
        Ok(scene)
    }

    fn build_scene(&mut self, spec: SceneSpec, source: String, file: WatchedFile) -> Result<Scene, Error> {
        let text = SourceText::new(source, &file.path);
        let settings =
            if self.open.is_empty() { self.loader.options.settings.clone() } else { Settings::new() };
        self.open.push(file);
        let bound = Template::new(spec, text, &mut |path| self.include(path));
        self.open.pop();
        let (template, mistakes) = bound?;
        let built = self.build_template(&Arc::new(template), &settings);
        both(mistakes.map_or(Ok(()), Err), built).map(|((), scene)| scene)
    }

    fn build_template(&mut self, template: &Arc<Template>, settings: &Settings) -> Result<Scene, Error> {
        let environment =
            Environment::new(template, settings, 0.0).map_err(|mistake| template.text.placed(mistake))?;
        let world = GraphBuilder::new(template, &mut self.usage).first_graph(&environment).map(World::new);
        let empty = World::new(Node::nothing());
        try_all!(
            variation = Variation::new(template, settings, 0.0, &environment),
            cameras = cameras::of_file(template, environment.values(), world.as_ref().unwrap_or(&empty)),
            world = world
        );
        let ((camera, written_camera), spec) = (cameras, &template.spec);
        Ok(Scene {
            written_camera,
            camera,
            has_computed_camera: template.has_computed_camera,
            title: spec.title.clone().unwrap_or_default(),
            orientation: Orientation::default(),
            z_clip: ZClip::from_enabled(spec.z_clip.unwrap_or(true)),
            style: Some(spec.style.unwrap_or_default()),
            names_style: spec.style.is_some(),
            world,
            subject: None,
            variation: template.is_variable().then_some(variation),
            unit: spec.unit,
            included_unit: None,
            layers: Arc::default(),
            warnings: Vec::new(),
        })
    }

    fn import_model(
        &mut self,
        format: ModelFormat,
        bytes: Vec<u8>,
        file: &WatchedFile,
    ) -> Result<Scene, Error> {
        let mut files = vec![file.clone()];
        let mut read_beside = |written: &str| {
            let path = relative_path(&file.path, written)?;
            files.push(WatchedFile::now(&path));
            read_file(&path)
                .map_err(|error| Error::new(format_args!("it needs {}: {}", path.display(), error.cause())))
        };
        let mut context = Context::new(&self.loader.progress, &mut read_beside);
        let model = read_model(format, bytes, &mut context);
        let warnings = context.warnings;
        self.loader.files.extend(files[1..].iter().cloned());
        Ok(self.use_model(&file.path, CachedModel { model: model?, warnings, files }))
    }

    /// Makes a scene of a model, reports the model's warnings, and caches it for the next load.
    fn use_model(&mut self, path: &Path, cached: CachedModel) -> Scene {
        self.usage
            .warnings
            .extend(cached.warnings.iter().map(|warning| format!("{}: {warning}", path.display())));
        let scene = Scene::of_model(&cached.model);
        self.loader.models.insert(path.to_owned(), cached);
        scene
    }

    fn include(&mut self, path: &Path) -> Result<Included, Error> {
        let included = |scene: Scene| Included {
            root: scene.world.root,
            unit: scene.unit,
            template: scene.variation.map(|variation| variation.template),
        };
        let file = WatchedFile::now(path);
        let Some(real_path) = file.stamp.real_path.clone() else { return self.read_path(file).map(included) };
        if let Some(first) = self.open.iter().position(|open| open.stamp.real_path == file.stamp.real_path) {
            let cycle = self.open[first..].iter().chain([&file]);
            let names: Vec<String> = cycle.map(|open| open.path.display().to_string()).collect();
            return Err(Error::new(format_args!("these files form a cycle: {}", names.join(" -> "))));
        }
        if self.open.len() == limits::NESTING {
            return Err(Error::new(limits::too_deep("this file", limits::NESTING)));
        }
        if !self.included.contains_key(&real_path) {
            let scene = self.read_path(file);
            let unit = scene.as_ref().ok().and_then(|scene| scene.unit);
            self.included_unit = self.included_unit.or(unit.filter(|&unit| unit != Unit::MILLIMETRE));
            self.included.insert(real_path.clone(), scene.map(included));
        }
        self.included[&real_path].clone()
    }
}

pub(super) fn with_large_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        worker.map_err(Error::new)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
