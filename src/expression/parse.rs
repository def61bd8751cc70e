//! Compiles a formula to postfix instructions, by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/" | "%") signed }
//! signed  = ("-" | "+") signed | atom [ "^" signed ]
//! atom    = number | name [ "(" sum { "," sum } ")" ] | "(" sum ")"
//! ```

use super::Instruction;
use super::names::NAMES;
use crate::error::nearest;
use crate::limits;
use crate::mistakes::MAX_MISTAKES;

#[derive(Debug)]
pub(crate) struct FormulaError {
    /// In bytes from the start of the formula.
    pub(crate) offset: usize,
    pub(crate) cause: String,
}

pub(super) fn compile(text: &str, variables: &[&str]) -> Result<Vec<Instruction>, Vec<FormulaError>> {
    let mut parser =
        FormulaParser { text, variables, at: 0, depth: 0, program: Vec::new(), errors: Vec::new() };
    if let Err(syntax_error) = parser.sum().and_then(|()| parser.end()) {
        parser.errors.push(syntax_error);
    }
    if parser.errors.is_empty() { Ok(parser.program) } else { Err(parser.errors) }
}

struct FormulaParser<'a> {
    text: &'a str,
    variables: &'a [&'a str],
    at: usize,
    depth: usize,
    program: Vec<Instruction>,
    /// The errors that did not stop the parser: unknown names, and wrong numbers of arguments.
    errors: Vec<FormulaError>,
}

impl<'a> FormulaParser<'a> {
    fn sum(&mut self) -> Result<(), FormulaError> {
        self.product()?;
        while let Some(sign) = self.take(&['+', '-']) {
            self.product()?;
            self.program.push(Instruction::Binary(if sign == '+' { |a, b| a + b } else { |a, b| a - b }));
        }
        Ok(())
    }

    fn product(&mut self) -> Result<(), FormulaError> {
        self.signed()?;
        while let Some(sign) = self.take(&['*', '/', '%']) {
            self.signed()?;
            self.program.push(Instruction::Binary(match sign {
                '*' => |a, b| a * b,
                '/' => |a, b| a / b,
                _ => f64::rem_euclid,
            }));
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<(), FormulaError> {
        if self.depth == limits::NESTING {
            return Err(self.error(limits::too_deep("this formula", limits::NESTING)));
        }
        self.depth += 1;
        if let Some(sign) = self.take(&['-', '+']) {
            self.signed()?;
            if sign == '-' {
                self.program.push(Instruction::Unary(|x| -x));
            }
        } else {
            self.atom()?;
            if self.take(&['^']).is_some() {
                self.signed()?;
                self.program.push(Instruction::Binary(libm::pow));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Result<(), FormulaError> {
        if self.take(&['(']).is_some() {
            return self.sum().and_then(|()| self.close());
        }
        match self.rest().chars().next() {
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if letter.is_ascii_alphabetic() => self.name(),
            Some('*') if self.text[..self.at].ends_with('*') => Err(self.error("a power is written with ^")),
            Some('−' | '–') => Err(self.error("this is a dash; write a minus sign as -")),
            Some(other) => Err(self.error(format!("expected a number, a name or `(`, but found `{other}`"))),
            None => Err(self.error("the formula ends too soon")),
        }
    }

    fn number(&mut self) -> Result<(), FormulaError> {
        let (number, length) =
            fast_float2::parse_partial(self.rest()).map_err(|_| self.error("this is not a number"))?;
        self.at += length;
        self.program.push(Instruction::Number(number));
        Ok(())
    }

    fn name(&mut self) -> Result<(), FormulaError> {
        let offset = self.at;
        let rest = self.rest();
        let word =
            rest.split(|char: char| !char.is_ascii_alphanumeric() && char != '_').next().unwrap_or(rest);
        self.at += word.len();
        let argument_count = self.arguments()?;
        let variable =
            self.variables.iter().position(|&variable| variable == word).map(Instruction::Variable);
        let instruction =
            variable.or_else(|| NAMES.iter().find(|name| name.word == word).map(|name| name.instruction));
        let cause = match (instruction, argument_count) {
            (Some(instruction), _) if arity(instruction) == argument_count => {
                self.program.push(instruction);
                return Ok(());
            }
            (Some(Instruction::Unary(_)), _) => {
                format!("`{word}` takes one value in brackets, as in {word}(1)")
            }
            (Some(Instruction::Binary(_)), _) => {
                format!("`{word}` takes two values in brackets, as in {word}(1, 2)")
            }
            (Some(_), _) => format!("`{word}` is no function; to multiply, write {word} * (...)"),
            (None, _) => self.unknown(word, argument_count > 0),
        };
        if self.errors.len() < MAX_MISTAKES {
            self.errors.push(FormulaError { offset, cause });
        }
        Ok(())
    }

    fn arguments(&mut self) -> Result<usize, FormulaError> {
        let mut count = 0;
        while self.take(if count == 0 { &['('] } else { &[','] }).is_some() {
            self.sum()?;
            count += 1;
        }
        if count > 0 { self.close().map(|()| count) } else { Ok(0) }
    }

    fn unknown(&self, word: &str, is_called: bool) -> String {
        let built_in =
            NAMES.iter().filter(|name| (arity(name.instruction) > 0) == is_called).map(|name| name.word);
        let (kind, variables) = if is_called { ("function", &[][..]) } else { ("name", self.variables) };
        let candidates: Vec<&str> = variables.iter().copied().chain(built_in).collect();
        match nearest(word, candidates.iter().copied()) {
            Some(name) => format!("unknown {kind} `{word}`; did you mean `{name}`?"),
            None => format!("unknown {kind} `{word}`; this formula knows {}", candidates.join(", ")),
        }
    }

    fn close(&mut self) -> Result<(), FormulaError> {
        self.take(&[')']).map(drop).ok_or_else(|| self.unexpected_token())
    }

    fn end(&mut self) -> Result<(), FormulaError> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.unexpected_token()) }
    }

    /// The error for a complete value that is followed by something other than an operator.
    fn unexpected_token(&self) -> FormulaError {
        self.error(match self.rest().chars().next() {
            None => "a `)` is missing".to_owned(),
            Some(')') => "this `)` closes nothing".to_owned(),
            Some(next) if next.is_alphanumeric() || next == '(' => {
                "an operator is missing before this; to multiply, write *".to_owned()
            }
            Some(next) => format!("expected one of + - * / % ^, but found `{next}`"),
        })
    }

    /// Skips whitespace, then consumes and returns the next character if it is one of `wanted`.
    fn take(&mut self, wanted: &[char]) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start().len();
        let next = self.rest().chars().next().filter(|next| wanted.contains(next))?;
        self.at += next.len_utf8();
        Some(next)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn error(&self, cause: impl Into<String>) -> FormulaError {
        FormulaError { offset: self.at, cause: cause.into() }
    }
}

fn arity(instruction: Instruction) -> usize {
    match instruction {
        Instruction::Number(_) | Instruction::Variable(_) => 0,
        Instruction::Unary(_) => 1,
        Instruction::Binary(_) => 2,
    }
}
