package io.uncross.gateway.session;

/**
 * A session as the operator sees it.
 *
 * @param id counts the node's connections from 1
 * @param account its name; empty for a session with no key
 * @param requestsPerSecond over the last second or so
 * @param backlogBytes what waits to be sent to it
 */
public record SessionInfo(
        long id,
        String account,
        String address,
        long requests,
        double requestsPerSecond,
        long backlogBytes,
        long ageSeconds,
        int schemaVersion,
        boolean encrypted) {}
