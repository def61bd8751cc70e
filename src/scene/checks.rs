//! Checking the values of a scene, and finding each mistake's position in the source.

use crate::error::Error;
use crate::mistakes::Mistakes;
use crate::notation::{Located, Quoted, SourceOffset};

/// A mistake in a value, which has yet to become an [`Error`] with a line and a column.
#[derive(Default)]
pub(super) struct Mistake {
    /// The exact position, if it is known.
    pub(super) at: Option<SourceOffset>,
    /// Without `at`: words to search for in turn from the start of the value, such as a field's name.
    pub(super) near: Vec<String>,
    pub(super) cause: String,
    pub(super) others: Vec<Mistake>,
}

impl Mistake {
    pub(super) fn in_field(field: &str, cause: impl Into<String>) -> Self {
        Self { near: vec![field.to_owned()], ..Self::from(cause.into()) }
    }

    /// A mistake `offset` bytes into a text. One with escapes has no position, so it is searched for.
    pub(super) fn in_text(quoted: &Quoted, offset: usize, cause: impl Into<String>) -> Self {
        let last_word = quoted.text.split_whitespace().next_back().map(str::to_owned);
        Self {
            at: quoted.at.map(|at| at.after(offset)),
            near: last_word.into_iter().collect(),
            ..Self::from(cause.into())
        }
    }

    /// `value` is where the value that has the mistake starts.
    pub(super) fn into_error(self, source: &str, value: SourceOffset) -> Error {
        let near: Vec<&str> = self.near.iter().map(String::as_str).collect();
        let own = match self.at {
            Some(at) => at.error(source, &[], self.cause),
            None => value.error(source, &near, self.cause),
        };
        self.others.into_iter().map(|other| other.into_error(source, value)).fold(own, Error::and)
    }
}

impl From<String> for Mistake {
    fn from(cause: String) -> Self {
        Self { cause, ..Self::default() }
    }
}

impl Mistakes for Mistake {
    fn and(mut self, later: Self) -> Self {
        self.others.push(later);
        self
    }

    fn count(&self) -> usize {
        1 + self.others.len()
    }
}

impl<T> Located<T> {
    /// Runs `check` on the value, and gives each mistake its position in `source`.
    pub(super) fn checked<Built>(
        &self,
        source: &str,
        check: impl FnOnce(&T) -> Result<Built, Mistake>,
    ) -> Result<Built, Error> {
        check(&self.value).map_err(|mistake| mistake.into_error(source, self.at))
    }
}
