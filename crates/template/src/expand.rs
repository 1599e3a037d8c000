//! Runs compiled markup against a scope.

use std::sync::Arc;

use dayboard_expression::{Env, EvalError, Scope, Value};

use crate::{
    AttributeKind, Chosen, Declaration, Document, Holder,
    document::{Binding, Condition, Control, Fragment, Interpolated, Node, Setting, Usage},
    encoding::{Destination, escape_html},
};

/// What a component costs in memory while it waits to be rendered.
const INSTANCE_BYTES: usize = 512;
/// Sanitising costs far more for each byte than copying does.
const SANITISING_STEPS_PER_TAG: usize = 50;

pub enum Piece {
    Markup(String),
    Component(Box<Instance>),
}

/// A component for the caller to render.
pub struct Instance {
    pub declaration: &'static Declaration,
    pub attributes: Vec<(&'static str, Value)>,
    /// Attributes for its element, as markup with a leading space.
    pub host: String,
    pub holder: Arc<Holder>,
    /// Inside a `<p>` or `<a>`, which a browser would close early at the component's own markup.
    pub needs_guard: bool,
}

#[derive(Default)]
pub struct Expansion {
    pub pieces: Vec<Piece>,
    /// The first binding that failed and so showed nothing, with its place. It holds no data.
    pub fault: Option<String>,
}

impl Document {
    /// The page's own content, which has no bindings.
    pub fn expand(&self, env: &Env) -> Result<Vec<Piece>, EvalError> {
        let (scope, strongest) = (Scope::default(), Value::Null);
        Ok(Expander::new(env, &strongest, self.confinement())
            .run(&self.body, &scope)?
            .0)
    }
}

impl Chosen {
    /// `scope` holds the part's variables. The fields of `strongest` win over every other name.
    /// Fails only at a limit.
    pub fn expand(
        &self,
        scope: &Scope,
        strongest: &Value,
        env: &Env,
    ) -> Result<Expansion, EvalError> {
        let scope = match self.parent.to_object() {
            Value::Object(fields) if fields.is_empty() => scope.with_fields(strongest),
            parent => scope.with("$parent", parent).with_fields(strongest),
        };
        let body = self.template.body.as_deref().unwrap_or_default();
        let (pieces, fault) =
            Expander::new(env, strongest, self.template.confinement()).run(body, &scope)?;
        let fault =
            fault.map(|(at, message)| format!("{}: {message}", self.template.source.place_of(at)));
        Ok(Expansion { pieces, fault })
    }
}

type Fault = (usize, String);

struct Expander<'a> {
    env: &'a Env,
    strongest: &'a Value,
    confinement: Option<String>,
    pieces: Vec<Piece>,
    markup: String,
    fault: Option<Fault>,
}

impl<'a> Expander<'a> {
    fn new(env: &'a Env, strongest: &'a Value, confinement: Option<String>) -> Self {
        Self {
            env,
            strongest,
            confinement,
            pieces: Vec::new(),
            markup: String::new(),
            fault: None,
        }
    }

    fn run(
        mut self,
        nodes: &[Node],
        scope: &Scope,
    ) -> Result<(Vec<Piece>, Option<Fault>), EvalError> {
        self.nodes(nodes, scope)?;
        self.pieces.push(Piece::Markup(self.markup));
        Ok((self.pieces, self.fault))
    }

    fn nodes(&mut self, nodes: &[Node], scope: &Scope) -> Result<(), EvalError> {
        let mut last_was_shown = false;
        for node in nodes {
            self.env.budget.steps(1)?;
            match node {
                Node::Control(control) => {
                    last_was_shown = self.control(control, scope, last_was_shown)?
                }
                Node::Component(usage) => self.component(usage, scope)?,
                leaf => self.leaf(leaf, scope)?,
            }
        }
        Ok(())
    }

    fn leaf(&mut self, node: &Node, scope: &Scope) -> Result<(), EvalError> {
        let before = self.markup.len();
        match node {
            Node::Markup(markup) => self.markup.push_str(markup),
            Node::Text(text) => escape_html(&self.text(text, scope)?, &mut self.markup),
            Node::Style(css) => self.style(css, scope)?,
            Node::Attribute(name, value) => {
                let text = self.text(value, scope)?;
                if self.allows(value.destination, &text) {
                    self.attribute(name, &text);
                }
            }
            Node::Switch(name, binding) => {
                if self.value(binding, scope)?.is_truthy() {
                    self.attribute(name, "");
                }
            }
            Node::UnsanitisedHtml(binding) => self.sanitised(binding, scope)?,
            Node::HandlerContext => {
                let context = self.forgiving(0, scope.to_object().to_json(self.env))?;
                self.attribute("data-context", &context.to_string());
            }
            Node::Control(_) | Node::Component(_) => {}
        }
        self.env.budget.bytes(self.markup.len() - before)
    }

    fn allows(&self, destination: Destination, text: &str) -> bool {
        destination.allows(text)
            && (self.confinement.is_none() || crate::trust::objection(destination, text).is_none())
    }

    fn style(&mut self, css: &Interpolated, scope: &Scope) -> Result<(), EvalError> {
        let css = self.text(css, scope)?.replace("</", "<\\/");
        // Leptos finds the place of a late card by searching the page's text for such a comment.
        let css = css.replace("<!--s-", "<\\!--s-");
        match &self.confinement {
            None => self.markup.push_str(&css),
            // A popover is painted above the whole page, so saved styles must not reach one.
            Some(class) if self.allows(Destination::StyleSheet, &css) => {
                self.markup += &format!("@scope (.{class}) to ([popover]) {{\n{css}\n}}");
            }
            Some(_) => {}
        }
        Ok(())
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.markup.extend([" ", name, "=\""]);
        escape_html(value, &mut self.markup);
        self.markup.push('"');
    }

    fn sanitised(&mut self, binding: &Binding, scope: &Scope) -> Result<(), EvalError> {
        let markup = self.shown(binding, scope)?;
        self.env
            .budget
            .steps(SANITISING_STEPS_PER_TAG * (1 + markup.matches('<').count()))?;
        let too_complex = || {
            EvalError::Limit("innerHTML may be up to 2 MB, 50,000 elements and 256 levels".into())
        };
        self.markup.push_str(
            &dayboard_html::sanitise(&markup)
                .ok_or_else(too_complex)?
                .html,
        );
        Ok(())
    }

    /// Returns whether anything was shown.
    fn control(
        &mut self,
        control: &Control,
        scope: &Scope,
        last_was_shown: bool,
    ) -> Result<bool, EvalError> {
        let Some((name, list)) = &control.repeat else {
            return self.once(control, scope, last_was_shown);
        };
        let mut shown = false;
        if let Value::Array(items) = &self.value(list, scope)? {
            for (index, item) in items.iter().enumerate() {
                self.env.budget.steps(1)?;
                let scope = scope
                    .with(name.as_str(), item.clone())
                    .with("$index", index.into())
                    .with_fields(self.strongest);
                shown |= self.once(control, &scope, last_was_shown)?;
            }
        }
        Ok(shown)
    }

    fn once(
        &mut self,
        control: &Control,
        scope: &Scope,
        last_was_shown: bool,
    ) -> Result<bool, EvalError> {
        let holds = self.holds(&control.condition, scope, last_was_shown)?;
        if holds {
            self.nodes(&control.body, scope)?;
        }
        Ok(holds)
    }

    fn holds(
        &mut self,
        condition: &Condition,
        scope: &Scope,
        last_held: bool,
    ) -> Result<bool, EvalError> {
        Ok(match condition {
            Condition::Always => true,
            Condition::If(binding) => self.value(binding, scope)?.is_truthy(),
            Condition::Else => !last_held,
        })
    }

    fn component(&mut self, usage: &Arc<Usage>, scope: &Scope) -> Result<(), EvalError> {
        self.env.budget.bytes(INSTANCE_BYTES)?;
        self.env.budget.steps(usage.held.len())?;
        self.pieces
            .push(Piece::Markup(std::mem::take(&mut self.markup)));
        self.nodes(&usage.host, scope)?;
        let host = std::mem::take(&mut self.markup);

        let mut attributes = Vec::new();
        for (attribute, setting) in &usage.attributes {
            attributes.push((
                attribute.name,
                self.setting(attribute.kind, setting, scope)?,
            ));
        }
        let (mut dropped, mut last_held) = (Vec::new(), false);
        for (index, held) in usage.held.iter().enumerate() {
            last_held = self.holds(&held.condition, scope, last_held)?;
            dropped.extend((!last_held).then_some(index));
        }
        let template_context = usage
            .template_context
            .as_ref()
            .map(|binding| self.value(binding, scope))
            .transpose()?;
        self.pieces.push(Piece::Component(Box::new(Instance {
            declaration: usage.declaration,
            attributes,
            host,
            holder: Arc::new(Holder {
                usage: usage.clone(),
                dropped,
                scope: scope.clone(),
                template_context: template_context.unwrap_or_default(),
            }),
            needs_guard: usage.needs_guard,
        })));
        Ok(())
    }

    fn setting(
        &mut self,
        kind: AttributeKind,
        setting: &Setting,
        scope: &Scope,
    ) -> Result<Value, EvalError> {
        match (setting, kind) {
            (Setting::Property(binding), _) => self.value(binding, scope),
            (Setting::Attribute(_), AttributeKind::Flag) => Ok(true.into()),
            (Setting::Attribute(text), _) => match &text.fragments[..] {
                // Handed over as it is, with no trip through text.
                [Fragment::Binding { binding, .. }] if kind != AttributeKind::GraphPath => {
                    self.value(binding, scope)
                }
                _ => Ok(self.text(text, scope)?.into()),
            },
        }
    }

    /// Not yet escaped for HTML.
    fn text(&mut self, text: &Interpolated, scope: &Scope) -> Result<String, EvalError> {
        let mut out = String::new();
        for fragment in &text.fragments {
            match fragment {
                Fragment::Literal(literal) => {
                    self.env.budget.steps(1 + literal.len() / 64)?;
                    out.push_str(literal);
                }
                Fragment::Binding {
                    binding,
                    encoding,
                    encoded_by_author,
                } => match encoding.apply(&self.shown(binding, scope)?, *encoded_by_author) {
                    Some(encoded) => out.push_str(&encoded),
                    None => return Ok(String::new()),
                },
            }
        }
        // After the author's `/`, a value's own would name another host.
        let was_local =
            matches!(text.fragments.first(), Some(Fragment::Literal(start)) if start.trim() == "/");
        if was_local && text.destination != Destination::Text && out.trim_start().starts_with("//")
        {
            out = format!("/{}", out.trim_start().trim_start_matches('/'));
        }
        Ok(out)
    }

    fn shown(&mut self, binding: &Binding, scope: &Scope) -> Result<String, EvalError> {
        let text = match self.value(binding, scope)? {
            // The toolkit shows false as nothing, but it had no operators to ask with.
            Value::Bool(false) if binding.expression.is_question() => Ok("false".into()),
            value => value.to_text(self.env),
        };
        self.forgiving(binding.at, text)
    }

    fn value(&mut self, binding: &Binding, scope: &Scope) -> Result<Value, EvalError> {
        self.forgiving(binding.at, binding.expression.eval(scope, self.env))
    }

    /// As in the toolkit, a binding that throws shows nothing and the rest goes on.
    fn forgiving<T: Default>(
        &mut self,
        at: usize,
        result: Result<T, EvalError>,
    ) -> Result<T, EvalError> {
        match result {
            Err(EvalError::Failed(message)) => {
                self.fault.get_or_insert((at, message));
                Ok(T::default())
            }
            other => other,
        }
    }
}
