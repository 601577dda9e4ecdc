// Keeps a student's answers in their own browser, so that they outlast a reload and the server's session.

const STORE = "lwfcore-answers-1";

function mount(root, first, send) {
  const outbox = new Outbox(send);
  const read = () => {
    try {
      return { ...JSON.parse(localStorage.getItem(STORE)) };
    } catch {
      return {}; // storage is blocked or damaged, so answers last for the session only
    }
  };
  const unknown = Object.entries(read()).filter(([name]) => first.names.includes(name) && !(name in first.values));
  if (unknown.length) outbox.post({ values: Object.fromEntries(unknown) });
  const update = (data) => {
    outbox.acknowledge(data.ack);
    try {
      localStorage.setItem(STORE, JSON.stringify({ ...read(), ...data.values }));
    } catch {}
  };
  update(first);
  return update;
}
