//! Composites a layer of lines or fills over a row of pixels, eight at a time with SIMD.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::{Painter, Row};
use crate::color::{Paint, Rgb, Role};
use crate::device::Stroke;
use crate::encode::depth_cue::DepthRange;
use crate::raster::{DepthKey, LayerPixels, PixelLayer, inked_groups};
use crate::simd::{PIXEL_LANES, dispatch, set_lanes};
use crate::theme::{BLACK, over_face};

/// How much the farthest lines fade, and how much ghost and hidden lines do.
const DEPTH_FADE: f32 = 0.6;
const GHOST_FADE: f32 = 0.62;
/// Outlines amid faces are not quite opaque, or fine detail would be black. A silhouette stays opaque,
/// since it has to cover the jagged edge of the faces under it.
const OUTLINE_OPACITY: f32 = 0.85;

/// A pen's colour and opacity, before depth and the faces under it are taken into account.
#[derive(Clone, Copy)]
struct PenColor {
    pen: DepthKey,
    color: Rgb,
    opacity: f32,
    /// How much the pen fades at every depth, and how much more at the farthest.
    fading: [f32; 2],
    /// Whether [`Painter::over_faces`] has to adjust the pen for each pixel.
    depends_on_faces: bool,
}

/// A [`PenColor`] for each SIMD lane.
struct LaneColors<S: Simd> {
    colors: [f32x8<S>; 3],
    opacity: f32x8<S>,
    fading: [f32x8<S>; 2],
}

impl<S: Simd> LaneColors<S> {
    #[inline(always)]
    fn splat(simd: S, PenColor { color: Rgb([red, green, blue]), opacity, fading, .. }: PenColor) -> Self {
        Self {
            colors: [
                f32x8::splat(simd, red.into()),
                f32x8::splat(simd, green.into()),
                f32x8::splat(simd, blue.into()),
            ],
            opacity: f32x8::splat(simd, opacity),
            fading: [f32x8::splat(simd, fading[0]), f32x8::splat(simd, fading[1])],
        }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, PenColor { color, opacity, fading, .. }: PenColor) {
        for channel in 0..3 {
            self.colors[channel][lane] = color.0[channel].into();
        }
        self.opacity[lane] = opacity;
        [self.fading[0][lane], self.fading[1][lane]] = fading;
    }
}

impl Painter<'_> {
    /// Composites row `y` of `layer` over `row`. With no `depths`, nothing fades.
    pub(super) fn layer(&self, layer: &PixelLayer, depths: Option<DepthRange>, y: usize, row: &mut Row) {
        let columns = layer.damage.columns(y);
        if columns.is_empty() {
            return;
        }
        let coverage = &layer.coverage[y * layer.stride..][columns.clone()];
        let mut pen_color = self.pen_color(DepthKey::default());
        dispatch!(self.bitmap.plan.simd, simd => for group in inked_groups(coverage) {
            let x = columns.start + group;
            let first = y * layer.stride + x;
            let LayerPixels { coverage, ranks, pens } = layer.pixels(simd, first);
            let is_inked = coverage.simd_gt(0);
            let pixels = &mut row[x / PIXEL_LANES];
            // Most pixels have the same pen as the last one. Only the other lanes are set one by one.
            let mut lanes = LaneColors::splat(simd, pen_color);
            let has_same_pen = pen_color.pen.have_stroke_of(ranks) & pens.simd_eq(pen_color.pen.halves()[1]);
            let others = if pen_color.depends_on_faces { is_inked } else { is_inked & !has_same_pen };
            for lane in set_lanes(others.to_bitmask()).map(|lane| lane % PIXEL_LANES) {
                let pen = layer.key(first + lane).pen();
                pen_color = if pen == pen_color.pen { pen_color } else { self.pen_color(pen) };
                lanes.set(lane, self.over_faces(pen_color, [x + lane, y], pixels[lane]));
            }
            let [base_fade, depth_fade] = lanes.fading;
            let fading = match depths {
                Some(depths) => base_fade + depth_fade * depths.distances(DepthKey::depths_in(ranks)),
                None => f32x8::splat(simd, 0.0),
            };
            let under = i32x8::load_array(simd, pixels.map(i32::from_le_bytes));
            let share = lanes.opacity * coverage.to_float::<f32x8<_>>() * (1.0 / 255.0);
            let blended = is_inked.select(over(under, lanes.colors, share, fading), under);
            *pixels = blended.to_array().map(i32::to_le_bytes);
        });
    }

    #[inline(never)]
    fn pen_color(&self, pen: DepthKey) -> PenColor {
        let is_ink = pen.paint() == Paint::Role(Role::Ink);
        let color = if is_ink {
            self.theme.rgb(Role::Ink).unwrap_or(BLACK)
        } else {
            self.theme.line_rgb(pen.paint(), self.background.or(self.theme.known_background()))
        };
        let fades_with_depth = pen.is(Stroke::Normal) && !is_ink;
        let fading =
            [if pen.recedes() { GHOST_FADE } else { 0.0 }, if fades_with_depth { DEPTH_FADE } else { 0.0 }];
        let is_color_coded = pen.is(Stroke::Overlay) || pen.is(Stroke::Coded);
        let opacity = if pen.is_outline() { self.bitmap.line_strength() } else { 1.0 };
        let depends_on_faces = self.bitmap.shows_faces() && (is_color_coded || (is_ink && pen.is_outline()));
        PenColor { pen, color, opacity, fading, depends_on_faces }
    }

    #[inline(always)]
    fn over_faces(
        &self,
        pen_color: PenColor,
        [x, y]: [usize; 2],
        [red, green, blue, _]: [u8; 4],
    ) -> PenColor {
        if !pen_color.depends_on_faces {
            pen_color
        } else if pen_color.pen.is_outline() && self.bitmap.is_amid_faces(x, y) {
            PenColor { opacity: OUTLINE_OPACITY * pen_color.opacity, ..pen_color }
        } else if !pen_color.pen.is_outline() && self.bitmap.has_face_at(x, y) {
            PenColor { color: over_face(pen_color.color, Rgb([red, green, blue])), ..pen_color }
        } else {
            pen_color
        }
    }
}

/// Fades `colors` towards the packed RGBA pixels `under` them, and blends them in by `coverage`.
#[inline(always)]
fn over<S: Simd>(under: i32x8<S>, colors: [f32x8<S>; 3], coverage: f32x8<S>, fading: f32x8<S>) -> i32x8<S> {
    let alpha = (under >> 24) & 0xff;
    let is_opaque = alpha.simd_eq(0xff);
    let added = coverage * (-fading + 1.0);
    let total = added + (-added + 1.0) * alpha.to_float::<f32x8<S>>() * (1.0 / 255.0);
    let share = added / total.max(f32::MIN_POSITIVE);
    let mut pixels = (total * 255.0 + 0.5).to_int::<i32x8<S>>() << 24;
    for (color, shift) in colors.into_iter().zip([0, 8, 16]) {
        let below: f32x8<S> = ((under >> shift) & 0xff).to_float();
        // Blends in linear light, with a gamma of 2. Blended in sRGB, a line would look like twisted rope.
        let faded = color + (below - color) * fading;
        let lit = (below * below + (faded * faded - below * below) * coverage).max(0.0).sqrt();
        pixels |=
            (is_opaque.select(lit, below + (color - below) * share) + 0.5).to_int::<i32x8<S>>() << shift;
    }
    pixels
}
