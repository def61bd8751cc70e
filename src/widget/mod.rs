//! A view of a scene that the user can turn, for another program's screen.

#[cfg(feature = "crossterm")]
mod input;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{StatefulWidget, Widget};

use crate::camera::ViewCamera;
use crate::pipeline::{View, draw};
use crate::raster::{Canvas, DEFAULT_CELL_ASPECT, Mosaic, Size};
use crate::scene::Scene;
use crate::theme::Theme;

/// A ratatui widget that draws a scene as the viewer does. An [`OrbitState`] keeps where the user has turned it.
///
/// ```
/// use clipview::{Orbit, OrbitState, Scene};
/// use ratatui::{Terminal, backend::TestBackend};
///
/// let scene = Scene::parse("(nodes: [(shape: Torus)])")?;
/// let (mut terminal, mut state) = (Terminal::new(TestBackend::new(40, 12))?, OrbitState::default());
/// terminal.draw(|frame| frame.render_stateful_widget(Orbit::new(&scene), frame.area(), &mut state))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Orbit<'a> {
    scene: &'a Scene,
    view: Option<View>,
    theme: Option<&'a Theme>,
}

impl<'a> Orbit<'a> {
    /// Shows `scene` in its own view, with the default theme.
    pub fn new(scene: &'a Scene) -> Self {
        Self { scene, view: None, theme: None }
    }

    /// Uses the style and the time of `view`, and its camera until the user moves the camera.
    pub fn with_view(self, view: View) -> Self {
        Self { view: Some(view), ..self }
    }

    /// Draws in the colours of `theme`.
    pub fn with_theme(self, theme: &'a Theme) -> Self {
        Self { theme: Some(theme), ..self }
    }
}

/// What an [`Orbit`] keeps from frame to frame. Each frame may show a different scene.
#[derive(Clone, Debug, Default)]
#[cfg_attr(not(feature = "crossterm"), expect(dead_code, reason = "some fields are for input"))]
pub struct OrbitState {
    /// The camera, once the user has moved it. Until then the view's own camera is used.
    steered: Option<ViewCamera>,
    last_frame: Option<LastFrame>,
    /// Where the pointer is, while a drag that began in the picture lasts.
    drag: Option<Position>,
}

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "crossterm"), expect(dead_code, reason = "some fields are for input"))]
struct LastFrame {
    area: Rect,
    camera: ViewCamera,
    is_drawing: bool,
    mosaic: Mosaic,
}

impl StatefulWidget for Orbit<'_> {
    type State = OrbitState;

    fn render(self, area: Rect, buffer: &mut Buffer, state: &mut OrbitState) {
        let area = area.intersection(buffer.area);
        let size = Size::clamped(area.width, area.height);
        let default_theme = Theme::default();
        let theme = self.theme.unwrap_or(&default_theme);
        let mut view = self.view.unwrap_or_else(|| View::new(self.scene));
        view.camera = state.steered.unwrap_or(view.camera);
        let mut mosaic = state
            .last_frame
            .take()
            .map_or_else(|| Mosaic::new(Canvas::of_size(size), theme.picture_kind()), |last| last.mosaic);
        mosaic.kind = theme.picture_kind();
        mosaic.canvas.resize(size, DEFAULT_CELL_ASPECT);
        draw(&self.scene.world_at(view.time), &view, &mut mosaic);
        mosaic.picture(theme).render(area, buffer);
        state.last_frame =
            Some(LastFrame { area, camera: view.camera, is_drawing: self.scene.is_drawing(), mosaic });
    }
}
