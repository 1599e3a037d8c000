# shellcheck shell=bash
# A throwaway PostgreSQL for the tests. Sourced after setup.sh.

# Debian and Homebrew keep the server's programs off the PATH.
find_postgres() {
  local initdb
  for initdb in "$(command -v initdb)" /usr/lib/postgresql/*/bin/initdb \
    /usr/pgsql-*/bin/initdb /{opt/homebrew,usr/local}/opt/postgresql*/bin/initdb; do
    if [[ -x $initdb && -x ${initdb%/*}/pg_ctl ]]; then
      postgres_programs=${initdb%/*}
      return
    fi
  done
  return 1
}

# PostgreSQL refuses to run as root, and its account may not be able to enter the project.
as_postgres_owner() (
  cd /
  if [[ $(id -u) != 0 ]]; then
    "$@"
  elif have runuser; then
    runuser -u nobody -- "$@"
  else
    sudo -u nobody "$@"
  fi
)

stop_postgres() {
  if [[ -f $postgres_folder/data/postmaster.pid ]]; then
    as_postgres_owner "$postgres_programs/pg_ctl" stop --silent --mode immediate --pgdata "$postgres_folder/data" || true
  fi
  rm -rf "$postgres_folder"
}

# Exports DAYBOARD_TEST_POSTGRES_URL, a superuser's address.
start_postgres() {
  local password port
  password=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
  echo "$password" >"$postgres_folder/password"
  [[ $(id -u) != 0 ]] || chown -R nobody "$postgres_folder"

  # SCRAM would cost a debug build a long time for each connection.
  as_postgres_owner "$postgres_programs/initdb" --pgdata "$postgres_folder/data" --no-sync \
    --username dayboard --pwfile "$postgres_folder/password" --auth password \
    --encoding UTF8 --locale C >/dev/null || fail "initdb could not create a database folder; its reason is above."

  # PostgreSQL cannot pick a port itself, so try some below the range that the system hands out.
  for _ in 1 2 3 4 5; do
    port=$((20000 + RANDOM % 12000))
    if as_postgres_owner "$postgres_programs/pg_ctl" start --silent --wait \
      --pgdata "$postgres_folder/data" --log "$postgres_folder/log" \
      --options "-p $port -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=300" \
      --options "-c fsync=off -c synchronous_commit=off -c full_page_writes=off"; then
      export DAYBOARD_TEST_POSTGRES_URL=postgres://dayboard:$password@127.0.0.1:$port/postgres
      return
    fi
  done
  cat "$postgres_folder/log" >&2
  fail "PostgreSQL did not start; its log is above."
}

# Starts a server that lasts until the script ends, unless DAYBOARD_TEST_POSTGRES_URL names one.
need_postgres() {
  [[ -z ${DAYBOARD_TEST_POSTGRES_URL:-} ]] || return 0
  local advice="Install PostgreSQL 14 or later, or set DAYBOARD_TEST_POSTGRES_URL to a superuser's address"
  find_postgres || apt_install "PostgreSQL" "$advice" postgresql
  find_postgres || fail "PostgreSQL's initdb was not found. $advice."
  say "Starting PostgreSQL"
  # Not under TMPDIR, which may be closed to the account that runs the server.
  postgres_folder=$(mktemp -d /tmp/dayboard-postgres.XXXXXX)
  trap stop_postgres EXIT
  start_postgres
}
