//! The numbers of an accessor. They are read where they lie, so that a primitive pays only for those
//! that it uses.

use rustc_hash::FxHashMap;

use super::buffers::{Buffers, Tail};
use super::schema::{Accessor, Whole};
use crate::error::Error;
use crate::import::scalar::{ByteOrder, Scalar};

/// What an item is made of.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    scalar: Scalar,
    width: usize,
    is_normalized: bool,
}

impl Layout {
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
    pub(super) fn unit(self) -> f64 {
        if self.is_normalized { self.scalar.full_scale() } else { 1.0 }
    }
}

fn scalar(Whole(code): Whole) -> Result<Scalar, Error> {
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

pub(super) struct Items {
    pub(super) count: usize,
    layout: Layout,
    /// Without any, every number is zero.
    data: Tail,
    stride: usize,
    sparse: Option<Box<Replacements>>,
}

struct Replacements {
    /// For each item that is replaced, its place among `values`.
    places: FxHashMap<usize, usize>,
    values: Items,
}

impl Items {
    /// Those of an accessor, which must have at least `width` numbers to an item.
    pub(super) fn open(index: Whole, width: usize, buffers: &mut Buffers<'_, '_>) -> Result<Self, Error> {
        let accessor = index.among(&buffers.root.accessors, "accessor")?;
        let layout = Layout::of(accessor)?;
        if layout.width < width {
            let found = layout.width;
            return Err(Error::new(format_args!(
                "accessor {} has {found} numbers an item where {width} are needed",
                index.0
            )));
        }
        let mut items = Self::in_view(accessor, layout, accessor.count.0, buffers)?;
        if let Some(sparse) = &accessor.sparse {
            let count = sparse.count.0;
            let of_index =
                Layout { scalar: scalar(sparse.indices.component_type)?, width: 1, is_normalized: false };
            let indices = Self::in_view(&sparse.indices, of_index, count, buffers)?;
            let values = Self::in_view(&sparse.values, layout, count, buffers)?;
            buffers.spend(count)?;
            let places = (0..count).map(|place| (indices.get::<1>(place)[0] as usize, place)).collect();
            items.sparse = Some(Box::new(Replacements { places, values }));
        }
        Ok(items)
    }

    fn in_view(
        accessor: &Accessor,
        layout: Layout,
        count: usize,
        buffers: &mut Buffers<'_, '_>,
    ) -> Result<Self, Error> {
        let mut items = Self { count, layout, data: Tail::default(), stride: layout.size(), sparse: None };
        if let Some(view) = accessor.buffer_view.filter(|_| count > 0) {
            let stride = view.among(&buffers.root.buffer_views, "buffer view")?.byte_stride;
            items.stride = items.stride.max(stride.unwrap_or_default().0);
            items.data = buffers.view(view)?.skip(accessor.byte_offset);
            items.data.first((count as u64 - 1) * items.stride as u64 + layout.size() as u64)?;
        }
        Ok(items)
    }

    /// Items of `width` numbers each, from a list of them all.
    pub(super) fn listed(numbers: impl Iterator<Item = f32>, width: usize) -> Self {
        let bytes: Vec<u8> = numbers.flat_map(f32::to_le_bytes).collect();
        let layout = Layout { scalar: Scalar::F32, width, is_normalized: false };
        Self {
            count: bytes.len() / layout.size(),
            layout,
            data: Tail::of(bytes),
            stride: layout.size(),
            sparse: None,
        }
    }

    /// The first `N` numbers of an item.
    #[inline]
    pub(super) fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        if let Some(sparse) = &self.sparse
            && let Some(&place) = sparse.places.get(&index)
        {
            return sparse.values.get(place);
        }
        let Layout { scalar, is_normalized, .. } = self.layout;
        std::array::from_fn(|k| {
            let bytes = self.data.bytes().get(index * self.stride + k * scalar.size()..).unwrap_or_default();
            let stored = scalar.read(bytes, ByteOrder::Little).unwrap_or(0.0);
            if is_normalized { (stored / scalar.full_scale()).max(-1.0) } else { stored }
        })
    }
}
