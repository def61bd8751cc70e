//! What changed between two versions of a scene. It compares shapes, and not the triangles that they are made of.

mod gather;
mod hausdorff;
mod simplex;

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use glam::{DMat4, DVec3};

use crate::color::Role;
use crate::error::Error;
use crate::geometry::{Aabb, Mesh, Soup, Welding};
use crate::limits::{self, grouped};
use crate::scene::{Scene, Summary};
use crate::style::{Appearance, PointMarker, Style};
use crate::world::{Node, Parts, Shape, World};
use gather::{Geometry, PlacedLabel};
use hausdorff::{Thresholds, excess};
use simplex::{Simplex, SimplexTree};

/// The default tolerance, as a fraction of the diagonal. Far from the origin, the tolerance grows to what six
/// digits can tell apart.
const TOLERANCE: f64 = 1e-4;
const ROUNDING: f64 = 1e-6;
/// The border of a change is found to within this fraction of the diagonal. Two changes this near are merged.
const RESOLUTION: f64 = 0.02;
/// With more changed points than this, they are drawn as a cloud and not with markers.
const MAX_MARKERS: usize = 200;

/// Which changes a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shown {
    #[default]
    Both,
    Old,
    New,
}

pub(crate) struct Difference {
    /// The farthest that a point of either version is from the other. It is infinite if just one is empty.
    pub(crate) distance: f64,
    pub(crate) tolerance: f64,
    pub(crate) old: Summary,
    pub(crate) new: Summary,
    /// A box around each group of changes, the largest first.
    pub(crate) places: Vec<Aabb>,
    pub(crate) removed_labels: Vec<Arc<str>>,
    pub(crate) added_labels: Vec<Arc<str>>,
    pub(crate) warnings: Vec<String>,
    same: Part,
    removed: Part,
    added: Part,
}

/// What is drawn in one colour.
struct Part {
    simplices: Vec<Simplex>,
    labels: Vec<PlacedLabel>,
    /// It is built when first drawn, since a report has no need of it.
    node: OnceLock<Arc<Node>>,
}

impl Part {
    fn new(simplices: Vec<Simplex>, labels: Vec<PlacedLabel>) -> Self {
        Self { simplices, labels, node: OnceLock::new() }
    }

    fn node(&self, name: &str, role: Role) -> Arc<Node> {
        Arc::clone(self.node.get_or_init(|| node(name, role, &self.simplices, &self.labels)))
    }
}

impl Difference {
    /// Lengths are in the unit of `new`.
    ///
    /// # Errors
    /// If a version has too much in it.
    pub(crate) fn between(
        old: &Scene,
        new: &Scene,
        time: f64,
        tolerance: Option<f64>,
    ) -> Result<Self, Error> {
        let scale = old.unit.zip(new.unit).map_or(1.0, |(old, new)| old.millimetres / new.millimetres);
        let (transform, children) = (DMat4::from_scale(DVec3::splat(scale)), vec![old.world_at(time).root]);
        let worlds =
            [World::new(Node::new(Parts { transform, children, ..Parts::default() })), new.world_at(time)];
        let bounds = worlds[0].rough_bounds().union(worlds[1].rough_bounds());
        let diagonal = worlds.iter().map(|world| world.rough_bounds().size().length()).fold(0.0, f64::max);
        let default =
            (TOLERANCE * diagonal).max(ROUNDING * bounds.min.abs().max(bounds.max.abs()).max_element());
        let tolerance = tolerance.unwrap_or(default).max(ROUNDING * default);
        let thresholds =
            Thresholds { tolerance, noise: tolerance.min(default), resolution: RESOLUTION * diagonal };

        let gather = |world: &World| {
            let mut geometry = Geometry::of(world, time, 0.25 * thresholds.noise.max(0.1 * default))?;
            Some((SimplexTree::new(std::mem::take(&mut geometry.simplices)), geometry))
        };
        let (Some((old_tree, before)), Some((new_tree, after))) =
            rayon::join(|| gather(&worlds[0]), || gather(&worlds[1]))
        else {
            return Err(Error::new(format_args!(
                "this is past the limit of {} triangles, segments and points in a comparison",
                grouped(limits::COMPARED)
            )));
        };
        let (removed, added) = rayon::join(
            || excess(&old_tree.simplices, &new_tree, thresholds),
            || excess(&new_tree.simplices, &old_tree, thresholds),
        );
        drop((old_tree, new_tree));
        let has_match = |label: &PlacedLabel, others: &Geometry| {
            others
                .labels
                .iter()
                .any(|other| other.at.distance(label.at) <= tolerance && other.text == label.text)
        };
        let gone: Vec<PlacedLabel> =
            before.labels.iter().filter(|label| !has_match(label, &after)).cloned().collect();
        let (kept, come): (Vec<PlacedLabel>, _) =
            after.labels.iter().cloned().partition(|label| has_match(label, &before));

        let hulls = removed.changed.iter().chain(&added.changed).map(Simplex::hull);
        let distance = removed.distance.max(added.distance);
        let is_unbounded = before.is_unbounded || after.is_unbounded;
        let (old, new) = rayon::join(|| old.summary(time), || new.summary(time));
        Ok(Self {
            distance: if distance <= ROUNDING * default { 0.0 } else { distance },
            tolerance,
            old,
            new,
            places: groups(
                hulls.chain(gone.iter().chain(&come).map(|label| Aabb::at(label.at))),
                thresholds.resolution,
            ),
            warnings: is_unbounded
                .then(|| "what reaches infinity was not compared".to_owned())
                .into_iter()
                .collect(),
            removed_labels: gone.iter().map(|label| Arc::clone(&label.text)).collect(),
            added_labels: come.iter().map(|label| Arc::clone(&label.text)).collect(),
            same: Part::new(added.kept, kept),
            removed: Part::new(removed.changed, gone),
            added: Part::new(added.changed, come),
        })
    }

    pub(crate) fn is_same(&self) -> bool {
        self.distance <= self.tolerance && self.removed_labels.is_empty() && self.added_labels.is_empty()
    }

    /// The changes, inside an outline of what is the same.
    pub(crate) fn world(&self, shown: Shown) -> World {
        let removed = (shown != Shown::New).then(|| self.removed.node("removed", Role::Removed));
        let added = (shown != Shown::Old).then(|| self.added.node("added", Role::Added));
        World::new(Node::group(
            [Some(self.same.node("same", Role::Muted)), removed, added].into_iter().flatten().collect(),
        ))
    }

    /// A scene that draws the difference, with the camera and the unit of `model`.
    pub(crate) fn scene(&self, model: &Scene) -> Scene {
        let (world, style) = (self.world(Shown::Both), Some(Style::Shaded));
        Scene {
            world,
            style,
            subject: None,
            variation: None,
            warnings: self.warnings.clone(),
            ..model.clone()
        }
    }
}

fn node(name: &str, role: Role, simplices: &[Simplex], labels: &[PlacedLabel]) -> Arc<Node> {
    let mut soup = Soup::default();
    for corners in simplices.iter().map(Simplex::corners) {
        let first = soup.vertices.len() as u32;
        soup.vertices.extend(corners.iter().map(|corner| corner.extend(1.0)));
        soup.add_face(&[first, first + 1, first + 2][..corners.len()]);
    }
    let is_same = role == Role::Muted;
    let marker = (!is_same && (1..=MAX_MARKERS).contains(&soup.points.len())).then_some(PointMarker::Dot);
    let label = |label: &PlacedLabel| {
        let shape = Some(Shape::Label(Arc::clone(&label.text), label.anchor));
        Node::new(Parts { shape, transform: DMat4::from_translation(label.at), ..Parts::default() })
    };
    Node::new(Parts {
        name: name.to_owned(),
        paint: Some(role.into()),
        appearance: Appearance { is_transparent: is_same, marker, ..Appearance::default() },
        shape: (!simplices.is_empty()).then(|| Mesh::new(soup, Welding::ByPosition).into()),
        children: labels.iter().map(label).collect(),
        ..Parts::default()
    })
}

/// Merges the boxes that are within `gap` of each other.
fn groups(hulls: impl Iterator<Item = Aabb>, gap: f64) -> Vec<Aabb> {
    let mut by_cell: BTreeMap<[i64; 3], Aabb> = BTreeMap::new();
    for hull in hulls {
        let merged = by_cell.entry((hull.centre() / gap).floor().as_i64vec3().into()).or_insert(hull);
        *merged = merged.union(hull);
    }
    let mut groups: Vec<Aabb> = Vec::new();
    for mut hull in by_cell.into_values() {
        while let Some(near) = groups
            .iter()
            .position(|other| (other.min.max(hull.min) - other.max.min(hull.max)).max_element() <= gap)
        {
            hull = hull.union(groups.swap_remove(near));
        }
        groups.push(hull);
    }
    groups.sort_by(|a, b| b.size().length().total_cmp(&a.size().length()));
    groups
}
