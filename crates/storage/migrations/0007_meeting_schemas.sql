-- `folded` is the category in lower case. `definition` is the JSON Schema as the admin sent it.

CREATE TABLE meeting_schemas (
    tenant_id   TEXT    NOT NULL,
    folded      TEXT    NOT NULL,
    category    TEXT    NOT NULL,
    definition  TEXT    NOT NULL,
    saved_by_id TEXT    NOT NULL,
    saved_at    INTEGER NOT NULL,
    PRIMARY KEY (tenant_id, folded)
) STRICT, WITHOUT ROWID;
