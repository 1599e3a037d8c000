use std::sync::Arc;

use serde::Deserialize;
use serde_json::json;

use super::{Resource, filled, or_default};
use crate::{Json, is_object_id};

/// A directory user, a result of the People API or a contact.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Person {
    #[serde(deserialize_with = "filled")]
    pub id: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub display_name: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub given_name: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub surname: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub mail: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub user_principal_name: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub user_type: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub job_title: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub department: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub company_name: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub office_location: Option<String>,
    /// Only markup gives one.
    #[serde(deserialize_with = "filled")]
    pub person_image: Option<String>,
    pub account_enabled: Option<bool>,
    pub manager: Option<Box<Person>>,
    #[serde(deserialize_with = "filled")]
    mobile_phone: Option<String>,
    #[serde(deserialize_with = "or_default")]
    business_phones: Vec<String>,
    #[serde(deserialize_with = "or_default")]
    phones: Vec<Phone>,
    #[serde(deserialize_with = "or_default")]
    scored_email_addresses: Vec<EmailAddress>,
    #[serde(deserialize_with = "or_default")]
    email_addresses: Vec<EmailAddress>,
    #[serde(deserialize_with = "or_default")]
    person_type: PersonType,
    #[serde(rename = "@odata.type")]
    odata_type: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Phone {
    #[serde(rename = "type", deserialize_with = "filled")]
    kind: Option<String>,
    #[serde(deserialize_with = "filled")]
    number: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct PersonType {
    #[serde(deserialize_with = "filled")]
    class: Option<String>,
    #[serde(deserialize_with = "filled")]
    subclass: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct EmailAddress {
    #[serde(deserialize_with = "filled")]
    pub name: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub address: Option<String>,
}

/// Both values are open sets.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Presence {
    #[serde(deserialize_with = "filled")]
    pub availability: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub activity: Option<String>,
}

impl Person {
    pub fn email(&self) -> Option<&str> {
        let mut others = self
            .scored_email_addresses
            .iter()
            .chain(&self.email_addresses);
        self.mail
            .as_deref()
            .or_else(|| others.find_map(|entry| entry.address.as_deref()))
    }

    pub fn name(&self) -> Option<&str> {
        self.display_name
            .as_deref()
            .or(self.email())
            .or(self.user_principal_name.as_deref())
    }

    /// The user's object id. Contacts, and people only the People API knows, have none.
    pub fn directory_id(&self) -> Option<&str> {
        let in_directory = self
            .person_type
            .subclass
            .as_deref()
            .is_none_or(|kind| kind == "OrganizationUser");
        let is_user = self
            .odata_type
            .as_deref()
            .is_none_or(|kind| kind.ends_with(".user"));
        self.id
            .as_deref()
            .filter(|id| in_directory && is_user && is_object_id(id))
    }

    /// What [`crate::Loader::find_user`] best finds this person by.
    pub fn key(&self) -> Option<&str> {
        self.directory_id()
            .or(self.email())
            .or(self.user_principal_name.as_deref())
    }

    /// False for the groups and rooms that the People API mixes in.
    pub fn is_human(&self) -> bool {
        self.person_type
            .class
            .as_deref()
            .is_none_or(|class| class == "Person")
    }

    pub fn is_guest(&self) -> bool {
        self.user_type.as_deref() == Some("Guest")
    }

    pub fn work_phone(&self) -> Option<&str> {
        self.business_phones
            .first()
            .map(String::as_str)
            .or(self.phone("business"))
    }

    pub fn mobile_phone(&self) -> Option<&str> {
        self.mobile_phone.as_deref().or(self.phone("mobile"))
    }

    fn phone(&self, kind: &str) -> Option<&str> {
        self.phones
            .iter()
            .find(|phone| phone.kind.as_deref() == Some(kind))?
            .number
            .as_deref()
    }

    /// From given name and surname, else from the first two words of the display name.
    pub fn initials(&self) -> String {
        let words: Vec<&str> = match (&self.given_name, &self.surname) {
            (Some(given), Some(family)) => vec![given, family],
            _ => self
                .display_name
                .iter()
                .flat_map(|name| name.split_whitespace())
                .collect(),
        };
        let letters = words
            .iter()
            .filter_map(|word| word.chars().next().filter(|first| first.is_alphabetic()));
        letters.take(2).flat_map(char::to_uppercase).collect()
    }
}

impl EmailAddress {
    /// A person of whom only this name and address are known.
    pub fn to_person(&self) -> Resource<Person> {
        let person = Person {
            display_name: self.name.clone(),
            mail: self.address.clone(),
            ..Person::default()
        };
        Resource {
            fields: Arc::new(person),
            json: Json::of(&json!({ "displayName": self.name, "mail": self.address })),
        }
    }
}

impl Resource<Person> {
    /// A user of whom only this id and name are known.
    pub fn named(id: &str, name: &str) -> Self {
        let person = Person {
            id: Some(id.into()),
            display_name: Some(name.into()),
            ..Person::default()
        };
        Self {
            fields: Arc::new(person),
            json: Json::of(&json!({ "id": id, "displayName": name })),
        }
    }

    /// The managers that came with this user, nearest first.
    pub fn managers(&self) -> Vec<Self> {
        let manager_of = |person: &Self| {
            Some(Self {
                fields: Arc::new(person.manager.as_deref()?.clone()),
                json: person.json.field("manager")?,
            })
        };
        std::iter::successors(manager_of(self), manager_of).collect()
    }
}
