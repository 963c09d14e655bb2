// Reads what the example stored, through later-release.mjs. The client must keep each addition.
import { strict as assert } from "node:assert";
import * as priory from "../target/v2/typescript";

function client(addition: string): priory.Configuration {
  return new priory.Configuration({ basePath: `${process.env.LATER_URL}/${addition}`, accessToken: process.env.PRIORY_KEY });
}

async function main(): Promise<void> {
  const id = "typescript";
  const read = async (addition: string) => (await new priory.EstimationsApi(client(addition)).listEstimations({ id })).items[0];
  const today = await read("nothing");

  const withField = await read("field");
  assert.deepEqual(withField.priors[0].provenance.addedLater, { parts: [1.5, "two"] });
  assert.equal(withField.priors[0].logLikelihood, today.priors[0].logLikelihood);

  // This compiles only while the type of status is open.
  const withValue = await read("value");
  assert.ok(withValue.status === "ADDED_LATER");
  assert.equal(withValue.recommendedPriorId, today.recommendedPriorId);
  console.log("TypeScript v2: keeps a new field and a new enum value");
}

void main();
