"""The least that a Streamlit page can be: one input, a sentence, and as many charts as the address asks."""

import plotly.graph_objects as go
import streamlit as st

with st.sidebar:
    value = st.number_input("Mean stay", value=40.0, key="mean_stay")
st.html(f'<h1 class="ds-headline">{value}</h1>')
for chart in range(int(st.query_params.get("charts", 0))):
    points = [(x - value / 5 - chart) ** 2 for x in range(20)]
    st.plotly_chart(go.Figure(go.Scatter(y=points)), key=f"chart_{chart}")
