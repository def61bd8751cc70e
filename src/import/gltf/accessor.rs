//! The data of an accessor. Items are read in place, so a primitive pays only for those that it uses.

use rustc_hash::FxHashMap;

use super::buffers::{Buffers, SharedBytes};
use super::schema::{Accessor, Integer};
use crate::error::Error;
use crate::import::scalar::{ByteOrder, Scalar};

/// The type of an accessor's items, such as a `VEC3` of floats.
#[derive(Clone, Copy)]
pub(super) struct ElementType {
    scalar: Scalar,
    width: usize,
    is_normalized: bool,
}

impl ElementType {
    pub(super) fn of(accessor: &Accessor) -> Result<Self, Error> {
        let width = match accessor.kind.as_str() {
            "SCALAR" => 1,
            "VEC2" => 2,
            "VEC3" => 3,
            "VEC4" => 4,
            "MAT4" => 16,
            other => return Err(Error::new(format_args!("an accessor has the unexpected type `{other}`"))),
        };
        Ok(Self { scalar: scalar(accessor.component_type)?, width, is_normalized: accessor.normalized })
    }

    fn size(self) -> usize {
        self.scalar.size() * self.width
    }

    /// What a stored number is divided by.
    pub(super) fn divisor(self) -> f64 {
        if self.is_normalized { self.scalar.full_scale() } else { 1.0 }
    }
}

fn scalar(Integer(code): Integer) -> Result<Scalar, Error> {
    Ok(match code {
        5120 => Scalar::I8,
        5121 => Scalar::U8,
        5122 => Scalar::I16,
        5123 => Scalar::U16,
        5124 => Scalar::I32,
        5125 => Scalar::U32,
        5126 => Scalar::F32,
        5130 => Scalar::F64,
        _ => return Err(Error::new(format_args!("an accessor has the unknown component type {code}"))),
    })
}

pub(super) struct AccessorData {
    pub(super) count: usize,
    element: ElementType,
    /// Empty for an accessor with no buffer view, all of whose numbers are zero.
    data: SharedBytes,
    stride: usize,
    sparse: Option<Box<SparseValues>>,
}

struct SparseValues {
    /// For each item that a sparse accessor replaces, its index in `values`.
    value_indices: FxHashMap<usize, usize>,
    values: AccessorData,
}

impl AccessorData {
    /// Opens an accessor, which must have at least `width` numbers per item.
    pub(super) fn open(index: Integer, width: usize, buffers: &mut Buffers<'_, '_>) -> Result<Self, Error> {
        let accessor = index.look_up(&buffers.root.accessors, "accessor")?;
        let element = ElementType::of(accessor)?;
        if element.width < width {
            let cause = format!(
                "accessor {} has {} numbers an item where {width} are needed",
                index.0, element.width
            );
            return Err(Error::new(cause));
        }
        let mut items = Self::in_view(accessor, element, accessor.count.0, buffers)?;
        if let Some(sparse) = &accessor.sparse {
            let count = sparse.count.0;
            let index_type = ElementType {
                scalar: scalar(sparse.indices.component_type)?,
                width: 1,
                is_normalized: false,
            };
            let indices = Self::in_view(&sparse.indices, index_type, count, buffers)?;
            let values = Self::in_view(&sparse.values, element, count, buffers)?;
            buffers.spend(count)?;
            let value_indices = (0..count).map(|k| (indices.get::<1>(k)[0] as usize, k)).collect();
            items.sparse = Some(Box::new(SparseValues { value_indices, values }));
        }
        Ok(items)
    }

    fn in_view(
        accessor: &Accessor,
        element: ElementType,
        count: usize,
        buffers: &mut Buffers<'_, '_>,
    ) -> Result<Self, Error> {
        let mut items =
            Self { count, element, data: SharedBytes::default(), stride: element.size(), sparse: None };
        if count > 0
            && let Some(view) = accessor.buffer_view
        {
            let stride = view.look_up(&buffers.root.buffer_views, "buffer view")?.byte_stride;
            items.stride = items.stride.max(stride.unwrap_or_default().0);
            items.data = buffers.view(view)?.skip(accessor.byte_offset);
            items.data.first((count as u64 - 1) * items.stride as u64 + element.size() as u64)?;
        }
        Ok(items)
    }

    /// Makes items of `width` numbers each from a flat list.
    pub(super) fn from_floats(numbers: impl Iterator<Item = f32>, width: usize) -> Self {
        let bytes: Vec<u8> = numbers.flat_map(f32::to_le_bytes).collect();
        let element = ElementType { scalar: Scalar::F32, width, is_normalized: false };
        let stride = element.size();
        Self { count: bytes.len() / stride, element, data: SharedBytes::of(bytes), stride, sparse: None }
    }

    /// The first `N` numbers of an item.
    #[inline]
    pub(super) fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        if let Some(sparse) = &self.sparse
            && let Some(&value_index) = sparse.value_indices.get(&index)
        {
            return sparse.values.get(value_index);
        }
        let ElementType { scalar, is_normalized, .. } = self.element;
        std::array::from_fn(|k| {
            let bytes = self.data.bytes().get(index * self.stride + k * scalar.size()..).unwrap_or_default();
            let stored = scalar.read(bytes, ByteOrder::Little).unwrap_or(0.0);
            if is_normalized { (stored / scalar.full_scale()).max(-1.0) } else { stored }
        })
    }
}
