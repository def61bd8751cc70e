//! From the numbers of a scene file as they are written to their values.

use glam::{DVec3, DVec4};

use super::checks::Mistake;
use crate::expression::{Expression, FormulaError};
use crate::mistakes::{Mistakes, each};
use crate::notation::{Formula, Numbers, Point, Real, Vector, Whole};

/// The value of each variable that a formula may use: the parameters, `time`, and then the indices.
#[derive(Clone, Copy, Default)]
pub(super) struct Values<'a>(pub(super) &'a [f64]);

impl Values<'_> {
    pub(super) fn real(self, real: &Real) -> Result<f64, Mistake> {
        match real {
            Real::Number(number) => Ok(*number),
            Real::Formula(formula) => match expression(formula)?.evaluate(self.0) {
                value if value.is_finite() => Ok(value),
                value => {
                    let cause = if value.is_nan() { "undefined" } else { "infinite" };
                    Err(mistake_in(
                        real,
                        format!("this formula's value is {cause}, but a number must be finite"),
                    ))
                }
            },
        }
    }

    pub(super) fn optional(self, given: &Option<Real>) -> Result<Option<f64>, Mistake> {
        given.as_ref().map(|real| self.real(real)).transpose()
    }

    pub(super) fn real_or(self, given: &Option<Real>, default: f64) -> Result<f64, Mistake> {
        Ok(self.optional(given)?.unwrap_or(default))
    }

    pub(super) fn reals<const N: usize>(
        self,
        Numbers(reals): &Numbers<Real, N>,
    ) -> Result<[f64; N], Mistake> {
        self.filled(reals, [0.0; N])
    }

    /// `defaults`, with its first values replaced by those of `reals`.
    fn filled<const N: usize>(self, reals: &[Real], mut defaults: [f64; N]) -> Result<[f64; N], Mistake> {
        for (value, real) in defaults.iter_mut().zip(reals) {
            *value = self.real(real)?;
        }
        Ok(defaults)
    }

    /// A formula may miss a whole number by a rounding error, as 0.3 / 0.1 does.
    pub(super) fn whole(self, Whole(real): &Whole) -> Result<u64, Mistake> {
        let value = self.real(real)?;
        let value = if (value - value.round()).abs() < 1e-9 { value.round() } else { value };
        Whole::check(value).map_err(|cause| mistake_in(real, cause))
    }

    /// A number that must be more than zero, or its default.
    pub(super) fn positive(self, field: &str, given: &Option<Real>, default: f64) -> Result<f64, Mistake> {
        match self.optional(given)? {
            Some(value) if value <= 0.0 => {
                Err(Mistake::in_field(field, format!("`{field}` must be more than 0, not {value}")))
            }
            value => Ok(value.unwrap_or(default)),
        }
    }

    /// A vector that is written without its z gets the one given here.
    pub(super) fn vector(self, Vector(reals): &Vector, z: f64) -> Result<DVec3, Mistake> {
        self.filled(reals, [z; 3]).map(DVec3::from)
    }

    pub(super) fn vector_or(self, given: &Option<Vector>, default: DVec3) -> Result<DVec3, Mistake> {
        given.as_ref().map_or(Ok(default), |vector| self.vector(vector, 0.0))
    }

    /// The vector, normalised. A zero vector is a mistake.
    pub(super) fn direction(self, field: &str, vector: &Vector) -> Result<DVec3, Mistake> {
        let vector = self.vector(vector, 0.0)?;
        let cause = || format!("`{field}` is zero; it must have a direction, such as (0, 1, 0)");
        (vector / vector.abs().max_element()).try_normalize().ok_or_else(|| Mistake::in_field(field, cause()))
    }

    pub(super) fn direction_or(
        self,
        field: &str,
        given: &Option<Vector>,
        default: DVec3,
    ) -> Result<DVec3, Mistake> {
        given.as_ref().map_or(Ok(default), |vector| self.direction(field, vector))
    }

    pub(super) fn point(self, Point(reals): &Point) -> Result<DVec4, Mistake> {
        match self.filled(reals, DVec4::W.into())?.into() {
            DVec4::ZERO => Err(mistake_in(&reals[3], Point::ALL_ZERO.to_owned())),
            point => Ok(point),
        }
    }

    pub(super) fn points(self, points: &[Point]) -> Result<Vec<DVec4>, Mistake> {
        each(points.iter().map(|point| self.point(point)))
    }

    pub(super) fn rows(self, rows: &[Vec<Point>]) -> Result<Vec<Vec<DVec4>>, Mistake> {
        each(rows.iter().map(|row| self.points(row)))
    }
}

/// The compiled formula, or else the mistakes that compiling it found.
pub(super) fn expression(formula: &Formula) -> Result<&Expression, Mistake> {
    let placed = |error: &FormulaError| Mistake::in_text(&formula.source, error.offset, &error.cause);
    let compiled = formula.compiled.as_ref().expect("a template compiles all its formulas");
    compiled.as_ref().map_err(|errors| errors.iter().map(placed).reduce(Mistakes::and).unwrap_or_default())
}

pub(super) fn mistake_in(real: &Real, cause: String) -> Mistake {
    match real {
        Real::Number(_) => cause.into(),
        Real::Formula(formula) => Mistake::in_text(&formula.source, 0, cause),
    }
}
