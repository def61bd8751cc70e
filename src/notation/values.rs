//! Numbers, points and lists, checked as they are read. Round and square brackets both make a list.

use std::fmt;
use std::marker::PhantomData;

use rustc_hash::FxHashSet;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::{Quoted, Real};

/// A count or an index.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Real")]
pub(crate) struct Whole(pub(crate) Real);

impl Whole {
    /// A value too large for a `u64` saturates, and so is past every limit.
    pub(crate) fn check(value: f64) -> Result<u64, String> {
        if value < 0.0 || value.fract() != 0.0 {
            return Err(format!("a count or an index is a whole number from 0 up, not {value}"));
        }
        Ok(value as u64)
    }
}

impl TryFrom<Real> for Whole {
    type Error = String;

    fn try_from(real: Real) -> Result<Self, String> {
        real.as_number().map(Self::check).transpose().map(|_| Self(real))
    }
}

#[derive(Debug)]
pub(crate) struct List<T>(pub(crate) Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct ListVisitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for ListVisitor<T> {
            type Value = List<T>;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("values in brackets, such as (1, 2, 3)")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<List<T>, A::Error> {
                let mut list = Vec::new();
                while let Some(item) = items.next_element()? {
                    list.push(item);
                }
                Ok(List(list))
            }
        }

        deserializer.deserialize_any(ListVisitor(PhantomData))
    }
}

/// Exactly `N` values.
#[derive(Debug)]
pub(crate) struct Numbers<T, const N: usize>(pub(crate) [T; N]);

impl<'de, T: Deserialize<'de>, const N: usize> Deserialize<'de> for Numbers<T, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let List(values) = List::<T>::deserialize(deserializer)?;
        let found = values.len();
        values.try_into().map(Self).map_err(|_| {
            de::Error::custom(format_args!("expected {N} values in these brackets, but found {found}"))
        })
    }
}

/// (x, y) or (x, y, z).
#[derive(Debug, Deserialize)]
#[serde(try_from = "List<Real>")]
pub(crate) struct Vector(pub(crate) Vec<Real>);

impl TryFrom<List<Real>> for Vector {
    type Error = String;

    fn try_from(List(numbers): List<Real>) -> Result<Self, String> {
        match numbers.len() {
            2 | 3 => Ok(Self(numbers)),
            count => Err(format!("expected (x, y) or (x, y, z), but this has {count} numbers")),
        }
    }
}

/// (x, y), (x, y, z) or (x, y, z, w).
#[derive(Debug, Deserialize)]
#[serde(try_from = "List<Real>")]
pub(crate) struct Point(pub(crate) Vec<Real>);

impl Point {
    pub(crate) const ALL_ZERO: &str = "(0, 0, 0, 0) is no point; the origin is (0, 0, 0, 1)";
}

impl TryFrom<List<Real>> for Point {
    type Error = String;

    fn try_from(List(numbers): List<Real>) -> Result<Self, String> {
        match numbers.len() {
            4 if numbers.iter().all(|number| number.as_number() == Some(0.0)) => {
                Err(Self::ALL_ZERO.to_owned())
            }
            2..=4 => Ok(Self(numbers)),
            count => {
                Err(format!("a point is (x, y), (x, y, z) or (x, y, z, w), but this has {count} numbers"))
            }
        }
    }
}

/// A map in the order in which it was written, with no name given twice.
#[derive(Debug)]
pub(crate) struct Named<T>(pub(crate) Vec<(Quoted, T)>);

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct MapVisitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for MapVisitor<T> {
            type Value = Named<T>;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("names and values in braces")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Named<T>, A::Error> {
                let mut entries = Vec::new();
                let mut seen = FxHashSet::default();
                while let Some(name) = map.next_key::<Quoted>()? {
                    if !seen.insert(name.text.clone()) {
                        return Err(de::Error::custom(format_args!("`{}` is defined twice", name.text)));
                    }
                    entries.push((name, map.next_value()?));
                }
                Ok(Named(entries))
            }
        }

        deserializer.deserialize_map(MapVisitor(PhantomData))
    }
}
