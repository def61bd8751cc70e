//! One frame by each renderer, from the same camera down to cells.

use clipview::{Canvas, Scene, Theme, View};
use glam::{DMat3, DVec3};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{Canvas as RatatuiCanvas, Line};
use wrfm_raster::projection::{Camera, CameraF32};
use wrfm_raster::raster::{Viewport, dots_to_lines, rasterize_line};

use crate::models::Model;

pub(crate) const AREA: Rect = Rect::new(0, 0, 200, 50);
pub(crate) const DOTS: [f64; 2] = [400.0, 200.0];
const ELEVATION: f64 = 22.0;

/// A camera on a circle about the model.
#[derive(Clone, Copy)]
pub(crate) struct Orbit {
    pub(crate) steps: u32,
    pub(crate) zoom: f64,
    distance: f64,
    /// In dots, before zooming.
    focal: f64,
}

impl Orbit {
    /// As close as it can be with all of the model in view at every step.
    pub(crate) fn fitted(model: &Model, steps: u32) -> Self {
        let mut orbit = Self { steps, zoom: 1.0, distance: 3.2 * model.radius, focal: f64::INFINITY };
        for rotation in (0..steps).map(|step| orbit.rotation(step)).collect::<Vec<DMat3>>() {
            for &vertex in model.wires.vertices.iter().step_by(model.wires.vertices.len() / 100_000 + 1) {
                let seen = rotation * DVec3::from(vertex);
                let reach = (seen.x.abs() / DOTS[0]).max(seen.y.abs() / DOTS[1]) / (orbit.distance - seen.z);
                orbit.focal = orbit.focal.min(0.48 / reach);
            }
        }
        orbit
    }

    fn azimuth(&self, step: u32) -> f64 {
        360.0 * f64::from(step) / f64::from(self.steps)
    }

    fn rotation(&self, step: u32) -> DMat3 {
        DMat3::from_rotation_x(ELEVATION.to_radians())
            * DMat3::from_rotation_y(-self.azimuth(step).to_radians())
    }

    pub(crate) fn scene(&self, model: &Model) -> Scene {
        Scene::parse(self.scene_source(model)).expect("the scene is valid")
    }

    pub(crate) fn scene_source(&self, model: &Model) -> String {
        let (eye, target) =
            (model.centre + self.rotation(0).transpose() * DVec3::Z * self.distance, model.centre);
        let fov = 2.0 * (DOTS[1] / 2.0 / self.focal).atan().to_degrees();
        format!("(camera: Perspective(eye: {eye}, target: {target}, fov: {fov}), nodes: [{}])", model.node)
    }
}

/// In the default colours, with depth cueing and statistics.
pub(crate) struct Clipview {
    canvas: Canvas,
    theme: Theme,
    pub(crate) cells: Buffer,
}

impl Clipview {
    pub(crate) fn new() -> Self {
        Self {
            canvas: Canvas::new(AREA.width, AREA.height).expect("the size is valid"),
            theme: Theme::default(),
            cells: Buffer::empty(AREA),
        }
    }

    pub(crate) fn draw(&mut self, scene: &Scene, view: &View) {
        std::hint::black_box(clipview::render(scene, view, &mut self.canvas));
        self.canvas.picture(&self.theme).render(AREA, &mut self.cells);
    }

    pub(crate) fn frame(&mut self, scene: &Scene, view: &View, orbit: Orbit, step: u32) {
        self.draw(scene, &view.clone().orbit(orbit.azimuth(step), 0.0).zoom(orbit.zoom));
    }
}

/// The peers, in one colour. Each vertex is projected once, by the camera that wrfm-raster has for large models.
#[derive(Default)]
pub(crate) struct Peer {
    projected: Vec<[f64; 2]>,
    in_front: Vec<bool>,
}

impl Peer {
    /// The edges that are in front of the camera, in dots from the centre, with y up.
    pub(crate) fn lines<'a>(
        &'a mut self,
        model: &'a Model,
        orbit: Orbit,
        step: u32,
    ) -> impl Iterator<Item = [[f64; 2]; 2]> + Clone {
        let vertices = &model.wires.vertices;
        self.projected.resize(vertices.len(), [0.0; 2]);
        self.in_front.resize(vertices.len(), false);
        let camera =
            Camera::new(orbit.rotation(step).transpose().to_cols_array_2d(), orbit.distance, 0.0, 0.0, 0.0);
        CameraF32::new(&camera).project_all_f64(
            vertices,
            (orbit.focal * orbit.zoom) as f32,
            &mut self.projected,
            &mut self.in_front,
        );
        let Self { projected, in_front } = &*self;
        model
            .wires
            .edges
            .iter()
            .filter(|(from, to)| in_front[*from] && in_front[*to])
            .map(|&(from, to)| [projected[from], projected[to]])
    }

    pub(crate) fn wrfm(&mut self, model: &Model, orbit: Orbit, step: u32) -> Vec<String> {
        let viewport = Viewport::centered(DOTS[0] as usize, DOTS[1] as usize);
        let mut dots = vec![0; viewport.cells()];
        for [[x1, y1], [x2, y2]] in self.lines(model, orbit, step) {
            rasterize_line(x1, y1, x2, y2, viewport, |cell, bit| dots[cell] |= bit);
        }
        dots_to_lines(&dots, AREA.width.into(), AREA.height.into())
    }

    pub(crate) fn ratatui(&mut self, model: &Model, orbit: Orbit, step: u32, cells: &mut Buffer) {
        let lines = self.lines(model, orbit, step);
        RatatuiCanvas::default()
            .x_bounds([-DOTS[0] / 2.0, DOTS[0] / 2.0])
            .y_bounds([-DOTS[1] / 2.0, DOTS[1] / 2.0])
            .paint(|context| {
                lines
                    .clone()
                    .for_each(|[[x1, y1], [x2, y2]]| context.draw(&Line::new(x1, y1, x2, y2, Color::Reset)))
            })
            .render(AREA, cells);
    }
}
