import json
import os
import shutil
import subprocess
import sys
import time
from uuid import UUID

import pytest
from playwright.sync_api import expect

from benchmarks.harness import DOORSTROOM, ROOT, free_port, listens, serving, settled
from display.examples import FOLDER
from engine.presets import ELV, WLZ
from engine.scenario import Scenario
from engine.scenario.file import to_link, write_scenario
from tests.browser.steps import download, enter, field, go_to, headline, press, upload

PLAIN_STREAMLIT = (sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py"))
SECRETS = """
[auth]
redirect_uri = "{address}/oauth2callback"
cookie_secret = "only-for-this-test-only-for-this-test"
client_id = "doorstroom"
client_secret = "test"
server_metadata_url = "{provider}/.well-known/openid-configuration"

[access]
allowed = ["hospital.example", "planner@vvt.example"]
"""
TENANT, *GROUPS = (str(UUID(int=number * 7**40)) for number in range(1, 202))
# As Microsoft Entra ID sends them: no email_verified, and at most 200 groups.
ENTRA_USERS = {
    "unvouched": {"email": "a@hospital.example", "xms_edov": False},
    "in-too-many-groups": {"_claim_names": {"groups": "src1"}, "_claim_sources": {"src1": {}}},
    "in-200-groups": {"groups": GROUPS},
}
WITH_A_CLOCK = """
import os, pathlib, time, types
import cli
from dashboard.visitors import sign_in
ahead = pathlib.Path(os.environ["CLOCK"])
sign_in.time = types.SimpleNamespace(time=lambda: time.time() + 3600 * float(ahead.read_text()))
cli.main()
"""


def with_options(*options):
    return (*DOORSTROOM[:-1], *map(str, options), "--port")


@pytest.fixture(scope="module")
def provider():
    users = [
        "--user-claims=" + json.dumps({"sub": name, "tid": TENANT, **claims})
        for name, claims in ENTRA_USERS.items()
    ]
    with serving([sys.executable, "-m", "oidc_provider_mock", *users, "--port"]) as mock:
        yield mock.url


@pytest.fixture
def nginx(tmp_path):
    """The shipped configuration, in front of the port that it yields."""
    program = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx is not installed")
    outer, inner = free_port(), free_port()
    location = (ROOT / "deploy/nginx.conf").read_text().replace("8501", str(inner))
    folders = "".join(
        f"{use}_temp_path {use};" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    server = f"access_log off; {folders} server {{ listen 127.0.0.1:{outer};\n{location} }}"
    (tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid pid; error_log stderr; events {{}} http {{ {server} }}"
    )
    with subprocess.Popen([program, "-e", "stderr", "-p", tmp_path, "-c", "nginx.conf"]) as process:
        while process.poll() is None and not listens(outer):
            time.sleep(0.05)
        yield f"http://localhost:{outer}/doorstroom", inner
        process.terminate()


def assert_shut(page, text):
    expect(headline(page)).to_contain_text(text)
    expect(page.locator("input, .js-plotly-plot, .ds-tile, .ds-table")).to_have_count(0)


def sign_in(page, address):
    page.get_by_role("button", name="Sign in").click()
    if address in ENTRA_USERS:
        page.get_by_role("button", name=address).click()
        return
    page.locator("input[name=sub]").first.fill(address)
    page.locator("input[name=sub]").first.press("Enter")


def forget_the_providers_stylesheet(visit):
    """The mock's own page links to one on the internet, which this browser cannot reach. It is not ours."""
    visit.requested[:] = [url for url in visit.requested if "pico" not in url]


def test_nothing_shows_before_sign_in_and_only_the_listed_get_in(visit, provider, tmp_path):
    port, secrets = free_port(), tmp_path / "secrets.toml"
    secrets.write_text(SECRETS.format(address=f"http://localhost:{port}", provider=provider))
    with serving([*PLAIN_STREAMLIT, "--secrets.files", str(secrets), "--server.port"], port) as cold:
        page = visit(f"{cold.url}/cost_curves?s={to_link(Scenario(care_types=(ELV,)))}")
        assert_shut(page, "Sign in to use Doorstroom")
        sign_in(page, "someone@vvt.example")
        assert_shut(page, "no access")
        page.get_by_role("button", name="Sign out").click()
        if "end_session" in page.wait_for_event("load").url:
            page.goto(cold.url)
        sign_in(page, "Manager@Hospital.example")
        expect(headline(page)).to_contain_text("is cheapest for ELV")
        assert_shut(visit(page.url), "Sign in to use Doorstroom")
        forget_the_providers_stylesheet(visit)


@pytest.mark.parametrize("cut_at", ["[access]", 'ent_secret = "test'])
def test_half_a_set_up_lets_nobody_in(visit, tmp_path, cut_at):
    secrets = tmp_path / "secrets.toml"
    secrets.write_text(SECRETS[: SECRETS.index(cut_at)])
    with serving([*PLAIN_STREAMLIT, "--secrets.files", str(secrets), "--server.port"]) as server:
        page = visit(f"{server.url}/who_pays")
        assert_shut(page, "closed until its sign-in is set up")
        expect(page.get_by_role("button", name="Sign in")).to_have_count(0)


def test_behind_nginx_under_a_sub_path_with_sign_in_and_an_own_default(visit, nginx, provider, tmp_path):
    address, port = nginx
    (tmp_path / "secrets.toml").write_text(SECRETS.format(address=address, provider=provider))
    (tmp_path / "own.json").write_text(write_scenario(Scenario(care_types=(WLZ,))))
    options = ("--secrets", tmp_path / "secrets.toml", "--default-scenario", tmp_path / "own.json")
    with serving(with_options("--base-path", "/doorstroom/", *options), port):
        page = visit(f"{address}/")
        sign_in(page, "planner@vvt.example")
        expect(headline(page)).to_contain_text("for WLZ")
        go_to(page, "Your situation")
        upload(page, "stays", FOLDER / "synthetic-stays.csv")
        press(page, "Use these figures")
        go_to(page, "Cost curves")
        page.reload()
        expect(headline(page)).to_contain_text("is cheapest for GRZ")
        expect(page.locator(".js-plotly-plot")).to_have_count(3)
        assert '"name": "GRZ"' in download(page, "Save").read_text()
        press(page, "Reset")
        expect(headline(page)).to_contain_text("for WLZ")
        cookies = [each for each in page.context.cookies() if each["name"].startswith("_streamlit_user")]
        # Without an expiry date they end with the browser.
        assert {(each["secure"], each["expires"]) for each in cookies} == {(True, -1)}
        (other := page.context.new_page()).goto(page.url)
        expect(headline(other)).to_contain_text("for WLZ")
        with page.expect_event("load"):
            page.get_by_role("button", name="Sign out").click()
        assert_shut(other, "Sign in to use Doorstroom")
        forget_the_providers_stylesheet(visit)


def test_entra_tokens_behind_nginx_and_a_sign_in_that_runs_out(visit, nginx, provider, tmp_path):
    address, port = nginx
    secrets, clock = tmp_path / "secrets.toml", tmp_path / "hours-ahead"
    rules = f'tenants = ["{TENANT}"]\ngroups = ["{GROUPS[-1]}"]\nmax_age_hours = 2\n'
    secrets.write_text(SECRETS.format(address=address, provider=provider) + rules)
    clock.write_text("0")
    command = (sys.executable, "-c", WITH_A_CLOCK, *DOORSTROOM[2:])
    environment = {
        "DOORSTROOM_SECRETS": str(secrets),
        "STREAMLIT_SERVER_BASE_URL_PATH": "doorstroom",
        "CLOCK": str(clock),
        "PYTHONPATH": str(ROOT),
    }
    with serving(command, port, environment):
        page = visit(f"{address}/")
        for user, cause in (("unvouched", "not verified"), ("in-too-many-groups", "so many groups")):
            sign_in(page, user)
            assert_shut(page, "no access")
            expect(page.get_by_text(cause)).to_be_visible()
            page.context.clear_cookies()
            page.reload()
        sign_in(page, "in-200-groups")
        enter(page, "mean_stay", 50)
        clock.write_text("2.1")
        go_to(page, "Cost curves")
        assert_shut(page, "has expired")
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url(f"{provider}/**")
        # The provider's clock has not moved, so the new token is this old at once.
        clock.write_text("1.9")
        page.get_by_role("button", name="in-200-groups").click()
        expect(field(page, "mean_stay")).to_have_value("50")
        settled(page)
        downloads = []
        page.on("download", lambda file: downloads.append(file))
        clock.write_text("2.1")
        page.get_by_role("button", name="Save").locator("visible=true").click()
        assert_shut(page, "has expired")
        assert not downloads
        forget_the_providers_stylesheet(visit)


def test_an_open_tab_comes_back_with_its_scenario_after_a_restart(visit):
    port = free_port()
    with serving(port=port) as first:
        page = visit(first.url)
        enter(page, "mean_stay", 50)
        go_to(page, "Cost curves")
    with serving(port=port):
        expect(page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-connection-state", "CONNECTED", timeout=60_000
        )
        settled(page)
        expect(field(page, "mean_stay")).to_have_value("50")
        enter(page, "recovery", 1)
        expect(headline(page)).to_contain_text("34 beds is cheapest")
