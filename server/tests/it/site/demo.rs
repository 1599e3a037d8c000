//! The demo's gallery, and a site in its place.

use dayboard_sandbox::MAYA_UPN;

use super::folder::{Folder, about_me};
use super::text::visible_text;
use crate::binary::{Process, dayboard};
use crate::browser::Browser;

async fn demo(folder: &Folder, options: &[&str]) -> (Process, Browser) {
    let arguments = [
        &["demo", "--listen", "127.0.0.1:0", "--data-dir", ".data"],
        options,
    ]
    .concat();
    let mut demo = Process::start(&mut dayboard(folder.path(), &arguments));
    demo.line_after("Sandbox tenant: ").await;
    let address = demo.line_after("Dayboard demo: ").await;
    let browser = Browser::new(&address, &address);
    browser.sign_in(MAYA_UPN).await;
    (demo, browser)
}

#[tokio::test]
async fn the_gallery_shows_each_example_beside_its_source() {
    let folder = Folder::with(&[]);
    let (_demo, browser) = demo(&folder, &[]).await;
    let index = browser.get("/p/gallery").await.body;
    let navigation = visible_text(&browser.get("/settings").await.body, "nav");
    assert!(
        navigation.contains("Gallery") && !navigation.contains("Named templates"),
        "{navigation}"
    );

    for (name, in_result) in [
        ("toolkit-page", "Maya Lindqvist"),
        ("cascade", "Aurora launch check-in"),
        ("loops", "of the latest 6 are unread"),
        ("converters", "M – "),
        ("events", "Nobody yet."),
        ("named-templates", "Maya Lindqvist"),
        ("mail-and-members", "Aisha Mensah"),
        ("flows", "Book a room"),
        ("account", "Hello, Maya"),
    ] {
        let path = format!("/p/{name}");
        assert!(index.contains(&path), "{path}");
        let page = browser.get(&path).await.body;
        let text = visible_text(&page, "main");
        assert!(text.contains(in_result), "no {in_result} in {text}");

        let file = format!("{}/demo/{name}.html", env!("CARGO_MANIFEST_DIR"));
        let source = std::fs::read_to_string(file).unwrap();
        assert_eq!(
            visible_text(&page, "pre"),
            source.split_whitespace().collect::<Vec<_>>().join(" ")
        );
    }
}

#[cfg(unix)]
#[tokio::test]
async fn a_site_replaces_the_gallery_and_its_faults_are_logged() {
    let site = Folder::with(&[("pages/a.html", &format!("Ours\n{}", about_me("{{ a b }}")))]);
    let (demo, browser) = demo(&site, &["--site", "."]).await;
    browser.get("/p/a").await.assert(200, "Ours");
    assert_eq!(browser.get("/p/gallery").await.status, 404);
    let log = demo.terminate().await;
    assert!(log.contains("pages/a.html:2:"), "{log}");
}
