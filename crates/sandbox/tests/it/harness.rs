//! A sandbox with a bare HTTP client in front of it.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use dayboard_sandbox::*;
use reqwest::header::HeaderMap;
use reqwest::{Client, Method, RequestBuilder};
use serde_json::{Value, json};
use url::Url;

pub const CALLBACK: &str = "http://127.0.0.1:3000/auth/callback";
/// A Thursday, three days before Europe's clocks go forward.
pub const NOW: &str = "2026-03-26T10:10:00Z";
pub const EVENTUAL: (&str, &str) = ("ConsistencyLevel", "eventual");
/// The example pair of RFC 7636.
pub const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

/// Replaces the usual parameters of a request. An empty value removes one.
pub type Changes<'a> = &'a [(&'a str, &'a str)];

pub struct Tenant {
    pub sandbox: Sandbox,
    pub http: Client,
}

pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub bytes: Vec<u8>,
    pub json: Value,
}

pub struct User<'a> {
    tenant: &'a Tenant,
    pub token: String,
}

pub fn own_scope() -> String {
    format!("openid profile offline_access {CLIENT_ID}/access_as_user")
}

pub fn encode(text: &str) -> String {
    percent_encoding::utf8_percent_encode(text, percent_encoding::NON_ALPHANUMERIC).to_string()
}

pub fn jwt_part(token: &str, position: usize) -> Value {
    serde_json::from_slice(
        &URL_SAFE_NO_PAD
            .decode(token.split('.').nth(position).unwrap())
            .unwrap(),
    )
    .unwrap()
}

fn changed<'a>(usual: Changes<'a>, changes: Changes<'a>) -> Vec<(&'a str, &'a str)> {
    let kept = usual
        .iter()
        .filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    kept.chain(changes)
        .filter(|(_, value)| !value.is_empty())
        .copied()
        .collect()
}

/// Sends a request that was meant for the home tenant to another authority.
pub async fn send_at(authority: &str, request: RequestBuilder) -> Answer {
    let (client, request) = request.build_split();
    let mut request = request.unwrap();
    let path = request.url().path().replace(TENANT_ID, authority);
    request.url_mut().set_path(&path);
    send(RequestBuilder::from_parts(client, request)).await
}

pub async fn send(request: RequestBuilder) -> Answer {
    let response = request.send().await.unwrap();
    let (status, headers) = (response.status().as_u16(), response.headers().clone());
    let bytes = response.bytes().await.unwrap().to_vec();
    Answer {
        status,
        headers,
        json: serde_json::from_slice(&bytes).unwrap_or_default(),
        bytes,
    }
}

impl Tenant {
    pub async fn start() -> Self {
        Self::start_at(NOW).await
    }

    pub async fn start_at(now: &str) -> Self {
        Self::start_with(Options {
            now: Some(now.parse().unwrap()),
            ..Options::default()
        })
        .await
    }

    pub async fn start_with(options: Options) -> Self {
        let options = Options {
            redirect_uris: vec![CALLBACK.into(), "http://localhost/back".into()],
            ..options
        };
        // The sandbox is plain HTTP, and loading the system's roots is slow.
        let http = Client::builder()
            .no_proxy()
            .tls_certs_only([])
            .redirect(reqwest::redirect::Policy::none());
        Self {
            sandbox: Sandbox::start(options).await.unwrap(),
            http: http.build().unwrap(),
        }
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.http
            .request(method, format!("{}{path}", self.sandbox.authority_host()))
    }

    pub async fn post(&self, path: &str, form: Changes<'_>) -> Answer {
        send(self.request(Method::POST, path).form(form)).await
    }

    pub async fn get(&self, path: &str) -> Answer {
        send(self.request(Method::GET, path)).await
    }

    pub async fn control(&self, method: Method, name: &str, body: Value) -> Answer {
        send(
            self.request(method, &format!("/_sandbox/{name}"))
                .json(&body),
        )
        .await
    }

    pub async fn set(&self, settings: Value) {
        assert_eq!(
            self.control(Method::PATCH, "settings", settings)
                .await
                .status,
            204
        );
    }

    pub async fn fault(&self, rule: Value) {
        assert_eq!(self.control(Method::POST, "faults", rule).await.status, 204);
    }

    pub fn authorize_request(&self, method: Method, changes: Changes) -> RequestBuilder {
        let scope = own_scope() + " User.Read";
        let usual = [
            ("client_id", CLIENT_ID),
            ("response_type", "code"),
            ("redirect_uri", CALLBACK),
            ("scope", &scope),
            ("state", "a&b"),
            ("nonce", "once"),
            ("code_challenge", CHALLENGE),
            ("code_challenge_method", "S256"),
            ("login_hint", MAYA_UPN),
        ];
        self.request(method, &format!("/{TENANT_ID}/oauth2/v2.0/authorize"))
            .query(&changed(&usual, changes))
    }

    pub async fn authorize(&self, changes: Changes<'_>) -> Answer {
        send(self.authorize_request(Method::GET, changes)).await
    }

    pub async fn code(&self, upn: &str) -> String {
        self.authorize(&[("login_hint", upn)])
            .await
            .callback("code")
    }

    pub fn token_request(&self, usual: Changes, changes: Changes) -> RequestBuilder {
        let usual = [
            &[("client_id", CLIENT_ID), ("client_secret", CLIENT_SECRET)],
            usual,
        ]
        .concat();
        self.request(Method::POST, &format!("/{TENANT_ID}/oauth2/v2.0/token"))
            .form(&changed(&usual, changes))
    }

    pub fn redeem_request(&self, code: &str, changes: Changes) -> RequestBuilder {
        let scope = own_scope();
        let usual = [
            ("grant_type", "authorization_code"),
            ("code", code),
            ("redirect_uri", CALLBACK),
            ("code_verifier", VERIFIER),
            ("scope", &scope),
        ];
        self.token_request(&usual, changes)
    }

    pub async fn redeem(&self, code: &str, changes: Changes<'_>) -> Answer {
        send(self.redeem_request(code, changes)).await
    }

    pub async fn tokens(&self, upn: &str) -> Answer {
        self.redeem(&self.code(upn).await, &[]).await
    }

    pub async fn refresh(&self, token: &str, scope: &str) -> Answer {
        send(self.token_request(
            &[
                ("grant_type", "refresh_token"),
                ("refresh_token", token),
                ("scope", scope),
            ],
            &[],
        ))
        .await
    }

    pub async fn exchange(&self, assertion: &str, changes: Changes<'_>) -> Answer {
        send(self.exchange_request(assertion, changes)).await
    }

    pub fn exchange_request(&self, assertion: &str, changes: Changes) -> RequestBuilder {
        let scope = format!("{}/.default", self.sandbox.graph_url());
        let usual = [
            ("grant_type", "urn:ietf:params:oauth:grant-type:jwt-bearer"),
            ("requested_token_use", "on_behalf_of"),
            ("assertion", assertion),
            ("scope", &scope),
        ];
        self.token_request(&usual, changes)
    }

    pub fn app_token_request(&self, changes: Changes) -> RequestBuilder {
        let scope = format!("{}/.default", self.sandbox.graph_url());
        self.token_request(
            &[("grant_type", "client_credentials"), ("scope", &scope)],
            changes,
        )
    }

    pub async fn user(&self, upn: &str) -> User<'_> {
        self.user_with(upn, ".default").await
    }

    pub async fn user_with(&self, upn: &str, scope: &str) -> User<'_> {
        let own = self.tokens(upn).await;
        self.bearer(
            self.exchange(own.text("access_token"), &[("scope", scope)])
                .await
                .text("access_token"),
        )
    }

    pub fn bearer(&self, token: &str) -> User<'_> {
        User {
            tenant: self,
            token: token.to_owned(),
        }
    }
}

impl User<'_> {
    pub async fn get(&self, path: &str) -> Answer {
        self.get_with(path, &[]).await
    }

    /// Also takes a next link.
    pub async fn get_with(&self, path: &str, headers: Changes<'_>) -> Answer {
        let path = path.trim_start_matches(&format!("{}/v1.0", self.tenant.sandbox.graph_url()));
        let request = self
            .tenant
            .request(Method::GET, &format!("/v1.0{path}"))
            .bearer_auth(&self.token);
        send(headers.iter().fold(request, |request, (name, value)| {
            request.header(*name, *value)
        }))
        .await
    }

    pub async fn all_pages(&self, path: &str, headers: Changes<'_>) -> Vec<Value> {
        let (mut items, mut next) = (Vec::new(), Some(path.to_owned()));
        while let Some(link) = next {
            let page = self.get_with(&link, headers).await;
            items.extend_from_slice(page.items());
            next = page.json["@odata.nextLink"].as_str().map(String::from);
        }
        items
    }

    pub async fn post(&self, path: &str, body: Value) -> Answer {
        send(
            self.tenant
                .request(Method::POST, &format!("/v1.0{path}"))
                .bearer_auth(&self.token)
                .json(&body),
        )
        .await
    }

    /// The items get their positions as ids.
    pub async fn batch(&self, urls: &[&str]) -> Answer {
        let requests: Value = urls
            .iter()
            .enumerate()
            .map(|(id, url)| json!({ "id": id.to_string(), "method": "GET", "url": url }))
            .collect();
        self.post("/$batch", json!({ "requests": requests })).await
    }
}

impl Answer {
    pub fn body(&self) -> &str {
        str::from_utf8(&self.bytes).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> &str {
        self.json[name]
            .as_str()
            .unwrap_or_else(|| panic!("no {name} in {}", self.json))
    }

    #[track_caller]
    pub fn claims(&self, token: &str) -> Value {
        jwt_part(self.text(token), 1)
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }

    #[track_caller]
    pub fn items(&self) -> &[Value] {
        self.json["value"]
            .as_array()
            .unwrap_or_else(|| panic!("no list in {}", self.json))
    }

    #[track_caller]
    pub fn column(&self, name: &str) -> Vec<&str> {
        self.items()
            .iter()
            .map(|item| item[name].as_str().unwrap())
            .collect()
    }

    pub fn responses(&self) -> &[Value] {
        self.json["responses"].as_array().unwrap()
    }

    pub fn response(&self, id: &str) -> &Value {
        self.responses()
            .iter()
            .find(|response| response["id"] == id)
            .unwrap()
    }

    pub fn graph_error(&self) -> (u16, &str) {
        (
            self.status,
            self.json["error"]["code"].as_str().unwrap_or_default(),
        )
    }

    #[track_caller]
    pub fn entra_error(&self) -> (&str, u64) {
        (
            self.text("error"),
            self.json["error_codes"][0].as_u64().unwrap(),
        )
    }

    /// A parameter of the redirect back to the app.
    pub fn callback(&self, name: &str) -> String {
        let url = Url::parse(self.header("location")).unwrap();
        url.query_pairs()
            .find(|(key, _)| key == name)
            .map(|(_, value)| value.into_owned())
            .unwrap_or_default()
    }
}
