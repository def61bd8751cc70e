//! The trace hook of the inspector. It decides nothing: it only keeps and draws what it is told.

use glam::{DMat4, DVec4};

use super::observer::Observer;
use super::pick::{PaneView, Picked};
use super::sketch::Sketch;
use super::{Findings, Pick, Tools};
use crate::camera::Projection;
use crate::clip::{Containment, Stats, ZClip};
use crate::color::Role;
use crate::device::{DeviceProfile, Pen, Stroke};
use crate::geometry::Aabb;
use crate::pipeline::{HullTest, Judgement, Trace};

/// More cuts or hulls than this would only be a smear.
const MAX_OVERLAYS: usize = 20_000;

struct TestedHull {
    corners: [DVec4; 8],
    containment: Containment,
}

pub(super) struct Tracer<'a> {
    tools: Tools,
    camera: PaneView,
    z_clip: ZClip,
    observer: Option<Observer<'a>>,
    findings: Findings,
    interpolated: u64,
    best_mismatch: f64,
    cuts: Vec<DVec4>,
    hulls: Vec<TestedHull>,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(
        tools: Tools,
        projection: &Projection,
        device: &DeviceProfile,
        z_clip: ZClip,
        observer: Option<Observer<'a>>,
    ) -> Self {
        let camera = PaneView {
            t1: projection.t1,
            size: device.size * projection.coverage,
            mark_size: device.mark_size,
        };
        Self {
            tools,
            camera,
            z_clip,
            observer,
            findings: Findings::default(),
            interpolated: 0,
            best_mismatch: f64::INFINITY,
            cuts: Vec::new(),
            hulls: Vec::new(),
        }
    }

    /// Draws the overlays over the camera's picture and over the observer's.
    pub(super) fn finish(mut self, stats: Stats, camera: &mut Sketch<'_>) -> Findings {
        self.draw_overlays(camera);
        if let Some(Observer { mut sketch, .. }) = self.observer.take() {
            self.draw_overlays(&mut sketch);
        }
        Findings { stats, ..self.findings }
    }

    fn draw_overlays(&self, sketch: &mut Sketch<'_>) {
        for TestedHull { corners, containment } in &self.hulls {
            // Solid, dotted and solid with marked corners, so that they differ without colour too.
            let pen = match containment {
                Containment::Inside => Pen::new(Role::GlobalAccept, Stroke::Overlay),
                Containment::Outside => Pen::new(Role::GlobalReject, Stroke::Ghost),
                Containment::Straddling => Pen::new(Role::Clipped, Stroke::Overlay),
            };
            sketch.cuboid(pen, corners);
            if *containment == Containment::Straddling {
                for &corner in corners {
                    sketch.cross(pen, corner, 1.0);
                }
            }
        }
        for &cut in &self.cuts {
            sketch.cross(Pen::new(Role::Clipped, Stroke::Overlay), cut, 1.0);
        }
        if let Some(Picked { in_world: [from, to], visible, .. }) = &self.findings.picked {
            let pen = Pen::new(Role::Text, Stroke::Overlay);
            sketch.line(pen, [*from, *to]);
            let kept_ends = visible.iter().flat_map(|span| span.ends(*from, *to));
            for end in kept_ends.chain([*from, *to]) {
                sketch.cross(pen, end, 2.0);
            }
        }
    }
}

impl Trace for Tracer<'_> {
    fn follows_into(&self, to_world: &DMat4, hull: &Aabb) -> bool {
        let is_observed = |observer: &Observer<'_>| {
            (observer.shows_segments || self.tools.pick.is_some()) && observer.sees(to_world, hull)
        };
        self.observer.as_ref().is_some_and(is_observed) || matches!(self.tools.pick, Some(Pick::Like(_)))
    }

    fn wants_every_segment(&self) -> bool {
        self.tools.pick.is_some() || self.observer.as_ref().is_some_and(|observer| observer.shows_segments)
    }

    fn colors_by_fate(&self) -> bool {
        self.tools.fates
    }

    fn hull(&mut self, test: &HullTest<'_>) {
        self.findings.hull_levels = self.findings.hull_levels.max(test.level + 1);
        if self.tools.hull_outcomes {
            self.findings.hull_outcomes.record(test.path.indices.to_vec(), test.containment);
        }
        // A hull that was accepted or rejected stands for all the levels below it.
        let is_shown = |level: usize| {
            test.level == level || (test.level < level && test.containment != Containment::Straddling)
        };
        if self.tools.hull_level.is_some_and(is_shown)
            && test.hull.is_bounded()
            && self.hulls.len() < MAX_OVERLAYS
        {
            let corners = test.hull.corners().map(|corner| *test.to_world * corner);
            self.hulls.push(TestedHull { corners, containment: test.containment });
        }
    }

    fn segment(&mut self, judgement: &Judgement<'_>) {
        let ends = judgement.ends.map(|end| *judgement.to_world * (end * judgement.sign));
        if let Some(observer) = &mut self.observer
            && observer.shows_segments
            && !judgement.is_inside_face
        {
            observer.segment(judgement, ends);
        }
        if self.tools.fates && !judgement.is_inside_face && self.cuts.len() < MAX_OVERLAYS {
            let alphas = judgement.visible.iter().flat_map(|span| [span.alpha0, span.alpha1]);
            self.cuts.extend(
                alphas.filter(|&alpha| alpha > 0.0 && alpha < 1.0).map(|alpha| ends[0].lerp(ends[1], alpha)),
            );
        }
        if let Some(pick) = self.tools.pick {
            let outside = self.observer.as_ref().map(|Observer { sketch, .. }| PaneView {
                t1: sketch.t1,
                size: sketch.viewport.size,
                mark_size: sketch.profile.mark_size,
            });
            if let Some(mismatch) = pick.mismatch(judgement, ends, self.interpolated, &self.camera, outside)
                && mismatch < self.best_mismatch
            {
                self.best_mismatch = mismatch;
                self.findings.picked =
                    Some(Picked::new(judgement, ends, &self.camera.t1, self.z_clip, self.interpolated));
            }
        }
        self.interpolated += u64::from(judgement.fate.needed_interpolation());
    }
}
