-- A sign-in on its way from a popup to a frame. The hash covers the code, the host and the frame.
CREATE TABLE handoffs (
    code_hash  BLOB    NOT NULL PRIMARY KEY,
    tenant_id  TEXT    NOT NULL,
    object_id  TEXT    NOT NULL,
    sealed     BLOB    NOT NULL,
    expires_at INTEGER NOT NULL
) STRICT;
