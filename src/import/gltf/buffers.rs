//! The bytes behind a glTF file, and how much work they pay for.

use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use rustc_hash::FxHashMap;

use super::meshopt;
use super::schema::{Root, Whole};
use crate::error::Error;
use crate::import::Context;
use crate::limits;

/// Items that each byte of data may be used for, since primitives share data.
const ITEMS_A_BYTE: u64 = 4;

/// The end of some shared bytes.
#[derive(Clone, Default)]
pub(super) struct Tail {
    whole: Rc<Vec<u8>>,
    start: usize,
}

impl Tail {
    pub(super) fn of(bytes: Vec<u8>) -> Self {
        Self { whole: Rc::new(bytes), start: 0 }
    }

    pub(super) fn skip(self, count: Whole) -> Self {
        Self { start: self.start.saturating_add(count.0), ..self }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        self.whole.get(self.start..).unwrap_or_default()
    }

    pub(super) fn first(&self, count: u64) -> Result<&[u8], Error> {
        self.bytes().get(..count as usize).ok_or_else(|| {
            let (end, held) = (count.saturating_add(self.start as u64), self.whole.len());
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
    /// Each is read when first needed, so one that holds only images never is.
    buffers: FxHashMap<Whole, Tail>,
    unpacked_views: FxHashMap<Whole, Tail>,
    /// Items that may still be read. Without it a small file could ask for the same bytes, or for
    /// zeros, without end.
    allowance: u64,
}

impl<'a, 'b> Buffers<'a, 'b> {
    pub(super) fn new(root: &'a Root, chunk: Option<&'a [u8]>, context: &'a mut Context<'b>) -> Self {
        Self {
            root,
            context,
            chunk,
            buffers: FxHashMap::default(),
            unpacked_views: FxHashMap::default(),
            allowance: limits::GENERATED,
        }
    }

    pub(super) fn spend(&mut self, items: usize) -> Result<(), Error> {
        let refusal =
            || Error::new("the file is past the limit: it claims far more items than its buffers hold");
        self.allowance = self.allowance.checked_sub(items as u64).ok_or_else(refusal)?;
        Ok(())
    }

    /// Counts bytes that compressed data stands for.
    pub(super) fn unpack(&mut self, bytes: u64) -> Result<(), Error> {
        self.context.count_unpacked_bytes(bytes)?;
        self.allowance += bytes;
        Ok(())
    }

    /// From the start of a view to the end of its buffer, since programs misstate a view's length.
    pub(super) fn view(&mut self, index: Whole) -> Result<Tail, Error> {
        let view = index.among(&self.root.buffer_views, "buffer view")?;
        let Some(packed) = view.extensions.as_ref().and_then(|extensions| extensions.meshopt.as_ref()) else {
            return Ok(self.buffer(view.buffer)?.skip(view.byte_offset));
        };
        if !self.unpacked_views.contains_key(&index) {
            self.unpack(packed.count.0 as u64 * packed.byte_stride.0 as u64)?;
            let source = self.buffer(packed.buffer)?.skip(packed.byte_offset);
            let bytes =
                meshopt::decode(packed, source.first(packed.byte_length.0 as u64)?).map_err(|error| {
                    Error::new(format_args!(
                        "the meshopt data of buffer view {} is damaged: {error}",
                        index.0
                    ))
                })?;
            self.unpacked_views.insert(index, Tail::of(bytes));
        }
        Ok(self.unpacked_views[&index].clone())
    }

    fn buffer(&mut self, index: Whole) -> Result<Tail, Error> {
        if let Some(known) = self.buffers.get(&index) {
            return Ok(known.clone());
        }
        let mistake = |cause: &str| Error::new(format_args!("buffer {} {cause}", index.0));
        let bytes: Vec<u8> = match index.among(&self.root.buffers, "buffer")?.uri.as_deref() {
            None => self.chunk.take().ok_or_else(|| mistake("has no data"))?.to_vec(),
            Some(uri) if uri.starts_with("data:") => {
                let encoded = uri.split_once(";base64,").map(|(_, encoded)| encoded.trim_end_matches('='));
                encoded
                    .and_then(|encoded| STANDARD_NO_PAD.decode(encoded).ok())
                    .ok_or_else(|| mistake("is not valid base64"))?
            }
            Some(uri) => {
                (self.context.read_beside)(&percent_encoding::percent_decode_str(uri).decode_utf8_lossy())?
            }
        };
        self.allowance += ITEMS_A_BYTE * bytes.len() as u64;
        Ok(self.buffers.entry(index).or_insert(Tail::of(bytes)).clone())
    }
}
