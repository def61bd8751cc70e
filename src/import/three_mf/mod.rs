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
use self::part::{Object, Part, Reference};
use super::{Context, Model, unsupported};
use crate::color::Paint;
use crate::error::Error;
use crate::limits;
use crate::world::{Node, Parts};

pub(super) fn read(bytes: &[u8], context: &mut Context<'_>) -> Result<Model, Error> {
    let mut package = Package::open(bytes)?;
    let root = package.root(context)?.ok_or_else(|| unsupported::archive_refusal(package.names()))?;
    let mut part = Part::new(slicer::read(&mut package, context)?);
    package.read(&root, context, |tag, context| part.take(tag, context))?;
    let (build, unit) = (std::mem::take(&mut part.build), part.unit);
    let parts = FxHashMap::from_iter([(root.clone(), part)]);
    let mut reader = Reader { package, context, parts, built: FxHashMap::default(), open: Vec::new() };
    Ok(Model::new(Node::group(reader.place_all(&build, &root)?)).in_unit(unit))
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct ObjectKey {
    part: PartName,
    id: u32,
}

/// An object, before any reference has placed it.
#[derive(Clone)]
struct Built {
    name: String,
    node: Arc<Node>,
}

struct Reader<'a, 'b> {
    package: Package<'a>,
    context: &'a mut Context<'b>,
    /// Each is read when first needed.
    parts: FxHashMap<PartName, Part>,
    built: FxHashMap<ObjectKey, Built>,
    /// The objects that are being built, outermost first.
    open: Vec<ObjectKey>,
}

impl Reader<'_, '_> {
    fn place_all(&mut self, references: &[Reference], home: &PartName) -> Result<Vec<Arc<Node>>, Error> {
        let place = |Reference { part, id, transform }: &Reference| {
            self.context.count_generated_edges(limits::EDGES_A_NODE)?;
            let Built { name, node } =
                self.object(ObjectKey { part: part.as_ref().unwrap_or(home).clone(), id: *id })?;
            if self.open.len() + node.depth >= limits::NESTING {
                return Err(too_deep(*id));
            }
            Ok(Node::new(Parts {
                name,
                kind: "object",
                transform: *transform,
                children: vec![node],
                ..Parts::default()
            }))
        };
        references.iter().map(place).collect()
    }

    fn object(&mut self, key: ObjectKey) -> Result<Built, Error> {
        if let Some(known) = self.built.get(&key) {
            return Ok(known.clone());
        }
        if self.open.contains(&key) {
            return Err(Error::new(format_args!(
                "the components form a cycle: object {} is a part of itself",
                key.id
            )));
        }
        if self.open.len() == limits::NESTING {
            return Err(too_deep(key.id));
        }
        let Object { name, color, soup, components, is_modifier, .. } = self.take_object(&key)?;
        let node = if is_modifier {
            self.context.warn(slicer::LEFT_OUT);
            Node::nothing()
        } else {
            self.open.push(key.clone());
            let children = self.place_all(&components, &key.part)?;
            self.open.pop();
            // Vertices alone are what is left of a mesh that was all modifiers, and no point cloud.
            let shape = (soup.faces.len() + soup.edges.len() > 0).then(|| self.context.mesh(soup).into());
            Node::new(Parts { paint: color.map(Paint::Rgb), shape, children, ..Parts::default() })
        };
        Ok(self.built.entry(key).or_insert(Built { name, node }).clone())
    }

    fn take_object(&mut self, ObjectKey { part: name, id }: &ObjectKey) -> Result<Object, Error> {
        if !self.parts.contains_key(name) && self.package.has(name) {
            let part = self.parts.entry(name.clone()).or_default();
            self.package.read(name, self.context, |tag, context| part.take(tag, context))?;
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
