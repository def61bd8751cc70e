//! The values that hold at one place in a scene while it is built.

use std::collections::BTreeMap;

use super::cache::{Key, Place};
use super::checks::Mistake;
use super::parameters::{Parameter, TIME};
use super::template::{Inputs, Template};
use super::values::Values;
use crate::mistakes::each;
use crate::notation::Located;
use crate::numbers::computed;

/// Values that replace those of parameters, by name.
pub(crate) type Settings = BTreeMap<String, f64>;

#[derive(Clone)]
pub(super) struct Environment<'a> {
    template: &'a Template,
    values: Vec<f64>,
    /// For each parameter, whether its value has been replaced.
    is_set: Vec<bool>,
    indices: Vec<&'a str>,
    /// What each `with` on the way here has set. Unlike the user's settings, these reach into included files.
    pub(super) passed: Settings,
    /// Whether the nodes are the outlines of an extrusion.
    pub(super) is_outline: bool,
}

impl<'a> Environment<'a> {
    /// The environment of a file's roots.
    pub(super) fn new(template: &'a Template, settings: &Settings, time: f64) -> Result<Self, Mistake> {
        let count = template.spec.params.0.len();
        let mut new = Self {
            template,
            values: vec![0.0; count + 1],
            is_set: vec![false; count],
            indices: Vec::new(),
            passed: Settings::new(),
            is_outline: false,
        };
        new.set(settings)?;
        if template.uses_time {
            new.values[count] = new.duration()?.map_or(time, |duration| time.rem_euclid(duration));
            new.set(settings)?;
        }
        Ok(new)
    }

    pub(super) fn values(&self) -> Values<'_> {
        Values(&self.values)
    }

    pub(super) fn time(&self) -> f64 {
        self.values[self.is_set.len()]
    }

    pub(super) fn duration(&self) -> Result<Option<f64>, Mistake> {
        let given = &self.template.spec.duration;
        given.as_ref().map(|_| self.values().positive("duration", given, 1.0)).transpose()
    }

    /// Replaces the parameters that `settings` names, and computes those again that have never been replaced.
    pub(super) fn set(&mut self, settings: &Settings) -> Result<(), Mistake> {
        for &index in &self.template.dependencies.order {
            let (name, parameter) = &self.template.spec.params.0[index];
            if let Some(&value) = settings.get(&name.text) {
                (self.values[index], self.is_set[index]) = (value, true);
            } else if !self.is_set[index] {
                self.values[index] = self.values().real(&parameter.value)?;
            }
        }
        Ok(())
    }

    pub(super) fn push_index(&mut self, name: &'a str) {
        self.indices.push(name);
        self.values.push(0.0);
    }

    /// Changes the innermost index.
    pub(super) fn set_index(&mut self, index: u64) {
        self.values[self.is_set.len() + self.indices.len()] = index as f64;
    }

    /// A definition knows only the parameters and the time.
    pub(super) fn without_indices(&self) -> Self {
        Self { values: self.values[..=self.is_set.len()].to_vec(), indices: Vec::new(), ..self.clone() }
    }

    /// The cache key of `written`, which has these inputs. Two environments give equal keys only if it would be
    /// built the same.
    pub(super) fn key<T>(&self, written: &Located<T>, inputs: &Inputs) -> Key {
        // Being replaced is part of the key, since a replaced parameter is no longer computed again by a nested `with`.
        let is_detached = |&&variable: &&usize| {
            self.is_set.get(variable) == Some(&true) && !self.template.dependencies.needs[variable].is_empty()
        };
        let passed = self.passed.iter().filter(|_| inputs.reaches_files);
        Key {
            place: Place::of(written),
            values: inputs.variables.iter().map(|&variable| self.values[variable].to_bits()).collect(),
            detached: inputs.variables.iter().filter(is_detached).copied().collect(),
            passed: passed.map(|(name, value)| (name.clone(), value.to_bits())).collect(),
            is_outline: self.is_outline,
        }
    }

    /// The values of the indices and of `inputs`, such as "i = 2, teeth = 24". It is empty if there are none.
    pub(super) fn describe(&self, inputs: &Inputs) -> String {
        const MAX_LISTED: usize = 8;
        let names: Vec<&str> =
            self.template.parameter_names().chain([TIME]).chain(self.indices.iter().copied()).collect();
        let first_index = self.is_set.len() + 1;
        let listed =
            (first_index..names.len()).chain(inputs.variables.range(..first_index).copied()).take(MAX_LISTED);
        let each: Vec<String> = listed
            .map(|variable| format!("{} = {}", names[variable], computed(self.values[variable])))
            .collect();
        each.join(", ")
    }

    pub(super) fn parameters(&self) -> Result<Vec<Parameter>, Mistake> {
        let all = self.template.spec.params.0.iter().zip(&self.values);
        each(all.map(|((name, parameter), &value)| parameter.describe(name, value, self.values())))
    }
}
