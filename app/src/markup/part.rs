//! Renders a part of a component with the template that the cascade gives it.

use dayboard_expression::{Env, EvalError, Scope, Value};
use dayboard_graph::{GraphError, Json};
use dayboard_template::{Ancestor, Choice, Chosen, Expansion, Piece, Template};

use super::{When, confined, guarded, render_pieces};
use crate::{
    Cx, Html,
    ui::{self, Subject},
};

pub(crate) const LOADING: dayboard_template::Part = dayboard_template::Part::new(
    "loading",
    &[],
    "Shown until a component at the top of a page has its data. It cannot use `context.js` or components",
);
pub(crate) const NO_DATA: dayboard_template::Part =
    dayboard_template::Part::new("no-data", &[], "When there is nothing to show");
pub(crate) const ERROR: dayboard_template::Part = dayboard_template::Part::new(
    "error",
    &["statusCode", "code", "message", "requestId"],
    "When Graph fails",
);

/// A part that has a template.
pub(crate) struct Part<'a> {
    cx: &'a Cx,
    name: &'static str,
    chosen: Chosen,
}

impl Cx {
    /// `None` means that the built-in view applies.
    pub(crate) fn part(&self, name: &'static str) -> Option<Part<'_>> {
        debug_assert!(
            self.is_stopped()
                || self
                    .place
                    .component()
                    .is_some_and(|component| component.part(name).is_some()),
            "{name} is not declared"
        );
        self.within_limits(self.card.budget.steps(self.place.cost_of_choosing()))?;
        match self.place.choose(name) {
            Choice::Template(chosen) => Some(Part {
                cx: self,
                name,
                chosen,
            }),
            Choice::BuiltIn { .. } => None,
        }
    }

    /// For a part that can show several times: each template, with its title.
    pub(crate) fn titled_parts(&self, name: &'static str, most: usize) -> Vec<(String, Part<'_>)> {
        if self
            .within_limits(self.card.budget.steps(self.place.cost_of_choosing()))
            .is_none()
        {
            return Vec::new();
        }
        let chosen = self.place.choose_each(name, most).into_iter();
        chosen
            .map(|(title, chosen)| {
                (
                    title,
                    Part {
                        cx: self,
                        name,
                        chosen,
                    },
                )
            })
            .collect()
    }

    /// For a part with no variables.
    pub(crate) async fn part_or(
        &self,
        name: &'static str,
        built_in: impl FnOnce() -> Html,
    ) -> Html {
        match self.part(name) {
            Some(part) => part.render([]).await,
            None => built_in(),
        }
    }

    /// The `error` part.
    pub(crate) async fn failure(&self, subject: Subject, error: &GraphError) -> Html {
        match self.part("error") {
            Some(part) => {
                part.render_fields(self.value(&Json::of(&error_fields(error))))
                    .await
            }
            None => ui::problem(self, subject, error),
        }
    }

    pub(crate) fn env_without_waiting(&self) -> Env {
        Env {
            formats: self.formats_without_waiting(),
            now: self.now,
            budget: self.card.budget.clone(),
            globals: Scope::default(),
        }
    }
}

pub(crate) fn error_fields(error: &GraphError) -> serde_json::Value {
    serde_json::json!({
        "statusCode": error.status,
        "code": error.code,
        "message": error.message.as_deref().map_or_else(|| error.kind.to_string(), str::to_owned),
        "requestId": error.request_id,
    })
}

impl Part<'_> {
    pub fn template(&self) -> &Template {
        &self.chosen.template
    }

    pub async fn render<const N: usize>(&self, variables: [(&'static str, Value); N]) -> Html {
        self.render_fields(Value::object(variables)).await
    }

    /// With the fields of `data` as its variables.
    pub async fn render_fields(&self, data: Value) -> Html {
        self.rendered(data, true).await
    }

    /// Nothing at all, if the template puts out only white space.
    pub async fn render_unless_blank<const N: usize>(
        &self,
        variables: [(&'static str, Value); N],
    ) -> Html {
        self.rendered(Value::object(variables), false).await
    }

    async fn rendered(&self, data: Value, even_if_blank: bool) -> Html {
        let cx = self.cx;
        let formats = cx.formats().await.clone();
        let Some((pieces, announcement)) = self.expand(
            &data,
            Env {
                formats,
                ..cx.env_without_waiting()
            },
        ) else {
            return Html::default();
        };
        let mut inside = cx.clone();
        inside.place = cx.place.inside(self.template());
        let content = render_pieces(&inside, pieces).await;
        if !even_if_blank && content.as_str().trim().is_empty() {
            return Html::default();
        }
        let variables = || data.to_json(&cx.env_without_waiting()).unwrap_or_default();
        cx.explained(self.name, variables, self.wrap(content, announcement))
    }

    /// For `loading`, which can wait for nothing: no `context.js`, and no components.
    pub fn render_at_once(&self) -> Html {
        let expansion = self.run(
            &Scope::default(),
            &Value::Null,
            &self.cx.env_without_waiting(),
        );
        let markup = expansion
            .into_iter()
            .flat_map(|expansion| expansion.pieces)
            .filter_map(|piece| match piece {
                Piece::Markup(markup) => Some(Html::trusted(markup)),
                Piece::Component(_) => None,
            });
        self.wrap(markup.collect(), Html::default())
    }

    fn run(&self, scope: &Scope, strongest: &Value, env: &Env) -> Result<Expansion, EvalError> {
        let expand = || self.chosen.expand(scope, strongest, env);
        match self.template().confinement() {
            Some(_) => self.cx.as_saved(expand),
            None => expand(),
        }
    }

    /// The template's pieces, and the mark that fires `templateRendered`.
    fn expand(&self, data: &Value, mut env: Env) -> Option<(Vec<Piece>, Html)> {
        let cx = self.cx;
        if cx.is_stopped() {
            return None;
        }
        let script = cx.script_context(&env);
        let contexts_of = |component: Ancestor<'_>| {
            let mut contexts = script
                .map(|script| script.for_component(component.tag, component.id, &component.classes))
                .unwrap_or_default();
            contexts.extend(component.template_context.cloned());
            contexts
        };
        let mut contexts: Vec<_> = cx.place.lineage().map(contexts_of).collect();
        let over = |scope: Scope, context: &Value| scope.with_fields(context);
        let scope = contexts
            .pop()
            .iter()
            .flatten()
            .fold(Scope::default().with_fields(data), over);
        // A holder's converters serve the templates that it sends down, too.
        env.globals = script
            .iter()
            .map(|script| &script.globals)
            .chain(contexts.iter().flatten())
            .fold(env.globals, over);
        let strongest = script
            .map(|script| script.global_context.clone())
            .unwrap_or_default();
        let expansion = cx.within_limits(self.run(&scope, &strongest, &env))?;
        if let Some(fault) = &expansion.fault {
            cx.log_fault(fault);
        }
        let announcement = cx.fires(When::Shown, "templateRendered", || {
            let context = cx.within_limits(scope.to_object().to_json(&env));
            serde_json::json!({ "templateType": self.name, "templatePart": self.template().data_part(), "context": context })
        });
        Some((expansion.pieces, announcement))
    }

    fn wrap(&self, content: Html, announcement: Html) -> Html {
        // A bare `<li>` would close the item of our own list that it is in.
        let markup = content.as_str();
        let first = |tags: &[&str]| {
            tags.iter()
                .filter_map(|tag| markup.find(tag))
                .min()
                .unwrap_or(usize::MAX)
        };
        let needs_guard =
            markup.contains("<li") && first(&["<li>", "<li "]) < first(&["<ul", "<ol"]);
        let (name, announcement) = (self.name, announcement.as_str());
        let confinement = self.template().confinement();
        let class = confinement
            .as_ref()
            .map_or("db-authored".to_owned(), |class| {
                format!("db-authored {class}")
            });
        let wrapped = Html::trusted(format!(
            r#"<div class="{class}" slot="{name}" data-generated="template">{markup}{announcement}</div>"#
        ));
        match confinement {
            Some(_) => confined(wrapped),
            None => guarded(needs_guard, wrapped),
        }
    }
}
