//! Changing and losing the secret key.

use dayboard_config::Config;
use dayboard_sandbox::{MAYA_ID, MAYA_UPN, YOKO_UPN};

use super::{LOOK, command_of_server, expect, mark_shown};
use crate::harness::TestApp;
use crate::saved::support::{marked, save};

const OLD: &str = "the old key, which is long enough too";
const NEW: &str = "the new key, which is long enough too";

on_both!(
    a_rolling_change_of_key_signs_nobody_out,
    reencrypting_with_the_wrong_key_fails_and_harms_nothing,
    a_lost_key_signs_people_out_and_loses_no_template,
    tokens_moved_to_another_persons_row_are_useless,
);

fn keys(secret: &'static str, fallback: Option<&'static str>) -> impl FnOnce(&mut Config) {
    move |config| {
        config.secret_key = Some(secret.into());
        config.fallback_secret_key = fallback.map(Into::into);
    }
}

async fn a_rolling_change_of_key_signs_nobody_out(app: TestApp) {
    let app = app.restart_with(keys(OLD, Some(NEW))).await;
    let other = app.another_instance_with(keys(NEW, Some(OLD))).await;
    let (maya, yoko) = (app.signed_in(MAYA_UPN).await, app.browser());
    let yoko_there = other.serving(&yoko);
    yoko_there.sign_in(YOKO_UPN).await;
    yoko.cookies.lock().clone_from(&yoko_there.cookies.lock());
    assert!(other.serving(&maya).is_signed_in().await && yoko.is_signed_in().await);

    let app = app.restart_with(keys(NEW, Some(OLD))).await;
    let mut reencrypt = command_of_server(&app, &["reencrypt"]);
    expect(&mut reencrypt, 1, "DAYBOARD_FALLBACK_SECRET_KEY is not set").await;
    reencrypt.env("DAYBOARD_FALLBACK_SECRET_KEY", OLD);
    expect(
        &mut reencrypt,
        0,
        "Re-encrypted: 2. Already under the secret key: 2.",
    )
    .await;
    expect(
        &mut reencrypt,
        0,
        "Re-encrypted: 0. Already under the secret key: 4.",
    )
    .await;

    let app = app.restart_with(keys(NEW, None)).await;
    maya.get_once("/mail").await.assert(200, "Holiday cover");
    assert!(yoko.is_signed_in().await);
    let _app = app.restart_with(keys(OLD, None)).await;
    assert!(!maya.is_signed_in().await);
}

async fn reencrypting_with_the_wrong_key_fails_and_harms_nothing(app: TestApp) {
    let maya = app.signed_in(MAYA_UPN).await;
    let mut reencrypt = command_of_server(&app, &["reencrypt"]);
    reencrypt.envs([
        ("DAYBOARD_SECRET_KEY", NEW),
        ("DAYBOARD_FALLBACK_SECRET_KEY", OLD),
    ]);
    expect(&mut reencrypt, 1, "open with neither key: 2").await;
    let _app = app.restart().await;
    assert!(maya.is_signed_in().await);
}

async fn a_lost_key_signs_people_out_and_loses_no_template(app: TestApp) {
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, LOOK, marked("kept")).await;
    let _app = app.restart_with(keys(NEW, None)).await;
    assert!(!maya.is_signed_in().await);
    maya.sign_in(MAYA_UPN).await;
    assert_eq!(mark_shown(&maya).await, "kept");
}

async fn tokens_moved_to_another_persons_row_are_useless(app: TestApp) {
    let (maya, yoko) = (app.signed_in(MAYA_UPN).await, app.signed_in(YOKO_UPN).await);
    sqlx::query("UPDATE session_tokens SET sealed = (SELECT sealed FROM session_tokens WHERE object_id = $1)")
        .bind(MAYA_ID)
        .execute(&mut app.database().await)
        .await
        .unwrap();
    let _app = app.restart().await;
    assert!(maya.is_signed_in().await);
    assert!(!yoko.is_signed_in().await);
}
