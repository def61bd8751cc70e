//! Scenes that a program builds. They are put as a file would have them, and so meet the same checks and limits.

use super::loader::Loader;
use super::schema::{self, Shape, Transform};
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
    written: Result<schema::Node, Error>,
    /// The levels of nodes, counting this one.
    depth: usize,
}

impl Node {
    /// A line through `points`, in order.
    pub fn line(points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self::of(checked(points).map(|points| Shape::Polyline { points, closed: None }))
    }

    /// Single dots.
    pub fn points(points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self::of(checked(points).map(Shape::Points))
    }

    /// Faces of three or more corners each, which are indices of `vertices`.
    pub fn mesh(
        vertices: impl IntoIterator<Item = [f64; 3]>,
        faces: impl IntoIterator<Item = impl AsRef<[usize]>>,
    ) -> Self {
        let face = |corners: &[usize]| List(corners.iter().map(|&corner| Whole(corner as u64)).collect());
        let faces = Some(faces.into_iter().map(|corners| face(corners.as_ref())).collect());
        Self::of(checked(vertices).map(|vertices| Shape::Mesh { vertices, edges: None, faces }))
    }

    /// Words at the origin, which face the viewer at a fixed size.
    pub fn label(text: impl Into<String>) -> Self {
        Self::of(Ok(Shape::Label { text: text.into() }))
    }

    /// Nodes that are moved, coloured and clipped together.
    pub fn group(children: impl IntoIterator<Item = Self>) -> Self {
        let mut depth = 1;
        let children = each(children.into_iter().map(|child| {
            depth = depth.max(child.depth + 1);
            child.written.map(Located::nowhere)
        }));
        // Refused here and now, since even to drop a much deeper one would overflow the stack.
        let children = if depth > limits::NESTING {
            Err(Error::new(limits::too_deep("a group", limits::NESTING)))
        } else {
            children
        };
        Self { written: children.map(|children| schema::Node { children, ..schema::Node::default() }), depth }
    }

    /// A CSS colour name, `"#rrggbb"`, or a role of the theme such as `"accent"`. Children inherit it.
    pub fn color(self, color: &str) -> Self {
        self.with(Paint::try_from(color.to_owned()).map_err(Error::new), |node, paint| {
            node.color = Some(paint)
        })
    }

    /// Moves it. Transforms act in the order in which they are given.
    pub fn translate(self, by: [f64; 3]) -> Self {
        self.then(reals(by).map(|[x, y, z]| Transform::Translate(x, y, z)))
    }

    /// Stretches it along each axis.
    pub fn scale(self, by: [f64; 3]) -> Self {
        self.then(reals(by).map(|[x, y, z]| Transform::Scale(x, y, z)))
    }

    /// Turns it anticlockwise, as seen from the tip of `axis`.
    pub fn rotate(self, axis: [f64; 3], degrees: f64) -> Self {
        self.then(
            vector(axis)
                .and_then(|axis| reals([degrees]).map(|[degrees]| Transform::Rotate { axis, degrees })),
        )
    }

    /// Applies any matrix, which acts on column vectors.
    pub fn transform(self, rows: [[f64; 4]; 4]) -> Self {
        let [x, y, z, w] = rows.map(|row| reals(row).map(Numbers));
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
            let all = node.clip.take().into_iter().chain([Located::nowhere(schema::Volume::Built(volume))]);
            node.clip = Some(Located::nowhere(schema::Volume::All(all.collect())));
        })
    }

    fn of(shape: Result<Shape, Error>) -> Self {
        let written = shape
            .map(|shape| schema::Node { shape: Some(Located::nowhere(shape)), ..schema::Node::default() });
        Self { written, depth: 1 }
    }

    fn then(self, transform: Result<Transform, Error>) -> Self {
        self.with(transform, |node, transform| node.transform.push(Located::nowhere(transform)))
    }

    fn with<T>(self, value: Result<T, Error>, set: impl FnOnce(&mut schema::Node, T)) -> Self {
        let written = both(self.written, value).map(|(mut node, value)| {
            set(&mut node, value);
            node
        });
        Self { written, ..self }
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

    /// Has another direction up.
    pub fn with_up(self, up: [f64; 3]) -> Self {
        Self { up, ..self }
    }

    fn written(self) -> Result<schema::Camera, Error> {
        let (eye, target, up) = (Some(vector(self.eye)?), Some(vector(self.target)?), Some(vector(self.up)?));
        let (near, far, real) = (None, None, |number: f64| reals([number]).map(|[real]| Some(real)));
        Ok(match self.lens {
            Lens::Perspective { fov } => {
                schema::Camera::Perspective { eye, target, up, fov: real(fov)?, near, far }
            }
            Lens::Orthographic { height } => {
                schema::Camera::Orthographic { eye, target, up, height: real(height)?, near, far }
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
        let nodes = each(nodes.into_iter().map(|node| node.written.map(Located::nowhere)))?;
        Loader::default().build(schema::Scene::of(nodes))
    }

    /// The same scene, seen from `camera`.
    ///
    /// # Errors
    /// If the camera looks nowhere, or a number of it is out of range.
    pub fn with_camera(self, camera: Camera) -> Result<Self, Error> {
        let camera =
            Located::nowhere(camera.written()?).checked("", |camera| cameras::build(camera, &self.world))?;
        Ok(Self { camera: Some(camera), ..self })
    }
}

fn reals<const N: usize>(numbers: [f64; N]) -> Result<[Real; N], Error> {
    let check = |&number: &f64| {
        Real::try_from(number).map(drop).map_err(|cause| Error::new(format_args!("{cause}, not {number}")))
    };
    numbers.iter().try_for_each(check).map(|()| numbers.map(Real))
}

fn vector(numbers: [f64; 3]) -> Result<Vector, Error> {
    reals(numbers).map(|reals| Numbers(reals).into())
}

fn checked(points: impl IntoIterator<Item = [f64; 3]>) -> Result<Vec<Point>, Error> {
    points.into_iter().map(|point| vector(point).map(|Vector(point)| Point(point.extend(1.0)))).collect()
}
