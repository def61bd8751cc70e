//! Up to three picked points, and the angle and circle that they define.

use glam::DVec3;

#[derive(Clone, Debug, Default)]
pub(crate) struct Ruler {
    picked: Vec<DVec3>,
    /// The vertex that is to be picked next.
    pub(crate) cursor: Option<DVec3>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Circle {
    pub(crate) centre: DVec3,
    pub(crate) radius: f64,
    pub(super) normal: DVec3,
}

impl Ruler {
    /// Picks the vertex at the cursor. A fourth point starts a new measurement.
    pub(crate) fn pick(&mut self) {
        let Some(cursor) = self.cursor else { return };
        if self.picked.last() != Some(&cursor) || self.picked.len() == 3 {
            self.picked.truncate(self.picked.len() % 3);
            self.picked.push(cursor);
        }
    }

    pub(crate) fn unpick(&mut self) {
        self.picked.pop();
    }

    pub(crate) fn picked_count(&self) -> usize {
        self.picked.len()
    }

    /// The picked points. The cursor stands in for the next point, so that the readings follow it.
    pub(crate) fn points(&self) -> Vec<DVec3> {
        let next = self.cursor.filter(|cursor| self.picked.last() != Some(cursor));
        self.picked.iter().copied().chain(next).take(3).collect()
    }

    /// The angle at the second point, in degrees.
    pub(crate) fn angle(&self) -> Option<f64> {
        let [first, corner, last] = self.points().try_into().ok()?;
        let (a, b) = (first - corner, last - corner);
        Some(libm::atan2(a.cross(b).length(), a.dot(b)).to_degrees())
    }

    /// The circle through the three points, unless they are collinear.
    pub(crate) fn circle(&self) -> Option<Circle> {
        let [first, corner, last] = self.points().try_into().ok()?;
        let (a, b) = (first - corner, last - corner);
        let normal = a.cross(b);
        let offset =
            (a.length_squared() * b - b.length_squared() * a).cross(normal) / (2.0 * normal.length_squared());
        let circle =
            || Circle { centre: corner + offset, radius: offset.length(), normal: normal.normalize() };
        (normal.length() > 1e-6 * a.length() * b.length()).then(circle)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn a_right_angle_stands_on_a_diameter() {
        let mut ruler = Ruler::default();
        let mut pick = |point: DVec3| {
            ruler.cursor = Some(point);
            ruler.pick();
            (ruler.angle(), ruler.circle().map(|circle| (circle.centre, circle.radius)))
        };
        assert_eq!([dvec3(7.0, 1.0, 1.0), DVec3::ONE, DVec3::ONE].map(&mut pick), [(None, None); 3]);
        assert_eq!(pick(dvec3(1.0, 1.0, 9.0)), (Some(90.0), Some((dvec3(4.0, 1.0, 5.0), 5.0))));
        assert_eq!(
            [DVec3::ZERO, DVec3::X, 2.0 * DVec3::X].map(&mut pick),
            [(None, None), (None, None), (Some(180.0), None)]
        );
    }
}
