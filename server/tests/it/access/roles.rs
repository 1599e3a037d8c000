use dayboard_sandbox::{ADMIN_ROLE, Fault, MAYA_UPN, SettingsPatch, YOKO_UPN};

use crate::browser::Browser;
use crate::harness::TestApp;

fn make_the_only_admin(app: &TestApp, upn: &str) {
    app.change_sandbox(SettingsPatch {
        app_roles: Some([(upn.into(), vec![ADMIN_ROLE.into()])].into()),
        ..SettingsPatch::default()
    });
}

async fn is_admin(browser: &Browser) -> bool {
    let page = browser.get_once("/api/v1/templates/organisation").await;
    assert!(matches!(page.status, 200 | 403), "{page:?}");
    page.status == 200
}

#[tokio::test]
async fn admin_rights_follow_the_roles_of_the_latest_renewal() {
    let app = TestApp::start().await;
    let (maya, yoko) = (app.signed_in(MAYA_UPN).await, app.signed_in(YOKO_UPN).await);
    make_the_only_admin(&app, YOKO_UPN);
    assert!(is_admin(&maya).await && !is_admin(&yoko).await);
    app.pass_minutes(56);
    assert!(!is_admin(&maya).await && is_admin(&yoko).await);

    // Where there is no renewal to make, and then where none can be made.
    let other = app.another_instance().await;
    assert!(!is_admin(&other.serving(&maya)).await);
    let outage = Fault {
        path_contains: "/token".into(),
        status: Some(503),
        ..Fault::default()
    };
    app.control.add_fault(outage).unwrap();
    app.pass_minutes(61);
    let _app = app.restart().await;
    assert!(!is_admin(&maya).await && is_admin(&yoko).await);
}

#[tokio::test]
async fn a_withdrawn_role_ends_the_session_at_its_next_renewal() {
    let app = TestApp::start_with(&[("DAYBOARD_ALLOWED_ROLES", ADMIN_ROLE)]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    make_the_only_admin(&app, YOKO_UPN);
    assert!(maya.is_signed_in().await);
    app.pass_minutes(56);
    maya.get("/mail")
        .await
        .assert(403, "limited to certain people");
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}
