//! What every reader has at hand: progress, other files, and the warnings that it has given.

use super::progress::Progress;
use crate::color::Rgb;
use crate::error::Error;
use crate::geometry::{Lettering, Mesh, Soup, Welding};
use crate::limits;

const MOST_WARNINGS: usize = 16;
/// On average.
const EDGES_A_LETTER: usize = 10;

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

    /// Each warning is given once, however often its cause comes.
    pub(super) fn warn(&mut self, warning: impl AsRef<str>) {
        if self.warnings.iter().any(|given| given == warning.as_ref()) {
            return;
        }
        match self.warnings.len() {
            0..MOST_WARNINGS => self.warnings.push(warning.as_ref().to_owned()),
            MOST_WARNINGS => self.warnings.push("there are more warnings than these".to_owned()),
            _ => {}
        }
    }

    /// Counts bytes that compressed data stands for, against the limit for the whole file.
    pub(super) fn unpack(&mut self, bytes: u64) -> Result<(), Error> {
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(bytes);
        if self.unpacked_bytes > limits::UNPACKED_BYTES {
            Err(Error::new(limits::unpacks_past(limits::UNPACKED_BYTES)))
        } else {
            Ok(())
        }
    }

    /// Counts edges that a few bytes stand for, against the limit for the whole file.
    pub(super) fn generate(&mut self, edges: usize) -> Result<(), Error> {
        self.generated_edges = self.generated_edges.saturating_add(edges as u64);
        match self.generated_edges > limits::GENERATED {
            true => Err(Error::new(format_args!(
                "the file is past the limit of {} generated edges",
                limits::grouped(limits::GENERATED)
            ))),
            false => Ok(()),
        }
    }

    /// `text` in the stroke font, with capitals `size` high.
    pub(super) fn lettering(&mut self, text: &str, size: f64) -> Result<Lettering, Error> {
        self.generate(text.len().saturating_mul(EDGES_A_LETTER))?;
        let lettering = Lettering::new(text, size);
        if lettering.lacks_a_letter {
            self.warn("letters that the stroke font lacks are drawn as question marks");
        }
        Ok(lettering)
    }

    /// The colour of channels that run from 0 to 1, unless one of them is missing.
    pub(super) fn color(&mut self, channels: [f64; 3]) -> Option<Rgb> {
        if channels.iter().all(|channel| channel.is_finite()) {
            return Some(Rgb::from_unit(channels));
        }
        self.warn("colours that are not finite numbers were left out");
        None
    }

    /// Scanners write NaN for a point that they missed, which should not cost the rest of the scan.
    pub(super) fn mesh(&mut self, mut soup: Soup) -> Mesh {
        if !soup.vertices.iter().all(|vertex| vertex.is_finite()) {
            self.warn("points that are not finite numbers were left out, with any edges and faces at them");
            soup.keep_finite();
        }
        Mesh::new(soup, Welding::ByPosition)
    }
}
