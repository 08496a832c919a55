// Puts the user's text into Markdown so that it stays text.

/** The fence is longer than any run of backticks inside, so nothing inside can close it. */
export function codeBlock(text: string, language = "text"): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
