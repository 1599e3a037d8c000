-- Each session's own tokens. A session from before this migration has no row until its first
-- renewal, and starts from its person's row in `tokens`, since SQL cannot encrypt that anew.
-- `tokens` keeps its shape for instances that still run the release before.
-- `seen_sign_in` is the person's `last_sign_in` when these tokens were asked for.
CREATE TABLE session_tokens (
    id_hash      BLOB    NOT NULL PRIMARY KEY,
    tenant_id    TEXT    NOT NULL,
    object_id    TEXT    NOT NULL,
    sealed       BLOB    NOT NULL,
    seen_sign_in INTEGER NOT NULL,
    is_inherited INTEGER NOT NULL
) STRICT;

CREATE INDEX session_tokens_by_user ON session_tokens (tenant_id, object_id);

-- `stamp` changes whenever instances must drop what they have cached for the person.
-- `last_sign_in` is the stamp that their latest sign-in made.
CREATE TABLE cache_stamps (
    tenant_id    TEXT    NOT NULL,
    object_id    TEXT    NOT NULL,
    stamp        INTEGER NOT NULL,
    last_sign_in INTEGER NOT NULL,
    PRIMARY KEY (tenant_id, object_id)
) STRICT;

-- When each person last signed out everywhere. A bearer token from before then starts no session.
CREATE TABLE sign_outs (
    tenant_id     TEXT    NOT NULL,
    object_id     TEXT    NOT NULL,
    signed_out_at INTEGER NOT NULL,
    PRIMARY KEY (tenant_id, object_id)
) STRICT;
