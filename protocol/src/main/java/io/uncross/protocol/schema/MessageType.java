package io.uncross.protocol.schema;

/**
 * A command, query or event of the schema.
 *
 * @param name the name in the text form: for a command, its op
 * @param since the version of the schema that added it
 * @param lastExtended the latest version that added it or a field of it
 */
public record MessageType(
        int templateId, String name, String description, BlockLayout body, int since, int lastExtended) {}
