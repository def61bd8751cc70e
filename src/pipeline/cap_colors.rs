//! Telling the cut parts of an assembly apart. Parts that may touch get different colours, as countries on a map do.
//!
//! All the parts are coloured at once, whether they are in view or not, so that no colour changes as the camera moves.

use rustc_hash::FxHashMap;

use super::cap_cache::CutCopy;
use super::frame::Frame;
use super::item::Item;
use crate::clip::{Scope, Volume};
use crate::color::{Role, SECTION_ROLES};
use crate::geometry::Aabb;
use crate::world::{Counts, NodePath, Placement, Shape, Visitor, walk};

/// Parts beyond this number all get the first colour, so that a huge assembly does not slow the frame.
const MAX_PARTS: usize = 500;
const MAX_HULLS: usize = 20_000;

/// The colour of the cut through one copy of a mesh.
pub(super) fn role_of(item: &Item<'_>) -> Role {
    if !item.frame.plan.caps_cuts {
        return Role::Section;
    }
    let roles = item.frame.caps.roles.get_or_init(|| of_parts(item.frame));
    roles.get(&CutCopy::new(item.path, &item.place.to_world)).copied().unwrap_or(Role::Section)
}

fn of_parts(frame: &Frame<'_>) -> FxHashMap<CutCopy, Role> {
    let mut search = CutParts { parts: Vec::new(), hulls_left: MAX_HULLS };
    walk(&frame.world.root, frame.view.time, frame.view.section.with_both_bodies(), &mut search);
    // The largest parts have the most neighbours, so they choose first.
    search.parts.sort_by(|a, b| b.hull.size().length().total_cmp(&a.hull.size().length()));
    let mut choices: Vec<usize> = Vec::new();
    for part in &search.parts {
        let mut conflicts = [0.0; SECTION_ROLES.len()];
        for (earlier, &choice) in search.parts.iter().zip(&choices) {
            conflicts[choice] += contact(&part.hull, &earlier.hull);
        }
        choices
            .push((0..conflicts.len()).min_by(|&a, &b| conflicts[a].total_cmp(&conflicts[b])).unwrap_or(0));
    }
    search.parts.into_iter().zip(choices).map(|(part, choice)| (part.copy, SECTION_ROLES[choice])).collect()
}

/// How much two parts may touch: the diagonal of the box that their boxes share.
fn contact(a: &Aabb, b: &Aabb) -> f64 {
    /// Parts that are apart by less than this share of the first one's size look as if they touched.
    const CLEARANCE: f64 = 0.01;
    let a = a.grown(CLEARANCE * a.size().length());
    let shared = a.max.min(b.max) - a.min.max(b.min);
    if shared.min_element() >= 0.0 { shared.length() } else { 0.0 }
}

struct CutPart {
    copy: CutCopy,
    /// In the world's coordinates.
    hull: Aabb,
}

struct CutParts {
    parts: Vec<CutPart>,
    hulls_left: usize,
}

fn within(volume: &Volume, hull: &Aabb) -> Volume {
    if hull.is_bounded() { volume.within(&hull.padded().corners()) } else { volume.clone() }
}

impl Visitor<'_> for CutParts {
    fn admit(&mut self, place: &Placement, _: NodePath<'_>, hull: &Aabb, counts: Counts) -> Option<Scope> {
        self.hulls_left = self.hulls_left.checked_sub(1)?;
        let volume = within(&place.scope.volume, hull);
        let may_be_cut = volume.has_walls() || (volume.is_everything() && counts.clips > 0);
        (may_be_cut && counts.faces > 0 && self.parts.len() < MAX_PARTS).then(|| Scope::untested(volume))
    }

    fn shape(&mut self, place: &Placement, path: NodePath<'_>, shape: &Shape) {
        if let Some(mesh) = shape.faces()
            && self.parts.len() < MAX_PARTS
            && within(&place.scope.volume, &mesh.hull()).has_walls()
        {
            let to_world = &place.to_world;
            self.parts.push(CutPart {
                copy: CutCopy::new(path, to_world),
                hull: mesh.hull().transformed(to_world),
            });
        }
    }
}
