// Imports the springs, estimates their prior and predicts, through the generated client.
import { strict as assert } from "node:assert";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import * as priory from "../target/v2/typescript";

async function main(): Promise<void> {
  const id = "typescript";
  const client = new priory.Configuration({ basePath: process.env.PRIORY_URL, accessToken: process.env.PRIORY_KEY });

  const models = new priory.ModelsApi(client);
  const spring = await models.getModel({ id: "spring" });
  await models.createModel({ modelSpec: { ...spring, id: "spring-typescript" } });
  // The generator calls a covariate's default _default.
  const weighed = await models.createModel({ modelSpec: { ...spring, id: "weighed", covariates: { wt: { _default: 70 } } } });
  assert.equal(weighed.covariates?.wt._default, 70);

  await new priory.PopulationsApi(client).createPopulation({ newPopulation: { id, model: "spring-typescript" } });
  const body = new Blob([readFileSync("examples/springs.csv", "utf8")]);
  const imported = await new priory.PatientsApi(client).importTable({ id, body });
  assert.equal(imported.patients, 300);

  const estimations = new priory.EstimationsApi(client);
  let estimation = await estimations.createEstimation({ id, estimationRequest: {}, idempotencyKey: "first" });
  for (let second = 0; second < 600 && !estimation.finishedAt; second++) {
    await setTimeout(1000);
    estimation = await estimations.getEstimation({ id: estimation.id });
  }
  assert.equal(estimation.status, "SUCCEEDED", estimation.error);

  // Where a spring of stiffness 15 is after a second, by the closed form.
  const position = -10 * Math.cos(Math.sqrt(15 / 0.7));
  const patient = { measurements: [{ time: 1, observable: "position", value: position }] };
  const predictions = new priory.PredictionsApi(client);
  const prediction = await predictions.predict({ id, predictionRequest: { patient, times: [1] } });
  assert.equal(prediction.priorId, estimation.recommendedPriorId);
  assert.ok(Math.abs(prediction.trajectories.position.mean[0] - position) < 1);
  assert.deepEqual(await predictions.getPrediction({ id: prediction.id }), prediction);

  const refusal = await predictions.predict({ id, predictionRequest: { patientId: "nobody" } }).catch((error) => error);
  assert.ok(refusal instanceof priory.ResponseError);
  assert.equal(priory.ProblemFromJSON(await refusal.response.json()).status, 404);
  console.log(`TypeScript: success rate ${prediction.treatments.pulses.successRate.toFixed(4)}`);
}

void main();
