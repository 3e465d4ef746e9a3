#!/usr/bin/env bash
# Read by backup and restore. Takes their arguments, and passes the URL on in variables, so that no other process's arguments hold the password.
# shellcheck disable=SC2034
url=${ConnectionStrings__Postgres:-}
if (($# == 2)); then url=$1 && shift; fi
folder=${1:-}
namespace=${WAYFARE_NAMESPACE:-wayfare}
pattern='^postgres(ql)?://([^:@/]+)(:([^@]*))?@([^:/?]+)(:([0-9]+))?(/([^?]*))?(\?sslmode=([a-z-]+))?$'
if [[ -z $folder || ! $namespace =~ ^[a-z0-9_]+$ || ! $url =~ $pattern ]]; then
  echo "Usage: $0 [postgresql://user:password@host:port/postgres] FOLDER" >&2
  exit 2
fi
export PGUSER=${BASH_REMATCH[2]} PGHOST=${BASH_REMATCH[5]} PGPORT=${BASH_REMATCH[7]:-5432} PGDATABASE=${BASH_REMATCH[9]:-postgres} PGSSLMODE=${BASH_REMATCH[11]:-prefer}
[[ -z ${BASH_REMATCH[4]} ]] || { printf -v PGPASSWORD '%b' "${BASH_REMATCH[4]//%/\\x}" && export PGPASSWORD; }
