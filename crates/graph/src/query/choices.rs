//! What the pickers offer: people and groups that match a text, channels, and terms.

use serde_json::Value;

use super::{DIRECTORY_LIFE, Membership, USER_FIELDS, search_in};
use crate::{
    GraphError, Loader, Path, Request, Window,
    model::{Person, Resource},
    path::search_clause,
};

const GROUP_FIELDS: &str = "id,displayName,description,mail,mailEnabled,groupTypes,securityEnabled";

/// Where to look for a match.
#[derive(Clone, Copy, Debug)]
pub enum Among<'a> {
    /// The People API, most relevant first.
    Known,
    Users,
    Groups,
    UsersIn(&'a str, Membership),
    GroupsIn(&'a str, Membership),
}

fn members(group_id: &str, membership: Membership) -> Path {
    Path::new("/groups").key(group_id).then(match membership {
        Membership::Direct => "/members",
        Membership::Nested => "/transitiveMembers",
    })
}

impl Loader {
    /// The first `most` that match `text`, which may be empty. `filter` is OData, as an author wrote it.
    pub async fn matches(
        &self,
        among: Among<'_>,
        text: &str,
        filter: Option<&str>,
        most: usize,
    ) -> Result<Vec<Resource<Person>>, GraphError> {
        let users = |path: Path| {
            let search = search_in(&["displayName", "mail", "userPrincipalName"], text);
            (path.option("$select", USER_FIELDS), search)
        };
        let groups = |path: Path| {
            let search = search_in(&["displayName", "mail"], text);
            (path.option("$select", GROUP_FIELDS), search)
        };
        let (mut path, search) = match among {
            Among::Known => (Path::new("/me/people"), search_clause(text)),
            Among::Users => users(Path::new("/users")),
            Among::Groups => groups(Path::new("/groups")),
            Among::UsersIn(id, reach) => users(members(id, reach).then("/microsoft.graph.user")),
            Among::GroupsIn(id, reach) => groups(members(id, reach).then("/microsoft.graph.group")),
        };
        if !text.is_empty() {
            path = path.option("$search", search);
        }
        if let Some(filter) = filter {
            path = path.option("$filter", filter);
        }
        let most = most.clamp(1, 250);
        path = path.option("$top", most);
        let request = match among {
            Among::Known => Request::get(path),
            _ => Request::get(
                path.option("$orderby", "displayName")
                    .option("$count", true),
            )
            .eventual(),
        };
        self.items(request.cached_for(DIRECTORY_LIFE), Window::first(most))
            .await
    }

    pub async fn joined_teams(&self) -> Result<Vec<Resource<Value>>, GraphError> {
        let request = Request::get(Path::new("/me/joinedTeams"));
        self.items(request.cached_for(DIRECTORY_LIFE), Window::ALL)
            .await
    }

    pub async fn channels(&self, team_id: &str) -> Result<Vec<Resource<Value>>, GraphError> {
        let path = Path::new("/teams")
            .key(team_id)
            .then("/channels")
            .option("$select", "id,displayName,description,membershipType");
        self.items(Request::get(path).cached_for(DIRECTORY_LIFE), Window::ALL)
            .await
    }

    /// The first level of a term set, or the children of one of its terms.
    pub async fn terms(
        &self,
        site_id: &str,
        set_id: &str,
        parent_id: Option<&str>,
    ) -> Result<Vec<Resource<Value>>, GraphError> {
        let mut path = Path::new("/sites")
            .key(site_id)
            .then("/termStore/sets")
            .key(set_id);
        if let Some(parent_id) = parent_id {
            path = path.then("/terms").key(parent_id);
        }
        let request = Request::get(path.then("/children"));
        self.items(request.cached_for(DIRECTORY_LIFE), Window::ALL)
            .await
    }
}
