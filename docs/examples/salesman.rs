//! A program that shows its own geometry while it works: `cargo run --example salesman`.
//!
//! It shortens a round trip through some towns on a globe, by turning round one stretch at a time.
//! Drag or use the arrows to turn the globe meanwhile; q quits.

use std::error::Error;
use std::io::stdout;
use std::time::Duration;

use clipview::{Camera, Node, Orbit, OrbitState, Scene};
use ratatui::crossterm::event::{self, DisableMouseCapture, EnableMouseCapture, Event};
use ratatui::crossterm::execute;
use ratatui::{DefaultTerminal, widgets::Block};

type Town = [f64; 3];

const TOWNS: u32 = 160;
const PAUSE: Duration = Duration::from_millis(40);

fn main() -> Result<(), Box<dyn Error>> {
    ratatui::run(|terminal| {
        execute!(stdout(), EnableMouseCapture)?;
        let result = work(terminal);
        execute!(stdout(), DisableMouseCapture)?;
        result
    })
}

fn work(terminal: &mut DefaultTerminal) -> Result<(), Box<dyn Error>> {
    // A spiral by the golden angle spreads them evenly, and visits them in a very poor order.
    let town = |index: u32| {
        let (y, angle) = (1.0 - f64::from(2 * index + 1) / f64::from(TOWNS), 2.399_963 * f64::from(index));
        [(1.0 - y * y).sqrt() * angle.cos(), y, (1.0 - y * y).sqrt() * angle.sin()]
    };
    let (mut trip, mut state): (Vec<Town>, _) =
        ((0..=TOWNS).map(|index| town(index % TOWNS)).collect(), OrbitState::default());
    loop {
        let title = if shorten(&mut trip) { " Working; q quits " } else { " Done; q quits " };
        let (scene, border) = (picture(&trip)?, Block::bordered().title(title));
        terminal.draw(|frame| {
            frame.render_widget(&border, frame.area());
            frame.render_stateful_widget(Orbit::new(&scene), border.inner(frame.area()), &mut state);
        })?;
        match event::poll(PAUSE)?.then(event::read).transpose()? {
            Some(Event::Key(key)) if key.code.is_char('q') => return Ok(()),
            Some(event) => _ = state.handle(&event),
            None => {}
        }
    }
}

fn picture(trip: &[Town]) -> Result<Scene, clipview::Error> {
    let length: f64 = trip.windows(2).map(|leg| distance(leg[0], leg[1])).sum();
    let nodes = [
        Node::line(trip.iter().copied()),
        Node::label(format!("{length:.1} radii")).color("accent").translate([0.0, 1.2, 0.0]),
    ];
    Scene::build(nodes)?.with_camera(Camera::perspective([0.0, 1.0, 4.0], [0.0, 0.1, 0.0], 36.0))
}

/// Turns round the stretch that saves most, and returns whether any did.
fn shorten(trip: &mut [Town]) -> bool {
    let saving = |&[first, last]: &[usize; 2]| {
        let [before, after] = [trip[first - 1], trip[last + 1]];
        distance(before, trip[first]) + distance(trip[last], after)
            - distance(before, trip[last])
            - distance(trip[first], after)
    };
    let stretches = (1..trip.len() - 1).flat_map(|last| (1..last).map(move |first| [first, last]));
    let best =
        stretches.filter(|stretch| saving(stretch) > 1e-9).max_by(|a, b| saving(a).total_cmp(&saving(b)));
    best.map(|[first, last]| trip[first..=last].reverse()).is_some()
}

fn distance(a: Town, b: Town) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}
