//! Migrations, and what `serve` and `doctor` say of a database that they cannot use.

use dayboard::router::AppState;
use dayboard_storage::TABLES;
use futures::future::join_all;

use super::{command, command_of_server, expect, run_sql};
use crate::harness::TestApp;
use crate::postgres::TestDatabase;

on_both!(
    every_table_is_listed_for_backups_and_new_keys,
    instances_that_start_at_once_all_get_the_schema,
    a_database_from_a_newer_release_is_refused,
);

/// Table, column, type in SQLite's words, and whether it is required.
async fn columns(app: &TestApp) -> Vec<(String, String, String, i64)> {
    let listing = if app.state.config.database_url.is_some() {
        "SELECT table_name::text, column_name::text,
                CASE WHEN data_type = 'bigint' THEN 'INTEGER' WHEN data_type = 'bytea' THEN 'BLOB'
                     WHEN data_type = 'text' AND collation_name = 'C' THEN 'TEXT' ELSE 'other' END,
                (is_nullable = 'NO')::int
         FROM information_schema.columns
         WHERE table_schema = current_schema() AND table_name <> '_sqlx_migrations'"
    } else {
        "SELECT tables.name, columns.name, columns.type, columns.\"notnull\"
         FROM sqlite_schema AS tables, pragma_table_info(tables.name) AS columns
         WHERE tables.type = 'table' AND tables.name <> '_sqlx_migrations'"
    };
    let listing = sqlx::query_as(listing);
    let mut columns = listing.fetch_all(&mut app.database().await).await.unwrap();
    columns.sort();
    columns
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn both_databases_have_the_same_columns() {
    let postgres = TestDatabase::create().await;
    let on_postgres = TestApp::start_on(Some(postgres), &[]).await;
    let on_sqlite = TestApp::start_on(None, &[]).await;
    assert_eq!(columns(&on_postgres).await, columns(&on_sqlite).await);
}

async fn every_table_is_listed_for_backups_and_new_keys(app: TestApp) {
    let columns = columns(&app).await;
    let mut existing: Vec<_> = columns.iter().map(|column| &*column.0).collect();
    existing.dedup();
    let mut listed: Vec<_> = TABLES.iter().map(|table| table.name).collect();
    listed.sort_unstable();
    assert_eq!(
        existing, listed,
        "TABLES in storage/schema.rs must name every table"
    );
    for table in TABLES {
        let has = |name: &str| {
            columns
                .iter()
                .any(|one| one.0 == table.name && one.1 == name)
        };
        assert_eq!(has("sealed"), !table.sealed_to.is_empty(), "{}", table.name);
        assert!(table.sealed_to.iter().all(|key| has(key)), "{}", table.name);
    }
}

async fn instances_that_start_at_once_all_get_the_schema(app: TestApp) {
    let mut config = (*app.state.config).clone();
    config.data_dir.push("fresh");
    if config.database_url.is_some() {
        run_sql(&app, "DROP SCHEMA public CASCADE; CREATE SCHEMA public").await;
    }
    let starts = (0..6).map(|_| AppState::new(config.clone(), app.state.clock.clone()));
    for state in join_all(starts).await {
        state.unwrap().remove_expired().await.unwrap();
    }
}

async fn a_database_from_a_newer_release_is_refused(app: TestApp) {
    expect(&mut command(&app, &["backup", "before"]), 0, "Backed up").await;
    let later = "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
                 SELECT 9999, description, success, checksum, 0 FROM _sqlx_migrations WHERE version = 1";
    run_sql(&app, later).await;
    for arguments in [
        &["serve"][..],
        &["doctor"],
        &["backup", "after"],
        &["restore", "before", "--replace"],
    ] {
        let mut command = command_of_server(&app, arguments);
        expect(
            &mut command,
            1,
            "a newer Dayboard has updated it to schema 9999",
        )
        .await;
    }
    assert!(!app.data_dir.path().join("after").exists());
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn commands_name_a_postgres_database_and_never_its_password() {
    let postgres = TestDatabase::create().await;
    let mut url = postgres.url.clone();
    let app = TestApp::start_on(Some(postgres), &[]).await;
    let mut doctor = command_of_server(&app, &["doctor"]);
    expect(&mut doctor, 0, "is writable: PostgreSQL").await;
    let mut serve = command_of_server(&app, &["serve"]);
    expect(
        serve.env_remove("DAYBOARD_SECRET_KEY"),
        1,
        "PostgreSQL needs it",
    )
    .await;

    url.set_username("nobody-here").unwrap();
    url.set_password(Some("hunter2")).unwrap();
    std::fs::write(app.data_dir.path().join("url"), format!("{url}\n")).unwrap();
    for (arguments, code) in [
        (&["check"][..], 0),
        (&["serve"], 1),
        (&["doctor"], 1),
        (&["backup", "file"], 1),
    ] {
        let mut command = command_of_server(&app, arguments);
        command.env_remove("DAYBOARD_DATABASE_URL");
        command.envs([("DAYBOARD_DATABASE_URL_FILE", "url"), ("RUST_LOG", "trace")]);
        let said = expect(&mut command, code, url.path()).await;
        assert!(!said.contains("hunter2"), "{said}");
    }
}
