"""The container's health check: fails unless the server answers."""

import os
from http.client import HTTPConnection

path = "/".join(
    filter(None, [os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/"), "_stcore/health"])
)
server = HTTPConnection("localhost", int(os.environ["STREAMLIT_SERVER_PORT"]), timeout=4)
server.request("GET", f"/{path}")
raise SystemExit(server.getresponse().status != 200)
