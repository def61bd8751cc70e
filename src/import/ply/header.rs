//! The header of a PLY file, which says what its body holds.

use crate::error::Error;
use crate::import::scalar::{ByteOrder, Scalar};

pub(super) const END: &str = "end_header";

pub(super) struct Header {
    /// A body that is text has none.
    pub(super) byte_order: Option<ByteOrder>,
    pub(super) elements: Vec<Element>,
}

pub(super) struct Element {
    pub(super) name: String,
    pub(super) count: u64,
    pub(super) properties: Vec<Property>,
}

pub(super) struct Property {
    pub(super) name: String,
    pub(super) scalar: Scalar,
    /// The type of the length, if the property is a list.
    pub(super) list: Option<Scalar>,
}

impl Element {
    pub(super) fn position_of(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|property| names.contains(&property.name.as_str()))
    }
}

/// Where the header ends: just after an `end_header` that starts a line.
pub(super) fn length(bytes: &[u8]) -> Option<usize> {
    let starts_line = |at: usize| {
        bytes[..at].iter().rfind(|byte| !b" \t".contains(byte)).is_some_and(|byte| b"\r\n".contains(byte))
    };
    let mut windows = bytes.windows(END.len()).enumerate();
    windows
        .find(|&(at, word)| word.eq_ignore_ascii_case(END.as_bytes()) && starts_line(at))
        .map(|(at, _)| at + END.len())
}

impl Header {
    /// Of all elements together.
    pub(super) fn item_count(&self) -> f64 {
        self.elements.iter().map(|element| element.count as f64).sum()
    }

    /// Lines that are not understood are passed over, since exporters sign their names in them.
    pub(super) fn parse(source: &str) -> Result<Self, Error> {
        let mut format = None;
        let mut elements: Vec<Element> = Vec::new();
        for line in source.lines().map(str::trim) {
            let mistake = |cause: &str| Error::at_slice(source, line, cause);
            let lower_case = line.to_lowercase();
            match lower_case.split_whitespace().collect::<Vec<&str>>()[..] {
                ["format", "ascii", ..] => format = Some(None),
                ["format", "binary_little_endian", ..] => format = Some(Some(ByteOrder::Little)),
                ["format", "binary_big_endian", ..] => format = Some(Some(ByteOrder::Big)),
                ["format", ..] => {
                    return Err(mistake(
                        "the format must be ascii, binary_little_endian or binary_big_endian",
                    ));
                }
                ["element", name, count, ..] => {
                    let count = count
                        .parse()
                        .map_err(|_| mistake("the count of an element must be a whole number"))?;
                    elements.push(Element { name: name.to_owned(), count, properties: Vec::new() });
                }
                ["element", ..] => return Err(mistake("an element needs a name and a count")),
                ["property", ref words @ ..] => {
                    let property = property(words).ok_or_else(|| {
                        mistake("expected a type, such as float or list uchar int, and a name")
                    })?;
                    elements
                        .last_mut()
                        .ok_or_else(|| mistake("a property must come after its element"))?
                        .properties
                        .push(property);
                }
                _ => {}
            }
        }
        Ok(Self {
            byte_order: format.ok_or_else(|| Error::new("the header has no `format` line"))?,
            elements,
        })
    }
}

fn property(words: &[&str]) -> Option<Property> {
    match *words {
        ["list", length, item, name, ..] => {
            Some(Property { name: name.to_owned(), scalar: scalar(item)?, list: Some(scalar(length)?) })
        }
        [kind, name, ..] => Some(Property { name: name.to_owned(), scalar: scalar(kind)?, list: None }),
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
