// What Streamlit offers no setting for. Runs again when the language changes.
document.documentElement.lang = LANGUAGE;

// Signing in ends on the first page. Go back to the link that was opened, scenario and all.
const wanted = sessionStorage.getItem("doorstroomWanted");
if (AT_DOOR) {
  if (!wanted || location.search.includes("s=")) sessionStorage.setItem("doorstroomWanted", location.href);
} else if (wanted) {
  sessionStorage.removeItem("doorstroomWanted");
  if (new URL(wanted).search || new URL(wanted).pathname !== location.pathname) location.replace(wanted);
}

if (!window.doorstroomReady) {
  window.doorstroomReady = true;

  // Streamlit scrolls a box that all pages share, so a new page would open where the last was left.
  let path = location.pathname;
  const startAtTop = () => {
    if (path !== location.pathname) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
    path = location.pathname;
  };
  addEventListener("popstate", startAtTop);

  // Every change rewrites the address. Without this, Back would step through all of them.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) => {
    if (new URL(url, location.href).pathname === location.pathname) history.replaceState(state, title, url);
    else push(state, title, url);
    startAtTop();
  };

  // After a restart the server knows this tab only once it has run the page; a first change would be lost.
  const app = document.querySelector('[data-testid="stApp"]');
  new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") document.querySelector(".st-key-wake button")?.click();
  }).observe(app, { attributeFilter: ["data-test-connection-state"] });
}
