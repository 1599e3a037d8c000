use std::num::NonZeroU32;

use dayboard_sandbox::{Fault, MAYA_UPN};
use reqwest::Method;

use super::support::{Instance, begin, eventually, hang};
use crate::browser::Browser;
use crate::harness::TestApp;

async fn measured(app: &TestApp) -> Instance {
    let instance = Instance::beside(app, |config| {
        config.http.metrics_listen = Some(([127, 0, 0, 1], 0).into());
    });
    instance.await
}

async fn scrape(instance: &Instance) -> String {
    let address = format!("http://{}", instance.metrics.unwrap());
    let page = Browser::new(&address, &address).get("/metrics").await;
    page.assert(200, "# EOF");
    page.body
}

/// A series that is not there counts as 0.
async fn value(instance: &Instance, series: &str) -> u64 {
    let (text, start) = (scrape(instance).await, format!("dayboard_{series} "));
    let value = text.lines().find_map(|line| line.strip_prefix(&start));
    value.map_or(0, |value| value.parse().unwrap())
}

#[tokio::test]
async fn metrics_are_off_by_default_and_never_on_the_public_address() {
    let app = TestApp::start().await;
    assert_eq!(Instance::beside(&app, |_| ()).await.metrics, None);

    let instance = measured(&app).await;
    let public = instance.signed_in(&app, MAYA_UPN).await;
    assert_eq!(public.get("/metrics").await.status, 404);
    let private = format!("http://{}", instance.metrics.unwrap());
    assert_eq!(
        public.get_once(&format!("{private}/agenda")).await.status,
        404
    );
}

#[tokio::test]
async fn nothing_that_a_client_writes_becomes_a_label() {
    let app = TestApp::start().await;
    let instance = measured(&app).await;
    let browser = instance.signed_in(&app, MAYA_UPN).await;
    for word in ["invented", "invented-too"] {
        browser.get(&format!("/people/{word}")).await;
        browser.get(&format!("/{word}")).await;
        let method = Method::from_bytes(word.as_bytes()).unwrap();
        browser.send(browser.request(method, "/mail")).await;
    }
    for series in [
        r#"http_requests_total{method="GET",route="/people/{key}",status="200"}"#,
        r#"http_requests_total{method="GET",route="unknown",status="404"}"#,
        r#"http_requests_total{method="other",route="/mail",status="403"}"#,
        r#"http_request_duration_seconds_count{route="/people/{key}"}"#,
    ] {
        assert_eq!(value(&instance, series).await, 2, "{series}");
    }
    assert!(!scrape(&instance).await.contains("invented"));
}

#[tokio::test]
async fn graph_the_cache_and_renewals_are_counted() {
    let app = TestApp::start().await;
    let instance = measured(&app).await;
    let browser = instance.signed_in(&app, MAYA_UPN).await;
    assert_eq!(value(&instance, "graph_cache_bytes").await, 0);
    let throttle = Fault {
        path_contains: "/me".into(),
        status: Some(429),
        retry_after: Some(0.1),
        times: Some(1),
        ..Fault::default()
    };
    app.control.add_fault(throttle).unwrap();
    assert_eq!(browser.get("/api/v1/me").await.status, 200);
    app.pass_minutes(58);
    browser.get("/api/v1/templates/personal/none").await;

    let renewed = r#"token_renewals_total{outcome="renewed"}"#;
    eventually(async || value(&instance, renewed).await == 1).await;
    for series in [
        r#"graph_round_trips_total{status="429"}"#,
        r#"graph_round_trips_total{status="200"}"#,
        "graph_throttled_calls_total",
    ] {
        assert_eq!(value(&instance, series).await, 1, "{series}");
    }
    assert!(value(&instance, "graph_cache_bytes").await > 0);
}

#[tokio::test]
async fn load_and_refusals_are_counted() {
    let app = TestApp::start().await;
    let instance = Instance::beside(&app, |config| {
        config.http.metrics_listen = Some(([127, 0, 0, 1], 0).into());
        config.http.max_requests = NonZeroU32::new(1);
        config.http.user_rate_limit = NonZeroU32::new(1);
    });
    let instance = instance.await;
    let browser = instance.signed_in(&app, MAYA_UPN).await;
    hang(&app, "/calendarView");
    let streaming = begin(&browser, "/agenda").await;
    assert_eq!(browser.get("/mail").await.status, 503);
    assert_eq!(value(&instance, "http_requests_in_flight").await, 1);
    assert_eq!(value(&instance, "http_requests_shed_total").await, 1);

    drop(streaming);
    eventually(async || value(&instance, "http_requests_in_flight").await == 0).await;
    eventually(async || browser.get("/settings").await.status == 429).await;
    let limited = r#"http_requests_rate_limited_total{limit="user"}"#;
    assert_eq!(value(&instance, limited).await, 1);
    assert!(scrape(&instance).await.contains("dayboard_panics_total 0"));
}
