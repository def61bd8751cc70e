//! Checking the values of a scene, and finding each mistake's position in the source.

use glam::{DVec3, DVec4};

use crate::error::Error;
use crate::mistakes::Mistakes;
use crate::notation::{Located, Point, Real, SourceOffset, Vector};

/// A mistake in a value, which has yet to become an [`Error`] with a line and a column.
#[derive(Default)]
pub(super) struct Mistake {
    /// The exact position, if it is known.
    pub(super) at: Option<SourceOffset>,
    /// Without `at`: words to search for in turn from the start of the value, such as a field's name.
    pub(super) near: Vec<String>,
    pub(super) cause: String,
    pub(super) others: Vec<Mistake>,
}

impl Mistake {
    pub(super) fn in_field(field: &str, cause: impl Into<String>) -> Self {
        Self { near: vec![field.to_owned()], ..Self::from(cause.into()) }
    }

    fn into_error(self, source: &str, value: SourceOffset) -> Error {
        let near: Vec<&str> = self.near.iter().map(String::as_str).collect();
        let own = match self.at {
            Some(at) => at.error(source, &[], self.cause),
            None => value.error(source, &near, self.cause),
        };
        self.others.into_iter().map(|other| other.into_error(source, value)).fold(own, Error::and)
    }
}

impl From<String> for Mistake {
    fn from(cause: String) -> Self {
        Self { cause, ..Self::default() }
    }
}

impl Mistakes for Mistake {
    fn and(mut self, later: Self) -> Self {
        self.others.push(later);
        self
    }

    fn count(&self) -> usize {
        1 + self.others.len()
    }
}

impl<T> Located<T> {
    /// Runs `check` on the value, and gives each mistake its position in `source`.
    pub(super) fn checked<Built>(
        &self,
        source: &str,
        check: impl FnOnce(&T) -> Result<Built, Mistake>,
    ) -> Result<Built, Error> {
        check(&self.value).map_err(|mistake| mistake.into_error(source, self.at))
    }
}

/// A number that must be more than zero, or its default.
pub(super) fn positive(field: &str, given: Option<Real>, default: f64) -> Result<f64, Mistake> {
    match given {
        Some(Real(value)) if value <= 0.0 => {
            Err(Mistake::in_field(field, format!("`{field}` must be more than 0, not {value}")))
        }
        _ => Ok(given.map_or(default, |Real(value)| value)),
    }
}

/// The given vector, normalised, or `default`. A zero vector is a mistake.
pub(super) fn direction(field: &str, given: Option<Vector>, default: DVec3) -> Result<DVec3, Mistake> {
    let Some(Vector(vector)) = given else { return Ok(default) };
    let cause = || format!("`{field}` is zero; it must have a direction, such as (0, 1, 0)");
    (vector / vector.abs().max_element()).try_normalize().ok_or_else(|| Mistake::in_field(field, cause()))
}

pub(super) fn positions(points: &[Point]) -> Vec<DVec4> {
    points.iter().map(|&Point(point)| point).collect()
}
