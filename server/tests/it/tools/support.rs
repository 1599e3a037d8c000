use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Output;

use dayboard_sandbox::{CLIENT_ID, CLIENT_SECRET, TENANT_ID};
use serde_json::Value;
use tempfile::TempDir;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, BufReader};
use tokio::process::{Child, ChildStderr, Command};
use url::Url;

use crate::binary::dayboard;
use crate::browser::Browser;
use crate::harness::TestApp;
use crate::replies::claims_of;

/// A shell with a home folder of its own, in which to run the built program.
pub struct Terminal {
    pub home: TempDir,
    variables: BTreeMap<&'static str, String>,
}

impl Terminal {
    /// Knows the tenant and the app, and no secret.
    pub fn of_user(app: &TestApp) -> Self {
        Self::pointed_at(&app.sandbox.authority_host())
            .with("DAYBOARD_GRAPH_URL", app.sandbox.graph_url())
    }

    /// Has the server's settings too.
    pub fn of_operator(app: &TestApp) -> Self {
        Self::of_user(app)
            .with("AZURE_CLIENT_SECRET", CLIENT_SECRET)
            .with("DAYBOARD_PUBLIC_URL", &app.address)
            .with("DAYBOARD_DATA_DIR", app.data_dir.path().display())
    }

    pub fn pointed_at(authority_host: &str) -> Self {
        Self::offline()
            .with("AZURE_AUTHORITY_HOST", authority_host)
            .with("DAYBOARD_GRAPH_URL", authority_host)
    }

    /// Only for commands that make no request.
    pub fn offline() -> Self {
        let (home, variables) = (tempfile::tempdir().unwrap(), BTreeMap::new());
        Self { home, variables }
            .with("AZURE_TENANT_ID", TENANT_ID)
            .with("AZURE_CLIENT_ID", CLIENT_ID)
    }

    pub fn with(mut self, variable: &'static str, value: impl ToString) -> Self {
        self.variables.insert(variable, value.to_string());
        self
    }

    pub fn cache(&self) -> PathBuf {
        self.home.path().join(".local/state/dayboard/tokens.json")
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = dayboard(self.home.path(), arguments);
        command.envs(&self.variables).env("HOME", self.home.path());
        command
    }

    pub async fn run(&self, arguments: &[&str]) -> Ended {
        self.command(arguments).output().await.unwrap().into()
    }

    pub fn begin(&self, arguments: &[&str]) -> Waiting {
        let mut child = self.command(arguments).spawn().unwrap();
        let prompts = BufReader::new(child.stderr.take().unwrap());
        Waiting { child, prompts }
    }

    /// Returns the waiting command and the address that it printed.
    pub async fn begin_login(&self, upn: &str) -> (Waiting, Url) {
        let mut login = self.begin(&["login", "--no-browser", "--account", upn]);
        let introduction = login.prompt().await;
        assert!(introduction.starts_with("To sign in"), "{introduction}");
        let address = login.prompt().await.parse().unwrap();
        (login, address)
    }

    pub async fn login(&self, upn: &str) {
        let (login, address) = self.begin_login(upn).await;
        let page = browser_at(&address).get(address.as_str()).await;
        page.assert(200, "You are signed in");
        assert_eq!(login.end().await.success(), format!("Signed in as {upn}."));
    }

    /// The claims of what `dayboard token` prints.
    pub async fn claims(&self, arguments: &[&str]) -> Value {
        let token = self.run(&[&["token"], arguments].concat()).await.success();
        claims_of(&token)
    }
}

pub fn browser_at(address: &Url) -> Browser {
    let origin = address.origin().ascii_serialization();
    Browser::new(&origin, &origin)
}

pub struct Waiting {
    child: Child,
    prompts: BufReader<ChildStderr>,
}

impl Waiting {
    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }

    pub async fn prompt(&mut self) -> String {
        let mut line = String::new();
        self.prompts.read_line(&mut line).await.unwrap();
        line.trim_end().to_owned()
    }

    pub async fn end(mut self) -> Ended {
        let mut ended = Ended::from(self.child.wait_with_output().await.unwrap());
        self.prompts
            .read_to_string(&mut ended.errors)
            .await
            .unwrap();
        ended
    }
}

#[derive(Debug)]
pub struct Ended {
    pub code: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl From<Output> for Ended {
    fn from(ended: Output) -> Self {
        Self {
            code: ended.status.code(),
            output: String::from_utf8(ended.stdout).unwrap(),
            errors: String::from_utf8(ended.stderr).unwrap(),
        }
    }
}

impl Ended {
    #[track_caller]
    pub fn success(&self) -> String {
        assert_eq!(self.code, Some(0), "{self:#?}");
        self.output.trim_end().to_owned()
    }

    /// A script that captures the output must get nothing that it could take for a token.
    #[track_caller]
    pub fn assert_refused(&self, reason: &str) {
        assert_eq!((self.code, &*self.output), (Some(1), ""), "{self:#?}");
        assert!(self.errors.contains(reason), "{reason} in {self:#?}");
    }

    #[track_caller]
    pub fn assert_reports(&self, code: i32, expected: &[&str]) {
        assert_eq!(self.code, Some(code), "{}{}", self.output, self.errors);
        for text in expected {
            assert!(self.output.contains(text), "{text} in\n{}", self.output);
        }
    }
}

/// A key and a certificate from OpenSSL, so that the files are the ones operators have.
pub struct KeyFiles(TempDir);

impl KeyFiles {
    pub fn lasting_days(days: u32) -> Self {
        let files = Self(tempfile::tempdir().unwrap());
        files.openssl(&format!(
            "req -x509 -newkey rsa:2048 -nodes -subj /CN=dayboard -days {days} -keyout key -out cert"
        ));
        files
    }

    /// For a TLS server on this machine.
    pub fn for_localhost() -> Self {
        let files = Self(tempfile::tempdir().unwrap());
        files.openssl(
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost \
             -addext subjectAltName=DNS:localhost,IP:127.0.0.1 \
             -addext basicConstraints=critical,CA:FALSE -days 2 -keyout key -out cert",
        );
        files
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    pub fn openssl(&self, arguments: &str) -> Vec<u8> {
        let mut command = std::process::Command::new("openssl");
        let ended = command.args(arguments.split(' ')).current_dir(&self.0);
        let ended = ended.output().unwrap();
        assert!(ended.status.success(), "{ended:?}");
        ended.stdout
    }

    pub fn key(&self) -> Vec<u8> {
        std::fs::read(self.0.path().join("key")).unwrap()
    }

    pub fn certificate(&self) -> Vec<u8> {
        std::fs::read(self.0.path().join("cert")).unwrap()
    }

    pub fn upload_to(&self, app: &TestApp) {
        let der = self.openssl("x509 -in cert -outform DER");
        app.control.register_certificate(&der).unwrap();
    }

    /// Writes the parts to one file and returns its path.
    pub fn bundle(&self, parts: &[Vec<u8>]) -> String {
        written(self.0.path(), "app.pem", parts.concat())
    }
}

pub fn written(folder: &Path, name: &str, content: impl AsRef<[u8]>) -> String {
    let path = folder.join(name);
    std::fs::write(&path, content).unwrap();
    path.display().to_string()
}
