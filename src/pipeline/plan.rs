//! Deciding what kind of picture a frame is, from the scene, the view and the device.

use glam::DVec2;

use super::trace::Trace;
use super::view::View;
use crate::camera::is_flat;
use crate::device::{DeviceProfile, PictureKind, RenderPlan, Resolution, Shading, Tone};
use crate::style::{HiddenLines, Style};
use crate::world::{Counts, World};

/// Fewer lines or points than this never run together in cells.
const MIN_CROWD: u64 = 200;

/// A scene of fewer lines or points than this is quick to draw exactly.
const MIN_APPROXIMATED: u64 = 20_000;

/// A solid scene covers about this fraction of the square of its diagonal.
const COVERED_SHARE: f64 = 0.35;

pub(super) fn resolve(world: &World, view: &View, device: &DeviceProfile, trace: &dyn Trace) -> RenderPlan {
    let counts = world.root.counts;
    let default_style = view.style_on(world, device.size, device.kind);
    let style = default_style.or_richer(world.root.richest_style);
    let is_snapshot = device.kind == PictureKind::Snapshot;
    let shading = match style {
        Style::Shaded if is_snapshot => Shading::Flat,
        Style::Shaded => Shading::Smooth,
        _ => Shading::None,
    };

    // Dots cannot show tone, so an illustration in cells can have a finer picture in pixels under its dots.
    let has_underlay = device.kind == PictureKind::Illustration && device.resolution == Resolution::Dots;
    let is_cloud = match style {
        Style::Points => counts.vertices >= MIN_CROWD,
        _ => counts.points >= MIN_CROWD.max(counts.segments),
    };
    // In cells only a flat drawing gets tone, since the lines of a 3D wireframe already fade with depth.
    let tone = match (style, device.resolution) {
        (Style::Wire, Resolution::Pixels) => Tone::WhereDense,
        (Style::Wire, _) if has_underlay && !is_cloud && counts.segments >= MIN_CROWD && is_flat(world) => {
            Tone::Underlay
        }
        _ => Tone::Off,
    };
    let is_finely_shaded = has_underlay && shading == Shading::Smooth;

    // A wireframe is the edges alone, so only the viewer's own section plane adds a contour to it.
    let draws_contours = style != Style::Points && (style.hides_lines() || !view.section.is_everything());
    let caps_cuts = draws_contours && !is_snapshot;
    // The scene's diagonal, in heights of the view.
    let scene_span = world.hull().size().length() / view.camera.filled_size(device.aspect()).y;
    let may_approximate = device.kind == PictureKind::Illustration && view.tuning.approximates;
    // Fates depend on the hulls, and the cap of a section would be wrong where two merged solids overlap.
    let may_merge =
        view.global_clip && !trace.colors_by_fate() && (!caps_cuts || view.section.is_everything());
    RenderPlan {
        style,
        default_style,
        hidden_lines: view.hidden_lines,
        shading,
        tone,
        lights_clouds: device.resolution == Resolution::Pixels
            || is_finely_shaded
            || (has_underlay && is_cloud && !style.hides_lines()),
        draws_contours,
        caps_cuts,
        fills_caps: caps_cuts && (style != Style::Shaded || device.kind == PictureKind::Technical),
        hides_fills: !is_snapshot,
        darkens_interiors: true,
        min_crease: if is_finely_shaded { 0.5 * device.min_crease } else { device.min_crease },
        removes_specks: style.is_outline() && device.min_crease > 0.0,
        approximates: may_approximate && counts.segments.max(counts.points) >= MIN_APPROXIMATED,
        overdraw: (counts.segments as f64 / (COVERED_SHARE * (scene_span * device.size.y).powi(2))) as f32,
        merges_shapes: may_approximate && may_merge && has_small_shapes(counts, scene_span),
        colors_by_fate: trace.colors_by_fate(),
        is_ghost: false,
        keeps_paths: device.resolution == Resolution::Exact,
        simd: view.tuning.simd,
    }
}

/// Whether the scene has many shapes, and they are small in this view. Large ones are better culled one by one.
fn has_small_shapes(counts: Counts, scene_span: f64) -> bool {
    const MIN_NODES: u64 = 1000;
    /// The distance between neighbouring nodes, as a fraction of the view's height.
    const MAX_SPACING: f64 = 0.1;
    counts.nodes >= MIN_NODES && scene_span / (counts.nodes as f64).sqrt() <= MAX_SPACING
}

impl View {
    /// The view's own style, or else the one that reads best in a picture of this kind and size.
    pub(crate) fn style_on(&self, world: &World, size: DVec2, kind: PictureKind) -> Style {
        // Dashed hidden lines are readable only among few other lines, so they call for a technical drawing's style.
        let kind = if self.hidden_lines == HiddenLines::Dashed { PictureKind::Technical } else { kind };
        self.style.unwrap_or_else(|| legible_style(world.root.counts, size.min_element(), kind))
    }
}

/// The style for a model that is fitted to a square of `side` dots or pixels.
fn legible_style(counts: Counts, side: f64, kind: PictureKind) -> Style {
    /// With no more edges than this, the ones at the back help to show the shape.
    const MAX_WIRE_EDGES: u64 = 32;
    /// The area of the picture that each edge needs, if neighbouring edges are to be told apart.
    const DOTS_PER_EDGE: f64 = 30.0;
    /// Beyond this side, a picture in colour holds more edges only in step with its side, not with its area.
    const SMALL_PICTURE: f64 = 200.0;
    /// An edge of a triangle mesh needs this many times the usual area, since most such edges show nothing of the shape.
    const TRIANGLE_PENALTY: f64 = 10.0;

    if counts.faces > 0 && kind == PictureKind::Technical {
        return Style::Outline;
    }
    // The edges of a solid are too few to show its curved faces.
    if counts.solids > 0 && kind == PictureKind::Illustration {
        return Style::Shaded;
    }
    if counts.faces == 0 || (counts.segments <= MAX_WIRE_EDGES && counts.solids == 0) {
        return Style::Wire;
    }
    let edges = counts.segments as f64;
    // A closed mesh of triangles has 1.5 edges for each face, and one of quadrilaterals has 2.
    let penalty = if edges < 1.7 * counts.faces as f64 { TRIANGLE_PENALTY } else { 1.0 };
    match kind {
        PictureKind::Snapshot if edges * DOTS_PER_EDGE > side * side => Style::Outline,
        PictureKind::Illustration if edges * DOTS_PER_EDGE * penalty > side * side.min(SMALL_PICTURE) => {
            Style::Shaded
        }
        _ => Style::Hidden,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_shows_its_edges_only_where_they_can_be_told_apart() {
        let cases = [
            (12, 6, 100.0, [Style::Wire, Style::Wire]),
            (200, 100, 100.0, [Style::Hidden, Style::Hidden]),
            (2000, 1000, 100.0, [Style::Outline, Style::Shaded]),
            (2000, 1000, 800.0, [Style::Hidden, Style::Hidden]),
            (1500, 1000, 800.0, [Style::Hidden, Style::Shaded]),
            (20_000, 10_000, 800.0, [Style::Hidden, Style::Shaded]),
        ];
        for (segments, faces, side, styles) in cases {
            let counts = Counts { segments, faces, ..Counts::default() };
            let kinds = [PictureKind::Snapshot, PictureKind::Illustration];
            assert_eq!(kinds.map(|kind| legible_style(counts, side, kind)), styles);
        }
    }
}
