"""What Streamlit runs: the navigation, the shared sidebar and the chosen page."""

from dashboard.frame import run_app

run_app()
