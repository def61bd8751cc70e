//! A scene file as it is written. `docs/scenes.md` is the manual for it.

use serde::Deserialize;

use crate::camera::ProjectionKind;
use crate::clip;
use crate::color::Paint;
use crate::notation::{Formula, List, Located, Named, Numbers, Point, Real, Vector, Version, Whole};
use crate::style::Style;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Scene {
    #[serde(rename = "version")]
    _version: Version,
    pub(super) title: Option<String>,
    pub(super) camera: Option<Located<Camera>>,
    pub(super) z_clip: Option<bool>,
    pub(super) style: Option<Style>,
    pub(super) defs: Option<Named<Located<Node>>>,
    pub(super) nodes: Vec<Located<Node>>,
}

impl Scene {
    pub(super) fn of(nodes: Vec<Located<Node>>) -> Self {
        Self { nodes, ..Self::default() }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Camera {
    Perspective {
        eye: Option<Vector>,
        target: Option<Vector>,
        up: Option<Vector>,
        fov: Option<Real>,
        near: Option<Real>,
        far: Option<Real>,
    },
    Orthographic {
        eye: Option<Vector>,
        target: Option<Vector>,
        up: Option<Vector>,
        height: Option<Real>,
        near: Option<Real>,
        far: Option<Real>,
    },
    Phigs {
        projection: Option<ProjectionKind>,
        vrp: Option<Vector>,
        vpn: Option<Vector>,
        vup: Option<Vector>,
        prp: Option<Vector>,
        window: Option<Numbers<Real, 4>>,
        front: Option<Real>,
        back: Option<Real>,
    },
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Node {
    pub(super) name: Option<String>,
    pub(super) shape: Option<Located<Shape>>,
    pub(super) children: Vec<Located<Node>>,
    #[serde(alias = "colour")]
    pub(super) color: Option<Paint>,
    pub(super) transform: Vec<Located<Transform>>,
    pub(super) keyframes: Vec<Located<Keyframe>>,
    pub(super) repeat: Option<Located<Repeat>>,
    pub(super) clip: Option<Located<Volume>>,
    pub(super) double_pyramid: Option<bool>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Keyframe {
    pub(super) time: Real,
    pub(super) scale: Option<Vector>,
    pub(super) rotate: Option<Located<Transform>>,
    pub(super) translate: Option<Vector>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Repeat {
    pub(super) count: Whole,
    #[serde(default)]
    pub(super) step: Vec<Located<Transform>>,
}

type Row = Numbers<Real, 4>;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Transform {
    Translate(Real, Real, Real),
    Scale(Real, Real, Real),
    RotateX(Real),
    RotateY(Real),
    RotateZ(Real),
    Rotate {
        axis: Vector,
        degrees: Real,
    },
    Quaternion(Real, Real, Real, Real),
    Shear {
        xy: Option<Real>,
        xz: Option<Real>,
        yx: Option<Real>,
        yz: Option<Real>,
        zx: Option<Real>,
        zy: Option<Real>,
    },
    Matrix(Row, Row, Row, Row),
    Shadow {
        light: Point,
        plane: Option<Row>,
    },
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Volume {
    HalfSpace {
        point: Option<Vector>,
        normal: Vector,
    },
    Box {
        min: Vector,
        max: Vector,
    },
    All(Vec<Located<Volume>>),
    Any(Vec<Located<Volume>>),
    Not(Box<Located<Volume>>),
    /// By a program.
    #[serde(skip)]
    Built(clip::Volume),
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Shape {
    Polyline {
        points: Vec<Point>,
        closed: Option<bool>,
    },
    Mesh {
        vertices: Vec<Point>,
        edges: Option<Vec<Numbers<Whole, 2>>>,
        faces: Option<Vec<List<Whole>>>,
    },
    Points(Vec<Point>),
    Cube {
        size: Option<Real>,
    },
    Sphere {
        radius: Option<Real>,
        segments: Option<Whole>,
        rings: Option<Whole>,
    },
    Cylinder {
        radius: Option<Real>,
        height: Option<Real>,
        segments: Option<Whole>,
    },
    Cone {
        radius: Option<Real>,
        height: Option<Real>,
        segments: Option<Whole>,
    },
    Torus {
        radius: Option<Real>,
        tube: Option<Real>,
        segments: Option<Whole>,
        sides: Option<Whole>,
    },
    Circle {
        radius: Option<Real>,
    },
    Grid {
        size: Option<Real>,
        divisions: Option<Whole>,
    },
    Axes {
        size: Option<Real>,
    },
    Polygon {
        rings: Vec<Vec<Point>>,
        fill: Option<bool>,
    },
    Bezier {
        points: Vec<Point>,
    },
    BezierPatch {
        points: Vec<Vec<Point>>,
        lines: Option<Whole>,
    },
    Nurbs {
        degree: Option<Whole>,
        knots: Option<List<Real>>,
        points: Vec<Point>,
    },
    NurbsSurface {
        degree: Option<Numbers<Whole, 2>>,
        knots: Option<Numbers<List<Real>, 2>>,
        points: Vec<Vec<Point>>,
        lines: Option<Whole>,
    },
    Text {
        text: String,
        size: Option<Real>,
    },
    Curve {
        x: Option<Formula>,
        y: Option<Formula>,
        z: Option<Formula>,
        t: Option<Numbers<Formula, 2>>,
        steps: Option<Whole>,
    },
    Surface {
        x: Option<Formula>,
        y: Option<Formula>,
        z: Option<Formula>,
        u: Option<Numbers<Formula, 2>>,
        v: Option<Numbers<Formula, 2>>,
        steps: Option<Numbers<Whole, 2>>,
    },
    Extrude {
        rings: Vec<Vec<Point>>,
        depth: Option<Real>,
    },
    Revolve {
        profile: Vec<Numbers<Real, 2>>,
        segments: Option<Whole>,
    },
    Arrow {
        from: Option<Point>,
        to: Point,
        head: Option<Real>,
    },
    Label {
        text: String,
    },
    File(String),
    Use(String),
}

/// The fields whose items make sense without one another.
pub(super) const LISTS: [&str; 5] = ["nodes", "children", "transform", "step", "keyframes"];
