//! Making lines give way to labels, since a pen cannot paint over them.

use glam::DVec3;

use super::drawing::{Drawn, Path};
use crate::clip::Span;
use crate::geometry::{Aabb, Bvh, PageBox};

const BOXES_PER_LEAF: usize = 4;

/// The parts of `paths` that are outside every one of `boxes`.
pub(super) fn knock_out(paths: Vec<Path>, boxes: &[PageBox]) -> Vec<Path> {
    if boxes.is_empty() {
        return paths;
    }
    let mut boxes = boxes.to_vec();
    boxes.sort_by(|a, b| a.low.y.total_cmp(&b.low.y));
    let bvh = Bvh::by_halving(boxes.len(), BOXES_PER_LEAF, |run| {
        Aabb::around(
            boxes[run]
                .iter()
                .flat_map(|label| [label.low, label.high])
                .map(|corner| corner.extend(0.0).extend(1.0)),
        )
    });
    let (mut kept, mut covered) = (Vec::new(), Vec::new());
    for Drawn { node, pen, geometry } in paths {
        let dot = (geometry.len() == 1).then(|| [geometry[0]; 2]);
        let mut parts: Vec<Vec<DVec3>> = Vec::new();
        for [from, to] in geometry.windows(2).map(|pair| [pair[0], pair[1]]).chain(dot) {
            let reach = PageBox { low: from.min(to).truncate(), high: from.max(to).truncate() };
            bvh.visit(&(), |node, ()| {
                if !reach.overlaps(&PageBox { low: node.hull.min.truncate(), high: node.hull.max.truncate() })
                {
                    return None;
                }
                if node.leaf.is_some() {
                    covered.extend(boxes[node.items.clone()].iter().filter_map(|label| {
                        Span::WHOLE.within_box([from.truncate(), to.truncate()], label.low, label.high)
                    }));
                }
                Some(())
            });
            covered.sort_by(|a, b| a.alpha0.total_cmp(&b.alpha0));
            let mut start = 0.0;
            for Span { alpha0, alpha1 } in covered.drain(..).chain([Span { alpha0: 1.0, alpha1: 1.0 }]) {
                let ends = Span { alpha0: start, alpha1: alpha0 }
                    .ends(from.extend(1.0), to.extend(1.0))
                    .map(|end| end.truncate());
                match parts.last_mut() {
                    _ if alpha0 <= start => {}
                    Some(part) if part.last() == Some(&ends[0]) => part.push(ends[1]),
                    _ => parts.push(ends[..geometry.len().min(2)].to_vec()),
                }
                start = f64::max(start, alpha1);
            }
        }
        kept.extend(parts.into_iter().map(|geometry| Drawn { node: node.clone(), pen, geometry }));
    }
    kept
}

#[cfg(test)]
mod tests {
    use glam::{dvec2, dvec3};

    use super::*;
    use crate::device::Pen;

    #[test]
    fn a_line_is_broken_at_each_box_and_a_dot_in_one_is_lost() {
        let boxes = [2.0, 5.0].map(|x| PageBox { low: dvec2(x, -1.0), high: dvec2(x + 1.0, 1.0) });
        let along_x = |xs: &[f64]| xs.iter().map(|&x| dvec3(x, 0.0, 0.0)).collect::<Vec<DVec3>>();
        let path =
            |xs: &[f64]| Drawn { geometry: along_x(xs), ..Path::line(Pen::default(), [DVec3::ZERO; 2]) };
        let kept = knock_out(vec![path(&[0.0, 4.0, 8.0]), path(&[2.5]), path(&[9.0])], &boxes);
        let kept: Vec<Vec<DVec3>> = kept.into_iter().map(|path| path.geometry).collect();
        assert_eq!(kept, [&[0.0, 2.0][..], &[3.0, 4.0, 5.0], &[6.0, 8.0], &[9.0]].map(along_x));
    }
}
