//! Consent, by a user for themselves and by an administrator for everyone.

use super::callback::Callback;
use super::scopes::{Scopes, needs_admin};
use super::{Api, Authority, Refusal, pages, required};
use crate::TENANT_ID;
use crate::company::Person;
use crate::control::Settings;
use crate::http::{Form, Reply, Request};
use crate::tenant::Tenant;

/// The page to show before `user` can go on, if there is one. `pressed` is that page's answer.
/// An app that `insists` has the user asked for everything again, even what an admin has granted.
pub fn ask_user(
    tenant: &Tenant,
    user: &'static Person,
    scopes: &Scopes,
    insists: bool,
    pressed: &Form,
) -> Result<Option<Reply>, Refusal> {
    let missing = scopes.without_consent(tenant, user);
    let may_consent = tenant.settings.lock().user_consent;
    if missing.is_empty() || !may_consent {
        scopes.consented_graph_scopes(tenant, user, "consent_required")?;
        if !insists {
            return Ok(None);
        }
    }
    let asked = if insists { scopes.named() } else { missing };
    if !may_consent || asked.iter().any(|scope| needs_admin(scope)) {
        return Ok(Some(pages::admin_approval_needed(user)));
    }
    match pressed.get("consent") {
        None => Ok(Some(pages::consent(Some(user), &asked))),
        Some("accept") => {
            tenant.grants.lock().add_consent(user, &asked);
            Ok(None)
        }
        Some(_) => Err(declined()),
    }
}

/// The `adminconsent` endpoint. Whoever presses the button counts as an administrator.
pub fn ask_admin(
    tenant: &Tenant,
    authority: Authority,
    request: &Request,
    pressed: &Form,
) -> Result<Reply, Refusal> {
    if authority == Authority::Common {
        let message = "Admin consent cannot be given at 'common'. Name the tenant.";
        return Err(Refusal::new("invalid_request", 90023, message));
    }
    let query = Form::parse(request.query());
    let callback = Callback::registered(tenant, &query)?;
    let scope = required(&query, "scope")?;
    // As in Entra, a failure says `admin_consent=True` too.
    let outcome = [
        ("admin_consent", "True"),
        ("tenant", authority.tenant_id().unwrap_or(TENANT_ID)),
    ];
    let scopes = match Scopes::parse(tenant, scope) {
        Ok(scopes) => scopes,
        Err(refusal) => return Ok(callback.refuse(&refusal, &outcome)),
    };
    let registered = Settings::default().consented_scopes;
    let wanted: Vec<&str> = if scopes.graph_default {
        registered.iter().map(String::as_str).collect()
    } else {
        scopes.graph
    };
    let apis: Vec<Api> = scopes.apis.iter().map(|(api, _)| *api).collect();
    Ok(match pressed.get("consent") {
        None => {
            let others = apis.iter().map(|api| api.consent_name());
            pages::consent(None, &wanted.into_iter().chain(others).collect::<Vec<_>>())
        }
        Some("accept") => {
            let mut settings = tenant.settings.lock();
            settings
                .consented_apis
                .retain(|given| !apis.contains(given));
            settings.consented_apis.extend(apis);
            let consented = &mut settings.consented_scopes;
            consented.retain(|given| !wanted.contains(&given.as_str()));
            consented.extend(wanted.into_iter().map(String::from));
            callback.send(&[&outcome[..], &[("scope", scope)]].concat())
        }
        Some(_) => callback.refuse(&declined(), &outcome),
    })
}

fn declined() -> Refusal {
    let message = "The user declined to consent to access the app.";
    Refusal::new("access_denied", 65004, message)
}
