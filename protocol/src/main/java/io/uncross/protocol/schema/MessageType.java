package io.uncross.protocol.schema;

/**
 * A command, query or event of the schema.
 *
 * @param name the name in the text form: for a command, its op
 */
public record MessageType(int templateId, String name, String description, Block body) {}
