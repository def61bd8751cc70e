//! Exact hidden-line removal, by geometry rather than by a depth buffer.
//!
//! Each face in front of a segment clips a span out of it, and whatever no face takes is visible.

use glam::{DVec3, Vec3Swizzles};

use super::area::Area;
use super::occluder::{Search, SegmentQuery};
use super::occluder_bvh::OccluderBvh;
use super::seams::seam;
use super::sliver_patches::{SliverPatch, patches};
use super::triangle::Triangle;
use crate::camera::DepthScale;
use crate::clip::Span;

/// A visible part shorter than this is rounding error.
const MIN_VISIBLE_LENGTH: f64 = 1e-6;

pub(super) struct Occlusion {
    patches: OccluderBvh<SliverPatch>,
    areas: OccluderBvh<Area>,
    triangles: OccluderBvh<Triangle>,
    depth_scale: DepthScale,
}

/// Scratch space for one segment.
#[derive(Default)]
pub(super) struct SpanScratch {
    visible: Vec<Span>,
    hidden: Vec<Span>,
}

impl Occlusion {
    pub(super) fn new(triangles: Vec<Triangle>, areas: Vec<Area>, depth_scale: DepthScale) -> Self {
        Self {
            patches: OccluderBvh::new(patches(&triangles, depth_scale), depth_scale),
            areas: OccluderBvh::new(areas, depth_scale),
            triangles: OccluderBvh::new(triangles, depth_scale).with_sliver_bounds(),
            depth_scale,
        }
    }

    pub(super) fn seams(&self) -> Vec<[DVec3; 2]> {
        let mut seams = Vec::new();
        self.triangles.for_each_pair(|a, b| seams.extend(seam(a, b)));
        seams
    }

    /// The visible parts of a path, which breaks only where it is hidden.
    pub(super) fn visible_parts(&self, path: &[DVec3], spans: &mut SpanScratch) -> Vec<Vec<DVec3>> {
        let mut parts: Vec<Vec<DVec3>> = Vec::new();
        if let &[dot] = path {
            self.find_visible(dot, dot, Search::Quick, spans);
            if !spans.visible.is_empty() {
                parts.push(vec![dot]);
            }
        }
        for pair in path.windows(2) {
            self.find_visible(pair[0], pair[1], Search::Quick, spans);
            for &span in &spans.visible {
                extend(&mut parts, [pair[0], pair[1]], span);
            }
        }
        parts.shrink_to_fit();
        parts
    }

    /// The parts of a path's segments that [`Self::visible_parts`] leaves out.
    pub(super) fn hidden_parts(&self, path: &[DVec3], spans: &mut SpanScratch) -> Vec<Vec<DVec3>> {
        let mut parts: Vec<Vec<DVec3>> = Vec::new();
        for pair in path.windows(2) {
            self.find_visible(pair[0], pair[1], Search::SpanBySpan, spans);
            let starts = [0.0].into_iter().chain(spans.visible.iter().map(|span| span.alpha1));
            let ends = spans.visible.iter().map(|span| span.alpha0).chain([1.0]);
            for (alpha0, alpha1) in starts.zip(ends) {
                extend(&mut parts, [pair[0], pair[1]], Span { alpha0, alpha1 });
            }
        }
        parts
    }

    fn find_visible(
        &self,
        from: DVec3,
        to: DVec3,
        search: Search,
        SpanScratch { visible, hidden }: &mut SpanScratch,
    ) {
        let query =
            SegmentQuery { from, to, search, contact: self.depth_scale.contact_tolerance(from.z.min(to.z)) };
        visible.clear();
        visible.push(Span::WHOLE);
        self.patches.remove_hidden(&query, visible, hidden);
        self.areas.remove_hidden(&query, visible, hidden);
        self.triangles.remove_hidden(&query, visible, hidden);
    }
}

/// Adds part of a segment, to the last of `parts` if it goes on from there.
fn extend(parts: &mut Vec<Vec<DVec3>>, [from, to]: [DVec3; 2], span: Span) {
    let [start, end] = span.ends(from.extend(1.0), to.extend(1.0)).map(|end| end.truncate());
    match parts.last_mut() {
        _ if span != Span::WHOLE && start.xy().distance(end.xy()) < MIN_VISIBLE_LENGTH => {}
        Some(part) if part.last() == Some(&start) => part.push(end),
        _ => parts.push(vec![start, end]),
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use glam::{DMat3, DVec2};
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{inside_rings, seeded};

    const SCALE: DepthScale = DepthScale { at_zero: 1e-3, slope: 0.0 };

    fn points() -> impl Strategy<Value = DVec3> {
        prop::array::uniform3(0.0..1.0).prop_map(DVec3::from)
    }

    /// How far along -Z from `point` a ray meets the triangle, by solving for the hit.
    fn ray_hit(point: DVec3, [a, b, c]: [DVec3; 3]) -> Option<f64> {
        let hit = DMat3::from_cols(b - a, c - a, DVec3::Z).inverse() * (point - a);
        (hit.x >= 0.0 && hit.y >= 0.0 && hit.x + hit.y <= 1.0).then_some(hit.z)
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn visibility_agrees_with_casting_rays(
            triangles in prop::collection::vec(prop::array::uniform3(points()), 1..20),
            from in points(),
            to in points(),
            as_areas: bool,
        ) {
            let occlusion = if as_areas {
                Occlusion::new(Vec::new(), triangles.iter().filter_map(|&corners| Area::new(&[corners.into()])).collect(), SCALE)
            } else {
                Occlusion::new(triangles.iter().copied().filter_map(Triangle::new).collect(), Vec::new(), SCALE)
            };
            let mut spans = SpanScratch::default();
            occlusion.find_visible(from, to, Search::Quick, &mut spans);
            let visible = spans.visible.clone();
            for alpha in (0..50).map(|step| (f64::from(step) + 0.5) / 50.0) {
                let point = from.lerp(to, alpha);
                let expected = !triangles.iter().any(|&triangle| ray_hit(point, triangle).is_some_and(|distance| distance > 0.0));
                prop_assert_eq!(visible.iter().any(|span| (span.alpha0..=span.alpha1).contains(&alpha)), expected);
                prop_assert_eq!(occlusion.visible_parts(&[point], &mut spans).len(), usize::from(expected));
            }
        }

        #[test]
        fn a_fan_of_slivers_hides_what_rays_meet(apex in points(), height in prop::sample::select(vec![0.0, 0.3]), from in points(), to in points()) {
            let rim = |k: i32| (DVec2::from_angle(f64::from(k % 600) * TAU / 600.0) * 0.45 + 0.5).extend(0.5);
            let apex = (apex * 0.5 + 0.25).with_z(0.5 - height);
            let fan: Vec<[DVec3; 3]> = (0..600).filter(|k| k % 200 > 10).map(|k| [apex, rim(k), rim(k + 1)]).collect();
            let triangles: Vec<Triangle> = fan.iter().copied().filter_map(Triangle::new).collect();
            prop_assert_eq!(patches(&triangles, SCALE).is_empty(), height > 0.0);
            let (occlusion, mut spans) = (Occlusion::new(triangles, Vec::new(), SCALE), SpanScratch::default());
            occlusion.find_visible(from, to, Search::Quick, &mut spans);
            for alpha in (0..20).map(|step| (f64::from(step) + 0.5) / 20.0) {
                let expected = !fan.iter().any(|&triangle| ray_hit(from.lerp(to, alpha), triangle).is_some_and(|distance| distance > 0.0));
                prop_assert_eq!(spans.visible.iter().any(|span| (span.alpha0..=span.alpha1).contains(&alpha)), expected);
            }
        }

        #[test]
        fn a_curved_wall_of_slivers_hides_what_rays_meet(lean in -0.2..0.2, from in points(), to in points()) {
            let rim = |k: i32, y: f64| {
                let round = DVec2::from_angle(f64::from(k) * TAU / 800.0) * 0.3;
                DVec3::new(0.5 + round.x + lean * y, y + 0.2 * round.y, 0.5 + round.y)
            };
            let strip = |k: i32| [[rim(k, 0.2), rim(k + 1, 0.2), rim(k, 0.8)], [rim(k + 1, 0.2), rim(k + 1, 0.8), rim(k, 0.8)]];
            let wall: Vec<[DVec3; 3]> = (0..800).filter(|k| k % 300 > 9).flat_map(strip).collect();
            let occlusion = Occlusion::new(wall.iter().copied().filter_map(Triangle::new).collect(), Vec::new(), DepthScale { at_zero: 1.0, slope: 0.0 });
            let mut spans = SpanScratch::default();
            occlusion.find_visible(from, to, Search::Quick, &mut spans);
            for alpha in (0..20).map(|step| (f64::from(step) + 0.5) / 20.0) {
                let nearest = wall.iter().filter_map(|&triangle| ray_hit(from.lerp(to, alpha), triangle)).fold(f64::MIN, f64::max);
                let is_visible = spans.visible.iter().any(|span| (span.alpha0..=span.alpha1).contains(&alpha));
                prop_assert!(nearest.abs() < 1e-3 || is_visible == (nearest < 0.0));
            }
        }

        #[test]
        fn an_area_of_many_rings_hides_by_the_even_odd_rule(
            rings in prop::collection::vec((points(), prop::collection::vec(0.05..0.4, 3..60)), 1..5),
            from in points(),
            to in points(),
        ) {
            let star = |(centre, radii): &(DVec3, Vec<f64>)| -> Vec<DVec2> {
                (0..).zip(radii).map(|(k, radius)| centre.xy() + DVec2::from_angle(f64::from(k) * TAU / radii.len() as f64) * radius).collect()
            };
            let flat: Vec<Vec<DVec2>> = rings.iter().map(star).collect();
            let in_front: Vec<Vec<DVec3>> = flat.iter().map(|ring| ring.iter().map(|corner| corner.extend(-1.0)).collect()).collect();
            let (occlusion, mut spans) = (Occlusion::new(Vec::new(), Vec::from_iter(Area::new(&in_front)), SCALE), SpanScratch::default());
            let to = from.lerp(to, 0.3);
            occlusion.find_visible(from, to, Search::Quick, &mut spans);
            for alpha in (0..20).map(|step| (f64::from(step) + 0.5) / 20.0) {
                let is_visible = spans.visible.iter().any(|span| (span.alpha0..=span.alpha1).contains(&alpha));
                prop_assert_eq!(is_visible, !inside_rings(from.lerp(to, alpha).xy(), &flat));
            }
        }
    }
}
