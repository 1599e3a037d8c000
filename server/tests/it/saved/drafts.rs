use dayboard_app::Layer;
use dayboard_sandbox::{GROUP_OF_GROUPS_ID, MAYA_ID, MAYA_UPN, SAM_ID, SAM_UPN};
use dayboard_storage::DRAFTS_KEPT;

use super::support::*;
use crate::harness::TestApp;
use crate::replies::problem;

async fn draft(app: &TestApp, owner: &str, layer: &Layer, name: &str) {
    let (owner, markup) = (user(owner), marked("draft"));
    let put = app
        .state
        .storage
        .drafts
        .put(&owner, layer, name, &markup, None);
    put.await.unwrap();
}

#[tokio::test]
async fn a_draft_shows_to_its_owner_only_and_ends_when_its_text_is_saved() {
    let (app, _site) = start(&[]).await;
    let (sam, maya) = (app.signed_in(SAM_UPN).await, app.signed_in(MAYA_UPN).await);
    save(&sam, "personal/look", marked("saved")).await;
    draft(&app, SAM_ID, &Layer::Personal, "look").await;

    let preview = "/p/me?draft=personal/look";
    assert_eq!(shown(&sam, preview).await, "draft");
    assert_eq!(shown(&sam, "/p/me").await, "saved");
    assert_eq!(shown(&maya, preview).await, "built-in");
    let spelt_out = format!("/p/me?draft=personal:{SAM_ID}/look");
    assert_eq!(shown(&maya, &spelt_out).await, "built-in");

    problem(&put(&sam, "personal/look", "<script></script>").await, 422);
    assert_eq!(shown(&sam, preview).await, "draft");
    save(&sam, "personal/look", marked("other text")).await;
    assert_eq!(shown(&sam, preview).await, "draft");
    assert_eq!(shown(&sam, &format!("{preview}&safe=1")).await, "built-in");
    sam.get("/p/me?safe=0").await;

    save(&sam, "personal/look", marked("draft")).await;
    save(&sam, "personal/look", marked("saved again")).await;
    assert_eq!(shown(&sam, preview).await, "saved again");
}

#[tokio::test]
async fn a_draft_for_a_shared_layer_takes_that_layers_place_for_its_author_alone() {
    let (app, _site) = start(&[]).await;
    let (sam, maya) = (app.signed_in(SAM_UPN).await, app.signed_in(MAYA_UPN).await);
    save(&maya, "organisation/look", marked("organisation")).await;
    let group = Layer::Group(GROUP_OF_GROUPS_ID.into());
    draft(&app, MAYA_ID, &group, "look").await;

    let preview = format!("/p/me?draft={group}/look");
    assert_eq!(shown(&maya, &preview).await, "draft");
    assert_eq!(shown(&sam, &preview).await, "organisation");
    // As if he had been an admin when he typed it.
    draft(&app, SAM_ID, &group, "look").await;
    assert_eq!(shown(&sam, &preview).await, "organisation");

    save(&maya, "personal/look", marked("personal")).await;
    assert_eq!(shown(&maya, &preview).await, "personal");
}

#[tokio::test]
async fn only_a_persons_latest_drafts_are_kept() {
    let app = TestApp::start().await;
    draft(&app, MAYA_ID, &Layer::Personal, "1").await;
    for number in (0..DRAFTS_KEPT).chain([0, DRAFTS_KEPT]) {
        draft(&app, SAM_ID, &Layer::Personal, &number.to_string()).await;
    }
    for (owner, name, is_kept) in [
        (SAM_ID, "0", true),
        (SAM_ID, "1", false),
        (SAM_ID, "2", true),
        (MAYA_ID, "1", true),
    ] {
        let owner = user(owner);
        let found = app
            .state
            .storage
            .drafts
            .get(&owner, &Layer::Personal, name)
            .await;
        assert_eq!(found.unwrap().is_some(), is_kept, "{name}");
    }
}
