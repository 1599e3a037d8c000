//! The files that a release's commands wrote: a site folder and the terminal's token cache.

use std::fs;
use std::io::Write;

use dayboard_sandbox::{KASIA_UPN, MAYA_UPN};
use reqwest::Method;
use serde_json::Value;

use super::{read, releases, text_of};
use crate::harness::TestApp;
use crate::pages::between;
use crate::replies::json;
use crate::tools::support::Terminal;

#[tokio::test]
async fn what_init_wrote_passes_check_and_is_served() {
    for release in releases() {
        let (config, site) = (
            release.join("init/dayboard.toml"),
            release.join("init/site"),
        );
        let app = TestApp::start_with(&[("DAYBOARD_SITE", text_of(&site))]).await;
        let terminal = Terminal::of_operator(&app);
        let checked = terminal.run(&["check", "--config", text_of(&config)]).await;
        checked.assert_reports(0, &["1 page, 1 template file", "No problems found."]);
        assert_eq!(checked.errors, "");

        let maya = app.signed_in(MAYA_UPN).await;
        let team = maya.get("/p/team").await;
        // The greeting is a function in context.js, and the name is from Graph.
        let greetings = between(&team.body, "Good ", ", Maya.");
        assert!(
            matches!(greetings[..], ["morning" | "afternoon" | "evening"]),
            "{}",
            team.body
        );
        for text in ["Copy address", "/site.css", "/scripts/team.js"] {
            team.assert(200, text);
        }
        let card = format!("/cards/person/{}", dayboard_sandbox::MAYA_ID);
        maya.get(&card).await.assert(200, "Desk: ");
        for (address, file) in [
            ("/site.css", "site.css"),
            ("/scripts/team.js", "pages/team.js"),
            ("/assets/logo.svg", "assets/logo.svg"),
        ] {
            maya.get(address).await.assert(200, &read(site.join(file)));
        }
    }
}

#[tokio::test]
async fn the_terminals_accounts_stay_signed_in() {
    for release in releases() {
        let app = TestApp::start().await;
        let text = read(release.join("tokens.json"));
        let cache: Value = serde_json::from_str(&text).unwrap();
        for account in cache["accounts"].as_array().unwrap() {
            let [token, user] =
                ["refresh_token", "username"].map(|name| account[name].as_str().unwrap());
            app.control
                .register_refresh_token(token, user, false)
                .unwrap();
        }
        // Accounts belong to an authority, and each sandbox has a port of its own.
        let recorded_host = cache["accounts"][0]["authority_host"].as_str().unwrap();
        let text = text.replace(recorded_host, &format!("{}/", app.sandbox.authority_host()));
        let terminal = Terminal::of_user(&app);
        fs::create_dir_all(terminal.cache().parent().unwrap()).unwrap();
        // Only its owner can read a temporary file, as `token` demands.
        let mut file = tempfile::NamedTempFile::new_in(terminal.home.path()).unwrap();
        file.write_all(text.as_bytes()).unwrap();
        file.persist(terminal.cache()).unwrap();

        for user in [MAYA_UPN, KASIA_UPN] {
            assert_eq!(terminal.claims(&["--account", user]).await["upn"], user);
            // The cache has no token for this scope, so the refresh token is used on any date.
            let arguments = ["token", "--account", user, "--scope", "User.Read"];
            let token = terminal.run(&arguments).await.success();
            let (browser, me) = (
                app.browser(),
                format!("{}/v1.0/me", app.sandbox.graph_url()),
            );
            let profile = browser
                .send(browser.request(Method::GET, &me).bearer_auth(token))
                .await;
            assert_eq!(json(&profile)["userPrincipalName"], user);
        }
    }
}
