//! A trigger of the test's own, for replies that the sandbox does not give.

use std::sync::Arc;

use axum::Router;
use axum::http::{Response, Uri};
use dayboard_sandbox::{SAM_ID, SAM_UPN};
use parking_lot::Mutex;

use super::*;

const SIGNATURE: &str = "a-secret-signature";

type Reply = (u16, Vec<(&'static str, &'static str)>, String);

struct Scripted {
    app: TestApp,
    url: String,
    replies: Arc<Mutex<Vec<Reply>>>,
    asked: Arc<Mutex<Vec<Uri>>>,
}

impl Scripted {
    async fn start(more_settings: &str) -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let (replies, asked) = (
            Arc::<Mutex<Vec<Reply>>>::default(),
            Arc::<Mutex<Vec<Uri>>>::default(),
        );
        let (script, log) = (replies.clone(), asked.clone());
        let answer = move |uri: Uri, _body: String| {
            log.lock().push(uri);
            let (status, headers, body) = script.lock().remove(0);
            let mut response = Response::builder().status(status);
            for (name, value) in headers {
                response = response.header(name, value);
            }
            std::future::ready(response.body(body).unwrap())
        };
        tokio::spawn(axum::serve(listener, Router::new().fallback(answer)).into_future());
        let url = format!("{origin}/run?sig={SIGNATURE}");
        let app = with_changed_flows(|toml| {
            toml.replace("flow_hosts = [", &format!("flow_hosts = ['{origin}', "))
                + &format!("[flows.own]\nurl = '{url}'\naudience.everyone = true\n{more_settings}")
        });
        let app = app.await;
        Self {
            app,
            url,
            replies,
            asked,
        }
    }

    async fn answering(&self, reply: Reply) -> Run {
        self.replies.lock().push(reply);
        run(&self.app, SAM_UPN, "own", json!({})).await
    }
}

#[tokio::test]
async fn a_url_that_a_reply_quotes_reaches_nobody() {
    let flow = Scripted::start("").await;
    let said = format!("Called at {} with {SIGNATURE}", flow.url);
    let hidden = "Called at [hidden] with [hidden]";
    let run = flow.answering((200, vec![], said.clone())).await;
    assert_eq!(result(run), json!({ "message": hidden }));
    let body = json!({ "error": { "code": "Refused", "message": said } });
    let run = flow.answering((400, vec![], body.to_string())).await;
    assert_eq!(error(run, RunState::Failed).cause, hidden);
}

#[tokio::test]
async fn a_redirect_is_not_followed_and_a_huge_reply_is_not_read() {
    let flow = Scripted::start("").await;
    let moved = (307, vec![("location", "/moved")], String::new());
    let run = flow.answering(moved).await;
    assert!(error(run, RunState::Unknown).cause.contains("redirect"));
    assert_eq!(flow.asked.lock().len(), 1);
    let run = flow.answering((200, vec![], "x".repeat(300_000))).await;
    assert_eq!(error(run, RunState::Unknown).code, "ReplyTooLarge");
}

#[tokio::test]
async fn odd_successes_complete() {
    let flow = Scripted::start("").await;
    let bare = flow.answering((202, vec![], String::new())).await;
    assert_eq!(result(bare), Value::Null);
    let deep = "[".repeat(126) + &"]".repeat(126);
    let run = flow.answering((200, vec![], deep.clone())).await;
    assert_eq!(result(run), json!({ "message": deep }));
}

#[tokio::test]
async fn polling_waits_for_retry_after_and_outlasts_a_fault() {
    let flow = Scripted::start("").await;
    let accepted = vec![("location", "/poll"), ("retry-after", "600")];
    flow.replies.lock().extend([
        (202, accepted, String::new()),
        (502, vec![], r#"{"error":{"code":"BadGateway"}}"#.into()),
        (200, vec![], "7".into()),
    ]);
    let run = begin(&flow.app, SAM_UPN, "own", json!({})).await;
    flow.app.pass_minutes(2);
    status(&flow.app, SAM_UPN, &run.id).await;
    assert_eq!(flow.asked.lock().len(), 1);
    assert_eq!(result(ended(&flow.app, SAM_UPN, run).await), 7);
}

#[tokio::test]
async fn the_platforms_codes_get_a_cause_and_a_fix() {
    let flow = Scripted::start("").await;
    for (status, code, fix) in [
        (403, "ClientScopeAuthorizationFailed", "delegated"),
        (401, "DirectApiAuthorizationRequired", "URL again"),
        (400, "TriggerInputSchemaMismatch", "schema"),
        (429, "Throttled", "Wait"),
    ] {
        let body = json!({ "error": { "code": code, "message": "No." } });
        let run = flow.answering((status, vec![], body.to_string())).await;
        let error = error(run, RunState::Failed);
        assert!(error.code == code && error.fix.contains(fix), "{error:?}");
    }
}

#[tokio::test]
async fn a_row_id_that_is_no_guid_goes_into_no_url() {
    let row = "row = { table = 'rows', id_field = 'id', status_column = 's', completed = [1], \
               failed = [2] }";
    let flow = Scripted::start(row).await;
    let body = json!({ "id": format!("{SAM_ID})/other(1") }).to_string();
    let run = flow.answering((200, vec![], body)).await;
    assert_eq!(error(run, RunState::Unknown).code, "CannotFollow");
    assert_eq!(flow.app.requests_to("/api/data"), 0);
}
