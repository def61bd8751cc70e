//! Which columns of a table without headings are the position and the colour.

use crate::import::Context;

pub(super) struct PointColumns {
    /// The columns of x, y and, if there is one, z.
    pub(super) position: Vec<usize>,
    pub(super) color: Option<[usize; 3]>,
}

impl PointColumns {
    /// Guesses the columns from the numbers in the first `rows`. X, y and z come first. A colour may follow,
    /// with an intensity before it as in PTS, or an opacity or a normal after it.
    pub(super) fn guessed(rows: &[Vec<Option<f64>>], context: &mut Context<'_>) -> Self {
        let values = |column: usize| rows.iter().filter_map(move |row| *row.get(column)?);
        let mut numeric: Vec<usize> =
            (0..rows[0].len()).filter(|&column| values(column).count() * 2 > rows.len()).collect();
        let counts_up = |column: usize| {
            values(column).zip(values(column).skip(1)).all(|(id, next)| id.fract() == 0.0 && next == id + 1.0)
        };
        if numeric.len() == 4 && rows.len() > 2 && counts_up(numeric[0]) {
            context.warn("its first column was taken for the points' numbers; name the columns x, y and z to say otherwise");
            numeric.remove(0);
        }
        let rest = numeric.split_off(numeric.len().min(3));
        let is_channel = |&column: &usize| {
            values(column).all(|value| value.fract() == 0.0 && (0.0..=255.0).contains(&value))
        };
        let is_color = |columns: &[usize; 3]| {
            columns.iter().all(is_channel)
                && columns.iter().any(|&column| values(column).any(|value| value > 1.0))
        };
        let ends_in_opacity = rest.len() == 4 && values(rest[3]).all(|value| value == 255.0);
        let may_have_intensity = rest.len() % 3 == 1 && !ends_in_opacity;
        let starts: &[usize] = if may_have_intensity { &[1, 0] } else { &[0] };
        let color =
            starts.iter().filter_map(|&start| rest.get(start..)?.first_chunk().copied()).find(is_color);
        if color.is_none() && !rest.is_empty() {
            context.warn(
                "its first three columns of numbers were taken for x, y and z, and the others left out",
            );
        }
        Self { position: numeric, color }
    }
}
