//! The options of every command that loads a file.

use clap::Args;

use crate::expression::Expression;
use crate::scene::LoadOptions;
use crate::unit::Unit;

#[derive(Clone, Debug, Args)]
pub(crate) struct InputArguments {
    /// Take the file's numbers to be in this unit, such as mm, m or in. Nothing is scaled [default: the unit that the file states]
    #[arg(long, value_name = "NAME")]
    unit: Option<Unit>,

    /// Set a parameter of the scene. The option may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    settings: Vec<(String, f64)>,
}

impl InputArguments {
    pub(crate) fn options(&self) -> LoadOptions {
        LoadOptions { unit: self.unit, settings: self.settings.iter().cloned().collect() }
    }
}

/// The value may be a formula without names, such as `pi / 4`.
fn setting(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("expected a name and a value, such as teeth=30")?;
    let formula = Expression::parse(value, &[]).map_err(|mut errors| errors.remove(0).cause)?;
    let value =
        Some(formula.evaluate(&[])).filter(|value| value.is_finite()).ok_or("the value must be finite")?;
    Ok((name.trim().to_owned(), value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_setting_is_a_name_and_a_finite_formula() {
        assert_eq!(setting("turn = 360 / 8"), Ok(("turn".to_owned(), 45.0)));
        assert!(["turn", "turn=", "turn=1/0", "turn=other"].iter().all(|text| setting(text).is_err()));
    }
}
