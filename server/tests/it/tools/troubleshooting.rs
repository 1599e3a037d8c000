use std::fs;

use dayboard_entra::Advice;

const PAGE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/../docs/reference/error-codes.md"
);
const TABLE_HEAD: &str = "| Code | Cause | Fix |\n|---|---|---|\n";

#[test]
fn the_reference_of_error_codes_is_current() {
    let mut all: Vec<_> = Advice::all().collect();
    all.sort_by_key(|advice| advice.codes);
    let rows = all.iter().map(|Advice { codes, cause, fix }| {
        let codes = Vec::from_iter(codes.iter().map(|code| format!("AADSTS{code}")));
        format!("| {} | {cause} | {fix} |\n", codes.join(", "))
    });
    let table: String = rows.collect();

    let page = fs::read_to_string(PAGE).unwrap();
    let (prose, written) = page.split_once(TABLE_HEAD).unwrap();
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PAGE, [prose, TABLE_HEAD, &table].concat()).unwrap();
    } else {
        assert_eq!(written, table, "run this test with UPDATE_DOCS=1");
    }
}

#[test]
fn no_code_has_two_explanations() {
    for advice in Advice::all() {
        for code in advice.codes {
            assert_eq!(Advice::for_code(*code), Some(advice));
        }
    }
}

#[cfg(unix)]
#[tokio::test]
async fn the_log_explains_a_refusal_and_gives_its_correlation_id() {
    use super::support::Terminal;
    use crate::binary::Process;
    use crate::browser::Browser;
    use crate::harness::TestApp;

    let app = TestApp::start().await;
    let terminal = Terminal::of_user(&app)
        .with("AZURE_CLIENT_SECRET", "mistyped")
        .with("DAYBOARD_PUBLIC_URL", &app.address);
    let mut server = Process::start(&mut terminal.command(&["serve", "--listen", "127.0.0.1:0"]));
    let banner = format!("Dayboard: {} (listening on ", app.address);
    let address = server.line_after(&banner).await.replace(')', "");
    let browser = Browser::new(&app.address, &format!("http://{address}"));
    let callback = browser.callback_for(dayboard_sandbox::MAYA_UPN, "").await;
    browser.get(callback.as_str()).await;

    let (log, advice) = (server.terminate().await, Advice::for_code(7000215).unwrap());
    for expected in ["AADSTS7000215, correlation ID ", advice.cause, advice.fix] {
        assert!(log.contains(expected), "{log}");
    }
    assert!(!log.contains("mistyped"), "{log}");
}
