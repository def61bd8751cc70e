//! DXF's three ways to list faces.

use glam::DVec3;

use super::record::Record;
use crate::import::Context;
use crate::import::linework::Linework;

const CLOSED_IN_M: i64 = 1;
const CLOSED_IN_N: i64 = 32;
/// The flags of a `VERTEX` that is really a face, among those of a polyface.
const POLYFACE: i64 = 128;
const HAS_POSITION: i64 = 64;

/// A `POLYLINE` whose vertices are a grid, row by row.
pub(super) fn grid(linework: &mut Linework, record: Record<'_>, points: &[DVec3], context: &mut Context<'_>) {
    // A smoothed grid has counts of its own.
    let counts = [[71, 72], [73, 74]].map(|codes| codes.map(|code| record.number(code) as usize));
    let fits = |&[rows, columns]: &[usize; 2]| {
        rows > 0 && columns > 0 && rows.checked_mul(columns) == Some(points.len())
    };
    let Some([rows, columns]) = counts.into_iter().find(fits) else {
        return context.warn("a mesh whose rows and columns do not match its vertices was left out");
    };
    let at = |row: usize, column: usize| points[row % rows * columns + column % columns];
    for row in 0..rows - usize::from(!record.has_flag(70, CLOSED_IN_M)) {
        for column in 0..columns - usize::from(!record.has_flag(70, CLOSED_IN_N)) {
            let (below, right) = (row + 1, column + 1);
            linework.face(vec![at(row, column), at(below, column), at(below, right), at(row, right)]);
        }
    }
}

/// The vertices of a `POLYLINE` that lists positions, and then faces that count them from 1.
pub(super) fn polyface(linework: &mut Linework, vertices: &[Record<'_>], context: &mut Context<'_>) {
    let is_face = |vertex: &Record<'_>| vertex.has_flag(70, POLYFACE) && !vertex.has_flag(70, HAS_POSITION);
    let points: Vec<DVec3> =
        vertices.iter().filter(|vertex| !is_face(vertex)).map(|vertex| vertex.point(10)).collect();
    for face in vertices.iter().filter(|vertex| is_face(vertex)) {
        let indices = (71..=74).filter_map(|code| (face.number(code).abs() as usize).checked_sub(1));
        add_indexed(linework, &points, indices, context);
    }
}

/// A `MESH`, before any subdivision. Each face is its number of corners, and then their indices.
pub(super) fn subdivision(linework: &mut Linework, record: Record<'_>, context: &mut Context<'_>) {
    let Some(faces) = record.starting_at(93) else { return };
    if record.starting_at(71).unwrap_or(record).number(91) > 0.0 {
        context.warn("smoothed meshes are drawn as their control meshes");
    }
    let points = record.points(10);
    let mut numbers =
        faces.until(94).numbers(90).take(faces.number(93) as usize).map(|number| number as usize);
    while let Some(corners) = numbers.next() {
        add_indexed(linework, &points, numbers.by_ref().take(corners), context);
    }
}

fn add_indexed(
    linework: &mut Linework,
    points: &[DVec3],
    indices: impl Iterator<Item = usize>,
    context: &mut Context<'_>,
) {
    let corners: Vec<Option<DVec3>> = indices.map(|index| points.get(index).copied()).collect();
    match corners.into_iter().collect() {
        Some(corners) => linework.face(corners),
        None => context.warn("faces with a vertex index that is out of range were left out"),
    }
}
