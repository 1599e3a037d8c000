//! The built program, started as an operator would start it.

use std::path::Path;
use std::process::Stdio;

use dayboard_sandbox::{CLIENT_SECRET, MAYA_UPN};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, BufReader, Lines};
use tokio::process::{Child, ChildStdout, Command};
use tokio::task::JoinHandle;

use crate::browser::{Browser, SESSION_COOKIE, parameter};

pub fn dayboard(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dayboard"));
    command.args(arguments).current_dir(folder).env_clear();
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command.kill_on_drop(true);
    command
}

pub struct Process {
    child: Child,
    output: Lines<BufReader<ChildStdout>>,
    /// Read as it is written, since a full pipe would stall the server.
    log: JoinHandle<String>,
}

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.spawn().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut errors = child.stderr.take().unwrap();
        let log = tokio::spawn(async move {
            let mut log = String::new();
            errors.read_to_string(&mut log).await.unwrap();
            log
        });
        Self { child, output, log }
    }

    /// The rest of the next line, which must start with `prefix`.
    pub async fn line_after(&mut self, prefix: &str) -> String {
        let line = self.output.next_line().await.unwrap().unwrap();
        line.strip_prefix(prefix).expect(&line).to_owned()
    }

    /// Asks it to stop as a service manager would, and returns its log.
    #[cfg(unix)]
    pub async fn terminate(self) -> String {
        let kill = format!("kill -TERM {}", self.child.id().unwrap());
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .await
            .unwrap();
        let ended = self.child.wait_with_output().await.unwrap();
        let log = self.log.await.unwrap();
        assert!(ended.status.success(), "{ended:?}\n{log}");
        log
    }
}

async fn errors_of(command: &mut Command) -> String {
    let ended = command.output().await.unwrap();
    assert_eq!((ended.status.code(), ended.stdout.len()), (Some(1), 0));
    String::from_utf8(ended.stderr).unwrap()
}

#[cfg(unix)]
#[tokio::test]
async fn serve_runs_from_the_environment_against_a_sandbox_process() {
    const PUBLIC_URL: &str = "https://day.example";
    let folder = tempfile::tempdir().unwrap();
    let arguments = [
        "sandbox",
        "--listen",
        "127.0.0.1:0",
        "--public-url",
        PUBLIC_URL,
    ];
    let mut sandbox = Process::start(&mut dayboard(folder.path(), &arguments));
    let mut script = String::new();
    for _ in 0..6 {
        script += &format!("export {}\n", sandbox.line_after("export ").await);
    }
    assert!(script.contains("AZURE_AUTHORITY_HOST=http://127.0.0.1:"));
    assert!(script.contains("DAYBOARD_GRAPH_URL=http://127.0.0.1:"));

    // A real shell reads the lines, since that is what they are printed for.
    let mut shell = Command::new("/bin/sh");
    shell
        .args(["-c", &format!("{script}exec \"$0\" serve")])
        .arg(env!("CARGO_BIN_EXE_dayboard"))
        .current_dir(folder.path())
        .env_clear()
        .env("DAYBOARD_LISTEN", "127.0.0.1:0")
        .env("RUST_LOG", "info,dayboard=trace")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .kill_on_drop(true);
    let mut server = Process::start(&mut shell);
    let address = server
        .line_after("Dayboard: https://day.example (listening on ")
        .await;
    let browser = Browser::new(
        PUBLIC_URL,
        &format!("http://{}", address.trim_end_matches(')')),
    );

    let callback = browser.callback_for(MAYA_UPN, "").await;
    browser
        .get(callback.as_str())
        .await
        .assert(200, "Maya Lindqvist");
    browser.get("/people?q=private-search").await;
    assert!(folder.path().join("data/secret.key").exists());

    let log = server.terminate().await;
    assert!(
        log.contains("signed in") && log.contains("/auth/callback"),
        "{log}"
    );
    let cookie = browser.cookies.lock()[&format!("__Host-{SESSION_COOKIE}")].clone();
    let (code, state) = (parameter(&callback, "code"), parameter(&callback, "state"));
    for secret in [
        &code,
        &state,
        &cookie,
        CLIENT_SECRET,
        "eyJ",
        "maya",
        "private-search",
    ] {
        assert!(!log.contains(secret), "{secret} is in {log}");
    }
    sandbox.terminate().await;
}

#[cfg(unix)]
#[tokio::test]
async fn the_demo_needs_no_settings_and_leaves_nothing_behind() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = dayboard(folder.path(), &["demo", "--listen", "127.0.0.1:0"]);
    command
        .env("TMPDIR", folder.path())
        .env("AZURE_CLIENT_ID", "meant for a real tenant");
    let mut demo = Process::start(&mut command);
    demo.line_after("Sandbox tenant: http://127.0.0.1:").await;
    let address = demo.line_after("Dayboard demo: ").await;

    let browser = Browser::new(&address, &address);
    browser.sign_in(MAYA_UPN).await;
    browser.get("/").await.assert(200, "Maya Lindqvist");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    demo.terminate().await;
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[tokio::test]
async fn the_demo_refuses_to_listen_beyond_loopback() {
    let folder = tempfile::tempdir().unwrap();
    let errors = errors_of(&mut dayboard(
        folder.path(),
        &["demo", "--listen", "0.0.0.0:0"],
    ))
    .await;
    assert!(errors.contains("loopback only"), "{errors}");
}

#[tokio::test]
async fn a_port_in_use_is_named_with_its_fix() {
    let folder = tempfile::tempdir().unwrap();
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    let errors = errors_of(&mut dayboard(
        folder.path(),
        &["demo", "--listen", &address],
    ))
    .await;
    assert!(
        errors.contains(&address) && errors.contains("--listen"),
        "{errors}"
    );
}

#[tokio::test]
async fn every_missing_setting_is_named_at_once_with_its_fix() {
    use dayboard_config::setting::{CLIENT_ID, CLIENT_SECRET, PUBLIC_URL, TENANT_ID};

    let folder = tempfile::tempdir().unwrap();
    let errors = errors_of(&mut dayboard(folder.path(), &["serve"])).await;
    assert_eq!(errors.lines().count(), 4, "{errors}");
    for (line, setting) in errors
        .lines()
        .zip([TENANT_ID, CLIENT_ID, CLIENT_SECRET, PUBLIC_URL])
    {
        assert!(
            line.starts_with(&format!("{} is not set", setting.variable)),
            "{line}"
        );
        assert!(line.ends_with(setting.fix), "{line}");
    }
}

#[tokio::test]
async fn check_names_each_problem_where_it_was_written() {
    let folder = tempfile::tempdir().unwrap();
    let file = "tenant_id = 'day.example'\r\nclient_id = 'x'\r\nclient_secret = 'hidden'\r\n";
    std::fs::write(folder.path().join("dayboard.toml"), file).unwrap();
    let mut check = dayboard(folder.path(), &["check", "--listen", "nowhere"]);
    let errors = errors_of(check.env("DAYBOARD_PUBLIC_URL", "http://day.example")).await;
    for expected in [
        "dayboard.toml:2:1: client_id is not a GUID. Use the Application (client) ID",
        "DAYBOARD_PUBLIC_URL uses plain http",
        "--listen is not an address with a port. Use",
    ] {
        assert!(errors.contains(expected), "{errors}");
    }

    let mut check = dayboard(
        folder.path(),
        &["check", "--public-url", "https://day.example/"],
    );
    let ended = check
        .env("AZURE_CLIENT_ID", dayboard_sandbox::CLIENT_ID)
        .output();
    let ended = ended.await.unwrap();
    let report = String::from_utf8(ended.stdout).unwrap();
    assert!(ended.status.success() && !report.contains("hidden"));
    assert!(
        report.contains("https://day.example/auth/callback"),
        "{report}"
    );
}
