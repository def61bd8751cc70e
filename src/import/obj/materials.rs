//! The diffuse colours in an OBJ file's material libraries.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::color::Rgb;
use crate::error::Error;
use crate::import::Context;
use crate::import::text::{decode, parse_number};

#[derive(Default)]
pub(super) struct Materials {
    colors: FxHashMap<String, Option<Rgb>>,
    /// The libraries that have been asked for, as the file names them.
    libraries: FxHashSet<String>,
    /// Why a library could not be read. Reported only if the file then uses a material that is missing.
    library_error: Option<Error>,
}

impl Materials {
    /// The words after `mtllib` are one name with spaces in it, or else several names.
    pub(super) fn read_libraries(&mut self, words: &[&str], context: &mut Context<'_>) {
        let name = words.join(" ");
        if words.is_empty() || !self.libraries.insert(name.clone()) {
            return;
        }
        let Err(error) = self.read_library(&name, context) else { return };
        if words.len() > 1 && words.iter().all(|word| word.to_lowercase().ends_with(".mtl")) {
            for word in words {
                self.read_libraries(&[word], context);
            }
        } else {
            self.library_error = Some(error);
        }
    }

    /// The colour of the material that the words after `usemtl` name.
    pub(super) fn color(&self, words: &[&str], context: &mut Context<'_>) -> Option<Rgb> {
        let known = self.colors.get(&words.join(" ")).copied();
        if known.is_none()
            && let Some(error) = &self.library_error
        {
            context.warn(format!("the colours of its materials were left out; {}", error.cause()));
        }
        known.flatten()
    }

    fn read_library(&mut self, name: &str, context: &mut Context<'_>) -> Result<(), Error> {
        let bytes = (context.read_beside)(name.trim_matches('"'))?;
        let mut material = String::new();
        for line in decode(&bytes)?.lines() {
            let words: Vec<&str> = line.split('#').next().unwrap_or_default().split_whitespace().collect();
            match words[..] {
                [keyword, ref name @ ..] if keyword.eq_ignore_ascii_case("newmtl") => {
                    material = name.join(" ")
                }
                [keyword, red, green, blue, ..] if keyword.eq_ignore_ascii_case("Kd") => {
                    let channels =
                        [red, green, blue].map(|word| parse_number(line, word).unwrap_or(f64::NAN));
                    // Exporters write grey for a material that has no colour or is textured, so ignore it.
                    let color =
                        context.color(super::unit_channels(channels)).filter(|color| !color.is_grey());
                    self.colors.insert(material.clone(), color);
                }
                _ => {}
            }
        }
        Ok(())
    }
}
