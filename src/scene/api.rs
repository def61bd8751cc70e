//! The public API for building scenes in code. It fills in the file schema, so the same checks and limits apply.

use super::colors::ColorSpec;
use super::loader::Loader;
use super::schema::{CameraSpec, NodeSpec, SceneSpec, ShapeSpec, Transform, VolumeSpec};
use super::values::Values;
use super::{Scene, cameras};
use crate::clip::Volume;
use crate::color::Paint;
use crate::error::Error;
use crate::limits;
use crate::mistakes::{both, each};
use crate::notation::{List, Located, Numbers, Point, Real, Vector, Whole};

/// A shape or a group, for [`Scene::build`]. A mistake, such as a number that is not finite, is reported there.
///
/// ```
/// use clipview::{Node, Scene};
///
/// let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
/// let sail = Node::mesh(corners, [[0, 1, 2]]).color("orange");
/// let name = Node::label("sail").translate([0.3, 1.2, 0.0]);
/// let scene = Scene::build([Node::group([sail, name]).rotate([0.0, 1.0, 0.0], 30.0)])?;
/// # Ok::<(), clipview::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Node {
    spec: Result<NodeSpec, Error>,
    /// The levels of nodes, counting this one.
    depth: usize,
}

impl Node {
    /// A line through `points`, in order.
    pub fn line(points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self::of(finite_points(points).map(|points| ShapeSpec::Polyline { points, closed: None }))
    }

    /// Single dots.
    pub fn points(points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self::of(finite_points(points).map(ShapeSpec::Points))
    }

    /// Faces of three or more corners each, which are indices of `vertices`.
    pub fn mesh(
        vertices: impl IntoIterator<Item = [f64; 3]>,
        faces: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Self {
        let face = |corners: &[usize]| {
            List(corners.iter().map(|&corner| Whole(Real::Number(corner as f64))).collect())
        };
        let faces = Some(faces.into_iter().map(|corners| face(corners.as_ref())).collect());
        Self::of(finite_points(vertices).map(|vertices| ShapeSpec::Mesh { vertices, edges: None, faces }))
    }

    /// Words at the origin, which face the viewer at a fixed size.
    pub fn label(text: impl Into<String>) -> Self {
        Self::of(Ok(ShapeSpec::Label { text: text.into(), values: None, anchor: None }))
    }

    /// Nodes that are moved, coloured and clipped together.
    pub fn group(children: impl IntoIterator<Item = Self>) -> Self {
        let mut depth = 1;
        let children = each(children.into_iter().map(|child| {
            depth = depth.max(child.depth + 1);
            child.spec.map(Located::nowhere)
        }));
        // Refuse now rather than in `Scene::build`: even dropping a much deeper tree would overflow the stack.
        let children = if depth > limits::NESTING {
            Err(Error::new(limits::too_deep("a group", limits::NESTING)))
        } else {
            children
        };
        Self { spec: children.map(|children| NodeSpec { children, ..NodeSpec::default() }), depth }
    }

    /// A CSS colour name, `"#rrggbb"`, or a role of the theme such as `"accent"`. Children inherit it.
    pub fn color(self, color: &str) -> Self {
        let paint = Paint::try_from(color.to_owned()).map_err(Error::new);
        self.with(paint, |node, paint| node.color = Some(ColorSpec::Fixed(paint)))
    }

    /// Moves the node. Transforms act in the order in which they are given.
    pub fn translate(self, by: [f64; 3]) -> Self {
        self.then(reals(by).map(|[x, y, z]| Transform::Translate(x, y, Some(z))))
    }

    /// Stretches the node along each axis.
    pub fn scale(self, by: [f64; 3]) -> Self {
        self.then(reals(by).map(|[x, y, z]| Transform::Scale(x, Some(y), Some(z))))
    }

    /// Turns the node anticlockwise, as seen from the tip of `axis`.
    pub fn rotate(self, axis: [f64; 3], degrees: f64) -> Self {
        let rotation = vector(axis).and_then(|axis| Ok(Transform::Rotate { axis, degrees: real(degrees)? }));
        self.then(rotation)
    }

    /// Applies any matrix, which acts on column vectors.
    pub fn transform(self, rows: [[f64; 4]; 4]) -> Self {
        let [x, y, z, w] = rows.map(|row| reals(row).map(Numbers).map(Box::new));
        self.then(x.and_then(|x| Ok(Transform::Matrix(x, y?, z?, w?))))
    }

    /// Keeps only what lies in `volume`, which is in the coordinates of the node's own shape and children.
    /// Several volumes intersect.
    pub fn clip(self, volume: Volume) -> Self {
        let is_finite = volume.planes().iter().all(|plane| plane.coefficients.is_finite());
        let volume = if is_finite {
            Ok(volume)
        } else {
            Err(Error::new("the planes of a clip volume must be finite"))
        };
        self.with(volume, |node, volume| {
            let all = node.clip.take().into_iter().chain([Located::nowhere(VolumeSpec::Built(volume))]);
            node.clip = Some(Located::nowhere(VolumeSpec::All(all.collect())));
        })
    }

    fn of(shape: Result<ShapeSpec, Error>) -> Self {
        let spec =
            shape.map(|shape| NodeSpec { shape: Some(Located::nowhere(shape)), ..NodeSpec::default() });
        Self { spec, depth: 1 }
    }

    fn then(self, transform: Result<Transform, Error>) -> Self {
        self.with(transform, |node, transform| node.transform.push(Located::nowhere(transform)))
    }

    /// Applies `set` if both the node and `value` are sound, and otherwise keeps the mistakes of both.
    fn with<T>(self, value: Result<T, Error>, set: impl FnOnce(&mut NodeSpec, T)) -> Self {
        let spec = both(self.spec, value).map(|(mut node, value)| {
            set(&mut node, value);
            node
        });
        Self { spec, ..self }
    }
}

/// Where a scene is seen from, for [`Scene::with_camera`]. Y is up.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    eye: [f64; 3],
    target: [f64; 3],
    up: [f64; 3],
    lens: Lens,
}

#[derive(Clone, Copy, Debug)]
enum Lens {
    Perspective { fov: f64 },
    Orthographic { height: f64 },
}

impl Camera {
    /// `fov` is the vertical field of view, in degrees.
    pub fn perspective(eye: [f64; 3], target: [f64; 3], fov: f64) -> Self {
        Self { eye, target, up: [0.0, 1.0, 0.0], lens: Lens::Perspective { fov } }
    }

    /// A parallel view that is `height` high.
    pub fn orthographic(eye: [f64; 3], target: [f64; 3], height: f64) -> Self {
        Self { eye, target, up: [0.0, 1.0, 0.0], lens: Lens::Orthographic { height } }
    }

    /// The same camera, with `up` as its up direction in place of Y.
    pub fn with_up(self, up: [f64; 3]) -> Self {
        Self { up, ..self }
    }

    fn to_spec(self) -> Result<CameraSpec, Error> {
        let [eye, target, up] = [Some(vector(self.eye)?), Some(vector(self.target)?), Some(vector(self.up)?)];
        let (near, far) = (None, None);
        Ok(match self.lens {
            Lens::Perspective { fov } => {
                CameraSpec::Perspective { eye, target, up, fov: Some(real(fov)?), near, far }
            }
            Lens::Orthographic { height } => {
                CameraSpec::Orthographic { eye, target, up, height: Some(real(height)?), near, far }
            }
        })
    }
}

impl Scene {
    /// A scene of `nodes`, as a wireframe, with a camera that fits it.
    ///
    /// # Errors
    /// If a file with the same nodes would have a mistake, or be past a limit.
    pub fn build(nodes: impl IntoIterator<Item = Node>) -> Result<Self, Error> {
        let nodes = each(nodes.into_iter().map(|node| node.spec.map(Located::nowhere)))?;
        Loader::default().build(SceneSpec { nodes, ..SceneSpec::default() })
    }

    /// The same scene, seen from `camera`.
    ///
    /// # Errors
    /// If the camera looks nowhere, or a number of it is out of range.
    pub fn with_camera(self, camera: Camera) -> Result<Self, Error> {
        let camera = Located::nowhere(camera.to_spec()?)
            .checked("", |camera| cameras::build(Values::default(), camera, &self.world))?;
        Ok(Self { camera: Some(camera), has_computed_camera: false, ..self })
    }
}

fn real(number: f64) -> Result<Real, Error> {
    Real::try_from(number).map_err(|cause| Error::new(format_args!("{cause}, not {number}")))
}

fn reals<const N: usize>(numbers: [f64; N]) -> Result<[Real; N], Error> {
    for number in numbers {
        real(number)?;
    }
    Ok(numbers.map(Real::Number))
}

fn vector(numbers: [f64; 3]) -> Result<Vector, Error> {
    reals(numbers).map(|reals| Vector(reals.into()))
}

fn finite_points(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Vec<Point>, Error> {
    points.into_iter().map(|point| vector(point).map(|Vector(point)| Point(point))).collect()
}
