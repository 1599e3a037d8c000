use dayboard_sandbox::{CLIENT_ID, TENANT_ID};
use serde_json::{Value, json};

use super::support::Terminal;

/// The manifest, and the notes on what it leaves out.
async fn manifest(terminal: &Terminal) -> (Value, String) {
    let ended = terminal
        .run(&["manifest", "entra", "--out", "app.json"])
        .await;
    ended.success();
    let file = std::fs::read(terminal.home.path().join("app.json")).unwrap();
    (serde_json::from_slice(&file).unwrap(), ended.errors)
}

fn graph_permissions(app: &Value) -> &Vec<Value> {
    let graph = &app["requiredResourceAccess"][0];
    assert_eq!(
        graph["resourceAppId"],
        "00000003-0000-0000-c000-000000000000"
    );
    graph["resourceAccess"].as_array().unwrap()
}

#[tokio::test]
async fn the_registration_is_whole_and_repeatable_without_a_secret() {
    let terminal = Terminal::offline().with("DAYBOARD_PUBLIC_URL", "https://day.example");
    let (app, notes) = manifest(&terminal).await;
    assert_eq!(notes, "");
    let web = [
        "https://day.example/auth/callback",
        "https://day.example/auth/signed-out",
    ];
    for (pointer, expected) in [
        ("/signInAudience", json!("AzureADMyOrg")),
        ("/identifierUris", json!([format!("api://{CLIENT_ID}")])),
        ("/web/redirectUris/0", json!(web[0])),
        ("/web/redirectUris/1", json!(web[1])),
        (
            "/web/logoutUrl",
            json!("https://day.example/auth/frontchannel-logout"),
        ),
        ("/isFallbackPublicClient", json!(true)),
        ("/publicClient/redirectUris", json!(["http://localhost"])),
        (
            "/api/oauth2PermissionScopes/0/value",
            json!("access_as_user"),
        ),
        ("/appRoles/0/value", json!("Dayboard.Admin")),
    ] {
        assert_eq!(app.pointer(pointer), Some(&expected), "{pointer}");
    }
    assert_eq!(graph_permissions(&app).len(), 3 + 10);
    let own = &app["requiredResourceAccess"][1]["resourceAccess"][0];
    assert_eq!(own["id"], app["api"]["oauth2PermissionScopes"][0]["id"]);
    assert_eq!(manifest(&terminal).await.0, app);
}

#[tokio::test]
async fn it_follows_the_settings_and_names_what_it_leaves_out() {
    let terminal = Terminal::offline()
        .with("DAYBOARD_PUBLIC_URL", "http://localhost:3000")
        .with("AZURE_TENANT_ID", "organizations")
        .with("DAYBOARD_ALLOWED_TENANTS", TENANT_ID)
        .with("DAYBOARD_ALLOWED_ROLES", "Staff Chief")
        .with("DAYBOARD_ADMIN_ROLE", "Chief")
        .with("DAYBOARD_GRAPH_SCOPES", "user.read Notes.Read");
    let (app, notes) = manifest(&terminal).await;
    assert_eq!(app["signInAudience"], "AzureADMultipleOrgs");
    let roles = app["appRoles"].as_array().unwrap().iter();
    assert_eq!(
        Vec::from_iter(roles.map(|role| &role["value"])),
        ["Chief", "Staff"]
    );
    assert_eq!(graph_permissions(&app).len(), 3 + 1);
    assert!(app["web"]["logoutUrl"].is_null());
    assert!(notes.contains("Notes.Read is left out") && notes.contains("needs https"));

    let astray = terminal
        .run(&["manifest", "entra", "--out", "no/such.json"])
        .await;
    astray.assert_refused("cannot write no/such.json");
}

#[tokio::test]
async fn only_the_enabled_hosts_are_pre_authorised() {
    for (hosts, clients, uris) in [("power-apps", 0, 1), ("outlook", 3, 2), ("teams", 7, 2)] {
        let terminal = Terminal::offline()
            .with("DAYBOARD_PUBLIC_URL", "https://Day.example:8443")
            .with("DAYBOARD_POWER_APPS_ORIGINS", "https://crm.example")
            .with("DAYBOARD_EMBED_HOSTS", hosts);
        let (app, _) = manifest(&terminal).await;
        let listed = app["api"]["preAuthorizedApplications"].as_array().unwrap();
        assert_eq!(listed.len(), clients, "{hosts}");
        let expected = ["", "day.example:8443/"].map(|host| format!("api://{host}{CLIENT_ID}"));
        assert_eq!(app["identifierUris"], json!(expected[..uris]), "{hosts}");
    }
}

#[tokio::test]
async fn an_app_that_could_not_work_is_refused_and_the_old_file_kept() {
    for (url, version, reason) in [
        (
            "http://localhost:3000",
            "1.0.0",
            "opens only https addresses",
        ),
        (
            "https://day.example",
            "1.0.0",
            "to DAYBOARD_EMBED_HOSTS, here and on the server",
        ),
        ("https://day.example", "0.9.0", "from 1.0.0 on"),
        ("https://day.example", "1.02.0", "three numbers"),
    ] {
        let terminal = Terminal::offline().with("DAYBOARD_PUBLIC_URL", url);
        let file = terminal.home.path().join("app");
        std::fs::write(&file, "old").unwrap();
        for host in ["teams", "office", "outlook"] {
            let arguments = ["manifest", host, "--out", "app", "--app-version", version];
            let errors = terminal.run(&arguments).await.errors;
            assert!(errors.contains(reason), "{errors}");
        }
        assert_eq!(std::fs::read(&file).unwrap(), b"old");
    }
}

#[tokio::test]
async fn check_says_who_may_frame_each_host() {
    let terminal = Terminal::offline()
        .with("AZURE_CLIENT_SECRET", "unused")
        .with("DAYBOARD_PUBLIC_URL", "https://day.example")
        .with("DAYBOARD_EMBED_HOSTS", "teams")
        .with("DAYBOARD_TEAMS_ORIGINS", "https://chat.example");
    let ended = terminal.run(&["check"]).await;
    let rows = "Hosts          teams\nTeams          framed by https://chat.example\n";
    assert!(ended.success().contains(rows));
}

#[tokio::test]
async fn it_lists_the_permissions_of_the_features_that_are_on_and_no_others() {
    let with = |features: &str| {
        let terminal = Terminal::offline().with("DAYBOARD_PUBLIC_URL", "https://day.example");
        terminal.with("DAYBOARD_FEATURES", features)
    };
    let (app, _) = manifest(&with("send-mail")).await;
    assert_eq!(graph_permissions(&app).len(), 3 + 10 + 1);
    let mail_send = "e383f46e-2787-4529-855e-0e479a3ffac0";
    assert!(app.to_string().contains(mail_send));

    let (app, notes) = manifest(&with(&dayboard_app::Features::all().to_string())).await;
    assert_eq!((graph_permissions(&app).len(), &*notes), (3 + 10 + 14, ""));
}
