//! The constrained Delaunay triangulation of a region of the plane.

use glam::{DVec2, dvec2};
use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::region::{Region, bounds};

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// The corners of a rectangle lie on one circle, so either diagonal would do. A slight shear decides, and in
/// the same way for every copy of the rectangle.
const SHEAR: f64 = 1.0 / 1024.0;

/// The triangles inside `region`, whose border is `chords`, as anticlockwise indices of the distinct `points`.
/// The border may have loose ends, as long as `is_sound` is false around them. No triangle is given there.
pub(super) fn triangulate(
    points: &[DVec2],
    chords: &[[usize; 2]],
    region: &Region,
    is_sound: impl Fn(DVec2) -> bool,
) -> Option<Vec<[usize; 3]>> {
    // Four distant corners keep slivers from forming between a straight border and the convex hull.
    let [low, high] = bounds(points.iter().copied());
    let margin = (high - low).max_element();
    let [low, high] = [low - margin, high + margin];
    let places = [points, &[low, dvec2(high.x, low.y), high, dvec2(low.x, high.y)]].concat();
    let sheared = places.iter().map(|place| Point2::new(place.x + SHEAR * place.y, place.y)).collect();
    let mut cdt =
        Cdt::bulk_load_cdt(sheared, Vec::new()).ok().filter(|cdt| cdt.num_vertices() == places.len())?;

    let length = |&[from, to]: &[usize; 2]| places[from].distance_squared(places[to]);
    let mut chords = chords.to_vec();
    chords.sort_by(|a, b| length(a).total_cmp(&length(b)));
    for chord in chords {
        constrain(&mut cdt, &places, chord);
    }

    let corners = |face: FixedFaceHandle<InnerTag>| cdt.face(face).vertices().map(|vertex| vertex.index());
    let centroid = |face| corners(face).iter().map(|&corner| places[corner]).sum::<DVec2>() / 3.0;
    let area = |&face: &FixedFaceHandle<InnerTag>| cdt.face(face).area();
    let mut is_taken = vec![false; cdt.num_all_faces()];
    for face in cdt.fixed_inner_faces() {
        is_taken[face.index()] = !is_sound(centroid(face));
    }
    let mut triangles = Vec::new();
    for seed in cdt.fixed_inner_faces() {
        // Rounding could put a sliver on either side of the border, so the largest triangle decides for all.
        let patch = flood(&cdt, seed, &mut is_taken);
        let largest = patch.iter().copied().max_by(|a, b| area(a).total_cmp(&area(b)));
        if largest.is_some_and(|face| region.contains(centroid(face))) {
            triangles.extend(patch.into_iter().map(corners));
        }
    }
    triangles.as_flattened().iter().all(|&corner| corner < points.len()).then_some(triangles)
}

/// Makes a chord an edge of the triangulation. Where two curves nearly touch, their chords may cross. Then
/// this one goes round the nearer end of the other, and the caller is left with a sliver to mend.
fn constrain(cdt: &mut Cdt, places: &[DVec2], chord: [usize; 2]) {
    const MAX_DETOURS: usize = 64;
    let (mut waiting, mut detours) = (vec![chord], 0);
    while let Some([from, to]) = waiting.pop() {
        let [start, end] = [from, to].map(FixedVertexHandle::from_index);
        if !cdt.try_add_constraint(start, end).is_empty() || detours == MAX_DETOURS {
            continue;
        }
        if let Some(other) = cdt.get_conflicting_edges_between_vertices(start, end).next() {
            let [a, b] = other.vertices().map(|vertex| vertex.index());
            let offset =
                |corner: usize| (places[to] - places[from]).perp_dot(places[corner] - places[from]).abs();
            let corner = if offset(a) <= offset(b) { a } else { b };
            waiting.extend([[from, corner], [corner, to]]);
            detours += 1;
        }
    }
}

/// Takes the triangles that can be reached from `seed` without crossing a chord, unless they are taken already.
fn flood(
    cdt: &Cdt,
    seed: FixedFaceHandle<InnerTag>,
    is_taken: &mut [bool],
) -> Vec<FixedFaceHandle<InnerTag>> {
    let mut take = |face: &FixedFaceHandle<InnerTag>| !std::mem::replace(&mut is_taken[face.index()], true);
    let mut patch = if take(&seed) { vec![seed] } else { Vec::new() };
    let mut next = 0;
    while let Some(&face) = patch.get(next) {
        let open_sides =
            cdt.face(face).adjacent_edges().into_iter().filter(|side| !side.is_constraint_edge());
        patch.extend(open_sides.filter_map(|side| side.rev().face().fix().as_inner()).filter(&mut take));
        next += 1;
    }
    patch
}
