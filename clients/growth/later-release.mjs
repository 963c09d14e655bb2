// Stands for a later release: a proxy on the loopback that adds to the service's answers, and prints its own address.
// Under /field every object gains a field, under /value every enum takes a new value, and under /nothing nothing changes.
import { createServer } from "node:http";

const service = process.env.PRIORY_URL;
const specs = await Promise.all(["/v3/api-docs", "/v3/api-docs/v2"].map(async (path) => (await fetch(service + path)).json()));

function grow(value, declared, spec, addition) {
  const schema = declared.$ref ? spec.components.schemas[declared.$ref.split("/").pop()] : declared;
  if (schema.enum || schema["x-extensible-enum"]) {
    return addition === "value" ? "ADDED_LATER" : value;
  }
  if (schema.type === "array") {
    return value.map((item) => grow(item, schema.items, spec, addition));
  }
  if (schema.type !== "object") {
    return value;
  }
  const fields = Object.entries(value).map(([name, field]) => [
    name,
    grow(field, schema.properties?.[name] ?? schema.additionalProperties, spec, addition),
  ]);
  if (schema.properties && addition === "field") {
    fields.push(["addedLater", { parts: [1.5, "two"] }]);
  }
  return Object.fromEntries(fields);
}

function grown(path, answer, addition) {
  for (const spec of specs) {
    for (const [pattern, item] of Object.entries(spec.paths)) {
      if (new RegExp(`^${pattern.replaceAll(/\{\w+}/g, "[^/]+")}(\\?|$)`).test(path)) {
        return grow(answer, item.get.responses[200].content["application/json"].schema, spec, addition);
      }
    }
  }
  throw new Error(`no spec has ${path}`);
}

const server = createServer(async (request, response) => {
  const [, addition, path] = request.url.match(/^\/(\w+)(\/.*)/);
  const reply = await fetch(service + path, { headers: { Authorization: request.headers.authorization } });
  const answer = await reply.json();
  response.writeHead(reply.status, { "Content-Type": "application/json" });
  response.end(JSON.stringify(reply.ok ? grown(path, answer, addition) : answer));
});
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
