//! The clippers against answers found without outcodes: worked examples, and point sampling.

use glam::{DMat4, DVec2, DVec4, Vec4Swizzles, dvec4};
use proptest::prelude::*;

use super::line::Verdict;
use super::line::blinn;
use super::*;
use crate::testing::{inside_rings, seeded};

fn verdict(from: DVec4, to: DVec4) -> Verdict {
    blinn(&ClipPoint::new(from, ZClip::On), &ClipPoint::new(to, ZClip::On), &mut Work::default())
}

#[test]
fn blinns_worked_examples_cross_at_a_half_and_two_thirds() {
    let to = dvec4(1.0, 0.0, 0.0, 1.0);
    for (from, alpha0) in [(dvec4(-1.0, 0.0, 0.0, 1.0), 0.5), (dvec4(-2.0, 0.0, 0.0, 2.0), 2.0 / 3.0)] {
        let span = Span { alpha0, alpha1: 1.0 };
        assert_eq!(verdict(from, to), Verdict::Clipped(span));
        assert_eq!(span.ends(from, to)[0].x, 0.0, "both land on the left plane");
    }
}

#[test]
fn each_verdict_has_its_segment() {
    let at = |x, y| dvec4(x, y, 0.5, 1.0);
    assert_eq!(verdict(at(0.1, 0.1), at(0.9, 0.9)), Verdict::TrivialAccept);
    assert_eq!(verdict(at(-0.0, -0.0), at(1.0, 1.0)), Verdict::TrivialAccept, "-0 is inside");
    assert_eq!(verdict(at(-1.0, 0.5), at(-0.1, 2.0)), Verdict::TrivialReject);
    assert_eq!(verdict(at(-1.0, 0.5), at(0.5, 3.0)), Verdict::NontrivialReject);
    assert_eq!(verdict(at(-1.0, 0.5), at(3.0, 0.5)), Verdict::Clipped(Span { alpha0: 0.25, alpha1: 0.5 }));
    assert_eq!(verdict(at(f64::NAN, 0.5), at(0.5, 0.5)), Verdict::NontrivialReject);
}

#[test]
fn a_polyline_breaks_only_where_it_leaves() {
    let mut clipper = LineClipper::new();
    let mut pen = String::new();
    let mut note = |step| pen.push(if matches!(step, PenMove::MoveTo(_)) { 'M' } else { 'D' });
    clipper.move_to([0.1, 0.1, 0.5, 1.0], &mut note);
    for [x, y] in [[0.5, 0.2], [2.0, 0.3], [2.0, 0.6], [0.5, 0.7], [0.1, 0.9]] {
        clipper.draw_to([x, y, 0.5, 1.0], &mut note);
    }
    assert_eq!(pen, "MDDMDD");
}

#[test]
fn each_algorithm_does_its_own_amount_of_work() {
    // Two segments that share a point; the second crosses the right plane only.
    let points = [dvec4(0.1, 0.1, 0.1, 1.0), dvec4(0.5, 0.2, 0.3, 1.0), dvec4(2.0, 0.3, 0.5, 1.0)];
    let work = Algorithm::ALL.map(|algorithm| {
        let mut clipper = Clipper::new(algorithm, ZClip::On);
        let mut table = clipper.classify(&Volume::default(), points.map(Transformed::untouched));
        let mut work = table.work();
        work.add(table.clip([0, 1]).work);
        work.add(table.clip([1, 2]).work);
        (work.outcodes, work.intersections)
    });
    assert_eq!(work, [(3, 1), (5, 1), (0, 12)]);
}

#[test]
fn planes_past_the_first_word_of_the_outcode_count() {
    let planes =
        (0..200).map(|k| Volume::half_space([0.9 - f64::from(k) * 0.002, 0.0, 0.0], [-1.0, 0.0, 0.0]));
    let mut clipper = LineClipper::new().with_volume(&Volume::all(planes));
    let mut last = None;
    clipper.move_to([0.0, 0.5, 0.5, 1.0], |_| ());
    clipper.draw_to([0.6, 0.5, 0.5, 1.0], |step| last = Some(step));
    assert!(matches!(last, Some(PenMove::DrawTo([x, ..])) if (x - 0.502).abs() < 1e-12), "{last:?}");
}

#[test]
fn an_affine_transform_leaves_one_body_and_a_projective_one_two() {
    let half = Volume::half_space([0.0; 3], [1.0, 0.0, 0.0]);
    let shortcut = |matrix: DMat4| half.with_both_bodies().carried_down(&matrix).for_positive_w();
    assert_eq!(shortcut(DMat4::IDENTITY), half);

    let divide_by_z = DMat4::from_cols(DVec4::X, DVec4::Y, DVec4::W, DVec4::Z);
    let two = shortcut(divide_by_z);
    assert!(two.contains([1.0, 0.0, 1.0]) && two.contains([-1.0, 0.0, -1.0]));
    assert!(!two.contains([-1.0, 0.0, 1.0]) && !two.contains([1.0, 0.0, -1.0]));
}

/// A volume that is judged directly, to check [`Volume`] against.
#[derive(Clone, Debug)]
enum Solid {
    Half([f64; 3], [f64; 3]),
    All(Vec<Solid>),
    Any(Vec<Solid>),
    Not(Box<Solid>),
}

impl Solid {
    fn volume(&self) -> Volume {
        match self {
            Self::Half(point, normal) => Volume::half_space(*point, *normal),
            Self::All(parts) => Volume::all(parts.iter().map(Self::volume)),
            Self::Any(parts) => Volume::any(parts.iter().map(Self::volume)),
            Self::Not(inner) => inner.volume().complement(),
        }
    }

    fn has(&self, at: [f64; 3]) -> bool {
        match self {
            Self::Half(point, normal) => (0..3).map(|k| (at[k] - point[k]) * normal[k]).sum::<f64>() >= 0.0,
            Self::All(parts) => parts.iter().all(|part| part.has(at)),
            Self::Any(parts) => parts.iter().any(|part| part.has(at)),
            Self::Not(inner) => !inner.has(at),
        }
    }
}

fn solids() -> impl Strategy<Value = Solid> {
    let half = (prop::array::uniform3(0.0..1.0), prop::array::uniform3(-1.0..1.0));
    let nested =
        half.prop_map(|(point, normal)| Solid::Half(point, normal)).prop_recursive(3, 12, 4, |inner| {
            prop_oneof![
                prop::collection::vec(inner.clone(), 0..4).prop_map(Solid::All),
                prop::collection::vec(inner.clone(), 0..4).prop_map(Solid::Any),
                inner.prop_map(|solid| Solid::Not(Box::new(solid))),
            ]
        });
    prop_oneof![Just(Solid::All(Vec::new())), nested]
}

fn points() -> impl Strategy<Value = DVec4> {
    (prop::array::uniform3(-0.7..1.7), -0.5..2.0).prop_map(|([x, y, z], w)| dvec4(x, y, z, w))
}

fn in_view(point: DVec4, z_clip: ZClip) -> bool {
    let real = (point.xyz() / point.w).to_array();
    point.w > 0.0
        && real[..z_clip.plane_count() / 2].iter().all(|coordinate| (0.0..=1.0).contains(coordinate))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn segments_agree_with_point_sampling(from in points(), to in points(), solid in solids(), z: bool) {
        let z_clip = ZClip::from_enabled(z);
        let mut fates = Vec::new();
        for algorithm in Algorithm::ALL {
            let mut clipper = Clipper::new(algorithm, z_clip);
            let mut table = clipper.classify(&solid.volume(), [from, to].map(Transformed::untouched));
            let clipped = table.clip([0, 1]);
            fates.push(clipped.fate);
            for alpha in (0..=100).map(|step| f64::from(step) / 100.0) {
                let point = from.lerp(to, alpha);
                let expected = in_view(point, z_clip) && solid.has((point.xyz() / point.w).into());
                let covering = clipped.visible.iter().filter(|span| (span.alpha0..=span.alpha1).contains(&alpha));
                prop_assert_eq!(covering.count(), usize::from(expected), "{:?} at {}", algorithm, alpha);
            }
        }
        prop_assert_eq!(&fates, &[fates[0]; 3]);
    }

    #[test]
    fn both_bodies_go_by_the_real_position(point in points(), solid in solids()) {
        let expected = solid.has((point.xyz() / point.w).into());
        prop_assert_eq!(solid.volume().with_both_bodies().admits(point), expected);
    }

    #[test]
    fn fills_agree_with_point_sampling(
        rings in prop::collection::vec(prop::collection::vec((-1.0..2.0, -1.0..2.0, 0.2..3.0), 3..8), 1..3),
        slope in (-1.0..1.0, -1.0..1.0),
        solid in solids(),
    ) {
        let depth = |x: f64, y: f64| -> f64 { 0.5 + slope.0 * (x - 0.5) + slope.1 * (y - 0.5) };
        let lift = |&(x, y, w): &(f64, f64, f64)| [x * w, y * w, depth(x, y) * w, w];
        let polygon: Vec<Vec<_>> = rings.iter().map(|ring| ring.iter().map(lift).collect()).collect();
        let clipped = clip_polygon(&polygon, &solid.volume());
        for &[x, y, z, w] in clipped.iter().flatten() {
            prop_assert!((z / w - depth(x / w, y / w)).abs() < 1e-9, "depth is kept");
        }

        let flat = |rings: &[Vec<[f64; 4]>]| -> Vec<Vec<DVec2>> {
            rings.iter().map(|ring| ring.iter().map(|p| DVec2::new(p[0], p[1]) / p[3]).collect()).collect()
        };
        let (before, after) = (flat(&polygon), flat(&clipped));
        for sample in 0..144 {
            let at = DVec2::new(f64::from(sample % 12), f64::from(sample / 12)) * 0.11 - 0.103;
            let point = at.extend(depth(at.x, at.y));
            let expected = inside_rings(at, &before) && in_view(point.extend(1.0), ZClip::On) && solid.has(point.into());
            prop_assert_eq!(inside_rings(at, &after), expected, "at {}", at);
        }
    }
}
