/** The compressed form of a link: `v1-`, then JSON as zlib data in the base64url alphabet. */

import { zlibSync } from "fflate";

const VERSION = 1;
/** Room for the longest program that the engine takes, in any alphabet, with its input. */
export const MOST_UNPACKED_BYTES = 8_000_000;
/** Data grows about a thousandfold at most, so each piece unpacks to a megabyte or less. */
const PIECE_BYTES = 1024;

const DAMAGED = "It is damaged. Part of it may have been lost when it was copied.";

export function pack(data: unknown): string {
  const packed = zlibSync(new TextEncoder().encode(JSON.stringify(data)));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `v${VERSION}-${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export async function unpack(fragment: string): Promise<unknown> {
  const [, version, base64url = ""] = fragment.match(/^v(\d{1,4})-([\w-]+)$/) ?? [];
  if (Number(version) > VERSION) throw new Error("It was made by a newer Semlab than this one.");
  if (Number(version) !== VERSION) throw new Error(DAMAGED);
  try {
    const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
    const text = await inflate(Uint8Array.from(binary, (character) => character.charCodeAt(0)));
    if (text !== undefined) return JSON.parse(text);
  } catch {
    throw new Error(DAMAGED);
  }
  const most = MOST_UNPACKED_BYTES.toLocaleString("en");
  throw new Error(`It unpacks to more than ${most} bytes, which is the link limit.`);
}

/** Gives nothing past the limit. The browser's own inflater is used because it verifies the checksum. */
async function inflate(packed: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= packed.length) return controller.close();
      controller.enqueue(packed.subarray(offset, offset + PIECE_BYTES));
      offset += PIECE_BYTES;
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MOST_UNPACKED_BYTES) {
      await reader.cancel();
      return undefined;
    }
    text += decoder.decode(next.value, { stream: true });
  }
  return text + decoder.decode();
}
