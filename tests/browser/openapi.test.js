// /openapi.json is valid, and true of what the server takes and gives.
import assert from "node:assert/strict";
import { test } from "node:test";
import SwaggerParser from "@apidevtools/swagger-parser";
import Ajv from "ajv/dist/2020.js";
import { example, scratchFile, serve } from "./support.js";

const REPLIES = { boolean: true, date: "2025-03-04", money: "20" };

/** Returns a function that makes a call and checks both sides of it against the description. */
async function client(url) {
  const { paths } = await SwaggerParser.validate(await (await fetch(`${url}openapi.json`)).json());
  const ajv = new Ajv({ allowUnionTypes: true, validateFormats: false });
  const check = ({ content }, value) => assert.ok(ajv.validate(content["application/json"].schema, value), ajv.errorsText());
  return async (name, request) => {
    const operation = paths[`/api/${name}`][request ? "post" : "get"];
    if (request) check(operation.requestBody, request);
    const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) };
    const response = await fetch(`${url}api/${name}`, request && post);
    const reply = await response.json();
    check(operation.responses[response.status] ?? operation.responses["4XX"], reply);
    return reply;
  };
}

for (const name of ["expenses.ys", "hire.ys", "fmla.ys", "worker.ys"]) {
  test(`every turn of ${name} is as described`, async (t) => {
    const call = await client(await serve(t, example(name)));
    await call("program");
    let turn = await call("consult", {});
    while (turn.question) {
      const { fact, type, choices } = turn.question;
      const request = { ...turn.state, answer: { fact, value: choices[0]?.value ?? REPLIES[type] ?? "12" } };
      await call("preview", request);
      turn = await call("consult", request);
      assert.equal(turn.refusal, null);
    }
    assert.equal(turn.status, "finished");
    assert.ok((await call("consult", { ...turn.state, revisit: turn.answers[0].fact })).question.earlier);
    const { state } = await call("load", await call("save", turn.state));
    assert.deepEqual(state.premises, turn.state.premises);
  });
}

test("lists and instances are as described", async (t) => {
  const source = `USING records
DECLARE THING the pet
LIST the pets OF the pet
LIST the scores OF INTEGER
RULE PROVIDES DETERMINE the scores FOR EACH OF the pets DO DETERMINE the pet is old`;
  const call = await client(await serve(t, scratchFile(t, "pets.ys", source)));
  const premises = { "the scores": [1, 2], "the pets": [{ name: "Rex", "is old": true }] };
  const turn = await call("consult", { premises });
  assert.equal(turn.status, "finished");
  assert.equal(turn.state.premises["the pet is old FOR ITEM 1 OF the pets"], true);
  const { question } = await call("consult", { ...turn.state, revisit: "the scores" });
  assert.deepEqual([question.list, question.earlier.value], [true, ["1", "2"]]);
  assert.deepEqual((await call("load", await call("save", turn.state))).state.premises, turn.state.premises);
});

test("menus, failures and faults are as described", async (t) => {
  const source = "GOAL RULE A PROVIDES the share IS 1 DIVIDED BY 0\nGOAL RULE B PROVIDES it is fine";
  const call = await client(await serve(t, scratchFile(t, "two.ys", source)));
  assert.equal((await call("consult", {})).status, "choosing");
  assert.equal((await call("consult", { goal: "A" })).status, "failed");
  assert.equal((await call("consult", { goal: "C" })).error.code, "no-goal");
  assert.equal((await call("document", {})).error.code, "malformed");
});
