/// What an AADSTS number means, in words for the person who met it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Advice {
    pub codes: &'static [u32],
    pub cause: &'static str,
    pub fix: &'static str,
}

impl Advice {
    pub fn for_code(code: u32) -> Option<Self> {
        Self::all().find(|advice| advice.codes.contains(&code))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }
}

/// The table in `docs/reference/error-codes.md` is generated from this.
const ALL: &[Advice] = &[
    Advice {
        codes: &[50011],
        cause: "The redirect URI is not registered for the app.",
        fix: "An administrator must add it, letter for letter: as a Web redirect URI for the server, and http://localhost as a desktop one for terminals.",
    },
    Advice {
        codes: &[500011],
        cause: "The tenant does not know the API that was asked for.",
        fix: "An administrator must check the tenant, the app's Application ID URI and the Graph address.",
    },
    Advice {
        codes: &[65001],
        cause: "The permissions the app asks for have not been granted.",
        fix: "Sign in again and accept them, or ask an administrator to grant consent.",
    },
    Advice {
        codes: &[65004],
        cause: "The request for permissions was declined.",
        fix: "Sign in again and accept it.",
    },
    Advice {
        codes: &[90094],
        cause: "Some of the permissions can only be granted by an administrator.",
        fix: "Ask an administrator to grant consent for the app.",
    },
    Advice {
        codes: &[50076],
        cause: "The organisation requires multi-factor authentication for this.",
        fix: "Sign in again and complete the extra step.",
    },
    Advice {
        codes: &[50079],
        cause: "The account has to be set up for multi-factor authentication.",
        fix: "Sign in again and follow the set-up steps.",
    },
    Advice {
        codes: &[50013, 240002],
        cause: "The token offered for exchange is not an access token for this app.",
        fix: "An administrator must check that the app exposes access_as_user and has no custom signing key.",
    },
    Advice {
        codes: &[500133],
        cause: "The token offered for exchange had expired.",
        fix: "Sign in again. If it keeps happening, check the server's clock.",
    },
    Advice {
        codes: &[7000215],
        cause: "The app's client secret is wrong.",
        fix: "An administrator must configure the secret's value, which is not the same as its ID.",
    },
    Advice {
        codes: &[7000222],
        cause: "The app's client secret has expired.",
        fix: "An administrator must create a new secret and configure its value.",
    },
    Advice {
        codes: &[7000218],
        cause: "The app sent no credential.",
        fix: "An administrator must configure a secret, a certificate or a federated token. For a sign-in from a terminal, they must allow public client flows.",
    },
    Advice {
        codes: &[700027],
        cause: "The app's certificate signature was not accepted.",
        fix: "An administrator must check that the key belongs to the uploaded certificate.",
    },
    Advice {
        codes: &[70021],
        cause: "No federated credential matches the app's token.",
        fix: "An administrator must check the credential's issuer and subject. New ones take some minutes to apply.",
    },
    Advice {
        codes: &[700016],
        cause: "The tenant has no app with this client ID.",
        fix: "An administrator must check the client ID and the tenant ID.",
    },
    Advice {
        codes: &[90002],
        cause: "The tenant was not found.",
        fix: "An administrator must check the tenant ID and that the authority host is the tenant's cloud.",
    },
    Advice {
        codes: &[50194],
        cause: "The app is registered for one tenant but was not addressed through it.",
        fix: "An administrator must configure the tenant's own ID, or register the app for several tenants.",
    },
    Advice {
        codes: &[70008, 700082],
        cause: "The sign-in has expired.",
        fix: "Sign in again.",
    },
    Advice {
        codes: &[50173],
        cause: "The sign-in was revoked.",
        fix: "Sign in again.",
    },
    Advice {
        codes: &[70043],
        cause: "The organisation requires a fresh sign-in at intervals.",
        fix: "Sign in again.",
    },
    Advice {
        codes: &[54005],
        cause: "This sign-in has already been used.",
        fix: "Start a new one.",
    },
    Advice {
        codes: &[501481],
        cause: "The answer belongs to a different sign-in attempt.",
        fix: "Start a new one.",
    },
    Advice {
        codes: &[50105],
        cause: "The account is not assigned to the app.",
        fix: "Ask an administrator to assign you, or one of your groups.",
    },
    Advice {
        codes: &[53003],
        cause: "A Conditional Access policy blocks this sign-in.",
        fix: "Try an approved device or network, or ask an administrator to review the policy.",
    },
    Advice {
        codes: &[50020],
        cause: "The account does not belong to this organisation.",
        fix: "Use another account, or ask to be invited as a guest.",
    },
    Advice {
        codes: &[90009],
        cause: "The app asked for its own API by URI instead of by GUID.",
        fix: "An administrator must check that the client ID is the application's GUID.",
    },
    Advice {
        codes: &[28000, 700022],
        cause: "One token request named two resources.",
        fix: "An administrator must check the configured scopes.",
    },
    Advice {
        codes: &[28003],
        cause: "The token request named no scope.",
        fix: "An administrator must check the configured scopes.",
    },
    Advice {
        codes: &[70011],
        cause: "One of the scopes is not valid.",
        fix: "An administrator must check the spelling of the configured scopes, and that the app exposes access_as_user.",
    },
    Advice {
        codes: &[50196],
        cause: "Entra ID saw too many identical requests.",
        fix: "Wait five minutes and try again.",
    },
];
