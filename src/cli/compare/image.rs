//! How two images differ.

use glam::{UVec2, uvec2};

use crate::encode::Image;
use crate::limits::grouped;

/// The largest size of the difference map, in cells.
const MAX_MAP_SIZE: UVec2 = uvec2(64, 24);

pub(super) fn difference(expected: &Image, actual: &Image) -> Option<String> {
    if expected.size() != actual.size() {
        let [old, new] = [expected, actual].map(|image| format!("{}x{}", image.width, image.height));
        return Some(format!("The file is {old} and the frame is {new}.\n"));
    }
    let cell_width = actual.width.div_ceil(MAX_MAP_SIZE.x).max(actual.height.div_ceil(2 * MAX_MAP_SIZE.y));
    let cell = uvec2(cell_width, 2 * cell_width);
    let mut map =
        vec![vec!['.'; actual.width.div_ceil(cell.x) as usize]; actual.height.div_ceil(cell.y) as usize];
    let mut count = 0;
    let mut greatest = 0;
    for (index, (old, new)) in (0..).zip(expected.pixels.iter().zip(&actual.pixels)) {
        // Two fully transparent pixels look the same, whatever their colours.
        if old != new && old[3].max(new[3]) > 0 {
            let place = uvec2(index % actual.width, index / actual.width) / cell;
            map[place.y as usize][place.x as usize] = '#';
            count += 1;
            greatest = (0..4).map(|channel| old[channel].abs_diff(new[channel])).fold(greatest, u8::max);
        }
    }
    let map: String = map.iter().flat_map(|row| row.iter().chain(&['\n'])).collect();
    (count > 0).then(|| {
        format!("{map}Pixels that differ: {} (marked #), by up to {greatest} of 255\n", grouped(count))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_map_marks_what_can_be_seen_to_differ() {
        let saved = Image { width: 3, height: 4, pixels: vec![[0; 4]; 12] };
        let mut frame = saved.clone();
        frame.pixels[0] = [9, 9, 9, 0];
        assert_eq!(difference(&saved, &frame), None);
        frame.pixels[11] = [0, 0, 0, 7];
        assert_eq!(
            difference(&saved, &frame).unwrap(),
            "...\n..#\nPixels that differ: 1 (marked #), by up to 7 of 255\n"
        );
    }
}
