//! An assembly as a tree of nodes. A part is built once, however often it is placed.

use std::sync::Arc;

use glam::{DMat4, DVec3};

use super::assembly::{Assembly, Part};
use super::body::BodyKind;
use super::styles::Styles;
use crate::world::{Node, Parts};

/// Whether a body is drawn from the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    Shown,
    /// It is in the viewer's tree, where it can be shown.
    Hidden,
    /// Its part has the same shape with true surfaces.
    Superseded,
}

/// The presence of each body. Curves beside solids are annotation or construction, and start hidden.
pub(super) fn presences(assembly: &Assembly<'_>, styles: &Styles) -> Vec<Presence> {
    let bodies = &assembly.bodies;
    let is_visible = |index: usize| {
        !styles.is_invisible(bodies[index].item) && !styles.is_invisible(bodies[index].representation)
    };
    // Of these ranks, only the highest that the file has is shown. So the first picture is never blank.
    let rank = |index: usize| [bodies[index].kind != BodyKind::Curves, is_visible(index)];
    let highest = (0..bodies.len()).map(rank).max();
    let presence =
        |index: usize| if Some(rank(index)) == highest { Presence::Shown } else { Presence::Hidden };
    let mut presences: Vec<Presence> = (0..bodies.len()).map(presence).collect();
    for part in &assembly.parts {
        if part
            .bodies
            .iter()
            .any(|&body| bodies[body].kind == BodyKind::Exact && presences[body] == Presence::Shown)
        {
            for &body in &part.bodies {
                if matches!(bodies[body].kind, BodyKind::Tessellated | BodyKind::Triangles) {
                    presences[body] = Presence::Superseded;
                }
            }
        }
    }
    presences
}

/// `bodies` and `presences` have an entry for each body of the assembly.
pub(super) fn tree(assembly: &Assembly<'_>, bodies: &[Arc<Node>], presences: &[Presence]) -> Arc<Node> {
    let mut contents: Vec<Arc<Node>> = Vec::with_capacity(assembly.parts.len());
    let placed = |contents: &[Arc<Node>], part: usize, transform: DMat4| {
        let Part { name, components, .. } = &assembly.parts[part];
        let kind = if components.is_empty() { "part" } else { "assembly" };
        let name = if name.is_empty() { kind } else { name }.to_owned();
        Node::new(Parts {
            name,
            kind,
            transform,
            children: vec![Arc::clone(&contents[part])],
            ..Parts::default()
        })
    };
    for part in &assembly.parts {
        let kept = || part.bodies.iter().copied().filter(|&body| presences[body] != Presence::Superseded);
        let is_alone = kept().nth(1).is_none() && part.components.is_empty();
        let own = kept().map(|body| body_node(assembly, body, &bodies[body], presences[body], is_alone));
        let components = part.components.iter().map(|used| placed(&contents, used.part, used.transform));
        let node = Node::group(own.chain(components).collect());
        contents.push(node);
    }
    Node::group(assembly.roots.iter().map(|&root| placed(&contents, root, DMat4::IDENTITY)).collect())
}

/// The only body of a part needs no row of its own in the viewer's tree, and so has no name.
fn body_node(
    assembly: &Assembly<'_>,
    index: usize,
    node: &Arc<Node>,
    presence: Presence,
    is_alone: bool,
) -> Arc<Node> {
    let body = &assembly.bodies[index];
    let kind = if body.kind == BodyKind::Curves { "curves" } else { "body" };
    let name = match body.item.label() {
        _ if is_alone && presence == Presence::Shown => String::new(),
        label if label.is_empty() || label.eq_ignore_ascii_case("none") => kind.to_owned(),
        label => label,
    };
    let transform = DMat4::from_scale(DVec3::splat(assembly.scale_of(body.units)));
    let parts = Parts { name, kind, transform, ..Parts::default() };
    Node::new(match presence {
        Presence::Shown => Parts { children: vec![Arc::clone(node)], ..parts },
        Presence::Hidden | Presence::Superseded => Parts { withheld: Some(Arc::clone(node)), ..parts },
    })
}
