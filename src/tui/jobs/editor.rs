//! The command that opens the user's editor at a place in a file.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use crate::world::SourcePosition;

/// The command for the editor that `EDITOR` names, or else `VISUAL`.
pub(crate) fn editor_at(place: &SourcePosition) -> Result<Command, String> {
    let chosen = ["EDITOR", "VISUAL"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.trim().is_empty()));
    command(chosen.as_deref().unwrap_or(if cfg!(windows) { "notepad" } else { "vi" }), place)
}

fn command(editor: &str, SourcePosition { file, line, column }: &SourcePosition) -> Result<Command, String> {
    let words = if Path::new(editor).is_file() {
        Some(vec![editor.to_owned()])
    } else {
        shell_words::split(editor).ok()
    };
    let Some([program, options @ ..]) = words.as_deref() else {
        return Err("EDITOR is not a command".to_owned());
    };
    // A name that starts with - or + would be taken for an option.
    let file = Path::new(".").join(file).into_os_string();
    let with_place = OsString::from_iter([file.clone(), format!(":{line}:{column}").into()]);
    let name = Path::new(program).file_stem().unwrap_or_default().to_str().unwrap_or_default();
    let arguments: Vec<OsString> = match name {
        "code" | "code-insiders" | "codium" => vec!["--goto".into(), with_place],
        "hx" | "helix" | "subl" | "zed" => vec![with_place],
        "emacs" | "emacsclient" | "kak" | "micro" => vec![format!("+{line}:{column}").into(), file],
        "nano" => vec![format!("+{line},{column}").into(), file],
        "vim" | "nvim" => vec![format!("+call cursor({line}, {column})").into(), file],
        "notepad" => vec![file],
        _ => vec![format!("+{line}").into(), file],
    };
    let mut command = Command::new(program);
    command.args(options).args(arguments);
    Ok(command)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn each_editor_is_told_the_place_in_its_own_way() {
        let place = SourcePosition { file: Path::new("-a b.ron").into(), line: 3, column: 7 };
        for (editor, expected) in [
            ("/usr/bin/nano", &["+3,7", "./-a b.ron"][..]),
            ("code --wait", &["--wait", "--goto", "./-a b.ron:3:7"]),
            ("'my editor' -x", &["-x", "+3", "./-a b.ron"]),
        ] {
            assert_eq!(command(editor, &place).unwrap().get_args().collect::<Vec<_>>(), expected);
        }
        assert!(command("'unclosed", &place).is_err());
    }
}
