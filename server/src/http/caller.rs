//! Where a request came from, and the id that it goes by.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use axum::extract::{ConnectInfo, Request};
use dayboard_config::TrustedProxies;
use uuid::Uuid;

use super::proxies::client_address;

pub const REQUEST_ID_HEADER: &str = "x-request-id";

tokio::task_local! {
    // Error pages and Graph loaders are made where the request is out of reach.
    pub static REQUEST_ID: Uuid;
}

/// The id of the request being answered, or a new one outside any.
pub fn request_id() -> Uuid {
    let current = REQUEST_ID.try_with(|id| *id);
    current.unwrap_or_else(|_| Uuid::new_v4())
}

#[derive(Clone, Copy)]
pub struct Caller {
    pub address: IpAddr,
    pub request_id: Uuid,
}

impl Caller {
    pub fn of(request: &Request, proxies: &TrustedProxies) -> Self {
        let peer = request.extensions().get::<ConnectInfo<SocketAddr>>();
        let peer = peer.map_or(Ipv4Addr::UNSPECIFIED.into(), |peer| peer.ip());
        // A proxy that adds its id to the client's own puts it last.
        let mut given = request.headers().get_all(REQUEST_ID_HEADER).iter();
        let given = given.next_back().filter(|_| proxies.contains(peer));
        let given = given.and_then(|id| Uuid::try_parse_ascii(id.as_bytes()).ok());
        Self {
            address: client_address(proxies, peer, request.headers()),
            request_id: given.unwrap_or_else(Uuid::new_v4),
        }
    }
}
