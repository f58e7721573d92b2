"""Results as sentences, tables and figures, in Dutch and English. No Streamlit."""
