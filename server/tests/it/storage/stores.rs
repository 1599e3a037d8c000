//! The queries, and their rules under racing requests.

use dayboard_app::Layer;
use dayboard_sandbox::{MAYA_ID, MAYA_UPN, TENANT_ID};
use dayboard_storage::{DRAFTS_KEPT, MOST_FILES_IN_A_LAYER};
use futures::future::join_all;
use reqwest::Method;

use super::{LOOK, run_sql};
use crate::harness::TestApp;
use crate::saved::support::{column, put, request, save, user};

on_both!(
    racing_saves_each_get_a_version,
    of_racing_saves_on_one_version_one_wins,
    racing_saves_cannot_pass_a_layers_limit,
    racing_drafts_leave_the_latest_few,
    racing_groups_each_get_a_place,
    nul_is_stored_as_the_replacement_character,
    names_sort_by_their_bytes,
);

async fn racing_saves_each_get_a_version(app: TestApp) {
    let (other, here) = (app.another_instance().await, app.signed_in(MAYA_UPN).await);
    let browsers = [&here, &other.serving(&here)];
    join_all((0..12).map(|n| save(browsers[n % 2], LOOK, n.to_string()))).await;
    let versions = column(&here, "personal/look/versions", "version").await;
    assert_eq!(versions, (1..=12).rev().collect::<Vec<_>>());
}

async fn of_racing_saves_on_one_version_one_wins(app: TestApp) {
    let (other, here) = (app.another_instance().await, app.signed_in(MAYA_UPN).await);
    let browsers = [&here, &other.serving(&here)];
    save(&here, LOOK, "first").await;
    for version in 1..=3 {
        let replies = join_all((0..8).map(|n| {
            let request = request(browsers[n % 2], Method::PUT, LOOK).body(n.to_string());
            browsers[n % 2].send(request.header("if-match", format!("\"{version}\"")))
        }));
        let mut statuses: Vec<_> = replies.await.iter().map(|reply| reply.status).collect();
        statuses.sort_unstable();
        assert_eq!(statuses, [200, 412, 412, 412, 412, 412, 412, 412]);
    }
}

async fn racing_saves_cannot_pass_a_layers_limit(app: TestApp) {
    let (other, here) = (app.another_instance().await, app.signed_in(MAYA_UPN).await);
    let browsers = [&here, &other.serving(&here)];
    let rows = (1..MOST_FILES_IN_A_LAYER)
        .map(|n| format!("('{TENANT_ID}', 'personal:{MAYA_ID}', 'old-{n}', 1, 0, 0)"));
    let rows = rows.collect::<Vec<_>>().join(", ");
    run_sql(&app, &format!("INSERT INTO template_files VALUES {rows}")).await;
    let replies = (0..8).map(async |n| {
        put(browsers[n % 2], &format!("personal/new-{n}"), "x")
            .await
            .status
    });
    let mut statuses = join_all(replies).await;
    statuses.sort_unstable();
    assert_eq!(statuses, [201, 409, 409, 409, 409, 409, 409, 409]);
}

async fn racing_drafts_leave_the_latest_few(app: TestApp) {
    let (drafts, maya, layer) = (&app.state.storage.drafts, user(MAYA_ID), Layer::Personal);
    let draft = async |name: String| drafts.put(&maya, &layer, &name, "x", None).await.unwrap();
    draft("oldest".into()).await;
    join_all((0..DRAFTS_KEPT + 5).map(|n| draft(n.to_string()))).await;
    draft("newest".into()).await;
    let kept = drafts.of_new_files(&maya, &layer).await.unwrap();
    assert_eq!(kept.len(), DRAFTS_KEPT as usize);
    assert!(kept.contains(&"newest".into()) && !kept.contains(&"oldest".into()));
}

async fn racing_groups_each_get_a_place(app: TestApp) {
    let groups = &app.state.storage.group_layers;
    let add = async |n: u8| {
        groups
            .add(TENANT_ID, &n.to_string(), "A group")
            .await
            .unwrap()
    };
    join_all((0..12).map(add)).await;
    let places = sqlx::query_scalar("SELECT position FROM group_layers ORDER BY position");
    let places: Vec<i64> = places.fetch_all(&mut app.database().await).await.unwrap();
    assert_eq!(places, (0..12).collect::<Vec<_>>());
}

async fn nul_is_stored_as_the_replacement_character(app: TestApp) {
    let maya = app.signed_in(MAYA_UPN).await;
    let (drafts, author, layer) = (&app.state.storage.drafts, user(MAYA_ID), Layer::Personal);
    drafts
        .put(&author, &layer, "look", "a\0b", None)
        .await
        .unwrap();
    let draft = drafts.get(&author, &layer, "look").await.unwrap();
    assert_eq!(draft.unwrap().markup, "a\u{fffd}b");
    app.state
        .storage
        .group_layers
        .add(TENANT_ID, "id", "c\0d")
        .await
        .unwrap();
    let groups = app
        .state
        .storage
        .group_layers
        .list(TENANT_ID)
        .await
        .unwrap();
    assert_eq!(groups[0].name, "c\u{fffd}d");
    let logout = maya.get("/auth/frontchannel-logout?sid=%00&iss=%00").await;
    logout.assert(200, "Signed out");
}

async fn names_sort_by_their_bytes(app: TestApp) {
    let maya = app.signed_in(MAYA_UPN).await;
    for name in ["ab", "a_c", "A-d", "a1"] {
        save(&maya, &format!("personal/{name}"), "x").await;
    }
    assert_eq!(
        column(&maya, "personal", "name").await,
        ["a-d", "a1", "a_c", "ab"]
    );
}
