//! STEP (ISO 10303) in AP203, AP214 and AP242: the bodies of every placed part, in the file's own unit.
//!
//! This module only reads. It turns entities into B-reps, and `brep` does the geometry and the meshing.
//! The published readers either give no edges, or lose faces of common files without a word.

mod assembly;
mod body;
mod curves;
mod entity;
mod exchange;
mod nodes;
mod nurbs;
mod placement;
mod relations;
mod styles;
mod surfaces;
mod tessellated;
mod tokens;
mod topology;
mod units;

#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};
use rustc_hash::FxHashSet;

use self::assembly::Assembly;
use self::body::{Body, BodyKind, BuiltBody};
use self::exchange::{ExchangeFile, Outcome};
use self::nodes::Presence;
use self::styles::Styles;
use super::{Context, Model, Progress};
use crate::brep::Meter;
use crate::error::Error;
use crate::limits;
use crate::world::Node;

/// About how much of the time goes on indexing the text. The rest goes on the faces.
const INDEXING_SHARE: f64 = 0.1;

/// `head` is the start of a file, trimmed and in lower case.
pub(super) fn has_signature(head: &str) -> bool {
    tokens::skip_blanks(head).starts_with("iso-10303-21")
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Model, Error> {
    read_model(text, context).map_err(|fault| Error::at(text, fault.offset, fault.cause))
}

fn read_model(text: &str, context: &mut Context<'_>) -> Outcome<Model> {
    let progress = context.progress;
    let file = ExchangeFile::parse(text, |item, done| progress.report(item, || INDEXING_SHARE * done))?;
    let (assembly, styles) = rayon::join(|| Assembly::read(&file), || Styles::read(&file));
    let (assembly, styles) = (assembly?, styles?);
    let presences = nodes::presences(&assembly, &styles);

    let faces = file.entities().filter(|entity| entity.name().ends_with("_FACE")).count();
    let meter = LoadMeter { progress, faces, faces_done: AtomicUsize::new(0), elements: AtomicUsize::new(0) };
    let build = |(body, presence): (&Body<'_>, &Presence)| match presence {
        Presence::Superseded => Ok(BuiltBody { node: Node::nothing(), warnings: Vec::new() }),
        Presence::Shown | Presence::Hidden => body.build(&styles, &meter),
    };
    // Every result is kept, so that the fault that is reported is the first in the file at any thread count.
    let built: Vec<Outcome<BuiltBody>> = assembly.bodies.par_iter().zip(&presences).map(build).collect();
    let mut bodies = Vec::with_capacity(built.len());
    for body in built {
        let BuiltBody { node, warnings } = body?;
        warnings.into_iter().for_each(|warning| context.warn(warning));
        bodies.push(node);
    }
    warn_of_omissions(&file, &assembly, &presences, context)?;
    Ok(Model::new(nodes::tree(&assembly, &bodies, &presences)).in_unit(assembly.unit).with_z_up())
}

fn warn_of_omissions<'a>(
    file: &'a ExchangeFile<'a>,
    assembly: &Assembly<'a>,
    presences: &[Presence],
    context: &mut Context<'_>,
) -> Outcome<()> {
    assembly.warnings.iter().for_each(|warning| context.warn(warning));
    for (body, _) in
        assembly.bodies.iter().zip(presences).filter(|(_, presence)| **presence == Presence::Hidden)
    {
        context.warn(match body.kind {
            BodyKind::Curves => {
                "annotation and construction curves start hidden; the viewer's tree can show them".to_owned()
            }
            _ => format!("the file marks #{} as invisible, so it starts hidden", body.item.id()),
        });
    }
    let placed: FxHashSet<u64> = assembly.bodies.iter().map(|body| body.item.id()).collect();
    let mut has_annotations = false;
    for entity in file.entities() {
        let id = entity.id();
        match entity.name() {
            "DOCUMENT_FILE" => {
                let name = entity.attributes::<1>()?[0].string();
                context.warn(format!("#{id} refers to another file, {name}, which was not read"));
            }
            name if topology::SOLID_TYPES.contains(&name) && !placed.contains(&id) => {
                context.warn(format!("solid #{id} is in no part's shape, and was left out"));
            }
            "DRAUGHTING_CALLOUT" | "ANNOTATION_PLANE" if !std::mem::replace(&mut has_annotations, true) => {
                context.warn(format!("dimensions and tolerances, such as #{id}, are not drawn"));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Shows the progress of meshing, and holds the whole file to the limit on generated geometry.
struct LoadMeter<'a> {
    progress: &'a Progress,
    faces: usize,
    faces_done: AtomicUsize,
    elements: AtomicUsize,
}

impl Meter for LoadMeter<'_> {
    fn admit(&self, elements: usize) -> bool {
        (self.elements.fetch_add(elements, Ordering::Relaxed) + elements) as u64 <= limits::GENERATED
    }

    fn finish_face(&self) {
        let done = self.faces_done.fetch_add(1, Ordering::Relaxed) as f64 / self.faces.max(1) as f64;
        self.progress.set(INDEXING_SHARE + (1.0 - INDEXING_SHARE) * done.min(1.0));
    }
}
