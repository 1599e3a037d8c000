//! To Do and Planner: showing tasks, and changing them.

use dayboard_sandbox::{LAUNCH_PLAN_ID, MAYA_UPN, TaskChange, YOKO_UPN};
use reqwest::{Method, header};

use crate::browser::{Browser, Page};
use crate::harness::TestApp;

const EDITING: (&str, &str) = ("DAYBOARD_FEATURES", "task-editing");
const RECEIPTS: &str = "Send the travel receipts";
const DATA_SHEET: &str = "Proofread the data sheet";
const ADD: &str = "/actions/tasks/add";
const EDIT: &str = "/actions/tasks/edit";

type Fields = Vec<(String, String)>;

fn attribute(tag: &str, name: &str) -> String {
    let (_, rest) = tag.split_once(&format!(" {name}=\"")).unwrap();
    rest.split('"').next().unwrap().replace("&quot;", "\"")
}

/// The hidden fields of the first form after `before` that holds `mark`.
fn fields(page: &str, before: &str, mark: &str) -> Fields {
    let mut forms = page[page.find(before).unwrap()..].split("<form").skip(1);
    let form = forms.find(|form| form.split("</form>").next().unwrap().contains(mark));
    let inputs = form
        .unwrap()
        .split("</form>")
        .next()
        .unwrap()
        .split("<input");
    inputs
        .filter(|input| input.contains("type=\"hidden\""))
        .map(|input| (attribute(input, "name"), attribute(input, "value")))
        .collect()
}

async fn check_form(browser: &Browser, title: &str) -> Fields {
    let page = browser.get("/tasks").await.body;
    fields(&page, "", &format!("aria-label=\"{title}\""))
}

async fn submit(browser: &Browser, path: &str, form: &Fields, more: &[(&str, &str)]) -> Page {
    let kept = form
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()));
    let kept = kept.filter(|(name, _)| more.iter().all(|(other, _)| other != name));
    let all: Vec<_> = kept.chain(more.iter().copied()).collect();
    browser.post(path, &all).await
}

async fn next_edit(browser: &Browser, title: &str) -> String {
    let mut form = check_form(browser, title).await.into_iter();
    form.find(|(name, _)| name == "edit").unwrap().1
}

fn writes(app: &TestApp) -> usize {
    let log = serde_json::to_value(app.control.log()).unwrap();
    let is_write = |entry: &&serde_json::Value| {
        entry["method"] != "GET" && entry["path"].as_str().unwrap().contains("/tasks")
    };
    log.as_array().unwrap().iter().filter(is_write).count()
}

async fn site(page: &str) -> (TestApp, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("pages")).unwrap();
    std::fs::write(folder.path().join("pages/t.html"), page).unwrap();
    let app =
        TestApp::start_with(&[EDITING, ("DAYBOARD_SITE", folder.path().to_str().unwrap())]).await;
    let body = app.signed_in(MAYA_UPN).await.get("/p/t").await.body;
    (app, body)
}

#[tokio::test]
async fn a_task_is_completed_reopened_and_removed() {
    let app = TestApp::start_with(&[EDITING]).await;
    let browser = app.signed_in(MAYA_UPN).await;
    for title in [RECEIPTS, DATA_SHEET] {
        for next in ["reopen", "complete"] {
            let form = check_form(&browser, title).await;
            assert_eq!(submit(&browser, EDIT, &form, &[]).await.status, 303);
            assert_eq!(next_edit(&browser, title).await, next);
        }
        let form = check_form(&browser, title).await;
        submit(&browser, EDIT, &form, &[("edit", "remove")]).await;
        assert!(!browser.get("/tasks").await.body.contains(title));
    }
    assert_eq!(writes(&app), 6);
}

#[tokio::test]
async fn a_change_made_elsewhere_is_not_overwritten() {
    let app = TestApp::start_with(&[EDITING]).await;
    let browser = app.signed_in(MAYA_UPN).await;
    for (title, user) in [(RECEIPTS, Some(MAYA_UPN)), (DATA_SHEET, None)] {
        let form = check_form(&browser, title).await;
        let renamed = format!("{title} twice");
        let change = TaskChange {
            user: user.map(str::to_owned),
            title: title.into(),
            new_title: Some(renamed.clone()),
            ..TaskChange::default()
        };
        app.control.change_task(change).unwrap();
        for edit in ["complete", "remove"] {
            let refusal = submit(&browser, EDIT, &form, &[("edit", edit)]).await;
            refusal.assert(409, "changed or removed elsewhere");
        }
        assert_eq!(next_edit(&browser, &renamed).await, "complete");
    }
    assert_eq!(writes(&app), 0);
}

#[tokio::test]
async fn nothing_is_written_while_the_task_cannot_be_read_afresh() {
    let app = TestApp::start_with(&[EDITING]).await;
    let browser = app.signed_in(MAYA_UPN).await;
    let form = check_form(&browser, RECEIPTS).await;
    app.fail("/tasks/", 500, 20);
    assert!(submit(&browser, EDIT, &form, &[]).await.status >= 500);
    assert_eq!(writes(&app), 0);
}

#[tokio::test]
async fn a_task_is_added_once_and_keeps_its_due_date() {
    let app = TestApp::start_with(&[EDITING]).await;
    let plan = format!("/tasks?service=planner&list={LAUNCH_PLAN_ID}");
    for (upn, path, within) in [
        (YOKO_UPN, "/tasks", "value=\"todo\""),
        (MAYA_UPN, &*plan, "value=\"planner\""),
    ] {
        let browser = app.signed_in(upn).await;
        let form = fields(&browser.get(path).await.body, within, "New task");
        let task = [
            ("title", "Pack <lenses>"),
            ("due", "2099-03-01"),
            ("assign", "me"),
        ];
        assert_eq!(submit(&browser, ADD, &form, &task).await.status, 303);
        submit(&browser, ADD, &form, &task).await;
        let page = browser.get("/tasks").await.body;
        assert_eq!(page.matches("<bdi>Pack &lt;lenses&gt;</bdi>").count(), 1);
        assert!(page.contains("datetime=\"2099-03-01\""), "{upn}");
    }
}

#[tokio::test]
async fn bad_input_is_refused_and_handed_back() {
    let app = TestApp::start_with(&[EDITING]).await;
    let browser = app.signed_in(MAYA_UPN).await;
    let form = fields(&browser.get("/tasks").await.body, "", "New task");
    let long = "x".repeat(256);
    for (title, due, says) in [
        (" ", "", "up to 255 characters"),
        (&*long, "", &*long),
        ("Fine", "2031-02-30", "The due date must be"),
    ] {
        let refusal = submit(&browser, ADD, &form, &[("title", title), ("due", due)]).await;
        refusal.assert(400, says);
    }
    assert_eq!(writes(&app), 0);
}

#[tokio::test]
async fn writes_are_refused_with_the_feature_off_and_from_another_origin() {
    let reading = TestApp::start_with(&[("DAYBOARD_FEATURES", "tasks")]).await;
    let reader = reading.signed_in(MAYA_UPN).await;
    let page = reader.get("/tasks").await.body;
    assert!(page.contains(RECEIPTS) && !page.contains("/actions/tasks"));

    let editing = TestApp::start_with(&[EDITING]).await;
    let editor = editing.signed_in(MAYA_UPN).await;
    let mut addition = fields(&editor.get("/tasks").await.body, "", "New task");
    addition.push(("title".into(), "New".into()));
    for (path, form) in [(ADD, addition), (EDIT, check_form(&editor, RECEIPTS).await)] {
        submit(&reader, path, &form, &[])
            .await
            .assert(403, "task-editing");
        let foreign = editor.request(Method::POST, path).form(&form);
        let foreign = foreign.header(header::ORIGIN, "https://elsewhere.example");
        assert_eq!(editor.send(foreign).await.status, 403);
    }
    assert_eq!(writes(&reading) + writes(&editing), 0);
}

#[tokio::test]
async fn the_card_is_offered_and_graph_asked_only_with_the_feature_on() {
    for (features, is_on) in [("channels", false), ("tasks", true)] {
        let app = TestApp::start_with(&[("DAYBOARD_FEATURES", features)]).await;
        let browser = app.signed_in(MAYA_UPN).await;
        assert!(!browser.get("/").await.body.contains(RECEIPTS));
        assert_eq!(
            browser.get("/home/customise").await.body.contains("Tasks"),
            is_on
        );
        let layout = [
            ("layer", "personal"),
            ("card", "tasks"),
            ("width", "1"),
            ("height", "tall"),
        ];
        browser.post("/home/customise", &layout).await;
        let home = browser.get("/").await.body;
        assert_eq!(home.contains(RECEIPTS) && home.contains(DATA_SHEET), is_on);
        browser.get("/tasks").await;
        let log = serde_json::to_string(&app.control.log()).unwrap();
        assert_eq!(log.contains("/todo/"), is_on);
    }
}

#[tokio::test]
async fn a_cascaded_template_reaches_each_part() {
    let mut page = String::new();
    let mut expected = Vec::new();
    for (name, more, empty, title) in [
        ("todo", "", "", RECEIPTS),
        ("planner", "", "target-bucket-id='none'", DATA_SHEET),
        ("tasks", "data-source='todo'", "", RECEIPTS),
    ] {
        let parts = [
            ("task", ""),
            ("task-details", ""),
            ("error", "target-id='none'"),
            ("no-data", empty),
        ];
        for (part, attributes) in parts {
            // To Do's empty list has an id of its own for each person.
            let (resource, attributes) = match (part, attributes) {
                ("no-data", "") => ("/me/todo/lists", "target-id='{{ value[2].id }}'"),
                _ => ("/me", attributes),
            };
            let shows_task = part.starts_with("task");
            let binding = if shows_task { "{{ task.title }}" } else { "" };
            page += &format!(
                "<mgt-get resource='{resource}'><template data-type='{part}' data-part='{name}'>{name}/{part}:{binding}</template>\
                 <template><mgt-{name} {more} {attributes}></mgt-{name}></template></mgt-get>"
            );
            expected.push(format!(
                "{name}/{part}:{}",
                if shows_task { title } else { "" }
            ));
        }
    }
    page += "<mgt-planner><template data-part='assignee'>for {{ person.surname }}</template></mgt-planner>";
    expected.push("for Lindqvist".into());
    let (_app, body) = site(&page).await;
    let body = crate::site::text::visible_text(&body, "main");
    expected.retain(|text| !body.contains(text));
    assert_eq!(expected, [""; 0], "{body}");
}

#[tokio::test]
async fn another_list_is_chosen_by_the_island_and_by_the_released_route_alike() {
    use dayboard_app::islands::{ChooseTasks, ServerFn};

    use crate::{islands, pages::between};

    let app = TestApp::start_with(&[("DAYBOARD_FEATURES", "tasks")]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    let page = maya.get("/tasks").await.body;
    let to_do = between(&page, "<mgt-todo", "</mgt-todo>")[0];
    let ticket = *between(to_do, "<template data-ticket=\"", "\"")
        .last()
        .unwrap();
    let list = between(to_do, "<option value=\"", "\"")[1];

    let choice = serde_json::json!({ "ticket": ticket, "list": list });
    let route = islands::posting(&maya, "/cards/tasks").query(&[("list", list)]);
    for answer in [
        islands::call(&maya, ChooseTasks::PATH, choice).await,
        maya.send(route.body(ticket.to_owned())).await,
    ] {
        answer.assert(200, "Paper on stray light");
        assert!(to_do.contains(RECEIPTS) && !answer.body.contains(RECEIPTS));
    }
}
