//! The header of a PLY file, which says what its body holds.

use crate::error::Error;
use crate::import::scalar::{ByteOrder, Scalar};

pub(super) const END_HEADER: &str = "end_header";

pub(super) struct PlyHeader {
    /// `None` if the body is text.
    pub(super) byte_order: Option<ByteOrder>,
    pub(super) elements: Vec<PlyElement>,
}

pub(super) struct PlyElement {
    pub(super) name: String,
    pub(super) count: u64,
    pub(super) properties: Vec<PlyProperty>,
}

pub(super) struct PlyProperty {
    pub(super) name: String,
    pub(super) scalar: Scalar,
    /// The type of the length, if the property is a list.
    pub(super) list: Option<Scalar>,
}

impl PlyElement {
    pub(super) fn position_of(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|property| names.contains(&property.name.as_str()))
    }
}

/// Where the header ends: just after an `end_header` that starts a line.
pub(super) fn length(bytes: &[u8]) -> Option<usize> {
    let starts_line = |at: usize| {
        bytes[..at].iter().rfind(|byte| !b" \t".contains(byte)).is_some_and(|byte| b"\r\n".contains(byte))
    };
    let mut windows = bytes.windows(END_HEADER.len()).enumerate();
    windows
        .find(|&(at, word)| word.eq_ignore_ascii_case(END_HEADER.as_bytes()) && starts_line(at))
        .map(|(at, _)| at + END_HEADER.len())
}

impl PlyHeader {
    /// The number of items in all elements together.
    pub(super) fn item_count(&self) -> f64 {
        self.elements.iter().map(|element| element.count as f64).sum()
    }

    /// Skips lines that it does not understand, since exporters sign their names in the header.
    pub(super) fn parse(source: &str) -> Result<Self, Error> {
        let mut format = None;
        let mut elements: Vec<PlyElement> = Vec::new();
        for line in source.lines().map(str::trim) {
            let error = |cause: &str| Error::at_slice(source, line, cause);
            let lower_case = line.to_lowercase();
            match lower_case.split_whitespace().collect::<Vec<&str>>()[..] {
                ["format", "ascii", ..] => format = Some(None),
                ["format", "binary_little_endian", ..] => format = Some(Some(ByteOrder::Little)),
                ["format", "binary_big_endian", ..] => format = Some(Some(ByteOrder::Big)),
                ["format", ..] => {
                    let cause = "the format must be ascii, binary_little_endian or binary_big_endian";
                    return Err(error(cause));
                }
                ["element", name, count, ..] => {
                    let Ok(count) = count.parse() else {
                        return Err(error("the count of an element must be a whole number"));
                    };
                    elements.push(PlyElement { name: name.to_owned(), count, properties: Vec::new() });
                }
                ["element", ..] => return Err(error("an element needs a name and a count")),
                ["property", ref words @ ..] => {
                    let property = property(words).ok_or_else(|| {
                        error("expected a type, such as float or list uchar int, and a name")
                    })?;
                    let Some(element) = elements.last_mut() else {
                        return Err(error("a property must come after its element"));
                    };
                    element.properties.push(property);
                }
                _ => {}
            }
        }
        let byte_order = format.ok_or_else(|| Error::new("the header has no `format` line"))?;
        Ok(Self { byte_order, elements })
    }
}

fn property(words: &[&str]) -> Option<PlyProperty> {
    match *words {
        ["list", length, item, name, ..] => {
            Some(PlyProperty { name: name.to_owned(), scalar: scalar(item)?, list: Some(scalar(length)?) })
        }
        [kind, name, ..] => Some(PlyProperty { name: name.to_owned(), scalar: scalar(kind)?, list: None }),
        _ => None,
    }
}

fn scalar(name: &str) -> Option<Scalar> {
    Some(match name {
        "char" | "int8" => Scalar::I8,
        "uchar" | "uint8" => Scalar::U8,
        "short" | "int16" => Scalar::I16,
        "ushort" | "uint16" => Scalar::U16,
        "int" | "int32" => Scalar::I32,
        "uint" | "uint32" => Scalar::U32,
        "int64" => Scalar::I64,
        "uint64" => Scalar::U64,
        "float" | "float32" => Scalar::F32,
        "double" | "float64" => Scalar::F64,
        _ => return None,
    })
}
