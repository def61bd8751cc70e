//! The formulas of a scene file, such as `2 * cos(t)`: parsed once, and evaluated for many values.

mod names;
mod noise;
mod parse;

#[cfg(test)]
mod tests;

pub(crate) use parse::{FormulaError, is_name};

/// One instruction of a stack machine. A program lists them in postfix order.
#[derive(Clone, Copy, Debug)]
enum Instruction {
    Number(f64),
    Variable(usize),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    Ternary(fn(f64, f64, f64) -> f64),
    /// Pops a condition, and jumps to `otherwise` if it is 0. A NaN stays as the result, and jumps to `end`.
    Branch {
        otherwise: usize,
        end: usize,
    },
    Jump(usize),
}

#[derive(Debug)]
pub(crate) struct Expression {
    program: Vec<Instruction>,
}

impl Expression {
    /// Of two `variables` with the same name, the later hides the earlier.
    ///
    /// # Errors
    /// The first syntax error, and every unknown or misused name before it.
    pub(crate) fn parse(text: &str, variables: &[&str]) -> Result<Self, Vec<FormulaError>> {
        parse::compile(text, variables).map(|program| Self { program })
    }

    /// The index of each variable that the formula mentions.
    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> {
        self.program.iter().filter_map(|instruction| match *instruction {
            Instruction::Variable(index) => Some(index),
            _ => None,
        })
    }

    /// `values` has a value for each variable, in the order that [`Self::parse`] was given.
    pub(crate) fn evaluate(&self, values: &[f64]) -> f64 {
        let (mut stack, mut next) = (Vec::new(), 0);
        while let Some(&instruction) = self.program.get(next) {
            next += 1;
            let mut pop = || stack.pop().unwrap_or(f64::NAN);
            let value = match instruction {
                Instruction::Number(number) => number,
                Instruction::Variable(index) => values[index],
                Instruction::Unary(function) => function(pop()),
                Instruction::Binary(function) => {
                    let right = pop();
                    function(pop(), right)
                }
                Instruction::Ternary(function) => {
                    let [third, second] = [pop(), pop()];
                    function(pop(), second, third)
                }
                Instruction::Branch { otherwise, end } => {
                    let condition = pop();
                    if !condition.is_nan() {
                        next = if condition == 0.0 { otherwise } else { next };
                        continue;
                    }
                    next = end;
                    condition
                }
                Instruction::Jump(target) => {
                    next = target;
                    continue;
                }
            };
            stack.push(value);
        }
        stack.pop().unwrap_or(f64::NAN)
    }
}
