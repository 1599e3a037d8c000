// A stand-in for Microsoft's office.js. It runs in the add-in's page, and passes each call to office-host.js.
(() => {
  const hostOrigin = new URL(document.currentScript.src).origin;
  const host = window === parent ? opener : parent;
  const handlers = new Map();

  // As the real one does.
  history.pushState = null;
  history.replaceState = null;

  const ask = (call, options = {}) =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => resolve(data);
      host.postMessage({ call, options }, hostOrigin, [port2]);
    });

  const failure = (code) => ({ code, name: "Error", message: `The stand-in answered ${code}.` });
  const asyncResult = ({ code, value }) => (code ? { status: "failed", error: failure(code) } : { status: "succeeded", value });
  const listen = (event, handler) => void handlers.set(event, handler);

  /** A draft's fields are objects to ask; those of other items are plain values. */
  function itemFrom(described) {
    if (!described) return null;
    const item = { itemType: described.itemType, addHandlerAsync: listen };
    for (const [field, value] of Object.entries(described.people)) {
      const getAsync = (callback) => void ask("getPeople", { field }).then((answer) => callback(asyncResult(answer)));
      item[field] = described.isDraft ? { getAsync } : value;
    }
    return item;
  }

  const ui = {
    displayDialogAsync(url, options, callback) {
      const dialog = { addEventHandler: listen, close: () => void ask("closeDialog") };
      ask("displayDialog", { url, ...options }).then(({ code }) => callback(asyncResult({ code, value: dialog })));
    },
    messageParent(message) {
      if (typeof message !== "string") throw new TypeError("messageParent takes a string.");
      ask("messageParent", { message });
    },
  };

  async function connect() {
    if (!host) return { host: null, platform: null };
    const { value } = await ask("ready");
    Object.assign(Office.context, { ui, displayLanguage: value.displayLanguage, officeTheme: { isDarkTheme: value.isDarkTheme } });
    if (value.mailbox) {
      const { userProfile, item } = value.mailbox;
      Office.context.mailbox = { userProfile, item: itemFrom(item), addHandlerAsync: listen };
    }
    return { host: value.host, platform: "OfficeOnline" };
  }

  const ready = connect();
  const Office = {
    context: {},
    onReady: () => ready,
    AsyncResultStatus: { Succeeded: "succeeded", Failed: "failed" },
    EventType: {
      DialogMessageReceived: "dialogMessageReceived",
      DialogEventReceived: "dialogEventReceived",
      ItemChanged: "olkItemSelectedChanged",
      RecipientsChanged: "olkRecipientsChanged",
    },
    auth: {
      async getAccessToken(options) {
        const { code, value } = await ask("getAccessToken", options);
        if (code) throw failure(code);
        return value;
      },
    },
  };
  window.Office = Office;

  addEventListener("message", ({ data, source, origin }) => {
    if (source !== host || origin !== hostOrigin) return;
    if (data.event === Office.EventType.ItemChanged && Office.context.mailbox) {
      Office.context.mailbox.item = itemFrom(data.detail);
      handlers.delete(Office.EventType.RecipientsChanged);
    }
    handlers.get(data.event)?.(data.detail);
  });
})();
