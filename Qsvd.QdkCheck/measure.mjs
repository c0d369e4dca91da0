// node measure.mjs estimate FILE      the resource estimator's logical and physical counts
// node measure.mjs time FILE [SHOTS]  the simulator's seconds a shot, with compiling left out
import { estimate, load, secondsPerShot } from "./qdk.mjs";

const [command, path, shots = "5"] = process.argv.slice(2);
if (command === "estimate" && path) {
  const { logicalCounts, physicalCountsFormatted } = await estimate(await load(path));
  const { physicalQubits, runtime } = physicalCountsFormatted;
  console.log(JSON.stringify({ logicalCounts, physicalQubits, runtime }, null, 2));
} else if (command === "time" && path && /^[1-9]\d*$/.test(shots)) {
  console.log(JSON.stringify({ secondsPerShot: await secondsPerShot(await load(path), Number(shots)) }));
} else {
  console.error("usage: node measure.mjs estimate FILE, or node measure.mjs time FILE [SHOTS]; FILE is a .qs or .qasm export");
  process.exitCode = 2;
}
