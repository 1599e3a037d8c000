//! Storage, on both databases.

/// Makes `sqlite::NAME` and `postgres::NAME` of each `async fn NAME(TestApp)`.
macro_rules! on_both {
    ($($name:ident),* $(,)?) => {
        mod sqlite {$(
            #[tokio::test]
            async fn $name() {
                super::$name(crate::harness::TestApp::start_on(None, &[]).await).await;
            }
        )*}

        mod postgres {$(
            #[tokio::test]
            #[ignore = "needs PostgreSQL, which scripts/test starts"]
            async fn $name() {
                let database = crate::postgres::TestDatabase::create().await;
                super::$name(crate::harness::TestApp::start_on(Some(database), &[]).await).await;
            }
        )*}
    };
}

mod backup;
mod instances;
mod keys;
mod outage;
mod relay;
mod schema;
mod sqlite;
mod stores;

use std::process::Output;

use dayboard_sandbox::{CLIENT_ID, TENANT_ID};
use secrecy::ExposeSecret;
use sqlx::{AssertSqlSafe, Executor};
use tokio::process::Command;

use crate::binary::dayboard;
use crate::browser::Browser;
use crate::harness::TestApp;
use crate::saved::support::shown;

const LOOK: &str = "personal/look";

/// The built program in the app's data folder, pointed at the app's database.
fn command(app: &TestApp, arguments: &[&str]) -> Command {
    let config = &app.state.config;
    let mut command = dayboard(app.data_dir.path(), arguments);
    command.env("DAYBOARD_DATA_DIR", &config.data_dir);
    if let Some(url) = &config.database_url {
        command.env("DAYBOARD_DATABASE_URL", url.expose_secret());
    }
    command
}

/// As [`command`], with the server's other settings too.
fn command_of_server(app: &TestApp, arguments: &[&str]) -> Command {
    let mut command = command(app, arguments);
    command.envs([
        ("AZURE_TENANT_ID", TENANT_ID),
        ("AZURE_CLIENT_ID", CLIENT_ID),
        ("AZURE_CLIENT_SECRET", dayboard_sandbox::CLIENT_SECRET),
        ("AZURE_AUTHORITY_HOST", &app.sandbox.authority_host()),
        ("DAYBOARD_GRAPH_URL", &app.sandbox.graph_url()),
        ("DAYBOARD_PUBLIC_URL", &app.address),
        ("DAYBOARD_LISTEN", "127.0.0.1:0"),
    ]);
    if let Some(key) = &app.state.config.secret_key {
        command.env("DAYBOARD_SECRET_KEY", key.expose_secret());
    }
    command
}

/// Checks the exit status and one thing that was said, and returns all that was.
async fn expect(command: &mut Command, code: i32, text: &str) -> String {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().await.unwrap();
    let said = String::from_utf8([stdout, stderr].concat()).unwrap();
    assert_eq!(status.code(), Some(code), "{said}");
    assert!(said.contains(text), "no {text:?} in {said}");
    said
}

async fn run_sql(app: &TestApp, sql: &str) {
    let mut database = app.database().await;
    database
        .execute(AssertSqlSafe(sql.to_owned()))
        .await
        .unwrap();
}

/// Which `marked` template is in force.
async fn mark_shown(browser: &Browser) -> String {
    shown(browser, "/people").await
}
