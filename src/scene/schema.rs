//! A scene file as it is written. `docs/scenes.md` is the manual for it.

use serde::Deserialize;

use crate::camera::ProjectionKind;
use crate::clip::Volume;
use crate::color::Paint;
use crate::notation::{FormulaText, List, Located, Named, Numbers, Point, Real, Vector, Version, Whole};
use crate::style::Style;

#[derive(Debug, Default, Deserialize)]
#[serde(rename = "Scene", default, deny_unknown_fields)]
pub(super) struct SceneSpec {
    #[serde(rename = "version")]
    pub(super) _version: Version,
    pub(super) title: Option<String>,
    pub(super) camera: Option<Located<CameraSpec>>,
    pub(super) z_clip: Option<bool>,
    pub(super) style: Option<Style>,
    pub(super) defs: Option<Named<Located<NodeSpec>>>,
    pub(super) nodes: Vec<Located<NodeSpec>>,
}

#[derive(Debug, Deserialize)]
#[serde(rename = "Camera", deny_unknown_fields)]
pub(super) enum CameraSpec {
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
#[serde(rename = "Node", default, deny_unknown_fields)]
pub(super) struct NodeSpec {
    pub(super) name: Option<String>,
    pub(super) shape: Option<Located<ShapeSpec>>,
    pub(super) children: Vec<Located<NodeSpec>>,
    #[serde(alias = "colour")]
    pub(super) color: Option<Paint>,
    pub(super) transform: Vec<Located<Transform>>,
    pub(super) keyframes: Vec<Located<KeyframeSpec>>,
    pub(super) repeat: Option<Located<RepeatSpec>>,
    pub(super) clip: Option<Located<VolumeSpec>>,
    pub(super) double_pyramid: Option<bool>,
}

#[derive(Debug, Deserialize)]
#[serde(rename = "Keyframe", deny_unknown_fields)]
pub(super) struct KeyframeSpec {
    pub(super) time: Real,
    pub(super) scale: Option<Vector>,
    pub(super) rotate: Option<Located<Transform>>,
    pub(super) translate: Option<Vector>,
}

#[derive(Debug, Deserialize)]
#[serde(rename = "Repeat", deny_unknown_fields)]
pub(super) struct RepeatSpec {
    pub(super) count: Whole,
    #[serde(default)]
    pub(super) step: Vec<Located<Transform>>,
}

type FourReals = Numbers<Real, 4>;

/// serde quotes this type's Rust name when a variant has too few values, so a rename changes that message.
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
    Matrix(FourReals, FourReals, FourReals, FourReals),
    Shadow {
        light: Point,
        plane: Option<FourReals>,
    },
}

#[derive(Debug, Deserialize)]
#[serde(rename = "Volume", deny_unknown_fields)]
pub(super) enum VolumeSpec {
    HalfSpace {
        point: Option<Vector>,
        normal: Vector,
    },
    Box {
        min: Vector,
        max: Vector,
    },
    All(Vec<Located<VolumeSpec>>),
    Any(Vec<Located<VolumeSpec>>),
    Not(Box<Located<VolumeSpec>>),
    /// A volume that a program passed to [`super::Node::clip`]. A file cannot write one.
    #[serde(skip)]
    Built(Volume),
}

#[derive(Debug, Deserialize)]
#[serde(rename = "Shape", deny_unknown_fields)]
pub(super) enum ShapeSpec {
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
        x: Option<FormulaText>,
        y: Option<FormulaText>,
        z: Option<FormulaText>,
        t: Option<Numbers<FormulaText, 2>>,
        steps: Option<Whole>,
    },
    Surface {
        x: Option<FormulaText>,
        y: Option<FormulaText>,
        z: Option<FormulaText>,
        u: Option<Numbers<FormulaText, 2>>,
        v: Option<Numbers<FormulaText, 2>>,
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

/// The list fields from which error recovery may drop one item and still check the others.
pub(super) const INDEPENDENT_LISTS: [&str; 5] = ["nodes", "children", "transform", "step", "keyframes"];
