-- The keys of forms that have been acted on, so that no instance acts on one again.
CREATE TABLE action_keys (
    tenant_id  TEXT    NOT NULL,
    object_id  TEXT    NOT NULL,
    form_key   TEXT    NOT NULL,
    expires_at INTEGER NOT NULL,
    PRIMARY KEY (tenant_id, object_id, form_key)
) STRICT;
