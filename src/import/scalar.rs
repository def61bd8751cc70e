//! The number types of binary files.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl Scalar {
    pub(super) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// The value that stands for 1 in a colour or a normalised coordinate.
    pub(super) fn full_scale(self) -> f64 {
        match self {
            Self::I8 => 127.0,
            Self::I16 => 32_767.0,
            Self::U16 => 65_535.0,
            Self::F32 | Self::F64 => 1.0,
            _ => 255.0,
        }
    }

    /// Reads the number at the start of `bytes`, or gives `None` if they are too short.
    #[inline]
    pub(super) fn read(self, bytes: &[u8], order: ByteOrder) -> Option<f64> {
        macro_rules! as_type {
            ($type:ty) => {
                match order {
                    ByteOrder::Little => <$type>::from_le_bytes(*bytes.first_chunk()?),
                    ByteOrder::Big => <$type>::from_be_bytes(*bytes.first_chunk()?),
                }
            };
        }
        Some(match self {
            Self::I8 => as_type!(i8).into(),
            Self::U8 => as_type!(u8).into(),
            Self::I16 => as_type!(i16).into(),
            Self::U16 => as_type!(u16).into(),
            Self::I32 => as_type!(i32).into(),
            Self::U32 => as_type!(u32).into(),
            Self::I64 => as_type!(i64) as f64,
            Self::U64 => as_type!(u64) as f64,
            Self::F32 => as_type!(f32).into(),
            Self::F64 => as_type!(f64),
        })
    }
}
