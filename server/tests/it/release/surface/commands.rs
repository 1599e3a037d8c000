use clap::CommandFactory;
use dayboard::cli::Cli;

use super::assert_offered;

#[tokio::test]
async fn commands_flags_and_arguments_are_still_offered() {
    let mut program = Cli::command();
    program.build();
    assert_offered(&["command", "flag", "argument"], async |words| {
        let Some(command) = program.find_subcommand(words[1]) else {
            return false;
        };
        let mut arguments = command.get_arguments();
        match *words {
            ["flag", _, flag] => arguments.any(|one| {
                let long = one
                    .get_long()
                    .into_iter()
                    .chain(one.get_all_aliases().unwrap_or_default());
                let short = one.get_short().map(|letter| format!("-{letter}"));
                long.map(|name| format!("--{name}"))
                    .chain(short)
                    .any(|name| name == flag)
            }),
            ["argument", _, word] => {
                let mut values = arguments.flat_map(|one| one.get_possible_values());
                values.any(|value| value.matches(word, false))
                    || command.find_subcommand(word).is_some()
            }
            _ => true,
        }
    })
    .await;
}
