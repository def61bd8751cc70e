//! The constants and the functions. They come from `libm`, so a formula gives the same on every machine.

use std::f64::consts::{E, PI, TAU};

use super::Step::{self, Binary, Number, Unary};

pub(super) struct Name {
    pub(super) word: &'static str,
    pub(super) step: Step,
}

macro_rules! names {
    ($($word:literal $step:expr),* $(,)?) => { &[$(Name { word: $word, step: $step }),*] };
}

#[rustfmt::skip]
pub(super) const NAMES: &[Name] = names![
    "pi" Number(PI), "tau" Number(TAU), "e" Number(E),
    "sin" Unary(libm::sin), "cos" Unary(libm::cos), "tan" Unary(libm::tan),
    "asin" Unary(libm::asin), "acos" Unary(libm::acos), "atan" Unary(libm::atan), "atan2" Binary(libm::atan2),
    "sinh" Unary(libm::sinh), "cosh" Unary(libm::cosh), "tanh" Unary(libm::tanh),
    "asinh" Unary(libm::asinh), "acosh" Unary(libm::acosh), "atanh" Unary(libm::atanh),
    "exp" Unary(libm::exp), "ln" Unary(libm::log), "log" Unary(libm::log), "log2" Unary(libm::log2), "log10" Unary(libm::log10),
    "sqrt" Unary(f64::sqrt), "cbrt" Unary(libm::cbrt), "pow" Binary(libm::pow), "hypot" Binary(libm::hypot),
    "abs" Unary(f64::abs), "sign" Unary(|x| if x == 0.0 { 0.0 } else { x.signum() }),
    "floor" Unary(f64::floor), "ceil" Unary(f64::ceil), "round" Unary(f64::round), "fract" Unary(|x| x - x.floor()),
    // Where either is no number, nor is the result, so that the line breaks there.
    "min" Binary(|a, b| if a < b || a.is_nan() { a } else { b }),
    "max" Binary(|a, b| if a > b || a.is_nan() { a } else { b }),
    "mod" Binary(f64::rem_euclid),
];
