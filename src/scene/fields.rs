//! Going through every number of a scene file. The patterns name each field, so the compiler finds one that is left out.

use super::colors::ColorSpec;
use super::schema::{CameraSpec, KeyframeSpec, ShapeSpec, Transform, VolumeSpec};
use crate::notation::{List, Located, Numbers, Point, Real, Vector, Whole};

/// A callback for each number. It also gets the variables that the number's field adds, such as a curve's `t`.
pub(super) type Visit<'a> = dyn FnMut(&mut Real, &[&str]) + 'a;

pub(super) trait HasReals {
    fn visit(&mut self, visit: &mut Visit<'_>);
}

impl HasReals for Real {
    fn visit(&mut self, visit: &mut Visit<'_>) {
        visit(self, &[]);
    }
}

/// Implements the trait for containers, given the values that each holds.
macro_rules! containers {
    ($([$($generics:tt)*] $type:ty, $this:ident => $values:expr;)*) => {$(
        impl<$($generics)*> HasReals for $type {
            fn visit(&mut self, visit: &mut Visit<'_>) {
                let $this = self;
                $values.into_iter().for_each(|value| value.visit(visit));
            }
        }
    )*};
}

containers! {
    [T: HasReals] Option<T>, option => option;
    [T: HasReals] Vec<T>, list => list;
    [T: HasReals] List<T>, list => &mut list.0;
    [T: HasReals, const N: usize] Numbers<T, N>, numbers => &mut numbers.0;
    [T: HasReals] Located<T>, located => [&mut located.value];
    [T: HasReals] Box<T>, boxed => [&mut **boxed];
    [] Whole, whole => [&mut whole.0];
    [] Vector, vector => &mut vector.0;
    [] Point, point => &mut point.0;
}

/// Implements the trait for a type, from its patterns and the fields of each that hold numbers.
macro_rules! fields {
    ($type:ty: $($pattern:pat => [$($field:ident $(knowing $names:expr)?),*],)*) => {
        impl HasReals for $type {
            fn visit(&mut self, visit: &mut Visit<'_>) {
                match self {
                    $($pattern => { $($field.visit(fields!(@visitor visit $($names)?));)* })*
                }
            }
        }
    };
    (@visitor $visit:ident) => { $visit };
    (@visitor $visit:ident $names:expr) => { &mut |real, _| $visit(real, &$names) };
}

fields! { CameraSpec:
    Self::Perspective { eye, target, up, fov, near, far } => [eye, target, up, fov, near, far],
    Self::Orthographic { eye, target, up, height, near, far } => [eye, target, up, height, near, far],
    Self::Phigs { projection: _, vrp, vpn, vup, prp, window, front, back } => [vrp, vpn, vup, prp, window, front, back],
}

fields! { ColorSpec:
    Self::Fixed(_) => [],
    Self::Computed(_, channels) => [channels],
}

fields! { KeyframeSpec:
    Self { time, scale, rotate, translate } => [time, scale, rotate, translate],
}

fields! { Transform:
    Self::Translate(x, y, z) => [x, y, z],
    Self::Scale(x, y, z) => [x, y, z],
    Self::RotateX(degrees) | Self::RotateY(degrees) | Self::RotateZ(degrees) => [degrees],
    Self::Rotate { axis, degrees } => [axis, degrees],
    Self::Quaternion(x, y, z, w) => [x, y, z, w],
    Self::Shear { xy, xz, yx, yz, zx, zy } => [xy, xz, yx, yz, zx, zy],
    Self::Matrix(x, y, z, w) => [x, y, z, w],
    Self::Shadow { light, plane } => [light, plane],
}

fields! { VolumeSpec:
    Self::HalfSpace { point, normal } => [point, normal],
    Self::Box { min, max } => [min, max],
    Self::All(parts) | Self::Any(parts) => [parts],
    Self::Not(inner) => [inner],
    Self::Built(_) => [],
}

// An extrusion's outlines are nodes, which have names of their own, and so are left to the caller.
fields! { ShapeSpec:
    Self::Polyline { points, closed: _ } | Self::Points(points) | Self::Bezier { points } => [points],
    Self::Mesh { vertices, edges, faces } => [vertices, edges, faces],
    Self::Cube { size } | Self::Axes { size } => [size],
    Self::Sphere { radius, segments, rings } => [radius, segments, rings],
    Self::Cylinder { radius, height, segments } | Self::Cone { radius, height, segments } => [radius, height, segments],
    Self::Torus { radius, tube, segments, sides } => [radius, tube, segments, sides],
    Self::Circle { radius } => [radius],
    Self::Grid { size, divisions } => [size, divisions],
    Self::Polygon { rings, fill: _ } => [rings],
    Self::BezierPatch { points, lines } => [points, lines],
    Self::Nurbs { degree, knots, points } => [degree, knots, points],
    Self::NurbsSurface { degree, knots, points, lines } => [degree, knots, points, lines],
    Self::Text { text: _, values, size } => [values, size],
    Self::Curve { x, y, z, t, steps } => [x knowing ["t"], y knowing ["t"], z knowing ["t"], t, steps],
    Self::Surface { x, y, z, u, v, steps } => [x knowing ["u", "v"], y knowing ["u", "v"], z knowing ["u", "v"], u, v, steps],
    Self::Extrude { rings, outlines: _, depth } => [rings, depth],
    Self::Revolve { profile, segments } => [profile, segments],
    Self::Arrow { from, to, head } => [from, to, head],
    Self::Label { text: _, values, anchor: _ } => [values],
    Self::File(_) | Self::Use(_) => [],
}
