//! Panics in handlers and in bodies are tested in `router.rs`, which can add a route for them.

use std::sync::Arc;

use async_trait::async_trait;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use dayboard_app::{
    Cx, HtmlDocument, Order, PageRequest, Params, RequestContext, Viewer, app::App,
};
use dayboard_graph::{TokenError, TokenSource};
use secrecy::SecretString;

use crate::harness::TestApp;
use crate::saved::support::user;
use crate::tools::support::written;

struct NoToken;

#[async_trait]
impl TokenSource for NoToken {
    async fn access_token(&self) -> Result<SecretString, TokenError> {
        Err(TokenError::Unavailable)
    }

    async fn discard(&self, _: &SecretString, _: Option<&str>) {}
}

#[tokio::test]
async fn a_panic_in_a_card_costs_only_that_card() {
    let site = tempfile::tempdir().unwrap();
    std::fs::create_dir(site.path().join("pages")).unwrap();
    let markup = r#"<mgt-get polling-rate="60000"></mgt-get>
        <mgt-get><template data-type="no-data">The other card</template></mgt-get>"#;
    written(site.path(), "pages/two.html", markup);
    let app = TestApp::start_with(&[("DAYBOARD_SITE", site.path().to_str().unwrap())]).await;
    // Building the router starts Leptos's executor, and an answer shows that it has been built.
    assert_eq!(app.browser().get("/readyz").await.status, 200);

    // Only the card that polls needs a seal.
    let seal = Arc::new(|_: &[u8]| -> Option<String> { panic!("private detail") });
    let graph = app.state.graph.loader(&user("someone"), Arc::new(NoToken));
    let request = RequestContext {
        viewer: Viewer::default(),
        deployment: Arc::default(),
        site: app.state.site.current(),
        now: app.state.clock.now(),
        address: "/".into(),
    };
    let cx = Cx::new(request, graph, Some(seal));
    let document = HtmlDocument::new(String::new(), "/assets", false, false);
    let page = PageRequest::new(cx, Params::default(), document, Order::Document, ());
    let render = leptos_axum::render_app_to_stream_in_order_with_context(page.provider(), App);
    let response = render(Request::get("/p/two").body(Body::empty()).unwrap()).await;
    let mut ending = String::new();
    page.load_cards(|text| ending += &text).await;
    let html = to_bytes(response.into_body(), usize::MAX).await.unwrap();
    let html = String::from_utf8_lossy(&html).into_owned() + &ending;

    assert_eq!(html.matches("This card could not be shown").count(), 1);
    assert!(html.contains("The other card") && html.contains("</html>"));
    assert!(!html.contains("private detail"));
}
