//! Two servers on one database, with no sticky sessions.

use std::time::Duration;

use dayboard_sandbox::{Fault, MAYA_UPN, SettingsPatch};

use super::{LOOK, mark_shown};
use crate::browser::Browser;
use crate::harness::TestApp;
use crate::pages::graph_trips;
use crate::saved::support::{delete, marked, save};

on_both!(
    sign_in_starts_on_one_and_finishes_on_another,
    sign_out_on_one_holds_on_the_other,
    sign_out_on_one_empties_the_others_cache,
    consent_on_one_reaches_an_older_session_on_the_other,
    saves_on_one_show_on_the_other,
    a_token_renewed_by_one_serves_the_other,
    a_slow_renewal_does_not_undo_a_sign_in,
    a_late_refusal_does_not_end_a_newer_sign_in,
    a_late_refusal_does_not_undo_a_renewal,
    a_slow_renewal_does_not_undo_a_sign_out,
);

async fn sign_in_starts_on_one_and_finishes_on_another(app: TestApp) {
    let (other, here) = (app.another_instance().await, app.browser());
    let callback = here.callback_for(MAYA_UPN, "").await;
    let there = other.serving(&here);
    assert_eq!(there.get_once(callback.as_str()).await.status, 303);
    here.cookies.lock().clone_from(&there.cookies.lock());
    here.get("/mail").await.assert(200, "Holiday cover");
}

async fn sign_out_on_one_holds_on_the_other(app: TestApp) {
    let other = app.another_instance().await;
    let mut here = Vec::new();
    for _ in 0..3 {
        here.push(app.signed_in(MAYA_UPN).await);
    }
    let there: Vec<_> = here.iter().map(|one| other.serving(one)).collect();
    let signed_in_there =
        async || futures::future::join_all(there.iter().map(Browser::is_signed_in)).await;
    assert_eq!(signed_in_there().await, [true, true, true]);
    here[0].post("/auth/logout", &[]).await;
    assert_eq!(signed_in_there().await, [false, true, true]);
    here[1].post("/auth/logout-everywhere", &[]).await;
    assert_eq!(signed_in_there().await, [false, false, false]);
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

async fn sign_out_on_one_empties_the_others_cache(app: TestApp) {
    let (other, leaving) = (app.another_instance().await, app.signed_in(MAYA_UPN).await);
    let staying = other.serving(&app.signed_in(MAYA_UPN).await);
    let asks_for_mail = async || {
        app.control.clear_log();
        staying.get("/mail").await.assert(200, "Holiday cover");
        format!("{:?}", graph_trips(&app)).contains("messages")
    };
    assert!(asks_for_mail().await);
    assert!(!asks_for_mail().await);
    leaving.post("/auth/logout", &[]).await;
    assert!(asks_for_mail().await);
}

async fn consent_on_one_reaches_an_older_session_on_the_other(app: TestApp) {
    app.consent_to(&["User.Read"]);
    let other = app.another_instance().await;
    let older = other.serving(&app.signed_in_with_basic_access().await);
    older.get("/mail").await.assert(200, "Allow access");
    app.consent_to(&["User.Read", "Mail.Read"]);
    app.signed_in_with_basic_access().await;
    older.get("/mail").await.assert(200, "Holiday cover");
}

async fn saves_on_one_show_on_the_other(app: TestApp) {
    let (other, here) = (app.another_instance().await, app.signed_in(MAYA_UPN).await);
    let there = other.serving(&here);
    for mark in ["first", "second"] {
        save(&here, LOOK, marked(mark)).await;
        assert_eq!(mark_shown(&there).await, mark);
    }
    delete(&here, LOOK).await;
    assert_eq!(mark_shown(&there).await, "built-in");

    let shows = async |text: &str| there.get("/").await.body.contains(text);
    let (agenda, dark) = ("aria-label=\"Agenda\"", "data-theme=\"dark\"");
    assert!(shows(agenda).await && !shows(dark).await);
    let layout = [("card", "mail"), ("width", "1"), ("height", "medium")];
    assert_eq!(here.post("/home/customise", &layout).await.status, 303);
    assert_eq!(
        here.post("/settings", &[("theme", "dark")]).await.status,
        303
    );
    assert!(!shows(agenda).await && shows(dark).await);
}

async fn with_tokens_for_an_hour(app: &TestApp) -> Browser {
    app.change_sandbox(SettingsPatch {
        access_token_seconds: Some(3600),
        graph_token_seconds: Some(3600),
        ..SettingsPatch::default()
    });
    app.signed_in(MAYA_UPN).await
}

async fn a_token_renewed_by_one_serves_the_other(app: TestApp) {
    let (other, here) = (
        app.another_instance().await,
        with_tokens_for_an_hour(&app).await,
    );
    let there = other.serving(&here);
    assert!(there.is_signed_in().await);
    app.pass_minutes(120);
    app.control.clear_log();
    here.get("/mail").await.assert(200, "Holiday cover");
    there.get("/mail").await.assert(200, "Holiday cover");
    assert_eq!(app.requests_to("/token"), 2, "one refresh and one exchange");
}

/// Runs `meanwhile` on the app while another instance waits for Entra's `answer` to a refresh.
/// Returns once that renewal is over.
async fn during_a_renewal<T>(
    app: &TestApp,
    browser: &Browser,
    answer: Fault,
    meanwhile: impl Future<Output = T>,
) -> T {
    let other = app.another_instance().await;
    app.pass_minutes(120);
    app.control.clear_log();
    let slow = Fault {
        path_contains: "/token".into(),
        times: Some(1),
        delay_ms: Some(3000),
        ..answer
    };
    app.control.add_fault(slow).unwrap();
    let interfere = async {
        while app.requests_to("/token") == 0 {
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
        meanwhile.await
    };
    let there = other.serving(browser);
    tokio::join!(there.get_once("/mail"), interfere).1
}

async fn tokens_of_newest_session(app: &TestApp) -> Vec<u8> {
    let stored = sqlx::query_scalar(
        "SELECT session_tokens.sealed FROM session_tokens JOIN sessions USING (id_hash)
         ORDER BY created_at DESC LIMIT 1",
    );
    stored.fetch_one(&mut app.database().await).await.unwrap()
}

async fn a_slow_renewal_does_not_undo_a_sign_in(app: TestApp) {
    let older = with_tokens_for_an_hour(&app).await;
    let sign_in = async {
        app.signed_in(MAYA_UPN).await;
        tokens_of_newest_session(&app).await
    };
    let of_sign_in = during_a_renewal(&app, &older, Fault::default(), sign_in).await;
    assert!(tokens_of_newest_session(&app).await == of_sign_in);
}

async fn a_late_refusal_does_not_end_a_newer_sign_in(app: TestApp) {
    let older = with_tokens_for_an_hour(&app).await;
    let refusal = Fault {
        status: Some(400),
        code: Some("invalid_grant".into()),
        ..Fault::default()
    };
    let newer = during_a_renewal(&app, &older, refusal, app.signed_in(MAYA_UPN)).await;
    newer.get_once("/mail").await.assert(200, "Holiday cover");
}

async fn a_late_refusal_does_not_undo_a_renewal(app: TestApp) {
    let browser = with_tokens_for_an_hour(&app).await;
    let refusal = Fault {
        status: Some(400),
        code: Some("invalid_grant".into()),
        ..Fault::default()
    };
    assert!(during_a_renewal(&app, &browser, refusal, browser.is_signed_in()).await);
    browser.get_once("/mail").await.assert(200, "Holiday cover");
}

async fn a_slow_renewal_does_not_undo_a_sign_out(app: TestApp) {
    let browser = with_tokens_for_an_hour(&app).await;
    let sign_out = browser.post("/auth/logout", &[]);
    during_a_renewal(&app, &browser, Fault::default(), sign_out).await;
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}
