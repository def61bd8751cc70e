//! The example scenes, which are built into the binary.

use super::source::Source;
use crate::built_in::{BuiltIn, built_in};
use crate::error::{Error, suggestion};

pub(crate) const DEMO: &str = "demo";
pub(crate) const STARTER: &str = "starter";

/// Each file starts with a one-line comment, which [`list`] shows as its summary.
const EXAMPLES: &[BuiltIn] = built_in!["scenes":
    "demo", "starter", "city", "primitives", "tower", "fates", "blinn", "clippers", "cutaway",
    "polygons", "curves", "text", "horizon", "shadow", "cavalier", "cabinet", "keyframes",
    "knot", "ripple", "shell", "workshop", "vectors", "blinn-labelled", "fates-labelled",
    "gears", "tree", "orrery", "plot", "outcodes", "hodgman",
];

pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
    EXAMPLES.iter().map(|example| example.name)
}

pub(crate) fn text(name: &str) -> Result<&'static str, Error> {
    let found = EXAMPLES.iter().find(|example| example.name == name).map(|example| example.text);
    found.ok_or_else(|| {
        Error::new(format_args!("there is no example called `{name}`{}", suggestion(name, names())))
    })
}

pub(crate) fn source(name: &str) -> Result<Source, Error> {
    Ok(Source::Bytes { name: name.to_owned(), bytes: text(name)?.as_bytes().into() })
}

pub(crate) fn list() -> String {
    let line = |BuiltIn { name, text }: &BuiltIn| {
        format!("{name:<16}{}\n", text.lines().next().unwrap_or_default().trim_start_matches(['/', ' ']))
    };
    EXAMPLES.iter().map(line).collect::<String>()
        + "\nOpen one with `clipview NAME`, or copy it with `clipview examples NAME > my.ron`.\n"
}
