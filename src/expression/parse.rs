//! From text to steps, by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/" | "%") signed }
//! signed  = ("-" | "+") signed | atom [ "^" signed ]
//! atom    = number | name [ "(" sum { "," sum } ")" ] | "(" sum ")"
//! ```

use super::Step;
use super::names::NAMES;
use crate::error::nearest;
use crate::limits;
use crate::mistakes::MOST_MISTAKES;

/// A mistake in a formula.
#[derive(Debug)]
pub(crate) struct Slip {
    /// In bytes.
    pub(crate) offset: usize,
    pub(crate) cause: String,
}

pub(super) fn steps(text: &str, variables: &[&str]) -> Result<Vec<Step>, Vec<Slip>> {
    let mut parser = Parser { text, variables, at: 0, depth: 0, steps: Vec::new(), slips: Vec::new() };
    let last = parser.sum().and_then(|()| parser.end());
    parser.slips.extend(last.err());
    if parser.slips.is_empty() { Ok(parser.steps) } else { Err(parser.slips) }
}

struct Parser<'a> {
    text: &'a str,
    variables: &'a [&'a str],
    at: usize,
    depth: usize,
    steps: Vec<Step>,
    /// Those that it could read on past.
    slips: Vec<Slip>,
}

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<(), Slip> {
        self.product()?;
        while let Some(sign) = self.take(&['+', '-']) {
            self.product()?;
            self.steps.push(Step::Binary(if sign == '+' { |a, b| a + b } else { |a, b| a - b }));
        }
        Ok(())
    }

    fn product(&mut self) -> Result<(), Slip> {
        self.signed()?;
        while let Some(sign) = self.take(&['*', '/', '%']) {
            self.signed()?;
            self.steps.push(Step::Binary(match sign {
                '*' => |a, b| a * b,
                '/' => |a, b| a / b,
                _ => f64::rem_euclid,
            }));
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<(), Slip> {
        if self.depth == limits::NESTING {
            return Err(self.slip(limits::too_deep("this formula", limits::NESTING)));
        }
        self.depth += 1;
        if let Some(sign) = self.take(&['-', '+']) {
            self.signed()?;
            self.steps.extend((sign == '-').then_some(Step::Unary(|x| -x)));
        } else {
            self.atom()?;
            if self.take(&['^']).is_some() {
                self.signed()?;
                self.steps.push(Step::Binary(libm::pow));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Result<(), Slip> {
        if self.take(&['(']).is_some() {
            return self.sum().and_then(|()| self.close());
        }
        match self.rest().chars().next() {
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if letter.is_ascii_alphabetic() => self.name(),
            Some('*') if self.text[..self.at].ends_with('*') => Err(self.slip("a power is written with ^")),
            Some('−' | '–') => Err(self.slip("this is a dash; write a minus sign as -")),
            Some(other) => Err(self.slip(format!("expected a number, a name or `(`, but found `{other}`"))),
            None => Err(self.slip("the formula ends too soon")),
        }
    }

    fn number(&mut self) -> Result<(), Slip> {
        let (number, length) =
            fast_float2::parse_partial(self.rest()).map_err(|_| self.slip("this is not a number"))?;
        self.at += length;
        self.steps.push(Step::Number(number));
        Ok(())
    }

    fn name(&mut self) -> Result<(), Slip> {
        let (offset, rest) = (self.at, self.rest());
        let word =
            rest.split(|char: char| !char.is_ascii_alphanumeric() && char != '_').next().unwrap_or(rest);
        self.at += word.len();
        let given = self.arguments()?;
        let variable = self.variables.iter().position(|&variable| variable == word).map(Step::Variable);
        let step = variable.or_else(|| NAMES.iter().find(|name| name.word == word).map(|name| name.step));
        let cause = match (step, given) {
            (Some(step), _) if arity(step) == given => {
                self.steps.push(step);
                return Ok(());
            }
            (Some(Step::Unary(_)), _) => format!("`{word}` takes one value in brackets, as in {word}(1)"),
            (Some(Step::Binary(_)), _) => {
                format!("`{word}` takes two values in brackets, as in {word}(1, 2)")
            }
            (Some(_), _) => format!("`{word}` is no function; to multiply, write {word} * (...)"),
            (None, _) => self.unknown(word, given > 0),
        };
        self.slips.extend((self.slips.len() < MOST_MISTAKES).then_some(Slip { offset, cause }));
        Ok(())
    }

    fn arguments(&mut self) -> Result<usize, Slip> {
        let mut count = 0;
        while self.take(if count == 0 { &['('] } else { &[','] }).is_some() {
            self.sum()?;
            count += 1;
        }
        if count > 0 { self.close().map(|()| count) } else { Ok(0) }
    }

    fn unknown(&self, word: &str, is_called: bool) -> String {
        let built_in = NAMES.iter().filter(|name| (arity(name.step) > 0) == is_called).map(|name| name.word);
        let fitting: Vec<&str> =
            self.variables.iter().copied().filter(|_| !is_called).chain(built_in).collect();
        let kind = if is_called { "function" } else { "name" };
        match nearest(word, fitting.iter().copied()) {
            Some(name) => format!("unknown {kind} `{word}`; did you mean `{name}`?"),
            None => format!("unknown {kind} `{word}`; this formula knows {}", fitting.join(", ")),
        }
    }

    fn close(&mut self) -> Result<(), Slip> {
        self.take(&[')']).map(drop).ok_or_else(|| self.stray())
    }

    fn end(&mut self) -> Result<(), Slip> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.stray()) }
    }

    /// For what follows a whole value, and does not go on from it.
    fn stray(&self) -> Slip {
        self.slip(match self.rest().chars().next() {
            None => "a `)` is missing".to_owned(),
            Some(')') => "this `)` closes nothing".to_owned(),
            Some(next) if next.is_alphanumeric() || next == '(' => {
                "an operator is missing before this; to multiply, write *".to_owned()
            }
            Some(next) => format!("expected one of + - * / % ^, but found `{next}`"),
        })
    }

    /// Passes over any spaces, and then the next character if it is one of `wanted`.
    fn take(&mut self, wanted: &[char]) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start().len();
        let next = self.rest().chars().next().filter(|next| wanted.contains(next))?;
        self.at += next.len_utf8();
        Some(next)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn slip(&self, cause: impl Into<String>) -> Slip {
        Slip { offset: self.at, cause: cause.into() }
    }
}

fn arity(step: Step) -> usize {
    match step {
        Step::Number(_) | Step::Variable(_) => 0,
        Step::Unary(_) => 1,
        Step::Binary(_) => 2,
    }
}
