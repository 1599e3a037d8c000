//! A [`Place`] written down, so that a later request, on any instance, can render there.

use std::sync::Arc;

use dayboard_expression::{Env, EvalError, Scope, Value};
use serde::{Deserialize, Serialize};

use crate::{
    Holder, Layers, Place, Vocabulary,
    declaration::{all_children, by_tag},
    document::Id,
};

#[derive(Debug, Serialize, Deserialize)]
pub struct Bookmark(Vec<Step>, Vec<Id>);

/// Tag, roles and holder. Tuples, since every person on a page may carry one.
#[derive(Debug, Serialize, Deserialize)]
struct Step(String, Vec<String>, Option<Held>);

/// Usage, dropped templates, scope and `templateContext`.
#[derive(Debug, Serialize, Deserialize)]
struct Held(Id, Vec<usize>, serde_json::Value, serde_json::Value);

impl Place {
    /// Of each `$parent`, only what a template reads is kept. Functions are lost.
    pub fn bookmark(&self, env: &Env) -> Result<Bookmark, EvalError> {
        let mut steps = Vec::new();
        for (index, (link, holder)) in self.path.iter().zip(&*self.holders).enumerate() {
            let is_last = index + 1 == self.path.len();
            let holder = match holder {
                Some(holder) => Some(Held(
                    holder.usage.id,
                    holder.dropped.clone(),
                    self.scope_needed(holder, is_last).to_json(env)?,
                    holder.template_context.to_json(env)?,
                )),
                None => None,
            };
            steps.push(Step(
                link.declaration.tag.to_owned(),
                link.roles.iter().map(|role| (*role).to_owned()).collect(),
                holder,
            ));
        }
        Ok(Bookmark(steps, self.inside.to_vec()))
    }

    fn scope_needed(&self, holder: &Holder, own_too: bool) -> Value {
        let written = holder
            .templates()
            .filter(|template| own_too || template.data_part.is_some());
        let references = holder.usage.references.iter().filter(|_| own_too);
        let named = references.flat_map(|(_, name)| {
            self.layers
                .documents()
                .filter_map(move |document| document.named.get(name))
        });
        let paths: Vec<&[String]> = written
            .chain(named)
            .flat_map(|template| &template.parent_paths)
            .map(Vec::as_slice)
            .collect();
        if paths.is_empty() {
            return Value::Null;
        }
        only(&holder.scope.to_object(), &paths)
    }
}

/// `value` cut down to the members that `paths` lead to.
fn only(value: &Value, paths: &[&[String]]) -> Value {
    match value {
        Value::Object(fields) if paths.iter().all(|path| !path.is_empty()) => {
            Value::object(fields.iter().filter_map(|(name, field)| {
                let onward: Vec<_> = paths
                    .iter()
                    .filter(|path| path[0] == **name)
                    .map(|path| &path[1..])
                    .collect();
                (!onward.is_empty()).then(|| (name.clone(), only(field, &onward)))
            }))
        }
        _ => value.clone(),
    }
}

impl Bookmark {
    /// `None` if a file that it refers to has changed since.
    pub fn open(&self, layers: Layers, vocabulary: Vocabulary) -> Option<Place> {
        let mut place = Place::new(layers);
        for Step(tag, roles, holder) in &self.0 {
            let roles = all_children(vocabulary)
                .find(|child| child.roles == roles)
                .map_or(&[][..], |child| child.roles);
            let holder = match holder {
                Some(Held(Id(document, index), dropped, scope, context)) => {
                    let document = place
                        .layers
                        .documents()
                        .find(|known| known.id == *document)?;
                    let usage = document.usages.get(*index)?.clone();
                    Some(Arc::new(Holder {
                        usage,
                        dropped: dropped.clone(),
                        scope: Scope::default().with_fields(&scope.into()),
                        template_context: context.into(),
                    }))
                }
                None => None,
            };
            place = place.enter(by_tag(vocabulary, tag)?, roles, holder).ok()?;
        }
        place.inside = self.1.as_slice().into();
        Some(place)
    }
}
