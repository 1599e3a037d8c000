//! Says why a part looks as it does.

use serde::Serialize;

use crate::Place;

#[derive(Debug, Serialize)]
pub struct Explanation {
    /// The components from the page down, each with its role.
    pub path: Vec<String>,
    pub component: &'static str,
    pub part: &'static str,
    /// A `data-part` for exactly this place.
    pub selector: String,
    /// Strongest first. If none won, the built-in view shows.
    pub candidates: Vec<Candidate>,
}

#[derive(Debug, Serialize)]
pub struct Candidate {
    pub layer: &'static str,
    pub place: String,
    pub selector: Option<String>,
    pub outcome: &'static str,
}

impl Place {
    pub fn explain(&self, part: &'static str) -> Explanation {
        let mut decided = false;
        let candidates = self.candidates(part).map(|candidate| {
            let template = &candidate.template;
            let outcome = match template.body {
                _ if self.inside.contains(&template.id) => "inside itself",
                Err(_) => "broken",
                Ok(_) if std::mem::replace(&mut decided, true) => "beaten",
                Ok(_) => "won",
            };
            Candidate {
                layer: candidate.layer,
                place: template.source.place_of(template.at),
                selector: template.data_part.clone(),
                outcome,
            }
        });
        let path = self.path.iter().map(|link| match link.roles {
            [] => link.declaration.tag.to_owned(),
            roles => format!("{} ({})", link.declaration.tag, roles.join(", ")),
        });
        // The last role is the widest: whoever picks an organiser means the faces beside an event.
        let steps: Vec<_> = self
            .path
            .iter()
            .map(|link| {
                link.roles
                    .last()
                    .copied()
                    .unwrap_or(link.declaration.short_name())
            })
            .collect();
        Explanation {
            path: path.collect(),
            component: self.component().map_or("", |declaration| declaration.tag),
            part,
            selector: steps.join(" > "),
            candidates: candidates.collect(),
        }
    }
}
