use axum::http::{StatusCode, header};
use dayboard_sandbox::{CLIENT_SECRET, MAYA_UPN, SettingsPatch, TENANT_ID, YOKO_ID};
use jiff::{SignedDuration, Timestamp};
use tokio::net::{TcpListener, TcpSocket};

use super::support::{KeyFiles, Terminal, written};
use crate::harness::TestApp;

#[tokio::test]
async fn a_sound_deployment_passes_and_says_what_was_not_checked() {
    let app = TestApp::start().await;
    let terminal = Terminal::of_operator(&app);
    let expected = [
        "ok    Settings",
        "ok    Discovery",
        "ok    Clock",
        "ok    Credential",
        "skip  Expiry",
        "is intact and writable",
        "ok    Public URL",
        "skip  On-Behalf-Of: Run `dayboard login`",
    ];
    terminal
        .run(&["doctor", "--strict"])
        .await
        .assert_reports(0, &expected);

    terminal.login(MAYA_UPN).await;
    let report = terminal.run(&["doctor"]).await;
    report.assert_reports(0, &["ok    On-Behalf-Of", "ok    Graph", "ok    Mail.Read"]);
    assert!(!report.output.contains(CLIENT_SECRET) && !report.output.contains("eyJ"));
    let stranger = terminal.run(&["doctor", "--account", "nobody"]).await;
    stranger.assert_reports(1, &["FAIL  On-Behalf-Of: nobody is not signed in"]);
}

#[tokio::test]
async fn a_missing_scope_is_named_with_its_card() {
    let app = TestApp::start().await;
    let terminal = Terminal::of_operator(&app).with("DAYBOARD_GRAPH_SCOPES", "User.Read Mail.Read");
    terminal.login(MAYA_UPN).await;
    app.change_sandbox(SettingsPatch {
        consented_scopes: Some(vec!["User.Read".into()]),
        ..SettingsPatch::default()
    });
    let expected = [
        "ok    User.Read",
        "FAIL  Mail.Read: Needed for the mail card",
        "AADSTS65001, correlation ID",
        "1 failed",
    ];
    terminal.run(&["doctor"]).await.assert_reports(1, &expected);
}

#[tokio::test]
async fn each_wrong_setting_fails_its_own_check_with_a_fix() {
    let app = TestApp::start().await;
    let sandbox = app.sandbox.authority_host();
    let other_name = app.address.replace("127.0.0.1", "localhost");
    for (variable, value, check, detail) in [
        ("AZURE_CLIENT_ID", "x", "Settings", "is not a GUID"),
        ("AZURE_TENANT_ID", YOKO_ID, "Discovery", "AADSTS90002"),
        ("AZURE_CLIENT_ID", YOKO_ID, "Credential", "AADSTS700016"),
        (
            "AZURE_CLIENT_SECRET",
            "wrong",
            "Credential",
            "AADSTS7000215, correlation ID",
        ),
        (
            "DAYBOARD_PUBLIC_URL",
            &sandbox,
            "Public URL",
            "begins no sign-in",
        ),
        (
            "DAYBOARD_PUBLIC_URL",
            &other_name,
            "Public URL",
            "DAYBOARD_PUBLIC_URL",
        ),
    ] {
        let terminal = Terminal::of_operator(&app).with(variable, value);
        let expected = [&format!("FAIL  {check}"), detail, "Fix: "];
        terminal.run(&["doctor"]).await.assert_reports(1, &expected);
    }
}

#[tokio::test]
async fn the_database_is_looked_at_and_never_made() {
    let app = TestApp::start().await;
    let terminal = Terminal::of_operator(&app).with("DAYBOARD_DATA_DIR", "data");
    let data = terminal.home.path().join("data");
    terminal
        .run(&["doctor"])
        .await
        .assert_reports(0, &["will be made"]);
    assert!(!data.exists());

    std::fs::create_dir(&data).unwrap();
    written(&data, "dayboard.db", "no database".repeat(100));
    terminal
        .run(&["doctor"])
        .await
        .assert_reports(1, &["FAIL  Database"]);
}

#[tokio::test]
async fn warnings_fail_only_when_strict() {
    let app = TestApp::start().await;
    let files = KeyFiles::lasting_days(5);
    files.upload_to(&app);
    // Bound but not listening, so the port is ours and refuses connections.
    let unstarted = TcpSocket::new_v4().unwrap();
    unstarted.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let terminal = Terminal::of_user(&app)
        .with(
            "AZURE_CLIENT_CERTIFICATE_PATH",
            files.bundle(&[files.key(), files.certificate()]),
        )
        .with(
            "DAYBOARD_PUBLIC_URL",
            format!("http://{}", unstarted.local_addr().unwrap()),
        );

    let fingerprint = String::from_utf8(files.openssl("x509 -in cert -noout -fingerprint -sha1"));
    let thumbprint = fingerprint
        .unwrap()
        .split_once('=')
        .unwrap()
        .1
        .trim()
        .replace(':', "");
    let expected = [
        "warn  Expiry: The certificate expires",
        "warn  Public URL",
        &thumbprint,
    ];
    terminal.run(&["doctor"]).await.assert_reports(0, &expected);
    terminal
        .run(&["doctor", "--strict"])
        .await
        .assert_reports(1, &expected);
}

#[tokio::test]
async fn the_clock_is_compared_with_the_authoritys_date() {
    for (minutes, status, side) in [(-60, "FAIL", "ahead of"), (3, "warn", "behind")] {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let router = axum::Router::new().fallback(async move || {
            let time = Timestamp::now().checked_add(SignedDuration::from_mins(minutes));
            let date = time.unwrap().strftime("%a, %d %b %Y %T GMT").to_string();
            (StatusCode::BAD_GATEWAY, [(header::DATE, date)])
        });
        tokio::spawn(axum::serve(listener, router).into_future());

        let terminal = Terminal::pointed_at(&origin)
            .with("AZURE_CLIENT_SECRET", "unused")
            .with("DAYBOARD_PUBLIC_URL", &origin);
        let expected = [
            &format!("{status}  Clock"),
            side,
            "FAIL  Discovery",
            "skip  Credential",
        ];
        terminal.run(&["doctor"]).await.assert_reports(1, &expected);
    }
}

#[tokio::test]
async fn an_expired_credential_fails() {
    let app = TestApp::start().await;
    let files = KeyFiles::lasting_days(1);
    let expired = files.openssl("x509 -in cert -signkey key -days 0");
    let terminal = Terminal::of_operator(&app)
        .with("AZURE_CLIENT_SECRET", "")
        .with(
            "AZURE_CLIENT_CERTIFICATE_PATH",
            files.bundle(&[files.key(), expired]),
        );
    let expected = ["FAIL  Expiry: The certificate expired"];
    terminal.run(&["doctor"]).await.assert_reports(1, &expected);

    let terminal = terminal
        .with("AZURE_CLIENT_CERTIFICATE_PATH", "")
        .with("AZURE_FEDERATED_TOKEN_FILE", "token");
    written(terminal.home.path(), "token", app.control.federated_token());
    terminal
        .run(&["doctor"])
        .await
        .assert_reports(0, &["ok    Expiry"]);
    let stale = app.control.mint(serde_json::json!({ "exp": 1 }));
    written(terminal.home.path(), "token", stale);
    let expected = [
        "FAIL  Credential",
        "FAIL  Expiry: The federated token expired",
    ];
    terminal.run(&["doctor"]).await.assert_reports(1, &expected);
}

#[tokio::test]
async fn a_challenge_to_the_terminal_is_no_fault_of_the_deployment() {
    let app = TestApp::start().await;
    let terminal = Terminal::of_operator(&app);
    terminal.login(MAYA_UPN).await;
    app.change_sandbox(SettingsPatch {
        step_up: Some("obo".into()),
        ..SettingsPatch::default()
    });
    let expected = ["warn  On-Behalf-Of", "AADSTS50076", "skip  Scopes"];
    terminal.run(&["doctor"]).await.assert_reports(0, &expected);
}

#[tokio::test]
async fn several_tenants_are_checked_through_one_of_them() {
    let app = TestApp::start().await;
    app.change_sandbox(SettingsPatch {
        multi_tenant: Some(true),
        ..SettingsPatch::default()
    });
    let terminal = Terminal::of_operator(&app)
        .with("AZURE_TENANT_ID", "organizations")
        .with("DAYBOARD_ALLOWED_TENANTS", TENANT_ID);
    terminal.login(MAYA_UPN).await;
    terminal
        .run(&["doctor"])
        .await
        .assert_reports(0, &["ok    Credential", "ok    Graph"]);
    terminal
        .run(&["token", "--scope", "User.Read"])
        .await
        .success();
    terminal
        .run(&["token", "--app"])
        .await
        .assert_refused("one tenant");
}

#[tokio::test]
async fn a_feature_that_lacks_consent_is_named() {
    let app = TestApp::start_with(&[("DAYBOARD_FEATURES", "send-mail")]).await;
    let terminal = Terminal::of_operator(&app).with("DAYBOARD_FEATURES", "send-mail");
    terminal.login(MAYA_UPN).await;
    let terminal = terminal.with("DAYBOARD_FEATURES", "send-mail mark-read");
    let expected = [
        "ok    Mail.Send",
        "FAIL  Mail.ReadWrite: Needed for marking",
    ];
    terminal.run(&["doctor"]).await.assert_reports(1, &expected);
}
