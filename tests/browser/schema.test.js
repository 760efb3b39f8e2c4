// What `ys --schema` writes is accepted by a validator and by tsc, and is true of really saved facts.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import Ajv from "ajv/dist/2020.js";
import { YS, example, scratchFile } from "./support.js";

const TSC = join(import.meta.dirname, "node_modules/typescript/bin/tsc");

/** Each declaration, an answer to it, and a value that it must refuse. */
const FACTS = [
  ["BOOLEAN the form is signed", "yes", "yes"],
  ["INTEGER the floor RANGE -2 TO 9 RANGE 100", "100", 10],
  ["INTEGER the year UNIT calendar year", "1999", 1999.5],
  ["INTEGER the notice UNIT days", "1", "1 week"],
  ["NUMBER the ratio RANGE 0 TO 1", "0.25", 1.5],
  ["NUMBER the distance UNIT km", "1500 m", 1.5],
  ["NUMBER the rate UNIT percent", "0.00000001", "4"],
  ["NUMBER the speed UNIT m/s", "12", "12 km"],
  ["MONEY the rent", "$1,200.5", 1200.5],
  ["MONEY the fare UNIT EUR", "-3", "3 AUD"],
  ["INTEGER the fine UNIT AUD", "30", "30.50 AUD"],
  ["MONEY the tip RANGE $5 RANGE $7.50", "b", "6"],
  ["DATE the start", "4 March 2025", "2025-13-01"],
  ["DATE the feast UNIT Julian", "29 February 1900", 19000229],
  ["DATE the epoch UNIT day number", "2460000", true],
  ["TIME the opening", "2:30 pm", "25:00:00"],
  ["TIME the closing UNIT AEST", "5 pm", "17:00:00 GMT"],
  ["GENDER the recorded gender", "f", 1],
  ['STRING the size RANGE "small" RANGE "6\\" wide"\nPROMPT Which */ size,\n\n@big or `small`?', "b", "large"],
  ["PERIOD the leave", "past to 1 May 2020; 3 May 2020; 1 June 2021 to future", "May"],
  ["PERIOD the fast UNIT Hebrew", "nothing", 3],
  ["BAND the grades", "-3 to 5; 9", "1.5 to 3"],
  ["BAND the weights UNIT kg", "1 to 5", "1 to 5"],
  ["LIST the visits OF DATE", "1 May 2020; 2 May 2020", ["May"]],
  ["LIST the scores OF INTEGER", "none", 3],
  ["STRING the doubt", "unknown", false],
];
const nameOf = (declaration) => declaration.match(/ (the( [a-z]+)+)/)[1];
const VALUES = `USING records, periods
${FACTS.map(([declaration]) => declaration).join("\n")}
GOAL PROCEDURE All PROVIDES
${FACTS.map(([declaration]) => `DETERMINE ${nameOf(declaration)}`).join("\n")}
`;

// Two kinds compete with the whole for the name Facts, and one of them holds its own kind.
const KINDS = `USING records
DECLARE THING the facts
HAS LIST the parts of the facts OF the facts
HAS INTEGER the weight (net) of the facts
DECLARE THING the fact's
DECLARE THING the 2nd café
HAS LIST the menus of the 2nd café OF the fact's
LIST the files OF the facts RANGE 1 TO 2
RECORD the venue OF the 2nd café
CONTEXT Annex
GOAL PROCEDURE All PROVIDES
DETERMINE the "annex" is open
FOR EACH OF the files DO BEGIN
    FOR EACH OF the parts of the facts DO DETERMINE the weight (net) of the facts
    DETERMINE the facts suit \`the 2nd café\` at $5 FOR the venue
END
DETERMINE the menus of the 2nd café FOR the venue
`;

/** Gives the answers at the terminal, and returns what `save` wrote and both schemas. */
function consult(t, source, answers) {
  const program = scratchFile(t, "main.ys", source);
  const cwd = dirname(program);
  const run = (flags, input) => spawnSync(YS, [program, ...flags], { cwd, input, encoding: "utf8" });
  const talk = run([], [...answers, "save saved.json", ""].join("\n"));
  assert.match(talk.stdout, /Another problem\?/, talk.stdout + talk.stderr);
  const { facts } = JSON.parse(readFileSync(join(cwd, "saved.json"), "utf8"));
  const validate = new Ajv({ strict: true }).compile(JSON.parse(run(["--schema", "json"]).stdout));
  writeFileSync(join(cwd, "facts.ts"), run(["--schema", "typescript"]).stdout);
  return { cwd, run, facts, validate };
}

function compile(cwd, ...files) {
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "--lib", "es5"];
  const { status, stdout } = spawnSync(process.execPath, [TSC, ...flags, ...files], { cwd, encoding: "utf8" });
  assert.equal(status, 0, stdout);
}

/** tsc must take the saved facts, and refuse each wrong object. */
function checkTypes(cwd, facts, wrong, more = "") {
  const refused = wrong.map((object, index) => `// @ts-expect-error\nconst wrong${index}: Facts = ${JSON.stringify(object)};`);
  const lines = ['import type { Facts } from "./facts";', `const facts: Facts = ${JSON.stringify(facts)};`, ...refused, more];
  writeFileSync(join(cwd, "use.ts"), lines.join("\n"));
  compile(cwd, "use.ts");
}

test("every kind of value is described as it is saved", (t) => {
  const { cwd, facts, validate } = consult(t, VALUES, FACTS.map(([, answer]) => answer));
  assert.equal(Object.keys(facts).length, FACTS.length);
  assert.ok(validate(facts), JSON.stringify([facts, validate.errors]));
  for (const [declaration, , wrong] of FACTS) {
    assert.ok(!validate({ [nameOf(declaration)]: wrong }), declaration);
    assert.ok(validate({ [nameOf(declaration)]: null }), declaration);
  }
  const wrong = [{ "the size": "large" }, { "the rent": 5 }, { "the scores": ["3"] }, { "the sise": "small" }];
  checkTypes(cwd, facts, wrong, 'const floor: number = facts["the floor"] ?? 0;');
});

test("the examples in a schema are values that ys takes", (t) => {
  const { cwd, run, validate } = consult(t, VALUES, FACTS.map(([, answer]) => answer));
  const written = Object.entries(validate.schema.properties).filter(([, { examples }]) => examples);
  const facts = Object.fromEntries(written.map(([name, { examples }]) => [name, examples[0]]));
  assert.ok(written.length > 10 && validate(facts), JSON.stringify(validate.errors));
  writeFileSync(join(cwd, "examples.json"), JSON.stringify(facts));
  assert.doesNotMatch(run(["-f", "examples.json"], "").stderr, /not loaded|none of its facts/i);
});

test("kinds nest, recur and keep apart", (t) => {
  const { cwd, facts, validate } = consult(t, KINDS, ["yes", "1", "Deed", "1", "Map", "7", "Bean", "no", "0"]);
  assert.deepEqual(Object.keys(validate.schema.$defs), ["Facts2", "Facts3", "Kind2ndCaf"]);
  assert.equal(facts["the files"][0]["the parts of the facts"][0]["the weight (net) of the facts"], 7);
  const pair = Object.keys(facts).find((name) => name.includes(" FOR "));
  assert.equal(facts[pair], false);
  assert.ok(validate(facts), JSON.stringify(validate.errors));
  const wrong = [
    { "the files": 1 },
    { "the files": [{ "the parts of the facts": [{ "the weight (net) of the facts": "7" }] }] },
    { "the files": [{ "the menus of the 2nd café": [] }] },
    { "the venue": [] },
    { "the parts of the facts": [] },
    { [pair]: "no" },
    { [pair.split(" FOR ")[0]]: true },
  ];
  for (const length of [0, 3]) assert.ok(!validate({ "the files": Array(length).fill({}) }));
  for (const object of wrong) assert.ok(!validate(object), JSON.stringify(object));
  const use = 'const weight: number = facts["the files"]?.[0]["the parts of the facts"]?.[0]["the weight (net) of the facts"] ?? 0;';
  checkTypes(cwd, facts, wrong, use);
});

test("each example program has a sound schema", (t) => {
  const cwd = dirname(scratchFile(t, "empty", ""));
  const programs = readdirSync(example("")).filter((name) => name.endsWith(".ys"));
  assert.ok(programs.length > 0);
  for (const name of programs) {
    const schema = (language) => execFileSync(YS, [example(name), "--schema", language], { encoding: "utf8", stdio: "pipe" });
    assert.ok(new Ajv({ strict: true }).compile(JSON.parse(schema("json")))({}));
    writeFileSync(join(cwd, `${name}.ts`), schema("typescript"));
  }
  compile(cwd, ...programs.map((name) => `${name}.ts`));
});
