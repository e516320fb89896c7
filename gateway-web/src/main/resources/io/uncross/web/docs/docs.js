// Shows the OpenAPI document. All text goes in as text, never as HTML.

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.filter((child) => child));
  return node;
}

const nameOf = (reference) => reference.$ref.split("/").pop();

function typeOf(schema) {
  if (schema.$ref) return nameOf(schema);
  if (schema.const) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.join(" | ");
  if (schema.items) return `list of ${typeOf(schema.items)}`;
  if (schema.additionalProperties) return `map of ${typeOf(schema.additionalProperties)}`;
  return schema.format ?? [schema.type].flat().join(" or ");
}

function field(name, schema, required, description) {
  return element("li", "",
    element("code", "", name),
    element("span", "type", typeOf(schema)),
    required && element("span", "tag", "required"),
    description && element("span", "note", description),
    fields(schema.items ?? schema.additionalProperties ?? schema));
}

function fields(schema) {
  const rows = Object.entries(schema.properties ?? {})
    .map(([name, value]) => field(name, value, schema.required?.includes(name), value.description));
  return rows.length > 0 && element("ul", "", ...rows);
}

function part(title, ...content) {
  return content.some((node) => node) && element("div", "", element("h3", "", title), ...content);
}

function body(title, holder, schemas) {
  const given = holder?.content?.["application/json"].schema;
  const schema = given?.$ref ? schemas[nameOf(given)] : given;
  return schema && part(title, schema.description && element("p", "note", schema.description), fields(schema));
}

function route(path, method, operation, schemas) {
  const parameters = (operation.parameters ?? [])
    .map((given) => field(given.name, given.schema, given.required, `In the ${given.in}. ${given.description}`));
  return element("details", "",
    element("summary", "",
      element("span", `method ${method}`, method.toUpperCase()),
      element("code", "", path),
      operation.security && element("span", "tag", "token"),
      element("span", "note", operation.summary)),
    operation.description && element("pre", "", operation.description),
    part("Parameters", parameters.length > 0 && element("ul", "", ...parameters)),
    body("Body", operation.requestBody, schemas),
    body("Response", operation.responses["200"], schemas),
    body("Failure", operation.responses.default, schemas));
}

function message(schema) {
  const { op, event } = schema.properties;
  return element("details", "",
    element("summary", "", element("code", "", (op ?? event).const), element("span", "note", schema.description)),
    fields(schema));
}

function show(api) {
  const schemas = api.components.schemas;
  document.getElementById("about").textContent = `${api.info.description} Release ${api.info.version}.`;
  for (const [path, methods] of Object.entries(api.paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      document.getElementById("routes").append(route(path, method, operation, schemas));
    }
  }
  for (const [section, name] of [["commands", "Command"], ["reports", "Report"]]) {
    document.getElementById(section).append(...schemas[name].oneOf.map((one) => message(schemas[nameOf(one)])));
  }
}

document.getElementById("search").addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const entry of document.querySelectorAll("details")) {
    entry.hidden = !entry.textContent.toLowerCase().includes(wanted);
  }
});

try {
  show(await (await fetch("/openapi.json")).json());
} catch {
  document.getElementById("about").textContent = "The gateway did not give its OpenAPI document. Reload the page to try again.";
}
