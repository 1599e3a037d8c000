//! A database that is down or full, and then is not.

use dayboard_sandbox::{MAYA_UPN, YOKO_UPN};
use futures::future::join_all;
use sqlx::Executor;

use super::relay::{Link, Relay};
use super::{LOOK, mark_shown, run_sql};
use crate::harness::TestApp;
use crate::postgres::TestDatabase;
use crate::replies::problem;
use crate::saved::support::{get, marked, put, save};

on_both!(a_broken_database_is_reported_and_needs_no_restart);

async fn postgres_goes_away_and_comes_back(fault: Link) {
    let postgres = TestDatabase::create().await;
    let relay = Relay::to(&postgres.url).await;
    let through_relay = [("DAYBOARD_DATABASE_URL", relay.url.as_str())];
    let app = TestApp::start_on(Some(postgres), &through_relay).await;
    let maya = app.signed_in(MAYA_UPN).await;
    // Opens the whole pool, so that all of it is caught by the fault.
    join_all((0..30).map(|_| maya.get("/readyz"))).await;

    relay.set(fault);
    let (pages, api, ready) = tokio::join!(
        join_all((0..12).map(|_| maya.get_once("/"))),
        put(&maya, LOOK, "x"),
        maya.get("/readyz"),
    );
    for page in pages {
        page.assert(503, "cannot reach its database");
    }
    assert!(
        problem(&api, 503)["detail"]
            .to_string()
            .contains("database")
    );
    ready.assert(503, "database unavailable");
    maya.get("/healthz").await.assert(200, "ok");

    relay.set(Link::Up);
    let mut probes = 0;
    while maya.get("/readyz").await.status != 200 {
        probes += 1;
        assert!(probes < 10, "it did not recover");
    }
    assert!(maya.is_signed_in().await);
    save(&maya, LOOK, marked("back")).await;
    assert_eq!(mark_shown(&maya).await, "back");
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn postgres_that_is_cut_off_gives_503_and_signs_nobody_out() {
    postgres_goes_away_and_comes_back(Link::Cut).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn postgres_that_goes_silent_gives_503_and_signs_nobody_out() {
    postgres_goes_away_and_comes_back(Link::Silent).await;
}

/// The limit belongs to a connection, and saves have just one.
async fn limit_sqlite(app: &TestApp, pragma: &'static str) {
    let mut transaction = app.state.storage.database.begin_durable(&[]).await.unwrap();
    transaction.connection().execute(pragma).await.unwrap();
    transaction.commit().await.unwrap();
}

#[tokio::test]
async fn full_sqlite_refuses_saves_serves_pages_and_recovers() {
    let app = TestApp::start_on(None, &[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, LOOK, marked("before")).await;
    let long = marked("after") + &" ".repeat(50_000);

    for _ in 0..2 {
        limit_sqlite(&app, "PRAGMA max_page_count = 1").await;
        let refused = put(&maya, LOOK, long.clone()).await;
        assert!(
            problem(&refused, 503)["detail"]
                .to_string()
                .contains("is full")
        );
        assert_eq!(mark_shown(&maya).await, "before");
    }

    limit_sqlite(&app, "PRAGMA max_page_count = 1000000").await;
    save(&maya, LOOK, long).await;
    assert_eq!(get(&maya, LOOK).await.header("etag"), "\"2\"");
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn full_postgres_refuses_writes_serves_pages_and_recovers() {
    let postgres = TestDatabase::create().await;
    let app = TestApp::start_on(Some(postgres), &[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, LOOK, marked("before")).await;
    // PostgreSQL has no quota, so triggers raise the error of a full disk.
    let fail = "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql
                AS 'BEGIN RAISE disk_full; END'";
    run_sql(&app, fail).await;
    for table in dayboard_storage::TABLES {
        let name = table.name;
        let trigger = format!(
            "CREATE TRIGGER no_room BEFORE INSERT OR UPDATE ON {name} EXECUTE FUNCTION no_room()"
        );
        run_sql(&app, &trigger).await;
    }

    let refused = put(&maya, LOOK, marked("after")).await;
    assert!(
        problem(&refused, 503)["detail"]
            .to_string()
            .contains("is full")
    );
    let settings = maya.post("/settings", &[("theme", "dark")]).await;
    settings.assert(503, "database is full");
    let yoko = app.browser();
    let callback = yoko.callback_for(YOKO_UPN, "").await;
    yoko.get_once(callback.as_str())
        .await
        .assert(503, "database is full");
    // Neither noting activity nor storing renewed tokens works now.
    app.pass_minutes(120);
    assert_eq!(mark_shown(&maya).await, "before");

    run_sql(&app, "DROP FUNCTION no_room CASCADE").await;
    save(&maya, LOOK, marked("after")).await;
    yoko.sign_in(YOKO_UPN).await;
}

async fn a_broken_database_is_reported_and_needs_no_restart(app: TestApp) {
    let browser = app.signed_in(MAYA_UPN).await;
    let mut database = app.database().await;
    let hide = sqlx::query("ALTER TABLE sessions RENAME TO hidden");
    hide.execute(&mut database).await.unwrap();
    browser
        .get("/")
        .await
        .assert(503, "cannot reach its database");
    browser
        .get("/readyz")
        .await
        .assert(503, "database unavailable");
    browser.get("/healthz").await.assert(200, "ok");
    let form = [("name", "mine"), ("markup", "An hour of work")];
    let studio = browser.post("/studio/edit", &form).await;
    studio.assert(503, "cannot reach its database");
    studio.assert(503, "An hour of work</textarea>");

    let restore = sqlx::query("ALTER TABLE hidden RENAME TO sessions");
    restore.execute(&mut database).await.unwrap();
    browser.get("/readyz").await.assert(200, "ok");
    assert!(browser.is_signed_in().await);
}

#[tokio::test]
async fn a_database_that_fails_at_a_sign_ins_last_write_is_reported() {
    let app = TestApp::start_on(None, &[]).await;
    let trigger = "CREATE TRIGGER failing BEFORE UPDATE OF sealed ON sessions
                   BEGIN SELECT RAISE(ABORT, 'gone'); END";
    run_sql(&app, trigger).await;
    let maya = app.browser();
    let callback = maya.callback_for(MAYA_UPN, "").await;
    let page = maya.get_once(callback.as_str()).await;
    page.assert(503, "cannot reach its database");

    run_sql(&app, "DROP TRIGGER failing").await;
    maya.sign_in(MAYA_UPN).await;
    assert!(maya.is_signed_in().await);
}
