//! How large a scene is, and how much is in it.

use glam::DMat4;

use super::Scene;

/// The measures of a scene, as `clipview check` gives them: in the file's unit, over every copy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The least and the greatest corner of what is drawn, if any of that is finite.
    pub bounds: Option<[[f64; 3]; 2]>,
    /// The symbol of the unit, such as `mm`, if the file states one.
    pub unit: Option<&'static str>,
    /// Edges, and pieces of curves.
    pub segments: u64,
    /// Faces as the file has them, not triangulated.
    pub faces: u64,
    /// Points that are drawn alone.
    pub points: u64,
    /// The area of the faces, before any clip volume.
    pub area: f64,
    /// What the faces enclose, before any clip volume. `None` unless every mesh is closed.
    pub volume: Option<f64>,
    /// Edges that have one face.
    pub open_edges: u64,
    /// Edges that have more than two faces.
    pub non_manifold_edges: u64,
}

impl Summary {
    /// A measure that changes by less than this fraction counts as the same, since rounding differs between machines.
    #[cfg(feature = "cli")]
    pub(crate) const TOLERANCE: f64 = 1e-7;

    /// The sides of the bounds.
    pub fn size(&self) -> Option<[f64; 3]> {
        self.bounds.map(|[min, max]| [0, 1, 2].map(|axis| max[axis] - min[axis]))
    }
}

impl Scene {
    /// Measures the scene as it stands after `seconds`.
    ///
    /// ```
    /// let summary = clipview::Scene::parse("(nodes: [(shape: Cube(size: 2))])")?.summary(0.0);
    /// assert_eq!((summary.size(), summary.area, summary.volume), (Some([2.0; 3]), 24.0, Some(8.0)));
    /// # Ok::<(), clipview::Error>(())
    /// ```
    pub fn summary(&self, seconds: f64) -> Summary {
        let world = self.world_at(seconds);
        let (extent, counts, measures) =
            (world.tight_extent(seconds, &DMat4::IDENTITY), world.root.counts, world.measures(seconds));
        Summary {
            bounds: extent.is_bounded().then(|| [extent.min, extent.max].map(|corner| (corner + 0.0).into())),
            unit: self.unit.map(|unit| unit.symbol),
            segments: counts.segments,
            faces: counts.faces,
            points: counts.points,
            area: measures.area,
            volume: measures.volume(),
            open_edges: measures.open_edges,
            non_manifold_edges: measures.non_manifold_edges,
        }
    }
}
