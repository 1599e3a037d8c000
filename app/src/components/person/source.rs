//! Finds the person that a component is to show.

use dayboard_graph::{
    ErrorKind, GraphError, USER_FIELDS,
    model::{Person, Resource},
};

use crate::{Cx, markup::Attributes};

#[derive(Clone, Default)]
pub(crate) enum Source {
    /// Written in markup, and shown as it is.
    Given(Resource<Person>),
    /// From Graph, perhaps as no more than a name and address.
    AtHand(Resource<Person>),
    Id(String),
    Query(String),
    #[default]
    Nobody,
}

impl Source {
    pub fn from_attributes(attributes: &Attributes) -> Self {
        let given = attributes.resource("person-details").map(Self::Given);
        given
            .or(attributes.text("user-id").map(Self::Id))
            .or(attributes.text("person-query").map(Self::Query))
            .unwrap_or_default()
    }

    /// `fields` are those that will be read. With none, a name and address are enough.
    pub async fn find(
        self,
        cx: &Cx,
        fields: &[&str],
    ) -> Result<Option<Resource<Person>>, GraphError> {
        let extra: Vec<_> = fields
            .iter()
            .copied()
            .filter(|field| USER_FIELDS.split(',').all(|usual| usual != *field))
            .collect();
        let by_key = async |key: &str| match cx.graph.user_with(key, &extra).await {
            Err(error) if matches!(error.kind, ErrorKind::NotFound | ErrorKind::Refused) => {
                Ok(None)
            }
            found => found.map(Some),
        };
        let found = match self {
            Self::Nobody => return Ok(None),
            Self::Given(person) => return Ok(Some(person)),
            Self::AtHand(person) if fields.is_empty() => return Ok(Some(person)),
            Self::AtHand(person) => Some(from_directory(cx, person, fields).await),
            Self::Id(key) | Self::Query(key) if key.eq_ignore_ascii_case("me") => {
                return by_key(&cx.viewer.id).await;
            }
            Self::Id(key) | Self::Query(key)
                if let Some(person) = cx.graph.known_user(&key, fields) =>
            {
                return Ok(Some(person));
            }
            Self::Id(key) => return by_key(&key).await,
            Self::Query(text) => cx.graph.best_match(&text).await?,
        };
        match found.as_ref().and_then(|person| person.directory_id()) {
            Some(id) if !extra.is_empty() => Ok(by_key(id).await.ok().flatten().or(found)),
            _ => Ok(found),
        }
    }
}

/// Someone known only by address may be a colleague. If not, what is at hand is shown.
async fn from_directory(cx: &Cx, at_hand: Resource<Person>, fields: &[&str]) -> Resource<Person> {
    let (None, Some(address)) = (at_hand.directory_id(), at_hand.email()) else {
        return at_hand;
    };
    match cx.graph.known_user(address, fields) {
        Some(user) => user,
        None => cx
            .graph
            .user_by_mail(address)
            .await
            .ok()
            .flatten()
            .unwrap_or(at_hand),
    }
}
