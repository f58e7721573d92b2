"""What the pages share and only Streamlit needs: state, inputs and the frame around a page."""
