import { execFile } from "node:child_process";
import { mkdir, readFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import SwaggerParser from "@apidevtools/swagger-parser";
import Ajv from "ajv-draft-04";
import typescript from "typescript";
import { KASIA, MAYA, TENANT_ID } from "../support/company.js";
import { BINARY } from "../support/demo.js";
import { Designer } from "../support/designer.js";
import { writeManifest } from "../support/manifests.js";
import { expect, test as base } from "../support/test.js";
import { mintTokens } from "../support/tokens.js";

const OUTSIDE = process.env.DAYBOARD_OUTSIDE_DATA;
const CLIENT_ID = "d4b0a7c2-81f5-4e39-b6a0-2c9e7f13d508";
const OFFLINE = { resolve: { external: false } };
const BUILT_IN = ["attendee-types", "job-titles", "fixed"];
const TITLES = ["id", "Name", "DATE", "Room", "Lead", "lead", "Lead 2", "部長", "課長", "C# developer", "C++ developer", null];
const DIRECTORY = TITLES.concat(TITLES).map((jobTitle, index) => ({ id: `p${index}`, mail: `p${index}@fiction.example`, jobTitle }));

const REVIEW = {
  $defs: { person: { type: "object", properties: { email: { type: ["string", "null"] } } } },
  type: "object",
  additionalProperties: false,
  required: ["name", "lead", "location"],
  properties: {
    name: { type: "string", minLength: 1 },
    location: { anyOf: [{ type: "string" }, { type: "null" }] },
    lead: { $ref: "#/$defs/person", title: "Review lead" },
    rooms: { type: "array", items: { allOf: [{ $ref: "#/$defs/person" }] } },
  },
};

const test = base.extend({
  form: ["new", { option: true }],
  definition: async ({ request }, use) => use(await (await request.get("/api/v1/connector/swagger.json")).json()),
  designer: async ({ demo, definition, form }, use) => use(new Designer(definition, (await mintTokens(demo))["an API token"], form)),
  env: ({ demo }, use) =>
    use({
      AZURE_TENANT_ID: TENANT_ID,
      AZURE_CLIENT_ID: CLIENT_ID,
      AZURE_AUTHORITY_HOST: demo.sandbox.url,
      DAYBOARD_GRAPH_URL: demo.sandbox.url,
      DAYBOARD_PUBLIC_URL: demo.url,
    }),
  /** Stores the Review schema. Its function puts a fictional meeting in the calendar, and returns its ID. */
  schedule: async ({ demo, sandbox, designer }, use) => {
    const stored = await designer.fetch(`${demo.url}/api/v1/meeting-schemas/Review`, { method: "PUT", body: JSON.stringify(REVIEW) });
    expect(stored.status).toBe(200);
    await sandbox.addFault({ pathContains: "@fiction.example", status: 200, body: { value: DIRECTORY } });
    await use(async (label, event) => {
      const id = `+AAMk/${label}+x==`;
      await sandbox.addFault({ pathContains: `/me/events/${id}`, status: 200, body: { id, subject: "Review", ...event } });
      return id;
    });
  },
});

const attendee = (index, type = "required") => ({ type, emailAddress: { address: DIRECTORY[index].mail, name: null } });

/** Park and Miller's generator. Its function gives a whole number below `limit`. */
function dice(seed) {
  let state = seed;
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

function generatedMeeting(roll) {
  const pick = (...options) => options[roll(options.length)];
  const someone = () => pick(attendee(roll(DIRECTORY.length), pick("required", "optional", "resource", null)), attendee(roll(DIRECTORY.length)), { emailAddress: { name: "Visitor" } });
  return {
    subject: pick("Review", "会議"),
    isAllDay: pick(true, false, null),
    start: pick({ dateTime: "2027-03-01T09:00:00.0000000", timeZone: "UTC" }, null),
    location: pick({ displayName: "Attic" }, { displayName: "" }, null),
    categories: ["Blue", "review"],
    organizer: pick(attendee(roll(DIRECTORY.length)), null),
    attendees: [attendee(4), ...Array.from({ length: roll(14) }, someone).filter((one) => one.emailAddress.address !== DIRECTORY[4].mail)],
  };
}

test("the definition is valid Swagger 2.0, which a broken one is not", async ({ definition }) => {
  await SwaggerParser.validate(structuredClone(definition), OFFLINE);
  expect(JSON.stringify(definition)).not.toContain("$ref");

  definition.paths["/groups/{group}/members"].get.parameters.shift();
  await expect(SwaggerParser.validate(definition, OFFLINE)).rejects.toThrow(/group/);
});

test("the definition meets Microsoft's connector schema, which a broken one does not", async ({ definition }) => {
  // eslint-disable-next-line playwright/no-skipped-test -- Microsoft's file is not in the repository
  test.skip(!OUTSIDE, "DAYBOARD_OUTSIDE_DATA is not set");
  const commented = await readFile(path.join(OUTSIDE, "connector-swagger.schema.json"), "utf8");
  const schema = typescript.parseConfigFileTextToJson("schema.json", commented).config;
  const validate = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false }).compile(schema);
  expect(validate(definition), JSON.stringify(validate.errors)).toBe(true);

  delete definition.paths["/meeting"].get.responses[200].schema["x-ms-dynamic-schema"].operationId;
  expect(validate(definition)).toBe(false);
});

test("the command writes the served definition and its sign-in properties", async ({ definition, env }, testInfo) => {
  const cwd = testInfo.outputPath();
  await mkdir(cwd, { recursive: true });
  const { stderr } = await promisify(execFile)(BINARY, ["manifest", "connector", "--out", "new/folder"], { env, cwd });
  const read = async (name) => JSON.parse(await readFile(path.join(cwd, "new/folder", name), "utf8"));

  expect(stderr).toContain("DAYBOARD_CONNECTOR_REDIRECT_URL");
  expect(await read("apiDefinition.swagger.json")).toEqual(definition);
  expect((await read("apiProperties.json")).properties.connectionParameters.token.oAuthSettings).toMatchObject({
    identityProvider: "aad",
    clientId: CLIENT_ID,
    scopes: definition.security[0].entra,
    customParameters: { loginUri: { value: env.AZURE_AUTHORITY_HOST }, tenantId: { value: TENANT_ID } },
  });
});

test("the registration admits Power Platform only when asked to", async ({ env }) => {
  const redirect = "https://consent.example/redirect/dayboard-5f";
  const registration = async (more) => JSON.parse(await writeManifest("entra", { ...env, ...more }));
  const [without, withIt] = [await registration(), await registration({ DAYBOARD_CONNECTOR_REDIRECT_URL: redirect })];

  expect(without.api.preAuthorizedApplications).toEqual([]);
  expect(withIt.api.preAuthorizedApplications.map(({ appId }) => appId)).toEqual(["fe053c5f-3692-4f14-aef2-ee34fc081cae"]);
  expect(withIt.web.redirectUris).toEqual([...without.web.redirectUris, redirect]);
  await expect(registration({ DAYBOARD_CONNECTOR_REDIRECT_URL: "http://consent.example" })).rejects.toThrow(/not an https address/);
});

for (const form of ["old", "new"]) {
  test.describe(`with the ${form} extensions`, () => {
    test.use({ form });

    test("each action gives what its schema says, from its pick-lists", async ({ designer }) => {
      expect((await designer.run("GetProfile")).displayName).toBe(MAYA.name);
      expect((await designer.run("GetPerson", { person: KASIA.mail })).id).toBe(KASIA.id);
      expect((await designer.run("ListPeople", { search: KASIA.name })).value).toContainEqual(expect.objectContaining({ id: KASIA.id }));
      expect((await designer.run("ListPeople")).value[0].mail).toContain("@");

      const agenda = await designer.run("ListMeetings", { top: 2 });
      const next = await (await designer.fetch(agenda.nextLink)).json();
      expect([...agenda.value, ...next.value]).toEqual((await designer.run("ListMeetings", { top: 4 })).value);

      const inbox = (await designer.choices("ListMessages", "folder")).find(({ title }) => title === "Inbox");
      const mail = await designer.run("ListMessages", { folder: inbox.value, top: 250 });
      expect(mail.value[0].fromAddress).toContain("@");

      const team = (await designer.choices("ListGroupMembers", "group")).find(({ title }) => title === "Aurora launch team");
      const members = await designer.run("ListGroupMembers", { group: team.value, top: 250 });
      expect(members.value.map(({ kind }) => kind)).toEqual(Array(50).fill("user"));
    });

    test("picked meetings match the schema of each picked shape", async ({ designer }) => {
      const meetings = await designer.choices("GetMeeting", "meeting");
      const shapes = (await designer.choices("GetMeeting", "shape")).map(({ value }) => value);
      expect(shapes.slice(0, 3)).toEqual(BUILT_IN);

      const keys = new Set();
      for (const { value: meeting } of meetings.slice(0, 15)) {
        for (const shape of BUILT_IN) {
          const reply = await designer.run("GetMeeting", { meeting, shape });
          expect(reply.id).toBe(meeting);
          for (const key of Object.keys(reply)) keys.add(key);
        }
      }
      expect([...keys]).toEqual(expect.arrayContaining(["organiser", "requiredAttendee_2", "requiredAttendees", expect.stringMatching(/manager/i)]));
    });

    test("generated meetings match every kind of schema, in any order of attendees", async ({ designer, schedule }) => {
      const roll = dice(2027);
      for (let round = 0; round < 15; round++) {
        const event = generatedMeeting(roll);
        const meeting = await schedule(`${form}${round}`, event);
        const reversed = await schedule(`${form}${round}r`, { ...event, attendees: event.attendees.toReversed() });
        for (const shape of [...BUILT_IN, "category"]) {
          const reply = await designer.run("GetMeeting", { meeting, shape });
          const again = await designer.run("GetMeeting", { meeting: reversed, shape });
          expect({ ...again, id: null }).toEqual({ ...reply, id: null });
        }
      }
    });
  });
}

test("awkward job titles get keys of their own", async ({ designer, schedule }) => {
  const meeting = await schedule("titles", { attendees: TITLES.map((_, index) => attendee(index)) });
  const reply = await designer.run("GetMeeting", { meeting, shape: "job-titles" });
  const keyOf = ({ mail }) => Object.keys(reply).find((key) => reply[key].email === mail);
  const hashed = (stem) => expect.stringMatching(`^${stem}_x[0-9a-f]{8}$`);

  expect(DIRECTORY.slice(0, TITLES.length).map(keyOf)).toEqual([
    ...["id_role", "name_role", "date_role", "room_role", "lead", "lead_2", "lead2"],
    ...["role", "role", "cDeveloper", "cDeveloper"].map(hashed),
    "noJobTitle",
  ]);
  expect(reply).toMatchObject({ id: meeting, name: "Review" });
});

test("a category's schema selects properties, and a mismatch is named", async ({ designer, schedule }) => {
  const { value: shape } = (await designer.choices("GetMeeting", "shape")).find(({ title }) => title === "Category: Review");
  const led = await schedule("led", { attendees: [attendee(4), attendee(0)] });
  expect(await designer.run("GetMeeting", { meeting: led, shape })).toEqual({ name: "Review", lead: { email: DIRECTORY[4].mail }, rooms: [] });

  const refused = await designer.send("GetMeeting", { meeting: await schedule("unled", { attendees: [attendee(0)] }), shape });
  expect(refused.status).toBe(400);
  expect((await refused.json()).detail).toMatch(/schema for Review.*"lead" is a required property/);
  expect((await designer.send("GetMeeting", { meeting: led, shape: "category" })).status).toBe(404);
  expect((await designer.send("GetMeeting", { meeting: led, shape: "round" })).status).toBe(400);
});

test("a meeting's ID may be encoded once, twice or not at all", async ({ demo, designer, schedule }) => {
  const id = await schedule("encoded", {});
  for (const sent of [id, encodeURIComponent(id), encodeURIComponent(encodeURIComponent(id))]) {
    const response = await designer.fetch(`${demo.url}/api/v1/connector/meeting?meeting=${sent}`);
    expect((await response.json()).id, sent).toBe(id);
  }
});
