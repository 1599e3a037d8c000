//! A site in a temporary folder, and the ways of running it.

use std::fs;
use std::path::Path;

use dayboard_sandbox::MAYA_UPN;
use tempfile::TempDir;

use super::text::visible_text;
use crate::binary::dayboard;
use crate::browser::Browser;
use crate::harness::TestApp;

pub struct Folder(TempDir);

pub struct Served {
    pub app: TestApp,
    /// Signed in as Maya.
    pub browser: Browser,
}

#[derive(Debug)]
pub struct Ended {
    pub code: Option<i32>,
    pub output: String,
    pub errors: String,
}

/// Markup that shows `content` as a template of the signed-in person.
pub fn about_me(content: &str) -> String {
    format!(r#"<mgt-get resource="/me"><template>{content}</template></mgt-get>"#)
}

/// Checks and serves each markup as a page, and compares its text.
pub async fn assert_texts_with(variables: &[(&str, &str)], cases: &[(impl AsRef<str>, &str)]) {
    let site = Folder::with(&[]);
    for (index, (markup, _)) in cases.iter().enumerate() {
        site.write(&format!("pages/{index}.html"), markup.as_ref());
    }
    site.check().await.assert(0, "");
    let served = site.serve_with(variables).await;
    for (index, (markup, expected)) in cases.iter().enumerate() {
        let text = served.text_of(&format!("/p/{index}")).await;
        assert_eq!(text, *expected, "{}", markup.as_ref());
    }
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub async fn serve(&self) -> Served {
        self.serve_with(&[]).await
    }

    pub async fn serve_with(&self, variables: &[(&str, &str)]) -> Served {
        let site = [("DAYBOARD_SITE", self.path().to_str().unwrap())];
        let app = TestApp::start_with(&[&site, variables].concat()).await;
        Served {
            browser: app.signed_in(MAYA_UPN).await,
            app,
        }
    }

    /// Runs the program in this folder, with no environment.
    pub async fn run(&self, arguments: &[&str]) -> Ended {
        let ended = dayboard(self.path(), arguments).output().await.unwrap();
        Ended {
            code: ended.status.code(),
            output: String::from_utf8(ended.stdout).unwrap(),
            errors: String::from_utf8(ended.stderr).unwrap(),
        }
    }

    pub async fn check(&self) -> Ended {
        self.run(&["check", "--site", "."]).await
    }
}

impl Served {
    pub async fn text_of(&self, path: &str) -> String {
        let page = self.browser.get(path).await;
        assert_eq!(page.status, 200, "{path}: {}", page.body);
        visible_text(&page.body, "main")
    }

    /// Without waiting for the next poll.
    pub async fn reload(&self) {
        self.app.state.site.refresh().await;
    }
}

impl Ended {
    /// The text of the page that `render` printed.
    #[track_caller]
    pub fn text(&self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.errors);
        visible_text(&self.output, "body")
    }

    #[track_caller]
    pub fn assert(&self, code: i32, error: &str) {
        assert_eq!(self.code, Some(code), "{self:#?}");
        assert!(
            self.errors.contains(error),
            "no {error:?} in {}",
            self.errors
        );
    }
}
