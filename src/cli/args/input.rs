//! The options of every command that loads a file.

use clap::Args;

use crate::scene::LoadOptions;
use crate::unit::Unit;

#[derive(Clone, Debug, Args)]
pub(crate) struct InputArguments {
    /// What the file's numbers are in, such as mm, cm, m or in; no number changes [default: what the file says]
    #[arg(long, value_name = "NAME")]
    unit: Option<Unit>,
}

impl InputArguments {
    pub(crate) fn options(&self) -> LoadOptions {
        LoadOptions { unit: self.unit }
    }
}
