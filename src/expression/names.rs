//! The built-in constants and functions. They use `libm`, so a formula has the same value on every machine.

use std::f64::consts::{E, PI, TAU};

use super::Instruction::{self, Binary, Number, Unary};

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
];
