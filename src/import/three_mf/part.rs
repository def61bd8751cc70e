//! One model part of a package: its objects, and the items of its build.

use glam::{DAffine3, DMat4, dvec4};
use rustc_hash::FxHashMap;

use super::package::PartName;
use super::slicer::{self, SlicerSettings};
use super::xml::StartTag;
use crate::color::Rgb;
use crate::error::Error;
use crate::geometry::Soup;
use crate::import::Context;
use crate::unit::Unit;

/// A component, or an item of the build.
#[derive(Clone)]
pub(super) struct ObjectReference {
    /// The part that holds the object, if that is not the part that holds this reference.
    pub(super) part: Option<PartName>,
    pub(super) id: u32,
    pub(super) transform: DMat4,
}

#[derive(Default)]
pub(super) struct ObjectResource {
    pub(super) name: String,
    pub(super) color: Option<Rgb>,
    pub(super) soup: Soup,
    pub(super) components: Vec<ObjectReference>,
    pub(super) is_modifier: bool,
    /// The property group of those of the object's triangles that name none.
    group: Option<u32>,
    triangles_seen: usize,
    settings: SlicerSettings,
}

#[derive(Default)]
pub(super) struct ModelPart {
    pub(super) objects: FxHashMap<u32, ObjectResource>,
    pub(super) build: Vec<ObjectReference>,
    pub(super) unit: Option<Unit>,
    /// The slicer's settings for the objects that have not been read yet.
    settings: FxHashMap<u32, SlicerSettings>,
    colors: FxHashMap<u32, Vec<Option<Rgb>>>,
    /// The id of the current object or colour group.
    resource: u32,
}

impl ModelPart {
    pub(super) fn new(settings: FxHashMap<u32, SlicerSettings>) -> Self {
        Self { settings, ..Self::default() }
    }

    pub(super) fn read_tag(&mut self, tag: &StartTag<'_>, context: &mut Context<'_>) -> Result<(), Error> {
        match tag.name() {
            "basematerials" | "colorgroup" => self.resource = tag.required("id")?,
            "base" | "color" => {
                let color = tag
                    .attribute("displaycolor")
                    .or(tag.attribute("color"))
                    .and_then(|written| Rgb::parse(&written));
                // Grey is what programs write for an object that was given no colour.
                self.colors.entry(self.resource).or_default().push(color.filter(|color| !color.is_grey()));
            }
            "model" => self.unit = unit(tag.attribute("unit").as_deref()),
            "object" => self.start_object(tag)?,
            "item" => self.build.push(reference(tag)?),
            "triangle" => self.triangle(tag, context)?,
            name @ ("booleanshape" | "displacementmesh" | "levelset" | "slicestack") => {
                context.warn(format!("its `{name}` elements were left out"))
            }
            _ => {
                if let Some(object) = self.objects.get_mut(&self.resource) {
                    object.read_tag(tag, context)?;
                }
            }
        }
        Ok(())
    }

    fn color(&self, group: Option<u32>, index: Option<usize>) -> Option<Rgb> {
        *self.colors.get(&group?)?.get(index?)?
    }

    fn start_object(&mut self, tag: &StartTag<'_>) -> Result<(), Error> {
        self.resource = tag.required("id")?;
        let group = tag.optional("pid")?;
        let mut settings = self.settings.remove(&self.resource).unwrap_or_default();
        let name =
            settings.name.take().or(tag.attribute("name").map(String::from)).filter(|name| !name.is_empty());
        let object = ObjectResource {
            name: name.unwrap_or(self.resource.to_string()),
            color: self.color(group, tag.optional("pindex")?),
            is_modifier: tag.attribute("type").is_some_and(|kind| kind == "other"),
            group,
            settings,
            ..ObjectResource::default()
        };
        self.objects.insert(self.resource, object);
        Ok(())
    }

    fn triangle(&mut self, tag: &StartTag<'_>, context: &mut Context<'_>) -> Result<(), Error> {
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
            context.warn(slicer::MODIFIER_WARNING);
            return Ok(());
        }
        let corners = [object.corner(tag, "v1")?, object.corner(tag, "v2")?, object.corner(tag, "v3")?];
        object.soup.add_face(&corners);
        for (corner, color) in corners.into_iter().zip(colors) {
            if let Some(color) = color {
                object.soup.tint(&[corner], color);
            }
        }
        // `tint` colours only uncoloured corners. Overwrite one, or a triangle with shared corners might not
        // show.
        if let (Some(own), Some(color)) = (object.soup.colors.get_mut(corners[0] as usize), colors[0]) {
            *own = Some(color);
        }
        Ok(())
    }
}

impl ObjectResource {
    fn read_tag(&mut self, tag: &StartTag<'_>, context: &mut Context<'_>) -> Result<(), Error> {
        match tag.name() {
            "vertex" => {
                let position = dvec4(tag.required("x")?, tag.required("y")?, tag.required("z")?, 1.0);
                self.soup.add_vertex(position, None);
            }
            "beam" => self.soup.edges.push([self.corner(tag, "v1")?, self.corner(tag, "v2")?]),
            "component" => match reference(tag)? {
                component if self.settings.modifying_components.contains(&component.id) => {
                    context.warn(slicer::MODIFIER_WARNING)
                }
                component => self.components.push(component),
            },
            "metadata" => self.is_modifier |= slicer::marks_a_modifier(tag),
            _ => {}
        }
        Ok(())
    }

    fn corner(&self, tag: &StartTag<'_>, name: &str) -> Result<u32, Error> {
        let index: u32 = tag.required(name)?;
        let count = self.soup.vertices.len();
        if index as usize >= count {
            let cause = format!("vertex index {index} is out of range: the object has {count} vertices");
            return Err(tag.error(&cause));
        }
        Ok(index)
    }
}

fn reference(tag: &StartTag<'_>) -> Result<ObjectReference, Error> {
    let affine = |written: &str| {
        let numbers: Vec<f64> = written.split_whitespace().map(str::parse).collect::<Result<_, _>>().ok()?;
        let matrix = DMat4::from(DAffine3::from_cols_array(&numbers.try_into().ok()?));
        matrix.is_finite().then_some(matrix)
    };
    let written = tag.attribute("transform").unwrap_or_default();
    let transform = if written.is_empty() { Some(DMat4::IDENTITY) } else { affine(&written) };
    Ok(ObjectReference {
        part: tag.attribute("path").map(|path| PartName::new(&path)),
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
