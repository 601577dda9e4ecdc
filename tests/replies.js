// For Tab. It runs before a page's own scripts, and stands between the page and the replies of Streamlit's server.

/** The first byte of a message that asks for a run: field 11 of Streamlit's BackMsg. */
const ASKS_FOR_A_RUN = 0x5a;

/** @type {(() => void)[] | null} */
let held = null;

const replies = {
  /** Whether the page has asked for a run, and has heard nothing since. Streamlit shows no sign of that. */
  owed: false,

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
        replies.owed = false;
        take(event);
      };
      if (held) held.push(deliver);
      else deliver();
    });
  }
}

Object.assign(window, { replies, WebSocket: WatchedSocket });
