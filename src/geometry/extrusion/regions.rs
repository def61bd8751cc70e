//! From the edges of an even-odd area to its faces, each of which is one list of corners, anticlockwise.
//!
//! A hole is tied to the border around it by a bridge, which the list goes over once each way.
//!
//! ```text
//!     +-----<-----+
//!     |   +->-+   |
//!     +===+-<-+   |
//!     +----->-----+
//! ```

use std::f64::consts::TAU;

use glam::DVec2;

pub(super) fn of(corners: &[DVec2], edges: &[[u32; 2]]) -> Vec<Vec<u32>> {
    let (neighbours, exits) = (vec![Vec::new(); corners.len()], vec![Vec::new(); corners.len()]);
    let mut graph = PlanarGraph { corners, neighbours, exits, directed: Vec::new() };
    for [from, to] in edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        graph.neighbours[from as usize].push(to);
    }
    for (neighbours, from) in graph.neighbours.iter_mut().zip(0..) {
        neighbours.sort_by(|&a, &b| angle(corners, from, a).total_cmp(&angle(corners, from, b)));
    }
    // Go from left to right, so that whatever encloses a piece of the border is directed before it.
    let mut order: Vec<u32> = (0..corners.len() as u32).collect();
    let at = |id: u32| corners[id as usize];
    order.sort_by(|&a, &b| at(a).x.total_cmp(&at(b).x).then(at(a).y.total_cmp(&at(b).y)));
    for &leftmost in &order {
        if graph.exits[leftmost as usize].is_empty() && !graph.neighbours[leftmost as usize].is_empty() {
            let bridge_end = graph.bridge_end(leftmost);
            graph.direct(leftmost, usize::from(bridge_end.is_some()));
            if let Some(bridge_end) = bridge_end {
                graph.add([leftmost, bridge_end]);
                graph.add([bridge_end, leftmost]);
            }
        }
    }
    let mut regions = Vec::new();
    for start in order {
        regions.extend(std::iter::from_fn(|| graph.trace(start)));
    }
    regions
}

fn angle(corners: &[DVec2], from: u32, to: u32) -> f64 {
    let along = corners[to as usize] - corners[from as usize];
    libm::atan2(along.y, along.x)
}

struct RayHit {
    x: f64,
    /// How far x moves as y grows.
    slope: f64,
    /// Whether the edge runs downwards, and so has the area towards greater x.
    falls: bool,
    /// The end of the edge that has the lower x.
    far: u32,
}

struct PlanarGraph<'a> {
    corners: &'a [DVec2],
    /// Each corner's neighbours, anticlockwise.
    neighbours: Vec<Vec<u32>>,
    /// For each corner, the edges that leave it with the area on their left. `directed` lists them all.
    exits: Vec<Vec<u32>>,
    directed: Vec<[u32; 2]>,
}

impl PlanarGraph<'_> {
    fn at(&self, id: u32) -> DVec2 {
        self.corners[id as usize]
    }

    fn add(&mut self, [from, to]: [u32; 2]) {
        self.exits[from as usize].push(to);
        self.directed.push([from, to]);
    }

    /// Directs every edge connected to `start`, given that the edge to its neighbour number `exit` leaves it.
    /// Around any corner, edges go in and out by turns.
    fn direct(&mut self, start: u32, exit: usize) {
        let mut waiting = vec![(start, exit)];
        while let Some((corner, exit)) = waiting.pop() {
            if !self.exits[corner as usize].is_empty() {
                continue;
            }
            for (slot, next) in self.neighbours[corner as usize].clone().into_iter().enumerate() {
                let leaves = slot % 2 == exit % 2;
                let back =
                    self.neighbours[next as usize].iter().position(|&other| other == corner).unwrap_or(0);
                waiting.push((next, back + usize::from(leaves)));
                if leaves {
                    self.add([corner, next]);
                }
            }
        }
    }

    /// If the area lies to the left of the corner `from`, a corner on that side that is visible from it.
    fn bridge_end(&self, from: u32) -> Option<u32> {
        let eye = self.at(from);
        let hits = self.directed.iter().filter_map(|&edge| self.crossing(edge, eye.y));
        let crossed = hits.filter(|hit| hit.x < eye.x);
        let nearest = crossed
            .max_by(|a, b| a.x.total_cmp(&b.x).then(a.slope.total_cmp(&b.slope)).then(a.falls.cmp(&b.falls)));
        let RayHit { x, far, .. } = nearest.filter(|nearest| nearest.falls)?;
        let hit = eye.with_x(x);

        // Whatever hides the edge's far end has a corner in this triangle, and the most level one is visible.
        let side = (self.at(far).y - eye.y).signum();
        let is_in_triangle = |&id: &u32| {
            let at = self.at(id);
            let is_within = |start: DVec2, end: DVec2| {
                (end - start).perp_dot(at - start) * side <= 1e-12 * start.distance_squared(end)
            };
            at.x < eye.x
                && at.x >= self.at(far).x
                && is_within(eye, hit)
                && is_within(hit, self.at(far))
                && is_within(self.at(far), eye)
        };
        // Slopes are rounded to single precision, so that collinear corners compare as equal.
        let steepness = |id: u32| ((self.at(id).y - eye.y).abs() / (eye.x - self.at(id).x)) as f32;
        let candidates = self.directed.iter().map(|edge| edge[0]).filter(is_in_triangle).chain([far]);
        candidates.min_by(|&a, &b| {
            steepness(a).total_cmp(&steepness(b)).then(self.at(b).x.total_cmp(&self.at(a).x))
        })
    }

    /// Where an edge crosses the horizontal line just above `y`.
    fn crossing(&self, [from, to]: [u32; 2], y: f64) -> Option<RayHit> {
        let falls = self.at(from).y > self.at(to).y;
        let [low, high] = if falls { [to, from] } else { [from, to] }.map(|id| self.at(id));
        let slope = (high.x - low.x) / (high.y - low.y) + 0.0;
        let far = if self.at(from).x < self.at(to).x { from } else { to };
        let x = low.x + slope * (y - low.y) + 0.0;
        (low.y <= y && y < high.y).then_some(RayHit { x, slope, falls, far })
    }

    /// Uses up the exits around one face, by taking the sharpest turn to the left at each corner.
    fn trace(&mut self, start: u32) -> Option<Vec<u32>> {
        let second = *self.exits[start as usize].first()?;
        let (mut face, mut from, mut at) = (Vec::new(), start, second);
        loop {
            face.push(at);
            let turn =
                |to: u32| (angle(self.corners, at, to) - angle(self.corners, at, from)).rem_euclid(TAU);
            let exits = &mut self.exits[at as usize];
            let next = exits
                .swap_remove((0..exits.len()).max_by(|&a, &b| turn(exits[a]).total_cmp(&turn(exits[b])))?);
            if [at, next] == [start, second] {
                return Some(face);
            }
            (from, at) = (at, next);
        }
    }
}
