//! The formulas of a scene file, such as `2 * cos(t)`: read once, and worked out for many values.

mod names;
mod parse;

#[cfg(test)]
mod tests;

pub(crate) use parse::Slip;

/// In postfix order.
#[derive(Clone, Copy, Debug)]
enum Step {
    Number(f64),
    Variable(usize),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

#[derive(Debug)]
pub(crate) struct Expression {
    steps: Vec<Step>,
    /// Kept from one use to the next.
    stack: Vec<f64>,
}

impl Expression {
    /// # Errors
    /// Every name that is unknown, up to the first mistake of grammar.
    pub(crate) fn parse(text: &str, variables: &[&str]) -> Result<Self, Vec<Slip>> {
        parse::steps(text, variables).map(|steps| Self { steps, stack: Vec::new() })
    }

    /// `values` are those of the variables that it was parsed with.
    pub(crate) fn at(&mut self, values: &[f64]) -> f64 {
        let Self { steps, stack } = self;
        for &step in &*steps {
            let mut pop = || stack.pop().unwrap_or(f64::NAN);
            let value = match step {
                Step::Number(number) => number,
                Step::Variable(index) => values[index],
                Step::Unary(function) => function(pop()),
                Step::Binary(function) => {
                    let right = pop();
                    function(pop(), right)
                }
            };
            stack.push(value);
        }
        stack.pop().unwrap_or(f64::NAN)
    }
}
