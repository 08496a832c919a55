// Follows offsets through an edit.

const CHUNK = 1024;

/** Where an offset into `before` lies in `after`, taking their difference to be one replacement. */
export function offsetMap(before: string, after: string): { readonly at: number; map(offset: number): number } {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head + CHUNK <= shortest && before.slice(head, head + CHUNK) === after.slice(head, head + CHUNK))
    head += CHUNK;
  while (head < shortest && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  let tail = 0;
  const chunk = (text: string): string => text.slice(text.length - tail - CHUNK, text.length - tail);
  while (head + tail + CHUNK <= shortest && chunk(before) === chunk(after)) tail += CHUNK;
  while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return {
    at: head,
    map(offset) {
      if (offset >= before.length - tail) return offset + after.length - before.length;
      return Math.min(offset, after.length - tail);
    },
  };
}
