//! Compiles a site's files, with the last good version standing in for any that is broken.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use dayboard_app::{
    ClientScript, CompileOptions, Compiled, Diagnostic, Document, Severity, Site, SitePage, Source,
    compile,
};
use dayboard_script::{Script, ScriptError, check_module_syntax};

use super::files::{
    CLIENT, CONTEXT, Files, LOGOS, SETTINGS, STYLESHEET, about_file, page_key, page_script_key,
    without_text,
};
use super::served::{ServedFile, registration};
use super::settings::Settings;

/// Everything that requests need of the site. A reload replaces it whole.
#[derive(Default)]
pub struct Version {
    pub site: Arc<Site>,
    pub image_origins: Vec<String>,
    /// By the path of their URL.
    pub(super) served: BTreeMap<String, ServedFile>,
    pub(super) assets: BTreeMap<String, PathBuf>,
}

pub struct Built {
    pub version: Version,
    pub diagnostics: Vec<Diagnostic>,
    /// The names of the files whose last good version is in use.
    pub held_back: Vec<String>,
}

/// Remembers each file's last good text from one build to the next.
#[derive(Default)]
pub struct Builder {
    last_good: BTreeMap<String, Source>,
}

/// One build under way.
struct Run<'a> {
    files: &'a Files,
    last_good: &'a mut BTreeMap<String, Source>,
    diagnostics: Vec<Diagnostic>,
    held_back: Vec<String>,
    served: BTreeMap<String, ServedFile>,
}

impl Builder {
    pub fn build(&mut self, files: &Files) -> Built {
        self.last_good
            .retain(|key, _| files.by_key.contains_key(key));
        let mut run = Run {
            files,
            last_good: &mut self.last_good,
            diagnostics: Vec::new(),
            held_back: Vec::new(),
            served: BTreeMap::new(),
        };
        run.report_on_layout();
        let settings = run.load(SETTINGS, Settings::parse).unwrap_or_default();
        let site = run.site(&settings);
        Built {
            version: Version {
                site: Arc::new(site),
                image_origins: settings.image_origins,
                served: run.served,
                assets: files.assets.clone(),
            },
            diagnostics: run.diagnostics,
            held_back: run.held_back,
        }
    }
}

impl Run<'_> {
    fn report_on_layout(&mut self) {
        for remark in &self.files.remarks {
            let name = remark.path.display().to_string();
            let diagnostic = about_file(remark.severity, &name, remark.message.clone());
            self.diagnostics.push(diagnostic.hint(remark.hint));
        }
        for name in self.files.names("pages/", ".js") {
            if !self.files.by_key.contains_key(&page_key(name)) {
                let script = &self.files.by_key[&page_script_key(name)];
                let message = format!("no page loads this script, as there is no {name}.html");
                self.diagnostics
                    .push(about_file(Severity::Note, &script.name, message));
            }
        }
    }

    fn site(&mut self, settings: &Settings) -> Site {
        let context = self.load(CONTEXT, compile_context).flatten();
        let client = self.load(CLIENT, check_script);
        let in_context = context.as_ref().and_then(|script| script.binding_syntax());
        let mut options = CompileOptions {
            delimiters: settings.binding_syntax.clone().or(in_context),
            context_names: context
                .iter()
                .flat_map(|script| script.names())
                .cloned()
                .collect(),
            client_script: client.clone(),
            is_layer: true,
            ..CompileOptions::default()
        };
        let templates = self.templates(&mut options);

        options.is_layer = false;
        options.shared.clone_from(&templates);
        let mut pages = Vec::new();
        for name in self.files.page_names() {
            let script = self.load(&page_script_key(name), check_script);
            let scripts: Vec<_> = client.iter().chain(&script).map(String::as_str).collect();
            options.client_script = (!scripts.is_empty()).then(|| scripts.join("\n"));
            pages.push((name, self.document(&page_key(name), &options), script));
        }

        let documents = templates
            .iter()
            .chain(pages.iter().map(|(_, page, _)| page));
        let handlers = documents.flat_map(|document| document.handler_names());
        let last_line = registration(&handlers.map(String::as_str).collect::<BTreeSet<_>>());
        let pages = pages.into_iter().map(|(name, document, script)| {
            let path = format!("/scripts/{name}.js");
            let script = script.map(|text| self.serve_script(&path, text, &last_line));
            (name.to_owned(), SitePage { document, script })
        });
        Site {
            pages: pages.collect(),
            templates,
            context,
            client: client.map(|text| self.serve_script("/client.js", text, &last_line)),
            stylesheet: self.stylesheet(),
            logo: self.logo(),
        }
    }

    /// A file may use a named template from any other, so all are compiled once to find those.
    fn templates(&mut self, options: &mut CompileOptions) -> Vec<Arc<Document>> {
        let names = self.files.names("templates/", ".html");
        let keys: Vec<_> = names.map(|name| format!("templates/{name}.html")).collect();
        let mut remembered = self.last_good.clone();
        let mut trial = Run {
            files: self.files,
            last_good: &mut remembered,
            diagnostics: Vec::new(),
            held_back: Vec::new(),
            served: BTreeMap::new(),
        };
        options.shared = keys
            .iter()
            .map(|key| trial.document(key, options))
            .collect();
        keys.iter().map(|key| self.document(key, options)).collect()
    }

    fn document(&mut self, key: &str, options: &CompileOptions) -> Arc<Document> {
        let loaded = self.load(key, |source| {
            let Compiled {
                document,
                diagnostics,
            } = compile(source.clone(), options);
            (document, diagnostics)
        });
        loaded.unwrap_or_else(|| {
            let file = &self.files.by_key[key];
            let fault = file
                .decode()
                .err()
                .map_or_else(|| file.broken("cannot be read"), |fault| *fault);
            Document::unreadable(without_text(&file.name), fault).document
        })
    }

    fn stylesheet(&mut self) -> Option<String> {
        let text = self.load(STYLESHEET, |source| (source.text.clone(), Vec::new()))?;
        Some(self.serve("/site.css", text.into()))
    }

    fn logo(&mut self) -> Option<String> {
        let mut logos = LOGOS.into_iter();
        let (key, file) = logos.find_map(|key| Some((key, self.files.by_key.get(key)?)))?;
        match &file.bytes {
            Ok(bytes) => Some(self.serve(&format!("/{key}"), bytes.clone())),
            Err(fault) => {
                self.diagnostics.push(file.broken(fault));
                None
            }
        }
    }

    fn serve_script(&mut self, path: &str, text: String, last_line: &str) -> ClientScript {
        let url = self.serve(path, format!("{text}\n{last_line}\n").into());
        ClientScript { url, text }
    }

    fn serve(&mut self, path: &str, bytes: Vec<u8>) -> String {
        let file = ServedFile::new(bytes);
        let url = file.url(path);
        self.served.insert(path.to_owned(), file);
        url
    }

    /// Parses a file. If it is broken, its last good text is parsed in its place; if there is
    /// none, whatever came of it is used. `None` if that leaves no text at all.
    fn load<T>(&mut self, key: &str, parse: impl Fn(&Source) -> (T, Vec<Diagnostic>)) -> Option<T> {
        let file = self.files.by_key.get(key)?;
        let parsed = match file.decode() {
            Ok((source, note)) => {
                let (parsed, diagnostics) = parse(&source);
                let is_good = diagnostics
                    .iter()
                    .all(|one| one.severity != Severity::Broken);
                self.diagnostics.extend(note.into_iter().chain(diagnostics));
                if is_good {
                    self.last_good.insert(key.to_owned(), source);
                    return Some(parsed);
                }
                Some(parsed)
            }
            Err(fault) => {
                self.diagnostics.push(*fault);
                None
            }
        };
        let Some(earlier) = self.last_good.get(key) else {
            return parsed;
        };
        self.held_back.push(file.name.clone());
        Some(parse(earlier).0)
    }
}

fn compile_context(source: &Source) -> (Option<Arc<Script>>, Vec<Diagnostic>) {
    match Script::compile(&source.text) {
        Ok(script) => (Some(Arc::new(script)), Vec::new()),
        Err(error) => (None, vec![broken_script(source, error)]),
    }
}

fn check_script(source: &Source) -> (String, Vec<Diagnostic>) {
    let error = check_module_syntax(&source.text).err();
    let broken = error.map(|error| broken_script(source, error));
    (source.text.clone(), Vec::from_iter(broken))
}

fn broken_script(source: &Source, error: ScriptError) -> Diagnostic {
    Diagnostic::at_line(
        Severity::Broken,
        source,
        error.line,
        error.column,
        error.message,
    )
}
