//! What only SQLite has: files in the data folder.

use std::fs;

use dayboard_sandbox::{CLIENT_SECRET, MAYA_ID, MAYA_UPN, YOKO_ID};
use dayboard_storage::Preferences;
use serde_json::json;

use crate::browser::SESSION_COOKIE;
use crate::harness::TestApp;
use crate::saved::support::user;

#[tokio::test]
async fn the_data_folder_holds_no_token_name_or_cookie() {
    let app = TestApp::start_on(None, &[]).await;
    let browser = app.signed_in(MAYA_UPN).await;
    // Tokens that the test knows, so that it can look for them.
    let reply = json!({
        "token_type": "Bearer", "expires_in": 3600,
        "access_token": "known-access-token", "refresh_token": "known-refresh-token",
    });
    let fault = dayboard_sandbox::Fault {
        path_contains: "/token".into(),
        status: Some(200),
        body: Some(reply),
        ..Default::default()
    };
    app.control.add_fault(fault).unwrap();
    app.control.clear_log();
    app.pass_minutes(120);
    assert!(browser.is_signed_in().await);
    let log = app.control.log();
    let mut token_requests = log.iter().filter(|entry| entry.path.ends_with("/token"));
    assert!(token_requests.any(|entry| entry.status == 200));

    let files = fs::read_dir(app.data_dir.path()).unwrap();
    let bytes: Vec<u8> = files
        .flat_map(|file| fs::read(file.unwrap().path()).unwrap())
        .collect();
    let stored = String::from_utf8_lossy(&bytes);
    assert!(stored.contains(MAYA_ID), "the rows are in these files");
    let cookie = browser.cookies.lock()[SESSION_COOKIE].clone();
    for secret in [
        "known-",
        "eyJ0",
        "eyJh",
        "Lindqvist",
        MAYA_UPN,
        CLIENT_SECRET,
        &cookie,
    ] {
        assert!(!stored.contains(secret), "{secret}");
    }
}

#[cfg(unix)]
#[tokio::test]
async fn only_their_owner_can_read_the_files() {
    use std::os::unix::fs::PermissionsExt;

    let app = TestApp::start_on(None, &[]).await;
    app.signed_in(MAYA_UPN).await;
    for name in ["secret.key", "dayboard.db", "dayboard.db-wal"] {
        let file = fs::metadata(app.data_dir.path().join(name)).unwrap();
        assert_eq!(file.permissions().mode() & 0o777, 0o600, "{name}");
    }
}

#[tokio::test]
async fn a_lost_key_signs_people_out_and_keeps_their_preferences() {
    let app = TestApp::start_on(None, &[]).await;
    let browser = app.signed_in(MAYA_UPN).await;
    let mut chosen = Preferences {
        time_zone: Some("Europe/Stockholm".into()),
        locale: None,
        theme: Some("light".into()),
    };
    app.state
        .storage
        .preferences
        .save(&user(MAYA_ID), &chosen)
        .await
        .unwrap();
    chosen.theme = Some("dark".into());
    app.state
        .storage
        .preferences
        .save(&user(MAYA_ID), &chosen)
        .await
        .unwrap();

    fs::remove_file(app.data_dir.path().join("secret.key")).unwrap();
    let app = app.restart().await;
    assert!(!browser.is_signed_in().await);
    browser.sign_in(MAYA_UPN).await;
    let preferences = &app.state.storage.preferences;
    assert_eq!(preferences.load(&user(MAYA_ID)).await.unwrap(), chosen);
    assert_eq!(
        preferences.load(&user(YOKO_ID)).await.unwrap(),
        Preferences::default()
    );
}

#[tokio::test]
async fn warm_requests_write_nothing() {
    let app = TestApp::start_on(None, &[]).await;
    let browser = app.signed_in(MAYA_UPN).await;
    let mut database = app.database().await;
    // SQLite changes this number whenever another connection commits a change.
    let mut version = async || -> i64 {
        let query = sqlx::query_scalar("PRAGMA data_version");
        query.fetch_one(&mut database).await.unwrap()
    };
    let before = version().await;
    for _ in 0..3 {
        app.pass_minutes(1);
        assert!(browser.is_signed_in().await);
    }
    assert_eq!(version().await, before);

    app.pass_minutes(5);
    assert!(browser.is_signed_in().await);
    assert_ne!(version().await, before);
}
