// Where the user is in a film. It is kept in this tab's storage, and in the dashboard also as `step` in the address.

const ADDRESS_PAUSE = 350; // milliseconds between writes, since browsers refuse a page that writes too often

class Place {
  constructor(root, { place, key = "", address }) {
    Object.assign(this, { root, name: `lwfcore-place-1 ${key} ${place}`, linked: address !== undefined, timer: null });
    try {
      this.saved = JSON.parse(sessionStorage.getItem(this.name)) ?? {};
    } catch {
      this.saved = {}; // storage is blocked
    }
    // A reload takes the address as it was when asked for, so it may miss the write that was then pending.
    const reloaded = !window.lwfPlaced && performance.getEntriesByType("navigation")[0]?.type === "reload";
    this.missed = reloaded ? this.saved.before : undefined;
    window.lwfPlaced = true;
  }

  // `step` is what the address should say, or "" for nothing.
  keep(state, step) {
    Object.assign(this, { step, saved: { ...this.saved, ...state } });
    if (this.linked && !this.timer) this.link();
    else this.store();
  }

  store() {
    try {
      sessionStorage.setItem(this.name, JSON.stringify(this.saved));
    } catch {
      // Storage is blocked or full, and the place lasts as long as the page.
    }
  }

  link() {
    const url = new URL(location.href);
    if (this.root.isConnected && (url.searchParams.get("step") ?? "") !== this.step) {
      this.saved.before = url.searchParams.get("step");
      if (this.step) url.searchParams.set("step", this.step);
      else url.searchParams.delete("step");
      history.replaceState(history.state, "", url);
      dispatchEvent(new Event("lwf-address"));
      this.timer = setTimeout(() => ((this.timer = null), location.href === url.href && this.link()), ADDRESS_PAUSE);
    }
    this.saved.step = this.step;
    this.store();
  }

  // Whether a step from the address is news, and not just what was last written there.
  isFresh(at) {
    const written = [this.saved.step, this.missed];
    this.missed = undefined;
    return Boolean(at) && !written.includes(at.join("-"));
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
  }
}
