//! The man page and the completion scripts.

use std::io::Write;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::{command, help};
use crate::cli::terminal::Result;

const DESCRIPTION: &str = "kinv inverts the exponents of power maps. The Gold, Kasami and Bracken-Leander inverses come \
    from the closed forms in Lukas Koelsch, \"On the inverses of Kasami and Bracken-Leander exponents\", for n up to \
    10^18. Each closed form is proved with the add-with-carry equations, and --verify checks the printed \
    digits too. Without --print, one query gives a short report \
    and a sweep gives a table. The section FIELDS says which fields are about the inverse, and which about the exponent.";

pub fn completions(shell: Shell, out: &mut impl Write) -> Result<()> {
    // The generator panics if a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command::build(), "kinv", &mut script);
    Ok(out.write_all(&script)?)
}

/// Writes one man page for all commands, since they share their flags.
pub fn man_page(out: &mut impl Write) -> Result<()> {
    let flags = Command::new("kinv").version(env!("CARGO_PKG_VERSION")).about(help::ABOUT).args(command::all_flags());
    let man = Man::new(flags);
    man.render_title(out)?;
    man.render_name_section(out)?;

    let mut page = Roff::new();
    page.control("SH", ["SYNOPSIS"]).text([bold("kinv"), roman(" COMMAND [OPTIONS]")]);
    page.control("SH", ["DESCRIPTION"]).text([roman(DESCRIPTION)]).control("SH", ["COMMANDS"]);
    let mut commands = command::build().disable_help_subcommand(true);
    commands.build();
    for subcommand in commands.get_subcommands_mut() {
        let usage = subcommand.render_usage().to_string();
        let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
        let aliases: String = subcommand.get_visible_aliases().map(|alias| format!("; alias {alias}")).collect();
        page.control("TP", []).text([bold(usage.trim_start_matches("Usage: "))]).text([roman(about + &aliases)]);
    }
    page.to_writer(out)?;
    man.render_options_section(out)?;

    let mut page = Roff::new();
    for (title, text) in help::reference() {
        page.control("SH", [title.to_uppercase().as_str()])
            .control("nf", [])
            .text([roman(text.trim_end())])
            .control("fi", []);
    }
    Ok(page.to_writer(out)?)
}
