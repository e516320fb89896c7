package io.uncross.cli.control;

import static java.net.HttpURLConnection.HTTP_CONFLICT;
import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.sun.net.httpserver.HttpExchange;
import io.uncross.gateway.metrics.HttpEndpoint;
import io.uncross.gateway.session.SessionInfo;
import io.uncross.journal.log.NodeLog;
import io.uncross.protocol.OutOfMemory;
import io.uncross.protocol.UncrossException;
import io.uncross.transport.Address;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes the operator's requests over HTTP on the loopback address, from whoever can read the {@link ControlFile}. */
public final class ControlServer implements AutoCloseable {
    static final String HOST = "127.0.0.1";
    static final String STATUS = "/status";
    static final String STATUS_AS_JSON = "/status.json";
    static final String END_SESSION = "/end-session";
    static final String END_ACCOUNT = "/end-account";

    /** The status of a stalled node matters most, so it does not wait long for the sessions. */
    private static final long LIST_TIMEOUT_SECONDS = 5;

    private static final long END_TIMEOUT_SECONDS = 10;

    private final RunningNode node;
    private final HttpEndpoint endpoint;
    private final ControlFile file;

    private ControlServer(RunningNode node) throws IOException {
        this.node = node;
        endpoint = new HttpEndpoint(Address.parse(HOST + ":0").socketAddress(), "uncross-control");
        try {
            file = ControlFile.withNewToken(endpoint.port(), node.directory());
            endpoint.start(this::answer);
            file.write();
        } catch (IOException | RuntimeException e) {
            endpoint.close();
            throw e;
        }
    }

    /** Null, after a warning, if it cannot start: a full disk or a missing loopback must not stop trading. */
    public static @Nullable ControlServer tryStart(RunningNode node) {
        try {
            return new ControlServer(node);
        } catch (IOException | UnsupportedOperationException e) {
            NodeLog.warn("uncross status and end-session will not reach this node: " + e);
            return null;
        }
    }

    @Override
    public void close() {
        try {
            file.delete();
        } catch (IOException e) {
            NodeLog.warn("cannot remove the control file: " + e);
        }
        endpoint.close();
    }

    private HttpEndpoint.Reply answer(HttpExchange request) {
        String authorization =
                Objects.requireNonNullElse(request.getRequestHeaders().getFirst("Authorization"), "");
        if (!MessageDigest.isEqual(
                authorization.getBytes(UTF_8), file.authorization().getBytes(UTF_8))) {
            return new HttpEndpoint.Reply(HTTP_FORBIDDEN, "use uncross status, as the owner of the data directory\n");
        }
        try {
            return route(request.getRequestMethod(), request.getRequestURI());
        } catch (IOException | UncrossException e) {
            return new HttpEndpoint.Reply(HTTP_CONFLICT, e.getMessage() + "\n");
        }
    }

    private HttpEndpoint.Reply route(String method, URI uri) throws IOException {
        String argument = URLDecoder.decode(Objects.requireNonNullElse(uri.getRawQuery(), ""), UTF_8);
        return switch (method + " " + uri.getPath()) {
            case "GET " + STATUS -> new HttpEndpoint.Reply(HTTP_OK, StatusText.of(status()));
            case "GET " + STATUS_AS_JSON -> new HttpEndpoint.Reply(HTTP_OK, StatusJson.of(status()));
            case "POST " + END_SESSION ->
                end(session -> Long.toString(session.id()).equals(argument), "no session has the id " + argument);
            case "POST " + END_ACCOUNT ->
                end(
                        session -> !argument.isEmpty() && session.account().equals(argument),
                        "the account '" + argument + "' has no session here");
            default -> new HttpEndpoint.Reply(HTTP_CONFLICT, "the node's release does not know this request\n");
        };
    }

    private NodeStatus status() throws IOException {
        return NodeStatus.of(node, await(node.gateway().sessions(), LIST_TIMEOUT_SECONDS));
    }

    private HttpEndpoint.Reply end(Predicate<SessionInfo> chosen, String ifNone) {
        Integer ended = await(node.gateway().endSessions(chosen), END_TIMEOUT_SECONDS);
        if (ended == null) {
            return new HttpEndpoint.Reply(
                    HTTP_CONFLICT,
                    "the gateway's thread does not answer; it may still end the session if it goes on\n");
        }
        return ended == 0
                ? new HttpEndpoint.Reply(HTTP_CONFLICT, ifNone + "\n")
                : new HttpEndpoint.Reply(HTTP_OK, "ended " + ended + (ended == 1 ? " session\n" : " sessions\n"));
    }

    /** Null if the gateway has stalled or stopped. */
    private static <T> @Nullable T await(CompletableFuture<T> answer, long seconds) {
        try {
            return answer.get(seconds, SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        } catch (ExecutionException | TimeoutException | CancellationException e) {
            OutOfMemory.exitIfCauseOf(e);
            return null;
        }
    }
}
