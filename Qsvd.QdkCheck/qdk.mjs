// Microsoft's QDK as four functions of a program, which is { language: "qsharp" | "openqasm", text }.
// A state is a Map from bits, the first declared qubit leftmost, to [real, imaginary].
import { readFile } from "node:fs/promises";
import * as qdk from "qsharp-lang";

const wasm = new URL("node_modules/qsharp-lang/lib/web/qsc_wasm_bg.wasm", import.meta.url);
await qdk.loadWasmModule(await readFile(wasm));
const compiler = await qdk.getCompiler();

export async function load(path) {
  return { language: String(path).endsWith(".qs") ? "qsharp" : "openqasm", text: await readFile(path, "utf8") };
}

/** Runs the program and gives each shot's result as text, the state it dumped, if any, and the time at which it ended. */
export async function run(program, shots) {
  const events = new qdk.QscEventTarget(false);
  const finished = [];
  let state;
  events.addEventListener("DumpMachine", ({ detail }) => {
    state = new Map(Object.entries(detail.state).map(([ket, amplitude]) => [bitsOf(ket), amplitude]));
  });
  events.addEventListener("Result", ({ detail }) => finished.push({ ...detail, state, endedAt: performance.now() }));
  await explained(compiler.run(configOf(program), "", shots, events));
  const failed = finished.find((shot) => !shot.success);
  if (failed || finished.length !== shots) {
    throw new Error(failed?.value.message ?? `The QDK ran ${finished.length} of ${shots} shots.`);
  }
  return finished;
}

/**
 * The last state of an OpenQASM program, to four decimals; or undefined if the condition is then false.
 * The language cannot dump a state, so the debugger stops at an added line. That line has a file to itself, because listing
 * the breakpoints of a long file is slow.
 */
export async function stateAtEnd(program, condition) {
  const config = configOf({ ...program, text: `${program.text}\ninclude "stop.inc";\n` });
  config.sources.push(["stop.inc", `if (${condition}) {\nint reached = 1;\n}\n`]);
  const debugService = await qdk.getDebugService();
  try {
    const fault = await debugService.loadProgram(config, undefined);
    if (fault) throw new Error(fault);
    const stop = (await debugService.getBreakpoints("stop.inc")).find((point) => point.range.start.line === 1);
    const step = await explained(debugService.evalContinue([stop.id], new qdk.QscEventTarget(false)));
    if (step.id === qdk.StepResultId.Fail) throw new Error("The program failed in the QDK's debugger.");
    if (step.id !== qdk.StepResultId.BreakpointHit) return undefined;
    return new Map((await debugService.captureQuantumState()).map(({ name, value }) => [bitsOf(name), amplitudeOf(value)]));
  } finally {
    await debugService.dispose();
  }
}

/** The resource estimator's report, whose counts wrap at 2^32 in this WebAssembly build. */
export async function estimate(program) {
  const json = await explained(compiler.getEstimates(configOf(program), "", "[{}]"));
  const [report] = JSON.parse(json);
  if (!report.logicalCounts) throw new Error(report.message ?? json);
  return report;
}

/** The median seconds of a shot. It is taken between the ends of shots, so compiling is left out. */
export async function secondsPerShot(program, shots) {
  const ends = (await run(program, shots + 1)).map((shot) => shot.endedAt);
  const gaps = ends.slice(1).map((end, i) => end - ends[i]).sort((a, b) => a - b);
  return gaps[Math.floor(gaps.length / 2)] / 1000;
}

function configOf({ language, text }) {
  return { projectType: language, sources: [["Export", text]], profile: "unrestricted", languageFeatures: [] };
}

function bitsOf(ket) {
  return ket.replace(/[^01]/g, "");
}

// The debugger prints amplitudes as "−0.7071+0.0000𝑖".
function amplitudeOf(text) {
  return text.replaceAll("−", "-").match(/[+-]?[\d.]+/g).map(Number);
}

async function explained(call) {
  try {
    return await call;
  } catch (error) {
    throw new Error(error.diagnostics?.map(({ diagnostic }) => diagnostic.message).join("\n") ?? error.message ?? String(error));
  }
}
