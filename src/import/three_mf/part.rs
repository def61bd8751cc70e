//! One model part of a package: its objects, and the items of its build.

use glam::{DAffine3, DMat4, dvec4};
use rustc_hash::FxHashMap;

use super::package::PartName;
use super::slicer::{self, Settings};
use super::xml::Tag;
use crate::color::Rgb;
use crate::error::Error;
use crate::geometry::Soup;
use crate::import::Context;
use crate::unit::Unit;

/// A component, or an item of the build.
#[derive(Clone)]
pub(super) struct Reference {
    /// If the object is in another part than this.
    pub(super) part: Option<PartName>,
    pub(super) id: u32,
    pub(super) transform: DMat4,
}

#[derive(Default)]
pub(super) struct Object {
    pub(super) name: String,
    pub(super) color: Option<Rgb>,
    pub(super) soup: Soup,
    pub(super) components: Vec<Reference>,
    pub(super) is_modifier: bool,
    /// The group of properties that its triangles use unless they name one.
    group: Option<u32>,
    triangles_seen: usize,
    settings: Settings,
}

#[derive(Default)]
pub(super) struct Part {
    pub(super) objects: FxHashMap<u32, Object>,
    pub(super) build: Vec<Reference>,
    pub(super) unit: Option<Unit>,
    /// For objects that are yet to come.
    settings: FxHashMap<u32, Settings>,
    colors: FxHashMap<u32, Vec<Option<Rgb>>>,
    /// The id of the object or the group of colours in hand.
    resource: u32,
}

impl Part {
    pub(super) fn new(settings: FxHashMap<u32, Settings>) -> Self {
        Self { settings, ..Self::default() }
    }

    pub(super) fn take(&mut self, tag: &Tag<'_>, context: &mut Context<'_>) -> Result<(), Error> {
        match tag.name() {
            "basematerials" | "colorgroup" => self.resource = tag.required("id")?,
            "base" | "color" => {
                let color =
                    tag.text("displaycolor").or(tag.text("color")).and_then(|written| Rgb::parse(&written));
                // Grey is what programs write for an object that was given no colour.
                self.colors.entry(self.resource).or_default().push(color.filter(|color| !color.is_grey()));
            }
            "model" => self.unit = unit(tag.text("unit").as_deref()),
            "object" => self.start_object(tag)?,
            "item" => self.build.push(reference(tag)?),
            "triangle" => self.triangle(tag, context)?,
            name @ ("booleanshape" | "displacementmesh" | "levelset" | "slicestack") => {
                context.warn(format!("its `{name}` elements were left out"))
            }
            _ => self.objects.get_mut(&self.resource).map_or(Ok(()), |object| object.take(tag, context))?,
        }
        Ok(())
    }

    fn color(&self, group: Option<u32>, index: Option<usize>) -> Option<Rgb> {
        *self.colors.get(&group?)?.get(index?)?
    }

    fn start_object(&mut self, tag: &Tag<'_>) -> Result<(), Error> {
        self.resource = tag.required("id")?;
        let (group, mut settings) =
            (tag.optional("pid")?, self.settings.remove(&self.resource).unwrap_or_default());
        let name =
            settings.name.take().or(tag.text("name").map(String::from)).filter(|name| !name.is_empty());
        let object = Object {
            name: name.unwrap_or(self.resource.to_string()),
            color: self.color(group, tag.optional("pindex")?),
            is_modifier: tag.text("type").is_some_and(|kind| kind == "other"),
            group,
            settings,
            ..Object::default()
        };
        self.objects.insert(self.resource, object);
        Ok(())
    }

    fn triangle(&mut self, tag: &Tag<'_>, context: &mut Context<'_>) -> Result<(), Error> {
        let mut colors = [None; 3];
        if !self.colors.is_empty() {
            let group =
                tag.optional("pid")?.or(self.objects.get(&self.resource).and_then(|object| object.group));
            let first = tag.optional("p1")?;
            colors = [first, tag.optional("p2")?.or(first), tag.optional("p3")?.or(first)]
                .map(|index| self.color(group, index));
        }
        let Some(object) = self.objects.get_mut(&self.resource) else { return Ok(()) };
        object.triangles_seen += 1;
        if object.settings.modifying_triangles.iter().any(|run| run.contains(&(object.triangles_seen - 1))) {
            context.warn(slicer::LEFT_OUT);
            return Ok(());
        }
        let corners = [object.corner(tag, "v1")?, object.corner(tag, "v2")?, object.corner(tag, "v3")?];
        object.soup.add_face(&corners);
        for (corner, color) in corners.into_iter().zip(colors) {
            color.into_iter().for_each(|color| object.soup.tint(&[corner], color));
        }
        // Corners are shared, so without one for itself a late colour might not show at all.
        if let (Some(own), Some(color)) = (object.soup.colors.get_mut(corners[0] as usize), colors[0]) {
            *own = Some(color);
        }
        Ok(())
    }
}

impl Object {
    fn take(&mut self, tag: &Tag<'_>, context: &mut Context<'_>) -> Result<(), Error> {
        match tag.name() {
            "vertex" => {
                _ = self
                    .soup
                    .add_vertex(dvec4(tag.required("x")?, tag.required("y")?, tag.required("z")?, 1.0), None)
            }
            "beam" => self.soup.edges.push([self.corner(tag, "v1")?, self.corner(tag, "v2")?]),
            "component" => match reference(tag)? {
                component if self.settings.modifying_components.contains(&component.id) => {
                    context.warn(slicer::LEFT_OUT)
                }
                component => self.components.push(component),
            },
            "metadata" => self.is_modifier |= slicer::marks_a_modifier(tag),
            _ => {}
        }
        Ok(())
    }

    fn corner(&self, tag: &Tag<'_>, name: &str) -> Result<u32, Error> {
        let (index, count): (u32, usize) = (tag.required(name)?, self.soup.vertices.len());
        match (index as usize) < count {
            true => Ok(index),
            false => {
                Err(tag
                    .error(&format!("vertex index {index} is out of range: the object has {count} vertices")))
            }
        }
    }
}

fn reference(tag: &Tag<'_>) -> Result<Reference, Error> {
    let affine = |written: &str| {
        let numbers: Vec<f64> = written.split_whitespace().map(str::parse).collect::<Result<_, _>>().ok()?;
        Some(DMat4::from(DAffine3::from_cols_array(&numbers.try_into().ok()?))).filter(DMat4::is_finite)
    };
    let transform = tag
        .text("transform")
        .filter(|written| !written.is_empty())
        .map_or(Some(DMat4::IDENTITY), |written| affine(&written));
    Ok(Reference {
        part: tag.text("path").map(|path| PartName::new(&path)),
        id: tag.required("objectid")?,
        transform: transform.ok_or_else(|| tag.error("a transform needs 12 finite numbers"))?,
    })
}

fn unit(name: Option<&str>) -> Option<Unit> {
    Some(match name {
        Some("micron") => Unit::MICROMETRE,
        Some("millimeter") | None => Unit::MILLIMETRE,
        Some("centimeter") => Unit::CENTIMETRE,
        Some("meter") => Unit::METRE,
        Some("inch") => Unit::INCH,
        Some("foot") => Unit::FOOT,
        Some(_) => return None,
    })
}
