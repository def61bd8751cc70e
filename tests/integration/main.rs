//! The integration tests. They share one binary, so that the crate is linked only once for all of them.

#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod common;
mod compatibility;
#[cfg(feature = "cli")]
mod decode;
#[cfg(feature = "cli")]
mod examples;
mod library;
#[cfg(feature = "cli")]
mod manual;
#[cfg(all(feature = "cli", unix))]
mod terminal;
