//! The records of a drawing, sorted into its layers, its blocks and the entities to draw.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::code_page::unescaped;
use super::color::EntityColor;
use super::record::Record;
use crate::color::Paint;
use crate::error::Error;
use crate::import::Context;
use crate::import::text::error_at_end;

const FROZEN: i64 = 1;
const EXTERNAL: i64 = 4;

/// The name of a layer or a block, in upper case since DXF ignores the case of names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SymbolName(String);

impl SymbolName {
    pub(super) fn new(written: &str) -> Self {
        Self(unescaped(written).to_uppercase())
    }

    /// Within a block, an entity on layer 0 takes the layer of each reference to the block.
    pub(super) fn is_layer_0(&self) -> bool {
        self.0 == "0"
    }
}

pub(super) struct LayerEntry {
    pub(super) name: String,
    pub(super) paint: Paint,
    pub(super) is_off: bool,
    /// Unlike a layer that is only off, a frozen layer hides the whole of a block that is inserted on it.
    pub(super) is_frozen: bool,
    pub(super) is_dashed: bool,
}

impl LayerEntry {
    /// The defaults for a layer that the drawing uses without declaring it.
    pub(super) fn undeclared(name: &str) -> Self {
        let name = unescaped(name);
        Self { name, paint: Paint::default(), is_off: false, is_frozen: false, is_dashed: false }
    }
}

pub(super) struct BlockDefinition<'a> {
    pub(super) base: DVec3,
    pub(super) entities: Vec<Entity<'a>>,
}

pub(super) struct Entity<'a> {
    pub(super) record: Record<'a>,
    /// The vertices of a polyline, or the attributes of a block's reference.
    pub(super) subentities: Vec<Record<'a>>,
}

#[derive(Default)]
pub(super) struct DxfDocument<'a> {
    pub(super) layers: FxHashMap<SymbolName, LayerEntry>,
    /// External references, which stand for other files, are left out.
    pub(super) blocks: FxHashMap<SymbolName, BlockDefinition<'a>>,
    /// The entities of model space or, if it has none, of the first sheet in paper space that has some.
    pub(super) entities: Vec<Entity<'a>>,
    pub(super) objects: Objects<'a>,
    /// The entities of each sheet in paper space, starting with the one that was open when the file was saved.
    layouts: Vec<Vec<Entity<'a>>>,
}

/// The records that entities refer to, by their handles.
pub(super) type Objects<'a> = FxHashMap<&'a str, Record<'a>>;

impl<'a> DxfDocument<'a> {
    pub(super) fn new(
        source: &str,
        records: &[Record<'a>],
        context: &mut Context<'_>,
    ) -> Result<Self, Error> {
        let mut document = Self::default();
        let mut has_whole_entities = false;
        for section in records.chunk_by(|_, next| !next.is("SECTION")) {
            let content = section[1..].split(|record| record.is("ENDSEC")).next().unwrap_or_default();
            match section[0].text(2).unwrap_or_default().to_uppercase().as_str() {
                "TABLES" => {
                    for &layer in content.iter().filter(|record| record.is("LAYER")) {
                        document.add_layer(layer);
                    }
                    document.add_objects(content);
                }
                "OBJECTS" => document.add_objects(content),
                "BLOCKS" => {
                    for block in content.chunk_by(|_, next| !next.is("BLOCK")) {
                        document.add_block(block);
                    }
                }
                "ENTITIES" => {
                    has_whole_entities = content.len() + 1 < section.len();
                    document.entities.extend(entities(content));
                }
                _ => {}
            }
        }
        if !has_whole_entities && !source.trim_end().ends_with("EOF") {
            let cause = "the file is truncated: it ends before the end of its ENTITIES section";
            return Err(error_at_end(source, cause));
        }
        document.choose_space(context);
        Ok(document)
    }

    fn choose_space(&mut self, context: &mut Context<'_>) {
        let on_paper = self.entities.extract_if(.., |entity| entity.record.integer(67) == 1).collect();
        self.layouts.insert(0, on_paper);
        let has_open_sheet = self.layouts[0].iter().any(|entity| !entity.record.is("VIEWPORT"));
        self.layouts.retain(|layout| layout.iter().any(|entity| !entity.record.is("VIEWPORT")));
        if !self.entities.is_empty() && has_open_sheet {
            context.warn("what is in its paper space was left out");
        } else if self.entities.is_empty() && !self.layouts.is_empty() {
            if self.layouts.len() > 1 {
                context.warn(format!("only the first of its {} layouts is drawn", self.layouts.len()));
            }
            self.entities = self.layouts.swap_remove(0);
        }
    }

    fn add_objects(&mut self, records: &[Record<'a>]) {
        self.objects.extend(records.iter().filter_map(|&record| Some((record.text(5)?, record))));
    }

    fn add_layer(&mut self, record: Record<'_>) {
        let name = record.text(2).unwrap_or_default();
        let layer = LayerEntry {
            paint: EntityColor::of(record).paint().unwrap_or_default(),
            is_off: record.number(62) < 0.0,
            is_frozen: record.has_flag(70, FROZEN),
            is_dashed: is_dashed(record).unwrap_or(false),
            ..LayerEntry::undeclared(name)
        };
        self.layers.insert(SymbolName::new(name), layer);
    }

    fn add_block(&mut self, records: &[Record<'a>]) {
        let head = records[0];
        let name = SymbolName::new(head.text(2).unwrap_or_default());
        if name.0 == "*MODEL_SPACE" || name.0 == "$MODEL_SPACE" {
            self.entities.extend(entities(&records[1..]));
        } else if name.0.starts_with("*PAPER_SPACE") || name.0 == "$PAPER_SPACE" {
            self.layouts.push(entities(&records[1..]));
        } else if head.is("BLOCK") && !(head.has_flag(70, EXTERNAL) && records.len() <= 2) {
            let base = if head.point(10).is_finite() { head.point(10) } else { DVec3::ZERO };
            self.blocks.insert(name, BlockDefinition { base, entities: entities(&records[1..]) });
        }
    }
}

/// Whether a layer or an entity has a line type with gaps, or `None` if it takes its layer's line type.
pub(super) fn is_dashed(record: Record<'_>) -> Option<bool> {
    match record.text(6)?.to_uppercase().as_str() {
        "BYLAYER" => None,
        name => Some(!matches!(name, "" | "CONTINUOUS" | "BYBLOCK" | "SOLID")),
    }
}

fn entities<'a>(records: &[Record<'a>]) -> Vec<Entity<'a>> {
    let drawn: Vec<Record<'a>> =
        records.iter().copied().filter(|record| !record.is("SEQEND") && !record.is("ENDBLK")).collect();
    let families = drawn.chunk_by(|_, next| next.is("VERTEX") || next.is("ATTRIB"));
    families.map(|family| Entity { record: family[0], subentities: family[1..].to_vec() }).collect()
}
