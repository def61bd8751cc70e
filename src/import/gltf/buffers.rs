//! The buffers of a glTF file, and the budget that limits the work a file may ask for.

use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use rustc_hash::FxHashMap;

use super::meshopt;
use super::schema::{Integer, Root};
use crate::error::Error;
use crate::import::Context;
use crate::limits;

/// How many items each byte of a buffer adds to the budget. Primitives may share data.
const ITEMS_PER_BYTE: u64 = 4;

/// The bytes of a shared buffer from an offset to its end.
#[derive(Clone, Default)]
pub(super) struct SharedBytes {
    whole: Rc<Vec<u8>>,
    start: usize,
}

impl SharedBytes {
    pub(super) fn of(bytes: Vec<u8>) -> Self {
        Self { whole: Rc::new(bytes), start: 0 }
    }

    pub(super) fn skip(self, count: Integer) -> Self {
        Self { start: self.start.saturating_add(count.0), ..self }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        self.whole.get(self.start..).unwrap_or_default()
    }

    pub(super) fn first(&self, count: u64) -> Result<&[u8], Error> {
        self.bytes().get(..count as usize).ok_or_else(|| {
            let end = count.saturating_add(self.start as u64);
            let held = self.whole.len();
            Error::new(format_args!(
                "a buffer is truncated: the file claims {end} bytes of it, but it ends after {held}"
            ))
        })
    }
}

pub(super) struct Buffers<'a, 'b> {
    pub(super) root: &'a Root,
    pub(super) context: &'a mut Context<'b>,
    chunk: Option<&'a [u8]>,
    /// The buffers read so far. Each is read when first needed, so one that holds only images is never read.
    buffers: FxHashMap<Integer, SharedBytes>,
    unpacked_views: FxHashMap<Integer, SharedBytes>,
    /// How many more items may be read. Otherwise a small file could ask for the same bytes, or for zeros,
    /// without end.
    item_budget: u64,
}

impl<'a, 'b> Buffers<'a, 'b> {
    pub(super) fn new(root: &'a Root, chunk: Option<&'a [u8]>, context: &'a mut Context<'b>) -> Self {
        Self {
            root,
            context,
            chunk,
            buffers: FxHashMap::default(),
            unpacked_views: FxHashMap::default(),
            item_budget: limits::GENERATED,
        }
    }

    pub(super) fn spend(&mut self, items: usize) -> Result<(), Error> {
        let refusal =
            || Error::new("the file is past the limit: it claims far more items than its buffers hold");
        self.item_budget = self.item_budget.checked_sub(items as u64).ok_or_else(refusal)?;
        Ok(())
    }

    /// Counts decompressed bytes against the file's limit, and adds them to the budget.
    pub(super) fn unpack(&mut self, bytes: u64) -> Result<(), Error> {
        self.context.count_unpacked_bytes(bytes)?;
        self.item_budget += bytes;
        Ok(())
    }

    /// The bytes from the start of a view to the end of its buffer, since programs misstate a view's length.
    pub(super) fn view(&mut self, index: Integer) -> Result<SharedBytes, Error> {
        let view = index.look_up(&self.root.buffer_views, "buffer view")?;
        let Some(packed) = view.extensions.as_ref().and_then(|extensions| extensions.meshopt.as_ref()) else {
            return Ok(self.buffer(view.buffer)?.skip(view.byte_offset));
        };
        if !self.unpacked_views.contains_key(&index) {
            self.unpack(packed.count.0 as u64 * packed.byte_stride.0 as u64)?;
            let source = self.buffer(packed.buffer)?.skip(packed.byte_offset);
            let bytes =
                meshopt::decode(packed, source.first(packed.byte_length.0 as u64)?).map_err(|error| {
                    let id = index.0;
                    Error::new(format_args!("the meshopt data of buffer view {id} is damaged: {error}"))
                })?;
            self.unpacked_views.insert(index, SharedBytes::of(bytes));
        }
        Ok(self.unpacked_views[&index].clone())
    }

    fn buffer(&mut self, index: Integer) -> Result<SharedBytes, Error> {
        if let Some(known) = self.buffers.get(&index) {
            return Ok(known.clone());
        }
        let error = |cause: &str| Error::new(format_args!("buffer {} {cause}", index.0));
        let bytes: Vec<u8> = match index.look_up(&self.root.buffers, "buffer")?.uri.as_deref() {
            None => self.chunk.take().ok_or_else(|| error("has no data"))?.to_vec(),
            Some(uri) if uri.starts_with("data:") => {
                let invalid = || error("is not valid base64");
                let (_, encoded) = uri.split_once(";base64,").ok_or_else(invalid)?;
                STANDARD_NO_PAD.decode(encoded.trim_end_matches('=')).map_err(|_| invalid())?
            }
            Some(uri) => {
                (self.context.read_beside)(&percent_encoding::percent_decode_str(uri).decode_utf8_lossy())?
            }
        };
        self.item_budget += ITEMS_PER_BYTE * bytes.len() as u64;
        Ok(self.buffers.entry(index).or_insert(SharedBytes::of(bytes)).clone())
    }
}
