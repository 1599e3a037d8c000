//! `dayboard render`.

use serde_json::{Value, json};

use super::folder::{Ended, Folder, about_me};

async fn render(markup: &str, replies: Value, options: &[&str]) -> Ended {
    let folder = Folder::with(&[("a.html", markup), ("replies.json", &replies.to_string())]);
    folder
        .run(&[&["render", "a.html", "--replies", "replies.json"], options].concat())
        .await
}

fn get(resource: &str, content: &str) -> String {
    format!(
        r#"<mgt-get resource="{resource}"><template>{content}</template><template data-type="error">{{{{ statusCode }}}}</template></mgt-get> "#
    )
}

#[tokio::test]
async fn a_reply_is_found_by_its_query_first_and_then_by_its_path() {
    let replies =
        json!({ "/v1.0/Me/Things?$top=1": { "n": "exact" }, "me/things": { "n": "plain" } });
    let resources = [
        "/me/things?$top=1",
        "me/THINGS?$top=2",
        "/me/things",
        "/me/other",
    ];
    let together: String = resources
        .iter()
        .map(|resource| get(resource, "{{ n }}"))
        .collect();
    assert_eq!(
        render(&together, replies.clone(), &[]).await.text(),
        "exact plain plain 404"
    );
    assert_eq!(
        render(&get(resources[0], "{{ n }}"), replies, &[])
            .await
            .text(),
        "exact"
    );
}

#[tokio::test]
async fn recorded_next_links_and_photos_work() {
    const PHOTO: &str = "data:image/gif;base64,R0lGODlhAQABAAAAACwAAAAAAQABAAA=";
    let replies = json!({
        "/me/things": { "value": [1], "@odata.nextLink": "https://graph.example/v1.0/me/things?$skip=1" },
        "/me/things?$skip=1": { "value": [2] },
        "/me/photo/$value": PHOTO,
    });
    let photo = r#"<mgt-get resource="/me/photo/$value" type="image"><template>{{ image }}</template></mgt-get>"#;
    let markup = get("/me/things", "{{ value }}") + photo;
    assert_eq!(
        render(&markup, replies, &[]).await.text(),
        format!("[1,2] {PHOTO}")
    );
}

#[tokio::test]
async fn the_zone_locale_and_time_can_be_chosen() {
    let markup = about_me("{{ new Date().toLocaleDateString() }} {{ new Date().getHours() }}");
    let replies = json!({ "/me": {}, "/me/mailboxSettings": { "timeZone": "Asia/Tokyo" } });
    for (options, expected) in [
        (&["--now", "2031-03-03T23:30:00Z"][..], "3/3/2031 23"),
        (
            &[
                "--now",
                "2031-03-03T23:30Z",
                "--time-zone",
                "Asia/Tokyo",
                "--locale",
                "de",
            ],
            "4.3.2031 8",
        ),
        (
            &[
                "--now",
                "2031-03-03 09:00",
                "--time-zone",
                "Pacific Standard Time",
            ],
            "3/3/2031 9",
        ),
        (&["--now", "2031-03-03"], "3/3/2031 0"),
    ] {
        assert_eq!(
            render(&markup, replies.clone(), options).await.text(),
            expected
        );
    }
}

#[tokio::test]
async fn without_replies_the_page_is_a_sandbox_users_in_their_own_zone() {
    let site = Folder::with(&[
        ("pages/Me.html", &about_me("{{ displayName }} {{ hour() }}")),
        ("pages/other.html", &about_me("{{ ( }}")),
        ("context.js", "const hour = () => new Date().getHours()"),
    ]);
    let command = ["render", "me", "--site", ".", "--now", "2031-03-03T00:00Z"];
    let maya = site.run(&command).await;
    assert_eq!(
        (maya.text().as_str(), maya.errors.as_str()),
        ("Maya Lindqvist 1", "")
    );
    let yoko = site
        .run(&[&command[..], &["--user", "yoko.tanaka"]].concat())
        .await;
    assert_eq!(yoko.text(), "田中 陽子 9");
}

#[tokio::test]
async fn a_page_with_a_mistake_is_still_printed() {
    let ended = render(
        &format!("<p>Fine</p>\n{}", about_me("{{ a b }}")),
        json!({}),
        &[],
    )
    .await;
    ended.assert(0, "a.html:2:");
    assert!(ended.text().starts_with("Fine"));
}

#[tokio::test]
async fn what_cannot_be_rendered_is_explained() {
    let folder = Folder::with(&[
        ("pages/a.html", "a"),
        ("list.json", "[]"),
        ("comma.json", "{\n\"/me\": {},\n}"),
    ]);
    for (arguments, code, error) in [
        (&["b.html"][..], 1, "b.html is not a file"),
        (
            &["b", "--site", "."],
            1,
            "nor a page of the site, which has: a",
        ),
        (
            &["pages/a.html", "--replies", "absent.json"],
            1,
            "absent.json: cannot be read",
        ),
        (
            &["pages/a.html", "--replies", "list.json"],
            1,
            "not an object of Graph paths",
        ),
        (
            &["pages/a.html", "--replies", "comma.json"],
            1,
            "comma.json:3:1: not valid JSON",
        ),
        (
            &["pages/a.html", "--user", "nobody"],
            1,
            "--user nobody is nobody in the fictional company",
        ),
        (&["pages/a.html", "--now", "01/02/2031"], 1, "is not a time"),
        (&["pages/a.html", "--time-zone", "Mars"], 2, "Europe/Berlin"),
    ] {
        let ended = folder.run(&[&["render"], arguments].concat()).await;
        ended.assert(code, error);
        assert_eq!(ended.output, "");
    }
}

#[tokio::test]
async fn components_that_need_a_feature_to_read_are_printed() {
    let markup = "<mgt-file view='oneline' item-path='/Archive'></mgt-file>";
    let folder = Folder::with(&[("a.html", markup)]);
    assert_eq!(folder.run(&["render", "a.html"]).await.text(), "Archive");
}
