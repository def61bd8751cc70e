//! Accumulating errors, so that all the mistakes in a file can be reported at once.

/// Checking stops once this many mistakes have been found.
pub(crate) const MAX_MISTAKES: usize = 100;

/// An error that can hold several mistakes, and take in those of a later error.
pub(crate) trait Mistakes: Sized {
    fn and(self, later: Self) -> Self;

    fn count(&self) -> usize;
}

/// Both values, or the mistakes of both.
pub(crate) fn both<A, B, E: Mistakes>(first: Result<A, E>, second: Result<B, E>) -> Result<(A, B), E> {
    match (first, second) {
        (Err(first), Err(second)) => Err(first.and(second)),
        (first, second) => Ok((first?, second?)),
    }
}

/// All the values, or the mistakes of all.
pub(crate) fn each<T, E: Mistakes>(results: impl IntoIterator<Item = Result<T, E>>) -> Result<Vec<T>, E> {
    let mut all = Ok(Vec::new());
    for result in results {
        all = both(all, result).map(|(mut values, value)| {
            values.push(value);
            values
        });
        if all.as_ref().is_err_and(|mistakes| mistakes.count() >= MAX_MISTAKES) {
            break;
        }
    }
    all
}

/// Binds each name to the value of its result, or returns the mistakes of them all.
macro_rules! try_all {
    ($($name:ident = $result:expr),+ $(,)?) => {
        let try_all!(@names $($name)+) = try_all!(@results $($result),+)?;
    };
    (@names $last:ident) => { $last };
    (@names $first:ident $($rest:ident)+) => { ($first, try_all!(@names $($rest)+)) };
    (@results $last:expr) => { $last };
    (@results $first:expr, $($rest:expr),+) => { $crate::mistakes::both($first, try_all!(@results $($rest),+)) };
}

pub(crate) use try_all;
