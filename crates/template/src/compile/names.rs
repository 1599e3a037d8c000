//! Checks the names that an expression uses, and notes them for its template.

use std::collections::HashSet;

use dayboard_expression::{Reference, global_names, method_names};

use super::{Compiler, weight};
use crate::{Severity, document::Binding};

/// Words and paths are copied to each template around, so a deep file could multiply them.
const MOST_WORDS: usize = 512;
/// Longer than any name that a component asks about.
const LONGEST_WORD: usize = 64;
/// More than components can nest. A path that is cut short only reads more of its parent.
const LONGEST_PATH: usize = 24;

/// What is known about the template being compiled.
#[derive(Default)]
pub(super) struct Frame {
    /// `None` where any name may be a field of the data.
    pub variables: Option<Vec<&'static str>>,
    /// Its component was given a `templateContext` by `data-props`, which may hold anything.
    pub has_unknown_context: bool,
    pub loop_items: Vec<String>,
    pub broken_at: Option<usize>,
    pub words: HashSet<String>,
    pub parent_paths: Vec<Vec<String>>,
}

impl Frame {
    /// Too many words stand for any word.
    pub fn limit_words(&mut self) {
        if self.words.len() > MOST_WORDS {
            self.words = HashSet::from(["this".to_owned()]);
        }
    }
}

impl Compiler<'_> {
    pub(super) fn check_names(&mut self, binding: &Binding, text: &str) {
        self.document.weight += weight::of_binding(text);
        for reference in binding.expression.references() {
            self.check_reference(&reference, binding.at + reference.at);
            self.note_parent_path(reference);
        }
        for method in binding.expression.methods() {
            let on_our_values = method
                .root
                .as_ref()
                .is_none_or(|root| !self.options.context_names.contains(root));
            let is_known = method_names().contains(&method.name.as_str())
                || self.options.context_names.contains(&method.name);
            if on_our_values
                && !is_known
                && !self.frames.iter().any(|frame| frame.has_unknown_context)
            {
                let hint = self.suggest(
                    &method.name,
                    method_names().iter().copied(),
                    "docs/customise/expressions.md lists the methods; write others in context.js",
                );
                self.report(
                    Severity::Broken,
                    binding.at + method.at,
                    format!("there is no method `{}`", method.name),
                    hint,
                );
            }
        }
        if let Some(frame) = self.frames.last_mut() {
            frame.words.extend(
                text.split(|letter: char| !letter.is_alphanumeric())
                    .filter(|word| word.len() <= LONGEST_WORD)
                    .map(str::to_owned),
            );
        }
    }

    fn check_reference(&mut self, reference: &Reference, at: usize) {
        let Some(frame) = self
            .frames
            .last()
            .filter(|frame| !frame.has_unknown_context)
        else {
            return;
        };
        let name = reference.name.as_str();
        let functions = || {
            self.options
                .context_names
                .iter()
                .map(String::as_str)
                .chain(global_names().iter().copied())
        };
        let in_loop = (!frame.loop_items.is_empty()).then_some("$index");
        let variables = || {
            frame
                .loop_items
                .iter()
                .map(String::as_str)
                .chain(frame.variables.iter().flatten().copied())
                .chain(in_loop)
        };
        if matches!(name, "this" | "$parent" | "undefined")
            || functions().chain(variables()).any(|known| known == name)
        {
            return;
        }
        if reference.called {
            let remedy = match self.is_saved() {
                true => "docs/customise/expressions.md lists the functions",
                false => "define it in context.js",
            };
            let hint = self.suggest(name, functions(), remedy);
            self.report(
                Severity::Broken,
                at,
                format!("there is no function `{name}`"),
                hint,
            );
        } else if frame.variables.is_some() || name == "$index" {
            let outer = self.frames.iter().rev().nth(1).is_some_and(|outer| {
                outer.loop_items.iter().any(|item| item == name)
                    || outer.variables.iter().flatten().any(|known| *known == name)
            });
            let here: Vec<_> = variables().collect();
            let hint = match (outer, here.is_empty()) {
                (true, _) => format!("did you mean `$parent.{name}`?"),
                (_, true) => self.suggest(name, functions(), "this part has no variables"),
                (_, false) => self.suggest(
                    name,
                    variables().chain(functions()),
                    &format!("this part has: {}", here.join(", ")),
                ),
            };
            self.report(
                Severity::Mistake,
                at,
                format!("there is no variable `{name}` here"),
                hint,
            );
        }
    }

    /// `$parent.$parent.x` also makes the template around this one read `$parent.x`.
    fn note_parent_path(&mut self, reference: Reference) {
        let mut path = reference.members;
        if reference.name != "this" {
            path.insert(0, reference.name);
        }
        path.truncate(LONGEST_PATH);
        for frame in self.frames.iter_mut().rev() {
            if path.first().is_none_or(|first| first != "$parent") {
                break;
            }
            path.remove(0);
            let names: usize = path.iter().map(|name| weight::MEMBER + name.len()).sum();
            self.document.weight += weight::MEMBER + names;
            frame.parent_paths.push(path.clone());
        }
    }
}
