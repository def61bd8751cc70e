//! The colours of items, and which items are invisible.

use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::{Entity, Value};
use super::exchange::{ExchangeFile, Outcome};
use crate::color::Rgb;

#[derive(Default)]
pub(super) struct Styles {
    /// By the number of the item.
    colors: FxHashMap<u64, Rgb>,
    invisible: FxHashSet<u64>,
}

impl Styles {
    pub(super) fn read<'a>(file: &'a ExchangeFile<'a>) -> Outcome<Self> {
        let mut styles = Self::default();
        for entity in file.entities() {
            match entity.name() {
                "STYLED_ITEM" | "OVER_RIDING_STYLED_ITEM" => styles.add_color(entity)?,
                "INVISIBILITY" => styles.hide(entity.attributes::<1>()?[0])?,
                _ => {}
            }
        }
        Ok(styles)
    }

    pub(super) fn color(&self, item: Entity<'_>) -> Option<Rgb> {
        self.colors.get(&item.id()).copied()
    }

    pub(super) fn is_invisible(&self, item: Entity<'_>) -> bool {
        self.invisible.contains(&item.id())
    }

    fn add_color(&mut self, styled_item: Entity<'_>) -> Outcome<()> {
        let [_, assignments, item] = styled_item.attributes()?;
        let of_surface = color_under(assignments, &SURFACE_PATH)?;
        let color = if of_surface.is_some() { of_surface } else { color_under(assignments, &CURVE_PATH)? };
        if let Some(color) = color.filter(|_| item.is_reference()) {
            let known = self.colors.entry(item.entity()?.id()).or_insert(color);
            if styled_item.name() == "OVER_RIDING_STYLED_ITEM" {
                *known = color;
            }
        }
        Ok(())
    }

    /// An item is made invisible directly, through a style of it, or through its layer.
    fn hide(&mut self, value: Value<'_>) -> Outcome<()> {
        if value.is_list() {
            return value.items()?.try_for_each(|item| self.hide(item));
        } else if !value.is_reference() {
            return Ok(());
        }
        let entity = value.entity()?;
        if let "STYLED_ITEM" | "OVER_RIDING_STYLED_ITEM" | "PRESENTATION_LAYER_ASSIGNMENT" = entity.name() {
            return self.hide(entity.attributes::<3>()?[2]);
        }
        self.invisible.insert(entity.id());
        Ok(())
    }
}

/// A type on the way from a style to its colour, and which of its attributes leads on.
struct Link {
    name: &'static str,
    attribute: usize,
}

const fn link(name: &'static str, attribute: usize) -> Link {
    Link { name, attribute }
}

const CURVE_PATH: [Link; 2] = [link("PRESENTATION_STYLE_ASSIGNMENT", 0), link("CURVE_STYLE", 3)];
const SURFACE_PATH: [Link; 9] = [
    link("PRESENTATION_STYLE_ASSIGNMENT", 0),
    link("PRESENTATION_STYLE_BY_CONTEXT", 0),
    link("SURFACE_STYLE_USAGE", 1),
    link("SURFACE_SIDE_STYLE", 1),
    link("SURFACE_STYLE_FILL_AREA", 0),
    link("FILL_AREA_STYLE", 1),
    link("FILL_AREA_STYLE_COLOUR", 1),
    link("SURFACE_STYLE_RENDERING", 1),
    link("SURFACE_STYLE_RENDERING_WITH_PROPERTIES", 1),
];

/// The first colour that the references in `value` lead to, by the links of `path`.
fn color_under(value: Value<'_>, path: &[Link]) -> Outcome<Option<Rgb>> {
    let members = if value.is_list() { value.list(Ok)? } else { vec![value] };
    for member in members.into_iter().filter(|member| member.is_reference()) {
        let entity = member.entity()?;
        let color = match entity.name() {
            "COLOUR_RGB" => {
                let [_, red, green, blue] = entity.attributes()?;
                Some(Rgb::from_unit([red.number()?, green.number()?, blue.number()?]))
            }
            // STEP's green is the pure one, which CSS calls lime.
            "DRAUGHTING_PRE_DEFINED_COLOUR" => {
                Rgb::parse(&entity.label().to_lowercase().replace("green", "lime"))
            }
            name => match path.iter().find(|link| link.name == name) {
                Some(&Link { attribute, .. }) => {
                    color_under(entity.attributes_of::<1>(name, attribute)?[0], path)?
                }
                None => None,
            },
        };
        if color.is_some() {
            return Ok(color);
        }
    }
    Ok(None)
}
