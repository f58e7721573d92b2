"""A download holds what was typed just before the click."""

import re

from streamlit.proto.BackMsg_pb2 import BackMsg

from benchmarks.harness import settled
from engine.scenario.file import read_scenario
from tests.browser.steps import field


def test_a_download_waits_for_the_edit_that_its_click_ends_however_late_the_answer(visit, server):
    held, holding = [], False

    def connect(browser_side):
        to_server = browser_side.connect_to_server()
        browser_side.on_message(
            lambda sent: held.append((to_server, sent)) if holding else to_server.send(sent)
        )

    tab = visit(f"{server.url}/_stcore/health", wait=False)
    tab.route_web_socket(re.compile("stream"), connect)
    tab.goto(server.url)
    settled(tab)
    field(tab, "mean_stay").fill("50")
    holding = True
    with tab.expect_download() as started:
        tab.get_by_role("button", name="Save").locator("visible=true").first.click()
        tab.wait_for_timeout(600)
        holding = False
        asked = {BackMsg.FromString(sent).WhichOneof("type") for _, sent in held}
        for to_server, sent in held:
            to_server.send(sent)
    assert asked == {"rerun_script"}
    assert read_scenario(started.value.path().read_bytes(), "saved").care_types[0].stay.mean_days == 50
