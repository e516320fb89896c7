// The parts of an OpenAPI document that the page shows.

/** What an element holds. Anything false is left out. */
export type Content = Node | string | false | undefined;

export interface Schema {
  $ref?: string;
  const?: string;
  enum?: string[];
  type?: string | string[];
  format?: string;
  description?: string;
  required?: string[];
  items?: Schema;
  properties?: Schemas;
  additionalProperties?: Schema;
  oneOf?: Schema[];
}

export type Schemas = Record<string, Schema>;

export interface Body {
  content?: { "application/json": { schema: Schema } };
}

export interface Operation {
  summary: string;
  description?: string;
  security?: object[];
  parameters?: { name: string; in: string; required: boolean; description: string; schema: Schema }[];
  requestBody?: Body;
  responses: Record<string, Body>;
}

export interface OpenApi {
  info: { description: string; version: string };
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Schemas };
}
