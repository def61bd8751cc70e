//! The text of a STEP file (ISO 10303-21), as an index of its entities. Their attributes are parsed on demand.
//!
//! The published crates parse a whole file into a tree, most of which a viewer never needs.

use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::entity::Entity;
use super::tokens::{name_length, skip_blanks, skip_quoted};
use crate::limits;

/// Something that is wrong with an entity.
#[derive(Debug)]
pub(super) struct Fault {
    /// The place in the file, in bytes.
    pub(super) offset: usize,
    pub(super) cause: String,
    pub(super) severity: Severity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Severity {
    /// The file is damaged, and is refused.
    Fatal,
    /// The entity is left out with a warning, and the rest of the file is read.
    Skipped,
}

pub(super) type Outcome<T> = Result<T, Fault>;

impl Fault {
    /// The cause, for a warning. A fatal fault is passed on.
    pub(super) fn into_cause(self) -> Outcome<String> {
        if self.severity == Severity::Fatal { Err(self) } else { Ok(self.cause) }
    }
}

pub(super) struct Record<'a> {
    pub(super) id: u64,
    /// Empty for a complex entity, which is a list of several types.
    pub(super) name: &'a str,
    /// What stands between the equals sign and the semicolon.
    pub(super) text: &'a str,
}

pub(super) struct ExchangeFile<'a> {
    text: &'a str,
    records: Vec<Record<'a>>,
    indices: FxHashMap<u64, u32>,
    /// The length of all the records that references have led to, with every visit counted.
    bytes_visited: AtomicUsize,
}

impl<'a> ExchangeFile<'a> {
    /// `report` is told what fraction of the text has been indexed.
    pub(super) fn parse(text: &'a str, report: impl Fn(usize, f64)) -> Outcome<Self> {
        let (records, indices, bytes_visited) = Default::default();
        let mut file = Self { text, records, indices, bytes_visited };
        let (mut rest, mut is_in_data) = (skip_blanks(text), false);
        loop {
            let Some(length) = statement_length(rest) else {
                let place = if rest.is_empty() { &text[text.trim_end().len()..] } else { rest };
                if !is_in_data && !file.records.is_empty() {
                    return Ok(file);
                }
                return Err(file.fault(place, "the file is truncated: it ends before its data section does"));
            };
            let statement = &rest[..length];
            match &statement[..name_length(statement)] {
                "DATA" => is_in_data = true,
                "ENDSEC" => is_in_data = false,
                "END-ISO-10303-21" => return Ok(file),
                _ if is_in_data && !statement.is_empty() => file.add_record(statement)?,
                _ => {}
            }
            report(file.records.len(), 1.0 - rest.len() as f64 / text.len() as f64);
            rest = skip_blanks(&rest[length + 1..]);
        }
    }

    fn add_record(&mut self, statement: &'a str) -> Outcome<()> {
        let parts = statement.strip_prefix('#').and_then(|rest| {
            let (digits, rest) = rest.split_at(name_length(rest));
            Some((digits.parse::<u64>().ok()?, skip_blanks(skip_blanks(rest).strip_prefix('=')?)))
        });
        let Some((id, text)) = parts else {
            return Err(self.fault(statement, "expected an entity, such as #1=CARTESIAN_POINT(...);"));
        };
        if self.indices.insert(id, self.records.len() as u32).is_some() {
            return Err(self.fault(statement, format_args!("entity #{id} is defined twice")));
        }
        self.records.push(Record { id, name: &text[..name_length(text)], text });
        Ok(())
    }

    /// A fatal fault at `place`, which is a slice of the text.
    pub(super) fn fault(&self, place: &str, cause: impl Display) -> Fault {
        let offset = place.as_ptr().addr() - self.text.as_ptr().addr();
        Fault { offset, cause: cause.to_string(), severity: Severity::Fatal }
    }

    /// Every entity, in the file's order.
    pub(super) fn entities(&'a self) -> impl Iterator<Item = Entity<'a>> {
        self.records.iter().map(|record| Entity::new(self, record))
    }

    /// The record that the reference at `place` leads to.
    pub(super) fn follow(&self, place: &str, id: u64) -> Outcome<&Record<'a>> {
        let Some(&index) = self.indices.get(&id) else {
            return Err(self
                .fault(place, format_args!("this refers to entity #{id}, which is missing from the file")));
        };
        let record = &self.records[index as usize];
        // A few lists that refer to one another many times over could otherwise ask for any amount of work.
        let limit = limits::STEP_REREADING * self.text.len().max(1 << 20);
        if self.bytes_visited.fetch_add(record.text.len(), Ordering::Relaxed) > limit {
            let times = limits::STEP_REREADING;
            return Err(self.fault(
                place,
                format_args!("the references expand past the limit of {times} times the file's size"),
            ));
        }
        Ok(record)
    }
}

/// The place of the first semicolon that is not in a string or a comment.
fn statement_length(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr3(b';', b'\'', b'/', &text.as_bytes()[at..])?;
        if text.as_bytes()[at] == b';' {
            return Some(at);
        }
        at = skip_quoted(text, at);
    }
}
