-- Runs of Power Automate flows. Times are in milliseconds. `due_at` is when a running one may be
-- polled, or when a starting one counts as lost. The unique key makes a double click one run.
CREATE TABLE flow_runs (
    id          TEXT    NOT NULL PRIMARY KEY,
    tenant_id   TEXT    NOT NULL,
    object_id   TEXT    NOT NULL,
    flow        TEXT    NOT NULL,
    start_key   TEXT    NOT NULL,
    started_at  INTEGER NOT NULL,
    due_at      INTEGER NOT NULL,
    revision    INTEGER NOT NULL,
    sealed      BLOB    NOT NULL,
    UNIQUE (tenant_id, object_id, flow, start_key)
) STRICT;

CREATE INDEX flow_runs_of_a_person ON flow_runs (tenant_id, object_id, started_at);
CREATE INDEX flow_runs_by_age ON flow_runs (started_at);
