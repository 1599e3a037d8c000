//! Which saved template a person is shown.

use dayboard_sandbox::{
    Fault, GROUP_OF_50_ID, GROUP_OF_2000_ID, GROUP_OF_GROUPS_ID, KASIA_UPN, MAYA_UPN,
    NESTED_GROUP_ID, PRIYA_UPN, SAM_UPN, TENANT_ID,
};

use super::support::*;
use crate::replies::problem;

fn locked(mark: &str) -> String {
    marked(mark).replace("<template", "<template data-locked")
}

#[tokio::test]
async fn each_layer_beats_those_below_it() {
    let (app, site) = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    assert_eq!(shown(&maya, "/p/me").await, "built-in");

    let site_file = site.path().join("templates/look.html");
    std::fs::write(&site_file, marked("site")).unwrap();
    app.state.site.refresh().await;
    assert_eq!(shown(&maya, "/p/me").await, "site");

    save(&maya, "organisation/look", marked("organisation")).await;
    assert_eq!(shown(&maya, "/p/me").await, "organisation");

    for (id, mark) in [(GROUP_OF_2000_ID, "all"), (GROUP_OF_50_ID, "aurora")] {
        save(&maya, &format!("group:{id}/look"), marked(mark)).await;
    }
    assert_eq!(shown(&maya, "/p/me").await, "all");
    let groups = &app.state.storage.group_layers;
    groups.move_by(TENANT_ID, GROUP_OF_50_ID, -1).await.unwrap();
    assert_eq!(shown(&maya, "/p/me").await, "aurora");
    assert_eq!(shown(&maya, "/p/own").await, "page");

    save(&maya, "personal/look", marked("personal")).await;
    assert_eq!(shown(&maya, "/p/own").await, "personal");

    std::fs::write(&site_file, locked("locked in the site")).unwrap();
    app.state.site.refresh().await;
    assert_eq!(shown(&maya, "/p/own").await, "locked in the site");

    save(&maya, "organisation/look", locked("locked")).await;
    assert_eq!(shown(&maya, "/p/own").await, "locked");
}

#[tokio::test]
async fn a_personal_template_follows_each_change_and_outlasts_a_restart() {
    let (app, _site) = start(&[]).await;
    let (sam, maya) = (app.signed_in(SAM_UPN).await, app.signed_in(MAYA_UPN).await);
    for mark in ["first", "second"] {
        save(&sam, "personal/look", marked(mark)).await;
        assert_eq!(shown(&sam, "/p/me").await, mark);
    }
    // The same name and version, compiled in the same process.
    for _ in 0..2 {
        save(&maya, "personal/look", marked("maya's")).await;
    }
    assert_eq!(shown(&maya, "/p/me").await, "maya's");

    let _app = app.restart().await;
    assert_eq!(shown(&sam, "/p/me").await, "second");
    assert_eq!(delete(&sam, "personal/look").await.status, 204);
    assert_eq!(shown(&sam, "/p/me").await, "built-in");
}

#[tokio::test]
async fn a_warm_page_does_not_read_the_markup_again() {
    let (app, _site) = start(&[]).await;
    let sam = app.signed_in(SAM_UPN).await;
    save(&sam, "personal/look", marked("compiled")).await;
    assert_eq!(shown(&sam, "/p/me").await, "compiled");

    let blank = sqlx::query("UPDATE template_versions SET markup = ''");
    blank.execute(&mut app.database().await).await.unwrap();
    assert_eq!(shown(&sam, "/p/me").await, "compiled");
}

#[tokio::test]
async fn a_groups_file_reaches_its_members_only() {
    let (app, _site) = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    for (id, mark) in [(GROUP_OF_GROUPS_ID, "rigs"), (NESTED_GROUP_ID, "product")] {
        save(&maya, &format!("group:{id}/look"), marked(mark)).await;
    }
    // Maya and Kasia belong only by nesting, and Kasia's token has no room for her groups.
    for (upn, mark) in [
        (MAYA_UPN, "product"),
        (KASIA_UPN, "rigs"),
        (PRIYA_UPN, "built-in"),
    ] {
        assert_eq!(shown(&app.signed_in(upn).await, "/p/me").await, mark);
    }

    let groups = &app.state.storage.group_layers;
    let layers = groups.list(TENANT_ID).await.unwrap();
    let names: Vec<_> = layers.iter().map(|group| &group.name).collect();
    assert_eq!(names, ["Test rig operators", "Product"]);
    groups.remove(TENANT_ID, NESTED_GROUP_ID).await.unwrap();
    assert_eq!(shown(&maya, "/p/me").await, "built-in");
    let added = groups.add(TENANT_ID, NESTED_GROUP_ID, "Product");
    added.await.unwrap();
    assert_eq!(shown(&maya, "/p/me").await, "product");
}

#[tokio::test]
async fn membership_is_asked_for_only_when_a_group_has_a_layer_and_then_cached() {
    let (app, _site) = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, "organisation/look", marked("organisation")).await;
    assert_eq!(maya.get("/").await.status, 200);
    assert_eq!(membership_calls(&app), 0);

    let address = format!("group:{GROUP_OF_50_ID}/look");
    save(&maya, &address, marked("group")).await;
    for _ in 0..2 {
        assert_eq!(shown(&maya, "/p/me").await, "group");
    }
    assert_eq!(membership_calls(&app), 1);
}

#[tokio::test]
async fn a_page_goes_on_without_group_layers_when_membership_fails_or_hangs() {
    let failing = Fault {
        status: Some(403),
        ..Fault::default()
    };
    let hanging = Fault {
        delay_ms: Some(10_000),
        ..Fault::default()
    };
    for mut fault in [failing, hanging] {
        let (app, _site) = start(&[]).await;
        let maya = app.signed_in(MAYA_UPN).await;
        save(&maya, "organisation/look", marked("organisation")).await;
        let address = format!("group:{GROUP_OF_50_ID}/look");
        save(&maya, &address, marked("group")).await;
        fault.path_contains = "transitiveMemberOf".into();
        app.control.add_fault(fault).unwrap();
        assert_eq!(shown(&maya, "/p/me").await, "organisation");
    }
}

#[tokio::test]
async fn personal_templates_can_be_turned_off_and_are_kept_meanwhile() {
    let (app, _site) = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, "personal/look", marked("personal")).await;
    save(&maya, "organisation/look", marked("organisation")).await;

    let app = app.restart_with(|to| to.personal_templates = false).await;
    assert_eq!(shown(&maya, "/p/me").await, "organisation");
    problem(&get(&maya, "personal/look").await, 403);
    problem(&put(&maya, "personal/other", marked("other")).await, 403);

    let _app = app.restart_with(|to| to.personal_templates = true).await;
    assert_eq!(shown(&maya, "/p/me").await, "personal");
}

#[tokio::test]
async fn safe_mode_skips_saved_templates_in_one_browser_until_it_is_left() {
    let (app, _site) = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    let elsewhere = maya.copy();
    save(&maya, "personal/look", marked("personal")).await;
    save(&maya, "organisation/look", marked("organisation")).await;

    assert_eq!(shown(&maya, "/p/me?safe=1").await, "built-in");
    assert_eq!(shown(&maya, "/p/me").await, "built-in");
    assert_eq!(shown(&maya, "/p/own").await, "page");
    assert_eq!(shown(&elsewhere, "/p/me").await, "personal");
    assert_eq!(shown(&maya, "/p/me?safe=0").await, "personal");
    assert_eq!(shown(&maya, "/p/me").await, "personal");
}

#[tokio::test]
async fn a_file_that_the_settings_no_longer_allow_gives_way_and_can_still_be_read() {
    let (app, _site) = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    let mail = r#"«<mgt-get resource="/me/messages"><template>mail</template></mgt-get>»"#;
    let markup = marked("").replace("«»", mail);
    save(&maya, "personal/look", markup.clone()).await;
    save(&maya, "organisation/look", marked("organisation")).await;
    assert!(shown(&maya, "/p/me").await.contains("mail"));

    let narrow = dayboard_app::AllowedPaths::parse("/me").unwrap();
    let _app = app
        .restart_with(|to| to.allowed_paths = narrow.into())
        .await;
    assert_eq!(shown(&maya, "/p/me").await, "organisation");
    assert_eq!(get(&maya, "personal/look").await.body, markup);
    problem(&put(&maya, "personal/look", markup).await, 422);
}
