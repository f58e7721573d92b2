// What Streamlit offers no setting for. Runs again when the language changes.
document.documentElement.lang = LANGUAGE;
if (!window.doorstroomReady) {
  window.doorstroomReady = true;

  // Every change rewrites the address. Without this, Back would step through all of them.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) =>
    new URL(url, location.href).pathname === location.pathname
      ? history.replaceState(state, title, url)
      : push(state, title, url);

  // A browser set to English drops a typed comma, so that a Dutch 0,6 would become 6.
  document.addEventListener("keydown", (event) => {
    if (event.key === "," && event.target.type === "number" && document.documentElement.lang === "nl") {
      if (document.execCommand("insertText", false, ".")) event.preventDefault();
    }
  }, true);
}
