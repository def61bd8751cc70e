//! The measures that a snapshot records, and sentences about how they changed.

use crate::error::printable;
use crate::numbers::{decimal, signed, significant};
use crate::scene::Summary;

/// A snapshot has this many digits of each measure. That is two more than [`Summary::TOLERANCE`] tells apart.
const DIGITS: i32 = 9;
const NONE: &str = "none";

#[derive(Debug, PartialEq)]
pub(super) struct Figures {
    size: Option<[f64; 3]>,
    area: f64,
    volume: Option<f64>,
    unit: Option<String>,
}

impl From<&Summary> for Figures {
    fn from(summary: &Summary) -> Self {
        Self {
            size: summary.size(),
            area: summary.area,
            volume: summary.volume,
            unit: summary.unit.map(str::to_owned),
        }
    }
}

impl Figures {
    pub(super) fn to_lines(&self) -> String {
        let number = |value: f64| decimal(value, value, DIGITS);
        let size = self.size.map(|size| size.map(|side| decimal(side, longest(size), DIGITS)).join(" x "));
        let [size, volume, unit] =
            [size, self.volume.map(number), self.unit.clone()].map(|text| text.unwrap_or(NONE.to_owned()));
        format!("size: {size}\narea: {}\nvolume: {volume}\nunit: {unit}\n", number(self.area))
    }

    /// Reads what [`Self::to_lines`] wrote. `field` finds the value of the line with a name.
    pub(super) fn parse<'a>(field: impl Fn(&str) -> Option<&'a str>) -> Option<Self> {
        let number = |text: &str| text.trim().parse().ok().filter(|value: &f64| value.is_finite());
        let size = match field("size")? {
            NONE => None,
            sides => Some(sides.split('x').map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()?),
        };
        let volume = match field("volume")? {
            NONE => None,
            volume => Some(number(volume)?),
        };
        let unit = Some(field("unit")?).filter(|&unit| unit != NONE).map(printable);
        Some(Self { size, area: number(field("area")?)?, volume, unit })
    }

    /// A line for each measure that differs in `new`.
    pub(super) fn changes(&self, new: &Self) -> String {
        let scale = [self.size, new.size].into_iter().flatten().map(longest).fold(0.0, f64::max);
        let side = |axis: usize| {
            change(
                &format!("The size in {}", ["x", "y", "z"][axis]),
                [self, new].map(|of| of.size.map(|size| size[axis])),
                scale,
            )
        };
        let [old_unit, new_unit] = [self, new].map(|of| of.unit.as_deref().unwrap_or(NONE));
        let unit =
            (old_unit != new_unit).then(|| format!("The unit changed from {old_unit} to {new_unit}.\n"));
        let rest = [
            change("The area", [Some(self.area), Some(new.area)], 0.0),
            change("The volume", [self.volume, new.volume], 0.0),
            unit,
        ];
        (0..3).map(side).chain(rest).flatten().collect()
    }
}

fn longest(size: [f64; 3]) -> f64 {
    size.into_iter().fold(0.0, f64::max)
}

/// A change is measured against the values themselves, or against `scale` if that is more.
fn change(name: &str, values: [Option<f64>; 2], scale: f64) -> Option<String> {
    let [from, to] = values.map(|value| value.map_or(NONE.to_owned(), significant));
    let amount = match values {
        [None, None] => return None,
        [Some(old), Some(new)] if (new - old).abs() <= Summary::TOLERANCE * scale.max(old).max(new) => {
            return None;
        }
        [Some(old), Some(new)] if old > 0.0 => {
            let ratio = new / old;
            let share = if (0.5..2.0).contains(&ratio) {
                format!("{}%", signed(100.0 * (ratio - 1.0), 3))
            } else {
                format!("{} times as much", decimal(ratio, ratio, 5))
            };
            format!(" ({}, {share})", signed(new - old, 4))
        }
        _ => String::new(),
    };
    Some(format!("{name} changed from {from} to {to}{amount}.\n"))
}
