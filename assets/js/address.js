// Streamlit adds an entry to the browser's history at every write to the address. Here only the first write after
// something that the user did adds one, and the others amend it. So Back undoes one action, and loading adds nothing.

// What an address says apart from `step`, which the player keeps there by itself.
function placeOf(address) {
  const url = new URL(address, location.href);
  url.searchParams.delete("step");
  url.searchParams.sort();
  return url.pathname + url.search;
}

function guardHistory() {
  const push = history.pushState.bind(history);
  let acted = false;
  for (const type of ["pointerup", "click", "keydown", "change", "drop"]) addEventListener(type, () => (acted = true), true);
  addEventListener("popstate", () => (acted = false));
  history.pushState = (state, title, address) => {
    if (placeOf(address) === placeOf(location.href)) return;
    if (acted) push(state, title, address);
    else history.replaceState(state, title, address);
    acted = false;
    dispatchEvent(new Event("lwf-address"));
  };
}

// Streamlit's own link changes the page at once, and drops any edit that the server has yet to take in.
function routeLinks() {
  addEventListener("click", (event) => {
    const link = event.target.closest?.(":is(.st-key-nav, .st-key-all-pages) a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey || !document.querySelector(".st-key-unseen-address")) return;
    event.preventDefault();
    event.stopPropagation();
    link.focus(); // which makes a box that is being typed in send its text
    setTimeout(() => history.tell("go", link.textContent), 50);
  }, true);
}

export default function ({ data: ready, setTriggerValue }) {
  if (!history.tell) guardHistory(), routeLinks();
  history.tell = setTriggerValue;
  clearInterval(history.retry);
  if (ready) return;
  setTriggerValue("ready", true);
  history.retry = setInterval(setTriggerValue, 1500, "ready", true); // Streamlit drops a message that meets a run's end
}
