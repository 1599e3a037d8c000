//! Each limit, from just inside and just outside.

use dayboard_sandbox::{MAYA_UPN, SAM_UPN};
use futures::future::join_all;
use reqwest::Method;

use super::support::*;
use crate::harness::TestApp;
use crate::replies::problem;

#[tokio::test]
async fn a_name_has_at_most_64_characters_and_a_file_256_kb() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    let address = |length| format!("personal/{}", "n".repeat(length));
    save(&sam, &address(64), "text").await;
    problem(&put(&sam, &address(65), "text").await, 400);

    let largest = "x".repeat(256 * 1024);
    save(&sam, "personal/large", largest.clone()).await;
    let too_large = put(&sam, "personal/large", largest + "x").await;
    assert!(problem(&too_large, 413).to_string().contains("256 KB"));

    // Only declared: the server hangs up on a body that it has refused.
    let huge =
        request(&sam, Method::PUT, "personal/large").header("content-length", 1024 * 1024 + 1);
    let refused = sam.send(huge).await;
    assert!(problem(&refused, 413).to_string().contains("1 MB"));
}

#[tokio::test]
async fn a_layer_holds_200_files_however_saves_race() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    for number in 0..199 {
        save(&sam, &format!("personal/{number}"), "text").await;
    }
    let racers = ["personal/a", "personal/b", "personal/c"].map(|file| put(&sam, file, "text"));
    let mut replies = join_all(racers).await;
    replies.sort_by_key(|reply| reply.status);
    assert_eq!(replies[0].status, 201);
    for refused in &replies[1..] {
        assert!(problem(refused, 409).to_string().contains("200"));
    }

    save(&sam, "personal/0", "a change needs no room").await;
    save(&app.signed_in(MAYA_UPN).await, "personal/d", "text").await;
    delete(&sam, "personal/0").await;
    save(&sam, "personal/d", "text").await;
    assert_eq!(column(&sam, "personal", "name").await.len(), 200);
}

#[tokio::test]
async fn the_last_100_versions_are_kept() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    for number in 1..=101 {
        save(&sam, "personal/look", format!("text {number}")).await;
    }
    let kept = column(&sam, "personal/look/versions", "version").await;
    assert_eq!(kept, Vec::from_iter((2..=101).rev()));
    problem(&get(&sam, "personal/look/versions/1").await, 404);
    assert_eq!(get(&sam, "personal/look/versions/2").await.body, "text 2");
}

#[tokio::test]
async fn the_last_200_deleted_files_keep_their_history_and_all_keep_their_count() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    for number in 0..=200 {
        let file = format!("personal/{number}");
        save(&sam, &file, "text").await;
        assert_eq!(delete(&sam, &file).await.status, 204);
    }
    problem(&get(&sam, "personal/0/versions").await, 404);
    assert_eq!(column(&sam, "personal/1/versions", "version").await, [2, 1]);
    assert_eq!(
        put(&sam, "personal/0", "text").await.header("etag"),
        "\"3\""
    );
}

#[tokio::test]
async fn a_layer_holds_2_mb() {
    let app = TestApp::start().await;
    let sam = app.signed_in(SAM_UPN).await;
    let largest = "x".repeat(256 * 1024);
    for number in [0, 1, 2, 3, 4, 5, 6, 7, 0] {
        save(&sam, &format!("personal/{number}"), largest.clone()).await;
    }
    assert!(
        problem(&put(&sam, "personal/8", "x").await, 409)
            .to_string()
            .contains("2 MB")
    );
}
