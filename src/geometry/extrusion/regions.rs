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
    let mut map = Map {
        corners,
        neighbours: vec![Vec::new(); corners.len()],
        exits: vec![Vec::new(); corners.len()],
        directed: Vec::new(),
    };
    for [from, to] in edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        map.neighbours[from as usize].push(to);
    }
    for (neighbours, from) in map.neighbours.iter_mut().zip(0..) {
        neighbours.sort_by(|&a, &b| bearing(corners, from, a).total_cmp(&bearing(corners, from, b)));
    }
    // From left to right, so that all that lies around a piece of the border is known before it.
    let mut order: Vec<u32> = (0..corners.len() as u32).collect();
    order.sort_by(|&a, &b| map.at(a).x.total_cmp(&map.at(b).x).then(map.at(a).y.total_cmp(&map.at(b).y)));
    for &leftmost in &order {
        if map.exits[leftmost as usize].is_empty() && !map.neighbours[leftmost as usize].is_empty() {
            let landing = map.landing(leftmost);
            map.direct(leftmost, usize::from(landing.is_some()));
            landing
                .into_iter()
                .flat_map(|landing| [[leftmost, landing], [landing, leftmost]])
                .for_each(|way| map.add(way));
        }
    }
    let mut regions = Vec::new();
    order.into_iter().for_each(|start| regions.extend(std::iter::from_fn(|| map.trace(start))));
    regions
}

fn bearing(corners: &[DVec2], from: u32, to: u32) -> f64 {
    let along = corners[to as usize] - corners[from as usize];
    libm::atan2(along.y, along.x)
}

struct Crossing {
    x: f64,
    /// How far x moves as y grows.
    slope: f64,
    /// Whether the edge runs downwards, and so has the area towards greater x.
    falls: bool,
    /// Its end of lesser x.
    far: u32,
}

struct Map<'a> {
    corners: &'a [DVec2],
    /// By corner, anticlockwise.
    neighbours: Vec<Vec<u32>>,
    /// By corner, the edges that leave it with the area on their left; and the same as one list.
    exits: Vec<Vec<u32>>,
    directed: Vec<[u32; 2]>,
}

impl Map<'_> {
    fn at(&self, id: u32) -> DVec2 {
        self.corners[id as usize]
    }

    fn add(&mut self, [from, to]: [u32; 2]) {
        self.exits[from as usize].push(to);
        self.directed.push([from, to]);
    }

    /// Directs all that is joined to `start`, given one of its neighbours that it leads to. Around any corner,
    /// edges go in and out by turns.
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

    /// If the area lies to the left of the corner `from`, one over there that can be seen from it.
    fn landing(&self, from: u32) -> Option<u32> {
        let eye = self.at(from);
        let crossed = self
            .directed
            .iter()
            .filter_map(|&edge| self.crossing(edge, eye.y))
            .filter(|crossing| crossing.x < eye.x);
        let nearest = crossed
            .max_by(|a, b| a.x.total_cmp(&b.x).then(a.slope.total_cmp(&b.slope)).then(a.falls.cmp(&b.falls)));
        let Crossing { x, far, .. } = nearest.filter(|nearest| nearest.falls)?;
        let hit = eye.with_x(x);

        // What hides that edge's far end has a corner in this triangle, and the one nearest to level can be seen.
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
        // In single precision, so that those in one line are equal.
        let steepness = |id: u32| ((self.at(id).y - eye.y).abs() / (eye.x - self.at(id).x)) as f32;
        let candidates = self.directed.iter().map(|edge| edge[0]).filter(is_in_triangle).chain([far]);
        candidates.min_by(|&a, &b| {
            steepness(a).total_cmp(&steepness(b)).then(self.at(b).x.total_cmp(&self.at(a).x))
        })
    }

    /// With a level that is just above `y`.
    fn crossing(&self, [from, to]: [u32; 2], y: f64) -> Option<Crossing> {
        let falls = self.at(from).y > self.at(to).y;
        let [low, high] = if falls { [to, from] } else { [from, to] }.map(|id| self.at(id));
        (low.y <= y && y < high.y).then(|| {
            let slope = (high.x - low.x) / (high.y - low.y) + 0.0;
            Crossing {
                x: low.x + slope * (y - low.y) + 0.0,
                slope,
                falls,
                far: if self.at(from).x < self.at(to).x { from } else { to },
            }
        })
    }

    /// Uses up the exits around one face, by taking the sharpest turn to the left at each corner.
    fn trace(&mut self, start: u32) -> Option<Vec<u32>> {
        let second = *self.exits[start as usize].first()?;
        let (mut face, mut from, mut at) = (Vec::new(), start, second);
        loop {
            face.push(at);
            let turn =
                |to: u32| (bearing(self.corners, at, to) - bearing(self.corners, at, from)).rem_euclid(TAU);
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
