// Between the bytes of a file and its text.

export type Decoded = { readonly text: string } | { readonly error: string };

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** Rust ends a comment only at a line feed, so it would hide code that an editor shows on the next line. */
export function withCheckedLines(text: string): Decoded {
  const hiding = /\r(?!\n)/.test(text) ? /\/\/[^\r\n]*\r[^\S\n]*\S/.exec(text) : null;
  if (!hiding) return { text };
  const line = text.slice(0, hiding.index).split(/\r\n?|\n/).length;
  return {
    error: `line ${line} ends in a carriage return alone, which does not end a comment; save it with LF or CRLF`,
  };
}

/** Reads UTF-8 and UTF-16. A byte-order mark is dropped, as editors drop it, so that columns agree with theirs. */
export function decodeSource(bytes: Uint8Array): Decoded {
  const encoding = encodingOf(bytes);
  try {
    return withCheckedLines(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const line = lossy.slice(0, lossy.indexOf("\ufffd")).split("\n").length;
    const name = encoding === "utf-8" ? "UTF-8" : "UTF-16";
    return {
      error: `line ${line} is not valid ${name}; the file may be in a legacy encoding such as Latin-1, so save it as UTF-8`,
    };
  }
}

/** The bytes for `text` in the encoding of `original`, with a byte-order mark if that has one. */
export function encodeLike(original: Uint8Array, text: string): Uint8Array {
  const encoding = encodingOf(original);
  const hasMark = new TextDecoder(encoding, { ignoreBOM: true }).decode(original.subarray(0, 3)).startsWith("\ufeff");
  const bytes = Buffer.from(hasMark ? `\ufeff${text}` : text, encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}
