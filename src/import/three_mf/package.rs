//! The ZIP archive that a 3MF file is, and the names of its parts.

use std::io::Cursor;

use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::xml;
use crate::error::Error;
use crate::import::Context;
use crate::import::files::read_unpacked;
use crate::import::text::decode;

const RELATIONSHIPS: &str = "_rels/.rels";
const DEFAULT_MODEL_PART: &str = "3D/3dmodel.model";

/// A part's path, normalised so that all spellings of it compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct PartName(pub(super) String);

impl PartName {
    pub(super) fn new(written: &str) -> Self {
        let path = percent_encoding::percent_decode_str(written).decode_utf8_lossy().replace('\\', "/");
        Self(path.trim_start_matches('/').to_lowercase())
    }
}

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    indices: FxHashMap<PartName, usize>,
}

impl<'a> Package<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let archive = ZipArchive::new(Cursor::new(bytes))
            .map_err(|error| Error::new(format_args!("this ZIP archive is truncated or damaged: {error}")))?;
        let names = archive.file_names_raw().map(|name| PartName::new(&String::from_utf8_lossy(name)));
        Ok(Self { indices: names.zip(0..).collect(), archive })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.indices.keys().map(|name| name.0.as_str())
    }

    /// The part that has the build, if this is a 3MF file.
    pub(super) fn root(&mut self, context: &mut Context<'_>) -> Result<Option<PartName>, Error> {
        let mut root = PartName::new(DEFAULT_MODEL_PART);
        self.read(&PartName::new(RELATIONSHIPS), context, |tag, _| {
            if tag.attribute("Type").is_some_and(|kind| kind.ends_with("/3dmodel")) {
                root = PartName::new(&tag.attribute("Target").unwrap_or_default());
            }
            Ok(())
        })?;
        Ok(self.has(&root).then_some(root))
    }

    pub(super) fn has(&self, part: &PartName) -> bool {
        self.indices.contains_key(part)
    }

    /// Passes each start tag of a part to `visit`. A missing part is treated as empty.
    pub(super) fn read(
        &mut self,
        part: &PartName,
        context: &mut Context<'_>,
        visit: impl FnMut(&xml::StartTag<'_>, &mut Context<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if !self.has(part) {
            return Ok(());
        }
        self.read_text(part, context, |text, context| xml::read(text, context, visit))
    }

    /// Unpacks a part that the package has, and passes its text to `parse`.
    pub(super) fn read_text<T>(
        &mut self,
        part: &PartName,
        context: &mut Context<'_>,
        parse: impl FnOnce(&str, &mut Context<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let index = self.indices[part];
        let unpack_and_parse = || {
            let entry = self
                .archive
                .by_index(index)
                .map_err(|error| Error::new(format_args!("it cannot be unpacked: {error}")))?;
            let size = entry.size();
            context.count_unpacked_bytes(size)?;
            parse(&decode(&read_unpacked(entry, size)?)?, context)
        };
        unpack_and_parse().map_err(|error| error.with_note(format_args!("in its part {}", part.0)))
    }
}
