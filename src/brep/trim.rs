//! A face's loops in the parameters of its surface, with the borders that the file leaves implied.
//!
//! Two things make this more than a projection. A surface may close on itself, so a loop has to be
//! unwrapped, and may come back a whole period from where it began. And a surface may have poles, each of
//! which is one point in space but a whole line of parameters.

use glam::{DVec2, DVec3};

use super::region::{Region, bounds};
use super::surface::{ParametricSurface, Pole};
use super::tolerance::Tolerance;
use crate::geometry::Aabb;

/// The point of the mesh that a place in the parameters stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Vertex {
    /// A point of an edge, which the neighbouring face has too.
    Shared(u32),
    /// A pole that no edge reaches, by its index among the surface's.
    Pole(usize),
    /// Any other point of the surface.
    Inner,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    pub(super) at: DVec2,
    pub(super) vertex: Vertex,
}

/// A loop in parameters. The last site is the first again, or a whole period from it.
#[derive(Debug)]
pub(super) struct Ring(pub(super) Vec<Site>);

pub(super) struct Trim {
    pub(super) rings: Vec<Ring>,
    /// The parameter in which the face goes right round the surface without a seam, if there is one.
    pub(super) wrapped_axis: Option<usize>,
    /// The farthest that a point of an edge lies from the surface.
    pub(super) gap: f64,
}

impl Ring {
    fn places(&self) -> impl Iterator<Item = DVec2> {
        self.0.iter().map(|site| site.at)
    }

    fn chords(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.0.windows(2).map(|pair| [pair[0].at, pair[1].at])
    }

    /// How far the ring's end is from its start.
    fn advance(&self) -> DVec2 {
        self.0[self.0.len() - 1].at - self.0[0].at
    }

    /// Twice the area, which is positive if the ring runs anticlockwise.
    fn area(&self) -> f64 {
        self.chords().map(|[from, to]| (from - self.0[0].at).perp_dot(to - from)).sum()
    }

    /// Whether the face lies outside the ring. A ring that spans a period has a seam, and so is an outer
    /// one, even where a file has it running the wrong way.
    fn is_hole(&self, periods: [Option<f64>; 2]) -> bool {
        let [low, high] = bounds(self.places());
        let has_seam =
            (0..2).any(|axis| periods[axis].is_some_and(|period| (high - low)[axis] > 0.999 * period));
        self.area() < 0.0 && !has_seam
    }

    fn centre(&self) -> DVec2 {
        let [low, high] = bounds(self.places());
        low.midpoint(high)
    }

    fn shift(&mut self, offset: DVec2) {
        self.0.iter_mut().for_each(|site| site.at += offset);
    }

    /// The line right round the surface along `axis`, on which the other parameter is `value`.
    fn line(axis: usize, period: f64, value: f64, vertex: Vertex) -> Self {
        let site =
            |along: f64| Site { at: along * DVec2::AXES[axis] + value * DVec2::AXES[1 - axis], vertex };
        Self(vec![site(0.0), site(period)])
    }
}

/// The direction, 1 or -1, in which a loop runs along `axis` if its face lies at greater values of the other.
fn direction_below_face(axis: usize) -> f64 {
    if axis == 0 { 1.0 } else { -1.0 }
}

impl Trim {
    /// `loops` hold indices of `points`.
    pub(super) fn new(
        surface: &ParametricSurface,
        loops: &[Vec<u32>],
        points: &[DVec3],
        tolerance: Tolerance,
    ) -> Result<Self, &'static str> {
        let mut projector = Projector::new(surface, loops, points, tolerance);
        let mut rings: Vec<Ring> = loops.iter().filter_map(|ids| projector.ring(ids)).collect();
        let periods = surface.periods();
        let winds = |ring: &Ring, axis: usize| {
            periods[axis].is_some_and(|period| ring.advance()[axis].abs() > period / 2.0)
        };
        let wound_axis = (0..2).find(|&axis| rings.iter().any(|ring| winds(ring, axis)));
        rings.sort_by(|a, b| b.area().abs().total_cmp(&a.area().abs()));
        if wound_axis.is_none()
            && let Some((outer, holes)) = rings.split_first_mut()
            && !(surface.is_closed() && outer.is_hole(periods))
        {
            move_holes_into(outer, holes, periods);
            return Ok(Self { rings, wrapped_axis: None, gap: projector.gap });
        }

        let axis = wound_axis.or(periods.iter().position(Option::is_some)).ok_or("it has no boundary")?;
        if rings.iter().any(|ring| winds(ring, 1 - axis)) {
            return Err("its boundary winds round its surface both ways");
        }
        let (borders, holes): (Vec<Ring>, Vec<Ring>) = rings.into_iter().partition(|ring| winds(ring, axis));
        let rings =
            projector.band(axis, borders, holes).ok_or("its boundary encloses no part of its surface")?;
        Ok(Self { rings, wrapped_axis: Some(axis), gap: projector.gap })
    }

    pub(super) fn bounds(&self) -> [DVec2; 2] {
        bounds(self.rings.iter().flat_map(Ring::places))
    }
}

/// Each loop is unwrapped alone, so a hole may lie some periods away from the outer loop.
fn move_holes_into(outer: &Ring, holes: &mut [Ring], periods: [Option<f64>; 2]) {
    if holes.is_empty() || periods == [None; 2] {
        return;
    }
    let (region, [low, high]) = (Region::new(&Vec::from_iter(outer.chords())), bounds(outer.places()));
    for hole in holes {
        let start = hole.0[0].at;
        let [along_u, along_v] = [0, 1].map(|axis| -> Vec<f64> {
            let Some(period) = periods[axis] else { return vec![0.0] };
            let [first, last] = [low, high].map(|limit| ((limit - start)[axis] / period).round() as i32);
            (first..=last).map(|turns| f64::from(turns) * period).collect()
        });
        let offsets = along_u.iter().flat_map(|&u| along_v.iter().map(move |&v| DVec2::new(u, v)));
        let inside = |offset: &DVec2| hole.places().filter(|place| region.contains(place + offset)).count();
        hole.shift(offsets.max_by_key(inside).unwrap_or_default());
    }
}

struct Projector<'a> {
    surface: &'a ParametricSurface,
    points: &'a [DVec3],
    tolerance: Tolerance,
    poles: Vec<Pole>,
    /// For each pole, the point of an edge that lies on it, if one does.
    pole_vertices: Vec<Vertex>,
    gap: f64,
}

impl<'a> Projector<'a> {
    fn new(
        surface: &'a ParametricSurface,
        loops: &[Vec<u32>],
        points: &'a [DVec3],
        tolerance: Tolerance,
    ) -> Self {
        /// A point is on a pole if it is this near, as a fraction of the boundary's size.
        const POLE_RADIUS: f64 = 1e-3;
        let ids = || loops.iter().flatten().copied();
        let vertex_at = |(index, pole): (usize, &Pole)| {
            let position = surface.at(pole.value * DVec2::AXES[pole.axis]).position;
            let size = Aabb::around(ids().map(|id| points[id as usize].extend(1.0))).size().length();
            let distance = |&id: &u32| points[id as usize].distance(position);
            match ids().min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(id) if distance(&id) <= POLE_RADIUS * size => Vertex::Shared(id),
                _ => Vertex::Pole(index),
            }
        };
        let poles = surface.poles();
        let pole_vertices = poles.iter().enumerate().map(vertex_at).collect();
        Self { surface, points, tolerance, poles, pole_vertices, gap: 0.0 }
    }

    fn pole_at(&self, id: u32) -> Option<Pole> {
        Some(self.poles[self.pole_vertices.iter().position(|&vertex| vertex == Vertex::Shared(id))?])
    }

    /// Returns `None` for a loop that is a single point.
    fn ring(&mut self, ids: &[u32]) -> Option<Ring> {
        let first = ids.iter().position(|&id| self.pole_at(id).is_none()).filter(|_| ids.len() > 1)?;
        let start = Site { at: self.project(ids[first], None), vertex: Vertex::Shared(ids[first]) };
        let (mut sites, mut last, mut previous_id) = (vec![start], start.at, ids[first]);
        for &id in ids[first + 1..].iter().chain(&ids[..=first]) {
            let id_before = std::mem::replace(&mut previous_id, id);
            if self.pole_at(id).is_some() {
                continue;
            }
            let crossed_pole = self.pole_at(id_before);
            let hint = crossed_pole.is_none().then_some(last);
            let mut at = if id == ids[first] { start.at } else { self.project(id, hint) };
            for (axis, period) in self.surface.periods().into_iter().enumerate() {
                at[axis] += period.map_or(0.0, |period| ((last - at)[axis] / period).round() * period);
            }
            if let Some(pole) = crossed_pole {
                at = self.past_pole(pole, last, at);
                for mut on_pole in [last, at] {
                    on_pole[pole.axis] = pole.value;
                    sites.push(Site { at: on_pole, vertex: Vertex::Shared(id_before) });
                }
            }
            sites.push(Site { at, vertex: Vertex::Shared(id) });
            last = at;
        }
        Some(Ring(sites))
    }

    fn project(&mut self, id: u32, hint: Option<DVec2>) -> DVec2 {
        let point = self.points[id as usize];
        // Once the edges are known to miss the surface, a wider search for each point would find no better.
        let uv = self.surface.nearest(point, hint, (0.1 * self.tolerance.distance).max(1.5 * self.gap));
        self.gap = self.gap.max(self.surface.at(uv).position.distance(point));
        uv
    }

    /// Unwraps the place `after` a pole. The loop runs along the pole's line with its face on the left, and
    /// right round if it leaves by the seam that it came by.
    fn past_pole(&self, pole: Pole, before: DVec2, mut after: DVec2) -> DVec2 {
        let along = 1 - pole.axis;
        if let Some(period) = self.surface.periods()[along] {
            let direction = direction_below_face(along) * if pole.is_upper { -1.0 } else { 1.0 };
            if direction * (after - before)[along] < 1e-6 * period {
                after[along] += direction * period;
            }
        }
        after
    }

    /// The rings of a face that goes right round along `axis`, with any of its two borders that are missing.
    fn band(&self, axis: usize, mut borders: Vec<Ring>, holes: Vec<Ring>) -> Option<Vec<Ring>> {
        let (periods, across) = (self.surface.periods(), 1 - axis);
        let period = periods[axis]?;
        let is_lower = |ring: &Ring| ring.advance()[axis] * direction_below_face(axis) > 0.0;
        if let Some(other_period) = periods[across] {
            let bottom = match borders.iter().position(is_lower) {
                Some(lower) => borders.swap_remove(lower),
                None if borders.is_empty() => {
                    let value = seam_clear_of(&holes, across, other_period)?;
                    borders.push(Ring::line(axis, period, value, Vertex::Inner));
                    Ring::line(axis, period, value, Vertex::Inner)
                }
                None => return None,
            };
            borders.extend(holes);
            for ring in &mut borders {
                let turns = ((bottom.centre() - ring.centre())[across] / other_period + 1e-6).floor() + 1.0;
                ring.shift(turns * other_period * DVec2::AXES[across]);
            }
            borders.push(bottom);
            return Some(borders);
        }
        let missing = |pole: &Pole| match &borders[..] {
            [] => true,
            [only] => self.poles.len() == 1 || pole.is_upper == is_lower(only),
            _ => false,
        };
        let poles = self.poles.iter().zip(&self.pole_vertices).filter(|(pole, _)| missing(pole));
        let implied: Vec<Ring> =
            poles.map(|(pole, &vertex)| Ring::line(axis, period, pole.value, vertex)).collect();
        borders.extend(implied);
        (!borders.is_empty() && borders.len().is_multiple_of(2))
            .then(|| borders.into_iter().chain(holes).collect())
    }
}

/// A value of the parameter `axis` that none of `holes` reaches, at which a torus can be cut open.
fn seam_clear_of(holes: &[Ring], axis: usize, period: f64) -> Option<f64> {
    const CANDIDATES: u32 = 32;
    let misses = |value: f64, hole: &Ring| {
        let [low, high] = bounds(hole.places()).map(|corner| corner[axis]);
        (value - low + 0.01 * period).rem_euclid(period) > high - low + 0.02 * period
    };
    let mut values = (0..CANDIDATES).map(|k| period * f64::from(k) / f64::from(CANDIDATES));
    values.find(|&value| holes.iter().all(|hole| misses(value, hole)))
}
