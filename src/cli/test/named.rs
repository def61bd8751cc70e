//! A named snapshot: the options of its picture and the model's measures, then a blank line and the picture.

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, Parser};

use crate::cli::args::PictureArguments;
use crate::cli::figures::Figures;
use crate::error::{Error, printable};

const SIGNATURE: &str = "clipview snapshot 1";
/// These change nothing in text, and a theme is a file to read, which a snapshot must not be able to ask for.
const UNRECORDED: [&str; 2] = ["theme", "colors"];

/// All that a snapshot can ask for. None of it names a file or a program.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct RecordedArguments {
    #[command(flatten)]
    picture: PictureArguments,
}

pub(super) struct NamedSnapshot {
    pub(super) options: Vec<String>,
    pub(super) figures: Figures,
    pub(super) picture: String,
}

impl NamedSnapshot {
    pub(super) fn to_text(&self) -> String {
        let options: Vec<String> = self
            .options
            .iter()
            .map(|word| {
                if word.contains([' ', '\'', '"', '\\']) {
                    shell_words::quote(word).into_owned()
                } else {
                    word.clone()
                }
            })
            .collect();
        let options = format!("options: {}", options.join(" "));
        format!("{SIGNATURE}\n{}\n{}\n{}", options.trim_end(), self.figures.to_lines(), self.picture)
    }

    pub(super) fn parse(text: &str) -> Result<Self, Error> {
        let header: Vec<&str> =
            text.split_inclusive('\n').take_while(|line| !line.trim().is_empty()).collect();
        if header.first().map(|line| line.trim()) != Some(SIGNATURE) {
            return Err(Error::at(
                text,
                0,
                format_args!("a named snapshot starts with the line `{SIGNATURE}`"),
            ));
        }
        let field = |name: &str| {
            header.iter().find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(':')?.trim()))
        };
        let (Some(line), Some(figures)) = (field("options"), Figures::parse(field)) else {
            return Err(Error::new(
                "its lines for the options, size, area, volume and unit are missing or damaged",
            ));
        };
        let options = shell_words::split(line).map_err(|error| Error::at_slice(text, line, error))?;
        arguments_of(&options).map_err(|error| Error::at_slice(text, line, error.cause()))?;
        Ok(Self { options, figures, picture: text.split_inclusive('\n').skip(header.len() + 1).collect() })
    }
}

pub(super) fn arguments_of(options: &[String]) -> Result<PictureArguments, Error> {
    let refusal =
        |cause: &str| Error::new(format_args!("a snapshot takes only options of the picture: {cause}"));
    let RecordedArguments { picture } = RecordedArguments::try_parse_from(options).map_err(|error| {
        refusal(error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: "))
    })?;
    if picture.theme.is_some() || picture.asks_for_pixels() {
        return Err(refusal("it is text, with no theme and no pixels"));
    }
    Ok(picture)
}

/// The options of the picture that were typed on the command line, each as one word.
pub(in crate::cli) fn typed_options(matches: &ArgMatches) -> Vec<String> {
    let mut words = Vec::new();
    for option in RecordedArguments::command().get_arguments() {
        let (id, name) = (option.get_id().as_str(), option.get_long().unwrap_or_default());
        if UNRECORDED.contains(&id) || matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        if option.get_action().takes_values() {
            words.extend(
                matches
                    .get_raw(id)
                    .into_iter()
                    .flatten()
                    .map(|value| format!("--{name}={}", printable(value.display()))),
            );
        } else {
            words.push(format!("--{name}"));
        }
    }
    words
}
