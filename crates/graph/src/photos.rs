//! Profile photos. Browsers ask for them one by one, so a page announces the ones it shows, and
//! the first request fetches a whole batch.

use std::{
    collections::VecDeque,
    hash::{DefaultHasher, Hash, Hasher},
    time::Duration,
};

use base64::{Engine, prelude::BASE64_STANDARD};
use futures::future::{join, join_all};
use parking_lot::Mutex;

use crate::{
    ErrorKind, GraphError, Json, Loader, Request, batch::LARGEST_BATCH, is_object_id,
    reply::Outcome, request::Lane, user_cache::Label,
};

const PHOTO_LIFE: Duration = Duration::from_secs(3600);
const FAILURE_LIFE: Duration = Duration::from_secs(20);
const MOST_WISHES: usize = 200;
/// No address is longer. Markup can name anyone, at any length.
const LONGEST_WISH: usize = 254;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhotoSize {
    Small,
    Large,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PhotoOf {
    /// An object id, a UPN or a mail address.
    pub person: String,
    pub size: PhotoSize,
}

impl PhotoOf {
    fn cache_key(&self) -> String {
        format!("photo {:?} {}", self.size, self.person.to_ascii_lowercase())
    }
}

#[derive(Debug)]
pub struct Photo {
    pub media_type: String,
    pub bytes: Vec<u8>,
    /// Quoted, as the header wants it.
    pub etag: String,
}

impl Photo {
    fn from_data_url(url: &str) -> Option<Self> {
        let (media_type, base64) = url.strip_prefix("data:")?.split_once(";base64,")?;
        let mut hasher = DefaultHasher::new();
        base64.hash(&mut hasher);
        Some(Self {
            media_type: media_type.to_owned(),
            bytes: BASE64_STANDARD.decode(base64).ok()?,
            etag: format!("\"{:016x}\"", hasher.finish()),
        })
    }
}

/// The latest photos wished for, in order.
#[derive(Default)]
struct Wishes(Mutex<VecDeque<PhotoOf>>);

impl Wishes {
    fn add(&self, photo: &PhotoOf) {
        let mut wishes = self.0.lock();
        if photo.person.len() <= LONGEST_WISH && !wishes.contains(photo) {
            if wishes.len() == MOST_WISHES {
                wishes.pop_front();
            }
            wishes.push_back(photo.clone());
        }
    }

    /// Fills up the batch with the earliest.
    fn fill(&self, batch: &mut Vec<PhotoOf>) {
        for wish in self.0.lock().iter() {
            if batch.len() < LARGEST_BATCH && !batch.contains(wish) {
                batch.push(wish.clone());
            }
        }
    }

    fn forget(&self, fetched: &[PhotoOf]) {
        let mut wishes = self.0.lock();
        wishes.retain(|wish| !fetched.contains(wish));
        wishes.shrink_to_fit();
    }
}

#[derive(Default)]
pub(crate) struct PhotoQueue {
    /// Those that a request is waiting for. They go before those only announced.
    awaited: Wishes,
    announced: Wishes,
    /// One batch at a time for each user. Those who wait mostly find their photo in the cache.
    turn: tokio::sync::Mutex<()>,
}

impl Loader {
    /// Notes that the browser is about to ask for this photo. Returns false if the person is known
    /// to have none, so that the page need not ask.
    pub fn announce_photo(&self, photo: &PhotoOf) -> bool {
        if let Some(known) = self.cached(&photo.cache_key()) {
            return !known.is_ok_and(|photo| photo.is_null());
        }
        self.transport.user.photos.announced.add(photo);
        true
    }

    pub async fn photo(&self, photo: &PhotoOf) -> Result<Option<Photo>, GraphError> {
        let data_url = match self.cached(&photo.cache_key()) {
            Some(known) => known?,
            None => self.photo_with_announced(photo).await?,
        };
        Ok(data_url.parse().and_then(Photo::from_data_url))
    }

    async fn photo_with_announced(&self, photo: &PhotoOf) -> Outcome {
        let queue = &self.transport.user.photos;
        queue.awaited.add(photo);
        let _turn = queue.turn.lock().await;
        if let Some(known) = self.cached(&photo.cache_key()) {
            return known;
        }
        let mut batch = vec![photo.clone()];
        queue.awaited.fill(&mut batch);
        queue.announced.fill(&mut batch);
        let others = join_all(batch[1..].iter().map(|other| self.photo_data_url(other)));
        let (own, _) = join(self.photo_data_url(photo), others).await;
        queue.awaited.forget(&batch);
        queue.announced.forget(&batch);
        own
    }

    /// The photo as a `data:` URL, or null where there is none.
    pub async fn photo_data_url(&self, photo: &PhotoOf) -> Outcome {
        if let Some(known) = self.cached(&photo.cache_key()) {
            return known;
        }
        let fetched = self.fetch_photo(photo).await;
        let life = match &fetched {
            // Bytes that are no picture may be a passing fault.
            Err(error) if error.kind == ErrorKind::Unreadable => FAILURE_LIFE,
            _ => PHOTO_LIFE,
        };
        let outcome = match fetched {
            Err(error) if is_missing(&error) => Ok(Json::default()),
            Err(error) if error.kind.is_for_memory() => return Err(error),
            // Remembered, so that the requests queued behind this one do not each try again.
            Err(error) => Err(GraphError {
                retry_after: error.retry_after.or(Some(FAILURE_LIFE)),
                ..error
            }),
            other => other,
        };
        let label = Label {
            key: photo.cache_key(),
            path: "photo".into(),
            lane: Lane::Photos,
            life,
            outlasts: false,
        };
        self.cache().put(&self.transport.user, label, &outcome);
        outcome
    }

    fn cached(&self, key: &str) -> Option<Outcome> {
        let held = self.fresh(key, PHOTO_LIFE)?;
        Some(self.unpack(held).outcome)
    }

    async fn fetch_photo(&self, photo: &PhotoOf) -> Outcome {
        let id = if is_object_id(&photo.person) {
            photo.person.clone()
        } else {
            let user = self.find_user(&photo.person).await?;
            user.and_then(|user| user.id.clone())
                .ok_or(ErrorKind::NotFound)?
        };
        let fetch = |path| {
            self.text(
                Request::get(self.user_path(&id).then(path))
                    .binary()
                    .cached_for(Duration::ZERO),
            )
        };
        let sized = match photo.size {
            PhotoSize::Small => "/photos/96x96/$value",
            PhotoSize::Large => "/photos/240x240/$value",
        };
        match fetch(sized).await {
            // Photos held in Entra, and small uploads, come in one size only.
            Err(error) if is_missing(&error) => fetch("/photo/$value").await,
            other => other,
        }
    }
}

fn is_missing(error: &GraphError) -> bool {
    matches!(
        error.kind,
        ErrorKind::NotFound | ErrorKind::NoMailbox | ErrorKind::Unreadable
    )
}
