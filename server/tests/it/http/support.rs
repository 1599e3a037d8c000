use std::net::SocketAddr;
use std::time::Duration;

use dayboard::cli::server::Server;
use dayboard::router::AppState;
use dayboard_config::Config;
use dayboard_sandbox::Fault;
use reqwest::{Method, Response};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use crate::browser::{Browser, Page, SESSION_COOKIE};
use crate::harness::TestApp;

/// A second server on the app's database, which the test can stop and scrape.
pub struct Instance {
    pub address: String,
    pub metrics: Option<SocketAddr>,
    pub stop: oneshot::Sender<()>,
    pub task: JoinHandle<anyhow::Result<()>>,
}

impl Instance {
    pub async fn beside(app: &TestApp, change: impl FnOnce(&mut Config)) -> Self {
        let mut config = (*app.state.config).clone();
        change(&mut config);
        let state = AppState::new(config, app.state.clock.clone()).await;
        let socket = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = format!("http://{}", socket.local_addr().unwrap());
        let server = Server::prepare(socket, state.unwrap()).await.unwrap();
        let (stop, stopped) = oneshot::channel();
        Self {
            metrics: server.metrics_address(),
            task: tokio::spawn(server.run(async { stopped.await.unwrap_or_default() })),
            address,
            stop,
        }
    }

    pub async fn signed_in(&self, app: &TestApp, upn: &str) -> Browser {
        let browser = Browser::new(&app.address, &self.address);
        browser.sign_in(upn).await;
        browser
    }
}

pub async fn get_with(browser: &Browser, path: &str, headers: &[(&str, &str)]) -> Page {
    let mut request = browser.request(Method::GET, path);
    for (name, value) in headers {
        request = request.header(*name, *value);
    }
    browser.send(request).await
}

/// The answer's headers, with its body still to come.
pub async fn begin(browser: &Browser, path: &str) -> Response {
    browser.request(Method::GET, path).send().await.unwrap()
}

pub fn hang(app: &TestApp, path_contains: &str) {
    let fault = Fault {
        path_contains: path_contains.into(),
        delay_ms: Some(600_000),
        ..Fault::default()
    };
    app.control.add_fault(fault).unwrap();
}

/// Waits for what must come about. The bound only turns a hang into a failure.
pub async fn eventually(mut has_happened: impl AsyncFnMut() -> bool) {
    let waiting = async {
        while !has_happened().await {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    let bounded = tokio::time::timeout(Duration::from_secs(120), waiting);
    bounded.await.expect("it never happened");
}

pub async fn connect(address: &str) -> std::io::Result<TcpStream> {
    TcpStream::connect(address.trim_start_matches("http://")).await
}

/// Sends a form's headers, and returns once the server is waiting for `body`.
pub async fn post_without_body(address: &str, browser: &Browser, body: &str) -> TcpStream {
    let session = browser.cookies.lock()[SESSION_COOKIE].clone();
    let head = format!(
        "POST /settings/theme HTTP/1.1\r\nHost: localhost\r\nSec-Fetch-Site: same-origin\r\n\
         Cookie: {SESSION_COOKIE}={session}\r\nExpect: 100-continue\r\nConnection: close\r\n\
         Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    let mut connection = connect(address).await.unwrap();
    connection.write_all(head.as_bytes()).await.unwrap();
    let mut go_on = [0; 25];
    connection.read_exact(&mut go_on).await.unwrap();
    assert_eq!(&go_on, b"HTTP/1.1 100 Continue\r\n\r\n");
    connection
}

/// All that arrives until the server closes the connection.
pub async fn rest_of(mut connection: TcpStream) -> String {
    let mut text = String::new();
    let reading = connection.read_to_string(&mut text);
    let bounded = tokio::time::timeout(Duration::from_secs(120), reading);
    bounded.await.expect("it was never closed").unwrap();
    text
}
