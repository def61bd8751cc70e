//! The numbers behind a glTF file's accessors. Every offset is checked against the bytes that are there.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType};
use gltf::json::root::Get;
use gltf::json::validation::Checked;
use gltf::json::{Accessor, Index, Root, buffer};
use rustc_hash::FxHashMap;

use super::Context;
use super::scalar::{ByteOrder, Scalar};
use crate::error::Error;
use crate::limits;

/// What an index of the file refers to.
pub(super) fn lookup<'a, T>(root: &'a Root, index: Index<T>, kind: &str) -> Result<&'a T, Error>
where
    Root: Get<T>,
{
    root.get(index).ok_or_else(|| {
        Error::new(format_args!("the file refers to {kind} {}, which it does not have", index.value()))
    })
}

pub(super) fn valid<T>(checked: Checked<T>, what: &str) -> Result<T, Error> {
    match checked {
        Checked::Valid(value) => Ok(value),
        Checked::Invalid => Err(Error::new(format_args!("the file has an unknown {what}"))),
    }
}

pub(super) struct Data<'a> {
    root: &'a Root,
    /// The binary chunk of a GLB file.
    chunk: Option<&'a [u8]>,
    /// Each is read when first needed, so one that holds only images never is.
    buffers: FxHashMap<usize, Cow<'a, [u8]>>,
    /// Items that may still be read beyond what the buffers' size accounts for. Without it a small
    /// file could ask for the same bytes, or for zeros, without end.
    allowance: u64,
}

/// Items of several numbers each, laid out in a view.
struct Layout {
    view: Index<buffer::View>,
    offset: u64,
    count: u64,
    scalar: Scalar,
    width: usize,
}

impl<'a> Data<'a> {
    pub(super) fn new(root: &'a Root, chunk: Option<&'a [u8]>) -> Self {
        Self { root, chunk, buffers: FxHashMap::default(), allowance: limits::GENERATED / 4 }
    }

    /// The first `N` numbers of each of an accessor's items.
    pub(super) fn read<const N: usize>(
        &mut self,
        index: Index<Accessor>,
        context: &mut Context<'_>,
    ) -> Result<Vec<[f64; N]>, Error> {
        let accessor = lookup(self.root, index, "accessor")?;
        let mistake = |cause: &str| Error::new(format_args!("accessor {} {cause}", index.value()));
        let GenericComponentType(component) = valid(accessor.component_type, "component type")?;
        let (scalar, width, count) =
            (scalar_of(component), valid(accessor.type_, "accessor type")?.multiplicity(), accessor.count.0);
        if width < N {
            return Err(mistake(&format!("has {width} numbers an item where {N} are needed")));
        }
        let mut items: Vec<[f64; N]> = match accessor.buffer_view {
            Some(view) => self.items(
                &Layout { view, offset: accessor.byte_offset.unwrap_or_default().0, count, scalar, width },
                context,
            )?,
            None => vec![[0.0; N]; self.spend(count)?],
        };
        if let Some(sparse) = &accessor.sparse {
            let IndexComponentType(index_type) = valid(sparse.indices.component_type, "component type")?;
            let (count, indices, values) = (sparse.count.0, &sparse.indices, &sparse.values);
            let indices = Layout {
                view: indices.buffer_view,
                offset: indices.byte_offset.0,
                count,
                scalar: scalar_of(index_type),
                width: 1,
            };
            let values =
                Layout { view: values.buffer_view, offset: values.byte_offset.0, count, scalar, width };
            for ([at], value) in self.items(&indices, context)?.into_iter().zip(self.items(&values, context)?)
            {
                *items
                    .get_mut(at as usize)
                    .ok_or_else(|| mistake("has a sparse index that is out of range"))? = value;
            }
        }
        if accessor.normalized {
            items
                .as_flattened_mut()
                .iter_mut()
                .for_each(|value| *value = (*value / scalar.full_scale()).max(-1.0));
        }
        match items.as_flattened().iter().all(|value| value.is_finite()) {
            true => Ok(items),
            false => Err(mistake("holds a number that is not finite")),
        }
    }

    fn spend(&mut self, items: u64) -> Result<usize, Error> {
        let refusal = || {
            Error::new("the file is past the limit: its accessors claim far more items than its buffers hold")
        };
        self.allowance = self.allowance.checked_sub(items).ok_or_else(refusal)?;
        Ok(items as usize)
    }

    fn items<const N: usize>(
        &mut self,
        layout: &Layout,
        context: &mut Context<'_>,
    ) -> Result<Vec<[f64; N]>, Error> {
        let &Layout { offset, count, scalar, width, .. } = layout;
        let view = lookup(self.root, layout.view, "buffer view")?;
        self.fetch(view.buffer, context)?;
        let item_size = scalar.size() * width;
        let stride = view.byte_stride.map_or(0, |stride| stride.0).max(item_size);
        let start = u128::from(view.byte_offset.unwrap_or_default().0) + u128::from(offset);
        let end = start + u128::from(count.saturating_sub(1)) * stride as u128 + item_size as u128;
        let held = self.buffers[&view.buffer.value()].len();
        if count > 0 && end > held as u128 {
            let buffer = view.buffer.value();
            return Err(Error::new(format_args!(
                "buffer {buffer} is truncated: an accessor claims {end} bytes, but it ends after {held}"
            )));
        }
        let count = self.spend(count)?;
        let bytes = self.buffers[&view.buffer.value()].get(start as usize..).unwrap_or_default();
        let number = |item: &[u8], k: usize| {
            scalar.read(&item[k * scalar.size()..], ByteOrder::Little).unwrap_or(f64::NAN)
        };
        Ok(bytes.chunks(stride).take(count).map(|item| std::array::from_fn(|k| number(item, k))).collect())
    }

    fn fetch(&mut self, index: Index<gltf::json::Buffer>, context: &mut Context<'_>) -> Result<(), Error> {
        if self.buffers.contains_key(&index.value()) {
            return Ok(());
        }
        let mistake = |cause: &str| Error::new(format_args!("buffer {} {cause}", index.value()));
        let bytes: Cow<'a, [u8]> = match lookup(self.root, index, "buffer")?.uri.as_deref() {
            None => self.chunk.take().ok_or_else(|| mistake("has no data"))?.into(),
            Some(uri) if uri.starts_with("data:") => {
                let encoded = uri.split_once(";base64,").map(|(_, encoded)| encoded.trim_end_matches('='));
                encoded
                    .and_then(|encoded| STANDARD_NO_PAD.decode(encoded).ok())
                    .ok_or_else(|| mistake("is not valid base64"))?
                    .into()
            }
            Some(uri) => {
                (context.read_beside)(&percent_encoding::percent_decode_str(uri).decode_utf8_lossy())?.into()
            }
        };
        self.allowance += bytes.len() as u64;
        self.buffers.insert(index.value(), bytes);
        Ok(())
    }
}

fn scalar_of(component: ComponentType) -> Scalar {
    match component {
        ComponentType::I8 => Scalar::I8,
        ComponentType::U8 => Scalar::U8,
        ComponentType::I16 => Scalar::I16,
        ComponentType::U16 => Scalar::U16,
        ComponentType::U32 => Scalar::U32,
        ComponentType::F32 => Scalar::F32,
    }
}
