//! Turns a file into a [`Document`], and finds its mistakes on the way.

mod bindings;
mod component;
mod element;
mod names;
mod page;
mod properties;
mod reach;
mod saved;
mod template;
mod weight;
mod withdrawn;

use std::{
    cell::Cell,
    collections::{BTreeSet, HashMap},
    sync::Arc,
};

use dayboard_html::{Limits, Tree};

use self::names::Frame;
pub use self::saved::SavedRules;
use crate::{Diagnostic, Document, Severity, Source, Vocabulary, selector::Link};

pub const LARGEST_DOCUMENT: usize = 256 * 1024;
const LIMITS: Limits = Limits {
    depth: 256,
    nodes: 200_000,
};
const MOST_DIAGNOSTICS: usize = 100;
/// How far past a tag to look for a piece of its text.
const SEARCH_SLACK: usize = 8192;
/// How far to look in all. A file can be written so that every search goes the whole way.
const MOST_SEARCHED: usize = 16 * LARGEST_DOCUMENT;

#[derive(Clone, Debug, Default)]
pub struct CompileOptions {
    /// In place of `{{` and `}}`, unless the file names its own.
    pub delimiters: Option<(String, String)>,
    /// What `context.js` defines.
    pub context_names: Vec<String>,
    /// The organisation's files, whose named templates this one may use.
    pub shared: Vec<Arc<Document>>,
    /// Holds only templates, and is no page.
    pub is_layer: bool,
    /// The text of the scripts in which this file's handlers must be.
    pub client_script: Option<String>,
    /// For a file saved in the studio.
    pub saved: Option<SavedRules>,
}

pub struct Compiled {
    pub document: Arc<Document>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Document {
    /// Stands for a file that cannot be compiled at all.
    pub fn unreadable(source: Source, cause: Diagnostic) -> Compiled {
        let problem = Some(format!(
            "{}:{}:{}: {}",
            source.name, cause.line, cause.column, cause.message
        ));
        Compiled {
            document: Arc::new(Self {
                problem,
                ..Self::default()
            }),
            diagnostics: vec![cause],
        }
    }
}

pub fn compile(source: Source, vocabulary: Vocabulary, options: &CompileOptions) -> Compiled {
    let parsed = match source.text.len() {
        0..=LARGEST_DOCUMENT => {
            Tree::document(&source.text, LIMITS).map_err(|error| (error.at, error.to_string()))
        }
        _ => Err((0, "the file is larger than 256 KB".to_owned())),
    };
    let tree = match parsed {
        Ok(tree) => tree,
        Err((at, limit)) => {
            let cause = Diagnostic::new(Severity::Broken, &source, at, limit)
                .hint("split it up, or check that every element is closed");
            return Document::unreadable(source, cause);
        }
    };
    let mut compiler = Compiler {
        document: Document {
            id: fingerprint(&source),
            weight: source.text.len() * weight::SOURCE_BYTE,
            confined: options.saved.is_some(),
            ..Document::default()
        },
        source: Arc::new(source),
        tree: &tree,
        vocabulary,
        options,
        delimiters: options
            .delimiters
            .clone()
            .unwrap_or(("{{".into(), "}}".into())),
        template_names: BTreeSet::new(),
        frames: Vec::new(),
        templates_seen: 0,
        refused_at: None,
        written_beneath: HashMap::new(),
        search_left: Cell::new(MOST_SEARCHED),
        diagnostics: Vec::new(),
    };
    compiler.page();
    if let Some(at) = compiler.refused_at {
        let problem = Some(compiler.source.place_of(at));
        compiler.document = Document {
            problem,
            is_card: compiler.document.is_card,
            ..Document::default()
        };
    }
    compiler
        .diagnostics
        .sort_by_key(|diagnostic| (diagnostic.line, diagnostic.column));
    Compiled {
        document: Arc::new(compiler.document),
        diagnostics: compiler.diagnostics,
    }
}

/// FNV-1a, which unlike the standard hasher is the same in every build.
fn fingerprint(source: &Source) -> u64 {
    let file_name = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
    file_name
        .bytes()
        .chain(source.text.bytes())
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        })
}

struct Compiler<'a> {
    source: Arc<Source>,
    tree: &'a Tree,
    vocabulary: Vocabulary,
    options: &'a CompileOptions,
    delimiters: (String, String),
    document: Document,
    template_names: BTreeSet<String>,
    /// The templates being compiled, innermost last.
    frames: Vec<Frame>,
    templates_seen: usize,
    /// Where a saved file first breaks a trust rule.
    refused_at: Option<usize>,
    /// Remembered for each holder, which may have thousands of templates.
    written_beneath: HashMap<*const dayboard_html::Node, Vec<Link>>,
    search_left: Cell<usize>,
    diagnostics: Vec<Diagnostic>,
}

impl Compiler<'_> {
    /// A [`Severity::Broken`] report breaks the template being compiled.
    fn report(
        &mut self,
        severity: Severity,
        at: usize,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        if let (Severity::Broken, Some(frame)) = (severity, self.frames.last_mut()) {
            frame.broken_at.get_or_insert(at);
        }
        let is_worst_yet = || {
            self.diagnostics
                .iter()
                .all(|earlier| earlier.severity < severity)
        };
        if self.diagnostics.len() < MOST_DIAGNOSTICS || is_worst_yet() {
            self.diagnostics
                .push(Diagnostic::new(severity, &self.source, at, message).hint(hint));
        }
    }

    /// A suggestion, unless the report that it is for would be dropped. Finding one is costly.
    fn suggest<'n>(
        &self,
        written: &str,
        known: impl IntoIterator<Item = &'n str>,
        otherwise: &str,
    ) -> String {
        match self.diagnostics.len() {
            ..MOST_DIAGNOSTICS => crate::diagnostic::suggest(written, known, otherwise),
            _ => otherwise.to_owned(),
        }
    }

    /// Where `text` is written at or after `from`. The parser decodes entities, so it may not be found.
    fn find(&self, from: usize, text: &str) -> usize {
        let source = &self.source.text;
        let start = source.floor_char_boundary(from);
        self.search(|slack| {
            let end = source.floor_char_boundary(start + text.len() + slack);
            source[start..end].find(text)
        })
        .map_or(from, |offset| start + offset)
    }

    /// Where an attribute's name is, in the tag that starts at `tag_at`.
    fn find_attribute(&self, tag_at: usize, name: &str) -> usize {
        let source = &self.source.text;
        let fits = |window: &[u8]| {
            window[0].is_ascii_whitespace() && window[1..].eq_ignore_ascii_case(name.as_bytes())
        };
        self.search(|slack| {
            let tag = &source.as_bytes()[tag_at..source.len().min(tag_at + slack)];
            tag.windows(name.len() + 1).position(fits)
        })
        .map_or(tag_at, |offset| tag_at + offset + 1)
    }

    /// Tells `look` how far it may go, and charges for how far it went.
    fn search(&self, look: impl FnOnce(usize) -> Option<usize>) -> Option<usize> {
        let slack = self.search_left.get().min(SEARCH_SLACK);
        let found = look(slack);
        self.search_left
            .update(|left| left.saturating_sub(found.unwrap_or(slack)));
        found
    }
}
