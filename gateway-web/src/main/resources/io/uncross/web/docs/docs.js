// Shows the OpenAPI document. All text goes in as text, never as HTML.

/** @import { Body, Content, OpenApi, Operation, Schema, Schemas } from "./types.js" */

/**
 * @param {string} tag
 * @param {string} className
 * @param {Content[]} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.flatMap((child) => child || []));
  return node;
}

const nameOf = (/** @type {Schema} */ reference) => reference.$ref?.split("/").pop() ?? "";

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {Schema} schema
 * @returns {string}
 */
function typeOf(schema) {
  if (schema.$ref) return nameOf(schema);
  if (schema.const) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.join(" | ");
  if (schema.items) return `list of ${typeOf(schema.items)}`;
  if (schema.additionalProperties) return `map of ${typeOf(schema.additionalProperties)}`;
  return schema.format ?? [schema.type].flat().join(" or ");
}

/**
 * @param {string} name
 * @param {Schema} schema
 * @param {boolean | undefined} required
 * @param {string | undefined} description
 * @returns {HTMLElement}
 */
function field(name, schema, required, description) {
  return element(
    "li",
    "",
    element("code", "", name),
    element("span", "type", typeOf(schema)),
    required && element("span", "tag", "required"),
    description && element("span", "note", description),
    fields(schema.items ?? schema.additionalProperties ?? schema),
  );
}

/** @param {Schema} schema */
function fields(schema) {
  const rows = Object.entries(schema.properties ?? {}).map(([name, value]) =>
    field(name, value, schema.required?.includes(name), value.description),
  );
  return rows.length > 0 && element("ul", "", ...rows);
}

/**
 * @param {string} title
 * @param {Content[]} content
 */
function part(title, ...content) {
  return content.some((node) => node) && element("div", "", element("h3", "", title), ...content);
}

/**
 * @param {string} title
 * @param {Body | undefined} holder
 * @param {Schemas} schemas
 */
function body(title, holder, schemas) {
  const given = holder?.content?.["application/json"].schema;
  const schema = given?.$ref ? schemas[nameOf(given)] : given;
  return schema && part(title, schema.description && element("p", "note", schema.description), fields(schema));
}

/**
 * @param {string} path
 * @param {string} method
 * @param {Operation} operation
 * @param {Schemas} schemas
 */
function route(path, method, operation, schemas) {
  const parameters = (operation.parameters ?? []).map((given) =>
    field(given.name, given.schema, given.required, `In the ${given.in}. ${given.description}`),
  );
  return element(
    "details",
    "",
    element(
      "summary",
      "",
      element("span", `method ${method}`, method.toUpperCase()),
      element("code", "", path),
      operation.security && element("span", "tag", "token"),
      element("span", "note", operation.summary),
    ),
    operation.description && element("pre", "", operation.description),
    part("Parameters", parameters.length > 0 && element("ul", "", ...parameters)),
    body("Body", operation.requestBody, schemas),
    body("Response", operation.responses["200"], schemas),
    body("Failure", operation.responses.default, schemas),
  );
}

/** @param {Schema} schema */
function message(schema) {
  const { op, event } = schema.properties ?? {};
  return element(
    "details",
    "",
    element("summary", "", element("code", "", (op ?? event)?.const), element("span", "note", schema.description)),
    fields(schema),
  );
}

/** @param {OpenApi} api */
function show(api) {
  const schemas = api.components.schemas;
  byId("about").textContent = `${api.info.description} Release ${api.info.version}.`;
  for (const [path, methods] of Object.entries(api.paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      byId("routes").append(route(path, method, operation, schemas));
    }
  }
  for (const [section, name] of Object.entries({ commands: "Command", reports: "Report" })) {
    byId(section).append(...(schemas[name]?.oneOf ?? []).map((one) => message(schemas[nameOf(one)] ?? {})));
  }
}

byId("search").addEventListener("input", (event) => {
  const wanted = /** @type {HTMLInputElement} */ (event.target).value.trim().toLowerCase();
  for (const entry of document.querySelectorAll("details")) {
    entry.hidden = !entry.textContent.toLowerCase().includes(wanted);
  }
});

try {
  show(await (await fetch("/openapi.json")).json());
} catch {
  byId("about").textContent = "The gateway did not give its OpenAPI document. Reload the page to try again.";
}
