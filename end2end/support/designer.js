import { expect } from "@playwright/test";
import Ajv from "ajv-draft-04";

const ajv = new Ajv({
  strict: false,
  formats: { date: /^\d{4}-\d\d-\d\d$/, "date-time": /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/ },
});

const at = (value, path) => path.split("/").reduce((inner, key) => inner[key], value);

/** Fails unless Power Automate could show every part of the schema. */
function expectPlain(schema, place) {
  const isPlain = typeof schema.type === "string" && schema.title && schema.description;
  const indirect = ["$ref", "allOf", "anyOf", "oneOf"].some((keyword) => keyword in schema);
  if (!isPlain || indirect) throw new Error(`${place} is not plain: ${JSON.stringify(schema)}`);
  if (schema.type === "array") expectPlain(schema.items, `${place}[]`);
  for (const [key, property] of Object.entries(schema.properties ?? {})) expectPlain(property, `${place}.${key}`);
}

/** Also refuses properties that are not described, which the designer would hide. */
const closed = ({ properties, items, ...rest }) => ({
  ...rest,
  ...(items && { items: closed(items) }),
  ...(properties && {
    properties: Object.fromEntries(Object.entries(properties).map(([key, one]) => [key, closed(one)])),
    additionalProperties: false,
  }),
});

/** Uses a connector as Power Automate does, knowing only its definition. `form` is "old" or "new". */
export class Designer {
  constructor(definition, token, form) {
    Object.assign(this, { definition, token, form });
    const operations = Object.entries(definition.paths).map(([path, { get }]) => [get.operationId, { path, ...get }]);
    this.operations = Object.fromEntries(operations);
  }

  send(id, inputs = {}) {
    const { schemes, host, basePath } = this.definition;
    const query = new URLSearchParams();
    let { path } = this.operations[id];
    for (const { name, in: place, required } of this.operations[id].parameters) {
      if (!(name in inputs)) expect(required, `${id} needs ${name}`).toBeFalsy();
      else if (place === "path") path = path.replace(`{${name}}`, encodeURIComponent(inputs[name]));
      else query.set(name, inputs[name]);
    }
    return this.fetch(`${schemes[0]}://${host}${basePath}${path}?${query}`);
  }

  fetch(url, options) {
    return fetch(url, { ...options, headers: { authorization: `Bearer ${this.token}` } });
  }

  /** The reply, once it has been held to the schema that the designer would have. */
  async run(id, inputs) {
    const response = await this.send(id, inputs);
    const reply = await response.json();
    expect(response.status, JSON.stringify(reply)).toBe(200);
    const schema = await this.schema(id, inputs);
    expectPlain(schema, id);
    expect(ajv.validate(closed(schema), reply), ajv.errorsText()).toBe(true);
    return reply;
  }

  async schema(id, inputs) {
    const { schema } = this.operations[id].responses[200];
    if (!schema["x-ms-dynamic-schema"]) return schema;
    const lookup = schema[this.form === "old" ? "x-ms-dynamic-schema" : "x-ms-dynamic-properties"];
    return at(await this.#lookUp(lookup, inputs), lookup[this.form === "old" ? "value-path" : "itemValuePath"]);
  }

  async choices(id, name) {
    const parameter = this.operations[id].parameters.find((one) => one.name === name);
    const [extension, ...paths] =
      this.form === "old"
        ? ["x-ms-dynamic-values", "value-collection", "value-path", "value-title"]
        : ["x-ms-dynamic-list", "itemsPath", "itemValuePath", "itemTitlePath"];
    const [items, value, title] = paths.map((key) => parameter[extension][key]);
    const reply = await this.#lookUp(parameter[extension], {});
    return at(reply, items).map((item) => ({ value: at(item, value), title: at(item, title) }));
  }

  #lookUp({ operationId, parameters = {} }, inputs) {
    expect(this.operations[operationId]["x-ms-visibility"]).toBe("internal");
    const reference = this.form === "old" ? "parameter" : "parameterReference";
    const given = Object.entries(parameters).map(([name, source]) => [name, inputs[source[reference]]]);
    return this.run(operationId, Object.fromEntries(given));
  }
}
