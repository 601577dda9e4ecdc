// Mounts a widget as a Streamlit component. Streamlit calls this again whenever the data changes.

export default function ({ parentElement, data: text, setStateValue }) {
  const { revision, ...data } = JSON.parse(text);
  const root = parentElement.querySelector(".widget");
  if (revision.series === root.revision?.series && revision.number < root.revision.number) return;
  root.revision = revision;
  root.style.height = data.height ?? "";
  root.send = (events) => setStateValue("events", events);
  if (root.update) root.update(data);
  else root.update = mount(root, data, (events) => root.send(events));
}
