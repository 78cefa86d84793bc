//! `cn completions` and `cn man`, which are made from the definition of the arguments.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::arguments::Command;
use crate::{Status, output};

pub(crate) fn completions(shell: Shell) -> Result<Status, String> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "cn", &mut script);
    output::write(&script);
    Ok(Status::Success)
}

/// One page, with a section for each command.
pub(crate) fn man() -> Result<Status, String> {
    let (mut command, mut page) = (Command::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let mut render = || -> std::io::Result<()> {
        let whole = Man::new(command.clone());
        whole.render_title(&mut page)?;
        whole.render_name_section(&mut page)?;
        whole.render_synopsis_section(&mut page)?;
        for subcommand in command.get_subcommands() {
            let (own, mut sections) = (Man::new(subcommand.clone()), Vec::new());
            own.render_description_section(&mut sections)?;
            own.render_synopsis_section(&mut sections)?;
            own.render_options_section(&mut sections)?;
            own.render_extra_section(&mut sections)?;
            let heading = format!(".SH \"cn {}\"", subcommand.get_name());
            let sections = String::from_utf8_lossy(&sections).replace(".SH DESCRIPTION", &heading);
            page.extend(
                sections
                    .replace(".SH SYNOPSIS", ".PP")
                    .replace(".SH OPTIONS", ".PP")
                    .replace(".SH EXTRA", ".PP")
                    .bytes(),
            );
        }
        whole.render_extra_section(&mut page)
    };
    render().map_err(|error| error.to_string())?;
    output::write(
        &String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH \"EXIT STATUS\"").into_bytes(),
    );
    Ok(Status::Success)
}
