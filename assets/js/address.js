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

export default function ({ setTriggerValue }) {
  if (!history.guarded) guardHistory();
  history.guarded = true;
  setTriggerValue("ready", true);
}
