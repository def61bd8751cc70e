//! A DXF file is pairs of lines: a group code, which says what a value means, and the value. Code 0
//! starts a record, and gives its kind.

use glam::{DMat3, DMat4, DVec3, dvec3};

use super::binary::scalar_of;
use crate::error::Error;
use crate::import::Context;
use crate::import::text::{fraction_before, parse_number};

const COMMENT: u16 = 999;
/// Codes from this one up hold data that other programs have attached.
const EXTENDED_DATA: u16 = 1000;

#[derive(Clone, Copy)]
pub(super) struct GroupPair<'a> {
    pub(super) code: u16,
    pub(super) text: &'a str,
    /// The value of a numeric code, or NaN if its text does not parse. 0 for any other code.
    pub(super) number: f64,
}

/// Parses every pair. The OBJECTS section can be long, and is left out unless it clips some block.
pub(super) fn pairs<'a>(source: &'a str, context: &Context<'_>) -> Result<Vec<GroupPair<'a>>, Error> {
    let mut pairs: Vec<GroupPair<'a>> = Vec::new();
    let mut lines = source.split('\n');
    let needs_objects = memchr::memmem::find(source.as_bytes(), b"AcDbSpatialFilter").is_some();
    while let Some(line) = lines.find(|line| !line.trim_ascii().is_empty()) {
        context.progress.report(pairs.len(), || fraction_before(source, line));
        let Ok(code) = line.trim_ascii().parse() else {
            return Err(Error::at_slice(source, line, "expected a group code, which is a whole number"));
        };
        let Some(text) = lines.next() else { break };
        let text = if matches!(code, 1 | 3) { text } else { text.trim_ascii() };
        let opens_section =
            pairs.last().is_some_and(|last| last.code == 0 && last.text.eq_ignore_ascii_case("SECTION"));
        if (code == 0 && text == "EOF") || (opens_section && text == "OBJECTS" && !needs_objects) {
            break;
        }
        if !matches!(code, COMMENT | EXTENDED_DATA..) {
            let number = if scalar_of(code).is_some() { number(text) } else { 0.0 };
            pairs.push(GroupPair { code, text, number });
        }
    }
    Ok(pairs)
}

/// Some programs write numbers as their locale does, with a decimal comma. None of them marks thousands.
fn number(text: &str) -> f64 {
    fast_float2::parse(text).or_else(|_| fast_float2::parse(text.replace(',', "."))).unwrap_or(f64::NAN)
}

/// A run of pairs. Where a code comes several times, asking for it gives the first.
#[derive(Clone, Copy)]
pub(super) struct Record<'a>(pub(super) &'a [GroupPair<'a>]);

impl<'a> Record<'a> {
    pub(super) fn kind(self) -> &'a str {
        self.0[0].text
    }

    pub(super) fn is(self, kind: &str) -> bool {
        self.kind().eq_ignore_ascii_case(kind)
    }

    /// The runs that each start with a pair of `code`.
    pub(super) fn runs(self, code: u16) -> impl Iterator<Item = Self> {
        self.0.chunk_by(move |_, next| next.code != code).filter(move |run| run[0].code == code).map(Self)
    }

    /// The pairs before the next pair of `code`. The first pair is always kept.
    pub(super) fn until(self, code: u16) -> Self {
        Self(&self.0[..1 + self.0[1..].iter().take_while(|pair| pair.code != code).count()])
    }

    /// The pairs from the first pair of `code` to the end.
    pub(super) fn starting_at(self, code: u16) -> Option<Self> {
        Some(Self(&self.0[self.0.iter().position(|pair| pair.code == code)?..]))
    }

    pub(super) fn all(self, code: u16) -> impl Iterator<Item = &'a GroupPair<'a>> {
        self.0.iter().filter(move |pair| pair.code == code)
    }

    pub(super) fn text(self, code: u16) -> Option<&'a str> {
        self.all(code).next().map(|pair| pair.text)
    }

    pub(super) fn numbers(self, code: u16) -> impl Iterator<Item = f64> {
        self.all(code).map(|pair| pair.number)
    }

    pub(super) fn number_or(self, code: u16, default: f64) -> f64 {
        self.numbers(code).next().unwrap_or(default)
    }

    pub(super) fn number(self, code: u16) -> f64 {
        self.number_or(code, 0.0)
    }

    pub(super) fn integer(self, code: u16) -> i64 {
        self.number(code) as i64
    }

    pub(super) fn has_flag(self, code: u16, flag: i64) -> bool {
        self.integer(code) & flag != 0
    }

    /// The point whose x has `code`. The codes of y and z are 10 and 20 higher.
    pub(super) fn point(self, code: u16) -> DVec3 {
        dvec3(self.number(code), self.number(code + 10), self.number(code + 20))
    }

    pub(super) fn optional_point(self, code: u16) -> Option<DVec3> {
        self.text(code).map(|_| self.point(code))
    }

    pub(super) fn points(self, code: u16) -> Vec<DVec3> {
        self.runs(code).map(|run| run.point(code)).collect()
    }

    /// The transform from the object coordinate system (OCS) of a flat entity to the drawing's. The file
    /// gives only the Z axis, and DXF's arbitrary axis algorithm derives X from it.
    pub(super) fn ocs(self) -> DMat4 {
        let z = self.point(210).normalize_or(DVec3::Z);
        let is_polar = z.x.abs().max(z.y.abs()) < 1.0 / 64.0;
        let x = if is_polar { DVec3::Y } else { DVec3::Z }.cross(z).normalize();
        DMat4::from_mat3(DMat3::from_cols(x, z.cross(x), z))
    }

    /// Whether all of the record's numbers are finite. Text that is not a number at all is an error.
    pub(super) fn is_finite(self, source: &str) -> Result<bool, Error> {
        match self.0.iter().find(|pair| !pair.number.is_finite()) {
            Some(pair) => parse_number(source, pair.text).map(|_| false),
            None => Ok(true),
        }
    }
}
