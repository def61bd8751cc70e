//! A scene file as it is written. `docs/scenes.md` is the manual for it.

use serde::Deserialize;

use super::colors::ColorSpec;
use super::parameters::ParameterSpec;
use super::template::NodeInputs;
use crate::camera::ProjectionKind;
use crate::clip::Volume;
use crate::notation::{List, Located, Named, Numbers, Point, Quoted, Real, Vector, Version, Whole};
use crate::style::{Anchor, PointMarker, Style};
use crate::unit::Unit;

#[derive(Debug, Default, Deserialize)]
#[serde(rename = "Scene", default, deny_unknown_fields)]
pub(super) struct SceneSpec {
    #[serde(rename = "version")]
    pub(super) _version: Version,
    pub(super) title: Option<String>,
    pub(super) camera: Option<Located<CameraSpec>>,
    pub(super) z_clip: Option<bool>,
    pub(super) style: Option<Style>,
    pub(super) unit: Option<Unit>,
    pub(super) params: Named<ParameterSpec>,
    pub(super) duration: Option<Real>,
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
    pub(super) color: Option<ColorSpec>,
    pub(super) transform: Vec<Located<Transform>>,
    pub(super) keyframes: Vec<Located<KeyframeSpec>>,
    pub(super) repeat: Option<Located<RepeatSpec>>,
    pub(super) clip: Option<Located<VolumeSpec>>,
    pub(super) double_pyramid: Option<bool>,
    pub(super) when: Option<Real>,
    pub(super) with: Named<Real>,
    pub(super) style: Option<Style>,
    pub(super) dashed: Option<bool>,
    pub(super) width: Option<Real>,
    pub(super) marker: Option<PointMarker>,
    #[serde(skip)]
    pub(super) inputs: NodeInputs,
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
    pub(super) index: Option<Quoted>,
    #[serde(default)]
    pub(super) step: Vec<Located<Transform>>,
}

/// Boxed, so that the rare matrix does not make every transform large.
type FourReals = Box<Numbers<Real, 4>>;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Transform {
    Translate(Real, Real, #[serde(default)] Option<Real>),
    Scale(Real, #[serde(default)] Option<Real>, #[serde(default)] Option<Real>),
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
        values: Option<List<Real>>,
        size: Option<Real>,
    },
    Curve {
        x: Option<Real>,
        y: Option<Real>,
        z: Option<Real>,
        t: Option<Numbers<Real, 2>>,
        steps: Option<Whole>,
    },
    Surface {
        x: Option<Real>,
        y: Option<Real>,
        z: Option<Real>,
        u: Option<Numbers<Real, 2>>,
        v: Option<Numbers<Real, 2>>,
        steps: Option<Numbers<Whole, 2>>,
    },
    Extrude {
        rings: Option<Vec<Vec<Point>>>,
        outlines: Option<Vec<Located<NodeSpec>>>,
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
        values: Option<List<Real>>,
        anchor: Option<Anchor>,
    },
    File(String),
    Use(String),
}
