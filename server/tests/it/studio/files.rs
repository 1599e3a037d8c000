use dayboard_sandbox::SIOBHAN_UPN;
use reqwest::{Method, header};

use super::{DESK, in_editor, submit, texts};
use crate::{
    browser::{Browser, Page},
    harness::TestApp,
};

async fn import(app: &TestApp, browser: &Browser, file_name: &str, content: &[u8]) -> Page {
    let head = format!(
        "--edge\r\nContent-Disposition: form-data; name=\"file\"; filename=\"{file_name}\"\r\n\r\n"
    );
    let request = browser
        .request(Method::POST, "/studio/import?layer=personal")
        .header(header::ORIGIN, &app.address)
        .header(header::CONTENT_TYPE, "multipart/form-data; boundary=edge")
        .body([head.as_bytes(), content, b"\r\n--edge--\r\n"].concat());
    browser.follow(browser.send(request).await).await
}

#[tokio::test]
async fn an_import_opens_as_a_draft_however_it_was_encoded() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    let from_windows = "\u{feff}<p>Malmö</p>\r\n\r\n<p>2</p>\r\n";
    let in_utf16: Vec<_> = from_windows
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();

    for (file, content, name) in [
        ("My Card (2).html", from_windows.as_bytes(), "my-card-2"),
        ("名前.html", &in_utf16, "imported"),
    ] {
        let page = import(&app, &browser, file, content).await;
        assert_eq!(in_editor(&page), "<p>Malmö</p>\n\n<p>2</p>\n");
        assert!(page.url.as_str().ends_with(&format!("name={name}")));
        assert_eq!(
            browser
                .get(&format!("/studio/export?name={name}"))
                .await
                .status,
            404
        );
    }
    import(&app, &browser, "a.html", b"PK\x03\x04\0\0")
        .await
        .assert(400, "not text");
    import(&app, &browser, "", b"")
        .await
        .assert(400, "Choose an .html file");
}

#[tokio::test]
async fn a_file_whose_name_cannot_be_read_is_imported() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    let page = import(&app, &browser, r"unclosed\", b"<p>kept</p>").await;
    assert_eq!(in_editor(&page), "<p>kept</p>");
}

#[tokio::test]
async fn an_export_is_a_download() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    submit(&browser, "save", "", DESK).await;

    let export = browser.get("/studio/export?layer=personal&name=mine").await;

    assert_eq!(
        export.header("content-disposition"),
        "attachment; filename=\"mine.html\""
    );
    assert_eq!(export.body, DESK);
}

#[tokio::test]
async fn a_deleted_file_can_be_restored_as_a_new_version() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    submit(&browser, "save", "", "one").await;
    submit(&browser, "save", "1", "two").await;
    let delete = async |based_on| {
        browser
            .post(
                "/studio/delete",
                &[("name", "mine"), ("based_on", based_on)],
            )
            .await
    };
    assert_eq!(delete("1").await.status, 409);
    browser
        .follow(delete("2").await)
        .await
        .assert(200, "mine.html: deleted");

    let history = browser.get("/studio/history?name=mine&version=2").await;
    assert_eq!(texts(&history.body, "data-line", "1"), ["one", "two"]);
    assert!(texts(&history.body, "class", "db-studio-versions")[0].contains("Siobhán O'Neil"));

    let restored = browser
        .post("/studio/restore", &[("name", "mine"), ("version", "1")])
        .await;
    let restored = browser.follow(restored).await;
    restored.assert(200, "Saved as version 4");
    assert_eq!(in_editor(&restored), "one");
}

#[tokio::test]
async fn an_import_takes_a_free_name_that_is_not_too_long() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    let file = format!("{}.html", "a".repeat(70));
    for name in ["a".repeat(64), "a".repeat(62) + "-2", "a".repeat(62) + "-3"] {
        import(&app, &browser, &file, name.as_bytes()).await;
        let draft = browser.get(&format!("/studio/edit?name={name}")).await;
        assert_eq!(in_editor(&draft), name);
    }
}
