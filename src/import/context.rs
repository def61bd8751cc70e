//! The state that all readers share: progress, access to other files, warnings and size limits.

use super::progress::Progress;
use crate::color::Rgb;
use crate::error::Error;
use crate::geometry::{Lettering, Mesh, Soup, Welding};
use crate::limits;

const MAX_WARNINGS: usize = 16;
const MEAN_EDGES_PER_LETTER: usize = 10;

/// Reads a file that the model refers to, by its path from the model's folder.
pub(crate) type ReadBeside<'a> = &'a mut dyn FnMut(&str) -> Result<Vec<u8>, Error>;

pub(crate) struct Context<'a> {
    pub(super) progress: &'a Progress,
    pub(super) read_beside: ReadBeside<'a>,
    /// What was left out or assumed.
    pub(crate) warnings: Vec<String>,
    unpacked_bytes: u64,
    generated_edges: u64,
}

impl<'a> Context<'a> {
    pub(crate) fn new(progress: &'a Progress, read_beside: ReadBeside<'a>) -> Self {
        Self { progress, read_beside, warnings: Vec::new(), unpacked_bytes: 0, generated_edges: 0 }
    }

    /// Records a warning, unless the same one has been given already.
    pub(super) fn warn(&mut self, warning: impl AsRef<str>) {
        if self.warnings.iter().any(|given| given == warning.as_ref()) {
            return;
        }
        match self.warnings.len() {
            0..MAX_WARNINGS => self.warnings.push(warning.as_ref().to_owned()),
            MAX_WARNINGS => self.warnings.push("there are more warnings than these".to_owned()),
            _ => {}
        }
    }

    /// Counts decompressed bytes against the limit for the whole file.
    pub(super) fn count_unpacked_bytes(&mut self, bytes: u64) -> Result<(), Error> {
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(bytes);
        if self.unpacked_bytes > limits::UNPACKED_BYTES {
            return Err(Error::new(limits::unpacks_past(limits::UNPACKED_BYTES)));
        }
        Ok(())
    }

    /// Counts edges that the file implies without listing them, against the limit for the whole file.
    pub(super) fn count_generated_edges(&mut self, edges: usize) -> Result<(), Error> {
        self.generated_edges = self.generated_edges.saturating_add(edges as u64);
        if self.generated_edges > limits::GENERATED {
            let limit = limits::grouped(limits::GENERATED);
            return Err(Error::new(format_args!("the file is past the limit of {limit} generated edges")));
        }
        Ok(())
    }

    /// `text` in the stroke font, with capitals `size` high.
    pub(super) fn lettering(&mut self, text: &str, size: f64) -> Result<Lettering, Error> {
        self.count_generated_edges(text.len().saturating_mul(MEAN_EDGES_PER_LETTER))?;
        let lettering = Lettering::new(text, size);
        if lettering.lacks_a_letter {
            self.warn("letters that the stroke font lacks are drawn as question marks");
        }
        Ok(lettering)
    }

    /// Makes a colour from channels of 0 to 1, or warns if one of them is not finite.
    pub(super) fn color(&mut self, channels: [f64; 3]) -> Option<Rgb> {
        if channels.iter().all(|channel| channel.is_finite()) {
            return Some(Rgb::from_unit(channels));
        }
        self.warn("colours that are not finite numbers were left out");
        None
    }

    /// Welds `soup` into a mesh, dropping vertices that are not finite: scanners write NaN for a missed
    /// point.
    pub(super) fn mesh(&mut self, mut soup: Soup) -> Mesh {
        if !soup.vertices.iter().all(|vertex| vertex.is_finite()) {
            self.warn("points that are not finite numbers were left out, with any edges and faces at them");
            soup.keep_finite();
        }
        Mesh::new(soup, Welding::ByPosition)
    }
}
