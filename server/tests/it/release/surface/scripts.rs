//! The names in the styles and scripts that a page loads.

use std::collections::BTreeSet;
use std::fs;

use dayboard_sandbox::MAYA_UPN;

use super::assert_offered;
use crate::browser::Browser;
use crate::harness::TestApp;
use crate::pages::between;
use crate::release::text_of;

/// Has each component that offers something to scripts.
const PAGE: &str = include_str!("../../../../../end2end/sites/script-api/pages/all.html");

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c))
}

/// The page's own `<script>` or `<style>` elements, and the built-in files of that kind that it
/// names or that they name in turn.
async fn loaded(browser: &Browser, element: &str, extension: &str) -> String {
    let page = browser.get("/p/all").await.body;
    let assets = between(&page, "data-assets=\"", "\"")[0];
    let mut code = between(&page, &format!("<{element}"), &format!("</{element}>")).concat();
    let (mut unread, mut seen) = (vec![page.clone()], BTreeSet::new());
    while let Some(text) = unread.pop() {
        for (end, _) in text.match_indices(extension) {
            let name = words(&text[..end]).last().unwrap();
            if seen.insert(name.to_owned()) {
                let file = browser
                    .get_once(&format!("{assets}/{name}{extension}"))
                    .await;
                if file.status == 200 {
                    code += &file.body;
                    unread.push(file.body);
                }
            }
        }
    }
    code
}

#[tokio::test]
async fn documented_css_and_script_names_are_still_served() {
    let site = tempfile::tempdir().unwrap();
    fs::create_dir(site.path().join("pages")).unwrap();
    fs::write(site.path().join("pages/all.html"), PAGE).unwrap();
    let app = TestApp::start_with(&[
        ("DAYBOARD_SITE", text_of(site.path())),
        ("DAYBOARD_FEATURES", "channels taxonomy"),
    ])
    .await;
    let maya = app.signed_in(MAYA_UPN).await;

    let css = loaded(&maya, "style", ".css").await;
    assert_offered(&["css"], async |entry| match entry[1].strip_prefix('.') {
        Some(class) => css.split('.').any(|rest| words(rest).next() == Some(class)),
        None => css.contains(&format!("{}:", entry[1])),
    })
    .await;

    let script = loaded(&maya, "script", ".js").await;
    let names: BTreeSet<_> = words(&script).collect();
    assert_offered(&["script"], async |entry| {
        entry[2].split('.').all(|name| names.contains(name))
    })
    .await;
}
