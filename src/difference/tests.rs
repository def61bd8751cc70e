use proptest::prelude::*;

use super::*;
use crate::testing::{scene, seeded};

fn between(old: &str, new: &str) -> Difference {
    let [old, new] = [old, new].map(|nodes| scene(&format!("(nodes: [{nodes}])")));
    Difference::between(&old, &new, 0.0, None).unwrap()
}

fn plate(holes: &[[f64; 2]]) -> String {
    let hole = |[x, diameter]: &[f64; 2]| {
        format!("(shape: Circle(radius: {}), transform: [Translate({x}, 10)]),", diameter / 2.0)
    };
    let holes: String = holes.iter().map(hole).collect();
    format!(
        "(shape: Extrude(depth: 4, outlines: [{holes} (shape: Polygon(rings: [[(0, 0), (40, 0), (40, 20), (0, 20)]]))]))"
    )
}

#[test]
fn the_same_shape_made_in_another_way_is_the_same() {
    for (old, new) in [
        (
            "(shape: Cube(size: 2))",
            "(shape: Extrude(depth: 2, rings: [[(-1, -1), (0.3, -1), (1, -1), (1, 1), (-1, 1), (-1, 0.1)]]), transform: [Translate(0, 0, -1), RotateX(90)])",
        ),
        ("(shape: Surface(steps: (1, 1)))", "(shape: Surface(x: \"u * u\", steps: (37, 23)))"),
        ("(shape: Circle)", "(shape: Curve(x: \"sin(t)\", y: \"cos(t)\", t: (0, \"tau\"), steps: 999))"),
        ("(shape: Sphere)", "(shape: Sphere(radius: 1.00002))"),
        ("(shape: Curve(t: (0, 2)), clip: Box(min: (0, -1), max: (1, 1)))", "(shape: Curve)"),
    ] {
        let difference = between(old, new);
        assert!(difference.is_same() && difference.places.is_empty(), "{new}: {}", difference.distance);
    }
}

#[test]
fn the_distance_and_the_places_are_those_of_arithmetic() {
    for (old, new, distance, places) in [
        (plate(&[[10.0, 5.0], [30.0, 5.0]]), plate(&[[10.0, 5.5], [30.0, 5.0]]), 0.25, 1),
        // Half way down a new hole, its wall is 2 from both faces. No vertex has moved.
        (plate(&[]), plate(&[[10.0, 0.5], [30.0, 0.5]]), 2.0, 2),
        (plate(&[]), plate(&[[20.0, 12.0]]), 6.0, 1),
        (
            "(shape: Curve(t: (0, 10), steps: 1))".into(),
            "(shape: Curve(t: (0, 3))), (shape: Curve(t: (4, 10)))".into(),
            0.5,
            1,
        ),
        ("(shape: Points([(0, 0), (9, 0)]))".into(), "(shape: Points([(0, 0), (9, 3, 4)]))".into(), 5.0, 2),
    ] {
        for difference in [between(&old, &new), between(&new, &old)] {
            assert!((difference.distance / distance - 1.0).abs() < 0.002, "{new}: {}", difference.distance);
            assert_eq!((difference.is_same(), difference.places.len()), (false, places), "{new}");
        }
    }
}

#[test]
fn words_and_a_missing_version_are_changes() {
    let renamed =
        between("(shape: Cube), (shape: Label(text: \"a\"))", "(shape: Cube), (shape: Label(text: \"b\"))");
    assert_eq!((renamed.is_same(), renamed.distance, &*renamed.added_labels[0]), (false, 0.0, "b"));
    let added = between("", "(shape: Cube)");
    assert_eq!(
        (added.distance, added.added.simplices.len(), added.removed.simplices.len()),
        (f64::INFINITY, 12, 0)
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn no_sample_is_farther_than_the_distance_and_one_is_nearly_as_far(
        [own, other] in prop::array::uniform2(prop::collection::vec(prop::array::uniform3(prop::array::uniform3(-5..5)), 1..9)),
    ) {
        let [own, other] = [own, other].map(|all| -> Vec<Simplex> { all.iter().map(|corners| Simplex(corners.map(|corner| corner.map(f64::from).into()))).collect() });
        let samples = |Simplex([a, b, c]): Simplex, steps: u32| (0..=steps).flat_map(move |i| (0..=steps - i).map(move |j| a + ((b - a) * f64::from(i) + (c - a) * f64::from(j)) / f64::from(steps)));
        let sampled = own.iter().flat_map(|&simplex| samples(simplex, 60)).map(|point| other.iter().map(|simplex| simplex.distance_to(point)).fold(f64::INFINITY, f64::min)).fold(0.0, f64::max);
        let found = excess(&own, &SimplexTree::new(other), Thresholds { tolerance: 1e-3, noise: 1e-3, resolution: 0.3 }).distance;
        prop_assert!(sampled <= found * 1.001 + 1e-3 && found <= sampled + 0.26, "{found} for {sampled}");
    }
}
