use std::time::Duration;

use futures::future::join;
use serde_json::json;

use super::{DIRECTORY_LIFE, USER_FIELDS, is_object_id, search_in};
use crate::{
    ErrorKind, GraphError, Loader, Page, Path, Request, Window,
    gather::Gather,
    model::{Person, Presence, Resource},
    path::{quoted, search_clause},
};

static USERS_BY_MAIL: Gather = Gather {
    name: "user-by-mail",
    // The directory refuses a filter with more alternatives.
    most_keys: 15,
    life: DIRECTORY_LIFE,
    outlasts: true,
    request: |addresses| {
        let clauses: Vec<_> = addresses
            .iter()
            .map(|address| format!("mail eq {}", quoted(address)))
            .collect();
        Request::get(
            Path::new("/users")
                .option("$filter", clauses.join(" or "))
                .option("$select", USER_FIELDS),
        )
    },
    key_field: "mail",
};

static PRESENCE_BY_ID: Gather = Gather {
    name: "presence",
    most_keys: 650,
    life: Duration::from_secs(60),
    outlasts: false,
    request: |ids| {
        Request::post(
            Path::new("/communications/getPresencesByUserId"),
            json!({ "ids": ids }),
        )
    },
    key_field: "id",
};

const LONGEST_FILTER_VALUE: usize = 120;
/// Presence is an ornament, and not worth holding a card back for longer.
const PRESENCE_PATIENCE: Duration = Duration::from_secs(2);
/// More than any card shows, since groups and rooms are filtered out afterwards.
const RELEVANT_PEOPLE: usize = 25;

fn directory(path: Path) -> Request {
    Request::get(path).cached_for(DIRECTORY_LIFE)
}

impl Loader {
    /// The viewer is asked for as `/me`, which takes fewer permissions.
    pub(crate) fn user_path(&self, key: &str) -> Path {
        match key.eq_ignore_ascii_case(&self.transport.user.key.object_id) {
            true => Path::new("/me"),
            false => Path::new("/users").key(key),
        }
    }

    pub async fn me(&self) -> Result<Resource<Person>, GraphError> {
        self.one(directory(Path::new("/me").option("$select", USER_FIELDS)))
            .await
    }

    /// By object id or UPN.
    pub async fn user(&self, key: &str) -> Result<Resource<Person>, GraphError> {
        self.one(directory(
            self.user_path(key).option("$select", USER_FIELDS),
        ))
        .await
    }

    /// With more properties than [`USER_FIELDS`]. One that users do not have is left out.
    pub async fn user_with(
        &self,
        key: &str,
        extra: &[&str],
    ) -> Result<Resource<Person>, GraphError> {
        let fields: Vec<_> = [USER_FIELDS]
            .into_iter()
            .chain(extra.iter().copied())
            .collect();
        match self
            .one(directory(
                self.user_path(key).option("$select", fields.join(",")),
            ))
            .await
        {
            Err(error) if error.kind == ErrorKind::Refused && !extra.is_empty() => {
                self.user(key).await
            }
            found => found,
        }
    }

    /// The best match for a name or address: among those the viewer knows, then in the directory.
    pub async fn best_match(&self, text: &str) -> Result<Option<Resource<Person>>, GraphError> {
        if let Ok(Some(user)) = self.user_by_mail(text).await {
            return Ok(Some(user));
        }
        let known = Path::new("/me/people")
            .option("$search", search_clause(text))
            .option("$top", 5);
        // Finding a name does not date the card that shows the person.
        let aside = self.aside();
        let known = async {
            let known = aside.items::<Person>(directory(known), Window::first(5));
            let mut known = known.await.unwrap_or_default().into_iter();
            known.find(|person| person.is_human())
        };
        let listed = aside.search_users(text, Window::first(1));
        // An address has cost a round trip already, so its two searches share the next.
        if text.contains('@') {
            return match join(known, listed).await {
                (Some(person), _) => Ok(Some(person)),
                (None, listed) => Ok(listed?.items.pop()),
            };
        }
        match known.await {
            Some(person) => Ok(Some(person)),
            None => Ok(listed.await?.items.pop()),
        }
    }

    pub async fn user_by_mail(
        &self,
        address: &str,
    ) -> Result<Option<Resource<Person>>, GraphError> {
        // A value that the directory refuses would fail the call for everyone in it.
        if address.len() > LONGEST_FILTER_VALUE || !address.contains('@') {
            return Ok(None);
        }
        self.gathered(&USERS_BY_MAIL, address).await
    }

    /// By object id, mail address or UPN.
    pub async fn find_user(&self, key: &str) -> Result<Option<Resource<Person>>, GraphError> {
        if !is_object_id(key) {
            if !key.contains('@') {
                return Ok(None);
            }
            if let Some(user) = self.user_by_mail(key).await? {
                return Ok(Some(user));
            }
        }
        match self.user(key).await {
            Ok(user) => Ok(Some(user)),
            Err(error) if matches!(error.kind, ErrorKind::NotFound | ErrorKind::Refused) => {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    /// By name, address, UPN or object id.
    pub async fn search_users(
        &self,
        text: &str,
        window: Window,
    ) -> Result<Page<Person>, GraphError> {
        if is_object_id(text) {
            let found = self.find_user(text).await?;
            let total = Some(found.iter().count());
            let items = found.into_iter().skip(window.skip).collect();
            return Ok(Page {
                items,
                more: false,
                total,
            });
        }
        let path = Path::new("/users")
            .option(
                "$search",
                search_in(&["displayName", "mail", "userPrincipalName"], text),
            )
            .option("$orderby", "displayName")
            .option("$count", true)
            .option("$select", USER_FIELDS)
            .option("$top", 100);
        self.page(directory(path).eventual(), window).await
    }

    /// Nearest first.
    pub async fn managers(&self, user_id: &str) -> Result<Vec<Resource<Person>>, GraphError> {
        let path = self
            .user_path(user_id)
            .option(
                "$expand",
                format!("manager($levels=max;$select={USER_FIELDS})"),
            )
            .option("$select", "id")
            .option("$count", true);
        Ok(self
            .one::<Person>(directory(path).eventual())
            .await?
            .managers())
    }

    pub async fn direct_reports(&self, user_id: &str) -> Result<Vec<Resource<Person>>, GraphError> {
        let path = self
            .user_path(user_id)
            .then("/directReports")
            .option("$select", format!("{USER_FIELDS},accountEnabled"));
        let mut reports = self.items::<Person>(directory(path), Window::ALL).await?;
        reports.retain(|report| report.account_enabled != Some(false));
        Ok(reports)
    }

    /// Who a user works with, most relevant first.
    pub async fn relevant_people(
        &self,
        user_id: &str,
    ) -> Result<Vec<Resource<Person>>, GraphError> {
        let path = self
            .user_path(user_id)
            .then("/people")
            .option("$top", RELEVANT_PEOPLE);
        let mut people = self
            .items::<Person>(directory(path), Window::first(RELEVANT_PEOPLE))
            .await?;
        people.retain(|person| person.is_human());
        Ok(people)
    }

    pub async fn presence(&self, user_id: &str) -> Result<Option<Resource<Presence>>, GraphError> {
        // One id that is no GUID would fail the call for everyone in it.
        if !is_object_id(user_id) {
            return Ok(None);
        }
        let presence = self.gathered(&PRESENCE_BY_ID, user_id);
        tokio::time::timeout(PRESENCE_PATIENCE, presence)
            .await
            .inspect_err(|_| self.note_incomplete())
            .map_err(|_| ErrorKind::TimedOut)?
    }
}
