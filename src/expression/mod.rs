//! The formulas of a scene file, such as `2 * cos(t)`: parsed once, and evaluated for many values.

mod names;
mod parse;

#[cfg(test)]
mod tests;

pub(crate) use parse::FormulaError;

/// One instruction of a stack machine. A program lists them in postfix order.
#[derive(Clone, Copy, Debug)]
enum Instruction {
    Number(f64),
    Variable(usize),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

#[derive(Debug)]
pub(crate) struct Expression {
    program: Vec<Instruction>,
    /// Scratch space, kept so that an evaluation allocates nothing.
    stack: Vec<f64>,
}

impl Expression {
    /// # Errors
    /// The first syntax error, and every unknown or misused name before it.
    pub(crate) fn parse(text: &str, variables: &[&str]) -> Result<Self, Vec<FormulaError>> {
        parse::compile(text, variables).map(|program| Self { program, stack: Vec::new() })
    }

    /// `values` has a value for each variable, in the order that [`Self::parse`] was given.
    pub(crate) fn evaluate(&mut self, values: &[f64]) -> f64 {
        let Self { program, stack } = self;
        for &instruction in &*program {
            let mut pop = || stack.pop().unwrap_or(f64::NAN);
            let value = match instruction {
                Instruction::Number(number) => number,
                Instruction::Variable(index) => values[index],
                Instruction::Unary(function) => function(pop()),
                Instruction::Binary(function) => {
                    let right = pop();
                    function(pop(), right)
                }
            };
            stack.push(value);
        }
        stack.pop().unwrap_or(f64::NAN)
    }
}
