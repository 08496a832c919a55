// The borrow timeline. Each borrow has a bar beside the lines where it lives, to the right of its lender's. A dot is a
// write, a diamond is the resolve point, and a dashed arrow carries the final value back to where the borrow began.
import type { Location, ProofState, TimelineBorrow } from "../../../../shared/src/results";
import { code, element, extension, link, section, type Child } from "./dom";

const COLOURS = 5;

interface Lane {
  readonly borrow: TimelineBorrow;
  readonly colour: string;
  /** Borrows whose lives do not overlap share a column. */
  readonly column: number;
}

function layOut(borrows: readonly TimelineBorrow[]): Lane[] {
  const lanes: Lane[] = [];
  borrows.forEach((borrow, index) => {
    const overlapping = lanes.filter(
      ({ borrow: other }) => other.startLine <= borrow.endLine && borrow.startLine <= other.endLine,
    );
    let column = (lanes[borrow.parent ?? lanes.length]?.column ?? -1) + 1;
    while (overlapping.some((lane) => lane.column === column)) column++;
    lanes.push({ borrow, column, colour: `colour-${index % COLOURS}` });
  });
  return lanes;
}

function lineStart(file: string, line: number): Location {
  return { file, range: { start: { line, character: 0 }, end: { line, character: 0 } } };
}

function equation(left: string, value: string, concrete: string | undefined): Child[] {
  const example = concrete !== undefined && concrete !== value && element("code", "concrete", ` ⟨${concrete}⟩`);
  return [code(value === left ? left : `${left} = ${value}`), example];
}

/** The borrows as a tree, each under the one that it is taken from. */
function legend(file: string, lanes: readonly Lane[], parent?: number): Child {
  const items = lanes.flatMap(({ borrow, colour }, index) => {
    if (borrow.parent !== parent) return [];
    const { name, lender, startLine, final, concreteFinal } = borrow;
    return element(
      "li",
      colour,
      element("span", "swatch"),
      link(`borrow ${index}`, lineStart(file, startLine), code(name)),
      element("span", "dim", ...(lender === undefined ? [" from the caller, "] : [" borrows ", code(lender), ", "])),
      ...equation(`^${name}`, final, concreteFinal),
      legend(file, lanes, index),
    );
  });
  return items.length > 0 && element("ul", "legend", ...items);
}

function bar(lane: Lane | undefined, line: number): HTMLElement {
  if (lane === undefined) return element("span", "lane");
  const { startLine, endLine, writes, resolveLines } = lane.borrow;
  const resolves = resolveLines.includes(line);
  const ends = [line === startLine && "first", line === endLine && "last"].filter(Boolean).join(" ");
  const flowsBack = startLine < endLine && resolveLines.length > 0;
  return element(
    "span",
    `lane ${lane.colour} ${ends}`,
    element("span", "bar"),
    flowsBack && element("span", "flow"),
    !resolves && writes.some((write) => write.line === line) && element("span", "write"),
    resolves && element("span", "resolve"),
  );
}

function writeEvents({ borrow, colour }: Lane, line: number): HTMLElement[] {
  return borrow.writes
    .filter((write) => write.line === line)
    .map(({ value, concrete }) => element("span", `event ${colour}`, ...equation(`*${borrow.name}`, value, concrete)));
}

function endEvent({ borrow, colour }: Lane, line: number): Child {
  const { name, lender, resolveLines, resolutions, final, concreteFinal, endLine } = borrow;
  const handedOn = resolveLines.length === 0;
  if (handedOn ? line !== endLine : !resolveLines.includes(line)) return false;
  const fate = handedOn
    ? [" is settled later"]
    : [" goes back to ", lender === undefined ? "the caller" : code(lender)];
  const here = resolutions.filter((resolution) => resolution.line === line);
  const value = handedOn ? final : [...new Set(here.map((resolution) => resolution.value))].join(" or ");
  const condition = here.length === 1 ? here[0]?.condition : undefined;
  return element(
    "span",
    `event ${colour}`,
    ...equation(`^${name}`, value, resolutions.length > 1 ? undefined : concreteFinal),
    element("span", "dim", ...fate, condition !== undefined && ` ${condition}`),
  );
}

/** Writes come first. Then the borrows end, each before the one that it is taken from. */
function events(lanes: readonly Lane[], line: number): Child[] {
  return [
    ...lanes.flatMap((lane) => writeEvents(lane, line)),
    ...lanes.toReversed().map((lane) => endEvent(lane, line)),
  ];
}

/** The arrow keys move along the lines, and take the editor's cursor with them. */
function onKey(event: KeyboardEvent, file: string, row: HTMLElement): void {
  const targets: Partial<Record<string, Element | null | undefined>> = {
    ArrowUp: row.previousElementSibling,
    ArrowDown: row.nextElementSibling,
    Home: row.parentElement?.firstElementChild,
    End: row.parentElement?.lastElementChild,
  };
  const target = targets[event.key];
  if (!(target instanceof HTMLElement)) return;
  event.preventDefault();
  target.focus();
  extension.postMessage({ kind: "reveal", location: lineStart(file, Number(target.dataset.line)), focus: false });
}

export function timeline({ file, line: cursor, timeline: { lines, borrows } }: ProofState): Child {
  if (borrows.length === 0) return false;
  const lanes = layOut(borrows);
  const width = Math.max(...lanes.map(({ column }) => column)) + 1;
  const indent = Math.min(...lines.map(({ text }) => text.search(/\S/)).filter((column) => column >= 0));
  const tabStop = lines.find(({ line }) => line === cursor) ?? lines[0];
  const rows = lines.map(({ line, text }) => {
    const living = lanes.filter(({ borrow }) => borrow.startLine <= line && line <= borrow.endLine);
    const bars = Array.from({ length: width }, (_, column) =>
      bar(
        living.find((lane) => lane.column === column),
        line,
      ),
    );
    const source = element("code", "source", text.slice(indent));
    const row = link(
      `line ${line}`,
      lineStart(file, line),
      element("code", "number dim", String(line + 1)),
      ...bars,
      element("span", "text", source, ...events(lanes, line)),
    );
    row.className = "row";
    row.dataset.line = String(line);
    row.tabIndex = line === tabStop?.line ? 0 : -1;
    if (line === cursor) row.ariaCurrent = "true";
    row.addEventListener("keydown", (event) => onKey(event, file, row));
    return row;
  });
  const key = "● write   ◇ resolve point   ⇡ final value";
  return section("Borrow timeline", key, legend(file, lanes), element("div", "rows", ...rows));
}
