//! The device code flow: the device's request, and the page where a person answers it.

use std::collections::HashMap;

use serde_json::json;

use super::grants::SignIn;
use super::scopes::Scopes;
use super::{Authority, Refusal, check_client_id, claims, consent, pages, required};
use crate::company::Person;
use crate::http::{Form, Reply, Request};
use crate::random::{fresh_guid, opaque_token};
use crate::tenant::Tenant;

pub const PAGE: &str = "devicelogin";
const CODE_SECONDS: i64 = 15 * 60;
/// Short, so that tests wait little.
const POLL_SECONDS: u32 = 1;

#[derive(Clone)]
enum Decision {
    Pending,
    Approved(SignIn),
    Declined,
}

#[derive(Clone)]
struct Device {
    user_code: String,
    authority: Authority,
    scopes: Scopes,
    expires: i64,
    decision: Decision,
}

/// Devices that have asked for a sign-in, by device code.
#[derive(Default)]
pub struct Devices(HashMap<String, Device>);

impl Devices {
    fn waiting(&mut self, user_code: &str, now: i64) -> Result<&mut Device, Refusal> {
        self.0
            .values_mut()
            .find(|device| device.user_code.eq_ignore_ascii_case(user_code.trim()))
            .filter(|device| matches!(device.decision, Decision::Pending) && now < device.expires)
            .ok_or_else(unknown_code)
    }

    pub fn approve(
        &mut self,
        user_code: &str,
        user: &'static Person,
        now: i64,
    ) -> Result<(), Refusal> {
        let device = self.waiting(user_code, now)?;
        device.authority.check_account(user)?;
        device.decision = Decision::Approved(SignIn::new(user));
        Ok(())
    }

    pub(super) fn redeem(&mut self, code: &str, now: i64) -> Result<(SignIn, Scopes), Refusal> {
        let device = self.0.get(code).cloned().ok_or_else(unknown_code)?;
        let (error, number, message) = match device.decision {
            _ if device.expires <= now => ("expired_token", 70019, "The code has expired."),
            Decision::Pending => (
                "authorization_pending",
                70016,
                "The user has yet to answer.",
            ),
            Decision::Declined => ("authorization_declined", 70000, "The user declined."),
            Decision::Approved(sign_in) => {
                self.0.remove(code);
                return Ok((sign_in, device.scopes));
            }
        };
        Err(Refusal::new(error, number, message))
    }
}

fn unknown_code() -> Refusal {
    let message = "The code is unknown, used or expired. Start again on the device.";
    Refusal::new("bad_verification_code", 70018, message)
}

/// The `devicecode` endpoint.
pub fn begin(
    tenant: &Tenant,
    authority: Authority,
    request: &Request,
    form: &Form,
) -> Result<Reply, Refusal> {
    super::check_form_post(request, form)?;
    check_client_id(required(form, "client_id")?)?;
    let scopes = Scopes::parse(tenant, required(form, "scope")?)?;
    scopes.check_one_resource()?;
    let device_code = opaque_token("sandbox-device.");
    let user_code = fresh_guid()[..8].to_ascii_uppercase();
    let page = format!("{}/{PAGE}", tenant.origin);
    let body = json!({
        "device_code": device_code,
        "user_code": user_code,
        "verification_uri": page,
        "expires_in": CODE_SECONDS,
        "interval": POLL_SECONDS,
        "message": format!("To sign in, open {page} and enter the code {user_code}."),
    });
    let device = Device {
        user_code,
        authority,
        scopes,
        expires: tenant.token_clock() + CODE_SECONDS,
        decision: Decision::Pending,
    };
    tenant.devices.lock().0.insert(device_code, device);
    Ok(Reply::json(200, body))
}

/// Asks for the code, then for the account, then for any consent.
pub fn page(tenant: &Tenant, request: &Request, pressed: &Form) -> Result<Reply, Refusal> {
    let query = Form::parse(request.query());
    let Some(code) = query.get("user_code") else {
        return Ok(pages::device_code_entry());
    };
    let now = tenant.token_clock();
    let device = tenant.devices.lock().waiting(code, now)?.clone();
    if pressed.get("cancel").is_some() || pressed.get("consent") == Some("decline") {
        tenant.devices.lock().waiting(code, now)?.decision = Decision::Declined;
        return Ok(pages::finished("The device was not signed in"));
    }
    let Some(user) = pressed.get("account").and_then(claims::hinted_person) else {
        return Ok(pages::account_picker(device.authority));
    };
    device.authority.check_account(user)?;
    if let Some(page) = consent::ask_user(tenant, user, &device.scopes, false, pressed)? {
        return Ok(page);
    }
    tenant.devices.lock().approve(code, user, now)?;
    Ok(pages::finished("The device is signed in"))
}
