//! What the fuzz targets share.

pub mod input;
pub mod limits;
pub mod sample;
pub mod vocabulary;

use dayboard_template::{CompileOptions, Compiled, Source};

/// Compiles markup, and checks that each diagnostic points into it and can be shown.
pub fn compile(markup: &str, options: &CompileOptions) -> Compiled {
    let source = Source {
        name: "page.html".into(),
        text: markup.into(),
    };
    let compiled = dayboard_template::compile(source, vocabulary::VOCABULARY, options);
    for diagnostic in &compiled.diagnostics {
        let shown = diagnostic.to_string();
        let line = markup.split('\n').nth(diagnostic.line - 1);
        let columns = 1..=line.map_or(0, |line| line.chars().count() + 1);
        assert!(columns.contains(&diagnostic.column), "misplaced: {shown}");
    }
    compiled
}
