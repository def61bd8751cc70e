//! The camera of a scene that has none.

use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

fn keyframes() -> impl Strategy<Value = String> {
    let key = (1..30, prop::array::uniform3(-6..7), prop::sample::select(vec![0, 0, 90, 170]));
    prop::collection::vec(key, 1..4).prop_map(|keys| {
        let mut tenths = 0;
        let mut key = |&(wait, [x, y, z], turn): &(i32, [i32; 3], i32)| {
            tenths += wait;
            format!(
                "(time: {}, translate: ({x}, {y}, {z}), rotate: RotateZ({turn})),",
                f64::from(tenths) / 10.0
            )
        };
        format!("keyframes: [(time: 0), {}]", keys.iter().map(&mut key).collect::<String>())
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_fit_holds_every_moment(outer in keyframes(), inner in keyframes(), beside in keyframes()) {
        let scene = scene(&format!("(nodes: [({outer}, children: [(shape: Cube, {inner})]), (shape: Cube, {beside})])"));
        let view = View::new(&scene);
        for step in 0..400 {
            let counts = render(&scene, &view.clone().at_time(f64::from(step) * 0.0499), &mut Canvas::new(8, 4).unwrap()).segments;
            prop_assert_eq!(counts.global_accept + counts.trivial_accept, 24, "at step {}", step);
        }
    }
}

#[test]
fn a_flat_animation_is_seen_head_on() {
    let square = "shape: Polyline(points: [(0, 0), (1, 0), (1, 1), (0, 1)], closed: true)";
    let drawn = lines(&format!(
        "(nodes: [({square}, keyframes: [(time: 0), (time: 1, rotate: RotateZ(90), translate: (3, 0, 0))])])"
    ));
    let [a, b, c] = [0, 1, 2].map(|corner| drawn[0][corner].xy());
    assert!(a.y == b.y && b.x == c.x && ((b.x - a.x) - (c.y - b.y)).abs() < 1e-9, "{drawn:?}");
}

#[test]
fn many_turned_copies_fill_the_view_as_few_do() {
    let height = |count: u32, degrees: f64| {
        let step = format!("[RotateY({degrees}), Translate(0, {}, 0)]", 3.0 / f64::from(count));
        let drawn = lines(&format!(
            "(nodes: [(shape: Points([(1, 0, 0)]), repeat: (count: {count}, step: {step}))])"
        ))
        .concat();
        assert_eq!(drawn.len(), count as usize, "all are in view");
        drawn.iter().map(|point| point.y).fold(0.0, f64::max)
            - drawn.iter().map(|point| point.y).fold(1.0, f64::min)
    };
    for degrees in [137.5, 1.0, 45.0] {
        assert!(height(20_000, degrees) > 0.85 * height(250, 137.5), "{degrees}");
    }
}
