//! The parameters as the user has set them, and where each has its rows in the panel.

use ratatui::layout::Rect;

use crate::error::Error;
use crate::numbers::round_below;
use crate::scene::{Parameter, Settings};

/// A slider without a step of its own gets at least this many.
const STEPS: f64 = 50.0;

#[derive(Default)]
pub(crate) struct Sliders {
    /// The scene follows these at the next frame, unless they make it invalid.
    pub(crate) settings: Settings,
    /// The index of the selected parameter.
    pub(crate) cursor: usize,
    /// What is wrong with the scene at these values, or at the present time.
    pub(crate) error: Option<Error>,
}

/// Where a parameter is in the panel.
pub(crate) struct SliderArea {
    pub(crate) index: usize,
    pub(crate) label: Rect,
    pub(crate) track: Option<Rect>,
}

impl Sliders {
    pub(crate) fn value(&self, parameter: &Parameter) -> f64 {
        self.settings.get(&parameter.name).copied().unwrap_or(parameter.value)
    }

    /// Moves the cursor to the next parameter that can be changed, `by` 1 or -1, if there is one.
    pub(crate) fn choose(&mut self, parameters: &[Parameter], by: isize) {
        let onwards = std::iter::successors(Some(self.cursor), |index| index.checked_add_signed(by)).skip(1);
        let next = onwards
            .take_while(|&index| index < parameters.len())
            .find(|&index| is_adjustable(&parameters[index]));
        self.cursor = next.unwrap_or(self.cursor);
    }

    /// Puts the cursor on the first parameter that can be changed, unless it is on such a one.
    pub(crate) fn settle_cursor(&mut self, parameters: &[Parameter]) {
        if !parameters.get(self.cursor).is_some_and(is_adjustable) {
            self.cursor = parameters.iter().position(is_adjustable).unwrap_or(0);
        }
    }

    pub(crate) fn nudge(&mut self, parameter: &Parameter, steps: f64) {
        self.set(parameter, self.value(parameter) + steps * step_of(parameter));
    }

    /// Moves a slider to a `share` of its range, and then to the nearest step.
    pub(crate) fn slide(&mut self, parameter: &Parameter, share: f64) {
        let (Some([min, max]), step) = (parameter.range, step_of(parameter)) else { return };
        let origin = if parameter.step.is_some() { min } else { 0.0 };
        let value = origin + ((min + share * (max - min) - origin) / step).round() * step;
        self.set(parameter, if share >= 1.0 { max } else { value });
    }

    fn set(&mut self, parameter: &Parameter, value: f64) {
        // Rounding to far less than a step keeps 0.1 + 0.2 from showing its error.
        let decimals = (6.0 - step_of(parameter).log10()).clamp(0.0, 300.0) as usize;
        let value = format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0;
        let value = parameter.range.map_or(value, |[min, max]| value.clamp(min, max));
        if value.is_finite() && is_adjustable(parameter) {
            self.settings.insert(parameter.name.clone(), value);
        }
    }

    /// Forgets the values of the parameters that a new version of the file has changed or dropped.
    pub(crate) fn reload(&mut self, old: &[Parameter], new: &[Parameter]) {
        let written = |all: &[Parameter], name: &str| {
            Some(all.iter().find(|parameter| parameter.name == name)?.written.clone())
        };
        self.settings.retain(|name, _| written(old, name) == written(new, name));
        self.settle_cursor(new);
    }

    /// The parameters that fit in `panel` below its heading. They scroll by pages, so a click never moves one.
    pub(crate) fn areas(&self, parameters: &[Parameter], panel: Rect) -> Vec<SliderArea> {
        let (mut page, mut y) = (Vec::new(), panel.y + 1);
        for (index, parameter) in parameters.iter().enumerate() {
            let height = 1 + u16::from(parameter.range.is_some());
            if y + height > panel.bottom() {
                if index > self.cursor {
                    break;
                }
                (page, y) = (Vec::new(), panel.y + 1);
            }
            let row = |y: u16| Rect { y, height: 1, ..panel }.intersection(panel);
            page.push(SliderArea { index, label: row(y), track: parameter.range.map(|_| row(y + 1)) });
            y += height;
        }
        page
    }
}

pub(crate) fn is_adjustable(parameter: &Parameter) -> bool {
    parameter.range.is_some() || !parameter.is_derived
}

/// Without a step of its own, a parameter that is written as a whole number stays one, unless it has a slider.
fn step_of(parameter: &Parameter) -> f64 {
    let written: f64 = parameter.written.parse().unwrap_or(parameter.value);
    parameter.step.unwrap_or_else(|| match parameter.range {
        Some([min, max]) if min < max => round_below((max - min) / STEPS),
        _ if written.fract() == 0.0 => 1.0,
        _ => round_below(written.abs() / 10.0),
    })
}
