//! The `#` parameters and bracketed expressions of RS274/NGC, as LinuxCNC and Fanuc's controls have them.
//!
//! The formulas of scenes have another syntax and work in radians, so their parser does not serve here.

use rustc_hash::FxHashMap;

/// Parameters from this number on belong to the machine, and hold positions that the file cannot know.
const FIRST_SYSTEM_PARAMETER: f64 = 5000.0;
const MAX_NESTING: u32 = 64;

type Operation = fn(f64, f64) -> f64;

/// Each operator with its precedence. `**` comes before `*`, so that it is found first.
const OPERATORS: [(&str, u32, Operation); 15] = [
    ("**", 4, libm::pow),
    ("*", 3, |a, b| a * b),
    ("/", 3, |a, b| a / b),
    ("MOD", 3, f64::rem_euclid),
    ("+", 2, |a, b| a + b),
    ("-", 2, |a, b| a - b),
    ("EQ", 1, |a, b| f64::from(a == b)),
    ("NE", 1, |a, b| f64::from(a != b)),
    ("GT", 1, |a, b| f64::from(a > b)),
    ("GE", 1, |a, b| f64::from(a >= b)),
    ("LT", 1, |a, b| f64::from(a < b)),
    ("LE", 1, |a, b| f64::from(a <= b)),
    ("AND", 0, |a, b| f64::from(a != 0.0 && b != 0.0)),
    ("OR", 0, |a, b| f64::from(a != 0.0 || b != 0.0)),
    ("XOR", 0, |a, b| f64::from((a != 0.0) != (b != 0.0))),
];

type Function = fn(f64) -> f64;

/// Angles are in degrees.
const FUNCTIONS: [(&str, Function); 13] = [
    ("ABS", f64::abs),
    ("ACOS", |value| libm::acos(value).to_degrees()),
    ("ASIN", |value| libm::asin(value).to_degrees()),
    ("ATAN", |value| libm::atan(value).to_degrees()),
    ("COS", |angle| libm::cos(angle.to_radians())),
    ("EXP", libm::exp),
    ("FIX", f64::floor),
    ("FUP", f64::ceil),
    ("LN", libm::log),
    ("ROUND", f64::round),
    ("SIN", |angle| libm::sin(angle.to_radians())),
    ("SQRT", f64::sqrt),
    ("TAN", |angle| libm::tan(angle.to_radians())),
];

/// A parameter's number, or its name between `<` and `>` in lower case and without spaces.
type ParameterName = String;

#[derive(Default)]
pub(super) struct Parameters {
    values: FxHashMap<ParameterName, f64>,
    /// The assignments of the current line, which take effect at its end.
    pending: Vec<(ParameterName, f64)>,
    /// The first numbered parameter that was read before the file had set it. Such a parameter is 0.
    pub(super) first_unset: Option<ParameterName>,
}

impl Parameters {
    /// Reads the value that `text` starts with, and moves `text` past it. `None` if it cannot be worked out.
    pub(super) fn value(&mut self, text: &mut &str) -> Option<f64> {
        self.operand(text, 0).filter(|value| value.is_finite())
    }

    /// Reads an assignment, after its `#`. If its value cannot be worked out, the parameter becomes unknown.
    pub(super) fn assign(&mut self, text: &mut &str) -> Option<()> {
        let name = self.name(text, 0)?;
        take(text, "=").then_some(())?;
        let value = self.expression(text, 0, 0);
        self.pending.push((name, value.unwrap_or(f64::NAN)));
        value.map(drop)
    }

    #[inline]
    pub(super) fn end_line(&mut self) {
        if !self.pending.is_empty() {
            self.values.extend(self.pending.drain(..));
        }
    }

    fn name(&mut self, text: &mut &str, depth: u32) -> Option<ParameterName> {
        if !take(text, "<") {
            return Some(self.operand(text, depth + 1)?.round().to_string());
        }
        let (name, rest) = text.split_once('>')?;
        *text = rest;
        Some(format!("<{}>", name.to_lowercase().replace([' ', '\t'], "")))
    }

    fn get(&mut self, name: ParameterName) -> Option<f64> {
        if let Some(&value) = self.values.get(&name) {
            return Some(value);
        }
        name.parse().ok().filter(|&number: &f64| number < FIRST_SYSTEM_PARAMETER)?;
        self.first_unset.get_or_insert(name);
        Some(0.0)
    }

    /// Reads operands for as long as the operators between them have at least the precedence `lowest`.
    fn expression(&mut self, text: &mut &str, lowest: u32, depth: u32) -> Option<f64> {
        let mut value = self.operand(text, depth)?;
        loop {
            let mut rest = *text;
            match OPERATORS.iter().find(|(symbol, ..)| take(&mut rest, symbol)) {
                Some(&(_, precedence, operation)) if precedence >= lowest => {
                    *text = rest;
                    value = operation(value, self.expression(text, precedence + 1, depth)?);
                }
                _ => return Some(value),
            }
        }
    }

    fn operand(&mut self, text: &mut &str, depth: u32) -> Option<f64> {
        if depth > MAX_NESTING {
            None
        } else if take(text, "-") {
            Some(-self.operand(text, depth + 1)?)
        } else if take(text, "+") {
            self.operand(text, depth + 1)
        } else if take(text, "#") {
            let name = self.name(text, depth)?;
            self.get(name)
        } else if take(text, "[") {
            let value = self.expression(text, 0, depth + 1)?;
            take(text, "]").then_some(value)
        } else if let Some((name, function)) = FUNCTIONS.iter().find(|(name, _)| take(text, name)) {
            let argument = self.operand(text, depth + 1)?;
            if *name == "ATAN" && text.trim_ascii_start().starts_with('/') && take(text, "/") {
                return Some(libm::atan2(argument, self.operand(text, depth + 1)?).to_degrees());
            }
            Some(function(argument))
        } else {
            let number = text.trim_ascii_start();
            *text = number.trim_start_matches(|char: char| char.is_ascii_digit() || char == '.');
            fast_float2::parse(&number[..number.len() - text.len()]).ok()
        }
    }
}

/// Moves `text` past any spaces and `word`, if it starts with them in either case.
fn take(text: &mut &str, word: &str) -> bool {
    match text.trim_ascii_start().split_at_checked(word.len()) {
        Some((start, rest)) if start.eq_ignore_ascii_case(word) => {
            *text = rest;
            true
        }
        _ => false,
    }
}
