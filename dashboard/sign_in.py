"""The door: what a visitor sees until the organisation's provider has vouched for them."""

import streamlit as st

from dashboard import show
from dashboard.access import Access
from display.words import Words


def may_enter(access: Access) -> bool:
    return not access.required or bool(st.user.get("is_logged_in") and access.admits(st.user.to_dict()))


def draw_door(access: Access, words: Words) -> None:
    if access.missing:
        show.headline(words("sign_in.closed"), words("sign_in.half_set_up", missing=access.missing))
    elif st.user.get("is_logged_in"):
        show.headline(
            words("sign_in.refused"), words("sign_in.refused_text", email=st.user.get("email") or "?")
        )
        sign_out_button(words)
    else:
        show.headline(words("sign_in.title"), words("sign_in.text"))
        st.button(words("sign_in.button"), key="sign_in", type="primary", on_click=st.login)


def sign_out_button(words: Words) -> None:
    st.button(
        words("sign_in.out"), key="sign_out", type="tertiary", icon=":material/logout:", on_click=st.logout
    )
