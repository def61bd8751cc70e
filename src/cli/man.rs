//! `clipview man`: a single page that covers every subcommand, since no other pages are installed.

use std::io;

use clap::CommandFactory;
use clap_mangen::Man;

use super::args::Arguments;

pub(super) fn page() -> io::Result<String> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let man = Man::new(program.clone());
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    for command in program.get_subcommands() {
        let man = Man::new(command.clone());
        let mut sections = Vec::new();
        man.render_description_section(&mut sections)?;
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        // The subcommand gets one section in place of DESCRIPTION, and its other sections become subsections.
        let heading = format!(".SH \"CLIPVIEW {}\"", command.get_name().to_uppercase());
        let subsections = String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ");
        page.extend(subsections.replace(".SS DESCRIPTION", &heading).bytes());
    }
    man.render_extra_section(&mut page)?;
    man.render_version_section(&mut page)?;
    Ok(String::from_utf8_lossy(&page).into_owned())
}
