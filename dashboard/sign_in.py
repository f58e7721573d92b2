"""The door: what a visitor sees until the organisation's provider has vouched for them."""

import time

import streamlit as st

from dashboard import show
from dashboard.access import Access, accept_large_cookies, only_points_to_groups
from display.words import Words


def may_enter(access: Access) -> bool:
    return not access.required or (_is_signed_in(access) and access.admits(st.user.to_dict()))


def _is_signed_in(access: Access) -> bool:
    return bool(st.user.get("is_logged_in")) and not access.has_expired(st.user.to_dict(), time.time())


def draw_door(access: Access, words: Words) -> None:
    if access.missing:
        show.headline(words("sign_in.closed"), words("sign_in.half_set_up", missing=access.missing))
    elif _is_signed_in(access):
        claims = st.user.to_dict()
        shown = (access.identity_claim, "email", "preferred_username", "name", "sub")
        user = next(filter(None, map(claims.get, shown)), "?")
        cause = "too_many_groups" if access.groups and only_points_to_groups(claims) else "refused_text"
        show.headline(words("sign_in.refused"), words(f"sign_in.{cause}", user=user))
        sign_out_button(words)
    else:
        # For a server that was started by `streamlit run`.
        accept_large_cookies()
        if st.user.get("is_logged_in"):
            show.headline(words("sign_in.expired"), words("sign_in.expired_text"))
        else:
            show.headline(words("sign_in.title"), words("sign_in.text"))
        st.button(words("sign_in.button"), key="sign_in", type="primary", on_click=st.login)


def sign_out_button(words: Words) -> None:
    st.button(
        words("sign_in.out"), key="sign_out", type="tertiary", icon=":material/logout:", on_click=st.logout
    )
