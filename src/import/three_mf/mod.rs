//! 3MF: the items of the build, in the file's own unit, with each object built once.

mod package;
mod part;
mod slicer;
mod xml;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::package::{Package, PartName};
use self::part::{ModelPart, ObjectReference, ObjectResource};
use super::{Context, Model, gcode, unsupported};
use crate::color::Paint;
use crate::error::Error;
use crate::limits;
use crate::world::{Node, Parts};

pub(super) fn read(bytes: &[u8], context: &mut Context<'_>) -> Result<Model, Error> {
    let mut package = Package::open(bytes)?;
    // A slicer may strip the meshes from a file that it has sliced, and leave G-code for each plate.
    let mut plates: Vec<PartName> = package
        .names()
        .filter(|name| name.ends_with(".gcode"))
        .map(|name| PartName(name.to_owned()))
        .collect();
    plates.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
    let build = read_build(&mut package, context);
    let Some(plate) =
        plates.first().filter(|_| !build.as_ref().is_ok_and(|model| !model.node.counts.is_empty()))
    else {
        return build;
    };
    if plates.len() > 1 {
        context.warn(format!("only the first of its {} plates is drawn", plates.len()));
    }
    package.read_text(plate, context, gcode::read)
}

fn read_build(package: &mut Package<'_>, context: &mut Context<'_>) -> Result<Model, Error> {
    let root = package.root(context)?.ok_or_else(|| unsupported::archive_refusal(package.names()))?;
    let mut part = ModelPart::new(slicer::read(package, context)?);
    package.read(&root, context, |tag, context| part.read_tag(tag, context))?;
    let build = std::mem::take(&mut part.build);
    let unit = part.unit;
    let parts = FxHashMap::from_iter([(root.clone(), part)]);
    let mut builder =
        ObjectBuilder { package, context, parts, built: FxHashMap::default(), ancestors: Vec::new() };
    Ok(Model::new(Node::group(builder.place_all(&build, &root)?)).in_unit(unit))
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct ObjectKey {
    part: PartName,
    id: u32,
}

/// An object, before any reference has placed it.
#[derive(Clone)]
struct BuiltObject {
    name: String,
    node: Arc<Node>,
}

struct ObjectBuilder<'a, 'b, 'c> {
    package: &'a mut Package<'c>,
    context: &'a mut Context<'b>,
    /// The model parts read so far. A part is read when one of its objects is first needed.
    parts: FxHashMap<PartName, ModelPart>,
    built: FxHashMap<ObjectKey, BuiltObject>,
    /// The objects that are being built, outermost first.
    ancestors: Vec<ObjectKey>,
}

impl ObjectBuilder<'_, '_, '_> {
    fn place_all(
        &mut self,
        references: &[ObjectReference],
        home: &PartName,
    ) -> Result<Vec<Arc<Node>>, Error> {
        let place = |ObjectReference { part, id, transform }: &ObjectReference| {
            self.context.count_generated_edges(limits::EDGES_PER_NODE)?;
            let BuiltObject { name, node } =
                self.object(ObjectKey { part: part.as_ref().unwrap_or(home).clone(), id: *id })?;
            if self.ancestors.len() + node.depth >= limits::NESTING {
                return Err(too_deep(*id));
            }
            let children = vec![node];
            Ok(Node::new(Parts { name, kind: "object", transform: *transform, children, ..Parts::default() }))
        };
        references.iter().map(place).collect()
    }

    fn object(&mut self, key: ObjectKey) -> Result<BuiltObject, Error> {
        if let Some(known) = self.built.get(&key) {
            return Ok(known.clone());
        }
        if self.ancestors.contains(&key) {
            let cause = format!("the components form a cycle: object {} is a part of itself", key.id);
            return Err(Error::new(cause));
        }
        if self.ancestors.len() == limits::NESTING {
            return Err(too_deep(key.id));
        }
        let ObjectResource { name, color, soup, components, is_modifier, .. } = self.take_object(&key)?;
        let node = if is_modifier {
            self.context.warn(slicer::MODIFIER_WARNING);
            Node::nothing()
        } else {
            self.ancestors.push(key.clone());
            let children = self.place_all(&components, &key.part)?;
            self.ancestors.pop();
            // Vertices without faces are the remains of a mesh that was all modifiers, not a point cloud.
            let shape = (soup.faces.len() + soup.edges.len() > 0).then(|| self.context.mesh(soup).into());
            Node::new(Parts { paint: color.map(Paint::Rgb), shape, children, ..Parts::default() })
        };
        Ok(self.built.entry(key).or_insert(BuiltObject { name, node }).clone())
    }

    fn take_object(&mut self, ObjectKey { part: name, id }: &ObjectKey) -> Result<ObjectResource, Error> {
        if !self.parts.contains_key(name) && self.package.has(name) {
            let part = self.parts.entry(name.clone()).or_default();
            self.package.read(name, self.context, |tag, context| part.read_tag(tag, context))?;
        }
        let object = self.parts.get_mut(name).and_then(|part| part.objects.remove(id));
        object.ok_or_else(|| {
            Error::new(format_args!("the file refers to object {id} of {}, which it does not have", name.0))
        })
    }
}

fn too_deep(id: u32) -> Error {
    Error::new(limits::too_deep(&format!("object {id}"), limits::NESTING))
}
