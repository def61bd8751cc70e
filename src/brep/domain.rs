//! A face laid out flat in the coordinates of its grid, with the points that its triangles will join.
//!
//! A face that goes right round its surface is not cut open. It is laid out over two periods instead, and
//! only the triangles of the middle period are kept. So no seam has to find its way between the holes.

use glam::{DVec2, I64Vec2, dvec2};
use rustc_hash::{FxHashMap, FxHashSet};

use super::delaunay;
use super::grid::Grid;
use super::region::{Region, bounds};
use super::trim::{Site, Trim, Vertex};

/// Coordinates are rounded to this many parts of a grid step, so that adding a period to one is exact.
const SUBDIVISIONS: f64 = (1_u64 << 30) as f64;
/// The most steps of the grid that a face may span, along one axis and over its area.
const MAX_STEPS: f64 = 1e6;

pub(super) struct Domain {
    pub(super) grid: Grid,
    /// The points to triangulate. No two are at the same place.
    pub(super) sites: Vec<Site>,
    indices: FxHashMap<I64Vec2, usize>,
    /// Pairs of indices of `sites`.
    chords: Vec<[usize; 2]>,
    /// The period of x, if the face goes right round.
    period: Option<f64>,
    region: Region,
}

impl Domain {
    pub(super) fn new(trim: &Trim, grid: Grid) -> Result<Self, &'static str> {
        let period = trim.wrapped_axis.and(grid.axes[0].period());
        let on_grid = |site: &Site| Site { at: snapped(grid.coordinates_of(site.at)), ..*site };
        let rings: Vec<Vec<Site>> =
            trim.rings.iter().map(|ring| ring.0.iter().map(on_grid).collect()).collect();
        let [low, high] = bounds(rings.iter().flatten().map(|site| site.at));
        let has_inner_sites = grid.axes.iter().all(|axis| axis.is_curved);
        if rings.iter().flatten().any(|site| !site.at.is_finite()) {
            return Err("its boundary encloses no part of its surface");
        }
        if (high - low).max_element() > MAX_STEPS
            || (has_inner_sites && (high - low).element_product() > MAX_STEPS)
        {
            return Err("its surface bends too often");
        }

        let (sites, indices, chords) = Default::default();
        let mut domain = Self { grid, sites, indices, chords, period, region: Region::new(&[]) };
        for pair in rings.iter().flat_map(|ring| ring.windows(2)) {
            domain.add_border([pair[0], pair[1]]);
        }
        let chords: Vec<[DVec2; 2]> =
            domain.chords.iter().map(|ends| ends.map(|end| domain.sites[end].at)).collect();
        domain.region = Region::new(&chords);
        if has_inner_sites {
            domain.add_grid_points(&chords, [low, high]);
        }
        Ok(domain)
    }

    /// Adds one chord of a ring. A pole's line, or a seam that we added, is a single long chord, so it is
    /// divided at each line of the grid.
    fn add_border(&mut self, [mut from, to]: [Site; 2]) {
        if from.vertex == to.vertex {
            let axis = (to.at - from.at).abs().max_position();
            let direction = (to.at - from.at)[axis].signum();
            let [first, last] = [from, to].map(|end| (direction * end.at[axis]).round() as i64);
            for line in first + 1..last {
                let mut next = from;
                next.at[axis] = direction * line as f64;
                self.add_chord([std::mem::replace(&mut from, next), next]);
            }
        }
        self.add_chord([from, to]);
    }

    fn add_chord(&mut self, ends: [Site; 2]) {
        for offset in self.offsets(ends.map(|end| end.at.x)) {
            let ends = ends.map(|end| self.index_of(Site { at: end.at + offset, ..end }));
            if ends[0] != ends[1] {
                self.chords.push(ends);
            }
        }
    }

    /// Adds the nodes of the grid that are inside the face, less those that would make slivers with a chord.
    fn add_grid_points(&mut self, chords: &[[DVec2; 2]], [low, high]: [DVec2; 2]) {
        const CLEARANCE: f64 = 0.4;
        let mut too_near: FxHashSet<I64Vec2> = FxHashSet::default();
        for &[from, to] in chords {
            let count = (4.0 * from.distance(to)).ceil() as u32;
            let probes = (0..=count).map(|k| from.lerp(to, f64::from(k) / f64::from(count)));
            let near = probes.filter(|probe| probe.distance(probe.round()) < CLEARANCE);
            too_near.extend(near.map(|probe| probe.round().as_i64vec2()));
        }
        let columns =
            self.period.map_or(low.x.ceil() as i64..high.x.ceil() as i64, |period| 0..period as i64);
        for x in columns {
            for node in (low.y.ceil() as i64..high.y.ceil() as i64).map(|y| I64Vec2::new(x, y)) {
                if !too_near.contains(&node) && self.region.contains(node.as_dvec2()) {
                    self.add_inner(node.as_dvec2());
                }
            }
        }
    }

    pub(super) fn add_inner(&mut self, at: DVec2) {
        let at = snapped(at);
        for offset in self.offsets([at.x; 2]) {
            self.index_of(Site { at: at + offset, vertex: Vertex::Inner });
        }
    }

    /// The offsets, in whole periods, at which something that spans x from `a` to `b` reaches into the layout.
    fn offsets(&self, [a, b]: [f64; 2]) -> impl Iterator<Item = DVec2> + use<> {
        let turns = self.period.map_or(0..=0, |period| {
            (-0.5 - a.max(b) / period).ceil() as i64..=(1.5 - a.min(b) / period).floor() as i64
        });
        let period = self.period.unwrap_or(0.0);
        turns.map(move |turns| dvec2(turns as f64 * period, 0.0))
    }

    fn index_of(&mut self, site: Site) -> usize {
        *self.indices.entry((site.at * SUBDIVISIONS).as_i64vec2()).or_insert_with(|| {
            self.sites.push(site);
            self.sites.len() - 1
        })
    }

    /// A key that is the same for all the copies of a place, whole periods apart.
    pub(super) fn key_of(&self, at: DVec2) -> I64Vec2 {
        let wrapped = |axis: usize| {
            self.grid.axes[axis].period().map_or(at[axis], |period| at[axis].rem_euclid(period))
        };
        (dvec2(wrapped(0), wrapped(1)) * SUBDIVISIONS).as_i64vec2()
    }

    /// The triangles of the face, as indices of the sites, anticlockwise in the grid.
    pub(super) fn triangulate(&self) -> Option<Vec<[usize; 3]>> {
        /// The period that is kept starts a little way in, where no triangle is likely to have its centroid.
        const START: f64 = 0.003_717;
        let is_between = |point: DVec2, low: f64, high: f64| {
            self.period.is_none_or(|period| (low..high).contains(&(point.x / period)))
        };
        let places: Vec<DVec2> = self.sites.iter().map(|site| site.at).collect();
        let mut triangles = delaunay::triangulate(&places, &self.chords, &self.region, |point| {
            is_between(point, -0.25, 1.25)
        })?;
        triangles.retain(|&corners| is_between(self.centroid(corners), START, START + 1.0));
        Some(triangles)
    }

    pub(super) fn centroid(&self, corners: [usize; 3]) -> DVec2 {
        corners.iter().map(|&corner| self.sites[corner].at).sum::<DVec2>() / 3.0
    }
}

fn snapped(at: DVec2) -> DVec2 {
    (at * SUBDIVISIONS).round() / SUBDIVISIONS
}
