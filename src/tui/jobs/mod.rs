//! Work that is done on other threads, so that keys never wait for it.

mod compare;
mod editor;
mod export;
mod load;
mod watch;

pub(super) use compare::{CompareRequest, CompareResponse};
pub(super) use editor::editor_at;
pub(super) use export::Export;
pub(super) use load::{LoadRequest, LoadResponse, LoadThread};
pub(super) use watch::Watcher;
