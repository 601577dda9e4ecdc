// The page's address, to copy. It is read here since only the browser knows the player's step.

function mount(root) {
  const box = el("input", { readonly: "", "aria-label": "Link", onfocus: () => box.select() });
  const copy = async () => {
    box.select();
    // On a classroom's plain http there is no navigator.clipboard.
    const copied = await (navigator.clipboard?.writeText(box.value) ?? Promise.reject()).then(() => true, () => document.execCommand("copy"));
    copier.textContent = copied ? "Copied" : "Copy it by hand";
  };
  const copier = button("", copy, { "aria-live": "polite" });
  const refresh = () => ([box.value, copier.textContent] = [location.href, "Copy the link"]);
  const listening = new AbortController();
  for (const type of ["lwf-address", "popstate"]) addEventListener(type, () => (root.isConnected ? refresh() : listening.abort()), { signal: listening.signal });
  root.replaceChildren(box, copier);
  refresh();
  return refresh;
}
