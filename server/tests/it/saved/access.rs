//! Who may open and change which layer.

use dayboard_sandbox::{
    GROUP_OF_50_ID, GROUP_OF_GROUPS_ID, KASIA_UPN, MAYA_ID, MAYA_UPN, SAM_ID, SAM_UPN,
};
use reqwest::Method;

use super::support::*;
use crate::harness::TestApp;
use crate::replies::problem;

const OPERATIONS: [(Method, &str); 8] = [
    (Method::GET, ""),
    (Method::GET, "/look"),
    (Method::GET, "/absent"),
    (Method::GET, "/look/versions"),
    (Method::GET, "/look/versions/1"),
    (Method::PUT, "/look"),
    (Method::PUT, "/absent"),
    (Method::DELETE, "/look"),
];

#[tokio::test]
async fn someone_who_is_no_admin_gets_403_on_shared_layers_even_as_a_member() {
    let app = TestApp::start().await;
    let (maya, sam) = (app.signed_in(MAYA_UPN).await, app.signed_in(SAM_UPN).await);
    for layer in ["organisation".into(), format!("group:{GROUP_OF_50_ID}")] {
        save(&maya, &format!("{layer}/look"), marked("shared")).await;
        for (method, rest) in OPERATIONS {
            let request = request(&sam, method, &format!("{layer}{rest}"));
            problem(&sam.send(request.body(marked("sam's"))).await, 403);
        }
        let head = request(&sam, Method::HEAD, &format!("{layer}/look"));
        assert_eq!(sam.send(head).await.status, 403);
        assert_eq!(column(&maya, &layer, "version").await, [1]);
    }
}

#[tokio::test]
async fn nobody_reaches_another_persons_files_or_history_not_even_an_admin() {
    let app = TestApp::start().await;
    let (maya, sam) = (app.signed_in(MAYA_UPN).await, app.signed_in(SAM_UPN).await);
    for (owner, owner_id, other) in [(&sam, SAM_ID, &maya), (&maya, MAYA_ID, &sam)] {
        let name = format!("of-{owner_id}");
        save(owner, &format!("personal/{name}"), marked("private")).await;
        assert!(!get(other, "personal").await.body.contains(&name));
        for layer in [
            "personal".into(),
            format!("personal:{owner_id}"),
            format!("personal%3A{owner_id}"),
        ] {
            for rest in ["", "/versions", "/versions/1"] {
                problem(&get(other, &format!("{layer}/{name}{rest}")).await, 404);
            }
            problem(&delete(other, &format!("{layer}/{name}")).await, 404);
        }
        assert_eq!(column(owner, "personal", "name").await, [name]);
    }
    problem(
        &get(&maya, &format!("group:{SAM_ID}/of-{SAM_ID}")).await,
        404,
    );
}

#[tokio::test]
async fn someone_signed_out_gets_401_and_no_redirect() {
    let app = TestApp::start().await;
    let nobody = app.browser();
    for (method, rest) in OPERATIONS {
        let request = request(&nobody, method, &format!("personal{rest}"));
        let request = request.header("sec-fetch-dest", "document");
        problem(&nobody.send(request).await, 401);
    }
}

#[tokio::test]
async fn the_settings_name_the_admins_by_role_or_by_group() {
    let app = TestApp::start_with(&[
        ("DAYBOARD_ADMIN_ROLE", "Intranet.Editor"),
        ("DAYBOARD_ADMIN_GROUPS", GROUP_OF_GROUPS_ID),
    ])
    .await;
    for (upn, status) in [(MAYA_UPN, 403), (SAM_UPN, 403), (KASIA_UPN, 201)] {
        let person = app.signed_in(upn).await;
        let reply = put(&person, "organisation/look", marked("shared")).await;
        assert_eq!(reply.status, status, "{upn}");
    }
}

#[tokio::test]
async fn while_membership_cannot_be_read_only_the_role_makes_an_admin() {
    let app = TestApp::start_with(&[("DAYBOARD_ADMIN_GROUPS", GROUP_OF_GROUPS_ID)]).await;
    let (maya, kasia) = (
        app.signed_in(MAYA_UPN).await,
        app.signed_in(KASIA_UPN).await,
    );
    app.fail("transitiveMemberOf", 403, 100);
    save(&maya, "organisation/look", marked("shared")).await;
    save(&kasia, "personal/look", marked("own")).await;
    assert_eq!(membership_calls(&app), 0);
    problem(&get(&kasia, "organisation/look").await, 403);
    assert_eq!(membership_calls(&app), 1);
}
