//! Compiles a formula to postfix instructions, by recursive descent.
//!
//! ```text
//! formula = signed { operator signed }, with the precedence that `OPERATORS` gives
//! signed  = ("-" | "+" | "!") signed | atom [ "^" signed ]
//! atom    = number | name [ "(" formula { "," formula } ")" ] | "(" formula ")"
//! ```

use super::Instruction;
use super::names::{COMPARISONS, NAMES, OPERATORS, PREFIXES, Symbol};
use crate::error::nearest;
use crate::limits;
use crate::mistakes::MAX_MISTAKES;

#[derive(Clone, Debug)]
pub(crate) struct FormulaError {
    /// In bytes from the start of the formula.
    pub(crate) offset: usize,
    pub(crate) cause: String,
}

pub(super) fn compile(text: &str, variables: &[&str]) -> Result<Vec<Instruction>, Vec<FormulaError>> {
    let mut parser =
        FormulaParser { text, variables, at: 0, depth: 0, program: Vec::new(), errors: Vec::new() };
    if let Err(syntax_error) = parser.formula().and_then(|()| parser.end()) {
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
    fn formula(&mut self) -> Result<(), FormulaError> {
        self.operands(0)
    }

    /// Parses values that are joined by the operators of `level` and of those above it.
    fn operands(&mut self, level: usize) -> Result<(), FormulaError> {
        let Some(operators) = OPERATORS.get(level) else { return self.signed() };
        self.operands(level + 1)?;
        let mut is_chain = false;
        while let Some(instruction) = self.take_symbol(operators) {
            if std::mem::replace(&mut is_chain, true) && level == COMPARISONS {
                return Err(self.error("comparisons cannot be chained; write a < b && b < c"));
            }
            self.operands(level + 1)?;
            self.program.push(instruction);
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<(), FormulaError> {
        if self.depth == limits::NESTING {
            return Err(self.error(limits::too_deep("this formula", limits::NESTING)));
        }
        self.depth += 1;
        if let Some(instruction) = self.take_symbol(PREFIXES) {
            self.signed()?;
            self.program.push(instruction);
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
            return self.formula().and_then(|()| self.close());
        }
        match self.rest().chars().next() {
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if letter.is_alphabetic() => self.name(),
            Some('*') if self.text[..self.at].ends_with('*') => Err(self.error("a power is written with ^")),
            Some('−' | '–') => Err(self.error("this is a dash; write a minus sign as -")),
            Some(')') if self.text[..self.at].trim_end().ends_with("random(") => {
                Err(self.error("`random` needs a seed, such as an index: random(i)"))
            }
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
        let word = self.rest().split(|char: char| !is_in_name(char)).next().unwrap_or_default();
        self.at += word.len();
        if word == "if" {
            return self.choice();
        }
        let argument_count = self.arguments()?;
        let variable = self.variables.iter().rposition(|&variable| variable == word);
        let built_in = NAMES.iter().filter(|name| name.word == word).map(|name| name.instruction);
        let meanings: Vec<Instruction> =
            variable.map(Instruction::Variable).into_iter().chain(built_in).collect();
        if let Some(&instruction) = meanings.iter().find(|&&meaning| arity(meaning) == argument_count) {
            self.program.push(instruction);
            return Ok(());
        }
        let cause = match meanings.iter().map(|&meaning| arity(meaning)).collect::<Vec<usize>>()[..] {
            [] => self.unknown(word, argument_count > 0),
            [.., 0] => format!("`{word}` is no function; to multiply, write {word} * (...)"),
            [.., 1] => format!("`{word}` takes one value in brackets, as in {word}(1)"),
            [.., 2] => format!("`{word}` takes two values in brackets, as in {word}(1, 2)"),
            [.., 2, _] => format!("`{word}` takes one to three values in brackets, as in {word}(1)"),
            _ => format!("`{word}` takes three values in brackets, as in {word}(1, 2, 3)"),
        };
        if self.errors.len() < MAX_MISTAKES {
            self.errors.push(FormulaError { offset, cause });
        }
        Ok(())
    }

    /// Parses the brackets after `if`. The jumps are filled in once their targets are known.
    fn choice(&mut self) -> Result<(), FormulaError> {
        let mut ends = [0; 3];
        for (end, opener) in ends.iter_mut().zip(['(', ',', ',']) {
            self.take(&[opener])
                .ok_or_else(|| self.error("a choice is written if(condition, then, else)"))?;
            self.formula()?;
            *end = self.program.len();
            self.program.push(Instruction::Jump(*end + 1));
        }
        let [branch, jump, end] = ends;
        self.program[branch] = Instruction::Branch { otherwise: jump + 1, end };
        self.program[jump] = Instruction::Jump(end);
        self.close()
    }

    fn arguments(&mut self) -> Result<usize, FormulaError> {
        let mut count = 0;
        while self.take(if count == 0 { &['('] } else { &[','] }).is_some() {
            self.formula()?;
            count += 1;
        }
        if count > 0 { self.close().map(|()| count) } else { Ok(0) }
    }

    fn unknown(&self, word: &str, is_called: bool) -> String {
        let built_in =
            NAMES.iter().filter(|name| (arity(name.instruction) > 0) == is_called).map(|name| name.word);
        let (kind, variables) = if is_called { ("function", &[][..]) } else { ("name", self.variables) };
        let mut candidates: Vec<&str> = variables.iter().copied().chain(built_in).collect();
        candidates.dedup();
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
            _ if ["and ", "or ", "&", "|"].iter().any(|word| self.rest().starts_with(word)) => {
                "`and` is written &&, and `or` is written ||".to_owned()
            }
            Some(next) if next.is_alphanumeric() || next == '(' => {
                "an operator is missing before this; to multiply, write *".to_owned()
            }
            Some('=') => "to compare, write ==".to_owned(),
            Some('?') => "a choice is written if(condition, then, else)".to_owned(),
            Some(next) => format!("expected an operator such as + - * / % ^, but found `{next}`"),
        })
    }

    /// Skips whitespace, then consumes and returns the next character if it is one of `wanted`.
    fn take(&mut self, wanted: &[char]) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start().len();
        let next = self.rest().chars().next().filter(|next| wanted.contains(next))?;
        self.at += next.len_utf8();
        Some(next)
    }

    /// As [`Self::take`], for the first of `symbols` that comes next.
    fn take_symbol(&mut self, symbols: &[Symbol]) -> Option<Instruction> {
        self.take(&[]);
        let symbol = symbols.iter().find(|symbol| self.rest().starts_with(symbol.word))?;
        self.at += symbol.word.len();
        Some(symbol.instruction)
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
        Instruction::Unary(_) => 1,
        Instruction::Binary(_) => 2,
        Instruction::Ternary(_) => 3,
        _ => 0,
    }
}

/// Whether a formula would read `text` as one name.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(is_in_name) && text != "if"
}

fn is_in_name(char: char) -> bool {
    char.is_alphabetic() || char.is_ascii_digit() || char == '_'
}
