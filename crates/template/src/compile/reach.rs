//! Works out whether a selector can match anything beneath its holder.

use dayboard_html::Node as Parsed;

use super::{Compiler, page::elements_in};
use crate::{
    Declaration,
    declaration::by_tag,
    selector::{Link, Selector, Test},
};

impl<'a> Compiler<'a> {
    /// The components that `selector` can end on, or why there are none.
    pub(super) fn targets(
        &mut self,
        selector: &Selector,
        holder: Option<(&'a Parsed, &'static Declaration)>,
    ) -> Result<Vec<&'static Declaration>, String> {
        let top = holder.map_or(self.tree.root(), |(node, _)| node);
        let written = self.written_beneath(top);
        let own = holder.map(|(_, declaration)| Link {
            declaration,
            roles: &[],
        });
        let beneath = |links: &[Link]| self.with_descendants(self.children_of(links, &written));

        let mut everything = self.with_descendants(written.clone());
        everything.extend(beneath(own.as_slice()));
        let mut reached: Vec<Link> = Vec::new();
        for (number, step) in selector.0.iter().enumerate() {
            let mut candidates = match (number, step.direct) {
                (0, _) => everything.clone(),
                (_, true) => self.children_of(&reached, &written),
                (_, false) => beneath(&reached),
            };
            if number == 0 && (selector.0.len() > 1 || selector.is_only_star()) {
                candidates.extend(own);
            }
            let from_holder = own.is_some_and(|own| step.test.accepts(own));
            candidates.retain(|link| step.test.accepts(as_rendered(*link)));
            if candidates.is_empty() {
                return Err(match (number, step.test) {
                    (0, _) if from_holder => "data-part reaches only what is beneath the holder; remove it to style the holder itself".into(),
                    (0, Test::Role(role)) => format!("nothing beneath this holder has the role `{role}`"),
                    (0, _) => "no such component is rendered beneath this holder".into(),
                    _ if step.direct => "that is never a direct child; write a space in place of `>` to reach any depth".into(),
                    _ => "the second is never rendered beneath the first".into(),
                });
            }
            reached = candidates;
        }
        Ok(reached.into_iter().map(|link| link.declaration).collect())
    }

    /// The components written beneath `top`. A layer meets pages that we have not seen.
    fn written_beneath(&mut self, top: &'a Parsed) -> Vec<Link> {
        if let Some(known) = self.written_beneath.get(&std::ptr::from_ref(top)) {
            return known.clone();
        }
        let anything = self.options.is_layer
            || elements_in(self.tree, top)
                .chain(super::page::as_element(top))
                .any(|(_, element)| {
                    element
                        .attributes
                        .iter()
                        .any(|(name, _)| name.starts_with("template-"))
                });
        let used: Vec<_> = elements_in(self.tree, top)
            .filter_map(|(_, element)| self.declaration_of(element.tag()))
            .collect();
        let vocabulary = self
            .vocabulary
            .iter()
            .filter(|known| anything || used.iter().any(|one| one.tag == known.tag));
        let links: Vec<_> = vocabulary
            .map(|declaration| Link {
                declaration,
                roles: &[],
            })
            .collect();
        self.written_beneath.insert(top, links.clone());
        links
    }

    /// What these render themselves, and what a template might put in them.
    fn children_of(&self, parents: &[Link], written: &[Link]) -> Vec<Link> {
        let mut links = written.to_vec();
        for parent in parents {
            for child in parent.declaration.children {
                let link = self.link(child.tag, child.roles);
                add_new(&mut links, link);
                // A list's people count as children both of the list and of what is above it.
                for list in link.iter().chain([parent]) {
                    let people = list.declaration.children.iter();
                    for person in people.filter(|_| list.declaration.passes_roles) {
                        add_new(&mut links, self.link(person.tag, list.roles));
                    }
                }
            }
        }
        links
    }

    fn link(&self, tag: &str, roles: &'static [&'static str]) -> Option<Link> {
        by_tag(self.vocabulary, tag).map(|declaration| Link { declaration, roles })
    }

    fn with_descendants(&self, mut links: Vec<Link>) -> Vec<Link> {
        loop {
            let grown = self.children_of(&links, &links);
            if grown.len() == links.len() {
                return links;
            }
            links = grown;
        }
    }
}

/// Here a list's link keeps the roles that it gives to its people. It takes none itself.
fn as_rendered(link: Link) -> Link {
    match link.declaration.passes_roles {
        true => Link { roles: &[], ..link },
        false => link,
    }
}

fn add_new(links: &mut Vec<Link>, link: Option<Link>) {
    links.extend(link.filter(|link| {
        links
            .iter()
            .all(|known| (known.declaration.tag, known.roles) != (link.declaration.tag, link.roles))
    }));
}
