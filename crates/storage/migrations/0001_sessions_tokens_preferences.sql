-- Times are seconds since 1970. Columns named `sealed` are encrypted with the secret key.

CREATE TABLE sessions (
    id_hash      BLOB    NOT NULL PRIMARY KEY,
    tenant_id    TEXT    NOT NULL,
    object_id    TEXT    NOT NULL,
    sealed       BLOB    NOT NULL,
    created_at   INTEGER NOT NULL,
    last_seen_at INTEGER NOT NULL
) STRICT;

CREATE INDEX sessions_by_user ON sessions (tenant_id, object_id);

-- `stamp` changes at each sign-in and sign-out, which tells other instances to drop their caches.
CREATE TABLE tokens (
    tenant_id TEXT NOT NULL,
    object_id TEXT NOT NULL,
    sealed    BLOB NOT NULL,
    stamp     INTEGER NOT NULL,
    PRIMARY KEY (tenant_id, object_id)
) STRICT;

CREATE TABLE preferences (
    tenant_id TEXT NOT NULL,
    object_id TEXT NOT NULL,
    time_zone TEXT,
    locale    TEXT,
    theme     TEXT,
    PRIMARY KEY (tenant_id, object_id)
) STRICT;
