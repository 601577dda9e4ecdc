// "Save step": the server draws the step with the library's exporters, and the file comes back in the player's data.

const FORMS = { svg: "SVG", tex: "TikZ" };

function saver(count, onsave) {
  const open = (on) => (opener.setAttribute("aria-expanded", on), (menu.hidden = !on));
  const close = () => (open(false), opener.focus());
  const opener = button("Save step", () => open(menu.hidden), { "aria-expanded": "false" });
  const menu = el("div", { class: "menu", hidden: "" }, ...(count > 1 ? ["First run as ", "Second run as "] : [""]).flatMap((whose, which) =>
    Object.entries(FORMS).map(([form, label]) => button(whose + label, () => (close(), onsave(which, form))))));
  const element = el("div", {
    class: "saver",
    onkeydown: (event) => event.key === "Escape" && close(),
    onfocusout: (event) => event.relatedTarget && !element.contains(event.relatedTarget) && open(false),
  }, opener, menu);
  return element;
}

function download({ name, text }) {
  const href = URL.createObjectURL(new Blob([text]));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
