//! The two textbook clippers, in homogeneous 3D, to compare with Blinn's.
//!
//! Both take segments one by one, so nothing learnt about a point carries over to the next segment.

use glam::DVec4;

use super::line::{Span, Verdict, crossing, interpolate};
use super::outcode::{ClipPoint, ZClip, boundary_coordinates, is_outside};
use super::stats::Work;

/// Cuts an outside end back to one plane, classifies the new end, and tries the trivial tests again.
pub(super) fn cohen_sutherland(from: DVec4, to: DVec4, z_clip: ZClip, work: &mut Work) -> Verdict {
    let mut ends = [from, to].map(|end| ClipPoint::new(end, z_clip));
    work.outcodes += 2;
    if !(ends[0].outcode & ends[1].outcode).is_inside() {
        return Verdict::TrivialReject;
    }
    if (ends[0].outcode | ends[1].outcode).is_inside() {
        return Verdict::TrivialAccept;
    }
    let mut alphas = [0.0, 1.0];
    // Rounding can leave a cut end just outside its plane. Taking each plane once ensures termination.
    for plane in 0..z_clip.plane_count() {
        let Some(outside) = ends.iter().position(|end| end.outcode.has(plane)) else { continue };
        let step = crossing(ends[0].boundary[plane], ends[1].boundary[plane]);
        ends[outside] = ClipPoint::new(interpolate(ends[0].position, ends[1].position, step), z_clip);
        alphas[outside] = alphas[0] + step * (alphas[1] - alphas[0]);
        work.intersections += 1;
        work.outcodes += 1;
        if (ends[0].outcode & ends[1].outcode).planes().any(|other| other > plane) {
            return Verdict::NontrivialReject;
        }
    }
    Verdict::Clipped(Span { alpha0: alphas[0], alpha1: alphas[1] })
}

/// Intersects the segment's line with every plane, and keeps the last entry and the first exit.
pub(super) fn liang_barsky(from: DVec4, to: DVec4, z_clip: ZClip, work: &mut Work) -> Verdict {
    let (start, end) = (boundary_coordinates(from), boundary_coordinates(to));
    let planes = || (0..z_clip.plane_count()).map(|plane| (start[plane], end[plane]));
    let mut span = Span::WHOLE;
    let mut missed = false;
    for (boundary0, boundary1) in planes() {
        if boundary0 == boundary1 {
            missed = is_outside(boundary0);
        } else {
            work.intersections += 1;
            let alpha = crossing(boundary0, boundary1);
            if boundary0 < boundary1 {
                span.alpha0 = span.alpha0.max(alpha);
            } else {
                span.alpha1 = span.alpha1.min(alpha);
            }
            missed = span.alpha0 > span.alpha1;
        }
        if missed {
            break;
        }
    }
    // The algorithm has no trivial cases. They are named here so that the fates describe the
    // segment whichever clipper ran, and only the work differs.
    if planes().any(|(boundary0, boundary1)| is_outside(boundary0) && is_outside(boundary1)) {
        Verdict::TrivialReject
    } else if missed {
        Verdict::NontrivialReject
    } else if planes().any(|(boundary0, boundary1)| is_outside(boundary0) || is_outside(boundary1)) {
        Verdict::Clipped(span)
    } else {
        Verdict::TrivialAccept
    }
}
