use super::*;
use crate::tools::support::{Terminal, written};

const URL: &str = "https://a.b.environment.api.powerplatform.com/invoke?sig=SECRET";

#[test]
fn each_mistake_is_named_with_its_place_and_without_the_url() {
    let (who, url) = ("audience = { everyone = true }", format!("url = '{URL}'"));
    let good = format!("{who}\n{url}");
    let workflow = format!("workflow_id = '{}'", Uuid::nil());
    for (table, expected) in [
        (
            format!("{good}\ntitel = 'x'"),
            ":5:1: flows.a.titel is not a setting. Did you mean title?",
        ),
        (who.into(), ":2:2: flows.a has no trigger"),
        (url.clone(), "flows.a has no audience"),
        (format!("{good}\n{workflow}"), "more than one of"),
        (
            format!("{who}\n{workflow}"),
            "DAYBOARD_POWER_ENVIRONMENT_ID is not set",
        ),
        (
            format!("{who}\nurl = 'https://other.example/?sig=SECRET'"),
            ":4:1: flows.a.url points to https://other.example,",
        ),
        (format!("{who}\nworkflow_id = '{URL}'"), "is not a GUID"),
        (format!("{who}\nurl_file = '{URL}'"), "cannot be read"),
        (
            format!("{url}\naudience = {{ role = ['A'] }}"),
            ":4:1: flows.a.audience.role is not a setting. Did you mean roles?",
        ),
        (
            format!("{url}\naudience = {{ everyone = true, roles = ['A'] }}"),
            "beside a list",
        ),
        (
            format!("{good}\ninput = {{ type = 'object', required = 1 }}"),
            ":5:1: flows.a.input is not a valid JSON Schema",
        ),
        (
            format!("{good}\nrow = {{ table = 'a(1)/b' }}"),
            "row.table is not a Dataverse name",
        ),
        (
            format!("{good}\nbackend_scope = 'api://a/.default'"),
            "one named scope",
        ),
        (format!("{good}\ntimeout = '31d'"), "from 1s to 30d"),
    ] {
        let problems = FlowsConfig::parse(&format!("\n[flows.a]\n{table}")).unwrap_err();
        let problems = problems.to_string();
        assert!(problems.contains(expected), "{problems}");
        assert!(!problems.contains("SECRET"), "{problems}");
    }
}

#[test]
fn the_audience_follows_the_cloud_and_keeps_its_slash() {
    for (settings, host) in [
        ("", "service.flow.microsoft.com"),
        ("cloud = 'gcc'", "gov.service.flow.microsoft.us"),
        ("cloud = 'dod'", "service.flow.appsplatform.us"),
        ("cloud = 'china'", "service.powerautomate.cn"),
        (
            "authority_host = 'login.microsoftonline.us'",
            "high.service.flow.microsoft.us",
        ),
        ("flow_audience = 'https://flows.example'", "flows.example"),
    ] {
        let scope = FlowsConfig::parse(settings).unwrap().flow_scope();
        assert_eq!(scope, format!("https://{host}//.default"));
    }
}

#[tokio::test]
async fn check_and_the_manifest_cover_flows_and_show_no_url() {
    let terminal = Terminal::offline()
        .with("AZURE_CLIENT_SECRET", "x")
        .with("DAYBOARD_PUBLIC_URL", "https://day.example");
    let home = terminal.home.path();
    written(home, "url", URL);
    written(home, "input.json", r#"{ "type": "object" }"#);
    let toml = "[flows.a]\nurl_file = 'url'\ninput_file = 'input.json'\naudience.roles = ['Buyer']";
    written(home, "dayboard.toml", toml);
    let report = terminal.run(&["check"]).await.success();
    let line = "a: a signed URL on a.b.environment.api.powerplatform.com, for role Buyer";
    assert!(
        report.contains(line) && !report.contains("SECRET"),
        "{report}"
    );
    let arguments = ["manifest", "entra", "--out", "app.json"];
    terminal.run(&arguments).await.success();
    let manifest = std::fs::read_to_string(home.join("app.json")).unwrap();
    assert!(manifest.contains("\"value\": \"Buyer\""), "{manifest}");
    let config = FlowsConfig::parse(&format!(
        "[flows.a]\nurl = '{URL}'\naudience.everyone = true"
    ));
    assert!(!format!("{:?}", config.unwrap()).contains("SECRET"));
}

#[tokio::test]
async fn doctor_checks_each_permission_and_runs_no_flow() {
    let app = TestApp::start().await;
    let terminal = Terminal::of_operator(&app);
    written(
        terminal.home.path(),
        "dayboard.toml",
        app.sandbox.flow_config(),
    );
    terminal.login(MAYA_UPN).await;
    let granted = ["//User: Granted", "/user_impersonation: Granted"];
    terminal.run(&["doctor"]).await.assert_reports(0, &granted);
    app.change_sandbox(dayboard_sandbox::SettingsPatch {
        consented_apis: Some(Vec::new()),
        ..Default::default()
    });
    let missing = ["//User: Needed for flows"];
    terminal.run(&["doctor"]).await.assert_reports(1, &missing);
    assert_eq!(app.control.flow_runs(), []);
}
