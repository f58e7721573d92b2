"""Two habits of Streamlit that no setting turns off, and that would break our promises."""

from starlette.formparsers import MultiPartParser
from streamlit import net_util


def keep_private() -> None:
    # A request from an unknown origin makes Streamlit ask the internet for this machine's address.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    # An upload above 1 MB would pass through a temporary file; 0 means never.
    MultiPartParser.spool_max_size = 0
