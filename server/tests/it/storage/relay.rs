//! The network between the app and PostgreSQL.

use tokio::io::copy_bidirectional;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use url::Url;

#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Up,
    /// Closes every connection.
    Cut,
    /// Keeps connections open and passes nothing on, even after the link is up again.
    Silent,
}

pub struct Relay {
    pub url: Url,
    link: watch::Sender<Link>,
}

impl Relay {
    pub async fn to(database: &Url) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let server = format!(
            "{}:{}",
            database.host_str().unwrap(),
            database.port().unwrap_or(5432)
        );
        let mut url = database.clone();
        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(listener.local_addr().unwrap().port()))
            .unwrap();
        let (link, state) = watch::channel(Link::Up);
        tokio::spawn(async move {
            while let Ok((client, _)) = listener.accept().await {
                tokio::spawn(carry(client, server.clone(), state.clone()));
            }
        });
        Self { url, link }
    }

    pub fn set(&self, link: Link) {
        self.link.send_replace(link);
    }
}

async fn carry(mut client: TcpStream, server: String, mut link: watch::Receiver<Link>) {
    let mut server = TcpStream::connect(server).await.unwrap();
    for socket in [&client, &server] {
        socket.set_nodelay(true).unwrap();
    }
    let is_silent = tokio::select! {
        biased;
        fault = link.wait_for(|link| *link != Link::Up) => {
            fault.is_ok_and(|link| *link == Link::Silent)
        }
        _ = copy_bidirectional(&mut client, &mut server) => false,
    };
    if is_silent {
        std::future::pending::<()>().await;
    }
}
