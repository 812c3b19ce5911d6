//! `bundle completions`: clap's script, taught the names of snippets and judges.

use super::args::Cli;
use super::snippets::say_warnings;
use crate::base::error::Result;
use crate::cli::settings::Settings;
use crate::pipeline;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, CommandFactory};
use clap_complete::Shell;

pub fn script(shell: Shell, settings: &Settings) -> Result<String> {
    let names: Vec<_> = pipeline::with_catalog(&settings.snippet_job(), |_, catalog| {
        Ok(catalog.visible().map(|it| it.name.clone()).collect())
    })
    .map(say_warnings)?;
    // A judge's name comes from bundle.toml, and must not be read as shell code.
    let is_word = |name: &&str| name.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_');
    let judges: Vec<_> = settings.judges()?.names().filter(is_word).map(str::to_owned).collect();
    let offer = |values: &[String]| {
        let values = PossibleValuesParser::new(values.to_vec());
        |argument: Arg| argument.value_parser(values)
    };
    let mut command = Cli::command()
        .mut_arg("judge", offer(&judges))
        .mut_subcommand("show", |show| show.mut_arg("name", offer(&names)))
        .mut_subcommand("export", |export| {
            export.mut_args(|arg| if arg.get_id() == "names" { offer(&names)(arg) } else { arg })
        });
    match shell {
        Shell::Bash => command = command.mut_arg("inputs", offer(&names)),
        Shell::Zsh | Shell::Fish => {}
        // These complete subcommands, but no values.
        _ => {
            command =
                names.iter().fold(command, |command, name| match command.find_subcommand(name) {
                    Some(_) => command,
                    None => command.subcommand(Command::new(name.clone()).about("Snippet")),
                })
        }
    }
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "bundle", &mut script);
    let (script, names) = (String::from_utf8_lossy(&script).into_owned(), names.join(" "));
    // Snippet names are offered beside files, which clap cannot express.
    Ok(match shell {
        Shell::Zsh => script.replacen(
            "standard input):_files'",
            &format!("standard input):{{_files; compadd {names}}}'"),
            1,
        ),
        Shell::Fish => format!(
            "{script}complete -c bundle -n 'not __fish_seen_subcommand_from list new judges completions' -a '{names}' -d Snippet\n"
        ),
        _ => script,
    })
}
