//! The man page and the completion scripts.

use std::io::Write;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::{Section, Topic, whole};
use crate::cli::run::command;
use crate::cli::terminal::{Output, Result, say};

const DESCRIPTION: &str = "kinv inverts the exponents of power maps. The Gold, Kasami and Bracken-Leander inverses come \
    from the closed forms in Lukas Koelsch, \"On the inverses of Kasami and Bracken-Leander exponents\", for n up to \
    10^18. Each closed form is proved with the add-with-carry equations, and --verify checks the printed \
    digits too. Without --print, one query gives a short report \
    and a sweep gives a table.";

pub fn completions(shell: Shell, out: &mut impl Write) -> Result<()> {
    // The generator panics if a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command::build(), "kinv", &mut script);
    Ok(out.write_all(&script)?)
}

/// Writes one man page for all commands, since they share their flags.
pub fn man_page(out: &mut Output) -> Result<()> {
    if out.get_ref().is_terminal {
        say("the man page is roff; to read it, run: kinv man > kinv.1 && man ./kinv.1");
        return Ok(());
    }
    let flags =
        Command::new("kinv").version(env!("CARGO_PKG_VERSION")).about(command::ABOUT).args(command::all_flags());
    let man = Man::new(flags);
    man.render_title(out)?;
    man.render_name_section(out)?;

    let mut page = Roff::new();
    page.control("SH", ["SYNOPSIS"]).text([bold("kinv"), roman(" COMMAND [OPTIONS]")]);
    page.control("SH", ["DESCRIPTION"]).text([roman(DESCRIPTION)]);
    add_section(&mut page, Topic::of("kinv").examples());
    page.control("SH", ["COMMANDS"]);
    for subcommand in command::build().get_subcommands() {
        let usage = Topic::of(subcommand.get_name()).usage;
        let about = subcommand.get_about().map(ToString::to_string).unwrap_or_default();
        let aliases: String = subcommand.get_visible_aliases().map(|alias| format!("; alias {alias}")).collect();
        page.control("TP", []).text([bold(usage)]).text([roman(about + &aliases)]);
    }
    page.to_writer(out)?;
    man.render_options_section(out)?;

    let mut page = Roff::new();
    for section in whole::closing_sections("kinv") {
        add_section(&mut page, section);
    }
    Ok(page.to_writer(out)?)
}

fn add_section(page: &mut Roff, (title, text): Section) {
    // The lines fit 80 columns at the help's indent of 2, and not at a man page's usual one.
    page.control("SH", [title.to_uppercase().as_str()])
        .control("in", ["2n"])
        .control("nf", [])
        .text([roman(text)])
        .control("fi", []);
}
