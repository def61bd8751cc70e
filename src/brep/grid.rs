//! Coordinates on a surface in which one unit is one step of the mesh, in either direction.
//!
//! A Delaunay triangulation favours triangles that are fat in the coordinates that it is given. In these
//! coordinates that means triangles that stay near the surface: long ones along a cylinder, narrow across.

use glam::{DVec2, Vec2Swizzles, dvec2};

/// A piecewise linear map between one parameter of a surface and one coordinate of the grid.
#[derive(Clone, Debug)]
pub(super) struct GridAxis {
    /// The parameter in x, and the grid's coordinate in y. Both grow.
    table: Vec<DVec2>,
    is_periodic: bool,
    /// Whether the surface bends along this axis, so that the mesh needs points inside the face.
    pub(super) is_curved: bool,
}

impl GridAxis {
    /// An axis along which the surface is straight, with `scale` units of the grid for each of the parameter.
    pub(super) fn straight(origin: f64, scale: f64) -> Self {
        let table = vec![dvec2(origin, 0.0), dvec2(origin + scale.recip(), 1.0)];
        Self { table, is_periodic: false, is_curved: false }
    }

    /// The last coordinate in `table` must be a whole number, and the first zero.
    pub(super) fn curved(table: Vec<DVec2>, is_periodic: bool) -> Self {
        Self { table, is_periodic, is_curved: true }
    }

    /// The period, in units of the grid.
    pub(super) fn period(&self) -> Option<f64> {
        self.is_periodic.then(|| self.table[self.table.len() - 1].y)
    }

    /// Looks up `value` in the table's column `from`, and gives what the other column has there.
    fn convert(&self, value: f64, from: usize) -> f64 {
        let (first, last) = (self.table[0], self.table.len() - 1);
        let period = self.table[last] - first;
        let turns = if self.is_periodic { ((value - first[from]) / period[from]).floor() } else { 0.0 };
        let value = value - turns * period[from];
        let row = self.table[1..last].partition_point(|entry| entry[from] <= value);
        let (low, high) = (self.table[row], self.table[row + 1]);
        (low.lerp(high, (value - low[from]) / (high[from] - low[from])) + turns * period)[1 - from]
    }
}

pub(super) struct Grid {
    /// The maps for the grid's x and y.
    pub(super) axes: [GridAxis; 2],
    /// Whether x follows the surface's v, and y its u.
    pub(super) is_transposed: bool,
}

impl Grid {
    pub(super) fn new([u, v]: [GridAxis; 2], is_transposed: bool) -> Self {
        Self { axes: if is_transposed { [v, u] } else { [u, v] }, is_transposed }
    }

    pub(super) fn coordinates_of(&self, uv: DVec2) -> DVec2 {
        let uv = if self.is_transposed { uv.yx() } else { uv };
        dvec2(self.axes[0].convert(uv.x, 0), self.axes[1].convert(uv.y, 0))
    }

    pub(super) fn parameters_of(&self, at: DVec2) -> DVec2 {
        let uv = dvec2(self.axes[0].convert(at.x, 1), self.axes[1].convert(at.y, 1));
        if self.is_transposed { uv.yx() } else { uv }
    }
}
