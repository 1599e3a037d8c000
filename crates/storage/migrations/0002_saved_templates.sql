-- `layer` is `personal:{object id}`, `group:{id}` or `organisation`.

-- A row outlives its file, so that a version number is never used twice.
-- `stamp` is random for each save.
CREATE TABLE template_files (
    tenant_id  TEXT    NOT NULL,
    layer      TEXT    NOT NULL,
    name       TEXT    NOT NULL,
    version    INTEGER NOT NULL,
    is_deleted INTEGER NOT NULL,
    stamp      INTEGER NOT NULL,
    PRIMARY KEY (tenant_id, layer, name)
) STRICT, WITHOUT ROWID;

-- A deletion is a version without markup. `sequence` orders the changes in a layer.
CREATE TABLE template_versions (
    tenant_id   TEXT    NOT NULL,
    layer       TEXT    NOT NULL,
    name        TEXT    NOT NULL,
    version     INTEGER NOT NULL,
    saved_by_id TEXT    NOT NULL,
    saved_by    TEXT    NOT NULL,
    saved_at    INTEGER NOT NULL,
    sequence    INTEGER NOT NULL,
    markup      TEXT,
    PRIMARY KEY (tenant_id, layer, name, version)
) STRICT;

-- The lowest position is the strongest.
CREATE TABLE group_layers (
    tenant_id TEXT    NOT NULL,
    group_id  TEXT    NOT NULL,
    name      TEXT    NOT NULL,
    position  INTEGER NOT NULL,
    PRIMARY KEY (tenant_id, group_id)
) STRICT;

-- A person's latest draft has their highest `sequence`.
CREATE TABLE template_drafts (
    tenant_id TEXT    NOT NULL,
    object_id TEXT    NOT NULL,
    layer     TEXT    NOT NULL,
    name      TEXT    NOT NULL,
    based_on  INTEGER,
    sequence  INTEGER NOT NULL,
    markup    TEXT    NOT NULL,
    PRIMARY KEY (tenant_id, object_id, layer, name)
) STRICT;
