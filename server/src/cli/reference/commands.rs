//! Writes `docs/reference/commands.md` from the command line's definition.

use clap::{Arg, Command, CommandFactory};

use super::{HOW_TO_UPDATE, assert_current, table};
use crate::cli::{Cli, help};

fn page() -> String {
    let mut page = format!(
        "# Commands\n\nGenerated from the commands' help. {HOW_TO_UPDATE}\n\n{}\n",
        help::OUTPUT
    );
    let cli = Cli::command();
    page.extend(cli.get_subcommands().map(section));
    page
}

fn section(command: &Command) -> String {
    let about = command.get_long_about().or(command.get_about());
    let rows = command.get_arguments().map(row);
    format!(
        "\n## {}\n\n{}\n{}",
        command.get_name(),
        about.expect("every command has help"),
        table("Argument | Meaning", rows)
    )
}

fn row(argument: &Arg) -> String {
    let help = argument.get_help().expect("every argument has help");
    let mut meaning = help.to_string();
    let mut usage = Vec::from_iter(argument.get_long().map(|long| format!("--{long}")));
    if argument.get_action().takes_values() {
        let names = argument.get_value_names().unwrap_or_default();
        usage.extend(names.iter().map(ToString::to_string));
        for default in argument.get_default_values() {
            meaning += &format!(" [default: {}]", default.to_string_lossy());
        }
        for choice in argument.get_possible_values() {
            let help = choice.get_help().expect("every choice has help");
            meaning += &format!("<br>`{}`: {help}", choice.get_name());
        }
    }
    format!("`{}` | {meaning}", usage.join(" "))
}

#[test]
fn the_reference_of_commands_is_current() {
    assert_current("commands.md", &page());
}
