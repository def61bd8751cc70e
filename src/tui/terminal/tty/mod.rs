//! The terminal as a device of the operating system: its raw mode, and whose turn it is to use it.

#[cfg(not(unix))]
mod other;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub(super) use other::Tty;
#[cfg(unix)]
pub(super) use unix::Tty;
