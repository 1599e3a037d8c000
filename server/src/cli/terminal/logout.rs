use clap::Args;
use dayboard_config::ClientConfig;

use super::{Accounts, FileArgs};

#[derive(Args)]
pub struct LogoutArgs {
    #[command(flatten)]
    client: FileArgs,
    /// Forget only the account with this user name or object ID [default: all of them]
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
}

pub fn run(args: LogoutArgs) -> anyhow::Result<()> {
    let config = ClientConfig::load_public(&args.client.sources())?;
    let accounts = Accounts::of(&config)?;
    let leaving = match args.account.as_deref() {
        Some(name) => vec![accounts.choose(Some(name))?],
        None => accounts.all()?,
    };
    if leaving.is_empty() {
        println!("Nobody was signed in.");
    }
    for account in leaving {
        accounts.remove(&account)?;
        println!("Signed out {}.", account.username);
    }
    Ok(())
}
