//! What a page hands to the browser and takes back.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_graph::UserKey;
use dayboard_sandbox::{MAYA_ID, MAYA_UPN, SAM_ID, TENANT_ID};

use crate::harness::TestApp;

#[tokio::test]
async fn sealed_bytes_open_only_for_their_owner_and_stored_tokens_never_do() {
    let app = TestApp::start().await;
    let user = |id: &str| UserKey {
        tenant_id: TENANT_ID.into(),
        object_id: id.into(),
    };
    let (maya, sam) = (user(MAYA_ID), user(SAM_ID));

    let sealed = app.state.pages.seal(&maya, b"\xff state").unwrap();
    assert_eq!(
        app.state.pages.unseal(&maya, &sealed).unwrap(),
        b"\xff state"
    );
    assert_eq!(app.state.pages.unseal(&sam, &sealed), None);
    assert_eq!(app.state.pages.unseal(&maya, &sealed[4..]), None);

    app.signed_in(MAYA_UPN).await;
    let stored = sqlx::query_scalar("SELECT sealed FROM session_tokens");
    let tokens: Vec<u8> = stored.fetch_one(&mut app.database().await).await.unwrap();
    assert_eq!(
        app.state
            .pages
            .unseal(&maya, &URL_SAFE_NO_PAD.encode(tokens)),
        None
    );
}
