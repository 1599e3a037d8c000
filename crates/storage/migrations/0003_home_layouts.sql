-- `layer` is as in `template_files`. `layout` is JSON that names its own format version.

CREATE TABLE home_layouts (
    tenant_id TEXT    NOT NULL,
    layer     TEXT    NOT NULL,
    layout    TEXT    NOT NULL,
    saved_by  TEXT    NOT NULL,
    saved_at  INTEGER NOT NULL,
    PRIMARY KEY (tenant_id, layer)
) STRICT, WITHOUT ROWID;
