use jiff::Timestamp;

/// A row in the list of where a person is signed in.
pub struct OpenSession {
    /// Names the session to the route that ends it. It cannot be used to sign in.
    pub handle: String,
    pub browser: Option<String>,
    pub started_at: Timestamp,
    pub last_seen_at: Timestamp,
    pub is_current: bool,
}
