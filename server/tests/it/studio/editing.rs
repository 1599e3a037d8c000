use dayboard_sandbox::SIOBHAN_UPN;

use super::{DESK, in_editor, submit, texts};
use crate::harness::TestApp;

const EDITOR: &str = "/studio/edit?layer=personal&name=mine";
const BREAKS_OUT: &str = "\n\n</textarea></TEXTAREA ><script id=\"out\">1</script><!--s-1-o--> &amp; &lt; \"é😀\" \t\n\n";

#[tokio::test]
async fn any_text_stays_in_the_field_and_comes_back_exactly() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    let as_posted = BREAKS_OUT.replace('\n', "\r\n");

    let previewed = submit(&browser, "preview", "", &as_posted).await;
    let refused = submit(&browser, "save", "", &as_posted).await;
    let resumed = browser.get(EDITOR).await;
    let signed_out = submit(&app.browser(), "save", "", &as_posted).await;

    for (page, status) in [
        (previewed, 200),
        (refused, 422),
        (resumed, 200),
        (signed_out, 401),
    ] {
        assert_eq!(page.status, status);
        assert_eq!(in_editor(&page), BREAKS_OUT);
        assert!(texts(&page.body, "id", "out").is_empty());
    }
}

#[tokio::test]
async fn saved_text_comes_back_exactly() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    let markup = format!("\n  <!-- </textarea> &amp; -->\n{DESK}\n ");

    let saved = browser
        .follow(submit(&browser, "save", "", &markup).await)
        .await;

    saved.assert(200, "Saved as version 1");
    assert_eq!(in_editor(&saved), markup);
    assert_eq!(browser.get("/studio/export?name=mine").await.body, markup);
}

#[tokio::test]
async fn a_preview_shows_the_draft_and_keeps_it_until_it_is_discarded() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;

    let previewed = submit(&browser, "preview", "", DESK).await;
    assert_eq!(texts(&previewed.body, "class", "db-line1")[0], "Desk");
    assert!(!browser.get("/people").await.body.contains(">Desk<"));
    browser.get("/studio").await.assert(200, "Draft, not saved");
    browser
        .get(EDITOR)
        .await
        .assert(200, "This is your unsaved draft");

    submit(&browser, "discard", "", DESK).await;
    assert_ne!(in_editor(&browser.get(EDITOR).await), DESK);
}

#[tokio::test]
async fn a_draft_without_changes_does_not_hide_a_later_version() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    submit(&browser, "save", "", DESK).await;
    submit(&browser, "save", "1", "later").await;

    submit(&browser, "preview", "1", DESK).await;

    assert_eq!(in_editor(&browser.get(EDITOR).await), "later");
}

#[tokio::test]
async fn a_stale_save_is_refused_with_both_texts() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    submit(&browser, "save", "", "first").await;
    submit(&browser, "save", "1", "theirs").await;

    for based_on in ["1", ""] {
        let refused = submit(&browser, "save", based_on, "mine").await;
        refused.assert(409, "This file changed while you were editing");
        assert_eq!(in_editor(&refused), "mine");
        assert_eq!(texts(&refused.body, "id", "studio-theirs"), ["theirs"]);
        assert_eq!(texts(&refused.body, "data-line", "1"), ["theirs", "mine"]);
    }
    assert_eq!(browser.get("/studio/export?name=mine").await.body, "theirs");
}

#[tokio::test]
async fn a_bad_name_or_too_much_text_is_explained_and_loses_nothing() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;

    let form = [("name", "../x"), ("intent", "save"), ("markup", DESK)];
    let badly_named = browser.post("/studio/edit", &form).await;
    badly_named.assert(400, "A name has 1 to 64 characters");
    assert_eq!(in_editor(&badly_named), DESK);

    let long = "x".repeat(300_000);
    let too_large = submit(&browser, "save", "", &long).await;
    too_large.assert(413, "at most 256 KB");
    assert_eq!(in_editor(&too_large), long);
}

#[tokio::test]
async fn a_new_file_with_a_taken_name_spoils_neither_text() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    submit(&browser, "save", "", DESK).await;
    submit(&browser, "preview", "1", "unsaved").await;

    assert_eq!(submit(&browser, "save", "", "new").await.status, 409);
    let refused = submit(&browser, "preview", "", "new").await;
    refused.assert(409, "already a file with this name");
    assert_eq!(in_editor(&refused), "new");
    assert_eq!(
        in_editor(&browser.get("/studio/edit?name=mine").await),
        "unsaved"
    );
}
