//! Numbers, points and lists, checked as they are read. Round and square brackets both make a list.

use std::fmt;
use std::marker::PhantomData;

use glam::{DVec3, DVec4};
use rustc_hash::FxHashSet;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// A finite number.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Real(pub(crate) f64);

impl TryFrom<f64> for Real {
    type Error = &'static str;

    fn try_from(value: f64) -> Result<Self, Self::Error> {
        if value.is_finite() { Ok(Self(value)) } else { Err("a number must be finite") }
    }
}

/// A count or an index. A value too large for a `u64` saturates, and so is past every limit.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Real")]
pub(crate) struct Whole(pub(crate) u64);

impl TryFrom<Real> for Whole {
    type Error = String;

    fn try_from(Real(value): Real) -> Result<Self, String> {
        if value < 0.0 || value.fract() != 0.0 {
            return Err(format!("a count or an index is a whole number from 0 up, not {value}"));
        }
        Ok(Self(value as u64))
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
                out.write_str("values in brackets, such as (1, 2, 3),")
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
#[derive(Clone, Copy, Debug)]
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

impl<const N: usize> Numbers<Real, N> {
    pub(crate) fn values(self) -> [f64; N] {
        self.0.map(|Real(value)| value)
    }
}

/// (x, y, z).
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(from = "Numbers<Real, 3>")]
pub(crate) struct Vector(pub(crate) DVec3);

impl From<Numbers<Real, 3>> for Vector {
    fn from(numbers: Numbers<Real, 3>) -> Self {
        Self(numbers.values().into())
    }
}

/// (x, y), (x, y, z) or (x, y, z, w).
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "List<Real>")]
pub(crate) struct Point(pub(crate) DVec4);

impl TryFrom<List<Real>> for Point {
    type Error = String;

    fn try_from(List(numbers): List<Real>) -> Result<Self, String> {
        let count = numbers.len();
        if !(2..=4).contains(&count) {
            return Err(format!(
                "a point is (x, y), (x, y, z) or (x, y, z, w), but this has {count} numbers"
            ));
        }
        let mut point = DVec4::W;
        for (axis, Real(value)) in numbers.into_iter().enumerate() {
            point[axis] = value;
        }
        if point == DVec4::ZERO {
            return Err("(0, 0, 0, 0) is no point; the origin is (0, 0, 0, 1)".to_owned());
        }
        Ok(Self(point))
    }
}

/// A map in the order in which it was written, with no name given twice.
#[derive(Debug)]
pub(crate) struct Named<T>(pub(crate) Vec<(String, T)>);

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
                while let Some(name) = map.next_key::<String>()? {
                    if !seen.insert(name.clone()) {
                        return Err(de::Error::custom(format_args!("`{name}` is defined twice")));
                    }
                    entries.push((name, map.next_value()?));
                }
                Ok(Named(entries))
            }
        }

        deserializer.deserialize_map(MapVisitor(PhantomData))
    }
}
