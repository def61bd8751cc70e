//! What slicers keep beside the model: the names of objects, and which volumes only modify a print.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::package::{Package, PartName};
use super::xml::StartTag;
use crate::error::Error;
use crate::import::Context;

/// The settings of PrusaSlicer, and of Bambu Studio and OrcaSlicer.
const SETTINGS_PARTS: [&str; 2] = ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"];
/// The metadata with which Cura marks an object as a modifier, in the model part itself.
const CURA_MODIFIERS: [&str; 4] = ["infill_mesh", "cutting_mesh", "anti_overhang_mesh", "support_mesh"];

pub(super) const MODIFIER_WARNING: &str = "its modifiers, negative volumes and support markers were left out";

/// A slicer's settings for one object of the root part.
#[derive(Default)]
pub(super) struct SlicerSettings {
    pub(super) name: Option<String>,
    /// PrusaSlicer's modifiers are runs of the object's triangles.
    pub(super) modifying_triangles: Vec<RangeInclusive<usize>>,
    /// Bambu Studio's modifiers are components, listed here by the id of their object.
    pub(super) modifying_components: Vec<u32>,
}

/// What the `metadata` that comes next describes.
enum MetadataSubject {
    Object,
    Triangles(RangeInclusive<usize>),
    Other,
}

pub(super) fn read(
    package: &mut Package<'_>,
    context: &mut Context<'_>,
) -> Result<FxHashMap<u32, SlicerSettings>, Error> {
    let mut all: FxHashMap<u32, SlicerSettings> = FxHashMap::default();
    for part in SETTINGS_PARTS {
        let mut object = 0;
        let mut subject = MetadataSubject::Other;
        package.read(&PartName::new(part), context, |tag, _| {
            let settings = all.entry(object).or_default();
            match tag.name() {
                "object" => (object, subject) = (tag.required("id")?, MetadataSubject::Object),
                "volume" => {
                    subject = MetadataSubject::Triangles(tag.required("firstid")?..=tag.required("lastid")?)
                }
                "metadata" => settings.describe(&subject, tag),
                "part" if tag.attribute("subtype").is_some_and(|kind| kind != "normal_part") => {
                    settings.modifying_components.push(tag.required("id")?);
                    subject = MetadataSubject::Other;
                }
                _ => subject = MetadataSubject::Other,
            }
            Ok(())
        })?;
    }
    Ok(all)
}

impl SlicerSettings {
    fn describe(&mut self, subject: &MetadataSubject, metadata: &StartTag<'_>) {
        let [key, value] = ["key", "value"].map(|name| metadata.attribute(name).unwrap_or_default());
        match (subject, &*key, &*value) {
            (MetadataSubject::Object, "name", name) => self.name = Some(name.to_owned()),
            (_, "volume_type", "ModelPart") => {}
            (MetadataSubject::Triangles(run), "volume_type", _)
            | (MetadataSubject::Triangles(run), "modifier", "1") => {
                self.modifying_triangles.push(run.clone())
            }
            _ => {}
        }
    }
}

/// Whether this `metadata` of an object says that it is one of Cura's modifiers.
pub(super) fn marks_a_modifier(metadata: &StartTag<'_>) -> bool {
    let name = metadata.attribute("name").unwrap_or_default();
    name.strip_prefix("cura:").is_some_and(|setting| CURA_MODIFIERS.contains(&setting))
        && metadata.content().eq_ignore_ascii_case("true")
}
