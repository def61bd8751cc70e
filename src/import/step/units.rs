//! The units of length and angle that a representation is written in.

use super::entity::{Entity, Value};
use super::exchange::Outcome;

#[derive(Clone, Copy, Debug)]
pub(super) struct Units {
    /// The unit of length in millimetres, if the file gives one.
    pub(super) millimetres: Option<f64>,
    /// The unit of angle in radians.
    pub(super) radians: f64,
}

impl Units {
    pub(super) fn of(representation: Entity<'_>) -> Outcome<Self> {
        let mut units = Self { millimetres: None, radians: 1.0 };
        let [_, _, context] = representation.attributes_of("REPRESENTATION", 0)?;
        if !context.is_unset()
            && let Some([listed]) =
                context.entity()?.optional_attributes("GLOBAL_UNIT_ASSIGNED_CONTEXT", 2)?
        {
            for unit in listed.list(Value::entity)? {
                if unit.is("LENGTH_UNIT") {
                    units.millimetres = size(unit)?.map(|metres| 1000.0 * metres);
                } else if unit.is("PLANE_ANGLE_UNIT") {
                    units.radians = size(unit)?.unwrap_or(1.0);
                }
            }
        }
        Ok(units)
    }
}

/// The size of a unit in metres or in radians.
fn size(unit: Entity<'_>) -> Outcome<Option<f64>> {
    if unit.is("CONVERSION_BASED_UNIT") {
        let [_, factor] = unit.attributes_of("CONVERSION_BASED_UNIT", 1)?;
        let [amount, base] = factor.entity()?.attributes_of("MEASURE_WITH_UNIT", 0)?;
        let amount = amount.number()?;
        return Ok(size(base.entity()?)?.map(|base| amount * base).filter(|&size| size > 0.0));
    }
    if !unit.is("SI_UNIT") {
        return Ok(None);
    }
    let [prefix] = unit.attributes_of("SI_UNIT", 1)?;
    Ok(Some(match prefix.keyword() {
        "$" => 1.0,
        "KILO" => 1e3,
        "DECI" => 1e-1,
        "CENTI" => 1e-2,
        "MILLI" => 1e-3,
        "MICRO" => 1e-6,
        "NANO" => 1e-9,
        _ => return Ok(None),
    }))
}
