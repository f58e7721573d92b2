"""Who may come in, from Streamlit's secrets. Any trace of a set-up shuts the door until it is whole."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import streamlit as st

_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_TRACES = {"auth", "access", "allowed", *_AUTH_KEYS}


@dataclass(frozen=True)
class Access:
    required: bool = False
    # Addresses, and domains with their @, in lower case.
    allowed: frozenset[str] = frozenset()
    # What the set-up still lacks. While there is any, nobody gets in.
    missing: tuple[str, ...] = ()

    def admits(self, claims: Mapping[str, Any]) -> bool:
        email = claims.get("email")
        # Some providers leave the claim out; those that send it must vouch for the address.
        if not isinstance(email, str) or str(claims.get("email_verified", True)).lower() != "true":
            return False
        # Lower-casing would turn some foreign letters into the ASCII ones of another's address.
        if not email.isascii() or email.count("@") != 1:
            return False
        email = email.lower()
        return not self.missing and bool(self.allowed & {email, email[email.index("@") :]})


def access_of(secrets: Mapping[str, Any], demanded: bool = False) -> Access:
    if not (demanded or _has_trace(secrets)):
        return Access()
    auth, access = (
        part if isinstance(part := secrets.get(key), Mapping) else {} for key in ("auth", "access")
    )
    missing = [
        f"auth.{key}" for key in _AUTH_KEYS if not (isinstance(auth.get(key), str) and auth[key].strip())
    ]
    entries = access.get("allowed")
    if not (
        isinstance(entries, list)
        and entries
        and all(isinstance(entry, str) and entry.strip("@ ") for entry in entries)
    ):
        return Access(True, missing=(*missing, "access.allowed"))
    allowed = (entry.strip().lower() for entry in entries)
    return Access(
        True, frozenset(entry if "@" in entry else f"@{entry}" for entry in allowed), tuple(missing)
    )


def _has_trace(secrets: Mapping[str, Any]) -> bool:
    return any(
        key.lower() in _TRACES or (isinstance(value, Mapping) and _has_trace(value))
        for key, value in secrets.items()
    )


def current_access() -> Access:
    demanded = bool(os.environ.get("DOORSTROOM_SECRETS"))
    try:
        return access_of(st.secrets.to_dict(), demanded)
    except Exception:  # Streamlit raises the same for no file as for a broken one.
        exists = any(Path(file).exists() for file in st.get_option("secrets.files"))
        return Access(True, missing=("secrets.toml",)) if exists or demanded else Access()
