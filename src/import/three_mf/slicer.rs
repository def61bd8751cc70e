//! What slicers keep beside the model: the names of objects, and which volumes only modify a print.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::package::{Package, PartName};
use super::xml::Tag;
use crate::error::Error;
use crate::import::Context;

/// Those of PrusaSlicer, and of Bambu Studio and OrcaSlicer.
const SETTINGS: [&str; 2] = ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"];
/// Cura marks an object in the model itself, by one of these.
const CURA_MODIFIERS: [&str; 4] = ["infill_mesh", "cutting_mesh", "anti_overhang_mesh", "support_mesh"];

pub(super) const LEFT_OUT: &str = "its modifiers, negative volumes and support markers were left out";

/// For one object of the root part.
#[derive(Default)]
pub(super) struct Settings {
    pub(super) name: Option<String>,
    /// PrusaSlicer's modifiers are runs of the object's triangles.
    pub(super) modifying_triangles: Vec<RangeInclusive<usize>>,
    /// Bambu Studio's are components, by the id of their object.
    pub(super) modifying_components: Vec<u32>,
}

/// What the `metadata` that comes next describes.
enum Subject {
    Object,
    Triangles(RangeInclusive<usize>),
    Other,
}

pub(super) fn read(
    package: &mut Package<'_>,
    context: &mut Context<'_>,
) -> Result<FxHashMap<u32, Settings>, Error> {
    let mut all: FxHashMap<u32, Settings> = FxHashMap::default();
    for part in SETTINGS {
        let (mut object, mut subject) = (0, Subject::Other);
        package.read(&PartName::new(part), context, |tag, _| {
            let settings = all.entry(object).or_default();
            match tag.name() {
                "object" => (object, subject) = (tag.required("id")?, Subject::Object),
                "volume" => subject = Subject::Triangles(tag.required("firstid")?..=tag.required("lastid")?),
                "metadata" => settings.describe(&subject, tag),
                "part" if tag.text("subtype").is_some_and(|kind| kind != "normal_part") => {
                    settings.modifying_components.push(tag.required("id")?);
                    subject = Subject::Other;
                }
                _ => subject = Subject::Other,
            }
            Ok(())
        })?;
    }
    Ok(all)
}

impl Settings {
    fn describe(&mut self, subject: &Subject, metadata: &Tag<'_>) {
        let [key, value] = ["key", "value"].map(|name| metadata.text(name).unwrap_or_default());
        match (subject, &*key, &*value) {
            (Subject::Object, "name", name) => self.name = Some(name.to_owned()),
            (_, "volume_type", "ModelPart") => {}
            (Subject::Triangles(run), "volume_type", _) | (Subject::Triangles(run), "modifier", "1") => {
                self.modifying_triangles.push(run.clone())
            }
            _ => {}
        }
    }
}

/// Whether this `metadata` of an object says that it is one of Cura's modifiers.
pub(super) fn marks_a_modifier(metadata: &Tag<'_>) -> bool {
    let name = metadata.text("name").unwrap_or_default();
    name.strip_prefix("cura:").is_some_and(|setting| CURA_MODIFIERS.contains(&setting))
        && metadata.content().eq_ignore_ascii_case("true")
}
