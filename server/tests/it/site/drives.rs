//! `mgt-file`, `mgt-file-list` and uploads.

use std::time::Duration;

use dayboard_sandbox::{GROUP_OF_50_ID, MAYA_ID, MAYA_UPN, SIOBHAN_ID};
use futures::{StreamExt, stream};
use reqwest::{Body, Method, header};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use super::folder::{Folder, Served, assert_texts_with};
use crate::{browser::Page, harness::TestApp, saved::support::save};

const ALL: (&str, &str) = ("DAYBOARD_FEATURES", "file-upload sharepoint");

fn file(attributes: &str) -> String {
    format!("<mgt-file view='oneline' {attributes}></mgt-file>")
}

fn list(attributes: &str) -> String {
    format!("<mgt-file-list item-view='oneline' {attributes}></mgt-file-list>")
}

fn get(resource: &str, template: &str) -> String {
    format!("<mgt-get resource='{resource}'><template>{template}</template></mgt-get>")
}

#[tokio::test]
async fn every_locator_finds_its_files() {
    let site = format!("site-id='larkspur.sharepoint.example,{GROUP_OF_50_ID},{GROUP_OF_50_ID}'");
    let group = format!("group-id='{GROUP_OF_50_ID}'");
    let by_id = |markup: String| get("/me/drive/root:/Projects/Aurora", &markup);
    let count = "<template>{{ files.length }}</template></mgt-file-list>";
    let same_insight = "<mgt-file insight-type='used' insight-id='{{ value[0].id }}'><template>{{ file.size > 0 }}</template></mgt-file>";
    assert_texts_with(&[ALL], &[
        (file("item-path='/Projects/R&amp;D #2 (100% draft).docx'"), "R&D #2 (100% draft).docx"),
        (file("file-query='/me/drive/root:/Archive'"), "Archive"),
        (file("item-path='Projects' line1-property='size'"), "3 items"),
        (file(r#"fileDetails='{"size": 1500000}' line1-property='size'"#), "1,465 KB"),
        (file(r#"driveItem='{"remoteItem": {"name": "far.txt"}}'"#), "far.txt"),
        (file(&format!("{group} item-path='Risk register.xlsx'")), "Risk register.xlsx"),
        (file(&format!("{site} item-path='General'")), "General"),
        (file(&format!("{site} list-id='Documents' item-id='2'")), "Meeting notes.docx"),
        (file(&format!("drive-id='b!{MAYA_ID}' item-path='Archive'")), "Archive"),
        (file(&format!("user-id='{MAYA_UPN}' item-path='Archive' line1-property='lastModifiedBy.user.id'")), MAYA_ID),
        (format!("<mgt-file user-id='{SIOBHAN_ID}' item-path='Archive'><template data-type='error'>{{{{ code }}}}</template></mgt-file>"), "accessDenied"),
        (by_id(file("item-id='{{ id }}'")), "Aurora"),
        ("<mgt-file item-id='root/children'><template data-type='error'>refused</template></mgt-file>".to_owned(), "refused"),
        (get("/me/insights/used", same_insight), "true"),
        (list("page-size='3'"), "ArchiveLab resultsProjectsShow more"),
        (list("page-size='1' hide-more-files-button"), "Archive"),
        (list("file-extensions='.ZIP, mp4'"), "Product demo.mp4Sensor firmware.zip"),
        (by_id(list("item-id='{{ id }}' file-extensions='png'")), "Optics bench.png"),
        (list(&format!("{group} item-path='General'")), "Meeting notes.docxWays of working.pdf"),
        (list("file-list-query='/me/drive/root:/Projects:/children' page-size='1'"), "AuroraShow more"),
        (list("file-queries='/me/drive/root:/Projects, /me/drive/root:/gone, /me/drive/root:/Archive'"), "ProjectsArchive"),
        (list(r#"files='[{"name": "a.txt"}]'"#), "a.txt"),
        (format!("<mgt-file-list item-path='Lab results' page-size='500'>{count}"), "230"),
        (format!("<mgt-file-list insight-type='trending' page-size='4'>{count}"), "4"),
    ])
    .await;
}

#[tokio::test]
async fn a_cascaded_template_reaches_each_part() {
    let beneath = |part: &str, selector: &str, template: &str, markup: String| {
        format!(
            "<mgt-get resource='/me'><template>{markup}</template><template data-type='{part}' data-part='{selector}'>{template}</template></mgt-get>"
        )
    };
    let refused = "item-path='a/../b'";
    assert_texts_with(
        &[ALL],
        &[
            (
                beneath(
                    "default",
                    "file",
                    "[{{ file.name }}]",
                    list("page-size='1' hide-more-files-button"),
                ),
                "[Archive]",
            ),
            (
                beneath("no-data", "file", "none", file("item-path='gone'")),
                "none",
            ),
            (beneath("error", "file", "failed", file(refused)), "failed"),
            (
                beneath("default", "file-list", "{{ files.length }}", list("")),
                "10",
            ),
            (
                beneath(
                    "file",
                    "file-list",
                    "[{{ file.name }}]",
                    list("file-extensions='zip'"),
                ),
                "[Sensor firmware.zip]Open Sensor firmware.zip",
            ),
            (
                beneath("no-data", "file-list", "none", list("item-path='Archive'")),
                "none",
            ),
            (
                beneath("error", "file-list", "failed", list(refused)),
                "failed",
            ),
        ],
    )
    .await;
}

#[tokio::test]
async fn download_addresses_reach_no_page() {
    let whole = get("/me/drive/root/children", "{{ JSON.stringify(value) }}");
    let site = Folder::with(&[("pages/a.html", &whole)]);
    let text = site.serve_with(&[ALL]).await.text_of("/p/a").await;
    assert!(
        text.contains("Budget forecast.xlsx") && !text.contains("tempauth"),
        "{text}"
    );
}

#[tokio::test]
async fn check_names_withdrawn_endpoints() {
    let markup = [
        get("/me/drive/recent?$top=3", "x"),
        list("file-list-query='/me/drive/sharedWithMe'"),
        list("insight-type='shared'"),
        file("file-query='/me/drive/root:/recent'"),
    ];
    let ended = Folder::with(&[("pages/a.html", &markup.join("\n"))])
        .check()
        .await;
    let said = format!("{}{}", ended.output, ended.errors);
    assert_eq!(said.matches("has withdrawn").count(), 3, "{said}");
    assert!(
        said.contains("a.html:2:") && said.contains("/me/drive/root/children"),
        "{said}"
    );
    assert_eq!(ended.code, Some(0));
}

#[tokio::test]
async fn the_home_card_is_offered_only_with_the_feature() {
    for (features, is_offered) in [("files", true), ("tasks", false)] {
        let app = TestApp::start_with(&[("DAYBOARD_FEATURES", features)]).await;
        let browser = app.signed_in(MAYA_UPN).await;
        assert_eq!(
            browser
                .get("/home/customise")
                .await
                .body
                .contains("Your files"),
            is_offered
        );
        assert!(!browser.get("/").await.body.contains("Your files"));
    }
}

fn address(name: &str, if_taken: &str) -> String {
    let name: String = url::form_urlencoded::byte_serialize(name.as_bytes()).collect();
    let key = uuid::Uuid::new_v4();
    format!(
        "/actions/files/upload?drive=b!{MAYA_ID}&folder=root&name={name}&if_taken={if_taken}&key={key}"
    )
}

async fn upload(served: &Served, address: &str, site: &str, length: usize, body: Body) -> Page {
    let request = (served.browser.request(Method::POST, address))
        .header("sec-fetch-site", site)
        .header(header::ACCEPT, "application/json")
        .header(header::CONTENT_LENGTH, length);
    served.browser.send(request.body(body)).await
}

async fn upload_text(served: &Served, name: &str, if_taken: &str, text: &str) -> Page {
    let body = text.to_owned().into();
    upload(
        served,
        &address(name, if_taken),
        "same-origin",
        text.len(),
        body,
    )
    .await
}

fn site_of_uploads() -> Folder {
    let each = "<p data-for='file in files'>{{ file.name }}={{ file.size }}</p>";
    let markup = format!(
        "<mgt-file-list file-extensions='bin'><template>{each}</template><template data-type='no-data'>none</template></mgt-file-list>"
    );
    Folder::with(&[("pages/a.html", &markup)])
}

#[tokio::test]
async fn an_upload_overwrites_only_when_told_to() {
    let (site, name) = (site_of_uploads(), "50% #1 & o'x é.bin");
    let served = site.serve_with(&[ALL]).await;
    assert_eq!(served.text_of("/p/a").await, "none");

    upload_text(&served, name, "fail", "1")
        .await
        .assert(200, "Uploaded");
    assert_eq!(upload_text(&served, name, "fail", "22").await.status, 409);
    assert_eq!(served.text_of("/p/a").await, format!("{name}=1"));

    upload_text(&served, name, "rename", "333")
        .await
        .assert(200, "as 50% #1 & o'x é 1.bin");
    upload_text(&served, name, "replace", "4444")
        .await
        .assert(200, "Uploaded");
    assert_eq!(
        served.text_of("/p/a").await,
        format!("50% #1 & o'x é 1.bin=3{name}=4")
    );
}

#[tokio::test]
async fn an_upload_has_its_own_limits_of_size_and_time() {
    let site = site_of_uploads();
    let limits = [
        ALL,
        ("DAYBOARD_MAX_UPLOAD_MB", "3"),
        ("DAYBOARD_REQUEST_TIMEOUT", "3s"),
    ];
    let served = site.serve_with(&limits).await;
    let slowly = stream::iter(0..12).then(async |_| {
        tokio::time::sleep(Duration::from_millis(300)).await;
        Ok::<_, std::io::Error>(vec![7_u8; 1 << 18])
    });
    let (to, body) = (address("a.bin", "fail"), Body::wrap_stream(slowly));
    upload(&served, &to, "same-origin", 3 << 20, body)
        .await
        .assert(200, "Uploaded");

    // The answer comes though no byte of the file ever does.
    let never = Body::wrap_stream(stream::pending::<std::io::Result<Vec<u8>>>());
    let page = upload(
        &served,
        &address("b.bin", "fail"),
        "same-origin",
        (3 << 20) + 1,
        never,
    )
    .await;
    page.assert(413, "larger than 3 MB");
    assert_eq!(served.text_of("/p/a").await, "a.bin=3145728");
}

#[tokio::test]
async fn an_upload_reaches_graph_before_it_has_ended() {
    let graph = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", graph.local_addr().unwrap());
    let site = Folder::with(&[]);
    let Served { app, browser } = site.serve_with(&[ALL]).await;
    let other = app
        .another_instance_with(|config| config.graph_url = url.parse().unwrap())
        .await;
    let served = Served {
        app,
        browser: other.serving(&browser),
    };

    let (seen, on_seen) = tokio::sync::oneshot::channel();
    let rest = stream::once(async { on_seen.await.map(|()| "<last>") });
    let body = Body::wrap_stream(stream::iter([Ok("<first>")]).chain(rest));
    let receive = async {
        let (mut connection, mut received) = (graph.accept().await.unwrap().0, Vec::new());
        let mut seen = Some(seen);
        while !received.ends_with(b"<last>") {
            assert_ne!(connection.read_buf(&mut received).await.unwrap(), 0);
            if received.ends_with(b"<first>") {
                seen.take().unwrap().send(()).unwrap();
            }
        }
        let reply = b"HTTP/1.1 201 Created\r\ncontent-length: 2\r\n\r\n{}";
        connection.write_all(reply).await.unwrap();
    };
    let to = address("a.bin", "fail");
    let (page, ()) = tokio::join!(upload(&served, &to, "same-origin", 13, body), receive);
    page.assert(200, "Uploaded");
}

#[tokio::test]
async fn an_upload_is_refused_for_a_bad_name_another_origin_or_without_the_feature() {
    let site = site_of_uploads();
    site.write("pages/b.html", list("enable-file-upload"));
    let served = site.serve_with(&[ALL]).await;
    for name in ["Projects/a.bin", "..", "a:b.bin", "a\n.bin", ""] {
        upload_text(&served, name, "fail", "1")
            .await
            .assert(400, "Rename the file");
    }
    let page = upload(
        &served,
        &address("a.bin", "fail"),
        "cross-site",
        1,
        "1".into(),
    )
    .await;
    assert_eq!(page.status, 403);
    assert_eq!(served.text_of("/p/a").await, "none");
    assert!(served.text_of("/p/b").await.contains("up to 100 MB"));

    let served = site.serve_with(&[("DAYBOARD_FEATURES", "files")]).await;
    upload_text(&served, "a.bin", "fail", "1")
        .await
        .assert(403, "file-upload");
    assert!(served.text_of("/p/b").await.starts_with("Archive"));
}

/// A page on which the viewer's saved template shows `markup`.
async fn saved_page(served: &Served, markup: &str) -> Page {
    let template = format!("<template data-part='mail'>{markup}</template>");
    save(&served.browser, "personal/mine", template).await;
    served.browser.get("/p/a").await
}

#[tokio::test]
async fn a_saved_file_query_reads_only_allowed_paths() {
    let site = Folder::with(&[("pages/a.html", "<day-mail show-max='1'></day-mail>")]);
    let refused = "does not allow saved templates to read this Graph path";
    for (paths, is_allowed) in [("/me", false), ("/me/drive/**", true)] {
        let served = site
            .serve_with(&[ALL, ("DAYBOARD_ALLOWED_PATHS", paths)])
            .await;
        for markup in [
            file(r#"file-query="{{ '/me/drive/root' }}""#),
            list(r#"file-queries="{{ '/me/drive/root' }}""#),
            list(r#"file-list-query="{{ '/me/drive/root/children' }}""#),
        ] {
            let page = saved_page(&served, &markup).await;
            page.assert(200, "<mgt-file");
            assert_eq!(page.body.contains(refused), !is_allowed, "{markup}");
        }
    }
}

#[tokio::test]
async fn saved_files_and_tasks_offer_no_write_and_no_picture() {
    let markup = [
        list("enable-file-upload"),
        file("item-path='Archive' file-icon='/assets/own.png'"),
        "<mgt-todo></mgt-todo><mgt-planner></mgt-planner>".to_owned(),
    ]
    .concat();
    let site = Folder::with(&[
        ("pages/a.html", "<day-mail show-max='1'></day-mail>"),
        ("pages/trusted.html", &markup),
    ]);
    let served = site
        .serve_with(&[("DAYBOARD_FEATURES", "file-upload task-editing")])
        .await;
    let trusted = served.browser.get("/p/trusted").await;
    let saved = saved_page(&served, &markup).await;
    for text in [
        "Budget forecast.xlsx",
        "Send the travel receipts",
        "Proofread the data sheet",
    ] {
        saved.assert(200, text);
    }
    for offer in [
        "/actions/files/upload",
        "/actions/tasks/add",
        "/actions/tasks/edit",
        "src=\"/assets/own.png\"",
    ] {
        trusted.assert(200, offer);
        assert!(!saved.body.contains(offer), "{offer}");
    }
}
