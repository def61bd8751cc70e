//! The built-in shapes, with Y as their axis.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use glam::{DVec2, DVec3, DVec4, dvec2, dvec4};

use super::aabb::Aabb;
use super::curves::{Curves, CurvesBuilder};
use super::mesh::Mesh;
use super::soup::{Soup, Welding};

pub(crate) fn cube(size: f64) -> Mesh {
    let mut soup =
        Soup { vertices: Aabb::at(DVec3::ZERO).grown(size / 2.0).corners().into(), ..Soup::default() };
    for face in [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]] {
        soup.add_face(&face);
    }
    Mesh::new(soup, Welding::None)
}

pub(crate) fn sphere(radius: f64, segments: u32, rings: u32) -> Mesh {
    let latitude = |ring: u32| match ring {
        0 => dvec2(0.0, -radius),
        _ if ring == rings => dvec2(0.0, radius),
        _ => radius * direction(PI * (f64::from(ring) / f64::from(rings) - 0.5)),
    };
    lathe(&(0..=rings).map(latitude).collect::<Vec<DVec2>>(), segments, ProfileEnds::Capped)
}

pub(crate) fn cylinder(radius: f64, height: f64, segments: u32) -> Mesh {
    lathe(&[dvec2(radius, -height / 2.0), dvec2(radius, height / 2.0)], segments, ProfileEnds::Capped)
}

pub(crate) fn cone(radius: f64, height: f64, segments: u32) -> Mesh {
    lathe(&[dvec2(radius, -height / 2.0), dvec2(0.0, height / 2.0)], segments, ProfileEnds::Capped)
}

pub(crate) fn torus(radius: f64, tube: f64, segments: u32, sides: u32) -> Mesh {
    let around_tube =
        |side: u32| dvec2(radius, 0.0) + tube * direction(TAU * f64::from(side) / f64::from(sides));
    lathe(&(0..sides).map(around_tube).collect::<Vec<DVec2>>(), segments, ProfileEnds::Joined)
}

/// A closed profile makes a ring. An open one gets a flat cap at each end.
pub(crate) fn revolved(profile: &[DVec2], segments: u32) -> Mesh {
    match profile {
        [first, _, _, .., last] if first == last => {
            lathe(&profile[..profile.len() - 1], segments, ProfileEnds::Joined)
        }
        _ => lathe(profile, segments, ProfileEnds::Capped),
    }
}

/// The barbs are `head` long. In the XY plane there are two, so that a diagram stays flat, and elsewhere four.
pub(crate) fn arrow(from: DVec3, to: DVec3, head: f64) -> Mesh {
    const SPREAD: f64 = 0.36;
    let back = (from - to).normalize();
    let side = back.cross(DVec3::Z).normalize_or(DVec3::X);
    let sides = [side, back.cross(side)].into_iter().take(if [from.z, to.z] == [0.0; 2] { 1 } else { 2 });
    let tip = |side: DVec3| to + (back + side * SPREAD).normalize() * head;
    let lines = [vec![from, to]].into_iter().chain(sides.map(|side| vec![tip(side), to, tip(-side)]));
    Mesh::polylines(lines.map(|line| line.into_iter().map(|point| point.extend(1.0)).collect::<Vec<DVec4>>()))
}

/// An exact circle in the XY plane: four rational quadratic arcs.
pub(crate) fn circle(radius: f64) -> Curves {
    let mut curves = CurvesBuilder::default();
    let mut spoke = dvec2(radius, 0.0);
    let lift = |point: DVec2| dvec4(point.x, point.y, 0.0, 1.0);
    curves.move_to(lift(spoke));
    for _ in 0..4 {
        curves.curve_to(&[lift(spoke + spoke.perp()) * FRAC_1_SQRT_2, lift(spoke.perp())]);
        spoke = spoke.perp();
    }
    curves.build()
}

/// Lines across a square in the XZ plane.
pub(crate) fn grid(size: f64, divisions: u32) -> Mesh {
    let half = size / 2.0;
    let offsets = || (0..=divisions).map(|line| size * f64::from(line) / f64::from(divisions) - half);
    let along_x = offsets().map(|z| [dvec4(-half, 0.0, z, 1.0), dvec4(half, 0.0, z, 1.0)]);
    let along_z = offsets().map(|x| [dvec4(x, 0.0, -half, 1.0), dvec4(x, 0.0, half, 1.0)]);
    Mesh::polylines(along_x.chain(along_z))
}

fn direction(angle: f64) -> DVec2 {
    dvec2(libm::cos(angle), libm::sin(angle))
}

#[derive(Clone, Copy, PartialEq)]
enum ProfileEnds {
    Capped,
    Joined,
}

/// Turns a profile of (radius, height) points about the Y axis.
fn lathe(profile: &[DVec2], segments: u32, ends: ProfileEnds) -> Mesh {
    let spokes: Vec<DVec2> =
        (0..segments).map(|k| direction(TAU * f64::from(k) / f64::from(segments))).collect();
    let at = |point: DVec2, spoke: DVec2| dvec4(point.x * spoke.x, point.y, -point.x * spoke.y, 1.0);
    let vertices: Vec<DVec4> =
        profile.iter().flat_map(|&point| spokes.iter().map(move |&spoke| at(point, spoke))).collect();
    let mut soup = Soup { vertices, ..Soup::default() };

    let rings = profile.len() as u32;
    let id = |ring: u32, spoke: u32| ring % rings * segments + spoke % segments;
    let is_off_axis =
        |ring: &u32| [*ring, (ring + 1) % rings].iter().any(|&ring| profile[ring as usize].x != 0.0);
    for ring in (0..if ends == ProfileEnds::Joined { rings } else { rings - 1 }).filter(is_off_axis) {
        for spoke in 0..segments {
            let corners = [[0, 0], [0, 1], [1, 1], [1, 0]].map(|[up, on]| id(ring + up, spoke + on));
            soup.add_face(&corners);
        }
    }
    for ring in [0, rings - 1] {
        if ends == ProfileEnds::Capped && profile[ring as usize].x != 0.0 {
            soup.add_face(&(0..segments).map(|spoke| id(ring, spoke)).collect::<Vec<u32>>());
        }
    }
    // Welding closes a ring of radius 0 into a pole.
    Mesh::new(soup, Welding::ByPosition)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solids_have_the_euler_characteristic_of_their_surface() {
        let euler = |mesh: Mesh| (mesh.vertices.len() + mesh.faces.len()) as i64 - mesh.edges.len() as i64;
        assert_eq!(
            [cube(1.0), sphere(1.0, 12, 7), cylinder(1.0, 2.0, 9), cone(1.0, 2.0, 5)].map(euler),
            [2; 4]
        );
        assert_eq!(euler(torus(1.0, 0.3, 40, 30)), 0);
    }
}
