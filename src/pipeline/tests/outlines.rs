//! The outlines of meshes that are not as tidy as a cube.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};
use proptest::prelude::*;

use super::*;
use crate::Style;
use crate::testing::seeded;

fn outline_of(mesh: &str) -> Vec<Vec<DVec3>> {
    lines(&format!("({HEAD_ON}, style: Outline, nodes: [(shape: Mesh({mesh}))])"))
}

#[test]
fn the_rim_of_a_twisted_vase_has_no_gaps() {
    let at = |k: usize| {
        let (ring, spoke) = ((k / 16) as f64, (k % 16) as f64);
        let (angle, radius) = (TAU * spoke / 16.0 + 0.3 * ring, 2.0 + (0.6 * ring).sin());
        DVec3::new(radius * angle.cos(), 0.6 * ring - 3.6, radius * angle.sin())
    };
    let quads: Vec<[usize; 4]> = (0..12 * 16)
        .map(|k| (k, k / 16 * 16 + (k + 1) % 16))
        .map(|(k, next)| [k, next, next + 16, k + 16])
        .collect();
    let vertices: Vec<(f64, f64, f64)> = (0..13 * 16).map(|k| at(k).into()).collect();
    let drawn = flat(&outline_of(&format!("vertices: {vertices:?}, faces: {quads:?}")));

    // At each height the rim is the rightmost point of any side of a quad, or of its diagonal.
    let x_at =
        |y: f64, [a, b]: [DVec2; 2]| ((a.y > y) != (b.y > y)).then(|| a.lerp(b, (y - a.y) / (b.y - a.y)).x);
    for y in (0..140).map(|step| f64::from(step) * 0.05 - 3.49) {
        let sides = quads.iter().flat_map(|quad| [[quad[0], quad[3]], [quad[0], quad[2]]]);
        let rim = sides.filter_map(|side| x_at(y, side.map(|k| at(k).xy()))).fold(0.0, f64::max);
        let strokes =
            drawn.iter().flat_map(|path| path.windows(2)).map(|pair| [pair[0].into(), pair[1].into()]);
        assert!(strokes.filter_map(|stroke| x_at(y, stroke)).any(|x| (x - rim).abs() < 1e-4), "at {y}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Columns of bricks stand side by side, so the outline is that of a histogram.
    #[test]
    fn t_junctions_in_a_flat_surface_are_no_boundary(columns in prop::collection::vec(prop::collection::vec(1..5_i32, 1..4), 1..5)) {
        let (mut obj, mut heights) = (String::new(), vec![0]);
        for (x, bricks) in (0..).zip(&columns) {
            let mut y = 0;
            for brick in bricks {
                let corners = [(x, y), (x + 1, y), (x + 1, y + brick), (x, y + brick)].map(|(x, y)| dvec2(f64::from(x), f64::from(y)) / 10.0);
                corners.iter().for_each(|at| obj += &format!("v {} {} {}\n", at.x, at.y, 0.3 * at.y));
                obj += if (x + y) % 3 == 0 { "f -1 -2 -3 -4\n" } else { "f -4 -3 -2 -1\n" };
                y += brick;
            }
            heights.push(y);
        }
        heights.push(0);
        let perimeter = 2 * columns.len() as i32 + heights.windows(2).map(|pair| (pair[0] - pair[1]).abs()).sum::<i32>();
        let head_on = View::new(&scene(&format!("({HEAD_ON})"))).with_style(Style::Outline);
        let drawn = length(&paths(&scene(&obj), &head_on, "paths"));
        prop_assert!((drawn - f64::from(perimeter) / 10.0).abs() < 1e-6, "{} for {}", drawn, perimeter);
    }
}

#[test]
fn a_face_that_reaches_infinity_has_an_outline() {
    let drawn = outline_of("vertices: [(-1, 0), (1, 0), (0, 1, 0, 0)], faces: [[0, 1, 2]]");
    assert!((length(&drawn) - (2.0 + 2.0 * 5.0)).abs() < 1e-6, "{drawn:?}");
}

#[test]
fn faces_without_area_are_lines_unless_they_lie_in_a_surface() {
    let vertices = "vertices: [(0, 0), (1, 0), (2, 0), (1, 1), (1, -1)]";
    assert_eq!(length(&outline_of(&format!("{vertices}, faces: [[0, 1, 2]]"))).round(), 4.0);
    let diamond =
        length(&outline_of(&format!("{vertices}, faces: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 4, 2]]")));
    assert!((diamond - 4.0 * 2.0_f64.sqrt()).abs() < 1e-6, "{diamond}");
}
