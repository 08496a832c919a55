// The script of the proof panel's page: draws each state that arrives, and keeps the keyboard focus where it was.
import type { ProofState } from "../../../../shared/src/results";
import { functionLabel, markOf } from "../../../../shared/src/status";
import type { ToPanel } from "../messages";
import { code, element, extension, link, type Child } from "./dom";
import { run } from "./run";
import { facts, goals, inferred, names, variables } from "./sections";
import "./style.css";
import { timeline } from "./timeline";

function header({ file, function: result }: ProofState, outdated: boolean): HTMLElement {
  const shown = { ...result, stale: result.stale || outdated };
  return element(
    "header",
    "",
    element("h1", "", link("function", { file, range: result.nameRange }, code(result.name))),
    element("span", `verdict ${markOf(shown)}`, functionLabel(shown)),
    result.assumes.length > 0 && element("p", "dim", "Assumes the trusted ", code(result.assumes.join(", "))),
  );
}

function content({ state, outdated, selected }: ToPanel): Child[] {
  if (state === undefined) return [element("p", "dim", "Put the cursor in a function that Portent has checked.")];
  return [
    header(state, outdated),
    goals(state, selected),
    inferred(state),
    run(state, selected),
    timeline(state),
    variables(state),
    names(state),
    facts(state),
  ];
}

let drawn = "";

window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  const text = JSON.stringify(data);
  if (text === drawn) return;
  drawn = text;
  const focused = document.hasFocus() ? document.activeElement?.getAttribute("data-key") : undefined;
  const stale = data.outdated || data.state?.function.stale === true;
  document.querySelector("main")?.replaceWith(element("main", stale ? "stale" : "", ...content(data)));
  const controls = [...document.querySelectorAll<HTMLElement>("[data-key]")];
  controls.find(({ dataset }) => dataset.key === focused)?.focus();
  document.querySelector(".goal.selected")?.scrollIntoView({ block: "nearest" });
});

extension.postMessage({ kind: "ready" });
