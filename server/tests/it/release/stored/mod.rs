//! Today's server on a release's database, asked through the release's cookies.

mod view;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use dayboard_config::{Config, Sources};
use dayboard_sandbox::{Fault, Service};
use jiff::Timestamp;
use reqwest::Method;
use serde::Deserialize;
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use tempfile::TempDir;

use self::view::View;
use super::{HOSTS, environment, read, releases, text_of};
use crate::binary::dayboard;
use crate::browser::Page;
use crate::harness::TestApp;
use crate::postgres::TestDatabase;
use crate::replies::json;
use crate::tools::support::Ended;

/// What `scripts/pin-release` noted beside a database.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Recording {
    recorded_at: Timestamp,
    sessions: Vec<Session>,
    tokens: Vec<Token>,
    views: Vec<View>,
}

#[derive(Deserialize)]
struct Session {
    name: String,
    user: String,
    /// `Sec-Fetch-Dest` of its pages.
    place: String,
    cookies: BTreeMap<String, String>,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Token {
    Refresh { user: String, token: String },
    Graph { user: String, token: String },
}

/// A data folder with a release's secret key, and perhaps a PostgreSQL database.
struct Installation {
    release: PathBuf,
    folder: TempDir,
    postgres: Option<TestDatabase>,
}

impl Installation {
    fn new(release: PathBuf, postgres: Option<TestDatabase>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let key = release.join("sqlite/secret.key");
        fs::copy(key, folder.path().join("secret.key")).unwrap();
        Self {
            release,
            folder,
            postgres,
        }
    }

    fn variables(&self) -> Vec<(&'static str, String)> {
        let path = |path: &Path| text_of(path).to_owned();
        let mut variables = vec![
            ("DAYBOARD_DATA_DIR", path(self.folder.path())),
            ("DAYBOARD_SITE", path(&self.release.join("init/site"))),
        ];
        if let Some(database) = &self.postgres {
            let key = self.folder.path().join("secret.key");
            variables.push(("DAYBOARD_DATABASE_URL", database.url.to_string()));
            variables.push(("DAYBOARD_SECRET_KEY_FILE", path(&key)));
        }
        variables
    }

    async fn restore_backup(&self) {
        let backup = self.release.join("backup.jsonl");
        let arguments = ["restore", text_of(&backup), "--keep-sessions"];
        let mut restore = dayboard(self.folder.path(), &arguments);
        Ended::from(restore.envs(self.variables()).output().await.unwrap()).success();
    }

    /// Starts a minute after the recording, whatever today's date is.
    async fn start(&self, recording: &Recording) -> TestApp {
        let app = TestApp::start_on(None, &HOSTS).await;
        let offset = recording.recorded_at.duration_since(Timestamp::now());
        app.pass_seconds(i32::try_from(offset.as_secs()).unwrap() + 60);
        for token in &recording.tokens {
            let registered = match token {
                Token::Refresh { user, token } => {
                    app.control.register_refresh_token(token, user, true)
                }
                Token::Graph { user, token } => app.control.register_graph_token(token, user),
            };
            registered.unwrap();
        }

        let flows = self.folder.path().join("flows.toml");
        fs::write(&flows, app.sandbox.flow_config()).unwrap();
        let variables = environment(&app).into_iter().chain(self.variables());
        let upgraded = Config::load(&Sources {
            file: Some(flows),
            environment: variables
                .map(|(name, value)| (name.into(), value))
                .collect(),
            ..Sources::default()
        });
        app.restart_with(|config| *config = upgraded.unwrap()).await
    }

    async fn assert_opens_whole(&self, recording: &str) {
        let recording: Recording =
            serde_json::from_str(&read(self.release.join(recording))).unwrap();
        let mut app = self.start(&recording).await;
        recording.assert_signed_in(&app).await;
        recording.assert_views(&app).await;

        // First with the release's refresh tokens, then with those that today's code stored.
        for _ in 0..2 {
            app.pass_minutes(120);
            app.control.clear_log();
            recording.assert_signed_in(&app).await;
            recording.assert_renewed(&app);
            app = app.restart().await;
        }
        recording.assert_views(&app).await;
    }
}

impl Session {
    async fn open(&self, app: &TestApp, path: &str) -> Page {
        let browser = app.browser();
        browser.cookies.lock().clone_from(&self.cookies);
        let request = browser.request(Method::GET, path);
        let page = browser
            .send(request.header("sec-fetch-dest", &self.place))
            .await;
        assert_eq!(page.status, 200, "{} at {path}: {page:?}", self.name);
        page
    }
}

impl Recording {
    async fn assert_signed_in(&self, app: &TestApp) {
        for session in &self.sessions {
            let profile = json(&session.open(app, "/api/v1/me").await);
            assert_eq!(profile["userPrincipalName"], session.user);
            // No session holds a job title, so this one came from Graph.
            let page = format!("/people/{}", profile["id"].as_str().unwrap());
            let job_title = profile["jobTitle"].as_str().unwrap();
            session.open(app, &page).await.assert(200, job_title);
        }
    }

    fn assert_renewed(&self, app: &TestApp) {
        let log = app.control.log();
        for Session { user, .. } in &self.sessions {
            let mut answered = log
                .iter()
                .filter(|entry| entry.user.as_ref() == Some(user) && entry.status == 200);
            let renewal =
                answered.find(|entry| entry.grant_type.as_deref() == Some("refresh_token"));
            assert!(renewal.is_some(), "no renewal for {user} in {log:#?}");
            let has_called_graph = answered.any(|entry| entry.service == Service::Graph);
            assert!(has_called_graph, "no call for {user} after it in {log:#?}");
        }
    }

    async fn assert_views(&self, app: &TestApp) {
        let mut faults = Vec::new();
        for view in &self.views {
            let session = self.sessions.iter().find(|one| one.name == view.session);
            let page = session.unwrap().open(app, &view.path).await;
            let place = format!("{} at {}", view.session, view.path);
            faults.extend(
                view.faults(&page.body)
                    .iter()
                    .map(|fault| format!("{place}: {fault}")),
            );
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}

#[tokio::test]
async fn a_sqlite_data_folder_opens_whole_and_people_stay_signed_in() {
    for release in releases() {
        let installation = Installation::new(release, None);
        for file in fs::read_dir(installation.release.join("sqlite")).unwrap() {
            let file = file.unwrap();
            fs::copy(
                file.path(),
                installation.folder.path().join(file.file_name()),
            )
            .unwrap();
        }
        installation.assert_opens_whole("sqlite.json").await;
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn a_postgres_database_opens_whole_and_people_stay_signed_in() {
    for release in releases() {
        let database = TestDatabase::create().await;
        let mut connection = PgConnection::connect(database.url.as_str()).await.unwrap();
        let dump = sqlx::raw_sql(AssertSqlSafe(read(release.join("postgres.sql"))));
        dump.execute(&mut connection).await.unwrap();
        let installation = Installation::new(release, Some(database));
        installation.assert_opens_whole("postgres.json").await;
    }
}

#[tokio::test]
async fn sessions_that_shared_their_tokens_end_one_by_one_and_take_them_along() {
    let release = releases()
        .into_iter()
        .find(|one| one.ends_with("release-161d49b"));
    let installation = Installation::new(release.unwrap(), None);
    installation.restore_backup().await;
    let recording = read(installation.release.join("sqlite.json"));
    let recording: Recording = serde_json::from_str(&recording).unwrap();
    let app = installation.start(&recording).await;
    let named = |name| {
        recording
            .sessions
            .iter()
            .find(|one| one.name == name)
            .unwrap()
    };
    let shared_sets = async || {
        app.state.remove_expired().await.unwrap();
        let count = sqlx::query_scalar::<_, i64>("SELECT count(*) FROM tokens");
        count.fetch_one(&mut app.database().await).await.unwrap()
    };

    app.pass_minutes(120);
    let refusal = Fault {
        path_contains: "/token".into(),
        status: Some(400),
        code: Some("invalid_grant".into()),
        times: Some(1),
        ..Fault::default()
    };
    app.control.add_fault(refusal).unwrap();
    let laptop = app.browser();
    laptop.cookies.lock().clone_from(&named("laptop").cookies);
    assert!(!laptop.is_signed_in().await);
    for name in ["phone", "teams", "colleague"] {
        named(name).open(&app, "/settings").await;
    }
    assert_eq!(shared_sets().await, 2, "an older instance may need them");

    let colleague = app.browser();
    colleague
        .cookies
        .lock()
        .clone_from(&named("colleague").cookies);
    colleague.sign_in(&named("colleague").user).await;
    assert_eq!(shared_sets().await, 1);
    assert!(colleague.is_signed_in().await);
}

#[tokio::test]
async fn a_backup_restores_whole_into_sqlite_and_people_stay_signed_in() {
    for release in releases() {
        let installation = Installation::new(release, None);
        installation.restore_backup().await;
        installation.assert_opens_whole("sqlite.json").await;
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL, which scripts/test starts"]
async fn a_backup_restores_whole_into_postgres_and_people_stay_signed_in() {
    for release in releases() {
        let database = TestDatabase::create().await;
        let installation = Installation::new(release, Some(database));
        installation.restore_backup().await;
        installation.assert_opens_whole("sqlite.json").await;
    }
}
