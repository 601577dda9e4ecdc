// The page's address, to copy. It is read here since only the browser knows the player's step.

function mount(root) {
  const box = el("input", { readonly: "", "aria-label": "Link", style: "flex: 1; min-width: 0; height: 40px", onfocus: () => box.select() });
  const copy = async () => {
    box.select();
    // On a classroom's plain http there is no navigator.clipboard.
    const copied = await (navigator.clipboard?.writeText(box.value) ?? Promise.reject()).then(() => true, () => document.execCommand("copy"));
    copier.textContent = copied ? "Copied" : "Copy it by hand";
  };
  const copier = button("", copy, { style: "height: 40px", "aria-live": "polite" });
  const refresh = () => ([box.value, copier.textContent] = [location.href, "Copy the link"]);
  const listening = new AbortController();
  for (const type of ["lwf-address", "popstate"]) addEventListener(type, () => (root.isConnected ? refresh() : listening.abort()), { signal: listening.signal });
  root.replaceChildren(el("div", { style: "display: flex; gap: 6px" }, box, copier));
  refresh();
  return refresh;
}
