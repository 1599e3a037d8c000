-- A label such as "Firefox on Windows", for the list of a person's sessions.
ALTER TABLE sessions ADD COLUMN browser TEXT;

-- SHA-256 of the ID token's `sid`, by which Entra names a session at front-channel logout.
ALTER TABLE sessions ADD COLUMN sid_hash BLOB;

CREATE INDEX sessions_by_sid ON sessions (sid_hash);
