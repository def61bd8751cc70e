//! Geometry that lies exactly in the planes of a clip volume. Everything is in tenths, which binary
//! cannot hold, and the answers are worked out in whole numbers.

use glam::IVec3;
use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn tenths(point: IVec3) -> String {
    let [x, y, z] = (point.as_dvec3() / 10.0).to_array();
    format!("({x}, {y}, {z})")
}

fn cell(least: i32, end: i32) -> impl Strategy<Value = IVec3> {
    prop::array::uniform3(least..end).prop_map(IVec3::from)
}

#[derive(Clone, Copy, Debug)]
struct Block {
    min: IVec3,
    max: IVec3,
}

impl Block {
    /// Whether it has the unit cell whose least corner is `cell`.
    fn has(&self, cell: IVec3) -> bool {
        self.min.cmple(cell).all() && cell.cmplt(self.max).all()
    }

    fn text(&self, offset: IVec3) -> String {
        format!("Box(min: {}, max: {})", tenths(self.min + offset), tenths(self.max + offset))
    }
}

fn blocks() -> impl Strategy<Value = Block> {
    (cell(0, 3), cell(1, 4)).prop_map(|(min, size)| Block { min, max: min + size })
}

/// Whether any of the cells that share a corner, an edge or a face is `kept`. `twice` is its centre, doubled.
fn touches(twice: IVec3, kept: impl Fn(IVec3) -> bool) -> bool {
    (0..8).any(|corner| {
        kept((twice - IVec3::new(corner & 1, corner >> 1 & 1, corner >> 2)).div_euclid(IVec3::splat(2)))
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_volume_keeps_its_boundary_and_nothing_between_two_holes(
        solids in prop::collection::vec(blocks(), 1..3),
        holes in prop::collection::vec(blocks(), 0..5),
        offset in cell(-30, 30),
        through in cell(0, 5),
        turns in 0..24,
    ) {
        let kept = |cell: IVec3| solids.iter().any(|solid| solid.has(cell)) && !holes.iter().any(|hole| hole.has(cell));
        // The solids are given in one frame and the holes in another, and the geometry is turned there and back.
        let list = |blocks: &[Block], offset| blocks.iter().map(|block| block.text(offset)).collect::<Vec<_>>().join(",");
        let clipped = |shape: String| {
            let (solids, holes, shift, degrees) = (list(&solids, offset), list(&holes, IVec3::ZERO), tenths(offset), 15 * turns);
            scene(&format!(
                "(camera: Orthographic(eye: (0, 0, 10), height: 10, near: 0, far: 20), nodes: [(clip: Any([{solids}]), children: [
                    (transform: [Translate{shift}], clip: Not(Any([{holes}])), children: [
                        (transform: [RotateY({degrees})], children: [(transform: [RotateY(-{degrees})], shape: {shape})])])])])"
            ))
        };
        let line = clipped(format!("Polyline(points: [{}, {}])", tenths(through.with_x(-1)), tenths(through.with_x(7))));
        let point = clipped(format!("Points([{}])", tenths(through)));
        let corners = [(-1, -1), (7, -1), (7, 7), (-1, 7)].map(|(x, y)| tenths(IVec3::new(x, y, through.z)));
        let sheet = clipped(format!("Polygon(fill: true, rings: [[{}]])", corners.join(",")));

        let on_line: Vec<bool> = (-1..7).map(|x| touches((2 * through).with_x(2 * x + 1), kept)).collect();
        let runs = on_line.windows(2).filter(|pair| !pair[0] && pair[1]).count();
        let on_sheet = (0..36).filter(|k| touches(IVec3::new(k % 6 * 2 + 1, k / 6 * 2 + 1, 2 * through.z), kept)).count();
        for whole in [false, true] {
            let view = |scene: &Scene| if whole { View::new(scene).without_global_clip() } else { View::new(scene) };
            let drawn = paths(&line, &view(&line), "paths");
            let expected = on_line.iter().filter(|&&is_kept| is_kept).count() as f64 / 10.0;
            prop_assert!((length(&drawn) - expected).abs() < 1e-6 && drawn.len() == runs, "{:?} for {:?}", drawn, on_line);
            prop_assert_eq!(paths(&point, &view(&point), "paths").len(), usize::from(touches(2 * through, kept)));
            let area: f64 = fills(&sheet, &view(&sheet)).iter().map(|ring| area(ring)).sum();
            prop_assert!((area - on_sheet as f64 / 100.0).abs() < 1e-6, "{} for {}", area, on_sheet);
        }
    }
}

/// In the world, for a scene that is seen [`HEAD_ON`].
fn area(ring: &[DVec3]) -> f64 {
    let twice: f64 = ring.windows(2).map(|side| (side[0] - ring[0]).cross(side[1] - ring[0]).z).sum();
    50.0 * twice.abs()
}

fn fills(scene: &Scene, view: &View) -> Vec<Vec<DVec3>> {
    crate::testing::drawing(scene, view).fills.into_iter().flat_map(|fill| fill.geometry).collect()
}

#[test]
fn a_flat_box_keeps_what_lies_in_it_less_its_holes() {
    let flat = "Box(min: (-1, 0.3, -1), max: (1, 0.3, 1))";
    for (volume, kept) in
        [(flat.to_owned(), 2.0), (format!("All([{flat}, Not(Box(min: (0, 0, -1), max: (0.5, 1, 1)))])"), 1.5)]
    {
        let line = "(shape: Polyline(points: [(-3, 0.2), (3, 0.2)]), transform: [Translate(0, 0.1, 0)])";
        let drawn = lines(&format!("({HEAD_ON}, nodes: [(clip: {volume}, children: [{line}])])"));
        assert!((length(&drawn) - kept).abs() < 1e-9, "{volume}");
    }
}

#[test]
fn three_wedges_that_meet_along_a_line_leave_nothing_of_it() {
    let wedges = |normals: &[&str]| {
        let halves: Vec<String> =
            normals.iter().map(|normal| format!("HalfSpace(normal: {normal})")).collect();
        let line = "shape: Polyline(points: [(-1, 0), (1, 0)])";
        lines(&format!("({HEAD_ON}, nodes: [({line}, clip: Not(Any([{}])))])", halves.join(","))).len()
    };
    assert_eq!(
        [wedges(&["(0, 1, 0)", "(0, -1, 2)"]), wedges(&["(0, 1, 0)", "(0, -1, 2)", "(0, -1, -2)"])],
        [1, 0]
    );
}

#[test]
fn a_point_that_is_moved_there_and_back_is_on_the_plane_again() {
    for side in [1, -1] {
        let point = "(shape: Points([(0, 0)]), transform: [Translate(0, 0.1, 0), Translate(0, 0.2, 0), Translate(0, -0.3, 0)])";
        assert_eq!(
            lines(&format!(
                "({HEAD_ON}, nodes: [(clip: HalfSpace(normal: (0, {side}, 0)), children: [{point}])])"
            ))
            .len(),
            1
        );
    }
}

#[test]
fn touching_holes_have_no_contour_between_them() {
    let holes = "Not(Any([Box(min: (-1, -1, 1), max: (0.3, 1, 3)), Box(min: (0.3, -1, 1), max: (1, 1, 3))]))";
    let cut = scene(&format!("({HEAD_ON}, style: Hidden, nodes: [(shape: Cube(size: 4), clip: {holes})])"));
    let contour = paths(&cut, &View::new(&cut), "sections");
    assert!((length(&contour) - 8.0).abs() < 1e-6, "{contour:?}");
}
