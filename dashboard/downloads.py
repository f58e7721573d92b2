"""Keeps a file that was made on a click until the browser has fetched it."""

from collections.abc import Callable
from threading import Thread

from streamlit import runtime
from streamlit.runtime.scriptrunner import add_script_run_ctx, get_script_run_ctx

MIME = "application/octet-stream"


def held_for_visitor(make: Callable[[], bytes], name: str) -> Callable[[], bytes]:
    """Streamlit gives such a file no owner, and deletes it once any two runs of other visitors have ended."""
    context = get_script_run_ctx()

    def make_and_hold() -> bytes:
        content = make()
        # The same bytes, type and name make the same file. Its owner is read from the thread.
        files = runtime.get_instance().media_file_mgr
        holder = Thread(target=files.add, args=(content, MIME, f"held.{name}", name, True))
        add_script_run_ctx(holder, context).start()
        holder.join()
        return content

    return make_and_hold
