use dayboard_sandbox::{KASIA_MAIL, MAYA_UPN};

use crate::harness::TestApp;

fn address(pairs: &[(&str, &str)]) -> String {
    let mut query = url::form_urlencoded::Serializer::new(String::new());
    format!("/people/on-item?{}", query.extend_pairs(pairs).finish())
}

#[tokio::test]
async fn a_colleague_has_the_directorys_name_and_an_outsiders_name_stays_text() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    let colleague = format!("Not her name <{KASIA_MAIL}>");
    let outsider = "<img src=x> <eve@outside.example>";
    for field in ["from", "to", "cc"] {
        let page = browser.get(&address(&[(field, &colleague)])).await;
        page.assert(200, "<bdi>Kasia Nowak</bdi>");
        let page = browser.get(&address(&[(field, outsider)])).await;
        page.assert(200, "<bdi>&lt;img src=x&gt;</bdi>");
        page.assert(200, ">eve@outside.example<");
    }
}

#[tokio::test]
async fn an_item_past_the_limits_is_refused() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    let long = "x".repeat(601);
    for (pairs, status, text) in [
        (vec![("to", "Lab list"); 30], 200, "<bdi>Lab list</bdi>"),
        (vec![("cc", "Lab list"); 31], 400, "up to 30 recipients"),
        (vec![("from", long.as_str())], 400, "up to 600 characters"),
        (vec![("more", "-1")], 400, "Give a whole number"),
    ] {
        browser.get(&address(&pairs)).await.assert(status, text);
    }
}
