//! The named numbers of a scene: their order of evaluation, their values and their sliders.

use std::collections::BTreeSet;

use serde::{Deserialize, Deserializer};

use super::checks::Mistake;
use super::values::{Values, expression};
use crate::error::suggestion;
use crate::expression::is_name;
use crate::limits;
use crate::notation::{Numeric, Quoted, Real, numeric};

pub(super) const TIME: &str = "time";

/// A named number of a scene, from [`Scene::parameters`](super::Scene::parameters).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name that formulas use.
    pub name: String,
    /// The value that the scene was built with.
    pub value: f64,
    /// The two ends of its slider, if it has one.
    pub range: Option<[f64; 2]>,
    /// One step of its slider, if the file gives that.
    pub step: Option<f64>,
    /// Whether the file computes it from other parameters, or from the time.
    pub is_derived: bool,
    /// The value as the file has it, in RON.
    pub(crate) written: String,
}

#[derive(Debug, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub(super) struct ParameterSpec {
    pub(super) value: Real,
    pub(super) min: Option<Real>,
    pub(super) max: Option<Real>,
    #[serde(default)]
    pub(super) step: Option<Real>,
}

impl From<Real> for ParameterSpec {
    fn from(value: Real) -> Self {
        Self { value, min: None, max: None, step: None }
    }
}

impl<'de> Numeric<'de> for ParameterSpec {
    fn from_brackets<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize(deserializer)
    }
}

impl<'de> Deserialize<'de> for ParameterSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        numeric(deserializer)
    }
}

impl ParameterSpec {
    /// The variables that its value mentions.
    pub(super) fn mentions(&self) -> Vec<usize> {
        match &self.value {
            Real::Number(_) => Vec::new(),
            Real::Formula(formula) => {
                expression(formula).map(|compiled| compiled.variables().collect()).unwrap_or_default()
            }
        }
    }

    pub(super) fn describe(
        &self,
        name: &Quoted,
        value: f64,
        values: Values<'_>,
    ) -> Result<Parameter, Mistake> {
        let refuse = |cause: String| Err(Mistake::in_text(name, 0, cause));
        let range = match [values.optional(&self.min)?, values.optional(&self.max)?] {
            [None, None] => None,
            [Some(min), Some(max)] if min <= max => Some([min, max]),
            [Some(min), Some(max)] => {
                return refuse(format!("`min` ({min}) must not be more than `max` ({max})"));
            }
            _ => return refuse("a slider needs both `min` and `max`".to_owned()),
        };
        let step = values.optional(&self.step)?;
        if let Some(step @ ..=0.0) = step {
            return refuse(format!("`step` must be more than 0, not {step}"));
        }
        let is_derived = !self.mentions().is_empty();
        Ok(Parameter {
            name: name.text.clone(),
            value,
            range,
            step,
            is_derived,
            written: self.value.to_string(),
        })
    }

    /// The parameter as RON, with `value` in place of its own if that is given.
    #[cfg(feature = "cli")]
    pub(super) fn to_ron(&self, value: Option<f64>) -> String {
        let value = value.map_or_else(|| self.value.to_string(), |value| value.to_string());
        let fields = [("min", &self.min), ("max", &self.max), ("step", &self.step)];
        let rest: String = fields
            .iter()
            .filter_map(|(field, real)| Some(format!(", {field}: {}", real.as_ref()?)))
            .collect();
        if rest.is_empty() { value } else { format!("(value: {value}{rest})") }
    }
}

/// Checks the name of a parameter or of an index.
pub(super) fn check_name(name: &Quoted) -> Result<(), Mistake> {
    let cause = match name.text.as_str() {
        TIME => "`time` is the scene's own clock; choose another name",
        text if !is_name(text) => "a name starts with a letter, and has only letters, digits and _",
        _ => return Ok(()),
    };
    Err(Mistake::in_text(name, 0, cause))
}

pub(super) fn unknown<'a>(name: &str, known: impl Iterator<Item = &'a str> + Clone) -> String {
    format!("there is no parameter `{name}`{}", suggestion(name, known))
}

/// How the parameters depend on each other.
#[derive(Debug, Default)]
pub(super) struct Dependencies {
    /// Each parameter comes after those that it needs.
    pub(super) order: Vec<usize>,
    /// For each parameter, the variables that it needs, directly or not.
    pub(super) needs: Vec<BTreeSet<usize>>,
}

impl Dependencies {
    /// # Errors
    /// If the parameters form a circle, or are too many.
    pub(super) fn of(parameters: &[(Quoted, ParameterSpec)]) -> Result<Self, Mistake> {
        if let Some((name, _)) = parameters.get(limits::PARAMETERS) {
            let cause = format!("this is past the limit of {} parameters", limits::PARAMETERS);
            return Err(Mistake::in_text(name, 0, cause));
        }
        let mut found = Self { order: Vec::new(), needs: vec![BTreeSet::new(); parameters.len()] };
        (0..parameters.len()).try_for_each(|index| found.add(parameters, index, &mut Vec::new()))?;
        Ok(found)
    }

    /// A depth-first search. `open` holds the parameters that are waiting for this one.
    fn add(
        &mut self,
        parameters: &[(Quoted, ParameterSpec)],
        index: usize,
        open: &mut Vec<usize>,
    ) -> Result<(), Mistake> {
        let Some((name, parameter)) = parameters.get(index).filter(|_| !self.order.contains(&index)) else {
            return Ok(());
        };
        if let Some(first) = open.iter().position(|&waiting| waiting == index) {
            let circle: Vec<&str> =
                open[first..].iter().map(|&waiting| parameters[waiting].0.text.as_str()).collect();
            let cause = format!("this parameter depends on itself: {} -> {}", circle.join(" -> "), name.text);
            return Err(Mistake::in_text(name, 0, cause));
        }
        open.push(index);
        for needed in parameter.mentions() {
            if self.needs[index].insert(needed) {
                self.add(parameters, needed, open)?;
                let indirect = self.needs.get(needed).cloned().unwrap_or_default();
                self.needs[index].extend(indirect);
            }
        }
        open.pop();
        self.order.push(index);
        Ok(())
    }
}
