use std::fs;

use dayboard_app::Layer;
use dayboard_config::Location;
use dayboard_sandbox::{MAYA_ID, MAYA_UPN, TENANT_ID};
use dayboard_storage::{RestoreOptions, TABLES, back_up, restore};
use serde_json::Value;

use super::{LOOK, command, expect, mark_shown, run_sql};
use crate::browser::Browser;
use crate::harness::TestApp;
use crate::postgres::TestDatabase;
use crate::saved::support::{delete, marked, save, user};

const EVERYTHING: RestoreOptions = RestoreOptions {
    replace: true,
    keep_sessions: true,
};

on_both!(
    the_commands_bring_back_what_was_saved_and_no_ended_session,
    a_bad_backup_changes_nothing,
    a_backup_among_saves_is_of_one_moment,
    a_backup_of_an_older_schema_is_migrated,
);

/// Puts a row in every table.
async fn fill(app: &TestApp) -> Browser {
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, LOOK, marked("backed up, 予定")).await;
    save(&maya, "personal/gone", "two\nlines").await;
    delete(&maya, "personal/gone").await;
    let layout = [("card", "mail"), ("width", "1"), ("height", "medium")];
    maya.post("/home/customise", &layout).await;
    maya.post("/settings", &[("theme", "dark")]).await;
    let (state, author) = (&app.state, user(MAYA_ID));
    state
        .storage
        .group_layers
        .add(TENANT_ID, "id", "1")
        .await
        .unwrap();
    state
        .storage
        .drafts
        .put(&author, &Layer::Personal, "new", "", None)
        .await
        .unwrap();
    maya
}

async fn dump(location: &Location) -> String {
    let mut file = Vec::new();
    back_up(location, &mut file).await.unwrap();
    String::from_utf8(file).unwrap()
}

/// Without the order of rows, or the checksum that depends on it.
fn contents(backup: &str) -> Vec<&str> {
    let mut lines: Vec<_> = backup.lines().collect();
    lines.pop();
    lines.sort_unstable();
    lines
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn everything_moves_from_sqlite_to_postgres_and_back() {
    let postgres = TestDatabase::create().await;
    let app = TestApp::start_on(None, &[]).await;
    let maya = fill(&app).await;
    let handoff = "INSERT INTO handoffs VALUES (x'01', 'tenant', 'person', x'02', 4000000000)";
    run_sql(&app, handoff).await;
    let run = "INSERT INTO flow_runs VALUES ('id', 't', 'p', 'f', 'k', 4000000000000, 0, 0, x'02')";
    run_sql(&app, run).await;
    let schema = "INSERT INTO meeting_schemas VALUES ('tenant', 'a', 'A', '{}', 'person', 1)";
    run_sql(&app, schema).await;
    let key = "INSERT INTO action_keys VALUES ('tenant', 'person', 'key', 4000000000)";
    run_sql(&app, key).await;
    run_sql(&app, "INSERT INTO sign_outs VALUES ('tenant', 'person', 1)").await;
    // As left by schema 8, for a session that has not been renewed since.
    let inherited = "INSERT INTO tokens SELECT tenant_id, object_id, x'02', 1 FROM sessions;
                     UPDATE session_tokens SET is_inherited = 1";
    run_sql(&app, inherited).await;
    let original = dump(&app.state.config.database()).await;
    for table in TABLES {
        assert!(
            original.contains(&format!("\"name\":\"{}\"", table.name)),
            "{}",
            table.name
        );
    }

    expect(&mut command(&app, &["backup", "move"]), 0, "Backed up").await;
    let mut load = command(&app, &["restore", "move", "--keep-sessions"]);
    expect(
        load.env("DAYBOARD_DATABASE_URL", postgres.url.as_str()),
        0,
        "to postgres://",
    )
    .await;
    let key = fs::read_to_string(app.data_dir.path().join("secret.key")).unwrap();
    let unused_folder = app.data_dir.path().join("unused");
    let app = app
        .restart_with(|config| {
            config.database_url = Some(postgres.url.as_str().into());
            config.secret_key = Some(key.trim().into());
            config.data_dir.clone_from(&unused_folder);
        })
        .await;
    assert!(maya.is_signed_in().await && !unused_folder.exists());
    assert_eq!(mark_shown(&maya).await, "backed up, 予定");

    let back = Location::Sqlite(app.data_dir.path().join("100% new?"));
    let moved = dump(&app.state.config.database()).await;
    restore(&back, moved.as_bytes(), EVERYTHING).await.unwrap();
    assert_eq!(contents(&dump(&back).await), contents(&original));
}

async fn the_commands_bring_back_what_was_saved_and_no_ended_session(app: TestApp) {
    let maya = fill(&app).await;
    expect(&mut command(&app, &["backup", "monday"]), 0, "Backed up").await;
    expect(
        &mut command(&app, &["backup", "monday"]),
        1,
        "the file exists",
    )
    .await;
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        let file = fs::metadata(app.data_dir.path().join("monday")).unwrap();
        assert_eq!(file.permissions().mode() & 0o777, 0o600);
    }
    save(&maya, LOOK, marked("regretted")).await;

    expect(
        &mut command(&app, &["restore", "monday"]),
        1,
        "add --replace",
    )
    .await;
    assert_eq!(mark_shown(&maya).await, "regretted");
    let mut replace = command(&app, &["restore", "monday", "--replace"]);
    expect(&mut replace, 0, "everyone signs in again").await;
    assert!(!maya.is_signed_in().await);
    maya.sign_in(MAYA_UPN).await;
    assert_eq!(mark_shown(&maya).await, "backed up, 予定");
    // This save has the version number of the regretted one, which the server has compiled.
    save(&maya, LOOK, marked("afresh")).await;
    assert_eq!(mark_shown(&maya).await, "afresh");
}

async fn a_bad_backup_changes_nothing(app: TestApp) {
    let (maya, location) = (fill(&app).await, app.state.config.database());
    let good = dump(&location).await;
    save(&maya, LOOK, marked("later")).await;
    let before = dump(&location).await;
    let without_last_line = good.trim_end().rsplit_once('\n').unwrap().0;
    for (bad, reason) in [
        (String::new(), "not a file from `dayboard backup`"),
        (
            "SQLite format 3\0".into(),
            "not a file from `dayboard backup`",
        ),
        (without_last_line.into(), "cut short"),
        (good.replace("backed up", "edited"), "checksum"),
        (good.repeat(2), "checksum"),
        (good.replace("home_layouts", "elsewhere"), "is damaged"),
        (good.replace("\"theme\"", "\"the me\""), "is damaged"),
        (
            good.replace("\"schema\":", "\"schema\":99"),
            "a newer Dayboard",
        ),
        (
            good.replace("_backup\":1", "_backup\":2"),
            "a newer Dayboard",
        ),
    ] {
        let error = restore(&location, bad.as_bytes(), EVERYTHING)
            .await
            .unwrap_err();
        assert!(format!("{error:#}").contains(reason), "{reason}: {error:#}");
        assert_eq!(contents(&dump(&location).await), contents(&before));
    }
}

async fn a_backup_among_saves_is_of_one_moment(app: TestApp) {
    let (maya, location) = (app.signed_in(MAYA_UPN).await, app.state.config.database());
    let saving = async {
        for n in 0..60 {
            save(&maya, &format!("personal/file-{n}"), "x").await;
        }
    };
    let checking = async {
        loop {
            let (mut table, mut files, mut versions) = (Value::Null, 0, 0);
            for line in dump(&location).await.lines() {
                let entry: Value = serde_json::from_str(line).unwrap();
                if entry["row"].is_array() {
                    files += usize::from(table == "template_files");
                    versions += usize::from(table == "template_versions");
                } else {
                    table = entry["table"]["name"].clone();
                }
            }
            assert_eq!(files, versions);
            if files == 60 {
                break;
            }
        }
    };
    tokio::join!(saving, checking);
}

async fn a_backup_of_an_older_schema_is_migrated(app: TestApp) {
    let (_, location) = (fill(&app).await, app.state.config.database());
    let first = ["sessions", "tokens", "preferences"];
    for table in TABLES.iter().filter(|table| !first.contains(&table.name)) {
        run_sql(&app, &format!("DROP TABLE {}", table.name)).await;
    }
    run_sql(
        &app,
        "DELETE FROM sessions; DELETE FROM _sqlx_migrations WHERE version > 1",
    )
    .await;
    let old = dump(&location).await;
    assert!(old.contains("\"schema\":1,"));

    restore(&location, old.as_bytes(), EVERYTHING)
        .await
        .unwrap();
    let maya = app.signed_in(MAYA_UPN).await;
    maya.get("/").await.assert(200, "data-theme=\"dark\"");
    save(&maya, LOOK, "x").await;
}

#[tokio::test]
async fn a_backup_without_the_servers_settings_says_what_is_missing() {
    let elsewhere = tempfile::tempdir().unwrap();
    let mut backup = crate::binary::dayboard(elsewhere.path(), &["backup", "monday"]);
    expect(&mut backup, 1, "no such file; give the server's settings").await;
    assert_eq!(fs::read_dir(elsewhere.path()).unwrap().count(), 0);
}
