//! A vector graphics viewer for the terminal.

pub mod clip;

#[cfg(test)]
mod testing;
