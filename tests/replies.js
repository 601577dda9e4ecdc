// For Tab. It runs before a page's own scripts, and stands between the page and the replies of Streamlit's server.

/** The first byte of a message that asks for a run: field 11 of Streamlit's BackMsg. */
const ASKS_FOR_A_RUN = 0x5a;

/** The first byte of field 6 of a ForwardMsg, which says how a run ended, and the value for "another follows". */
const RUN_ENDED = 0x30;
const TO_RUN_AGAIN = 2;

/** @type {(() => void)[] | null} */
let held = null;

const replies = {
  /** Whether the page has asked for a run, and has heard nothing since. Streamlit shows no sign of that. */
  owed: false,

  /** Whether the last run to end gave way to another. Between the two, Streamlit shows the page as idle. */
  rerunning: false,

  /** Keep every reply from the page, as a slow network would. */
  hold() {
    held = [];
  },

  release() {
    const deliveries = held ?? [];
    held = null;
    deliveries.forEach((deliver) => deliver());
  },
};

/**
 * How a run ended, if that is what this message says. Before it come the message's hash and its metadata, both short.
 * @param {ArrayBuffer} message
 */
function ending(message) {
  const bytes = new Uint8Array(message);
  let at = 0;
  for (const field of [0x0a, 0x12]) if (bytes[at] === field) at += 2 + bytes[at + 1];
  return bytes[at] === RUN_ENDED ? bytes[at + 1] : null;
}

class WatchedSocket extends WebSocket {
  /** @param {Parameters<WebSocket["send"]>[0]} message */
  send(message) {
    replies.owed ||= message instanceof Uint8Array && message[0] === ASKS_FOR_A_RUN;
    super.send(message);
  }

  /**
   * @param {string} type
   * @param {EventListener} take
   */
  addEventListener(type, take) {
    super.addEventListener(type, (event) => {
      const deliver = () => {
        const how = event instanceof MessageEvent ? ending(event.data) : null;
        if (how !== null) replies.rerunning = how === TO_RUN_AGAIN;
        replies.owed = false;
        take(event);
      };
      if (held) held.push(deliver);
      else deliver();
    });
  }
}

/** Streamlit's signs of work to come: a run, elements from the run before, or the place of one whose script is loading. */
const BUSY = '[data-test-script-state]:not([data-test-script-state="notRunning"]), [data-stale="true"], .stSkeleton';

/** Our components that hold a widget. Each is empty until its script has loaded, which may be after the run has ended. */
const WIDGETS = ".stBidiComponent:not(.st-key-address *, .st-key-vis-network *)";

/** @param {Element} component */
function hasStarted(component) {
  const widget = component.querySelector(".stBidiComponentIsolated")?.shadowRoot?.querySelector(".widget");
  return Boolean(widget && "send" in widget);
}

function isIdle() {
  if (replies.owed || replies.rerunning || document.querySelector(`${BUSY}, .st-key-awaiting-checks`)) return false;
  return Boolean(document.querySelector(".stApp")) && [...document.querySelectorAll(WIDGETS)].every(hasStarted);
}

/** Resolves when the dashboard has had nothing to do for a third of a second. */
async function settled() {
  for (let quiet = 0; quiet < 8; quiet = isIdle() ? quiet + 1 : 0) {
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
  return true;
}

Object.assign(window, { replies, settled, WebSocket: WatchedSocket });
