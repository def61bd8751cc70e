//! The built-in constants and functions. They use `libm`, so a formula has the same value on every machine.

use std::f64::consts::{E, PI, TAU};

use super::Instruction::{self, Binary, Number, Ternary, Unary};
use super::noise::{noise, random};

pub(super) struct Symbol {
    pub(super) word: &'static str,
    pub(super) instruction: Instruction,
}

macro_rules! names {
    ($($word:literal $instruction:expr),* $(,)?) => { &[$(Symbol { word: $word, instruction: $instruction }),*] };
}

#[rustfmt::skip]
pub(super) const NAMES: &[Symbol] = names![
    "pi" Number(PI), "tau" Number(TAU), "e" Number(E),
    "sin" Unary(libm::sin), "cos" Unary(libm::cos), "tan" Unary(libm::tan),
    "asin" Unary(libm::asin), "acos" Unary(libm::acos), "atan" Unary(libm::atan), "atan2" Binary(libm::atan2),
    "sinh" Unary(libm::sinh), "cosh" Unary(libm::cosh), "tanh" Unary(libm::tanh),
    "asinh" Unary(libm::asinh), "acosh" Unary(libm::acosh), "atanh" Unary(libm::atanh),
    "exp" Unary(libm::exp), "ln" Unary(libm::log), "log" Unary(libm::log), "log2" Unary(libm::log2), "log10" Unary(libm::log10),
    "sqrt" Unary(f64::sqrt), "cbrt" Unary(libm::cbrt), "pow" Binary(libm::pow), "hypot" Binary(libm::hypot),
    "abs" Unary(f64::abs), "sign" Unary(|x| if x == 0.0 { 0.0 } else { x.signum() }),
    "floor" Unary(f64::floor), "ceil" Unary(f64::ceil), "round" Unary(f64::round), "fract" Unary(|x| x - x.floor()),
    // Unlike `f64::min` and `f64::max`, these pass a NaN on, so that the curve breaks there.
    "min" Binary(|a, b| if a < b || a.is_nan() { a } else { b }),
    "max" Binary(|a, b| if a > b || a.is_nan() { a } else { b }),
    "mod" Binary(f64::rem_euclid),
    "radians" Unary(f64::to_radians), "degrees" Unary(f64::to_degrees),
    "clamp" Ternary(|x, low, high| if x < low { low } else if x > high { high } else { x }),
    "mix" Ternary(|from, to, amount| from + (to - from) * amount),
    "random" Unary(|a| random(&[a])), "random" Binary(|a, b| random(&[a, b])), "random" Ternary(|a, b, c| random(&[a, b, c])),
    "noise" Unary(|x| noise(x, 0.0, 0.0)), "noise" Binary(|x, y| noise(x, y, 0.0)), "noise" Ternary(noise),
];

/// The operators between two values, from those that bind least to those that bind most.
#[rustfmt::skip]
pub(super) const OPERATORS: [&[Symbol]; 5] = [
    names!["||" Binary(|a, b| if a.abs() > 0.0 || b.abs() > 0.0 { 1.0 } else { truth(false, [a, b]) })],
    names!["&&" Binary(|a, b| if a == 0.0 || b == 0.0 { 0.0 } else { truth(true, [a, b]) })],
    names![
        "<=" Binary(|a, b| truth(a <= b, [a, b])), ">=" Binary(|a, b| truth(a >= b, [a, b])),
        "==" Binary(|a, b| truth(a == b, [a, b])), "!=" Binary(|a, b| truth(a != b, [a, b])),
        "<" Binary(|a, b| truth(a < b, [a, b])), ">" Binary(|a, b| truth(a > b, [a, b])),
    ],
    names!["+" Binary(|a, b| a + b), "-" Binary(|a, b| a - b)],
    names!["*" Binary(|a, b| a * b), "/" Binary(|a, b| a / b), "%" Binary(f64::rem_euclid)],
];
/// The level of the comparisons in [`OPERATORS`].
pub(super) const COMPARISONS: usize = 2;

pub(super) const PREFIXES: &[Symbol] =
    names!["-" Unary(|x| -x), "+" Unary(|x| x), "!" Unary(|x| truth(x == 0.0, [x, x]))];

/// 1 or 0, unless an operand is not a number. That is passed on, so that it is reported.
fn truth(holds: bool, [a, b]: [f64; 2]) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { f64::from(u8::from(holds)) }
}
