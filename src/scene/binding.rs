//! Makes a template of a scene file: compiles its formulas, reads its files, and finds what each node depends on.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::checks::Mistake;
use super::fields::HasReals;
use super::formulas::BYTES_PER_EDGE;
use super::parameters::{Dependencies, TIME, check_name};
use super::schema::{NodeSpec, SceneSpec, ShapeSpec};
use super::template::{Include, Included, Inputs, NodeInputs, SourceText, Template};
use super::values::expression;
use crate::error::{Error, suggestion};
use crate::expression::Expression;
use crate::import::relative_path;
use crate::limits;
use crate::mistakes::{MAX_MISTAKES, Mistakes};
use crate::notation::{Located, Quoted, Real, SourceOffset};

impl Template {
    /// Also returns the mistakes in the names and the formulas, and those of the included files.
    ///
    /// # Errors
    /// If the parameters have no order of evaluation.
    pub(super) fn new(
        mut spec: SceneSpec,
        text: SourceText,
        include: &mut Include<'_>,
    ) -> Result<(Self, Option<Error>), Error> {
        let names =
            spec.params.0.iter().map(|(name, _)| name.text.clone()).chain([TIME.to_owned()]).collect();
        let defs = &mut spec.defs.get_or_insert_default().0;
        let mut binder = Binder {
            text: &text,
            include,
            names,
            dependencies: Dependencies::default(),
            defs: defs.iter().enumerate().map(|(index, (name, _))| (name.text.clone(), index)).collect(),
            def_inputs: vec![Inputs::default(); defs.len()],
            files: FxHashMap::default(),
            mistakes: None,
            bytes: 0,
        };
        let mut all = Inputs::default();
        for (name, parameter) in &mut spec.params.0 {
            binder.report(check_name(name), SourceOffset::default());
            for real in [&mut parameter.min, &mut parameter.max, &mut parameter.step]
                .into_iter()
                .flatten()
                .chain([&mut parameter.value])
            {
                binder.bind(real, SourceOffset::default(), &mut all);
            }
        }
        let parameters_cost = binder.bytes / BYTES_PER_EDGE;
        binder.dependencies = Dependencies::of(&spec.params.0).map_err(|mistake| text.placed(mistake))?;
        binder.bind(&mut spec.duration, SourceOffset::default(), &mut Inputs::default());
        binder.definitions(defs);
        binder.nodes(&mut spec.nodes, &mut all);
        let mut camera = Inputs::default();
        binder.bind(&mut spec.camera, SourceOffset::default(), &mut camera);
        all.add(&camera);

        let Binder { dependencies, defs, files, mistakes, .. } = binder;
        let uses_time = all.variables.contains(&spec.params.0.len());
        let has_computed_camera = !camera.variables.is_empty();
        let template = Self {
            spec,
            text,
            dependencies,
            defs,
            files,
            parameters_cost,
            uses_time,
            has_computed_camera,
            cache: Mutex::default(),
        };
        let mistakes = mistakes.into_iter().chain(template.unknown_settings()).reduce(Error::and);
        Ok((template, mistakes))
    }
}

/// Resolves the names of a scene file.
struct Binder<'a, 'i> {
    text: &'a SourceText,
    include: &'a mut Include<'i>,
    /// The variables that are known here: the parameters, `time`, and the indices from the outermost in.
    names: Vec<String>,
    dependencies: Dependencies,
    defs: FxHashMap<String, usize>,
    def_inputs: Vec<Inputs>,
    files: FxHashMap<String, Result<Included, Error>>,
    mistakes: Option<Error>,
    /// The size of the current node's numbers and formulas so far.
    bytes: u64,
}

impl Binder<'_, '_> {
    /// Definitions may use each other, so their inputs are gathered again until none grows.
    fn definitions(&mut self, defs: &mut [(Quoted, Located<NodeSpec>)]) {
        for _ in 0..=limits::NESTING {
            let mut has_grown = false;
            for (index, (_, node)) in defs.iter_mut().enumerate() {
                self.node(node);
                has_grown |= node.value.inputs.whole != self.def_inputs[index];
                self.def_inputs[index].clone_from(&node.value.inputs.whole);
            }
            if !has_grown {
                return;
            }
        }
    }

    fn nodes(&mut self, nodes: &mut [Located<NodeSpec>], inputs: &mut Inputs) {
        for node in nodes {
            self.node(node);
            inputs.add(&node.value.inputs.whole);
        }
    }

    fn node(&mut self, Located { at, value: node }: &mut Located<NodeSpec>) {
        let NodeSpec {
            shape,
            children,
            color,
            transform,
            keyframes,
            repeat,
            clip,
            when,
            with,
            width,
            inputs,
            ..
        } = node;
        let (mut whole, mut of_shape) = (Inputs::default(), Inputs::default());
        let (outer_bytes, index_variable) = (std::mem::take(&mut self.bytes), self.names.len());
        if let Some(Located { value: repeat, .. }) = repeat {
            self.bind(&mut repeat.count, *at, &mut whole);
            self.bind(&mut repeat.step, *at, &mut whole);
            if let Some(index) = &repeat.index {
                self.report(check_name(index), *at);
                self.names.push(index.text.clone());
            }
        }
        let fields: [&mut dyn HasReals; 6] = [color, transform, keyframes, clip, when, width];
        for field in fields.into_iter().chain(with.0.iter_mut().map(|(_, value)| value as &mut dyn HasReals))
        {
            self.bind(field, *at, &mut whole);
        }
        if let Some(shape) = shape {
            self.shape(shape, &mut of_shape);
        }
        whole.add(&of_shape);
        self.nodes(children, &mut whole);
        self.names.truncate(index_variable);
        let has_distinct_copies = whole.variables.remove(&index_variable);
        let cost = std::mem::replace(&mut self.bytes, outer_bytes) / BYTES_PER_EDGE;
        *inputs = NodeInputs { whole, shape: of_shape, has_distinct_copies, cost };
    }

    fn shape(&mut self, Located { at, value: shape }: &mut Located<ShapeSpec>, inputs: &mut Inputs) {
        self.bind(shape, *at, inputs);
        match shape {
            ShapeSpec::Extrude { outlines: Some(outlines), .. } => self.nodes(outlines, inputs),
            ShapeSpec::Use(name) => match self.defs.get(name) {
                Some(&index) => inputs.add(&self.def_inputs[index]),
                None => {
                    let hint = suggestion(name, self.defs.keys().map(String::as_str));
                    self.report(Err(format!("there is no `{name}` in `defs`{hint}").into()), *at);
                }
            },
            ShapeSpec::File(written) => {
                if !self.files.contains_key(written) {
                    let file = self.read(written, *at).inspect_err(|error| self.add_error(error.clone()));
                    self.files.insert(written.clone(), file);
                }
                if let Ok(Included { template: Some(template), .. }) = &self.files[written.as_str()] {
                    inputs.reaches_files = true;
                    inputs.variables.extend(template.uses_time.then_some(self.dependencies.needs.len()));
                }
            }
            _ => {}
        }
    }

    /// Compiles the formulas of `value`, which is written at `at`, and adds what they depend on to `inputs`.
    fn bind(&mut self, value: &mut dyn HasReals, at: SourceOffset, inputs: &mut Inputs) {
        value.visit(&mut |real, own_names| {
            self.bytes += size_of::<f64>() as u64;
            let Real::Formula(formula) = real else { return };
            self.bytes += formula.source.text.len() as u64;
            if formula.compiled.is_none() {
                let names: Vec<&str> =
                    self.names.iter().map(String::as_str).chain(own_names.iter().copied()).collect();
                formula.compiled = Some(Expression::parse(&formula.source.text, &names));
                self.report(expression(formula).map(drop), at);
            }
            let Ok(compiled) = expression(formula) else { return };
            for variable in compiled.variables().filter(|&variable| variable < self.names.len()) {
                inputs.variables.insert(variable);
                // A nested `with` may change a parameter that this one is computed from, so those count as inputs too.
                inputs.variables.extend(self.dependencies.needs.get(variable).into_iter().flatten());
            }
        });
    }

    /// A file that cannot be opened is reported at `at`. A mistake inside the file is reported in that file.
    fn read(&mut self, written: &str, at: SourceOffset) -> Result<Included, Error> {
        let text = self.text;
        let path = relative_path(&text.path, written).map_err(|error| text.error(at, error.cause()))?;
        (self.include)(&path).map_err(|error| {
            let cause = error.cause();
            if error.file().is_some() {
                error.with_note(format_args!("included from {}", text.file_and_line(at)))
            } else if written.contains(char::is_control) {
                text.error(
                    at,
                    format_args!("{written:?}: {cause}; in a path, write / or \\\\ for a backslash"),
                )
            } else {
                text.error(at, format_args!("{}: {cause}", path.display()))
            }
        })
    }

    fn report(&mut self, result: Result<(), Mistake>, at: SourceOffset) {
        let is_full = self.mistakes.as_ref().is_some_and(|all| all.count() >= MAX_MISTAKES);
        if let (Err(mistake), false) = (result, is_full) {
            self.add_error(mistake.into_error(&self.text.source, at));
        }
    }

    fn add_error(&mut self, error: Error) {
        self.mistakes = self.mistakes.take().into_iter().chain([error]).reduce(Error::and);
    }
}
