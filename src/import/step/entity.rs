//! An entity of a STEP file, and the values of its attributes.

use std::fmt::Display;

use glam::DVec3;

use super::exchange::{ExchangeFile, Fault, Outcome, Record, Severity};
use super::tokens::{name_length, skip_blanks, split_value, unescape};
use crate::limits;

#[derive(Clone, Copy)]
pub(super) struct Entity<'a> {
    file: &'a ExchangeFile<'a>,
    record: &'a Record<'a>,
    /// How many references were followed to get here. Limiting this stops every cycle.
    depth: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    owner: Entity<'a>,
    text: &'a str,
}

impl<'a> Entity<'a> {
    pub(super) fn new(file: &'a ExchangeFile<'a>, record: &'a Record<'a>) -> Self {
        Self { file, record, depth: 0 }
    }

    /// The same entity, as the start of a new chain of references. The caller has to look out for cycles.
    pub(super) fn as_start(self) -> Self {
        Self { depth: 0, ..self }
    }

    pub(super) fn id(self) -> u64 {
        self.record.id
    }

    /// The entity's type. It is empty for a complex entity, which lists its types one by one.
    pub(super) fn name(self) -> &'a str {
        self.record.name
    }

    /// Whether the file gives the entity this type by name. A simple entity does not name its supertypes.
    pub(super) fn is(self, name: &str) -> bool {
        self.name() == name || self.part(name).is_some()
    }

    /// Each type of a complex entity, with the list of the attributes that it adds.
    fn parts(self) -> impl Iterator<Item = Value<'a>> {
        let mut rest = self.record.text.strip_prefix('(').unwrap_or_default();
        std::iter::from_fn(move || {
            let text = skip_blanks(rest);
            rest = skip_blanks(&text[name_length(text)..]).strip_prefix('(')?;
            while let Some(after_comma) = split_value(rest)[1].strip_prefix(',') {
                rest = after_comma;
            }
            rest = split_value(rest)[1].strip_prefix(')')?;
            Some(Value { owner: self, text: &text[..text.len() - rest.len()] })
        })
    }

    fn part(self, name: &str) -> Option<Value<'a>> {
        self.parts().find(|part| part.type_name() == name)
    }

    /// The first `N` attributes of a simple entity.
    pub(super) fn attributes<const N: usize>(self) -> Outcome<[Value<'a>; N]> {
        Value { owner: self, text: self.record.text }.first_items(0)
    }

    /// The first `N` attributes that the type `name` adds. In a simple entity they follow the `inherited` ones.
    pub(super) fn attributes_of<const N: usize>(
        self,
        name: &str,
        inherited: usize,
    ) -> Outcome<[Value<'a>; N]> {
        match self.part(name) {
            Some(part) => part.first_items(0),
            None if self.name().is_empty() => Err(self.unsupported()),
            None => Value { owner: self, text: self.record.text }.first_items(inherited),
        }
    }

    /// As [`Self::attributes_of`], for a type that the entity need not have.
    pub(super) fn optional_attributes<const N: usize>(
        self,
        name: &str,
        inherited: usize,
    ) -> Outcome<Option<[Value<'a>; N]>> {
        self.is(name).then(|| self.attributes_of(name, inherited)).transpose()
    }

    pub(super) fn all_attributes(self) -> Outcome<Vec<Value<'a>>> {
        Value { owner: self, text: self.record.text }.list(Ok)
    }

    /// The name that the file's author gave to an item.
    pub(super) fn label(self) -> String {
        self.attributes_of("REPRESENTATION_ITEM", 0).map(|[label]| label.string()).unwrap_or_default()
    }

    pub(super) fn fatal(self, cause: impl Display) -> Fault {
        self.file.fault(self.record.text, cause)
    }

    /// A fault that costs only this entity, and what is made of it.
    pub(super) fn unusable(self, cause: impl Display) -> Fault {
        Fault { severity: Severity::Skipped, ..self.fatal(format_args!("#{} {cause}", self.id())) }
    }

    pub(super) fn unsupported(self) -> Fault {
        let names: Vec<&str> = self.parts().map(Value::type_name).chain([self.name()]).collect();
        self.unusable(format_args!(
            "is of a type that clipview does not read there, {}",
            names.join(" ").trim_end()
        ))
    }
}

impl<'a> Value<'a> {
    fn expected(self, what: impl Display) -> Fault {
        self.owner.file.fault(self.text, format_args!("expected {what} in entity #{}", self.owner.id()))
    }

    /// The name in front of a typed value, such as `LENGTH_MEASURE(2.)`.
    fn type_name(self) -> &'a str {
        &self.text[..name_length(self.text)]
    }

    pub(super) fn is_unset(self) -> bool {
        matches!(self.text, "$" | "*")
    }

    pub(super) fn is_reference(self) -> bool {
        self.text.starts_with('#')
    }

    pub(super) fn is_list(self) -> bool {
        self.text.starts_with('(')
    }

    pub(super) fn entity(self) -> Outcome<Entity<'a>> {
        let id = self.text.strip_prefix('#').and_then(|digits| digits.parse().ok());
        let id = id.ok_or_else(|| self.expected("a reference such as #12"))?;
        let Entity { file, depth, .. } = self.owner;
        if depth == limits::STEP_CHAIN {
            let cause =
                format!("the references through #{id} form a cycle, or a chain past the limit of {depth}");
            return Err(file.fault(self.text, cause));
        }
        Ok(Entity { file, record: file.follow(self.text, id)?, depth: depth + 1 })
    }

    /// The items of a list, or of the brackets after a type's name.
    pub(super) fn items(self) -> Outcome<impl Iterator<Item = Self>> {
        let inside = skip_blanks(&self.text[name_length(self.text)..]).strip_prefix('(');
        let mut rest = Some(inside.ok_or_else(|| self.expected("a list"))?);
        rest.take_if(|rest| skip_blanks(rest).starts_with(')'));
        Ok(std::iter::from_fn(move || {
            let [text, after] = split_value(skip_blanks(rest?));
            rest = after.strip_prefix(',');
            Some(Self { text, ..self })
        }))
    }

    /// Reads each item of a list.
    pub(super) fn list<T>(self, read: impl FnMut(Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        self.items()?.map(read).collect()
    }

    fn first_items<const N: usize>(self, skipped: usize) -> Outcome<[Self; N]> {
        let (mut items, mut first) = (self.items()?.skip(skipped), [self; N]);
        for item in &mut first {
            *item = items.next().ok_or_else(|| self.expected(format_args!("{} values", skipped + N)))?;
        }
        Ok(first)
    }

    /// A finite number, bare or with a type.
    pub(super) fn number(self) -> Outcome<f64> {
        let text = if self.text.ends_with(')') { self.first_items::<1>(0)?[0].text } else { self.text };
        // Nothing real is this large, and its square would overflow.
        let number = fast_float2::parse(text).ok().filter(|number: &f64| number.abs() < 1e150);
        number.ok_or_else(|| self.expected("a number"))
    }

    pub(super) fn count(self) -> Outcome<usize> {
        self.text.parse().map_err(|_| self.expected("a whole number"))
    }

    /// A list of up to three numbers. Any that are missing are zero.
    pub(super) fn vector(self) -> Outcome<DVec3> {
        let mut vector = DVec3::ZERO;
        for (axis, item) in self.items()?.take(3).enumerate() {
            vector[axis] = item.number()?;
        }
        Ok(vector)
    }

    /// The name of an enumerated value, without its dots.
    pub(super) fn keyword(self) -> &'a str {
        self.text.trim_matches('.')
    }

    pub(super) fn boolean(self) -> Outcome<bool> {
        match self.keyword() {
            "T" | "U" => Ok(true),
            "F" => Ok(false),
            _ => Err(self.expected(".T. or .F.")),
        }
    }

    /// Anything but a string counts as an empty one.
    pub(super) fn string(self) -> String {
        self.text
            .strip_prefix('\'')
            .and_then(|text| text.strip_suffix('\''))
            .map(unescape)
            .unwrap_or_default()
    }
}
