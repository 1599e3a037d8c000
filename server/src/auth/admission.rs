//! Who may use Dayboard, out of everyone whom Entra signs in.

use axum::http::StatusCode;
use dayboard_graph::GraphError;
use url::form_urlencoded::byte_serialize;

use super::{AuthState, ReturnTo, STEP_UP_PATH, SignedIn};
use crate::http::NoticePage;

#[derive(Debug, thiserror::Error)]
pub(super) enum Exclusion {
    #[error("the account's tenant is not in DAYBOARD_ALLOWED_TENANTS")]
    Tenant,
    #[error("the account has none of DAYBOARD_ALLOWED_ROLES and DAYBOARD_ALLOWED_GROUPS")]
    NotAssigned,
    #[error("the account's groups cannot be read: {0}")]
    GroupsUnknown(GraphError),
}

/// Whether the person's tenant is allowed, and they have an allowed app role or group.
pub(crate) async fn admits(
    app: &AuthState,
    user: &SignedIn,
    roles: &[String],
) -> Result<bool, GraphError> {
    match check(app, user, roles).await {
        Err(Exclusion::GroupsUnknown(error)) => Err(error),
        outcome => Ok(outcome.is_ok()),
    }
}

pub(super) async fn check(
    app: &AuthState,
    user: &SignedIn,
    roles: &[String],
) -> Result<(), Exclusion> {
    let config = &app.config;
    if !config.allows_tenant(&user.key.tenant_id) {
        return Err(Exclusion::Tenant);
    }
    let is_open = config.allowed_roles.is_empty() && config.allowed_groups.is_empty();
    if is_open || roles.iter().any(|role| config.allowed_roles.contains(role)) {
        return Ok(());
    }
    if config.allowed_groups.is_empty() {
        return Err(Exclusion::NotAssigned);
    }
    let graph = app.graph.loader(&user.key, user.tokens.clone());
    let groups = graph.drive(graph.my_transitive_group_ids()).await;
    let groups = groups.map_err(Exclusion::GroupsUnknown)?;
    let is_member = config.allowed_groups.iter().any(|id| groups.contains(id));
    is_member.then_some(()).ok_or(Exclusion::NotAssigned)
}

impl Exclusion {
    /// Whether the person is known not to be admitted, as opposed to not known to be.
    pub fn is_certain(&self) -> bool {
        !matches!(self, Self::GroupsUnknown(_))
    }

    pub fn page(&self, username: &str, return_to: &ReturnTo) -> NoticePage {
        let refused = |explanation: String| {
            let title = "This account cannot use Dayboard";
            NoticePage::new(StatusCode::FORBIDDEN, title, explanation)
        };
        let page = match self {
            Self::Tenant => refused(format!(
                "{username} belongs to an organisation that this Dayboard does not serve."
            )),
            // The session has ended, and a new sign-in finds a new role.
            Self::NotAssigned => refused(format!(
                "Dayboard is limited to certain people, and {username} is not among them. Ask \
                 your IT team for access, then sign in again."
            ))
            .action("Sign in again", return_to.login_href()),
            Self::GroupsUnknown(GraphError {
                claims: Some(claims),
                ..
            }) => {
                let claims: String = byte_serialize(claims.as_bytes()).collect();
                let explanation = "Your organisation asks for an extra check before you go on.";
                NoticePage::new(StatusCode::FORBIDDEN, "Confirm that it is you", explanation)
                    .action(
                        "Verify",
                        format!("{}&claims={claims}", return_to.via(STEP_UP_PATH)),
                    )
            }
            Self::GroupsUnknown(_) => NoticePage::new(
                StatusCode::SERVICE_UNAVAILABLE,
                "Your access could not be checked",
                "Dayboard is limited to certain groups, and Microsoft 365 did not say which you \
                 are in. Try again in a minute.",
            )
            .action("Try again", return_to.as_str()),
        };
        page.detail(self.to_string())
            .action("Use another account", return_to.switch_account_href())
    }
}
