package io.uncross.cli.control;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.uncross.gateway.cluster.MemberProgress;
import io.uncross.gateway.session.SessionInfo;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a node's status as one line of JSON. */
final class StatusJson {
    private StatusJson() {}

    static String of(NodeStatus status) throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            json.writeStringField("release", status.release());
            json.writeNumberField("format_version", status.formatVersion());
            json.writeNumberField("rules_version", status.rulesVersion());
            json.writeNumberField("schema_version", status.schemaVersion());
            json.writeStringField(
                    "node_key",
                    status.nodeKey() == null ? null : status.nodeKey().toString());
            json.writeStringField("aes_provider", status.aesProvider());
            json.writeBooleanField("healthy", status.healthy());
            json.writeStringField("role", status.role());
            MemberProgress member = status.member();
            if (member != null) {
                json.writeNumberField("member", member.member());
                json.writeNumberField("term", member.term());
                json.writeNumberField("lag_bytes", member.lagBytes());
                json.writeNumberField("lag_seconds", member.lagSeconds());
            }
            json.writeNumberField("commands", status.commands());
            json.writeNumberField("unforced_commands", status.unforcedCommands());
            json.writeNumberField("disk_free_bytes", status.diskFreeBytes());
            json.writeNumberField("heap_free_bytes", status.heap().freeBytes());
            json.writeNumberField("heap_max_bytes", status.heap().maxBytes());
            json.writeNumberField("state_bytes", status.stateBytes());
            json.writeFieldName("sessions");
            writeSessions(json, status.sessions());
            json.writeEndObject();
        }
        return text + "\n";
    }

    private static void writeSessions(JsonGenerator json, @Nullable List<SessionInfo> sessions) throws IOException {
        if (sessions == null) {
            json.writeNull();
            return;
        }
        json.writeStartArray();
        for (SessionInfo session : sessions) {
            json.writeStartObject();
            json.writeNumberField("id", session.id());
            json.writeStringField("account", session.account().isEmpty() ? null : session.account());
            json.writeStringField("address", session.address());
            json.writeNumberField("requests_per_second", session.requestsPerSecond());
            json.writeNumberField("requests", session.requests());
            json.writeNumberField("backlog_bytes", session.backlogBytes());
            json.writeNumberField("age_seconds", session.ageSeconds());
            json.writeNumberField("schema_version", session.schemaVersion());
            json.writeBooleanField("encrypted", session.encrypted());
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
