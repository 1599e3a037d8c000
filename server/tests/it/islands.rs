//! The islands' server functions. Leptos lists them, so a new one is covered without being named.

use dayboard_app::islands::{
    DrawPanel, FindOptions, FollowRun, RenderComponent, ServerFn, SubmitAction, server_fn,
};
use dayboard_sandbox::{KASIA_UPN, MAYA_UPN, SettingsPatch, YOKO_UPN};
use futures::{future::join_all, stream};
use reqwest::{Body, Method, RequestBuilder};
use serde_json::{Value, json};

use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::pages::between;
use crate::replies::{json, problem};
use crate::saved::support::start;
use crate::tools::support::written;

fn all_functions() -> Vec<&'static str> {
    let (paths, methods): (Vec<_>, Vec<_>) = server_fn::axum::server_fn_paths().unzip();
    assert!(paths.contains(&SubmitAction::PATH) && methods.iter().all(|one| one == Method::POST));
    paths
}

pub fn posting(browser: &Browser, path: &str) -> RequestBuilder {
    browser
        .request(Method::POST, path)
        .header("sec-fetch-site", "same-origin")
}

fn calling(browser: &Browser, path: &str, arguments: Value) -> RequestBuilder {
    posting(browser, path).json(&arguments)
}

pub async fn call(browser: &Browser, path: &str, arguments: Value) -> Page {
    browser.send(calling(browser, path, arguments)).await
}

#[tokio::test]
async fn each_refuses_a_missing_session_a_foreign_origin_and_another_account() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    for path in all_functions() {
        let detail = |page: Page, status| problem(&page, status)["detail"].to_string();
        // So it is mounted, and only these checks stand in its way.
        assert!(detail(call(&maya, path, json!({})).await, 400).contains("could not be read"));

        assert!(detail(call(&app.browser(), path, json!({})).await, 401).contains("Sign in"));
        for origin in [Some("https://elsewhere.example"), None] {
            let mut forged = maya.request(Method::POST, path).json(&json!({}));
            if let Some(origin) = origin {
                forged = forged.header("origin", origin);
            }
            assert!(detail(maya.send(forged).await, 403).contains("did not come from a page at"));
        }
        let for_another = calling(&maya, path, json!({})).header("dayboard-account", "another");
        assert_eq!(
            problem(&maya.send(for_another).await, 403)["code"],
            "account_changed"
        );
    }
}

#[tokio::test]
async fn each_counts_against_the_persons_rate_limit() {
    let app = TestApp::start_with(&[("DAYBOARD_USER_RATE_LIMIT", "1")]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    assert_eq!(call(&maya, SubmitAction::PATH, json!({})).await.status, 400);
    for path in all_functions() {
        let refused = call(&maya, path, json!({})).await;
        problem(&refused, 429);
        assert!(refused.headers.contains_key("retry-after"));
    }
}

#[tokio::test]
async fn a_body_that_declares_no_length_is_cut_off_at_the_limit() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    for path in all_functions() {
        let just_over = stream::iter([Ok::<_, std::io::Error>(vec![b' '; (1 << 20) + 1])]);
        let large = posting(&maya, path).body(Body::wrap_stream(just_over));
        problem(&maya.send(large).await, 413);
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn many_people_at_once_each_get_their_own_data_and_no_other_ticket_opens() {
    let site = tempfile::tempdir().unwrap();
    std::fs::create_dir(site.path().join("pages")).unwrap();
    let markup = r#"<mgt-get resource="/me" polling-rate="60000"><template>«{{ userPrincipalName }}»</template></mgt-get>"#;
    written(site.path(), "pages/me.html", markup);
    let app = TestApp::start_with(&[("DAYBOARD_SITE", site.path().to_str().unwrap())]).await;
    let mut people = Vec::new();
    for upn in [MAYA_UPN, YOKO_UPN, KASIA_UPN] {
        let browser = app.signed_in(upn).await;
        let page = browser.get("/p/me").await.body;
        let ticket = json!({ "ticket": between(&page, "data-ticket=\"", "\"")[0] });
        people.push((browser, upn, ticket));
    }
    app.change_sandbox(SettingsPatch {
        latency_ms: Some(20),
        ..SettingsPatch::default()
    });

    join_all(
        people
            .iter()
            .cycle()
            .take(24)
            .map(async |(browser, upn, ticket)| {
                let answer = call(browser, RenderComponent::PATH, ticket.clone()).await;
                assert_eq!(between(json(&answer).as_str().unwrap(), "«", "»"), [*upn]);
            }),
    )
    .await;
    problem(
        &call(&people[0].0, RenderComponent::PATH, people[1].2.clone()).await,
        410,
    );
}

#[tokio::test]
async fn an_action_is_carried_out_once_and_its_errors_keep_their_status() {
    let app = TestApp::start_with(&[("DAYBOARD_FEATURES", "send-mail")]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    let submit = async |action: &str, body: &str| {
        call(
            &maya,
            SubmitAction::PATH,
            json!({ "form": { "action": action, "body": body } }),
        )
        .await
    };
    let (send, mail) = (
        "/actions/mail/send",
        "key=1&to=a%40b.example&subject=Hi&text=Hello",
    );

    assert_eq!(json(&submit(send, mail).await)["message"], "Mail sent");
    assert_eq!(
        problem(&submit(send, mail).await, 409)["code"],
        "action_failed"
    );
    problem(&submit(send, "key=2").await, 400);
    problem(&submit("/auth/logout", "key=3").await, 400);
    problem(
        &submit("/actions/mail/mark", "key=4&message=a&read=true").await,
        403,
    );
    assert_eq!(app.requests_to("sendMail"), 1);
}

#[tokio::test]
async fn bad_arguments_get_the_cause() {
    let (app, _site) = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    let form = json!({ "Form": { "flow": "none", "query": "" } });
    let search = json!({ "Search": { "query": "", "chosen": [] } });
    for (path, arguments, status, cause) in [
        (
            DrawPanel::PATH,
            json!({ "request": form, "ticket": "" }),
            403,
            "no such flow",
        ),
        (
            FollowRun::PATH,
            json!({ "id": "none", "ticket": "" }),
            404,
            "no run",
        ),
        (
            FindOptions::PATH,
            json!({ "ticket": "forged", "wanted": search }),
            410,
            "Reload it",
        ),
    ] {
        let detail = &problem(&call(&maya, path, arguments).await, status)["detail"];
        assert!(detail.to_string().contains(cause), "{path}: {detail}");
    }
}

#[tokio::test]
async fn only_what_a_person_does_keeps_their_session_alive() {
    for path in all_functions() {
        let app = TestApp::start_with(&crate::sessions::SHORT_SESSIONS).await;
        let maya = app.signed_in(MAYA_UPN).await;
        app.pass_minutes(20);
        call(&maya, path, json!({})).await;
        app.pass_minutes(20);
        let is_poll = [RenderComponent::PATH, FollowRun::PATH].contains(&path);
        assert_eq!(maya.is_signed_in().await, !is_poll, "{path}");
    }
}
