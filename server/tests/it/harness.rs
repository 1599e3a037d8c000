//! Starts the app as `serve` does, with a sandbox and a clock that the test can move.
//!
//! ```ignore
//! let app = TestApp::start().await;
//! let page = app.signed_in(MAYA_UPN).await.get("/agenda").await;
//! ```

use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use dayboard::router::AppState;
use dayboard_config::{Config, Sources};
use dayboard_model::Clock;
use dayboard_sandbox::{
    CLIENT_ID, CLIENT_SECRET, Control, Fault, MAYA_UPN, Options, Sandbox, SettingsPatch, TENANT_ID,
};
use jiff::{SignedDuration, Timestamp};
use sqlx::AnyConnection;
use tempfile::TempDir;
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use crate::browser::Browser;
use crate::postgres::TestDatabase;

pub const SECRET_KEY: &str = "a key for tests, and long enough to be one";

pub struct TestApp {
    pub sandbox: Sandbox,
    pub control: Control,
    pub state: AppState,
    pub data_dir: TempDir,
    /// Where the app really listens.
    pub address: String,
    clock_offset: Arc<AtomicI32>,
    /// Kept, so that a restart gets the same port.
    socket: std::net::TcpListener,
    running: Running,
    /// Kept until the app goes.
    _postgres: Option<TestDatabase>,
}

/// A further server with the same settings and clock.
pub struct Instance {
    pub state: AppState,
    address: String,
    _running: Running,
}

impl Instance {
    /// A copy of `browser` as it is now, whose requests a load balancer sends to this instance.
    pub fn serving(&self, browser: &Browser) -> Browser {
        let copy = Browser::new(self.state.config.public_url.as_str(), &self.address);
        copy.cookies.lock().clone_from(&browser.cookies.lock());
        copy
    }
}

struct Running {
    stop: oneshot::Sender<()>,
    task: JoinHandle<anyhow::Result<()>>,
}

impl TestApp {
    pub async fn start() -> Self {
        Self::start_with(&[]).await
    }

    /// Starts with these environment variables on top of the usual ones.
    /// The database is SQLite, unless `DAYBOARD_TEST_ON_POSTGRES` is set.
    pub async fn start_with(variables: &[(&str, &str)]) -> Self {
        let postgres = match std::env::var_os("DAYBOARD_TEST_ON_POSTGRES") {
            Some(_) => Some(TestDatabase::create().await),
            None => None,
        };
        Self::start_on(postgres, variables).await
    }

    pub async fn start_on(postgres: Option<TestDatabase>, variables: &[(&str, &str)]) -> Self {
        let socket = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        socket.set_nonblocking(true).unwrap();
        let address = format!("http://{}", socket.local_addr().unwrap());
        let public_url = variables
            .iter()
            .find_map(|(name, value)| (*name == "DAYBOARD_PUBLIC_URL").then_some(*value))
            .unwrap_or(&address);
        let features = variables
            .iter()
            .find(|(name, _)| *name == "DAYBOARD_FEATURES")
            .map(|(_, names)| dayboard_app::Features::parse(names).unwrap());
        let scopes = features.unwrap_or_default().scopes();
        let sandbox = Sandbox::start(Options {
            also_consented: scopes.map(String::from).collect(),
            redirect_uris: dayboard::auth::redirect_uris(&public_url.parse().unwrap()),
            ..Options::default()
        });
        let sandbox = sandbox.await.unwrap();

        let data_dir = tempfile::tempdir().unwrap();
        let (authority_host, graph_url) = (sandbox.authority_host(), sandbox.graph_url());
        let usual = [
            ("AZURE_TENANT_ID", TENANT_ID),
            ("AZURE_CLIENT_ID", CLIENT_ID),
            ("AZURE_CLIENT_SECRET", CLIENT_SECRET),
            ("AZURE_AUTHORITY_HOST", &authority_host),
            ("DAYBOARD_GRAPH_URL", &graph_url),
            ("DAYBOARD_PUBLIC_URL", public_url),
            ("DAYBOARD_DATA_DIR", data_dir.path().to_str().unwrap()),
        ];
        let for_postgres = postgres.as_ref().map(|database| {
            [
                ("DAYBOARD_DATABASE_URL", database.url.as_str()),
                ("DAYBOARD_SECRET_KEY", SECRET_KEY),
            ]
        });
        let environment = usual
            .iter()
            .chain(for_postgres.iter().flatten())
            .chain(variables);
        let config = Config::load(&Sources {
            environment: environment.map(|&(k, v)| (k.into(), v.into())).collect(),
            ..Sources::default()
        });

        let clock_offset = Arc::new(AtomicI32::new(0));
        let offset = clock_offset.clone();
        let clock = Clock::from_fn(move || {
            let offset = SignedDuration::from_secs(offset.load(Ordering::SeqCst).into());
            Timestamp::now().checked_add(offset).unwrap()
        });
        let state = AppState::new(config.unwrap(), clock).await.unwrap();
        Self {
            running: Running::start(&socket, state.clone()),
            control: sandbox.control(),
            sandbox,
            state,
            data_dir,
            address,
            clock_offset,
            socket,
            _postgres: postgres,
        }
    }

    pub async fn another_instance(&self) -> Instance {
        self.another_instance_with(|_| ()).await
    }

    pub async fn another_instance_with(&self, change: impl FnOnce(&mut Config)) -> Instance {
        let socket = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        socket.set_nonblocking(true).unwrap();
        let (mut config, clock) = ((*self.state.config).clone(), self.state.clock.clone());
        change(&mut config);
        let state = AppState::new(config, clock).await.unwrap();
        Instance {
            address: format!("http://{}", socket.local_addr().unwrap()),
            _running: Running::start(&socket, state.clone()),
            state,
        }
    }

    /// Stops the app and starts another that shares nothing with it but the database and key.
    pub async fn restart(self) -> Self {
        self.restart_with(|_| ()).await
    }

    pub async fn restart_with(mut self, change: impl FnOnce(&mut Config)) -> Self {
        self.running.stop.send(()).unwrap();
        self.running.task.await.unwrap().unwrap();
        let (mut config, clock) = ((*self.state.config).clone(), self.state.clock.clone());
        change(&mut config);
        self.state = AppState::new(config, clock).await.unwrap();
        self.running = Running::start(&self.socket, self.state.clone());
        self
    }

    pub fn browser(&self) -> Browser {
        Browser::new(self.state.config.public_url.as_str(), &self.address)
    }

    pub async fn signed_in(&self, upn: &str) -> Browser {
        let browser = self.browser();
        browser.sign_in(upn).await;
        browser
    }

    /// Maya, who has chosen to go on without further permissions.
    pub async fn signed_in_with_basic_access(&self) -> Browser {
        let browser = self.browser();
        let callback = browser.callback_for(MAYA_UPN, "access=basic").await;
        assert_eq!(browser.get_once(callback.as_str()).await.status, 303);
        browser
    }

    /// Moves the app's clock and the sandbox's token clock forward together.
    pub fn pass_seconds(&self, seconds: i32) {
        let before = self.clock_offset.fetch_add(seconds, Ordering::SeqCst);
        self.change_sandbox(SettingsPatch {
            clock_offset_seconds: Some(before + seconds),
            ..SettingsPatch::default()
        });
    }

    pub fn pass_minutes(&self, minutes: i32) {
        self.pass_seconds(minutes * 60);
    }

    pub fn change_sandbox(&self, patch: SettingsPatch) {
        self.control.update_settings(patch).unwrap();
    }

    /// Withdraws consent to all other scopes.
    pub fn consent_to(&self, scopes: &[&str]) {
        self.change_sandbox(SettingsPatch {
            consented_scopes: Some(scopes.iter().map(|&scope| scope.into()).collect()),
            ..SettingsPatch::default()
        });
    }

    /// How many requests the sandbox has had with this in their path.
    pub fn requests_to(&self, path_contains: &str) -> usize {
        let log = self.control.log().into_iter();
        log.filter(|entry| entry.path.contains(path_contains))
            .count()
    }

    /// Makes the sandbox answer its next `times` requests to a path with `status`.
    pub fn fail(&self, path_contains: &str, status: u16, times: u32) {
        let fault = Fault {
            path_contains: path_contains.into(),
            status: Some(status),
            times: Some(times),
            ..Fault::default()
        };
        self.control.add_fault(fault).unwrap();
    }

    pub async fn database(&self) -> AnyConnection {
        dayboard_storage::connect(&self.state.config.database())
            .await
            .unwrap()
    }

    /// How many rows `sessions` and `session_tokens` have.
    pub async fn session_and_token_rows(&self) -> (i64, i64) {
        sqlx::query_as(
            "SELECT (SELECT count(*) FROM sessions), (SELECT count(*) FROM session_tokens)",
        )
        .fetch_one(&mut self.database().await)
        .await
        .unwrap()
    }
}

impl Running {
    fn start(socket: &std::net::TcpListener, state: AppState) -> Self {
        let listener = tokio::net::TcpListener::from_std(socket.try_clone().unwrap()).unwrap();
        let (stop, stopped) = oneshot::channel();
        let stopped = async { stopped.await.unwrap_or_default() };
        let task = tokio::spawn(dayboard::cli::server::run(listener, state, stopped));
        Self { stop, task }
    }
}
