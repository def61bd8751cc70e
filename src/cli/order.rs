//! Options may stand before the command. clap wants the command first, so it is moved there.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Command};

/// Moves the subcommand in front of any options. `words` starts with the program's name.
pub(super) fn command_first(mut words: Vec<OsString>, program: &Command) -> Vec<OsString> {
    let mut index = 1;
    while let Some(length) = words.get(index).and_then(|word| option_length(&word.to_string_lossy(), program))
    {
        index += length;
    }
    // After an option, a word that names a file is a file for the viewer.
    if let Some(word) = words.get(index)
        && program.find_subcommand(word).is_some()
        && !Path::new(word).is_file()
    {
        words[1..=index].rotate_right(1);
    }
    words
}

/// How many words the option takes up with its value, or `None` if `word` is not an option of any command.
fn option_length(word: &str, program: &Command) -> Option<usize> {
    let mut options = program.get_subcommands().chain([program]).flat_map(Command::get_arguments);
    let (option, has_value): (&Arg, bool) = match word.strip_prefix("--") {
        Some(long) => {
            (options.find(|option| option.get_long() == long.split('=').next())?, long.contains('='))
        }
        None => {
            let short = word.strip_prefix('-')?.chars().next()?;
            (options.find(|option| option.get_short() == Some(short))?, word.len() > 2)
        }
    };
    Some(1 + usize::from(option.get_action().takes_values() && !has_value))
}
