//! A path cut into dashes, since a plotter takes no notice of a dash pattern.

use super::join::GridPoint;

/// The length of a gap, as a fraction of a dash.
const GAP: f64 = 0.5;

pub(crate) fn length(path: &[GridPoint]) -> f64 {
    path.windows(2).map(|pair| (pair[1] - pair[0]).as_dvec2().length()).sum()
}

/// The result begins and ends with a dash, and no dash is longer than `longest`.
pub(crate) fn dashes(path: &[GridPoint], longest: f64) -> Vec<Vec<GridPoint>> {
    let total = length(path);
    let gaps = ((total - longest) / (longest * (1.0 + GAP))).ceil().max(0.0);
    let dash = total / (gaps * (1.0 + GAP) + 1.0);
    // The pen goes up at each even turn, and down at each odd one.
    let turn_at = |turn: u32| dash * (f64::from(turn / 2 + 1) + GAP * f64::from(turn.div_ceil(2)));
    let (mut dashes, mut current) = (Vec::new(), vec![path[0]]);
    let (mut turn, mut start) = (0, 0.0);
    for pair in path.windows(2) {
        let (from, to) = (pair[0].as_dvec2(), pair[1].as_dvec2());
        let step = length(pair);
        while f64::from(turn) < 2.0 * gaps && turn_at(turn) <= start + step {
            current.push(from.lerp(to, (turn_at(turn) - start) / step).round().as_i64vec2());
            if turn % 2 == 0 {
                dashes.push(std::mem::take(&mut current));
            }
            turn += 1;
        }
        if turn % 2 == 0 {
            current.push(pair[1]);
        }
        start += step;
    }
    if !current.is_empty() {
        dashes.push(current);
    }
    dashes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dashes_go_round_corners() {
        let path = |points: &[[i64; 2]]| points.iter().map(|&point| point.into()).collect::<Vec<GridPoint>>();
        let expected =
            [path(&[[0, 0], [20, 0]]), path(&[[30, 0], [40, 0], [40, 10]]), path(&[[40, 20], [40, 40]])];
        assert_eq!(dashes(&path(&[[0, 0], [40, 0], [40, 40]]), 22.0), expected);
        assert_eq!(dashes(&path(&[[0, 0], [9, 0]]), 22.0), [path(&[[0, 0], [9, 0]])]);
    }
}
