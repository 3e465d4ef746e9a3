import { path, send } from "./api.js";

/** Raises "change" whenever the event stream has news, and after it has been away. */
export const news = new EventTarget();

/**
 * Follows the event stream. EventSource cannot send a key, so this reads it with fetch.
 * @param {AbortSignal} signal @param {(isLive: boolean) => void} onLink
 */
export async function followEvents(signal, onLink) {
  for (let cursor = ""; !signal.aborted; await new Promise((resolve) => setTimeout(resolve, 1500))) {
    try {
      const reader = (await send(path`events?after=${cursor}`, { signal })).body
        ?.pipeThrough(new TextDecoderStream())
        .getReader();
      onLink(true);
      if (cursor) news.dispatchEvent(new Event("change"));
      let unread = "";
      for (let chunk; reader && !(chunk = await reader.read()).done;) {
        const lines = (unread + chunk.value).split("\n");
        unread = lines.pop() ?? "";
        cursor = lines.findLast((line) => line.startsWith("id: "))?.slice(4) ?? cursor;
        if (lines.some((line) => line.startsWith("data: "))) news.dispatchEvent(new Event("change"));
      }
    } catch (error) {
      if (/** @type {{status?: number}} */ (error).status === 410) cursor = "";
    }
    if (!signal.aborted) onLink(false);
  }
}
